//! Real arithmetic, as double-double numbers that know how far they can be trusted.
//!
//! No fixed precision is enough for every function. So each value has a twin, computed alike but
//! nudged at every inexact step by far more than that step's rounding. Where the two drift apart,
//! or take different branches, the value is in doubt by that much.

use super::twin::{SMALL, VANISHED, brought_into_range, has_edge, is_exact};
use probfp_runtime::{Op, Rounding, Wide};

const INF: f64 = f64::INFINITY;
/// The relative nudge of a double-double twin.
const WIDE_NUDGE: f64 = 1.0 / (1u128 << 84) as f64;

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

    /// A decimal, which goes on past a double-double unless an `f64` holds it.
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
            if !is_sure && (a.is_swamped() || b.is_swamped()) {
                twin = far_from_linear(op, [a, b, c], value, twin);
            }
        } else if !is_sure && has_edge(op) {
            twin = across_edge(op, [a, b, c], value, twin);
        }
        Self { value, twin }
    }

    #[inline(always)]
    pub fn is_sure(&self) -> bool {
        self.value.hi == self.twin.hi && self.value.lo == self.twin.lo
    }

    /// Whether its doubt is larger than itself, as after a cancellation of much larger numbers.
    #[inline(always)]
    pub fn is_swamped(&self) -> bool {
        let ratio = self.twin.hi / self.value.hi;
        (ratio - 1.0).abs() > 1.0 && ratio.is_finite() && self.twin.hi.abs() > SMALL
    }

    /// As far from the value as the twin, on the other side.
    fn mirrored(&self) -> Wide {
        if self.is_sure() {
            self.value
        } else {
            self.value + (self.value - self.twin)
        }
    }
}

/// The twin of an operation on a swamped operand, of which one side says too little. A divisor may be zero.
pub(crate) fn far_from_linear(op: Op, operands: [&RealValue; 3], value: Wide, twin: Wide) -> Wide {
    match op {
        Op::Add | Op::Sub => twin,
        Op::Div if operands[1].is_swamped() => f64::NAN.into(),
        _ => across_edge(op, operands, value, twin),
    }
}

/// The twin of an operation with an edge. The real operands may lie on either side of the values, so
/// it comes from the side that moves the result more.
fn across_edge(op: Op, [a, b, c]: [&RealValue; 3], value: Wide, twin: Wide) -> Wide {
    let is_lost = |x: &RealValue| x.value.hi.is_nan() != x.twin.hi.is_nan();
    let (x, y) = (a.mirrored(), b.mirrored());
    let is_open = match op {
        // Equality lies between the two sides.
        Op::Eq if a.twin.partial_cmp(&b.twin) != x.partial_cmp(&y) => true,
        _ => matches!(op.rounding(), Rounding::Logical) && (is_lost(a) || is_lost(b)),
    };
    if is_open {
        return Wide::from(1.0 - value.hi);
    }
    let other = op.wide(x, y, c.mirrored());
    if (other.hi - value.hi).abs() == INF
        || (other - value).hi.abs() > 2.0 * (twin - value).hi.abs()
    {
        other
    } else {
        twin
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
