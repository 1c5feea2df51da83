//! One independent source of randomness, as a tree of ever smaller sides that all boxes share.

use crate::arithmetic::batch::index_below;
use crate::arithmetic::interval::Interval;
use crate::arithmetic::marginal::{Marginal, Slice};
use crate::arithmetic::model::Model;
use probfp_runtime::Rng;
use std::ops::Range;

/// A side lighter than this part of the mass beside it is too thin for the quantile function.
const RESOLUTION: f64 = 1e-8;

/// Bounds the memory of an axis.
const MAX_SIDES: usize = 200_000;

/// A set of draws along one axis.
#[derive(Debug)]
struct Side {
    extent: Extent,
    mass: f64,
    /// The interval of each input of the axis.
    draws: Vec<Interval>,
    /// Its one or two non-empty halves, once it was split; none if it cannot be.
    halves: Option<Range<usize>>,
}

#[derive(Clone, Debug)]
enum Extent {
    /// With the mass on either side of it.
    Slice {
        slice: Slice,
        below: f64,
        above: f64,
    },
    Rows(Range<usize>),
}

/// One input, or the inputs of one table. Side 0 is the whole axis.
pub(super) struct Axis<'a> {
    model: &'a Model<'a>,
    pub inputs: Vec<usize>,
    sides: Vec<Side>,
    /// The work of splitting that has not been charged yet.
    pub work: u64,
}

impl<'a> Axis<'a> {
    /// The axes of a model.
    pub fn all(model: &'a Model<'a>) -> Vec<Self> {
        let inputs = model.program.inputs.iter().enumerate();
        let single = inputs
            .filter(|(_, input)| input.row.is_none())
            .map(|(index, _)| {
                (
                    vec![index],
                    Extent::Slice {
                        slice: model.marginal(index).whole(),
                        below: 0.0,
                        above: 0.0,
                    },
                )
            });
        let tables = model
            .tables
            .iter()
            .map(|table| (table.clone(), Extent::Rows(0..model.column(table[0]).len())));
        let axis = |(inputs, extent)| {
            let mut axis = Self {
                model,
                inputs,
                sides: Vec::new(),
                work: 0,
            };
            axis.push(extent);
            axis
        };
        single.chain(tables).map(axis).collect()
    }

    pub fn mass(&self, side: usize) -> f64 {
        self.sides.as_slice()[side].mass
    }

    /// Writes the intervals of this axis' inputs.
    pub fn enclose(&self, side: usize, draws: &mut [Interval]) {
        let (inputs, intervals) = (
            self.inputs.as_slice(),
            self.sides.as_slice()[side].draws.as_slice(),
        );
        let mut position = 0;
        while position < inputs.len() {
            draws[inputs[position]] = intervals[position];
            position += 1;
        }
    }

    /// The halves of a side. Masses under `depth` are not worth telling apart.
    pub fn split(&mut self, side: usize, depth: f64) -> Range<usize> {
        if let Some(halves) = &self.sides[side].halves {
            return halves.clone();
        }
        let first = self.sides.len();
        if first >= MAX_SIDES {
            return first..first;
        }
        match self.sides[side].extent.clone() {
            Extent::Rows(rows) if rows.len() > 1 => {
                let middle = rows.start.midpoint(rows.end);
                self.push(Extent::Rows(rows.start..middle));
                self.push(Extent::Rows(middle..rows.end));
            }
            Extent::Rows(_) => {}
            Extent::Slice {
                slice,
                below,
                above,
            } => {
                let marginal = self.model.marginal(self.inputs[0]);
                let costs = marginal.law.costs();
                self.work += 3000 + costs.quantile + 2 * costs.mass;
                if let Some(cut) =
                    marginal.cut_near(&slice, middle(marginal, &slice, below, above, depth))
                {
                    let (left, right) = (
                        marginal.slice(slice.after, cut),
                        marginal.slice(cut, slice.last),
                    );
                    let mass = |half: Option<Slice>| half.map_or(0.0, |half| half.mass);
                    let halves = [
                        (left, below, above + mass(right)),
                        (right, below + mass(left), above),
                    ];
                    for (half, below, above) in halves {
                        half.into_iter().for_each(|slice| {
                            self.push(Extent::Slice {
                                slice,
                                below,
                                above,
                            })
                        });
                    }
                }
            }
        }
        self.sides[side].halves = Some(first..self.sides.len());
        first..self.sides.len()
    }

    /// Whether [`Self::draw`] follows the law on this side.
    pub fn is_drawable(&self, side: usize) -> bool {
        match self.sides[side].extent {
            Extent::Slice {
                slice,
                below,
                above,
            } => {
                // A quantile has too few digits for the low bits of larger whole numbers.
                let is_whole = self.model.marginal(self.inputs[0]).is_whole;
                let count = (slice.draws.hi - slice.draws.lo) / slice.mass;
                slice.mass >= RESOLUTION * below.min(above) && !(is_whole && count > 1e12)
            }
            Extent::Rows(_) => true,
        }
    }

    /// Pushes one draw from a side to the column of each input of the axis.
    pub fn draw(&self, side: usize, rng: &mut Rng, columns: &mut [Vec<f64>]) {
        match &self.sides.as_slice()[side].extent {
            Extent::Slice {
                slice,
                below,
                above,
            } => {
                let (input, inside) = (self.inputs[0], rng.uniform() * slice.mass);
                let law = &self.model.marginal(input).law;
                let draw = if below < above {
                    law.quantile(below + inside)
                } else {
                    law.upper_quantile(above + inside)
                };
                columns[input].push(draw.clamp(slice.draws.lo, slice.draws.hi));
            }
            Extent::Rows(rows) => {
                let row = rows.start + index_below(rows.len(), rng);
                self.inputs
                    .iter()
                    .for_each(|&input| columns[input].push(self.model.column(input)[row]));
            }
        }
    }

    /// The work of [`Self::draw`].
    pub fn draw_cost(&self) -> u64 {
        self.inputs
            .iter()
            .map(|&input| 80 + self.model.marginal(input).law.costs().quantile)
            .sum()
    }

    fn push(&mut self, extent: Extent) {
        let (mass, draws) = match &extent {
            Extent::Slice { slice, .. } => (slice.mass, vec![slice.draws]),
            Extent::Rows(rows) => {
                self.work += 1000 + 30 * (rows.len() * self.inputs.len()) as u64;
                let hull = |&input: &usize| {
                    self.model.column(input)[rows.clone()]
                        .iter()
                        .fold(Interval::EMPTY, |hull, &x| hull.hull(Interval::new(x, x)))
                };
                let all_rows = self.model.column(self.inputs[0]).len();
                (
                    rows.len() as f64 / all_rows as f64,
                    self.inputs.iter().map(hull).collect(),
                )
            }
        };
        self.sides.push(Side {
            extent,
            mass,
            draws,
            halves: None,
        });
    }
}

/// Where to split a slice: halfway in log-odds, which bisects the centre and strides into a tail.
fn middle(marginal: &Marginal, slice: &Slice, below: f64, above: f64, depth: f64) -> f64 {
    let least = depth.min(slice.mass * 1e-3);
    let log_odds = |left: f64, right: f64| left.max(least).ln() - right.max(least).ln();
    let target = (log_odds(below, slice.mass + above) + log_odds(below + slice.mass, above)) / 2.0;
    let tail = 1.0 / (1.0 + target.abs().exp());
    let point = if target < 0.0 {
        marginal.law.quantile(tail)
    } else {
        marginal.law.upper_quantile(tail)
    };
    let Interval { lo, hi, .. } = slice.draws;
    if lo <= point
        && point <= hi
        && slice.mass >= RESOLUTION * below.min(above)
        && slice.mass > 1e-200
    {
        return point;
    }
    let size = |end: f64| {
        end.abs()
            .clamp(marginal.rounder.least, marginal.rounder.max)
            .sqrt()
    };
    (size(lo) * size(hi)).copysign(lo)
}
