//! The flat graph of typed operations that every front end produces and every method reads.

use probfp_runtime::{Distribution, Format, Library, Op, Rounding, Wide};
use std::sync::Arc;

/// A node's place in [`Program::nodes`]. Operands and guards come before their users.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    /// The index into [`Program::nodes`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a node was written. The analysis only hands it back and compares it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    /// The front end's key to the span; the same in each iteration of a loop.
    pub span: u32,
    /// The front end's key to the source line; equal for nodes on one line of one file.
    pub line: u32,
}

/// What a node computes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// The draw of this entry of [`Program::inputs`], rounded to the node's format.
    Input(u32),
    /// This real number, rounded to the node's format.
    Literal(Wide),
    /// An operation. Operands past its arity repeat the first.
    Apply(Op, [NodeId; 3]),
}

/// A node's part in a call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Stage {
    /// It only serves to compute an argument, and raises no event.
    Setup,
    /// The function receives it from an expression. It does not overflow or underflow, and
    /// `exact_inputs` starts from its rounded value.
    Argument,
    /// It is a draw, or part of turning one into a value of its type. It raises events, and
    /// `exact_inputs` starts from its rounded value.
    Entry,
    /// It is part of the function.
    #[default]
    Body,
    /// It is part of the function that error is measured from, and raises no event.
    Reference,
}

/// What counts of a node.
#[derive(Clone, Copy, Debug)]
pub struct Role {
    /// Whether its overflows and underflows do.
    pub has_events: bool,
    /// Whether a subnormal value of it does, and no earlier node's does in its place.
    pub has_subnormals: bool,
    /// Whether `exact_inputs` takes its rounded value for the real one.
    pub is_given: bool,
}

/// One value of a program.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    /// What it computes.
    pub kind: Kind,
    /// The format of the value; `f64` for a truth value.
    pub format: Format,
    /// The truth value under which it runs, whole: it implies the guards of the enclosing
    /// branches. Where it is false the node raises no event and no result depends on its value.
    pub guard: Option<NodeId>,
    /// Where it was written.
    pub site: Site,
    /// Whether it comes before the function.
    pub stage: Stage,
    /// Who computes it, if it is a library function.
    pub library: Library,
}

impl Node {
    pub(crate) fn new(kind: Kind, format: Format, guard: Option<NodeId>, site: Site) -> Self {
        Self {
            kind,
            format,
            guard,
            site,
            stage: Stage::Body,
            library: Library::Ideal,
        }
    }

    /// What counts of it, given the nodes that its operands are among.
    pub fn role(&self, nodes: &[Self]) -> Role {
        let is_uncounted = |id: &NodeId| match nodes[id.index()] {
            Self {
                kind: Kind::Literal(exact),
                format,
                ..
            } => format.is_subnormal(format.round_wide(exact)),
            Self { stage, .. } => stage == Stage::Setup,
        };
        let has_subnormals = match (self.stage, self.kind) {
            (Stage::Argument, _) => true,
            (Stage::Setup | Stage::Reference, _) | (_, Kind::Literal(_)) => false,
            (_, Kind::Apply(op, _)) if op.rounding() == Rounding::Logical => false,
            (_, Kind::Apply(op, _)) if op.only_picks() => self.operands().iter().any(is_uncounted),
            _ => true,
        };
        Role {
            has_events: matches!(self.stage, Stage::Entry | Stage::Body),
            has_subnormals,
            is_given: match self.stage {
                Stage::Setup => !matches!(self.kind, Kind::Literal(_)),
                stage => matches!(stage, Stage::Argument | Stage::Entry),
            },
        }
    }

    /// The nodes that this one reads, without its guard.
    pub fn operands(&self) -> &[NodeId] {
        match &self.kind {
            Kind::Apply(op, operands) => &operands[..op.arity()],
            Kind::Input(_) | Kind::Literal(_) => &[],
        }
    }
}

/// One real random number that a call draws.
#[derive(Clone, Debug)]
pub struct Input {
    /// As the user would write it: `dx`, `xs[3]`, `self.gain`.
    pub name: String,
    /// Its law, shared by the elements of an array. A `bool` is 0 or 1.
    pub law: Arc<Distribution>,
    /// Whether it is a `bool`.
    pub is_bool: bool,
    /// Set when it is drawn with others as a row of a table; `law` is then its marginal.
    pub row: Option<RowColumn>,
}

impl Input {
    /// The array that it is an element of, or else its own name.
    pub fn parameter(&self) -> &str {
        self.name.split('[').next().unwrap_or_default()
    }
}

/// A column of a table whose rows are drawn whole.
#[derive(Clone, Debug)]
pub struct RowColumn {
    /// Inputs with the same number share the drawn row.
    pub table: u32,
    /// The value in each row.
    pub values: Arc<[f64]>,
}

/// One component of the result.
#[derive(Clone, Debug)]
pub struct Output {
    /// Its place in the result, such as `[3]` or `.0`; empty for a scalar.
    pub path: String,
    /// Its value.
    pub node: NodeId,
    /// The truth value under which it is a result, whole like [`Node::guard`]. Elsewhere it breaks no limit.
    pub guard: Option<NodeId>,
}

/// Why the graph does not describe a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Doubt {
    /// A loop or a recursion is still running where its unrolling stopped.
    UnfinishedLoop,
    /// An integer is past 2⁵³.
    LargeInteger,
    /// An access without a bounds check is outside its slice.
    Undefined,
    /// A branch that hardly any call takes holds code that cannot be read.
    Unread,
}

/// A place beyond which the graph does not follow a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GivenUp {
    /// Why not.
    pub reason: Doubt,
    /// The truth value of the calls that get there.
    pub guard: NodeId,
    /// Where it was written.
    pub site: Site,
}

/// A function with its input laws. A [`Builder`](crate::Builder) makes one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Program {
    /// The function's name, for messages.
    pub name: String,
    /// The draws of one call.
    pub inputs: Vec<Input>,
    /// Everything that runs, in order, also where no result depends on it.
    pub nodes: Vec<Node>,
    /// The components of the result.
    pub outputs: Vec<Output>,
    /// A truth value on which all probabilities are conditioned.
    pub assumption: Option<NodeId>,
    /// The unguarded truth value of the calls that the graph does not describe. They count against
    /// every limit, and towards no floor.
    pub unread: Option<NodeId>,
    /// The places whose disjunction `unread` is.
    pub given_up: Vec<GivenUp>,
    /// Whether every subnormal value becomes zero, which is an underflow.
    pub flushes: bool,
}

impl Program {
    /// Whether error is measured from another function.
    pub fn has_reference(&self) -> bool {
        self.nodes.iter().any(|node| node.stage == Stage::Reference)
    }

    /// The law of each parameter, as in `x ~ normal(0, 1)` or `xs ~ [normal(0, 1); 256]`.
    pub fn laws(&self) -> impl Iterator<Item = String> {
        let describe = |run: &[Input]| match run {
            [one] => format!("{} ~ {}", one.name, one.law),
            _ => format!("{} ~ [{}; {}]", run[0].parameter(), run[0].law, run.len()),
        };
        self.inputs
            .chunk_by(|a, b| a.parameter() == b.parameter() && a.law == b.law)
            .map(describe)
    }
}
