//! The methods that run an iterator to a result.

use super::advance::End;
use super::iter::Iter;
use crate::eval::instances::Native;
use crate::eval::list::List;
use crate::eval::memory::Step;
use crate::eval::value::{TRUE, Truth, Value};
use crate::eval::{Flow, Machine};
use crate::limits::ITERATIONS;
use crate::syntax::Operator;
use crate::types::{Family, Ty};
use probfp_runtime::{Format, Op};

/// The label that a search jumps to with what it has found.
const FOUND: usize = usize::MAX - 1;

/// What takes the items.
#[derive(Clone, Copy, PartialEq)]
enum Driver {
    Fold,
    /// A `for` loop that takes them all.
    Loop,
    /// One that may leave early, so that the iterator may be endless.
    Search,
}

impl Machine {
    /// Folds the items that are there.
    fn fold(
        &mut self,
        mut iter: Iter,
        driver: Driver,
        mut total: Value,
        mut step: impl FnMut(&mut Self, Value, Value) -> Flow<Value>,
    ) -> Flow<Value> {
        let is_long = iter.len().is_some_and(|len| len > ITERATIONS);
        // A model's `next` stands for a `fold` if that is what drives it.
        let is_folding = driver == Driver::Fold || self.is_folding && self.is_in_model();
        if is_long && driver != Driver::Search {
            return self.too_many_iterations();
        }
        let (mut unrolling, mut exits) = (probfp_core::Unrolling::default(), self.exits.len());
        for _ in 0..=ITERATIONS {
            let outer = std::mem::replace(&mut self.is_folding, is_folding);
            let item = self.advance(&mut iter, End::Front);
            self.is_folding = outer;
            total = match item? {
                None => return Ok(total),
                Some((Truth::Known(true), item)) => step(self, total, item)?,
                Some((is_there, item)) => self.when(is_there, total.clone(), |machine| {
                    step(machine, total, item)
                })?,
            };
            if is_long
                && std::mem::replace(&mut exits, self.exits.len()) < self.exits.len()
                && !self.goes_on(&mut unrolling, TRUE, false)?
            {
                return Err(crate::eval::Stop::Left);
            }
        }
        self.too_many_iterations()
    }

    fn is_in_model(&self) -> bool {
        self.frame
            .instance
            .is_some_and(|instance| instance.krate.model.is_some())
    }

    pub(in crate::eval) fn for_each(
        &mut self,
        iter: Iter,
        may_leave: bool,
        mut body: impl FnMut(&mut Self, Value) -> Flow<Value>,
    ) -> Flow<Value> {
        // A model's loop that runs to the end stands for a `fold`.
        let driver = if may_leave {
            Driver::Search
        } else if self.is_in_model() {
            Driver::Fold
        } else {
            Driver::Loop
        };
        self.fold(iter, driver, Value::Unit, |machine, _, item| {
            body(machine, item).map(|_| Value::Unit)
        })
    }

    /// `next`, `next_back` and `len`, which take the iterator by reference.
    pub(super) fn step_native(
        &mut self,
        native: &Native,
        receiver: Value,
        ty: Ty,
    ) -> Flow<Option<Value>> {
        if native.name == "len" {
            let len = self.adapt(receiver, ty)?.len();
            return len.map(|len| self.usize(len).map(Value::Int)).transpose();
        }
        let mut iter = self
            .place(&receiver)
            .and_then(|place| self.borrowed(place.into(), ty))?;
        if let Iter::UntilNone(own, ..) = &iter
            && let Iter::Lent(place, ty) = &**own
        {
            let end = if native.name == "next" {
                End::Front
            } else {
                End::Back
            };
            return self.own_step(Value::Mut(place.clone()), *ty, end).map(Some);
        }
        if native.name == "next_back" {
            iter = Iter::Rev(Box::new(iter));
        }
        self.catch(FOUND, |machine| {
            machine
                .for_each(iter, true, |machine, item| machine.jump(FOUND, item.some()))
                .map(|_| Value::none())
        })
        .map(Some)
    }

    pub(super) fn consume(
        &mut self,
        iter: Iter,
        native: &Native,
        arguments: Vec<Value>,
    ) -> Flow<Option<Value>> {
        Ok(Some(match (native.name, &arguments[..]) {
            ("total", [multiplies]) => self
                .known(multiplies)
                .and_then(|multiplies| self.total(iter, multiplies != 0, native.output))?,
            ("fold", [first, function]) => {
                // The function travels with the total, since it may keep state.
                let both = self.fold(
                    iter,
                    Driver::Fold,
                    Value::record([first.clone(), function.clone()]),
                    |machine, both, item| {
                        let (total, mut function) = (
                            machine.part(&both, Step::Field(0, 0))?,
                            machine.part(&both, Step::Field(0, 1))?,
                        );
                        Ok(Value::record([
                            machine.call_value(&mut function, vec![total, item])?,
                            function,
                        ]))
                    },
                )?;
                self.part(&both, Step::Field(0, 0))?
            }
            ("collected", []) => {
                iter.len()
                    .map_or(Ok(0), |len| self.check_size(len as i128))?;
                self.fold(
                    iter,
                    Driver::Fold,
                    Value::List(List::default()),
                    Self::pushed,
                )?
            }
            ("remainder", []) => match iter {
                Iter::Pieces {
                    source,
                    len,
                    size: Some(size),
                    ..
                } => self
                    .within(source, Step::Window(len - len % size, len % size))?
                    .into_reference(),
                _ => return Ok(None),
            },
            ("rest", []) => match iter {
                Iter::Pieces {
                    source,
                    size: None,
                    front,
                    back,
                    ..
                } => self
                    .within(source, Step::Window(front, back - front))?
                    .into_reference(),
                _ => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }

    /// `sum` or `product` of numbers. They start from −0 and 1, which leave the first item as it is.
    fn total(&mut self, iter: Iter, multiplies: bool, ty: Ty) -> Flow<Value> {
        let (operator, op, name) = if multiplies {
            (Operator::Mul, Op::Mul, "product")
        } else {
            (Operator::Add, Op::Add, "sum")
        };
        let step = |machine: &mut Self, total, item| machine.binary(operator, total, item);
        let Some(float) = ty.float_type() else {
            return self
                .integer(multiplies.into(), ty)
                .and_then(|start| self.fold(iter, Driver::Fold, start, step));
        };
        if self.folds_in_place(float, name)? {
            return self
                .float_literal(0.0.into(), ty)
                .and_then(|start| self.fold(iter, Driver::Fold, start, step));
        }
        let stand_in = self.precision.apply(float);
        let format = if matches!(stand_in.family, Family::Half(_)) {
            Format::F32
        } else {
            stand_in.format
        };
        let started = self.fold(iter, Driver::Fold, Value::none(), |machine, total, item| {
            let next = machine.when(total.is_variant(1), item.clone(), |machine| {
                let (total, item) = (
                    machine
                        .part(&total, Step::Field(1, 0))
                        .and_then(|total| machine.float(&total))?,
                    machine.float(&item)?,
                );
                let operands = [
                    machine.in_format(total, format)?,
                    machine.in_format(item, format)?,
                ];
                machine.float_op(op, &operands).map(Value::Float)
            })?;
            Ok(next.some())
        })?;
        let total = match started.case(1) {
            Some(some) => self
                .float(&some.fields[0])
                .and_then(|total| self.in_format(total, stand_in.format))
                .map(Value::Float)?,
            None => Value::Unset,
        };
        let empty = if started.is_variant(1) == TRUE {
            Value::Unset
        } else {
            self.float_literal(if multiplies { 1.0 } else { -0.0 }.into(), ty)?
        };
        self.choose(started.is_variant(1), &total, &empty)
    }
}
