//! Checks literals.

use super::{Checker, Expectation};
use crate::syntax::Number;
use crate::text::{Result, Token};
use crate::tree::{Expr, Kind};
use crate::types::{Head, IntType, Sort, Ty};
use probfp_runtime::Format;

impl Checker {
    pub(super) fn literal(&mut self, token: &'static Token, expected: Expectation) -> Result<Expr> {
        let byte = Ty::plain(Head::Int(IntType::unsigned(8)));
        let (ty, kind) = match token.text.as_bytes() {
            b"true" | b"false" => (Ty::bool(), Kind::Bool(token.is("true"))),
            [b'0'..=b'9', ..] => self.number(token, expected)?,
            [first @ (b'\'' | b'b'), .., b'\''] => {
                let code = token
                    .character()
                    .ok_or_else(|| token.at.refuse("this literal cannot be analysed"))?;
                (
                    if *first == b'b' {
                        byte
                    } else {
                        Ty::plain(Head::Char)
                    },
                    Kind::Int(u32::from(code).into()),
                )
            }
            [b'"' | b'r', ..] => (Ty::plain(Head::Str).reference(false), Kind::Text),
            _ => {
                return Err(token
                    .at
                    .refuse("this literal cannot be analysed")
                    .help("write its bytes as an array"));
            }
        };
        Ok(self.node(token.at, ty, kind))
    }

    fn number(&mut self, token: &Token, expected: Expectation) -> Result<(Ty, Kind)> {
        let unreadable = || {
            token
                .at
                .refuse("this literal cannot be analysed")
                .help("use an `f32`, an `f64`, or an integer under 2¹²⁷")
        };
        let number = Number::of(token.text);
        let hint = match expected {
            Expectation::Type(ty) | Expectation::Cast(ty) => {
                Some(self.solver.inference.shallow(ty))
            }
            Expectation::None => None,
        };
        if number.is_float() {
            let ty = match number.suffix {
                "f32" => Ty::plain(Head::Float(Format::F32)),
                "f64" => Ty::plain(Head::Float(Format::F64)),
                "" => hint
                    .filter(|hint| matches!(hint.head, Head::Float(_)))
                    .unwrap_or_else(|| self.solver.inference.fresh(Sort::Float)),
                _ => return Err(unreadable()),
            };
            return Ok((
                ty,
                Kind::Float(number.digits.parse().map_err(|_| unreadable())?),
            ));
        }
        let ty = match (number.suffix, hint.map(|hint| hint.head)) {
            ("", Some(head @ Head::Int(_))) => Ty::plain(head),
            ("", Some(Head::Char)) => Ty::plain(Head::Int(IntType::unsigned(8))),
            ("", _) => self.solver.inference.fresh(Sort::Int),
            (suffix, _) => Ty::plain(Head::Int(IntType::named(suffix).ok_or_else(unreadable)?)),
        };
        Ok((ty, Kind::Int(number.whole().ok_or_else(unreadable)?)))
    }
}
