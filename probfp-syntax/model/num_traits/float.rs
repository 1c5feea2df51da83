//! The traits of floats. With `std` they are std's methods, and otherwise `libm`'s functions.

use crate::{Num, NumCast};
use std::cmp::Ordering;
use std::native::{Floating, HalfFloat, NativeFloat, SoftFloat, cast, one, zero};
use std::num::FpCategory;
use std::ops::Neg;

macro_rules! declare {
    ($($parameters:tt -> $result:ty: $($name:ident)+;)+) => { $($(fn $name $parameters -> $result;)+)+ };
}

/// What `Float`, `FloatCore` and `Real` all have.
macro_rules! common {
    () => {
        declare! {
            () -> Self: min_value max_value min_positive_value epsilon;
            (self) -> bool: is_sign_positive is_sign_negative;
            (self) -> Self: abs signum recip to_degrees to_radians;
            (self, other: Self) -> Self: min max;
        }
    };
}

macro_rules! special_values {
    () => {
        declare! {
            () -> Self: nan infinity neg_infinity neg_zero;
            (self) -> bool: is_nan is_infinite is_finite is_normal is_subnormal;
            (self, min: Self, max: Self) -> Self: clamp;
        }
    };
}

macro_rules! roundings {
    () => { declare!((self) -> Self: floor ceil round trunc fract;); };
}

/// With neither `std` nor `libm`, a whole part that is zero loses its sign.
macro_rules! by_remainder {
    () => {
        fn fract(self) -> T { if self == zero() { zero() } else { self % one::<T>() } }
        fn trunc(self) -> T { moved(self, false, false) }
        fn floor(self) -> T { moved(self, self < zero(), false) }
        fn ceil(self) -> T { moved(self, false, self > zero()) }
        fn round(self) -> T { let rest = FloatCore::fract(self); moved(self, rest + rest <= -one::<T>(), rest + rest >= one()) }
    };
}

/// Without its fraction, if it has one, and then a step down or up.
fn moved<T: NativeFloat>(value: T, down: bool, up: bool) -> T {
    let rest = FloatCore::fract(value);
    if !(FloatCore::abs(rest) > zero()) { value } else if down { value - rest - one::<T>() } else if up { value - rest + one::<T>() } else { value - rest }
}

macro_rules! functions {
    () => {
        declare! {
            (self) -> Self: sqrt cbrt exp exp2 exp_m1 ln ln_1p log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh;
            (self, other: Self) -> Self: powf log hypot atan2;
            (self, factor: Self, term: Self) -> Self: mul_add;
            (self) -> (Self, Self): sin_cos;
        }
    };
}

pub trait Float: Num + Copy + NumCast + PartialOrd + Neg<Output = Self> {
    common!();
    special_values!();
    roundings!();
    functions!();
    fn classify(self) -> FpCategory;
    fn powi(self, exponent: i32) -> Self;
    fn abs_sub(self, other: Self) -> Self;
    fn integer_decode(self) -> (u64, i16, i8);
    fn copysign(self, sign: Self) -> Self { if Self::is_sign_negative(self) == Self::is_sign_negative(sign) { self } else { -self } }
}

pub trait FloatCore: Num + Copy + NumCast + PartialOrd + Neg<Output = Self> {
    common!();
    special_values!();
    roundings!();
    fn classify(self) -> FpCategory;
    fn integer_decode(self) -> (u64, i16, i8);
    fn powi(self, exponent: i32) -> Self { crate::pow(if exponent < 0 { Self::recip(self) } else { self }, exponent.unsigned_abs() as usize) }
}

pub trait Real: Num + Copy + NumCast + PartialOrd + Neg<Output = Self> {
    common!();
    roundings!();
    functions!();
    fn powi(self, exponent: i32) -> Self;
    fn abs_sub(self, other: Self) -> Self;
}

macro_rules! float {
    ($(#[$group:meta])+ $kind:ident { $($own:item)+ }) => {
        $(#[$group])+
        impl<T: $kind> Float for T {
            common!();
            special_values!();
            roundings!();
            functions!();
            fn copysign(self, sign: T) -> T;
            fn classify(self) -> FpCategory { std::num::classify(self) }
            $($own)+
        }
    };
}

float! {
    #[cfg_attr(feature = "std", native(float))] #[cfg_attr(not(feature = "std"), native(libm))] NativeFloat {
        #[cfg(feature = "std")] fn powi(self, exponent: i32) -> T;
        #[cfg(not(feature = "std"))] fn powi(self, exponent: i32) -> T { FloatCore::powi(self, exponent) }
        fn abs_sub(self, other: T) -> T { if self <= other { zero() } else { self - other } }
    }
}

float! {
    #[cfg_attr(feature = "std", native(float))] #[cfg_attr(not(feature = "std"), native(libm))] HalfFloat {
        #[cfg(feature = "std")] fn powi(self, exponent: i32) -> T;
        #[cfg(not(feature = "std"))] #[stub] fn powi(self, exponent: i32) -> T;
        fn abs_sub(self, other: T) -> T { cast((cast::<T, f32>(self) - cast::<T, f32>(other)).max(0.0)) }
    }
}

float! {
    #[native(float)] SoftFloat {
        fn powi(self, exponent: i32) -> T;
        fn abs_sub(self, other: T) -> T { if self <= other { zero() } else { self - other } }
    }
}

#[native(float)]
impl<T: NativeFloat> FloatCore for T {
    common!();
    special_values!();
    #[cfg(any(feature = "std", feature = "libm"))] roundings!();
    #[cfg(feature = "std")] fn powi(self, exponent: i32) -> T;
    fn classify(self) -> FpCategory { std::num::classify(self) }

    #[cfg(not(any(feature = "std", feature = "libm")))] by_remainder!();
}

#[native(float)]
impl<T: HalfFloat> FloatCore for T {
    fn max(self, other: T) -> T { if self != self || self < other { other } else { self } }
    fn min(self, other: T) -> T { if self != self || self > other { other } else { self } }
    common!();
    special_values!();
    roundings!();
    #[stub] fn powi(self, exponent: i32) -> T;
    fn classify(self) -> FpCategory { std::num::classify(self) }
}

macro_rules! forward {
    ($($parameters:tt $arguments:tt -> $result:ty: $($name:ident)+;)+) => { $($(fn $name $parameters -> $result { <T as Float>::$name $arguments })+)+ };
}

impl<T: Float> Real for T {
    forward! {
        () () -> T: min_value max_value min_positive_value epsilon;
        (self) (self) -> bool: is_sign_positive is_sign_negative;
        (self) (self) -> T: abs signum recip to_degrees to_radians floor ceil round trunc fract sqrt cbrt exp exp2 exp_m1 ln ln_1p log2 log10;
        (self) (self) -> T: sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh;
        (self, other: T) (self, other) -> T: min max powf log hypot atan2 abs_sub;
        (self, factor: T, term: T) (self, factor, term) -> T: mul_add;
        (self, exponent: i32) (self, exponent) -> T: powi;
        (self) (self) -> (T, T): sin_cos;
    }
}

macro_rules! constants {
    () => {
        declare! {
            () -> Self: E PI TAU SQRT_2 FRAC_1_PI FRAC_2_PI FRAC_1_SQRT_2 FRAC_2_SQRT_PI FRAC_PI_2 FRAC_PI_3 FRAC_PI_4 FRAC_PI_6 FRAC_PI_8;
            () -> Self: LN_2 LN_10 LOG2_E LOG2_10 LOG10_E LOG10_2;
        }
    };
}

pub trait FloatConst { constants!(); }

#[native(float)] impl<T: Floating> FloatConst for T { constants!(); }

pub trait TotalOrder { fn total_cmp(&self, other: &Self) -> Ordering; }

#[native(float)] impl<T: Floating> TotalOrder for T { fn total_cmp(&self, other: &T) -> Ordering; }
