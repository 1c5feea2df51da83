//! Finds the long running sums, maxima and minima of independent terms whose partial results
//! nothing else reads.

use super::support::Support;
use crate::arithmetic::model::Model;
use crate::program::step::{Action, Step};
use probfp_runtime::Op;

/// The kind of chain that a step can be a link of, and the fewest links that make one.
///
/// Shorter sums are done addition by addition, which follows their rounding exactly. That is worth
/// more additions where the format is coarse.
fn kind(step: &Step) -> Option<(Op, usize)> {
    let format = step.rounder.format;
    match step.action {
        _ if step.constant.is_some() => None,
        Action::Apply(Op::Add | Op::Sub) if format.has_infinity() => match format.mantissa_bits() {
            ..10 => Some((Op::Add, 12)),
            10..20 => Some((Op::Add, 6)),
            20.. => Some((Op::Add, 3)),
        },
        Action::Apply(op @ (Op::Max | Op::Min)) => Some((op, 3)),
        _ => None,
    }
}

pub(super) struct Chains<'a> {
    steps: &'a [Step],
    /// The partial result that each link continues.
    previous: Vec<Option<usize>>,
    ends: Vec<Option<usize>>,
}

impl<'a> Chains<'a> {
    pub fn new(model: &'a Model, supports: &[Support]) -> Self {
        let steps = model.tape.steps.as_slice();
        let mut uses = vec![0u32; steps.len()];
        steps
            .iter()
            .flat_map(Step::operands)
            .chain(&model.outputs)
            .for_each(|&used| uses[used] += 1);

        let (mut previous, mut links) = (vec![None; steps.len()], vec![0; steps.len()]);
        for (index, step) in steps.iter().enumerate() {
            let [a, b, _] = step.operands;
            if kind(step).is_some() && !supports[a].overlaps(&supports[b]) {
                let candidates = if step.op() == Op::Sub {
                    &[a][..]
                } else {
                    &[a, b][..]
                };
                let is_alike = |other: &Step| {
                    kind(other) == kind(step)
                        && other.guard == step.guard
                        && other.has_events == step.has_events
                };
                let continues =
                    |&&link: &&usize| links[link] > 0 && uses[link] == 1 && is_alike(&steps[link]);
                previous[index] = candidates
                    .iter()
                    .filter(continues)
                    .max_by_key(|&&link| links[link])
                    .copied();
                links[index] = 1 + previous[index].map_or(0, |link| links[link]);
            }
        }

        let mut ends = vec![None; steps.len()];
        for index in (0..steps.len()).rev() {
            let is_long = kind(&steps[index]).is_some_and(|(_, fewest)| links[index] >= fewest);
            ends[index] = ends[index].or(is_long.then_some(index));
            if let Some(link) = previous[index] {
                ends[link] = ends[index];
            }
        }
        Self {
            steps,
            previous,
            ends,
        }
    }

    /// The last step of the chain that this step belongs to.
    pub fn end_of(&self, step: usize) -> Option<usize> {
        self.ends[step]
    }

    /// The steps that a chain takes in, and whether each is subtracted or is part of a minimum.
    pub fn terms(&self, end: usize) -> Vec<(usize, bool)> {
        let links = std::iter::successors(Some(end), |&link| self.previous[link]);
        let terms = links.flat_map(|link| {
            let ([a, b, _], op) = (self.steps[link].operands, self.steps[link].op());
            let both = [(a, op == Op::Min), (b, matches!(op, Op::Min | Op::Sub))];
            both.into_iter()
                .filter(move |term| Some(term.0) != self.previous[link])
        });
        terms.collect()
    }
}
