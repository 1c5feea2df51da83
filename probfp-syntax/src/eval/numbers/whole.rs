//! Whole numbers of no type, known or in `f64` nodes. Their callers keep them within 2⁵³.

use super::operators::holds;
use crate::eval::value::{Chosen, Integer, Truth};
use crate::eval::{Flow, Machine};
use crate::syntax::Operator;
use probfp_core::NodeId;
use probfp_runtime::{Format, Op};

/// Every whole number of less than this size is an `f64`.
pub const EXACT: i128 = 1 << 53;

impl Integer {
    /// Whether it is surely a value of `f64`, and its neighbours are too.
    pub fn is_small(self) -> bool {
        let (low, high) = self.range();
        -EXACT < low && high < EXACT
    }
}

impl Machine {
    pub fn whole_node(&mut self, whole: Integer) -> Flow<NodeId> {
        match whole {
            Integer::Known(value) => self.literal(value as f64, Format::F64),
            Integer::Chosen(chosen) => Ok(chosen.node),
            Integer::Limbs(_) => self.refuse(
                "this integer depends on data and has more than 53 bits",
                "mask or shift it first",
            ),
        }
    }

    /// An operation whose result lies in a range.
    pub(super) fn whole_node_op(
        &mut self,
        op: Op,
        operands: &[Integer],
        (low, high): (i128, i128),
    ) -> Flow<Integer> {
        if low == high {
            return Ok(Integer::Known(low));
        }
        let nodes = operands
            .iter()
            .map(|&operand| self.whole_node(operand))
            .collect::<Flow<Vec<_>>>()?;
        Ok(Integer::Chosen(Chosen {
            node: self.apply(op, &nodes, Format::F64)?,
            low,
            high,
        }))
    }

    /// Adding zero turns −0 into the integers' only zero.
    pub(super) fn without_negative_zero(&mut self, whole: Integer) -> Flow<Integer> {
        self.whole_node_op(Op::Add, &[whole, Integer::Known(0)], whole.range())
    }

    /// A sum, a difference or a product. It is exact where its size is under 2⁵³.
    pub(super) fn whole_op(&mut self, op: Op, a: Integer, b: Integer) -> Flow<Integer> {
        let ((a_low, a_high), (b_low, b_high)) = (a.range(), b.range());
        let range = match (op, a, b) {
            (Op::Add | Op::Sub, _, Integer::Known(0)) | (Op::Mul, _, Integer::Known(1)) => {
                return Ok(a);
            }
            (Op::Add, Integer::Known(0), _) | (Op::Mul, Integer::Known(1), _) => return Ok(b),
            (Op::Add, ..) => (a_low.saturating_add(b_low), a_high.saturating_add(b_high)),
            (Op::Sub, ..) => (a_low.saturating_sub(b_high), a_high.saturating_sub(b_low)),
            _ => hull(
                [a_low, a_high]
                    .into_iter()
                    .flat_map(|a| [b_low, b_high].map(|b| a.saturating_mul(b))),
            ),
        };
        let result = self.whole_node_op(op, &[a, b], range)?;
        if op == Op::Mul && (a_low < 0 || b_low < 0) {
            self.without_negative_zero(result)
        } else {
            Ok(result)
        }
    }

    /// The number in `least..least + 2^bits` that differs from `whole` by a multiple of 2^`bits`.
    pub(super) fn wrap_whole(&mut self, whole: Integer, least: i128, bits: u8) -> Flow<Integer> {
        let (count, (low, high)) = (1_i128 << bits, whole.range());
        match whole {
            Integer::Known(value) => Ok(Integer::Known(
                value.wrapping_sub(least).rem_euclid(count) + least,
            )),
            _ if least <= low && high < least + count => Ok(whole),
            _ if whole.is_small() => self.whole_node_op(
                Op::Wrap,
                &[whole, Integer::Known(least), Integer::Known(count)],
                (least, least + count - 1),
            ),
            // A remainder is exact at any size.
            _ => self
                .whole_node_op(
                    Op::Rem,
                    &[whole, Integer::Known(count)],
                    (1 - count, count - 1),
                )
                .and_then(|rest| self.wrap_whole(rest, least, bits)),
        }
    }

    /// `whole >> bits`, which is exact at any size.
    pub(super) fn shift_down(&mut self, whole: Integer, bits: u8) -> Flow<Integer> {
        let range = (whole.range().0 >> bits, whole.range().1 >> bits);
        if bits == 0 || range.0 == range.1 {
            return Ok(if bits == 0 {
                whole
            } else {
                Integer::Known(range.0)
            });
        }
        let operands = [
            self.whole_node(whole)?,
            self.literal(0.5_f64.powi(bits.into()), Format::F64)?,
        ];
        let node = self
            .apply(Op::Mul, &operands, Format::F64)
            .and_then(|scaled| self.apply(Op::Floor, &[scaled], Format::F64))?;
        Ok(Integer::Chosen(Chosen {
            node,
            low: range.0,
            high: range.1,
        }))
    }

    /// `&`, `|` or `^` of numbers that are not negative.
    pub(super) fn whole_bits(
        &mut self,
        operator: Operator,
        a: Integer,
        b: Integer,
    ) -> Flow<Integer> {
        let (a_high, b_high) = (a.range().1, b.range().1);
        let ones = (1_i128 << (128 - (a_high | b_high).leading_zeros())) - 1;
        match (operator, a, b) {
            (_, Integer::Known(a), Integer::Known(b)) => {
                Ok(Integer::Known(known_bits(operator, a, b)))
            }
            (_, Integer::Known(_), _) => self.whole_bits(operator, b, a),
            (Operator::BitAnd, _, Integer::Known(mask)) if mask & (mask + 1) == 0 => {
                self.wrap_whole(a, 0, mask.count_ones() as u8)
            }
            (Operator::BitAnd, ..) => {
                self.whole_node_op(Op::BitAnd, &[a, b], (0, a_high.min(b_high)))
            }
            (_, _, Integer::Known(0)) => Ok(a),
            (Operator::BitOr, ..) => {
                self.whole_node_op(Op::BitOr, &[a, b], (a.range().0.max(b.range().0), ones))
            }
            _ => self.whole_node_op(Op::BitXor, &[a, b], (0, ones)),
        }
    }

    pub(in crate::eval) fn compare_whole(
        &mut self,
        operator: Operator,
        a: Integer,
        b: Integer,
    ) -> Flow<Truth> {
        let ((a_low, a_high), (b_low, b_high)) = (a.range(), b.range());
        let (least, most) = (
            holds(operator, a_low.cmp(&b_high)),
            holds(operator, a_high.cmp(&b_low)),
        );
        let is_equality = matches!(operator, Operator::Eq | Operator::Ne);
        if least == most && (!is_equality || a_low.cmp(&b_high) == a_high.cmp(&b_low)) {
            return Ok(Truth::Known(least));
        }
        if let (Some((condition, first, second)), Integer::Known(_)) = (self.alternatives(a), b) {
            let (first, second) = (
                self.compare_whole(operator, first, b)?,
                self.compare_whole(operator, second, b)?,
            );
            return self.choose_truth(condition, first, second);
        }
        let (a, b) = (self.whole_node(a)?, self.whole_node(b)?);
        self.compare_nodes(operator, a, b)
    }

    /// The condition and the two known numbers, if it is a choice between such.
    pub(in crate::eval) fn alternatives(
        &self,
        whole: Integer,
    ) -> Option<(Truth, Integer, Integer)> {
        let Integer::Chosen(chosen) = whole else {
            return None;
        };
        let [condition, first, second] = self.graph.operands(chosen.node, Op::Select)?;
        let known = |node| {
            self.graph
                .certain(node)
                .map(|value| Integer::Known(value as i128))
        };
        Some((Truth::Node(condition), known(first)?, known(second)?))
    }

    pub(super) fn choose_whole(
        &mut self,
        condition: Truth,
        a: Integer,
        b: Integer,
    ) -> Flow<Integer> {
        let node = match condition {
            Truth::Node(node) if a != b => node,
            _ => {
                return Ok(if condition == Truth::Known(false) {
                    b
                } else {
                    a
                });
            }
        };
        let ((low, high), operands) = (
            hull(
                [a.range(), b.range()]
                    .into_iter()
                    .flat_map(<[i128; 2]>::from),
            ),
            [node, self.whole_node(a)?, self.whole_node(b)?],
        );
        Ok(Integer::Chosen(Chosen {
            node: self.apply(Op::Select, &operands, Format::F64)?,
            low,
            high,
        }))
    }
}

pub fn known_bits(operator: Operator, a: i128, b: i128) -> i128 {
    match operator {
        Operator::BitAnd => a & b,
        Operator::BitOr => a | b,
        _ => a ^ b,
    }
}

/// The least and the greatest.
pub fn hull(values: impl IntoIterator<Item = i128>) -> (i128, i128) {
    values
        .into_iter()
        .fold((i128::MAX, i128::MIN), |(low, high), value| {
            (low.min(value), high.max(value))
        })
}
