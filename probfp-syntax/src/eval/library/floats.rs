//! The methods of floats.

use super::{Call, Route};
use crate::eval::infer::{Fallback, Known, Var};
use crate::eval::value::{FALSE, Float, Integer, TRUE, Truth, Value};
use crate::eval::{Flow, Machine, Meaning};
use crate::tree::{Family, FloatType, IntType, Name, Operator};
use probfp_runtime::{Format, Op, Rounding, Wide};

/// The methods that are made of several operations.
const COMPOSITE: [&str; 10] = [
    "recip",
    "log",
    "sin_cos",
    "rem_euclid",
    "div_euclid",
    "is_infinite",
    "is_normal",
    "is_subnormal",
    "is_sign_positive",
    "total_cmp",
];

fn is_method(name: &str) -> bool {
    COMPOSITE.contains(&name)
        || Name::new(name.to_owned())
            .op
            .is_some_and(|op| op != Op::Erf && op != Op::Neg)
            && Operator::of_method(name).is_none()
}

/// Whether the type itself, rather than a trait, has this function or constant.
pub fn is_inherent(family: Family, name: &str) -> bool {
    let is_conversion = matches!(
        name.trim_end_matches("_const"),
        "from_f32" | "from_f64" | "to_f32" | "to_f64"
    );
    match family {
        Family::Native => {
            matches!(
                name,
                "MAX"
                    | "MIN"
                    | "MIN_POSITIVE"
                    | "EPSILON"
                    | "INFINITY"
                    | "NEG_INFINITY"
                    | "NAN"
                    | "from_bits"
            ) || is_method(name)
        }
        _ if is_conversion
            || name == "from_bits"
            || super::float_constant(Format::F16, name).is_some()
                && name.starts_with(char::is_uppercase) =>
        {
            true
        }
        Family::Half => {
            matches!(
                name,
                "min" | "max" | "clamp" | "signum" | "copysign" | "total_cmp"
            ) || name.starts_with("is_") && is_method(name)
        }
        Family::Soft => is_method(name),
    }
}

/// Whether the analysis takes this name, where no type has it, for one of `num_traits`.
pub fn is_num_traits_name(name: &str) -> bool {
    is_method(name)
        || name.starts_with("from_")
        || matches!(name, "to_f32" | "to_f64")
        || super::float_constant(Format::F16, name).is_some()
}

impl Machine<'_> {
    /// What a variable that must be a float type stands for, as written.
    pub(in crate::eval) fn float_type(&mut self, var: Var, fallback: Fallback) -> Flow<FloatType> {
        let likely = Known::Float(self.types.likely_float.unwrap_or(FloatType::F32));
        match self.types.guess(var, likely, fallback, self.here.at) {
            Known::Float(ty) => Ok(ty),
            _ => self.mismatch("a float"),
        }
    }

    /// The type of a float as written. Only a literal's can still be open, and that is native.
    pub(in crate::eval) fn type_of(&self, float: Float) -> FloatType {
        match self.types.known(float.ty) {
            Some(Known::Float(ty)) => *ty,
            _ => FloatType {
                family: Family::Native,
                format: self.graph.format(float.node),
            },
        }
    }

    pub(in crate::eval) fn float_literal(
        &mut self,
        exact: Wide,
        written: Option<FloatType>,
    ) -> Flow<Value> {
        let ty = match written {
            Some(ty) => self.types.float(ty),
            None => self.types.literal(self.here.id),
        };
        let format = match self.precision.format {
            Some(format) => format,
            None => self.float_type(ty, Fallback::F64)?.format,
        };
        Ok(Value::Float(Float {
            node: self.literal(exact, format)?,
            ty,
        }))
    }

    /// A number in the type of `like`.
    pub(super) fn like(&mut self, like: Float, exact: impl Into<Wide>) -> Flow<Float> {
        Ok(Float {
            node: self.literal(exact, self.graph.format(like.node))?,
            ty: like.ty,
        })
    }

    pub(super) fn float(&mut self, value: &Value) -> Flow<Float> {
        match self.deref(value.clone())? {
            Value::Float(float) => Ok(float),
            _ => self.mismatch("a float"),
        }
    }

    pub(super) fn family(&self, float: Float) -> Family {
        self.precision.apply(self.type_of(float)).family
    }

    pub(super) fn float_method(
        &mut self,
        x: Float,
        name: &Name,
        call: &Call,
    ) -> Flow<Option<Value>> {
        match (call.name, &call.arguments[..]) {
            ("to_f32" | "to_f32_const", []) => return self.widen(x, FloatType::F32).map(Some),
            ("to_f64" | "to_f64_const", []) => return self.widen(x, FloatType::F64).map(Some),
            ("unwrap", []) | ("expect" | "unwrap_or" | "unwrap_or_else", [_]) => {
                // A conversion of `num_traits` gives an `Option` that is never `None`.
                self.note(Meaning::Receiver);
                return Ok(Some(Value::Float(x)));
            }
            ("powi", [exponent]) => {
                return self
                    .powi(x, exponent)
                    .map(|power| Some(Value::Float(power)));
            }
            ("erf", _) => return Ok(None),
            _ if name.op.is_none()
                && !COMPOSITE.contains(&call.name)
                && call.name != "partial_cmp" =>
            {
                return Ok(None);
            }
            _ => {}
        }
        let mut operands = vec![x];
        for argument in &call.arguments {
            operands.push(self.float(argument)?);
            self.unify_vars(x.ty, operands[operands.len() - 1].ty)?;
        }
        self.float_function(name, &operands)
    }

    fn widen(&mut self, x: Float, ty: FloatType) -> Flow<Value> {
        let target = self.types.float(ty);
        self.convert(Value::Float(x), target, Route::Direct)
    }

    /// The function of this name on floats of one type.
    pub(super) fn float_function(
        &mut self,
        name: &Name,
        operands: &[Float],
    ) -> Flow<Option<Value>> {
        let truth = |truth| Ok(Some(Value::Bool(truth)));
        let float = match (name.op, name.text.as_str(), operands) {
            (Some(op), ..) if op.arity() != operands.len() => return Ok(None),
            (Some(op), _, &[x]) if op.rounding() == Rounding::Logical => {
                return truth(self.test(op, &[x.node])?);
            }
            (Some(op), ..) => self.rounded(op, operands)?,
            (_, "recip", &[x]) => self
                .like(x, 1.0)
                .and_then(|one| self.float_op(Op::Div, &[one, x]))?,
            (_, "log", &[x, _]) if self.family(x) == Family::Half => {
                self.note(Meaning::Uncopyable);
                self.through_f32(operands, Self::log)?
            }
            (_, "log", &[_, _]) => self.log(operands)?,
            (_, "sin_cos", &[x]) => {
                return Ok(Some(Value::tuple(
                    [self.rounded(Op::Sin, &[x])?, self.rounded(Op::Cos, &[x])?].map(Value::Float),
                )));
            }
            (_, "rem_euclid", &[x, divisor]) => return self.rem_euclid(x, divisor).map(Some),
            (_, "div_euclid", &[x, divisor]) => return self.div_euclid(x, divisor).map(Some),
            (_, "partial_cmp", &[a, b]) => return self.partial_cmp(a, b).map(Some),
            (_, "total_cmp", &[a, b]) => return self.total_cmp(a, b).map(Some),
            (_, name, &[x]) => return Ok(self.classify(name, x)?.map(Value::Bool)),
            _ => return Ok(None),
        };
        Ok(Some(Value::Float(float)))
    }

    /// One operation, as the operands' type computes it.
    fn rounded(&mut self, op: Op, operands: &[Float]) -> Flow<Float> {
        match (self.family(operands[0]), op) {
            (Family::Native, _) => self.native(op, operands),
            // For the rest, rounding to `f32` first changes nothing.
            (Family::Half, _) if op == Op::MulAdd || op.rounding() == Rounding::Library => {
                self.through_f32(operands, |machine, operands| machine.native(op, operands))
            }
            _ => self.float_op(op, operands),
        }
    }

    fn native(&mut self, op: Op, operands: &[Float]) -> Flow<Float> {
        let (first, nodes) = (
            operands[0],
            operands.iter().map(|x| x.node).collect::<Vec<_>>(),
        );
        if op.rounding() != Rounding::Library {
            return self.float_op(op, operands);
        }
        let node = self.std_operation(op, &nodes, self.graph.format(first.node))?;
        Ok(Float { node, ..first })
    }

    /// Runs `compute` in `f32` for one of `half`'s types, and in the type itself for any other.
    pub(super) fn through_f32(
        &mut self,
        operands: &[Float],
        compute: impl FnOnce(&mut Self, &[Float]) -> Flow<Float>,
    ) -> Flow<Float> {
        let first = operands[0];
        if self.family(first) != Family::Half {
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

    fn log(&mut self, operands: &[Float]) -> Flow<Float> {
        let logarithms = [
            self.float_op(Op::Ln, &operands[..1])?,
            self.float_op(Op::Ln, &operands[1..])?,
        ];
        self.float_op(Op::Div, &logarithms)
    }

    fn powi(&mut self, x: Float, exponent: &Value) -> Flow<Float> {
        let exponent = self.integer_of(exponent.clone(), IntType::I32)?;
        self.through_f32(&[x], |machine, operands| {
            let (x, format) = (operands[0], machine.graph.format(operands[0].node));
            let node = match exponent {
                _ if machine.family(x) != Family::Soft => {
                    let exponent = machine.integer_node(exponent)?;
                    machine.std_operation(Op::Powi, &[x.node, exponent], format)?
                }
                Integer::Known(1) => x.node,
                Integer::Known(2) => machine.apply(Op::Mul, &[x.node, x.node], format)?,
                Integer::Known(_) => machine
                    .integer_node(exponent)
                    .and_then(|exponent| machine.apply(Op::Powi, &[x.node, exponent], format))?,
                Integer::Chosen(exponent) => {
                    let base = machine.in_format(x, Format::F64)?;
                    let power =
                        machine.apply(Op::Powf, &[base.node, exponent.node], Format::F64)?;
                    machine.apply(Op::Cast, &[power], format)?
                }
            };
            Ok(Float { node, ..x })
        })
    }

    fn is_negative(&mut self, x: Float) -> Flow<Truth> {
        self.like(x, 0.0)
            .and_then(|zero| self.test(Op::Lt, &[x.node, zero.node]))
    }

    fn rem_euclid(&mut self, x: Float, divisor: Float) -> Flow<Value> {
        let rest = self.float_op(Op::Rem, &[x, divisor])?;
        let is_negative = self.is_negative(rest)?;
        self.when(is_negative, Value::Float(rest), |machine| {
            let size = machine.float_op(Op::Abs, &[divisor])?;
            machine.float_op(Op::Add, &[rest, size]).map(Value::Float)
        })
    }

    fn div_euclid(&mut self, x: Float, divisor: Float) -> Flow<Value> {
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

    fn classify(&mut self, name: &str, x: Float) -> Flow<Option<Truth>> {
        if name == "is_sign_positive" {
            return self
                .test(Op::IsSignNegative, &[x.node])
                .and_then(|negative| self.not(negative))
                .map(Some);
        }
        let format = self.graph.format(x.node);
        let (least, most) = match name {
            "is_infinite" if !format.has_infinity() => return Ok(Some(FALSE)),
            "is_infinite" => (f64::INFINITY, f64::INFINITY),
            "is_normal" => (format.min_normal(), format.max()),
            "is_subnormal" => (
                format.min_subnormal(),
                format.min_normal() - format.min_subnormal(),
            ),
            _ => return Ok(None),
        };
        let (size, least, most) = (
            self.float_op(Op::Abs, &[x])?,
            self.like(x, least)?,
            self.like(x, most)?,
        );
        let (above, below) = (
            self.test(Op::Le, &[least.node, size.node])?,
            self.test(Op::Le, &[size.node, most.node])?,
        );
        self.and(above, below).map(Some)
    }

    fn partial_cmp(&mut self, a: Float, b: Float) -> Flow<Value> {
        let (less, greater) = (
            self.test(Op::Lt, &[a.node, b.node])?,
            self.test(Op::Lt, &[b.node, a.node])?,
        );
        let (a_is_nan, b_is_nan) = (
            self.test(Op::IsNan, &[a.node])?,
            self.test(Op::IsNan, &[b.node])?,
        );
        let is_ordered = self
            .or(a_is_nan, b_is_nan)
            .and_then(|either| self.not(either))?;
        let ordering = self.ordering(less, greater)?;
        self.option(is_ordered, ordering)
    }

    fn total_cmp(&mut self, a: Float, b: Float) -> Flow<Value> {
        let (less, greater) = (self.precedes(a, b)?, self.precedes(b, a)?);
        self.ordering(less, greater)
    }

    /// `a < b` in the total order, where the sign decides for zeros and NaN.
    fn precedes(&mut self, a: Float, b: Float) -> Flow<Truth> {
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
