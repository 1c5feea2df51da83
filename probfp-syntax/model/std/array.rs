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

impl<T: PartialEq, const N: usize> PartialEq<[T]> for [T; N] { fn eq(&self, other: &[T]) -> bool { self[..] == *other } }
impl<T: PartialEq, const N: usize> PartialEq<[T; N]> for [T] { fn eq(&self, other: &[T; N]) -> bool { *self == other[..] } }
impl<T: PartialEq, const N: usize> PartialEq<[T; N]> for &[T] { fn eq(&self, other: &[T; N]) -> bool { **self == other[..] } }
impl<T: PartialEq, const N: usize> PartialEq<[T; N]> for [T; N] { fn eq(&self, other: &[T; N]) -> bool { self[..] == other[..] } }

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

impl<T> From<(T, T)> for [T; 2] { fn from((a, b): (T, T)) -> Self { [a, b] } }
impl<T> From<(T, T, T)> for [T; 3] { fn from((a, b, c): (T, T, T)) -> Self { [a, b, c] } }
impl<T> From<(T, T, T, T)> for [T; 4] { fn from((a, b, c, d): (T, T, T, T)) -> Self { [a, b, c, d] } }
impl<T> From<[T; 2]> for (T, T) { fn from([a, b]: [T; 2]) -> Self { (a, b) } }
impl<T> From<[T; 3]> for (T, T, T) { fn from([a, b, c]: [T; 3]) -> Self { (a, b, c) } }
impl<T> From<[T; 4]> for (T, T, T, T) { fn from([a, b, c, d]: [T; 4]) -> Self { (a, b, c, d) } }
