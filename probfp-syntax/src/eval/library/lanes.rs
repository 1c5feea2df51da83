//! Logic on the bits of SIMD lanes. Masks and signs stay selects and signs, which intervals can follow.

use crate::eval::instances::Native;
use crate::eval::value::{Float, Int, Integer, Truth, Value};
use crate::eval::{Flow, Machine};
use crate::syntax::Operator;
use crate::types::{FloatType, IntType};
use probfp_runtime::Op;
use std::rc::Rc;

const ALL: i128 = u32::MAX as i128;
const SIGN: i128 = 1 << 31;
const SIZE: i128 = SIGN - 1;

fn lane(bits: Int) -> Value {
    Value::Bits(Rc::new((bits, FloatType::F32)))
}

fn known_lane(bits: i128) -> Value {
    lane(Int {
        value: Integer::Known(bits),
        ty: IntType::U32,
    })
}

impl Machine {
    pub(super) fn lane_native(
        &mut self,
        native: &Native,
        arguments: &[Value],
    ) -> Flow<Option<Value>> {
        Ok(Some(match (native.name, arguments) {
            ("mask", [holds]) => self
                .truth(holds)
                .and_then(|holds| self.choose(holds, &known_lane(ALL), &known_lane(0)))?,
            ("of_bits", [bits]) => lane(self.int(bits)?),
            ("and", [a, b]) => self.lane_op(Operator::BitAnd, a, b)?,
            ("or", [a, b]) => self.lane_op(Operator::BitOr, a, b)?,
            ("xor", [a, b]) => self.lane_op(Operator::BitXor, a, b)?,
            ("not", [a]) => self
                .bits_of(a)
                .and_then(|bits| self.int_op(Operator::BitXor, bits, bits.with(ALL)))
                .map(lane)?,
            ("top_bit", [Value::Float(x)]) => {
                Value::Bool(self.test(Op::IsSignNegative, &[x.node])?)
            }
            ("top_bit", [a]) => Value::Bool(
                self.bits_of(a)
                    .and_then(|bits| self.compare_ints(Operator::Ge, bits, bits.with(SIGN)))?,
            ),
            _ => return Ok(None),
        }))
    }

    fn known_bits(&mut self, lane: &Value) -> Flow<Option<i128>> {
        if matches!(lane, Value::Float(float) if self.graph.certain(float.node).is_none()) {
            return Ok(None);
        }
        Ok(if let Integer::Known(bits) = self.bits_of(lane)?.value {
            Some(bits)
        } else {
            None
        })
    }

    /// The condition and the sides of a mask, or of a select with a constant zero side.
    fn sides(&self, value: &Value) -> Option<(Truth, Value, Value)> {
        match value {
            Value::Bits(bits) => {
                self.alternatives(bits.0.value)
                    .map(|(condition, first, second)| {
                        (
                            condition,
                            known_lane(first.range().0),
                            known_lane(second.range().0),
                        )
                    })
            }
            &Value::Float(Float { node, ty }) => {
                let [condition, first, second] = self.graph.operands(node, Op::Select)?;
                let [first_side, second_side] =
                    [first, second].map(|node| Value::Float(Float { node, ty }));
                [first, second]
                    .iter()
                    .any(|&side| self.graph.certain(side) == Some(0.0))
                    .then_some((Truth::Node(condition), first_side, second_side))
            }
            _ => None,
        }
    }

    /// Whether a lane is ±0.
    fn is_sign(&self, value: &Value) -> bool {
        matches!(value, Value::Float(float) if self.graph.operands(float.node, Op::Copysign).is_some_and(|[size, ..]| self.graph.certain(size) == Some(0.0)))
    }

    fn lane_op(&mut self, operator: Operator, a: &Value, b: &Value) -> Flow<Value> {
        if let Some((condition, first, second)) = self.sides(a) {
            let (if_first, if_second) = self
                .sides(b)
                .filter(|(other, ..)| *other == condition)
                .map_or_else(
                    || (b.clone(), b.clone()),
                    |(_, first, second)| (first, second),
                );
            let (first, second) = (
                self.lane_op(operator, &first, &if_first)?,
                self.lane_op(operator, &second, &if_second)?,
            );
            return self.choose(condition, &first, &second);
        }
        if self.sides(b).is_some() {
            return self.lane_op(operator, b, a);
        }
        for (value, other) in [(a, b), (b, a)] {
            let Value::Float(x) = *value else { continue };
            let float = match (operator, self.known_bits(other)?) {
                (Operator::BitAnd, Some(ALL)) | (Operator::BitOr | Operator::BitXor, Some(0)) => x,
                (Operator::BitAnd, Some(0)) | (Operator::BitOr, Some(ALL)) => {
                    return Ok(other.clone());
                }
                (Operator::BitAnd, Some(SIZE)) => self.float_op(Op::Abs, &[x])?,
                (Operator::BitAnd, Some(SIGN)) => self
                    .like(x, 0.0)
                    .and_then(|zero| self.float_op(Op::Copysign, &[zero, x]))?,
                (Operator::BitXor, Some(SIGN)) => self.float_op(Op::Neg, &[x])?,
                (Operator::BitXor, None) if self.is_sign(other) => {
                    let sign = [self.like(x, 1.0)?, self.float(other)?];
                    self.float_op(Op::Copysign, &sign)
                        .and_then(|unit| self.float_op(Op::Mul, &[x, unit]))?
                }
                (Operator::BitOr, Some(..SIGN)) if self.is_sign(value) => self
                    .float(other)
                    .and_then(|size| self.float_op(Op::Copysign, &[size, x]))?,
                _ => continue,
            };
            return Ok(Value::Float(float));
        }
        let (a, b) = (self.bits_of(a)?, self.bits_of(b)?);
        self.int_op(operator, a, b).map(lane)
    }
}
