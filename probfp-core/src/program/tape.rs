//! A program's nodes, prepared once for every evaluator.

use crate::program::knowledge::Knowledge;
use crate::program::rounder::Rounder;
use crate::program::step::{Action, Step};
use crate::{Input, Kind, Node, NodeId, Stage};
use probfp_runtime::{Format, Library, Op};

/// The steps of a program, or of a part of one.
#[derive(Debug)]
pub(crate) struct Tape {
    pub steps: Vec<Step>,
    pub knowledge: Knowledge,
}

impl Tape {
    /// The tape of these nodes. The laws of `inputs` are used where they are given.
    pub fn new(nodes: &[Node], inputs: &[Input], flushes: bool) -> Self {
        let mut steps: Vec<Step> = Vec::with_capacity(nodes.len());
        let mut rounder = Rounder::new(Format::F64).flushing(flushes);
        for (index, node) in nodes.iter().enumerate() {
            if rounder.format != node.format {
                rounder = Rounder::new(node.format).flushing(flushes);
            }
            let mut step = match node.kind {
                Kind::Input(input) => {
                    let mut step = Step::new(Action::Draw(input as usize), [index; 3], rounder);
                    if let Some(Input { law, .. }) = inputs.get(input as usize) {
                        (step.is_whole, step.draws_infinity) = (law.is_whole(), law.has_infinity());
                    }
                    step
                }
                Kind::Literal(exact) => {
                    let mut step = Step::new(Action::Literal(exact), [index; 3], rounder);
                    let value = rounder.round_wide(exact);
                    (step.constant, step.is_whole) = (Some(value), value % 1.0 == 0.0);
                    step
                }
                Kind::Apply(op, [a, b, c]) => {
                    let operands = [a.index(), b.index(), c.index()];
                    operation(op, operands, node.library, rounder, &steps)
                }
            };
            step.guard = node.guard.map(NodeId::index);
            let role = node.role(nodes);
            (step.has_events, step.has_subnormals) = (role.has_events, role.has_subnormals);
            step.is_given =
                role.is_given && (node.stage != Stage::Setup || step.constant.is_none());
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

fn operation(
    op: Op,
    operands: [usize; 3],
    library: Library,
    rounder: Rounder,
    earlier: &[Step],
) -> Step {
    let (a, b, c) = (
        &earlier[operands[0]],
        &earlier[operands[1]],
        &earlier[operands[2]],
    );
    let mut step = Step::new(Action::Apply(op), operands, rounder);
    (step.source, step.library) = (a.rounder.format, library);
    step.function = library.function(op, rounder.format);
    if let (Some(a), Some(b), Some(c)) = (a.constant, b.constant, c.constant)
        && !op.is_open(a, b)
    {
        step.constant = Some(step.apply(a, b, c));
    }
    step.is_whole = match op {
        Op::Add
        | Op::Sub
        | Op::Mul
        | Op::MulAdd
        | Op::Rem
        | Op::Neg
        | Op::Abs
        | Op::Cast
        | Op::Min
        | Op::Max
        | Op::Clamp => a.is_whole && b.is_whole && c.is_whole,
        Op::Select => b.is_whole && c.is_whole,
        Op::Floor | Op::Ceil | Op::Round | Op::RoundTiesEven | Op::Trunc | Op::Signum => true,
        _ => op.is_on_bits() && !matches!(op, Op::FromBits),
    };
    step
}
