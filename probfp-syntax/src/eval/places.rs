//! Evaluates expressions as places, and assigns to them.

use super::memory::{Located, Place, Step};
use super::value::{Chosen, FALSE, Int, Integer, Truth, Value};
use super::{Flow, Machine};
use crate::syntax::{ItemKind, Operator};
use crate::tree::{Expr, Kind, Local, Overload, Typed};
use crate::types::{Head, Ty};

/// What is done with a place.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Write,
}

impl Machine {
    pub(super) fn local_place(&self, local: Local) -> Place {
        let cell = self.frame.base + local.slot;
        match self.memory.get(cell) {
            Some(Value::Alias(place)) => Place::clone(place),
            _ => Place::cell(cell),
        }
    }

    pub(super) fn locate(&mut self, expr: &Expr, access: Access) -> Flow<Located> {
        match expr.kind {
            Kind::Local(local) if local.is_mutable || access == Access::Write => {
                Ok(Located::Place(self.local_place(local)))
            }
            Kind::Local(_) => self.peek(expr).map(Located::Value),
            Kind::Deref(_)
            | Kind::OverloadedDeref(..)
            | Kind::AsSlice(_)
            | Kind::Field(..)
            | Kind::Index(_)
            | Kind::OverloadedIndex(..) => {
                self.at(expr, |machine| machine.locate_kind(expr, access))
            }
            _ => self.peek(expr).map(Located::Value),
        }
    }

    pub(super) fn locate_kind(&mut self, expr: &Expr, access: Access) -> Flow<Located> {
        match &expr.kind {
            Kind::Deref(operand) => match self.ty(operand.typed) {
                ty if matches!(ty.head, Head::Data(_)) => self.locate(operand, access),
                ty => {
                    // Writing through it needs the `Mut` form of any `Deref` or `Index` on the way to it.
                    let is_mutable = matches!(ty.head, Head::Reference(true) | Head::Pointer(true));
                    let reference =
                        match access == Access::Write && is_mutable && operand.is_overloaded() {
                            true => self
                                .locate(operand, access)
                                .and_then(|reference| self.value_of(reference))?,
                            false => self.peek(operand)?,
                        };
                    match ty.head {
                        Head::Pointer(_) => self.pointee(&reference, ty.arguments[0]),
                        _ => Ok(Located::behind(reference, is_mutable)),
                    }
                }
            },
            Kind::AsSlice(base) => self.locate(base, access),
            Kind::OverloadedDeref(base, overload) => {
                self.overloaded(expr, base, None, overload, access)
            }
            Kind::OverloadedIndex(parts, overload) => {
                self.overloaded(expr, &parts[0], Some(&parts[1]), overload, access)
            }
            Kind::Field(base, field) => {
                let (located, ty) = (self.locate(base, access)?, self.ty(base.typed));
                match ty.head {
                    Head::Data(item) if item.kind == ItemKind::Union => {
                        self.union_field(located, ty, *field)
                    }
                    _ => self.within(located, Step::Field(0, *field)),
                }
            }
            Kind::Index(parts) => {
                let (base, index) = (self.locate(&parts[0], access)?, self.index_operand(parts)?);
                self.index(base, index, self.ty(parts[1].typed))
            }
            _ => self.peek(expr).map(Located::Value),
        }
    }

    fn overloaded(
        &mut self,
        whole: &Expr,
        base: &Expr,
        index: Option<&Expr>,
        overload: &Overload,
        access: Access,
    ) -> Flow<Located> {
        let mutable = (access == Access::Write)
            .then(|| self.target(overload.mutable).ok())
            .flatten();
        let mut arguments = vec![match mutable {
            Some(_) => self.place_for(base, overload.spill)?.into_value(),
            // A function of the user's may write through a pointer while it has the copy.
            None if self.may_be_pinned(whole) || !self.ty(base.typed).is_std("Vec") => {
                self.copy_of(base)?
            }
            None => self.peek(base)?,
        }];
        arguments.extend(index.map(|index| self.eval(index)).transpose()?);
        let target = mutable.map_or_else(|| self.target(overload.shared), Ok)?;
        Ok(Located::behind(
            self.call(target, arguments)?,
            mutable.is_some(),
        ))
    }

    fn union_field(&mut self, union: Located, ty: Ty, field: usize) -> Flow<Located> {
        let (value, types) = (self.value_of(union.clone())?, self.field_types(ty, 0));
        match &value {
            Value::Variants(cases) if cases.len() == 1 => {
                let held = self.within(union, Step::Field(cases[0].variant, 0))?;
                self.within(held, Step::View(types[cases[0].variant], types[field]))
            }
            other => self.mismatch(other, "a union whose field is known"),
        }
    }

    /// An element or a subslice. An index outside the list panics, and such a call has no result.
    pub(super) fn index(&mut self, base: Located, index: Value, ty: Ty) -> Flow<Located> {
        let value = self.value_of(base.clone())?;
        let step = match (&value, &index) {
            (
                Value::List(list),
                &Value::Int(Int {
                    value: Integer::Known(index),
                    ..
                }),
            ) if index < list.len() as i128 => Some(Step::Index(index as usize)),
            (_, &Value::Int(index)) => self
                .sized_list(value.clone())
                .and_then(|(list, _)| self.position(index, list.len()))?,
            (Value::Ragged(_), _) if ty.is_std("RangeFull") => return Ok(base),
            _ => self
                .list(value.clone())
                .and_then(|list| self.span(&index, ty, list.len()))?
                .map(|(start, len)| Step::Window(start, len)),
        };
        match step {
            Some(step) => self.within(base, step),
            None => self
                .sized_list(value)
                .and_then(|(list, _)| self.out_of_bounds(list.len())),
        }
    }

    /// The step to an element, for the calls in which the index is within the list.
    pub(super) fn position(&mut self, index: Int, len: usize) -> Flow<Option<Step>> {
        let last = len as i128 - 1;
        Ok(match self.below(index, last + 1)? {
            Integer::Known(index) => (0..=last)
                .contains(&index)
                .then_some(Step::Index(index as usize)),
            Integer::Chosen(index) if index.low.max(0) <= index.high.min(last) => {
                Some(Step::Chosen(Chosen {
                    low: index.low.max(0),
                    high: index.high.min(last),
                    ..index
                }))
            }
            _ => None,
        })
    }

    /// Where an index is less than a length.
    pub(super) fn is_within(&mut self, index: Int, len: Int) -> Flow<Truth> {
        self.compare_ints(Operator::Lt, index, len)
    }

    pub(super) fn out_of_bounds<T>(&self, len: usize) -> Flow<T> {
        self.panic(format!(
            "this reaches outside the {len} elements, and would panic"
        ))
    }

    /// Ends a path. Only a panic that every call reaches is an error.
    pub(super) fn panic<T>(&self, message: impl Into<String>) -> Flow<T> {
        match self.graph.guard() {
            Some(_) => Err(super::Stop::Left),
            None => self.mistake(message, "check the lengths and constants in the attribute"),
        }
    }

    /// The start and length of a range of indices, if it lies within `len`.
    pub(super) fn span(
        &mut self,
        range: &Value,
        ty: Ty,
        len: usize,
    ) -> Flow<Option<(usize, usize)>> {
        let name = if let Head::Data(item) = ty.head {
            item.name.text
        } else {
            ""
        };
        let mut ends = Vec::new();
        for field in 0..if let Value::Record(fields) = range {
            fields.len()
        } else {
            0
        } {
            ends.push(
                self.part(range, Step::Field(0, field))
                    .and_then(|end| self.size(&end))?,
            );
        }
        let (start, end) = match (name, &ends[..]) {
            ("RangeFull", []) => (0, len),
            ("Range", &[start, end]) => (start, end),
            ("RangeInclusive", &[start, last]) => (start, last.saturating_add(1)),
            ("RangeFrom", &[start]) => (start, len),
            ("RangeTo", &[end]) => (0, end),
            ("RangeToInclusive", &[last]) => (0, last.saturating_add(1)),
            _ => return self.mismatch(range, "a range"),
        };
        Ok((start <= end && end <= len).then(|| (start, end - start)))
    }

    /// The place of something that is about to be changed; a temporary moves to the slot `spill`.
    pub(super) fn place_for(&mut self, expr: &Expr, spill: usize) -> Flow<Place> {
        match self.locate(expr, Access::Write)? {
            Located::Place(place) => Ok(place),
            Located::Value(value) if !expr.is_place() || self.is_temporary(expr) => {
                Ok(self.spill(spill, value))
            }
            Located::Value(unknown @ Value::Unknown(_)) => self.mismatch(&unknown, ""),
            Located::Value(_) => self.refuse(
                "the analysis cannot follow a change to this",
                "bind it with `let mut` first",
            ),
        }
    }

    /// Whether a place lies within a `Box` or a `Vec` that has no name.
    fn is_temporary(&self, expr: &Expr) -> bool {
        match &expr.kind {
            Kind::Deref(base) if !matches!(self.ty(base.typed).head, Head::Data(_)) => false,
            Kind::Deref(base) | Kind::Field(base, _) | Kind::AsSlice(base) => {
                self.is_temporary(base)
            }
            Kind::Index(parts) => self.is_temporary(&parts[0]),
            _ => !expr.is_place(),
        }
    }

    pub(super) fn spill(&mut self, slot: usize, value: Value) -> Place {
        self.reuse(self.frame.base + slot, value);
        Place::cell(self.frame.base + slot)
    }

    fn target_place(&mut self, expr: &Expr) -> Flow<Place> {
        match self.locate(expr, Access::Write)? {
            Located::Place(place) => Ok(place),
            Located::Value(unknown @ Value::Unknown(_)) => self.mismatch(&unknown, ""),
            Located::Value(_) => self.refuse(
                "this assignment cannot be analysed",
                "assign to a `mut` variable, or to an element or a field of one",
            ),
        }
    }

    pub(super) fn assign(&mut self, target: &Expr, value: &Expr) -> Flow<Value> {
        let (mut value, place) = (self.eval(value)?, self.target_place(target)?);
        if self.keeping.is_active() {
            value = self.put_in(&place, value, Some(self.ty(target.typed)))?;
        }
        if self.may_be_pinned(target) {
            self.unpin(&place);
        }
        if self.drops.are_about {
            self.drop_place(&place, self.ty(target.typed))?;
        }
        self.store(&place, value).map(|()| Value::Unit)
    }

    /// A built-in `+=` evaluates its right side first, and an overloaded one its left.
    pub(super) fn update(
        &mut self,
        operator: Operator,
        [target, value]: &[Expr; 2],
        method: Option<Typed>,
    ) -> Flow<Value> {
        let is_primitive = |machine: &Self, side: &Expr| {
            let written = machine.frame.instance.map_or(side.ty(), |instance| {
                instance.body.inference.shallow(side.ty())
            });
            matches!(written.head, Head::Int(_) | Head::Float(_) | Head::Bool)
        };
        let overloading = self.overloading(method)?;
        let (place, value) =
            if method.is_none() || is_primitive(self, target) && is_primitive(self, value) {
                let value = self.operand(value)?;
                (self.target_place(target)?, value)
            } else {
                (
                    self.target_place(target)?,
                    if overloading.is_some() {
                        self.eval(value)?
                    } else {
                        self.operand(value)?
                    },
                )
            };
        if let Some(method) = overloading {
            return self.call(method, vec![place.into_value(), value]);
        }
        let new = self
            .load(&place)
            .and_then(|old| self.binary(operator, old, value))?;
        let new = self.put_in(&place, new, None)?;
        self.store(&place, new).map(|()| Value::Unit)
    }

    /// Refuses an unchecked access that is out of bounds where the condition holds, unless that is rare.
    pub(super) fn check_access(&mut self, is_outside: Truth, len: usize) -> Flow<()> {
        match is_outside == FALSE || self.rule_out(is_outside, probfp_core::Doubt::Undefined)? {
            true => Ok(()),
            false => self.mistake(
                format!("this reaches outside the {len} elements, which may be undefined behaviour"),
                "check the index, and the lengths in the attribute; a `Vec`'s spare capacity does not count, so fill it first",
            ),
        }
    }
}
