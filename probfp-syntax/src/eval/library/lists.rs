//! Arrays, slices and `Vec`.

use super::iter::Iter;
use crate::eval::instances::Native;
use crate::eval::list::List;
use crate::eval::memory::{Located, Step};
use crate::eval::value::{Integer, Truth, Value};
use crate::eval::{Flow, Machine};
use crate::syntax::Operator;
use std::rc::Rc;

impl Machine {
    pub(super) fn list_native(
        &mut self,
        native: &Native,
        arguments: &[Value],
    ) -> Flow<Option<Value>> {
        let Some((receiver, rest)) = arguments.split_first() else {
            return Ok(Some(Value::List(List::default())));
        };
        // The view is a `&mut` if the receiver is.
        let source = Located::behind(receiver.clone(), true);
        Ok(Some(match (native.name, rest) {
            ("len", []) => Value::Int(self.sized_list(receiver.clone())?.1),
            ("iter", []) => self.elements(source)?.into_value(),
            ("pieces", [size, stride, count]) => {
                let (len, size, stride, back) = (
                    self.list(receiver.clone())?.len(),
                    self.size(size)?,
                    self.size(stride)?,
                    self.size(count)?,
                );
                Iter::Pieces {
                    source,
                    len,
                    size: Some(size),
                    stride,
                    front: 0,
                    back,
                }
                .into_value()
            }
            ("fits", [range]) => {
                let len = self.list(receiver.clone())?.len();
                Value::Bool(Truth::Known(
                    self.span(range, native.generics[1], len)?.is_some(),
                ))
            }
            ("at", [index]) => self
                .index(source, index.clone(), native.generics[1])?
                .into_reference(),
            ("viewed", []) => {
                let (whole, element) = (
                    self.list(receiver.clone())?.len() as i128,
                    native.generics[0],
                );
                let (target, array) = (native.output.referent().arguments[0], |element, len| {
                    crate::types::Ty::new(
                        crate::types::Head::Array,
                        [
                            element,
                            crate::types::Ty::plain(crate::types::Head::Constant(len)),
                        ],
                    )
                });
                let len = match (
                    element.arguments.get(1).and_then(|count| count.constant()),
                    target.arguments.get(1).and_then(|count| count.constant()),
                ) {
                    (Some(count), _) if element.arguments[0] == target => whole * count,
                    (_, count) => whole / count.unwrap_or(1).max(1),
                };
                self.within(
                    source,
                    Step::View(array(element, whole), array(target, len)),
                )?
                .into_reference()
            }
            ("to_vec", []) => self
                .list(receiver.clone())
                .and_then(|list| self.cloned_list(&list, native.generics[0]))
                .map(Value::List)?,
            ("repeated", [count]) => {
                let count = self
                    .size(count)
                    .and_then(|count| self.reserve(count as i128))?;
                // The last is the original.
                let mut list = self.cloned_list(
                    &std::iter::repeat_n(receiver.clone(), count.saturating_sub(1)).collect(),
                    native.generics[0],
                )?;
                (0..count.min(1)).for_each(|_| list.push(receiver.clone()));
                Value::List(list)
            }
            ("assign", [new]) => {
                let (place, new, len) = (
                    self.place(receiver)?,
                    self.list(new.clone())?,
                    self.list(receiver.clone())?.len(),
                );
                if new.len() != len {
                    return self.panic("these slices differ in length, so this would panic");
                }
                self.note_move(&place, native.generics[0]);
                let new = self.put_in(&place, Value::List(new), None)?;
                self.store(&place, new).map(|()| Value::Unit)?
            }
            ("push", [item]) => {
                let place = self.place(receiver)?;
                let (old, item) = (self.load(&place)?, self.put_in(&place, item.clone(), None)?);
                self.unpin(&place);
                self.store(&place, Value::Unset)?;
                self.pushed(old, item)
                    .and_then(|new| self.store(&place, new))
                    .map(|()| Value::Unit)?
            }
            ("sort", [is_less, is_stable]) => {
                let (place, list, is_stable) = (
                    self.place(receiver)?,
                    self.list(receiver.clone())?,
                    self.known(is_stable)? != 0,
                );
                self.note_move(&place, native.generics[0]);
                match self.has_size(native.generics[0]) {
                    true => self.sorted(&list, is_less.clone(), is_stable),
                    // std compares no elements without a size.
                    false => self.unknown_layout(native.generics[0]),
                }
                .and_then(|sorted| self.store(&place, Value::List(sorted)))
                .map(|()| Value::Unit)?
            }
            _ => return Ok(None),
        }))
    }

    /// An iterator over the elements of a list.
    fn elements(&mut self, source: Located) -> Flow<Iter> {
        let (list, len) = self
            .value_of(source.clone())
            .and_then(|value| self.sized_list(value))?;
        let all = Iter::Pieces {
            source,
            len: list.len(),
            size: None,
            stride: 1,
            front: 0,
            back: list.len(),
        };
        Ok(if let Integer::Known(_) = len.value {
            all
        } else {
            Iter::Limited {
                inner: Box::new(all),
                limit: len,
                taken: 0,
            }
        })
    }

    /// The list with one more element, at whichever place its length then says.
    pub(super) fn pushed(&mut self, list: Value, item: Value) -> Flow<Value> {
        self.spend(2)?;
        match list {
            Value::List(mut list) => {
                self.check_size(list.len() as i128 + 1)?;
                list.push(item);
                Ok(Value::List(list))
            }
            ragged => {
                let (mut list, len) = self.sized_list(ragged)?;
                for index in len.value.range().0.max(0) as usize..list.len() {
                    let is_end = self.compare_ints(Operator::Eq, len, len.with(index as i128))?;
                    *list.get_mut(index) = self.choose(is_end, &item, &list.get(index).clone())?;
                }
                list.push(item);
                Ok(Value::Ragged(Rc::new((
                    list,
                    self.int_op(Operator::Add, len, len.with(1))?,
                ))))
            }
        }
    }
}
