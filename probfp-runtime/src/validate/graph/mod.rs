//! The graph of a function, as a test carries and runs it.

mod enclosure;
mod text;

pub use enclosure::Enclosure;

use super::call::Component;
use crate::{Format, Library, Op, Wide};
use std::vec::Vec;

/// A flat graph of operations. Nodes are named by their indices, and come before their users.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph {
    /// Everything that runs.
    pub nodes: Vec<Node>,
    /// The components of the result.
    pub outputs: Vec<Output>,
    /// The truth value of the calls that the graph does not describe.
    pub unread: Option<usize>,
    /// The truth value on which all probabilities are conditioned.
    pub assumption: Option<usize>,
    /// Whether subnormal values become zero.
    pub flushes: bool,
}

/// One value of a graph.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    /// What it computes.
    pub action: Action,
    /// What that is rounded to.
    pub format: Format,
    /// Who computes it, if it is a library function.
    pub library: Library,
    /// The truth value under which it runs.
    pub guard: Option<usize>,
    /// Whether its overflow or underflow is one of the function.
    pub has_events: bool,
    /// Whether a subnormal value of it is looked for.
    pub has_subnormals: bool,
    /// Whether `exact_inputs` starts from its rounded value.
    pub is_given: bool,
}

/// What a node computes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// The draw with this number.
    Draw(usize),
    /// A real number.
    Literal(Wide),
    /// An operation. Operands past its arity repeat the first.
    Apply(Op, [usize; 3]),
}

/// One component of a graph's result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Output {
    /// Its value.
    pub node: usize,
    /// The truth value under which it is a result.
    pub guard: Option<usize>,
}

/// What happened on the path that a call took.
#[derive(Clone, Copy, Default)]
pub struct Events {
    pub overflow: bool,
    pub underflow: bool,
    pub subnormal: bool,
}

impl Node {
    /// Its value, for these operands.
    fn apply(&self, op: Op, library: Library, [a, b, c]: [f64; 3]) -> f64 {
        match library {
            Library::Ideal => op.apply(self.format, a, b, c),
            _ => library.apply(op, self.format, a, b, c),
        }
    }
}

// These loops use `while`, slices and indices, since they run unoptimised.
impl Graph {
    /// Fills `values` with those of the nodes in one call.
    pub fn run(&self, draws: &[Wide], values: &mut Vec<f64>) -> Events {
        values.resize(self.nodes.len(), 0.0);
        let (nodes, values) = (self.nodes.as_slice(), values.as_mut_slice());
        let (mut events, mut index) = (Events::default(), 0);
        while index < nodes.len() {
            let node = &nodes[index];
            let (op, operands, mut value) = match node.action {
                Action::Draw(draw) => (
                    Op::Cast,
                    [draws[draw].hi, 0.0, 0.0],
                    node.format.round(draws[draw].hi),
                ),
                Action::Literal(exact) => (
                    Op::Cast,
                    [exact.hi, 0.0, 0.0],
                    node.format.round_wide(exact),
                ),
                Action::Apply(op, [a, b, c]) => {
                    let operands = [values[a], values[b], values[c]];
                    (op, operands, node.apply(op, node.library, operands))
                }
            };
            if (self.flushes || node.has_subnormals) && node.format.is_subnormal(value) {
                match self.flushes {
                    true => value *= 0.0,
                    false => events.subnormal |= holds(node.guard, values),
                }
            }
            let is_extreme = value == 0.0 || value * 0.0 != 0.0;
            if is_extreme && node.has_events && holds(node.guard, values) {
                let [a, b, c] = operands;
                events.overflow |= op.overflows(a, b, c, value);
                events.underflow |= op.underflows(a, b, c, value);
            }
            values[index] = value;
            index += 1;
        }
        events
    }

    /// Fills `reals` with the values in real arithmetic. Under `exact_inputs`, `given` has the rounded ones.
    pub(super) fn run_in_reals(
        &self,
        draws: &[Wide],
        given: Option<&[f64]>,
        reals: &mut Vec<Wide>,
    ) {
        reals.resize(self.nodes.len(), Wide::default());
        let (nodes, reals) = (self.nodes.as_slice(), reals.as_mut_slice());
        let mut index = 0;
        while index < nodes.len() {
            reals[index] = match (nodes[index].action, given) {
                (_, Some(values)) if nodes[index].is_given => Wide::exact(values[index]),
                (Action::Draw(draw), _) => draws[draw],
                (Action::Literal(exact), _) => exact,
                (Action::Apply(op, [a, b, c]), _) => op.wide(reals[a], reals[b], reals[c]),
            };
            index += 1;
        }
    }

    /// Whether the call with these values is one of those that probabilities are about.
    pub(super) fn admits(&self, values: &[f64]) -> bool {
        holds(self.assumption, values)
    }

    /// Whether the graph describes the call with these values.
    pub fn describes(&self, values: &[f64]) -> bool {
        self.unread.is_none_or(|unread| values[unread] == 0.0)
    }

    /// Fills `results` with the outputs that the call with these values gives.
    pub(super) fn results(&self, values: &[f64], results: &mut Vec<Component>) {
        results.clear();
        let (outputs, mut place) = (self.outputs.as_slice(), 0);
        while place < outputs.len() {
            if holds(outputs[place].guard, values) {
                results.push(Component {
                    place: place as u64,
                    value: values[outputs[place].node],
                    is_whole: false,
                });
            }
            place += 1;
        }
    }

    /// Rough nanoseconds for [`run`](Self::run), unoptimised.
    pub(super) fn cost(&self) -> u64 {
        300 + 100 * self.nodes.len() as u64 + 50 * self.outputs.len() as u64
    }

    /// The same for [`run_in_reals`](Self::run_in_reals).
    pub(super) fn cost_in_reals(&self) -> u64 {
        let is_slow = |node: &&Node| matches!(node.action, Action::Apply(op, _) if op.rounding() == crate::Rounding::Library);
        self.cost() + 4_000 * self.nodes.iter().filter(is_slow).count() as u64
    }
}

fn holds(guard: Option<usize>, values: &[f64]) -> bool {
    match guard {
        Some(guard) => values[guard] != 0.0,
        None => true,
    }
}
