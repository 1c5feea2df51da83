//! Random integers, wrapping and bit patterns.

use crate::{Graph, SITE, assert_probability, check, contract};
use probfp_core::{Kind, Method, NodeId, Program, Question, Verdict};
use probfp_runtime::{Format, Op};

impl Graph {
    fn wrapped(&mut self, value: NodeId, least: f64, count: f64) -> NodeId {
        let (least, count) = (self.number(least), self.number(count));
        self.op(Op::Wrap, &[value, least, count])
    }
}

/// The sum of 16 draws, as an `i8` that wraps after each addition.
fn wrapping_sum(law: &str) -> Program {
    let mut graph = Graph::new(Format::F64);
    let mut total = graph.number(0.0);
    for _ in 0..16 {
        let term = graph.input(law);
        let sum = graph.op(Op::Add, &[total, term]);
        total = graph.wrapped(sum, -128.0, 256.0);
    }
    graph.returning(total)
}

fn wraps(program: &Program) -> usize {
    let nodes = program.nodes.iter();
    nodes
        .filter(|node| matches!(node.kind, Kind::Apply(Op::Wrap, _)))
        .count()
}

#[test]
fn a_sum_wraps_once_or_not_at_all() {
    assert_eq!(wraps(&wrapping_sum("integers -8 7")), 0);
    // Only sixteen eights reach 128, which wraps to −128.
    let program = wrapping_sum("integers 7 8");
    assert_eq!(wraps(&program), 1);
    for (room, verdict) in [(1.2, Verdict::Pass), (0.8, Verdict::Fail)] {
        let mut contract = contract(Question::Below(0.0), room * 0.5f64.powi(16));
        contract.effort = 1.0;
        assert_eq!(
            probfp_core::decide(&program, &contract)[0].verdict(),
            verdict
        );
    }

    // Any term makes the sum uniform on all 256 values.
    let program = wrapping_sum("integers 0 1023");
    assert_eq!(wraps(&program), 1);
    assert_probability(&program, Question::Above(95.0), 0.125);
}

#[test]
fn a_masked_integer_is_proved_to_be_a_safe_divisor() {
    let mut graph = Graph::new(Format::F64);
    let n = graph.input("integers 0 4294967295");
    let nibble = graph.with(Op::BitAnd, n, 15.0);
    let (zero, one) = (graph.number(0.0), graph.number(1.0));
    let is_positive = graph.op(Op::Lt, &[zero, nibble]);
    graph.builder.set_guard(Some(is_positive));
    let reciprocal = graph.op(Op::Div, &[one, nibble]);
    let program = graph.returning_if(reciprocal, Some(is_positive));
    let found = check(&program, Question::Overflow, 0.0);
    assert_eq!(
        (found.verdict(), found.probability.method),
        (Verdict::Pass, Method::Proved)
    );
    assert_probability(&program, Question::Above(0.4), 2.0 / 16.0);
}

#[test]
fn a_reciprocal_root_from_the_bits_has_its_known_error() {
    let mut graph = Graph::new(Format::F32);
    let x = graph.input("log_uniform 0.01 100");
    graph.format = Format::F64;
    let [layout, zero, magic] =
        [Format::F32.code(), 0, 0x5f37_59df].map(|n| graph.number(n.into()));
    let bits = graph.op(Op::ToBits, &[x, layout, zero]);
    let half = graph.with(Op::Mul, bits, 0.5);
    let shifted = graph.op(Op::Floor, &[half]);
    let guess = graph.op(Op::Sub, &[magic, shifted]);
    let guess = graph.wrapped(guess, 0.0, 2f64.powi(32));
    graph.format = Format::F32;
    let y = graph
        .builder
        .apply(Op::FromBits, &[guess, zero, layout], Format::F32, SITE)
        .unwrap();
    let minus_half = graph.with(Op::Mul, x, -0.5);
    let once = graph.op(Op::Mul, &[minus_half, y]);
    let twice = graph.op(Op::Mul, &[once, y]);
    let step = graph.with(Op::Add, twice, 1.5);
    let (rough, root) = (graph.op(Op::Mul, &[y, step]), graph.op(Op::Sqrt, &[x]));
    let ratio = graph.op(Op::Mul, &[rough, root]);
    let program = graph.returning(ratio);

    // Lomont gives 0.175% as its greatest error.
    for (question, limit, verdict) in [
        (Question::Overflow, 0.0, Verdict::Pass),
        (Question::Nan, 0.0, Verdict::Pass),
        (Question::Below(0.998), 5e-5, Verdict::Pass),
        (Question::Above(1.0001), 5e-5, Verdict::Pass),
        (Question::Below(0.9985), 5e-5, Verdict::Fail),
    ] {
        assert_eq!(
            check(&program, question, limit).verdict(),
            verdict,
            "{question:?}"
        );
    }
}
