//! Accounts for what cannot be read.
//!
//! Such an expression gets an unknown type and stands in the tree with its reason, so it matters only
//! if it is reached. It holds all that it could change or decide: a literal whose type it could have
//! decided has no default, and an assertion around it has an effect.

use super::Checker;
use crate::resolve::Macro;
use crate::syntax::ast::MacroCall;
use crate::text::{Extent, Refusal, Token, Tokens, words};
use crate::tree::{Expr, Kind};
use crate::types::Ty;

const JUMPS: [&str; 4] = ["return", "break", "continue", "?"];

impl Checker {
    /// Notes something that cannot be read, and gives the type of what comes of it.
    pub(super) fn block_on(&mut self, refusal: &mut Refusal) -> Ty {
        if refusal.0.at.file.path.as_os_str().is_empty() {
            refusal.0.at = self.place_of(refusal.0.at);
        }
        self.blockers.push(refusal.clone());
        Ty::unknown(refusal.clone())
    }

    /// An expression that cannot be read, around the parts of it that can.
    pub(super) fn unread(&mut self, at: Extent, mut refusal: Refusal, parts: Vec<Expr>) -> Expr {
        let ty = self.block_on(&mut refusal);
        if let Some(reason) = ty.doubt() {
            parts
                .iter()
                .for_each(|part| self.solver.inference.cast_doubt(part.ty(), reason));
        }
        self.node(at, ty, Kind::Unread(refusal, parts))
    }

    /// Tokens that cannot be read, which may do anything with the variables that they name, and may jump.
    pub(super) fn unread_tokens(&mut self, at: Extent, refusal: Refusal, tokens: Tokens) -> Expr {
        let parts = self.mentions(at, tokens);
        self.unread(at, refusal, parts)
    }

    /// A call that cannot be expanded. What the macro adds may name variables too.
    pub(super) fn unread_macro(&mut self, call: &MacroCall, refusal: Refusal) -> Expr {
        let input = call.input.tokens();
        let mut parts = self.mentions(call.at, input);
        let definition = self.site.scope.find_macro(&call.path, self.site.link);
        parts.extend(match definition {
            Ok(Macro::Procedural(krate)) => {
                let could_write = |name: &str| krate.could_write(name, input);
                self.reach_of_unread(call.at, could_write, JUMPS.into_iter().any(could_write))
            }
            Ok(Macro::Rules(item)) if item.scope.is_block() => {
                self.reach_of_unread(call.at, |_| true, true)
            }
            Ok(Macro::Rules(item)) => {
                self.reach_of_unread(call.at, |_| false, words(item.tokens).any(is_jump))
            }
            _ => Vec::new(),
        });
        self.unread(call.at, refusal, parts)
    }

    fn mentions(&mut self, at: Extent, tokens: Tokens) -> Vec<Expr> {
        let names = words(tokens).filter(|word| word.is_word());
        let mut parts: Vec<Expr> = names.filter_map(|word| self.variable(word).ok()?).collect();
        parts.extend(self.counts_in(tokens));
        // A macro of this body sees the variables around its definition.
        let calls_own = words(tokens).any(|word| self.variables.has_macro(word.text));
        parts.extend(self.reach_of_unread(
            at,
            |_| calls_own,
            calls_own || words(tokens).any(is_jump),
        ));
        parts
    }

    /// The variables in scope that `may_name` accepts. Each jump has the type of the value that it would carry.
    pub(super) fn reach_of_unread(
        &mut self,
        at: Extent,
        may_name: impl Fn(&str) -> bool,
        may_jump: bool,
    ) -> Vec<Expr> {
        let mut parts = Vec::new();
        for variable in self.variables.in_scope(may_name) {
            let local = self.reach(variable);
            parts.push(self.node(at, variable.ty, Kind::Local(local)));
        }
        for label in self
            .variables
            .open_labels()
            .into_iter()
            .filter(|_| may_jump)
        {
            parts.push(self.node(at, label.ty, Kind::Jump(label.id, None)));
        }
        parts
    }
}

fn is_jump(word: &Token) -> bool {
    JUMPS.contains(&word.text)
}
