//! What `f64` cannot hold, and what Rust leaves open.

use crate::{Graph, SITE, assert_probability, check, contract, law};
use probfp_core::Verdict::{Fail, Pass, Undecided};
use probfp_core::{NodeId, Program, Question};
use probfp_runtime::{Distribution, Format, Op};

#[test]
fn a_draw_can_be_too_small_for_f64() {
    let mut graph = Graph::new(Format::F64);
    let x = graph.input("gamma 0.001 1");
    // 2^−1.075 / Γ(1.001).
    assert_probability(&graph.returning(x), Question::Underflow, 0.47494);
}

#[test]
fn a_literal_can_be_too_small_for_f64() {
    let mut graph = Graph::new(Format::F64);
    let tiny = graph
        .builder
        .literal("1e-400".parse().unwrap(), Format::F64, SITE)
        .unwrap();
    assert_eq!(
        check(&graph.returning(tiny), Question::Underflow, 0.5).verdict(),
        Fail
    );
}

#[test]
fn a_vanished_draw_is_a_zero_of_its_own_sign() {
    let crowded = law("gamma 0.001 1");
    let with_atom =
        Distribution::mixture(vec![(0.5, crowded.clone()), (0.5, law("constant 1"))]).unwrap();
    // The reciprocal is infinite from 2^−1024 down in f64, and from 2^−128 in f32.
    for (law, format, truth) in [
        (with_atom, Format::F64, 0.246),
        (crowded.scale(-0.5).unwrap(), Format::F32, 0.916),
    ] {
        let mut graph = Graph::new(format);
        let (one, x) = (graph.number(1.0), graph.draw(law));
        let reciprocal = graph.op(Op::Div, &[one, x]);
        let program = graph.returning(reciprocal);
        let found = check(&program, Question::Overflow, 0.99 * truth).probability;
        assert!(
            found.floor < 1.001 * truth && found.bound > 0.999 * truth,
            "{found:?}"
        );
        if format == Format::F32 {
            assert_eq!(check(&program, Question::Above(0.0), 1e-3).verdict(), Pass);
        }
    }
}

/// The sum of twelve draws, which only sampling can follow once it is used twice.
fn many_inputs(graph: &mut Graph) -> NodeId {
    let draws = [(); 12].map(|()| graph.input("uniform -1 1"));
    let mut sum = graph.op(Op::Mul, &[draws[0], draws[11]]);
    for pair in draws.windows(2) {
        let product = graph.op(Op::Mul, pair);
        sum = graph.op(Op::Add, &[sum, product]);
    }
    sum
}

#[test]
fn the_sign_of_a_nan_may_be_either() {
    // The sum is negative in half of the calls, and the sign of its root then open.
    let mut graph = Graph::new(Format::F32);
    let (sum, one) = (many_inputs(&mut graph), graph.number(1.0));
    let root = graph.op(Op::Sqrt, &[sum]);
    let sign = graph.op(Op::Copysign, &[one, root]);
    let program = graph.returning(sign);
    assert_eq!(
        check(&program, Question::Below(0.0), 0.4).verdict(),
        Undecided
    );
    assert_eq!(check(&program, Question::Above(0.0), 0.4).verdict(), Fail);
    assert_eq!(check(&program, Question::Above(1.0), 1e-9).verdict(), Pass);
    let problems = probfp_core::check(&program, &contract(Question::Below(0.0), 0.4)).problems;
    assert!(
        problems[0].headline.contains("the bits of a NaN"),
        "{problems:?}"
    );

    let mut graph = Graph::new(Format::F32);
    let nan = graph.number(f64::NAN);
    let is_negative = graph.op(Op::IsSignNegative, &[nan]);
    assert_eq!(graph.builder.known(is_negative), None);
}

#[test]
fn a_tie_of_zeros_matters_only_where_its_sign_shows() {
    let program = |offset: f64| {
        let mut graph = Graph::new(Format::F32);
        let sum = many_inputs(&mut graph);
        let zero = graph.with(Op::Mul, sum, 0.0);
        let tie = graph.with(Op::Max, zero, -0.0);
        let moved = graph.with(Op::Sub, tie, offset);
        let sign = graph.op(Op::Signum, &[moved]);
        let signed = graph.op(Op::Mul, &[sign, sum]);
        graph.returning(signed)
    };
    // Only a positive sum makes a tie. Otherwise the result is positive.
    let open = check(&program(0.0), Question::Below(0.0), 0.1);
    assert_eq!(open.verdict(), Undecided, "{open:?}");
    assert_eq!(
        check(&program(1.0), Question::Below(0.0), 0.1).verdict(),
        Fail
    );
}

/// A function of one input in `format`.
fn function(format: Format, law: &str, body: Body) -> Program {
    let mut graph = Graph::new(format);
    let x = graph.input(law);
    let result = body(&mut graph, x);
    graph.returning(result)
}

type Body = fn(&mut Graph, NodeId) -> NodeId;

/// Functions whose relative error is about 1 or more in nearly every call, though `f64` or a double-double
/// that knew no better would agree with them.
const FOOLING: [(&str, &str, Body); 9] = [
    ("a product underflows", "uniform 1e-30 2e-30", |graph, x| {
        let tiny = (0..4).fold(x, |x, _| graph.op(Op::Mul, &[x, x]));
        (0..4).fold(tiny, |x, _| graph.op(Op::Sqrt, &[x]))
    }),
    ("a product overflows", "uniform 1e30 2e30", |graph, x| {
        let huge = (0..4).fold(x, |x, _| graph.op(Op::Mul, &[x, x]));
        let power = graph.number(-0.0625);
        graph.op(Op::Powf, &[huge, power])
    }),
    ("an exponential overflows", "uniform 800 900", |graph, x| {
        let (one, huge) = (graph.number(1.0), graph.op(Op::Exp, &[x]));
        graph.op(Op::Div, &[one, huge])
    }),
    ("erf saturates", "uniform 10 12", |graph, x| {
        let one = graph
            .builder
            .apply(Op::Erf, &[x], graph.format, SITE)
            .unwrap();
        graph.with(Op::Sub, one, 1.0)
    }),
    (
        "tanh saturates behind a kink",
        "uniform 400 500",
        |graph, x| {
            let one = graph.op(Op::Tanh, &[x]);
            let zero = graph.with(Op::Sub, one, 1.0);
            graph.with(Op::Min, zero, 0.0)
        },
    ),
    (
        "a saturated value is compared",
        "uniform 400 500",
        |graph, x| {
            let (near_one, one) = (graph.op(Op::Tanh, &[x]), graph.number(1.0));
            let is_less = graph.op(Op::Lt, &[near_one, one]);
            graph.op(Op::Select, &[is_less, one, x])
        },
    ),
    (
        "a series ends at its first term",
        "constant 7.888609052210118e-31",
        |graph, x| {
            let same = graph.op(Op::Atan, &[x]);
            graph.op(Op::Sub, &[same, x])
        },
    ),
    (
        "a draw is finer than its last place",
        "normal 1e20 1",
        |graph, x| graph.with(Op::Sub, x, 1e20),
    ),
    ("a draw saturates", "beta 1 0.001", |graph, x| {
        let gap = graph.with(Op::Sub, x, 1.0);
        let size = graph.op(Op::Abs, &[gap]);
        graph.with(Op::Powf, size, 0.001)
    }),
];

#[test]
fn the_reference_knows_when_it_is_lost() {
    for (name, law, body) in FOOLING {
        for format in [Format::F32, Format::F64] {
            let found = check(
                &function(format, law, body),
                Question::RelativeError(0.5),
                0.9,
            );
            assert_ne!(found.verdict(), Pass, "{name} in {format}");
        }
    }
}

#[test]
fn an_underflow_in_the_reference_costs_only_what_it_loses() {
    let logistic: Body = |graph, x| {
        let (one, power) = (graph.number(1.0), graph.op(Op::Exp, &[x]));
        let sum = graph.op(Op::Add, &[one, power]);
        graph.op(Op::Div, &[one, sum])
    };
    for (format, limit) in [(Format::F32, 1e-6), (Format::F64, 1e-15)] {
        let program = function(format, "uniform -1000 1000", logistic);
        assert_eq!(
            check(&program, Question::Error(limit), 1e-2).verdict(),
            Pass,
            "{format}"
        );
    }
}

#[test]
fn an_error_that_the_reference_cannot_see_has_no_estimate() {
    let program = function(Format::F64, FOOLING[3].1, FOOLING[3].2);
    let error = probfp_core::survey(&program, &contract(Question::Nan, 0.5))
        .error
        .unwrap();
    assert!(
        !error.relative.is_estimated && error.relative.bound >= 1.0,
        "{error:?}"
    );
}
