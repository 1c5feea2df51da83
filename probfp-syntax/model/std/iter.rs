//! Iterators. One type stands for all adaptors, since the evaluator keeps each as a value.

use crate::cmp::{self, Ordering};
use crate::native::{Number, check_plain_clone};

#[native] pub struct Adaptor<T>;

impl<T> Iterator for Adaptor<T> { type Item = T; }
impl<T> DoubleEndedIterator for Adaptor<T> {}
impl<T> ExactSizeIterator for Adaptor<T> {}
impl<T> Clone for Adaptor<T> { fn clone(&self) -> Self { copy::<Self>(self) } }

#[also(Adaptor)]
impl<T> Adaptor<T> {}

impl<I: Iterator> Iterator for &mut I { type Item = I::Item; }
impl<I: DoubleEndedIterator> DoubleEndedIterator for &mut I {}
impl<I: ExactSizeIterator> ExactSizeIterator for &mut I {}

#[native(iterator, adapt)] fn adapted<I: Iterator>(items: I) -> Adaptor<I::Item>;
#[native(iterator)] fn copy<I>(items: &I) -> I;
/// Fuses it if its source is fused.
#[native(iterator)] fn latch<I>(items: I) -> I;
/// Refuses one whose other methods may not agree with its `next`.
#[native(iterator)] fn stepped<I>(items: I) -> I;
#[native(iterator)] fn somes<I, T>(options: I) -> Adaptor<T>;
#[native(iterator)] fn until_none<I, T>(options: I) -> Adaptor<T>;
#[native(iterator)] fn total<I, T>(items: I, multiplies: bool) -> T;
#[native(structural)] fn check_sums_references<T>();
#[native(iterator)] pub(crate) fn collected<I: Iterator>(items: I) -> Vec<I::Item>;

pub(crate) fn adapt<I: IntoIterator>(items: I) -> Adaptor<I::Item> { adapted(I::into_iter(items)) }

#[also(Iterator)]
pub trait Iterator {
    type Item;
    #[native(iterator)] fn next(&mut self) -> Option<Self::Item>;

    #[native(iterator)] fn map<B, F: FnMut(Self::Item) -> B>(self, f: F) -> Adaptor<B>;
    #[native(iterator)] fn filter<P: FnMut(&Self::Item) -> bool>(self, test: P) -> Adaptor<Self::Item>;
    #[native(iterator)] fn copied<T>(self) -> Adaptor<T> where Self: Iterator<Item = &T>;
    #[native(iterator)] fn cloned<T>(self) -> Adaptor<T> where Self: Iterator<Item = &T>;
    #[native(iterator)] fn zip<U: IntoIterator>(self, other: U) -> Adaptor<(Self::Item, U::Item)>;
    #[native(iterator)] fn chain<U: IntoIterator<Item = Self::Item>>(self, other: U) -> Adaptor<Self::Item>;
    #[native(iterator)] fn flatten(self) -> Adaptor<<Self::Item as IntoIterator>::Item>;
    #[native(iterator)] fn enumerate(self) -> Adaptor<(usize, Self::Item)>;
    #[native(iterator)] fn skip(self, count: usize) -> Adaptor<Self::Item>;
    #[native(iterator)] fn take(self, count: usize) -> Adaptor<Self::Item>;
    #[native(iterator)] fn step_by(self, step: usize) -> Adaptor<Self::Item>;
    #[native(iterator)] fn rev(self) -> Adaptor<Self::Item>;
    #[native(iterator)] fn cycle(self) -> Adaptor<Self::Item>;
    #[native(iterator)] fn fuse(self) -> Adaptor<Self::Item>;
    #[native(iterator)] fn fold<B, F: FnMut(B, Self::Item) -> B>(self, first: B, f: F) -> B;

    fn by_ref(&mut self) -> &mut Self { self }
    fn peekable(self) -> Peekable<Self> { Peekable { items: stepped(self), peeked: None } }
    fn filter_map<B, F: FnMut(Self::Item) -> Option<B>>(self, f: F) -> Adaptor<B> { somes(adapted(self).map(f)) }
    fn map_while<B, P: FnMut(Self::Item) -> Option<B>>(self, f: P) -> Adaptor<B> { until_none(adapted(self).map(f)) }
    fn flat_map<U: IntoIterator, F: FnMut(Self::Item) -> U>(self, f: F) -> Adaptor<U::Item> { adapted(self).map(f).flatten() }
    fn inspect<F: FnMut(&Self::Item)>(self, mut f: F) -> Adaptor<Self::Item> { adapted(self).map(move |item| { f(&item); item }) }
    fn scan<S, B, F: FnMut(&mut S, Self::Item) -> Option<B>>(self, mut state: S, mut f: F) -> Adaptor<B> { adapted(self).map_while(move |item| f(&mut state, item)) }
    fn take_while<P: FnMut(&Self::Item) -> bool>(self, mut test: P) -> Adaptor<Self::Item> { latch(adapted(self).map_while(move |item| if test(&item) { Some(item) } else { None })) }
    fn skip_while<P: FnMut(&Self::Item) -> bool>(self, mut test: P) -> Adaptor<Self::Item> {
        let mut has_begun = false;
        adapted(self).filter(move |item| { has_begun = has_begun || !test(item); has_begun })
    }

    fn sum<S: Sum<Self::Item>>(self) -> S { S::sum(self) }
    fn product<P: Product<Self::Item>>(self) -> P { P::product(self) }
    fn collect<B: FromIterator<Self::Item>>(self) -> B { B::from_iter(self) }
    fn for_each<F: FnMut(Self::Item)>(self, mut f: F) { for item in self { f(item) } }
    fn count(self) -> usize { adapted(self).fold(0, |count, _| count + 1) }
    fn last(self) -> Option<Self::Item> { adapted(self).fold(None, |_, item| Some(item)) }
    fn nth(&mut self, index: usize) -> Option<Self::Item> { adapted(self).skip(index).next() }
    fn reduce<F: FnMut(Self::Item, Self::Item) -> Self::Item>(self, mut f: F) -> Option<Self::Item> {
        let mut total: Option<Self::Item> = None;
        for item in self { total = Some(match total { Some(total) => f(total, item), None => item }) }
        total
    }
    fn unzip<A, B, X: Default + Extend<A>, Y: Default + Extend<B>>(self) -> (X, Y) where Self: Iterator<Item = (A, B)> {
        let (mut left, mut right) = (X::default(), Y::default());
        for (a, b) in self { left.extend([a]); right.extend([b]) }
        (left, right)
    }
    fn partition<B: Default + Extend<Self::Item>, F: FnMut(&Self::Item) -> bool>(self, mut test: F) -> (B, B) {
        let (mut left, mut right) = (B::default(), B::default());
        for item in self { if test(&item) { left.extend([item]) } else { right.extend([item]) } }
        (left, right)
    }

    fn try_fold<B, F: FnMut(B, Self::Item) -> R, R: Try<Output = B>>(&mut self, mut total: B, mut f: F) -> R {
        for item in self { total = match f(total, item).split() { Ok(next) => next, Err(failure) => return failure } }
        R::of(total)
    }
    fn try_for_each<F: FnMut(Self::Item) -> R, R: Try<Output = ()>>(&mut self, mut f: F) -> R { adapted(self).try_fold((), |(), item| f(item)) }
    fn any<F: FnMut(Self::Item) -> bool>(&mut self, mut test: F) -> bool { for item in self { if test(item) { return true } } false }
    fn all<F: FnMut(Self::Item) -> bool>(&mut self, mut test: F) -> bool { for item in self { if !test(item) { return false } } true }
    fn find<P: FnMut(&Self::Item) -> bool>(&mut self, mut test: P) -> Option<Self::Item> { for item in self { if test(&item) { return Some(item) } } None }
    fn find_map<B, F: FnMut(Self::Item) -> Option<B>>(&mut self, mut f: F) -> Option<B> { for item in self { if let Some(found) = f(item) { return Some(found) } } None }
    fn position<P: FnMut(Self::Item) -> bool>(&mut self, mut test: P) -> Option<usize> {
        let mut index = 0;
        for item in self { if test(item) { return Some(index) } index += 1 }
        None
    }
    fn rposition<P: FnMut(Self::Item) -> bool>(&mut self, test: P) -> Option<usize> where Self: ExactSizeIterator {
        let len = Self::len(self);
        adapted(self).rev().position(test).map(|index| len - 1 - index)
    }

    fn max_by<F: FnMut(&Self::Item, &Self::Item) -> Ordering>(self, mut compare: F) -> Option<Self::Item> { adapted(self).reduce(|a, b| cmp::max_by(a, b, &mut compare)) }
    fn min_by<F: FnMut(&Self::Item, &Self::Item) -> Ordering>(self, mut compare: F) -> Option<Self::Item> { adapted(self).reduce(|a, b| cmp::min_by(a, b, &mut compare)) }
    fn max(self) -> Option<Self::Item> where Self::Item: Ord { adapted(self).max_by(Ord::cmp) }
    fn min(self) -> Option<Self::Item> where Self::Item: Ord { adapted(self).min_by(Ord::cmp) }
    fn max_by_key<B: Ord, F: FnMut(&Self::Item) -> B>(self, mut key: F) -> Option<Self::Item> { Some(adapted(self).map(|item| (key(&item), item)).max_by(|a, b| B::cmp(&a.0, &b.0))?.1) }
    fn min_by_key<B: Ord, F: FnMut(&Self::Item) -> B>(self, mut key: F) -> Option<Self::Item> { Some(adapted(self).map(|item| (key(&item), item)).min_by(|a, b| B::cmp(&a.0, &b.0))?.1) }
}

#[also(DoubleEndedIterator)]
pub trait DoubleEndedIterator: Iterator {
    #[native(iterator)] fn next_back(&mut self) -> Option<Self::Item>;
    fn nth_back(&mut self, index: usize) -> Option<Self::Item> { adapted(self).rev().nth(index) }
    fn rfold<B, F: FnMut(B, Self::Item) -> B>(self, first: B, f: F) -> B { adapted(self).rev().fold(first, f) }
    fn rfind<P: FnMut(&Self::Item) -> bool>(&mut self, test: P) -> Option<Self::Item> { adapted(self).rev().find(test) }
}

pub trait ExactSizeIterator: Iterator { #[native(iterator)] fn len(&self) -> usize; }
pub trait FusedIterator: Iterator {}
pub trait FromIterator<T> { fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self; }
pub trait Extend<T> { fn extend<I: IntoIterator<Item = T>>(&mut self, items: I); }

pub trait IntoIterator {
    type Item;
    type IntoIter: Iterator<Item = Self::Item>;
    fn into_iter(self) -> Self::IntoIter;
}

impl<I: Iterator + Sized> IntoIterator for I { type Item = I::Item; type IntoIter = I; #[native(memory, same)] fn into_iter(self) -> I; }

pub trait Sum<T = Self> { fn sum<I: Iterator<Item = T>>(items: I) -> Self; }
pub trait Product<T = Self> { fn product<I: Iterator<Item = T>>(items: I) -> Self; }

impl<T: Number> Sum for T { fn sum<I: Iterator<Item = T>>(items: I) -> T { total(items, false) } }
impl<T: Number> Sum<&T> for T { fn sum<I: Iterator<Item = &T>>(items: I) -> T { check_sums_references::<T>(); total(items, false) } }
impl<T: Number> Product for T { fn product<I: Iterator<Item = T>>(items: I) -> T { total(items, true) } }
impl<T: Number> Product<&T> for T { fn product<I: Iterator<Item = &T>>(items: I) -> T { total(items, true) } }

/// What `?` works on.
pub(crate) trait Try {
    type Output;
    fn of(value: Self::Output) -> Self;
    fn split(self) -> Result<Self::Output, Self>;
}

impl<T> Try for Option<T> {
    type Output = T;
    fn of(value: T) -> Self { Some(value) }
    fn split(self) -> Result<T, Self> { self.ok_or(None) }
}

impl<T, E> Try for Result<T, E> {
    type Output = T;
    fn of(value: T) -> Self { Ok(value) }
    fn split(self) -> Result<T, Self> { self.map_err(Err) }
}

pub struct Peekable<I: Iterator> { items: I, peeked: Option<Option<I::Item>> }

impl<I: Iterator + Clone> Clone for Peekable<I> where I::Item: Clone { fn clone(&self) -> Self { Self { items: self.items.clone(), peeked: self.peeked.clone() } } }

#[also(Peekable)]
impl<I: Iterator> Peekable<I> {
    pub fn peek(&mut self) -> Option<&I::Item> {
        if self.peeked.is_none() { self.peeked = Some(self.items.next()) }
        self.peeked.as_ref().unwrap().as_ref()
    }
}

impl<I: Iterator> Iterator for Peekable<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> { match self.peeked.take() { Some(item) => item, None => self.items.next() } }
}

#[native(iterator)] pub fn empty<T>() -> Adaptor<T>;
#[native(iterator)] pub fn once<T>(item: T) -> Adaptor<T>;
#[native(iterator, calls)] pub fn repeat_with<T, F: FnMut() -> T>(make: F) -> Adaptor<T>;

pub fn repeat<T: Clone>(item: T) -> Adaptor<T> { check_plain_clone::<T>(); repeat_with(move || T::clone(&item)) }
pub fn repeat_n<T: Clone>(item: T, count: usize) -> Adaptor<T> { check_plain_clone::<T>(); adapt(crate::vec::repeated(item, count)) }
pub fn from_fn<T, F: FnMut() -> Option<T>>(next: F) -> Adaptor<T> { until_none(repeat_with(next)) }
pub fn zip<A: IntoIterator, B: IntoIterator>(a: A, b: B) -> Adaptor<(A::Item, B::Item)> { adapt(a).zip(b) }

pub fn successors<T, F: FnMut(&T) -> Option<T>>(mut next: Option<T>, mut f: F) -> Adaptor<T> {
    from_fn(move || { let item = next.take()?; next = f(&item); Some(item) }).fuse()
}

pub type Chain<A, B> = Adaptor<<A as Iterator>::Item>;
pub type Cloned<I> = Copied<I>;
pub type Copied<I> = Adaptor<<<I as Iterator>::Item as crate::ops::Deref>::Target>;
pub type Enumerate<I> = Adaptor<(usize, <I as Iterator>::Item)>;
pub type Map<I, F> = Adaptor<<F as FnOnce<(<I as Iterator>::Item,)>>::Output>;
pub type Once<T> = Adaptor<T>;
pub type Rev<I> = Adaptor<<I as Iterator>::Item>;
pub type Skip<I> = Adaptor<<I as Iterator>::Item>;
pub type StepBy<I> = Adaptor<<I as Iterator>::Item>;
pub type Take<I> = Adaptor<<I as Iterator>::Item>;
pub type Zip<A, B> = Adaptor<(<A as Iterator>::Item, <B as Iterator>::Item)>;
