//! Checks `*`, `&`, fields and indices.

use super::{Checker, Expectation};
use crate::syntax::ast;
use crate::text::{Extent, Result, Token};
use crate::tree::{Expr, Kind, Overload};
use crate::types::{Fit, Head, Sort, Step, Ty};

impl Checker {
    /// The place that the steps lead to.
    pub(super) fn through(&mut self, mut expr: Expr, steps: &[Step]) -> Expr {
        for step in steps {
            let (at, base, from) = (
                expr.at,
                Box::new(expr),
                self.solver.inference.shallow(step.from),
            );
            let kind = match from.head {
                Head::Reference(_) | Head::Pointer(_) => Kind::Deref(base),
                _ if from.is_std("Box") => Kind::Deref(base),
                _ if from.element().is_some() => Kind::AsSlice(base),
                _ => Kind::OverloadedDeref(
                    base,
                    self.overload(["Deref", "deref", "DerefMut", "deref_mut"], &[from]),
                ),
            };
            expr = self.node(at, step.to, kind);
        }
        expr
    }

    fn overload(
        &mut self,
        [shared, get, mutable, get_mut]: [&'static str; 4],
        arguments: &[Ty],
    ) -> Overload {
        let mut method = |owner, name| {
            self.typed(Ty::new(
                Head::Function(self.solver.types.std_member(owner, name)),
                arguments,
            ))
        };
        Overload {
            shared: method(shared, get),
            mutable: method(mutable, get_mut),
            spill: self.variables.fresh_slot(),
        }
    }

    pub(super) fn borrow(&mut self, place: Expr, is_mutable: bool) -> Expr {
        let (at, ty, place) = (place.at, place.ty().reference(is_mutable), Box::new(place));
        let kind = if is_mutable {
            Kind::BorrowMut(place, self.variables.fresh_slot())
        } else {
            Kind::Borrow(place)
        };
        self.node(at, ty, kind)
    }

    pub(super) fn borrow_expr(
        &mut self,
        at: Extent,
        operand: &'static ast::Expr,
        is_mutable: bool,
        is_raw: bool,
        expected: Expectation,
    ) -> Expr {
        let hint = self
            .hint(expected)
            .filter(|hint| matches!(hint.head, Head::Reference(_) | Head::Pointer(_)));
        let expected = hint.map_or(Expectation::None, |hint| {
            Expectation::of_pointee(self.solver.inference.shallow(hint.arguments[0]))
        });
        let operand = self.expr(operand, expected);
        let (target, reference) = (operand.ty(), self.borrow(operand, is_mutable));
        match is_raw {
            true => self.node(
                at,
                Ty::new(Head::Pointer(is_mutable), [target]),
                Kind::Cast(Box::new(reference)),
            ),
            false => Expr {
                at: self.place_of(at),
                ..reference
            },
        }
    }

    pub(super) fn deref_expr(&mut self, at: Extent, operand: &'static ast::Expr) -> Expr {
        let operand = self.free(operand);
        let found = self.solver.autoderef(operand.ty(), |solver, from| {
            let to = if let Head::Pointer(_) = from.head {
                Some(from.arguments[0])
            } else {
                solver.deref(from)
            };
            to.map(|to| Some(Step { from, to })).ok_or_else(|| {
                at.refuse(format!(
                    "`*` on `{}` cannot be analysed",
                    solver.inference.resolve(from)
                ))
            })
        });
        match found {
            Ok(Some((_, step))) => Expr {
                at: self.place_of(at),
                ..self.through(operand, &[step])
            },
            failure => self.failed(at, failure, "`*` cannot be analysed here", vec![operand]),
        }
    }

    fn failed<T>(
        &mut self,
        at: Extent,
        failure: Result<T>,
        message: &str,
        parts: Vec<Expr>,
    ) -> Expr {
        self.unread(
            at,
            failure.err().unwrap_or_else(|| at.refuse(message)),
            parts,
        )
    }

    pub(super) fn field(&mut self, at: Extent, base: &'static ast::Expr, name: &Token) -> Expr {
        let (base, scope) = (self.free(base), self.site.scope);
        let found = self.solver.autoderef(base.ty(), |solver, ty| {
            Ok(match ty.head {
                Head::Tuple => name
                    .text
                    .parse()
                    .ok()
                    .and_then(|index: usize| Some((index, *ty.arguments.get(index)?))),
                Head::Data(item) if item.kind != crate::syntax::ItemKind::Enum => {
                    let declared = &item.declaration()?.variants[0];
                    let index = declared
                        .field(name.text)
                        .filter(|&index| scope.sees(declared.fields[index].visibility, item.scope));
                    let types = solver.types.fields(item, 0);
                    index.map(|index| {
                        (
                            index,
                            solver.normalise(
                                types.get(index).unwrap_or(&types[0]).with(ty.arguments),
                            ),
                        )
                    })
                }
                _ => None,
            })
        });
        match found {
            Ok(Some((steps, (index, ty)))) => {
                let base = Box::new(self.through(base, &steps));
                self.node(at, ty, Kind::Field(base, index))
            }
            failure => self.failed(
                at,
                failure,
                &format!("the analysis finds no field `{}` here", name.text),
                vec![base],
            ),
        }
    }

    pub(super) fn index(
        &mut self,
        at: Extent,
        base: &'static ast::Expr,
        index: &'static ast::Expr,
    ) -> Expr {
        let (base, index) = (self.free(base), self.free(index));
        let position = self.solver.structure(index.ty());
        let is_range = matches!(position.head, Head::Data(item) if position.is_std(item.name.text) && item.name.text.starts_with("Range"));
        let is_number = position == Ty::usize()
            || self.solver.inference.sort(position) == Some(Sort::Int)
            || matches!(position.head, Head::Unknown(_));
        let mut taken = position;
        let found = self.solver.autoderef(base.ty(), |solver, ty| {
            Ok(match ty.element() {
                Some(element) if is_number => {
                    Some((solver.inference.unify(position, Ty::usize()), element))
                }
                Some(element) if is_range => Some((
                    position
                        .arguments
                        .iter()
                        .all(|&end| solver.inference.unify(end, Ty::usize())),
                    Ty::new(Head::Slice, [element]),
                )),
                // A block of the user's for this reference could not take such an index.
None if (is_number || is_range) && solver.inference.resolve(ty).referent().element().is_some() => None,
_ => {
                    // rustc stops at a type that has any index, and coerces to that.
                    let is_listed = ty.element().is_some()
                        || matches!(ty.head, Head::Data(item) if item.krate().model.is_some() && !ty.is_std("Box"));
                    let index = if is_listed {
                        position
                    } else {
                        solver.inference.fresh(Sort::Any)
                    };
                    let statement =
                        Ty::new(Head::Implements(solver.types.std("Index")), [ty, index]);
                    (!matches!(solver.check(statement), Fit::No)).then(|| {
                        solver.require(statement);
                        let output = Head::Projection(solver.types.std_member("Index", "Output"));
                        taken = index;
                        (false, solver.normalise(Ty::new(output, [ty, index])))
                    })
                }
            })
        });
        match found {
            Ok(Some((steps, (is_built_in, ty)))) => {
                let index = if taken.is(position) {
                    index
                } else {
                    self.coerce(index, taken)
                };
                let parts = Box::new([self.through(base, &steps), index]);
                let arguments = [parts[0].ty(), taken];
                let kind = if is_built_in {
                    Kind::Index(parts)
                } else {
                    self.solver.may_require(Ty::new(
                        Head::Implements(self.solver.types.std("IndexMut")),
                        arguments,
                    ));
                    Kind::OverloadedIndex(
                        parts,
                        self.overload(["Index", "index", "IndexMut", "index_mut"], &arguments),
                    )
                };
                self.node(at, ty, kind)
            }
            failure => self.failed(
                at,
                failure,
                "this index cannot be analysed",
                vec![base, index],
            ),
        }
    }
}
