//! Checks branches, loops and jumps.

use super::{Checker, Expectation};
use crate::syntax::ast::{self, ExprKind as E};
use crate::text::{Extent, Result, Token};
use crate::tree::{Arm, Binding, Block, Expr, Kind, Pattern, Statement};
use crate::types::{Head, Ty};

impl Checker {
    pub(super) fn control(
        &mut self,
        written: &'static ast::Expr,
        expected: Expectation,
    ) -> Result<Expr> {
        let (at, never) = (written.at, Ty::plain(Head::Never));
        let (ty, kind) = match &written.kind {
            E::If(condition, then, otherwise) => {
                self.branch(condition, then, otherwise.as_deref(), expected)
            }
            E::Let(pattern, subject) => {
                let subject = self.free(subject);
                (
                    Ty::bool(),
                    Kind::Let(
                        self.refutable(pattern, subject.ty()),
                        Box::new(subject),
                        self.variables.fresh_slot(),
                    ),
                )
            }
            E::Match(subject, arms) => self.choice(subject, arms, expected),
            E::For {
                label,
                pattern,
                items,
                body,
            } => (Ty::unit(), self.for_loop(*label, pattern, items, body)),
            E::While {
                label,
                condition,
                body,
            } => self.while_loop(*label, condition.as_deref(), body, expected),
            E::Break(label, value) => {
                let label = self.variables.label(*label, at)?;
                label.is_left = true;
                let (id, ty) = (label.id, label.ty);
                (never, self.jump(id, value.as_deref(), ty))
            }
            E::Continue(label) => {
                self.variables.jumps += usize::from(label.is_some());
                (
                    never,
                    Kind::Jump(self.variables.label(*label, at)?.id + 1, None),
                )
            }
            E::Return(value) => {
                let exit = self.variables.exit();
                (never, self.jump(exit.id, value.as_deref(), exit.ty))
            }
            E::Try(operand) => return Ok(self.attempt(at, operand)),
            _ => return Err(at.refuse("this syntax cannot be analysed")),
        };
        Ok(self.node(at, ty, kind))
    }

    fn jump(&mut self, target: usize, value: Option<&'static ast::Expr>, ty: Ty) -> Kind {
        self.variables.jumps += 1;
        if value.is_none() {
            self.solver.inference.unify(ty, Ty::unit());
        }
        Kind::Jump(target, value.map(|value| Box::new(self.expr_as(value, ty))))
    }

    /// Checks something that may not run, and says whether it diverges.
    fn perhaps<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let before = std::mem::take(&mut self.diverges);
        (check(self), std::mem::replace(&mut self.diverges, before))
    }

    fn branch(
        &mut self,
        condition: &'static ast::Expr,
        then: &'static ast::Expr,
        otherwise: Option<&'static ast::Expr>,
        expected: Expectation,
    ) -> (Ty, Kind) {
        let (height, blockers) = (self.variables.height(), self.blockers.len());
        let condition = self.expr_as(condition, Ty::bool());
        let (unreadable, mut merge, mut all_diverge) = (
            blockers..self.blockers.len(),
            self.merging(expected),
            otherwise.is_some(),
        );
        for side in [then].into_iter().chain(otherwise) {
            let (side, diverges) = self.perhaps(|checker| checker.expr(side, merge.expectation));
            self.variables.forget(height);
            self.merge(&mut merge, side);
            all_diverge &= diverges;
        }
        self.diverges |= all_diverge;
        let (ty, mut sides) = self.merged(merge);
        let (then, otherwise) = (sides.remove(0), sides.pop());
        if otherwise.is_none() {
            self.solver.inference.unify(ty, Ty::unit());
        }
        let ty = if otherwise.is_some() { ty } else { Ty::unit() };
        // A branch that only panics makes the whole an assertion.
        let survivor = match otherwise {
            otherwise if then.only_panics() && !condition.binds() => otherwise,
            Some(otherwise) if otherwise.only_panics() && !condition.binds() => Some(then),
            otherwise => {
                return (
                    ty,
                    Kind::If(Box::new([condition, then]), otherwise.map(Box::new)),
                );
            }
        };
        self.blockers.drain(unreadable);
        let statements = vec![Statement::Expr(self.aside(condition, false))];
        (
            ty,
            Kind::Block(Block {
                label: None,
                statements,
                tail: survivor.map(Box::new),
                slots: Vec::new(),
            }),
        )
    }

    fn choice(
        &mut self,
        subject: &'static ast::Expr,
        arms: &'static [ast::Arm],
        expected: Expectation,
    ) -> (Ty, Kind) {
        let (subject, mut merge, mut heads, mut all_diverge) =
            (self.free(subject), self.merging(expected), Vec::new(), true);
        // All patterns come first, and may tell the subject's type.
        let (height, mut patterns) = (self.variables.height(), Vec::new());
        for arm in arms {
            patterns.push((
                self.refutable(&arm.pattern, subject.ty()),
                self.variables.hide(height),
            ));
        }
        for (arm, (pattern, bound)) in arms.iter().zip(patterns) {
            let (body, diverges) = self.scoped(|checker| {
                checker.variables.show(bound);
                heads.push((
                    pattern,
                    checker
                        .perhaps(|checker| {
                            arm.guard
                                .as_ref()
                                .map(|guard| checker.expr_as(guard, Ty::bool()))
                        })
                        .0,
                ));
                checker.perhaps(|checker| checker.expr(&arm.body, merge.expectation))
            });
            self.merge(&mut merge, body);
            all_diverge &= diverges;
        }
        self.diverges |= all_diverge;
        let (ty, bodies) = self.merged(merge);
        let arms = heads
            .into_iter()
            .zip(bodies)
            .map(|((pattern, guard), body)| Arm {
                pattern,
                guard,
                body,
            })
            .collect();
        (
            ty,
            Kind::Match(Box::new(subject), self.variables.fresh_slot(), arms),
        )
    }

    fn for_loop(
        &mut self,
        name: Option<Token>,
        pattern: &'static ast::Pattern,
        items: &'static ast::Expr,
        body: &'static ast::Expr,
    ) -> Kind {
        let (items, types) = (self.free(items), self.solver.types);
        let source = [items.ty()];
        let [item, iterator] = ["Item", "IntoIter"].map(|name| {
            self.solver.normalise(Ty::new(
                Head::Projection(types.std_member("IntoIterator", name)),
                source,
            ))
        });
        let into_iter = self.typed(Ty::new(
            Head::Function(types.std_member("IntoIterator", "into_iter")),
            source,
        ));
        let items = Box::new(self.node(items.at, iterator, Kind::Call(into_iter, vec![items])));
        let (label, jumps) = (
            self.variables.open_label(name, true, Ty::unit()),
            self.variables.jumps,
        );
        let (pattern, body) = self.scoped(|checker| {
            (
                checker.pattern(pattern, item, Binding::Value),
                Box::new(
                    checker
                        .perhaps(|checker| checker.expr_as(body, Ty::unit()))
                        .0,
                ),
            )
        });
        self.variables.close_label();
        Kind::For {
            label,
            pattern,
            items,
            body,
            may_leave: self.variables.jumps > jumps,
        }
    }

    fn while_loop(
        &mut self,
        name: Option<Token>,
        condition: Option<&'static ast::Expr>,
        body: &'static ast::Expr,
        expected: Expectation,
    ) -> (Ty, Kind) {
        let ty = if condition.is_some() {
            Ty::unit()
        } else {
            self.target(expected)
        };
        let label = self.variables.open_label(name, true, ty);
        let ((condition, body), _) = self.perhaps(|checker| {
            checker.scoped(|checker| {
                (
                    condition.map(|condition| Box::new(checker.expr_as(condition, Ty::bool()))),
                    Box::new(checker.expr_as(body, Ty::unit())),
                )
            })
        });
        let is_endless = !self.variables.close_label() && condition.is_none();
        (
            if is_endless {
                Ty::plain(Head::Never)
            } else {
                ty
            },
            Kind::While {
                label,
                condition,
                body,
            },
        )
    }

    /// `?`, as the `match` that it stands for.
    fn attempt(&mut self, at: Extent, operand: &'static ast::Expr) -> Expr {
        let (operand, exit) = (self.free(operand), self.variables.exit());
        let ty = self.solver.structure(operand.ty());
        self.variables.jumps += 1;
        let is_option = ty.is_std("Option");
        if !is_option && !ty.is_std("Result") {
            let refusal = ty.doubt().cloned().unwrap_or_else(|| {
                at.refuse("`?` can be analysed on an `Option` or a `Result` only")
            });
            let jump = self.node(at, Ty::plain(Head::Never), Kind::Jump(exit.id, None));
            return self.unread(at, refusal, vec![operand, jump]);
        }
        let returned = ty.map(|_| self.fresh());
        self.solver.inference.unify(returned, exit.ty);
        let (success, value) = self.payload(at, usize::from(is_option), ty.arguments[0]);
        let (failure, fields) = match is_option {
            true => (Pattern::Wild, Vec::new()),
            false => {
                let ((pattern, error), from) = (
                    self.payload(at, 1, ty.arguments[1]),
                    self.solver.types.std_member("From", "from"),
                );
                let arguments = [returned.arguments[1], error.ty()];
                self.solver.require_bounds(from, &arguments);
                let from = self.typed(Ty::new(Head::Function(from), arguments));
                let converted = self.node(at, arguments[0], Kind::Call(from, vec![error]));
                (pattern, vec![(0, self.failure(converted))])
            }
        };
        let result = self.node(
            at,
            returned,
            Kind::Struct {
                variant: usize::from(!is_option),
                fields,
                rest: None,
            },
        );
        let jump = self.node(
            at,
            Ty::plain(Head::Never),
            Kind::Jump(exit.id, Some(Box::new(result))),
        );
        let arms = vec![
            Arm {
                pattern: success,
                guard: None,
                body: value,
            },
            Arm {
                pattern: failure,
                guard: None,
                body: jump,
            },
        ];
        let spill = self.variables.fresh_slot();
        self.node(
            at,
            ty.arguments[0],
            Kind::Match(Box::new(operand), spill, arms),
        )
    }

    /// The pattern `Variant(x)`, and the expression `x`.
    fn payload(&mut self, at: Extent, variant: usize, ty: Ty) -> (Pattern, Expr) {
        let local = self.nameless(false);
        (
            Pattern::Fields(variant, vec![(0, self.parameter(local, ty).0)]),
            self.node(at, ty, Kind::Local(local)),
        )
    }
}
