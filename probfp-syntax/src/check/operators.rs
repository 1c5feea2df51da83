//! Checks operators.

use super::{Checker, Expectation};
use crate::resolve::Item;
use crate::syntax::{Operator, ast};
use crate::text::Extent;
use crate::tree::{Expr, Kind, Typed};
use crate::types::{Head, Ty};

impl Checker {
    /// A method of a trait of std, and the type that the trait calls `Output`.
    fn operator_method(
        &mut self,
        (owner, name): (&'static str, &'static str),
        arguments: &[Ty],
    ) -> (Typed, Ty) {
        let method = self.solver.types.std_member(owner, name);
        self.solver.require_bounds(method, arguments);
        (
            self.typed(Ty::new(Head::Function(method), arguments)),
            self.solver
                .normalise(self.solver.types.declared(method).with(arguments)),
        )
    }

    pub(super) fn unary(
        &mut self,
        at: Extent,
        operand: &'static ast::Expr,
        is_minus: bool,
        expected: Expectation,
    ) -> Expr {
        let operand = self.expr(operand, expected);
        let ty = if self.solver.is_scalar(operand.ty()) {
            operand.ty()
        } else {
            self.solver.structure(operand.ty())
        };
        let kind = match operand.kind {
            Kind::Float(value) if is_minus => Kind::Float(-value),
            Kind::Int(value) if is_minus => Kind::Int(-value),
            _ if !self.solver.is_scalar(ty) && ty.head != Head::Never => {
                let (method, output) = self.operator_method(
                    if is_minus {
                        ("Neg", "neg")
                    } else {
                        ("Not", "not")
                    },
                    &[ty],
                );
                return self.node(at, output, Kind::Call(method, vec![operand]));
            }
            _ if is_minus => Kind::Negate(Box::new(operand)),
            _ => Kind::Not(Box::new(operand)),
        };
        self.node(at, ty, kind)
    }

    pub(super) fn logical(
        &mut self,
        at: Extent,
        kind: fn(Box<[Expr; 2]>) -> Kind,
        left: &'static ast::Expr,
        right: &'static ast::Expr,
    ) -> Expr {
        let left = self.expr_as(left, Ty::bool());
        let (diverges, right) = (self.diverges, self.expr_as(right, Ty::bool()));
        self.diverges = diverges;
        self.node(at, Ty::bool(), kind(Box::new([left, right])))
    }

    pub(super) fn binary(
        &mut self,
        at: Extent,
        operator: Operator,
        left: &'static ast::Expr,
        right: &'static ast::Expr,
    ) -> Expr {
        let (mut sides, method, ty) = self.operands(operator, false, left, right);
        if method.is_some() && operator.is_comparison() {
            sides = sides.map(|side| self.borrow(side, false));
        }
        self.node(at, ty, Kind::Binary(operator, Box::new(sides), method))
    }

    pub(super) fn update(
        &mut self,
        at: Extent,
        operator: Operator,
        target: &'static ast::Expr,
        value: &'static ast::Expr,
    ) -> Expr {
        let (sides, method, _) = self.operands(operator, true, target, value);
        self.node(
            at,
            Ty::unit(),
            Kind::Update(operator, Box::new(sides), method),
        )
    }

    /// Both sides, the method unless the operator is built in for them, and the type of the result.
    fn operands(
        &mut self,
        operator: Operator,
        assigns: bool,
        left: &'static ast::Expr,
        right: &'static ast::Expr,
    ) -> ([Expr; 2], Option<Typed>, Ty) {
        let (left, owner) = (
            self.free(left),
            self.solver.types.std(operator.method(assigns).0),
        );
        let (is_number, mut taken) = (self.solver.is_scalar(left.ty().referent()), None);
        // Numbers are spared the search for an `impl` of the user's, unless further code may heed it.
        // std compares a list with many types, which the model has in several modules.
        let is_of_lists = owner.name.is("PartialEq")
            && self
                .solver
                .inference
                .resolve(left.ty())
                .referent()
                .element()
                .is_some();
        let is_asked = match is_number {
            _ if is_of_lists => false,
            true => {
                operator.is_comparison()
                    && hands_on_expectation(right)
                    && !self.solver.inference.is_unsettled(left.ty())
            }
            false => heeds_expectation(right) || self.solver.inference.is_unsettled(left.ty()),
        };
        let expected = if is_asked {
            Expectation::Type(*taken.insert(self.right_type(owner, left.ty())))
        } else if operator.is_comparison()
            && self.solver.is_scalar(left.ty())
            && !self.solver.inference.is_unsettled(left.ty())
        {
            Expectation::Type(left.ty())
        } else if hands_on_expectation(right) {
            Expectation::Type(self.fresh())
        } else {
            Expectation::None
        };
        let mut right = self.expr(right, expected);
        let [a, mut b] = [left.ty(), right.ty()].map(|ty| {
            if self.solver.is_scalar(ty) {
                ty
            } else {
                self.solver.structure(ty)
            }
        });
        if self.solver.is_scalar(a) && (self.solver.is_scalar(b) || b.head == Head::Never) {
            if !operator.is_shift() {
                right = self.coerce(right, a);
            }
            taken
                .into_iter()
                .for_each(|taken| _ = self.solver.inference.unify(taken, right.ty()));
            return (
                [left, right],
                None,
                if operator.is_comparison() {
                    Ty::bool()
                } else {
                    a
                },
            );
        }
        // Where one `impl` is all there is, the right side is coerced to what it takes.
        let may_coerce = matches!(b.head, Head::Reference(_) | Head::Never | Head::Function(_));
        if taken.is_none() && may_coerce && !is_of_lists {
            taken = Some(self.right_type(owner, a));
        }
        if let Some(taken) = taken {
            (right, b) = (self.coerce(right, taken), taken);
        }
        let (method, output) = self.operator_method(operator.method(assigns), &[a, b]);
        // A reference to a number takes part as that number does.
        let [a, b] = [a, b].map(|ty| self.solver.inference.shallow(ty).referent());
        if !assigns
            && !operator.is_comparison()
            && self.solver.is_scalar(a)
            && self.solver.is_scalar(b)
        {
            self.solver.inference.unify(output, a);
            _ = operator.is_shift() || self.solver.inference.unify(a, b);
        }
        ([left, right], Some(method), output)
    }

    /// The type of an operator's right side, which is known at once if there is only one `impl`.
    fn right_type(&mut self, owner: &'static Item, left: Ty) -> Ty {
        let right = self.fresh();
        self.solver
            .require(Ty::new(Head::Implements(owner), [left, right]));
        self.solver.structure(right)
    }
}

/// Whether what is expected of an expression may reach a coercion or a literal within it.
fn heeds_expectation(expr: &ast::Expr) -> bool {
    use ast::ExprKind as E;
    match &expr.bare().kind {
        E::Negate(operand) | E::Not(operand) | E::Borrow { operand, .. } => {
            heeds_expectation(operand)
        }
        kind => !matches!(
            kind,
            E::Literal(_)
                | E::Path(_)
                | E::Field(..)
                | E::Index(..)
                | E::Deref(_)
                | E::Cast(..)
                | E::Binary(..)
        ),
    }
}

/// Whether it may hand what is expected of it on to further code.
fn hands_on_expectation(expr: &ast::Expr) -> bool {
    use ast::ExprKind as E;
    match &expr.bare().kind {
        E::Negate(operand) | E::Not(operand) | E::Borrow { operand, .. } => {
            hands_on_expectation(operand)
        }
        E::Call(_, arguments) | E::Method(_, _, arguments) => {
            arguments.iter().any(heeds_expectation)
        }
        _ => heeds_expectation(expr),
    }
}
