//! Checks casts. As in rustc, one decides no type until all else is known and literals have their defaults.

use super::coercion::Coercion;
use super::{Checker, Expectation};
use crate::syntax::ast;
use crate::text::Extent;
use crate::tree::{Expr, Kind};
use crate::types::{Head, Sort, Ty};

/// A cast that is left for the end.
pub(super) struct Cast {
    from: Ty,
    to: Ty,
    at: Extent,
}

impl Checker {
    pub(super) fn cast(
        &mut self,
        at: Extent,
        operand: &'static ast::Expr,
        ty: &'static ast::Type,
        expected: Expectation,
    ) -> Expr {
        let to = self.ty(ty);
        let mut operand = self.expr(operand, Expectation::Cast(to));
        // The result is about to be coerced to what is expected, which fills a bare `_`.
        if self.solver.inference.is_open(to)
            && let Some(hint) = self.hint(expected).filter(|hint| hint.may_be_coerced())
        {
            self.solver.inference.unify(to, hint);
        }
        let to = self.solver.inference.shallow(to);
        let may_coerce = !self.solver.is_scalar(to) && !self.solver.is_scalar(operand.ty());
        if may_coerce {
            let from = self.solver.structure(operand.ty());
            let is_between_pointers =
                matches!((from.head, to.head), (Head::Pointer(_), Head::Pointer(_)))
                    && to.arguments[0].head != Head::Dyn;
            if is_between_pointers || self.is_undecided(from) || self.is_undecided(to) {
                self.casts.push(Cast { from, to, at });
            } else {
                let from = self.without_literals(from, at);
                operand.typed = self.typed(from);
                match self.try_coerce(operand, to) {
                    Ok(coerced) => {
                        return Expr {
                            at: self.place_of(at),
                            ..self.moved(coerced, to)
                        };
                    }
                    Err(same) => operand = same,
                }
            }
        }
        self.node(at, to, Kind::Cast(Box::new(operand)))
    }

    /// Whether the type, or what it points to, is open, so that any coercion is yet to be chosen.
    fn is_undecided(&self, ty: Ty) -> bool {
        let points = matches!(ty.head, Head::Reference(_) | Head::Pointer(_)) || ty.is_std("Box");
        self.solver
            .inference
            .is_open(if points { ty.arguments[0] } else { ty })
    }

    /// A type that becomes this one when the casts are decided, and until then tells no literal its type.
    fn without_literals(&mut self, from: Ty, at: Extent) -> Ty {
        match self.solver.inference.sort(from) {
            Some(Sort::Int | Sort::Float) => {
                let to = self.fresh();
                self.casts.push(Cast { from, to, at });
                to
            }
            _ => self
                .solver
                .inference
                .shallow(from)
                .map(|part| self.without_literals(part, at)),
        }
    }

    /// Lets the casts decide what is still open. It is too late for one to add steps to the tree.
    pub(super) fn decide_casts(&mut self) {
        for Cast { from, to, at } in std::mem::take(&mut self.casts) {
            let coercion = self.coercion(from, to);
            self.solver.finish();
            let [from, to] = [from, to].map(|ty| self.solver.inference.shallow(ty).head);
            let needs_steps = match &coercion {
                Some(Coercion::Reborrow(steps, _)) if steps.len() > 1 => true,
                Some(Coercion::Unsize { is_erased: true }) => true,
                _ => matches!(to, Head::Reference(_)) && (from != to || coercion.is_none()),
            };
            if needs_steps {
                let refusal = at.refuse("this cast coerces to a type that is known only later");
                self.solver
                    .contradiction
                    .get_or_insert(refusal.help("write the type in full"));
            }
        }
    }
}
