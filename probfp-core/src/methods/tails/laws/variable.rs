//! What can be asked of a variable: tails, masses, ranges, and the mean of a function of it.

use super::Laws;
use super::input::tails_down_to;
use super::law::Cell;
use super::patch::{Patch, greater, lesser};
use super::recipe::{Recipe, RecipeId, Sum, Variable};
use crate::arithmetic::interval::{INF, Interval};
use std::f64::consts::SQRT_2;

/// The halvings in search of a quantile.
const HALVINGS: usize = 9;
/// The cells on each side of a sum's median.
const QUANTILE_CELLS: usize = 14;
/// The slices with which the mean of a function starts.
const FIRST_SLICES: usize = 4;

/// A bound on some probability, given that a variable lies in a range.
pub(crate) type Given<'g, 'a> = &'g mut dyn FnMut(&mut Laws<'a>, Interval) -> f64;

/// A part of a variable's range.
#[derive(Clone, Copy)]
struct Slice {
    range: Interval,
    given: f64,
    /// The probabilities of reaching it from below and from above, once they are needed.
    reached: [Option<f64>; 2],
}

impl<'a> Laws<'a> {
    /// Bounds the probability that `sign` times the variable reaches `end`.
    /// It does no more than gets it to `enough`.
    pub fn tail(&mut self, variable: &Variable, sign: f64, end: f64, enough: f64) -> f64 {
        let signed = |range: Interval| if sign > 0.0 { range } else { range.negated() };
        if end > signed(variable.range).hi {
            return 0.0;
        }
        let (id, end) = (variable.recipe, end - signed(variable.offset).hi);
        match &*self.recipes.get(id) {
            _ if end.is_nan() => 1.0,
            Recipe::Input(marginal) if sign > 0.0 => {
                self.input_mass(*marginal, Interval::new(end, INF))
            }
            Recipe::Input(marginal) => self.input_mass(*marginal, Interval::new(-INF, -end)),
            Recipe::Sum(sum) => self.tail_of_sum(id, sum, sign, end, enough),
            Recipe::Normal | Recipe::Formula(_) => 1.0,
        }
    }

    fn tail_of_sum(&mut self, id: RecipeId, sum: &Sum, sign: f64, end: f64, enough: f64) -> f64 {
        let rough = sum.moments.tail(sign, end);
        if rough <= enough || self.work.spend(2000).is_none() {
            return rough;
        }
        let bound = match &sum.condition {
            Some(variance) => self.tail_given(id, sum, variance, (sign, end), enough),
            None => self
                .curve(id, sum, sign, Interval::ANYTHING)
                .map_or(1.0, |curve| curve.borrow_mut().tail(end, enough, enough)),
        };
        lesser(bound, rough)
    }

    /// Bounds the probability that the variable lies in `range`.
    pub fn mass(&mut self, variable: &Variable, range: Interval, enough: f64) -> f64 {
        let own = Interval::new(range.lo - variable.offset.hi, range.hi - variable.offset.lo);
        match &*self.recipes.get(variable.recipe) {
            Recipe::Input(marginal) => self.input_mass(*marginal, own),
            Recipe::Sum(sum) => {
                let by_tail = match own {
                    Interval { lo, .. } if lo > sum.moments.centre => {
                        self.tail(variable, 1.0, range.lo, enough)
                    }
                    Interval { hi, .. } if hi < sum.moments.centre => {
                        self.tail(variable, -1.0, -range.hi, enough)
                    }
                    _ => 1.0,
                };
                lesser(self.by_density(sum, own.hi - own.lo), by_tail)
            }
            Recipe::Normal | Recipe::Formula(_) => 1.0,
        }
    }

    /// The mass of any range this wide. By Rogozin's and Ball's theorems, a weighted sum of
    /// independent values with densities up to 1 has one up to √2 over the norm of the weights.
    fn by_density(&self, sum: &Sum, width: f64) -> f64 {
        let (mut squares, mut greatest, mut blur) = (0.0, 0.0, 0.0);
        for group in sum.groups.iter().filter(|_| sum.is_independent) {
            if let Recipe::Input(marginal) = *self.recipes.get(group.term) {
                let (draws, marginal) = (
                    self.trimmed[marginal].draws,
                    &self.model.marginals[marginal],
                );
                let weight = group.weight.abs() / marginal.law.peak_density();
                (squares, greatest) = (
                    squares + group.count * weight * weight,
                    greater(weight, greatest),
                );
                blur += group.count
                    * group.weight.abs()
                    * 2.0
                    * marginal.rounder.most_error(draws.magnitude().hi);
            }
        }
        self.work.add(1500 * sum.groups.len() as u64);
        (width / sum.unit + blur) / greater(greatest, squares.sqrt() / SQRT_2)
    }

    /// The probability that a rounded draw lies in `range`.
    fn input_mass(&self, marginal: usize, range: Interval) -> f64 {
        let marginal = &self.model.marginals[marginal];
        self.work.add(marginal.law.costs().mass + 1000);
        let rounder = &marginal.rounder;
        let range = range.within(-rounder.max, rounder.max);
        // The ends are moved out by one `f64`, for the reals that round to them.
        let after = rounder
            .last_rounding_to(rounder.before(range.lo))
            .next_down();
        match range.has_numbers() {
            true => marginal.law.mass(
                after,
                rounder.last_rounding_to(rounder.down(range.hi)).next_up(),
            ),
            false => 0.0,
        }
    }

    /// Where the variable usually lies, and about how far from there.
    pub fn usual(&mut self, variable: &Variable) -> (f64, f64) {
        let (centre, spread) = match &*self.recipes.get(variable.recipe) {
            Recipe::Input(marginal) => {
                let law = &self.model.marginals[*marginal].law;
                self.work.add(3 * law.costs().quantile);
                (
                    law.quantile(0.5),
                    (law.upper_quantile(0.16) - law.quantile(0.16)) / 2.0,
                )
            }
            Recipe::Sum(sum) => (sum.moments.centre, sum.moments.variance.sqrt()),
            Recipe::Normal | Recipe::Formula(_) => (0.0, 1.0),
        };
        let Variable { offset, range, .. } = *variable;
        let centre = centre + greater(offset.lo.midpoint(offset.hi), offset.hi - spread);
        let spread = if spread > 0.0 {
            spread
        } else {
            (range.hi - range.lo) / 8.0
        };
        (centre.min(range.hi).max(range.lo), spread)
    }

    /// A range that the variable leaves on each side with probability at most `tail`.
    pub fn central(&mut self, variable: &Variable, tail: f64) -> Interval {
        Interval::new(
            -self.quantile(variable, -1.0, tail),
            self.quantile(variable, 1.0, tail),
        )
    }

    /// A value that `sign` times the variable passes with probability at most `tail`.
    fn quantile(&mut self, variable: &Variable, sign: f64, tail: f64) -> f64 {
        let (centre, spread) = self.usual(variable);
        let mut high = greater(sign * variable.range.hi, sign * variable.range.lo);
        // The search is even in the logarithm of the distance, far out in a heavy tail.
        let at = |place: f64| sign * centre + spread * place.sinh();
        let (mut near, mut far) = (0.0, ((high - sign * centre) / spread).asinh());
        for _ in 0..HALVINGS + far.log2().clamp(0.0, 8.0) as usize {
            let middle = (near + far) / 2.0;
            if self.tail(variable, sign, at(middle), tail) <= tail {
                (far, high) = (middle, lesser(at(middle), high));
            } else {
                near = middle;
            }
        }
        high
    }

    /// A sum's cells by rank. Only their outer ends are sharp.
    pub(super) fn quantile_cells(&mut self, variable: &Variable) -> Vec<Cell> {
        let tails: Vec<f64> = tails_down_to(self.tail_mass, QUANTILE_CELLS)
            .chain([0.0])
            .collect();
        let middle = self.central(variable, 0.5);
        let mut cells = Vec::new();
        for pair in tails.windows(2) {
            let outer = if pair[1] > 0.0 {
                self.central(variable, pair[1])
            } else {
                variable.range
            };
            let outer = outer.hull(middle);
            let sides = [
                Interval::new(outer.lo, middle.hi),
                Interval::new(middle.lo, outer.hi),
            ];
            cells.extend(sides.map(|side| Cell {
                mass: pair[0] - pair[1],
                patch: Patch::anywhere(side),
            }));
        }
        cells
    }

    /// Bounds the mean of a function of a value that lies within `slop` of the variable.
    ///
    /// The function is raised until it only rises from its lowest slice outwards. Summed by parts,
    /// its mean then takes nothing but tails. The slices that add most are halved.
    pub fn mean(
        &mut self,
        variable: &Variable,
        slop: Interval,
        enough: f64,
        most_slices: usize,
        given: Given<'_, 'a>,
    ) -> f64 {
        let (centre, spread) = self.usual(variable);
        let Interval { lo, hi, .. } = variable.range;
        let place = |x: f64| ((x - centre) / (4.0 * spread)).asinh();
        let between = |range: Interval, share: f64| {
            let middle = place(range.lo) * (1.0 - share) + place(range.hi) * share;
            greater(
                lesser(centre + 4.0 * spread * middle.sinh(), range.hi),
                range.lo,
            )
        };
        let mut slice = |laws: &mut Self, lo: f64, hi: f64| {
            let widened = Interval::new(lo + slop.lo, hi + slop.hi)
                .within(variable.range.lo, variable.range.hi);
            Slice {
                range: Interval::new(lo, hi),
                given: given(laws, widened),
                reached: [None; 2],
            }
        };
        let edge = |index: usize| match index {
            0 => lo,
            FIRST_SLICES => hi,
            _ => between(variable.range, index as f64 / FIRST_SLICES as f64),
        };
        let mut slices: Vec<Slice> = (0..FIRST_SLICES)
            .map(|index| slice(self, edge(index), edge(index + 1)))
            .collect();
        let mut bound = 1.0;
        loop {
            let parts = self.parts(variable, &mut slices, enough);
            bound = lesser(parts.iter().map(|part| part.0).sum(), bound);
            let widest = (0..parts.len())
                .max_by(|&a, &b| parts[a].1.total_cmp(&parts[b].1))
                .unwrap_or(0);
            // Halving the slices that are left could not make up such a gap.
            let is_hopeless = 2 * slices.len() >= most_slices && bound > 10.0 * enough;
            if bound <= enough || is_hopeless || slices.len() >= most_slices || self.work.is_spent()
            {
                return bound;
            }
            let range = slices[widest].range;
            let middle = between(range, 0.5);
            let halves = [slice(self, range.lo, middle), slice(self, middle, range.hi)];
            slices.splice(widest..=widest, halves);
        }
    }

    /// What each slice adds to the mean, and how much halving it might gain.
    fn parts(&mut self, variable: &Variable, slices: &mut [Slice], enough: f64) -> Vec<(f64, f64)> {
        let lowest = (0..slices.len())
            .min_by(|&a, &b| slices[a].given.total_cmp(&slices[b].given))
            .unwrap_or(0);
        let floor = slices[lowest].given;
        let mut parts = vec![(0.0, 0.0); slices.len()];
        parts[lowest] = (floor, floor / slices.len() as f64);
        let sides: [Vec<usize>; 2] = [
            (lowest + 1..slices.len()).collect(),
            (0..lowest).rev().collect(),
        ];
        for (side, (indices, sign)) in sides.iter().zip([1.0, -1.0]).enumerate() {
            let (mut height, mut reached) = (floor, Vec::new());
            for &index in indices {
                let slice = &mut slices[index];
                let start = lesser(sign * slice.range.lo, sign * slice.range.hi);
                let tail = || self.tail(variable, sign, start, enough * 1e-3);
                reached.push(*slice.reached[side].get_or_insert_with(tail));
                let rise = greater(slice.given - height, 0.0);
                parts[index] = (rise * reached[reached.len() - 1], rise);
                height += rise;
            }
            for (position, &index) in indices.iter().enumerate() {
                let inside = reached[position] - reached.get(position + 1).unwrap_or(&0.0);
                parts[index].1 *= greater(inside, 0.05 * reached[position]);
            }
        }
        self.work.add(600 * slices.len() as u64);
        parts
    }
}
