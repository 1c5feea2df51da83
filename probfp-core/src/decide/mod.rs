//! Shares a work budget among the methods, in growing rounds, until every goal is closed.
//!
//! Work is counted by formulas, in about the nanoseconds that an unoptimised build takes, so a
//! verdict depends on neither the machine nor its load.

use crate::arithmetic::affine;
use crate::arithmetic::judge::Arithmetic;
use crate::arithmetic::model::Model;
use crate::methods::cuts;
use crate::methods::density::Density;
use crate::methods::goal::Goal;
use crate::methods::sampling::{Outlook, Sampling};
use crate::methods::subdivision::Subdivision;
use crate::{Contract, Question};

/// The work that a verdict may take at `effort = 1`.
const BUDGET: f64 = 10e9;
const FIRST_ROUND: u64 = 2_000_000;
const GROWTH: u64 = 3;
/// Once a limit is broken, the others get this fraction of the budget to show whether they are too.
const AFTER_BREACH: u64 = 32;

/// The tolerance that a measured probability is brought to, if this much more work does it.
const POLISHED: f64 = 0.004;
const POLISH_WORK: u64 = 60_000_000;

/// `share` of the budget of a contract.
pub(crate) fn budget(contract: &Contract, share: f64) -> u64 {
    (BUDGET * share * contract.effort.min(1e8)) as u64
}

/// The state of every method on some goals.
pub(crate) struct Analysis<'a> {
    pub goals: Vec<Goal>,
    pub spent: u64,
    model: &'a Model<'a>,
    methods: Option<Methods<'a>>,
    round: u64,
}

struct Methods<'a> {
    /// The work of the affine evaluations, until they are done.
    affine: Option<u64>,
    subdivision: Option<Subdivision<'a>>,
    density: Option<Density<'a>>,
    sampling: Sampling<'a>,
}

impl<'a> Analysis<'a> {
    /// Starts on these questions and limits with what one interval evaluation shows.
    pub fn new(model: &'a Model<'a>, limits: impl IntoIterator<Item = (Question, f64)>) -> Self {
        let mut goals: Vec<Goal> = limits
            .into_iter()
            .map(|(question, limit)| Goal::about(model, question, limit))
            .collect();
        cuts::settle(model, &mut goals, Arithmetic::Interval);
        Self {
            goals,
            spent: 0,
            model,
            methods: None,
            round: FIRST_ROUND,
        }
    }

    /// Works until the verdict is known, or `budget` is spent.
    pub fn decide(&mut self, budget: u64) {
        while !self.goals.iter().any(Goal::is_broken) && self.advance(budget) {}
        self.work(budget.saturating_sub(self.spent).min(budget / AFTER_BREACH));
    }

    /// Works until each probability over its limit is known within `tolerance`, or `budget` more
    /// is spent; gives the work done.
    pub fn measure(&mut self, tolerance: f64, budget: u64) -> u64 {
        let before = self.spent;
        // Where it is cheap, go on until every digit that is shown is right.
        for (tolerance, budget) in [(tolerance, budget), (POLISHED, budget.min(POLISH_WORK))] {
            self.goals
                .iter_mut()
                .for_each(|goal| goal.tolerance = tolerance);
            self.work(budget);
        }
        self.spent - before
    }

    /// Like `measure`, for the broken limits alone, so that no verdict changes.
    pub fn measure_breaches(&mut self, tolerance: f64, budget: u64) -> u64 {
        let all = self.goals.clone();
        self.goals.retain(Goal::is_broken);
        let work = self.measure(tolerance, budget);
        let measured = std::mem::replace(&mut self.goals, all);
        self.goals
            .iter_mut()
            .filter(|goal| goal.is_broken())
            .zip(measured)
            .for_each(|(goal, measured)| *goal = measured);
        work
    }

    /// Real draws in which the question's event happens, or very likely does.
    pub fn examples(&self, question: Question, most: usize) -> Vec<Vec<f64>> {
        let Some(methods) = &self.methods else {
            return Vec::new();
        };
        let sampled = methods.sampling.examples(question, most);
        // Boxes know only of infinite errors; for the rest, more examples give the fairer picture.
        let is_enough = sampled.len() == most || (question.is_about_error() && !sampled.is_empty());
        let boxed = methods
            .subdivision
            .as_ref()
            .filter(|_| !is_enough)
            .map(|subdivision| subdivision.examples(question));
        boxed
            .filter(|boxed| boxed.len() > sampled.len())
            .unwrap_or(sampled)
    }

    fn work(&mut self, budget: u64) {
        let end = self.spent + budget;
        self.round = self.round.min(FIRST_ROUND.max(budget / 8));
        while self.advance(end) {}
    }

    /// Runs one round, unless every goal is closed or the work has reached `end`.
    fn advance(&mut self, end: u64) -> bool {
        let left = end.saturating_sub(self.spent);
        if left == 0 || !self.goals.iter().any(Goal::is_open) {
            return false;
        }
        let (model, goals) = (self.model, &mut self.goals);
        let methods = self.methods.get_or_insert_with(|| Methods {
            affine: affine::cost(&model.tape).map(|cost| cost * (1 + goals.len() as u64)),
            subdivision: Subdivision::new(model, true),
            density: Density::new(model),
            sampling: Sampling::new(model),
        });
        let outlooks = |sampling: &Sampling, goals: &[Goal], left: u64| -> Vec<Outlook> {
            goals
                .iter()
                .filter(|goal| goal.is_open())
                .map(|goal| sampling.outlook(goal, left))
                .collect()
        };
        let round = self.round.min(left);
        // While sampling promises to finish, the stronger methods only get a chance to be quicker.
        let share = match outlooks(&methods.sampling, goals, left).into_iter().min() {
            Some(Outlook::Hopeful) => (round / 6).min(end / 100),
            _ if methods.subdivision.is_none() => (2 * round).min(left / 4 * 3),
            _ => round.min(left / 5 * 2),
        };
        let mut spent = methods.affine.take_if(|cost| *cost <= share).unwrap_or(0);
        if spent > 0 {
            cuts::settle(model, goals, Arithmetic::Affine);
        }
        spent += methods
            .subdivision
            .as_mut()
            .map_or(0, |subdivision| subdivision.advance(goals, share));
        spent += methods
            .density
            .as_mut()
            .map_or(0, |density| density.advance(goals, share));
        let left_to_sample = left.saturating_sub(spent);
        spent += match outlooks(&methods.sampling, goals, left_to_sample)
            .into_iter()
            .max()
        {
            Some(Outlook::Hopeful) => methods.sampling.advance(goals, round.min(left_to_sample)),
            Some(Outlook::Searching) => methods
                .sampling
                .advance(goals, (round / 4).min(left_to_sample)),
            Some(Outlook::Hopeless) | None => 0,
        };
        self.spent += spent;
        self.round = self.round.saturating_mul(GROWTH);
        // A round that was offered all that is left is the last.
        round < left
    }
}
