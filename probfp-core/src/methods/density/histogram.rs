//! Condenses many cells into few.
//!
//! Lower ends are rounded down to a grid and upper ends up, which gives two laws, one below the
//! value and one above it. The value's quantiles lie between theirs, so pairing the two by rank
//! gives cells again.

use super::law::{AROUND_ZERO, CLASSES, Cell, NAN, NEGATIVE, POSITIVE, class_of};
use crate::arithmetic::interval::{INF, Interval};

/// A value and its mass.
pub(super) type Atom = (f64, f64);

pub(super) struct Histogram {
    grid: Vec<f64>,
    /// The mass at each grid point, class after class.
    lows: Vec<f64>,
    highs: Vec<f64>,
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
        self.lows.as_mut_slice()[start + low] += mass;
        self.highs.as_mut_slice()[start + high + (grid[high] < value.hi) as usize] += mass;
    }

    pub fn into_cells(self) -> Vec<Cell> {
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
            cells.extend(pair_by_rank(lows, highs).iter().map(|cell| Cell {
                value: cell.value.or_nan(may_be_nan),
                ..*cell
            }));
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

/// The cells between two ascending laws of equal mass, the first below the second.
///
/// It works inward from both ends, so that no tail's mass comes from a difference of large sums.
pub(super) fn pair_by_rank(mut lows: Vec<Atom>, mut highs: Vec<Atom>) -> Vec<Cell> {
    let half = lows.iter().map(|atom| atom.1).sum::<f64>() / 2.0;
    let mut cells = pair_from_start(&mut lows, &mut highs, half);
    lows.reverse();
    highs.reverse();
    cells.extend(
        pair_from_start(&mut lows, &mut highs, INF)
            .into_iter()
            .rev(),
    );
    cells
}

/// Takes pairs from the start of both lists while they hold at most `wanted` mass.
///
/// The pair that would go past that is left, since its crumb may be the partner of a rare tail at the other end.
fn pair_from_start(lows: &mut [Atom], highs: &mut [Atom], wanted: f64) -> Vec<Cell> {
    let (mut cells, mut taken, mut low, mut high) = (Vec::new(), 0.0, 0, 0);
    let mut last = None;
    while low < lows.len() && high < highs.len() {
        let (lo, hi, mass) = (lows[low].0, highs[high].0, lows[low].1.min(highs[high].1));
        if taken + mass > wanted {
            return cells;
        }
        if mass > 0.0 {
            cells.push(cell_between(lo, hi, mass));
            last = Some((lo, hi));
        }
        let crumb = mass * 1e-12;
        (lows[low].1, highs[high].1) = (lows[low].1 - mass, highs[high].1 - mass);
        taken += mass;
        for (atom, place) in [(&mut lows[low], &mut low), (&mut highs[high], &mut high)] {
            if atom.1 <= crumb {
                (atom.1, *place) = (0.0, *place + 1);
            }
        }
    }
    // An atom too light to show in the sums may be left without a partner.
    if let Some((lo, hi)) = last.filter(|_| wanted == INF) {
        let lows = lows[low..]
            .iter()
            .map(|&(own, mass)| cell_between(own, hi, mass));
        let highs = highs[high..]
            .iter()
            .map(|&(own, mass)| cell_between(lo, own, mass));
        cells.extend(lows.chain(highs).filter(|cell| cell.mass > 0.0));
    }
    cells
}

/// Rounding in the masses leaves crumbs, which can pair the wrong way round.
fn cell_between(lo: f64, hi: f64, mass: f64) -> Cell {
    Cell {
        value: Interval::new(lo, lo).hull(Interval::new(hi, hi)),
        mass,
    }
}
