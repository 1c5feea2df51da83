//! Interval arithmetic in the program's own formats.
//!
//! `rules` encloses one operation before rounding, `image` rounds that and finds its events,
//! `narrowing` adds what the program implies, and `enclosure` runs a whole tape.

mod bits;
mod enclosure;
mod image;
mod narrowing;
mod rules;
#[cfg(test)]
mod tests;

pub(crate) use enclosure::{Enclosure, image};
pub(crate) use rules::hull_of;

pub(crate) const INF: f64 = f64::INFINITY;

/// Whether something happens for all, some or none of the values in an interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Happens {
    Never,
    Maybe,
    Always,
}

impl Happens {
    #[inline(always)]
    pub fn new(is_possible: bool, is_certain: bool) -> Self {
        match (is_possible, is_certain) {
            (false, _) => Self::Never,
            (true, false) => Self::Maybe,
            (true, true) => Self::Always,
        }
    }

    #[inline(always)]
    pub fn is_possible(self) -> bool {
        !matches!(self, Self::Never)
    }

    #[inline(always)]
    pub fn is_certain(self) -> bool {
        matches!(self, Self::Always)
    }
}

/// The numbers from `lo` to `hi`, where −0 is below +0, and perhaps NaN. Neither end is NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub lo: f64,
    pub hi: f64,
    pub nan: bool,
}

/// The lesser number, where −0 is below +0.
#[inline(always)]
pub(crate) fn least(a: f64, b: f64) -> f64 {
    if a < b || (a == b && a.is_sign_negative()) {
        a
    } else {
        b
    }
}

/// The greater number, where +0 is above −0.
#[inline(always)]
pub(crate) fn most(a: f64, b: f64) -> f64 {
    if a > b || (a == b && a.is_sign_positive()) {
        a
    } else {
        b
    }
}

/// The sign bit of a number.
#[inline(always)]
pub(crate) fn is_negative(x: f64) -> bool {
    x < 0.0 || (x == 0.0 && x.is_sign_negative())
}

impl Interval {
    /// No value at all: that of a step that does not run.
    pub const EMPTY: Self = Self::new(INF, -INF);
    pub const NAN: Self = Self::EMPTY.or_nan(true);
    pub const ANYTHING: Self = Self::new(-INF, INF).or_nan(true);

    #[inline(always)]
    pub const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi, nan: false }
    }

    pub fn point(x: f64) -> Self {
        if x.is_nan() {
            Self::NAN
        } else {
            Self::new(x, x)
        }
    }

    /// The truth values that are possible.
    #[inline(always)]
    pub fn truth(may_be_false: bool, may_be_true: bool) -> Self {
        Self::new(
            if may_be_false { 0.0 } else { 1.0 },
            if may_be_true { 1.0 } else { 0.0 },
        )
    }

    #[inline(always)]
    pub const fn or_nan(self, nan: bool) -> Self {
        Self {
            lo: self.lo,
            hi: self.hi,
            nan: self.nan || nan,
        }
    }

    /// The same without NaN.
    #[inline(always)]
    pub fn numbers(self) -> Self {
        Self::new(self.lo, self.hi)
    }

    #[inline(always)]
    pub fn has_numbers(self) -> bool {
        self.lo <= self.hi
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        !self.nan && self.lo > self.hi
    }

    /// Whether it holds one value only, which may be NaN.
    #[inline(always)]
    pub fn is_point(self) -> bool {
        if self.nan {
            self.lo > self.hi
        } else {
            self.lo == self.hi && is_negative(self.lo) == is_negative(self.hi)
        }
    }

    /// The value of a point.
    #[inline(always)]
    pub fn only(self) -> f64 {
        if self.nan { f64::NAN } else { self.lo }
    }

    #[inline(always)]
    pub fn has_zero(self) -> bool {
        self.lo <= 0.0 && self.hi >= 0.0
    }

    #[inline(always)]
    pub fn has_infinity(self) -> bool {
        self.lo == -INF || self.hi == INF
    }

    /// Whether every value is finite.
    #[inline(always)]
    pub fn is_finite(self) -> bool {
        !self.nan && self.lo > -INF && self.hi < INF
    }

    /// Whether it holds numbers of both sign bits.
    #[inline(always)]
    pub fn has_both_signs(self) -> bool {
        is_negative(self.lo) && !is_negative(self.hi)
    }

    #[inline(always)]
    pub fn hull(self, other: Self) -> Self {
        Self {
            lo: least(self.lo, other.lo),
            hi: most(self.hi, other.hi),
            nan: self.nan || other.nan,
        }
    }

    /// The numbers that compare as lying from `lo` to `hi`, and the NaN if there is one.
    #[inline(always)]
    pub fn within(self, lo: f64, hi: f64) -> Self {
        let lo = if lo > self.lo {
            if lo == 0.0 { -0.0 } else { lo }
        } else {
            self.lo
        };
        let hi = if hi < self.hi {
            if hi == 0.0 { 0.0 } else { hi }
        } else {
            self.hi
        };
        if lo <= hi {
            Self {
                lo,
                hi,
                nan: self.nan,
            }
        } else {
            Self::EMPTY.or_nan(self.nan)
        }
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        Self {
            lo: -self.hi,
            hi: -self.lo,
            nan: self.nan,
        }
    }

    /// The absolute values.
    pub fn magnitude(self) -> Self {
        if self.lo > 0.0 {
            self
        } else if self.hi < 0.0 {
            self.negated()
        } else {
            Self {
                lo: 0.0,
                hi: most(0.0, most(-self.lo, self.hi)),
                nan: self.nan,
            }
        }
    }

    /// Whether the value is less than `end`.
    #[inline(always)]
    pub fn is_below(self, end: f64) -> Happens {
        Happens::new(self.lo < end, self.hi < end && !self.nan)
    }

    /// Whether the value is greater than `end`.
    #[inline(always)]
    pub fn is_above(self, end: f64) -> Happens {
        Happens::new(self.hi > end, self.lo > end && !self.nan)
    }

    /// Whether the value is NaN.
    #[inline(always)]
    pub fn is_nan(self) -> Happens {
        Happens::new(self.nan, self.lo > self.hi)
    }
}
