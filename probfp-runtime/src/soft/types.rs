//! The types, and how each stores its value.

use crate::{Format, Wide};

/// An IEEE-style number with `E` exponent bits (2 to 11) and `M` stored mantissa bits (1 to 52).
///
/// It has subnormals, signed zeros, infinities and NaN, and rounds to nearest, ties to even.
/// `Soft<5, 10>` is half precision and `Soft<8, 7>` is bfloat16. Every `Soft` takes eight bytes;
/// [`to_bits`](Self::to_bits) gives the packed form.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct Soft<const E: u32, const M: u32>(f64);

impl<const E: u32, const M: u32> Soft<E, M> {
    pub(crate) const FORMAT: Format =
        Format::ieee(E, M).expect("`Soft<E, M>` needs E from 2 to 11 and M from 1 to 52");

    /// The number with this sign, exponent and mantissa, in the low `1 + E + M` bits.
    #[inline]
    pub const fn from_bits(bits: u64) -> Self {
        Self(Self::FORMAT.decode(bits))
    }

    /// The sign, exponent and mantissa, in the low `1 + E + M` bits.
    #[inline]
    pub const fn to_bits(self) -> u64 {
        Self::FORMAT.encode(Wide::exact(self.0))
    }

    /// The same value as an `f64`.
    #[inline(always)]
    pub const fn to_f64(self) -> f64 {
        self.0
    }

    #[inline(always)]
    pub(super) const fn from_normal(value: f64) -> Self {
        Self(value)
    }
}

/// NVIDIA's TensorFloat-32: the range of `f32` with 10 stored mantissa bits.
///
/// In memory it is the `f32` of the same value.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct Tf32(u32);

impl Tf32 {
    pub(crate) const FORMAT: Format = Format::TF32;
    const UNUSED_BITS: u32 = 32 - Self::FORMAT.bits();

    /// The number with this sign, exponent and mantissa, in the low 19 bits.
    #[inline]
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits << Self::UNUSED_BITS)
    }

    /// The sign, exponent and mantissa, in the low 19 bits.
    #[inline]
    pub const fn to_bits(self) -> u32 {
        self.0 >> Self::UNUSED_BITS
    }

    /// The same value as an `f64`.
    #[inline(always)]
    pub const fn to_f64(self) -> f64 {
        f32::from_bits(self.0) as f64
    }

    #[inline(always)]
    pub(super) const fn from_normal(value: f64) -> Self {
        Self((value as f32).to_bits())
    }
}

macro_rules! byte_float {
    ($(#[$doc:meta])* $name:ident: $format:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Default)]
        #[repr(transparent)]
        pub struct $name(u8);

        impl $name {
            pub(crate) const FORMAT: Format = Format::$format;

            /// The number with this sign, exponent and mantissa. Bits above the sign are ignored.
            #[inline]
            pub const fn from_bits(bits: u8) -> Self {
                Self(bits & u8::MAX >> (8 - Self::FORMAT.bits()))
            }

            /// The sign, exponent and mantissa.
            #[inline]
            pub const fn to_bits(self) -> u8 {
                self.0
            }

            /// The same value as an `f64`.
            #[inline(always)]
            pub const fn to_f64(self) -> f64 {
                const VALUES: &[f64; 256] = &all_values(Format::$format);
                VALUES[self.0 as usize]
            }

            #[inline(always)]
            pub(super) const fn from_normal(value: f64) -> Self {
                Self(Self::FORMAT.encode_normal(value) as u8)
            }
        }
    };
}

byte_float! {
    /// OCP FP8 E4M3, in one byte. The largest value is 448; there is no infinity, and overflow
    /// gives NaN. It is not `Soft<4, 3>`, which spends its top exponent on infinity and NaN.
    F8E4M3: F8E4M3
}

byte_float! {
    /// OCP FP8 E5M2, in one byte. It computes as `Soft<5, 2>`; the largest value is 57344.
    F8E5M2: F8E5M2
}

byte_float! {
    /// The E4M3 of AMD and Graphcore, in one byte. The largest value is 240; there is no infinity
    /// and no −0, and overflow gives NaN.
    F8E4M3Fnuz: F8E4M3FNUZ
}

byte_float! {
    /// The E5M2 of AMD and Graphcore, in one byte. The largest value is 57344; there is no infinity
    /// and no −0, and overflow gives NaN.
    F8E5M2Fnuz: F8E5M2FNUZ
}

byte_float! {
    /// OCP FP6 E2M3, in the low bits of a byte. It saturates at 7.5, and a NaN becomes −0.
    F6E2M3: F6E2M3
}

byte_float! {
    /// OCP FP6 E3M2, in the low bits of a byte. It saturates at 28, and a NaN becomes −0.
    F6E3M2: F6E3M2
}

byte_float! {
    /// OCP FP4 E2M1, in the low bits of a byte. It saturates at 6, and a NaN becomes −0.
    F4E2M1: F4E2M1
}

const fn all_values(format: Format) -> [f64; 256] {
    let (mut values, mut bits) = ([0.0; 256], 0);
    while bits < values.len() {
        values[bits] = format.decode(bits as u64);
        bits += 1;
    }
    values
}

macro_rules! infinities {
    ($([$($generics:tt)*] $type:ty),+) => {$(
        impl<$($generics)*> $type {
            /// Infinity.
            pub const INFINITY: Self = Self::from_f64_const(f64::INFINITY);
            /// Negative infinity.
            pub const NEG_INFINITY: Self = Self::from_f64_const(f64::NEG_INFINITY);
        }
    )+};
}

infinities!([const E: u32, const M: u32] Soft<E, M>, [] F8E5M2, [] Tf32);

macro_rules! nans {
    ($([$($generics:tt)*] $type:ty),+) => {$(
        impl<$($generics)*> $type {
            /// Not a number.
            pub const NAN: Self = Self::from_f64_const(f64::NAN);
        }
    )+};
}

nans!([const E: u32, const M: u32] Soft<E, M>, [] F8E4M3, [] F8E5M2, [] F8E4M3Fnuz, [] F8E5M2Fnuz, [] Tf32);

/// `From` where nothing is lost. For a `Soft`, that is checked when the call is compiled.
macro_rules! lossless {
    ($(
        [$($generics:tt)*] $from:ty => $to:ty $(, if $fits:expr)?, |$value:ident| $convert:expr;
    )+) => {$(
        impl<$($generics)*> From<$from> for $to {
            #[inline]
            fn from($value: $from) -> Self {
                $(const { assert!($fits, "this conversion rounds: use `to_f32` or `from_f32`") };)?
                $convert
            }
        }
    )+};
}

lossless! {
    [] F8E4M3 => f32, |x| x.to_f32();
    [] F8E5M2 => f32, |x| x.to_f32();
    [] F8E4M3Fnuz => f32, |x| x.to_f32();
    [] F8E5M2Fnuz => f32, |x| x.to_f32();
    [] F6E2M3 => f32, |x| x.to_f32();
    [] F6E3M2 => f32, |x| x.to_f32();
    [] F4E2M1 => f32, |x| x.to_f32();
    [] Tf32 => f32, |x| x.to_f32();
    [] F8E4M3 => Tf32, |x| Self::from_f64(x.into());
    [] F8E5M2 => Tf32, |x| Self::from_f64(x.into());
    [] u8 => Tf32, |n| Self::from_f64(n.into());
    [] i8 => Tf32, |n| Self::from_f64(n.into());
    [const E: u32, const M: u32] Soft<E, M> => f32, if E <= 8 && M <= 23, |x| x.to_f32();
    [const E: u32, const M: u32] u8 => Soft<E, M>, if E >= 4 && M >= 7,
        |n| Self::from_f64(n.into());
    [const E: u32, const M: u32] i8 => Soft<E, M>, if E >= 4 && M >= 6,
        |n| Self::from_f64(n.into());
}
