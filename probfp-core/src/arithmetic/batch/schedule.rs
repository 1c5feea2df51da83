//! The order in which a batch runs its steps, and the column that each step's values go to.

use super::signs::{self, Signs};
use crate::NodeId;
use crate::arithmetic::model::{Derived, Model};
use crate::arithmetic::trace::Trace;
use crate::program::step::Event;
use crate::program::tape::Tape;
use probfp_runtime::Op;

/// The most blocks in a column: enough to hide the cost of starting a step.
const MAX_BLOCKS: usize = 32;
/// The blocks that all columns may hold together before columns get shorter.
const BLOCK_BUDGET: usize = 1 << 15;

/// A plan that keeps few columns alive, so that memory does not grow with a reduction's length.
pub(crate) struct Schedule {
    /// The steps to run. An input is drawn just before its first use.
    pub order: Vec<usize>,
    /// Each step's column.
    pub column_of: Vec<usize>,
    /// The constant step that fills each of the first columns.
    pub constants: Vec<usize>,
    pub columns: usize,
    /// The length of the other columns: a power of two.
    pub blocks: usize,
    /// What each step has to do with the signs that Rust leaves open.
    pub(super) signs: Vec<Signs>,
    /// Whether a step can tell the last bits of a draw.
    pub(super) shows_bits: bool,
}

impl Model<'_> {
    pub fn schedule(&self) -> &Schedule {
        self.derived()
    }

    /// Whether a batch can have calls in doubt.
    pub fn has_doubts(&self) -> bool {
        self.program.unread.is_some() || self.schedule().signs.contains(&Signs::Shown)
    }
}

impl Derived for Schedule {
    fn derive(model: &Model) -> Self {
        let steps = &model.tape.steps;
        let (order, constants) = order(&model.tape);
        let mut last_use = vec![0; steps.len()];
        for (position, &index) in order.iter().enumerate() {
            let [a, b, c] = steps[index].operands;
            for used in [index, a, b, c, steps[index].guard.unwrap_or(index)] {
                last_use[used] = position;
            }
        }
        let conditions =
            [model.program.assumption, model.program.unread].map(|node| node.map(NodeId::index));
        let guards = model
            .outputs
            .iter()
            .filter_map(|&output| steps[output].guard.as_ref());
        for &kept in model
            .outputs
            .iter()
            .chain(guards)
            .chain(conditions.iter().flatten())
            .chain(&constants)
        {
            last_use[kept] = usize::MAX;
        }

        let mut column_of = vec![0; steps.len()];
        constants
            .iter()
            .enumerate()
            .for_each(|(column, &index)| column_of[index] = column);
        let (mut columns, mut free) = (constants.len(), Vec::new());
        for (position, &index) in order.iter().enumerate() {
            column_of[index] = free.pop().unwrap_or_else(|| {
                columns += 1;
                columns - 1
            });
            let [a, b, c] = steps[index].operands;
            for used in [index, a, b, c, steps[index].guard.unwrap_or(index)] {
                if last_use[used] == position {
                    last_use[used] = usize::MAX;
                    free.push(column_of[used]);
                }
            }
        }
        let fitting = BLOCK_BUDGET / (columns - constants.len()).max(1);
        Self {
            order,
            signs: signs::roles(steps),
            shows_bits: steps.iter().any(|step| matches!(step.op(), Op::ToBits)),
            column_of,
            constants,
            columns,
            blocks: 1 << fitting.clamp(1, MAX_BLOCKS).ilog2(),
        }
    }
}

/// The steps to run, in order, and the constants that need no running.
fn order(tape: &Tape) -> (Vec<usize>, Vec<usize>) {
    let steps = &tape.steps;
    let constant_trace = Trace {
        tape,
        draws: &[],
        values: steps.iter().map(|s| s.constant.unwrap_or(0.0)).collect(),
    };
    // A constant that overflows or underflows does so only on the paths that reach it.
    let raises_event = |index: usize, value: f64| {
        let raises = |event| steps[index].raises(event, constant_trace.operands(index), value);
        [Event::Overflow, Event::Underflow, Event::Subnormal]
            .into_iter()
            .any(raises)
    };
    let (mut order, mut constants) = (Vec::with_capacity(steps.len()), Vec::new());
    let mut is_undrawn = vec![false; steps.len()];
    for (index, step) in steps.iter().enumerate() {
        match step.constant {
            Some(value) if !raises_event(index, value) => constants.push(index),
            _ if step.is_draw() => is_undrawn[index] = true,
            _ => {
                let [a, b, c] = step.operands;
                for used in [a, b, c, step.guard.unwrap_or(a)] {
                    if std::mem::take(&mut is_undrawn[used]) {
                        order.push(used);
                    }
                }
                order.push(index);
            }
        }
    }
    order.extend((0..steps.len()).filter(|&index| is_undrawn[index]));
    (order, constants)
}
