//! Ordinary calls in which nothing went wrong, whose real results a repair must keep.

use super::Fault;
use crate::arithmetic::error::real_values;
use crate::arithmetic::model::Model;
use crate::arithmetic::trace::Trace;
use crate::methods::sampling::Sampling;
use crate::program::step::{Action, Event};

/// The fewest and the most calls.
const CALLS: (u64, u64) = (3, 400);
/// The work of one step in real arithmetic, for the function and a few of its repairs.
const STEP_COST: u64 = 6000;

pub(super) struct FineCalls(Vec<Call>);

struct Call {
    draws: Vec<f64>,
    /// Each result's real value, and how far a repair may move it: about as far as rounding does.
    results: Vec<Option<(f64, f64)>>,
}

impl FineCalls {
    /// Where no call is fine, all that have a real value stand in. Also gives the work done.
    pub fn sample(fault: &Fault, allowance: u64) -> (Self, u64) {
        let model = fault.model;
        let cost = STEP_COST * model.tape.steps.len() as u64;
        let count = (allowance / 4 / cost).clamp(CALLS.0, CALLS.1);
        let roundoff = model.tape.steps[fault.step].rounder.format.epsilon();
        let (mut fine, mut others) = (Vec::new(), Vec::new());
        for draws in Sampling::new(model).calls(count as usize) {
            let trace = Trace::new(&model.tape, &draws);
            let is_fine = trace.first(Event::Overflow).is_none()
                && model
                    .outputs
                    .iter()
                    .all(|&step| trace.values[step].is_finite() || !trace.runs(step));
            let result = |(&step, real): (&usize, f64)| {
                let rounding = if is_fine && !fault.question.is_about_error() {
                    (trace.values[step] - real).abs()
                } else {
                    0.0
                };
                (trace.runs(step) && real.is_finite())
                    .then_some((real, (2.0 * rounding).max(roundoff * real.abs())))
            };
            let results = model
                .outputs
                .iter()
                .zip(real_results(model, &draws))
                .map(result)
                .collect();
            if model.describes(&trace) {
                if is_fine { &mut fine } else { &mut others }.push(Call { draws, results });
            }
        }
        (
            Self(if fine.is_empty() { others } else { fine }),
            count * cost,
        )
    }

    pub fn are_kept_by(&self, repaired: &Model) -> bool {
        let is_kept = |call: &Call| {
            let mut pairs = call.results.iter().zip(real_results(repaired, &call.draws));
            pairs.all(|(before, now)| before.is_none_or(|(real, room)| (now - real).abs() <= room))
        };
        !self.0.is_empty() && self.0.iter().all(is_kept)
    }
}

/// The function's own results in real arithmetic, whatever its reference is.
pub(super) fn real_results(model: &Model, draws: &[f64]) -> Vec<f64> {
    let steps = &model.tape.steps;
    let reals = real_values(&model.tape, |step| match steps[step].action {
        Action::Draw(input) => Some(draws[input].into()),
        _ => None,
    });
    model
        .outputs
        .iter()
        .map(|&step| reals[own_result(model, step)].map_or(f64::NAN, |real| real.value.hi))
        .collect()
}

/// The function's own step behind an output.
fn own_result(model: &Model, mut step: usize) -> usize {
    while model.program.nodes[step].stage == crate::Stage::Reference {
        step = model.tape.steps[step].operands[0];
    }
    step
}
