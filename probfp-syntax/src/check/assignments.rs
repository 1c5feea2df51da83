//! Checks assignments. `(a, b) = value` is `let (x, y) = value; a = x; b = y;`.

use super::Checker;
use crate::syntax::ast::{self, ExprKind as E, Path, PatternKind as P};
use crate::text::{Expansion, Extent, Token, keep};
use crate::tree::{Block, Expr, Kind, Statement};
use crate::types::Ty;

/// Each place that is assigned to, with the variable that holds its value.
type Targets = Vec<(&'static ast::Expr, Token)>;

impl Checker {
    pub(super) fn assignment(
        &mut self,
        at: Extent,
        target: &'static ast::Expr,
        value: &'static ast::Expr,
    ) -> Expr {
        let mut targets = Vec::new();
        let pattern = pattern_of(target, &mut targets);
        if let P::Name { .. } = pattern.kind {
            let target = self.free(target);
            let value = self.expr_as(value, target.ty());
            return self.node(at, Ty::unit(), Kind::Assign(Box::new([target, value])));
        }
        let height = self.variables.height();
        let mut statements = vec![self.let_statement(keep(pattern), None, Some(value), None)];
        for (target, name) in targets {
            let value = keep(ast::Expr {
                at: target.at,
                kind: E::Path(Path::of(name)),
            });
            statements.push(Statement::Expr(self.assignment(target.at, target, value)));
        }
        let slots = self.variables.forget(height);
        self.node(
            at,
            Ty::unit(),
            Kind::Block(Block {
                label: None,
                statements,
                tail: None,
                slots,
            }),
        )
    }
}

fn pattern_of(target: &'static ast::Expr, targets: &mut Targets) -> ast::Pattern {
    let mut all =
        |items: &'static [ast::Expr]| items.iter().map(|item| pattern_of(item, targets)).collect();
    let kind = match &target.bare().kind {
        E::Discard => P::Wild,
        // In parentheses it is a tuple of its own.
        E::Range { .. }
            if matches!(target.kind, E::Grouped(_)) && target.at.text().starts_with('(') =>
        {
            P::Tuple(None, vec![pattern_of(target.bare(), targets)])
        }
        E::Range { .. } => P::Rest,
        E::Tuple(items) => P::Tuple(None, all(items)),
        E::Array(items) => P::Slice(all(items)),
        E::Call(callee, items) => match &callee.bare().kind {
            E::Path(path) => P::Tuple(Some(path.clone()), all(items)),
            _ => P::Tuple(None, all(items)),
        },
        E::Struct { path, fields, .. } => P::Struct(
            path.clone(),
            fields
                .iter()
                .map(|(name, item)| (*name, pattern_of(item, targets)))
                .collect(),
        ),
        _ => {
            // Its own mark keeps it apart from every other variable.
            let mark = Some(keep(Expansion {
                outer: None,
                definition: None,
                home: None,
            }));
            let name = Token {
                mark,
                ..Token::word("", target.at)
            };
            targets.push((target, name));
            P::Name {
                name,
                by_ref: false,
                is_mutable: false,
                inner: None,
            }
        }
    };
    ast::Pattern {
        at: target.at,
        kind,
    }
}
