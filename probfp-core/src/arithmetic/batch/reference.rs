//! Real arithmetic beside a batch, step by step and in the same columns.

use super::doubles::{self, Doubles};
use super::source::Extent;
use super::{Batch, Doubted};
use crate::arithmetic::error::{Deviation, needs_wide_reference};
use crate::arithmetic::interval::{Happens, INF};
use crate::arithmetic::kernels::{self, LANES};
use crate::arithmetic::model::Model;
use crate::program::real::{RealValue, is_conversion, is_inexact};
use crate::program::step::{Action, Step};
use crate::program::twin::{SMALL, VANISHED, nudge};
use crate::{NodeId, Question};
use probfp_runtime::{Distribution, Format, Op, Rng, Rounding, Wide};
use std::mem::take;

/// A density is taken to be flat across the last place of a draw if it has this many to change in.
const FLAT_PLACES: f64 = 1e3;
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
    Double(Doubles),
    Wide(Vec<Vec<RealValue>>),
}

impl Reference {
    pub fn new(batch: &Batch, precision: Precision) -> Self {
        let schedule = batch.schedule;
        let reals = batch.model.real_constants();
        let constants: Vec<RealValue> = schedule
            .constants
            .iter()
            .map(|&step| reals[step].unwrap_or_default())
            .collect();
        let columns = match precision {
            Precision::Double => {
                Columns::Double(Doubles::new(&constants, schedule.columns, schedule.blocks))
            }
            Precision::Wide => {
                let mut columns: Vec<Vec<RealValue>> =
                    constants.iter().map(|&real| vec![real]).collect();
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
        if model.exact_inputs && step.is_given {
            return self
                .columns
                .start_from(slot, batch.column(index).as_flattened());
        }
        match (&mut self.columns, step.action) {
            (Columns::Double(doubles), Action::Apply(op)) => {
                doubles.apply(op, slot, operands, nudge)
            }
            (Columns::Wide(columns), Action::Apply(op)) => {
                apply_wides(op, columns, slot, operands, nudge)
            }
            (Columns::Double(Doubles { values, twins, .. }), Action::Literal(exact)) => {
                values[slot].fill([exact.hi; LANES]);
                twins[slot]
                    .fill([doubles::twin_of(RealValue::literal(exact, nudge), nudge); LANES]);
            }
            (Columns::Wide(columns), Action::Literal(exact)) => {
                columns[slot].fill(RealValue::literal(exact, nudge))
            }
            (columns, Action::Draw(input)) => {
                columns.start_from(slot, batch.unrounded.as_flattened());
                columns.extend_draws(slot, &model.marginal(input).law, &mut self.rng, nudge);
            }
        }
    }

    /// Adds the calls that real arithmetic may take where the graph does not follow.
    pub fn doubt_unread(&self, batch: &mut Batch) {
        let Some(step) = batch.model.program.unread.map(NodeId::index) else {
            return;
        };
        for lane in 0..batch.lanes() {
            let real = self.columns.at(batch.schedule.column_of[step], lane);
            if real.value.hi != 0.0 || real.twin.hi != 0.0 {
                batch.doubted.push(Doubted { lane, step });
            }
        }
        batch.sort_doubted();
    }

    /// Visits each call that returns an output, with how far it is from its real value.
    #[inline(always)]
    pub fn each_error(&self, batch: &Batch, step: usize, mut visit: impl FnMut(usize, Deviation)) {
        let (column_of, lanes) = (&batch.schedule.column_of, batch.lanes());
        let computed = batch.column(step).as_flattened();
        let (mask, guard, mut lane) = (computed.len() - 1, batch.model.tape.steps[step].guard, 0);
        if let (Columns::Double(Doubles { values, twins, .. }), None) = (&self.columns, guard) {
            let (values, twins) = (
                values[column_of[step]].as_flattened(),
                twins[column_of[step]].as_flattened(),
            );
            while lane < lanes {
                let (computed, real, twin) = (
                    computed[lane & mask],
                    values[lane & mask],
                    twins[lane & mask],
                );
                let (error, doubt) = (computed - real, size(twin - real));
                let is_finite = (error + doubt) * 0.0 == 0.0;
                visit(
                    lane,
                    if is_finite {
                        Deviation { error, doubt, real }
                    } else {
                        Deviation::infinite(computed, real, twin)
                    },
                );
                lane += 1;
            }
            return;
        }
        while lane < lanes {
            if batch.runs(step, lane) {
                let mut real = self.columns.at(column_of[step], lane);
                if let Some(guard) = guard {
                    // Where real arithmetic returns no number, the result has no real value.
                    let returns = self.columns.at(column_of[guard], lane);
                    if returns.value.hi == 0.0 {
                        real.value = f64::NAN.into();
                    }
                    if (returns.value.hi == 0.0) == returns.is_sure() {
                        real.twin = f64::NAN.into();
                    }
                }
                visit(lane, real.deviation(computed[lane & mask]));
            }
            lane += 1;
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
        self.each_error(batch, step, |lane, Deviation { error, doubt, real }| {
            let (error, real) = (size(error), size(real));
            let least = if doubt < real { real - doubt } else { 0.0 };
            if !(error + doubt <= absolute + relative * least && error < INF) {
                let allowed = absolute + relative * (real + doubt);
                let is_certain = (error == INF && doubt < INF) || error - doubt > allowed;
                visit(lane, Happens::new(true, is_certain));
            }
        });
    }
}

impl Columns {
    #[inline(always)]
    fn at(&self, slot: usize, lane: usize) -> RealValue {
        match self {
            Self::Double(Doubles { values, twins, .. }) => {
                let (values, twins) = (values[slot].as_flattened(), twins[slot].as_flattened());
                let lane = lane & (values.len() - 1);
                RealValue {
                    value: values[lane].into(),
                    twin: twins[lane].into(),
                }
            }
            Self::Wide(columns) => {
                let reals = columns.as_slice()[slot].as_slice();
                reals[lane & (reals.len() - 1)]
            }
        }
    }

    /// Takes these numbers for the real values of a column.
    fn start_from(&mut self, slot: usize, numbers: &[f64]) {
        match self {
            Self::Double(Doubles { values, twins, .. }) => {
                values[slot].as_flattened_mut().copy_from_slice(numbers);
                twins[slot].as_flattened_mut().copy_from_slice(numbers);
            }
            Self::Wide(columns) => {
                let (reals, mut lane) = (columns[slot].as_mut_slice(), 0);
                while lane < reals.len() {
                    let value = Wide {
                        hi: numbers[lane],
                        lo: 0.0,
                    };
                    reals[lane] = RealValue { value, twin: value };
                    lane += 1;
                }
            }
        }
    }

    /// A real draw goes on past the last place of the `f64` that stands for it, unless it is an atom.
    fn extend_draws(&mut self, slot: usize, law: &Distribution, rng: &mut Rng, nudge: f64) {
        let has_atoms = law.has_atoms();
        let goes_on = |draw: f64| draw.is_finite() && !(has_atoms && law.atom(draw) > 0.0);
        match self {
            _ if !law.has_density_in(-INF, INF) => {}
            Self::Double(Doubles { twins, extreme, .. }) => {
                let (column, factor) = (&mut twins[slot], 1.0 + doubles::NUDGE * nudge);
                if has_atoms {
                    extreme.extend(0..column.len());
                } else {
                    kernels::scale_in_place(column, factor);
                    kernels::find_extreme(column, &[[1.0; LANES]], &[[1.0; LANES]], extreme);
                }
                for block in extreme.drain(..) {
                    for twin in column[block].iter_mut().filter(|twin| goes_on(**twin)) {
                        *twin = *twin * factor + VANISHED.copysign(*twin);
                    }
                }
            }
            Self::Wide(columns) => {
                let extent = Extent::of(law);
                for real in columns[slot]
                    .iter_mut()
                    .filter(|real| goes_on(real.value.hi))
                {
                    let hi = real.value.hi;
                    let place = Format::F64.ulp(hi);
                    if size(hi) > SMALL && extent.room(hi) > FLAT_PLACES * place {
                        *real = RealValue::literal(
                            Wide {
                                hi,
                                lo: (rng.uniform() - 0.5) * place,
                            },
                            nudge,
                        );
                    } else {
                        real.twin =
                            real.value + Wide::from(place.max(VANISHED) * extent.inwards(hi));
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn size(x: f64) -> f64 {
    if x < 0.0 { -x } else { x }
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
