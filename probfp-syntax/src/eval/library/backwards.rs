//! Advances from the back those adaptors that must count their items for it.

use super::advance::End;
use super::iter::{Item, Iter};
use crate::eval::value::Value;
use crate::eval::{Flow, Machine};
use crate::syntax::Operator;

impl Machine {
    pub(super) fn irreversible<T>(&self) -> Flow<T> {
        self.refuse(
            "this iterator cannot be reversed in the analysis",
            "reverse it earlier in the chain",
        )
    }

    pub(super) fn advance_back(&mut self, iter: &mut Iter) -> Flow<Option<Item>> {
        let Some(len) = iter.len() else {
            return self.irreversible();
        };
        if len == 0 {
            match iter {
                Iter::Zip(a, b, _) => self.trim(a, 0).and_then(|()| self.trim(b, 0))?,
                Iter::Take(inner, _)
                | Iter::StepBy(inner, ..)
                | Iter::Skip(inner, _)
                | Iter::Enumerate(inner, _) => self.trim(inner, 0)?,
                _ => {}
            }
            return Ok(None);
        }
        match iter {
            Iter::Zip(a, b, is_open) => self
                .trim(a, len)
                .and_then(|()| self.trim(b, len))
                .and_then(|()| self.pair(a, b, is_open, End::Back)),
            Iter::Enumerate(inner, next) => {
                let index = self.int_op(Operator::Add, *next, next.with(len as i128 - 1))?;
                Ok(self
                    .advance(inner, End::Back)?
                    .map(|(is_there, item)| (is_there, Value::record([Value::Int(index), item]))))
            }
            Iter::Skip(inner, 0) => self.advance(inner, End::Back),
            // Within a `zip`, std may take the skipped items too.
            Iter::Skip(inner, _) => {
                self.without_effect_on(inner, |machine, inner| machine.advance(inner, End::Back))
            }
            Iter::Take(inner, count) => {
                *count = len - 1;
                self.trim(inner, len)
                    .and_then(|()| self.advance(inner, End::Back))
            }
            Iter::StepBy(inner, step, dropped) => self
                .trim(inner, *dropped + (len - 1) * *step + 1)
                .and_then(|()| self.advance(inner, End::Back)),
            _ => self.irreversible(),
        }
    }

    /// Drops items from the back until `len` are left.
    fn trim(&mut self, iter: &mut Iter, len: usize) -> Flow<()> {
        match iter.len() {
            Some(usize::MAX) if !matches!(iter, Iter::Calls(_)) => self.irreversible(),
            Some(all) if all > len && all < usize::MAX => self
                .without_effect_on(iter, |machine, iter| {
                    machine.drop_items(iter, End::Back, all - len).map(drop)
                }),
            _ => Ok(()),
        }
    }
}
