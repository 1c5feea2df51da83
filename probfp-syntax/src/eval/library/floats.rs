//! The methods and constants of floats.

use crate::eval::instances::Native;
use crate::eval::numbers::Route;
use crate::eval::value::{Case, FALSE, Float, Truth, Value};
use crate::eval::{Flow, Machine};
use crate::syntax::Operator;
use probfp_runtime::{Format, Op, Rounding, Wide};
use std::rc::Rc;

/// The value of a float type's constant, or of the function that `num_traits` has for it.
fn float_constant(format: Format, name: &str) -> Option<Wide> {
    let value = match name {
        "ZERO" => 0.0,
        "NEG_ZERO" | "neg_zero" => -0.0,
        "ONE" => 1.0,
        "NEG_ONE" => -1.0,
        "MAX" | "max_value" => format.max(),
        "MIN" | "min_value" => -format.max(),
        "EPSILON" | "epsilon" => format.epsilon(),
        "MIN_POSITIVE" | "min_positive_value" => format.min_normal(),
        "MIN_POSITIVE_SUBNORMAL" => format.min_subnormal(),
        "MAX_SUBNORMAL" => format.min_normal() - format.min_subnormal(),
        "INFINITY" | "infinity" => f64::INFINITY,
        "NEG_INFINITY" | "neg_infinity" => f64::NEG_INFINITY,
        "NAN" | "nan" => f64::NAN,
        _ => return Wide::constant(name),
    };
    Some(value.into())
}

fn integer_constant(format: Format, name: &str) -> Option<i32> {
    Some(match name {
        "RADIX" => 2,
        "MANTISSA_DIGITS" => format.mantissa_bits() as i32 + 1,
        "DIGITS" => (1_u64 << format.mantissa_bits()).ilog10() as i32,
        "MAX_EXP" => format.max_exponent() + 1,
        "MIN_EXP" => format.min_exponent() + 1,
        "MAX_10_EXP" => format.max().log10() as i32,
        "MIN_10_EXP" => format.min_normal().log10() as i32,
        _ => return None,
    })
}

impl Machine {
    pub(super) fn float_native(
        &mut self,
        native: &Native,
        arguments: &[Value],
    ) -> Flow<Option<Value>> {
        let made = native.output.float_type();
        Ok(Some(match (native.name, arguments, made) {
            (name, [], _) => {
                let Some(ty) = made.or_else(|| native.generics.first()?.float_type()) else {
                    return Ok(None);
                };
                let format = self.precision.apply(ty).format;
                match (float_constant(format, name), integer_constant(format, name)) {
                    (Some(exact), _) => self.float_literal(exact, native.output)?,
                    (_, Some(whole)) => self.integer(whole.into(), native.output)?,
                    _ => return Ok(None),
                }
            }
            (
                "from_f32" | "from_f32_const" | "to_f32" | "to_f32_const" | "to_f64"
                | "to_f64_const",
                [value],
                Some(ty),
            ) => Value::Float(self.float_from(value, ty, Route::ThroughF32)?),
            ("from_f32_saturating" | "from_f64_saturating", [value], Some(ty)) => {
                let (value, format) = (self.float(value)?.node, self.precision.apply(ty).format);
                Value::Float(Float {
                    node: self.add(|builder, site| builder.saturating_cast(value, format, site))?,
                    ty,
                })
            }
            ("from_f64", [value], Some(ty)) => Value::Float(self.narrowed(value, ty)?),
            ("from_f64_const", [value], Some(ty)) => {
                Value::Float(self.float_from(value, ty, Route::HighWord)?)
            }
            ("from_bits", [bits], Some(ty)) => {
                Value::Float(self.int(bits).and_then(|bits| self.with_bits(bits, ty))?)
            }
            ("to_bits", [value], _) => self
                .bits_of(value)
                .and_then(|bits| self.convert(&Value::Int(bits), native.output, Route::Direct))?,
            ("powi", [base, exponent], _) => {
                let (base, exponent) = (self.float(base)?, self.int(exponent)?);
                Value::Float(self.powi(base, exponent.value)?)
            }
            _ => {
                let operands = arguments
                    .iter()
                    .map(|argument| self.float(argument))
                    .collect::<Flow<Vec<_>>>()?;
                return self.float_function(native, &operands);
            }
        }))
    }

    fn float_function(&mut self, native: &Native, operands: &[Float]) -> Flow<Option<Value>> {
        let compute = if native.group == "libm" {
            Self::of_libm
        } else {
            Self::rounded
        };
        let float = match (native.op, native.name, operands) {
            (Some(op), ..) if op.arity() != operands.len() => return Ok(None),
            (Some(op), _, &[x]) if op.rounding() == Rounding::Logical => {
                return Ok(Some(Value::Bool(self.test(op, &[x.node])?)));
            }
            (Some(op), ..) => compute(self, op, operands)?,
            (_, "recip", &[x]) => self
                .like(x, 1.0)
                .and_then(|one| self.float_op(Op::Div, &[one, x]))?,
            (_, "log", &[x, base]) => self.log(x, base)?,
            (_, "sin_cos", &[_]) => {
                return Ok(Some(Value::record(
                    [
                        compute(self, Op::Sin, operands)?,
                        compute(self, Op::Cos, operands)?,
                    ]
                    .map(Value::Float),
                )));
            }
            (_, "rem_euclid", &[x, divisor]) => return self.rem_euclid(x, divisor).map(Some),
            (_, "div_euclid", &[x, divisor]) => return self.div_euclid(x, divisor).map(Some),
            (_, "total_cmp", &[a, b]) => {
                let (less, greater) = (self.precedes(a, b)?, self.precedes(b, a)?);
                return self.ordering(less, greater).map(Some);
            }
            (_, name, &[x]) => return Ok(self.classify(name, x)?.map(Value::Bool)),
            _ => return Ok(None),
        };
        Ok(Some(Value::Float(float)))
    }

    pub(super) fn ordering(&mut self, less: Truth, greater: Truth) -> Flow<Value> {
        let equal = self
            .or(less, greater)
            .and_then(|differs| self.not(differs))?;
        let cases = [less, equal, greater]
            .into_iter()
            .enumerate()
            .filter(|&(_, holds)| holds != FALSE);
        Ok(Value::Variants(Rc::new(
            cases
                .map(|(variant, holds)| Case {
                    variant,
                    holds,
                    fields: Vec::new(),
                })
                .collect(),
        )))
    }

    /// `cmp` of numbers, or if the order is not `total`, `partial_cmp`.
    pub(super) fn number_order(&mut self, a: &Value, b: &Value, is_total: bool) -> Flow<Value> {
        let (less, greater) = (
            self.compare(Operator::Lt, a.clone(), b.clone())?,
            self.compare(Operator::Gt, a.clone(), b.clone())?,
        );
        let ordering = self.ordering(less, greater)?;
        if matches!(a, Value::Int(_) | Value::Bool(_)) {
            return Ok(if is_total { ordering } else { ordering.some() });
        }
        let [first, second] = [self.float(a)?, self.float(b)?].map(|side| [side.node]);
        let (a_is_nan, b_is_nan) = (
            self.test(Op::IsNan, &first)?,
            self.test(Op::IsNan, &second)?,
        );
        let is_unordered = self.or(a_is_nan, b_is_nan)?;
        self.choose(is_unordered, &Value::none(), &ordering.some())
    }
}
