//! Operations on floats, as each family of types rounds them.

use crate::eval::value::{FALSE, Float, Integer, TRUE, Truth, Value};
use crate::eval::{Flow, Machine};
use crate::types::{Family, Ty};
use probfp_runtime::{Format, Op, Rounding, Wide};

impl Machine {
    pub fn float_literal(&mut self, exact: Wide, ty: Ty) -> Flow<Value> {
        let Some(ty) = ty.float_type() else {
            return self.unknown_type(ty);
        };
        Ok(Value::Float(Float {
            node: self.literal(exact, self.precision.apply(ty).format)?,
            ty,
        }))
    }

    /// A number in the type of `like`.
    pub(in crate::eval) fn like(&mut self, like: Float, exact: impl Into<Wide>) -> Flow<Float> {
        Ok(Float {
            node: self.literal(exact, self.graph.format(like.node))?,
            ty: like.ty,
        })
    }

    /// A float as an operation takes it.
    pub fn float(&mut self, value: &Value) -> Flow<Float> {
        let float = self.stored_float(value)?;
        if self.keeping.is_active() {
            self.at_precision(float)
        } else {
            Ok(float)
        }
    }

    /// A float in whichever format it is held.
    pub fn stored_float(&mut self, value: &Value) -> Flow<Float> {
        match value {
            Value::Float(float) => Ok(*float),
            Value::Bits(bits) => self.with_bits(bits.0, bits.1),
            Value::Mut(place) => self.load(place).and_then(|value| self.stored_float(&value)),
            other => self.mismatch(other, "a float"),
        }
    }

    /// Whose methods a float has, under `precision`.
    pub(in crate::eval) fn family(&self, float: Float) -> Family {
        self.precision.apply(float.ty).family
    }

    /// An operation on floats of one type, rounded once to that type.
    pub(in crate::eval) fn float_op(&mut self, op: Op, operands: &[Float]) -> Flow<Float> {
        let (first, last) = (operands[0], operands.len() - 1);
        let nodes = [first.node, operands[last.min(1)].node, operands[last].node];
        Ok(Float {
            node: self.apply(op, &nodes[..=last], self.graph.format(first.node))?,
            ty: first.ty,
        })
    }

    /// A method, as the operands' type computes it.
    pub(in crate::eval) fn rounded(&mut self, op: Op, operands: &[Float]) -> Flow<Float> {
        match (self.family(operands[0]), op) {
            (Family::Half(_), Op::Min | Op::Max) => self.half_extreme(op, operands[0], operands[1]),
            // For the rest, rounding to `f32` first changes nothing.
            (Family::Native | Family::Half(_), _)
                if op == Op::MulAdd || op.rounding() == Rounding::Library =>
            {
                self.through_f32(operands, |machine, operands| {
                    machine.of_std(op, operands, None)
                })
            }
            _ => self.float_op(op, operands),
        }
    }

    fn of_std(&mut self, op: Op, operands: &[Float], exponent: Option<Integer>) -> Flow<Float> {
        let mut nodes: Vec<_> = operands.iter().map(|operand| operand.node).collect();
        nodes.extend(
            exponent
                .map(|exponent| self.whole_node(exponent))
                .transpose()?,
        );
        let format = self.graph.format(nodes[0]);
        Ok(Float {
            node: self.add(|builder, site| builder.std_function(op, &nodes, format, site))?,
            ..operands[0]
        })
    }

    /// A function of the `libm` crate.
    pub(in crate::eval) fn of_libm(&mut self, op: Op, operands: &[Float]) -> Flow<Float> {
        if op.rounding() != Rounding::Library
            || self.family(operands[0]) == Family::Soft
            || matches!(op, Op::ToRadians | Op::ToDegrees)
        {
            return self.rounded(op, operands);
        }
        self.through_f32(operands, |machine, operands| {
            let (nodes, format) = (
                operands
                    .iter()
                    .map(|operand| operand.node)
                    .collect::<Vec<_>>(),
                machine.graph.format(operands[0].node),
            );
            Ok(Float {
                node: machine
                    .add(|builder, site| builder.libm_function(op, &nodes, format, site))?,
                ..operands[0]
            })
        })
    }

    /// Runs `compute` in `f32` for one of `half`'s types, and in the type itself for any other.
    pub(in crate::eval) fn through_f32(
        &mut self,
        operands: &[Float],
        compute: impl FnOnce(&mut Self, &[Float]) -> Flow<Float>,
    ) -> Flow<Float> {
        let first = operands[0];
        if !matches!(self.family(first), Family::Half(_)) {
            return compute(self, operands);
        }
        let wide = operands
            .iter()
            .map(|&operand| self.in_format(operand, Format::F32))
            .collect::<Flow<Vec<_>>>()?;
        let result = compute(self, &wide)?;
        self.in_format(result, self.graph.format(first.node))
    }

    /// The same type's value, carried in another format within the library.
    pub(in crate::eval) fn in_format(&mut self, float: Float, format: Format) -> Flow<Float> {
        Ok(Float {
            node: self.apply(Op::Cast, &[float.node], format)?,
            ..float
        })
    }

    /// The quotient of two logarithms.
    pub(in crate::eval) fn log(&mut self, x: Float, base: Float) -> Flow<Float> {
        self.through_f32(&[x, base], |machine, operands| {
            let mut ln = |x: &[Float]| {
                if machine.family(x[0]) == Family::Soft {
                    machine.float_op(Op::Ln, x)
                } else {
                    machine.of_std(Op::Ln, x, None)
                }
            };
            let logarithms = [ln(&operands[..1])?, ln(&operands[1..])?];
            machine.float_op(Op::Div, &logarithms)
        })
    }

    pub(in crate::eval) fn powi(&mut self, x: Float, exponent: Integer) -> Flow<Float> {
        self.through_f32(&[x], |machine, operands| {
            let (x, format) = (operands[0], machine.graph.format(operands[0].node));
            let node = match exponent {
                Integer::Known(1) => x.node,
                Integer::Known(2) => machine.apply(Op::Mul, &[x.node, x.node], format)?,
                _ if machine.family(x) != Family::Soft => {
                    return machine.of_std(Op::Powi, operands, Some(exponent));
                }
                Integer::Chosen(exponent) => {
                    let base = machine.in_format(x, Format::F64)?;
                    machine
                        .apply(Op::Powf, &[base.node, exponent.node], Format::F64)
                        .and_then(|power| machine.apply(Op::Cast, &[power], format))?
                }
                _ => machine
                    .whole_node(exponent)
                    .and_then(|exponent| machine.apply(Op::Powi, &[x.node, exponent], format))?,
            };
            Ok(Float { node, ..x })
        })
    }

    fn is_negative(&mut self, x: Float) -> Flow<Truth> {
        self.like(x, 0.0)
            .and_then(|zero| self.test(Op::Lt, &[x.node, zero.node]))
    }

    pub(in crate::eval) fn rem_euclid(&mut self, x: Float, divisor: Float) -> Flow<Value> {
        let rest = self.float_op(Op::Rem, &[x, divisor])?;
        let is_negative = self.is_negative(rest)?;
        self.when(is_negative, Value::Float(rest), |machine| {
            let size = machine.float_op(Op::Abs, &[divisor])?;
            machine.float_op(Op::Add, &[rest, size]).map(Value::Float)
        })
    }

    pub(in crate::eval) fn div_euclid(&mut self, x: Float, divisor: Float) -> Flow<Value> {
        let quotient = self
            .float_op(Op::Div, &[x, divisor])
            .and_then(|quotient| self.float_op(Op::Trunc, &[quotient]))?;
        let is_negative = self
            .float_op(Op::Rem, &[x, divisor])
            .and_then(|rest| self.is_negative(rest))?;
        self.when(is_negative, Value::Float(quotient), |machine| {
            let step = machine.float_op(Op::Signum, &[divisor])?;
            machine
                .float_op(Op::Sub, &[quotient, step])
                .map(Value::Float)
        })
    }

    pub(in crate::eval) fn classify(&mut self, name: &str, x: Float) -> Flow<Option<Truth>> {
        if name == "is_sign_positive" {
            return self
                .test(Op::IsSignNegative, &[x.node])
                .and_then(|negative| self.not(negative))
                .map(Some);
        }
        let format = self.graph.format(x.node);
        let (lower, least, upper, most) = match name {
            "is_infinite" if !format.has_infinity() => return Ok(Some(FALSE)),
            "is_infinite" => (Op::Le, f64::INFINITY, Op::Le, f64::INFINITY),
            "is_normal" => (Op::Le, format.min_normal(), Op::Le, format.max()),
            "is_subnormal" => (Op::Lt, 0.0, Op::Lt, format.min_normal()),
            _ => return Ok(None),
        };
        let (size, least, most) = (
            self.float_op(Op::Abs, &[x])?,
            self.like(x, least)?,
            self.like(x, most)?,
        );
        let (above, below) = (
            self.test(lower, &[least.node, size.node])?,
            self.test(upper, &[size.node, most.node])?,
        );
        self.and(above, below).map(Some)
    }

    /// `a < b` in the total order, where the sign decides for zeros and NaN.
    pub(in crate::eval) fn precedes(&mut self, a: Float, b: Float) -> Flow<Truth> {
        let (a_is_negative, b_is_negative) = (
            self.test(Op::IsSignNegative, &[a.node])?,
            self.test(Op::IsSignNegative, &[b.node])?,
        );
        let (a_is_nan, b_is_nan) = (
            self.test(Op::IsNan, &[a.node])?,
            self.test(Op::IsNan, &[b.node])?,
        );
        let (a_is_number, b_is_number) = (self.not(a_is_nan)?, self.not(b_is_nan)?);
        let (only_a_is_nan, only_b_is_nan) = (
            self.and(a_is_nan, b_is_number)?,
            self.and(b_is_nan, a_is_number)?,
        );
        let if_a_is_negative = self.choose_truth(b_is_negative, only_a_is_nan, TRUE)?;
        let if_a_is_positive = self.choose_truth(b_is_negative, FALSE, only_b_is_nan)?;
        let by_sign = self.choose_truth(a_is_negative, if_a_is_negative, if_a_is_positive)?;
        let by_value = self.test(Op::Lt, &[a.node, b.node])?;
        self.or(by_value, by_sign)
    }
}
