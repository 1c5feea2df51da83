//! Rounding to a format, and the bit patterns of its values.
//!
//! It is all integer work on the bits of an `f64`, with few calls, as a debug build needs.

use crate::format::Specials;
use crate::{Format, Wide};

const SIGN: u64 = 1 << 63;
const INFINITY: u64 = f64::INFINITY.to_bits();

/// A finite magnitude, cut where a format's mantissa ends.
struct Cut {
    /// The code of the format's value at or under it, with no limit on the exponent.
    code: u64,
    /// What that misses, in units of 2⁻⁶⁴ steps.
    rest: u64,
}

const HALF_STEP: u64 = 1 << 63;

impl Format {
    /// The value nearest to `x`, ties to even.
    #[inline]
    pub const fn round(self, x: f64) -> f64 {
        self.round_wide(Wide { hi: x, lo: 0.0 })
    }

    /// The value nearest to `x`. Only the sign of `x.lo` matters: it breaks a tie of `x.hi`.
    #[inline]
    pub const fn round_wide(self, x: Wide) -> f64 {
        if self.is_extended
            && (x.hi.to_bits() & !SIGN >= INFINITY || self.nearest(x) >= self.landmarks().1)
        {
            return x.hi * f64::INFINITY;
        }
        self.decode(self.encode(x))
    }

    /// The bit pattern of the value nearest to `x`: sign, exponent and mantissa, in the low bits.
    #[inline]
    pub const fn encode(self, x: Wide) -> u64 {
        let bits = x.hi.to_bits();
        let size = bits & !SIGN;
        let (sign_bit, overflow) = self.landmarks();
        let sign = if size == bits { 0 } else { sign_bit };
        if size < INFINITY {
            let code = self.nearest(x);
            if code < overflow {
                return if code == 0 && !self.has_negative_zero() {
                    0
                } else {
                    sign | code
                };
            }
        }
        match self.specials {
            Specials::Ieee if size > INFINITY => {
                // A NaN keeps as much of its payload as fits, and some if none does.
                let payload = (size - INFINITY) >> (52 - self.mantissa_bits);
                sign | overflow | payload | ((payload == 0) as u64) << (self.mantissa_bits - 1)
            }
            Specials::Ieee | Specials::NanOnTop => sign | overflow,
            Specials::None if size <= INFINITY => sign | (overflow - 1),
            Specials::None | Specials::NanForNegativeZero => sign_bit,
        }
    }

    /// The code of the size nearest to that of a finite `x`, with no limit on the exponent.
    #[inline(always)]
    const fn nearest(self, x: Wide) -> u64 {
        let bits = x.hi.to_bits();
        let Cut { code, rest } = self.cut(bits & !SIGN);
        let tie_goes_up = if x.lo == 0.0 {
            code & 1 == 1
        } else {
            (x.lo > 0.0) == (bits & SIGN == 0)
        };
        code + (rest > HALF_STEP - tie_goes_up as u64) as u64
    }

    /// The value of a bit pattern. Bits above the sign are ignored.
    #[inline]
    pub const fn decode(self, bits: u64) -> f64 {
        let (sign_bit, overflow) = self.landmarks();
        let code = bits & (sign_bit - 1);
        let size = if code >> self.mantissa_bits == 0 {
            if code == 0 && bits & sign_bit != 0 && !self.has_negative_zero() {
                return f64::NAN;
            }
            code as f64 * self.min_subnormal()
        } else if code < overflow {
            f64::from_bits((code << (52 - self.mantissa_bits)) + (self.exponent_offset() << 52))
        } else {
            f64::from_bits(code << (52 - self.mantissa_bits) | INFINITY)
        };
        if bits & sign_bit == 0 { size } else { -size }
    }

    /// The short way to [`round`](Self::round) a number within the range of normal values.
    #[inline(always)]
    pub(crate) const fn round_normal(self, x: f64) -> Option<f64> {
        let (bits, dropped) = (x.to_bits(), 52 - self.mantissa_bits);
        let least = (self.exponent_offset() + 1) << 52;
        let greatest = ((self.landmarks().1 - 1) << dropped) + (self.exponent_offset() << 52);
        if (bits << 1).wrapping_sub(least << 1) > (greatest - least) << 1 {
            return None;
        }
        let rest = (1 << dropped) - 1;
        let is_odd = bits >> dropped & 1 & rest;
        Some(f64::from_bits((bits + rest / 2 + is_odd) & !rest))
    }

    /// The short way to [`encode`](Self::encode) a normal value of the format.
    #[inline(always)]
    pub(crate) const fn encode_normal(self, x: f64) -> u64 {
        let bits = x.to_bits();
        let code = ((bits & !SIGN) - (self.exponent_offset() << 52)) >> (52 - self.mantissa_bits);
        code | bits >> 63 << (self.exponent_bits + self.mantissa_bits)
    }

    /// Whether `x` lies exactly halfway between two neighbours, or at the threshold of overflow.
    #[inline]
    pub(crate) const fn is_tie(self, x: f64) -> bool {
        let size = x.to_bits() & !SIGN;
        size < INFINITY && self.cut(size).rest == HALF_STEP
    }

    /// The sign bit, and the code after that of the largest finite value.
    #[inline(always)]
    const fn landmarks(self) -> (u64, u64) {
        let sign_bit = 1 << (self.exponent_bits + self.mantissa_bits);
        let reserved = match self.specials {
            Specials::Ieee => 1 << self.mantissa_bits,
            Specials::NanOnTop => 1,
            Specials::NanForNegativeZero | Specials::None => 0,
        };
        (sign_bit, sign_bit - reserved)
    }

    /// The exponent field of a normal value in `f64`, less that in this format.
    #[inline(always)]
    const fn exponent_offset(self) -> u64 {
        1024 - (1 << (self.exponent_bits - 1)) - self.extra_bias as u64
    }

    #[inline(always)]
    const fn cut(self, size: u64) -> Cut {
        let (offset, field) = (self.exponent_offset(), size >> 52);
        let dropped = 52 - self.mantissa_bits as u64;
        let (aligned, dropped) = if field > offset || offset == 0 {
            (size - (offset << 52), dropped)
        } else if offset - field < 64 {
            // A subnormal has no implicit bit, and fewer of the others.
            (
                size & ((1 << 52) - 1) | 1 << 52,
                dropped + offset - field + 1,
            )
        } else {
            (0, 0)
        };
        let steps = (aligned as u128) << 64 >> dropped;
        Cut {
            code: (steps >> 64) as u64,
            rest: steps as u64,
        }
    }
}
