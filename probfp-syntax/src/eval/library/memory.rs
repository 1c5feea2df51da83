//! `mem`, raw pointers, and the functions that only change a value's type.

use crate::eval::instances::Native;
use crate::eval::layout::size_of;
use crate::eval::memory::Located;
use crate::eval::value::{Int, Integer, Value};
use crate::eval::{Flow, Machine};
use crate::syntax::Operator;
use crate::types::{Head, Ty};
use std::rc::Rc;

impl Machine {
    pub(super) fn memory_native(
        &mut self,
        native: &Native,
        arguments: &[Value],
    ) -> Flow<Option<Value>> {
        let first_type = native.generics.first().copied().unwrap_or(native.output);
        Ok(Some(match (native.name, arguments) {
            // A `Vec`, an array and a slice are all lists, and a `Box` or a shared reference is its contents.
            ("same", [value]) => value.clone(),
            ("duplicate", [_])
                if self.owns_heap(first_type)
                    || self.drops.are_about && self.needs_drop(first_type)? =>
            {
                return self.refuse(
                    "this makes a second copy of something to drop",
                    "move it with `mem::replace`",
                );
            }
            ("duplicate", [value]) => value.clone(),
            ("replace", [target, new]) => {
                let place = self.place(target)?;
                self.note_move(&place, first_type);
                let (old, new) = (self.load(&place)?, self.put_in(&place, new.clone(), None)?);
                self.store(&place, new).map(|()| old)?
            }
            ("swap", [a, b]) => {
                let (a, b) = (self.place(a)?, self.place(b)?);
                let (first, second) = (self.load(&a)?, self.load(&b)?);
                let (first, second) = (
                    self.put_in(&b, first, None)?,
                    self.put_in(&a, second, None)?,
                );
                [&a, &b]
                    .into_iter()
                    .for_each(|place| self.note_move(place, first_type));
                self.store(&a, second)
                    .and_then(|()| self.store(&b, first))
                    .map(|()| Value::Unit)?
            }
            ("forget", [value]) => self
                .forget(value.clone(), first_type)
                .map(|()| Value::Unit)?,
            ("transmute", [value]) => {
                self.reinterpret(value.clone(), first_type, native.output, None)?
            }
            ("size_of_val", [list]) if first_type.head == Head::Slice => {
                let (size, len) = (
                    self.size_in_bytes(first_type.arguments[0])?,
                    self.sized_list(list.clone())?.1,
                );
                Value::Int(self.int_op(Operator::Mul, size, len)?)
            }
            ("size_of" | "size_of_val", _) => Value::Int(self.size_in_bytes(first_type)?),
            ("uninit", []) => self.uninitialised(first_type)?,
            ("offset", [pointer, count]) => self
                .int(count)
                .and_then(|count| self.offset(pointer, count, first_type))?,
            ("distance", [a, b]) => self
                .distance([a, b], first_type)
                .and_then(|distance| self.cast(Value::Int(distance), Ty::usize(), native.output))?,
            ("check_within", [index, len]) => {
                let is_outside = self.compare(Operator::Ge, index.clone(), len.clone())?;
                let most = self.int(len)?.value.range().1;
                self.check_access(is_outside, most as usize)
                    .map(|()| Value::Unit)?
            }
            ("from_raw_parts", [pointer, len]) => {
                let (count, is_mutable) =
                    (self.int(len)?, native.output.head == Head::Reference(true));
                let most = if is_mutable {
                    self.size(len)?
                } else {
                    self.check_size(count.value.range().1)?
                };
                let slice = self.raw_slice(pointer, most, first_type)?;
                if let (Located::Place(place), false) = (&slice, is_mutable) {
                    self.note_move(place, first_type);
                }
                match (slice, count.value) {
                    (slice, _) if is_mutable => slice.into_reference(),
                    (slice, Integer::Known(_)) => self.value_of(slice)?,
                    (slice, _) => Value::Ragged(Rc::new((
                        self.value_of(slice).and_then(|list| self.list(list))?,
                        count,
                    ))),
                }
            }
            _ => return Ok(None),
        }))
    }

    fn size_in_bytes(&mut self, ty: Ty) -> Flow<Int> {
        size_of(self.krate, ty)
            .map_or_else(|| self.unknown_layout(ty), Ok)
            .and_then(|size| self.usize(size))
    }

    /// A value whose numbers may be written but not read.
    fn uninitialised(&mut self, ty: Ty) -> Flow<Value> {
        self.spend(1)?;
        match (
            ty.element(),
            ty.arguments.get(1).and_then(|length| length.constant()),
        ) {
            (Some(element), Some(count)) => Ok(Value::List(
                std::iter::repeat_n(self.uninitialised(element)?, self.reserve(count)?).collect(),
            )),
            _ if ty.family().is_none()
                && matches!(ty.head, Head::Data(_))
                && size_of(self.krate, ty).is_some() =>
            {
                self.note_clone(ty);
                self.field_types(ty, 0)
                    .into_iter()
                    .map(|field| self.uninitialised(field))
                    .collect::<Flow<Vec<_>>>()
                    .map(Value::record)
            }
            _ => Ok(Value::Unset),
        }
    }
}
