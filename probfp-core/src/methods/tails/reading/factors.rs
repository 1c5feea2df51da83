//! Takes a step apart into a number, a product of other steps, and a sum that divides them.

use super::draft::SHORT_SUM;
use super::layout::{Atom, Role};
use super::state::{Exponential, Monomial, Reading, Summary};
use crate::arithmetic::interval::Interval;
use crate::program::step::Action;
use probfp_runtime::Op;
use std::f64::consts::LN_2;

/// How deep a product is followed.
pub(super) const MAX_DEPTH: usize = 8;
/// The work of one term.
const TERM_COST: u64 = 2200;

/// A step as a number times a monomial, perhaps over a sum.
#[derive(Clone)]
pub(super) struct Factored {
    pub weight: f64,
    pub monomial: Monomial,
    /// The sum, and the least that it is.
    pub divisor: Option<(usize, f64)>,
    /// The step is off by at most this factor's logarithm, and then by this much.
    pub relative: f64,
    pub absolute: f64,
    /// The most that the step's size is.
    pub size: f64,
}

impl Reading<'_> {
    /// The weighted leaves of a sum, and its constant.
    pub(super) fn terms_of(&self, sum: usize) -> Option<(Vec<Factored>, f64)> {
        let (mut terms, mut constant) = (Vec::new(), 0.0);
        for leaf in self.layout.tree(sum).leaves {
            self.laws.work.spend(TERM_COST)?;
            let term = match leaf.what {
                Atom::Bounded(step) => {
                    constant += leaf.gain * self.steps[step].constant?;
                    continue;
                }
                Atom::Value(step) => self.factored(step, MAX_DEPTH)?,
                Atom::Product(step) => self.product(step, MAX_DEPTH)?,
                _ => return None,
            };
            let stretch = leaf.gain.abs();
            let (absolute, size) = (term.absolute * stretch, term.size * stretch);
            terms.push(Factored {
                weight: term.weight * leaf.gain,
                absolute,
                size,
                ..term
            });
        }
        Some((terms, constant))
    }

    pub(super) fn factored(&self, index: usize, depth: usize) -> Option<Factored> {
        let (step, size) = (&self.steps[index], self.range(index).magnitude().hi);
        let [a, b, _] = step.operands;
        let whole = |weight: f64, factors: Vec<usize>| Factored {
            weight,
            monomial: Monomial {
                factors,
                exponential: None,
                bracket: None,
            },
            divisor: None,
            relative: 0.0,
            absolute: 0.0,
            size,
        };
        self.range(index).is_finite().then_some(())?;
        let opened = match (step.constant, step.action) {
            (Some(constant), _) => return Some(whole(constant, Vec::new())),
            _ if depth == 0 || self.summaries[index].is_some() => None,
            (_, Action::Apply(Op::Cast)) => self.factored(a, depth - 1),
            (_, Action::Apply(Op::Neg)) => self.factored(a, depth - 1).map(|a| Factored {
                weight: -a.weight,
                ..a
            }),
            (_, Action::Apply(Op::Mul)) => self.product(index, depth),
            (_, Action::Apply(Op::Div)) => self.quotient(index, b, depth),
            (_, Action::Apply(Op::Exp | Op::Exp2)) => self.shifted(index),
            _ => None,
        };
        let (own_relative, own_absolute) = step.rounding_bounds();
        Some(opened.map_or_else(
            || whole(1.0, vec![index]),
            |opened| Factored {
                relative: opened.relative + f64::EPSILON - (-own_relative).ln_1p(),
                absolute: 2.0 * (opened.absolute + own_absolute),
                size,
                ..opened
            },
        ))
    }

    /// The exact product of a step's first two operands.
    fn product(&self, index: usize, depth: usize) -> Option<Factored> {
        let [a, b, _] = self.steps[index].operands;
        let (a, b) = (self.factored(a, depth - 1)?, self.factored(b, depth - 1)?);
        let (first, second) = (a.monomial, b.monomial);
        let repeats = (a.divisor.is_some() && b.divisor.is_some())
            || (first.exponential.is_some() && second.exponential.is_some());
        (!repeats).then(|| Factored {
            weight: a.weight * b.weight,
            monomial: Monomial {
                factors: [first.factors, second.factors].concat(),
                exponential: first.exponential.or(second.exponential),
                bracket: None,
            },
            divisor: a.divisor.or(b.divisor),
            relative: a.relative + b.relative,
            absolute: a.absolute * b.size + b.absolute * (a.size + a.absolute),
            size: a.size * b.size,
        })
    }

    fn quotient(&self, index: usize, divisor: usize, depth: usize) -> Option<Factored> {
        let least = self.enclosure.operands[index][1].magnitude().lo;
        let (top, bottom) = (
            self.factored(self.steps[index].operands[0], depth - 1)?,
            self.factored(divisor, depth - 1)?,
        );
        let lost = bottom.absolute / least;
        let sum = match (
            &bottom.monomial.factors[..],
            bottom.monomial.exponential,
            bottom.divisor,
        ) {
            ([], None, None) => top.divisor,
            (&[sum], None, None)
                if self.is_long_sum(sum) && top.divisor.is_none() && self.range(sum).lo >= 0.0 =>
            {
                Some((
                    sum,
                    least * (1.0 - lost) * (-bottom.relative).exp() / bottom.weight.abs(),
                ))
            }
            _ => return None,
        };
        (lost < 0.5).then(|| Factored {
            weight: top.weight / bottom.weight,
            divisor: sum,
            relative: top.relative + bottom.relative + 2.0 * lost,
            absolute: top.absolute / least,
            ..top
        })
    }

    /// An exponential of a constant times a difference, whose second operand is a maximum or the like.
    fn shifted(&self, index: usize) -> Option<Factored> {
        let step = &self.steps[index];
        let power = self.factored(step.operands[0], MAX_DEPTH / 2)?;
        let (&[difference], None, None) = (
            &power.monomial.factors[..],
            power.monomial.exponential,
            power.divisor,
        ) else {
            return None;
        };
        let [argument, shift, _] = self.steps[difference].operands;
        let relative = power.relative - (-self.steps[difference].rounding_bounds().0).ln_1p();
        let miss = step.miss(self.range(step.operands[0]), self.range(step.operands[0]));
        let rate = power.weight * if step.op() == Op::Exp2 { LN_2 } else { 1.0 };
        self.is_shifted(difference).then(|| Factored {
            weight: 1.0,
            monomial: Monomial {
                factors: Vec::new(),
                exponential: Some(Exponential {
                    argument: Some(argument),
                    shift,
                    rate,
                }),
                bracket: None,
            },
            divisor: None,
            relative: (relative.exp_m1() + 1e-15) * (power.size + power.absolute) + power.absolute
                - (-miss.relative).ln_1p(),
            absolute: miss.absolute,
            size: 0.0,
        })
    }

    /// Whether a step takes a value that others read too from another.
    fn is_shifted(&self, step: usize) -> bool {
        let step = &self.steps[step];
        step.action == Action::Apply(Op::Sub) && self.layout.uses[step.operands[1]] > 1
    }

    pub(super) fn is_long_sum(&self, step: usize) -> bool {
        self.layout.roles[step] == Role::Sum && self.summaries[step].is_some()
    }

    /// The quotient whose logarithm, times the sign that is given with it, a short sum is; and the
    /// range of the difference. Such a sum is x − m − ln D, or m + ln D, for a shift m or none.
    pub(super) fn logarithm(&self, root: usize) -> Option<(Factored, f64, Interval)> {
        let (mut leaves, mut rest, mut pending) =
            (Vec::new(), Interval::point(0.0), vec![(root, 1.0)]);
        let widen = |rest: Interval, by: f64, radius: f64| {
            Interval::new(rest.lo + by - radius, rest.hi + by + radius)
        };
        while let Some((step, gain)) = pending.pop() {
            (leaves.len() + pending.len() <= SHORT_SUM).then_some(())?;
            let is_short = |summary: &&Summary| {
                summary.terms <= SHORT_SUM && self.layout.roles[step] == Role::Sum
            };
            let tree = self.summaries[step]
                .as_deref()
                .filter(is_short)
                .map(|summary| (self.layout.tree(step), summary.rounding));
            match (self.steps[step].constant, tree) {
                (Some(constant), _) => rest = widen(rest, gain * constant, 0.0),
                (_, Some((tree, rounding))) if step == root || self.is_shifted(step) => {
                    rest = widen(rest, 0.0, gain.abs() * rounding);
                    for leaf in tree.leaves {
                        let (Atom::Value(inner) | Atom::Bounded(inner)) = leaf.what else {
                            return None;
                        };
                        pending.push((inner, gain * leaf.gain));
                    }
                }
                _ => leaves.push((step, gain)),
            }
        }
        let place = leaves.iter().position(|leaf| {
            self.steps[leaf.0].action == Action::Apply(Op::Ln) && leaf.1.abs() == 1.0
        })?;
        let (logarithm, gain) = leaves.remove(place);
        let (sum, step) = (self.steps[logarithm].operands[0], &self.steps[logarithm]);
        let (least, size) = (
            self.enclosure.operands[logarithm][0],
            self.range(logarithm).magnitude().hi,
        );
        let (miss, own) = (step.miss(least, least), step.rounding_bounds());
        let slack = 2.0 * ((miss.relative + own.0) * size + miss.absolute + own.1) + 1e-12;
        leaves.sort_by(|a, b| (a.1 * gain).total_cmp(&(b.1 * gain)));
        let power = |argument: Option<usize>, (shift, weight): (usize, f64)| Exponential {
            argument,
            shift,
            rate: weight * gain,
        };
        let exponential = match leaves[..] {
            [] => None,
            [shift] => Some(power(None, shift)),
            [argument, shift] if argument.1 == -shift.1 => Some(power(Some(argument.0), shift)),
            _ => return None,
        };
        let quotient = Factored {
            weight: 1.0,
            monomial: Monomial {
                exponential,
                ..Monomial::default()
            },
            divisor: Some((sum, least.lo)),
            relative: 0.0,
            absolute: 0.0,
            size: f64::INFINITY,
        };
        (self.is_long_sum(sum) && least.lo > 0.0)
            .then(|| (quotient, -gain, widen(rest, 0.0, slack)))
    }
}
