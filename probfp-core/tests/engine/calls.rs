//! Calls that the graph gives up on, results that some calls lack, and computed arguments.

use crate::{Graph, SITE, assert_probability, check, contract, law};
use probfp_core::Verdict::{Fail, Pass, Undecided};
use probfp_core::{Blame, Doubt, Program, Question, Site};
use probfp_runtime::{Distribution, Format, Op};

const LOOP: Site = Site { span: 7, line: 7 };

/// `while x > 1 { x /= 2 }` with at most so many passes, and the passes that it was given.
fn halving(law: &str, most: usize) -> (Program, usize) {
    let mut graph = Graph::new(Format::F32);
    let (mut x, one, mut passes) = (graph.input(law), graph.number(1.0), 0);
    loop {
        let goes_on = graph.op(Op::Lt, &[one, x]);
        graph.builder.set_guard(Some(goes_on));
        if passes == most || graph.builder.is_rare(goes_on) {
            graph.builder.give_up(Doubt::UnfinishedLoop, LOOP).unwrap();
            return (graph.returning(x), passes);
        }
        let half = graph.with(Op::Mul, x, 0.5);
        graph.builder.set_guard(None);
        (x, passes) = (graph.op(Op::Select, &[goes_on, half, x]), passes + 1);
    }
}

#[test]
fn a_loop_is_unrolled_until_it_is_rare() {
    // P(X > 16) is 1e-7, and P(X > 32) is 1e-14.
    let (program, passes) = halving("exponential 1", 100);
    assert_eq!(passes, 5);
    assert_eq!(check(&program, Question::Overflow, 1e-12).verdict(), Pass);
    assert_eq!(
        check(&program, Question::Overflow, 1e-15).verdict(),
        Undecided
    );
}

#[test]
fn unread_calls_count_against_every_limit_and_break_none() {
    // One call in 80 needs more than three passes, and in the graph it returns over 1.
    let (program, _) = halving("uniform -71 9", 3);
    let truth = 1.0 / 80.0;
    for question in [
        Question::Overflow,
        Question::Nan,
        Question::Above(1.0),
        Question::Error(1.0),
    ] {
        assert_eq!(check(&program, question, 1.2 * truth).verdict(), Pass);
        let open = check(&program, question, 0.8 * truth);
        assert_eq!((open.verdict(), open.probability.floor), (Undecided, 0.0));
    }
    assert_eq!(
        check(&program, Question::Below(-63.0), 0.09).verdict(),
        Fail
    );

    let problems = probfp_core::check(&program, &Default::default()).problems;
    assert_eq!(problems.len(), 1, "{problems:?}");
    assert_eq!(problems[0].blame, Blame::Site(LOOP));
    assert!(
        problems[0].headline.contains("may still be running"),
        "{}",
        problems[0]
    );
}

#[test]
fn a_result_breaks_no_limit_where_it_is_not_returned() {
    // `(x >= 0).then(|| x.sqrt())`, with the root taken on every path.
    let mut graph = Graph::new(Format::F32);
    let (x, zero) = (graph.input("uniform -3 1"), graph.number(0.0));
    let (root, is_some) = (graph.op(Op::Sqrt, &[x]), graph.op(Op::Le, &[zero, x]));
    let program = graph.returning_if(root, Some(is_some));
    assert_eq!(check(&program, Question::Nan, 1e-9).verdict(), Pass);
    assert_eq!(check(&program, Question::Error(1e-6), 1e-3).verdict(), Pass);
    assert_probability(&program, Question::Below(0.5), 1.0 / 16.0);
    let range = probfp_core::estimate_range(&program, &contract(Question::Above(1.0), 1.0 / 64.0));
    let (low, high) = range.unwrap();
    assert!(
        (low - 0.25).abs() < 0.03 && (high * high - 0.9375).abs() < 0.02,
        "{range:?}"
    );
}

/// `min(x * x, 100) + 0.1` as an argument in f16, which the function squares if `squares`.
fn computed_argument(squares: bool) -> Program {
    let mut graph = Graph::new(Format::F16);
    let x = graph.input("uniform 0 1000");
    let square = graph.op(Op::Mul, &[x, x]);
    let capped = graph.with(Op::Min, square, 100.0);
    let argument = graph.with(Op::Add, capped, 0.1);
    graph.builder.end_arguments(&[x, argument]);
    if squares {
        graph.op(Op::Mul, &[x, x]);
    }
    let result = graph.with(Op::Mul, argument, 2.0);
    graph.returning(result)
}

#[test]
fn computing_an_argument_is_no_part_of_the_function() {
    let program = computed_argument(false);
    assert_eq!(check(&program, Question::Overflow, 0.0).verdict(), Pass);
    assert_probability(&computed_argument(true), Question::Overflow, 0.744);

    let mut exact = contract(Question::Error(0.0), 1e-3);
    assert_eq!(probfp_core::decide(&program, &exact)[0].verdict(), Fail);
    exact.exact_inputs = true;
    assert_eq!(probfp_core::decide(&program, &exact)[0].verdict(), Pass);
}

#[test]
fn an_infinite_input_is_no_overflow() {
    for format in [Format::F16, Format::F64] {
        let masked = vec![(0.25, law("constant -inf")), (0.75, law("normal 0 1"))];
        let mut graph = Graph::new(format);
        let [a, b] = [(); 2].map(|()| graph.draw(Distribution::mixture(masked.clone()).unwrap()));
        let top = graph.input("constant inf");
        let difference = graph.op(Op::Sub, &[a, b]);
        let result = graph
            .builder
            .apply(Op::Clamp, &[difference, a, top], format, SITE)
            .unwrap();
        let program = graph.returning(result);
        assert_eq!(check(&program, Question::Overflow, 1e-12).verdict(), Pass);
        assert_ne!(check(&program, Question::Overflow, 0.0).verdict(), Pass);
        assert_probability(&program, Question::Nan, 1.0 / 16.0);
        assert_probability(&program, Question::Below(-100.0), 3.0 / 16.0);
    }
}
