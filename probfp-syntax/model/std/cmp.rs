//! Comparisons.

pub use crate::{Eq, Ord, PartialEq, PartialOrd};
use crate::native::{Exact, Scalar};
use Ordering::{Equal, Greater, Less};

#[derivable]
pub trait PartialEq<R = Self> {
    fn eq(&self, other: &R) -> bool;
    fn ne(&self, other: &R) -> bool { !Self::eq(self, other) }
}

#[derivable]
pub trait Eq: PartialEq {}

#[derivable]
pub trait PartialOrd<R = Self>: PartialEq<R> {
    fn partial_cmp(&self, other: &R) -> Option<Ordering>;
    fn lt(&self, other: &R) -> bool { matches!(Self::partial_cmp(self, other), Some(Less)) }
    fn le(&self, other: &R) -> bool { matches!(Self::partial_cmp(self, other), Some(Less | Equal)) }
    fn gt(&self, other: &R) -> bool { matches!(Self::partial_cmp(self, other), Some(Greater)) }
    fn ge(&self, other: &R) -> bool { matches!(Self::partial_cmp(self, other), Some(Greater | Equal)) }
}

#[derivable]
pub trait Ord: Eq + PartialOrd {
    fn cmp(&self, other: &Self) -> Ordering;
    fn max(self, other: Self) -> Self { if other < self { self } else { other } }
    fn min(self, other: Self) -> Self { if other < self { other } else { self } }
    fn clamp(self, min: Self, max: Self) -> Self { let _ = min <= max; if self < min { min } else if self > max { max } else { self } }
}

#[native(operator)]
impl<T: Scalar> PartialEq for T {
    fn eq(&self, other: &T) -> bool;
    fn ne(&self, other: &T) -> bool;
}

#[native(operator)]
impl<T: Scalar> PartialOrd for T {
    #[native(number)] fn partial_cmp(&self, other: &T) -> Option<Ordering>;
    fn lt(&self, other: &T) -> bool;
    fn le(&self, other: &T) -> bool;
    fn gt(&self, other: &T) -> bool;
    fn ge(&self, other: &T) -> bool;
}

impl<T: Exact> Eq for T {}

#[native(number)]
impl<T: Exact> Ord for T {
    fn cmp(&self, other: &T) -> Ordering;
    fn max(self, other: T) -> T;
    fn min(self, other: T) -> T;
    fn clamp(self, min: T, max: T) -> T { Ord::min(Ord::max(self, min), max) }
}

macro_rules! equal_behind {
    ($($left:ty, $right:ty;)+) => {$(
        impl<A: PartialEq<B>, B> PartialEq<$right> for $left {
            fn eq(&self, other: &$right) -> bool { **self == **other }
            fn ne(&self, other: &$right) -> bool { **self != **other }
        }
    )+};
}

macro_rules! ordered_behind {
    ($($left:ty, $right:ty;)+) => {$(
        impl<A: PartialOrd<B>, B> PartialOrd<$right> for $left {
            fn partial_cmp(&self, other: &$right) -> Option<Ordering> { A::partial_cmp(&**self, &**other) }
            fn lt(&self, other: &$right) -> bool { **self < **other }
            fn le(&self, other: &$right) -> bool { **self <= **other }
            fn gt(&self, other: &$right) -> bool { **self > **other }
            fn ge(&self, other: &$right) -> bool { **self >= **other }
        }
        impl<A: Eq> Eq for $left {}
        impl<A: Ord> Ord for $left { fn cmp(&self, other: &Self) -> Ordering { A::cmp(&**self, &**other) } }
    )+};
}

equal_behind!(&A, &B; &mut A, &mut B; &A, &mut B; &mut A, &B;);
ordered_behind!(&A, &B; &mut A, &mut B;);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(i8)]
pub enum Ordering { Less = -1, Equal = 0, Greater = 1 }

#[also(Ordering)]
impl Ordering {
    pub fn is_eq(self) -> bool { matches!(self, Equal) }
    pub fn is_ne(self) -> bool { !self.is_eq() }
    pub fn is_lt(self) -> bool { matches!(self, Less) }
    pub fn is_gt(self) -> bool { matches!(self, Greater) }
    pub fn is_le(self) -> bool { !self.is_gt() }
    pub fn is_ge(self) -> bool { !self.is_lt() }
    pub fn reverse(self) -> Self { match self { Less => Greater, Greater => Less, Equal => Equal } }
    pub fn then(self, next: Self) -> Self { if self.is_eq() { next } else { self } }
    pub fn then_with<F: FnOnce() -> Self>(self, next: F) -> Self { if self.is_eq() { next() } else { self } }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Reverse<T>(pub T);

impl<T: PartialOrd> PartialOrd for Reverse<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> { T::partial_cmp(&other.0, &self.0) }
    fn lt(&self, other: &Self) -> bool { other.0 < self.0 }
    fn le(&self, other: &Self) -> bool { other.0 <= self.0 }
    fn gt(&self, other: &Self) -> bool { other.0 > self.0 }
    fn ge(&self, other: &Self) -> bool { other.0 >= self.0 }
}

impl<T: Ord> Ord for Reverse<T> { fn cmp(&self, other: &Self) -> Ordering { T::cmp(&other.0, &self.0) } }

pub fn max<T: Ord>(a: T, b: T) -> T { T::max(a, b) }
pub fn min<T: Ord>(a: T, b: T) -> T { T::min(a, b) }
pub fn max_by<T, F: FnOnce(&T, &T) -> Ordering>(a: T, b: T, compare: F) -> T { if compare(&a, &b).is_gt() { a } else { b } }
pub fn min_by<T, F: FnOnce(&T, &T) -> Ordering>(a: T, b: T, compare: F) -> T { if compare(&a, &b).is_gt() { b } else { a } }
