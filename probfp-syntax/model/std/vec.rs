//! `Vec`.

use crate::iter::{Adaptor, adapt, collected};
use crate::native::same;
use crate::ops::{Deref, DerefMut, Index, IndexMut};
use crate::ptr::overwrite;
use crate::slice::{Iter, IterMut, SliceIndex};

#[native] #[derive(Clone, Eq, PartialOrd, Ord)] pub struct Vec<T>;

pub type IntoIter<T> = Adaptor<T>;

#[native(list)] pub fn repeated<T>(item: T, count: usize) -> Vec<T>;
#[native(memory, same)] pub fn from_array<T, const N: usize>(items: [T; N]) -> Vec<T>;

#[also(Vec)]
impl<T> Vec<T> {
    #[native(list)] pub fn new() -> Self;
    #[native(list)] pub fn len(&self) -> usize;
    #[native(list)] pub fn push(&mut self, item: T);
    pub fn with_capacity(_: usize) -> Self { Self::new() }
    pub fn reserve(&mut self, _: usize) { self.shrink_to_fit() }
    // The buffer may move.
    pub fn shrink_to_fit(&mut self) { *self = crate::mem::take(self) }
    pub fn is_empty(&self) -> bool { self.len() == 0 }
    pub fn as_slice(&self) -> &[T] { self }
    pub fn as_mut_slice(&mut self) -> &mut [T] { self }
    #[native(address)] pub fn as_ptr(&self) -> *const T;
    pub fn as_mut_ptr(&mut self) -> *mut T { self[..].as_mut_ptr() }
    pub fn into_boxed_slice(self) -> Box<[T]> { same(self) }

    pub fn split_off(&mut self, start: usize) -> Self {
        let (head, tail): (Self, Self) = (same(&self[..start]), same(&self[start..]));
        overwrite(self, head);
        tail
    }
    pub fn pop(&mut self) -> Option<T> { if self.is_empty() { None } else { let last = self.len() - 1; Some(same(&same::<_, &[T]>(self.split_off(last))[0])) } }
    pub fn truncate(&mut self, len: usize) { if len < self.len() { self.split_off(len); } }
    pub fn clear(&mut self) { *self = Self::new() }
    pub fn append(&mut self, other: &mut Self) { for item in crate::mem::take(other) { self.push(item) } }
    pub fn insert(&mut self, index: usize, item: T) { self.push(item); self[index..].rotate_right(1) }
    pub fn remove(&mut self, index: usize) -> T { self[index..].rotate_left(1); self.pop().unwrap() }
    pub fn swap_remove(&mut self, index: usize) -> T { let last = self.len() - 1; self.swap(index, last); self.pop().unwrap() }
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, test: F) { *self = collected(adapt(crate::mem::take(self)).filter(test)) }
    pub fn resize_with<F: FnMut() -> T>(&mut self, len: usize, mut make: F) { self.truncate(len); for _ in self.len()..len { self.push(make()) } }
}

impl<T: Clone> Vec<T> {
    pub fn extend_from_slice(&mut self, items: &[T]) { for item in items.to_vec() { self.push(item) } }
    pub fn resize(&mut self, len: usize, value: T) { let more = len.saturating_sub(self.len()); self.truncate(len); self.append(&mut repeated(value, more)) }
}

impl<T> Deref for Vec<T> { type Target = [T]; fn deref(&self) -> &[T] { self } }
impl<T> DerefMut for Vec<T> { fn deref_mut(&mut self) -> &mut [T] { self } }
impl<T> AsRef<[T]> for Vec<T> { fn as_ref(&self) -> &[T] { self } }
impl<T> AsRef<Vec<T>> for Vec<T> { fn as_ref(&self) -> &Self { self } }
impl<T> AsMut<[T]> for Vec<T> { fn as_mut(&mut self) -> &mut [T] { self } }
impl<T> AsMut<Vec<T>> for Vec<T> { fn as_mut(&mut self) -> &mut Self { self } }
impl<T> Default for Vec<T> { fn default() -> Self { Self::new() } }
impl<T, I: SliceIndex<[T]>> Index<I> for Vec<T> { type Output = I::Output; fn index(&self, index: I) -> &I::Output { <[T] as Index<I>>::index(self, index) } }
impl<T, I: SliceIndex<[T]>> IndexMut<I> for Vec<T> { fn index_mut(&mut self, index: I) -> &mut I::Output { <[T] as IndexMut<I>>::index_mut(self, index) } }

impl<T> IntoIterator for Vec<T> { type Item = T; type IntoIter = Adaptor<T>; #[native(list, iter)] fn into_iter(self) -> Adaptor<T>; }
impl<T> IntoIterator for &Vec<T> { type Item = &T; type IntoIter = Iter<T>; #[native(list, iter)] fn into_iter(self) -> Iter<T>; }
impl<T> IntoIterator for &mut Vec<T> { type Item = &mut T; type IntoIter = IterMut<T>; #[native(list, iter)] fn into_iter(self) -> IterMut<T>; }
impl<T> FromIterator<T> for Vec<T> { fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self { collected(adapt(items)) } }
impl<T> Extend<T> for Vec<T> { fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) { for item in items { self.push(item) } } }
impl<T: Copy> Extend<&T> for Vec<T> { fn extend<I: IntoIterator<Item = &T>>(&mut self, items: I) { for item in items { self.push(*item) } } }

impl<T, const N: usize> From<[T; N]> for Vec<T> { fn from(items: [T; N]) -> Self { same(items) } }
impl<T, const N: usize> From<&[T; N]> for Vec<T> { fn from(items: &[T; N]) -> Self { items.to_vec() } }
impl<T, const N: usize> From<&mut [T; N]> for Vec<T> { fn from(items: &mut [T; N]) -> Self { items.to_vec() } }
impl<T> From<Box<[T]>> for Vec<T> { fn from(items: Box<[T]>) -> Self { same(items) } }
impl<T> From<&[T]> for Vec<T> { fn from(items: &[T]) -> Self { items.to_vec() } }
impl<T> From<&mut [T]> for Vec<T> { fn from(items: &mut [T]) -> Self { items.to_vec() } }

impl<T, const N: usize> TryFrom<Vec<T>> for [T; N] {
    type Error = Vec<T>;
    fn try_from(items: Vec<T>) -> Result<Self, Vec<T>> { if items.len() == N { Ok(same(items)) } else { Err(items) } }
}

crate::array::equal_as_slices! {
    [] Vec<T>, Vec<U>; [] Vec<T>, [U]; [] Vec<T>, &[U]; [] Vec<T>, &mut [U]; [N] Vec<T>, [U; N]; [N] Vec<T>, &[U; N];
    [] [T], Vec<U>; [] &[T], Vec<U>; [] &mut [T], Vec<U>;
}
