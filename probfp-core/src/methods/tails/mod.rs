//! Tail bounds, for thousands of inputs and probabilities far beyond sampling.
//!
//! `reading` finds the sums of independent terms in a program, and cuts each far out. What is
//! still in doubt after that goes to `query`, which asks `laws` for sharp tails. The method gives
//! no floors.

mod laws;
mod query;
mod reading;
mod work;

use crate::arithmetic::model::Model;
use crate::methods::goal::Goal;
use crate::methods::solver::{Outlook, Solver};
use crate::{Method, Probability, Question};
use laws::Resolution;
use query::{Answers, Event};
use reading::{Ratios, Reading};
use work::Work;

/// The passes, from the coarsest.
const RESOLUTIONS: [Resolution; 3] = [
    Resolution {
        cells: 56,
        bits: 2,
        slices: 16,
        rungs: 2.0,
    },
    Resolution {
        cells: 96,
        bits: 3,
        slices: 32,
        rungs: 1.4,
    },
    Resolution {
        cells: 224,
        bits: 3,
        slices: 64,
        rungs: 0.75,
    },
];
/// A finer pass is made only for a bound that is within this factor of its limit, after each pass.
const WITHIN_REACH: [f64; 3] = [60.0, 3.0, 0.0];
/// Smaller probabilities leave no room in `f64` for the cuts and masses behind them.
const LEAST_LIMIT: f64 = 1e-100;
/// Covers that the laws are conditioned on the cuts.
const CONDITIONING: f64 = 1.0 + 1e-4;

/// About the work of a first pass: at least, and for each step.
const LEAST_PASS: u64 = 15_000_000;
const STEP_COST: u64 = 1500;

/// The method's progress on some goals.
pub(crate) struct Tails<'a> {
    model: &'a Model<'a>,
    reading: Option<(Reading<'a>, Ratios)>,
    /// The passes that have been made.
    passes: usize,
    /// The questions that a finer pass could not close.
    hopeless: Vec<Question>,
    work: Work,
}

impl<'a> Tails<'a> {
    /// `None` under an assumption, which makes the inputs dependent.
    pub fn new(model: &'a Model<'a>) -> Option<Self> {
        model.program.assumption.is_none().then(|| Self {
            model,
            reading: None,
            passes: 0,
            hopeless: Vec::new(),
            work: Work::default(),
        })
    }

    fn serves(&self, goal: &Goal) -> bool {
        goal.is_open()
            && !goal.is_broken()
            && goal.limit >= LEAST_LIMIT
            && !goal.question.is_about_smallness()
            && self.passes < RESOLUTIONS.len()
            && !self.hopeless.contains(&goal.question)
    }
}

impl Solver for Tails<'_> {
    fn outlook(&self, goal: &Goal, work: u64) -> Outlook {
        match self.serves(goal) && self.next_pass(&[]) <= work {
            true => Outlook::Hopeful,
            false => Outlook::Hopeless,
        }
    }

    fn next_pass(&self, _: &[Goal]) -> u64 {
        match self.passes {
            0 => LEAST_PASS + STEP_COST * self.model.tape.steps.len() as u64,
            _ => self.work.done(),
        }
    }

    /// Makes the next pass. One that `allowance` cuts short is the last.
    fn advance(&mut self, goals: &mut [Goal], allowance: u64) -> u64 {
        let mut goals: Vec<&mut Goal> = goals.iter_mut().filter(|goal| self.serves(goal)).collect();
        let Some(limit) = goals.iter().map(|goal| goal.limit).reduce(f64::min) else {
            return 0;
        };
        let (before, resolution) = (self.work.done(), RESOLUTIONS[self.passes]);
        self.work.allow(before + allowance);
        if self.passes == 0 {
            let follows_error = goals.iter().any(|goal| goal.question.is_about_error());
            let reading = Reading::new(
                self.model,
                limit,
                follows_error,
                resolution,
                self.work.clone(),
            );
            self.reading = reading.map(|reading| (reading, Ratios::default()));
        }
        let Some((reading, ratios)) = &mut self.reading else {
            self.passes = RESOLUTIONS.len();
            return self.work.done() - before;
        };
        if self.passes > 0 {
            reading.laws.refine(resolution);
        }
        let mut pass = Pass {
            reading,
            ratios,
            answers: Answers::default(),
            number: self.passes,
        };
        // A mishap counts against every limit, but takes little of one on the result.
        let for_mishaps = |goal: &&mut Goal| {
            goal.limit
                * if goal.question == Question::Overflow {
                    1.0
                } else {
                    0.5
                }
        };
        let mishap = pass.mishap(goals.iter().map(for_mishaps).fold(1.0, f64::min));
        for goal in &mut goals {
            let room = goal.limit / CONDITIONING - goal.unread - pass.reading.risk - mishap;
            let own = match goal.question {
                Question::Overflow => 0.0,
                _ if room <= 0.0 => 1.0,
                question => pass.of_results(question, room),
            };
            let bound = CONDITIONING * (pass.reading.risk + mishap + own);
            goal.learn(Probability::enclosed(0.0, bound, Method::Computed));
            if !(bound <= WITHIN_REACH[self.passes] * goal.limit
                || mishap <= 2.0 * goal.limit && room <= 0.0)
            {
                self.hopeless.push(goal.question);
            }
        }
        self.passes = if self.work.is_spent() {
            RESOLUTIONS.len()
        } else {
            self.passes + 1
        };
        self.work.done() - before
    }
}

/// The queries at one resolution.
struct Pass<'p, 'a> {
    reading: &'p mut Reading<'a>,
    ratios: &'p mut Ratios,
    answers: Answers,
    number: usize,
}

impl Pass<'_, '_> {
    /// Bounds the probability that some step has a mishap.
    fn mishap(&mut self, limit: f64) -> f64 {
        let doubts = self.reading.doubts.clone();
        // After the first pass, the steps that matter little leave more room to those that matter.
        let share = if self.number == 0 { 0.9 } else { 0.3 };
        let enough = share * limit / doubts.len() as f64;
        let mut total = 0.0;
        for (step, chance) in doubts {
            total += match chance <= enough {
                true => chance,
                false => chance.min(self.of_step(step, Event::Mishap, enough)),
            };
            if total >= 1.0 {
                return 1.0;
            }
        }
        total
    }

    /// Bounds the probability of a question about the result, in the calls without a mishap.
    fn of_results(&mut self, question: Question, room: f64) -> f64 {
        let (outputs, mut worst) = (&self.reading.model.outputs, 0f64);
        // The risk grows a little while quotients are read.
        let enough = 0.98 * room;
        for &step in outputs {
            if !self.reading.is_in_doubt(question, step) {
                continue;
            }
            let mut bound = match question {
                Question::Nan => return 1.0,
                _ => self.of_step(step, Event::Result(question), enough),
            };
            if bound > enough
                && let Question::Below(end) | Question::Above(end) = question
            {
                let sign = if question == Question::Above(end) {
                    1.0
                } else {
                    -1.0
                };
                if let Some(excess) = self.reading.excess(self.ratios, step, sign, sign * end) {
                    bound = bound.min(self.answers.tail(&mut self.reading.laws, &excess, enough));
                }
            }
            worst = worst.max(bound);
            if worst > WITHIN_REACH[0] * room {
                // The other results could be worse still.
                return if outputs.len() == 1 { worst } else { 1.0 };
            }
        }
        worst
    }

    fn of_step(&mut self, step: usize, event: Event, enough: f64) -> f64 {
        let is_error = matches!(event, Event::Result(question) if question.is_about_error());
        let mut bound: f64 = 1.0;
        for keeps_short_sums in [true, false] {
            let Some(inquiry) = self.reading.inquiry(step, is_error, keeps_short_sums) else {
                break;
            };
            let depth = 1 + self.number.min(1);
            bound = bound.min(self.answers.bound(
                &mut self.reading.laws,
                &inquiry,
                event,
                enough,
                depth,
            ));
            if bound <= enough || !inquiry.has_short_sums {
                break;
            }
        }
        bound
    }
}
