//! Double-double numbers, the reference for real arithmetic.

mod algebraic;
mod circular;
pub(crate) mod constants;
mod exponential;
mod parse;
mod special;

pub(crate) use special::digamma;

use crate::math::math;
use core::cmp::Ordering;
use core::ops::{Add, Div, Mul, Neg, Sub};

/// The unevaluated sum `hi + lo`, good to about 106 bits while `lo` does not underflow.
///
/// Infinities, NaN and the sign of zero are those of `f64`, in `hi`, with a `lo` of zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Wide {
    /// The nearest `f64`.
    pub hi: f64,
    /// What `hi` misses.
    pub lo: f64,
}

const ONE: Wide = Wide::exact(1.0);

impl Wide {
    pub(crate) const fn exact(hi: f64) -> Self {
        Self { hi, lo: 0.0 }
    }

    /// An integer of up to 106 bits, exactly.
    pub fn whole(value: i128) -> Self {
        let hi = value as f64;
        Self {
            hi,
            lo: (value - hi as i128) as f64,
        }
    }

    /// The exact sum.
    #[inline]
    pub(crate) fn sum(a: f64, b: f64) -> Self {
        // The sizes are compared without `abs`, which is a call in a debug build.
        if (a >= b) == (a >= -b) {
            Self::ordered_sum(a, b)
        } else {
            Self::ordered_sum(b, a)
        }
    }

    /// The exact sum, when the exponent of `large` is at least that of `small`.
    #[inline]
    fn ordered_sum(large: f64, small: f64) -> Self {
        let hi = large + small;
        let is_finite = hi * 0.0 == 0.0;
        let lo = if is_finite { small - (hi - large) } else { 0.0 };
        Self { hi, lo }
    }

    /// The product, exact unless `lo` underflows.
    #[inline]
    pub(crate) fn product(a: f64, b: f64) -> Self {
        let hi = a * b;
        let is_finite = hi * 0.0 == 0.0;
        let lo = if is_finite {
            math!(mul_add / fma(a, b, -hi))
        } else {
            0.0
        };
        Self { hi, lo }
    }

    /// How the exact product `a` · `b` compares with `self`, however small both are.
    pub(crate) fn compare_product(self, a: f64, b: f64) -> Option<Ordering> {
        let (small, large) = if a.abs() < b.abs() { (a, b) } else { (b, a) };
        if self.hi == 0.0 {
            (small * large.signum()).partial_cmp(&0.0)
        } else if self.hi.abs() < 1e-250 {
            Self::product(libm::scalbn(small, 300), large).partial_cmp(&self.scaled(300))
        } else {
            Self::product(a, b).partial_cmp(&self)
        }
    }

    /// `leading + correction`, or `leading` alone, sign of zero and all, unless both are finite.
    #[inline]
    fn corrected(leading: f64, correction: f64) -> Self {
        if correction == 0.0 || leading * 0.0 + correction * 0.0 != 0.0 {
            Self::exact(leading)
        } else {
            Self::ordered_sum(leading, correction)
        }
    }
}

impl From<f64> for Wide {
    fn from(hi: f64) -> Self {
        Self::exact(hi)
    }
}

impl Neg for Wide {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            hi: -self.hi,
            lo: -self.lo,
        }
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let high = Self::sum(self.hi, other.hi);
        if self.lo == 0.0 && other.lo == 0.0 {
            return high;
        }
        let low = Self::sum(self.lo, other.lo);
        let partial = Self::corrected(high.hi, high.lo + low.hi);
        Self::corrected(partial.hi, partial.lo + low.lo)
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let high = Self::product(self.hi, other.hi);
        Self::corrected(high.hi, high.lo + (self.hi * other.lo + self.lo * other.hi))
    }
}

impl Div for Wide {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let quotient = self.hi / other.hi;
        let size = self.hi.abs();
        if size < 1e-280 && size > 0.0 && other.hi.abs() < 1.0 {
            // The remainder would underflow.
            return self.scaled(200) / other.scaled(200);
        }
        let rest = math!(mul_add / fma(-quotient, other.hi, self.hi));
        Self::corrected(
            quotient,
            (rest + (self.lo - quotient * other.lo)) / other.hi,
        )
    }
}
