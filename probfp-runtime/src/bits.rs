//! The operations on whole numbers and bit patterns, which `f64` carries exactly up to 2⁵³.
//!
//! Each gives +0 for zero. A branch that is not taken may pass them anything, so none can panic.

use crate::{Format, Wide};

/// `least + (a − least) mod count`, for a power of two `count`.
pub(crate) fn wrap(a: f64, least: f64, count: f64) -> f64 {
    if a >= least && a < least + count {
        return a + 0.0;
    }
    let offset = (a as i128).wrapping_sub(least as i128) & (count as i128).wrapping_sub(1);
    offset.wrapping_add(least as i128) as f64
}

/// The 32-bit `word` of the pattern of `a`, rounded to the format with the code `layout`.
pub(crate) fn word_of(a: Wide, layout: f64, word: f64) -> f64 {
    let bits = format_of(layout).encode(a);
    (if word == 0.0 { bits } else { bits >> 32 }) as u32 as f64
}

/// The value of the pattern with these two words, in the format with the code `layout`.
pub(crate) fn value_of(low: f64, high: f64, layout: f64) -> f64 {
    format_of(layout).decode((high as u64) << 32 | low as u32 as u64)
}

/// The power of two nearest to a normal `a`, with ties away from zero.
pub(crate) const fn nearest_power(a: f64) -> f64 {
    if a.is_finite() {
        f64::from_bits((a.to_bits() + (1 << 51)) >> 52 << 52)
    } else {
        a
    }
}

fn format_of(layout: f64) -> Format {
    match Format::from_code(layout as u32) {
        Some(format) => format,
        None => Format::F64,
    }
}
