//! Condenses many cells into few.
//!
//! Lower ends are rounded down to a grid and upper ends up, which gives two laws, one below the
//! value and one above it. The value's quantiles lie between theirs, so pairing the two by rank
//! gives cells again.

use super::law::{AROUND_ZERO, CLASSES, Cell, NAN, NEGATIVE, POSITIVE, class_of};
use super::ranks::{Atom, pair_by_rank, with_rare_masses};
use crate::arithmetic::interval::{INF, Interval};

pub(super) struct Histogram {
    grid: Vec<f64>,
    /// The mass at each grid point, class after class.
    lows: Vec<f64>,
    highs: Vec<f64>,
    /// The highest grid point of the cells that start at each.
    reaches: Vec<usize>,
    nan: f64,
    /// Where the previous cell went: the next is usually close.
    hints: (usize, usize),
}

impl Histogram {
    /// An empty histogram on these points, with zero, the largest values and the infinities added.
    pub fn new(mut grid: Vec<f64>, max: f64) -> Self {
        grid.extend([-INF, -max, 0.0, max, INF]);
        grid.sort_by(f64::total_cmp);
        grid.dedup();
        let zeros = vec![0.0; CLASSES * grid.len()];
        Self {
            lows: zeros.clone(),
            reaches: vec![0; zeros.len()],
            highs: zeros,
            grid,
            nan: 0.0,
            hints: (0, 0),
        }
    }

    #[inline(always)]
    pub fn add(&mut self, value: Interval, mass: f64) {
        if !value.has_numbers() {
            self.nan += if value.nan { mass } else { 0.0 };
            return;
        }
        let grid = self.grid.as_slice();
        let (low, high) = (
            floor_index(grid, value.lo, self.hints.0),
            floor_index(grid, value.hi, self.hints.1),
        );
        self.hints = (low, high);
        let start = class_of(value) * grid.len();
        let high = high + (grid[high] < value.hi) as usize;
        self.lows.as_mut_slice()[start + low] += mass;
        self.highs.as_mut_slice()[start + high] += mass;
        let reach = &mut self.reaches.as_mut_slice()[start + low];
        if high > *reach && mass > 0.0 {
            *reach = high;
        }
    }

    pub fn into_cells(mut self) -> Vec<Cell> {
        let mut cells = Vec::new();
        for class in 0..NAN {
            let atoms = |masses: &[f64], zero: f64| -> Vec<Atom> {
                let placed = self
                    .grid
                    .iter()
                    .zip(&masses[class * self.grid.len()..])
                    .filter(|(_, mass)| **mass > 0.0);
                placed
                    .map(|(&value, &mass)| (if value == 0.0 { zero } else { value }, mass))
                    .collect()
            };
            let lows = atoms(&self.lows, if class == POSITIVE { 0.0 } else { -0.0 });
            let highs = atoms(&self.highs, if class == NEGATIVE { -0.0 } else { 0.0 });
            let may_be_nan = ![NEGATIVE, AROUND_ZERO, POSITIVE].contains(&class);
            let reaches = &mut self.reaches[class * self.grid.len()..][..self.grid.len()];
            for index in 1..if lows.is_empty() { 0 } else { reaches.len() } {
                reaches[index] = reaches[index].max(reaches[index - 1]);
            }
            let may_hold = |gap: Interval| {
                let last_start = floor_index(&self.grid, gap.hi, 0).saturating_sub(1);
                self.grid[reaches[last_start]] > gap.lo
            };
            cells.extend(
                with_rare_masses(pair_by_rank(lows, highs), may_hold)
                    .iter()
                    .map(|cell| Cell {
                        value: cell.value.or_nan(may_be_nan),
                        ..*cell
                    }),
            );
        }
        cells.extend((self.nan > 0.0).then_some(Cell {
            value: Interval::NAN,
            mass: self.nan,
        }));
        cells
    }
}

/// The place of the last grid point that is not above `x`. The grid runs from −∞ to ∞.
#[inline(always)]
fn floor_index(grid: &[f64], x: f64, hint: usize) -> usize {
    let (mut low, mut high, mut stride) = (hint, hint + 1, 1);
    while grid[low] > x {
        (high, low, stride) = (low, low.saturating_sub(stride), stride * 2);
    }
    while high < grid.len() && grid[high] <= x {
        (low, high, stride) = (high, high + stride, stride * 2);
    }
    while high - low > 1 {
        let middle = (low + high) / 2;
        if middle < grid.len() && grid[middle] <= x {
            low = middle
        } else {
            high = middle
        }
    }
    low
}
