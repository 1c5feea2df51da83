//! Adds nodes to the program, each with its site, and folds the logic that is certain.

use super::value::{Chosen, FALSE, Float, Int, Integer, TRUE, Truth, Value};
use super::{Flow, Machine, Sites, types};
use crate::text::{Address, Extent, Table};
use crate::types::{Family, FloatType, Head, Ty};
use probfp_core::{Builder, Doubt, Input, Kind, Node, NodeId, Site, Stage, TooManyOperations};
use probfp_runtime::{Format, Op, Wide};

/// How many of the latest sites are found without hashing.
const RECENT: usize = 61;

#[derive(Default)]
pub struct Graph {
    pub builder: Builder,

    pub sites: Sites,
    recent: Vec<Option<Site>>,
    known_sites: Table<[(Address, usize, usize); 2], Site>,
    lines: Table<(Address, usize), u32>,
    /// The value of each constant that has been evaluated under a precision, with the guard that it needs.
    pub constants: Table<(Address, Option<Format>), (Option<NodeId>, Value)>,
    /// How many guarded nodes have been handed out.
    pub guarded_uses: usize,
}

impl Graph {
    pub fn new(flushes: bool) -> Self {
        Self {
            builder: Builder::new(flushes),
            ..Self::default()
        }
    }

    /// The node's value, if it depends on no input and real arithmetic agrees.
    pub fn certain(&self, node: NodeId) -> Option<f64> {
        self.builder.certain(node)
    }

    /// Its value in real arithmetic, if it depends on no input, and otherwise NaN.
    pub fn real(&self, node: NodeId) -> Wide {
        self.builder.real(node).unwrap_or(f64::NAN.into())
    }

    pub fn format(&self, node: NodeId) -> Format {
        self.builder.node(node).format
    }

    pub fn guard(&self) -> Option<NodeId> {
        self.builder.guard()
    }

    pub fn set_guard(&mut self, guard: Option<NodeId>) {
        self.builder.set_guard(guard);
    }

    /// The operands of a node, if it is this operation.
    pub fn operands(&self, node: NodeId, op: Op) -> Option<[NodeId; 3]> {
        match self.builder.node(node).kind {
            Kind::Apply(own, operands) if own == op => Some(operands),
            _ => None,
        }
    }

    /// What `guard` adds to `outer`, which it implies.
    pub fn beyond(&self, guard: NodeId, outer: Option<NodeId>) -> NodeId {
        self.operands(guard, Op::And)
            .filter(|&[first, ..]| Some(first) == outer)
            .map_or(guard, |[_, rest, _]| rest)
    }

    fn site(&mut self, (at, entry): (Extent, Extent)) -> Site {
        let slot = (at.start + at.end) % RECENT;
        self.recent.resize(RECENT, None);
        if let Some(site) = self.recent[slot]
            && let (known, way) = self.sites[site.span as usize]
            && known.is(at)
            && way.is(entry)
        {
            return site;
        }
        let site = *self
            .known_sites
            .entry([at, entry].map(|at| (Address::of(at.file), at.start, at.end)))
            .or_insert_with(|| {
                let next_line = self.lines.len() as u32;
                self.sites.push((at, entry));
                Site {
                    span: self.sites.len() as u32 - 1,
                    line: *self
                        .lines
                        .entry((Address::of(at.file), at.line()))
                        .or_insert(next_line),
                }
            });
        *self.recent[slot].insert(site)
    }

    /// Notes that a node has been handed out.
    fn record(&mut self, id: NodeId) {
        self.guarded_uses += usize::from(self.builder.node(id).guard.is_some());
    }
}

impl Machine {
    pub(super) fn add(
        &mut self,
        build: impl FnOnce(&mut Builder, Site) -> Result<NodeId, TooManyOperations>,
    ) -> Flow<NodeId> {
        let id = self.build(build)?;
        self.graph.record(id);
        Ok(id)
    }

    fn build<T>(
        &mut self,
        build: impl FnOnce(&mut Builder, Site) -> Result<T, TooManyOperations>,
    ) -> Flow<T> {
        let site = self.graph.site(self.origin());
        match build(&mut self.graph.builder, site) {
            Ok(built) => Ok(built),
            Err(limit) => Err(self
                .origin()
                .1
                .refuse(limit.to_string())
                .help("check a smaller size, or annotate the inner function")
                .into()),
        }
    }

    pub fn input(&mut self, input: Input, format: Format) -> Flow<NodeId> {
        self.add(|builder, site| builder.input(input, format, site))
    }

    /// Does some work whose nodes have another part in the call than the function's own.
    pub fn in_stage<T>(
        &mut self,
        stage: Stage,
        work: impl FnOnce(&mut Self) -> Flow<T>,
    ) -> Flow<T> {
        let (outer, constants) = (
            self.graph.builder.set_stage(stage),
            std::mem::take(&mut self.graph.constants),
        );
        let result = work(self);
        self.graph.builder.set_stage(outer);
        self.graph.constants = constants;
        result
    }

    /// A draw as a value of a type that [wraps a float](Ty::wraps_float).
    pub fn wrapped_input(&mut self, input: Input, ty: Ty) -> Flow<Value> {
        let mut functions = types().inherent(ty, "from_f64", self.here)?;
        functions.retain(|function| function.native().is_none());
        let convert = match functions[..] {
            [function] => self.target_of(Ty::new(Head::Function(function), []))?,
            _ => return self.unknown_type(ty),
        };
        let draw = Float {
            node: self.input(input, Format::F64)?,
            ty: FloatType {
                family: Family::Native,
                format: Format::F64,
            },
        };
        self.in_stage(Stage::Entry, |machine| {
            machine.as_written(|machine| machine.call(convert, vec![Value::Float(draw)]))
        })
    }

    /// Says that the nodes so far only compute these arguments.
    pub fn end_arguments(&mut self, arguments: &[Value], are_exact: bool) -> Flow<()> {
        let (mut pending, mut nodes) = (arguments.to_vec(), Vec::new());
        while let Some(value) = pending.pop() {
            match self.deref(value)? {
                Value::Float(float) => nodes.push(float.node),
                Value::Int(Int {
                    value: Integer::Chosen(Chosen { node, .. }),
                    ..
                })
                | Value::Bool(Truth::Node(node)) => nodes.push(node),
                Value::List(list) => pending.extend(list.iter().cloned()),
                Value::Ragged(ragged) => {
                    pending.extend(ragged.0.iter().cloned().chain([Value::Int(ragged.1)]))
                }
                Value::Record(fields) => pending.extend(fields.iter().cloned()),
                Value::Variants(cases) => {
                    pending.extend(cases.iter().flat_map(|case| {
                        case.fields.iter().cloned().chain([Value::Bool(case.holds)])
                    }))
                }
                _ => {}
            }
        }
        nodes.sort_unstable();
        // A node that reads a draw shows that another argument depends on it, as in `y ~ x`.
        for pair in nodes.windows(2).filter(|pair| pair[0] == pair[1]) {
            let Node { kind, format, .. } = *self.graph.builder.node(pair[0]);
            if matches!(kind, Kind::Input(_)) {
                self.apply(Op::Neg, &pair[..1], format)?;
            }
        }
        self.graph.builder.end_arguments(&nodes);
        if are_exact {
            self.graph.builder.take_as_exact(&nodes);
        }
        self.graph.constants.clear();
        Ok(())
    }

    pub(super) fn literal(&mut self, exact: impl Into<Wide>, format: Format) -> Flow<NodeId> {
        self.add(|builder, site| builder.literal(exact.into(), format, site))
    }

    pub(super) fn apply(&mut self, op: Op, operands: &[NodeId], format: Format) -> Flow<NodeId> {
        self.add(|builder, site| builder.apply(op, operands, format, site))
    }

    /// Narrows the guard to where `condition` holds.
    pub(super) fn narrow_guard(&mut self, condition: NodeId) -> Flow<()> {
        let guard = self.add(|builder, site| builder.branch(condition, true, site))?;
        self.graph.set_guard(Some(guard));
        Ok(())
    }

    /// Does something under the guard of the calls in which the condition holds, if there can be any.
    pub(super) fn where_true<T>(
        &mut self,
        condition: Truth,
        work: impl FnOnce(&mut Self) -> Flow<T>,
    ) -> Flow<Option<T>> {
        let outer = self.graph.guard();
        match condition {
            Truth::Known(false) => return Ok(None),
            Truth::Known(true) => {}
            Truth::Node(node) => self.narrow_guard(node)?,
        }
        let result = work(self);
        self.graph.set_guard(outer);
        result.map(Some)
    }

    /// Whether hardly any call gets here with the condition true. No bound rests on the answer.
    pub(super) fn is_rare(&mut self, condition: Truth) -> Flow<bool> {
        Ok(self
            .where_true(condition, |machine| {
                Ok(machine
                    .graph
                    .guard()
                    .is_some_and(|guard| machine.graph.builder.is_rare(guard)))
            })?
            .unwrap_or(true))
    }

    /// Charges the calls that get here with the condition true to every bound.
    pub(super) fn give_up(&mut self, condition: Truth, reason: Doubt) -> Flow<()> {
        self.where_true(condition, |machine| {
            machine.build(|builder, site| builder.give_up(reason, site))
        })
        .map(drop)
    }

    /// Gives those calls up if they are rare, and says whether it has.
    pub(super) fn rule_out(&mut self, condition: Truth, reason: Doubt) -> Flow<bool> {
        Ok(self.is_rare(condition)? && self.give_up(condition, reason).map(|()| true)?)
    }

    /// A comparison or a logical operation.
    pub(super) fn test(&mut self, op: Op, operands: &[NodeId]) -> Flow<Truth> {
        let node = self.apply(op, operands, Format::F64)?;
        Ok(self
            .graph
            .certain(node)
            .map_or(Truth::Node(node), |value| Truth::Known(value != 0.0)))
    }

    pub(super) fn negation(&mut self, node: NodeId) -> Flow<NodeId> {
        self.graph.operands(node, Op::Not).map_or_else(
            || self.apply(Op::Not, &[node], Format::F64),
            |[inner, ..]| Ok(inner),
        )
    }

    pub(super) fn not(&mut self, truth: Truth) -> Flow<Truth> {
        match truth {
            Truth::Known(holds) => Ok(Truth::Known(!holds)),
            Truth::Node(node) => self.negation(node).map(Truth::Node),
        }
    }

    pub fn and(&mut self, a: Truth, b: Truth) -> Flow<Truth> {
        self.choose_truth(a, b, FALSE)
    }

    pub(super) fn or(&mut self, a: Truth, b: Truth) -> Flow<Truth> {
        self.choose_truth(a, TRUE, b)
    }

    /// `if condition { a } else { b }`.
    pub(super) fn choose_truth(&mut self, condition: Truth, a: Truth, b: Truth) -> Flow<Truth> {
        let node = match condition {
            Truth::Known(holds) => return Ok(if holds { a } else { b }),
            Truth::Node(_) if a == b => return Ok(a),
            Truth::Node(node) => node,
        };
        match (a, b) {
            (TRUE, FALSE) => Ok(condition),
            (Truth::Node(a), FALSE) => self.test(Op::And, &[node, a]),
            (TRUE, Truth::Node(b)) => self.test(Op::Or, &[node, b]),
            (Truth::Node(a), Truth::Node(b)) => self.test(Op::Select, &[node, a, b]),
            _ => {
                let opposite = self.not(condition)?;
                self.choose_truth(opposite, b, a)
            }
        }
    }
}
