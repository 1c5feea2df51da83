//! Checks closures.

use super::{Checker, Expectation};
use crate::syntax::ast;
use crate::text::{Address, Extent, keep};
use crate::tree::{Binding, Closure, Expr, Kind};
use crate::types::{Head, Ty};

/// What is known of a closure before it is read.
#[derive(Default)]
struct Signature {
    inputs: Vec<Ty>,
    output: Option<Ty>,
    /// Whether it is to be no more than a `FnOnce`.
    is_once: bool,
}

impl Signature {
    fn of(inputs: Vec<Ty>, output: Ty) -> Self {
        Self {
            inputs,
            output: Some(output),
            is_once: false,
        }
    }
}

impl Checker {
    pub(super) fn closure(
        &mut self,
        at: Extent,
        written: &'static ast::Closure,
        expected: Expectation,
    ) -> Expr {
        let known = self.expected_signature(expected, written.parameters.len());
        let (outer, height) = (
            (self.diverges, self.variables.jumps),
            self.variables.height(),
        );
        self.variables.open_frame();
        let mut parameters = Vec::new();
        for (index, (pattern, ty)) in written.parameters.iter().enumerate() {
            let ty = self.written_or(ty.as_ref(), known.inputs.get(index).copied());
            parameters.push((self.pattern(pattern, ty, Binding::Value), self.typed(ty)));
        }
        let output = self.written_or(written.output.as_ref(), known.output);
        self.diverges = false;
        let (body, label) = (
            self.returning(&written.body, output),
            self.variables.exit().id,
        );
        let frame = self.variables.close_frame();
        self.variables.forget(height);
        (self.diverges, self.variables.jumps) = outer;
        let inputs = Ty::new(
            Head::Tuple,
            parameters
                .iter()
                .map(|(_, typed)| typed.ty)
                .collect::<Vec<_>>(),
        );
        let closure = keep(Closure {
            captures: frame.captures,
            is_move: written.is_move,
            parameters,
            body,
            slots: frame.slots,
            label,
        });
        if known.is_once {
            self.once_closures
                .insert(Address::of(closure), !written.is_move);
        }
        self.node(
            at,
            Ty::new(Head::Closure(Address::of(closure)), [inputs, output]),
            Kind::Closure(closure),
        )
    }

    /// rustc surely sees the `FnOnce` bound of a closure that is written as the argument for a parameter with that bound.
    pub(super) fn trust_closures(&mut self, function: Ty, arguments: &[Expr]) {
        let types = self.solver.types;
        let (item, inputs) = match function.head {
            _ if self.once_closures.is_empty() => return,
            Head::Function(item) => (item, types.inputs(item)),
            Head::Constructor(item, variant) => (item, types.fields(item, variant)),
            _ => return,
        };
        let once = Head::Implements(types.std("FnOnce"));
        for (argument, &input) in arguments.iter().zip(inputs) {
            if let (Kind::Closure(_), Head::Closure(address)) = (&argument.kind, argument.ty().head)
                && types
                    .predicates(item)
                    .iter()
                    .any(|bound| bound.head == once && bound.arguments[0] == input)
            {
                self.once_closures
                    .entry(address)
                    .and_modify(|is_sure| *is_sure = true);
            }
        }
    }

    fn written_or(&mut self, written: Option<&'static ast::Type>, known: Option<Ty>) -> Ty {
        let ty = written
            .map_or_else(|| None, |written| Some(self.ty(written)))
            .or(known)
            .unwrap_or_else(|| self.fresh());
        known.into_iter().for_each(|known| {
            _ = self
                .solver
                .attempt(|solver| solver.inference.unify(ty, known).then_some(()))
        });
        ty
    }

    /// What the bounds on the expected type say of the closure's inputs and output.
    fn expected_signature(&mut self, expected: Expectation, count: usize) -> Signature {
        let (Expectation::Type(ty) | Expectation::Cast(ty)) = expected else {
            return Signature::default();
        };
        self.solver.settle();
        let ty = self.solver.inference.shallow(ty);
        let statements = match ty.head {
            Head::Unknown(_) => return Signature::of(vec![ty; count], ty),
            Head::FunctionPointer => {
                return Signature::of(ty.arguments[0].arguments.to_vec(), ty.arguments[1]);
            }
            Head::Variable(_) => self.solver.types.elaborate(self.solver.waiting_for(ty)),
            _ => self.solver.types.bounds_of(ty),
        };
        let output = Head::Projection(self.solver.types.std_member("FnOnce", "Output"));
        let is_output = |statement: &&Ty| {
            statement.head == Head::Equals && statement.arguments[0].head == output
        };
        let Some(found) = statements.iter().find(is_output) else {
            return Signature::default();
        };
        let inputs = self.solver.normalise(found.arguments[0].arguments[1]);
        let may_repeat = Head::Implements(self.solver.types.std("FnMut"));
        Signature {
            inputs: self.solver.inference.shallow(inputs).arguments.to_vec(),
            output: Some(self.solver.normalise(found.arguments[1])),
            is_once: statements
                .iter()
                .all(|statement| statement.head != may_repeat),
        }
    }

    /// The body of a function or a closure.
    pub(super) fn returning(&mut self, body: &'static ast::Expr, output: Ty) -> Expr {
        self.variables.open_label(None, false, output);
        let body = self.expr_as(body, output);
        if body.ty().head == Head::Never && self.solver.inference.is_open(output) {
            let diverging = self.solver.inference.fresh(crate::types::Sort::Diverging);
            self.solver.inference.unify(output, diverging);
        }
        body
    }
}
