//! Arrays.

use crate::iter::{Adaptor, collected};
use crate::native::same;
use crate::ops::{Index, IndexMut};
use crate::slice::{Iter, IterMut};

pub type IntoIter<T, const N: usize> = Adaptor<T>;

#[derive(Clone, Copy)]
pub struct TryFromSliceError;

pub fn from_fn<T, const N: usize, F: FnMut(usize) -> T>(make: F) -> [T; N] { same(collected((0..N).map(make))) }

#[also(array)]
impl<T, const N: usize> [T; N] {
    pub fn map<F: FnMut(T) -> U, U>(self, f: F) -> [U; N] { same(collected(IntoIterator::into_iter(self).map(f))) }
    pub fn as_slice(&self) -> &[T] { self }
    pub fn as_mut_slice(&mut self) -> &mut [T] { self }
    pub fn each_ref(&self) -> [&T; N] { same(self) }
    pub fn each_mut(&mut self) -> [&mut T; N] { same(collected(self.iter_mut())) }
}

impl<T, const N: usize> IntoIterator for [T; N] { type Item = T; type IntoIter = Adaptor<T>; #[native(list, iter)] fn into_iter(self) -> Adaptor<T>; }
impl<T, const N: usize> IntoIterator for &[T; N] { type Item = &T; type IntoIter = Iter<T>; #[native(list, iter)] fn into_iter(self) -> Iter<T>; }
impl<T, const N: usize> IntoIterator for &mut [T; N] { type Item = &mut T; type IntoIter = IterMut<T>; #[native(list, iter)] fn into_iter(self) -> IterMut<T>; }
impl<T, const N: usize> AsRef<[T]> for [T; N] { fn as_ref(&self) -> &[T] { self } }
impl<T, const N: usize> AsMut<[T]> for [T; N] { fn as_mut(&mut self) -> &mut [T] { self } }

impl<T, I, const N: usize> Index<I> for [T; N] where [T]: Index<I> {
    type Output = <[T] as Index<I>>::Output;
    fn index(&self, index: I) -> &Self::Output { <[T] as Index<I>>::index(self, index) }
}

impl<T, I, const N: usize> IndexMut<I> for [T; N] where [T]: IndexMut<I> {
    fn index_mut(&mut self, index: I) -> &mut Self::Output { <[T] as IndexMut<I>>::index_mut(self, index) }
}

/// Each list of `T` on the left equals one of `U` as their slices do.
macro_rules! equal_as_slices {
    ($([$($length:ident)?] $left:ty, $right:ty;)+) => {$(
        impl<T: PartialEq<U>, U $(, const $length: usize)?> PartialEq<$right> for $left { fn eq(&self, other: &$right) -> bool { self[..] == other[..] } }
    )+};
}
pub(crate) use equal_as_slices;

equal_as_slices! {
    [N] [T; N], [U; N]; [N] [T; N], [U]; [N] [T; N], &[U]; [N] [T; N], &mut [U];
    [N] [T], [U; N]; [N] &[T], [U; N]; [N] &mut [T], [U; N];
}

macro_rules! from_slices {
    ($($from:ty, $to:ty, $slice:ident $given:expr;)+) => {$(
        impl<T, const N: usize> TryFrom<$from> for $to {
            type Error = TryFromSliceError;
            fn try_from($slice: $from) -> Result<Self, TryFromSliceError> { if $slice.len() == N { Ok(same($given)) } else { Err(TryFromSliceError) } }
        }
    )+};
}

from_slices! {
    &[T], [T; N], slice slice;
    &[T], &[T; N], slice slice;
    &mut [T], [T; N], slice &*slice;
    &mut [T], &mut [T; N], slice slice;
}

macro_rules! tuples {
    ($($length:literal: $($part:ident)+;)+) => {$(
        impl<T> From<($(tuples!(@ $part),)+)> for [T; $length] { fn from(($($part,)+): ($(tuples!(@ $part),)+)) -> Self { [$($part),+] } }
        impl<T> From<[T; $length]> for ($(tuples!(@ $part),)+) { fn from([$($part),+]: [T; $length]) -> Self { ($($part,)+) } }
    )+};
    (@ $part:ident) => { T };
}

tuples! {
    1: a; 2: a b; 3: a b c; 4: a b c d; 5: a b c d e; 6: a b c d e f; 7: a b c d e f g; 8: a b c d e f g h;
    9: a b c d e f g h i; 10: a b c d e f g h i j; 11: a b c d e f g h i j k; 12: a b c d e f g h i j k l;
}
