//! Parses expressions.

use super::ast::{Closure, Expr, ExprKind, Path};
use super::{Operator, Parser};
use crate::text::{Extent, Fragment, Kind, Result, Token};

/// How tightly the operators that are no [`Operator`] bind.
const ASSIGN: u8 = 1;
const RANGE: u8 = 2;
const OR: u8 = 3;
pub(super) const AND: u8 = 4;
const CAST: u8 = 12;

/// Whether `Name {` starts a struct. In a condition the brace starts the body.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Braces {
    Struct,
    Body,
}

impl Parser<'_> {
    pub fn expr(&mut self) -> Result<Expr> {
        self.binary(0, Braces::Struct)
    }

    pub(super) fn node(&self, start: Extent, kind: ExprKind) -> Expr {
        Expr {
            at: self.since(start),
            kind,
        }
    }

    pub fn starts_expr(&self) -> bool {
        self.peek(0).is_some_and(|token| match token.kind {
            Kind::Symbol => matches!(
                self.text(),
                "-" | "!" | "*" | "&" | "&&" | "|" | "||" | "<" | "<<" | "::" | ".." | "..=" | "#"
            ),
            Kind::Word => !matches!(
                token.text,
                "as" | "else"
                    | "in"
                    | "fn"
                    | "impl"
                    | "pub"
                    | "struct"
                    | "enum"
                    | "mut"
                    | "ref"
                    | "where"
                    | "type"
                    | "use"
                    | "mod"
                    | "trait"
                    | "extern"
                    | "dyn"
            ),
            _ => token.fragment().is_none_or(|(kind, _)| kind.may_be_expr()),
        })
    }

    /// An operand that may be left out, as after `return` or `..`.
    pub(super) fn optional(&mut self, weakest: u8, braces: Braces) -> Result<Option<Box<Expr>>> {
        let is_there =
            self.starts_expr() && !self.sees("_") && !(braces == Braces::Body && self.sees("{"));
        is_there
            .then(|| self.binary(weakest, braces).map(Box::new))
            .transpose()
    }

    /// An expression whose operators bind more tightly than `weakest`.
    pub(super) fn binary(&mut self, weakest: u8, braces: Braces) -> Result<Expr> {
        if matches!(self.text(), ".." | "..=") {
            return self.range(None, braces);
        }
        let left = self.unary(braces)?;
        self.operators(left, weakest, braces)
    }

    pub(super) fn operators(
        &mut self,
        mut left: Expr,
        weakest: u8,
        braces: Braces,
    ) -> Result<Expr> {
        loop {
            let symbol = self.text();
            let operator = Operator::of_symbol(symbol);
            let update = symbol
                .strip_suffix('=')
                .filter(|_| operator.is_none())
                .and_then(Operator::of_symbol);
            let strength = match (operator, symbol) {
                (Some(operator), _) => operator.strength(),
                (_, "as") => CAST,
                (_, "&&") => AND,
                (_, "||") => OR,
                (_, ".." | "..=") => RANGE,
                _ if symbol == "=" || update.is_some() => ASSIGN,
                _ => 0,
            };
            if strength <= weakest {
                return Ok(left);
            }
            if strength == RANGE {
                return self.range(Some(Box::new(left)), braces);
            }
            self.take()?;
            let (start, first) = (left.at, Box::new(left));
            let mut right = |weakest| self.binary(weakest, braces).map(Box::new);
            let kind = match (operator, strength) {
                (Some(operator), _) => ExprKind::Binary(operator, first, right(strength)?),
                (_, AND) => ExprKind::And(first, right(AND)?),
                (_, OR) => ExprKind::Or(first, right(OR)?),
                (_, ASSIGN) => ExprKind::Assign(update, first, right(0)?),
                _ => ExprKind::Cast(first, Box::new(self.lone_type()?)),
            };
            left = self.node(start, kind);
        }
    }

    fn range(&mut self, start: Option<Box<Expr>>, braces: Braces) -> Result<Expr> {
        let dots = self.take()?;
        let (first, end) = (
            start.as_ref().map_or(dots.at, |start| start.at),
            self.optional(RANGE, braces)?,
        );
        Ok(self.node(
            first,
            ExprKind::Range {
                start,
                end,
                is_inclusive: dots.is("..="),
            },
        ))
    }

    fn unary(&mut self, braces: Braces) -> Result<Expr> {
        self.written_attributes();
        let start = self.here();
        let kind = match self.text() {
            symbol @ ("-" | "!" | "*") => {
                self.take()?;
                let operand = Box::new(self.unary(braces)?);
                match symbol {
                    "-" => ExprKind::Negate(operand),
                    "!" => ExprKind::Not(operand),
                    _ => ExprKind::Deref(operand),
                }
            }
            "&" | "&&" => {
                self.eat_first("&");
                let is_raw =
                    (self.sees_ahead(1, "const") || self.sees_ahead(1, "mut")) && self.eat("raw");
                let is_mutable = !(is_raw && self.eat("const")) && self.eat("mut");
                ExprKind::Borrow {
                    is_mutable,
                    is_raw,
                    operand: Box::new(self.unary(braces)?),
                }
            }
            _ => {
                let operand = self.primary(braces)?;
                return self.postfix(operand);
            }
        };
        Ok(self.node(start, kind))
    }

    pub(super) fn postfix(&mut self, mut operand: Expr) -> Result<Expr> {
        loop {
            let start = operand.at;
            let kind = match self.text() {
                "?" => self.take().map(|_| ExprKind::Try(Box::new(operand)))?,
                "(" => ExprKind::Call(Box::new(operand), self.call_arguments()?),
                "[" => {
                    let group = self.group("[")?;
                    ExprKind::Index(
                        Box::new(operand),
                        Box::new(self.within(group).whole(Self::expr)?),
                    )
                }
                "." => self.take().and_then(|_| self.member(operand))?,
                _ => return Ok(operand),
            };
            operand = self.node(start, kind);
        }
    }

    fn call_arguments(&mut self) -> Result<Vec<Expr>> {
        let group = self.group("(")?;
        self.within(group).list(Self::expr)
    }

    /// What follows a `.`.
    fn member(&mut self, base: Expr) -> Result<ExprKind> {
        if self.eat("await") {
            return Ok(ExprKind::Async(&[]));
        }
        if let Some(
            &index @ Token {
                kind: Kind::Literal,
                ..
            },
        ) = self.peek(0).map(Token::bare)
        {
            self.take()?;
            // The `0.1` of `pair.0.1` is one token, and so is the `0.` of `pair.0. len()`.
            let Some((first, second)) = index.text.split_once('.') else {
                return Ok(ExprKind::Field(Box::new(base), index));
            };
            let inner = self.node(
                base.at,
                ExprKind::Field(
                    Box::new(base),
                    Token {
                        text: first,
                        ..index
                    },
                ),
            );
            return if second.is_empty() {
                self.member(inner)
            } else {
                Ok(ExprKind::Field(
                    Box::new(inner),
                    Token {
                        text: second,
                        ..index
                    },
                ))
            };
        }
        let segment = self.segment(false)?;
        Ok(match self.sees("(") {
            true => ExprKind::Method(Box::new(base), segment, self.call_arguments()?),
            false => ExprKind::Field(Box::new(base), segment.name),
        })
    }

    /// A const argument, or an end of a range pattern.
    pub fn constant(&mut self) -> Result<Expr> {
        let start = self.here();
        match self.eat("-") {
            true => self
                .constant()
                .map(|operand| self.node(start, ExprKind::Negate(Box::new(operand)))),
            false => self.primary(Braces::Body),
        }
    }

    pub(super) fn primary(&mut self, braces: Braces) -> Result<Expr> {
        let Some(token) = self.peek(0) else {
            return self.expected("an expression");
        };
        let kind = match (token.kind, self.text()) {
            (Kind::Literal, _) | (_, "true" | "false") => ExprKind::Literal(self.take()?),
            (Kind::Group(group), "") if !self.is_path_fragment(braces) => {
                self.take()?;
                ExprKind::Grouped(Box::new(self.within(group).whole(Self::expr)?))
            }
            (Kind::Group(group), "(") => {
                self.take()?;
                let mut written = 0;
                let mut items = self.within(group).list(|inner| {
                    written += 1;
                    inner.expr()
                })?;
                // `#[cfg]` may leave one element of a pair.
                match group.tokens().last() {
                    Some(last) if written == 1 && items.len() == 1 && !last.is(",") => {
                        ExprKind::Grouped(Box::new(items.remove(0)))
                    }
                    _ => ExprKind::Tuple(items),
                }
            }
            (Kind::Group(group), "[") => self.take().and_then(|_| self.within(group).array())?,
            (_, "_") => self.take().map(|_| ExprKind::Discard)?,
            (_, "|" | "||" | "move") => self.closure(braces)?,
            (_, "for") if self.sees_ahead(1, "<") => {
                self.binder().and_then(|_| self.closure(braces))?
            }
            _ if self.starts_path() || token.is("") => self.named(braces)?,
            _ => return self.control(braces),
        };
        Ok(self.node(token.at, kind))
    }

    fn is_path_fragment(&self, braces: Braces) -> bool {
        match self.peek(0).and_then(Token::fragment) {
            Some((Fragment::Any, _)) => {
                self.sees_ahead(1, "::")
                    || braces == Braces::Struct && self.sees_ahead(1, "{") && { *self }
                        .type_path()
                        .is_ok()
            }
            fragment => matches!(fragment, Some((Fragment::Path | Fragment::Type, _))),
        }
    }

    /// The contents of `[…]` or `vec![…]`.
    pub fn array(mut self) -> Result<ExprKind> {
        if !self.tokens.iter().any(|token| token.is(";")) {
            return self.list(Self::expr).map(ExprKind::Array);
        }
        let item = Box::new(self.expr()?);
        self.expect(";")?;
        Ok(ExprKind::Repeat(item, Box::new(self.whole(Self::expr)?)))
    }

    /// A path, a macro call or a struct.
    fn named(&mut self, braces: Braces) -> Result<ExprKind> {
        let path = self.path(false)?;
        if let Some(call) = self.macro_call(&path) {
            return Ok(ExprKind::Macro(call));
        }
        if braces == Braces::Body || !self.sees("{") {
            return Ok(ExprKind::Path(path));
        }
        let (group, mut rest) = (self.group("{")?, None);
        let fields = self.within(group).list(|inner| {
            if inner.eat("..") {
                rest = inner.optional(0, Braces::Struct)?;
                return Ok(None);
            }
            let name = *inner.take()?.bare();
            let value = if inner.eat(":") {
                inner.expr()?
            } else {
                Expr {
                    at: name.at,
                    kind: ExprKind::Path(Path::of(name)),
                }
            };
            Ok(Some((name, value)))
        })?;
        Ok(ExprKind::Struct {
            path,
            fields: fields.into_iter().flatten().collect(),
            rest,
        })
    }

    pub(super) fn closure(&mut self, braces: Braces) -> Result<ExprKind> {
        let (is_move, mut parameters) = (self.eat("move"), Vec::new());
        self.eat_first("|");
        while !self.eat_first("|") {
            let is_kept = self.attributes()?.is_some();
            let parameter = (
                self.lone_pattern()?,
                self.eat(":").then(|| self.ty()).transpose()?,
            );
            parameters.extend(is_kept.then_some(parameter));
            self.eat(",");
        }
        let output = self.eat("->").then(|| self.ty()).transpose()?;
        let body = if output.is_some() {
            self.block()?
        } else {
            self.binary(0, braces)?
        };
        Ok(ExprKind::Closure(Box::new(Closure {
            is_move,
            parameters,
            output,
            body,
        })))
    }
}
