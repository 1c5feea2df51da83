//! An input's law together with its format: slices of the real line, and what they round to.

use crate::arithmetic::interval::{INF, Interval};
use crate::program::rounder::Rounder;
use probfp_runtime::{Distribution, Format};
use std::sync::Arc;

/// The mass given to what is possible but too unlikely for an `f64`, so that it is never "proved" away.
pub(crate) const TINY_MASS: f64 = 1e-300;

/// A mass beside zero is a difference of probabilities, which may be off by this much.
pub(crate) const MASS_ERROR: f64 = 4e-16;

/// The least positive `f64`.
const TINY: f64 = 5e-324;

/// The law of some inputs and the format that they are rounded to.
#[derive(Debug)]
pub(crate) struct Marginal {
    pub law: Arc<Distribution>,
    pub rounder: Rounder,
    /// Whether all draws are whole numbers, and none is −0.
    pub is_whole: bool,
}

/// The draws that are greater than `after` and at most `last`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slice {
    pub after: f64,
    pub last: f64,
    /// Holds those draws.
    pub draws: Interval,
    pub mass: f64,
}

impl Marginal {
    /// Ends a slice so that the next one starts at zero.
    pub const LAST_NEGATIVE: f64 = -TINY;

    /// Every draw.
    pub fn whole(&self) -> Slice {
        let (first, last) = self.law.support();
        let (after, last) = (first.next_down(), last.max(f64::MIN));
        Slice {
            after,
            last,
            draws: self.enclose(after, last),
            mass: 1.0,
        }
    }

    /// The slice between two ends, unless nothing is ever drawn there.
    pub fn slice(&self, after: f64, last: f64) -> Option<Slice> {
        if !self.law.reaches(after, last) {
            return None;
        }
        let mass = self.law.mass(after, last).max(TINY_MASS);
        let (after, last) = if self.law.has_atoms() {
            self.tightened(after, last, mass)
        } else {
            (after, last)
        };
        Some(Slice {
            after,
            last,
            draws: self.enclose(after, last),
            mass,
        })
    }

    /// All draws but about `tail` on each side, and the probability of a draw outside.
    pub fn central(&self, tail: f64) -> (Interval, f64) {
        let whole = self.whole();
        if tail == 0.0 {
            return (whole.draws, 0.0);
        }
        let after = self.law.quantile(tail).next_down().max(whole.after);
        let last = self
            .law
            .upper_quantile(tail)
            .min(whole.last)
            .max(after.next_up());
        let outside = [(-INF, after), (last, INF)]
            .into_iter()
            .filter(|&(a, b)| a < b && self.law.reaches(a, b));
        (
            self.enclose(after, last),
            outside
                .map(|(a, b)| self.law.mass(a, b).max(TINY_MASS))
                .sum(),
        )
    }

    /// An end near `target` that parts the slice between two values of the format, if it has two.
    pub fn cut_near(&self, slice: &Slice, target: f64) -> Option<f64> {
        if slice.draws.lo < 0.0 && slice.draws.hi >= 0.0 && slice.after < Self::LAST_NEGATIVE {
            return Some(Self::LAST_NEGATIVE);
        }
        if let Some(end) = self
            .finite_ends()
            .find(|&end| slice.after < end && end < slice.last)
        {
            return Some(end);
        }
        let first = self
            .rounder
            .round_extended(slice.after.next_up().max(slice.draws.lo));
        let first = if slice.after == -INF { -INF } else { first };
        let last = self.rounder.round_extended(slice.draws.hi);
        if first >= last {
            return None;
        }
        let value = self
            .rounder
            .down(target)
            .min(self.rounder.before(last))
            .max(first);
        Some(self.rounder.last_rounding_to(value))
            .filter(|&end| slice.after < end && end < slice.last)
    }

    /// The ends that part the law's infinities from its finite values.
    pub fn finite_ends(&self) -> impl Iterator<Item = f64> {
        let has_infinity = self.law.has_infinity();
        [f64::MIN, f64::MAX]
            .into_iter()
            .filter(move |&end| has_infinity && self.law.atom(end * INF) > 0.0)
    }

    /// Moves the ends inward to the outermost point masses, where there is nothing beyond them.
    fn tightened(&self, after: f64, last: f64, mass: f64) -> (f64, f64) {
        let nudge = mass * 1e-9;
        let inner_after = self
            .law
            .quantile(
                if after == -INF {
                    0.0
                } else {
                    self.law.cdf(after)
                } + nudge,
            )
            .next_down();
        let inner_last = self
            .law
            .upper_quantile(self.law.sf(last) + nudge)
            .max(f64::MIN);
        let is_gap = |a: f64, b: f64| a < b && !self.law.reaches(a, b);
        (
            if is_gap(after, inner_after) {
                inner_after
            } else {
                after
            },
            if is_gap(inner_last, last) {
                inner_last
            } else {
                last
            },
        )
    }

    fn enclose(&self, after: f64, last: f64) -> Interval {
        let first = if after == -INF { -INF } else { after.next_up() };
        if last == f64::MIN && self.law.atom(-INF) > 0.0 && self.law.atom(last) == 0.0 {
            return Interval::point(-INF);
        }
        // In `f64` a real just above `after` rounds down to it, and one beside zero rounds to zero.
        let is_double = self.rounder.format == Format::F64;
        let first = match first {
            // Most laws have too little between −TINY and 0 to be worth a sign.
            0.0 if self.law.has_density_in(after, 0.0)
                && self.law.too_small() > Some(TINY_MASS) =>
            {
                after
            }
            0.0 => 0.0,
            _ if is_double && self.law.has_density_in(after, first) => after,
            _ => first,
        };
        let (least, greatest) = match self.law.has_atoms() {
            true if self.is_whole => (0.0, 0.0),
            // Measured data may hold either zero.
            true => (-0.0, 0.0),
            false if is_double => (0.0, -0.0),
            false => (TINY, -TINY),
        };
        let (first, last) = (
            if first == 0.0 { least } else { first },
            if last == 0.0 { greatest } else { last },
        );
        Interval::new(first, last).hull(Interval::new(last, first))
    }
}
