//! `float8`. Its conversions saturate, and it takes its largest value for an infinity.

use half::f16;
use std::cmp::Ordering;
use std::num::FpCategory;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign};

macro_rules! operators {
    ($ty:ident: $($name:ident $method:ident $assign:ident $update:ident $sign:tt),+) => {$(
        impl $name for $ty { type Output = $ty; fn $method(self, other: $ty) -> $ty { $ty::from_f32(self.to_f32() $sign other.to_f32()) } }
        impl $assign for $ty { fn $update(&mut self, other: $ty) { *self = *self $sign other } }
    )+};
}

macro_rules! float {
    ($ty:ident, nan = $nan:literal, one = $one:literal, $($code:ident = $bits:literal),+; $($count:ident: $int:ty = $value:expr),+) => {
        #[number]
        #[repr(transparent)]
        #[derive(Clone, Copy, Default)]
        pub struct $ty(probfp::$ty);

        impl $ty {
            $(pub const $code: Self = Self::from_bits($bits);)+
            $(pub const $count: $int = $value;)+
            pub const DIGITS: u32 = 0;
            pub const NAN: Self = Self::from_bits($nan);
            pub const INFINITY: Self = Self(probfp::$ty::MAX);
            pub const NEG_INFINITY: Self = Self(probfp::$ty::MIN);
            pub const MIN: Self = Self(-Self::MAX.0);
            pub const MIN_POSITIVE: Self = Self(probfp::$ty::MIN_POSITIVE);
            pub const MIN_POSITIVE_SUBNORMAL: Self = Self::from_bits(1);
            pub const MAX_SUBNORMAL: Self = Self(probfp::$ty::MAX_SUBNORMAL);
            pub const ZERO: Self = Self::from_bits(0);
            pub const NEG_ZERO: Self = Self::from_bits(0x80);
            pub const ONE: Self = Self::from_bits($one);
            pub const NEG_ONE: Self = Self::from_bits($one + 0x80);
            reals!($ty: PI TAU E SQRT_2 FRAC_1_PI FRAC_2_PI FRAC_1_SQRT_2 FRAC_2_SQRT_PI FRAC_PI_2 FRAC_PI_3 FRAC_PI_4 FRAC_PI_6 FRAC_PI_8);
            reals!($ty: LN_2 LN_10 LOG2_E LOG2_10 LOG10_E LOG10_2);

            pub fn from_bits(bits: u8) -> Self { Self(probfp::$ty::from_bits(bits)) }
            pub fn to_bits(&self) -> u8 { self.0.to_bits() }
            pub fn from_f32(value: f32) -> Self { Self(probfp::$ty::from_f32_saturating(value)) }
            pub fn from_f64(value: f64) -> Self { Self(probfp::$ty::from_f64_saturating(value)) }
            pub fn to_f16(&self) -> f16 { std::native::cast(self.0) }
            pub fn to_f32(&self) -> f32 { self.0.to_f32() }
            pub fn to_f64(&self) -> f64 { self.0.to_f64() }
            pub fn is_sign_positive(&self) -> bool { self.0.is_sign_positive() }
            pub fn is_sign_negative(&self) -> bool { self.0.is_sign_negative() }
            /// E5M2 has other NaNs too, which it takes for numbers.
            pub fn is_nan(&self) -> bool { self.0.is_nan() && ($nan == 0x7F || self.to_bits() & 0x7F == $nan) }
            pub fn is_infinite(&self) -> bool { self.0.abs() == Self::INFINITY.0 }
            pub fn is_finite(&self) -> bool { !self.is_infinite() && !self.is_nan() }
            pub fn is_normal(&self) -> bool { !(self.0.abs() < Self::MIN_POSITIVE.0) && self.is_finite() }
            pub fn min(self, other: Self) -> Self { if other < self { other } else { self } }
            pub fn max(self, other: Self) -> Self { if other > self { other } else { self } }
            pub fn clamp(self, min: Self, max: Self) -> Self { self.max(min).min(max) }
            pub fn copysign(self, sign: Self) -> Self { Self(self.0.copysign(sign.0)) }
            pub fn signum(self) -> Self { if self.is_nan() { self } else { Self::ONE.copysign(self) } }
            pub fn total_cmp(&self, other: &Self) -> Ordering { rank(self.to_bits()).cmp(&rank(other.to_bits())) }
            #[stub] pub fn classify(&self) -> FpCategory;
        }

        impl PartialEq for $ty {
            fn eq(&self, other: &Self) -> bool { self.0 == other.0 || $nan != 0x7F && self.0.is_nan() && !self.is_nan() && self.to_bits() == other.to_bits() }
        }

        impl PartialOrd for $ty {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                let is_by_bits = $nan != 0x7F && (self.0.is_nan() || other.0.is_nan()) && !self.is_nan() && !other.is_nan();
                if is_by_bits { Some(self.total_cmp(other)) } else { self.0.partial_cmp(&other.0) }
            }
        }

        operators!($ty: Add add AddAssign add_assign +, Sub sub SubAssign sub_assign -, Mul mul MulAssign mul_assign *, Div div DivAssign div_assign /, Rem rem RemAssign rem_assign %);
        impl Neg for $ty { type Output = $ty; fn neg(self) -> $ty { $ty::from_f32(-self.to_f32()) } }
        impl From<f16> for $ty { fn from(value: f16) -> $ty { $ty::from_f32(value.to_f32()) } }
        impl From<f32> for $ty { fn from(value: f32) -> $ty { $ty::from_f32(value) } }
        impl From<f64> for $ty { fn from(value: f64) -> $ty { $ty::from_f64(value) } }
        impl From<$ty> for f16 { fn from(value: $ty) -> f16 { value.to_f16() } }
        impl From<$ty> for f32 { fn from(value: $ty) -> f32 { value.to_f32() } }
        impl From<$ty> for f64 { fn from(value: $ty) -> f64 { value.to_f64() } }
    };
}

macro_rules! reals {
    ($ty:ident: $($name:ident)+) => { $(pub const $name: Self = Self(probfp::$ty::$name);)+ };
}

fn rank(bits: u8) -> i16 { if bits < 0x80 { bits as i16 } else { 0x7F - bits as i16 } }

float!(F8E4M3, nan = 0x7F, one = 0x38, MAX = 0x7D, EPSILON = 0x20; MANTISSA_DIGITS: u32 = 3, MIN_EXP: i32 = -5, MAX_EXP: i32 = 7, MIN_10_EXP: i32 = -1, MAX_10_EXP: i32 = 2);
float!(F8E5M2, nan = 0x7E, one = 0x3C, MAX = 0x7A, EPSILON = 0x34; MANTISSA_DIGITS: u32 = 2, MIN_EXP: i32 = -13, MAX_EXP: i32 = 15, MIN_10_EXP: i32 = -4, MAX_10_EXP: i32 = 4);
