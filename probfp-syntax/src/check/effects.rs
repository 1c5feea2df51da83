//! Decides, once all types are known, what closures borrow and which assertions have effects.

use crate::limits::INDIRECTION;

use crate::tree::{Closure, Expr, Kind, Local, Pattern, Statement, Use, Uses};
use crate::types::{Fit, Head, Solver, Ty};

/// Settles every closure, assertion and `Err` in a body.
pub fn decide(solver: &mut Solver, body: &Expr) {
    Decisions(solver).value(body);
}

struct Decisions<'a>(&'a mut Solver);

impl Uses for Decisions<'_> {
    fn visit(&mut self, expr: &Expr, _: Use) -> bool {
        match &expr.kind {
            Kind::Closure(closure)
                if !closure.is_move
                    && closure
                        .captures
                        .iter()
                        .any(|capture| capture.outer.is_mutable) =>
            {
                self.captures(closure)
            }
            Kind::Aside {
                operand,
                has_effect,
                ..
            }
            | Kind::Failure {
                operand,
                has_effect,
            } => has_effect.set(self.has_effect(operand)),
            _ => {}
        }
        true
    }
}

impl Decisions<'_> {
    /// A copy does for a variable that the closure only reads, or that it takes away whole.
    fn captures(&mut self, closure: &Closure) {
        let uses = Survey::of(self.0, &closure.body).locals;
        for capture in closure
            .captures
            .iter()
            .filter(|capture| capture.outer.is_mutable)
        {
            let own = || {
                uses.iter()
                    .filter(|(local, _)| local.number == capture.outer.number)
                    .map(|&(_, usage)| usage)
            };
            let ty = self.0.inference.resolve(capture.typed.ty);
            let is_taken = own().any(
                |usage| matches!(usage, Use::Taken(part) if self.0.inference.resolve(part) == ty),
            ) && matches!(
                self.0
                    .check(Ty::new(Head::Implements(self.0.types.std("Copy")), [ty])),
                Fit::No
            );
            let is_changed = own().any(|usage| matches!(usage, Use::Changed | Use::Unknown(_)));
            capture.is_borrowed.set(is_changed && !is_taken);
            // A part that it moves lives in the closure, whatever becomes of the variable.
            let moves_part = capture.is_borrowed.get()
                && own().any(|usage| matches!(usage, Use::Taken(part) if self.is_moved(part, ty)));
            // Whether a `&mut` is moved or borrowed again hangs on the order of inference.
            let may_be_lent = is_changed && is_taken && ty.head == Head::Reference(true);
            capture.is_split.set(moves_part || may_be_lent);
        }
    }

    /// Whether taking this part of a variable of the type `whole` moves something.
    fn is_moved(&mut self, part: Ty, whole: Ty) -> bool {
        let part = self.0.inference.resolve(part);
        let parts = match whole.head {
            // `..variable` takes its fields.
            Head::Data(item) if part == Ty::new(Head::Tuple, [whole]) => self
                .0
                .types
                .fields(item, 0)
                .iter()
                .map(|field| field.with(whole.arguments))
                .collect(),
            _ => vec![part],
        };
        parts.into_iter().any(|part: Ty| {
            let is_copy = self
                .0
                .check(Ty::new(Head::Implements(self.0.types.std("Copy")), [part]));
            part.head != Head::Reference(true) && matches!(is_copy, Fit::No)
        })
    }

    /// Whether the expression could change anything outside itself, or jump out.
    fn has_effect(&mut self, expr: &Expr) -> bool {
        let Survey {
            locals,
            shared,
            declared,
            labels,
            jumps,
            ..
        } = Survey::of(self.0, expr);
        let outer = locals
            .into_iter()
            .filter(|(local, _)| !declared.contains(&local.number));
        jumps.iter().any(|jump| !labels.contains(&(jump & !1)))
            || { outer }.any(|(local, usage)| match usage {
                Use::Changed | Use::ChangedThrough => true,
                Use::Unknown(_) if local.is_mutable => true,
                Use::Taken(ty) | Use::Unknown(ty) => self.can_change(ty, true, 0),
                Use::Shared => false,
            })
            || shared.into_iter().any(|ty| self.can_change(ty, false, 0))
    }

    /// Whether a value of the type gives a way to change something else. Through a shared
    /// reference, when it is not `owned`, only a raw pointer does.
    fn can_change(&mut self, ty: Ty, owned: bool, depth: usize) -> bool {
        let ty = self.0.inference.resolve(ty);
        let any = |decisions: &mut Self, parts: &[Ty], owned| {
            depth > INDIRECTION / 8
                || parts
                    .iter()
                    .any(|part| decisions.can_change(part.with(ty.arguments), owned, depth + 1))
        };
        match ty.head {
            Head::Pointer(_) => true,
            Head::Reference(true) if owned => true,
            Head::Reference(_) => self.can_change(ty.arguments[0], false, depth),
            Head::Array | Head::Slice | Head::Tuple => ty
                .arguments
                .iter()
                .any(|&part| self.can_change(part, owned, depth)),
            Head::Data(item) if item.krate().model.is_some() => {
                owned && (ty.is_std("Adaptor") || item.name.text.ends_with("Mut"))
                    || ty
                        .arguments
                        .iter()
                        .any(|&part| self.can_change(part, owned, depth))
            }
            Head::Data(item) => {
                let variants = item
                    .declaration()
                    .map_or(0, |declared| declared.variants.len());
                (0..variants).any(|variant| any(self, self.0.types.fields(item, variant), owned))
            }
            Head::Closure(_) | Head::Dyn | Head::Opaque(..) => owned,
            Head::Parameter(..) | Head::Projection(_) => owned && !self.0.implements(ty, "Copy"),
            _ => false,
        }
    }
}

/// All that an expression does with variables and labels.
struct Survey<'a> {
    solver: &'a Solver,
    locals: Vec<(Local, Use)>,

    /// The types of the variables that it names.
    shared: Vec<Ty>,
    declared: Vec<usize>,
    labels: Vec<usize>,
    jumps: Vec<usize>,
}

impl<'a> Survey<'a> {
    fn of(solver: &'a Solver, expr: &Expr) -> Self {
        let mut survey = Self {
            solver,
            locals: Vec::new(),

            shared: Vec::new(),
            declared: Vec::new(),
            labels: Vec::new(),
            jumps: Vec::new(),
        };
        survey.value(expr);
        survey
    }

    fn declare(&mut self, pattern: &Pattern) {
        if let Pattern::Bind { local, .. } = pattern {
            self.declared.push(local.number);
        }
        pattern
            .parts()
            .into_iter()
            .for_each(|part| self.declare(part));
    }
}

impl Uses for Survey<'_> {
    fn shallow(&self, ty: Ty) -> Ty {
        self.solver.inference.shallow(ty)
    }

    fn visit(&mut self, expr: &Expr, usage: Use) -> bool {
        match &expr.kind {
            Kind::Local(local) => {
                self.locals.push((*local, usage));
                self.shared.push(expr.ty());
            }
            Kind::Jump(label, _) => self.jumps.push(*label),
            Kind::While { label, .. } => self.labels.push(*label),
            Kind::Let(pattern, ..) => self.declare(pattern),
            Kind::Match(.., arms) => arms.iter().for_each(|arm| self.declare(&arm.pattern)),
            Kind::For { label, pattern, .. } => {
                self.labels.push(*label);
                self.declare(pattern);
            }
            Kind::Closure(closure) => {
                self.labels.push(closure.label);
                closure
                    .parameters
                    .iter()
                    .for_each(|(pattern, _)| self.declare(pattern));
            }
            Kind::Block(block) => {
                self.labels.extend(block.label);
                for statement in &block.statements {
                    if let Statement::Let { pattern, .. } = statement {
                        self.declare(pattern);
                    }
                }
            }
            _ => {}
        }
        true
    }
}
