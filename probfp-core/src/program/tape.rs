//! A program's nodes, prepared once for every evaluator.

use crate::program::knowledge::Knowledge;
use crate::program::rounder::Rounder;
use crate::program::step::{Action, Step};
use crate::{Kind, Node, NodeId};
use probfp_runtime::{Format, Op};

/// The steps of a program, or of a part of one.
#[derive(Debug)]
pub(crate) struct Tape {
    pub steps: Vec<Step>,
    pub knowledge: Knowledge,
}

impl Tape {
    pub fn new(nodes: &[Node]) -> Self {
        let mut steps: Vec<Step> = Vec::with_capacity(nodes.len());
        let mut rounder = Rounder::new(Format::F64);
        for (index, node) in nodes.iter().enumerate() {
            if rounder.format != node.format {
                rounder = Rounder::new(node.format);
            }
            let mut step = Step {
                action: Action::Apply(Op::Cast),
                operands: [index, index, index],
                arity: 0,
                guard: node.guard.map(NodeId::index),
                rounder,
                source: Format::F64,
                constant: None,
            };
            match node.kind {
                Kind::Input(input) => step.action = Action::Draw(input as usize),
                Kind::Literal(exact) => {
                    step.action = Action::Literal(exact);
                    step.constant = Some(node.format.round_wide(exact));
                }
                Kind::Apply(op, [a, b, c]) => {
                    let [a, b, c] = [a.index(), b.index(), c.index()];
                    step.action = Action::Apply(op);
                    (step.operands, step.arity) = ([a, b, c], op.arity());
                    step.source = steps[a].rounder.format;
                    if let (Some(a), Some(b), Some(c)) =
                        (steps[a].constant, steps[b].constant, steps[c].constant)
                    {
                        step.constant = Some(rounder.apply(op, a, b, c));
                    }
                }
            }
            debug_assert!(
                step.fits(&steps),
                "the operands of {node:?} have other formats"
            );
            steps.push(step);
        }
        let knowledge = Knowledge::new(&steps);
        Self { steps, knowledge }
    }

    /// The steps whose values near zero some step turns into large ones.
    pub fn poles(&self) -> impl Iterator<Item = usize> {
        self.steps.iter().filter_map(|step| {
            let [a, b, _] = step.operands;
            match step.op() {
                Op::Div => Some(b),
                Op::Powi | Op::Powf => self.steps[b]
                    .constant
                    .is_none_or(|exponent| exponent < 0.0)
                    .then_some(a),
                op => matches!(op, Op::Ln | Op::Log2 | Op::Log10).then_some(a),
            }
        })
    }

    /// Marks the steps on which `roots` depend, through operands and guards, themselves included.
    pub fn cone(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut inside = vec![false; self.steps.len()];
        roots.into_iter().for_each(|root| inside[root] = true);
        for (index, step) in self.steps.iter().enumerate().rev() {
            if inside[index] {
                let [a, b, c] = step.operands;
                (inside[a], inside[b], inside[c]) = (true, true, true);
                inside[step.guard.unwrap_or(a)] = true;
            }
        }
        inside
    }
}
