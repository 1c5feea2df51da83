//! Quantises an input: its law on the values of its format.

use super::Resolution;
use super::grid::grid;
use super::law::{Cell, Law};
use crate::arithmetic::marginal::{Marginal, Slice};
use crate::program::step::Step;

/// The ratio between the tail masses, and between the distances from zero, of the rough law.
const ROUGH_RATIO: f64 = 2.5;

/// The work of [`law`].
pub(super) fn cost(marginal: &Marginal, count: usize) -> u64 {
    let costs = marginal.law.costs();
    let slice = 1500
        + costs.mass
        + if marginal.law.has_atoms() {
            6 * costs.mass
        } else {
            0
        };
    (count as u64 + 150) * slice + 100 * costs.quantile
}

/// The law of the input at `step`, in about `count` cells.
pub(super) fn law(marginal: &Marginal, step: &Step, count: usize, resolution: &Resolution) -> Law {
    let rough: Vec<Cell> = slices(marginal, rough_ends(marginal, resolution))
        .map(|s| Cell {
            value: s.draws,
            mass: s.mass,
        })
        .collect();
    let rounder = &marginal.rounder;
    let values = grid(&rough, count, rounder, resolution);
    // These ends set apart the draws that overflow and those that round to a zero of either sign.
    let special = [f64::NEG_INFINITY, -rounder.least, 0.0, rounder.max];
    let normal = rounder.format.min_normal();
    let around_subnormals = [-normal, rounder.before(normal)]
        .into_iter()
        .filter(|_| resolution.watches_smallness);
    let ends = values
        .into_iter()
        .chain(special)
        .chain(around_subnormals)
        .map(|value| rounder.last_rounding_to(value));

    let mut law = Law::default();
    for slice in slices(
        marginal,
        ends.chain([Marginal::LAST_NEGATIVE])
            .chain(marginal.finite_ends())
            .collect(),
    ) {
        let draws = [slice.draws; 3];
        let (value, overflow) = step.image(&draws);
        law.overflow.add(overflow, slice.mass);
        law.underflow.add(step.underflow(&draws, value), slice.mass);
        law.subnormal.add(step.subnormal(value), slice.mass);
        law.cells.push(Cell {
            value,
            mass: slice.mass,
        });
    }
    law
}

fn rough_ends(marginal: &Marginal, resolution: &Resolution) -> Vec<f64> {
    let law = &marginal.law;
    let shrinking =
        |start: f64| std::iter::successors(Some(start), |size| Some(size / ROUGH_RATIO)).take(60);
    let tails = [0.5, 0.4, 0.3]
        .into_iter()
        .chain(shrinking(0.2))
        .take_while(|&tail| tail > resolution.depth / 8.0);
    let mut ends: Vec<f64> = tails
        .flat_map(|tail| [law.quantile(tail), law.upper_quantile(tail)])
        .collect();
    let scale = law.quantile(0.25).abs().max(law.upper_quantile(0.25).abs());
    let near_zero = shrinking(scale)
        .step_by(2)
        .take_while(|&size| law.mass(-size, size) > resolution.depth);
    ends.extend(near_zero.flat_map(|size| [-size, size]));
    ends
}

/// The whole law, cut at these ends.
fn slices(marginal: &Marginal, mut ends: Vec<f64>) -> impl Iterator<Item = Slice> {
    let whole = marginal.whole();
    ends.retain(|&end| whole.after < end && end < whole.last);
    ends.extend([whole.after, whole.last]);
    ends.sort_by(f64::total_cmp);
    ends.dedup();
    (1..ends.len()).filter_map(move |index| marginal.slice(ends[index - 1], ends[index]))
}
