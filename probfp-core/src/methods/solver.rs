//! What every method can do.

use crate::methods::goal::Goal;
use crate::{Probability, Question};

/// How much faster than of late a method is hoped to go on.
const OPTIMISM: f64 = 1.5;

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

    /// `None` while there are too few findings to tell.
    pub fn outlook(&self, goal: &Goal, work: u64) -> Option<Outlook> {
        let mut own = self
            .findings
            .iter()
            .rev()
            .filter(|finding| finding.0 == goal.question);
        let &(_, now, last) = own.next()?;
        let &(_, then, earlier) = own.find(|finding| 2 * finding.1 <= now)?;
        // Each further doubling of the work is taken to gain the factor that the last ones did.
        let doublings = |from: u64, to: u64| (to as f64 / from.max(1) as f64).log2();
        let power = OPTIMISM * doublings(now, self.work + work) / doublings(then, now);
        let bound = last.bound * (last.bound / earlier.bound).min(1.0).powf(power);
        let floor = last.floor * (last.floor / earlier.floor).max(1.0).powf(power);
        let is_hopeful = bound <= goal.limit || floor > goal.limit;
        Some(if is_hopeful {
            Outlook::Hopeful
        } else {
            Outlook::Hopeless
        })
    }
}
