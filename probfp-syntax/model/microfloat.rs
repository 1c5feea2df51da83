//! `microfloat`, which computes in `f32` and converts back. Its `f8e4m3` is IEEE-like; OCP's is `f8e4m3fn`.

use probfp::__private::{Fnuz, Power, power_from_bits, power_to_bits, saturated_power};
use probfp::Soft;
use std::cmp::Ordering;
use std::iter::{Product, Sum};
use std::native::cast;
use std::num::FpCategory;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

/// The crate keeps bits above the sign, which a float cannot.
#[stub] fn with_bits_above_the_sign<T>() -> T;

macro_rules! functions {
    ($($name:ident $function:ident),+) => { $(pub fn $name(self) -> Self { Self::from_f32(libm::$function(self.to_f32())) })+ };
}

/// Where there is no NaN, these give +0 under their least argument.
macro_rules! logarithms {
    ($($name:ident $function:ident $least:expr),+) => {$(
        pub fn $name(self) -> Self { if !Self::has_nan() && self.to_f32() < $least { Self::from_f32(f32::NAN).abs() } else { Self::from_f32(libm::$function(self.to_f32())) } }
    )+};
}

macro_rules! operators {
    ($ty:ident: $($name:ident $method:ident $assign:ident $update:ident $sign:tt),+) => {$(
        impl $name for $ty { type Output = $ty; fn $method(self, other: $ty) -> $ty { $ty::from_f32(self.to_f32() $sign other.to_f32()) } }
        impl $assign for $ty { fn $update(&mut self, other: $ty) { *self = *self $sign other } }
    )+};
}

macro_rules! folds {
    ($ty:ident: $($name:ident $method:ident $start:ident $sign:tt),+) => {$(
        impl $name for $ty { fn $method<I: Iterator<Item = $ty>>(items: I) -> $ty { items.fold($ty::$start, |total, item| total $sign item) } }
        impl<'a> $name<&'a $ty> for $ty { fn $method<I: Iterator<Item = &'a $ty>>(items: I) -> $ty { items.fold($ty::$start, |total, item| total $sign *item) } }
    )+};
}

/// All that follows from `from_f32`, `from_bits` and `to_bits`.
macro_rules! common {
    ($ty:ident($inner:ty), $width:literal $exponent:literal $mantissa:literal $bias:literal, $has_inf:literal $has_nan:literal) => {
        #[number]
        #[derive(Clone, Copy, PartialEq, PartialOrd)]
        pub struct $ty($inner);

        impl $ty {
            pub const RADIX: u32 = 2;
            pub const STORAGE_BITS: u32 = $width;
            pub const EXPONENT_BITS: u32 = $exponent;
            pub const MANTISSA_BITS: u32 = $mantissa;
            pub const DIGITS: u32 = $mantissa + 1;
            pub const MANTISSA_DIGITS: u32 = $mantissa + 1;
            pub const EXPONENT_BIAS: i32 = $bias;
            pub const ZERO: Self = Self::from_bits(0);
            pub const ONE: Self = Self(<$inner>::ONE);
            pub const NAN: Self = Self(<$inner>::NAN);
            pub fn has_inf() -> bool { $has_inf }
            pub fn has_nan() -> bool { $has_nan }
            pub fn is_finite_only() -> bool { !$has_nan }
            pub fn from_f64(value: f64) -> Self { Self::from_f32(value as f32) }
            pub fn to_f32(self) -> f32 { cast(self.0) }
            pub fn to_f64(self) -> f64 { cast(self.0) }
            pub fn from_le_bytes(bytes: [u8; 1]) -> Self { Self::from_bits(bytes[0]) }
            pub fn from_be_bytes(bytes: [u8; 1]) -> Self { Self::from_bits(bytes[0]) }
            pub fn from_ne_bytes(bytes: [u8; 1]) -> Self { Self::from_bits(bytes[0]) }
            pub fn to_le_bytes(self) -> [u8; 1] { [self.to_bits()] }
            pub fn to_be_bytes(self) -> [u8; 1] { [self.to_bits()] }
            pub fn to_ne_bytes(self) -> [u8; 1] { [self.to_bits()] }
            pub fn is_nan(self) -> bool { self.0.is_nan() }
            pub fn is_infinite(self) -> bool { self.0.is_infinite() }
            pub fn is_finite(self) -> bool { self.0.is_finite() }
            pub fn is_normal(self) -> bool { self.0.is_normal() }
            pub fn classify(self) -> FpCategory { self.0.classify() }
            pub fn is_sign_positive(self) -> bool { self.0.is_sign_positive() }
            pub fn is_sign_negative(self) -> bool { self.0.is_sign_negative() }
            pub fn abs(self) -> Self { Self(self.0.abs()) }
            pub fn signum(self) -> Self { if self.0 == <$inner>::ZERO { self } else { Self(self.0.signum()) } }
            pub fn recip(self) -> Self { Self::from_f32(1.0 / self.to_f32()) }
            pub fn min(self, other: Self) -> Self { if other.is_nan() || self < other { self } else { other } }
            pub fn max(self, other: Self) -> Self { if other.is_nan() || self > other { self } else { other } }
            pub fn clamp(self, min: Self, max: Self) -> Self { Self(self.0.clamp(min.0, max.0)) }
            functions!(floor floorf, ceil ceilf, trunc truncf, round_ties_even rintf, exp expf, exp2 exp2f, exp_m1 expm1f, log10 log10f, cbrt cbrtf);
            functions!(sin sinf, cos cosf, tan tanf, asin asinf, acos acosf, atan atanf, sinh sinhf, cosh coshf, tanh tanhf);
            logarithms!(sqrt sqrtf 0.0, ln logf 0.0, log2 log2f 0.0, ln_1p log1pf -1.0);
            pub fn hypot(self, other: Self) -> Self { Self::from_f32(libm::hypotf(self.to_f32(), other.to_f32())) }
            pub fn atan2(self, other: Self) -> Self { Self::from_f32(libm::atan2f(self.to_f32(), other.to_f32())) }
            #[stub] pub fn powf(self, exponent: Self) -> Self;
            #[stub] pub fn copysign(self, sign: Self) -> Self;
            #[stub] pub fn next_up(self) -> Self;
            #[stub] pub fn next_down(self) -> Self;
            #[stub] pub fn total_cmp(&self, other: &Self) -> Ordering;
        }

        impl Default for $ty { fn default() -> $ty { $ty::ZERO } }
        impl Div for $ty {
            type Output = $ty;
            fn div(self, other: $ty) -> $ty {
                let (a, b) = (self.to_f32(), other.to_f32());
                if !$has_nan && a == 0.0 && b == 0.0 { $ty::from_f32(a / b).abs() } else { $ty::from_f32(a / b) }
            }
        }
        impl DivAssign for $ty { fn div_assign(&mut self, other: $ty) { *self = *self / other } }
        operators!($ty: Add add AddAssign add_assign +, Sub sub SubAssign sub_assign -, Mul mul MulAssign mul_assign *);
        folds!($ty: Sum sum ZERO +, Product product ONE *);
    };
}

macro_rules! signed {
    ($($ty:ident($inner:ty), $width:literal $exponent:literal $mantissa:literal $bias:literal, $has_inf:literal $has_nan:literal;)+) => {$(
        common!($ty($inner), $width $exponent $mantissa $bias, $has_inf $has_nan);

        impl $ty {
            pub const NEG_ZERO: Self = Self(<$inner>::NEG_ZERO);
            pub const NEG_ONE: Self = Self(<$inner>::NEG_ONE);
            pub const MIN: Self = Self(<$inner>::MIN);
            pub const MAX: Self = Self(<$inner>::MAX);
            pub const MIN_POSITIVE: Self = Self(<$inner>::MIN_POSITIVE);
            pub const MIN_POSITIVE_SUBNORMAL: Self = Self(<$inner>::MIN_POSITIVE_SUBNORMAL);
            pub const MAX_SUBNORMAL: Self = Self(<$inner>::MAX_SUBNORMAL);
            pub const INFINITY: Self = Self(<$inner>::INFINITY);
            pub const NEG_INFINITY: Self = Self(<$inner>::NEG_INFINITY);
            /// It is the value after 1.
            pub const EPSILON: Self = Self::from_bits(($bias << $mantissa) + 1);
            pub fn to_bits(self) -> u8 { self.0.to_bits() as u8 }
            pub fn from_bits(bits: u8) -> Self { if (bits as u32) >> $width > 0 { with_bits_above_the_sign() } else { Self(<$inner>::from_bits(bits as _)) } }

            /// A tie at the top overflows, also in `f8e4m3fn`, whose largest value is even.
            pub fn from_f32(value: f32) -> Self {
                let is_tie = $bias == 7 && !$has_inf && value.abs() == 464.0;
                Self(cast(if is_tie { value * 2.0 } else { value }))
            }
        }

        impl Neg for $ty { type Output = $ty; fn neg(self) -> $ty { $ty(-self.0) } }
    )+};
}

signed! {
    f8e3m4(Soft<3, 4>), 8 3 4 3, true true;
    f8e4m3(Soft<4, 3>), 8 4 3 7, true true;
    f8e5m2(probfp::F8E5M2), 8 5 2 15, true true;
    f8e4m3fn(probfp::F8E4M3), 8 4 3 7, false true;
    f8e4m3fnuz(probfp::F8E4M3Fnuz), 8 4 3 8, false true;
    f8e4m3b11fnuz(Fnuz<4, 3, 11>), 8 4 3 11, false true;
    f8e5m2fnuz(probfp::F8E5M2Fnuz), 8 5 2 16, false true;
    f6e2m3fn(probfp::F6E2M3), 6 2 3 1, false false;
    f6e3m2fn(probfp::F6E3M2), 6 3 2 3, false false;
    f4e2m1fn(probfp::F4E2M1), 4 2 1 1, false false;
}

common!(f8e8m0fnu(Power), 8 8 0 127, false true);

impl f8e8m0fnu {
    pub const NEG_ZERO: Self = Self::NAN;
    pub const NEG_ONE: Self = Self::NAN;
    pub const INFINITY: Self = Self::NAN;
    pub const NEG_INFINITY: Self = Self::NAN;
    pub const MIN: Self = Self::ZERO;
    pub const MAX: Self = Self::from_bits(254);
    pub const MIN_POSITIVE: Self = Self::ZERO;
    pub const MIN_POSITIVE_SUBNORMAL: Self = Self::ZERO;
    pub const MAX_SUBNORMAL: Self = Self::ZERO;
    pub const EPSILON: Self = Self::ONE;
    pub fn to_bits(self) -> u8 { power_to_bits(self.0) }
    pub fn from_bits(bits: u8) -> Self { Self(power_from_bits(bits)) }
    pub fn from_f32(value: f32) -> Self { if value > 0.0 && value.is_finite() { Self(saturated_power(cast(value))) } else { Self::NAN } }
}

impl Neg for f8e8m0fnu { type Output = Self; fn neg(self) -> Self { Self::NAN } }
