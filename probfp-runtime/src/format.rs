//! Binary floating-point formats.
//!
//! Every value of every format is an `f64`, so that is how values are carried.

use core::fmt;

/// A binary floating-point format with subnormals and round-to-nearest-even.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Format {
    pub(crate) exponent_bits: u8,
    pub(crate) mantissa_bits: u8,
    pub(crate) has_infinity: bool,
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
    pub const F8E4M3: Self = Self {
        exponent_bits: 4,
        mantissa_bits: 3,
        has_infinity: false,
    };

    /// The formats that have names, narrowest first.
    pub const NAMED: &'static [(&'static str, Self)] = &[
        ("f8e5m2", Self::F8E5M2),
        ("f8e4m3", Self::F8E4M3),
        ("bf16", Self::BF16),
        ("f16", Self::F16),
        ("tf32", Self::TF32),
        ("f32", Self::F32),
        ("f64", Self::F64),
    ];

    /// The IEEE-style format with 2 to 11 exponent bits and 1 to 52 stored mantissa bits.
    pub const fn ieee(exponent_bits: u32, mantissa_bits: u32) -> Option<Self> {
        match (exponent_bits, mantissa_bits) {
            (2..=11, 1..=52) => Some(Self {
                exponent_bits: exponent_bits as u8,
                mantissa_bits: mantissa_bits as u8,
                has_infinity: true,
            }),
            _ => None,
        }
    }

    /// The format of this name, such as `"bf16"`.
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED
            .iter()
            .find(|(known, _)| *known == name)
            .map(|&(_, format)| format)
    }

    /// A small number that stands for the format, as the operations on bit patterns take it.
    pub const fn code(self) -> u32 {
        (self.exponent_bits as u32) << 8
            | (self.mantissa_bits as u32) << 1
            | self.has_infinity as u32
    }

    /// The format with this [`code`](Self::code).
    pub const fn from_code(code: u32) -> Option<Self> {
        match Self::ieee(code >> 8, code >> 1 & 0x7f) {
            Some(format) if code & 1 == 1 => Some(format),
            _ if code == Self::F8E4M3.code() => Some(Self::F8E4M3),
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

    /// Whether overflow gives an infinity rather than NaN.
    pub const fn has_infinity(self) -> bool {
        self.has_infinity
    }

    /// The exponent of the smallest normal value.
    pub const fn min_exponent(self) -> i32 {
        2 - (1 << (self.exponent_bits - 1))
    }

    /// The exponent of the largest finite value.
    pub const fn max_exponent(self) -> i32 {
        1 - self.min_exponent() + !self.has_infinity as i32
    }

    /// The largest finite value.
    pub const fn max(self) -> f64 {
        // Without infinities, the last code of the top binade is the NaN.
        let missing_steps = if self.has_infinity { 1.0 } else { 2.0 };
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
            && (self.has_infinity || !other.has_infinity)
    }
}

/// 2^`exponent`, for the exponent of a normal `f64`.
const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl fmt::Display for Format {
    /// The spelling that `precision = …` accepts.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Self::NAMED.iter().find(|(_, format)| format == self) {
            Some((name, _)) => f.pad(name),
            None => write!(f, "float({}, {})", self.exponent_bits, self.mantissa_bits),
        }
    }
}
