//! Checks macro calls, and gives the compiler's own macros their meaning.

use super::{Checker, Expectation};
use crate::resolve::Macro;
use crate::syntax::ast::{self, ExprKind, MacroCall};
use crate::syntax::{Attribute, Parser};
use crate::text::{Delimiter, Result, Token, Tokens, keep};
use crate::tree::{Expr, Kind};
use crate::types::{Head, IntType, Site, Ty};
use std::cell::Cell;

impl Checker {
    pub(super) fn within_macro<T>(
        &mut self,
        call: &MacroCall,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.macro_call.replace(self.place_of(call.at));
        self.macro_depth += 1;
        let result = check(self);
        (self.macro_call, self.macro_depth) = (outer, self.macro_depth - 1);
        result
    }

    /// A call that stands for an expression. The block's scope may have `expanded` it already.
    pub(super) fn macro_expr(
        &mut self,
        call: &'static MacroCall,
        expanded: Option<Tokens>,
        expected: Expectation,
    ) -> Expr {
        let checked = self
            .site
            .scope
            .find_macro(&call.path, self.site.link)
            .and_then(|found| match found {
                Macro::Native(name) if !matches!(name, "include" | "cfg_select") => {
                    self.native_macro(name, call)
                }
                _ => {
                    let Site { scope, link, owner } = self.site;
                    self.site.scope = scope.of_call(owner);
                    let parsed = self.expression_of(call, found, expanded);
                    self.site.scope = self.site.scope.of_expansion(call, found, link, owner);
                    let expr = parsed.map(|parsed| {
                        self.within_macro(call, |checker| checker.expr(keep(parsed), expected))
                    });
                    self.site.scope = scope;
                    expr
                }
            });
        let expr = checked.unwrap_or_else(|refusal| self.unread_macro(call, refusal));
        self.diverges |= expr.ty().head == Head::Never;
        expr
    }

    fn expression_of(
        &mut self,
        call: &MacroCall,
        found: Macro,
        expanded: Option<Tokens>,
    ) -> Result<ast::Expr> {
        let scope = self.site.scope;
        let tokens =
            expanded.map_or_else(|| scope.expand(call, self.site.link, self.macro_depth), Ok)?;
        let mut parser = Parser::new(tokens, call.at, scope.krate);
        if parser.attributes()?.is_none() {
            let refusal = call
                .at
                .refuse("a macro's expression that `#[cfg]` removes cannot be analysed");
            return Err(refusal.help("put the `#[cfg]` on the call"));
        }
        if parser.sees("let") {
            return parser.expected("an expression");
        }
        let parsed = parser.whole(|parser| parser.expr().inspect(|_| _ = parser.eat(";")));
        match (parsed, found) {
            // A model's macro may write statements, whose variables nothing can name.
            (Err(refusal), Macro::Rules(item)) if item.krate().model.is_some() => {
                let block = Token::around(Delimiter::Brace, tokens, call.at)
                    .group()
                    .ok_or(refusal)?;
                Ok(ast::Expr {
                    at: call.at,
                    kind: ExprKind::Block(block, None),
                })
            }
            (parsed, _) => parsed,
        }
    }

    /// Whether it is a closure, once any macro of the user's is expanded.
    pub(super) fn is_closure(&mut self, expr: &ast::Expr) -> bool {
        let ExprKind::Macro(call) = &expr.bare().kind else {
            return matches!(expr.bare().kind, ExprKind::Closure(_));
        };
        match self.site.scope.find_macro(&call.path, self.site.link) {
            Ok(found @ Macro::Rules(item)) if item.krate().model.is_none() => self
                .expression_of(call, found, None)
                .is_ok_and(|inner| self.within_macro(call, |checker| checker.is_closure(&inner))),
            _ => false,
        }
    }

    fn native_macro(&mut self, name: &str, call: &'static MacroCall) -> Result<Expr> {
        let (at, text) = (call.at, Ty::plain(Head::Str).reference(false));
        let (ty, kind) = match name {
            "cfg" => (
                Ty::bool(),
                Kind::Bool(
                    self.site.scope.krate.holds(Attribute::new(
                        call.input
                            .tokens()
                            .split(|token| token.is(","))
                            .next()
                            .unwrap_or_default(),
                        call.input.at,
                    ))?,
                ),
            ),
            "concat" | "stringify" | "env" | "file" | "module_path" | "include_str" => {
                (text, Kind::Text)
            }
            "line" | "column" => {
                let unread = self.unread(
                    at,
                    at.refuse(format!("`{name}!` cannot be analysed")),
                    Vec::new(),
                );
                (Ty::plain(Head::Int(IntType::U32)), unread.kind)
            }
            "format_args" => {
                return Ok(self.formatted(call, false, self.std_type("Arguments", []), Kind::Text));
            }
            "panic" => return Ok(self.formatted(call, false, Ty::plain(Head::Never), Kind::Panic)),
            "trace" | "debug" | "info" | "warn" | "error" => {
                return Ok(self.formatted(call, true, Ty::unit(), Kind::Tuple(Vec::new())));
            }
            _ => return Err(at.refuse(format!("the macro `{name}!` cannot be analysed"))),
        };
        Ok(self.node(at, ty, kind))
    }

    pub(super) fn aside(&mut self, operand: Expr, may_be_skipped: bool) -> Expr {
        self.node(
            operand.at,
            Ty::unit(),
            Kind::Aside {
                operand: Box::new(operand),
                has_effect: Cell::new(true),
                may_be_skipped,
            },
        )
    }
}
