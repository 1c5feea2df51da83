//! Builds a program node by node, merging equal subexpressions.

use crate::{Input, Kind, Node, NodeId, Output, Program, Site};
use probfp_runtime::{Format, Op, Wide};
use std::collections::HashMap;
use std::fmt;
use std::hash::{BuildHasherDefault, Hasher};

/// The most nodes that a program may have.
pub const MAX_OPERATIONS: usize = 1_000_000;

/// How many enclosing branches are searched for an equal subexpression.
const MERGE_DEPTH: usize = 8;

/// The program has grown past [`MAX_OPERATIONS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyOperations;

impl fmt::Display for TooManyOperations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the function unrolls to more than {MAX_OPERATIONS} operations"
        )
    }
}

impl std::error::Error for TooManyOperations {}

type Built = Result<NodeId, TooManyOperations>;

/// A program under construction.
#[derive(Debug, Default)]
pub struct Builder {
    inputs: Vec<Input>,
    nodes: Vec<Node>,
    known: Vec<Option<f64>>,
    merged: KeyMap<Key, NodeId>,
    guard: Option<NodeId>,
    assumption: Option<NodeId>,
}

impl Builder {
    /// Adds an input, rounded to `format`. It is drawn on every path.
    pub fn input(&mut self, input: Input, format: Format, site: Site) -> Built {
        let kind = Kind::Input(self.inputs.len() as u32);
        let id = self.push(
            Node {
                kind,
                format,
                guard: None,
                site,
            },
            None,
        )?;
        self.inputs.push(input);
        Ok(id)
    }

    /// Adds the real number `exact`, rounded to `format`.
    pub fn literal(&mut self, exact: Wide, format: Format, site: Site) -> Built {
        let value = format.round_wide(exact);
        let raises_event =
            exact.hi.is_finite() && exact.hi != 0.0 && (value == 0.0 || !value.is_finite());
        let guard = self.guard.filter(|_| raises_event);
        self.merge(
            Node {
                kind: Kind::Literal(exact),
                format,
                guard,
                site,
            },
            Some(value),
        )
    }

    /// Adds a constant truth value.
    pub fn truth(&mut self, holds: bool, site: Site) -> Built {
        self.literal(f64::from(u8::from(holds)).into(), Format::F64, site)
    }

    /// Adds an operation with a result in `format`, which is `f64` for a truth value.
    ///
    /// Operands that are floats have that format too, except for those of [`Op::Cast`] and of
    /// comparisons, and the exponent of [`Op::Powi`].
    pub fn apply(&mut self, op: Op, operands: &[NodeId], format: Format, site: Site) -> Built {
        assert_eq!(operands.len(), op.arity(), "operands of {op:?}");
        let mut ids = [operands[0]; 3];
        ids[..operands.len()].copy_from_slice(operands);
        match op {
            Op::Cast if self.node(ids[0]).format == format => return Ok(ids[0]),
            Op::Select if ids[1] == ids[2] => return Ok(ids[1]),
            Op::Add | Op::Mul if ids[1] < ids[0] => ids = [ids[1], ids[0], ids[1]],
            _ => {}
        }
        let known = match (self.known(ids[0]), self.known(ids[1]), self.known(ids[2])) {
            (Some(a), Some(b), Some(c)) => Some(op.apply(format, a, b, c)),
            _ => None,
        };
        self.merge(
            Node {
                kind: Kind::Apply(op, ids),
                format,
                guard: self.guard,
                site,
            },
            known,
        )
    }

    /// The node with this id.
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    /// The node's rounded value, if it depends on no input.
    pub fn known(&self, id: NodeId) -> Option<f64> {
        self.known[id.index()]
    }

    /// The condition under which new nodes run.
    pub fn guard(&self) -> Option<NodeId> {
        self.guard
    }

    /// Sets the whole condition under which new nodes run; see [`Node::guard`].
    pub fn set_guard(&mut self, guard: Option<NodeId>) {
        self.guard = guard;
    }

    /// The guard of a branch that runs, from here, when `condition` is `taken`.
    pub fn branch(&mut self, condition: NodeId, taken: bool, site: Site) -> Built {
        let side = if taken {
            condition
        } else {
            self.apply(Op::Not, &[condition], Format::F64, site)?
        };
        let Some(outer) = self.guard else {
            return Ok(side);
        };
        // The conjunction must be false, not undefined, where the outer guard is false.
        let kind = Kind::Apply(Op::And, [outer, side, outer]);
        self.merge(
            Node {
                kind,
                format: Format::F64,
                guard: None,
                site,
            },
            None,
        )
    }

    /// Conditions all probabilities on a truth value that has no guard.
    pub fn assume(&mut self, condition: NodeId) {
        self.assumption = Some(condition);
    }

    /// The finished program.
    pub fn finish(self, name: impl Into<String>, outputs: Vec<Output>) -> Program {
        let Self {
            inputs,
            nodes,
            assumption,
            ..
        } = self;
        Program {
            name: name.into(),
            inputs,
            nodes,
            outputs,
            assumption,
        }
    }

    /// Reuses an equal node that runs under this guard or an enclosing one.
    fn merge(&mut self, node: Node, known: Option<f64>) -> Built {
        let mut guard = node.guard;
        for _ in 0..MERGE_DEPTH {
            if let Some(&id) = self.merged.get(&Key::new(&node, guard)) {
                return Ok(id);
            }
            guard = match guard.map(|id| self.node(id).kind) {
                Some(Kind::Apply(Op::And, [outer, ..])) => Some(outer),
                Some(_) => None,
                None => break,
            };
        }
        let id = self.push(node, known)?;
        self.merged.insert(Key::new(&node, node.guard), id);
        Ok(id)
    }

    fn push(&mut self, node: Node, known: Option<f64>) -> Built {
        if self.nodes.len() >= MAX_OPERATIONS {
            return Err(TooManyOperations);
        }
        self.nodes.push(node);
        self.known.push(known);
        Ok(NodeId(self.nodes.len() as u32 - 1))
    }
}

/// A node's identity, packed so that hashing it is quick in an unoptimised build.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key(u64, u64, u64);

/// A map whose keys are made of [`Key`]s and indices.
pub(crate) type KeyMap<K, V> = HashMap<K, V, BuildHasherDefault<KeyHasher>>;

impl Key {
    pub fn new(node: &Node, guard: Option<NodeId>) -> Self {
        let (tag, first, second) = match node.kind {
            Kind::Input(index) => (0, index as u64, 0),
            Kind::Literal(exact) => (1, exact.hi.to_bits(), exact.lo.to_bits()),
            Kind::Apply(op, [a, b, c]) => {
                (2 + op as u64, (a.0 as u64) << 32 | b.0 as u64, c.0 as u64)
            }
        };
        let format = node.format;
        let format = format.exponent_bits() << 8
            | format.mantissa_bits() << 1
            | format.has_infinity() as u32;
        let guard = guard.map_or(0, |id| id.0 + 1);
        Self(
            tag << 48 | (format as u64) << 32 | guard as u64,
            first,
            second,
        )
    }
}

#[derive(Default)]
pub(crate) struct KeyHasher(u64);

impl Hasher for KeyHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, word: u64) {
        let product = (self.0 ^ word) as u128 * 0x9E37_79B9_7F4A_7C15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
