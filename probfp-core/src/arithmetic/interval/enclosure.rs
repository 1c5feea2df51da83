//! Runs a tape on intervals.

use super::{Happens, INF, Interval};
use crate::program::step::{Action, Event, Step};
use crate::program::tape::Tape;
use probfp_runtime::Op;

/// The intervals of all steps, for one box of inputs.
pub(crate) struct Enclosure<'a> {
    pub tape: &'a Tape,
    pub values: Vec<Interval>,
    /// What each step read, after narrowing; for a leaf, the real numbers that it rounds.
    pub operands: Vec<[Interval; 3]>,
    overflows: Vec<Happens>,
}

impl<'a> Enclosure<'a> {
    /// The work of one step.
    pub const STEP_COST: u64 = 130;

    pub fn new(tape: &'a Tape) -> Self {
        let count = tape.steps.len();
        Self {
            tape,
            values: vec![Interval::EMPTY; count],
            operands: vec![[Interval::EMPTY; 3]; count],
            overflows: vec![Happens::Never; count],
        }
    }

    /// Evaluates every step, for inputs whose real draws lie in `draws`.
    pub fn run(&mut self, draws: &[Interval]) {
        let mut index = 0;
        while index < self.tape.steps.len() {
            self.evaluate(index, draws);
            index += 1;
        }
    }

    /// Evaluates one step from the values of those before it.
    #[inline(always)]
    pub fn evaluate(&mut self, index: usize, draws: &[Interval]) {
        let (steps, values): (&[Step], &mut [Interval]) = (&self.tape.steps, &mut self.values);
        let step = &steps[index];
        let [a, b, c] = step.operands;
        let mut operands = match step.action {
            Action::Apply(_) => [values[a], values[b], values[c]],
            Action::Draw(input) => [draws[input], draws[input], draws[input]],
            Action::Literal(exact) => [Interval::point(exact.hi); 3],
        };
        let hints = &self.tape.knowledge.0.as_slice()[index];
        if let Some(hints) = hints {
            hints.narrow(&mut operands, step.arity, steps, values);
        }
        let (mut value, overflow) = match step.guard {
            Some(guard) if values[guard].hi < 1.0 => (Interval::EMPTY, Happens::Never),
            _ => image(step, &operands),
        };
        if let Some(hints) = hints {
            value = value.within(-INF, hints.ceiling.unwrap_or(INF));
        }
        values[index] = value;
        self.operands.as_mut_slice()[index] = operands;
        self.overflows.as_mut_slice()[index] = overflow;
    }

    /// Whether the step runs and raises `event`.
    pub fn raises(&self, index: usize, event: Event) -> Happens {
        let (step, value) = (
            &self.tape.steps.as_slice()[index],
            self.values.as_slice()[index],
        );
        let happens = match event {
            Event::Subnormal => step.subnormal(value),
            _ if !step.has_events => return Happens::Never,
            Event::Overflow if value.is_finite() => return Happens::Never,
            Event::Overflow if !value.has_infinity() && step.rounder.format.has_infinity() => {
                return Happens::Never;
            }
            Event::Overflow => self.overflows[index],
            Event::Underflow => step.underflow(&self.operands[index], value),
        };
        self.on_path(index, happens)
    }

    /// What becomes of something that `happens` at a step, now that the step may not run.
    #[inline(always)]
    pub fn on_path(&self, index: usize, happens: Happens) -> Happens {
        match (happens, self.tape.steps.as_slice()[index].guard) {
            (Happens::Always, Some(guard)) if self.values[guard].lo != 1.0 => Happens::Maybe,
            _ => happens,
        }
    }
}

/// Like [`Step::image`], where an empty operand is one that does not run.
#[inline(always)]
pub(crate) fn image(step: &Step, operands: &[Interval; 3]) -> (Interval, Happens) {
    let [a, b, c] = *operands;
    let value = match step.action {
        Action::Apply(Op::Select) => {
            let if_true = if a.hi == 1.0 { b } else { Interval::EMPTY };
            if_true.hull(if a.lo == 0.0 { c } else { Interval::EMPTY })
        }
        // An operand that does not run cannot matter, so it may count as false.
        Action::Apply(Op::And) => {
            Interval::truth(a.lo != 1.0 || b.lo != 1.0, a.hi == 1.0 && b.hi == 1.0)
        }
        Action::Apply(Op::Or) => {
            Interval::truth(a.lo != 1.0 && b.lo != 1.0, a.hi == 1.0 || b.hi == 1.0)
        }
        Action::Apply(Op::Not) => Interval::truth(a.hi == 1.0, a.lo != 1.0),
        Action::Apply(Op::Against) => a,
        Action::Literal(exact) => {
            let value = Interval::point(step.rounder.round_wide(exact));
            return (
                value,
                Happens::new(exact.hi.is_finite() && !value.is_finite(), true),
            );
        }
        _ if a.is_empty() || b.is_empty() || c.is_empty() => Interval::EMPTY,
        _ => return step.image(operands),
    };
    (value, Happens::Never)
}
