//! Conversions and operations: compute in `f64`, then round once.

use super::surface::{float_comparisons, float_constants, float_methods, float_operators};
use super::{flags, for_each_type};
use crate::{Op, Wide};

/// Up to this many stored bits, rounding + − × ÷ √ to `f64` first changes nothing (Figueroa).
const SAFE_MANTISSA_BITS: u32 = 24;

macro_rules! arithmetic {
    ([$($generics:tt)*] $type:ty, $bits:ty) => {
        impl<$($generics)*> $type {
            /// The nearest value, ties to even.
            #[inline]
            pub fn from_f64(value: f64) -> Self {
                Self::rounded(Op::Cast, value, 0.0, 0.0, value)
            }

            /// The nearest value, ties to even.
            #[inline]
            pub fn from_f32(value: f32) -> Self {
                Self::from_f64(value as f64)
            }

            /// [`from_f64`](Self::from_f64), with the largest value in place of anything past it.
            /// That still counts as an overflow.
            #[inline]
            pub fn from_f64_saturating(value: f64) -> Self {
                match Self::from_f64(value) {
                    nearest if nearest.is_finite() || value.is_nan() => nearest,
                    _ if value > 0.0 => Self::MAX,
                    _ => Self::MIN,
                }
            }

            /// [`from_f64_saturating`](Self::from_f64_saturating) of an `f32`.
            #[inline]
            pub fn from_f32_saturating(value: f32) -> Self {
                Self::from_f64_saturating(value as f64)
            }

            /// [`from_f64`](Self::from_f64) for constants. It raises no flag.
            pub const fn from_f64_const(value: f64) -> Self {
                Self::from_wide(Wide::exact(value))
            }

            /// [`from_f32`](Self::from_f32) for constants. It raises no flag.
            pub const fn from_f32_const(value: f32) -> Self {
                Self::from_f64_const(value as f64)
            }

            /// The nearest `f32`: the same value, unless the format is wider.
            #[inline]
            pub const fn to_f32(self) -> f32 {
                self.to_f64() as f32
            }

            /// `half`'s name for [`to_f32`](Self::to_f32) in constants.
            pub const fn to_f32_const(self) -> f32 {
                self.to_f32()
            }

            /// `half`'s name for [`to_f64`](Self::to_f64) in constants.
            pub const fn to_f64_const(self) -> f64 {
                self.to_f64()
            }

            byte_orders! {
                $bits;
                "little-endian" to_le_bytes from_le_bytes,
                "big-endian" to_be_bytes from_be_bytes,
                "native" to_ne_bytes from_ne_bytes
            }

            /// `self` to a whole power, rounded once.
            #[inline]
            pub fn powi(self, n: i32) -> Self {
                let (a, b) = (self.to_f64(), n as f64);
                Self::rounded(Op::Powi, a, b, 0.0, Op::Powi.value(a, b, 0.0))
            }

            /// The mean of two numbers, rounded once. It does not overflow.
            #[must_use]
            pub fn midpoint(self, other: Self) -> Self {
                let (a, b) = (self.to_f64(), other.to_f64());
                let lo = Wide::sum(a / 2.0, b / 2.0).lo;
                Self::from_wide(Wide { hi: a.midpoint(b), lo })
            }

            /// The least value greater than `self`.
            #[must_use]
            pub const fn next_up(self) -> Self {
                let x = self.to_f64();
                if x == 0.0 {
                    Self::MIN_POSITIVE_SUBNORMAL
                } else if x == f64::NEG_INFINITY {
                    Self::MIN
                } else if x < 0.0 {
                    Self::from_f64_const(-(-x - Self::FORMAT.ulp((-x).next_down())))
                } else if x.is_finite() {
                    Self::from_f64_const(x + Self::FORMAT.ulp(x))
                } else {
                    self
                }
            }

            /// The greatest value less than `self`.
            #[must_use]
            pub const fn next_down(self) -> Self {
                Self::from_f64_const(-Self::from_f64_const(-self.to_f64()).next_up().to_f64())
            }

            #[inline]
            pub(crate) const fn from_wide(value: Wide) -> Self {
                Self::from_bits(Self::FORMAT.encode(value) as $bits)
            }

            #[inline(always)]
            fn apply(op: Op, a: Self, b: Self, c: Self) -> Self {
                let (a, b, c) = (a.to_f64(), b.to_f64(), c.to_f64());
                let value = match op {
                    // Spelt out, since `Op::value` is too large to be inlined.
                    Op::Add => a + b,
                    Op::Sub => a - b,
                    Op::Mul => a * b,
                    Op::Div => a / b,
                    _ => op.value(a, b, c),
                };
                Self::rounded(op, a, b, c, value)
            }

            /// The result of `op`, given its `value` in `f64`.
            #[inline(always)]
            fn rounded(op: Op, a: f64, b: f64, c: f64, value: f64) -> Self {
                let rounds_twice = matches!(op, Op::MulAdd)
                    || const { Self::FORMAT.mantissa_bits() > SAFE_MANTISSA_BITS };
                if rounds_twice && Self::FORMAT.is_tie(value) {
                    return Self::unusual(op, a, b, c, op.apply(Self::FORMAT, a, b, c));
                }
                match Self::FORMAT.round_normal(value) {
                    Some(normal) => Self::from_normal(normal),
                    None => Self::unusual(op, a, b, c, value),
                }
            }

            #[cold]
            #[inline(never)]
            fn unusual(op: Op, a: f64, b: f64, c: f64, value: f64) -> Self {
                let result = Self::from_f64_const(value);
                let rounded = match const { Self::FORMAT.saturates() } {
                    true => Self::FORMAT.extended().round(value),
                    false => result.to_f64(),
                };
                if rounded == 0.0 || !rounded.is_finite() {
                    flags::record(op, a, b, c, rounded);
                }
                result
            }
        }

        impl<$($generics)*> From<$type> for f64 {
            #[inline]
            fn from(value: $type) -> Self {
                value.to_f64()
            }
        }

        impl<$($generics)*> From<bool> for $type {
            fn from(value: bool) -> Self {
                if value { Self::ONE } else { Self::ZERO }
            }
        }

        float_constants!([$($generics)*] $type);
        float_comparisons!([$($generics)*] $type);
        float_methods!([$($generics)*] $type);
        float_operators!([$($generics)*] $type);
    };
}

macro_rules! byte_orders {
    ($bits:ty; $($order:literal $to:ident $from:ident),+) => {$(
        #[doc = concat!("The bytes of [`to_bits`](Self::to_bits), in ", $order, " order.")]
        pub const fn $to(self) -> [u8; size_of::<$bits>()] {
            self.to_bits().$to()
        }

        #[doc = concat!("[`from_bits`](Self::from_bits) of bytes in ", $order, " order.")]
        pub const fn $from(bytes: [u8; size_of::<$bits>()]) -> Self {
            Self::from_bits(<$bits>::$from(bytes))
        }
    )+};
}

for_each_type!(arithmetic);
