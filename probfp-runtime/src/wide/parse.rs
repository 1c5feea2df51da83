//! Decimal text to double-double. `lo` comes from an exact decimal subtraction of `hi`.

use super::Wide;
use core::fmt::{self, Write};
use core::num::ParseFloatError;
use core::str::{self, FromStr};

/// Places before the decimal point: enough for the largest `f64`.
const WHOLE: usize = 310;
/// All places. An `f64` ends within 1074 of the point; the last stands for all that follow it.
const PLACES: usize = WHOLE + 1100;
/// A double-double tells all decimals of this many digits apart.
const DISTINCT_DIGITS: usize = 30;

/// A non-negative decimal in fixed point, as ASCII digits.
struct Decimal {
    digits: [u8; PLACES],
    /// Every digit outside `start..end` is zero.
    start: usize,
    end: usize,
}

impl Decimal {
    /// Reads text that is a valid, finite `f64`.
    fn new(text: &str) -> Self {
        let text = text.trim_start_matches(['+', '-']);
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        // Only a zero, or a number far too small for `f64`, has an exponent that overflows.
        let exponent = i64::from(exponent.parse().unwrap_or(i32::MIN));
        let whole = mantissa.find('.').unwrap_or(mantissa.len());
        let mut decimal = Self {
            digits: [b'0'; PLACES],
            start: PLACES,
            end: 0,
        };
        let first = WHOLE as i64 - whole as i64 - exponent;
        for (place, digit) in (first..).zip(mantissa.bytes().filter(|&byte| byte != b'.')) {
            if digit != b'0' {
                let place = place.clamp(0, PLACES as i64 - 1) as usize;
                decimal.digits[place] = digit;
                decimal.start = decimal.start.min(place);
                decimal.end = place + 1;
            }
        }
        decimal
    }

    fn exactly(value: f64) -> Self {
        // A multiple of 2⁻ⁿ ends within n decimal places.
        let places = 1075_u64.saturating_sub(value.abs().to_bits() >> 52) as usize;
        Self::new(Text::of(format_args!("{value:.places$}")).as_str())
    }

    /// How many last places to take from `lo`, so that a decimal which is too long for it is not
    /// mistaken for its neighbour. That is at most 2⁻⁹³ of the number, well within a twin's nudge.
    fn mark(&self) -> u64 {
        if self.end <= self.start + DISTINCT_DIGITS {
            return 0;
        }
        let digits = self.digits[self.start..self.end].iter();
        2 + digits.fold(0, |rest, digit| {
            (10 * rest + u64::from(digit - b'0')) % 4093
        })
    }

    /// `self − smaller`, to the nearest positive `f64`.
    fn excess_over(mut self, smaller: &Self) -> f64 {
        let places = self.start..self.end.max(smaller.end);
        let mut borrow = 0;
        for place in places.clone().rev() {
            let digit = 10 + self.digits[place] - smaller.digits[place] - borrow;
            self.digits[place] = b'0' + digit % 10;
            borrow = 1 - digit / 10;
        }
        let exponent = WHOLE as i64 - places.end as i64;
        let digits = str::from_utf8(&self.digits[places]).expect("digits are ASCII");
        let text = Text::of(format_args!("{digits}e{exponent}"));
        let excess: f64 = text.as_str().parse().expect("it is a decimal");
        excess.max(f64::from_bits(1))
    }
}

/// Room to format any [`Decimal`] without an allocator.
struct Text {
    bytes: [u8; PLACES + 8],
    length: usize,
}

impl Text {
    fn of(arguments: fmt::Arguments<'_>) -> Self {
        let mut text = Self {
            bytes: [0; PLACES + 8],
            length: 0,
        };
        text.write_fmt(arguments).expect("writing never fails");
        text
    }

    fn as_str(&self) -> &str {
        str::from_utf8(&self.bytes[..self.length]).expect("it was written as text")
    }
}

impl Write for Text {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        self.bytes[self.length..][..piece.len()].copy_from_slice(piece.as_bytes());
        self.length += piece.len();
        Ok(())
    }
}

impl FromStr for Wide {
    type Err = ParseFloatError;

    /// Reads what `f64` reads. `lo` is zero only if `hi` is exact or not finite.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let hi: f64 = text.parse()?;
        if !hi.is_finite() {
            return Ok(hi.into());
        }
        let (written, nearest) = (Decimal::new(text), Decimal::exactly(hi));
        let mark = written.mark();
        let mut lo = match written.digits.cmp(&nearest.digits) {
            core::cmp::Ordering::Equal => 0.0,
            core::cmp::Ordering::Greater => hi.signum() * written.excess_over(&nearest),
            core::cmp::Ordering::Less => -hi.signum() * nearest.excess_over(&written),
        };
        if lo.is_normal() {
            lo = f64::from_bits(lo.to_bits() - mark);
        }
        Ok(Self { hi, lo })
    }
}
