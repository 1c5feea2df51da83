//! Rough ranges of nodes over all draws, which spare a program the operations that change nothing.

use super::Builder;
use crate::{Kind, Node, NodeId};
use probfp_runtime::{Op, Rounding, Wide};

const INF: f64 = f64::INFINITY;

/// Holds every value of a node but NaN, rounded or in real arithmetic, whether or not it runs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Range {
    pub lo: f64,
    pub hi: f64,
    pub has_negative_zero: bool,
}

impl Builder {
    /// The first call works through all earlier nodes, and later ones through the new nodes.
    pub(super) fn range(&mut self, id: NodeId) -> Range {
        if let Some(range) = self.constant_range(id.index()) {
            return range;
        }
        for index in self.ranges.len()..=id.index() {
            let range = self
                .constant_range(index)
                .unwrap_or_else(|| self.range_of(&self.nodes[index]));
            self.ranges.push(range);
        }
        self.ranges[id.index()]
    }

    fn constant_range(&self, index: usize) -> Option<Range> {
        let (value, real) = (self.known[index]?, &self.constants[index].as_ref()?.real);
        let sides = [value.into(), real.value, real.twin, real.mirrored()];
        let (lo, hi) = hull(sides);
        Some(Range {
            lo,
            hi,
            has_negative_zero: value == 0.0 && value.is_sign_negative(),
        })
    }

    fn range_of(&self, node: &Node) -> Range {
        let ((lo, hi), has_negative_zero) = match node.kind {
            Kind::Literal(exact) => ((exact.hi, exact.hi), true),
            Kind::Input(input) => {
                let law = &self.inputs[input as usize].law;
                (law.support(), !law.is_whole())
            }
            Kind::Apply(op, ids) => {
                let operands @ [a, b, _] = ids.map(|id| self.ranges[id.index()]);
                let is_signed = |x: &Range| x.has_negative_zero || x.lo < 0.0;
                let has_negative_zero = match op {
                    Op::Add => a.has_negative_zero && b.has_negative_zero,
                    Op::Sub => a.has_negative_zero,
                    Op::Select | Op::Min | Op::Max | Op::Clamp => {
                        operands.iter().any(|x| x.has_negative_zero)
                    }
                    Op::Abs | Op::Wrap | Op::BitAnd | Op::BitOr | Op::BitXor | Op::ToBits => false,
                    Op::Mul | Op::Div | Op::Rem | Op::Cast | Op::Floor | Op::Trunc => {
                        operands.iter().any(is_signed)
                    }
                    _ => op.rounding() != Rounding::Logical,
                };
                (
                    ends(op, operands, ids.map(|id| self.known(id).is_some())),
                    has_negative_zero,
                )
            }
        };
        // A NaN is an overflow or an undefined end.
        let rounded = |end: f64, side: f64| match node.format.round(end) {
            end if end.is_nan() => side,
            end => self.flushed(end, node.format),
        };
        Range {
            lo: rounded(lo, -INF).min(lo),
            hi: rounded(hi, INF).max(hi),
            has_negative_zero,
        }
    }
}

/// The ends that hold these numbers. A NaN among them may stand for any.
fn hull(values: [Wide; 4]) -> (f64, f64) {
    let widen = |(lo, hi): (f64, f64), x: Wide| match x.hi.is_nan() {
        true => (-INF, INF),
        false => (
            lo.min(if x.lo < 0.0 { x.hi.next_down() } else { x.hi }),
            hi.max(if x.lo > 0.0 { x.hi.next_up() } else { x.hi }),
        ),
    };
    values.into_iter().fold((INF, -INF), widen)
}

/// The ends of an operation's values before rounding.
fn ends(op: Op, [a, b, c]: [Range; 3], is_constant: [bool; 3]) -> (f64, f64) {
    let size = |x: Range| x.hi.max(-x.lo);
    let corners = || {
        hull(
            [(a.lo, b.lo), (a.lo, b.hi), (a.hi, b.lo), (a.hi, b.hi)]
                .map(|(x, y)| op.wide(x.into(), y.into(), 0.0.into())),
        )
    };
    // A NaN loses to the other operand, so only a constant is sure to limit the result.
    match (op, is_constant) {
        (Op::Add | Op::Sub | Op::Mul | Op::Neg | Op::Cast, _) => corners(),
        (Op::Floor | Op::Ceil | Op::Round | Op::RoundTiesEven | Op::Trunc, _) => corners(),
        (Op::Div, _) if b.lo > 0.0 || b.hi < 0.0 => corners(),
        (Op::Rem, _) => (if a.lo < 0.0 { -size(b) } else { 0.0 }, size(b)),
        (Op::Abs, _) => (0.0, size(a)),
        (Op::Max, [_, true, _]) => (b.lo, a.hi.max(b.hi)),
        (Op::Max, [true, ..]) => (a.lo, a.hi.max(b.hi)),
        (Op::Min, [_, true, _]) => (a.lo.min(b.lo), b.hi),
        (Op::Min, [true, ..]) => (a.lo.min(b.lo), a.hi),
        (Op::Max | Op::Min, _) => (a.lo.min(b.lo), a.hi.max(b.hi)),
        (Op::Clamp, [_, true, true]) if b.hi <= c.lo => {
            (a.lo.clamp(b.lo, c.lo), a.hi.clamp(b.hi, c.hi))
        }
        // In real arithmetic it does nothing.
        (Op::Saturate, _) => (a.lo.min(b.lo), a.hi.max(-b.lo)),
        (Op::Select, _) => (b.lo.min(c.lo), b.hi.max(c.hi)),
        (Op::Wrap, _) => (b.lo, b.hi + c.hi - 1.0),
        (Op::BitAnd, _) => (0.0, a.hi.min(b.hi).max(0.0)),
        (Op::BitOr | Op::BitXor, _) => (0.0, size(a) + size(b)),
        (Op::ToBits, _) => (0.0, u32::MAX.into()),
        _ if op.rounding() == Rounding::Logical => (0.0, 1.0),
        _ => (-INF, INF),
    }
}
