//! Checks macro calls, and gives the compiler's own macros their meaning.

use super::{Checker, Expectation};
use crate::resolve::Macro;
use crate::syntax::ast::{self, ExprKind, MacroCall};
use crate::syntax::{Attribute, Parser};
use crate::text::{Delimiter, Result, Token, Tokens, keep};
use crate::tree::{Expr, Kind};
use crate::types::{Head, IntType, Ty};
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
                    let tokens = expanded.map_or_else(
                        || {
                            self.site
                                .scope
                                .expand(call, self.site.link, self.macro_depth)
                        },
                        Ok,
                    )?;
                    if Parser::new(tokens, call.at, self.site.scope.krate)
                        .attributes()?
                        .is_none()
                    {
                        let refusal = call.at.refuse(
                            "a macro's expression that `#[cfg]` removes cannot be analysed",
                        );
                        return Err(refusal.help("put the `#[cfg]` on the call"));
                    }
                    // It is one expression, or a statement whose variables nothing can name.
                    let braces = Token::around(Delimiter::Brace, tokens, call.at);
                    let parsed = Parser::new(tokens, call.at, self.site.scope.krate)
                        .whole(|parser| parser.expr().inspect(|_| _ = parser.eat(";")));
                    let parsed = parsed.or_else(|refusal| {
                        braces
                            .group()
                            .map(|block| ast::Expr {
                                at: call.at,
                                kind: ExprKind::Block(block, None),
                            })
                            .ok_or(refusal)
                    })?;
                    Ok(self.within_macro(call, |checker| checker.expr(keep(parsed), expected)))
                }
            });
        let expr = checked.unwrap_or_else(|refusal| self.unread_macro(call, refusal));
        self.diverges |= expr.ty().head == Head::Never;
        expr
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
