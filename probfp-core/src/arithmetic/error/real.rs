//! Real arithmetic, as double-double numbers that know how far they can be trusted.
//!
//! No fixed precision is enough for every function. So each value has a twin, computed alike but
//! nudged at every inexact step by far more than that step's rounding. Where the two drift apart,
//! or take different branches, the value is in doubt by that much.

use crate::arithmetic::model::{Derived, Model};
use crate::program::step::Action;
use crate::program::tape::Tape;
use probfp_runtime::{Format, Op, Rng, Rounding, Wide};

/// The relative nudge of a double-double twin.
const WIDE_NUDGE: f64 = 1.0 / (1u128 << 84) as f64;
/// The twin of a result that is too small even for `f64`.
pub(crate) const VANISHED: f64 = 1e-300;

/// A step's value in real arithmetic.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RealValue {
    pub value: Wide,
    pub twin: Wide,
}

/// A random size and sign for the nudges of one step.
pub(crate) fn nudge(rng: &mut Rng) -> f64 {
    let signed = rng.uniform() - 0.5;
    signed + 0.5f64.copysign(signed)
}

impl RealValue {
    pub fn exact(value: Wide) -> Self {
        Self { value, twin: value }
    }

    /// The result of an operation, whose twin is moved in proportion to `nudge`.
    pub fn of(op: Op, [a, b, c]: [&Self; 3], nudge: f64) -> Self {
        let value = op.wide(a.value, b.value, c.value);
        let is_alike = |x: &Self| x.value.hi == x.twin.hi && x.value.lo == x.twin.lo;
        let mut twin = if is_alike(a) && is_alike(b) && is_alike(c) {
            value
        } else {
            op.wide(a.twin, b.twin, c.twin)
        };
        if twin.hi == 0.0
            && op.underflows(a.twin.hi, b.twin.hi, c.twin.hi, 0.0)
            && !matches!(op, Op::Add | Op::Sub)
        {
            twin.hi = VANISHED;
        } else if is_inexact(op) {
            twin = nudged(twin, nudge);
        }
        Self { value, twin }
    }

    /// The error of `computed`, and how far that figure is in doubt.
    pub fn error_of(&self, computed: f64) -> (f64, f64) {
        let doubt = (self.twin.hi - self.value.hi) + (self.twin.lo - self.value.lo);
        ((computed - self.value.hi) - self.value.lo, doubt)
    }
}

/// Whether the reference rounds when it does this operation.
pub(crate) fn is_inexact(op: Op) -> bool {
    matches!(op.rounding(), Rounding::Correct | Rounding::Library)
        && !is_step_function(op)
        && !is_conversion(op)
}

/// Whether the operation does nothing in real arithmetic.
pub(crate) fn is_conversion(op: Op) -> bool {
    matches!(op, Op::Cast | Op::HighWord)
}

/// Whether the operation is constant between its jumps.
pub(super) fn is_step_function(op: Op) -> bool {
    matches!(
        op,
        Op::Floor | Op::Ceil | Op::Round | Op::RoundTiesEven | Op::Trunc | Op::Signum
    )
}

/// A value that fits one `f64` is taken to be exact.
fn nudged(value: Wide, nudge: f64) -> Wide {
    if value.lo == 0.0 {
        value
    } else {
        value + Wide::from(value.hi * WIDE_NUDGE * nudge)
    }
}

/// The real value of every step, where `draw` gives those of the inputs that it knows.
pub(super) fn real_values(
    tape: &Tape,
    draw: impl Fn(usize) -> Option<Wide>,
) -> Vec<Option<RealValue>> {
    let mut rng = Rng::new(0, 0);
    let mut values: Vec<Option<RealValue>> = Vec::with_capacity(tape.steps.len());
    for (index, step) in tape.steps.iter().enumerate() {
        let [a, b, c] = step.operands;
        values.push(match step.action {
            Action::Draw(_) => draw(index).map(RealValue::exact),
            Action::Literal(value) => Some(RealValue {
                value,
                twin: nudged(value, nudge(&mut rng)),
            }),
            Action::Apply(op) => match (&values[a], &values[b], &values[c]) {
                (Some(a), Some(b), Some(c)) => Some(RealValue::of(op, [a, b, c], nudge(&mut rng))),
                _ => None,
            },
        });
    }
    values
}

/// The real value of each step that depends on no input.
fn real_constants(tape: &Tape) -> Vec<Option<RealValue>> {
    real_values(tape, |_| None)
}

/// Whether `f64` is too coarse to measure the errors of this format.
pub(crate) fn needs_wide_reference(format: Format) -> bool {
    format.mantissa_bits() > 30
}

struct RealConstants(Vec<Option<RealValue>>);

impl Derived for RealConstants {
    fn derive(model: &Model) -> Self {
        Self(real_constants(&model.tape))
    }
}

impl Model<'_> {
    /// The value in real arithmetic of each step that depends on no input.
    pub fn real_constants(&self) -> &[Option<RealValue>] {
        &self.derived::<RealConstants>().0
    }
}
