//! The digest of all that an outcome depends on.
//!
//! Helpers, constants and data files are in the lowered program, so editing one changes the key.
//! Positions in the source are not, so an edit elsewhere in the file does not.

use probfp_core::{Contract, Input, Kind, Node, NodeId, Output, Program, RowColumn};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

pub fn of(stamp: &[u8], program: &Program, contract: &Contract) -> String {
    let mut bytes = Bytes::default();
    let Program {
        name,
        inputs,
        nodes,
        outputs,
        assumption,
        unread,
        given_up,
        flushes,
        ..
    } = program;
    (
        stamp,
        name,
        format!("{contract:?}"),
        assumption,
        unread,
        flushes,
    )
        .hash(&mut bytes);
    (inputs.len(), nodes.len(), outputs.len(), given_up.len()).hash(&mut bytes);
    bytes.inputs(inputs);
    bytes.nodes(nodes);
    for Output { path, node, guard } in outputs {
        (path, node, guard).hash(&mut bytes);
    }
    for place in given_up {
        (place.reason, place.guard, place.site.span).hash(&mut bytes);
    }
    digest(&bytes.0)
}

/// 128 bits, in hexadecimal.
pub fn digest(bytes: &[u8]) -> String {
    let half = |lane: u8| {
        let mut hasher = DefaultHasher::new();
        hasher.write_u8(lane);
        hasher.write(bytes);
        hasher.finish()
    };
    format!("{:016x}{:016x}", half(0), half(1))
}

/// Collects what is hashed: unoptimised, one long write is far cheaper than many short ones.
#[derive(Default)]
struct Bytes(Vec<u8>);

impl Hasher for Bytes {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        unreachable!("`digest` finishes the hash")
    }
}

// The patterns below name every field, so that a new one cannot be left out of the key unnoticed.
impl Bytes {
    fn inputs(&mut self, inputs: &[Input]) {
        let mut columns = HashMap::new();
        for Input {
            name,
            law,
            is_bool,
            row,
        } in inputs
        {
            (name, law, is_bool, row.is_some()).hash(self);
            if let Some(RowColumn { table, values }) = row {
                let unseen = columns.len();
                let column = *columns.entry(Arc::as_ptr(values)).or_insert(unseen);
                (table, column, values.len()).hash(self);
                if column == unseen {
                    values
                        .iter()
                        .for_each(|value| self.write(&value.to_ne_bytes()));
                }
            }
        }
    }

    fn nodes(&mut self, nodes: &[Node]) {
        // The analysis only asks which nodes share a line, so lines are numbered as they appear.
        let mut lines = HashMap::new();
        let mut last = None;
        for &Node {
            kind,
            format,
            guard,
            site,
            stage,
            library,
        } in nodes
        {
            let line = match last {
                Some((written, number)) if written == site.line => number,
                _ => {
                    let unseen = lines.len() as u32;
                    *lines.entry(site.line).or_insert(unseen)
                }
            };
            last = Some((site.line, line));
            let id = |node: NodeId| node.index() as u32;
            let halves = |x: f64| ((x.to_bits() >> 32) as u32, x.to_bits() as u32);
            let [tag, a, b, c, d] = match kind {
                Kind::Input(index) => [0, index, 0, 0, 0],
                Kind::Apply(op, [a, b, c]) => [1, op as u32, id(a), id(b), id(c)],
                Kind::Literal(value) => {
                    let (hi, lo) = (halves(value.hi), halves(value.lo));
                    [2, hi.0, hi.1, lo.0, lo.1]
                }
            };
            u32::hash_slice(
                &[tag, a, b, c, d, guard.map_or(u32::MAX, id), site.span, line],
                self,
            );
            self.write_u32(format.code() << 8 | (stage as u32) << 4 | library as u32);
        }
    }
}
