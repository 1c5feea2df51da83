//! Real arithmetic, as double-double numbers that know how far they can be trusted.
//!
//! No fixed precision is enough for every function. So each value has a twin, computed alike but
//! nudged at every inexact step by far more than that step's rounding. Where the two drift apart,
//! or take different branches, the value is in doubt by that much. A twin is one point and no
//! enclosure, so past an edge it overshoots by a random part, which keeps two doubts from cancelling.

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
            if !is_sure && (a.is_swamped() || b.is_swamped()) {
                twin = far_from_linear(op, [a, b, c], value, twin);
            }
        } else if !is_sure && has_edge(op) {
            twin = overshot(
                op,
                [a, b, c],
                value,
                across_edge(op, [a, b, c], value, twin),
                nudge,
            );
        } else if !is_sure && matches!(op, Op::And | Op::Or | Op::Not) {
            // A truth in doubt leaves the result in doubt, unless the other side settles it.
            let settles = |x: &Self| x.is_sure() && (x.value.hi != 0.0) == (op == Op::Or);
            twin = if settles(a) || settles(b) {
                value
            } else {
                Wide::from(1.0 - value.hi)
            };
        } else if op == Op::Select && !a.is_sure() {
            let sides = [b.twin, b.mirrored(), c.twin, c.mirrored()];
            let farthest = sides
                .into_iter()
                .fold(value, |best, side| farther(value, best, side));
            twin = overshot(op, [a, b, c], value, farthest, nudge);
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
    let period = if op == Op::Rem { b.value } else { 1.0.into() };
    let turns = || {
        (a.twin / if op == Op::Rem { b.twin } else { period } - a.value / period)
            .hi
            .abs()
    };
    if matches!(op, Op::Rem | Op::Fract) && turns() >= 0.5 {
        return value + period;
    }
    if (other.hi - value.hi).abs() == INF
        || (other - value).hi.abs() > 2.0 * (twin - value).hi.abs()
    {
        other
    } else {
        twin
    }
}

/// Of two twins, the one that is further from the value. A NaN is the furthest.
fn farther(value: Wide, first: Wide, second: Wide) -> Wide {
    match first.hi.is_nan()
        || second == value
        || (first - value).hi.abs() >= (second - value).hi.abs()
    {
        true => first,
        false => second,
    }
}

/// The twin of an edge, an eighth to a quarter further from the value if the edge has had a part in it.
fn overshot(op: Op, operands: [&RealValue; 3], value: Wide, twin: Wide, nudge: f64) -> Wide {
    let drift = twin - value;
    let is_passed_on = || {
        operands
            .iter()
            .any(|x| x.value == value && (x.twin == twin || x.mirrored() == twin))
    };
    let is_truth = matches!(op.rounding(), Rounding::Logical);
    let jumps = op == Op::Select || is_step_function(op);
    match is_truth || drift.hi == 0.0 || !drift.hi.is_finite() || !jumps && is_passed_on() {
        true => twin,
        false => twin + drift * Wide::from(nudge.abs() / 4.0),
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
