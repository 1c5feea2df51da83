//! FPCore's mathematical and testing operations.

use super::Fault;
use super::evaluate::{Evaluator, Value};
use super::sexpr::{Sexpr, Span};
use probfp_core::{Kind, NodeId};
use probfp_runtime::{Format, Op};

/// The operation behind each of C's names.
#[rustfmt::skip]
const FUNCTIONS: &[(&str, Op)] = &[
    ("+", Op::Add), ("-", Op::Sub), ("-", Op::Neg), ("*", Op::Mul), ("/", Op::Div),
    ("fabs", Op::Abs), ("fma", Op::MulAdd), ("fmod", Op::Rem), ("copysign", Op::Copysign),
    ("fmax", Op::Max), ("fmin", Op::Min), ("pow", Op::Powf), ("hypot", Op::Hypot),
    ("sqrt", Op::Sqrt), ("cbrt", Op::Cbrt), ("erf", Op::Erf), ("cast", Op::Cast),
    ("exp", Op::Exp), ("exp2", Op::Exp2), ("expm1", Op::ExpM1),
    ("log", Op::Ln), ("log2", Op::Log2), ("log10", Op::Log10), ("log1p", Op::Ln1p),
    ("sin", Op::Sin), ("cos", Op::Cos), ("tan", Op::Tan),
    ("asin", Op::Asin), ("acos", Op::Acos), ("atan", Op::Atan), ("atan2", Op::Atan2),
    ("sinh", Op::Sinh), ("cosh", Op::Cosh), ("tanh", Op::Tanh),
    ("asinh", Op::Asinh), ("acosh", Op::Acosh), ("atanh", Op::Atanh),
    ("ceil", Op::Ceil), ("floor", Op::Floor), ("trunc", Op::Trunc), ("round", Op::Round),
    ("nearbyint", Op::RoundTiesEven),
    ("erfc", Op::Erfc), ("tgamma", Op::Gamma), ("lgamma", Op::LnGamma),
];

impl<'a> Evaluator<'a> {
    pub fn operation(
        &mut self,
        name: &str,
        operands: &'a [Sexpr],
        span: Span,
    ) -> Result<Value, Fault> {
        let truth = match (name, operands) {
            ("and" | "or", _) => self.connective(name == "and", operands, span),
            ("<" | ">" | "<=" | ">=" | "==" | "!=", [_, _, ..]) => {
                self.comparison(name, operands, span)
            }
            ("not", [operand]) => self
                .truth(operand)
                .and_then(|holds| self.logic(Op::Not, &[holds], span)),
            ("isnan" | "isfinite" | "isinf" | "isnormal" | "signbit", [operand]) => {
                self.classify(name, operand, span)
            }
            ("fdim", [a, b]) => return self.positive_difference(a, b, span).map(Value::number),
            ("remainder", [a, b]) => return self.nearest_remainder(a, b, span).map(Value::number),
            _ => return self.function(name, operands, span).map(Value::number),
        };
        truth.map(Value::Truth)
    }

    pub fn logic(&mut self, op: Op, operands: &[NodeId], span: Span) -> Result<NodeId, Fault> {
        self.apply(op, operands, Format::F64, span)
    }

    fn each_number(&mut self, forms: &'a [Sexpr]) -> Result<Vec<NodeId>, Fault> {
        forms.iter().map(|form| self.number(form)).collect()
    }

    fn function(&mut self, name: &str, operands: &'a [Sexpr], span: Span) -> Result<NodeId, Fault> {
        let mut named = FUNCTIONS
            .iter()
            .filter(|(known, _)| *known == name)
            .map(|&(_, op)| op);
        let Some(op) = named.clone().find(|op| op.arity() == operands.len()) else {
            let message = match named.next() {
                Some(op) => format!(
                    "`{name}` takes {} operand(s), not {}",
                    op.arity(),
                    operands.len()
                ),
                None => format!(
                    "the operation `{name}` with {} operand(s) is not supported",
                    operands.len()
                ),
            };
            return Err(Fault::new(span, message));
        };
        let nodes = self.each_number(operands)?;
        self.rounded_once(op, &nodes, span)
    }

    /// FPCore rounds the result to the context, and never the operands.
    fn rounded_once(&mut self, op: Op, operands: &[NodeId], span: Span) -> Result<NodeId, Fault> {
        let fits = operands
            .iter()
            .all(|&node| self.format.contains(self.builder.node(node).format));
        let working = if fits || op == Op::Cast {
            self.format
        } else {
            Format::F64
        };
        let widened = operands
            .iter()
            .map(|&node| self.apply(Op::Cast, &[node], working, span));
        let widened: Vec<NodeId> = widened.collect::<Result<_, _>>()?;
        let result = match (op, self.exact_integer(operands[operands.len() - 1])) {
            (Op::Powf, Some(power)) => {
                let power = self.literal(power.into(), Format::F64, span)?;
                self.apply(Op::Powi, &[widened[0], power], working, span)?
            }
            _ => self.apply(op, &widened, working, span)?,
        };
        self.apply(Op::Cast, &[result], self.format, span)
    }

    /// The value of a literal that is a small integer both before and after rounding.
    fn exact_integer(&self, node: NodeId) -> Option<f64> {
        let Kind::Literal(exact) = self.builder.node(node).kind else {
            return None;
        };
        self.builder
            .known(node)
            .filter(|&value| exact == value.into() && f64::from(value as i32) == value)
    }

    fn positive_difference(
        &mut self,
        a: &'a Sexpr,
        b: &'a Sexpr,
        span: Span,
    ) -> Result<NodeId, Fault> {
        let pair = [self.number(a)?, self.number(b)?];
        let is_zero = self.logic(Op::Le, &pair, span)?;
        let difference = self.in_branch((is_zero, false), span, |this| {
            this.rounded_once(Op::Sub, &pair, span)
        })?;
        let zero = self.literal(0.0.into(), self.format, span)?;
        self.select(is_zero, zero, difference, span)
    }

    /// `a` less the nearest multiple of `b`, the even one in a tie. No step of it can overflow, and only the last rounds.
    fn nearest_remainder(
        &mut self,
        a: &'a Sexpr,
        b: &'a Sexpr,
        span: Span,
    ) -> Result<NodeId, Fault> {
        let (a, b) = (self.number(a)?, self.number(b)?);
        let exact =
            |this: &mut Self, op, operands: &[NodeId]| this.apply(op, operands, Format::F64, span);
        let (a, b) = (exact(self, Op::Cast, &[a])?, exact(self, Op::Cast, &[b])?);
        let (rest, step) = (exact(self, Op::Rem, &[a, b])?, exact(self, Op::Abs, &[b])?);
        let down = exact(self, Op::Abs, &[rest])?;
        let up = exact(self, Op::Sub, &[step, down])?;
        let is_tie = exact(self, Op::Eq, &[up, down])?;
        // In a tie, a / rest is 2k + 1 for the multiple k below.
        let is_odd = self.in_branch((is_tie, true), span, |this| {
            let [three, four] = [3.0, 4.0].map(|n| this.literal(n.into(), Format::F64, span));
            let halves = exact(this, Op::Div, &[a, rest])?;
            let place = exact(this, Op::Rem, &[halves, four?])?;
            exact(this, Op::Eq, &[place, three?])
        })?;
        let is_nearer = exact(self, Op::Lt, &[up, down])?;
        let goes_up = self.select(is_tie, is_odd, is_nearer, span)?;
        let past = exact(self, Op::Copysign, &[up, a])?;
        let past = exact(self, Op::Neg, &[past])?;
        let nearest = self.select(goes_up, past, rest, span)?;
        self.apply(Op::Cast, &[nearest], self.format, span)
    }

    /// As in C, an operand runs only if those before it left the answer open.
    fn connective(
        &mut self,
        is_and: bool,
        operands: &'a [Sexpr],
        span: Span,
    ) -> Result<NodeId, Fault> {
        let Some((first, rest)) = operands.split_first() else {
            return self.build(span, |builder, site| builder.truth(is_and, site));
        };
        let mut result = self.truth(first)?;
        for operand in rest {
            let next = self.in_branch((result, is_and), span, |this| this.truth(operand))?;
            result = self.logic(if is_and { Op::And } else { Op::Or }, &[result, next], span)?;
        }
        Ok(result)
    }

    /// `!=` holds between all pairs; the others are transitive, so neighbours suffice.
    fn comparison(
        &mut self,
        name: &str,
        operands: &'a [Sexpr],
        span: Span,
    ) -> Result<NodeId, Fault> {
        let nodes = self.each_number(operands)?;
        let reach = if name == "!=" { nodes.len() } else { 1 };
        let pairs = (1..nodes.len())
            .flat_map(|right| (right.saturating_sub(reach)..right).map(move |left| (left, right)));
        let mut all = self.compare(name, nodes[0], nodes[1], span)?;
        for (left, right) in pairs.skip(1) {
            let holds = self.compare(name, nodes[left], nodes[right], span)?;
            all = self.logic(Op::And, &[all, holds], span)?;
        }
        Ok(all)
    }

    fn compare(&mut self, name: &str, a: NodeId, b: NodeId, span: Span) -> Result<NodeId, Fault> {
        match name {
            "<" => self.logic(Op::Lt, &[a, b], span),
            ">" => self.logic(Op::Lt, &[b, a], span),
            "<=" => self.logic(Op::Le, &[a, b], span),
            ">=" => self.logic(Op::Le, &[b, a], span),
            "==" => self.logic(Op::Eq, &[a, b], span),
            _ => self
                .logic(Op::Eq, &[a, b], span)
                .and_then(|equal| self.logic(Op::Not, &[equal], span)),
        }
    }

    fn classify(&mut self, name: &str, operand: &'a Sexpr, span: Span) -> Result<NodeId, Fault> {
        let x = self.number(operand)?;
        let format = self.builder.node(x).format;
        let least = match name {
            "isnan" => return self.logic(Op::IsNan, &[x], span),
            "isfinite" => return self.logic(Op::IsFinite, &[x], span),
            "signbit" => return self.logic(Op::IsSignNegative, &[x], span),
            "isinf" => f64::INFINITY,
            _ => format.min_normal(),
        };
        let size = self.apply(Op::Abs, &[x], format, span)?;
        let least = self.literal(least.into(), Format::F64, span)?;
        let is_large = self.logic(Op::Le, &[least, size], span)?;
        if name == "isinf" {
            return Ok(is_large);
        }
        let is_finite = self.logic(Op::IsFinite, &[x], span)?;
        self.logic(Op::And, &[is_large, is_finite], span)
    }
}
