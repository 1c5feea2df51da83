//! Each method on its own against the truth, which enumeration gives for narrow formats.

mod agreement;
mod enumeration;
mod generator;
mod platform;
mod sums;

use crate::arithmetic::judge::Arithmetic;
use crate::arithmetic::model::Model;
use crate::methods::cuts;
use crate::methods::density::Density;
use crate::methods::goal::Goal;
use crate::methods::sampling::Sampling;
use crate::methods::subdivision::Subdivision;
use crate::{Program, Question};
use enumeration::Truth;
use probfp_runtime::Rng;

/// One method, given a goal and an allowance.
type Run = fn(&Model, &mut [Goal], u64);

const DENSITY: (&str, Run) = ("density", |model, goals, work| {
    Density::new(model).unwrap().advance(goals, work);
});

const METHODS: [(&str, Run); 6] = [
    ("intervals", |model, goals, _| {
        cuts::settle(model, goals, Arithmetic::Interval)
    }),
    ("affine arithmetic", |model, goals, _| {
        cuts::settle(model, goals, Arithmetic::Affine)
    }),
    ("subdivision", |model, goals, work| {
        Subdivision::new(model, false).unwrap().advance(goals, work);
    }),
    ("focused sampling", |model, goals, work| {
        Subdivision::new(model, true).unwrap().advance(goals, work);
    }),
    DENSITY,
    ("sampling", |model, goals, work| {
        Sampling::new(model).advance(goals, work / 4);
    }),
];

/// How many programs to try.
fn programs() -> u64 {
    std::env::var("PROBFP_PROGRAMS").map_or(150, |count| count.parse().unwrap())
}

/// Runs a method, checks its bounds, and tells whether they are within a factor of two.
fn is_sound_and_sharp(
    program: &Program,
    method: (&str, Run),
    question: Question,
    (truth, unread): (f64, f64),
    work: u64,
) -> bool {
    // A limit at the truth keeps the method working, and its bounds as tight as they get.
    let model = Model::new(program, true);
    let mut goals = [Goal::about(&model, question, truth.clamp(1e-6, 0.999))];
    method.1(&model, &mut goals, work);
    let known = goals[0].known;
    assert!(
        known.floor <= truth * (1.0 + 1e-9) + 1e-200
            && truth + unread <= known.bound * (1.0 + 1e-9),
        "{} gives {known:?} for {question:?}, but the truth is {truth:e}, in\n{}",
        method.0,
        generator::listing(program),
    );
    known.bound <= (2.0 * truth).max(1e-6) && truth < 0.5
}

#[test]
fn every_method_encloses_the_truth_of_random_programs() {
    let programs = programs();
    let mut sharp = [0; METHODS.len()];
    for seed in 0..programs {
        let mut rng = Rng::new(seed, 0);
        let (program, laws) = generator::program(&mut rng);
        let truth = Truth::new(&program, &laws);
        for question in truth.questions(&mut rng) {
            let probability = (truth.probability(question), truth.unread());
            for (method, sharp) in METHODS.into_iter().zip(&mut sharp) {
                let work = [4_000_000, 20_000_000][seed as usize % 2];
                *sharp += u64::from(is_sound_and_sharp(
                    &program,
                    method,
                    question,
                    probability,
                    work,
                ));
            }
        }
    }
    // A bound of 1 is sound too, so each method must also say something.
    assert!(sharp.iter().all(|&count| count >= programs), "{sharp:?}");
}
