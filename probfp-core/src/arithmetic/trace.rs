//! One call, with every value kept: for examples, blame and sensitivities.

use crate::program::step::{Action, Event};
use crate::program::tape::Tape;
use probfp_runtime::Op;

/// The values of all steps for one draw of the inputs.
pub(crate) struct Trace<'a> {
    pub tape: &'a Tape,
    pub draws: &'a [f64],
    pub values: Vec<f64>,
}

impl<'a> Trace<'a> {
    /// The work of tracing one step.
    pub const STEP_COST: u64 = 150;

    pub fn new(tape: &'a Tape, draws: &'a [f64]) -> Self {
        let mut trace = Self {
            tape,
            draws,
            values: Vec::with_capacity(tape.steps.len()),
        };
        for (index, step) in tape.steps.iter().enumerate() {
            let value = step.constant.unwrap_or_else(|| {
                let [a, b, c] = trace.operands(index);
                step.apply(a, b, c)
            });
            trace.values.push(value);
        }
        trace
    }

    /// What the step reads; for a leaf, the real number that it rounds.
    pub fn operands(&self, index: usize) -> [f64; 3] {
        let step = &self.tape.steps[index];
        let [a, b, c] = step.operands;
        match step.action {
            Action::Draw(input) => [self.draws[input], 0.0, 0.0],
            Action::Literal(exact) => [exact.hi, 0.0, 0.0],
            Action::Apply(_) => [self.values[a], self.values[b], self.values[c]],
        }
    }

    /// Whether the step is on the path taken.
    pub fn runs(&self, index: usize) -> bool {
        self.tape.steps[index]
            .guard
            .is_none_or(|guard| self.values[guard] != 0.0)
    }

    /// Whether the step runs and raises `event`.
    pub fn raises(&self, index: usize, event: Event) -> bool {
        let value = self.values[index];
        (value == 0.0 || !value.is_finite() || event == Event::Subnormal)
            && self.runs(index)
            && self.tape.steps[index].raises(event, self.operands(index), value)
    }

    /// The first step that raises `event`.
    pub fn first(&self, event: Event) -> Option<usize> {
        (0..self.values.len()).find(|&index| self.raises(index, event))
    }

    /// The step that made the NaN which the step `index` holds.
    pub fn origin_of_nan(&self, mut index: usize) -> usize {
        loop {
            let step = &self.tape.steps[index];
            let [condition, if_true, if_false] = step.operands;
            let source = match step.op() {
                Op::Select => Some(if self.values[condition] != 0.0 {
                    if_true
                } else {
                    if_false
                }),
                _ => step
                    .operands()
                    .iter()
                    .copied()
                    .find(|&operand| self.values[operand].is_nan()),
            };
            match source {
                Some(source) => index = source,
                None => return index,
            }
        }
    }
}
