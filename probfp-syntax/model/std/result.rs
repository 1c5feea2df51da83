//! `Result`.

use crate::iter::{Adaptor, adapt};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Result<T, E> { Ok(T), Err(E) }

#[also(Result)]
impl<T, E> Result<T, E> {
    pub fn is_ok(&self) -> bool { matches!(*self, Ok(_)) }
    pub fn is_err(&self) -> bool { matches!(*self, Err(_)) }
    pub fn is_ok_and<F: FnOnce(T) -> bool>(self, test: F) -> bool { match self { Ok(x) => test(x), Err(_) => false } }
    pub fn ok(self) -> Option<T> { match self { Ok(x) => Some(x), Err(_) => None } }
    pub fn err(self) -> Option<E> { match self { Ok(_) => None, Err(error) => Some(error) } }
    pub fn as_ref(&self) -> Result<&T, &E> { match self { Ok(x) => Ok(x), Err(error) => Err(error) } }
    pub fn as_mut(&mut self) -> Result<&mut T, &mut E> { match self { Ok(x) => Ok(x), Err(error) => Err(error) } }

    pub fn unwrap(self) -> T { match self { Ok(x) => x, Err(_) => panic!() } }
    pub fn expect(self, _: &str) -> T { self.unwrap() }
    pub fn unwrap_err(self) -> E { match self { Err(error) => error, Ok(_) => panic!() } }
    pub fn unwrap_or(self, default: T) -> T { match self { Ok(x) => x, Err(_) => default } }
    pub fn unwrap_or_else<F: FnOnce(E) -> T>(self, default: F) -> T { match self { Ok(x) => x, Err(error) => default(error) } }
    pub fn unwrap_or_default(self) -> T where T: Default { match self { Ok(x) => x, Err(_) => T::default() } }

    pub fn map<U, F: FnOnce(T) -> U>(self, f: F) -> Result<U, E> { match self { Ok(x) => Ok(f(x)), Err(error) => Err(error) } }
    pub fn map_or<U, F: FnOnce(T) -> U>(self, default: U, f: F) -> U { match self { Ok(x) => f(x), Err(_) => default } }
    pub fn map_or_else<U, D: FnOnce(E) -> U, F: FnOnce(T) -> U>(self, default: D, f: F) -> U { match self { Ok(x) => f(x), Err(error) => default(error) } }
    pub fn map_err<F, O: FnOnce(E) -> F>(self, f: O) -> Result<T, F> { match self { Ok(x) => Ok(x), Err(error) => Err(f(error)) } }
    pub fn and<U>(self, other: Result<U, E>) -> Result<U, E> { match self { Ok(_) => other, Err(error) => Err(error) } }
    pub fn and_then<U, F: FnOnce(T) -> Result<U, E>>(self, f: F) -> Result<U, E> { match self { Ok(x) => f(x), Err(error) => Err(error) } }
    pub fn or<F>(self, other: Result<T, F>) -> Result<T, F> { match self { Ok(x) => Ok(x), Err(_) => other } }
    pub fn or_else<F, O: FnOnce(E) -> Result<T, F>>(self, f: O) -> Result<T, F> { match self { Ok(x) => Ok(x), Err(error) => f(error) } }
}

impl<T, E> IntoIterator for Result<T, E> { type Item = T; type IntoIter = Adaptor<T>; fn into_iter(self) -> Adaptor<T> { self.ok().into_iter() } }
impl<T, E> IntoIterator for &Result<T, E> { type Item = &T; type IntoIter = Adaptor<&T>; fn into_iter(self) -> Adaptor<&T> { self.as_ref().into_iter() } }
impl<T, E> IntoIterator for &mut Result<T, E> { type Item = &mut T; type IntoIter = Adaptor<&mut T>; fn into_iter(self) -> Adaptor<&mut T> { self.as_mut().into_iter() } }

/// What `consume` makes of the items before the first `Err`, unless there is one.
pub(crate) fn until_failure<T, E, V>(all: Adaptor<Result<T, E>>, consume: impl FnOnce(Adaptor<T>) -> V) -> Result<V, E> {
    let mut failure: Option<E> = None;
    let value = consume(all.map_while(|item| match item { Ok(x) => Some(x), Err(error) => { failure = Some(error); None } }));
    match failure { None => Ok(value), Some(error) => Err(error) }
}

impl<T, E, V: FromIterator<T>> FromIterator<Result<T, E>> for Result<V, E> {
    fn from_iter<I: IntoIterator<Item = Result<T, E>>>(all: I) -> Self { until_failure(adapt(all), V::from_iter) }
}

impl<T, E, S: crate::iter::Sum<T>> crate::iter::Sum<Result<T, E>> for Result<S, E> {
    fn sum<I: Iterator<Item = Result<T, E>>>(all: I) -> Self { until_failure(adapt(all), S::sum) }
}
