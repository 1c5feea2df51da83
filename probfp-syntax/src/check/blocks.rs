//! Checks blocks and their statements.

use super::{Checker, Expectation};
use crate::syntax::{Configuration, ItemKind, Parser, Piece, ast, inner_attributes};
use crate::text::{Delimiter, Extent, Group, Result, Token, Tokens, keep_all};
use crate::tree::{Binding, Block, Expr, Kind, Statement};
use crate::types::{Head, Ty};

impl Checker {
    pub(super) fn block(
        &mut self,
        written: &'static Group,
        label: Option<Token>,
        expected: Expectation,
    ) -> Expr {
        let (outer, height, diverged) = (
            self.site,
            self.variables.height(),
            std::mem::take(&mut self.diverges),
        );
        if !matches!(
            outer
                .scope
                .krate
                .configure(inner_attributes(written.tokens())),
            Ok(Some(_))
        ) {
            return self.unread_tokens(
                written.at,
                written
                    .at
                    .refuse("a block that `#![cfg]` may remove cannot be analysed"),
                written.tokens(),
            );
        }
        self.site.scope = outer.scope.block(written, outer.link, outer.owner);
        let left_with = label.map(|_| self.target(expected));
        let id = left_with.map(|ty| self.variables.open_label(label, false, ty));
        let mut block = Block {
            label: id,
            statements: Vec::new(),
            tail: None,
            slots: Vec::new(),
        };
        self.statements(
            written.tokens(),
            written.at,
            true,
            Some(expected),
            &mut block,
        );
        block.tail = block.tail.map(|tail| self.towards(tail, expected));
        let mut ty = block.tail.as_ref().map_or_else(
            || {
                if self.diverges {
                    Ty::plain(Head::Never)
                } else {
                    Ty::unit()
                }
            },
            |tail| tail.ty(),
        );
        if let Some(left_with) = left_with.filter(|_| self.variables.close_label()) {
            block.tail = block
                .tail
                .map(|tail| Box::new(self.coerce(*tail, left_with)));
            (ty, self.diverges) = (left_with, false);
        }
        block.slots = self.variables.forget(height);
        (self.site, self.diverges) = (outer, self.diverges || diverged);
        self.node(written.at, ty, Kind::Block(block))
    }

    /// A block's value, coerced to what is expected if it can be.
    fn towards(&mut self, tail: Box<Expr>, expected: Expectation) -> Box<Expr> {
        match expected {
            Expectation::Type(ty) if !ty.is(tail.ty()) && ty.doubt().is_none() => {
                Box::new(self.try_coerce(*tail, ty).unwrap_or_else(|same| same))
            }
            _ => tail,
        }
    }

    /// Adds the statements among the tokens. With an expectation, the last may be the block's value.
    fn statements(
        &mut self,
        tokens: Tokens,
        at: Extent,
        is_block: bool,
        tail: Option<Expectation>,
        block: &mut Block,
    ) {
        let written = match Parser::new(tokens, at, self.site.scope.krate).statements() {
            Ok(written) => keep_all(written),
            Err(refusal) => {
                return Self::push(self.unread_tokens(at, refusal, tokens), tail, block);
            }
        };
        // A macro that writes nothing leaves the value to the statement before it.
        let last = match written {
            [_] => Some(0),
            _ => written
                .iter()
                .rposition(|statement| !self.writes_nothing(statement)),
        };
        let ends_block = |call: &ast::MacroCall| {
            let end = tokens.last().and_then(Token::group).filter(|_| is_block);
            end.is_some_and(|end| {
                std::ptr::eq(end, call.input) && end.delimiter != Delimiter::Brace
            })
        };
        for (index, statement) in written.iter().enumerate() {
            let tail = |is_ended: bool| tail.filter(|_| !is_ended && Some(index) == last);
            match statement {
                ast::Statement::Item(piece) => self.local_item(piece),
                ast::Statement::Let {
                    pattern,
                    ty,
                    value,
                    otherwise,
                } => {
                    let statement = self.let_statement(
                        pattern,
                        ty.as_ref(),
                        value.as_ref(),
                        otherwise.as_ref(),
                    );
                    block.statements.push(statement);
                }
                ast::Statement::Expr(expr, is_ended) => {
                    let expected = tail(*is_ended).unwrap_or(if *is_ended || Some(index) == last {
                        Expectation::None
                    } else {
                        Expectation::Type(Ty::unit())
                    });
                    Self::push(self.expr(expr, expected), tail(*is_ended), block);
                }
                // A call in parentheses that ends its block is an expression.
                ast::Statement::Macro(call, false) if ends_block(call) => {
                    let tokens = self.statement_expansion(call).ok().flatten();
                    let expected = tail(false).unwrap_or(Expectation::None);
                    Self::push(self.macro_expr(call, tokens, expected), tail(false), block)
                }
                ast::Statement::Macro(call, is_ended) => match self.statement_expansion(call) {
                    Ok(Some(tokens)) => self.within_macro(call, |checker| {
                        checker.statements(tokens, call.at, false, tail(*is_ended), block)
                    }),
                    Ok(None) => Self::push(
                        self.macro_expr(call, None, tail(*is_ended).unwrap_or(Expectation::None)),
                        tail(*is_ended),
                        block,
                    ),
                    Err(refusal) => {
                        Self::push(self.unread_macro(call, refusal), tail(*is_ended), block)
                    }
                },
            }
        }
    }

    fn writes_nothing(&mut self, statement: &ast::Statement) -> bool {
        let ast::Statement::Macro(call, false) = statement else {
            return false;
        };
        let Ok(Some(tokens)) = self.statement_expansion(call) else {
            return false;
        };
        Parser::new(tokens, call.at, self.site.scope.krate)
            .statements()
            .is_ok_and(|all| all.iter().all(|inner| self.writes_nothing(inner)))
    }

    fn push(expr: Expr, tail: Option<Expectation>, block: &mut Block) {
        match tail {
            Some(_) => block.tail = Some(Box::new(expr)),
            None => block.statements.push(Statement::Expr(expr)),
        }
    }

    /// The tokens of a macro call that may write items, which the block's scope has seen too.
    fn statement_expansion(&mut self, call: &ast::MacroCall) -> Result<Option<Tokens>> {
        let item = self
            .site
            .scope
            .is_block()
            .then(|| self.site.scope.item_ending_in(call.input))
            .flatten();
        item.filter(|item| !item.calls_model_macro())
            .map(|item| item.expanded())
            .transpose()
    }

    /// The block's scope has its items. Only the place of a macro, or of a module that may lend some, matters.
    fn local_item(&mut self, piece: &Piece) {
        if matches!(piece.kind, ItemKind::MacroDefinition | ItemKind::Module) {
            if let Some(brackets) = piece.brackets() {
                self.variables.define_macro(piece.name.text, brackets);
            }
            self.site.link = self.site.scope.item_of(piece).or(self.site.link);
        }
    }

    pub(super) fn let_statement(
        &mut self,
        pattern: &'static ast::Pattern,
        ty: Option<&'static ast::Type>,
        value: Option<&'static ast::Expr>,
        otherwise: Option<&'static ast::Expr>,
    ) -> Statement {
        let written = ty.map(|ty| self.ty(ty));
        let value = value.map(|value| match written {
            // A `ref` binds the place itself, which is not coerced.
            Some(ty) if self.has_ref(pattern) => {
                let value = self.free(value);
                match self.solver.inference.unify(value.ty(), ty) {
                    true => value,
                    false => self.coerce(value, ty),
                }
            }
            Some(ty) => self.expr_as(value, ty),
            None if self.has_ref(pattern) => self.free(value),
            None => {
                let open = self.fresh();
                self.expr_as(value, open)
            }
        });
        let ty = written
            .or(value.as_ref().map(Expr::ty))
            .filter(|ty| ty.head != Head::Never)
            .unwrap_or_else(|| self.fresh());
        let height = self.variables.height();
        let pattern = if otherwise.is_some() {
            self.refutable(pattern, ty)
        } else {
            self.pattern(pattern, ty, Binding::Value)
        };
        let otherwise = otherwise.map(|otherwise| {
            let (bound, diverges) = (self.variables.hide(height), self.diverges);
            let otherwise = Box::new(self.free(otherwise));
            self.variables.show(bound);
            self.diverges = diverges;
            otherwise
        });
        Statement::Let {
            pattern,
            value: value.map(|value| (value, self.variables.fresh_slot())),
            otherwise,
        }
    }
}
