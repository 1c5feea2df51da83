//! The built-in operators.

use crate::eval::value::{Truth, Value};
use crate::eval::{Flow, Machine};
use crate::syntax::Operator;
use probfp_core::NodeId;
use probfp_runtime::Op;

impl Machine {
    pub(in crate::eval) fn binary(
        &mut self,
        operator: Operator,
        left: Value,
        right: Value,
    ) -> Flow<Value> {
        let op = match operator {
            Operator::Add => Op::Add,
            Operator::Sub => Op::Sub,
            Operator::Mul => Op::Mul,
            Operator::Div => Op::Div,
            _ if operator.is_comparison() => {
                return self.compare(operator, left, right).map(Value::Bool);
            }
            _ => Op::Rem,
        };
        match (&left, &right) {
            (Value::Float(a), Value::Float(b)) if !self.keeping.is_active() => {
                self.float_op(op, &[*a, *b]).map(Value::Float)
            }
            (Value::Int(a), Value::Int(b)) => self.int_op(operator, *a, *b).map(Value::Int),
            (Value::Bool(a), Value::Bool(b)) => match operator {
                Operator::BitAnd => self.and(*a, *b).map(Value::Bool),
                Operator::BitOr => self.or(*a, *b).map(Value::Bool),
                _ => self.compare(Operator::Ne, left, right).map(Value::Bool),
            },
            (Value::Int(_) | Value::Bool(_), other) => self.mismatch(other, "a number"),
            _ => {
                let operands = [self.float(&left)?, self.float(&right)?];
                self.float_op(op, &operands).map(Value::Float)
            }
        }
    }

    pub(in crate::eval) fn compare(
        &mut self,
        operator: Operator,
        left: Value,
        right: Value,
    ) -> Flow<Truth> {
        match (self.deref(left)?, self.deref(right)?) {
            (Value::Int(a), Value::Int(b)) => self.compare_ints(operator, a, b),
            (Value::Bool(a), Value::Bool(b)) => {
                let [if_true, if_false] = [true, false]
                    .map(|a| [true, false].map(|b| Truth::Known(holds(operator, a.cmp(&b)))));
                let (if_true, if_false) = (
                    self.choose_truth(b, if_true[0], if_true[1])?,
                    self.choose_truth(b, if_false[0], if_false[1])?,
                );
                self.choose_truth(a, if_true, if_false)
            }
            (Value::Int(_) | Value::Bool(_), other) => self.mismatch(&other, "a number"),
            (a, b) => {
                let (a, b) = (self.float(&a)?, self.float(&b)?);
                self.compare_nodes(operator, a.node, b.node)
            }
        }
    }

    pub(super) fn compare_nodes(
        &mut self,
        operator: Operator,
        a: NodeId,
        b: NodeId,
    ) -> Flow<Truth> {
        match operator {
            Operator::Lt => self.test(Op::Lt, &[a, b]),
            Operator::Le => self.test(Op::Le, &[a, b]),
            Operator::Gt => self.test(Op::Lt, &[b, a]),
            Operator::Ge => self.test(Op::Le, &[b, a]),
            Operator::Eq => self.test(Op::Eq, &[a, b]),
            _ => self.test(Op::Eq, &[a, b]).and_then(|equal| self.not(equal)),
        }
    }

    pub(in crate::eval) fn negate(&mut self, value: Value) -> Flow<Value> {
        match value {
            Value::Int(int) => self.int_op(Operator::Sub, int.with(0), int).map(Value::Int),
            other => self
                .float(&other)
                .and_then(|float| self.float_op(Op::Neg, &[float]))
                .map(Value::Float),
        }
    }

    pub(in crate::eval) fn invert(&mut self, value: Value) -> Flow<Value> {
        match value {
            Value::Bool(truth) => self.not(truth).map(Value::Bool),
            Value::Int(int) => self
                .int_op(Operator::Sub, int.with(int.ty.wrap(-1)), int)
                .map(Value::Int),
            other => self.mismatch(&other, "an integer or a `bool`"),
        }
    }
}

/// Whether a comparison holds for two things in this order.
pub fn holds(operator: Operator, order: std::cmp::Ordering) -> bool {
    match operator {
        Operator::Lt => order.is_lt(),
        Operator::Le => order.is_le(),
        Operator::Gt => order.is_gt(),
        Operator::Ge => order.is_ge(),
        Operator::Eq => order.is_eq(),
        _ => order.is_ne(),
    }
}
