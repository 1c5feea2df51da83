//! Splits `:pre` into a range for each input and the conditions that remain.
//!
//! It works on the nodes of the precondition, where `let`, calls and constants are resolved.

use super::Fault;
use super::evaluate::Evaluator;
use super::sexpr::Span;
use probfp_core::{Contract, Kind, NodeId, Output, Program, Verdict};
use probfp_runtime::{Format, Op};
use std::collections::{BTreeMap, BTreeSet};

/// The values that an input may take.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: f64,
    pub high: f64,
}

pub struct Precondition<'a> {
    /// Holds the nodes of the whole precondition, in `f64`.
    draft: Evaluator<'a>,
    /// For each input.
    pub bounds: Vec<Bounds>,
    /// The conjuncts that are not ranges.
    conditions: Vec<NodeId>,
}

impl<'a> Precondition<'a> {
    /// Splits the truth value `root`, if there is one, over this many inputs.
    pub fn split(draft: Evaluator<'a>, root: Option<NodeId>, inputs: usize) -> Result<Self, Fault> {
        let bounds = vec![
            Bounds {
                low: f64::NEG_INFINITY,
                high: f64::INFINITY
            };
            inputs
        ];
        let mut this = Self {
            draft,
            bounds,
            conditions: Vec::new(),
        };
        let (mut pending, mut seen) = (Vec::from_iter(root), BTreeSet::new());
        while let Some(id) = pending.pop() {
            match this.kind(id) {
                _ if !seen.insert(id) => {}
                Kind::Apply(Op::And, [first, second, _]) => pending.extend([second, first]),
                _ => this.add_conjunct(id)?,
            }
        }
        Ok(this)
    }

    fn kind(&self, id: NodeId) -> Kind {
        self.draft.builder.node(id).kind
    }

    fn span(&self, id: NodeId) -> Span {
        self.draft.sites.spans[self.draft.builder.node(id).site.span as usize]
    }

    fn input(&self, id: NodeId) -> Option<usize> {
        match self.kind(id) {
            Kind::Input(index) => Some(index as usize),
            _ => None,
        }
    }

    fn add_conjunct(&mut self, id: NodeId) -> Result<(), Fault> {
        let never = Fault::new(self.span(id), "no input satisfies this part of `:pre`");
        match (
            self.draft.builder.known(id),
            self.as_range(id),
            self.kind(id),
        ) {
            (Some(0.0), ..) => return Err(never),
            (Some(_), ..) => {}
            (_, Some((input, Bounds { low, high })), _) => {
                let bounds = &mut self.bounds[input];
                *bounds = Bounds {
                    low: bounds.low.max(low),
                    high: bounds.high.min(high),
                };
                if bounds.low > bounds.high || low.is_nan() || high.is_nan() {
                    return Err(never);
                }
            }
            (_, _, Kind::Apply(Op::Eq, _)) => {
                let message = "this `==` in `:pre` has probability 0 for uniform inputs";
                return Err(Fault::new(self.span(id), message)
                    .help("compute one side with `let` in the body"));
            }
            _ => self.conditions.push(id),
        }
        Ok(())
    }

    /// The input and bounds of a comparison of `x` or `(fabs x)` with a constant.
    fn as_range(&self, id: NodeId) -> Option<(usize, Bounds)> {
        let Kind::Apply(op @ (Op::Lt | Op::Le | Op::Eq), [left, right, _]) = self.kind(id) else {
            return None;
        };
        let known = |id| self.draft.builder.known(id);
        let (input, low, high) = match (op, known(left), known(right), self.kind(left)) {
            (Op::Eq, Some(value), ..) => (right, value, value),
            (Op::Eq, _, Some(value), _) => (left, value, value),
            (_, Some(low), ..) => (right, low, f64::INFINITY),
            (_, _, Some(high), Kind::Apply(Op::Abs, [inner, ..])) => (inner, -high, high),
            (_, _, Some(high), _) => (left, f64::NEG_INFINITY, high),
            _ => return None,
        };
        Some((self.input(input)?, Bounds { low, high }))
    }

    /// Passes bounds along conditions such as `(< 0 x y 1)`, between inputs that are `uniform`.
    pub fn propagate(&mut self, is_uniform: impl Fn(usize) -> bool) {
        /// The longest chain of inputs that is followed against the order written.
        const ROUNDS: usize = 64;
        let ordered = |&id: &NodeId| match self.kind(id) {
            Kind::Apply(Op::Lt | Op::Le, [left, right, _]) => {
                self.input(left).zip(self.input(right))
            }
            _ => None,
        };
        let pairs = self.conditions.iter().filter_map(ordered);
        let pairs: Vec<_> = pairs
            .filter(|&(less, more)| is_uniform(less) && is_uniform(more))
            .collect();
        for &(less, more) in pairs.iter().cycle().take(ROUNDS * pairs.len()) {
            self.bounds[less].high = self.bounds[less].high.min(self.bounds[more].high);
            self.bounds[more].low = self.bounds[more].low.max(self.bounds[less].low);
        }
    }

    /// Copies the remaining conditions into `program`, over its `inputs`, and assumes them.
    pub fn assume_in(&self, program: &mut Evaluator, inputs: &[NodeId]) -> Result<(), Fault> {
        let mut copies = BTreeMap::new();
        for id in self.needed() {
            let (node, span) = (self.draft.builder.node(id), self.span(id));
            let copy = match node.kind {
                Kind::Input(index) => {
                    program.apply(Op::Cast, &[inputs[index as usize]], Format::F64, span)
                }
                Kind::Literal(exact) => program.literal(exact, node.format, span),
                Kind::Apply(op, _) => {
                    let operands: Vec<NodeId> =
                        node.operands().iter().map(|id| copies[id]).collect();
                    program.apply(op, &operands, node.format, span)
                }
            };
            copies.insert(id, copy?);
        }
        if let Some((first, rest)) = self.conditions.split_first() {
            let and = |all, id: &NodeId| program.logic(Op::And, &[all, copies[id]], self.span(*id));
            let all = rest.iter().try_fold(copies[first], and)?;
            program.builder.assume(all);
        }
        Ok(())
    }

    /// The nodes that the remaining conditions read, operands first.
    fn needed(&self) -> BTreeSet<NodeId> {
        let (mut pending, mut needed) = (self.conditions.clone(), BTreeSet::new());
        while let Some(id) = pending.pop() {
            if needed.insert(id) {
                pending.extend(self.draft.builder.node(id).operands());
            }
        }
        needed
    }
}

/// Whether the program's assumption has a probability of at most 10⁻⁵. Any contract would hold
/// given one that is never met, and too few draws would meet a rare one.
pub fn is_vacuous(program: &Program) -> bool {
    let mut probe = program.clone();
    let Some(node) = probe.assumption.take() else {
        return false;
    };
    probe.outputs = vec![Output {
        guard: None,
        path: String::new(),
        node,
    }];
    let mut rarely_true = Contract::default();
    rarely_true.high = Some(0.0);
    rarely_true.confidence = 0.99998;
    (rarely_true.max_overflow, rarely_true.max_nan) = (Some(1.0), Some(1.0));
    let checks = probfp_core::decide(&probe, &rarely_true);
    checks.iter().all(|check| check.verdict() == Verdict::Pass)
}
