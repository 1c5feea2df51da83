//! Wide formats and extreme laws cannot be enumerated, but sound methods can never contradict each other.

use super::generator::{self, pick};
use super::{methods, programs};
use crate::arithmetic::model::Model;
use crate::arithmetic::trace::Trace;
use crate::methods::goal::Goal;
use crate::methods::sampling::Sampling;
use crate::{Contract, Input, Probability, Program, Question, RowColumn, profile, survey};
use probfp_runtime::{Distribution, Format, Rng};
use std::sync::Arc;

const LAWS: [(&str, &[f64]); 12] = [
    ("normal", &[0.0, 1.0]),
    ("normal", &[1e9, 1e-3]),
    ("normal", &[0.0, 1e-300]),
    ("uniform", &[-1e308, 1e308]),
    ("uniform", &[0.0, 700.0]),
    ("cauchy", &[1.0, 3.0]),
    ("lognormal", &[0.0, 20.0]),
    ("gamma", &[0.05, 1.0]),
    ("beta", &[0.5, 3.0]),
    ("log_uniform", &[1e-45, 1e38]),
    ("constant", &[0.0]),
    ("bernoulli", &[0.01]),
];

fn program(rng: &mut Rng) -> Program {
    let formats = [
        Format::F64,
        Format::F64,
        Format::F32,
        Format::TF32,
        Format::F16,
        Format::ieee(11, 40).unwrap(),
        Format::ieee(10, 3).unwrap(),
    ];
    let input = |index: usize, rng: &mut Rng| {
        let (name, parameters) = pick(rng, &LAWS);
        let (mut law, mut row) = (Distribution::named(name, parameters).unwrap(), None);
        if rng.uniform() < 0.2 {
            let values: Arc<[f64]> = (0..300).map(|_| law.sampler().draw(rng)).collect();
            (law, row) = (
                Distribution::empirical(&values).unwrap(),
                Some(RowColumn { table: 0, values }),
            );
        }
        Input {
            name: format!("x{index}"),
            law: Arc::new(law),
            is_bool: false,
            row,
        }
    };
    let inputs = (0..pick(rng, &[1, 2, 3, 5]))
        .map(|index| input(index, rng))
        .collect();
    let (input_format, format) = (pick(rng, &formats), pick(rng, &formats));
    generator::program_on(rng, inputs, input_format, format)
}

/// A finite result that some call gives.
fn some_result(model: &Model, rng: &mut Rng) -> f64 {
    let results = Sampling::new(model)
        .calls(64)
        .into_iter()
        .map(|draws| Trace::new(&model.tape, &draws).values[model.outputs[0]]);
    pick(
        rng,
        &results
            .filter(|result| result.is_finite())
            .chain([1.0])
            .collect::<Vec<_>>(),
    )
}

#[test]
fn the_methods_agree_on_wide_formats_and_extreme_laws() {
    for seed in 0..programs() / 3 {
        let mut rng = Rng::new(seed, 1);
        let program = program(&mut rng);
        let model = Model::new(&program, seed % 2 == 0);
        let (end, error) = (
            some_result(&model, &mut rng),
            pick(&mut rng, &[1e-17, 1e-15, 1e-7, 1e-3]),
        );
        let results = [
            Question::Below(end),
            Question::Above(end),
            Question::Error(error * end.abs()),
            Question::RelativeError(error),
        ];
        for question in [Question::Overflow, Question::Nan, Question::Underflow]
            .into_iter()
            .chain(results)
        {
            let finding = |(name, run): super::Run| {
                // No tolerance is ever met, so the method works until its allowance ends.
                let mut goals = [Goal::about(&model, question, 1e-5)];
                goals[0].tolerance = 0.0;
                run(&model, &mut goals, 15_000_000);
                (name, goals[0].known)
            };
            let findings: Vec<(String, Probability)> = methods().into_iter().map(finding).collect();
            let floor = findings
                .iter()
                .map(|finding| finding.1.floor)
                .fold(0.0, f64::max);
            assert!(
                findings
                    .iter()
                    .all(|finding| floor <= finding.1.bound + 1e-200),
                "{question:?} in program {seed}: {findings:#?}\n{}",
                generator::listing(&program)
            );
        }
    }
}

#[test]
fn every_figure_and_message_is_there_for_extreme_programs() {
    for seed in 0..programs() / 10 {
        let program = program(&mut Rng::new(seed, 2));
        let contract = Contract {
            low: Some(0.5),
            high: Some(2.0),
            max_underflow: Some(1e-9),
            max_error: Some(1e-9),
            effort: 0.005,
            ..Contract::default()
        };
        let (survey, profile) = (survey(&program, &contract), profile(&program, &contract));
        assert_eq!(
            survey.outcome.problems.is_empty(),
            survey.outcome.verdict() == crate::Verdict::Pass
        );
        let (low, high) = profile.worst_case;
        assert!(
            profile
                .samples
                .iter()
                .all(|x| x.is_nan() || (low..=high).contains(x)),
            "{}",
            generator::listing(&program)
        );
        assert!(survey.range.is_none_or(
            |range| range.bound.0 <= range.estimate.0 && range.estimate.1 <= range.bound.1
        ));
    }
}
