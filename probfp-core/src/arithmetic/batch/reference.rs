//! Real arithmetic beside a batch, step by step and in the same columns.

use super::Batch;
use crate::Question;
use crate::arithmetic::error::{
    RealValue, VANISHED, is_conversion, is_inexact, needs_wide_reference, nudge,
};
use crate::arithmetic::interval::{Happens, INF};
use crate::arithmetic::kernels::{self, Block, LANES};
use crate::arithmetic::model::Model;
use crate::program::step::{Action, Step};
use probfp_runtime::{Format, Op, Rng, Rounding, Wide};
use std::mem::take;

/// The relative nudge of an `f64` twin: 256 times its rounding.
const DOUBLE_NUDGE: f64 = 128.0 * f64::EPSILON;
/// The seed of the nudges and of the draws' low words.
const SEED: u64 = u64::MAX;

/// The numbers that stand for the reals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precision {
    Double,
    Wide,
}

impl Precision {
    /// The precision to start with. An `f64` input that is narrowed at once has no error to see.
    pub fn enough_for(model: &Model) -> Self {
        let steps = &model.tape.steps;
        let is_fine = |step: &Step| needs_wide_reference(step.rounder.format);
        let is_needed = steps
            .iter()
            .any(|step| is_fine(step) && is_inexact(step.op()) && step.constant.is_none())
            || model
                .outputs
                .iter()
                .any(|&output| is_fine(&steps[output]) && steps[output].op() != Op::Cast)
            || model
                .outputs
                .iter()
                .any(|&output| is_fine(&steps[output]) && steps[output].arity == 0);
        if is_needed { Self::Wide } else { Self::Double }
    }
}

/// The real values of a batch's columns.
pub(crate) struct Reference {
    columns: Columns,
    rng: Rng,
}

enum Columns {
    Double {
        values: Vec<Vec<Block>>,
        twins: Vec<Vec<Block>>,
    },
    Wide(Vec<Vec<RealValue>>),
}

impl Reference {
    pub fn new(batch: &Batch, precision: Precision) -> Self {
        let schedule = batch.schedule;
        let constants = || {
            schedule
                .constants
                .iter()
                .map(|&step| batch.model.real_constants()[step].unwrap_or_default())
        };
        let doubles = |part: &dyn Fn(RealValue) -> f64| {
            let mut columns: Vec<Vec<Block>> =
                constants().map(|real| vec![[part(real); LANES]]).collect();
            columns.resize(schedule.columns, vec![[0.0; LANES]; schedule.blocks]);
            columns
        };
        let columns = match precision {
            Precision::Double => Columns::Double {
                values: doubles(&|real| real.value.hi),
                twins: doubles(&double_twin),
            },
            Precision::Wide => {
                let mut columns: Vec<Vec<RealValue>> = constants().map(|real| vec![real]).collect();
                columns.resize(schedule.columns, vec![RealValue::default(); batch.lanes()]);
                Columns::Wide(columns)
            }
        };
        Self {
            columns,
            rng: Rng::new(SEED, 0),
        }
    }

    /// The work of following one call.
    pub fn call_cost(model: &Model, precision: Precision) -> u64 {
        let step_cost =
            |step: &Step| match (precision, kernels::scaling(step.op()), step.op().rounding()) {
                _ if step.constant.is_some() => 0,
                (Precision::Double, _, _) if is_conversion(step.op()) => 0,
                (Precision::Double, Some(_), _) => 2,
                (Precision::Double, None, Rounding::Library) => 50,
                (Precision::Double, None, _) => 20,
                (Precision::Wide, None, Rounding::Library) => 6000,
                (Precision::Wide, _, _) => 200,
            };
        model.tape.steps.iter().map(step_cost).sum::<u64>() + 15 * model.outputs.len() as u64
    }

    /// Prepares for the batch with this number.
    pub fn begin(&mut self, number: u64) {
        self.rng = Rng::new(SEED, number);
    }

    /// Does the step that the batch has just done.
    pub fn follow(&mut self, index: usize, batch: &Batch) {
        let (model, column_of) = (batch.model, batch.schedule.column_of.as_slice());
        let step = &model.tape.steps.as_slice()[index];
        let [a, b, c] = step.operands;
        let (slot, operands) = (column_of[index], [column_of[a], column_of[b], column_of[c]]);
        let nudge = nudge(&mut self.rng);
        let draws = if model.exact_inputs {
            batch.column(index)
        } else {
            &batch.unrounded
        };
        match (&mut self.columns, step.action) {
            (Columns::Double { values, twins }, Action::Apply(op)) => {
                apply_doubles(op, values, slot, operands, None);
                apply_doubles(
                    op,
                    twins,
                    slot,
                    operands,
                    is_inexact(op).then_some(1.0 + DOUBLE_NUDGE * nudge),
                );
            }
            (Columns::Double { values, twins }, Action::Draw(_)) => {
                values[slot].copy_from_slice(draws);
                twins[slot].copy_from_slice(draws);
            }
            (Columns::Double { values, twins }, Action::Literal(exact)) => {
                values[slot].fill([exact.hi; LANES]);
                twins[slot].fill([double_twin(RealValue::exact(exact)); LANES]);
            }
            (Columns::Wide(columns), Action::Apply(op)) => {
                apply_wides(op, columns, slot, operands, nudge)
            }
            (Columns::Wide(columns), Action::Draw(input)) => {
                let law = &model.marginal(input).law;
                let (is_fine, has_atoms) = (
                    !model.exact_inputs && needs_wide_reference(step.rounder.format),
                    law.has_atoms(),
                );
                for (real, &hi) in columns[slot].iter_mut().zip(draws.as_flattened()) {
                    // A real draw goes on past the last place of the `f64` that stands for it.
                    let goes_on = is_fine && hi.is_finite() && !(has_atoms && law.atom(hi) > 0.0);
                    let lo = if goes_on {
                        (self.rng.uniform() - 0.5) * Format::F64.ulp(hi)
                    } else {
                        0.0
                    };
                    *real = RealValue::exact(Wide { hi, lo });
                }
            }
            (Columns::Wide(columns), Action::Literal(exact)) => {
                columns[slot].fill(RealValue::exact(exact))
            }
        }
    }

    /// Visits each call with an output's signed error, the doubt in it, and the real value.
    #[inline(always)]
    pub fn each_error(
        &self,
        batch: &Batch,
        step: usize,
        mut visit: impl FnMut(usize, f64, f64, f64),
    ) {
        let (slot, lanes) = (batch.schedule.column_of[step], batch.lanes());
        let computed = batch.column(step).as_flattened();
        let mut lane = 0;
        match &self.columns {
            Columns::Double { values, twins } => {
                let (values, twins, mask) = (
                    values[slot].as_flattened(),
                    twins[slot].as_flattened(),
                    computed.len() - 1,
                );
                while lane < lanes {
                    let real = values[lane & mask];
                    visit(
                        lane,
                        computed[lane & mask] - real,
                        twins[lane & mask] - real,
                        real,
                    );
                    lane += 1;
                }
            }
            Columns::Wide(columns) => {
                let reals = columns[slot].as_slice();
                while lane < lanes {
                    let real = &reals[lane & (reals.len() - 1)];
                    let (error, doubt) = real.error_of(computed[lane & (computed.len() - 1)]);
                    visit(lane, error, doubt, real.value.hi);
                    lane += 1;
                }
            }
        }
    }

    /// Visits the calls in which an output's error is, or may be, over the question's limit.
    pub fn lanes_over(
        &self,
        batch: &Batch,
        step: usize,
        question: Question,
        visit: &mut dyn FnMut(usize, Happens),
    ) {
        let (absolute, relative) = match question {
            Question::Error(limit) => (limit, 0.0),
            Question::RelativeError(limit) => (0.0, limit),
            _ => (INF, 0.0),
        };
        self.each_error(batch, step, |lane, error, doubt, real| {
            let (error, doubt) = (size(error), size(doubt));
            let allowed = absolute + relative * size(real);
            if !(error + doubt <= allowed && error < INF) {
                // A result that is not finite, or has no real value, has infinite error.
                visit(
                    lane,
                    Happens::new(true, !error.is_finite() || error - doubt > allowed),
                );
            }
        });
    }
}

#[inline(always)]
fn size(x: f64) -> f64 {
    if x < 0.0 { -x } else { x }
}

/// A constant's twin in `f64`, which is nudged unless `f64` holds the constant.
fn double_twin(real: RealValue) -> f64 {
    if real.value.lo == 0.0 {
        real.twin.hi
    } else {
        real.twin.hi * (1.0 + DOUBLE_NUDGE)
    }
}

fn apply_doubles(
    op: Op,
    columns: &mut [Vec<Block>],
    slot: usize,
    [a, b, c]: [usize; 3],
    nudge: Option<f64>,
) {
    let mut out = take(&mut columns[slot]);
    let op = if is_conversion(op) { Op::Cast } else { op };
    if let Some(kernel) = kernels::scaling(op) {
        kernel(&mut out, &columns[a], &columns[b], nudge.unwrap_or(1.0));
    } else {
        kernels::apply(op, &mut out, [&columns[a], &columns[b], &columns[c]]);
        if let Some(factor) = nudge {
            let operand = |column: usize, lane: usize| {
                columns[column].as_flattened()[lane % (columns[column].len() * LANES)]
            };
            let (twins, mut lane) = (out.as_flattened_mut(), 0);
            while lane < twins.len() {
                let has_vanished = twins[lane] == 0.0
                    && op.underflows(operand(a, lane), operand(b, lane), operand(c, lane), 0.0);
                twins[lane] = if has_vanished {
                    VANISHED
                } else {
                    twins[lane] * factor
                };
                lane += 1;
            }
        }
    }
    columns[slot] = out;
}

fn apply_wides(
    op: Op,
    columns: &mut [Vec<RealValue>],
    slot: usize,
    [a, b, c]: [usize; 3],
    nudge: f64,
) {
    let mut column = take(&mut columns[slot]);
    let (out, a, b, c) = (
        column.as_mut_slice(),
        columns[a].as_slice(),
        columns[b].as_slice(),
        columns[c].as_slice(),
    );
    let (a_mask, b_mask, c_mask, count) = (a.len() - 1, b.len() - 1, c.len() - 1, out.len());
    let mut lane = 0;
    while lane < count {
        out[lane] = RealValue::of(
            op,
            [&a[lane & a_mask], &b[lane & b_mask], &c[lane & c_mask]],
            nudge,
        );
        lane += 1;
    }
    columns[slot] = column;
}
