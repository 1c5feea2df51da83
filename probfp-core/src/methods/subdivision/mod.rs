//! Subdivision, for few inputs however often they are used.
//!
//! The input space is cut into boxes, and only those that straddle the question are cut further,
//! down to single values: for narrow formats that is enumeration. When the open boxes are light
//! but many, they alone are sampled.

mod axis;
mod partition;
mod strata;

use crate::arithmetic::batch::{Precision, Runner, Source};
use crate::arithmetic::model::Model;
use crate::methods::goal::Goal;
use crate::methods::sampling::{Sampling, Tally};
use crate::methods::solver::{Outlook, Solver, Trend};
use crate::{Method, Probability, Question};
use partition::{Cell, EXAMPLES, MAX_AXES, Partition, Space};
use probfp_runtime::Rng;
use strata::Strata;

/// Each component of the result needs boxes of its own.
const MAX_COMPONENTS: usize = 16;
/// Bounds the memory of all partitions.
const MAX_OPEN_BOXES: usize = 600_000;
/// Above this mass, sampling the open boxes gains too little over sampling everything.
const FOCUS_MASS: f64 = 0.01;
/// The risk of each bound from the open boxes, of which at most `MAX_FOCUSES` pairs are taken.
const FOCUS_RISK: f64 = 2e-9;
const MAX_FOCUSES: u64 = 100;
/// The work of preparing one box for sampling or of adding up its mass.
const STRATUM_COST: u64 = 400;

/// The boxes of every question so far.
pub(crate) struct Subdivision<'a> {
    model: &'a Model<'a>,
    space: Space<'a>,
    parts: Vec<Part>,
    /// Whether open boxes may be sampled.
    may_sample: bool,
    focuses: u64,
    trend: Trend,
}

/// One component of one question.
struct Part {
    partition: Partition,
    goal: Goal,
    /// Draws from the open boxes in which the event happened.
    examples: Vec<Vec<f64>>,
    /// How often the open boxes have been sampled.
    focuses: u64,
}

impl<'a> Subdivision<'a> {
    /// `None` if the model has too many dimensions, or an assumption.
    pub fn new(model: &'a Model<'a>, may_sample: bool) -> Option<Self> {
        let axes = model
            .program
            .inputs
            .iter()
            .filter(|input| input.row.is_none())
            .count()
            + model.tables.len();
        (axes <= MAX_AXES
            && model.outputs.len() <= MAX_COMPONENTS
            && model.program.assumption.is_none())
        .then(|| Self {
            model,
            space: Space::new(model),
            parts: Vec::new(),
            may_sample,
            focuses: 0,
            trend: Trend::default(),
        })
    }

    fn advance_goal(&mut self, goal: &mut Goal, allowance: u64) -> u64 {
        if !self
            .parts
            .iter()
            .any(|part| part.goal.question == goal.question)
        {
            for steps in self.model.targets(goal.question) {
                let partition = Partition::new(goal.question, steps, &mut self.space);
                self.parts.push(Part {
                    partition,
                    goal: Goal::new(goal.question, goal.limit),
                    examples: Vec::new(),
                    focuses: 0,
                });
            }
        }
        let own: Vec<usize> = (0..self.parts.len())
            .filter(|&part| self.parts[part].goal.question == goal.question)
            .collect();
        let mut spent = 0;
        for &part in &own {
            self.parts[part].goal.tolerance = goal.tolerance;
            let share = allowance / own.len() as u64;
            spent += self.split(part, share);
            if self.parts[part].goal.is_open() && self.may_sample {
                spent += self.focus(part, share, own.len());
            }
        }
        let finding = Probability::greatest(own.iter().map(|&part| self.parts[part].goal.known));
        goal.learn_with_unread(finding);
        self.trend.add_work(spent);
        self.trend.record(goal.question, finding);
        spent
    }

    /// Splits boxes until the part's goal closes or about `allowance` is spent.
    fn split(&mut self, part: usize, allowance: u64) -> u64 {
        let others: usize = self
            .parts
            .iter()
            .map(|part| part.partition.open_count)
            .sum();
        let Part {
            partition, goal, ..
        } = &mut self.parts[part];
        let room = MAX_OPEN_BOXES.saturating_sub(others - partition.open_count);
        let depth = if goal.limit > 0.0 {
            goal.limit * 1e-3
        } else {
            1e-18
        };
        let mut spent = 0;
        loop {
            goal.learn(partition.probability());
            spent += partition.open_count as u64 * STRATUM_COST / 8;
            if !goal.is_open()
                || spent >= allowance
                || partition.open_count == 0
                || partition.open_count >= room
            {
                return spent;
            }
            for _ in 0..8 + partition.open_count / 2 {
                match partition.split(&mut self.space, depth) {
                    Some(work) if spent < allowance && partition.open_count < room => spent += work,
                    _ => break,
                }
            }
        }
    }

    /// Samples the open boxes afresh, if `allowance` buys enough samples to matter.
    fn focus(&mut self, part: usize, allowance: u64, components: usize) -> u64 {
        let (model, axes) = (self.model, &self.space.axes);
        let Part {
            partition,
            goal,
            examples,
            focuses,
        } = &mut self.parts[part];
        let undecided = partition.probability().bound - partition.certain;
        if undecided > FOCUS_MASS || self.focuses == MAX_FOCUSES {
            return 0;
        }
        let is_drawable = |cell: &&Cell| {
            axes.iter()
                .zip(cell.sides)
                .all(|(axis, side)| axis.is_drawable(side as usize))
        };
        let (drawable, thin): (Vec<&Cell>, _) = partition.undecided().partition(is_drawable);
        let preparation = drawable.len() as u64 * STRATUM_COST;
        let strata = Strata::new(axes, drawable, self.focuses + 1);
        let empty = Tally::new([goal.question], partition.steps.clone());
        let runner = Runner {
            model,
            source: &strata,
            watch: empty.watch(),
            precision: Precision::enough_for(model),
        };
        let batches = allowance / runner.batch_cost().max(1);
        // With no hits the bound is about 20 / n; a breach shows sooner.
        if strata.mass() == 0.0
            || 5.0 * strata.mass()
                >= goal.limit.max(goal.known.floor) * (batches * runner.lanes()) as f64
        {
            return preparation;
        }

        (self.focuses, *focuses) = (self.focuses + 1, *focuses + 1);
        let (tally, work) = runner.run(0..batches, empty);
        let share = tally.counts[0].probability(tally.trials, FOCUS_RISK / components as f64);
        let total = |share: f64| partition.certain + strata.mass() * share;
        let thin: f64 = thin.iter().map(|cell| cell.mass).sum();
        let finding = Probability::enclosed(
            total(share.floor),
            total(share.bound) + thin,
            Method::Sampled,
        );
        goal.learn(finding.guessing(total(share.estimate), strata.mass() * share.margin + thin));
        *examples = runner.replay(&tally.counts[0].examples, EXAMPLES);
        preparation + work
    }
}

impl Solver for Subdivision<'_> {
    fn advance(&mut self, goals: &mut [Goal], allowance: u64) -> u64 {
        let open = goals.iter().filter(|goal| goal.is_open()).count() as u64;
        goals
            .iter_mut()
            .filter(|goal| goal.is_open())
            .map(|goal| self.advance_goal(goal, allowance / open))
            .sum()
    }

    fn outlook(&self, goal: &Goal, work: u64) -> Outlook {
        // Open boxes that are too heavy to sample so far may not stay so.
        let may_focus = |part: &Part| {
            let undecided = part.partition.probability().bound - part.partition.certain;
            let calls = work / Sampling::new(self.model).call_cost().max(1);
            part.focuses < 2
                && 20.0 * undecided < goal.limit * calls as f64
                && undecided < 4.0 * FOCUS_MASS
        };
        let mut open = self
            .parts
            .iter()
            .filter(|part| part.goal.question == goal.question && part.goal.is_open());
        match self.trend.outlook(goal, work, 0.0) {
            Some(Outlook::Hopeless) if !open.all(may_focus) => Outlook::Hopeless,
            _ => Outlook::Hopeful,
        }
    }

    fn examples(&self, question: Question, _most: usize) -> Vec<Vec<f64>> {
        let mut rng = Rng::new(0, 0);
        let mut draw_from = |cell: &Cell| {
            let mut columns = vec![Vec::new(); self.model.marginal_of.len()];
            Strata::new(&self.space.axes, vec![cell], 0).draw(&mut rng, 1, &mut columns);
            columns.concat()
        };
        let mut examples = Vec::new();
        for Part {
            partition,
            goal,
            examples: focused,
            ..
        } in self
            .parts
            .iter()
            .filter(|part| part.goal.question == question)
        {
            // Each kind of box gives examples in proportion to its part of the event.
            let share = if focused.is_empty() {
                1.0
            } else {
                (partition.certain / goal.known.estimate).min(1.0)
            };
            let from_certain = (share * EXAMPLES as f64).round() as usize;
            examples.extend(
                partition
                    .examples
                    .iter()
                    .take(from_certain)
                    .map(&mut draw_from),
            );
            examples.extend(focused.iter().take(EXAMPLES - from_certain).cloned());
        }
        examples
    }
}
