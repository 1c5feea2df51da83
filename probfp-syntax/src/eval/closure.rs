//! Function values. A closure points to a variable that it changes, and has a copy of any other.

use super::instances::Instance;
use super::memory::{Located, Step};
use super::places::Access;
use super::value::{Truth, Value};
use super::{Flow, Machine};
use crate::tree::{Closure, Expr};
use crate::types::Ty;
use std::rc::Rc;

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
    /// The depth and serial number of the call that made it.
    home: (usize, usize),
}

impl Captured {
    pub fn is_like(&self, other: &Self) -> bool {
        std::ptr::eq(self.closure, other.closure)
            && std::ptr::eq(self.instance, other.instance)
            && (self.home == other.home || !self.borrows())
    }

    pub fn with(&self, values: Vec<Value>) -> Self {
        Self { values, ..*self }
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
        let mut values = Vec::new();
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
            values.push(if capture.is_borrowed.get() {
                Value::Alias(Rc::new(place))
            } else {
                self.load(&place)?
            });
        }
        let (Some(instance), Some(running)) = (self.frame.instance, self.calls.last()) else {
            return self.mismatch(&Value::Unit, "a function around this closure");
        };
        Ok(Value::Function(Rc::new(Callable::Closure(Captured {
            closure,
            instance,
            values,
            home: (self.calls.len() - 1, running.serial),
        }))))
    }

    pub(super) fn call_expr(&mut self, callee: &Expr, arguments: &[Expr]) -> Flow<Value> {
        let located = self.locate(callee, Access::Read)?;
        // A function pointer is read before the arguments can change it.
        let located = if Self::is_function(self.ty(callee.typed)) {
            Located::Value(self.value_of(located)?)
        } else {
            located
        };
        let arguments = self.eval_all(arguments)?;
        let Located::Value(mut function) = located.clone() else {
            return self.call_located(located, arguments);
        };
        let (before, result) = (function.clone(), self.call_value(&mut function, arguments)?);
        match callee.is_overloaded() && !function.is_same(&before) {
            true => self.refuse(
                "this closure keeps state behind a `Deref` or an `Index`",
                "borrow it first, as in `let f = &mut *wrapper;`",
            ),
            false => Ok(result),
        }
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
                if let Some(values) = changed {
                    *function = Value::Function(Rc::new(Callable::Closure(captured.with(values))));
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
        } = captured;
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
