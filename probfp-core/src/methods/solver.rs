//! What every method can do.

use crate::methods::goal::Goal;
use crate::{Probability, Question};

/// How much farther than its trend a method is hoped to get.
const OPTIMISM: f64 = 1.25;
/// The least part of the gap between a floor and a bound that is expected on either side of the truth.
const LEAST_MARGIN: f64 = 0.25;

/// What more work could do for a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outlook {
    /// Nothing.
    Hopeless,
    /// It could only find a rare breach.
    Searching,
    /// It may well close the goal.
    Hopeful,
}

/// One method's progress on some goals.
pub(crate) trait Solver {
    /// Works on the open goals for about `allowance`; gives the work done.
    fn advance(&mut self, goals: &mut [Goal], allowance: u64) -> u64;

    /// What `work` more could do for an open goal.
    fn outlook(&self, goal: &Goal, work: u64) -> Outlook;

    /// Whether `work` more is worth waiting for, where no other method has hope.
    fn promises(&self, goal: &Goal, work: u64) -> bool {
        self.outlook(goal, work) == Outlook::Hopeful
    }

    /// About the work of its next pass, if that cannot be split.
    fn next_pass(&self, _goals: &[Goal]) -> u64 {
        0
    }

    /// About `most` real draws in which the question's event happens, or very likely does.
    fn examples(&self, _question: Question, _most: usize) -> Vec<Vec<f64>> {
        Vec::new()
    }
}

/// How one method's findings have narrowed with its work, from which it guesses how they will go on.
#[derive(Default)]
pub(crate) struct Trend {
    work: u64,
    findings: Vec<(Question, u64, Probability)>,
}

impl Trend {
    pub fn add_work(&mut self, work: u64) {
        self.work += work;
    }

    pub fn record(&mut self, question: Question, finding: Probability) {
        self.findings.push((question, self.work, finding));
    }

    /// `None` while there are too few findings to tell. Without a floor to measure it by, the
    /// logarithm of the bound's excess is taken to fall with the work to the power `-rate`.
    pub fn outlook(&self, goal: &Goal, work: u64, rate: f64) -> Option<Outlook> {
        let mut own = self
            .findings
            .iter()
            .rev()
            .filter(|finding| finding.0 == goal.question);
        let &(_, now, last) = own.next()?;
        let &(_, then, earlier) = own.find(|finding| 2 * finding.1 <= now)?;
        let growth = now as f64 / then.max(1) as f64;
        let gap = |finding: Probability| (finding.bound / finding.floor).ln();
        let shrinking = match earlier.floor > 0.0 {
            true => gap(last) / gap(earlier),
            false => growth.powf(-rate),
        };
        // Each further growth of the work by that factor moves the ends by that share of the last move.
        let (shrinking, times) = (
            shrinking.min(0.99),
            ((self.work + work) as f64 / now as f64).log(growth),
        );
        let moves = OPTIMISM * shrinking * (1.0 - shrinking.powf(times)) / (1.0 - shrinking);
        let bound = last.bound * (last.bound / earlier.bound).min(1.0).powf(moves);
        // Its ends will still be off the truth, of which other methods may know more.
        let margin = if earlier.floor > 0.0 {
            (gap(last) * shrinking.powf(times) * LEAST_MARGIN).exp()
        } else {
            1.0
        };
        let keeps = bound <= goal.limit && goal.known.floor * margin <= goal.limit;
        let floor = if earlier.floor > 0.0 {
            last.floor * (last.floor / earlier.floor).powf(moves)
        } else {
            0.0
        };
        let breaks = floor > goal.limit && goal.known.bound / margin > goal.limit;
        // A bound of 1 shows no trend, so the first fall from there says nothing of the next.
        let is_starting = earlier.bound >= 1.0 && last.bound < 1.0;
        Some(if keeps || breaks || is_starting {
            Outlook::Hopeful
        } else {
            Outlook::Hopeless
        })
    }
}
