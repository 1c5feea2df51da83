//! Narrows a step's operands by what it may assume.

use super::{INF, Interval};
use crate::program::knowledge::{Fact, Hints};
use crate::program::rounder::Rounder;
use crate::program::step::Step;
use crate::program::structure::AtLeastOne;
use probfp_runtime::Op;

impl Hints {
    /// Narrows a step's operands, given the values of the steps before it.
    pub(super) fn narrow(
        &self,
        operands: &mut [Interval; 3],
        arity: usize,
        steps: &[Step],
        values: &[Interval],
    ) {
        for (position, fact) in &self.facts {
            let rounder = &steps[fact.subject].rounder;
            let (value, other) = (operands[*position], values[fact.other]);
            operands[*position] = if fact.is_of_magnitude && value.has_numbers() {
                let size = fact.narrow(value.magnitude(), other, rounder);
                let side = |part: Interval| value.numbers().within(part.lo, part.hi);
                side(size).hull(side(size.negated())).or_nan(size.nan)
            } else {
                fact.narrow(value, other, rounder)
            };
            if steps[fact.subject].is_whole {
                let Interval { lo, hi, .. } = operands[*position];
                operands[*position] = operands[*position].within(lo.ceil(), hi.floor());
            }
        }
        if let Some((position, AtLeastOne { maximum, start })) = self.at_least_one
            && values[maximum].lo > start
        {
            operands[position] = operands[position].within(1.0, INF);
        }
        let first = operands[0];
        operands[arity..].fill(first);
    }
}

impl Fact {
    fn narrow(&self, value: Interval, other: Interval, rounder: &Rounder) -> Interval {
        let value = match (self.test, self.holds) {
            (Op::IsNan, true) => return Interval::EMPTY.or_nan(value.nan),
            (Op::IsNan, false) => return value.numbers(),
            (Op::IsFinite, true) => return value.numbers().within(-rounder.max, rounder.max),
            (Op::IsFinite, false) => return value,
            // A NaN on either side makes a comparison false.
            (_, false) if other.nan => return value,
            (_, false) => value,
            (_, true) => value.numbers(),
        };
        let is_strict = (self.test == Op::Lt) == self.holds;
        match (self.test, self.holds) {
            (Op::Eq, true) => value.within(other.lo, other.hi),
            (Op::Eq, false) if other.lo != other.hi => value,
            (Op::Eq, false) => {
                let lo = if value.lo == other.lo {
                    rounder.after(other.lo)
                } else {
                    -INF
                };
                value.within(
                    lo,
                    if value.hi == other.lo {
                        rounder.before(other.lo)
                    } else {
                        INF
                    },
                )
            }
            _ if self.is_left == self.holds => value.within(
                -INF,
                if is_strict {
                    rounder.before(other.hi)
                } else {
                    other.hi
                },
            ),
            _ => value.within(
                if is_strict {
                    rounder.after(other.lo)
                } else {
                    other.lo
                },
                INF,
            ),
        }
    }
}
