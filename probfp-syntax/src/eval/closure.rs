//! Function values. A closure points to a variable that it changes, and has a copy of any other.

use super::instances::Instance;
use super::memory::{Located, Place, Step};
use super::places::Access;
use super::value::{Truth, Value};
use super::{Flow, Machine};
use crate::limits::INDIRECTION;
use crate::syntax::ItemKind;
use crate::tree::{Closure, Expr};
use crate::types::{Head, Ty};
use std::rc::Rc;

/// References in memory that a closure may read through, each with what it was.
type Watched = Rc<[(Place, Value)]>;

pub enum Callable {
    /// A function or a constructor, by its type.
    Item(Ty),
    Closure(Captured),
    /// The first where the condition holds, and the second elsewhere.
    Either(Truth, Value, Value),
}

/// A closure with what it has captured.
pub struct Captured {
    closure: &'static Closure,
    instance: &'static Instance,
    pub values: Vec<Value>,
    /// The references that it reaches in memory, as it last saw them. rustc captures what such a
    /// reference leads to, so that other code may replace the reference meanwhile.
    watched: Watched,
    /// The depth and serial number of the call that made it.
    home: (usize, usize),
}

impl Captured {
    pub fn is_like(&self, other: &Self) -> bool {
        std::ptr::eq(self.closure, other.closure)
            && std::ptr::eq(self.instance, other.instance)
            && (self.home == other.home || !self.borrows())
            && (self.watched.is_empty() && other.watched.is_empty()
                || Rc::ptr_eq(&self.watched, &other.watched))
    }

    pub fn with(&self, values: Vec<Value>) -> Self {
        Self {
            values,
            watched: self.watched.clone(),
            ..*self
        }
    }

    fn borrows(&self) -> bool {
        self.closure
            .captures
            .iter()
            .any(|capture| capture.is_borrowed.get())
    }
}

impl Machine {
    pub(super) fn capture(&mut self, closure: &'static Closure) -> Flow<Value> {
        let (mut values, mut watched) = (Vec::new(), Vec::new());
        for capture in &closure.captures {
            if self.drops.are_about && self.needs_drop(self.ty(capture.typed))? {
                return self.refuse(
                    "a closure that captures something to drop cannot be analysed",
                    "capture a reference to it",
                );
            }
            if capture.is_split.get() {
                return self.refuse(
                    "this closure changes a variable and takes a part of it",
                    "bind that part to a variable first",
                );
            }
            let place = self.local_place(capture.outer);
            if !capture.is_borrowed.get() {
                self.note_move(&place, self.ty(capture.typed));
            }
            let (value, within) = match capture.is_borrowed.get() {
                true => (Value::Alias(Rc::new(place.clone())), Located::Place(place)),
                false => self
                    .load(&place)
                    .map(|value| (value.clone(), Located::Value(value)))?,
            };
            if !closure.is_move {
                self.find_references(within, self.ty(capture.typed), 0, &mut watched)?;
            }
            values.push(value);
        }
        let (Some(instance), Some(running)) = (self.frame.instance, self.calls.last()) else {
            return self.mismatch(&Value::Unit, "a function around this closure");
        };
        Ok(Value::Function(Rc::new(Callable::Closure(Captured {
            closure,
            instance,
            values,
            watched: watched.into(),
            home: (self.calls.len() - 1, running.serial),
        }))))
    }

    /// Adds the references that lie in memory, within a value or behind a `&mut` that it leads to.
    fn find_references(
        &mut self,
        within: Located,
        ty: Ty,
        depth: usize,
        found: &mut Vec<(Place, Value)>,
    ) -> Flow<()> {
        if depth > INDIRECTION / 8 || !self.holds_reference(ty) {
            return Ok(());
        }
        // A pattern with several variants to choose from borrows the whole.
        let has_fields = !matches!(ty.head, Head::Data(item) if item.declaration()?.variants.len() > 1 || item.kind == ItemKind::Union);
        match (ty.head, self.value_of(within.clone())?) {
            (Head::Reference(is_mutable), value) => {
                if let Located::Place(place) = within {
                    found.push((place, value.clone()));
                }
                self.find_references(
                    Located::behind(value, is_mutable),
                    ty.arguments[0],
                    depth + 1,
                    found,
                )
            }
            _ if ty.is_std("Box") => {
                self.find_references(within, ty.arguments[0], depth + 1, found)
            }
            (_, Value::Record(_) | Value::Variants(_)) if has_fields => {
                for (index, field) in self.field_types(ty, 0).into_iter().enumerate() {
                    let part = self.within(within.clone(), Step::Field(0, index))?;
                    self.find_references(part, field, depth + 1, found)?;
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    pub(super) fn call_expr(&mut self, callee: &Expr, arguments: &[Expr]) -> Flow<Value> {
        let (located, arguments) = (
            self.locate(callee, Access::Read)?,
            self.eval_all(arguments)?,
        );
        self.call_located(located, arguments)
    }

    fn call_located(&mut self, located: Located, arguments: Vec<Value>) -> Flow<Value> {
        let before = self.value_of(located.clone())?;
        if let Value::Erased(_) = before {
            return self
                .within(located, Step::Reveal)
                .and_then(|inner| self.call_located(inner, arguments));
        }
        let mut function = before.clone();
        let result = self.call_value(&mut function, arguments)?;
        match located {
            Located::Place(place) if !function.is_same(&before) => {
                self.store(&place, function).map(|()| result)
            }
            _ => Ok(result),
        }
    }

    /// Calls a function value, which keeps what the call does to its own variables.
    pub(super) fn call_value(
        &mut self,
        function: &mut Value,
        arguments: Vec<Value>,
    ) -> Flow<Value> {
        let callable = match function {
            Value::Function(callable) => callable.clone(),
            Value::Mut(_) => {
                return self.call_located(Located::behind(function.clone(), true), arguments);
            }
            Value::Erased(erased) => {
                return self.call_value(&mut Rc::make_mut(erased).1, arguments);
            }
            other => return self.mismatch(other, "a function"),
        };
        match &*callable {
            Callable::Item(ty) => self
                .target_of(*ty)
                .and_then(|target| self.call(target, arguments)),
            Callable::Closure(captured) => {
                let (result, changed) = self.call_closure(captured, arguments)?;
                let watched = self.replaced_references(captured)?;
                if changed.is_some() || watched.is_some() {
                    let after = captured.with(changed.unwrap_or_else(|| captured.values.clone()));
                    *function = Value::Function(Rc::new(Callable::Closure(Captured {
                        watched: watched.unwrap_or(after.watched.clone()),
                        ..after
                    })));
                }
                Ok(result)
            }
            Callable::Either(condition, first, second) => {
                let call = |machine: &mut Self, side: &Value| {
                    let mut side = side.clone();
                    machine
                        .call_value(&mut side, arguments.clone())
                        .map(|result| Value::record([result, side]))
                };
                let both = self.branch(
                    *condition,
                    |machine| call(machine, first),
                    |machine| call(machine, second),
                )?;
                *function = self.part(&both, Step::Field(0, 1))?;
                self.part(&both, Step::Field(0, 0))
            }
        }
    }

    /// Calls a function value where the condition holds, and gives `otherwise` elsewhere.
    pub(super) fn call_where(
        &mut self,
        condition: Truth,
        function: &mut Value,
        arguments: Vec<Value>,
        otherwise: Value,
    ) -> Flow<Value> {
        if let Truth::Known(holds) = condition {
            return if holds {
                self.call_value(function, arguments)
            } else {
                Ok(otherwise)
            };
        }
        let mut called = function.clone();
        let both = self.when(
            condition,
            Value::record([otherwise, function.clone()]),
            |machine| {
                machine
                    .call_value(&mut called, arguments)
                    .map(|result| Value::record([result, called]))
            },
        )?;
        *function = self.part(&both, Step::Field(0, 1))?;
        self.part(&both, Step::Field(0, 0))
    }

    /// What the watched references are now, if any has been replaced.
    fn replaced_references(&mut self, captured: &Captured) -> Flow<Option<Watched>> {
        let (mut all, mut is_replaced) = (Vec::new(), false);
        for (place, before) in captured.watched.iter() {
            let now = self.load(place)?;
            is_replaced |= !now.is_same(before);
            all.push((place.clone(), now));
        }
        Ok(is_replaced.then(|| all.into()))
    }

    /// The result, and the captured values if the call has changed any.
    fn call_closure(
        &mut self,
        captured: &Captured,
        arguments: Vec<Value>,
    ) -> Flow<(Value, Option<Vec<Value>>)> {
        let Captured {
            closure,
            instance,
            values,
            home,
            ..
        } = captured;
        if self.replaced_references(captured)?.is_some() {
            return self.refuse("a reference that this closure may read through has been replaced since it was made", "copy that reference to a variable first");
        }
        if self
            .calls
            .get(home.0)
            .is_none_or(|running| running.serial != home.1)
            && captured.borrows()
        {
            return self.refuse(
                "this closure outlives a `mut` variable that it takes",
                "make it a `move` closure",
            );
        }
        self.in_closure_frame(instance, closure.slots, |machine| {
            let base = machine.frame.base;
            for (capture, value) in closure.captures.iter().zip(values) {
                machine.memory[base + capture.inner.slot] = value.clone();
            }
            let result = machine.catch(closure.label, |machine| {
                for ((pattern, _), argument) in closure.parameters.iter().zip(arguments) {
                    machine.bind(pattern, argument)?;
                }
                machine.eval(&closure.body)
            })?;
            let now = || {
                closure
                    .captures
                    .iter()
                    .map(|capture| &machine.memory[base + capture.inner.slot])
            };
            Ok((
                result,
                now()
                    .zip(values)
                    .any(|(now, before)| !now.is_same(before))
                    .then(|| now().cloned().collect()),
            ))
        })
    }
}
