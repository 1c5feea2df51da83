//! The validator on graphs and functions that are written out here.

mod comparison;
mod confirmation;
mod decision;
mod reach;

use super::trial::Findings;
use super::*;
use crate::{Format, Library, Op};

/// A graph under construction, with every node in one format.
struct Sketch(Graph, Format);

impl Sketch {
    fn new(format: Format) -> Self {
        Self(Graph::default(), format)
    }

    fn push(&mut self, action: Action) -> usize {
        let is_native = self.1 == Format::F32 || self.1 == Format::F64;
        self.0.nodes.push(Node {
            action,
            format: self.1,
            library: if is_native {
                Library::Std
            } else {
                Library::Ideal
            },
            guard: None,
            has_events: true,
            has_subnormals: true,
            is_given: matches!(action, Action::Draw(_)),
        });
        self.0.nodes.len() - 1
    }

    fn draw(&mut self, index: usize) -> usize {
        self.push(Action::Draw(index))
    }

    fn number(&mut self, value: f64) -> usize {
        self.push(Action::Literal(value.into()))
    }

    fn apply(&mut self, op: Op, operands: &[usize]) -> usize {
        let operand = |position| *operands.get(position).unwrap_or(&operands[0]);
        self.push(Action::Apply(op, [0, 1, 2].map(operand)))
    }

    fn returning(mut self, node: usize) -> Graph {
        self.0.outputs.push(Output { node, guard: None });
        self.0
    }
}

/// Two draws, uniform on 1..2, and nothing to run.
const PLAN: Plan = Plan {
    name: "kernel",
    function: Err("it is not needed"),
    steps: 4,
    written: None,
    analysed: None,
    laws: &[Law::Named("uniform", &[1.0, 2.0])],
    draws: &[(0, 2)],
    names: &["x", "y"],
    predictions: &[],
    exact_inputs: false,
    effort: 1.0,
    is_enforced: true,
};

fn examine(graph: &Graph, plan: Plan) -> Findings {
    let written = Some(&*graph.to_text());
    Plan { written, ..plan }.examine(Some(20_000), 0)
}

#[track_caller]
fn assert_passes(findings: &Findings) {
    assert!(findings.failures.is_empty(), "{findings:?}");
}

#[track_caller]
fn assert_fails(findings: &Findings, part: &str) {
    let [failure] = &findings.failures[..] else {
        panic!("{findings:?}");
    };
    assert!(failure.contains(part), "{failure}");
}

#[test]
fn a_graph_survives_its_text() {
    let mut sketch = Sketch::new(Format::F8E4M3);
    let draw = sketch.draw(70_000);
    let third = sketch.push(Action::Literal(crate::Wide::from(-1.0) / 3.0.into()));
    for (index, &op) in Op::ALL.iter().enumerate() {
        let node = sketch.apply(op, &[third, draw, index][..op.arity()]);
        sketch.0.nodes[node].guard = Some(index);
        sketch.0.nodes[node].library = Library::ALL[index % Library::ALL.len()];
        sketch.0.nodes[node].has_events = index % 3 == 0;
    }
    let mut graph = sketch.returning(5);
    (graph.outputs[0].guard, graph.unread, graph.assumption) = (Some(0), Some(7), Some(9));
    graph.flushes = true;
    let text = graph.to_text();
    assert_eq!(Graph::from_text(&text), graph);
    assert!(!text.contains(['"', '\\', '$']));
}
