//! Raw pointers, each of which stays within the value or the list that it was made from.

use super::aliasing::Origin;
use super::layout::size_of;
use super::list::{Buffer, List};
use super::memory::{Located, Step};
use super::value::{Int, Integer, Value};
use super::{Flow, Machine};
use crate::syntax::Operator;
use crate::types::{Head, Ty};
use std::rc::Rc;

#[derive(Clone)]
pub struct Pointer {
    /// A list, or with no index a single value.
    base: Located,
    /// The type of that value, or of the list's elements.
    held: Ty,
    index: Option<Int>,
    origin: Origin,
}

fn array(element: Ty, len: usize) -> Ty {
    Ty::new(
        Head::Array,
        [element, Ty::plain(Head::Constant(len as i128))],
    )
}

impl Machine {
    /// A pointer to what a reference of this type points to; for a list, to its first element.
    pub(super) fn pointer_from(&mut self, reference: Value, ty: Ty) -> Flow<Value> {
        self.pointer_to(
            Located::behind(reference, ty.head == Head::Reference(true)),
            ty.arguments[0],
        )
    }

    pub(super) fn pointer_to(&mut self, base: Located, target: Ty) -> Flow<Value> {
        let (origin, index) = (
            self.pin(&base),
            target.element().map(|_| self.usize(0)).transpose()?,
        );
        Ok(Value::Pointer(Rc::new(Pointer {
            base,
            held: target.element().unwrap_or(target),
            index,
            origin,
        })))
    }

    /// A pointer to what `find` finds, perhaps through a pointer into the copy of a `Vec`.
    pub(super) fn pointer_to_found(
        &mut self,
        find: impl FnOnce(&mut Self) -> Flow<Located>,
        target: Ty,
    ) -> Flow<Value> {
        self.aliases.has_followed_copy = false;
        let base = find(self)?;
        let is_in_copy = self.aliases.has_followed_copy && matches!(base, Located::Value(_));
        let pointer = self.pointer_to(base, target)?;
        if is_in_copy {
            self.pin_copy(Buffer::ANY, self.pointer(&pointer)?.origin);
        }
        Ok(pointer)
    }

    /// `as_ptr` of a slice or a `Vec`.
    pub(super) fn list_pointer(&mut self, base: Located, list: Ty) -> Flow<Value> {
        let pointer = self.pointer_to(base.clone(), list)?;
        if let (Located::Value(Value::List(copy)), true) = (base, list.is_std("Vec")) {
            self.pin_copy(copy.buffer, self.pointer(&pointer)?.origin);
        }
        Ok(pointer)
    }

    fn pointer(&self, value: &Value) -> Flow<Pointer> {
        match value {
            Value::Pointer(pointer) if pointer.origin.get() => self.refuse(
                "what this points into has been moved, borrowed whole or written since",
                "take the pointer after that",
            ),
            Value::Pointer(pointer) => Ok(Pointer::clone(pointer)),
            other => self.mismatch(other, "a pointer into an array or a slice"),
        }
    }

    fn size_of(&self, ty: Ty) -> Flow<usize> {
        size_of(self.krate, ty)
            .filter(|&size| size > 0)
            .map_or_else(|| self.unknown_layout(ty), Ok)
    }

    /// The list that a pointer is in, its length and the index, in elements that divide `ty`; and how many make one.
    fn in_units_of(&mut self, pointer: Pointer, ty: Ty) -> Flow<(Located, Ty, usize, Int, usize)> {
        let Pointer {
            mut base,
            mut held,
            index,
            ..
        } = pointer;
        let (mut len, mut position) = match index {
            Some(index) => (
                self.value_of(base.clone())
                    .and_then(|list| self.list(list))?
                    .len(),
                index,
            ),
            None => (1, self.usize(0)?),
        };
        let (unit, size) = if held == ty {
            (1, 1)
        } else {
            (self.size_of(held)?, self.size_of(ty)?)
        };
        if index.is_none() || size < unit {
            let (whole, parts, part) = (
                index.map_or(held, |_| array(held, len)),
                (unit / size).max(1),
                if size < unit { ty } else { held },
            );
            base = self.within(base, Step::View(whole, array(part, len * parts)))?;
            (held, len, position) = (
                part,
                len * parts,
                self.int_op(Operator::Mul, position, position.with(parts as i128))?,
            );
        }
        match size % unit == 0 || unit % size == 0 || index.is_none() {
            true => Ok((base, held, len, position, (size / unit).max(1))),
            false => self.unknown_layout(ty),
        }
    }

    /// `pointer.add(count)`, for a pointer to this type.
    pub(super) fn offset(&mut self, pointer: &Value, count: Int, ty: Ty) -> Flow<Value> {
        let pointer = self.pointer(pointer)?;
        if !self.has_size(ty) {
            return self.unknown_layout(ty);
        }
        let (origin, (base, held, _, index, stride)) =
            (pointer.origin.clone(), self.in_units_of(pointer, ty)?);
        let distance = self
            .convert_int(count, index.ty)
            .and_then(|count| self.int_op(Operator::Mul, count, index.with(stride as i128)))?;
        Ok(Value::Pointer(Rc::new(Pointer {
            base,
            held,
            index: Some(self.int_op(Operator::Add, index, distance)?),
            origin,
        })))
    }

    /// How many elements the first pointer is past the second, which points into the same list.
    pub(super) fn distance(&mut self, [a, b]: [&Value; 2], ty: Ty) -> Flow<Int> {
        let (a, b) = (self.pointer(a)?, self.pointer(b)?);
        let is_same = match (&a.base, &b.base) {
            (Located::Place(a), Located::Place(b)) => a == b,
            _ => Rc::ptr_eq(&a.origin, &b.origin),
        };
        // Addresses wrap sooner than indices do.
        let is_near = |index: &Int| index.value.range().0 >= 0 && index.value.range().1 < 1 << 48;
        match (a.index.filter(is_near), b.index.filter(is_near)) {
            (Some(first), Some(second))
                if is_same && a.held == ty && b.held == ty && self.has_size(ty) =>
            {
                self.int_op(Operator::Sub, first, second)
            }
            _ => self.refuse(
                "these pointers are not known to point into one slice",
                "compare indices instead",
            ),
        }
    }

    /// What a pointer to this type points to.
    pub(super) fn pointee(&mut self, pointer: &Value, ty: Ty) -> Flow<Located> {
        let pointer = self.pointer(pointer)?;
        self.note_following(&pointer.origin);
        match (pointer.index, ty.head) {
            (None, _) if pointer.held == ty => return Ok(pointer.base),
            (None, _) => return self.within(pointer.base, Step::View(pointer.held, ty)),
            (
                Some(Int {
                    value: Integer::Known(0),
                    ..
                }),
                Head::Slice,
            ) if pointer.held == ty.arguments[0] => return Ok(pointer.base),
            _ => {}
        }
        let (base, held, len, index, count) = self.in_units_of(pointer, ty)?;
        let starts = self.usize((len + 1).saturating_sub(count))?;
        let is_outside = self
            .is_within(index, starts)
            .and_then(|within| self.not(within))?;
        self.check_access(is_outside, len)?;
        let (step, found) = match (
            self.position(index, (len + 1).saturating_sub(count))?,
            count,
        ) {
            (Some(step), 1) => (step, held),
            (Some(Step::Index(start)), _) => (Step::Window(start, count), array(held, count)),
            (Some(_), _) => {
                return self
                    .size(&Value::Int(index))
                    .and_then(|_| self.unknown_layout(ty));
            }
            (None, _) => return Err(super::Stop::Left),
        };
        let located = self.within(base, step)?;
        if found == ty {
            Ok(located)
        } else {
            self.within(located, Step::View(found, ty))
        }
    }

    /// `slice::from_raw_parts`.
    pub(super) fn raw_slice(&mut self, pointer: &Value, len: usize, element: Ty) -> Flow<Located> {
        match len {
            0 => Ok(Located::Value(Value::List(List::default()))),
            1 => self
                .pointee(pointer, element)
                .and_then(|one| self.within(one, Step::View(element, array(element, 1)))),
            _ if self.pointer(pointer)?.held != element => {
                self.pointee(pointer, array(element, len))
            }
            _ => {
                let (base, _, all, index, _) = self
                    .pointer(pointer)
                    .and_then(|pointer| self.in_units_of(pointer, element))?;
                let start = self.size(&Value::Int(index))?;
                self.check_access(super::Truth::Known(start.saturating_add(len) > all), all)?;
                self.within(base, Step::Window(start, len))
            }
        }
    }
}
