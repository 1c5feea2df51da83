//! Evaluates expressions as values.

use super::closure::Callable;
use super::drops::Drops;
use super::instances::Target;
use super::list::List;
use super::memory::Step;
use super::places::Access;
use super::value::{Truth, Value};
use super::{Flow, Machine};
use crate::limits::EVALUATION_DEPTH;
use crate::syntax::{ItemKind, Operator};
use crate::tree::{Expr, Kind, Typed};
use crate::types::{Head, Ty};
use std::rc::Rc;

impl Machine {
    /// Runs `evaluate` as the evaluation of `expr`.
    #[inline(always)]
    pub(super) fn at<T>(
        &mut self,
        expr: &Expr,
        evaluate: impl FnOnce(&mut Self) -> Flow<T>,
    ) -> Flow<T> {
        let outer = self.here;
        (self.here, self.depth) = (expr.at, self.depth + 1);
        let result = match self.spend(1) {
            Ok(()) if self.depth > EVALUATION_DEPTH => self.refuse(
                "expressions and calls nest too deeply here",
                "name the inner parts with `let`",
            ),
            Ok(()) => evaluate(self),
            Err(stop) => Err(stop),
        };
        (self.here, self.depth) = (outer, self.depth - 1);
        result
    }

    /// The value, which is moved out of its place.
    pub(super) fn eval(&mut self, expr: &Expr) -> Flow<Value> {
        if self.drops.are_about && expr.is_place() && self.needs_drop(self.ty(expr.typed))? {
            return self.move_out(expr);
        }
        self.copy_of(expr)
    }

    /// The value, which stays in its place.
    pub(super) fn peek(&mut self, expr: &Expr) -> Flow<Value> {
        if let Kind::Local(local) = expr.kind {
            return match self.memory.get(self.frame.base + local.slot) {
                Some(Value::Alias(place)) => self.load(&place.clone()),
                value => Ok(value.cloned().unwrap_or_default()),
            };
        }
        self.at(expr, |machine| machine.eval_kind(expr))
    }

    pub(super) fn eval_all(&mut self, exprs: &[Expr]) -> Flow<Vec<Value>> {
        let mut values = Vec::with_capacity(exprs.len());
        for expr in exprs {
            values.push(self.eval(expr)?);
        }
        Ok(values)
    }

    fn eval_kind(&mut self, expr: &Expr) -> Flow<Value> {
        match &expr.kind {
            Kind::Float(exact) => self.float_literal(*exact, self.ty(expr.typed)),
            Kind::Int(value) => self.integer(*value, self.ty(expr.typed)),
            Kind::Bool(holds) => Ok(Value::Bool(Truth::Known(*holds))),
            Kind::Text => Ok(self.unknown("text cannot be analysed", "use an enum or a `bool`")),
            Kind::Parameter(parameter) => match self.ty(*parameter).constant() {
                Some(value) => self.integer(value, self.ty(expr.typed)),
                None => self.unknown_type(self.ty(*parameter)),
            },
            Kind::Constant(constant) => self
                .target(*constant)
                .and_then(|target| self.constant(target)),
            Kind::Function => Ok(Value::Function(Rc::new(Callable::Item(
                self.ty(expr.typed),
            )))),
            Kind::Negate(operand) => self.operand(operand).and_then(|value| self.negate(value)),
            Kind::Not(operand) => self.operand(operand).and_then(|value| self.invert(value)),
            Kind::Binary(operator, sides, method) => self.binary_expr(*operator, sides, *method),
            Kind::Assign(sides) => {
                self.assignment_to(&sides[0], |machine| machine.assign(&sides[0], &sides[1]))
            }
            Kind::Update(operator, sides, method) => self.assignment_to(&sides[0], |machine| {
                machine.update(*operator, sides, *method)
            }),
            Kind::AsSlice(operand) => self.peek(operand),
            Kind::Borrow(operand) => self.copy_of(operand),
            // `&mut []` lives for ever.
            Kind::BorrowMut(operand, _) if matches!(&operand.kind, Kind::Array(items) if items.is_empty()) => {
                Ok(Drops::empty_list())
            }
            Kind::BorrowMut(operand, spill) => self
                .place_for(operand, *spill)
                .map(|place| place.into_value()),
            Kind::Deref(_)
            | Kind::OverloadedDeref(..)
            | Kind::Field(..)
            | Kind::Index(_)
            | Kind::OverloadedIndex(..)
            | Kind::Local(_) => self
                .locate_kind(expr, Access::Read)
                .and_then(|located| self.value_of(located)),
            Kind::Erase(operand) => self.erase(operand),
            Kind::Cast(operand)
                if matches!(operand.kind, Kind::Borrow(_))
                    && matches!(self.ty(expr.typed).head, Head::Pointer(_)) =>
            {
                self.pointer_to_found(
                    |machine| machine.address_of(operand),
                    self.ty(operand.typed).arguments[0],
                )
            }
            Kind::Cast(operand) => self
                .eval(operand)
                .and_then(|value| self.cast(value, self.ty(operand.typed), self.ty(expr.typed))),
            Kind::Array(items) => Ok(Value::List(self.eval_all(items)?.into_iter().collect())),
            Kind::Repeat(item) => self.repeat(item, self.ty(expr.typed)),
            Kind::Tuple(items) => self.eval_all(items).map(Value::record),
            Kind::Struct {
                variant,
                fields,
                rest,
            } => self.struct_expr(self.ty(expr.typed), *variant, fields, rest.as_deref()),
            Kind::Call(function, arguments) => match self.target(*function)? {
                Target::Native(native) if native.group == "address" => {
                    self.address_of(&arguments[0]).and_then(|base| {
                        self.list_pointer(base, self.ty(arguments[0].typed).referent())
                    })
                }
                target if self.aliases.has_pointers() && self.only_looks(expr, arguments) => {
                    self.call_looking(target, arguments)
                }
                target => self
                    .eval_all(arguments)
                    .and_then(|arguments| self.call(target, arguments)),
            },
            Kind::CallValue(callee, arguments) => self.call_expr(callee, arguments),
            Kind::Closure(closure) => self.capture(closure),
            Kind::Unread(refusal, _) => Err(self.blame(refusal)),
            kind => self.control(kind),
        }
    }

    /// A value that is about to be computed with. One that is unknown is refused where it is named.
    pub(super) fn operand(&mut self, expr: &Expr) -> Flow<Value> {
        match self.eval(expr)? {
            unknown @ Value::Unknown(_) => self.at(expr, |machine| machine.mismatch(&unknown, "")),
            value => Ok(value),
        }
    }

    fn binary_expr(
        &mut self,
        operator: Operator,
        [left, right]: &[Expr; 2],
        method: Option<Typed>,
    ) -> Flow<Value> {
        match self.overloading(method)? {
            Some(target) => self
                .eval(left)
                .and_then(|left| Ok(vec![left, self.eval(right)?]))
                .and_then(|sides| self.call(target, sides)),
            None => {
                let (left, right) = (self.operand(left)?, self.operand(right)?);
                self.binary(operator, left, right)
            }
        }
    }

    /// The method of an operator, unless it comes down to the built-in one.
    pub(super) fn overloading(&self, method: Option<Typed>) -> Flow<Option<Target>> {
        match method {
            None => Ok(None),
            Some(method) => Ok(Some(self.target(method)?).filter(
                |target| !matches!(target, Target::Native(native) if native.group == "operator"),
            )),
        }
    }

    fn erase(&mut self, operand: &Expr) -> Flow<Value> {
        let ty = self.ty(operand.typed);
        match (self.eval(operand)?, ty.head) {
            (Value::Mut(place), Head::Reference(true)) => Ok(Rc::unwrap_or_clone(place)
                .then(Step::Erase(ty.arguments[0]))
                .into_value()),
            (value, _) => self.part(&value, Step::Erase(ty.arguments[0])),
        }
    }

    fn repeat(&mut self, item: &Expr, ty: Ty) -> Flow<Value> {
        let Some(count) = ty.arguments.get(1).and_then(|length| length.constant()) else {
            return self.unknown_type(ty.arguments.get(1).copied().unwrap_or(ty));
        };
        let (item, count) = (self.eval(item)?, self.reserve(count)?);
        if count != 1 && self.drops.are_about && self.needs_drop(ty)? {
            return self.refuse(
                "this repeats something to drop",
                "make each element, as `array::from_fn` does",
            );
        }
        Ok(Value::List(
            std::iter::repeat_n(item, count).collect::<List>(),
        ))
    }

    fn struct_expr(
        &mut self,
        ty: Ty,
        variant: usize,
        fields: &[(usize, Expr)],
        rest: Option<&Expr>,
    ) -> Flow<Value> {
        let mut given = Vec::new();
        for (index, field) in fields {
            given.push((*index, self.eval(field)?));
        }
        let mut values = match rest.map(|rest| self.copy_of(rest)).transpose()? {
            None => vec![Value::Unset; given.len()],
            Some(_) if self.drops.are_about && self.needs_drop(ty)? => {
                return self.refuse(
                    "`..` cannot be analysed on a struct with something to drop",
                    "name every field",
                );
            }
            Some(Value::Record(values)) => Rc::unwrap_or_clone(values),
            Some(Value::Unit) => Vec::new(),
            Some(other) => return self.mismatch(&other, "a struct"),
        };
        for (index, value) in given {
            *values
                .get_mut(index)
                .ok_or_else(|| self.refusal("a field is missing here", "name every field"))? =
                value;
        }
        self.construct(ty, variant, values)
    }

    pub(super) fn construct(&mut self, ty: Ty, variant: usize, fields: Vec<Value>) -> Flow<Value> {
        let Head::Data(item) = ty.head else {
            return self.unknown_type(ty);
        };
        self.note_construction(ty)?;
        Ok(if item.kind == ItemKind::Struct {
            Value::record(fields)
        } else {
            Value::variant(variant, fields)
        })
    }
}
