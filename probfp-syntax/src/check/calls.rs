//! Checks calls of functions, methods and closures.

use super::{Checker, Expectation};
use crate::syntax::ast::{self, Argument, ExprKind, Segment, TypeKind};
use crate::text::{Extent, Refusal, keep};
use crate::tree::{Expr, Kind};
use crate::types::{Autoref, Fit, Head, Ty};
use std::cell::Cell;

impl Checker {
    pub(super) fn call(
        &mut self,
        at: Extent,
        callee: &'static ast::Expr,
        arguments: &'static [ast::Expr],
        expected: Expectation,
    ) -> Expr {
        let (written, callee) = (callee, self.free(callee));
        let arguments = with_immediates(written, &callee, arguments);
        let count = arguments.len();
        let found = self.solver.autoderef(callee.ty(), |solver, ty| {
            if let Some(signature) = solver.signature(ty) {
                return Ok(Some(signature));
            }
            let inputs = Ty::new(
                Head::Tuple,
                (0..count)
                    .map(|_| solver.inference.fresh(crate::types::Sort::Any))
                    .collect::<Vec<_>>(),
            );
            let statement = Ty::new(Head::Implements(solver.types.std("FnOnce")), [ty, inputs]);
            if matches!(ty.head, Head::Reference(_))
                || ty.is_std("Box")
                || matches!(solver.check(statement), Fit::No)
            {
                return Ok(None);
            }
            Ok(Some((
                inputs,
                solver.normalise(Ty::new(
                    Head::Projection(solver.types.std_member("FnOnce", "Output")),
                    [ty, inputs],
                )),
            )))
        });
        let (steps, inputs, output) = match found {
            Ok(Some((steps, (inputs, output))))
                if self.solver.structure(inputs).arguments.len() == count =>
            {
                (steps, self.solver.structure(inputs), output)
            }
            failure => {
                let refusal = failure.err().unwrap_or_else(|| {
                    at.refuse("the analysis expected a function of as many arguments here")
                });
                return self.unread_call(at, refusal, callee, &arguments);
            }
        };
        let blockers = self.blockers.len();
        // A closure's result meets its parameters only by a coercion, which no hint crosses.
        let is_closure = matches!(
            self.solver
                .inference
                .shallow(steps.last().map_or(callee.ty(), |step| step.to))
                .head,
            Head::Closure(_)
        );
        let expected = if is_closure {
            Expectation::None
        } else {
            expected
        };
        let mut values = self.arguments(&arguments, inputs.arguments, output, expected);
        self.trust_closures(callee.ty(), &values);
        let kind = match (&callee.kind, callee.ty().head) {
            (Kind::Function, Head::Constructor(_, variant)) => {
                if output.is_std("Result") && variant == 1 {
                    self.blockers.truncate(blockers);
                    values = values
                        .into_iter()
                        .map(|value| self.failure(value))
                        .collect();
                }
                Kind::Struct {
                    variant,
                    fields: values.into_iter().enumerate().collect(),
                    rest: None,
                }
            }
            (Kind::Function, _) => Kind::Call(callee.typed, values),
            _ => {
                let callee = self.through(callee, &steps);
                Kind::CallValue(Box::new(self.as_called(callee, inputs)), values)
            }
        };
        self.node(at, output, kind)
    }

    /// A callee as the first of `Fn`, `FnMut` and `FnOnce` that it has takes it.
    fn as_called(&mut self, callee: Expr, inputs: Ty) -> Expr {
        let ty = self.solver.inference.shallow(callee.ty());
        let mut has = |name| {
            !matches!(
                self.solver.check(Ty::new(
                    Head::Implements(self.solver.types.std(name)),
                    [ty, inputs]
                )),
                Fit::No
            )
        };
        match ty.head {
            Head::Closure(address) if self.once_closures.get(&address) == Some(&false) => {
                let refusal = callee
                    .at
                    .refuse("cannot tell whether calling this closure consumes it");
                self.unread(
                    callee.at,
                    refusal.help("bind the closure with `let` before it is passed on"),
                    vec![callee],
                )
            }
            Head::Closure(address) if self.once_closures.contains_key(&address) => {
                self.moved(callee, ty)
            }
            Head::Closure(_) if callee.is_overloaded() => {
                let refusal = callee.at.refuse("cannot tell whether calling this closure takes the `Mut` form of `Deref` or `Index`");
                self.unread(
                    callee.at,
                    refusal.help("borrow it first, as in `let f = &*wrapper;`"),
                    vec![callee],
                )
            }
            // A function pointer is read before the arguments can change it.
            Head::Function(_) | Head::Constructor(..) | Head::FunctionPointer => {
                self.moved(callee, ty)
            }
            _ if !has("FnMut") => self.moved(callee, ty),
            _ if callee.is_overloaded() && !has("Fn") => self.borrow(callee, true),
            _ => callee,
        }
    }

    /// The contents of an `Err`.
    pub(super) fn failure(&mut self, operand: Expr) -> Expr {
        self.node(
            operand.at,
            operand.ty(),
            Kind::Failure {
                operand: Box::new(operand),
                has_effect: Cell::new(true),
            },
        )
    }

    fn unread_call(
        &mut self,
        at: Extent,
        refusal: Refusal,
        first: Expr,
        arguments: &[&'static ast::Expr],
    ) -> Expr {
        let unknown = Expectation::Type(Ty::unknown(refusal.clone()));
        let parts = [first]
            .into_iter()
            .chain(
                arguments
                    .iter()
                    .map(|argument| self.expr(argument, unknown)),
            )
            .collect();
        self.unread(at, refusal, parts)
    }

    pub(super) fn method_call(
        &mut self,
        at: Extent,
        receiver: &'static ast::Expr,
        segment: &'static Segment,
        arguments: &'static [ast::Expr],
        expected: Expectation,
    ) -> Expr {
        let receiver = self.free(receiver);
        self.solver.edition = self.site.scope.krate.home_of(&segment.name).edition();
        let arguments = &arguments.iter().collect::<Vec<_>>();
        let pick = match self
            .solver
            .method(receiver.ty(), segment.name.text, self.site.scope)
        {
            Ok(pick) => pick,
            Err(refusal) => return self.unread_call(at, refusal, receiver, arguments),
        };
        let mut receiver = self.through(receiver, &pick.steps);
        let ty = self.solver.inference.shallow(receiver.ty());
        receiver = match (pick.autoref, ty.head) {
            (Autoref::Shared | Autoref::Mutable, _) => {
                self.borrow(receiver, pick.autoref == Autoref::Mutable)
            }
            (_, Head::Reference(true)) => self.coerce(receiver, ty),
            _ => receiver,
        };
        let method = self.member(pick.item, pick.arguments, segment);
        match method.map(|method| (method, self.solver.signature(method))) {
            Ok((method, Some((inputs, output))))
                if inputs.arguments.len() == 1 + arguments.len() =>
            {
                let mut values =
                    self.arguments(arguments, &inputs.arguments[1..], output, expected);
                values.insert(0, receiver);
                self.trust_closures(method, &values);
                let method = self.typed(method);
                self.node(at, output, Kind::Call(method, values))
            }
            failure => self.unread_call(
                at,
                failure.err().unwrap_or_else(|| {
                    at.refuse("the analysis expected another number of arguments here")
                }),
                receiver,
                arguments,
            ),
        }
    }

    /// What the inputs would be if the output were as expected.
    pub(super) fn input_hints(
        &mut self,
        inputs: &[Ty],
        output: Ty,
        expected: Expectation,
    ) -> Vec<Ty> {
        match expected {
            Expectation::Type(ty)
                if output.has_variables()
                    && !self.solver.inference.is_open(ty)
                    && inputs.iter().any(|input| input.has_variables()) =>
            {
                let inputs = inputs
                    .iter()
                    .map(|&input| self.solver.inference.resolve(input));
                let inputs: Vec<Ty> = inputs.collect();
                self.solver.trial(|solver| {
                    match ty.doubt().is_none() && solver.inference.unify(output, ty) {
                        true => inputs
                            .iter()
                            .map(|&input| solver.inference.sharpened(input))
                            .collect(),
                        false => inputs.clone(),
                    }
                })
            }
            _ => inputs.to_vec(),
        }
    }

    fn arguments(
        &mut self,
        written: &[&'static ast::Expr],
        inputs: &[Ty],
        output: Ty,
        expected: Expectation,
    ) -> Vec<Expr> {
        let hints = self.input_hints(inputs, output, expected);
        let mut values: Vec<Option<Expr>> = written.iter().map(|_| None).collect();
        // Closures come last, when the most is known of their parameters.
        for takes_closures in [false, true] {
            for (index, argument) in written.iter().enumerate() {
                if values[index].is_none() && (takes_closures || !self.is_closure(argument)) {
                    values[index] = Some(self.argument(argument, inputs[index], hints[index]));
                }
            }
        }
        values.into_iter().flatten().collect()
    }

    /// An argument is coerced to the hint if it can be, so that `Some(&array)` may hold a slice.
    pub(super) fn argument(&mut self, written: &'static ast::Expr, input: Ty, hint: Ty) -> Expr {
        let expected = Expectation::of_pointee(self.solver.inference.shallow(hint));
        let value = self.expr(written, expected);
        let coerced = if hint.is(input) || matches!(expected, Expectation::Cast(_)) {
            Err(value)
        } else {
            self.try_coerce(value, hint)
        };
        match coerced {
            Ok(value) if self.solver.inference.unify(hint, input) => value,
            Ok(value) | Err(value) => self.coerce(value, input),
        }
    }
}

/// An intrinsic takes its last arguments in the call, as the model declares them, or as const arguments.
fn with_immediates(
    written: &'static ast::Expr,
    callee: &Expr,
    arguments: &'static [ast::Expr],
) -> Vec<&'static ast::Expr> {
    let immediates = match (&written.kind, callee.ty().head) {
        (ExprKind::Path(path), Head::Function(item))
            if item.krate().model.is_some() && callee.ty().arguments.is_empty() =>
        {
            path.last().arguments
        }
        _ => &[],
    };
    let value = |argument: &'static Argument| match argument {
        Argument::Constant(value) => Some(value),
        Argument::Type(ast::Type {
            at,
            kind: TypeKind::Path(path),
        }) => Some(keep(ast::Expr {
            at: *at,
            kind: ExprKind::Path(path.clone()),
        })),
        _ => None,
    };
    arguments
        .iter()
        .chain(immediates.iter().filter_map(value))
        .collect()
}
