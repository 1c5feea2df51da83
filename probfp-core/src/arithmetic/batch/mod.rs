//! Runs a few hundred calls at once, bit for bit as the function would.

mod doubles;
mod reference;
mod runner;
mod schedule;
mod signs;
mod source;
#[cfg(test)]
mod tests;

pub(crate) use reference::{Precision, Reference};
pub(crate) use runner::{Collector, Runner};
pub(crate) use schedule::Schedule;
pub(crate) use source::{Declared, Source, index_below};

use crate::arithmetic::error::needs_wide_reference;
use crate::arithmetic::kernels::{self, Block, LANES};
use crate::arithmetic::model::Model;
use crate::program::step::{Action, Event, Step};
use probfp_runtime::{Op, Rng, Rounding};
use signs::Signs;
use source::dither;
use std::mem::take;

/// The work of one call's step in a loop of its own, and in the general loop.
const QUICK_STEP_COST: u64 = 2;
const GENERAL_STEP_COST: u64 = 10;
/// The extra work of a library function.
const LIBRARY_COST: u64 = 15;
/// The work of starting a step.
const START_COST: u64 = 250;
/// The work of looking through a block for unusual values, and of mending one.
const SEARCH_COST: u64 = 60;
const MEND_COST: u64 = 40;

/// What a batch has to find besides the results.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Watch {
    pub overflow: bool,
    pub underflow: bool,
    pub subnormal: bool,
    /// Whether the last bits of the draws matter.
    pub error: bool,
}

/// An event in one call.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Raised {
    pub event: Event,
    pub step: usize,
    pub lane: usize,
}

/// A call that may go another way than the batch has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Doubted {
    pub lane: usize,
    /// The program's `unread`, or a step that reads a sign that Rust leaves open.
    pub step: usize,
}

/// The columns of one thread.
pub(crate) struct Batch<'a> {
    pub model: &'a Model<'a>,
    pub schedule: &'a Schedule,
    source: &'a dyn Source,
    watch: Watch,
    columns: Vec<Vec<Block>>,
    joint_draws: Vec<Vec<f64>>,
    /// The latest step's values before rounding, if it is a leaf or has no loop of its own.
    pub unrounded: Vec<Block>,
    unusual: Vec<usize>,
    /// By step, whether it is known to be zero in every call of this batch.
    zeros: Vec<bool>,
    /// The watched events of the latest run.
    pub raised: Vec<Raised>,
    /// The calls of the latest run that are in doubt, each once and in order.
    pub doubted: Vec<Doubted>,
    /// The calls in which a `min` or `max` has so far met both zeros.
    tied: Vec<bool>,
    /// The work of the latest run.
    pub work: u64,
    usual_work: u64,
}

impl<'a> Batch<'a> {
    pub fn new(model: &'a Model<'a>, source: &'a dyn Source, watch: Watch) -> Self {
        let schedule = model.schedule();
        let constant =
            |&index: &usize| vec![[model.tape.steps[index].constant.unwrap_or(0.0); LANES]];
        let mut columns: Vec<Vec<Block>> = schedule.constants.iter().map(constant).collect();
        columns.resize(schedule.columns, vec![[0.0; LANES]; schedule.blocks]);
        Self {
            model,
            schedule,
            source,
            watch,
            columns,
            joint_draws: vec![Vec::new(); model.marginal_of.len()],
            unrounded: vec![[0.0; LANES]; schedule.blocks],
            unusual: Vec::new(),
            zeros: vec![false; model.tape.steps.len()],
            raised: Vec::new(),
            doubted: Vec::new(),
            tied: Vec::new(),
            work: 0,
            usual_work: Self::usual_work(model, source),
        }
    }

    /// The work of a run in which all values are normal numbers.
    pub fn usual_work(model: &Model, source: &dyn Source) -> u64 {
        let schedule = model.schedule();
        let step_cost = |&index: &usize| {
            let op = model.tape.steps[index].op();
            match (kernels::rounding(op), op.rounding()) {
                (Some(_), _) => QUICK_STEP_COST,
                (None, _) if op == Op::MulAdd => 2 * GENERAL_STEP_COST,
                (None, Rounding::Library) => GENERAL_STEP_COST + LIBRARY_COST,
                (None, _) => GENERAL_STEP_COST,
            }
        };
        let call_cost = source.cost()
            + schedule.order.iter().map(step_cost).sum::<u64>()
            + model.outputs.len() as u64;
        (schedule.blocks * LANES) as u64 * call_cost
            + (schedule.order.len() as u64 + 4) * START_COST
    }

    pub fn lanes(&self) -> usize {
        self.schedule.blocks * LANES
    }

    /// The values of a step that has just run, or of an output.
    pub fn column(&self, step: usize) -> &[Block] {
        &self.columns.as_slice()[self.schedule.column_of.as_slice()[step]]
    }

    /// One entry of [`Self::column`].
    pub fn value(&self, step: usize, lane: usize) -> f64 {
        let column = self.column(step);
        column[(lane / LANES) & (column.len() - 1)][lane % LANES]
    }

    /// Whether the program's assumption holds in a call.
    pub fn counts(&self, lane: usize) -> bool {
        self.model
            .program
            .assumption
            .is_none_or(|node| self.value(node.index(), lane) != 0.0)
    }

    /// Whether a step that has just run, or an output, is on the path that a call takes.
    #[inline(always)]
    pub fn runs(&self, step: usize, lane: usize) -> bool {
        match self.model.tape.steps.as_slice()[step].guard {
            Some(guard) => self.value(guard, lane) != 0.0,
            None => true,
        }
    }

    /// Whether a call is one of [`Self::doubted`].
    pub fn doubts(&self, lane: usize) -> bool {
        !self.doubted.is_empty()
            && self
                .doubted
                .binary_search_by_key(&lane, |call| call.lane)
                .is_ok()
    }

    /// The calls in which the program's assumption holds.
    pub fn trials(&self) -> u64 {
        match self.model.program.assumption {
            None => self.lanes() as u64,
            Some(_) => (0..self.lanes()).filter(|&lane| self.counts(lane)).count() as u64,
        }
    }

    /// The calls that some blocks of a step's column stand for.
    pub fn lanes_of(&self, step: usize, blocks: Vec<usize>) -> impl Iterator<Item = usize> + use<> {
        let size = self.lanes() / self.column(step).len();
        blocks
            .into_iter()
            .flat_map(move |block| block * size..(block + 1) * size)
    }

    /// Runs the batch with this number, and calls `observe` after each step.
    pub fn run(&mut self, number: u64, observe: &mut dyn FnMut(usize, &Self)) {
        let mut rng = Rng::new(self.source.seed(), number);
        self.joint_draws.iter_mut().for_each(Vec::clear);
        self.source
            .draw(&mut rng, self.lanes(), &mut self.joint_draws);
        self.raised.clear();
        self.doubted.clear();
        self.tied.clear();
        self.work = self.usual_work;
        for &index in self.schedule.order.as_slice() {
            self.run_step(index, &mut rng);
            let signs = self.schedule.signs.as_slice()[index];
            if !matches!(signs, Signs::Ignored) {
                self.watch_signs(index, signs);
            }
            observe(index, self);
        }
        if let Some(unread) = self.model.program.unread {
            let (step, mut blocks) = (unread.index(), Vec::new());
            kernels::find_outside(self.column(step), 0.0, 0.0, &mut blocks);
            for lane in self.lanes_of(step, blocks) {
                if self.value(step, lane) != 0.0 {
                    self.doubted.push(Doubted { lane, step });
                }
            }
        }
        self.work += MEND_COST * self.doubted.len() as u64;
        self.sort_doubted();
    }

    fn sort_doubted(&mut self) {
        self.doubted.sort_unstable();
        self.doubted.dedup_by_key(|call| call.lane);
    }

    fn run_step(&mut self, index: usize, rng: &mut Rng) {
        let step = &self.model.tape.steps.as_slice()[index];
        let slot = self.schedule.column_of.as_slice()[index];
        let (mut out, mut unusual) = (
            take(&mut self.columns.as_mut_slice()[slot]),
            take(&mut self.unusual),
        );
        let [a, b, c] = step.operands;
        let is_zero = self.passes_on_zeros(step, &mut out);
        match step.action {
            _ if is_zero => {}
            Action::Apply(op) => match (kernels::rounding(op), op.rounding()) {
                (Some(kernel), _) => kernel(
                    &mut out,
                    self.column(a),
                    self.column(b),
                    &step.rounder,
                    &mut unusual,
                ),
                (None, Rounding::Exact | Rounding::Logical) if !self.minds_subnormal(step) => {
                    kernels::apply(
                        op,
                        &mut out,
                        [self.column(a), self.column(b), self.column(c)],
                    );
                }
                (None, _) => {
                    let mut unrounded = take(&mut self.unrounded);
                    let operands = [self.column(a), self.column(b), self.column(c)];
                    match step.function {
                        Some(function) => {
                            kernels::call(function, &mut unrounded, operands[0], operands[1])
                        }
                        None => kernels::apply(op, &mut unrounded, operands),
                    }
                    kernels::cast(&mut out, &unrounded, &step.rounder, &mut unusual);
                    if op == Op::MulAdd {
                        kernels::mark_ties(&mut out, &unrounded, &step.rounder, &mut unusual);
                    }
                    self.unrounded = unrounded;
                }
            },
            leaf => {
                self.fill_unrounded(leaf, rng);
                kernels::cast(&mut out, &self.unrounded, &step.rounder, &mut unusual);
            }
        }
        let may_be_zero = unusual.len() >= out.len()
            || matches!(step.action, Action::Apply(Op::Neg)) && self.is_zero(a);
        while let Some(block) = unusual.pop() {
            self.mend(index, step, block, &mut out.as_mut_slice()[block]);
        }
        self.zeros.as_mut_slice()[index] = is_zero || may_be_zero && are_zeros(&out);
        (self.columns.as_mut_slice()[slot], self.unusual) = (out, unusual);
    }

    fn is_zero(&self, step: usize) -> bool {
        self.zeros.as_slice()[step]
            || matches!(self.model.tape.steps.as_slice()[step].constant, Some(0.0))
    }

    /// Fills `out` if the step only passes on zeros, as the unused axes of a vector do. They need no rounding.
    fn passes_on_zeros(&mut self, step: &Step, out: &mut [Block]) -> bool {
        let [a, b, _] = step.operands;
        let is_likely = match step.action {
            Action::Apply(Op::Mul) => self.is_zero(a) || self.is_zero(b),
            Action::Apply(Op::Add | Op::Sub) => self.is_zero(a) && self.is_zero(b),
            Action::Apply(Op::Div) => self.is_zero(a),
            _ => false,
        };
        is_likely
            && kernels::scaling(step.op()).is_some_and(|kernel| {
                kernel(out, self.column(a), self.column(b), 1.0);
                self.work += self.lanes() as u64;
                are_zeros(out)
            })
    }

    /// Whether it matters that an exact operation's result is subnormal.
    fn minds_subnormal(&self, step: &Step) -> bool {
        let can_be = step.has_subnormals || matches!(step.op(), Op::Rem | Op::Fract);
        can_be
            && (self.watch.subnormal || step.rounder.flushes())
            && !step.is_whole
            && step.op().rounding() == Rounding::Exact
    }

    fn fill_unrounded(&mut self, leaf: Action, rng: &mut Rng) {
        let reals = self.unrounded.as_flattened_mut();
        match leaf {
            Action::Draw(input) => {
                match self.joint_draws[input].as_slice() {
                    [] => self.model.sampler(input).fill(rng, reals),
                    drawn => reals.copy_from_slice(drawn),
                }
                if (self.watch.error || self.schedule.shows_bits)
                    && needs_wide_reference(self.model.marginal(input).rounder.format)
                {
                    dither(self.model, input, rng, reals);
                }
            }
            Action::Literal(exact) => reals.fill(exact.hi),
            Action::Apply(_) => {}
        }
    }

    /// Redoes the lanes of a block that the quick rounding is not valid for, and notes their events.
    fn mend(&mut self, index: usize, step: &Step, block: usize, out: &mut Block) {
        let operand = |step: usize| {
            let column = self.column(step);
            column[block & (column.len() - 1)]
        };
        let [a, b, c] = match step.operands {
            _ if step.arity == 0 => [self.unrounded[block]; 3],
            [a, b, c] => [operand(a), operand(b), operand(c)],
        };
        let (rounder, op) = (&step.rounder, step.op());
        self.work += SEARCH_COST;
        let mut lane = 0;
        while lane < LANES {
            let square = out[lane] * out[lane];
            if !(square > rounder.least_square && square < rounder.most_square) {
                let value = step.apply(a[lane], b[lane], c[lane]);
                out[lane] = value;
                self.work += if rounder.rounds_twice(op) {
                    4 * MEND_COST
                } else {
                    MEND_COST
                };
                let event = match value {
                    0.0 if self.watch.underflow => Some(Event::Underflow),
                    _ if self.watch.overflow && !value.is_finite() => Some(Event::Overflow),
                    _ if self.watch.subnormal && rounder.format.is_subnormal(value) => {
                        Some(Event::Subnormal)
                    }
                    _ => None,
                };
                if let Some(event) = event {
                    self.note(
                        Raised {
                            event,
                            step: index,
                            lane: block * LANES + lane,
                        },
                        [a[lane], b[lane], c[lane]],
                        value,
                    );
                }
            }
            lane += 1;
        }
    }

    fn note(&mut self, raised: Raised, operands: [f64; 3], value: f64) {
        let step = &self.model.tape.steps[raised.step];
        self.work += 3 * MEND_COST;
        if step.raises(raised.event, operands, value) && self.runs(raised.step, raised.lane) {
            self.raised.push(raised);
        }
    }
}

fn are_zeros(column: &[Block]) -> bool {
    let mut others = Vec::new();
    kernels::find_outside(column, 0.0, 0.0, &mut others);
    others.is_empty()
}
