//! Parses statements, and the expressions that branch, loop and jump.

use super::ast::{Arm, Expr, ExprKind, Statement};
use super::exprs::{AND, Braces};
use super::{ItemKind, Parser, inner_attributes};
use crate::text::{Fragment, Result, Token};

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Result<Expr> {
        self.group("{").map(|group| Expr {
            at: group.at,
            kind: ExprKind::Block(group, None),
        })
    }

    fn condition(&mut self) -> Result<Box<Expr>> {
        self.binary(0, Braces::Body).map(Box::new)
    }

    pub(super) fn control(&mut self, braces: Braces) -> Result<Expr> {
        let (start, label) = (self.here(), self.lifetime());
        if label.is_some() {
            self.expect(":")?;
        }
        if self.peek(0).is_some_and(|token| token.bare().is("{")) {
            return self
                .group("{")
                .map(|group| self.node(start, ExprKind::Block(group, label)));
        }
        let before = *self;
        let kind = match self.take()?.text {
            "unsafe" | "const" => self.block()?.kind,
            "async" => {
                if self.sees("move") && self.sees_ahead(1, "{") {
                    self.take()?;
                }
                self.primary(braces)?;
                ExprKind::Async(&self.tokens[before.next..self.next])
            }
            "if" => {
                let (condition, then) = (self.condition()?, Box::new(self.block()?));
                let otherwise = self
                    .eat("else")
                    .then(|| self.control(braces).map(Box::new))
                    .transpose()?;
                ExprKind::If(condition, then, otherwise)
            }
            "let" => {
                let pattern = Box::new(self.pattern()?);
                self.expect("=")?;
                ExprKind::Let(pattern, Box::new(self.binary(AND, Braces::Body)?))
            }
            "match" => {
                let (subject, group) = (self.condition()?, self.group("{")?);
                ExprKind::Match(subject, self.within(group).arms()?)
            }
            // A loop is blamed by its head.
            "for" => {
                let pattern = Box::new(self.pattern()?);
                self.expect("in")?;
                let (items, at) = (self.condition()?, self.since(before.here()));
                return Ok(Expr {
                    at,
                    kind: ExprKind::For {
                        label,
                        pattern,
                        items,
                        body: Box::new(self.block()?),
                    },
                });
            }
            keyword @ ("while" | "loop") => {
                let condition = (keyword == "while").then(|| self.condition()).transpose()?;
                let at = self.since(before.here());
                return Ok(Expr {
                    at,
                    kind: ExprKind::While {
                        label,
                        condition,
                        body: Box::new(self.block()?),
                    },
                });
            }
            "break" => ExprKind::Break(self.lifetime(), self.optional(0, braces)?),
            "continue" => ExprKind::Continue(self.lifetime()),
            "return" => ExprKind::Return(self.optional(0, Braces::Struct)?),
            _ => return before.expected("an expression"),
        };
        Ok(self.node(start, kind))
    }

    fn arms(mut self) -> Result<Vec<Arm>> {
        let mut arms = Vec::new();
        if self
            .configuration
            .configure(inner_attributes(self.tokens))?
            .is_none()
        {
            return Err(self
                .here()
                .refuse("a `match` that `#![cfg]` removes cannot be analysed"));
        }
        while !self.is_done() {
            let is_kept = self.attributes()?.is_some();
            let (pattern, guard) = (
                self.pattern()?,
                self.eat("if").then(|| self.expr()).transpose()?,
            );
            self.expect("=>")?;
            let arm = Arm {
                pattern,
                guard,
                body: self.statement_expr()?,
            };
            arms.extend(is_kept.then_some(arm));
            self.eat(",");
        }
        Ok(arms)
    }

    /// Passes over an arm, a field or a statement.
    pub(super) fn pass_element(&mut self) -> Result<()> {
        self.written_attributes();
        let mut head = *self;
        let is_arm =
            head.pattern().is_ok() && (!head.eat("if") || head.expr().is_ok()) && head.eat("=>");
        if is_arm {
            *self = head;
        } else if self.sees_ahead(1, ":") && !self.sees_lifetime() {
            self.next += 2;
            let mut field = *self;
            if field.ty().is_ok() && (field.is_done() || field.eat(",")) {
                *self = field;
                return Ok(());
            }
        }
        self.statement(*self, &mut Vec::new())?;
        _ = self.eat(";") || self.eat(",");
        Ok(())
    }

    fn starts_block(&self) -> bool {
        match self.peek(0).and_then(Token::fragment) {
            Some((_, tokens)) => {
                let mut inner = Self::new(tokens, self.here(), self.configuration);
                inner.written_attributes();
                inner.starts_block()
            }
            None => {
                self.sees_lifetime()
                    || matches!(
                        self.text(),
                        "{" | "if" | "match" | "for" | "while" | "loop" | "unsafe" | "const"
                    )
            }
        }
    }

    /// An expression at the start of a statement, which a closing brace may end.
    fn statement_expr(&mut self) -> Result<Expr> {
        if !self.starts_block() {
            return self.expr();
        }
        let first = self.primary(Braces::Struct)?;
        // A fragment may hold more than its block.
        let is_block = matches!(
            first.bare().kind,
            ExprKind::Block(..)
                | ExprKind::If(..)
                | ExprKind::Match(..)
                | ExprKind::For { .. }
                | ExprKind::While { .. }
        );
        if is_block && !matches!(self.text(), "." | "?") {
            return Ok(first);
        }
        let operand = self.postfix(first)?;
        self.operators(operand, 0, Braces::Struct)
    }

    /// The contents of a block.
    pub fn statements(mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        while !self.is_done() {
            if self.eat(";") {
                if let Some(Statement::Expr(_, is_ended) | Statement::Macro(_, is_ended)) =
                    statements.last_mut()
                {
                    *is_ended = true;
                }
                continue;
            }
            let (before, count) = (self, statements.len());
            let is_kept = self.attributes()?.is_some();
            if !self.is_done() {
                self.statement(before, &mut statements)?;
            }
            if !is_kept {
                statements.truncate(count);
                self.eat(";");
            }
        }
        Ok(statements)
    }

    /// One statement without its `;`. `before` stands before its attributes.
    pub fn statement(&mut self, before: Self, statements: &mut Vec<Statement>) -> Result<()> {
        if let Some((kind, tokens)) = self.peek(0).and_then(Token::fragment) {
            let inner = Self::new(tokens, self.here(), self.configuration);
            let is_declaration = || inner.sees("let") || inner.starts_item();
            if matches!(kind, Fragment::Statement | Fragment::Item)
                || kind == Fragment::Any && is_declaration()
                || self.sees_forwarded_call()
            {
                statements.extend(inner.statements()?);
                return self.take().map(drop);
            }
        }
        if self.starts_item() {
            *self = before;
            let mut pieces = Vec::new();
            self.pieces(&mut pieces);
            statements.extend(pieces.into_iter().map(Statement::Item));
        } else if self.classify().0 == ItemKind::MacroCall {
            let path = self.path(false)?;
            statements.extend(
                self.macro_call(&path)
                    .map(|call| Statement::Macro(call, false)),
            );
        } else if self.eat("let") {
            let (pattern, ty) = (
                self.pattern()?,
                self.eat(":").then(|| self.ty()).transpose()?,
            );
            let value = self.eat("=").then(|| self.expr()).transpose()?;
            let otherwise = self.eat("else").then(|| self.block()).transpose()?;
            statements.push(Statement::Let {
                pattern,
                ty,
                value,
                otherwise,
            });
        } else {
            statements.push(Statement::Expr(self.statement_expr()?, false));
        }
        Ok(())
    }

    fn starts_item(mut self) -> bool {
        self.written_attributes();
        self.visibility();
        !matches!(self.classify().0, ItemKind::Other | ItemKind::MacroCall)
    }
}
