//! Each method on its own against the truth, which enumeration gives for narrow formats.

mod agreement;
mod closed_forms;
mod enumeration;
mod generator;
mod kernel;
mod platform;
mod random_kernels;
mod sums;
mod vectors;

use crate::arithmetic::judge::Arithmetic;
use crate::arithmetic::model::Model;
use crate::methods::goal::Goal;
use crate::methods::solver::Solver;
use crate::methods::subdivision::Subdivision;
use crate::methods::tails::Tails;
use crate::methods::{METHODS, Pace, cuts};
use crate::{Program, Question};
use enumeration::Truth;
use probfp_runtime::Rng;

/// A method's name, and how it is run on some goals with an allowance.
type Run = (String, Box<dyn Fn(&Model, &mut [Goal], u64)>);

/// Every method in the list, the intervals before them, and subdivision without its samples.
fn methods() -> Vec<Run> {
    let mut methods: Vec<Run> = vec![
        (
            "intervals".into(),
            Box::new(|model, goals, _| cuts::settle(model, goals, Arithmetic::Interval)),
        ),
        (
            "boxes".into(),
            Box::new(|model, goals, work| {
                if let Some(mut boxes) = Subdivision::new(model, false) {
                    boxes.advance(goals, work);
                }
            }),
        ),
    ];
    for (index, entry) in METHODS.iter().enumerate() {
        let run = |model: &Model, goals: &mut [Goal], work: u64| {
            let Some(mut solver) = (entry.start)(model) else {
                return;
            };
            match entry.pace {
                Pace::Passes => _ = solver.advance(goals, 20 * work),
                Pace::Shares => _ = solver.advance(goals, work),
                Pace::Rounds => _ = solver.advance(goals, work / 4),
            }
        };
        methods.push((format!("method {index} of the list"), Box::new(run)));
    }
    methods
}

/// Makes every pass of the tail bounds.
fn by_tails(model: &Model, goals: &mut [Goal]) {
    let mut tails = Tails::new(model).unwrap();
    while tails.advance(goals, 2_000_000_000) > 0 {}
}

/// How many programs to try.
fn programs() -> u64 {
    std::env::var("PROBFP_PROGRAMS").map_or(150, |count| count.parse().unwrap())
}

/// Runs a method, checks its bounds, and tells whether they are within a factor of two.
fn is_sound_and_sharp(
    program: &Program,
    method: &Run,
    question: Question,
    (truth, unread): (f64, f64),
    work: u64,
) -> bool {
    // A limit at the truth keeps the method working, and its bounds as tight as they get.
    let model = Model::new(program, true);
    let mut goals = [Goal::about(&model, question, truth.clamp(1e-6, 0.999))];
    method.1(&model, &mut goals, work);
    let known = goals[0].known;
    // A law that ends on a tie has the width of one `f64` there.
    let slack = if truth == 0.0 { 1e-15 } else { 1e-200 };
    assert!(
        known.floor <= truth * (1.0 + 1e-9) + slack && truth + unread <= known.bound * (1.0 + 1e-9),
        "{} gives {known:?} for {question:?}, but the truth is {truth:e}, in\n{}",
        method.0,
        generator::listing(program),
    );
    known.bound <= (2.0 * truth).max(1e-6) && truth < 0.5
}

#[test]
fn every_method_encloses_the_truth_of_random_programs() {
    let programs = programs();
    let methods = methods();
    let mut sharp = vec![0; methods.len()];
    for seed in 0..programs {
        let mut rng = Rng::new(seed, 0);
        let (program, laws) = generator::program(&mut rng);
        let truth = Truth::new(&program, &laws);
        for question in truth.questions(&mut rng) {
            let probability = (truth.probability(question), truth.unread());
            for (method, sharp) in methods.iter().zip(&mut sharp) {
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
    assert!(
        sharp.iter().all(|&count| count >= programs / 8),
        "{sharp:?}"
    );
}
