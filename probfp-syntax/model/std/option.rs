//! `Option`.

use crate::iter::Adaptor;
use crate::mem::replace;
use crate::ops::{Deref, DerefMut};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Option<T> { None, Some(T) }

#[native(iterator, option)] fn items<T>(option: Option<T>) -> Adaptor<T>;

#[also(Option)]
impl<T> Option<T> {
    pub fn is_some(&self) -> bool { matches!(*self, Some(_)) }
    pub fn is_none(&self) -> bool { matches!(*self, None) }
    pub fn is_some_and(self, test: impl FnOnce(T) -> bool) -> bool { match self { Some(x) => test(x), None => false } }
    pub fn is_none_or(self, test: impl FnOnce(T) -> bool) -> bool { match self { Some(x) => test(x), None => true } }
    pub fn as_ref(&self) -> Option<&T> { match self { Some(x) => Some(x), None => None } }
    pub fn as_mut(&mut self) -> Option<&mut T> { match self { Some(x) => Some(x), None => None } }
    pub fn as_deref(&self) -> Option<&T::Target> where T: Deref { match self { Some(x) => Some(T::deref(x)), None => None } }
    pub fn as_deref_mut(&mut self) -> Option<&mut T::Target> where T: DerefMut { match self { Some(x) => Some(T::deref_mut(x)), None => None } }

    pub fn unwrap(self) -> T { match self { Some(x) => x, None => panic!() } }
    pub fn expect(self, _: &str) -> T { self.unwrap() }
    pub fn unwrap_unchecked(self) -> T { crate::hint::assert_unchecked(self.is_some()); self.unwrap() }
    pub fn unwrap_or(self, default: T) -> T { match self { Some(x) => x, None => default } }
    pub fn unwrap_or_else<F: FnOnce() -> T>(self, default: F) -> T { match self { Some(x) => x, None => default() } }
    pub fn unwrap_or_default(self) -> T where T: Default { match self { Some(x) => x, None => T::default() } }

    pub fn map<U, F: FnOnce(T) -> U>(self, f: F) -> Option<U> { match self { Some(x) => Some(f(x)), None => None } }
    pub fn map_or<U, F: FnOnce(T) -> U>(self, default: U, f: F) -> U { match self { Some(x) => f(x), None => default } }
    pub fn map_or_else<U, D: FnOnce() -> U, F: FnOnce(T) -> U>(self, default: D, f: F) -> U { match self { Some(x) => f(x), None => default() } }
    pub fn inspect<F: FnOnce(&T)>(self, f: F) -> Self { if let Some(x) = &self { f(x) } self }
    pub fn ok_or<E>(self, error: E) -> Result<T, E> { match self { Some(x) => Ok(x), None => Err(error) } }
    pub fn ok_or_else<E, F: FnOnce() -> E>(self, error: F) -> Result<T, E> { match self { Some(x) => Ok(x), None => Err(error()) } }
    pub fn and<U>(self, other: Option<U>) -> Option<U> { if self.is_some() { other } else { None } }
    pub fn and_then<U, F: FnOnce(T) -> Option<U>>(self, f: F) -> Option<U> { match self { Some(x) => f(x), None => None } }
    pub fn filter<P: FnOnce(&T) -> bool>(self, test: P) -> Self { match self { Some(x) => if test(&x) { Some(x) } else { None }, None => None } }
    pub fn or(self, other: Self) -> Self { if self.is_some() { self } else { other } }
    pub fn or_else<F: FnOnce() -> Self>(self, other: F) -> Self { if self.is_some() { self } else { other() } }
    pub fn xor(self, other: Self) -> Self { match (self, other) { (Some(x), None) | (None, Some(x)) => Some(x), _ => None } }
    pub fn zip<U>(self, other: Option<U>) -> Option<(T, U)> { Some((self?, other?)) }

    pub fn take(&mut self) -> Self { replace(self, None) }
    pub fn replace(&mut self, value: T) -> Self { replace(self, Some(value)) }
    pub fn insert(&mut self, value: T) -> &mut T { *self = Some(value); self.as_mut().unwrap() }
    pub fn get_or_insert(&mut self, value: T) -> &mut T { if self.is_none() { *self = Some(value) } self.as_mut().unwrap() }
    pub fn get_or_insert_with<F: FnOnce() -> T>(&mut self, make: F) -> &mut T { if self.is_none() { *self = Some(make()) } self.as_mut().unwrap() }
    pub fn iter(&self) -> Adaptor<&T> { items(self.as_ref()) }
    pub fn iter_mut(&mut self) -> Adaptor<&mut T> { items(self.as_mut()) }
}

impl<T> Option<&T> {
    pub fn copied(self) -> Option<T> { match self { Some(x) => Some(*x), None => None } }
    pub fn cloned(self) -> Option<T> where T: Clone { match self { Some(x) => Some(T::clone(x)), None => None } }
}

impl<T> Option<&mut T> {
    pub fn copied(self) -> Option<T> { match self { Some(x) => Some(*x), None => None } }
}

impl<T> Option<Option<T>> { pub fn flatten(self) -> Option<T> { self? } }

impl<T> Default for Option<T> { fn default() -> Self { None } }
impl<T> From<T> for Option<T> { fn from(value: T) -> Self { Some(value) } }
impl<T> From<&Option<T>> for Option<&T> { fn from(option: &Option<T>) -> Self { option.as_ref() } }
impl<T> From<&mut Option<T>> for Option<&mut T> { fn from(option: &mut Option<T>) -> Self { option.as_mut() } }
impl<T> IntoIterator for Option<T> { type Item = T; type IntoIter = Adaptor<T>; fn into_iter(self) -> Adaptor<T> { items(self) } }
impl<T> IntoIterator for &Option<T> { type Item = &T; type IntoIter = Adaptor<&T>; fn into_iter(self) -> Adaptor<&T> { self.iter() } }
impl<T> IntoIterator for &mut Option<T> { type Item = &mut T; type IntoIter = Adaptor<&mut T>; fn into_iter(self) -> Adaptor<&mut T> { self.iter_mut() } }

impl<T, V: FromIterator<T>> FromIterator<Option<T>> for Option<V> {
    fn from_iter<I: IntoIterator<Item = Option<T>>>(all: I) -> Self { Result::<V, ()>::from_iter(crate::iter::adapt(all).map(|item| item.ok_or(()))).ok() }
}

impl<T, S: crate::iter::Sum<T>> crate::iter::Sum<Option<T>> for Option<S> {
    fn sum<I: Iterator<Item = Option<T>>>(all: I) -> Self { crate::result::until_failure(crate::iter::adapt(all).map(|item| item.ok_or(())), S::sum).ok() }
}
