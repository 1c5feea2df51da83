//! `f32` and `f64`.

use crate::cmp::Ordering;
use crate::native::NativeFloat;
use crate::num::FpCategory;

#[native(float)]
impl<T: NativeFloat> T {
    pub const RADIX: u32;
    pub const MANTISSA_DIGITS: u32;
    pub const DIGITS: u32;
    pub const MIN_EXP: i32;
    pub const MAX_EXP: i32;
    pub const MIN_10_EXP: i32;
    pub const MAX_10_EXP: i32;
    pub const EPSILON: T;
    pub const MIN: T;
    pub const MIN_POSITIVE: T;
    pub const MAX: T;
    pub const NAN: T;
    pub const INFINITY: T;
    pub const NEG_INFINITY: T;

    pub fn is_nan(self) -> bool;
    pub fn is_infinite(self) -> bool;
    pub fn is_finite(self) -> bool;
    pub fn is_normal(self) -> bool;
    pub fn is_subnormal(self) -> bool;
    pub fn is_sign_positive(self) -> bool;
    pub fn is_sign_negative(self) -> bool;
    pub fn abs(self) -> T;
    pub fn signum(self) -> T;
    pub fn recip(self) -> T;
    pub fn to_degrees(self) -> T;
    pub fn to_radians(self) -> T;
    pub fn copysign(self, sign: T) -> T;
    pub fn max(self, other: T) -> T;
    pub fn min(self, other: T) -> T;
    pub fn clamp(self, min: T, max: T) -> T;
    pub fn total_cmp(&self, other: &T) -> Ordering;
    #[native(number, cast)] pub fn to_int_unchecked<I>(self) -> I;
    pub fn classify(self) -> FpCategory { crate::num::classify(self) }
}

#[native(float)]
#[needs_std]
impl<T: NativeFloat> T {
    pub fn floor(self) -> T;
    pub fn ceil(self) -> T;
    pub fn round(self) -> T;
    pub fn round_ties_even(self) -> T;
    pub fn trunc(self) -> T;
    pub fn fract(self) -> T;
    pub fn sqrt(self) -> T;
    pub fn cbrt(self) -> T;
    pub fn exp(self) -> T;
    pub fn exp2(self) -> T;
    pub fn exp_m1(self) -> T;
    pub fn ln(self) -> T;
    pub fn ln_1p(self) -> T;
    pub fn log2(self) -> T;
    pub fn log10(self) -> T;
    pub fn sin(self) -> T;
    pub fn cos(self) -> T;
    pub fn tan(self) -> T;
    pub fn asin(self) -> T;
    pub fn acos(self) -> T;
    pub fn atan(self) -> T;
    pub fn sinh(self) -> T;
    pub fn cosh(self) -> T;
    pub fn tanh(self) -> T;
    pub fn asinh(self) -> T;
    pub fn acosh(self) -> T;
    pub fn atanh(self) -> T;
    pub fn sin_cos(self) -> (T, T);
    pub fn powi(self, exponent: i32) -> T;
    pub fn powf(self, exponent: T) -> T;
    pub fn log(self, base: T) -> T;
    pub fn hypot(self, other: T) -> T;
    pub fn atan2(self, other: T) -> T;
    pub fn div_euclid(self, divisor: T) -> T;
    pub fn rem_euclid(self, divisor: T) -> T;
    pub fn mul_add(self, factor: T, term: T) -> T;
}

macro_rules! floats {
    ($($float:ident $bits:ident $bytes:literal),+) => {$(
        #[also(float)]
        #[native(float)]
        impl crate::primitive::$float {
            pub fn to_bits(self) -> $bits;
            pub fn from_bits(bits: $bits) -> Self;
            pub fn to_le_bytes(self) -> [u8; $bytes] { self.to_bits().to_le_bytes() }
            pub fn to_be_bytes(self) -> [u8; $bytes] { self.to_bits().to_be_bytes() }
            pub fn to_ne_bytes(self) -> [u8; $bytes] { self.to_bits().to_ne_bytes() }
            pub fn from_le_bytes(bytes: [u8; $bytes]) -> Self { Self::from_bits($bits::from_le_bytes(bytes)) }
            pub fn from_be_bytes(bytes: [u8; $bytes]) -> Self { Self::from_bits($bits::from_be_bytes(bytes)) }
            pub fn from_ne_bytes(bytes: [u8; $bytes]) -> Self { Self::from_bits($bits::from_ne_bytes(bytes)) }
        }
    )+};
}

floats!(f32 u32 4, f64 u64 8);
