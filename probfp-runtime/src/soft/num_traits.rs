//! `num-traits` support, so that generic float code takes the softfloat types.

use super::for_each_type;
use crate::Wide;
use core::cmp::Ordering;
use core::num::FpCategory;
use num_traits::float::TotalOrder;
use num_traits::{
    AsPrimitive, Bounded, Float, FloatConst, FromPrimitive, Inv, MulAdd, Num, NumCast, One,
    ParseFloatError, Signed, ToPrimitive, Zero,
};

/// Trait functions that give a constant, and trait methods that call the inherent one.
macro_rules! forward {
    ($($function:ident = $constant:ident),+) => {$(
        fn $function() -> Self {
            Self::$constant
        }
    )+};
    ($([$($method:ident)+] $parameters:tt -> $result:ty;)+) => {$($(
        forward!(@method $method $parameters -> $result);
    )+)+};
    (@method $method:ident ($($parameter:ident: $type:ty),*) -> $result:ty) => {
        #[inline]
        fn $method(self $(, $parameter: $type)*) -> $result {
            Self::$method(self $(, $parameter)*)
        }
    };
}

/// The integer without the rounding to `f64` that would come before the one to the format.
fn widened(n: i128) -> Wide {
    let hi = n as f64;
    Wide {
        hi,
        lo: (n - hi as i128) as f64,
    }
}

macro_rules! num_traits {
    ([$($generics:tt)*] $type:ty, $bits:ty) => {
        impl<$($generics)*> Zero for $type {
            forward!(zero = ZERO);

            fn is_zero(&self) -> bool {
                *self == Self::ZERO
            }
        }

        impl<$($generics)*> One for $type {
            forward!(one = ONE);
        }

        impl<$($generics)*> Bounded for $type {
            forward!(min_value = MIN, max_value = MAX);
        }

        impl<$($generics)*> Num for $type {
            type FromStrRadixErr = ParseFloatError;

            fn from_str_radix(text: &str, radix: u32) -> Result<Self, ParseFloatError> {
                match text.parse() {
                    Ok(value) if radix == 10 => Ok(value),
                    _ => f64::from_str_radix(text, radix).map(Self::from_f64),
                }
            }
        }

        impl<$($generics)*> ToPrimitive for $type {
            fn to_i64(&self) -> Option<i64> {
                Self::to_f64(*self).to_i64()
            }

            fn to_u64(&self) -> Option<u64> {
                Self::to_f64(*self).to_u64()
            }

            fn to_f64(&self) -> Option<f64> {
                Some(Self::to_f64(*self))
            }
        }

        impl<$($generics)*> FromPrimitive for $type {
            fn from_i64(n: i64) -> Option<Self> {
                Some(Self::from_wide(widened(n.into())))
            }

            fn from_u64(n: u64) -> Option<Self> {
                Some(Self::from_wide(widened(n.into())))
            }

            fn from_f64(n: f64) -> Option<Self> {
                Some(Self::from_f64(n))
            }
        }

        impl<$($generics)*> NumCast for $type {
            fn from<T: ToPrimitive>(n: T) -> Option<Self> {
                let value = n.to_f64()?;
                Some(match n.to_i128() {
                    Some(whole) if whole.unsigned_abs() > 1 << 53 => {
                        Self::from_wide(widened(whole))
                    }
                    _ => Self::from_f64(value),
                })
            }
        }

        impl<$($generics)*> Signed for $type {
            fn abs(&self) -> Self {
                Self::abs(*self)
            }

            fn abs_sub(&self, other: &Self) -> Self {
                if self <= other { Self::ZERO } else { self - other }
            }

            fn signum(&self) -> Self {
                Self::signum(*self)
            }

            fn is_positive(&self) -> bool {
                Self::is_sign_positive(*self)
            }

            fn is_negative(&self) -> bool {
                Self::is_sign_negative(*self)
            }
        }

        impl<$($generics)*> Inv for $type {
            type Output = Self;

            fn inv(self) -> Self {
                self.recip()
            }
        }

        impl<$($generics)*> MulAdd for $type {
            type Output = Self;

            forward!([mul_add] (a: Self, b: Self) -> Self;);
        }

        impl<$($generics)*> TotalOrder for $type {
            fn total_cmp(&self, other: &Self) -> Ordering {
                Self::total_cmp(self, other)
            }
        }

        impl<$($generics)*> FloatConst for $type {
            forward!(
                E = E, PI = PI, TAU = TAU, SQRT_2 = SQRT_2, FRAC_1_PI = FRAC_1_PI,
                FRAC_2_PI = FRAC_2_PI, FRAC_1_SQRT_2 = FRAC_1_SQRT_2,
                FRAC_2_SQRT_PI = FRAC_2_SQRT_PI, FRAC_PI_2 = FRAC_PI_2, FRAC_PI_3 = FRAC_PI_3,
                FRAC_PI_4 = FRAC_PI_4, FRAC_PI_6 = FRAC_PI_6, FRAC_PI_8 = FRAC_PI_8, LN_2 = LN_2,
                LN_10 = LN_10, LOG2_E = LOG2_E, LOG2_10 = LOG2_10, LOG10_E = LOG10_E,
                LOG10_2 = LOG10_2
            );
        }

        /// In a format without them, `infinity()` and `nan()` are what converting one gives.
        impl<$($generics)*> Float for $type {
            forward!(
                 neg_zero = NEG_ZERO, min_value = MIN, max_value = MAX,
                min_positive_value = MIN_POSITIVE, epsilon = EPSILON
            );
            forward! {
                [is_nan is_infinite is_finite is_normal] () -> bool;
                [is_sign_positive is_sign_negative] () -> bool;
                [
                    floor ceil round trunc fract abs signum recip sqrt cbrt exp exp2 exp_m1 ln log2
                    log10 ln_1p sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh
                    to_degrees to_radians
                ] () -> Self;
                [powf log min max hypot atan2 copysign] (other: Self) -> Self;
                [mul_add clamp] (a: Self, b: Self) -> Self;
                [powi] (n: i32) -> Self;
                [sin_cos] () -> (Self, Self);
                [classify] () -> FpCategory;
            }

            fn nan() -> Self {
                Self::from_f64_const(f64::NAN)
            }

            fn infinity() -> Self {
                Self::from_f64_const(f64::INFINITY)
            }

            fn neg_infinity() -> Self {
                Self::from_f64_const(f64::NEG_INFINITY)
            }

            fn abs_sub(self, other: Self) -> Self {
                Signed::abs_sub(&self, &other)
            }

            fn integer_decode(self) -> (u64, i16, i8) {
                Float::integer_decode(Self::to_f64(self))
            }
        }

        num_traits!(@casts [$($generics)*] $type, f32 f64 i8 i16 i32 u8 u16 u32);
    };
    (@casts $generics:tt $type:ty, $($primitive:ty)+) => {
        $(num_traits!(@cast $generics $type, $primitive);)+
    };
    (@cast [$($generics:tt)*] $type:ty, $primitive:ty) => {
        impl<$($generics)*> AsPrimitive<$primitive> for $type {
            fn as_(self) -> $primitive {
                Self::to_f64(self).as_()
            }
        }

        impl<$($generics)*> AsPrimitive<$type> for $primitive {
            fn as_(self) -> $type {
                <$type>::from_f64(self.into())
            }
        }
    };
}

for_each_type!(num_traits);
