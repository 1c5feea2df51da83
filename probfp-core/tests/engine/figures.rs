//! A figure is shown only as well as it is known.

use crate::{Graph, contract};
use probfp_core::wording::{Known, central_range};
use probfp_core::{Question, check, survey};
use probfp_runtime::{Format, Op};

#[test]
fn an_argument_keeps_the_digits_that_put_it_out_of_its_domain() {
    let mut graph = Graph::new(Format::F32);
    let x = graph.input("constant 1.0000001");
    let angle = graph.op(Op::Asin, &[x]);
    let problems = check(&graph.returning(angle), &contract(Question::Nan, 0.5)).problems;
    assert!(
        problems[0].notes[0].contains("asin(1.0000001)"),
        "{problems:?}"
    );
}

#[test]
fn the_error_of_rumps_example_is_not_taken_for_small() {
    // (333.75 − a²) b⁶ + a² (11 a² b² − 121 b⁴ − 2) + 5.5 b⁸ + a / 2b is −0.827, and 1.173 in f64.
    let mut graph = Graph::new(Format::F64);
    let (a, b) = (graph.input("constant 77617"), graph.input("constant 33096"));
    let [a2, b2] = [a, b].map(|x| graph.op(Op::Mul, &[x, x]));
    let b4 = graph.op(Op::Mul, &[b2, b2]);
    let [b6, b8] = [b2, b4].map(|x| graph.op(Op::Mul, &[b4, x]));
    let [c, d, e, f, g] = [(a2, -1.0), (a2, 11.0), (b4, 121.0), (b8, 5.5), (b, 2.0)]
        .map(|(x, k)| graph.with(Op::Mul, x, k));
    let factor = graph.with(Op::Add, c, 333.75);
    let [first, inner] = [[factor, b6], [d, b2]].map(|pair| graph.op(Op::Mul, &pair));
    let inner = graph.op(Op::Sub, &[inner, e]);
    let inner = graph.with(Op::Sub, inner, 2.0);
    let terms = [
        graph.op(Op::Mul, &[a2, inner]),
        f,
        graph.op(Op::Div, &[a, g]),
    ];
    let sum = terms
        .into_iter()
        .fold(first, |sum, term| graph.op(Op::Add, &[sum, term]));

    let error = survey(&graph.returning(sum), &contract(Question::Nan, 0.5))
        .error
        .unwrap();
    assert!(
        matches!(
            Known::error(error.absolute),
            Known::AtMost(2.0..) | Known::Nothing
        ),
        "{error:?}"
    );
    assert!((error.bias - 2.0).abs() <= error.bias_margin);
}

#[test]
fn an_end_of_a_range_has_only_digits_that_are_right() {
    // The product of four is lognormal(0, 2), whose tails of 5e-5 lie beyond exp(±2 × 3.8906).
    let mut graph = Graph::new(Format::F32);
    let factors = [(); 4].map(|()| graph.input("lognormal 0 1"));
    let product = factors
        .into_iter()
        .reduce(|a, b| graph.op(Op::Mul, &[a, b]))
        .unwrap();
    let found = survey(&graph.returning(product), &Default::default())
        .range
        .unwrap();
    let shown = central_range(found, &[]).unwrap();
    let ends: Vec<f64> = shown
        .trim_matches(['[', ']'])
        .split(", ")
        .map(|end| end.parse().unwrap())
        .collect();
    assert!(
        ends[0] == 0.0 || (ends[0] / 4.175e-4 - 1.0).abs() < 0.05,
        "{shown}"
    );
    assert!((ends[1] / 2395.1 - 1.0).abs() < 0.01, "{shown}");
}
