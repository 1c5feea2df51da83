//! Real arithmetic, as double-double numbers that know how far they can be trusted.
//!
//! No fixed precision is enough for every function. So each value has a twin, computed alike but
//! nudged at every inexact step by far more than that step's rounding. Where the two drift apart,
//! the value is in doubt by that much. A twin is one point and no enclosure, so it serves only
//! while the steps are about linear over that drift. Past a jump, or where a function saturates, the
//! value is lost, and so is all that is computed from it.

use super::twin::{SMALL, VANISHED, brought_into_range, has_edge, is_exact};
use probfp_runtime::{Op, Rounding, Wide};

const INF: f64 = f64::INFINITY;
/// The relative nudge of a double-double twin.
const WIDE_NUDGE: f64 = 1.0 / (1u128 << 84) as f64;
/// The drift over which a library function is taken to be linear.
pub(crate) const NEAR: f64 = 1.0 / 16.0;

/// About how many times a twin's drift is the real value's.
const MARGIN: f64 = 256.0;

/// A step's value in real arithmetic.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RealValue {
    pub value: Wide,
    pub twin: Wide,
}

impl RealValue {
    pub fn exact(value: Wide) -> Self {
        Self { value, twin: value }
    }

    /// A decimal or a draw, which goes on past a double-double unless an `f64` holds it.
    pub fn literal(value: Wide, nudge: f64) -> Self {
        let lost = Wide::from(value.hi * WIDE_NUDGE * nudge + VANISHED.copysign(value.hi));
        Self {
            value,
            twin: if value.lo == 0.0 { value } else { value + lost },
        }
    }

    /// The result of an operation, whose twin is moved in proportion to `nudge`.
    pub(crate) fn of(op: Op, [a, b, c]: [&Self; 3], nudge: f64) -> Self {
        let value = op.wide(a.value, b.value, c.value);
        let is_sure = a.is_sure() && b.is_sure() && c.is_sure();
        let mut twin = if is_sure {
            value
        } else {
            op.wide(a.twin, b.twin, c.twin)
        };
        if is_inexact(op) {
            let size = if twin.hi < 0.0 { -twin.hi } else { twin.hi };
            if twin.lo != 0.0 || !is_exact(op, a.twin, b.twin) {
                twin = twin
                    + Wide::from(if size < INF {
                        size * WIDE_NUDGE * nudge
                    } else {
                        0.0
                    });
            }
            if size < SMALL || size == INF {
                twin = brought_into_range(op, [a.twin.hi, b.twin.hi, c.twin.hi], twin, nudge)
                    .unwrap_or(twin);
            }
        }
        let result = Self { value, twin };
        if is_sure {
            result
        } else {
            result.minding_doubt(op, [a, b, c], nudge)
        }
    }

    /// A value of which nothing is known. Its twin is a NaN, and it is none, so that it differs from a real NaN.
    fn lost(value: Wide) -> Self {
        Self {
            value: if value.hi.is_nan() { 0.0.into() } else { value },
            twin: f64::NAN.into(),
        }
    }

    /// An overflow may be anywhere beyond its twin, which is to know nothing once that takes in zero.
    fn is_lost(&self) -> bool {
        self.value.hi.is_nan() != self.twin.hi.is_nan()
            || self.has_overflowed() && self.twin.hi * self.value.hi.signum() <= 0.0
    }

    /// An operation's result, with a twin that allows for all that its operands may be.
    pub fn minding_doubt(self, op: Op, operands: [&Self; 3], nudge: f64) -> Self {
        let ([a, b, c], value) = (operands, self.value);
        let twin = match op {
            Op::Select if a.is_sure() => Some(self.twin),
            Op::Select => either(value, b, c, nudge),
            Op::And | Op::Or
                if [a, b]
                    .iter()
                    .any(|x| x.is_sure() && (x.value.hi != 0.0) == (op == Op::Or)) =>
            {
                Some(value)
            }
            Op::And | Op::Or | Op::Not => (a.is_sure() && b.is_sure()).then_some(value),
            _ if a.is_lost() || b.is_lost() || c.is_lost() => None,
            Op::Add | Op::Sub => Some(self.twin),
            _ if has_edge(op) => self.across_edge(op, operands, nudge),
            _ if is_inexact(op) => self
                .along_curve(op, operands)
                .map(|twin| Self { value, twin }.with_margin(op, [a, b], nudge)),
            _ => Some(self.twin),
        };
        twin.map_or_else(|| Self::lost(value), |twin| Self { value, twin })
    }

    /// The result on the other side of the operands from their twins.
    fn opposite(&self, op: Op, [a, b, c]: [&Self; 3]) -> Self {
        Self {
            value: self.value,
            twin: op.wide(a.mirrored(), b.mirrored(), c.mirrored()),
        }
    }

    /// The twin of a smooth operation, unless an operand's drift takes in a pole, a turn or a plateau.
    fn along_curve(self, op: Op, operands @ [a, b, _]: [&Self; 3]) -> Option<Wide> {
        let is_library = op.rounding() == Rounding::Library;
        let is_unbounded = |x: &Self| x.has_overflowed() || x.may_be_zero();
        if op == Op::Atan2 && is_unbounded(a) && is_unbounded(b) {
            return None;
        }
        let is_blurred =
            |x: &Self| x.is_swamped() || is_library && x.drift() > NEAR && x.drift() < INF;
        if self.value.hi.is_nan() {
            let is_nan_throughout =
                self.twin.hi.is_nan() && self.opposite(op, operands).twin.hi.is_nan();
            return (is_nan_throughout && !is_blurred(a) && !is_blurred(b)).then_some(self.twin);
        }
        if !is_blurred(a) && !is_blurred(b) {
            return Some(self.twin);
        }
        let farther = self.or_farther(self.opposite(op, operands));
        // Over a small drift, a function near zero is as linear as elsewhere.
        let scale = if a.drift() > NEAR || b.drift() > NEAR {
            SMALL
        } else {
            1.0
        };
        let has_moved =
            farther.drift() > 1e-6 * self.value.hi.abs().max(scale) && self.value.hi.is_finite();
        let has_pole = match op {
            Op::Div => b.is_swamped(),
            Op::Powf | Op::Powi | Op::RepeatedPower => a.is_swamped() && b.value.hi < 0.0,
            _ => false,
        };
        (!(is_library && has_moved || has_pole)).then_some(farther.twin)
    }

    /// A twin is hundreds of times as far off as the real value, so that no later turn lies between those two. A root
    /// near zero, or a function of an overflow, brings them together, and this sets them apart again.
    fn with_margin(self, op: Op, [a, b]: [&Self; 2], nudge: f64) -> Wide {
        let margin = match op {
            _ if !self.value.hi.is_finite() => return self.twin,
            _ if a.has_overflowed() || b.has_overflowed() => MARGIN,
            Op::Sqrt if a.may_be_zero() => 2.0 * MARGIN.sqrt(),
            Op::Cbrt | Op::Powf
                if a.may_be_zero() && (op == Op::Cbrt || b.value.hi.abs() < 1.0) =>
            {
                MARGIN
            }
            _ => return self.twin,
        };
        self.value + (self.twin - self.value) * Wide::from(margin * nudge.abs())
    }

    /// The twin of an operation with a kink or a jump, unless a jump lies within the operands' drift.
    fn across_edge(self, op: Op, operands @ [a, b, c]: [&Self; 3], nudge: f64) -> Option<Wide> {
        let (opposite, zero) = (self.opposite(op, operands), &Self::default());
        let farther = self.or_farther(opposite);
        let may_meet = |x: &Self, y: &Self| {
            let reach = x.drift() + y.drift();
            reach > 0.0 && reach < INF && (x.value - y.value).hi.abs() <= reach
        };
        let kink = |x: &Self, y: &Self| {
            may_meet(x, y).then(|| wobbled(self.value, x.drift().max(y.drift()), nudge))
        };
        let period = if op == Op::Rem { b.value.hi.abs() } else { 1.0 };
        match op {
            Op::Abs => kink(a, zero).or(Some(self.twin)),
            Op::Min | Op::Max => kink(a, b).or(Some(farther.twin)),
            Op::Clamp => kink(a, b).or(kink(a, c)).or(Some(farther.twin)),
            Op::Copysign if may_meet(b, zero) => {
                (a.value.hi.abs() <= a.drift()).then(|| wobbled(self.value, 2.0 * a.drift(), nudge))
            }
            Op::Copysign => Some(farther.twin),
            Op::Rem | Op::Fract => {
                let turns = (a.drift()
                    + if op == Op::Rem {
                        a.value.hi.abs() * b.drift() / period
                    } else {
                        0.0
                    })
                    / period;
                (!(turns >= 0.25 || farther.drift() >= period / 2.0)).then_some(farther.twin)
            }
            Op::Lt | Op::Le | Op::Eq
                if a.has_overflowed() && b.has_overflowed() && a.value.hi == b.value.hi =>
            {
                None
            }
            // Equality lies between the two sides.
            Op::Eq if a.twin.partial_cmp(&b.twin) != a.mirrored().partial_cmp(&b.mirrored()) => {
                None
            }
            _ => (farther.drift() == 0.0 || self.value.hi.is_nan()).then_some(self.twin),
        }
    }

    /// Of two twins of one value, the one that says clearly more.
    fn or_farther(self, other: Self) -> Self {
        if other.drift() == INF || other.drift() > 2.0 * self.drift() {
            other
        } else {
            self
        }
    }

    /// How far the twin is from the value.
    fn drift(&self) -> f64 {
        if self.is_sure() {
            0.0
        } else {
            ((self.twin.hi - self.value.hi) + (self.twin.lo - self.value.lo)).abs()
        }
    }

    #[inline(always)]
    pub fn is_sure(&self) -> bool {
        self.value.hi == self.twin.hi && self.value.lo == self.twin.lo
    }

    /// Whether all that is known is that it lies beyond its twin.
    fn has_overflowed(&self) -> bool {
        self.value.hi.is_infinite() && self.twin.hi.is_finite()
    }

    /// Whether it is swamped or has underflowed.
    fn may_be_zero(&self) -> bool {
        self.drift() > self.value.hi.abs()
    }

    /// Whether its doubt is larger than itself, as after a cancellation of much larger numbers.
    #[inline(always)]
    fn is_swamped(&self) -> bool {
        let size = self.twin.hi.abs();
        (self.twin.hi - self.value.hi).abs() > self.value.hi.abs() && size > SMALL && size < INF
    }

    /// As far from the value as the twin, on the other side.
    pub fn mirrored(&self) -> Wide {
        if self.is_sure() {
            self.value
        } else {
            self.value + (self.value - self.twin)
        }
    }
}

/// The twin of a choice in doubt, if its sides agree as far as they are known.
fn either(value: Wide, first: &RealValue, second: &RealValue, nudge: f64) -> Option<Wide> {
    let (gap, reach) = (
        RealValue {
            value: first.value,
            twin: second.value,
        }
        .drift(),
        first.drift() + second.drift(),
    );
    (gap <= reach && reach < INF).then(|| wobbled(value, reach, nudge))
}

/// A twin about this far from the value. The part that is random keeps it from cancelling its operand's drift.
fn wobbled(value: Wide, drift: f64, nudge: f64) -> Wide {
    if drift == 0.0 {
        value
    } else {
        value + Wide::from(drift * (1.0 + nudge / 8.0))
    }
}

/// Whether the reference rounds when it does this operation.
pub(crate) fn is_inexact(op: Op) -> bool {
    matches!(op.rounding(), Rounding::Correct | Rounding::Library)
        && !is_step_function(op)
        && !is_conversion(op)
        && !op.is_on_bits()
}

/// Whether the operation does nothing in real arithmetic.
pub(crate) fn is_conversion(op: Op) -> bool {
    matches!(
        op,
        Op::Cast | Op::HighWord | Op::NearestPower | Op::Saturate
    )
}

/// Whether the operation is constant between its jumps.
pub(crate) fn is_step_function(op: Op) -> bool {
    matches!(
        op,
        Op::Floor | Op::Ceil | Op::Round | Op::RoundTiesEven | Op::Trunc | Op::Signum
    )
}
