//! The constants, methods and operators of a float, for any type that has a few primitives.
//!
//! Each macro takes `[generic parameters] Type`, and says what it needs of the type.

/// Needs `const FORMAT: Format` and `const fn from_wide(Wide) -> Self`.
macro_rules! float_constants {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> $type {
            /// The base of the format.
            pub const RADIX: u32 = 2;
            /// The significant bits, the implicit one included.
            pub const MANTISSA_DIGITS: u32 = Self::FORMAT.mantissa_bits() + 1;
            /// The significant decimal digits that always survive a round trip.
            pub const DIGITS: u32 = (1_u64 << Self::FORMAT.mantissa_bits()).ilog10();
            /// One more than the exponent of the smallest normal value.
            pub const MIN_EXP: i32 = Self::FORMAT.min_exponent() + 1;
            /// One more than the exponent of the largest value.
            pub const MAX_EXP: i32 = Self::FORMAT.max_exponent() + 1;
            /// The least x for which 10ˣ is normal.
            pub const MIN_10_EXP: i32 =
                -$crate::soft::surface::floor_log10(1.0 / Self::FORMAT.min_normal());
            /// The greatest x for which 10ˣ is finite.
            pub const MAX_10_EXP: i32 = $crate::soft::surface::floor_log10(Self::FORMAT.max());

            $crate::soft::surface::float_constants! { @values
                "Zero." ZERO = 0.0;
                "Negative zero." NEG_ZERO = -0.0;
                "One." ONE = 1.0;
                "Minus one." NEG_ONE = -1.0;

                "The largest finite value." MAX = Self::FORMAT.max();
                "The most negative finite value." MIN = -Self::FORMAT.max();
                "The step from 1 to the next value." EPSILON = Self::FORMAT.epsilon();
                "The smallest positive normal value." MIN_POSITIVE = Self::FORMAT.min_normal();
                "The smallest positive value."
                MIN_POSITIVE_SUBNORMAL = Self::FORMAT.min_subnormal();
                "The largest subnormal value."
                MAX_SUBNORMAL = Self::FORMAT.min_normal() - Self::FORMAT.min_subnormal();
            }
            $crate::soft::surface::float_constants! { @reals
                E PI TAU SQRT_2 FRAC_1_PI FRAC_2_PI FRAC_1_SQRT_2 FRAC_2_SQRT_PI FRAC_PI_2 FRAC_PI_3
                FRAC_PI_4 FRAC_PI_6 FRAC_PI_8 LN_2 LN_10 LOG2_E LOG2_10 LOG10_E LOG10_2
            }
        }
    };
    (@values $($doc:literal $name:ident = $value:expr;)+) => {$(
        #[doc = $doc]
        pub const $name: Self = Self::from_wide($crate::Wide::exact($value));
    )+};
    (@reals $($name:ident)+) => {$(
        #[doc = concat!("The value nearest to [`core::f64::consts::", stringify!($name), "`].")]
        pub const $name: Self = Self::from_wide($crate::wide::constants::$name);
    )+};
}

/// For a number of at least 1.
pub(crate) const fn floor_log10(mut x: f64) -> i32 {
    let mut exponent = 0;
    while x >= 10.0 {
        x /= 10.0;
        exponent += 1;
    }
    exponent
}

/// Needs `const FORMAT: Format` and `const fn to_f64(self) -> f64`.
macro_rules! float_comparisons {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> $type {
            $crate::soft::surface::float_comparisons! { @tests
                is_nan is_infinite is_finite is_sign_positive is_sign_negative
            }

            /// Whether it is neither zero, subnormal, infinite nor NaN.
            pub const fn is_normal(self) -> bool {
                matches!(self.classify(), core::num::FpCategory::Normal)
            }

            /// Whether it lies between zero and the smallest normal value.
            pub const fn is_subnormal(self) -> bool {
                matches!(self.classify(), core::num::FpCategory::Subnormal)
            }

            /// The category of the number in its own format.
            pub const fn classify(self) -> core::num::FpCategory {
                let size = self.to_f64().abs();
                if size > 0.0 && size < Self::FORMAT.min_normal() {
                    core::num::FpCategory::Subnormal
                } else {
                    size.classify()
                }
            }

            /// As [`f32::total_cmp`].
            pub fn total_cmp(&self, other: &Self) -> core::cmp::Ordering {
                self.to_f64().total_cmp(&other.to_f64())
            }
        }

        impl<$($generics)*> PartialEq for $type {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.to_f64() == other.to_f64()
            }
        }

        impl<$($generics)*> PartialOrd for $type {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
                self.to_f64().partial_cmp(&other.to_f64())
            }
        }
    };
    (@tests $($name:ident)+) => {$(
        #[doc = concat!("As [`f32::", stringify!($name), "`].")]
        #[inline]
        pub const fn $name(self) -> bool {
            self.to_f64().$name()
        }
    )+};
}

/// Needs `fn apply(Op, Self, Self, Self) -> Self`, `ZERO`, `ONE`, `PartialOrd` and the operators.
macro_rules! float_methods {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> $type {
            $crate::soft::surface::float_methods! { @operations
                abs Abs(), signum Signum(), copysign Copysign(sign), min Min(other), max Max(other),
                floor Floor(), ceil Ceil(), round Round(), round_ties_even RoundTiesEven(),
                trunc Trunc(), fract Fract(), mul_add MulAdd(a, b), sqrt Sqrt(), cbrt Cbrt(),
                hypot Hypot(other), powf Powf(n), exp Exp(), exp2 Exp2(), exp_m1 ExpM1(), ln Ln(),
                log2 Log2(), log10 Log10(), ln_1p Ln1p(), sin Sin(), cos Cos(), tan Tan(),
                asin Asin(), acos Acos(), atan Atan(), atan2 Atan2(other), sinh Sinh(), cosh Cosh(),
                tanh Tanh(), asinh Asinh(), acosh Acosh(), atanh Atanh(),
                to_radians ToRadians(), to_degrees ToDegrees()
            }

            /// `self`, kept between `min` and `max`.
            ///
            /// # Panics
            ///
            /// If `min > max` or either is NaN, as [`f32::clamp`] does.
            #[inline]
            #[must_use]
            pub fn clamp(self, min: Self, max: Self) -> Self {
                assert!(min <= max, "min > max, or either was NaN");
                Self::apply($crate::Op::Clamp, self, min, max)
            }

            /// `1 / self`.
            #[inline]
            #[must_use]
            pub fn recip(self) -> Self {
                Self::ONE / self
            }

            /// `self.ln() / base.ln()`, as `f32` computes it.
            #[must_use]
            pub fn log(self, base: Self) -> Self {
                self.ln() / base.ln()
            }

            /// The sine and the cosine.
            pub fn sin_cos(self) -> (Self, Self) {
                (self.sin(), self.cos())
            }

            /// The remainder that is not negative.
            #[must_use]
            pub fn rem_euclid(self, divisor: Self) -> Self {
                let rest = self % divisor;
                if rest < Self::ZERO { rest + divisor.abs() } else { rest }
            }

            /// The whole quotient that goes with [`rem_euclid`](Self::rem_euclid).
            #[must_use]
            pub fn div_euclid(self, divisor: Self) -> Self {
                let quotient = (self / divisor).trunc();
                if self % divisor < Self::ZERO { quotient - divisor.signum() } else { quotient }
            }
        }
    };
    (@operations $($name:ident $op:ident($($operand:ident),*)),+) => {$(
        #[doc = concat!("As `f32::", stringify!($name), "`, rounded once.")]
        #[inline]
        #[must_use]
        pub fn $name(self $(, $operand: Self)*) -> Self {
            let [b, c, ..] = [$($operand,)* self, self];
            Self::apply($crate::Op::$op, self, b, c)
        }
    )+};
}

/// Needs `fn apply(Op, Self, Self, Self) -> Self`, `NEG_ZERO` and `ONE`.
macro_rules! float_operators {
    ([$($generics:tt)*] $type:ty) => {
        $crate::soft::surface::float_operators! { @each [$($generics)*] $type,
            binary (Add add AddAssign add_assign)
            binary (Sub sub SubAssign sub_assign)
            binary (Mul mul MulAssign mul_assign)
            binary (Div div DivAssign div_assign)
            binary (Rem rem RemAssign rem_assign)
            fold (Sum sum NEG_ZERO +)
            fold (Product product ONE *)
        }

        impl<$($generics)*> core::ops::Neg for $type {
            type Output = Self;

            #[inline]
            fn neg(self) -> Self {
                Self::apply($crate::Op::Neg, self, self, self)
            }
        }

        impl<$($generics)*> core::ops::Neg for &$type {
            type Output = $type;

            #[inline]
            fn neg(self) -> $type {
                -*self
            }
        }
    };
    (@each $generics:tt $type:ty, $($rule:ident ($($arguments:tt)+))+) => {
        $($crate::soft::surface::float_operators!(@$rule $generics $type, $($arguments)+);)+
    };
    (@binary $generics:tt $type:ty, $op:ident $method:ident $assign:ident $update:ident) => {
        $crate::soft::surface::float_operators! { @each $generics $type,
            pair ($op $method [] [])
            pair ($op $method [] [&])
            pair ($op $method [&] [])
            pair ($op $method [&] [&])
            assign ($op $assign $update [])
            assign ($op $assign $update [&])
        }
    };
    (
        @pair [$($generics:tt)*] $type:ty,
        $trait:ident $method:ident [$($left:tt)?] [$($right:tt)?]
    ) => {
        impl<$($generics)*> core::ops::$trait<$($right)? $type> for $($left)? $type {
            type Output = $type;

            #[inline]
            fn $method(self, $($right)? b: $($right)? $type) -> $type {
                let $($left)? a = self;
                <$type>::apply($crate::Op::$trait, a, b, b)
            }
        }
    };
    (@assign [$($generics:tt)*] $type:ty, $op:ident $trait:ident $method:ident [$($right:tt)?]) => {
        impl<$($generics)*> core::ops::$trait<$($right)? $type> for $type {
            #[inline]
            fn $method(&mut self, $($right)? b: $($right)? $type) {
                *self = Self::apply($crate::Op::$op, *self, b, b);
            }
        }
    };
    (@fold [$($generics:tt)*] $type:ty, $trait:ident $method:ident $start:ident $operator:tt) => {
        /// Rounds at every step.
        impl<$($generics)*> core::iter::$trait for $type {
            fn $method<I: Iterator<Item = Self>>(values: I) -> Self {
                values.fold(Self::$start, |total, value| total $operator value)
            }
        }

        /// Rounds at every step.
        impl<'a, $($generics)*> core::iter::$trait<&'a $type> for $type {
            fn $method<I: Iterator<Item = &'a Self>>(values: I) -> Self {
                values.copied().$method()
            }
        }
    };
}

pub(crate) use {float_comparisons, float_constants, float_methods, float_operators};
