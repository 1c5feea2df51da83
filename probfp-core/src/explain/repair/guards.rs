//! Repairs that keep an operand away from a pole or the edge of a domain.

use super::{Draft, Fault, Repair};
use crate::Kind;
use crate::arithmetic::error::real_values;
use crate::arithmetic::trace::Trace;
use crate::explain::wording::{number, rounded_up};
use crate::program::step::{Action, Step};
use probfp_runtime::Op;

/// A clamp before a function whose argument is in its domain in real arithmetic, or all but.
pub(super) fn clamp(fault: &Fault) -> Vec<Repair> {
    let step = &fault.model.tape.steps[fault.step];
    let (guard, ends, written): (_, &[f64], _) = match step.op() {
        Op::Asin | Op::Acos => (Op::Clamp, &[-1.0, 1.0], "clamp(-1.0, 1.0)"),
        Op::Sqrt => (Op::Max, &[0.0], "max(0.0)"),
        Op::Acosh => (Op::Max, &[1.0], "max(1.0)"),
        _ => return Vec::new(),
    };
    let is_of_rounding = |draws: &Vec<f64>| {
        let (tape, trace) = (&fault.model.tape, Trace::new(&fault.model.tape, draws));
        let reals = real_values(tape, |step| {
            if let Action::Draw(input) = tape.steps[step].action {
                Some(draws[input].into())
            } else {
                None
            }
        });
        fault
            .alike()
            .filter(|&step| trace.values[step].is_nan())
            .all(|step| {
                let argument = tape.steps[step].operands[0];
                let (real, computed) = (
                    reals[argument].map_or(f64::NAN, |real| real.value.hi),
                    trace.values[argument],
                );
                let outside = (real - guard.value(real, ends[0], ends[ends.len() - 1])).abs();
                outside
                    <= (computed - real)
                        .abs()
                        .max(4.0 * tape.steps[argument].rounder.format.epsilon() * real.abs())
            })
    };
    if !fault.calls.iter().all(is_of_rounding) {
        return Vec::new();
    }
    vec![Repair {
        draft: guarded(fault, 0, guard, ends),
        words: format!(
            "with `.{written}` before this `{}`, whose argument only rounding pushes out of range",
            step.op().name()
        ),
    }]
}

/// A larger literal in place of one that is too small for its format.
pub(super) fn epsilon(fault: &Fault) -> Vec<Repair> {
    let (steps, cone) = (&fault.model.tape.steps, fault.model.tape.cone([fault.step]));
    let too_small = |step: &Step| match step.action {
        Action::Literal(exact) if step.has_events && step.rounder.format.is_subnormal(exact.hi) => {
            Some(exact.hi)
        }
        _ => None,
    };
    let Some((step, small)) = (0..=fault.step)
        .rev()
        .filter(|&step| cone[step])
        .find_map(|step| Some((&steps[step], too_small(&steps[step])?)))
    else {
        return Vec::new();
    };
    let state = if step.constant == Some(0.0) {
        "zero"
    } else {
        "subnormal"
    };
    let repair = |size: f64| {
        let (mut draft, larger) = (Draft::of(fault.program()), size.copysign(small));
        for index in (0..steps.len()).filter(|&index| too_small(&steps[index]) == Some(small)) {
            draft.node(index).kind = Kind::Literal(larger.into());
        }
        Repair {
            draft,
            words: format!(
                "with `{larger:e}` in place of `{}`, which is {state} in {}",
                number(small),
                step.rounder.format
            ),
        }
    };
    least_values(step)
        .into_iter()
        .filter(|&size| size > small.abs())
        .map(repair)
        .collect()
}

/// A least value for a divisor, or for the argument of a logarithm.
pub(super) fn floor(fault: &Fault) -> Vec<Repair> {
    let (position, part) = match fault.model.tape.steps[fault.step].op() {
        _ if fault.question.is_about_error() => return Vec::new(),
        Op::Div => (1, "divisor"),
        Op::Ln | Op::Log2 | Op::Log10 => (0, "logarithm's argument"),
        _ => return Vec::new(),
    };
    let (tape, operand) = (&fault.model.tape, fault.operand(fault.step, position));
    // It must not turn a negative operand into a positive one.
    if fault.calls.iter().any(|draws| {
        fault.alike().any({
            let trace = Trace::new(tape, draws);
            move |step| trace.operands(step)[position] < 0.0
        })
    }) {
        return Vec::new();
    }
    let repair = |least: f64| Repair {
        draft: guarded(fault, position, Op::Max, &[least]),
        words: format!("with `.max({least:e})` on this {part}"),
    };
    least_values(&tape.steps[operand]).map(repair).into()
}

/// Short decimals for the least value of a step's format, and for its least normal one.
fn least_values(step: &Step) -> [f64; 2] {
    [step.rounder.least, step.rounder.format.min_normal()].map(|least| rounded_up(least, 2))
}

/// The program with an operation by constants on one operand of the blamed step and its like.
fn guarded(fault: &Fault, position: usize, op: Op, constants: &[f64]) -> Draft {
    let mut draft = Draft::of(fault.program());
    for step in fault.alike() {
        let operand = fault.model.tape.steps[step].operands[position];
        let limited = draft.with_constants(op, operand, constants, step);
        draft.set_operand(step, position, limited);
    }
    draft
}
