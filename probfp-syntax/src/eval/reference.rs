//! Runs the function that error is measured from on the same arguments, and ties each result to its own.

use super::{Flow, Machine, Value};
use probfp_core::{NodeId, Output, Stage};
use probfp_runtime::Op;

/// The memory before a call.
pub struct Start(Vec<Value>);

impl Machine {
    pub fn start(&self) -> Start {
        Start(self.memory.clone())
    }

    /// Does some work as a second call from the same start, whose nodes raise no event.
    pub fn again<T>(&mut self, start: Start, work: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        self.memory = start.0;
        self.graph.set_guard(None);
        let keeping = std::mem::take(&mut self.keeping);
        // Arguments are converted to the written types, so that the reference has its own constants.
        self.keeping.convert_operands();
        let result = self.in_stage(Stage::Reference, |machine| machine.as_written(work));
        self.keeping = keeping;
        result
    }

    /// A result whose error is its distance from the real value of `reference`.
    pub fn against(&mut self, result: &Output, reference: &Output) -> Flow<NodeId> {
        self.graph.set_guard(None);
        self.in_stage(Stage::Reference, |machine| {
            let (mut expected, format) = (reference.node, machine.graph.format(reference.node));
            if let Some(guard) = reference.guard {
                let nothing = machine.literal(f64::NAN, format)?;
                expected = machine.apply(Op::Select, &[guard, expected, nothing], format)?;
            }
            machine.graph.set_guard(result.guard);
            machine.apply(
                Op::Against,
                &[result.node, expected],
                machine.graph.format(result.node),
            )
        })
    }
}
