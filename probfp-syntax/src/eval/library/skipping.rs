//! Items that are passed over, by `nth` and its kin or by a `zip`.
//!
//! Whether std takes them hangs on its specialisations, so taking one must make no difference.

use super::advance::End;
use super::iter::{Item, Iter};
use crate::eval::value::{TRUE, Truth, Value};
use crate::eval::{Flow, Machine, Stop};

impl Machine {
    /// `nth`. Within another, std may ask a source again that has ended.
    pub(super) fn item_after(&mut self, iter: &mut Iter, count: usize) -> Flow<Option<Item>> {
        let is_within = std::mem::replace(&mut self.is_skipping, true);
        let item = self.drop_and_take(iter, count);
        self.is_skipping = is_within;
        match item? {
            item if is_within && iter.may_resume(!matches!(item, Some((TRUE, _)))) => {
                self.skips_twice()
            }
            item => Ok(item),
        }
    }

    /// Whether the closures within run for items that are skipped hangs on how std implements `nth`.
    fn drop_and_take(&mut self, iter: &mut Iter, count: usize) -> Flow<Option<Item>> {
        let is_plain = iter.runs_skipped_items() && iter.len() > Some(count);
        let goes_on = match count == 0 || is_plain || !iter.may_be_sized() {
            true => self.drop_items(iter, End::Front, count)?,
            false => self.without_effect_on(iter, |machine, iter| {
                machine.drop_items(iter, End::Front, count)
            })?,
        };
        if goes_on {
            self.counted_item(iter, End::Front)
        } else {
            Ok(None)
        }
    }

    /// Says whether it may have more.
    pub(super) fn drop_items(&mut self, iter: &mut Iter, end: End, count: usize) -> Flow<bool> {
        match (&mut *iter, end) {
            (Iter::Count { front, .. }, End::Front) => *front += count as i128,
            (Iter::Pieces { front, back, .. }, End::Front) => {
                *front = front.saturating_add(count).min(*back)
            }
            _ => {
                for _ in 0..count {
                    if self.counted_item(iter, end)?.is_none() {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    pub(super) fn skips_twice<T>(&self) -> Flow<T> {
        self.refuse(
            "how far std goes here hangs on how it skips within a skip",
            "`collect` the items first",
        )
    }

    /// `is_open` is where the right side has not ended.
    pub(super) fn pair(
        &mut self,
        a: &mut Iter,
        b: &mut Iter,
        is_open: &mut Truth,
        end: End,
    ) -> Flow<Option<Item>> {
        // Where both sides know their length, std may stop without taking the item that has no partner.
        let may_stop = b.len().is_none_or(|len| len == 0)
            && (self.is_folding || a.may_be_sized() && b.may_be_sized());
        let before = may_stop.then(|| self.memory.clone());
        let first = self.counted_item_where(*is_open, a, end);
        let Some((is_there, first)) = if may_stop {
            self.check_goes_on(first)
        } else {
            first
        }?
        else {
            return Ok(None);
        };
        let taken = before.and_then(|before| self.check_is_as(&before).err());
        let second = self.counted_item_where(is_there, b, end)?;
        self.items_lost += usize::from(second.is_none() && !a.is_plain());
        taken
            .filter(|_| {
                second
                    .as_ref()
                    .is_none_or(|(is_too, _)| *is_too != is_there)
            })
            .map_or(Ok(()), Err)?;
        Ok(second.map(|(is_too, second)| {
            *is_open = is_too;
            (is_too, Value::record([first, second]))
        }))
    }

    /// Does something that std does for some kinds of iterator and not for others, if it makes no difference.
    pub(super) fn without_effect<T>(&mut self, work: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        let before = self.memory.clone();
        let result = work(self);
        self.check_goes_on(result)
            .and_then(|result| self.check_is_as(&before).map(|()| result))
    }

    /// The same for work on an iterator, whose closures must not change either.
    pub(super) fn without_effect_on<T>(
        &mut self,
        iter: &mut Iter,
        work: impl FnOnce(&mut Self, &mut Iter) -> Flow<T>,
    ) -> Flow<T> {
        let before = iter.closures();
        let result = self.without_effect(|machine| work(machine, iter))?;
        match before.iter().zip(iter.closures()).all(|(before, now)| before.is_same(&now)) {
            true => Ok(result),
            false => self.refuse("std may or may not take an item that this passes over, and taking it changes a closure", "pass over the items before the closure sees them"),
        }
    }

    /// Refuses a panic in a step that std may leave out.
    fn check_goes_on<T>(&self, result: Flow<T>) -> Flow<T> {
        match result {
            Err(Stop::Left) => self.refuse(
                "std may or may not take an item that this passes over, and taking it panics",
                "cut the longer side to length first, with `take` or a slice",
            ),
            result => result,
        }
    }

    fn check_is_as(&self, before: &[Value]) -> Flow<()> {
        match !self.has_changed_since(before) {
            true => Ok(()),
            false => self.refuse("std may or may not take an item that this passes over, and taking it changes a variable", "cut the longer side to length first, with `take` or a slice"),
        }
    }
}
