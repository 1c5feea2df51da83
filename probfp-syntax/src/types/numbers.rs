//! The number types.

use crate::resolve::Crate;
use probfp_runtime::Format;
use std::fmt;

/// Who defines a float type, which decides how its methods round.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    /// `f32` and `f64`.
    Native,
    /// `half`'s types, which compute through `f32`, with the version and build of that crate.
    Half(&'static Crate),
    /// The softfloat types, and whatever `precision` replaces.
    Soft,
}

#[derive(Clone, Copy, PartialEq)]
pub struct FloatType {
    pub family: Family,
    pub format: Format,
}

impl FloatType {
    pub const F32: Self = Self {
        family: Family::Native,
        format: Format::F32,
    };

    pub fn soft(format: Format) -> Self {
        Self {
            family: Family::Soft,
            format,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntType {
    /// 0 for `usize` and `isize`, whose width is the target's.
    pub bits: u8,
    pub is_signed: bool,
}

impl IntType {
    pub const I32: Self = Self {
        bits: 32,
        is_signed: true,
    };
    pub const U32: Self = Self::unsigned(32);
    pub const USIZE: Self = Self::unsigned(0);

    pub const fn unsigned(bits: u8) -> Self {
        Self {
            bits,
            is_signed: false,
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        let bits = match name.strip_prefix(['i', 'u'])? {
            "size" => 0,
            width @ ("8" | "16" | "32" | "64" | "128") => width.parse().ok()?,
            _ => return None,
        };
        Some(Self {
            bits,
            is_signed: name.starts_with('i'),
        })
    }

    pub fn min(self) -> i128 {
        if self.is_signed {
            i128::MIN >> (128 - self.bits)
        } else {
            0
        }
    }

    /// That of `u128` is cut short at `i128::MAX`.
    pub fn max(self) -> i128 {
        i128::MAX >> (127 + u8::from(self.is_signed)).saturating_sub(self.bits)
    }

    pub fn holds(self, value: i128) -> bool {
        self.min() <= value && value <= self.max()
    }

    /// What `value as Self` gives. The upper half of `u128` comes out negative.
    pub fn wrap(self, value: i128) -> i128 {
        let unused = 128 - self.bits;
        if self.is_signed {
            value << unused >> unused
        } else {
            ((value as u128) << unused >> unused) as i128
        }
    }
}

impl fmt::Display for IntType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.is_signed { 'i' } else { 'u' };
        if self.bits == 0 {
            write!(f, "{sign}size")
        } else {
            write!(f, "{sign}{}", self.bits)
        }
    }
}
