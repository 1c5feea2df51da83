//! The cells of an input, with the error of rounding it.

use super::law::{Bin, Cell};
use super::patch::Patch;
use crate::arithmetic::interval::{INF, Interval};
use crate::arithmetic::marginal::{Marginal, TINY_MASS};
use probfp_runtime::{Distribution, Piece};

/// A cell's moments are gathered from this many pieces.
const PIECES: usize = 4;
/// How many of the largest binades get cells of their own, where error is measured.
const BINADES: i32 = 10;

/// An input's law without its far tails.
#[derive(Debug)]
pub(crate) struct Trimmed {
    /// The kept draws are greater than `after` and at most `last`.
    after: f64,
    last: f64,
    /// Holds the kept draws, all of which round to finite values.
    pub draws: Interval,
    /// The probability of the others.
    pub outside: f64,
    pub is_symmetric: bool,
    tail: f64,
}

impl Trimmed {
    /// Leaves out about `tail` on each side.
    pub fn new(marginal: &Marginal, tail: f64) -> Option<Self> {
        let (law, rounder) = (&marginal.law, &marginal.rounder);
        let (is_symmetric, most) = (law.is_symmetric(), rounder.last_rounding_to(rounder.max));
        let last = law.upper_quantile(tail).min(most);
        let first = if is_symmetric {
            -last
        } else {
            law.quantile(tail).max(-most)
        };
        let after = first.next_down();
        Some(Self {
            after,
            last,
            draws: marginal.slice(after, last)?.draws.within(-most, most),
            outside: if after == -INF { 0.0 } else { law.cdf(after) } + law.sf(last) + TINY_MASS,
            is_symmetric,
            tail,
        })
    }

    /// About `count` cells, each with the error of rounding its draws.
    pub(super) fn cells(
        &self,
        marginal: &Marginal,
        count: usize,
        by_binades: bool,
    ) -> Vec<(Cell, Patch)> {
        let edges = self.edges(marginal, count, by_binades);
        let cell = |pair: &[f64]| {
            let edge = |piece: usize| match piece {
                PIECES => pair[1],
                _ => {
                    let share = piece as f64 / PIECES as f64;
                    let edge = pair[0] * (1.0 - share) + pair[1] * share;
                    marginal
                        .rounder
                        .round_extended(edge)
                        .clamp(pair[0], pair[1])
                }
            };
            let (mut values, mut errors) = (None, Bin::new(0.0));
            let mut last = pair[0];
            for piece in 1..=PIECES {
                // Between neighbouring values of `f64`, the edges need not come in order.
                let after = last;
                last = edge(piece).max(after);
                if let Some(piece) = marginal.law.piece(after, last) {
                    let (value, error) = rounded(marginal, &piece, [after, last]);
                    values
                        .get_or_insert(Bin::new(value.centre))
                        .add(piece.mass, &value);
                    errors.add(piece.mass, &error);
                }
            }
            Some((values?.cell()?, errors.cell()?.patch))
        };
        let mut cells: Vec<(Cell, Patch)> = edges.windows(2).filter_map(cell).collect();
        let total: f64 = cells.iter().map(|cell| cell.0.mass).sum();
        // A law that is too narrow for `f64` may not add up, and then has no cells.
        cells.retain(|_| (total + self.outside - 1.0).abs() < 1e-8);
        cells.iter_mut().for_each(|cell| cell.0.mass /= total);
        cells
    }

    /// The work of [`Self::cells`].
    pub(super) fn cost(marginal: &Marginal, count: usize) -> u64 {
        let costs = marginal.law.costs();
        let values = marginal.law.sample_size().unwrap_or(0) as u64;
        count as u64 * (costs.quantile + PIECES as u64 * (3 * costs.mass + 900)) + 20 * values
    }

    /// Values of the format, evenly spaced in normal scores.
    fn edges(&self, marginal: &Marginal, count: usize, by_binades: bool) -> Vec<f64> {
        let law = &marginal.law;
        let mut edges = quantiles(law, self.tail, count / 2);
        edges.push(0.0);
        if by_binades {
            let top = self.draws.magnitude().hi.log2().floor();
            let powers = (0..BINADES).map(|binade| (top - f64::from(binade)).exp2());
            edges.extend(powers.flat_map(|power| [-power, power]));
        }
        edges
            .iter_mut()
            .for_each(|edge| *edge = marginal.rounder.round_extended(*edge));
        edges.retain(|&edge| self.after < edge && edge < self.last);
        edges.extend([self.after, self.last]);
        edges.sort_by(f64::total_cmp);
        edges.dedup();
        edges
    }
}

/// `count` probabilities from ½ down to `tail`, about evenly spaced in normal scores.
pub(super) fn tails_down_to(tail: f64, count: usize) -> impl Iterator<Item = f64> + Clone {
    let reach = (0.64 - 2.0 * (2.0 * tail).ln()).sqrt() - 0.8;
    (0..count).map(move |rung| {
        let score = reach * rung as f64 / count as f64;
        0.5 * (-score * (0.8 + score / 2.0)).exp()
    })
}

fn quantiles(law: &Distribution, tail: f64, count: usize) -> Vec<f64> {
    tails_down_to(tail, count)
        .flat_map(|tail| [law.quantile(tail), law.upper_quantile(tail)])
        .collect()
}

/// The rounded value of the draws in a piece, and the error of that rounding.
///
/// The error is a sawtooth. Its integral, and that of its square less a twelfth of the squared step,
/// vanish at each value of the format. So, by parts, the error has the moments of a uniform law
/// but for as much as the density varies.
fn rounded(marginal: &Marginal, piece: &Piece, edges: [f64; 2]) -> (Patch, Patch) {
    let rounder = &marginal.rounder;
    let finite = |end: f64| rounder.round_extended(end).clamp(-rounder.max, rounder.max);
    let range = Interval::new(finite(piece.low), finite(piece.high));
    // Where values are flushed, the error is no sawtooth.
    if rounder.flushes()
        && piece.low < piece.high
        && piece.low < rounder.least
        && piece.high > -rounder.least
    {
        let most = rounder.most_error(piece.low.abs().max(piece.high.abs()));
        return (
            Patch::anywhere(range),
            Patch::anywhere(Interval::new(-most, most)),
        );
    }
    if piece.low == piece.high {
        let error = Interval::point(range.lo - piece.low);
        return (Patch::anywhere(range), Patch::anywhere(error));
    }
    let step = rounder
        .format
        .ulp(piece.low.abs().max(piece.high.abs()).next_down());
    let loose_ends = edges
        .into_iter()
        .filter(|&edge| rounder.round(edge) != edge);
    let variation = loose_ends.fold(piece.variation, |sum, _| sum + piece.peak);
    let roughness = variation * step / piece.mass + 1e-8;
    let half_step = (step / 2.0).max(5e-324);
    let error = Patch {
        range,
        centre: 0.0,
        bias: step * roughness / 8.0,
        spread: step * (1.0 / 12.0 + 0.0161 * roughness).sqrt(),
    }
    .placed(Interval::new(-half_step, half_step), 0.0);
    let value = Patch {
        range,
        centre: piece.mean,
        bias: piece.bias + error.bias,
        spread: piece.spread + error.spread,
    };
    (value.placed(range, 0.0), error)
}
