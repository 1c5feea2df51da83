//! Walks a tree, saying how each part of it is used.

use super::{Binding, Expr, Kind, Pattern, Statement};
use crate::types::{Head, Ty};

/// What is done with a value, or with the place that holds it.
#[derive(Clone, Copy)]
pub enum Use {
    /// It is looked at where it is.
    Shared,
    /// A value of this type, within it or all of it, is copied or moved out.
    Taken(Ty),
    /// It is changed where it is.
    Changed,
    /// What a `&mut` or a pointer within it leads to is changed.
    ChangedThrough,
    /// Code that cannot be read has it.
    Unknown(Ty),
}

impl Use {
    /// That of the base, whose `deref_mut` or `index_mut` may change it.
    fn of_overloaded(self) -> Self {
        if let Self::ChangedThrough = self {
            Self::Changed
        } else {
            self
        }
    }
}

/// A visitor.
pub trait Uses {
    /// Says whether to go on into the expression's parts.
    fn visit(&mut self, expr: &Expr, usage: Use) -> bool;

    /// The type with its head known.
    fn shallow(&self, ty: Ty) -> Ty {
        ty
    }

    fn value(&mut self, expr: &Expr) {
        self.walk(expr, Use::Taken(expr.ty()));
    }

    /// The subject of patterns.
    fn matched<'a>(&mut self, subject: &Expr, patterns: impl IntoIterator<Item = &'a Pattern>) {
        let mut usages = vec![Use::Shared];
        patterns
            .into_iter()
            .for_each(|pattern| pattern_uses(pattern, false, &mut usages));
        for usage in usages
            .into_iter()
            .take(if subject.is_place() { usize::MAX } else { 1 })
        {
            self.walk(subject, usage);
        }
    }

    fn walk(&mut self, expr: &Expr, usage: Use) {
        if !self.visit(expr, usage) {
            return;
        }
        match &expr.kind {
            Kind::Field(base, _) | Kind::AsSlice(base) => self.walk(base, usage),
            Kind::OverloadedDeref(base, _) => self.walk(base, usage.of_overloaded()),
            Kind::Index(parts) => {
                self.walk(&parts[0], usage);
                self.value(&parts[1]);
            }
            Kind::OverloadedIndex(parts, _) => {
                self.walk(&parts[0], usage.of_overloaded());
                self.value(&parts[1]);
            }
            Kind::Struct { fields, rest, .. } => {
                fields.iter().for_each(|(_, field)| self.value(field));
                // Only some of its fields are taken, so the type is not its own.
                rest.iter().for_each(|rest| {
                    self.walk(rest, Use::Taken(Ty::new(Head::Tuple, [rest.ty()])))
                });
            }
            Kind::Deref(base) => match (self.shallow(base.ty()).head, usage) {
                (Head::Reference(true) | Head::Pointer(_), Use::Changed | Use::Unknown(_)) => {
                    self.walk(base, Use::ChangedThrough)
                }
                (Head::Reference(false), _)
                | (Head::Reference(_) | Head::Pointer(_), Use::Taken(_)) => {
                    self.walk(base, Use::Shared)
                }
                _ => self.walk(base, usage),
            },
            Kind::Borrow(operand) => self.walk(operand, Use::Shared),
            Kind::BorrowMut(operand, _) => self.walk(operand, Use::Changed),
            Kind::Assign(sides) | Kind::Update(_, sides, _) => {
                self.walk(&sides[0], Use::Changed);
                self.value(&sides[1]);
            }
            Kind::CallValue(callee, arguments) => {
                self.walk(callee, Use::Unknown(callee.ty()));
                arguments.iter().for_each(|argument| self.value(argument));
            }
            Kind::Closure(closure) => {
                // A `move` may take all of a variable or a part, so the type is not its own.
                for capture in closure.captures.iter().filter(|_| closure.is_move) {
                    let variable = Expr {
                        at: expr.at,
                        typed: capture.typed,
                        kind: Kind::Local(capture.outer),
                    };
                    self.walk(
                        &variable,
                        Use::Taken(Ty::new(Head::Tuple, [capture.typed.ty, Ty::unit()])),
                    );
                }
                self.value(&closure.body);
            }
            Kind::Unread(_, parts) => parts
                .iter()
                .for_each(|part| self.walk(part, Use::Unknown(part.ty()))),
            Kind::Let(pattern, subject, _) => self.matched(subject, [pattern]),
            Kind::Match(subject, _, arms) => {
                self.matched(subject, arms.iter().map(|arm| &arm.pattern));
                arms.iter()
                    .flat_map(|arm| arm.guard.iter().chain([&arm.body]))
                    .for_each(|part| self.value(part));
            }
            Kind::Block(block) => {
                for statement in &block.statements {
                    match statement {
                        Statement::Expr(expr) => self.value(expr),
                        Statement::Let {
                            pattern,
                            value,
                            otherwise,
                        } => {
                            value
                                .iter()
                                .for_each(|(value, _)| self.matched(value, [pattern]));
                            otherwise.iter().for_each(|otherwise| self.value(otherwise));
                        }
                    }
                }
                block.tail.iter().for_each(|tail| self.value(tail));
            }
            kind => operands(kind)
                .into_iter()
                .for_each(|operand| self.value(operand)),
        }
    }
}

fn pattern_uses(pattern: &Pattern, is_behind_reference: bool, usages: &mut Vec<Use>) {
    match (pattern, is_behind_reference) {
        (
            Pattern::Bind {
                binding: Binding::Mutable,
                ..
            },
            true,
        ) => usages.push(Use::ChangedThrough),
        (
            Pattern::Bind {
                binding: Binding::Mutable,
                ..
            }
            | Pattern::Unread(_),
            _,
        ) => usages.push(Use::Changed),
        (
            Pattern::Bind {
                binding: Binding::Value,
                typed,
                ..
            },
            false,
        ) => usages.push(Use::Taken(typed.ty)),
        _ => {}
    }
    let is_behind_reference = is_behind_reference || matches!(pattern, Pattern::Deref { .. });
    pattern
        .parts()
        .into_iter()
        .for_each(|part| pattern_uses(part, is_behind_reference, usages));
}

/// The parts of an expression that takes them all by value.
fn operands(kind: &Kind) -> Vec<&Expr> {
    match kind {
        Kind::Negate(one)
        | Kind::Not(one)
        | Kind::Erase(one)
        | Kind::Cast(one)
        | Kind::Repeat(one)
        | Kind::Aside { operand: one, .. }
        | Kind::Failure { operand: one, .. } => vec![one],
        Kind::Binary(_, two, _) | Kind::And(two) | Kind::Or(two) => two.iter().collect(),
        Kind::Array(all) | Kind::Tuple(all) | Kind::Call(_, all) => all.iter().collect(),

        Kind::If(two, otherwise) => two.iter().chain(otherwise.as_deref()).collect(),
        Kind::For { items, body, .. } => vec![items, body],
        Kind::While {
            condition, body, ..
        } => condition.as_deref().into_iter().chain([&**body]).collect(),
        Kind::Jump(_, value) => value.as_deref().into_iter().collect(),
        _ => Vec::new(),
    }
}

/// Whether there is a jump in the expression, outside any closure.
pub fn may_jump(expr: &Expr) -> bool {
    struct Jumps(bool);

    impl Uses for Jumps {
        fn visit(&mut self, expr: &Expr, _: Use) -> bool {
            self.0 |= matches!(expr.kind, Kind::Jump(..));
            !matches!(expr.kind, Kind::Closure(_))
        }
    }

    let mut jumps = Jumps(false);
    jumps.value(expr);
    jumps.0
}
