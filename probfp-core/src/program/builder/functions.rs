//! The functions of `f32` and `f64`, as the code that runs really computes them.

use super::{Builder, Built};
use crate::{NodeId, Site};
use probfp_runtime::{Format, Library, Op, Wide};

impl Builder {
    /// Like [`apply`](Self::apply), for a method or operator of `f32` or `f64` as Rust's std has it.
    pub fn std_function(
        &mut self,
        op: Op,
        operands: &[NodeId],
        format: Format,
        site: Site,
    ) -> Built {
        match (op, operands) {
            (Op::Powi, &[base, exponent]) => self.powi(base, exponent, format, site),
            (Op::ToRadians | Op::ToDegrees, &[angle]) => {
                // The constants of std are these, rounded.
                let one = Wide::from(1.0);
                let factor = self.literal(op.wide(one, one, one), format, site)?;
                self.apply(Op::Mul, &[angle, factor], format, site)
            }
            (Op::Powf, &[base, exponent])
                if self.known(base).is_some_and(is_rewritten_base)
                    && self.known(exponent).is_none() =>
            {
                self.function(Library::StdPowerOfTwo, op, operands, format, site)
            }
            _ => self.function(Library::Std, op, operands, format, site),
        }
    }

    /// Like [`apply`](Self::apply), for a function of the `libm` crate.
    pub fn libm_function(
        &mut self,
        op: Op,
        operands: &[NodeId],
        format: Format,
        site: Site,
    ) -> Built {
        self.function(Library::Libm, op, operands, format, site)
    }

    /// The library's own function, where it has one for this operation and format.
    pub(crate) fn function(
        &mut self,
        library: Library,
        op: Op,
        operands: &[NodeId],
        format: Format,
        site: Site,
    ) -> Built {
        match library.function(op, format) {
            Some(_) => self.apply_in(library, op, operands, format, site),
            None => self.apply(op, operands, format, site),
        }
    }

    /// A negative exponent gives the reciprocal of the positive power, which may itself overflow.
    fn powi(&mut self, base: NodeId, exponent: NodeId, format: Format, site: Site) -> Built {
        let range = self.range(exponent);
        let power = match (self.known(base), self.certain(exponent)) {
            (None, Some(exponent)) => self.products(base, exponent.abs() as u32, format, site)?,
            // An optimised build folds a constant power in another way, which the allowance covers.
            _ if range.lo >= 0.0 => {
                self.apply(Op::RepeatedPower, &[base, exponent], format, site)?
            }
            _ => {
                let size = self.apply(Op::Abs, &[exponent], Format::F64, site)?;
                self.apply(Op::RepeatedPower, &[base, size], format, site)?
            }
        };
        if range.lo >= 0.0 {
            return Ok(power);
        }
        let one = self.literal(1.0.into(), format, site)?;
        if range.hi < 0.0 {
            return self.apply(Op::Div, &[one, power], format, site);
        }
        let zero = self.literal(0.0.into(), Format::F64, site)?;
        let is_negative = self.apply(Op::Lt, &[exponent, zero], Format::F64, site)?;
        let inner = self.branch(is_negative, true, site)?;
        let outer = self.guard.replace(inner);
        let reciprocal = self.apply(Op::Div, &[one, power], format, site);
        self.guard = outer;
        self.apply(Op::Select, &[is_negative, reciprocal?, power], format, site)
    }

    /// [`Op::RepeatedPower`] spelt out, so that every method sees each rounding.
    fn products(&mut self, base: NodeId, exponent: u32, format: Format, site: Site) -> Built {
        let (mut power, mut square) = (None, base);
        for bit in 0..u32::BITS - exponent.leading_zeros() {
            if bit > 0 {
                square = self.apply(Op::Mul, &[square, square], format, site)?;
            }
            if exponent >> bit & 1 == 1 {
                power = Some(match power {
                    Some(power) => self.apply(Op::Mul, &[power, square], format, site)?,
                    None => square,
                });
            }
        }
        power.map_or_else(|| self.literal(1.0.into(), format, site), Ok)
    }
}

/// Whether the base is 2ᵏ for a k whose product with the exponent rounds.
fn is_rewritten_base(base: f64) -> bool {
    let exponent = base.log2().abs() as u32;
    base.is_normal() && base.to_bits() << 12 == 0 && exponent > 2 && !exponent.is_power_of_two()
}
