//! The error function, its complement and the gamma function.

use super::constants::{FRAC_2_SQRT_PI, PI, TAU};
use super::{ONE, Wide};
use crate::math::math;

const HALF: Wide = Wide::exact(0.5);

/// From here on, Stirling's series is good to 10⁻³².
const STIRLING_START: f64 = 20.0;
/// The Bernoulli numbers B₂ to B₃₀, as fractions.
#[rustfmt::skip]
const BERNOULLI: [(f64, f64); 15] = [
    (1.0, 6.0), (-1.0, 30.0), (1.0, 42.0), (-1.0, 30.0), (5.0, 66.0), (-691.0, 2730.0), (7.0, 6.0),
    (-3617.0, 510.0), (43867.0, 798.0), (-174611.0, 330.0), (854513.0, 138.0), (-236364091.0, 2730.0),
    (8553103.0, 6.0), (-23749461029.0, 870.0), (8615841276005.0, 14322.0),
];

impl Wide {
    pub(crate) fn erf(self) -> Self {
        if !(-8.5..8.5).contains(&self.hi) {
            return libm::erf(self.hi).into();
        }
        // The series of erf(x) · exp(x²), whose terms share one sign.
        let square = self * self;
        let (mut sum, mut term, mut odd) = (self, self, 1.0);
        while term.hi.abs() > 1e-33 * sum.hi.abs() {
            odd += 2.0;
            term = term * square / Self::exact(odd / 2.0);
            sum = sum + term;
        }
        sum * (-square).exp() * FRAC_2_SQRT_PI
    }

    pub(crate) fn erfc(self) -> Self {
        match self.hi {
            ..1.75 => ONE - self.erf(),
            // Laplace's continued fraction, from its far end.
            x @ ..27.0 => {
                let depth = 30 + (800.0 / (x * x)) as u32;
                let fraction = (1..=depth).rev().fold(self, |rest, level| {
                    self + Self::exact(f64::from(level) / 2.0) / rest
                });
                (-(self * self)).exp() * FRAC_2_SQRT_PI * HALF / fraction
            }
            x => libm::erfc(x).into(),
        }
    }

    pub(crate) fn gamma(self) -> Self {
        let rough = libm::tgamma(self.hi);
        if self.is_pole() || !rough.is_normal() {
            return rough.into();
        }
        let is_negative = self.hi < 0.0 && self.floor().is_odd();
        let size = self.ln_gamma().exp();
        if is_negative { -size } else { size }
    }

    /// ln |Γ(`self`)|. Near its zeros it is good to 10⁻²⁹, and not to 90 bits of itself.
    pub(crate) fn ln_gamma(self) -> Self {
        let is_zero = self.lo == 0.0 && (self.hi == 1.0 || self.hi == 2.0);
        if is_zero || self.is_pole() || !(1e-300..1e300).contains(&self.hi.abs()) {
            return libm::lgamma(self.hi).into();
        }
        if self.hi < 0.0 {
            // Γ(x) Γ(1 − x) = π / sin πx.
            let sine = (PI * (self - self.round(true))).sin().abs();
            return (PI / sine).ln() - (ONE - self).ln_gamma();
        }
        let (mut x, mut factors) = (self, ONE);
        while x.hi < STIRLING_START {
            (factors, x) = (factors * x, x + ONE);
        }
        let (inverse, mut series) = (ONE / x, Self::default());
        for (index, &(above, below)) in BERNOULLI.iter().enumerate().rev() {
            let order = 2.0 * (index + 1) as f64;
            let coefficient = Self::exact(above) / Self::exact(below * order * (order - 1.0));
            series = series * inverse * inverse + coefficient;
        }
        (x - HALF) * x.ln() - x + TAU.ln() * HALF + series * inverse - factors.ln()
    }

    fn is_pole(self) -> bool {
        self.hi <= 0.0 && self == self.floor()
    }
}

/// The slope of ln |Γ|, to about ten digits.
pub(crate) fn digamma(mut x: f64) -> f64 {
    let mut sum = 0.0;
    if x < 0.0 {
        sum = -PI.hi / math!(tan(PI.hi * (x - math!(round(x)))));
        x = 1.0 - x;
    }
    while x < STIRLING_START {
        (sum, x) = (sum - 1.0 / x, x + 1.0);
    }
    let small = 1.0 / (x * x);
    sum + math!(ln / log(x))
        - 0.5 / x
        - small * (1.0 / 12.0 - small * (1.0 / 120.0 - small / 252.0))
}
