//! Writes a program as the text that a generated test carries.

use probfp_core::{Kind, NodeId, Program};
use probfp_runtime::validate::{Action, Graph, Node, Output};

/// The contents of a string literal.
pub fn text(program: &Program, watches_subnormals: bool) -> String {
    let output = |output: &probfp_core::Output| Output {
        node: output.node.index(),
        guard: output.guard.map(NodeId::index),
    };
    let graph = Graph {
        nodes: program
            .nodes
            .iter()
            .map(|each| node(each, program, watches_subnormals))
            .collect(),
        flushes: program.flushes,
        outputs: program.outputs.iter().map(output).collect(),
        unread: program.unread.map(NodeId::index),
        assumption: program.assumption.map(NodeId::index),
    };
    graph.to_text()
}

fn node(node: &probfp_core::Node, program: &Program, watches_subnormals: bool) -> Node {
    let role = node.role(&program.nodes);
    Node {
        action: match node.kind {
            Kind::Input(draw) => Action::Draw(draw as usize),
            Kind::Literal(exact) => Action::Literal(exact),
            Kind::Apply(op, [a, b, c]) => Action::Apply(op, [a.index(), b.index(), c.index()]),
        },
        format: node.format,
        library: node.library,
        guard: node.guard.map(NodeId::index),
        has_events: role.has_events,
        has_subnormals: watches_subnormals && role.has_subnormals,
        is_given: role.is_given,
    }
}
