//! Adds nodes to the program, each with its site, and folds the logic that is certain.

use super::value::{FALSE, TRUE, Truth};
use super::{Flow, Machine};
use crate::refusal::Extent;
use crate::source::locate;
use probfp_core::{Builder, Input, Kind, NodeId, Site, TooManyOperations};
use probfp_runtime::{Format, Op, Wide};
use std::collections::HashMap;
use std::path::PathBuf;

/// An expression, as the nodes made for it need to know it.
#[derive(Clone, Copy)]
pub struct Here {
    pub id: usize,
    pub at: Extent,
    /// Whether it lies in the annotated function.
    pub is_local: bool,
}

#[derive(Default)]
pub struct Graph {
    builder: Builder,
    /// By node, the value in real arithmetic of those that depend on no input.
    real: Vec<Option<Wide>>,
    sites: Vec<(Extent, Extent)>,
    /// By expression id, its latest site and the entry that it was reached from.
    latest_site: Vec<Option<(usize, Site)>>,
    site_by_entry: HashMap<(usize, usize), Site>,
    lines: HashMap<(PathBuf, usize), u32>,
    first_node: Option<NodeId>,
    /// Set within an assertion, which adds no nodes: the memory that it must not change.
    pub muted_below: Option<usize>,
    pub changed_while_muted: bool,
    /// The steps that assertions have taken.
    pub muted_steps: usize,
    /// The value of each constant that has been evaluated, by function id and instance.
    pub constants: HashMap<(usize, usize), (Option<NodeId>, super::value::Value)>,
    /// How many guarded nodes have been handed out.
    pub guarded_uses: usize,
}

impl Graph {
    pub fn into_parts(self) -> (Builder, Vec<(Extent, Extent)>) {
        (self.builder, self.sites)
    }

    pub fn known(&self, node: NodeId) -> Option<f64> {
        self.builder.known(node)
    }

    /// The node's value, if it depends on no input and real arithmetic agrees.
    pub fn certain(&self, node: NodeId) -> Option<f64> {
        let value = self
            .builder
            .known(node)
            .filter(|_| self.muted_below.is_none())?;
        (self.real[node.index()] == Some(value.into())).then_some(value)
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

    /// A range that holds the node's value unless that is NaN, as far as the last `depth`
    /// operations before it show by clamping.
    pub fn clamped_range(&self, node: NodeId, depth: usize) -> (f64, f64) {
        let everything = (f64::NEG_INFINITY, f64::INFINITY);
        let (Kind::Apply(op, [a, b, c]), Some(depth)) =
            (self.builder.node(node).kind, depth.checked_sub(1))
        else {
            return everything;
        };
        let (low, high) = self.clamped_range(a, depth);
        match (op, self.certain(b), self.certain(c)) {
            (Op::Clamp, Some(least), Some(most)) => (least, most),
            (Op::Max, Some(least), _) if !least.is_nan() => (least, high.max(least)),
            (Op::Min, Some(most), _) if !most.is_nan() => (low.min(most), most),
            (Op::Floor | Op::Ceil | Op::Round | Op::RoundTiesEven | Op::Trunc, ..) => {
                (low.floor(), high.ceil())
            }
            (Op::Cast, ..) if self.format(node).contains(self.format(a)) => (low, high),
            _ => everything,
        }
    }

    /// What `guard` adds to `outer`, which it implies.
    pub fn beyond(&self, guard: NodeId, outer: Option<NodeId>) -> NodeId {
        match self.builder.node(guard).kind {
            Kind::Apply(Op::And, [first, rest, _]) if Some(first) == outer => rest,
            _ => guard,
        }
    }

    fn site(&mut self, here: Here, entry: Here) -> Site {
        let entry = if here.is_local { here } else { entry };
        if let Some(&Some((known, site))) = self.latest_site.get(here.id)
            && known == entry.id
        {
            return site;
        }
        let site = *self
            .site_by_entry
            .entry((here.id, entry.id))
            .or_insert_with(|| {
                let (location, next_line) = (locate(here.at), self.lines.len() as u32);
                let line = *self
                    .lines
                    .entry((location.file, location.start.line))
                    .or_insert(next_line);
                self.sites.push((here.at, entry.at));
                Site {
                    span: self.sites.len() as u32 - 1,
                    line,
                }
            });
        if here.id >= self.latest_site.len() {
            self.latest_site.resize(here.id + 1, None);
        }
        self.latest_site[here.id] = Some((entry.id, site));
        site
    }

    /// Records the real value of a node that has just been made.
    fn record(&mut self, id: NodeId) {
        let node = self.builder.node(id);
        self.guarded_uses += usize::from(node.guard.is_some());
        if id.index() < self.real.len() {
            return;
        }
        let real = match node.kind {
            _ if self.builder.known(id).is_none() => None,
            Kind::Apply(op, operands) => match operands.map(|operand| self.real[operand.index()]) {
                [Some(a), Some(b), Some(c)] => Some(op.wide(a, b, c)),
                _ => None,
            },
            Kind::Literal(exact) => Some(exact),
            Kind::Input(_) => None,
        };
        self.real.resize(id.index(), None);
        self.real.push(real);
        self.first_node.get_or_insert(id);
    }
}

impl Machine<'_> {
    fn add(
        &mut self,
        build: impl FnOnce(&mut Builder, Site) -> Result<NodeId, TooManyOperations>,
    ) -> Flow<NodeId> {
        if let (Some(_), Some(any)) = (self.graph.muted_below, self.graph.first_node) {
            return Ok(any);
        }
        let site = self.graph.site(self.here, self.entry);
        match build(&mut self.graph.builder, site) {
            Ok(id) => {
                self.graph.record(id);
                Ok(id)
            }
            Err(limit) => Err(self
                .entry
                .at
                .refuse(limit.to_string())
                .help("check a smaller size, or annotate the inner function")
                .into()),
        }
    }

    pub(super) fn input(&mut self, input: Input, format: Format) -> Flow<NodeId> {
        self.add(|builder, site| builder.input(input, format, site))
    }

    pub(super) fn literal(&mut self, exact: impl Into<Wide>, format: Format) -> Flow<NodeId> {
        self.add(|builder, site| builder.literal(exact.into(), format, site))
    }

    pub(super) fn apply(&mut self, op: Op, operands: &[NodeId], format: Format) -> Flow<NodeId> {
        self.add(|builder, site| builder.apply(op, operands, format, site))
    }

    pub(super) fn std_operation(
        &mut self,
        op: Op,
        operands: &[NodeId],
        format: Format,
    ) -> Flow<NodeId> {
        self.add(|builder, site| builder.std_function(op, operands, format, site))
    }

    pub(super) fn libm_operation(
        &mut self,
        op: Op,
        operands: &[NodeId],
        format: Format,
    ) -> Flow<NodeId> {
        self.add(|builder, site| builder.libm_function(op, operands, format, site))
    }

    /// Narrows the guard to where `condition` holds.
    pub(super) fn narrow_guard(&mut self, condition: NodeId) -> Flow<()> {
        let guard = self.add(|builder, site| builder.branch(condition, true, site))?;
        self.graph.set_guard(Some(guard));
        Ok(())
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
        match self.graph.builder.node(node).kind {
            Kind::Apply(Op::Not, [inner, ..]) => Ok(inner),
            _ => self.apply(Op::Not, &[node], Format::F64),
        }
    }

    pub(super) fn not(&mut self, truth: Truth) -> Flow<Truth> {
        match truth {
            Truth::Known(holds) => Ok(Truth::Known(!holds)),
            Truth::Node(node) => self.negation(node).map(Truth::Node),
        }
    }

    pub(super) fn and(&mut self, a: Truth, b: Truth) -> Flow<Truth> {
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
