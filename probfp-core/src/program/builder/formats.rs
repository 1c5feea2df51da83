//! What some formats do after rounding: saturate, drop the sign of zero, or flush.
//!
//! The first two are nodes of their own. So to every method an overflow is a result that is not finite.

use super::{Builder, Built};
use crate::{NodeId, Site};
use probfp_runtime::{Format, Library, Op};

impl Builder {
    /// Converts to `format`, with the largest value in place of anything past it.
    pub fn saturating_cast(&mut self, value: NodeId, format: Format, site: Site) -> Built {
        if format.saturates() {
            return self.apply(Op::Cast, &[value], format, site);
        }
        let rounded = self.apply_in(Library::Ideal, Op::Cast, &[value], format.extended(), site)?;
        self.confined(format, site, |builder, format| {
            builder.saturated(rounded, format, site)
        })
    }

    /// A value of `format`, from the node that `round` adds in the format that it is given.
    pub(super) fn confined(
        &mut self,
        format: Format,
        site: Site,
        round: impl FnOnce(&mut Self, Format) -> Built,
    ) -> Built {
        if format.saturates() {
            let extended = format.extended();
            let rounded = round(self, extended)?;
            let is_nan = self.apply(Op::IsNan, &[rounded], Format::F64, site)?;
            let zero = self.unreal_zero(extended, site)?;
            let number = self.apply(Op::Select, &[is_nan, zero, rounded], extended, site)?;
            return self.saturated(number, format, site);
        }
        let rounded = round(self, format)?;
        if format.has_negative_zero() {
            return Ok(rounded);
        }
        let zero = self.literal(0.0.into(), format, site)?;
        self.apply_in(Library::Ideal, Op::Add, &[rounded, zero], format, site)
    }

    /// −0, in place of a NaN that stays one in real arithmetic: the root of −1, where the 1 has saturated to 0.
    fn unreal_zero(&mut self, format: Format, site: Site) -> Built {
        let operands = [
            self.literal(1.0.into(), format, site)?,
            self.literal(0.0.into(), format, site)?,
        ];
        let one = self.apply_in(Library::Ideal, Op::Saturate, &operands, format, site)?;
        let negative = self.apply_in(Library::Ideal, Op::Neg, &[one], format, site)?;
        self.apply_in(Library::Ideal, Op::Sqrt, &[negative], format, site)
    }

    fn saturated(&mut self, value: NodeId, format: Format, site: Site) -> Built {
        let largest = self.literal(format.max().into(), format, site)?;
        self.apply_in(
            Library::Ideal,
            Op::Saturate,
            &[value, largest],
            format,
            site,
        )
    }

    /// What becomes of a rounded value.
    pub(super) fn flushed(&self, value: f64, format: Format) -> f64 {
        if self.flushes && format.is_subnormal(value) {
            value * 0.0
        } else {
            value
        }
    }
}
