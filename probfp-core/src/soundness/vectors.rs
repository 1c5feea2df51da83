//! Programs on vectors, against enumeration where their inputs have few values, and else against samples.

use super::enumeration::Truth;
use super::generator::{listing, pick};
use super::random_kernels::{self, Supply};
use super::{by_tails, is_sound_and_sharp, methods, programs};
use crate::arithmetic::model::Model;
use crate::methods::goal::Goal;
use crate::methods::sampling::{Sampling, Tally};
use crate::{Program, Question};
use probfp_runtime::{Distribution, Format, Rng, binomial_lower};

const FORMATS: [Format; 5] = [
    Format::F32,
    Format::F32,
    Format::F16,
    Format::BF16,
    Format::F64,
];
const SAMPLES: u64 = 60_000;

/// The distinct values of a measured input, with their masses.
fn atoms(law: &Distribution) -> Vec<(f64, f64)> {
    let mut values: Vec<f64> = (0..100)
        .map(|rank| law.quantile((f64::from(rank) + 0.5) / 100.0))
        .collect();
    values.dedup();
    values
        .into_iter()
        .map(|value| (value, law.atom(value)))
        .collect()
}

#[test]
fn every_method_encloses_the_truth_of_kernels_on_few_values() {
    let rare = [[0.3; 19].as_slice(), &[5.1]].concat();
    let laws = [&[-1.3, 1.3][..], &[0.7, 1.9], &rare, &[-0.4, -0.4, 2.2]]
        .map(|values| Distribution::empirical(values).unwrap());
    let mut sharp = 0;
    for seed in 0..programs() / 2 {
        let mut rng = Rng::new(seed, 3);
        let (stored, format, length) = (
            pick(&mut rng, &FORMATS),
            pick(&mut rng, &FORMATS),
            pick(&mut rng, &[3, 6, 6, 12]),
        );
        let program = random_kernels::program(
            &mut rng,
            Supply {
                laws: &laws,
                stored,
                left: 12,
            },
            length,
            format,
        );
        let truth = Truth::of(
            &program,
            program.inputs.iter().map(|input| atoms(&input.law)),
        );
        for question in truth.questions(&mut rng) {
            let probability = (truth.probability(question), 0.0);
            for method in methods() {
                sharp += u64::from(is_sound_and_sharp(
                    &program,
                    &method,
                    question,
                    probability,
                    1_000_000,
                ));
            }
        }
    }
    assert!(sharp >= programs(), "{sharp}");
}

fn random_kernel(rng: &mut Rng) -> Program {
    let named = |name, parameters: &[f64]| Distribution::named(name, parameters).unwrap();
    let outliers = vec![
        (0.98, named("normal", &[0.0, 0.5])),
        (0.02, named("uniform", &[2.0, 6.0])),
    ];
    let measured: Vec<f64> = (0..500).map(|_| rng.uniform().powi(3) - 0.2).collect();
    let laws = [
        named("normal", &[0.0, 0.8]),
        named("normal", &[1.0, 0.2]),
        named("uniform", &[-1.0, 1.0]),
        named("uniform", &[0.0, 2.0]),
        named("laplace", &[0.0, 0.5]),
        named("student_t", &[3.0]),
        named("lognormal", &[0.0, 0.6]),
        named("beta", &[0.5, 2.0]),
        named("bernoulli", &[0.3]),
        Distribution::mixture(outliers).unwrap(),
        Distribution::empirical(&measured).unwrap(),
    ];
    let format = pick(rng, &FORMATS);
    let (stored, length) = (
        pick(rng, &[format, format, Format::BF16, Format::F8E4M3]),
        pick(rng, &[2, 6, 12, 24, 48]),
    );
    random_kernels::program(
        rng,
        Supply {
            laws: &laws,
            stored,
            left: 700,
        },
        length,
        format,
    )
}

/// Questions whose events about `share` of the calls have.
fn questions(model: &Model, share: f64) -> Vec<Question> {
    let sampling = Sampling::new(model);
    let of_size = |ask: fn(f64) -> Question, sign: f64| {
        let (mut near, mut far) = (-40.0f64, 40.0f64);
        let at = |place: f64| match sign {
            0.0 => place.exp(),
            _ => sign * 1e-3 * (place / 2.0).sinh(),
        };
        // Each look counts the events at sixteen ends.
        for _ in 0..3 {
            let places: Vec<f64> = (0..16)
                .map(|rung| near + (far - near) * f64::from(rung) / 16.0)
                .collect();
            let tally = tally(
                &sampling,
                model,
                places.iter().map(|&place| ask(at(place))),
                (8.0 / share) as u64,
            );
            let is_common =
                |place: &usize| tally.counts[*place].hits() as f64 > share * tally.trials as f64;
            near = places[(0..16).rfind(is_common).unwrap_or(0)];
            far = near + (places[1] - places[0]);
        }
        ask(at(near))
    };
    vec![
        of_size(Question::Above, 1.0),
        of_size(Question::Below, -1.0),
        of_size(Question::Error, 0.0),
    ]
}

fn tally(
    sampling: &Sampling,
    model: &Model,
    questions: impl IntoIterator<Item = Question>,
    calls: u64,
) -> Tally {
    let empty = Tally::new(questions, model.outputs.clone());
    let runner = sampling.runner(empty.watch());
    runner.run(0..calls.div_ceil(runner.lanes()), empty).0
}

#[test]
fn tail_bounds_hold_for_sampled_kernels() {
    let mut sharp = 0;
    for seed in 0..programs() / 3 {
        let mut rng = Rng::new(seed, 4);
        let program = random_kernel(&mut rng);
        let model = Model::new(&program, seed % 4 == 0);
        let mut questions = questions(&model, pick(&mut rng, &[0.2, 0.02, 0.005]));
        questions.extend([Question::Overflow, Question::Nan]);
        let tally = tally(&Sampling::new(&model), &model, questions, SAMPLES);
        for count in &tally.counts {
            let floor = binomial_lower(count.hits() - count.doubts(), tally.trials, 1e-6);
            let mut goals = [Goal::about(&model, count.question, floor.clamp(1e-6, 0.5))];
            by_tails(&model, &mut goals);
            let bound = goals[0].known.bound;
            assert!(
                floor <= bound,
                "{:?} in kernel {seed}: {floor:e} > {bound:e}\n{}",
                count.question,
                listing(&program)
            );
            sharp += u64::from(bound < 4.0 * floor && floor < 0.25);
        }
    }
    assert!(sharp >= programs() / 6, "{sharp}");
}
