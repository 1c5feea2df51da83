//! Real arithmetic, as double-double numbers that know how far they can be trusted.
//!
//! No fixed precision is enough for every function. So each value has a twin, computed alike but
//! nudged at every inexact step by far more than that step's rounding. Where the two drift apart,
//! or take different branches, the value is in doubt by that much.

use super::twin::{SMALL, VANISHED, brought_into_range, has_edge, is_exact, nudge};
use crate::arithmetic::interval::INF;
use crate::arithmetic::model::{Derived, Model};
use crate::program::step::Action;
use crate::program::tape::Tape;
use probfp_runtime::{Format, Op, Rng, Rounding, Wide};

/// The relative nudge of a double-double twin.
const WIDE_NUDGE: f64 = 1.0 / (1u128 << 84) as f64;

/// A step's value in real arithmetic.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RealValue {
    pub value: Wide,
    pub twin: Wide,
}

/// How far a computed value is from the real one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deviation {
    /// Computed minus real, which is +∞ if either is not finite.
    pub error: f64,
    /// How far `error` may be off; infinite if nothing is known.
    pub doubt: f64,
    pub real: f64,
}

impl Deviation {
    /// For a call in which something is not finite.
    pub fn infinite(computed: f64, real: f64, twin: f64) -> Self {
        let has_no_real_value =
            (real.is_nan() && twin.is_nan()) || (real.is_infinite() && real == twin);
        let error = computed - real;
        Self {
            error: if error.is_finite() { error } else { INF },
            doubt: if !computed.is_finite() || has_no_real_value {
                0.0
            } else {
                INF
            },
            real,
        }
    }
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
        } else if !is_sure && has_edge(op) {
            twin = across_edge(op, [a, b, c], value, twin);
        }
        Self { value, twin }
    }

    pub fn deviation(&self, computed: f64) -> Deviation {
        let error = (computed - self.value.hi) - self.value.lo;
        let doubt = (self.twin.hi - self.value.hi) + (self.twin.lo - self.value.lo);
        if (error + doubt) * 0.0 != 0.0 {
            return Deviation::infinite(computed, self.value.hi, self.twin.hi);
        }
        Deviation {
            error,
            doubt: if doubt < 0.0 { -doubt } else { doubt },
            real: self.value.hi,
        }
    }

    #[inline(always)]
    fn is_sure(&self) -> bool {
        self.value.hi == self.twin.hi && self.value.lo == self.twin.lo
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
    if (other - value).hi.abs() > 2.0 * (twin - value).hi.abs() {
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
pub(super) fn is_step_function(op: Op) -> bool {
    matches!(
        op,
        Op::Floor | Op::Ceil | Op::Round | Op::RoundTiesEven | Op::Trunc | Op::Signum
    )
}

/// The real value of every step, where `given` has those of the steps that it starts from.
pub(crate) fn real_values(
    tape: &Tape,
    given: impl Fn(usize) -> Option<Wide>,
) -> Vec<Option<RealValue>> {
    let mut rng = Rng::new(0, 0);
    let mut values: Vec<Option<RealValue>> = Vec::with_capacity(tape.steps.len());
    for (index, step) in tape.steps.iter().enumerate() {
        let [a, b, c] = step.operands;
        let start = if step.is_given { given(index) } else { None };
        values.push(match step.action {
            _ if start.is_some() => start.map(RealValue::exact),
            Action::Draw(_) => None,
            Action::Literal(value) => Some(RealValue::literal(value, nudge(&mut rng))),
            Action::Apply(op) => match (&values[a], &values[b], &values[c]) {
                (Some(a), Some(b), Some(c)) => Some(RealValue::of(op, [a, b, c], nudge(&mut rng))),
                _ => None,
            },
        });
    }
    values
}

/// The real value of each step that depends on no input.
fn real_constants(tape: &Tape, exact_inputs: bool) -> Vec<Option<RealValue>> {
    real_values(tape, |step| {
        tape.steps[step]
            .constant
            .filter(|_| exact_inputs)
            .map(Wide::from)
    })
}

/// Whether `f64` is too coarse to measure the errors of this format.
pub(crate) fn needs_wide_reference(format: Format) -> bool {
    format.mantissa_bits() > 30
}

struct RealConstants(Vec<Option<RealValue>>);

impl Derived for RealConstants {
    fn derive(model: &Model) -> Self {
        Self(real_constants(&model.tape, model.exact_inputs))
    }
}

impl Model<'_> {
    /// The value in real arithmetic of each step that depends on no input.
    pub fn real_constants(&self) -> &[Option<RealValue>] {
        &self.derived::<RealConstants>().0
    }
}
