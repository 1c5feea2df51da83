//! Bounds code that scales values by their peak, max |x|, as a quantiser or a careful norm does.
//!
//! Intervals see no link between a value and a scale that comes from it. But where the peak lies
//! in a thin slice, the scale is all but known, and no value is larger than the slice's end. So the
//! peak's range is cut until intervals clear each slice. The rare slices near zero are charged instead.

use crate::arithmetic::interval::{Enclosure, Happens, Interval};
use crate::arithmetic::judge::Judge;
use crate::arithmetic::marginal::{MASS_ERROR, TINY_MASS};
use crate::arithmetic::model::Model;
use crate::methods::cuts::central_box;
use crate::methods::goal::Goal;
use crate::methods::solver::{Outlook, Solver};
use crate::program::step::{Action, Step};
use crate::{Method, Probability, Question};
use probfp_runtime::Op;
use std::collections::BTreeSet;

/// The part of a limit that the far tails may use, and that one slice may.
const TAIL_SHARE: f64 = 0.5;
const SLICE_SHARE: f64 = 0.01;
/// A slice whose ends are within this factor is not cut.
const THINNEST: f64 = 1.004;
/// Each peak costs runs of the whole tape.
const MOST_PEAKS: usize = 16;
/// About how many slices a peak takes.
const USUAL_SLICES: u64 = 100;

/// A maximum of sizes and constants, which every call computes.
struct Peak {
    step: usize,
    /// The steps whose size it is never under.
    members: BTreeSet<usize>,
}

/// One pass for each question.
pub(crate) struct Peaks<'a> {
    model: &'a Model<'a>,
    peaks: Vec<Peak>,
    /// By step, the last peak that it depends on.
    owners: Vec<Option<usize>>,
    asked: Vec<Question>,
}

impl<'a> Peaks<'a> {
    /// `None` without a peak, or under an assumption, which changes the inputs' masses.
    pub fn new(model: &'a Model<'a>) -> Option<Self> {
        let steps = &model.tape.steps;
        let has_sizes = steps
            .iter()
            .any(|step| matches!(step.action, Action::Apply(Op::Abs)));
        (has_sizes && model.program.assumption.is_none()).then_some(())?;
        let users = steps.iter().filter(|step| {
            greater_of(steps, step).is_none() && !matches!(step.op(), Op::Lt | Op::Le)
        });
        let is_maximum = |&&operand: &&usize| greater_of(steps, &steps[operand]).is_some();
        let roots: BTreeSet<usize> = users
            .flat_map(Step::operands)
            .filter(is_maximum)
            .copied()
            .collect();
        (roots.len() <= MOST_PEAKS).then_some(())?;
        let peaks: Vec<Peak> = roots
            .into_iter()
            .filter_map(|root| Peak::at(steps, root))
            .collect();
        (!peaks.is_empty()).then_some(())?;
        let mut owners: Vec<Option<usize>> = Vec::with_capacity(steps.len());
        for (index, step) in steps.iter().enumerate() {
            let inherited = step
                .operands()
                .iter()
                .chain(&step.guard)
                .filter_map(|&source| owners[source])
                .max();
            owners.push(
                peaks
                    .iter()
                    .position(|peak| peak.step == index)
                    .or(inherited),
            );
        }
        Some(Self {
            model,
            peaks,
            owners,
            asked: Vec::new(),
        })
    }

    fn serves(&self, goal: &Goal) -> bool {
        goal.is_open() && !goal.question.is_about_error() && !self.asked.contains(&goal.question)
    }

    /// A bound under the goal's limit that counts the unread calls too, if `runs` of the tape find one.
    fn bound(&self, goal: &Goal, runs: &mut u64) -> Option<f64> {
        let (model, mut judge) = (self.model, Judge::new(self.model, false));
        let (draws, mut bound) = central_box(model, TAIL_SHARE * goal.limit);
        let targets = model.targets(goal.question).concat();
        let is_clear = |judge: &Judge, owner: Option<usize>| {
            let is_own = |step: usize| self.owners[step] == owner;
            let may_be_unread = judge.may_be_unread(goal.question)
                && model
                    .program
                    .unread
                    .is_some_and(|node| is_own(node.index()));
            !may_be_unread
                && targets
                    .iter()
                    .all(|&step| !is_own(step) || judge.at(goal.question, step) == Happens::Never)
        };
        *runs = runs.checked_sub(1)?;
        judge.run(&draws);
        is_clear(&judge, None).then_some(())?;
        let whole = judge.enclosure.values.clone();
        for (owner, peak) in self.peaks.iter().enumerate() {
            let mut steps = peak.members.iter().chain([&peak.step]);
            steps.all(|&step| whole[step].is_finite()).then_some(())?;
            let mut slices = vec![whole[peak.step]];
            while let Some(slice) = slices.pop() {
                *runs = runs.checked_sub(1)?;
                peak.run(&mut judge, &draws, slice);
                if is_clear(&judge, Some(owner)) {
                    continue;
                }
                let mass = peak.mass_up_to(model, slice.hi);
                let middle = if slice.lo > 0.0 {
                    slice.lo.sqrt() * slice.hi.sqrt()
                } else {
                    slice.hi / 16.0
                };
                if mass <= SLICE_SHARE * goal.limit
                    || slice.hi <= THINNEST * slice.lo
                    || !middle.is_normal()
                {
                    bound += mass;
                    (bound <= goal.limit).then_some(())?;
                } else {
                    slices.extend([
                        Interval::new(slice.lo, middle),
                        Interval::new(middle, slice.hi),
                    ]);
                }
            }
        }
        Some(bound)
    }
}

impl Peak {
    fn at(steps: &[Step], root: usize) -> Option<Self> {
        let (mut seen, mut members, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![root]);
        while let Some(index) = pending.pop() {
            let step = &steps[index];
            match greater_of(steps, step) {
                _ if step.constant.is_some_and(f64::is_finite) || !seen.insert(index) => {}
                _ if step.guard.is_some() => return None,
                Some(pair) => pending.extend(pair),
                None if step.action == Action::Apply(Op::Abs) => {
                    let before = |&later: &usize| {
                        let step = &steps[later];
                        let is_widening = step.action == Action::Apply(Op::Cast)
                            && step.rounder.format.contains(step.source);
                        (later == index || is_widening).then_some(step.operands[0])
                    };
                    members.extend(std::iter::successors(Some(index), before));
                }
                None => return None,
            }
        }
        (!members.is_empty()).then_some(Self {
            step: root,
            members,
        })
    }

    /// Evaluates the calls of the box in which it lies in `slice`.
    fn run(&self, judge: &mut Judge, draws: &[Interval], slice: Interval) {
        let (enclosure, mut members) = (&mut judge.enclosure, self.members.iter().peekable());
        for index in 0..enclosure.values.len() {
            enclosure.evaluate(index, draws);
            let value = &mut enclosure.values[index];
            if members.next_if_eq(&&index).is_some() {
                *value = value.within(-slice.hi, slice.hi);
            } else if index == self.step {
                *value = value.within(slice.lo, slice.hi);
            }
        }
    }

    /// The most that P(peak ≤ `size`) is: each member that is a draw of its own must be as small.
    fn mass_up_to(&self, model: &Model, size: f64) -> f64 {
        let of_member = |&member: &usize| match model.tape.steps[member].action {
            Action::Draw(input) if model.program.inputs[input].row.is_none() => {
                let marginal = model.marginal(input);
                let reach = 2.0 * (size + marginal.rounder.least);
                (marginal.law.mass(-reach, reach) + MASS_ERROR).min(1.0)
            }
            _ => 1.0,
        };
        self.members
            .iter()
            .map(of_member)
            .product::<f64>()
            .max(TINY_MASS)
    }
}

/// The two values of which a step picks the greater, by `max` or by a comparison.
fn greater_of(steps: &[Step], step: &Step) -> Option<[usize; 2]> {
    let [a, b, c] = step.operands;
    match step.action {
        Action::Apply(Op::Max) => Some([a, b]),
        Action::Apply(Op::Select) => {
            let is_comparison = matches!(steps[a].action, Action::Apply(Op::Lt | Op::Le));
            (is_comparison && steps[a].operands() == [c, b]).then_some([b, c])
        }
        _ => None,
    }
}

impl Solver for Peaks<'_> {
    fn advance(&mut self, goals: &mut [Goal], allowance: u64) -> u64 {
        let cost = self.model.tape.steps.len() as u64 * 2 * Enclosure::STEP_COST;
        let mut runs = allowance / cost;
        for goal in goals {
            if self.serves(goal) {
                self.asked.push(goal.question);
                if let Some(bound) = self.bound(goal, &mut runs) {
                    goal.learn_with_unread(Probability::enclosed(0.0, bound, Method::Proved));
                }
            }
        }
        (allowance / cost - runs) * cost
    }

    fn outlook(&self, goal: &Goal, work: u64) -> Outlook {
        if self.serves(goal) && self.next_pass(&[*goal]) <= work {
            Outlook::Hopeful
        } else {
            Outlook::Hopeless
        }
    }

    fn next_pass(&self, goals: &[Goal]) -> u64 {
        let served = goals.iter().filter(|goal| self.serves(goal)).count();
        (served * self.peaks.len() * self.model.tape.steps.len()) as u64
            * USUAL_SLICES
            * Enclosure::STEP_COST
    }
}
