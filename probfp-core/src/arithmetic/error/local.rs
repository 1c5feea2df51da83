//! One call's error, taken apart: each step's own rounding times the result's sensitivity to it.

use super::real::real_values;
use crate::Cause;
use crate::arithmetic::model::Model;
use crate::arithmetic::trace::Trace;
use crate::program::real::{is_conversion, is_step_function};
use crate::program::step::{Action, Event};
use probfp_runtime::{Op, Rounding, Wide};

/// A relative error that reaches the result this many times larger has met a cancellation.
const MAGNIFIED: f64 = 16.0;

/// What one step adds to the error of a result.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Contribution {
    pub step: usize,
    pub error: f64,
    /// What a relative error of one unit roundoff at the step would add.
    pub unit: f64,
    pub cause: Cause,
}

/// The contributions to the error of the component that is worst in this call, or of `output`.
pub(crate) fn contributions(
    model: &Model,
    trace: &Trace,
    output: Option<usize>,
) -> Vec<Contribution> {
    let given = |step: usize| match model.tape.steps[step].action {
        _ if model.exact_inputs => Some(trace.values[step].into()),
        Action::Draw(input) => Some(trace.draws[input].into()),
        _ => None,
    };
    let reals = real_values(&model.tape, given);
    let real = |step: usize| reals[step].unwrap_or_default();
    let error_at = |step: usize| real(step).deviation(trace.values[step]).error;
    let worst = || {
        model
            .outputs
            .iter()
            .copied()
            .filter(|&step| trace.runs(step))
            .max_by(|&a, &b| error_at(a).abs().total_cmp(&error_at(b).abs()))
    };
    let Some(output) = output.or_else(worst).filter(|&step| trace.runs(step)) else {
        return Vec::new();
    };

    let cone = model.tape.cone([output]);
    let on_path = || (0..=output).filter(|&step| cone[step] && trace.runs(step));
    let whole = |step: usize, error: f64, cause: Cause| Contribution {
        step,
        error,
        unit: 0.0,
        cause,
    };
    if let Some(step) = on_path().find(|&step| trace.raises(step, Event::Overflow)) {
        return vec![whole(step, 1.0, Cause::Overflow)];
    }
    if trace.values[output].is_nan() {
        // The step before the NaN has usually left a domain by rounding.
        let origin = trace.origin_of_nan(output);
        let operand = model.tape.steps[origin].operands[0];
        return if operand == origin {
            Vec::new()
        } else {
            linear(model, trace, operand)
        };
    }
    let mut parts = linear(model, trace, output);
    if let Some(step) = on_path().rfind(|&step| model.tape.steps[step].op() == Op::Against) {
        let [own, reference, _] = model.tape.steps[step].operands;
        parts.push(whole(
            step,
            (real(own).value - real(reference).value).hi,
            Cause::Reference,
        ));
        parts.retain(|part| part.error.is_finite());
    }
    let can_jump =
        |op: Op| op.rounding() == Rounding::Logical || is_step_function(op) || op.is_on_bits();
    let has_jumped = |&step: &usize| {
        model.tape.steps[step].has_events
            && can_jump(model.tape.steps[step].op())
            && real(step).value.hi != trace.values[step]
    };
    let unexplained = error_at(output) - parts.iter().map(|part| part.error).sum::<f64>();
    if let Some(step) = on_path()
        .find(has_jumped)
        .filter(|_| unexplained.is_finite())
    {
        parts.push(whole(step, unexplained, Cause::Branch));
    }
    parts
}

/// The first-order contributions, with sensitivities from one backward pass.
fn linear(model: &Model, trace: &Trace, output: usize) -> Vec<Contribution> {
    let mut sensitivities = vec![0.0; output + 1];
    sensitivities[output] = 1.0;
    let (mut parts, has_cancellation) = (Vec::new(), cancellation(trace, output).is_some());
    for (index, step) in model.tape.steps[..=output].iter().enumerate().rev() {
        let (sensitivity, value, [a, b, c]) = (
            sensitivities[index],
            trace.values[index],
            trace.operands(index),
        );
        if sensitivity == 0.0 || (model.exact_inputs && step.is_given) {
            continue;
        }
        for (&operand, slope) in step.operands().iter().zip(step.op().slopes(a, b, c, value)) {
            // At a pole of the slope, such as the root of zero, only the direction is of use.
            sensitivities[operand] += if slope.is_nan() {
                0.0
            } else {
                sensitivity * slope.clamp(-1e30, 1e30)
            };
        }
        let exact = match step.action {
            Action::Literal(exact) => exact,
            _ if is_conversion(step.op()) || step.op() == Op::Against => a.into(),
            _ => step.op().wide(a.into(), b.into(), c.into()),
        };
        let local = (Wide::from(value) - exact).hi;
        if local == 0.0 || !(sensitivity * local).is_finite() {
            continue;
        }
        let format = step.rounder.format;
        let cause = match step.action {
            _ if step.constant.is_some() => Cause::Literal,
            Action::Apply(Op::Add | Op::Sub) if 4.0 * local.abs() >= a.abs().min(b.abs()) => {
                Cause::Absorption
            }
            _ if value.abs() < format.min_normal() => Cause::Underflow,
            _ if (sensitivity * value).abs() > MAGNIFIED * trace.values[output].abs()
                && has_cancellation =>
            {
                Cause::Cancellation
            }
            _ => Cause::Rounding,
        };
        let unit = sensitivity * value * format.epsilon() / 2.0;
        parts.push(Contribution {
            step: index,
            error: sensitivity * local,
            unit,
            cause,
        });
    }
    parts
}

/// The sum before `output` that is smallest beside its operands, if a recent one is far smaller.
/// Steep functions magnify errors too.
pub(crate) fn cancellation(trace: &Trace, output: usize) -> Option<usize> {
    const RECENT_STEPS: usize = 256;
    let shrinking = |step: usize| {
        let [a, _, c] = trace.operands(step);
        let operand = match trace.tape.steps[step].op() {
            Op::Add | Op::Sub => a,
            Op::MulAdd => c,
            _ => 0.0,
        };
        (step, (operand / trace.values[step]).abs())
    };
    let recent = (output.saturating_sub(RECENT_STEPS)..=output)
        .filter(|&step| trace.tape.steps[step].has_events && trace.runs(step));
    let sums = recent.map(shrinking).filter(|sum| sum.1 > 4.0);
    sums.max_by(|a, b| a.1.total_cmp(&b.1)).map(|sum| sum.0)
}
