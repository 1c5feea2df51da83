//! Iterators as values, and the adaptors that make one from another.

use crate::eval::instances::{Native, Target};
use crate::eval::memory::{Located, Place, Step};
use crate::eval::value::{Int, Integer, TRUE, Truth, Value};
use crate::eval::{Flow, Machine, types};
use crate::types::{Head, Selection, Solver, Ty};
use probfp_core::Unrolling;
use std::rc::Rc;

/// An item, and where it is there at all: a filter on data keeps it only on some paths.
pub type Item = (Truth, Value);

#[derive(Clone)]
pub enum Iter {
    /// Elements, or with a `size` slices that start `stride` apart, numbered `front..back`.
    Pieces {
        source: Located,
        len: usize,
        size: Option<usize>,
        stride: usize,
        front: usize,
        back: usize,
    },
    /// The integers from `start` plus `front` to `start` plus `back`, or without an end.
    Count {
        start: Int,
        front: i128,
        back: Option<i128>,
    },
    /// As many items as a number that depends on data says.
    Limited {
        inner: Box<Iter>,
        limit: Int,
        taken: i128,
    },
    Once(Option<Item>),
    /// One that is not fused, and has ended.
    Spent,
    /// An iterator of this type in memory, which advances there.
    Borrowed(Rc<Place>, Ty),
    /// One of the user's, with its type.
    Own(Value, Ty),
    /// One of the user's in memory.
    Lent(Rc<Place>, Ty),
    /// The results of a function without arguments.
    Calls(Value),
    Cloned(Box<Iter>, Ty),
    Map(Box<Iter>, Value),
    Filter(Box<Iter>, Value),
    /// The contents of the items, which are `Option`s, passing over a `None`.
    Somes(Box<Iter>),
    /// The same up to the first `None`, with the truth that there has been none.
    UntilNone(Box<Iter>, Truth, Unrolling),
    /// With the type of the items, and the inner iterator under way.
    Flatten(Box<Iter>, Ty, Option<(Truth, Box<Iter>)>),
    /// With the truth that neither side has ended.
    Zip(Box<Iter>, Box<Iter>, Truth),
    Chain(Box<Iter>, Box<Iter>),
    /// The running copy, then the original.
    Cycle(Box<Iter>, Box<Iter>),
    Enumerate(Box<Iter>, Int),
    Skip(Box<Iter>, usize),
    Take(Box<Iter>, usize),
    /// With the step, and how many items to drop before the next.
    StepBy(Box<Iter>, usize, usize),
    Rev(Box<Iter>),
    Fused(Box<Iter>),
}

impl Iter {
    pub fn into_value(self) -> Value {
        Value::Iter(Rc::new(self))
    }

    /// How many items are left, where that is known without running anything.
    /// An endless iterator has `usize::MAX`.
    pub fn len(&self) -> Option<usize> {
        Some(match self {
            Self::Pieces { front, back, .. } => back - front,
            Self::Count {
                front,
                back: Some(back),
                ..
            } => usize::try_from((back - front).max(0)).unwrap_or(usize::MAX),
            Self::Count { back: None, .. } | Self::Calls(_) => usize::MAX,
            Self::Once(None) => 0,
            Self::Once(Some((TRUE, _))) => 1,
            Self::Cloned(inner, _)
            | Self::Map(inner, _)
            | Self::Enumerate(inner, _)
            | Self::Rev(inner) => inner.len()?,
            Self::Zip(a, b, _) => a.len()?.min(b.len()?),
            Self::Chain(a, b) => a.len()?.saturating_add(b.len()?),
            Self::Skip(inner, count) => inner.len()?.saturating_sub(*count),
            Self::Take(inner, count) => inner.len()?.min(*count),
            Self::StepBy(inner, step, dropped) => {
                inner.len()?.saturating_sub(*dropped).div_ceil(*step)
            }
            _ => return None,
        })
    }

    /// The iterators that it draws from.
    fn sources(&self) -> Vec<&Self> {
        match self {
            Self::Zip(a, b, _) | Self::Chain(a, b) | Self::Flatten(a, _, Some((_, b))) => {
                vec![a, b]
            }
            Self::Limited { inner, .. }
            | Self::Cloned(inner, _)
            | Self::Map(inner, _)
            | Self::Filter(inner, _)
            | Self::Somes(inner)
            | Self::UntilNone(inner, ..)
            | Self::Flatten(inner, ..)
            | Self::Cycle(inner, _)
            | Self::Enumerate(inner, _)
            | Self::Skip(inner, _)
            | Self::Take(inner, _)
            | Self::StepBy(inner, ..)
            | Self::Rev(inner)
            | Self::Fused(inner) => vec![inner],
            _ => Vec::new(),
        }
    }

    /// It and all that it draws from, at any depth.
    fn parts(&self) -> Vec<&Self> {
        self.sources()
            .into_iter()
            .flat_map(Self::parts)
            .chain([self])
            .collect()
    }

    /// The closures within, which may keep state.
    pub fn closures(&self) -> Vec<Value> {
        let closure = |part: &Self| match part {
            Self::Calls(function) | Self::Map(_, function) | Self::Filter(_, function) => {
                Some(function.clone())
            }
            _ => None,
        };
        self.parts().into_iter().filter_map(closure).collect()
    }

    /// Whether nothing else can tell how many items have been taken from it.
    pub fn is_plain(&self) -> bool {
        let (mut has_code, mut leads_out) = (false, false);
        for part in self.parts() {
            match part {
                Self::Borrowed(..) | Self::Own(..) | Self::Lent(..) | Self::Spent => return false,
                Self::Calls(function) | Self::Map(_, function) | Self::Filter(_, function) => {
                    (has_code, leads_out) = (true, leads_out || function.leads_to_memory())
                }
                Self::Cloned(..) | Self::Flatten(..) => has_code = true,
                Self::Pieces {
                    source: Located::Value(value),
                    ..
                }
                | Self::Once(Some((_, value))) => leads_out |= value.leads_to_memory(),
                Self::Pieces { .. } => leads_out = true,
                _ => {}
            }
        }
        !(has_code && leads_out)
    }

    /// Whether its `nth` is that many calls of `next`, as far as can be told.
    pub fn runs_skipped_items(&self) -> bool {
        match self {
            Self::Enumerate(inner, _) => inner.runs_skipped_items(),
            _ => matches!(
                self,
                Self::Map(..) | Self::Calls(_) | Self::Pieces { .. } | Self::Count { .. }
            ),
        }
    }

    /// Whether it surely gives only `None` after the first.
    fn stays_ended(&self) -> bool {
        match self {
            Self::Fused(_) => true,
            Self::UntilNone(..) | Self::Borrowed(..) | Self::Spent | Self::Cycle(..) => false,
            _ => self.sources().into_iter().all(Self::stays_ended),
        }
    }

    /// Whether std may know its length without running it.
    pub fn may_be_sized(&self) -> bool {
        let is_unsized = |part: &Self| {
            matches!(
                part,
                Self::Filter(..)
                    | Self::Somes(_)
                    | Self::UntilNone(..)
                    | Self::Flatten(..)
                    | Self::Borrowed(..)
            )
        };
        self.len().is_some() || !self.parts().into_iter().any(is_unsized)
    }

    /// Whether it has given `None` in some calls, where it may go on if it is asked again.
    fn may_have_ended(&self) -> bool {
        match self {
            // std takes a `zip` to be fused already.
            Self::Fused(_) => self
                .parts()
                .into_iter()
                .any(|part| matches!(part, Self::Zip(a, _, Truth::Node(_)) if !a.is_plain())),
            Self::UntilNone(_, Truth::Node(_), _) | Self::Zip(.., Truth::Node(_)) => true,
            _ => self.sources().into_iter().any(Self::may_have_ended),
        }
    }

    /// Whether it has given `None`, in some calls at least, and may go on. That of a borrowed one is not known.
    pub fn may_resume(&self, lacks_item: bool) -> bool {
        let has_ended = |part: &Self| {
            matches!(part, Self::Spent) || lacks_item && matches!(part, Self::Borrowed(..))
        };
        !(self.stays_ended() && self.is_plain())
            && (self.may_have_ended() || self.parts().into_iter().any(has_ended))
    }

    /// Whether it has yet to skip items, and that can be told.
    pub fn would_skip(&self) -> bool {
        self.parts().into_iter().any(|part| {
            matches!(part, Self::Borrowed(..))
                || matches!(part, Self::Skip(inner, 1..) if !inner.is_plain())
        })
    }

    /// Whether an item that is not there may be followed by one that is.
    pub fn has_gaps(&self) -> bool {
        match self {
            Self::Pieces { .. }
            | Self::Count { .. }
            | Self::Once(_)
            | Self::Calls(_)
            | Self::Own(..)
            | Self::Lent(..) => false,
            Self::Limited { inner, .. }
            | Self::Cloned(inner, _)
            | Self::Map(inner, _)
            | Self::Enumerate(inner, _)
            | Self::Fused(inner)
            | Self::UntilNone(inner, ..) => inner.has_gaps(),
            Self::Zip(..) | Self::Skip(..) | Self::Take(..) | Self::StepBy(..) => false,
            _ => true,
        }
    }
}

impl Machine {
    /// Any iterator of a known type.
    pub(in crate::eval) fn adapt(&mut self, value: Value, ty: Ty) -> Flow<Iter> {
        match (value, ty.head) {
            (Value::Iter(iter), _) if iter.may_have_ended() => Ok(Iter::Spent),
            (Value::Iter(iter), _) => Ok(Rc::unwrap_or_clone(iter)),
            (Value::Mut(place), Head::Reference(true)) => self.borrowed(place, ty.arguments[0]),
            (Value::Erased(erased), _) => self.adapt(erased.1.clone(), erased.0),
            (value, _) if ty.is_std("Box") => self.adapt(value, ty.arguments[0]),
            (value @ Value::Record(_), Head::Data(item))
                if item.krate().model.is_some() && item.name.text.starts_with("Range") =>
            {
                match ty.arguments.first().map(|element| element.head) {
                    Some(Head::Char) => self.unknown_type(ty),
                    _ => self.count(&value, item.name.is("RangeInclusive")),
                }
            }
            (value @ (Value::Record(_) | Value::Variants(_) | Value::Unit), Head::Data(_)) => {
                self.check_only_next(ty)?;
                Ok(Iter::UntilNone(
                    Box::new(Iter::Own(value, ty)),
                    TRUE,
                    Unrolling::default(),
                ))
            }
            (other, _) => self.mismatch(&other, "an iterator"),
        }
    }

    /// An iterator that advances where it is.
    pub(super) fn borrowed(&mut self, place: Rc<Place>, ty: Ty) -> Flow<Iter> {
        match (self.load(&place)?, ty.head) {
            (Value::Erased(erased), _) if !matches!(erased.1, Value::Iter(_)) => self.borrowed(
                Rc::new(Rc::unwrap_or_clone(place).then(Step::Reveal)),
                erased.0,
            ),
            (Value::Mut(inner), Head::Reference(true)) => self.borrowed(inner, ty.arguments[0]),
            (value @ (Value::Iter(_) | Value::Erased(_)), _) => match self.adapt(value, ty)? {
                Iter::Spent => Ok(Iter::Spent),
                _ => Ok(Iter::Borrowed(place, ty)),
            },
            _ if ty.is_std("Box") => self.borrowed(place, ty.arguments[0]),
            (_, Head::Data(item)) if item.krate().model.is_none() => {
                self.check_only_next(ty)?;
                Ok(Iter::UntilNone(
                    Box::new(Iter::Lent(place, ty)),
                    TRUE,
                    Unrolling::default(),
                ))
            }
            _ => Ok(Iter::Borrowed(place, ty)),
        }
    }

    /// std's adaptors call whichever methods an iterator has of its own, which need not agree with its `next`.
    fn check_only_next(&mut self, ty: Ty) -> Flow<()> {
        let select = |name| {
            Solver::concrete(types(), self.krate)
                .select(Ty::new(Head::Implements(types().std(name)), [ty]))
        };
        let (Selection::Impl(block), backwards) =
            (select("Iterator"), select("DoubleEndedIterator"))
        else {
            return self.unknown_type(ty);
        };
        let members = block
            .members()
            .iter()
            .chain(if let Selection::Impl(block) = backwards {
                block.members()
            } else {
                &[]
            });
        let is_harmless = |name| {
            ["Item", "next", "next_back"].contains(&name)
                || name == "size_hint" && !self.has_own_pointer(ty)
        };
        match { members }.find(|member| !is_harmless(member.name.text)) {
            Some(member) => self.refuse(
                format!(
                    "`{ty}` has a `{}` of its own, and std may or may not call that",
                    member.name.text
                ),
                "call `next` in a `while let` loop",
            ),
            None => Ok(()),
        }
    }

    /// `fuse`. std takes an iterator of the user's at its word.
    fn fused(&self, iter: Box<Iter>) -> Iter {
        let claims_to_be = |part: &Iter| matches!(part, Iter::Own(_, ty) | Iter::Lent(_, ty) if Solver::concrete(types(), self.krate).implements(*ty, "FusedIterator"));
        match iter.len().is_some() || iter.parts().into_iter().any(claims_to_be) {
            true => *iter,
            false => Iter::Fused(iter),
        }
    }

    /// `IntoIterator::into_iter`.
    pub(super) fn iterate(&mut self, value: Value, ty: Ty) -> Flow<Iter> {
        let iterator = self
            .std_method("IntoIterator", "into_iter", &[ty])
            .and_then(|method: Target| self.call(method, vec![value]))?;
        self.adapt(iterator, self.std_type("IntoIterator", "IntoIter", ty))
    }

    fn count(&mut self, range: &Value, is_inclusive: bool) -> Flow<Iter> {
        let start = self
            .part(range, Step::Field(0, 0))
            .and_then(|start| self.int(&start))?;
        let endless = Iter::Count {
            start,
            front: 0,
            back: None,
        };
        let Value::Record(fields) = range else {
            return Ok(endless);
        };
        let Some(end) = fields.get(1).map(|end| self.int(end)).transpose()? else {
            return Ok(endless);
        };
        if !start.ty.is_signed
            && start.ty.bits == 128
            && [start, end].iter().any(|int| int.value.range().0 < 0)
        {
            return self.refuse(
                "a range of `u128` that may pass 2¹²⁷ cannot be analysed",
                "count with a `u64`",
            );
        }
        let span =
            |first: i128, last: i128| last.checked_sub(first)?.checked_add(is_inclusive.into());
        let (first, last) = (start.value.range(), end.value.range());
        let (Some(_), back @ Some(_)) = (span(first.1, last.0), span(first.0, last.1)) else {
            return self.refuse(
                "a range of 2¹²⁷ numbers or more cannot be analysed",
                "count with a `u64`",
            );
        };
        if let (Integer::Known(_), Integer::Known(_)) = (start.value, end.value) {
            return Ok(Iter::Count {
                start,
                front: 0,
                back,
            });
        }
        let wide = crate::types::IntType {
            bits: 128,
            is_signed: true,
        };
        let (first, last) = (self.convert_int(start, wide)?, self.convert_int(end, wide)?);
        let limit = self
            .int_op(crate::syntax::Operator::Sub, last, first)
            .and_then(|span| {
                self.int_op(
                    crate::syntax::Operator::Add,
                    span,
                    span.with(is_inclusive.into()),
                )
            })?;
        Ok(Iter::Limited {
            inner: Box::new(endless),
            limit,
            taken: 0,
        })
    }

    pub(super) fn iterator_native(
        &mut self,
        native: &Native,
        mut arguments: Vec<Value>,
    ) -> Flow<Option<Value>> {
        let (Some(&ty), false) = (native.generics.first(), arguments.is_empty()) else {
            return Ok(Some(Iter::Once(None).into_value()));
        };
        let receiver = arguments.remove(0);
        let inner = Box::new(match native.name {
            "once" => return Ok(Some(Iter::Once(Some((TRUE, receiver))).into_value())),
            "stepped" => return self.adapt(receiver.clone(), ty).map(|_| Some(receiver)),
            "calls" => return Ok(Some(Iter::Calls(receiver).into_value())),
            "option" => {
                return Ok(Some(
                    Iter::Once(
                        receiver
                            .case(1)
                            .map(|some| (some.holds, some.fields[0].clone())),
                    )
                    .into_value(),
                ));
            }
            "next" | "next_back" | "len"
                if !matches!(ty.head, Head::Reference(_)) || native.name != "len" =>
            {
                return self.step_native(native, receiver, ty);
            }
            _ => self.adapt(receiver, ty)?,
        });
        let adapted = match (native.name, &arguments[..]) {
            ("adapt" | "copied", []) => *inner,
            ("fuse", []) => self.fused(inner),
            ("latch", []) if matches!(&*inner, Iter::UntilNone(source, ..) if source.len().is_some() || source.stays_ended()) => {
                Iter::Fused(inner)
            }
            ("latch", []) => *inner,
            ("copy", []) => self.check_is_copied().map(|()| *inner)?,
            ("cloned", []) => Iter::Cloned(inner, native.output.arguments[0]),
            ("map", [function]) => Iter::Map(inner, function.clone()),
            ("filter", [function]) => Iter::Filter(inner, function.clone()),
            ("somes", []) => Iter::Somes(inner),
            ("until_none", []) => Iter::UntilNone(inner, TRUE, Unrolling::default()),
            ("flatten", []) => match self.std_type("Iterator", "Item", ty) {
                // std knows it to be empty, and may never start it.
                item if item.referent().head == Head::Array
                    && item.referent().arguments[1].constant() == Some(0)
                    && !inner.is_plain() =>
                {
                    return self.unknown_type(item);
                }
                item => Iter::Flatten(Box::new(self.fused(inner)), item, None),
            },
            ("zip", [other]) => Iter::Zip(
                inner,
                Box::new(self.iterate(other.clone(), native.generics[1])?),
                TRUE,
            ),
            ("chain", [other]) => Iter::Chain(
                inner,
                Box::new(self.iterate(other.clone(), native.generics[1])?),
            ),
            ("cycle", []) => self
                .check_is_copied()
                .map(|()| Iter::Cycle(inner.clone(), inner))?,
            ("enumerate", []) => Iter::Enumerate(inner, self.usize(0)?),
            ("skip", [count]) => Iter::Skip(inner, self.size(count)?),
            ("take", [count]) => match self.int(count)? {
                Int {
                    value: Integer::Known(_),
                    ..
                } => Iter::Take(inner, self.size(count)?),
                limit => Iter::Limited {
                    inner,
                    limit,
                    taken: 0,
                },
            },
            ("step_by", [step]) => match self.size(step)? {
                0 => return self.panic("a step of zero would panic"),
                step => Iter::StepBy(inner, step, 0),
            },
            ("rev", []) => Iter::Rev(inner),
            _ => return self.consume(*inner, native, arguments),
        };
        Ok(Some(adapted.into_value()))
    }
}
