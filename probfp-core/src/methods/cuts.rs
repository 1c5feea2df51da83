//! The cheapest method: one interval evaluation, with the inputs' far tails cut off and charged
//! to the bound.

use crate::arithmetic::affine;
use crate::arithmetic::interval::Interval;
use crate::arithmetic::judge::{Arithmetic, Judge};
use crate::arithmetic::model::Model;
use crate::methods::goal::Goal;
use crate::methods::solver::{Outlook, Solver};
use crate::{Method, Probability};

/// The part of a limit that the cut tails may use.
const CUT_SHARE: f64 = 0.9;
/// The part that the unread calls may use, beside a method that knows only the graph.
const UNREAD_SHARE: f64 = 0.05;

/// The box that holds the draws but for about `mass`, and the probability of a draw outside it.
pub(crate) fn central_box(model: &Model, mass: f64) -> (Vec<Interval>, f64) {
    let tail = mass / (2 * model.marginal_of.len().max(1)) as f64;
    let cuts: Vec<(Interval, f64)> = model
        .marginals
        .iter()
        .map(|marginal| marginal.central(tail))
        .collect();
    let outside = model
        .marginal_of
        .iter()
        .map(|&marginal| cuts[marginal].1)
        .sum();
    (
        model
            .marginal_of
            .iter()
            .map(|&marginal| cuts[marginal].0)
            .collect(),
        outside,
    )
}

/// Tries each open goal on the whole support, and then on what its limit allows to keep.
pub(crate) fn settle(model: &Model, goals: &mut [Goal], arithmetic: Arithmetic) {
    let mut masses: Vec<f64> = goals
        .iter()
        .flat_map(|goal| {
            [CUT_SHARE, UNREAD_SHARE * goal.unread.ceil()].map(|share| share * goal.limit)
        })
        .chain([0.0])
        .collect();
    masses.sort_by(f64::total_cmp);
    masses.dedup();
    // The cut mass is not known under an assumption.
    masses.truncate(if model.program.assumption.is_some() {
        1
    } else {
        usize::MAX
    });

    for mass in masses {
        let is_served = |goal: &Goal| goal.is_open() && mass <= goal.limit;
        if !goals.iter().any(is_served) {
            continue;
        }
        let (draws, outside) = central_box(model, mass);
        let mut judge = Judge::new(
            model,
            goals
                .iter()
                .any(|goal| is_served(goal) && goal.question.is_about_error()),
        );
        judge.run_with(arithmetic, &draws);
        for goal in goals
            .iter_mut()
            .filter(|goal| is_served(goal) && !judge.may_be_unread(goal.question))
        {
            goal.unread = goal.unread.min(outside);
            let finding = |steps: &Vec<usize>| {
                let happens = judge.at_any(goal.question, steps);
                let floor = if happens.is_certain() {
                    1.0 - outside
                } else {
                    0.0
                };
                Probability::enclosed(
                    floor,
                    if happens.is_possible() { 1.0 } else { outside },
                    Method::Proved,
                )
            };
            let targets = model.targets(goal.question);
            goal.learn_with_unread(Probability::greatest(targets.iter().map(finding)));
        }
    }
}

/// The same cuts in affine arithmetic, once.
pub(crate) struct Affine<'a> {
    model: &'a Model<'a>,
    /// The work of one evaluation, until they are done.
    cost: Option<u64>,
}

impl<'a> Affine<'a> {
    /// `None` where intervals are as good.
    pub fn new(model: &'a Model<'a>) -> Option<Self> {
        affine::cost(&model.tape).map(|cost| Self {
            model,
            cost: Some(cost),
        })
    }
}

impl Solver for Affine<'_> {
    fn advance(&mut self, goals: &mut [Goal], allowance: u64) -> u64 {
        let cost = self.next_pass(goals);
        if self.cost.take_if(|_| cost <= allowance).is_none() {
            return 0;
        }
        settle(self.model, goals, Arithmetic::Affine);
        cost
    }

    fn outlook(&self, goal: &Goal, work: u64) -> Outlook {
        match self.cost {
            Some(_) if self.next_pass(&[*goal]) <= work => Outlook::Hopeful,
            _ => Outlook::Hopeless,
        }
    }

    fn next_pass(&self, goals: &[Goal]) -> u64 {
        let open = goals.iter().filter(|goal| goal.is_open()).count() as u64;
        self.cost.map_or(0, |cost| cost * (1 + open))
    }
}
