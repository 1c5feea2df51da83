//! The numbers of an attribute. They are real, so `1 / 3` is a third and nothing rounds to a format.

use super::ItemReader;
use crate::eval;
use crate::syntax::ast::{Expr, ExprKind, TypeKind};
use crate::syntax::{Number, Operator};
use crate::text::{Result, Token};
use crate::types::IntType;
use probfp_runtime::{Op, Rounding};

impl ItemReader<'_> {
    /// A number that is not NaN.
    pub(super) fn number(&mut self, expr: &'static Expr) -> Result<f64> {
        Some(self.real(expr)?)
            .filter(|value| !value.is_nan())
            .ok_or_else(|| expr.at.refuse("this is NaN, not a number"))
    }

    /// A whole number that is not negative.
    pub(super) fn count(&mut self, expr: &'static Expr) -> Result<usize> {
        match self.number(expr)? {
            count if count >= 0.0 && count.fract() == 0.0 => Ok(count as usize),
            other => Err(expr
                .at
                .refuse(format!("expected a whole number, found {other}"))),
        }
    }

    fn real(&mut self, expr: &'static Expr) -> Result<f64> {
        match &expr.bare().kind {
            ExprKind::Literal(literal) => literal_value(literal),
            ExprKind::Negate(operand) => Ok(-self.real(operand)?),
            ExprKind::Binary(operator, left, right) => match arithmetic(*operator) {
                Some(op) => Ok(op.value(self.real(left)?, self.real(right)?, 0.0)),
                None => self.constant(expr),
            },
            ExprKind::Cast(operand, ty) if matches!(&ty.kind, TypeKind::Path(path) if path.name().is_some_and(|name| name.is("f64") || name.is("f32"))) => {
                self.real(operand)
            }
            ExprKind::Method(receiver, method, arguments) => {
                let is_it = |op: &&Op| {
                    op.name() == method.name.text
                        && op.arity() == arguments.len() + 1
                        && op.rounding() != Rounding::Logical
                };
                let Some(op) = Op::ALL
                    .iter()
                    .find(is_it)
                    .filter(|op| !op.is_on_bits() && **op != Op::ToBits)
                else {
                    return self.constant(expr);
                };
                let mut operands = [self.real(receiver)?; 3];
                for (operand, argument) in operands[1..].iter_mut().zip(arguments) {
                    *operand = self.real(argument)?;
                }
                Ok(op.value(operands[0], operands[1], operands[2]))
            }
            _ => self.constant(expr),
        }
    }

    /// The value that Rust gives the expression.
    fn constant(&mut self, written: &'static Expr) -> Result<f64> {
        let number = eval::number(written, self.site).map_err(|refusal| match written.word() {
            Some(name) if written.at.contains(refusal.0.at) => written
                .at
                .refuse(format!(
                    "`{name}` is not a constant that can be found in the source"
                ))
                .help("a number here is a literal, a `const`, or arithmetic on those"),
            _ => refusal.reached_from(written.at),
        })?;
        number.ok_or_else(|| written.at.refuse("expected a number"))
    }
}

fn literal_value(literal: &Token) -> Result<f64> {
    if !literal
        .text
        .starts_with(|first: char| first.is_ascii_digit())
    {
        return literal
            .text
            .parse()
            .map(|truth: bool| u8::from(truth).into())
            .map_err(|_| literal.at.refuse("expected a number"));
    }
    let number = Number::of(literal.text);
    if !matches!(number.suffix, "" | "f32" | "f64") && IntType::named(number.suffix).is_none() {
        return Err(literal
            .at
            .refuse(format!("`{}` is not a suffix of numbers", number.suffix)));
    }
    let is_zero = number
        .digits
        .bytes()
        .take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'))
        .all(|byte| !(b'1'..=b'9').contains(&byte));
    match if number.radix == 10 {
        number.digits.parse().ok()
    } else {
        number.whole().map(|whole| whole as f64)
    } {
        Some(value) if f64::is_finite(value) && (value != 0.0 || is_zero) => Ok(value),
        _ => Err(literal
            .at
            .refuse("this number is outside the range of `f64`")),
    }
}

fn arithmetic(operator: Operator) -> Option<Op> {
    Some(match operator {
        Operator::Add => Op::Add,
        Operator::Sub => Op::Sub,
        Operator::Mul => Op::Mul,
        Operator::Div => Op::Div,
        Operator::Rem => Op::Rem,
        _ => return None,
    })
}
