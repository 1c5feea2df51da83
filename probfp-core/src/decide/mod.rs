//! Shares a work budget among the methods, in growing rounds, until every goal is closed.
//!
//! Work is counted by formulas, in about the nanoseconds that an unoptimised build takes, so a
//! verdict depends on neither the machine nor its load.

use crate::arithmetic::judge::Arithmetic;
use crate::arithmetic::model::Model;
use crate::methods::goal::Goal;
use crate::methods::solver::{Outlook, Solver};
use crate::methods::{METHODS, Pace, cuts};
use crate::{Contract, Question};

/// The work that a verdict may take at `effort = 1`.
const BUDGET: f64 = 10e9;
const FIRST_ROUND: u64 = 2_000_000;
const GROWTH: u64 = 3;
/// Once a limit is broken, the others get this fraction of the budget to show whether they are too.
const AFTER_BREACH: u64 = 32;
/// A round that would pass this fraction of the budget is run only while there is hope.
const PATIENCE: u64 = 10;
/// Before giving up, this fraction of the budget goes to the search for a breach.
const LAST_SEARCH: u64 = 30;
/// Passes may take this fraction of the budget besides it, and this much for each step.
const PASS_PARTS: u64 = 6;
const PASS_STEP_WORK: u64 = 30_000;
/// A pass is made once it is no more than this many rounds.
const PASS_LEAD: u64 = 4;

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
    /// Empty until the first round.
    methods: Vec<(Pace, Box<dyn Solver + 'a>)>,
    round: u64,
    /// The part of `spent` that went to passes.
    passed: u64,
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
            methods: Vec::new(),
            passed: 0,
            round: FIRST_ROUND,
        }
    }

    /// Like [`Self::decide_verdict`], and after a breach the other limits get a chance to show theirs.
    pub fn decide(&mut self, budget: u64) {
        self.decide_verdict(budget);
        if self.goals.iter().any(Goal::is_broken) {
            self.work(budget.saturating_sub(self.spent).min(budget / AFTER_BREACH));
        }
    }

    /// Works until the verdict is known, `budget` is spent, or no method has hope for some goal.
    pub fn decide_verdict(&mut self, budget: u64) {
        let is_broken = |analysis: &Self| analysis.goals.iter().any(Goal::is_broken);
        let is_patient =
            |analysis: &Self| analysis.shared() + 3 * analysis.round <= budget / PATIENCE;
        let mut may_search = true;
        while !is_broken(self) && self.goals.iter().any(Goal::is_open) {
            let goes_on = if self.methods.is_empty() || is_patient(self) {
                self.advance(budget)
            } else {
                match self.prospect(budget) {
                    Some(Pace::Rounds) => {
                        // A turn grows until it pays for the next look at the counts.
                        let least = (self.shared() / 3).max(budget / LAST_SEARCH).max(1);
                        let grown = |&turn: &u64| (turn < budget).then_some(2 * turn);
                        std::iter::successors(Some(least), grown)
                            .any(|turn| self.sample(turn, budget))
                    }
                    Some(_) => self.advance(budget),
                    None => {
                        std::mem::take(&mut may_search) && self.sample(budget / LAST_SEARCH, budget)
                    }
                }
            };
            if !goes_on {
                break;
            }
        }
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
        let mut examples = Vec::new();
        for (_, method) in self.methods.iter().rev() {
            // Boxes know only of infinite errors; for the rest, more examples give the fairer picture.
            if examples.len() == most || (question.is_about_error() && !examples.is_empty()) {
                break;
            }
            let more = method.examples(question, most);
            examples = if more.len() > examples.len() {
                more
            } else {
                examples
            };
        }
        examples
    }

    fn work(&mut self, budget: u64) {
        let end = self.shared() + budget;
        self.round = self.round.min(FIRST_ROUND.max(budget / 8));
        while self.advance(end) {}
    }

    /// The work besides that of passes.
    fn shared(&self) -> u64 {
        self.spent - self.passed
    }

    /// Gives a turn to the method that takes whole rounds alone, so that its promise is soon looked
    /// at again; tells whether it did anything.
    fn sample(&mut self, work: u64, end: u64) -> bool {
        let (before, left) = (self.spent, end.saturating_sub(self.shared()));
        if self
            .outlooks(left)
            .any(|outlook| outlook != Outlook::Hopeless)
        {
            for (_, method) in self
                .methods
                .iter_mut()
                .filter(|method| method.0 == Pace::Rounds)
            {
                self.spent += method.advance(&mut self.goals, work.min(left));
            }
        }
        self.spent > before
    }

    /// The first pace at which some method promises to close an open goal before the work reaches
    /// `end`; `None` if there is a goal for which none does.
    fn prospect(&self, end: u64) -> Option<Pace> {
        let left = end.saturating_sub(self.shared());
        let of_goal = |goal: &Goal| {
            let promises = |(pace, method): &&(Pace, Box<dyn Solver + 'a>)| {
                method.promises(
                    goal,
                    if *pace == Pace::Passes {
                        self.left_for_passes(end)
                    } else {
                        left
                    },
                )
            };
            self.methods.iter().find(promises).map(|method| method.0)
        };
        self.goals
            .iter()
            .filter(|goal| goal.is_open())
            .map(of_goal)
            .min()
            .flatten()
    }

    /// A pass through a large program may take as long as reading it did, whatever the budget.
    fn left_for_passes(&self, end: u64) -> u64 {
        let of_size = PASS_STEP_WORK * self.model.tape.steps.len() as u64;
        (end / 4 * 3)
            .min(end / PASS_PARTS + of_size)
            .saturating_sub(self.passed)
    }

    /// What the method that takes whole rounds could do for each open goal.
    fn outlooks(&self, work: u64) -> impl Iterator<Item = Outlook> {
        let methods = self
            .methods
            .iter()
            .filter(|method| method.0 == Pace::Rounds);
        let open = self.goals.iter().filter(|goal| goal.is_open());
        methods.flat_map(move |method| open.clone().map(move |goal| method.1.outlook(goal, work)))
    }

    /// Runs one round, unless every goal is closed or the work besides passes has reached `end`.
    fn advance(&mut self, end: u64) -> bool {
        let left = end.saturating_sub(self.shared());
        if left == 0 || !self.goals.iter().any(Goal::is_open) {
            return false;
        }
        if self.methods.is_empty() {
            let started = METHODS
                .iter()
                .filter_map(|entry| Some((entry.pace, (entry.start)(self.model)?)));
            self.methods = started.collect();
        }
        let round = self.round.min(left);
        let sharers = self
            .methods
            .iter()
            .filter(|method| method.0 == Pace::Shares)
            .count();
        // While whole rounds promise to finish, the stronger methods only get a chance to be quicker.
        let share = match self.outlooks(left).min() {
            Some(Outlook::Hopeful) => (round / 6).min(end / 100),
            _ if sharers < 2 => (2 * round).min(left / 4 * 3),
            _ => round.min(left / 5 * 2),
        };
        let mut spent = 0;
        for index in 0..self.methods.len() {
            let unspent = left.saturating_sub(spent);
            let allowance = match self.methods[index].0 {
                Pace::Passes => {
                    self.pass(
                        index,
                        if round < left {
                            PASS_LEAD * round
                        } else {
                            u64::MAX
                        },
                        end,
                    );
                    continue;
                }
                Pace::Shares => share,
                Pace::Rounds => match self.outlooks(unspent).max() {
                    Some(Outlook::Hopeful) => round.min(unspent),
                    Some(Outlook::Searching) => (round / 4).min(unspent),
                    Some(Outlook::Hopeless) | None => continue,
                },
            };
            spent += self.methods[index].1.advance(&mut self.goals, allowance);
        }
        self.spent += spent;
        self.round = self.round.saturating_mul(GROWTH);
        // A round that was offered all that is left is the last.
        round < left
    }

    /// Makes those of a method's passes that are expected to take at most `due`.
    fn pass(&mut self, index: usize, due: u64, end: u64) {
        loop {
            let (allowance, method) = (self.left_for_passes(end), &mut self.methods[index].1);
            let is_due = method.next_pass(&self.goals) <= due.min(allowance);
            let spent = if is_due {
                method.advance(&mut self.goals, allowance)
            } else {
                0
            };
            (self.spent, self.passed) = (self.spent + spent, self.passed + spent);
            if spent == 0 {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Builder, Input, Output, Site};
    use probfp_runtime::{Distribution, Format, Op};
    use std::sync::Arc;

    /// x ← sin(x + y) for many standard normal y, which only sampling follows. Its sign is a fair coin.
    fn decided(steps: usize, limit: f64, budget: u64) -> (Goal, u64) {
        let (mut builder, site, format) = (Builder::default(), Site::default(), Format::F32);
        let law = Arc::new(Distribution::named("normal", &[0.0, 1.0]).unwrap());
        let mut node = builder.literal(0.0.into(), format, site).unwrap();
        for index in 0..steps {
            let input = Input {
                name: format!("y[{index}]"),
                law: Arc::clone(&law),
                is_bool: false,
                row: None,
            };
            let input = builder.input(input, format, site).unwrap();
            let sum = builder
                .apply(Op::Add, &[node, input], format, site)
                .unwrap();
            node = builder.apply(Op::Sin, &[sum], format, site).unwrap();
        }
        let program = builder.finish(
            "walk",
            vec![Output {
                path: String::new(),
                node,
                guard: None,
            }],
        );
        let model = Model::new(&program, false);
        let mut analysis = Analysis::new(&model, [(Question::Above(0.0), limit)]);
        analysis.decide(budget);
        (analysis.goals[0], analysis.shared())
    }

    #[test]
    fn sampling_goes_on_while_it_promises_even_in_large_batches() {
        let (goal, work) = decided(4000, 0.58, 400_000_000);
        assert!(
            goal.is_kept() && work > 400_000_000 / PATIENCE,
            "{goal:?} after {work}"
        );
    }

    #[test]
    fn a_probability_on_its_limit_is_given_up_early() {
        let (goal, work) = decided(20, 0.5, 1_000_000_000);
        assert!(
            goal.is_open() && work < 400_000_000,
            "{goal:?} after {work}"
        );
    }
}
