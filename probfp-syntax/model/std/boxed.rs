//! `Box`, which is its contents.

use crate::cmp::Ordering;
use crate::iter::Adaptor;
use crate::native::same;
use crate::ops::{Deref, DerefMut};
use crate::slice::{Iter, IterMut};

#[native] pub struct Box<T>;

#[native(structural)] fn cloned<T>(value: &T) -> T;

#[also(Box)]
impl<T> Box<T> { #[native(memory, same)] pub fn new(value: T) -> Self; }

impl<T> Deref for Box<T> { type Target = T; fn deref(&self) -> &T { &**self } }
impl<T> DerefMut for Box<T> { fn deref_mut(&mut self) -> &mut T { &mut **self } }
impl<T> AsRef<T> for Box<T> { fn as_ref(&self) -> &T { &**self } }
impl<T> AsMut<T> for Box<T> { fn as_mut(&mut self) -> &mut T { &mut **self } }
impl<T: Clone> Clone for Box<T> { fn clone(&self) -> Self { Box::new(cloned::<T>(&**self)) } }
impl<T: Clone> Clone for Box<[T]> { fn clone(&self) -> Self { same(self.to_vec()) } }
impl<T: Default> Default for Box<T> { fn default() -> Self { Box::new(T::default()) } }
impl<T: PartialEq> PartialEq for Box<T> {
    fn eq(&self, other: &Self) -> bool { **self == **other }
    fn ne(&self, other: &Self) -> bool { **self != **other }
}
impl<T: Eq> Eq for Box<T> {}
impl<T: Ord> Ord for Box<T> { fn cmp(&self, other: &Self) -> Ordering { T::cmp(&**self, &**other) } }
impl<T: PartialOrd> PartialOrd for Box<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> { T::partial_cmp(&**self, &**other) }
    fn lt(&self, other: &Self) -> bool { **self < **other }
    fn le(&self, other: &Self) -> bool { **self <= **other }
    fn gt(&self, other: &Self) -> bool { **self > **other }
    fn ge(&self, other: &Self) -> bool { **self >= **other }
}
impl<T: Sized> From<T> for Box<T> { fn from(value: T) -> Self { Box::new(value) } }
impl<T> From<&[T]> for Box<[T]> { fn from(list: &[T]) -> Self { same(list.to_vec()) } }
impl<T> From<&mut [T]> for Box<[T]> { fn from(list: &mut [T]) -> Self { same(list.to_vec()) } }
impl<T, const N: usize> From<[T; N]> for Box<[T]> { fn from(list: [T; N]) -> Self { same(list) } }
impl<T> From<Vec<T>> for Box<[T]> { fn from(list: Vec<T>) -> Self { same(list) } }
impl<T> FromIterator<T> for Box<[T]> { fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self { same(Vec::<T>::from_iter(items)) } }
impl<I: Iterator> Iterator for Box<I> { type Item = I::Item; }
impl<I: DoubleEndedIterator> DoubleEndedIterator for Box<I> {}
impl<I: ExactSizeIterator> ExactSizeIterator for Box<I> { fn len(&self) -> usize { I::len(&**self) } }
impl<T> IntoIterator for Box<[T]> { type Item = T; type IntoIter = Adaptor<T>; #[native(list, iter)] fn into_iter(self) -> Adaptor<T>; }
impl<T> IntoIterator for &Box<[T]> { type Item = &T; type IntoIter = Iter<T>; #[native(list, iter)] fn into_iter(self) -> Iter<T>; }
impl<T> IntoIterator for &mut Box<[T]> { type Item = &mut T; type IntoIter = IterMut<T>; #[native(list, iter)] fn into_iter(self) -> IterMut<T>; }

impl<A, F: FnOnce<A>> FnOnce<A> for Box<F> { type Output = F::Output; }
impl<A, F: FnMut<A>> FnMut<A> for Box<F> {}
impl<A, F: Fn<A>> Fn<A> for Box<F> {}
