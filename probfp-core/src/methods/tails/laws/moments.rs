//! Bernstein's inequality: a tail bound from a few numbers, which add up along a sum.

use super::law::Cell;
use super::patch::{greater, lesser, size};
use crate::arithmetic::interval::Interval;

/// Covers the variances that are too small for `f64`.
const LEAST_DEVIATION: f64 = 1e-140;
/// The highest moment that is computed; later ones are bounded by the range.
const LAST_MOMENT: usize = 48;

/// A sum of independent terms Xᵢ, with Dᵢ for the distance of each from its centre.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moments {
    pub centre: f64,
    /// The most that the mean can be from the centre.
    pub bias: f64,
    /// For every k ≥ 2, Σ E|Dᵢ|ᵏ ≤ variance · k! · scaleᵏ⁻² / 2.
    pub variance: f64,
    pub scale: f64,
    /// The least and the greatest sum.
    pub lowest: f64,
    pub highest: f64,
    /// The most that the mean of Σ (|centreᵢ| + |Dᵢ|) can be.
    pub size: f64,
    /// The deviation that may have been lost where squares underflow. It grows with the weights.
    pub unseen: f64,
    pub one_term: Reach,
}

/// How far from its centre one term can be: below, above, and in root mean square.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reach {
    pub below: f64,
    pub above: f64,
    pub usual: f64,
}

impl Reach {
    /// That of this many terms together.
    pub fn times(self, count: f64) -> Self {
        Self {
            below: count * self.below,
            above: count * self.above,
            usual: count * self.usual,
        }
    }
}

impl Moments {
    pub(super) fn of(cells: &[Cell], is_centred: bool) -> Self {
        let sum = |part: &dyn Fn(&Cell) -> f64| {
            cells.iter().map(|cell| cell.mass * part(cell)).sum::<f64>()
        };
        let ranges = cells.iter().map(|cell| cell.patch.range);
        let range = ranges.fold(Interval::EMPTY, Interval::hull);
        let origin = cells[cells.len() / 2].patch.centre;
        let (centre, bias) = match is_centred {
            true => (0.0, 0.0),
            false => (
                origin + sum(&|cell| cell.patch.centre - origin),
                sum(&|cell| cell.patch.bias),
            ),
        };
        let distance = sum(&|cell| size(cell.patch.centre - centre) + cell.patch.spread);
        let reach = greater(range.hi - centre, centre - range.lo);
        let mut moments = [0.0; LAST_MOMENT + 1];
        for Cell { mass, patch } in cells {
            let share = greater(patch.range.hi - centre, centre - patch.range.lo) / reach;
            let (mut part, mut power) = (mass * patch.second_moment(centre), 2);
            while power <= LAST_MOMENT {
                moments[power] += part;
                (part, power) = (part * share, power + 1);
            }
        }
        let (mut share, mut half_factorial) = (1.0 / LAST_MOMENT as f64, 1.0);
        for power in 3..=LAST_MOMENT {
            half_factorial *= power as f64;
            let excess = moments[power] / moments[2] / half_factorial;
            share = greater(excess.powf(1.0 / (power - 2) as f64), share);
        }
        Self {
            centre,
            // The masses are known to nine digits.
            bias: if is_centred {
                0.0
            } else {
                bias + 2e-9 * distance + f64::EPSILON * size(centre)
            },
            variance: moments[2],
            scale: share * reach,
            lowest: range.lo,
            highest: range.hi,
            size: size(centre) + distance,
            unseen: LEAST_DEVIATION,
            one_term: Reach {
                below: centre - range.lo,
                above: range.hi - centre,
                usual: moments[2].sqrt(),
            },
        }
    }

    /// A value of which only the range is known.
    #[inline(always)]
    pub fn anywhere(range: Interval) -> Self {
        let radius = (range.hi - range.lo) / 2.0;
        Self {
            centre: range.lo + radius,
            bias: radius,
            variance: 0.0,
            scale: 0.0,
            lowest: range.lo,
            highest: range.hi,
            size: greater(range.hi, -range.lo),
            unseen: 0.0,
            one_term: Reach {
                below: 0.0,
                above: 0.0,
                usual: 0.0,
            },
        }
    }

    /// The most that `f64` has moved a sum of this many terms by, in its weights and its figures.
    #[inline(always)]
    pub fn fuzz(&self, terms: usize) -> f64 {
        (terms + 8) as f64 * f64::EPSILON * (self.highest - self.lowest + self.size) + self.unseen
    }

    /// Adds `factor` times an independent sum.
    #[inline(always)]
    pub fn add(&mut self, factor: f64, other: &Self) {
        let stretch = size(factor);
        let (first, last) = (factor * other.lowest, factor * other.highest);
        self.centre += factor * other.centre;
        self.bias += stretch * other.bias;
        self.variance += stretch * other.variance * stretch;
        self.scale = greater(stretch * other.scale, self.scale);
        self.lowest += lesser(first, last);
        self.highest += greater(first, last);
        self.size += stretch * other.size;
        self.unseen += stretch * other.unseen
            + if other.unseen > 0.0 {
                LEAST_DEVIATION
            } else {
                0.0
            };
        let (own, more) = (&mut self.one_term, &other.one_term);
        let (below, above) = if factor < 0.0 {
            (more.above, more.below)
        } else {
            (more.below, more.above)
        };
        own.below = greater(stretch * below, own.below);
        own.above = greater(stretch * above, own.above);
        own.usual = greater(stretch * more.usual, own.usual);
    }

    /// For terms that fall into this many classes of independent ones, by Hölder's inequality.
    pub fn in_classes(self, classes: f64) -> Self {
        Self {
            variance: self.variance * classes,
            scale: self.scale * classes,
            one_term: self.one_term.times(classes),
            ..self
        }
    }

    /// The distance beyond the mean that is passed with probability at most e^−`rarity`.
    #[inline(always)]
    fn deviation(&self, rarity: f64) -> f64 {
        (2.0 * self.variance * rarity).sqrt() + self.scale * rarity + self.unseen
    }

    /// A range that is left on each side with probability at most e^−`rarity`.
    #[inline(always)]
    pub fn range(&self, rarity: f64) -> Interval {
        let radius = self.bias + self.deviation(rarity);
        Interval::new(
            greater(self.centre - radius, self.lowest),
            lesser(self.centre + radius, self.highest),
        )
    }

    /// What the sum of the terms' sizes passes with probability at most e^−`rarity`.
    pub fn total_size(&self, rarity: f64) -> f64 {
        self.size + self.deviation(rarity)
    }

    /// Bounds the probability that `sign` times the sum reaches `end`.
    pub fn tail(&self, sign: f64, end: f64) -> f64 {
        let room = end - sign * self.centre - self.bias - self.unseen;
        if end > greater(sign * self.highest, sign * self.lowest) {
            0.0
        } else if room > 0.0 {
            let rarity = room / (self.variance / room + self.scale) / 2.0;
            lesser((-rarity).exp(), 1.0)
        } else {
            1.0
        }
    }
}
