//! Squares that hold a mean, as sums of independent terms.
//!
//! For any m and c, and the mean x̄ of n values, Σ (xᵢ − m)² = Σ (xᵢ − c)² − n(x̄ − c)² + n(x̄ − m)².
//! The terms on the right are independent, and the last is only rounding where m is the computed mean.
//! The square of a mean is m² = 2cm − c² + (m − c)², which is linear but for a small rest.

use super::draft::SHORT_SUM;
use super::layout::{Atom, Role, Tree};
use super::state::Reading;
use super::terms::{Combination, Wanted};
use crate::arithmetic::interval::Interval;
use crate::methods::tails::laws::Variable;
use crate::program::builder::KeyMap;
use crate::program::step::Action;
use probfp_runtime::Op;

/// The part of the least limit that the cut of the first mean takes. That of the k-th takes 1 / k² of it.
const CUT_SHARE: f64 = 0.005;
/// The work of one square.
const SQUARE_COST: u64 = 1400;

/// A leaf that is the square of a step, but for rounding: this share of it, and this much besides.
struct Square {
    base: usize,
    relative: f64,
    absolute: f64,
}

/// A leaf that is the square of a difference, but for rounding.
struct Deviation {
    operands: [usize; 2],
    /// The most that it is off: this share of it, and this much besides.
    relative: f64,
    absolute: f64,
}

impl Reading<'_> {
    /// A tree of such squares as a sum of independent ones, and the range of the difference between
    /// the two. `size` bounds the sum of its leaves' sizes.
    pub(super) fn about_a_constant(
        &mut self,
        tree: &Tree,
        size: f64,
    ) -> Option<(Combination, Interval)> {
        let (mut constant, mut leaves) = (0.0, Vec::new());
        for leaf in &tree.leaves {
            match leaf.what {
                Atom::Bounded(step) => constant += leaf.gain * self.steps[step].constant?,
                atom => leaves.push((self.deviation(atom)?, leaf.gain)),
            }
        }
        let (first, gain) = leaves.first().map(|leaf| (leaf.0.operands, leaf.1))?;
        let side = (0..2).find(|&side| {
            leaves
                .iter()
                .all(|leaf| leaf.0.operands[side] == first[side])
        })?;
        let (mean, count) = (first[side], leaves.len() as f64);
        self.laws.work.spend(SQUARE_COST * leaves.len() as u64)?;
        (leaves.iter().all(|leaf| leaf.1 == gain) && self.layout.roles[mean] == Role::Sum)
            .then_some(())?;
        let values: Vec<usize> = leaves
            .iter()
            .map(|leaf| leaf.0.operands[1 - side])
            .collect();
        let (miss, variable) = (
            self.distance_from_mean(mean, &values)?,
            self.summaries[mean].as_ref()?.variable,
        );
        (miss < (variable.range.hi - variable.range.lo) / 2.0).then_some(())?;

        let cut = self.cut_mean(&variable);
        let centre = cut.lo.midpoint(cut.hi);
        let atoms: Vec<(Atom, f64)> = values
            .iter()
            .map(|&value| (Atom::Square(value, centre), gain))
            .collect();
        let sum = self.combination(&atoms, Wanted::default())?;
        let far = (cut.hi - centre).max(centre - cut.lo) + miss;
        let (first, last) = (-gain * count * far * far, gain * count * miss * miss);
        let of_leaf = |(leaf, _): &(Deviation, f64)| {
            leaf.relative * size / count + gain.abs() * leaf.absolute
        };
        let slack = count * leaves.iter().map(of_leaf).fold(0.0, f64::max)
            + 1e-12 * (first.abs() + constant.abs());
        Some((
            sum,
            Interval::new(
                constant + first.min(last) - slack,
                constant + first.max(last) + slack,
            ),
        ))
    }

    /// A long tree with the square of a long sum among its leaves, where that square is replaced
    /// by its tangent; and the range of the difference between the two.
    pub(super) fn linearised(&mut self, tree: &Tree) -> Option<(Combination, Interval)> {
        let is_mean = |step: usize| {
            self.layout.roles[step] == Role::Sum
                && self.summaries[step]
                    .as_ref()
                    .is_some_and(|sum| sum.terms > SHORT_SUM)
        };
        (tree.leaves.len() > SHORT_SUM).then_some(())?;
        // Such a leaf is near the root, and so comes early.
        let mut squares = tree.leaves.iter().take(SHORT_SUM).enumerate();
        let (place, square) = squares.find_map(|(place, leaf)| {
            Some((
                place,
                self.square(leaf.what)
                    .filter(|square| is_mean(square.base))?,
            ))
        })?;
        let (gain, summary) = (
            tree.leaves[place].gain,
            self.summaries[square.base].as_ref()?,
        );
        let (variable, rounding) = (summary.variable, summary.rounding);
        let cut = self.cut_mean(&variable);
        let (centre, radius) = (
            cut.lo.midpoint(cut.hi),
            (cut.hi - cut.lo) / 2.0 + f64::EPSILON * cut.magnitude().hi,
        );
        let mut atoms: Vec<(Atom, f64)> = tree
            .leaves
            .iter()
            .map(|leaf| (leaf.what, leaf.gain))
            .collect();
        let (slope, size) = (
            2.0 * centre * gain,
            self.range_of(atoms.remove(place).0).magnitude().hi,
        );
        atoms.extend(
            self.layout
                .tree(square.base)
                .leaves
                .iter()
                .map(|leaf| (leaf.what, slope * leaf.gain)),
        );
        let sum = self.combination(&atoms, Wanted::default())?;
        let slack = slope.abs() * rounding
            + gain.abs() * ((square.relative + 1e-12) * size + square.absolute);
        let [first, last] = [0.0, radius * radius].map(|rest| gain * (rest - centre * centre));
        Some((
            sum,
            Interval::new(first.min(last) - slack, first.max(last) + slack),
        ))
    }

    /// The square of this cut's width is lost, so it takes a part of the limit rather than a step's share.
    fn cut_mean(&mut self, mean: &Variable) -> Interval {
        self.variances += 1;
        let tail = CUT_SHARE * self.limit.min(1e-3) / f64::from(self.variances).powi(2);
        self.risk += 2.0 * tail;
        self.laws.central(mean, tail)
    }

    fn square(&self, atom: Atom) -> Option<Square> {
        let (Atom::Value(index) | Atom::Product(index)) = atom else {
            return None;
        };
        let step = &self.steps[index];
        let [base, second, _] = step.operands;
        let (relative, absolute) = match (atom, step.action) {
            (Atom::Product(_), _) if base == second => (0.0, 0.0),
            (Atom::Value(_), Action::Apply(Op::Mul)) if base == second => step.rounding_bounds(),
            (Atom::Value(_), Action::Apply(Op::Powi | Op::Powf | Op::RepeatedPower))
                if self.steps[second].constant == Some(2.0) =>
            {
                let (miss, own) = (
                    step.miss(self.range(base), self.range(second)),
                    step.rounding_bounds(),
                );
                (own.0 + 2.0 * miss.relative, own.1 + 2.0 * miss.absolute)
            }
            _ => return None,
        };
        Some(Square {
            base,
            relative,
            absolute,
        })
    }

    fn deviation(&self, atom: Atom) -> Option<Deviation> {
        let Square {
            mut base,
            mut relative,
            mut absolute,
        } = self.square(atom)?;
        loop {
            let step = &self.steps[base];
            let (own_relative, own_absolute) = step.rounding_bounds();
            relative = (1.0 + relative) * (1.0 + own_relative).powi(2) - 1.0 + f64::EPSILON;
            absolute += 4.0 * own_absolute * (self.range(base).magnitude().hi + own_absolute);
            match step.action {
                Action::Apply(Op::Cast) => base = step.operands[0],
                Action::Apply(Op::Sub) => {
                    let operands = [step.operands[0], step.operands[1]];
                    return Some(Deviation {
                        operands,
                        relative,
                        absolute,
                    });
                }
                _ => return None,
            }
        }
    }

    /// The most that a sum is from the mean of these values.
    fn distance_from_mean(&self, sum: usize, values: &[usize]) -> Option<f64> {
        let mut weights = KeyMap::<usize, f64>::default();
        for leaf in self.layout.tree(sum).leaves {
            let (Atom::Value(step) | Atom::Bounded(step)) = leaf.what else {
                return None;
            };
            *weights.entry(step).or_default() += leaf.gain;
        }
        let share = 1.0 / values.len() as f64;
        values
            .iter()
            .for_each(|&value| *weights.entry(value).or_default() -= share);
        let of_weight = |(&step, weight): (&usize, &f64)| {
            (weight.abs() + 1e-12 * share) * self.range(step).magnitude().hi
        };
        Some(weights.iter().map(of_weight).sum::<f64>() + self.summaries[sum].as_ref()?.rounding)
    }
}
