//! The real values of the nodes that depend on no input, on which the reader folds branches and counts.
//!
//! A double-double cannot tell whether 0.1 + 0.2 is 0.3, so short decimals are also followed as fractions.

use crate::program::real::{RealValue, is_conversion};
use crate::program::twin::nudge;
use probfp_runtime::{Op, Rng, Wide};

#[derive(Clone, Copy, Debug)]
pub(super) struct Constant {
    pub real: RealValue,
    /// Its exact value, where `real` is in doubt.
    fraction: Option<Fraction>,
}

impl Constant {
    pub fn exact(value: f64) -> Self {
        Self {
            real: RealValue::exact(value.into()),
            fraction: None,
        }
    }

    /// `index` is that of its node.
    pub fn literal(exact: Wide, index: usize) -> Self {
        if exact.lo == 0.0 {
            return Self::exact(exact.hi);
        }
        Self {
            real: RealValue::literal(exact, nudge_at(index)),
            fraction: Fraction::of_decimal(exact),
        }
    }

    pub fn of(op: Op, operands: [&Self; 3], index: usize) -> Self {
        let [a, b, c] = operands;
        let real = RealValue::of(op, [&a.real, &b.real, &c.real], nudge_at(index));
        let exactly = || Fraction::apply(op, a.fraction()?, b.fraction()?, c.fraction()?);
        let fraction = if real.is_sure() { None } else { exactly() };
        fraction
            .and_then(Fraction::as_float)
            .map_or(Self { real, fraction }, Self::exact)
    }

    fn fraction(&self) -> Option<Fraction> {
        match self.real.value {
            Wide { hi, lo: 0.0 } if self.real.is_sure() => Fraction::of_float(hi),
            _ => self.fraction,
        }
    }
}

fn nudge_at(index: usize) -> f64 {
    nudge(&mut Rng::new(0, index as u64))
}

/// In lowest terms, with a positive denominator.
#[derive(Clone, Copy, Debug)]
struct Fraction(i128, i128);

impl Fraction {
    fn new(above: i128, below: i128) -> Option<Self> {
        let (mut divisor, mut rest) = (
            above.checked_abs()?,
            below.checked_abs().filter(|&size| size > 0)?,
        );
        while rest > 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        Some(Self(
            above / divisor * below.signum(),
            below.abs() / divisor,
        ))
    }

    fn of_float(x: f64) -> Option<Self> {
        let below = (0..100)
            .step_by(11)
            .map(|power| 1_i128 << power)
            .find(|&below| (x * below as f64).fract() == 0.0)?;
        Some(x * below as f64)
            .filter(|above| above.abs() < 1e38)
            .and_then(|above| Self::new(above as i128, below))
    }

    /// That of the shortest decimal that gives its leading half, if it is that decimal.
    fn of_decimal(exact: Wide) -> Option<Self> {
        let text = exact.hi.to_string();
        let (whole, decimals) = text.split_once('.').unwrap_or((&text, ""));
        let (above, below) = (
            format!("{whole}{decimals}").parse().ok()?,
            10_i128.checked_pow(decimals.len() as u32)?,
        );
        (text.parse() == Ok(exact)).then(|| Self::new(above, below))?
    }

    /// If an `f64` holds it.
    fn as_float(self) -> Option<f64> {
        (self.1.count_ones() == 1 && self.0.abs() <= 1 << 53).then(|| self.0 as f64 / self.1 as f64)
    }

    fn apply(op: Op, a: Self, b: Self, c: Self) -> Option<Self> {
        let crossed = |a: Self, b: Self| Some((a.0.checked_mul(b.1)?, b.0.checked_mul(a.1)?));
        let is_less = |a, b| crossed(a, b).map(|(left, right)| left < right);
        let truth = |holds: bool| Self(holds.into(), 1);
        Some(match op {
            _ if is_conversion(op) => a,
            Op::Add => crossed(a, b).and_then(|(left, right)| {
                Self::new(left.checked_add(right)?, a.1.checked_mul(b.1)?)
            })?,
            Op::Sub => Self::apply(Op::Add, a, Self(-b.0, b.1), c)?,
            Op::Mul => Self::new(a.0.checked_mul(b.0)?, a.1.checked_mul(b.1)?)?,
            Op::Div => crossed(a, b).and_then(|(above, below)| Self::new(above, below))?,
            Op::Neg => Self(-a.0, a.1),
            Op::Abs => Self(a.0.abs(), a.1),
            Op::Floor => Self(a.0.div_euclid(a.1), 1),
            Op::Ceil => Self(-(-a.0).div_euclid(a.1), 1),
            Op::Trunc => Self(a.0 / a.1, 1),
            Op::Round => Self::apply(
                Op::Trunc,
                Self::apply(Op::Add, a, Self(a.0.signum(), 2), c)?,
                b,
                c,
            )?,
            Op::Lt => truth(is_less(a, b)?),
            Op::Le => truth(!is_less(b, a)?),
            Op::Eq => truth(!is_less(a, b)? && !is_less(b, a)?),
            Op::Min | Op::Max => {
                if is_less(a, b)? == (op == Op::Min) {
                    a
                } else {
                    b
                }
            }
            Op::Select => {
                if a.0 == 0 {
                    c
                } else {
                    b
                }
            }
            _ => return None,
        })
    }
}
