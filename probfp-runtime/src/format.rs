//! Binary floating-point formats.
//!
//! Every value of every format is an `f64`, so that is how values are carried.

use core::fmt;

/// A binary floating-point format with subnormals and round-to-nearest-even.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Format {
    pub(crate) exponent_bits: u8,
    pub(crate) mantissa_bits: u8,
    /// How far the bias is above that of IEEE 754.
    pub(crate) extra_bias: u8,
    pub(crate) specials: Specials,
    /// Whether rounding past the largest value gives an infinity that has no code.
    pub(crate) is_extended: bool,
}

/// The codes that are no finite numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Specials {
    /// The top exponent is for infinity and NaN.
    Ieee,
    /// The last code of each sign is NaN.
    NanOnTop,
    /// The code of −0 is NaN.
    NanForNegativeZero,
    /// Every code is a number.
    None,
}

impl Format {
    /// IEEE 754 double precision.
    pub const F64: Self = Self::ieee(11, 52).unwrap();
    /// IEEE 754 single precision.
    pub const F32: Self = Self::ieee(8, 23).unwrap();
    /// TensorFloat-32.
    pub const TF32: Self = Self::ieee(8, 10).unwrap();
    /// IEEE 754 half precision.
    pub const F16: Self = Self::ieee(5, 10).unwrap();
    /// bfloat16.
    pub const BF16: Self = Self::ieee(8, 7).unwrap();
    /// OCP FP8 E5M2.
    pub const F8E5M2: Self = Self::ieee(5, 2).unwrap();
    /// OCP FP8 E4M3: the largest value is 448, and overflow gives NaN.
    pub const F8E4M3: Self = Self::new(4, 3, Specials::NanOnTop);
    /// AMD's and Graphcore's E5M2, without infinities and −0.
    pub const F8E5M2FNUZ: Self = Self::fnuz(5, 2, 16).unwrap();
    /// AMD's and Graphcore's E4M3, whose largest value is 240.
    pub const F8E4M3FNUZ: Self = Self::fnuz(4, 3, 8).unwrap();
    /// OCP FP6 E3M2, which saturates at 28.
    pub const F6E3M2: Self = Self::new(3, 2, Specials::None);
    /// OCP FP6 E2M3, which saturates at 7.5.
    pub const F6E2M3: Self = Self::new(2, 3, Specials::None);
    /// OCP FP4 E2M1, which saturates at 6.
    pub const F4E2M1: Self = Self::new(2, 1, Specials::None);
    /// What carries an E8M0 scale. Its normal powers of two are those of E8M0, and the next overflows.
    const E8M0: Self = Self::fnuz(8, 1, 128).unwrap();

    /// The formats that have names, narrowest first.
    pub const NAMED: &'static [(&'static str, Self)] = &[
        ("f4e2m1", Self::F4E2M1),
        ("f6e3m2", Self::F6E3M2),
        ("f6e2m3", Self::F6E2M3),
        ("f8e5m2", Self::F8E5M2),
        ("f8e5m2fnuz", Self::F8E5M2FNUZ),
        ("f8e4m3", Self::F8E4M3),
        ("f8e4m3fnuz", Self::F8E4M3FNUZ),
        ("bf16", Self::BF16),
        ("f16", Self::F16),
        ("tf32", Self::TF32),
        ("f32", Self::F32),
        ("f64", Self::F64),
    ];

    const fn new(exponent_bits: u8, mantissa_bits: u8, specials: Specials) -> Self {
        Self {
            exponent_bits,
            mantissa_bits,
            extra_bias: 0,
            specials,
            is_extended: false,
        }
    }

    /// The IEEE-style format with 2 to 11 exponent bits and 1 to 52 stored mantissa bits.
    pub const fn ieee(exponent_bits: u32, mantissa_bits: u32) -> Option<Self> {
        match (exponent_bits, mantissa_bits) {
            (2..=11, 1..=52) => Some(Self::new(
                exponent_bits as u8,
                mantissa_bits as u8,
                Specials::Ieee,
            )),
            _ => None,
        }
    }

    /// The format without infinities whose only NaN has the code of −0. Its bias is up to 7 above IEEE's.
    pub const fn fnuz(exponent_bits: u32, mantissa_bits: u32, bias: u32) -> Option<Self> {
        let (2..=8, 1..=23) = (exponent_bits, mantissa_bits) else {
            return None;
        };
        match bias.checked_sub((1 << (exponent_bits - 1)) - 1) {
            Some(extra_bias @ 0..8) => Some(Self {
                extra_bias: extra_bias as u8,
                ..Self::new(
                    exponent_bits as u8,
                    mantissa_bits as u8,
                    Specials::NanForNegativeZero,
                )
            }),
            _ => None,
        }
    }

    /// The same finite values, with an infinity past them in any case. A result is rounded to this
    /// before it saturates, which is how its overflow shows.
    pub const fn extended(self) -> Self {
        Self {
            is_extended: !matches!(self.specials, Specials::Ieee),
            ..self
        }
    }

    /// The format that this one is the [`extended`](Self::extended) form of, or else itself.
    pub const fn stored(self) -> Self {
        Self {
            is_extended: false,
            ..self
        }
    }

    /// The format of this name, such as `"bf16"`.
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED
            .iter()
            .find(|(known, _)| *known == name)
            .map(|&(_, format)| format)
    }

    /// A number of 16 bits that stands for the format, as the operations on bit patterns take it.
    pub const fn code(self) -> u32 {
        self.mantissa_bits as u32
            | (self.exponent_bits as u32) << 6
            | (self.specials as u32) << 10
            | (self.extra_bias as u32) << 12
            | (self.is_extended as u32) << 15
    }

    /// The format with this [`code`](Self::code).
    pub const fn from_code(code: u32) -> Option<Self> {
        const SPECIALS: [Specials; 4] = [
            Specials::Ieee,
            Specials::NanOnTop,
            Specials::NanForNegativeZero,
            Specials::None,
        ];
        match Self::ieee(code >> 6 & 15, code & 63) {
            Some(format) if code < 1 << 10 => Some(format),
            Some(format) if code < 1 << 16 && format.exponent_bits <= 8 => Some(Self {
                specials: SPECIALS[code as usize >> 10 & 3],
                extra_bias: (code >> 12 & 7) as u8,
                is_extended: code >> 15 == 1,
                ..format
            }),
            _ => None,
        }
    }

    /// The width of the exponent field.
    pub const fn exponent_bits(self) -> u32 {
        self.exponent_bits as u32
    }

    /// The number of stored mantissa bits.
    pub const fn mantissa_bits(self) -> u32 {
        self.mantissa_bits as u32
    }

    /// The width of a value, with its sign.
    pub const fn bits(self) -> u32 {
        1 + self.exponent_bits() + self.mantissa_bits()
    }

    /// Whether overflow gives an infinity.
    pub const fn has_infinity(self) -> bool {
        self.is_extended || matches!(self.specials, Specials::Ieee)
    }

    /// Whether overflow gives the largest value. Such a format has no NaN either, and takes −0 for one.
    pub const fn saturates(self) -> bool {
        !self.is_extended && matches!(self.specials, Specials::None)
    }

    /// Whether zero has two signs.
    pub const fn has_negative_zero(self) -> bool {
        !matches!(self.specials, Specials::NanForNegativeZero)
    }

    /// The exponent of the smallest normal value.
    pub const fn min_exponent(self) -> i32 {
        2 - (1 << (self.exponent_bits - 1)) - self.extra_bias as i32
    }

    /// The exponent of the largest finite value.
    pub const fn max_exponent(self) -> i32 {
        let reserved = matches!(self.specials, Specials::Ieee) as i32;
        self.min_exponent() + (1 << self.exponent_bits) - 2 - reserved
    }

    /// The largest finite value.
    pub const fn max(self) -> f64 {
        let missing_steps = if let Specials::NanOnTop = self.specials {
            2.0
        } else {
            1.0
        };
        (2.0 - missing_steps * self.epsilon()) * power_of_two(self.max_exponent())
    }

    /// The smallest positive normal value.
    pub const fn min_normal(self) -> f64 {
        power_of_two(self.min_exponent())
    }

    /// The smallest positive value.
    pub const fn min_subnormal(self) -> f64 {
        self.min_normal() * self.epsilon()
    }

    /// The step from 1 to the next value: twice the unit roundoff.
    pub const fn epsilon(self) -> f64 {
        power_of_two(-(self.mantissa_bits as i32))
    }

    /// The step between values in the binade of the finite number `x`.
    pub const fn ulp(self, x: f64) -> f64 {
        let binade = f64::from_bits(x.to_bits() & f64::INFINITY.to_bits());
        binade.max(self.min_normal()) * self.epsilon()
    }

    /// Whether every value of `other` is a value of this format.
    pub const fn contains(self, other: Self) -> bool {
        self.mantissa_bits >= other.mantissa_bits
            && self.max() >= other.max()
            && self.min_subnormal() <= other.min_subnormal()
            && (self.has_infinity() || !other.has_infinity())
    }

    /// Whether `x` lies between zero and the smallest normal value.
    pub const fn is_subnormal(self, x: f64) -> bool {
        x != 0.0 && x.abs() < self.min_normal()
    }
}

/// 2^`exponent`, for the exponent of a normal `f64`.
const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl fmt::Display for Format {
    /// The spelling that `precision = …` accepts.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (exponent, mantissa) = (self.exponent_bits, self.mantissa_bits);
        match Self::NAMED
            .iter()
            .find(|(_, format)| *format == self.stored())
        {
            Some((name, _)) => f.pad(name),
            None if self.stored() == Self::E8M0 => f.pad("e8m0"),
            None if self.has_negative_zero() => write!(f, "float({exponent}, {mantissa})"),
            None => write!(
                f,
                "f{}e{exponent}m{mantissa}b{}fnuz",
                self.bits(),
                1 - self.min_exponent()
            ),
        }
    }
}
