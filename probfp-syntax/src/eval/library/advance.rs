//! Advances iterators, lazily and in the order that the standard library does.

use super::iter::{Item, Iter};
use crate::eval::memory::Step;
use crate::eval::value::{FALSE, Int, Integer, TRUE, Truth, Value};
use crate::eval::{Flow, Machine};
use crate::limits::UNCERTAIN_ITERATIONS;
use crate::syntax::Operator;
use crate::types::Ty;
use probfp_core::{Doubt, Unrolling};
use std::rc::Rc;

/// The most items that a count which depends on data gets before the rare calls are given up.
const SHORT: i128 = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Front,
    Back,
}

impl Machine {
    pub(super) fn advance(&mut self, iter: &mut Iter, end: End) -> Flow<Option<Item>> {
        let (lost, item) = (self.items_lost, self.next_item(iter, end));
        // Whether a `zip` loses another item when it is asked again hangs on std's specialisations.
        if self.items_lost != lost && matches!(item, Ok(None)) {
            *iter = Iter::Spent;
        }
        item
    }

    #[inline(always)]
    fn next_item(&mut self, iter: &mut Iter, end: End) -> Flow<Option<Item>> {
        self.spend(1)?;
        match iter {
            Iter::Pieces { front, back, .. } if *front == *back => Ok(None),
            Iter::Pieces {
                source,
                len,
                size,
                stride,
                front,
                back,
            } => {
                self.counts_tested += 1;
                let start = *stride
                    * if end == End::Front {
                        std::mem::replace(front, *front + 1)
                    } else {
                        std::mem::replace(back, *back - 1) - 1
                    };
                let step = size.map_or(Step::Index(start), |size| {
                    Step::Window(start, size.min(*len - start))
                });
                Ok(Some((
                    TRUE,
                    self.within(source.clone(), step)?.into_reference(),
                )))
            }
            Iter::Count {
                front,
                back: Some(back),
                ..
            } if *front >= *back => Ok(None),
            Iter::Count { start, front, back } => {
                self.counts_tested += 1;
                let offset = match (end, back) {
                    (End::Back, Some(back)) => std::mem::replace(back, *back - 1) - 1,
                    (End::Back, None) => return self.irreversible(),
                    _ => std::mem::replace(front, *front + 1),
                };
                Ok(Some((
                    TRUE,
                    Value::Int(self.int_op(
                        Operator::Add,
                        *start,
                        start.with(start.ty.wrap(offset)),
                    )?),
                )))
            }
            Iter::Once(item) => Ok(item.take()),
            Iter::Spent => self.refuse(
                "this iterator has ended, and may go on if it is asked again",
                "`fuse` it",
            ),
            Iter::Calls(function) => Ok(Some((TRUE, self.call_value(function, Vec::new())?))),
            Iter::Rev(inner) => self.advance(
                inner,
                if end == End::Front {
                    End::Back
                } else {
                    End::Front
                },
            ),
            Iter::Borrowed(place, ty) => {
                let mut inner = match self.load(place)? {
                    Value::Iter(under_way) => Rc::unwrap_or_clone(under_way),
                    value => self.adapt(value, *ty)?,
                };
                let item = self.advance(&mut inner, end)?;
                self.put_back(place, inner).map(|()| item)
            }
            Iter::Own(state, ty) => {
                let (cell, lent) = (self.memory.len(), self.lend(std::mem::take(state)));
                let option = self.own_step(lent, *ty, end)?;
                *state = std::mem::take(&mut self.memory[cell]);
                self.end_cells(cell);
                Ok(Some((TRUE, option)))
            }
            Iter::Lent(place, ty) => Ok(Some((
                TRUE,
                self.own_step(Value::Mut(place.clone()), *ty, end)?,
            ))),
            Iter::Cloned(inner, ty) => self.transform(inner, end, |machine, is_there, item| {
                machine.when(is_there, Value::Unset, |machine| machine.cloned(&item, *ty))
            }),
            Iter::Map(inner, function) => self.transform(inner, end, |machine, is_there, item| {
                machine.call_where(is_there, function, vec![item], Value::Unset)
            }),
            Iter::Filter(inner, keeps) => {
                let Some((is_there, item)) = self.advance(inner, end)? else {
                    return Ok(None);
                };
                let is_kept =
                    self.call_where(is_there, keeps, vec![item.clone()], Value::Bool(FALSE))?;
                Ok(Some((self.truth(&is_kept)?, item)))
            }
            Iter::Somes(inner) => self
                .advance(inner, end)?
                .map(|item| self.contents(item))
                .transpose(),
            Iter::UntilNone(inner, is_open, unrolling)
                if end == End::Front || matches!(**inner, Iter::Own(..) | Iter::Lent(..)) =>
            {
                let item = self.until_none(inner, end, is_open, unrolling)?;
                if item.is_none() {
                    *iter = Iter::Spent;
                }
                Ok(item)
            }
            Iter::Fused(inner) => self.advance(inner, end).inspect(|item| {
                if item.is_none() {
                    **inner = Iter::Once(None)
                }
            }),
            Iter::Chain(a, b) => {
                let (first, second) = if end == End::Front { (a, b) } else { (b, a) };
                match self.advance(first, end)? {
                    None => {
                        **first = Iter::Once(None);
                        self.advance(second, end)
                    }
                    item => Ok(item),
                }
            }
            _ if end == End::Front => self.advance_front(iter),
            _ => self.advance_back(iter),
        }
    }

    /// Calls the `next` or `next_back` of an iterator of the user's.
    pub(super) fn own_step(&mut self, receiver: Value, ty: Ty, end: End) -> Flow<Value> {
        let (owner, name) = if end == End::Front {
            ("Iterator", "next")
        } else {
            ("DoubleEndedIterator", "next_back")
        };
        self.std_method(owner, name, &[ty])
            .and_then(|next| self.call(next, vec![receiver]))
    }

    /// Stores an iterator that has advanced.
    pub(super) fn put_back(&mut self, place: &crate::eval::Place, iter: Iter) -> Flow<()> {
        match iter {
            Iter::Borrowed(..) => Ok(()),
            iter => self.store(place, iter.into_value()),
        }
    }

    fn transform(
        &mut self,
        inner: &mut Iter,
        end: End,
        change: impl FnOnce(&mut Self, Truth, Value) -> Flow<Value>,
    ) -> Flow<Option<Item>> {
        let Some((is_there, item)) = self.advance(inner, end)? else {
            return Ok(None);
        };
        Ok(Some((is_there, change(self, is_there, item)?)))
    }

    /// What an item that is an `Option` holds.
    fn contents(&mut self, (is_there, option): Item) -> Flow<Item> {
        match (&option, option.case(1)) {
            (_, Some(some)) => Ok((self.and(is_there, some.holds)?, some.fields[0].clone())),
            (Value::Variants(_) | Value::Unset, _) => Ok((FALSE, Value::Unset)),
            _ => self.mismatch(&option, "an `Option`"),
        }
    }

    /// Advances an iterator where the condition holds. Elsewhere it has ended for good.
    fn advance_where(&mut self, condition: Truth, iter: &mut Iter, end: End) -> Flow<Option<Item>> {
        let mut found = None;
        self.when(condition, Value::Unit, |machine| {
            machine
                .advance(iter, end)
                .map(|item| found = item)
                .map(|()| Value::Unit)
        })?;
        found
            .map(|(is_there, item)| Ok((self.and(condition, is_there)?, item)))
            .transpose()
    }

    fn until_none(
        &mut self,
        inner: &mut Iter,
        end: End,
        is_open: &mut Truth,
        unrolling: &mut Unrolling,
    ) -> Flow<Option<Item>> {
        let may_be_endless = inner.len().is_none_or(|len| len > UNCERTAIN_ITERATIONS);
        if *is_open == FALSE
            || matches!(is_open, Truth::Node(_))
                && may_be_endless
                && !self.goes_on(unrolling, *is_open, inner.len().is_none())?
        {
            return Ok(None);
        }
        let Some((is_there, option)) = self.advance_where(*is_open, inner, end)? else {
            return Ok(None);
        };
        let (is_some, item) = self.contents((is_there, option))?;
        *is_open = if inner.has_gaps() {
            self.choose_truth(is_there, is_some, *is_open)?
        } else {
            is_some
        };
        Ok((*is_open != FALSE).then_some((is_some, item)))
    }

    /// The next item, for an adaptor that counts them. It may be missing only if all after it are too.
    pub(super) fn counted_item(&mut self, iter: &mut Iter, end: End) -> Flow<Option<Item>> {
        loop {
            match self.advance(iter, end)? {
                Some((FALSE, _)) => {}
                Some((Truth::Node(_), _)) if iter.has_gaps() => {
                    return self.refuse(
                        "the number of items here depends on data",
                        "filter last, just before `sum`, `fold`, `collect` or the loop",
                    );
                }
                item => return Ok(item),
            }
        }
    }

    pub(super) fn counted_item_where(
        &mut self,
        condition: Truth,
        iter: &mut Iter,
        end: End,
    ) -> Flow<Option<Item>> {
        let mut found = None;
        self.when(condition, Value::Unit, |machine| {
            machine
                .counted_item(iter, end)
                .map(|item| found = item)
                .map(|()| Value::Unit)
        })?;
        found
            .map(|(is_there, item)| Ok((self.and(condition, is_there)?, item)))
            .transpose()
    }

    fn advance_front(&mut self, iter: &mut Iter) -> Flow<Option<Item>> {
        match iter {
            Iter::Zip(a, b, is_open) => self.pair(a, b, is_open, End::Front),
            Iter::Limited {
                inner,
                limit,
                taken,
            } => self.limited(inner, *limit, std::mem::replace(taken, *taken + 1)),
            Iter::Enumerate(inner, next) => {
                let Some((is_there, item)) = self.advance(inner, End::Front)? else {
                    return Ok(None);
                };
                let (index, after) = (*next, self.int_op(Operator::Add, *next, next.with(1))?);
                *next = if inner.has_gaps() {
                    self.choose_int(is_there, after, index)?
                } else {
                    after
                };
                Ok(Some((is_there, Value::record([Value::Int(index), item]))))
            }
            Iter::Skip(inner, count) => {
                let item = self.item_after(inner, *count)?;
                *iter = std::mem::replace(inner, Iter::Spent);
                Ok(item)
            }
            Iter::Take(inner, 0) if self.is_skipping && inner.would_skip() => self.skips_twice(),
            Iter::Take(_, 0) => Ok(None),
            Iter::Take(inner, count) => {
                *count -= 1;
                self.counted_item(inner, End::Front)
            }
            Iter::StepBy(inner, step, dropped) => {
                self.item_after(inner, std::mem::replace(dropped, *step - 1))
            }
            Iter::Cycle(running, original) => match self.advance(running, End::Front)? {
                None => {
                    self.check_is_copied()?;
                    if original.has_gaps()
                        && original
                            .closures()
                            .iter()
                            .any(|closure| self.holds_pointer(closure, 0))
                    {
                        return self.refuse(
                            "a pointer may change which items this `cycle` keeps",
                            "filter after `cycle`",
                        );
                    }
                    running.clone_from(original);
                    self.advance(running, End::Front)
                }
                item => Ok(item),
            },
            Iter::Flatten(outer, ty, inner) => loop {
                if let Some((is_open, inner)) = inner
                    && let Some(item) = self.advance_where(*is_open, inner, End::Front)?
                {
                    return Ok(Some(item));
                }
                *inner = None;
                let Some((is_there, next)) = self.advance(outer, End::Front)? else {
                    return Ok(None);
                };
                let mut opened = None;
                self.when(is_there, Value::Unit, |machine| {
                    machine
                        .iterate(next, *ty)
                        .map(|iter| opened = Some(Box::new(iter)))
                        .map(|()| Value::Unit)
                })?;
                *inner = opened.map(|opened| (is_there, opened));
            },
            _ => self.irreversible(),
        }
    }

    fn limited(&mut self, inner: &mut Iter, limit: Int, taken: i128) -> Flow<Option<Item>> {
        let is_there = self.compare_ints(Operator::Lt, limit.with(taken), limit)?;
        let is_long = limit.value.range().1 > SHORT
            && inner.len().is_none_or(|len| len > UNCERTAIN_ITERATIONS)
            && !matches!(limit.value, Integer::Known(_));
        // The pilot calls stay under two thirds of the count, which leaves a margin.
        if is_long
            && taken > 4
            && self
                .compare_ints(Operator::Lt, limit.with((taken - 4) * 2 / 3), limit)
                .and_then(|is_reached| self.is_rare(is_reached))?
        {
            return self.give_up(is_there, Doubt::UnfinishedLoop).map(|()| None);
        }
        if is_long && taken > UNCERTAIN_ITERATIONS as i128 {
            return self.refuse(format!("some calls make more than {UNCERTAIN_ITERATIONS} passes through this loop, which data ends"), "limit the count with `min`, or `truncate` the laws");
        }
        if is_there == FALSE {
            Ok(None)
        } else {
            self.counted_item_where(is_there, inner, End::Front)
        }
    }
}
