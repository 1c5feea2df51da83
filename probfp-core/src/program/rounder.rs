//! Rounding to one format, with the constants that make it quick in an unoptimised build.

use probfp_runtime::{Format, Op, Wide};

/// A format, ready to round to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rounder {
    pub format: Format,
    pub max: f64,
    /// The least positive value.
    pub least: f64,
    /// Sizes under this become zero: the least normal value where subnormals are flushed, and else 0.
    pub flushed_under: f64,
    /// Veltkamp's factor: with c = x·split, c − (c − x) is x rounded to nearest, ties to even.
    pub split: f64,
    /// The split may be used where x² lies strictly between this and `most_square`.
    pub least_square: f64,
    pub most_square: f64,
    /// Adding and subtracting this rounds to a multiple of the least subnormal.
    subnormal_shift: f64,
    /// Whether rounding the `f64` result of + − × ÷ √ again could miss the nearest value.
    pub is_wide: bool,
}

impl Rounder {
    pub fn new(format: Format) -> Self {
        let is_double = format == Format::F64;
        // Rounding twice is harmless when 53 ≥ 2p + 2 and the first rounding is not subnormal.
        let is_wide = !is_double && (format.mantissa_bits() > 24 || format.exponent_bits() > 10);
        let (least, most) = (format.min_normal().max(1e-150), format.max().min(1e150));
        Self {
            format,
            max: format.max(),
            least: format.min_subnormal(),
            flushed_under: 0.0,
            split: if is_double {
                1.0
            } else {
                format.epsilon() / f64::EPSILON + 1.0
            },
            least_square: least * least,
            most_square: if is_wide { least * least } else { most * most },
            subnormal_shift: if is_wide || format.exponent_bits() > 9 {
                0.0
            } else {
                1.5 * format.min_subnormal() / f64::EPSILON
            },
            is_wide,
        }
    }

    /// The same, with every subnormal result flushed to zero if it `flushes`.
    pub fn flushing(self, flushes: bool) -> Self {
        let least = self.format.min_normal();
        if flushes {
            Self {
                least,
                flushed_under: least,
                ..self
            }
        } else {
            self
        }
    }

    #[inline(always)]
    pub fn flushes(&self) -> bool {
        self.flushed_under > 0.0
    }

    /// What becomes of a value of the format.
    #[inline(always)]
    pub fn flush(&self, x: f64) -> f64 {
        if x < self.flushed_under && x > -self.flushed_under {
            x * 0.0
        } else {
            x
        }
    }

    /// The most that rounding errs for a finite result of at most this size.
    pub fn most_error(&self, size: f64) -> f64 {
        (self.format.ulp(size) / 2.0)
            .max(self.flushed_under)
            .max(5e-324)
    }

    pub fn round_wide(&self, x: Wide) -> f64 {
        self.flush(self.format.round_wide(x))
    }

    /// The nearest value, as [`Format::round`] gives it.
    #[inline(always)]
    pub fn round(&self, x: f64) -> f64 {
        let square = x * x;
        if square > self.least_square && square < self.most_square {
            let scaled = x * self.split;
            scaled - (scaled - x)
        } else if x == 0.0 {
            x
        } else if square <= self.least_square && self.subnormal_shift > 0.0 {
            let rounded = (x + self.subnormal_shift) - self.subnormal_shift;
            if rounded == 0.0 {
                x * 0.0
            } else {
                self.flush(rounded)
            }
        } else {
            self.flush(self.format.round(x))
        }
    }

    /// Like `round`, but overflow gives an infinity in every format, so that it is monotone.
    #[inline(always)]
    pub fn round_extended(&self, x: f64) -> f64 {
        let rounded = self.round(x);
        if rounded >= f64::NEG_INFINITY {
            rounded
        } else {
            x * f64::INFINITY
        }
    }

    /// Whether `round(op.value(..))` may differ from [`Op::apply`].
    #[inline(always)]
    pub fn rounds_twice(&self, op: Op) -> bool {
        self.is_wide || matches!(op, Op::MulAdd)
    }

    /// The same as [`Op::apply`].
    pub fn apply(&self, op: Op, a: f64, b: f64, c: f64) -> f64 {
        if self.rounds_twice(op) {
            self.flush(op.apply(self.format, a, b, c))
        } else {
            self.round(op.value(a, b, c))
        }
    }

    /// The least value, or infinity, that is not below `x`.
    pub fn up(&self, x: f64) -> f64 {
        if x > self.max || x == f64::NEG_INFINITY {
            x * f64::INFINITY
        } else if x < -self.max {
            -self.max
        } else if x < self.flushed_under && x > -self.flushed_under {
            if x > 0.0 { self.least } else { x * 0.0 }
        } else {
            let step = self.format.ulp(x);
            let rounded = (x / step).ceil() * step;
            // The quotient of a tiny number by a large step can vanish.
            if rounded < x { step } else { rounded }
        }
    }

    /// The greatest value, or infinity, that is not above `x`.
    pub fn down(&self, x: f64) -> f64 {
        -self.up(-x)
    }

    /// The next value above `x`.
    pub fn after(&self, x: f64) -> f64 {
        self.up(x.next_up())
    }

    /// The next value below `x`.
    pub fn before(&self, x: f64) -> f64 {
        self.down(x.next_down())
    }

    /// The greatest `f64` that rounds to `value` or less, for a value that is not +∞.
    pub fn last_rounding_to(&self, value: f64) -> f64 {
        let threshold = self.max + self.format.ulp(self.max) / 2.0;
        let middle = if value < -self.max {
            -threshold
        } else if value == self.max {
            threshold
        } else if self.flushes() && (value == 0.0 || value == -self.least) {
            // What rounds to the least normal value is kept.
            (self.least - self.format.min_subnormal() / 2.0) * if value == 0.0 { 1.0 } else { -1.0 }
        } else {
            value + (self.after(value) - value) / 2.0
        };
        if self.round_extended(middle) <= value {
            middle
        } else {
            middle.next_down()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every non-negative finite value of an IEEE-style format, from its definition.
    fn values(exponent_bits: u32, mantissa_bits: u32) -> Vec<f64> {
        let (bias, steps) = ((1 << (exponent_bits - 1)) - 1, 1 << mantissa_bits);
        let value = |code: i32| match (code / steps, f64::from(code % steps) / f64::from(steps)) {
            (0, fraction) => fraction * 2f64.powi(1 - bias),
            (exponent, fraction) => (1.0 + fraction) * 2f64.powi(exponent - bias),
        };
        (0..((1 << exponent_bits) - 1) * steps).map(value).collect()
    }

    #[test]
    fn every_boundary_of_the_narrow_formats_is_exact() {
        for (exponent_bits, mantissa_bits) in [(2, 1), (3, 4), (5, 2), (5, 10), (8, 7), (10, 3)] {
            let rounder = Rounder::new(Format::ieee(exponent_bits, mantissa_bits).unwrap());
            for (code, pair) in values(exponent_bits, mantissa_bits).windows(2).enumerate() {
                let (low, high) = (pair[0], pair[1]);
                let tie = (low + high) / 2.0;
                let even = pair[code % 2];
                for (x, nearest) in [
                    (low, low),
                    (tie.next_down(), low),
                    (tie, even),
                    (tie.next_up(), high),
                ] {
                    assert_eq!(rounder.round(x).to_bits(), nearest.to_bits());
                    assert_eq!(rounder.round(-x).to_bits(), (-nearest).to_bits());
                }
                assert_eq!((rounder.down(tie), rounder.up(tie)), (low, high));
                assert_eq!((rounder.after(low), rounder.after(-high)), (high, -low));
                assert_eq!(
                    rounder.last_rounding_to(low),
                    if even == low { tie } else { tie.next_down() }
                );
            }
        }
    }

    #[test]
    fn flushing_leaves_a_gap_around_zero() {
        let (rounder, least) = (Rounder::new(Format::F16).flushing(true), 2f64.powi(-14));
        let kept = least - 2f64.powi(-25);
        assert_eq!(
            [kept.next_down(), kept, -kept].map(|x| rounder.round(x)),
            [0.0, least, -least]
        );
        assert_eq!(
            (
                rounder.after(0.0),
                rounder.after(-least),
                rounder.down(kept)
            ),
            (least, 0.0, 0.0)
        );
        assert_eq!(
            (
                rounder.last_rounding_to(0.0),
                rounder.last_rounding_to(-least)
            ),
            (kept.next_down(), -kept)
        );
    }

    #[test]
    fn overflow_begins_half_a_step_above_the_largest_value() {
        let half = Rounder::new(Format::F16);
        assert_eq!(half.last_rounding_to(65504.0), 65520f64.next_down());
        assert_eq!(half.last_rounding_to(f64::NEG_INFINITY), -65520.0);
        assert_eq!(Rounder::new(Format::F8E4M3).last_rounding_to(448.0), 464.0);
        assert_eq!(
            Rounder::new(Format::F64).last_rounding_to(f64::MAX),
            f64::MAX
        );
    }
}
