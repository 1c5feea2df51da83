//! Long sums, maxima and minima against the exact chain of their partial results' laws.

use super::enumeration::rounding_cells;
use super::generator::TestLaw;
use super::{is_sound_and_sharp, methods};
use crate::{Builder, Output, Program, Question, Site};
use probfp_runtime::{Format, Op};
use std::collections::BTreeMap;

/// It overflows from 15.
const TERM_FORMAT: Format = Format::ieee(3, 2).unwrap();

fn sum(law: TestLaw, count: usize, op: Op, format: Format) -> Program {
    let (mut builder, site) = (Builder::default(), Site::default());
    let mut sum = builder.literal(0.0.into(), format, site).unwrap();
    for index in 0..count {
        let input = builder
            .input(law.input(format!("xs[{index}]")), TERM_FORMAT, site)
            .unwrap();
        let term = builder.apply(Op::Cast, &[input], format, site).unwrap();
        sum = builder.apply(op, &[sum, term], format, site).unwrap();
    }
    builder.finish(
        "sum",
        vec![Output {
            guard: None,
            path: String::new(),
            node: sum,
        }],
    )
}

/// The values of the sum, ascending, with their masses.
fn exact_law(law: TestLaw, count: usize, op: Op, format: Format) -> Vec<(f64, f64)> {
    let terms = rounding_cells(TERM_FORMAT, law);
    let mut sums = vec![(0.0, 1.0)];
    for _ in 0..count {
        let mut next = BTreeMap::<u64, f64>::new();
        for (&(sum, mass), &(draw, share)) in sums
            .iter()
            .flat_map(|sum| terms.iter().map(move |term| (sum, term)))
        {
            let term = format.round(TERM_FORMAT.round(draw));
            *next
                .entry(op.apply(format, sum, term, 0.0).to_bits())
                .or_default() += mass * share;
        }
        sums = next
            .into_iter()
            .map(|(bits, mass)| (f64::from_bits(bits), mass))
            .collect();
    }
    sums.sort_by(|a, b| a.0.total_cmp(&b.0));
    sums
}

#[test]
fn every_method_encloses_the_exact_law_of_a_long_sum() {
    let formats = [
        Format::ieee(3, 4).unwrap(),
        Format::ieee(4, 5).unwrap(),
        Format::BF16,
        Format::F16,
        Format::F32,
    ];
    let laws = [
        TestLaw::Uniform(0.1, 1.3),
        TestLaw::Uniform(-2.0, 3.0),
        TestLaw::Laplace(0.0, 0.7),
        TestLaw::Spiked(1.0, 15.2),
    ];
    let mut sharp = 0;
    for (turn, (format, law)) in formats
        .iter()
        .flat_map(|&format| laws.map(|law| (format, law)))
        .enumerate()
    {
        let (count, op) = (
            [13, 37, 20][turn % 3],
            [
                Op::Add,
                Op::Add,
                Op::Max,
                Op::Sub,
                Op::Add,
                Op::Min,
                Op::Add,
            ][turn % 7],
        );
        let (program, exact) = (
            sum(law, count, op, format),
            exact_law(law, count, op, format),
        );
        let mass_where = |happens: &dyn Fn(f64) -> bool| {
            exact
                .iter()
                .filter(|atom| happens(atom.0))
                .map(|atom| atom.1)
                .sum::<f64>()
        };
        // An infinity stays in a sum, while a maximum can hide an input's.
        let of_one_input = law.between(f64::NEG_INFINITY, -15.0) + law.between(15.0, f64::INFINITY);
        let overflow = match op {
            Op::Max | Op::Min => -(count as f64 * (-of_one_input).ln_1p()).exp_m1(),
            _ => mass_where(&|x| !x.is_finite()),
        };
        let mut questions = vec![
            (Question::Overflow, overflow),
            (Question::Nan, mass_where(&f64::is_nan)),
        ];
        for tail in [1e-2, 1e-5] {
            let high = exact
                .iter()
                .map(|atom| atom.0)
                .find(|&end| mass_where(&|x| x > end) <= tail && !end.is_nan())
                .unwrap();
            let low = exact
                .iter()
                .rev()
                .map(|atom| atom.0)
                .find(|&end| mass_where(&|x| x < end) <= tail && !end.is_nan())
                .unwrap();
            questions.extend([
                (Question::Above(high), mass_where(&|x| x > high)),
                (Question::Below(low), mass_where(&|x| x < low)),
            ]);
        }
        for (question, truth) in questions {
            let is_sharp = |method: &super::Run| {
                is_sound_and_sharp(&program, method, question, (truth, 0.0), 30_000_000)
            };
            sharp += u32::from(
                methods().iter().filter(|method| is_sharp(method)).count() > 0 && truth > 0.0,
            );
        }
    }
    assert!(sharp >= 20, "{sharp}");
}
