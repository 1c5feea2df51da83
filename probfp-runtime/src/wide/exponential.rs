//! Exponentials, logarithms, powers and the functions built on them.

use super::constants::{INVERSE_FACTORIALS, LN_2, LOG2_E, LOG10_E};
use super::{ONE, Wide};
use crate::math::math;

const HALF: Wide = Wide::exact(0.5);
const TWO: Wide = Wide::exact(2.0);
/// Under this size, x² is negligible beside 1.
const TINY: f64 = 1e-17;
/// Over this size, 1 is negligible beside x².
const HUGE: f64 = 1e17;

impl Wide {
    /// Σ `self`ᵏ / (`first` + k · `stride`)! up to `last`!; terms past `fine`! need only `f64`.
    pub(super) fn factorial_series(
        self,
        first: usize,
        stride: usize,
        fine: usize,
        last: usize,
    ) -> Self {
        let (mut tail, mut n) = (0.0, last);
        while n > fine {
            tail = tail * self.hi + INVERSE_FACTORIALS[n].0;
            n -= stride;
        }
        let mut sum = Self::exact(tail);
        loop {
            let (hi, lo) = INVERSE_FACTORIALS[n];
            sum = sum * self + Self { hi, lo };
            if n == first {
                return sum;
            }
            n -= stride;
        }
    }

    /// eˣ − 1 for |x| ≤ ½: the series at x / 16, then four doublings.
    fn small_exp_m1(self) -> Self {
        if self.hi.abs() < TINY {
            return Self::corrected(self.hi, self.lo + 0.5 * self.hi * self.hi);
        }
        let x = self * Self::exact(1.0 / 16.0);
        let doubled = |e: Self| e * (e + TWO);
        doubled(doubled(doubled(doubled(
            x * x.factorial_series(1, 1, 7, 14),
        ))))
    }

    pub(crate) fn exp(self) -> Self {
        self.scaled_exp(0)
    }

    /// eˣ · 2^`exponent`.
    fn scaled_exp(self, exponent: i32) -> Self {
        if !(-800.0..800.0).contains(&self.hi) {
            return math!(exp(self.hi)).into();
        }
        let whole = math!(round(self.hi * LOG2_E.hi));
        let rest = self - Self::product(whole, LN_2.hi) - Self::product(whole, LN_2.lo);
        (rest.small_exp_m1() + ONE).scaled(whole as i32 + exponent)
    }

    pub(crate) fn exp2(self) -> Self {
        let whole = math!(round(self.hi)).clamp(-2000.0, 2000.0);
        ((self - whole.into()) * LN_2).scaled_exp(whole as i32)
    }

    pub(crate) fn exp_m1(self) -> Self {
        if self.hi.abs() <= 0.5 {
            self.small_exp_m1()
        } else {
            self.exp() - ONE
        }
    }

    /// ln(1 + x) for |x| ≤ ½, by one step of Newton's method.
    fn small_ln_1p(self) -> Self {
        let rough = math!(ln_1p / log1p(self.hi));
        let back = Self::exact(rough).small_exp_m1();
        Self::corrected(rough, (self - back).hi / (1.0 + back.hi))
    }

    /// The k and ln m for which `self` = 2ᵏ m, with m near 1.
    fn split_ln(self) -> (Self, Self) {
        if self.is_special() || self.hi < 0.0 {
            return (Self::exact(0.0), math!(ln / log(self.hi)).into());
        }
        let exponent = math!(round(math!(log2(self.hi))));
        (
            exponent.into(),
            (self.scaled(-exponent as i32) - ONE).small_ln_1p(),
        )
    }

    pub(crate) fn ln(self) -> Self {
        let (exponent, rest) = self.split_ln();
        exponent * LN_2 + rest
    }

    pub(crate) fn log2(self) -> Self {
        let (exponent, rest) = self.split_ln();
        exponent + rest * LOG2_E
    }

    pub(crate) fn log10(self) -> Self {
        (self.ln() * LOG10_E).snapped()
    }

    pub(crate) fn ln_1p(self) -> Self {
        if self.hi.abs() <= 0.4 {
            self.small_ln_1p()
        } else {
            (self + ONE).ln()
        }
    }

    pub(crate) fn pow(self, exponent: Self) -> Self {
        if self.is_special() || exponent.is_special() || self == ONE {
            return math!(powf / pow(self.hi, exponent.hi)).into();
        }
        let is_whole = exponent.floor() == exponent;
        if is_whole && exponent.hi.abs() <= 64.0 {
            return self.small_power(exponent.hi as i32);
        }
        let base = if is_whole { self.abs() } else { self };
        let size = (base.ln() * exponent).exp().snapped();
        if self.hi < 0.0 && exponent.is_odd() {
            -size
        } else {
            size
        }
    }

    /// By squaring, which is quick, and exact where the result is.
    fn small_power(self, exponent: i32) -> Self {
        let scale = libm::ilogb(self.hi);
        let (mut square, mut power, mut rest) = (self.scaled(-scale), ONE, exponent.abs());
        while rest > 0 {
            if rest & 1 == 1 {
                power = power * square;
            }
            square = square * square;
            rest >>= 1;
        }
        (if exponent < 0 { ONE / power } else { power }).scaled(scale * exponent)
    }

    pub(crate) fn sinh(self) -> Self {
        if self.hi.abs() > 40.0 {
            return self.cosh().copysign(self);
        }
        let e = self.abs().exp_m1();
        (e * ((ONE + ONE / (e + ONE)) * HALF)).copysign(self)
    }

    pub(crate) fn cosh(self) -> Self {
        let half = self.abs().scaled_exp(-1);
        half + Self::exact(0.25) / half
    }

    pub(crate) fn tanh(self) -> Self {
        let e = (-TWO * self.abs()).exp_m1();
        (e / (e + TWO)).copysign(self)
    }

    pub(crate) fn asinh(self) -> Self {
        let x = self.abs();
        let size = if x.hi > HUGE {
            x.ln() + LN_2
        } else {
            (x + x * x / (ONE + (ONE + x * x).sqrt())).ln_1p()
        };
        size.copysign(self)
    }

    pub(crate) fn acosh(self) -> Self {
        match self - ONE {
            excess if excess.hi < 0.0 => f64::NAN.into(),
            excess if excess.hi > HUGE => self.ln() + LN_2,
            excess => (excess + (excess * (excess + TWO)).sqrt()).ln_1p(),
        }
    }

    pub(crate) fn atanh(self) -> Self {
        let x = self.abs();
        ((TWO * x / (ONE - x)).ln_1p() * HALF).copysign(self)
    }
}
