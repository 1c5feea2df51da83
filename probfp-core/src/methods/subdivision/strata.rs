//! Draws from a set of boxes alone, so that samples are spent only where there is doubt.

use super::axis::Axis;
use super::partition::Cell;
use crate::arithmetic::batch::Source;
use probfp_runtime::Rng;

/// The inputs' law, given that they lie in one of some boxes.
pub(super) struct Strata<'a> {
    axes: &'a [Axis<'a>],
    cells: Vec<&'a Cell>,
    /// The mass of the boxes up to and including each.
    cumulative: Vec<f64>,
    seed: u64,
}

impl<'a> Strata<'a> {
    pub fn new(axes: &'a [Axis<'a>], cells: Vec<&'a Cell>, seed: u64) -> Self {
        let running = cells.iter().scan(0.0, |sum, cell| {
            *sum += cell.mass;
            Some(*sum)
        });
        Self {
            axes,
            cumulative: running.collect(),
            cells,
            seed,
        }
    }

    pub fn mass(&self) -> f64 {
        self.cumulative.last().copied().unwrap_or(0.0)
    }
}

impl Source for Strata<'_> {
    fn seed(&self) -> u64 {
        self.seed
    }

    fn cost(&self) -> u64 {
        // Among many boxes, finding one misses the processor's cache at every turn.
        let search = 300 + 400 * u64::from((self.cells.len() >> 13 | 1).ilog2());
        search + self.axes.iter().map(Axis::draw_cost).sum::<u64>()
    }

    fn draw(&self, rng: &mut Rng, lanes: usize, columns: &mut [Vec<f64>]) {
        for _ in 0..lanes {
            let place = rng.uniform() * self.mass();
            let cell = self.cells[self
                .cumulative
                .partition_point(|&sum| sum < place)
                .min(self.cells.len() - 1)];
            for (axis, &side) in self.axes.iter().zip(&cell.sides) {
                axis.draw(side as usize, rng, columns);
            }
        }
    }
}
