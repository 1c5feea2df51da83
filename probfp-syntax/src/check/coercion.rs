//! Coercions, and the common type of branches.

use super::{Checker, Expectation};
use crate::limits::INDIRECTION;
use crate::tree::{Expr, Kind};
use crate::types::{Head, Solver, Step, Ty};

/// What turns a value into one of another type.
pub enum Coercion {
    Nothing,
    /// Go through these steps, and borrow again.
    Reborrow(Vec<Step>, bool),
    /// From an array to a slice, to a `dyn` type or to one with fewer auto traits, behind a reference, a pointer or a `Box`.
    Unsize {
        is_erased: bool,
    },
    Pointer,
}

/// Branches or elements, on their way to one type.
pub(super) struct Merge {
    hint: Option<Ty>,
    /// What each is told to expect.
    pub expectation: Expectation,
    ty: Option<Ty>,
    exprs: Vec<Expr>,
}

impl Merge {
    /// The expected type, or else that of the earlier ones.
    pub fn so_far(&self) -> Option<Ty> {
        self.hint.or(self.ty)
    }
}

impl Checker {
    pub(super) fn coerce(&mut self, expr: Expr, ty: Ty) -> Expr {
        self.try_coerce(expr, ty)
            .unwrap_or_else(|expr| self.mismatch(expr, ty))
    }

    /// Either the code does not compile, or the analysis has another type in mind than rustc.
    pub(super) fn mismatch(&mut self, expr: Expr, ty: Ty) -> Expr {
        let (expected, found) = (
            self.solver.inference.resolve(ty),
            self.solver.inference.resolve(expr.ty()),
        );
        let refusal = expr.at.refuse(format!(
            "the analysis expected `{expected}` here, and found `{found}`"
        ));
        let refusal = refusal.help("if this compiles, write it more plainly, with explicit types");
        // Even where it is never run, it may show that a type elsewhere is wrong. Text is hardly modelled.
        let is_text = |ty: Ty| {
            ty.parts()
                .any(|part| part.head == Head::Str || part.is_std("String"))
        };
        if expected.doubt().or(found.doubt()).is_none() && !is_text(expected) && !is_text(found) {
            self.solver.contradiction.get_or_insert(refusal.clone());
        }
        let unread = self.unread(expr.at, refusal, vec![expr]);
        self.solver.inference.unify(unread.ty(), ty);
        unread
    }

    #[expect(
        clippy::result_large_err,
        reason = "the expression comes back either way"
    )]
    pub(super) fn try_coerce(&mut self, expr: Expr, ty: Ty) -> Result<Expr, Expr> {
        match self.coercion(expr.ty(), ty) {
            Some(coercion) => Ok(self.apply(coercion, expr, ty)),
            None => Err(expr),
        }
    }

    fn apply(&mut self, coercion: Coercion, expr: Expr, ty: Ty) -> Expr {
        let (at, from, to) = (
            expr.at,
            self.solver.inference.shallow(expr.ty()),
            self.solver.inference.shallow(ty),
        );
        // A `&mut` is borrowed again rather than moved.
        let mut reborrowed = |expr: Expr, is_mutable: bool| match from.head {
            Head::Reference(true) => {
                let place = self.through(
                    expr,
                    &[Step {
                        from,
                        to: from.arguments[0],
                    }],
                );
                self.borrow(place, is_mutable)
            }
            _ => expr,
        };
        let is_mutable = matches!(to.head, Head::Reference(true) | Head::Pointer(true));
        match coercion {
            Coercion::Nothing => expr,
            Coercion::Reborrow(steps, is_mutable) => {
                let place = self.through(expr, &steps);
                self.borrow(place, is_mutable)
            }
            Coercion::Unsize { is_erased } => {
                let operand = Box::new(reborrowed(expr, is_mutable));
                self.node(
                    at,
                    ty,
                    if is_erased {
                        Kind::Erase(operand)
                    } else {
                        Kind::Cast(operand)
                    },
                )
            }
            Coercion::Pointer => {
                let operand = Box::new(reborrowed(expr, is_mutable));
                self.node(at, ty, Kind::Cast(operand))
            }
        }
    }

    pub(super) fn coercion(&mut self, from: Ty, to: Ty) -> Option<Coercion> {
        let is_number = self.solver.is_scalar(from);
        let from = if is_number {
            from
        } else {
            self.solver.structure(from)
        };
        if from.head == Head::Never {
            return Some(Coercion::Nothing);
        }
        let to = if is_number {
            to
        } else {
            self.solver.structure(to)
        };
        let unify = |checker: &mut Self, a, b| {
            checker
                .solver
                .attempt(|solver| solver.inference.unify(a, b).then_some(()))
        };
        match (from.head, to.head) {
            _ if is_number => self
                .solver
                .inference
                .unify(from, to)
                .then_some(Coercion::Nothing),
            (Head::Reference(false), Head::Reference(true) | Head::Pointer(true)) => None,
            (Head::Reference(_), Head::Reference(_)) if self.is_upcast(from, to) => None,
            (Head::Reference(_), Head::Reference(is_mutable)) => {
                self.unsizing(from, to).or_else(|| {
                    self.solver
                        .attempt(|solver| reborrowing(solver, from, to, is_mutable))
                })
            }
            (Head::Reference(_), Head::Pointer(_))
            | (Head::Pointer(true), Head::Pointer(false)) => {
                self.unsizing(from, to).or_else(|| {
                    unify(self, from.arguments[0], to.arguments[0]).map(|()| Coercion::Pointer)
                })
            }
            (
                Head::Function(_) | Head::Constructor(..) | Head::Closure(_),
                Head::FunctionPointer,
            ) => {
                let (inputs, output) = self.solver.signature(from)?;
                unify(self, Ty::new(to.head, [inputs, output]), to).map(|()| Coercion::Nothing)
            }
            _ if from.is_std("Box") && to.is_std("Box") => self
                .unsizing(from, to)
                .or_else(|| unify(self, from, to).map(|()| Coercion::Nothing)),
            _ => unify(self, from, to).map(|()| Coercion::Nothing),
        }
    }

    /// Whether it is from a `dyn` type to that of a supertrait, which comes before any `Deref` and is not modelled.
    fn is_upcast(&mut self, from: Ty, to: Ty) -> bool {
        let [source, target] = [from, to].map(|ty| self.solver.inference.shallow(ty.arguments[0]));
        let has = |bounds: &[Ty], sought: &Ty| bounds.iter().any(|bound| bound.head == sought.head);
        (source.head, target.head) == (Head::Dyn, Head::Dyn)
            && target.arguments.iter().any(|bound| {
                !has(source.arguments, bound) && has(&self.solver.types.bounds_of(source), bound)
            })
    }

    fn unsizing(&mut self, from: Ty, to: Ty) -> Option<Coercion> {
        let (source, target) = (
            self.solver.inference.shallow(from.arguments[0]),
            self.solver.inference.shallow(to.arguments[0]),
        );
        match (source.head, target.head) {
            (Head::Array, Head::Slice) => self.solver.attempt(|solver| {
                solver
                    .inference
                    .unify(source.arguments[0], target.arguments[0])
                    .then_some(Coercion::Unsize { is_erased: false })
            }),
            (Head::Dyn, Head::Dyn) if target.arguments.len() < source.arguments.len() => {
                let is_kept =
                    |bound: &Ty| !bound.is_auto_trait() || target.arguments.contains(bound);
                let narrower = Ty::new(
                    Head::Dyn,
                    Vec::from_iter(source.arguments.iter().copied().filter(is_kept)),
                );
                self.solver.attempt(|solver| {
                    solver
                        .inference
                        .unify(narrower, target)
                        .then_some(Coercion::Unsize { is_erased: false })
                })
            }
            (Head::Dyn | Head::Unknown(_), _) => None,
            // rustc does not unsize what it does not know, unless that must have a size.
            (_, Head::Dyn) if self.solver.inference.is_open(source) => {
                let refusal = self
                    .solver
                    .at
                    .refuse("cannot tell whether this becomes a `dyn` type or is one");
                self.solver
                    .contradiction
                    .get_or_insert(refusal.help("name the type, as in `let y: &S = …`"));
                None
            }
            (_, Head::Dyn) => {
                target
                    .arguments
                    .iter()
                    .for_each(|bound| self.solver.require(bound.about(source)));
                Some(Coercion::Unsize { is_erased: true })
            }
            _ => None,
        }
    }

    pub(super) fn merging(&mut self, expected: Expectation) -> Merge {
        let hint = self.hint(expected);
        let expectation = match expected {
            Expectation::Cast(ty) if ty.is_unsized() => expected,
            _ => hint.map_or(Expectation::None, Expectation::Type),
        };
        Merge {
            hint,
            expectation,
            ty: None,
            exprs: Vec::new(),
        }
    }

    pub(super) fn merge(&mut self, merge: &mut Merge, expr: Expr) {
        let own = self.solver.inference.shallow(expr.ty());
        let expr = match (merge.ty, merge.hint) {
            _ if own.head == Head::Never => expr,
            (None, hint) => {
                let coerced = match hint {
                    Some(hint) => self.try_coerce(expr, hint),
                    None => Err(expr),
                };
                merge.ty = hint.filter(|_| coerced.is_ok()).or(Some(own));
                coerced.unwrap_or_else(|expr| expr)
            }
            (Some(ty), _) => self.try_coerce(expr, ty).unwrap_or_else(|expr| {
                // The earlier ones may take this one's type, or all that of a function pointer.
                let common = self.solver.signature(own).map_or(own, |(inputs, output)| {
                    Ty::new(Head::FunctionPointer, [inputs, output])
                });
                merge.exprs = std::mem::take(&mut merge.exprs)
                    .into_iter()
                    .map(|earlier| self.coerce(earlier, common))
                    .collect();
                merge.ty = Some(common);
                expr
            }),
        };
        merge.exprs.push(expr);
    }

    pub(super) fn merged(&mut self, merge: Merge) -> (Ty, Vec<Expr>) {
        (
            merge.ty.unwrap_or_else(|| Ty::plain(Head::Never)),
            merge.exprs,
        )
    }
}

fn reborrowing(solver: &mut Solver, from: Ty, to: Ty, is_mutable: bool) -> Option<Coercion> {
    let (mut steps, mut ty) = (Vec::new(), from);
    while let Some(next) = solver.deref(ty).filter(|_| steps.len() < INDIRECTION) {
        steps.push(Step { from: ty, to: next });
        if solver
            .attempt(|solver| solver.inference.unify(next, to.arguments[0]).then_some(()))
            .is_some()
        {
            let is_same = steps.len() == 1 && from.head == Head::Reference(false);
            return Some(if is_same {
                Coercion::Nothing
            } else {
                Coercion::Reborrow(steps, is_mutable)
            });
        }
        ty = solver.structure(next);
    }
    None
}
