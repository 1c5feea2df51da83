//! What keeps a twin honest where a relative nudge would show nothing: beyond the range of `f64`,
//! where a function saturates, and beside a jump.

use probfp_runtime::{Op, Rng, Rounding, Wide};

/// Under this size the reference has lost digits to underflow.
pub(crate) const SMALL: f64 = 1e-290;
/// Some hundred times what an underflow can lose.
pub(crate) const VANISHED: f64 = 2e-321;
/// The twin of a result that is too large for `f64`.
const HUGE: f64 = f64::MAX / 4.0;

/// A random size and sign for the nudges of one step.
pub(crate) fn nudge(rng: &mut Rng) -> f64 {
    let signed = rng.uniform() - 0.5;
    signed + 0.5f64.copysign(signed)
}

/// The twin of an inexact `result` that has underflowed or overflowed, if it has.
///
/// The value goes on as zero or infinity and the twin as a number on the other side of the real
/// one, so that whatever follows lies between the two.
pub(crate) fn brought_into_range(
    op: Op,
    [a, b, c]: [f64; 3],
    result: Wide,
    nudge: f64,
) -> Option<Wide> {
    let (size, sign) = (result.hi.abs(), nudge.abs().copysign(result.hi));
    if size < SMALL {
        let has_lost =
            !matches!(op, Op::Add | Op::Sub) && (size > 0.0 || op.underflows(a, b, c, 0.0));
        return has_lost.then(|| result + Wide::from(VANISHED * sign));
    }
    let is_pole = match op {
        Op::Div => b == 0.0,
        Op::Powi | Op::Powf => a == 0.0,
        _ => matches!(op, Op::Ln | Op::Log2 | Op::Log10 | Op::Ln1p | Op::Atanh),
    };
    (size == f64::INFINITY && !is_pole && op.overflows(a, b, c, size))
        .then(|| Wide::from(HUGE * sign))
}

/// Whether a result that fits one `f64` is exact. That of `erf(10)` or `sin(1e-30)` only seems so.
pub(super) fn is_exact(op: Op, a: Wide, b: Wide) -> bool {
    if !matches!(op.rounding(), Rounding::Library) {
        return op != Op::MulAdd || a.hi == 0.0 || b.hi == 0.0 || (a.hi * b.hi).abs() >= SMALL;
    }
    let (x, y) = (a.hi.abs(), b.hi.abs());
    a.lo == 0.0
        && b.lo == 0.0
        && match op {
            _ if x == 0.0 || y == 0.0 || !x.is_finite() || !y.is_finite() => true,
            Op::Log2 | Op::Log10 | Op::Cbrt => true,
            Op::Exp2 => x.fract() == 0.0,
            Op::Powi | Op::Powf | Op::RepeatedPower => x == 1.0 || (64.0 * y).fract() == 0.0,
            Op::Hypot => x.min(y) > 1e-10 * x.max(y),
            _ => false,
        }
}

/// Whether the operation has a jump or a kink, which a twin that drifts away from it would miss.
#[inline(always)]
pub(crate) fn has_edge(op: Op) -> bool {
    matches!(
        op,
        Op::Floor
            | Op::Ceil
            | Op::Round
            | Op::RoundTiesEven
            | Op::Trunc
            | Op::Signum
            | Op::Lt
            | Op::Le
            | Op::Eq
            | Op::IsSignNegative
            | Op::Copysign
            | Op::Abs
            | Op::Min
            | Op::Max
            | Op::Clamp
            | Op::Rem
            | Op::Fract
            | Op::ToBits
    )
}
