//! Where a batch's draws come from.

use crate::arithmetic::model::Model;
use probfp_runtime::{Distribution, Rng};

/// Draws the inputs that are not independent; each of the others comes from its own law.
pub(crate) trait Source: Sync {
    /// The seed of its batches, which must differ between sources whose samples are separate evidence.
    fn seed(&self) -> u64;

    /// The work of drawing every input once.
    fn cost(&self) -> u64;

    /// Pushes `lanes` draws to the empty column of each input that it draws.
    fn draw(&self, rng: &mut Rng, lanes: usize, columns: &mut [Vec<f64>]);
}

/// The inputs' declared laws.
pub(crate) struct Declared<'a>(pub &'a Model<'a>);

impl Source for Declared<'_> {
    fn seed(&self) -> u64 {
        0
    }

    fn cost(&self) -> u64 {
        let costs: Vec<u64> = self
            .0
            .marginals
            .iter()
            .map(|marginal| marginal.law.costs().draw)
            .collect();
        self.0
            .marginal_of
            .iter()
            .map(|&marginal| costs[marginal])
            .sum()
    }

    fn draw(&self, rng: &mut Rng, lanes: usize, columns: &mut [Vec<f64>]) {
        for table in &self.0.tables {
            let row_count = self.0.column(table[0]).len();
            let rows: Vec<usize> = (0..lanes).map(|_| index_below(row_count, rng)).collect();
            for &input in table {
                let values = self.0.column(input);
                columns[input].extend(rows.iter().map(|&row| values[row]));
            }
        }
    }
}

/// A uniform index.
pub(crate) fn index_below(count: usize, rng: &mut Rng) -> usize {
    ((rng.next_u64() as u128 * count as u128) >> 64) as usize
}

/// The scales on which a law's density changes.
pub(super) struct Extent {
    first: f64,
    last: f64,
    spread: f64,
}

impl Extent {
    pub fn of(law: &Distribution) -> Self {
        let (first, last) = law.support();
        // Where an atom holds the middle half, the density is further out.
        let mut spreads = [0.25, 1e-3, 1e-9]
            .into_iter()
            .map(|tail| law.upper_quantile(tail) - law.quantile(tail));
        Self {
            first,
            last,
            spread: spreads.find(|&spread| spread > 0.0).unwrap_or(0.0),
        }
    }

    /// The distance within which the density around a draw may change much, as it does beside a pole at an end.
    pub fn room(&self, draw: f64) -> f64 {
        self.spread
            .min(draw - self.first)
            .min(self.last - draw)
            .max(0.0)
    }

    /// The sign of a step from a draw that leads away from the nearer end.
    pub fn inwards(&self, draw: f64) -> f64 {
        if self.last - draw < draw - self.first {
            -1.0
        } else {
            1.0
        }
    }
}

/// Fills the last places of draws for a format as fine as `f64`.
///
/// `a + (b − a)·u` lies on a lattice near zero, where sums would be exact more often than they
/// are for real draws.
pub(super) fn dither(model: &Model, input: usize, rng: &mut Rng, draws: &mut [f64]) {
    const SIZE: f64 = 1.0 / (1u64 << 32) as f64;
    let law = &model.marginal(input).law;
    if !law.has_density_in(f64::NEG_INFINITY, f64::INFINITY) {
        return;
    }
    let (extent, has_atoms) = (Extent::of(law), law.has_atoms());
    for draw in draws
        .iter_mut()
        .filter(|draw| draw.is_finite() && !(has_atoms && law.atom(**draw) > 0.0))
    {
        *draw += (rng.uniform() - 0.5) * SIZE * draw.abs().min(extent.room(*draw));
    }
}
