//! The real values of a tape, and how far computed ones are from them.

use crate::arithmetic::interval::INF;
use crate::arithmetic::model::{Derived, Model};
use crate::program::real::RealValue;
use crate::program::step::Action;
use crate::program::tape::Tape;
use crate::program::twin::nudge;
use probfp_runtime::{Format, Rng, Wide};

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
