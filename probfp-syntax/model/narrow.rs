//! What the types of `half` and of `probfp` have in common, for the `Kind` in scope.

use std::cmp::Ordering;
use std::num::FpCategory;

macro_rules! constants {
    ($ty:ty: $($name:ident)+) => { $(#[native(float)] pub const $name: $ty;)+ };
}

#[native(float)]
impl<T: Kind> T {
    constants!(u32: RADIX MANTISSA_DIGITS DIGITS);
    constants!(i32: MIN_EXP MAX_EXP MIN_10_EXP MAX_10_EXP);
    constants!(T: ZERO NEG_ZERO ONE NEG_ONE EPSILON MIN MAX MIN_POSITIVE MIN_POSITIVE_SUBNORMAL MAX_SUBNORMAL NAN INFINITY NEG_INFINITY);
    constants!(T: E PI SQRT_2 FRAC_1_PI FRAC_2_PI FRAC_1_SQRT_2 FRAC_2_SQRT_PI FRAC_PI_2 FRAC_PI_3 FRAC_PI_4 FRAC_PI_6 FRAC_PI_8);
    constants!(T: LN_2 LN_10 LOG2_E LOG2_10 LOG10_E LOG10_2);

    pub fn from_f32(value: f32) -> T;
    pub fn from_f64(value: f64) -> T;
    pub fn from_f32_const(value: f32) -> T;
    pub fn from_f64_const(value: f64) -> T;
    pub fn to_f32(self) -> f32;
    pub fn to_f64(self) -> f64;
    pub fn to_f32_const(self) -> f32;
    pub fn to_f64_const(self) -> f64;
    pub fn is_nan(self) -> bool;
    pub fn is_infinite(self) -> bool;
    pub fn is_finite(self) -> bool;
    pub fn is_normal(self) -> bool;
    pub fn is_sign_positive(self) -> bool;
    pub fn is_sign_negative(self) -> bool;
    pub fn signum(self) -> T;
    pub fn copysign(self, sign: T) -> T;
    pub fn max(self, other: T) -> T;
    pub fn min(self, other: T) -> T;
    pub fn clamp(self, min: T, max: T) -> T;
    pub fn total_cmp(&self, other: &T) -> Ordering;
    pub fn classify(self) -> FpCategory { std::num::classify(self) }
}

impl<T: Kind> From<T> for f32 { #[native(float, to_f32)] fn from(value: T) -> f32; }
impl<T: Kind> From<T> for f64 { #[native(float, to_f64)] fn from(value: T) -> f64; }
impl<T: Kind> From<u8> for T { #[native(number, cast)] fn from(value: u8) -> T; }
impl<T: Kind> From<i8> for T { #[native(number, cast)] fn from(value: i8) -> T; }
