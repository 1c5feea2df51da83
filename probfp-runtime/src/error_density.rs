//! The law of the relative error of one rounding, after Dahlqvist, Salvia and Constantinides.

pub use crate::{Distribution, DistributionError, Format};
use std::vec::Vec;

/// The exact density of the relative error made by rounding a random number to a narrow format.
///
/// The error of rounding x is t = (x − round(x)) / (x u), where u = 2^−(M + 1) is the unit
/// roundoff, so it lies in −1..=1 wherever round(x) is normal. The density is a sum over all the
/// format's values. It integrates to 1 less the [`missing`](Self::missing) mass.
pub struct ErrorDensity<F> {
    format: Format,
    pdf: F,
    cells: Vec<Cell>,
    missing: MissingMass,
}

/// The probabilities of the roundings whose relative error is not within −1..=1 unit roundoffs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MissingMass {
    /// The number is beyond the format's range.
    pub overflow: f64,
    /// It rounds to zero.
    pub zero: f64,
    /// It rounds to a subnormal value, with a larger error.
    pub subnormal: f64,
}

impl MissingMass {
    /// Their sum.
    pub fn total(&self) -> f64 {
        self.overflow + self.zero + self.subnormal
    }
}

/// A positive value of the format, and the numbers that round to it.
struct Cell {
    low: f64,
    value: f64,
    high: f64,
}

/// The exact error density of draws from `law`. Atoms of the law have no density and add none.
///
/// `None` if the format has over 16 bits, or the 11 exponent bits of `f64`.
pub fn exact_error_density(
    format: Format,
    law: &Distribution,
) -> Option<ErrorDensity<impl Fn(f64) -> f64>> {
    ErrorDensity::new(format, |x| law.pdf(x), |a, b| law.mass(a, b))
}

impl<F: Fn(f64) -> f64> ErrorDensity<F> {
    /// For any law, given its density and its `mass(a, b)` = P(a < X ≤ b), with infinite ends too.
    ///
    /// `None` if the format has over 16 bits, or the 11 exponent bits of `f64`.
    pub fn new(format: Format, pdf: F, mass: impl Fn(f64, f64) -> f64) -> Option<Self> {
        if format.bits() > 16 || format.exponent_bits() > 10 {
            return None;
        }
        let either_sign = |a: f64, b: f64| {
            if a < b {
                mass(a, b) + mass(-b, -a)
            } else {
                0.0
            }
        };
        let u = format.epsilon() / 2.0;
        let mut low = format.min_subnormal() / 2.0;
        let mut missing = MissingMass {
            overflow: 0.0,
            zero: mass(-low, low),
            subnormal: 0.0,
        };
        let mut cells = Vec::new();
        for value in (1..1 << (format.bits() - 1))
            .map(|code| format.decode(code))
            .take_while(|value| value.is_finite())
        {
            let high = value + format.ulp(value) / 2.0;
            missing.subnormal +=
                either_sign(low, value / (1.0 + u)) + either_sign(value / (1.0 - u), high);
            cells.push(Cell { low, value, high });
            low = high;
        }
        missing.overflow = either_sign(low, f64::INFINITY);
        Some(Self {
            format,
            pdf,
            cells,
            missing,
        })
    }

    /// The density at `t` unit roundoffs; zero outside −1..=1.
    pub fn at(&self, t: f64) -> f64 {
        if t.abs() > 1.0 {
            return 0.0;
        }
        let u = self.format.epsilon() / 2.0;
        let stretch = 1.0 / (1.0 - t * u);
        // Each value is reached with this error from one number, if that number rounds to it.
        let reached = self
            .cells
            .iter()
            .filter(|cell| (cell.low..=cell.high).contains(&(cell.value * stretch)));
        let term = |cell: &Cell| {
            let x = cell.value * stretch;
            ((self.pdf)(x) + (self.pdf)(-x)) * x
        };
        reached.map(term).sum::<f64>() * u * stretch
    }

    /// The mass that the density leaves out.
    pub fn missing(&self) -> MissingMass {
        self.missing
    }
}

/// The error density at `t` unit roundoffs in `format`, if all its mantissas are equally likely.
///
/// It assumes also that the input's density is flat between neighbouring values and has no weight
/// at the ends of the format's range.
pub fn approximate_error_density(format: Format, t: f64) -> f64 {
    if t.abs() > 1.0 {
        return 0.0;
    }
    let u = format.epsilon() / 2.0;
    let count = 1.0 / format.epsilon();
    // Mantissa k has probability 1 / count, and adds (1 + k / count) / 2 if it can err by t.
    let last = (count * (1.0 / t.abs() - 1.0) - t.signum() / 2.0)
        .floor()
        .clamp(0.0, count - 1.0);
    let others = last / 2.0 + last * (last + 1.0) / (4.0 * count);
    // A power of two has a cell of three quarters of a step, two thirds of it above.
    let reach = if t < 0.0 {
        0.5 / (1.0 - u / 2.0)
    } else {
        1.0 / (1.0 + u)
    };
    let power_of_two = if t.abs() <= reach { 2.0 / 3.0 } else { 0.0 };
    (power_of_two + others) / (count * (1.0 - t * u).powi(2))
}

/// The typical error density at `t` unit roundoffs: the limit of [`approximate_error_density`] as
/// the precision grows, and close to the exact one for most input laws.
pub fn typical_error_density(t: f64) -> f64 {
    let share = (1.0 / t.abs() - 1.0).clamp(0.0, 1.0);
    share / 2.0 + share * share / 4.0
}
