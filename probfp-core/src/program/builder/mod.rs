//! Builds a program node by node, merging equal subexpressions.

mod constant;
mod formats;
mod functions;
mod key;
mod pilot;
mod ranges;
mod unrolling;
mod wrapping;

pub(crate) use key::{Key, KeyMap};
pub use unrolling::Unrolling;

use crate::{Doubt, GivenUp, Input, Kind, Node, NodeId, Output, Program, Site, Stage};
use constant::Constant;
use pilot::Pilot;
use probfp_runtime::{Format, Library, Op, Wide};
use ranges::Range;
use std::fmt;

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
    /// The values in real arithmetic of the nodes that depend on no input.
    constants: Vec<Option<Box<Constant>>>,
    merged: KeyMap<Key, NodeId>,
    guard: Option<NodeId>,
    assumption: Option<NodeId>,
    unread: Option<NodeId>,
    given_up: Vec<GivenUp>,
    pilot: Pilot,
    /// Those of the first nodes, as far as any was asked for.
    ranges: Vec<Range>,
    /// The nodes that a shorter way to the same whole number has passed by.
    bypassed: Vec<NodeId>,
    /// That of new nodes.
    stage: Stage,
    flushes: bool,
}

impl Builder {
    /// A builder in whose program every subnormal value becomes zero, if it `flushes`.
    pub fn new(flushes: bool) -> Self {
        Self {
            flushes,
            ..Self::default()
        }
    }

    /// Adds an input, rounded to `format`. It is drawn on every path.
    pub fn input(&mut self, input: Input, format: Format, site: Site) -> Built {
        let (kind, guard) = (Kind::Input(self.inputs.len() as u32), self.guard.take());
        let stage = self.set_stage(Stage::Entry);
        self.inputs.push(input);
        let id = self.confined(format, site, |builder, format| {
            builder.push(
                Node {
                    stage: Stage::Entry,
                    ..Node::new(kind, format, None, site)
                },
                None,
            )
        });
        (self.guard, self.stage) = (guard, stage);
        id
    }

    /// Adds the real number `exact`, rounded to `format`.
    pub fn literal(&mut self, exact: Wide, format: Format, site: Site) -> Built {
        let value = self.flushed(format.extended().round_wide(exact), format);
        let is_zero = exact.hi == 0.0 && exact.lo == 0.0;
        let is_lost = !is_zero && (value == 0.0 || !value.is_finite());
        let guard = self.guard.filter(|_| is_lost && exact.hi.is_finite());
        let add = |builder: &mut Self, format: Format| {
            let value = if is_lost {
                builder.flushed(format.round_wide(exact), format)
            } else {
                value
            };
            builder.merge(
                Node::new(Kind::Literal(exact), format, guard, site),
                Some(value),
            )
        };
        if is_lost {
            self.confined(format, site, add)
        } else {
            add(self, format)
        }
    }

    /// Adds a constant truth value.
    pub fn truth(&mut self, holds: bool, site: Site) -> Built {
        self.literal(f64::from(u8::from(holds)).into(), Format::F64, site)
    }

    /// Adds an operation with a result in `format`, which is `f64` for a truth value or a whole
    /// number. A library function rounds once.
    ///
    /// Operands that are floats have that format too, except for those of [`Op::Cast`], of
    /// [`Op::ToBits`] and of comparisons.
    pub fn apply(&mut self, op: Op, operands: &[NodeId], format: Format, site: Site) -> Built {
        match (op, operands) {
            (Op::Wrap, &[value, least, count]) => self.wrap(value, least, count, site),
            (Op::Cast, &[value]) if self.node(value).format == format => Ok(value),
            (Op::Select | Op::Against, _) => {
                self.apply_in(Library::Ideal, op, operands, format, site)
            }
            _ if op.only_picks() && format.saturates() => {
                self.apply_in(Library::Ideal, op, operands, format, site)
            }
            _ => self.confined(format, site, |builder, format| {
                builder.apply_in(Library::Ideal, op, operands, format, site)
            }),
        }
    }

    /// Adds the operation just as it is given, computed by `library`.
    pub(crate) fn apply_in(
        &mut self,
        library: Library,
        op: Op,
        operands: &[NodeId],
        format: Format,
        site: Site,
    ) -> Built {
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
            (Some(a), Some(b), Some(c)) if !op.is_open(a, b) => {
                Some(self.flushed(library.apply(op, format, a, b, c), format))
            }
            _ => None,
        };
        let mut node = Node::new(Kind::Apply(op, ids), format, self.guard, site);
        node.library = library;
        self.merge(node, known)
    }

    /// The node with this id.
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    /// The node's rounded value, if it depends on no input.
    pub fn known(&self, id: NodeId) -> Option<f64> {
        self.known[id.index()]
    }

    /// The node's value in real arithmetic, if it depends on no input.
    pub fn real(&self, id: NodeId) -> Option<Wide> {
        Some(self.constant(id)?.real.value)
    }

    fn constant(&self, id: NodeId) -> Option<&Constant> {
        self.constants[id.index()].as_deref()
    }

    /// The node's value, if it depends on no input and real arithmetic agrees beyond doubt.
    pub fn certain(&self, id: NodeId) -> Option<f64> {
        let (value, real) = (self.known(id)?, &self.constant(id)?.real);
        let agrees = |real: Wide| real == value.into() || real.hi.is_nan() && value.is_nan();
        (agrees(real.value) && agrees(real.twin)).then_some(value)
    }

    /// Rough ends between which every value of the node lies, NaN apart, in real arithmetic too.
    pub fn bounds(&mut self, id: NodeId) -> (f64, f64) {
        let range = self.range(id);
        (range.lo, range.hi)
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
        self.unguarded(Op::And, outer, side, site)
    }

    /// Conditions all probabilities on a truth value that has no guard.
    pub fn assume(&mut self, condition: NodeId) {
        self.assumption = Some(condition);
    }

    /// Says that the graph does not describe the calls in which the current guard holds; see
    /// [`Program::unread`].
    pub fn give_up(&mut self, reason: Doubt, site: Site) -> Result<(), TooManyOperations> {
        let guard = match self.guard {
            Some(guard) => guard,
            None => self.truth(true, site)?,
        };
        self.unread = Some(self.unguarded(Op::Or, self.unread.unwrap_or(guard), guard, site)?);
        self.given_up.push(GivenUp {
            reason,
            guard,
            site,
        });
        Ok(())
    }

    /// Whether a truth value holds in none of a few hundred seeded calls, some of them far in the
    /// tails. It is a guess, on which no bound rests.
    pub fn is_rare(&mut self, truth: NodeId) -> bool {
        !self.pilot.finds(truth, &self.nodes, &self.inputs)
    }

    /// Says that all nodes so far only compute `arguments`, which the function receives; see [`Stage`].
    pub fn end_arguments(&mut self, arguments: &[NodeId]) {
        let mut stages = vec![Stage::Setup; self.nodes.len()];
        arguments
            .iter()
            .for_each(|argument| stages[argument.index()] = Stage::Argument);
        for (index, node) in self.nodes.iter_mut().enumerate().rev() {
            if node.stage == Stage::Entry && stages[index] != Stage::Setup {
                node.operands()
                    .iter()
                    .for_each(|operand| stages[operand.index()] = Stage::Argument);
            } else {
                node.stage = stages[index];
            }
        }
        self.merged.clear();
    }

    /// Says that real arithmetic starts from the rounded values of these nodes, as under `exact_inputs`.
    pub fn take_as_exact(&mut self, nodes: &[NodeId]) {
        for &id in nodes {
            self.constants[id.index()] =
                self.known(id).map(|value| Box::new(Constant::exact(value)));
        }
    }

    /// Sets the stage of new nodes, and gives the one before.
    pub fn set_stage(&mut self, stage: Stage) -> Stage {
        std::mem::replace(&mut self.stage, stage)
    }

    /// The finished program. An output may get a node of its own, which runs under its guard.
    pub fn finish(mut self, name: impl Into<String>, mut outputs: Vec<Output>) -> Program {
        for output in &mut outputs {
            let node = *self.node(output.node);
            if output.guard.is_some() && output.guard != node.guard {
                let copy = Kind::Apply(Op::Cast, [output.node; 3]);
                output.node = NodeId(self.nodes.len() as u32);
                let stage = if node.stage == Stage::Reference {
                    node.stage
                } else {
                    Stage::Body
                };
                self.nodes.push(Node {
                    stage,
                    ..Node::new(copy, node.format, output.guard, node.site)
                });
            }
        }
        self.blank_bypassed(&outputs);
        Program {
            name: name.into(),
            inputs: self.inputs,
            nodes: self.nodes,
            outputs,
            assumption: self.assumption,
            unread: self.unread,
            given_up: self.given_up,
            flushes: self.flushes,
        }
    }

    fn unguarded(&mut self, logic: Op, a: NodeId, b: NodeId, site: Site) -> Built {
        let kind = Kind::Apply(logic, [a, b, a]);
        self.merge(Node::new(kind, Format::F64, None, site), None)
    }

    /// Reuses an equal node that runs under this guard or an enclosing one.
    fn merge(&mut self, mut node: Node, known: Option<f64>) -> Built {
        node.stage = self.stage;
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
        let index = self.constants.len();
        let constant = match (known, node.kind) {
            (Some(_), Kind::Literal(exact)) => Some(Constant::literal(exact, index)),
            (Some(_), Kind::Apply(op, operands)) => match operands.map(|id| self.constant(id)) {
                [Some(a), Some(b), Some(c)] => Some(Constant::of(op, [a, b, c], index)),
                _ => None,
            },
            _ => None,
        };
        self.constants.push(constant.map(Box::new));
        Ok(NodeId(self.nodes.len() as u32 - 1))
    }
}
