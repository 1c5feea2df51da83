//! The scale that the values of an MX block share.

use super::flags;
use crate::Op;
use crate::bits::nearest_power;
use core::cmp::Ordering;
use core::fmt;
use core::ops::{Div, Mul};

/// OCP E8M0: a power of two from 2⁻¹²⁷ to 2¹²⁷, or NaN, in one byte. It has no sign and no zero.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct E8M0(u8);

/// The exponent field of an `f64`, less the code of the same power of two.
const OFFSET: u64 = 1023 - 127;

impl E8M0 {
    /// The smallest value, 2⁻¹²⁷.
    pub const MIN: Self = Self(0);
    /// One.
    pub const ONE: Self = Self(127);
    /// The largest value, 2¹²⁷.
    pub const MAX: Self = Self(254);
    /// Not a number.
    pub const NAN: Self = Self(255);

    /// 2 to the power `bits − 127`, or NaN for 255.
    pub const fn from_bits(bits: u8) -> Self {
        Self(bits)
    }

    /// The exponent plus 127, or 255 for NaN.
    pub const fn to_bits(self) -> u8 {
        self.0
    }

    /// The nearest value, with ties upward. It is NaN from 1.5 · 2¹²⁷ on, and for anything that is not positive.
    ///
    /// A scale that rounds down lets the block's peak overflow; `x.log2().ceil().exp2()` rounds up first.
    pub fn from_f64(value: f64) -> Self {
        if value.is_nan() || value <= 0.0 {
            // It is as invalid as a logarithm would be.
            flags::record(Op::Ln, value - 1.0, 0.0, 0.0, f64::NAN);
            return Self::NAN;
        }
        let field = nearest_power(value).to_bits() >> 52;
        if field > OFFSET + u64::from(Self::MAX.0) {
            flags::record(Op::Cast, value, 0.0, 0.0, f64::INFINITY);
            return Self::NAN;
        }
        Self(field.saturating_sub(OFFSET) as u8)
    }

    /// [`from_f64`](Self::from_f64) of an `f32`.
    pub fn from_f32(value: f32) -> Self {
        Self::from_f64(value.into())
    }

    /// [`from_f64`](Self::from_f64), with the nearer end in place of any number past one, zero included.
    /// At the upper end that still counts as an overflow.
    pub fn from_f64_saturating(value: f64) -> Self {
        if value <= 0.0 {
            return Self::MIN;
        }
        match Self::from_f64(value) {
            nearest if nearest.is_nan() && !value.is_nan() => Self::MAX,
            nearest => nearest,
        }
    }

    /// [`from_f64_saturating`](Self::from_f64_saturating) of an `f32`.
    pub fn from_f32_saturating(value: f32) -> Self {
        Self::from_f64_saturating(value.into())
    }

    /// The same value as an `f64`.
    pub const fn to_f64(self) -> f64 {
        if self.is_nan() {
            f64::NAN
        } else {
            f64::from_bits((self.0 as u64 + OFFSET) << 52)
        }
    }

    /// The same value as an `f32`, in which the smallest is subnormal.
    pub const fn to_f32(self) -> f32 {
        self.to_f64() as f32
    }

    /// Whether it is NaN.
    pub const fn is_nan(self) -> bool {
        self.0 == Self::NAN.0
    }

    /// `1 / self`, which is exact.
    #[must_use]
    pub fn recip(self) -> Self {
        Self::ONE / self
    }
}

impl Default for E8M0 {
    /// One, which scales nothing.
    fn default() -> Self {
        Self::ONE
    }
}

impl Mul for E8M0 {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::from_f64(self.to_f64() * other.to_f64())
    }
}

impl Div for E8M0 {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self::from_f64(self.to_f64() / other.to_f64())
    }
}

impl PartialEq for E8M0 {
    fn eq(&self, other: &Self) -> bool {
        self.to_f64() == other.to_f64()
    }
}

impl PartialOrd for E8M0 {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.to_f64().partial_cmp(&other.to_f64())
    }
}

impl From<E8M0> for f32 {
    fn from(scale: E8M0) -> Self {
        scale.to_f32()
    }
}

impl From<E8M0> for f64 {
    fn from(scale: E8M0) -> Self {
        scale.to_f64()
    }
}

impl fmt::Debug for E8M0 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.to_f32(), f)
    }
}

impl fmt::Display for E8M0 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.to_f32(), f)
    }
}
