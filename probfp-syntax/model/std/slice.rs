//! Slices.

use crate::cmp::Ordering;
use crate::iter::Adaptor;
use crate::native::same;
use crate::ops::{Index, IndexMut, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

#[native(list)] fn at<L, I, R>(list: L, index: I) -> R;
#[native(list)] fn fits<T, I>(list: &[T], range: I) -> bool;
/// `count` slices of at most `size` elements, which start `stride` apart.
#[native(list)] fn pieces<L, R>(list: L, size: usize, stride: usize, count: usize) -> R;
#[native(list)] fn viewed<T, L, R>(list: L) -> R;
#[native(list)] fn sort<T>(list: &mut [T], is_less: impl FnMut(&T, &T) -> bool, is_stable: u8);
#[native(list)] pub(crate) fn assign<T>(list: &mut [T], new: &[T]);
#[native(iterator)] fn remainder<I, R>(chunks: I) -> R;
#[native(iterator)] fn rest<I, R>(elements: I) -> R;
#[native(memory)] pub(crate) fn check_within(index: usize, len: usize);
#[native(memory)] pub fn from_raw_parts<T>(start: *const T, len: usize) -> &[T];
#[native(memory, from_raw_parts)] pub fn from_raw_parts_mut<T>(start: *mut T, len: usize) -> &mut [T];

pub fn from_ref<T>(item: &T) -> &[T] { from_raw_parts(item, 1) }
pub fn from_mut<T>(item: &mut T) -> &mut [T] { from_raw_parts_mut(item, 1) }

pub trait SliceIndex<L> {
    type Output;
    fn is_within(&self, list: &L) -> bool;
}

impl<T> SliceIndex<[T]> for usize { type Output = T; fn is_within(&self, list: &[T]) -> bool { *self < list.len() } }

macro_rules! ranges {
    ($($range:ty),+) => { $(impl<T> SliceIndex<[T]> for $range { type Output = [T]; fn is_within(&self, list: &[T]) -> bool { fits::<T, Self>(list, same(self)) } })+ };
}

ranges!(Range<usize>, RangeFrom<usize>, RangeFull, RangeInclusive<usize>, RangeTo<usize>, RangeToInclusive<usize>);

impl<T, I: SliceIndex<[T]>> Index<I> for [T] { type Output = I::Output; fn index(&self, index: I) -> &I::Output { at(self, index) } }
impl<T, I: SliceIndex<[T]>> IndexMut<I> for [T] { fn index_mut(&mut self, index: I) -> &mut I::Output { at(self, index) } }

/// Declares the methods that come in a shared and a `mut` form.
macro_rules! views {
    ([$($mut:tt)?] $get:ident $unchecked:ident $first:ident $last:ident $split_first:ident $split_last:ident $split_at:ident $first_chunk:ident
        $iter:ident $chunks:ident $chunks_exact:ident $as_chunks:ident, $Iter:ident $Exact:ident) => {
        pub fn $get<I: SliceIndex<[T]>>(&$($mut)? self, index: I) -> Option<&$($mut)? I::Output> { if index.is_within(self) { Some(at(self, index)) } else { None } }
        pub fn $unchecked<I: SliceIndex<[T]>>(&$($mut)? self, index: I) -> &$($mut)? I::Output {
            check_within(if index.is_within(self) { 0 } else { self.len() }, if index.is_within(self) { 1 } else { self.len() });
            at(self, index)
        }
        pub fn $first(&$($mut)? self) -> Option<&$($mut)? T> { self.$get(0) }
        pub fn $last(&$($mut)? self) -> Option<&$($mut)? T> { let len = self.len(); if len > 0 { Some(&$($mut)? self[len - 1]) } else { None } }
        pub fn $split_first(&$($mut)? self) -> Option<(&$($mut)? T, &$($mut)? [T])> { if let [first, rest @ ..] = self { Some((first, rest)) } else { None } }
        pub fn $split_last(&$($mut)? self) -> Option<(&$($mut)? T, &$($mut)? [T])> { if let [rest @ .., last] = self { Some((last, rest)) } else { None } }
        pub fn $split_at(&$($mut)? self, middle: usize) -> (&$($mut)? [T], &$($mut)? [T]) { (&$($mut)? self[..middle], &$($mut)? self[middle..]) }
        pub fn $first_chunk<const N: usize>(&$($mut)? self) -> Option<&$($mut)? [T; N]> { if self.len() >= N { Some(same(&$($mut)? self[..N])) } else { None } }
        #[native(list, iter)] pub fn $iter(&$($mut)? self) -> $Iter<T>;
        pub fn $chunks(&$($mut)? self, size: usize) -> Adaptor<&$($mut)? [T]> { let count = self.len().div_ceil(size); pieces(self, size, size, count) }
        pub fn $chunks_exact(&$($mut)? self, size: usize) -> $Exact<T> { let count = self.len() / size; pieces(self, size, size, count) }
        pub fn $as_chunks<const N: usize>(&$($mut)? self) -> (&$($mut)? [[T; N]], &$($mut)? [T]) {
            let end = self.len() / N * N;
            (viewed::<T, _, _>(&$($mut)? self[..end]), &$($mut)? self[end..])
        }
    };
}

#[also(slice)]
impl<T> [T] {
    views!([] get get_unchecked first last split_first split_last split_at first_chunk iter chunks chunks_exact as_chunks, Iter ChunksExact);
    views!([mut] get_mut get_unchecked_mut first_mut last_mut split_first_mut split_last_mut split_at_mut first_chunk_mut
        iter_mut chunks_mut chunks_exact_mut as_chunks_mut, IterMut ChunksExactMut);

    #[native(list)] pub fn len(&self) -> usize;
    #[native(list)] pub fn to_vec(&self) -> Vec<T>;
    #[native(list, assign)] pub fn copy_from_slice(&mut self, source: &[T]);
    pub fn is_empty(&self) -> bool { self.len() == 0 }
    #[native(address)] pub fn as_ptr(&self) -> *const T;
    pub fn as_mut_ptr(&mut self) -> *mut T { self as *mut [T] as *mut T }
    pub fn as_ptr_range(&self) -> Range<*const T> { let start = self.as_ptr(); start..start.add(self.len()) }
    pub fn as_mut_ptr_range(&mut self) -> Range<*mut T> { let (len, start) = (self.len(), self.as_mut_ptr()); start..start.add(len) }
    pub fn windows(&self, size: usize) -> Adaptor<&[T]> { pieces(self, size, 1, (self.len() + 1).saturating_sub(size)) }
    pub fn last_chunk<const N: usize>(&self) -> Option<&[T; N]> { if self.len() >= N { Some(same(&self[self.len() - N..])) } else { None } }
    pub fn contains(&self, item: &T) -> bool where T: PartialEq { self.iter().any(|other| *other == *item) }
    pub fn rchunks(&self, size: usize) -> Adaptor<&[T]> { (0..self.len().div_ceil(size)).map(move |index| { let end = self.len() - index * size; &self[end.saturating_sub(size)..end] }) }
    pub fn partition_point<P: FnMut(&T) -> bool>(&self, mut test: P) -> usize {
        self.binary_search_by(|item| if test(item) { Ordering::Less } else { Ordering::Greater }).unwrap_or_else(|index| index)
    }
    pub fn binary_search(&self, item: &T) -> Result<usize, usize> where T: Ord { self.binary_search_by(|other| T::cmp(other, item)) }
    /// It halves what is left whatever it finds, and so ends at the last of several equal elements.
    pub fn binary_search_by<F: FnMut(&T) -> Ordering>(&self, mut compare: F) -> Result<usize, usize> {
        let (mut start, mut len) = (0, self.len());
        if len == 0 { return Err(0) }
        while len > 1 {
            if compare(&self[start + len / 2]).is_le() { start += len / 2 }
            len -= len / 2;
        }
        match compare(&self[start]) { Ordering::Equal => Ok(start), order => Err(start + order.is_lt() as usize) }
    }
    pub fn into_vec(self: Box<Self>) -> Vec<T> { same(self) }
    pub fn repeat(&self, count: usize) -> Vec<T> { (0..count).flat_map(|_| self.iter().copied()).collect() }

    pub fn swap(&mut self, a: usize, b: usize) { crate::mem::swap(&mut self[a], &mut self[b]) }
    pub fn reverse(&mut self) { let len = self.len(); for index in 0..len / 2 { self.swap(index, len - 1 - index) } }
    pub fn rotate_left(&mut self, count: usize) {
        let (old, rest): (&[T], usize) = (self, self.len() - count);
        assign(&mut self[..rest], &old[count..]);
        assign(&mut self[rest..], &old[..count]);
    }
    pub fn rotate_right(&mut self, count: usize) { let len = self.len(); self.rotate_left(len - count) }
    pub fn copy_within<R: SliceIndex<[T], Output = [T]>>(&mut self, source: R, start: usize) {
        let copy: &[T] = at(&*self, source);
        assign(&mut self[start..start + copy.len()], copy)
    }
    pub fn clone_from_slice(&mut self, source: &[T]) where T: Clone { let copy = source.to_vec(); for (place, item) in self.iter_mut().zip(copy) { *place = item } }
    pub fn swap_with_slice(&mut self, other: &mut [T]) { for index in 0..self.len() { crate::mem::swap(&mut self[index], &mut other[index]) } }
    pub fn fill(&mut self, value: T) where T: Clone { let copies = crate::vec::repeated(value, self.len()); for (place, item) in self.iter_mut().zip(copies) { *place = item } }
    pub fn fill_with<F: FnMut() -> T>(&mut self, mut make: F) { for place in self { *place = make() } }

    pub fn sort(&mut self) where T: Ord { sort(self, T::lt, 1) }
    pub fn sort_unstable(&mut self) where T: Ord { sort(self, T::lt, 0) }
    pub fn sort_by<F: FnMut(&T, &T) -> Ordering>(&mut self, mut compare: F) { sort(self, |a, b| compare(a, b).is_lt(), 1) }
    pub fn sort_unstable_by<F: FnMut(&T, &T) -> Ordering>(&mut self, mut compare: F) { sort(self, |a, b| compare(a, b).is_lt(), 0) }
    pub fn sort_by_key<K: Ord, F: FnMut(&T) -> K>(&mut self, mut key: F) { sort(self, |a, b| key(a) < key(b), 1) }
    pub fn sort_unstable_by_key<K: Ord, F: FnMut(&T) -> K>(&mut self, mut key: F) { sort(self, |a, b| key(a) < key(b), 0) }

    pub fn concat<E: Clone>(&self) -> Vec<E> where T: crate::borrow::Borrow<[E]> {
        // std first adds up the lengths.
        for part in self { crate::borrow::Borrow::<[E]>::borrow(part); }
        let mut all = Vec::new();
        for part in self { all.extend_from_slice(T::borrow(part)) }
        all
    }
}

impl<T, const N: usize> [[T; N]] {
    pub fn as_flattened(&self) -> &[T] { viewed::<[T; N], _, _>(self) }
    pub fn as_flattened_mut(&mut self) -> &mut [T] { viewed::<[T; N], _, _>(self) }
}

macro_rules! iterators {
    ($($name:ident $item:ty),+) => {$(
        #[native] pub struct $name<T>;
        impl<T> Iterator for $name<T> { type Item = $item; }
        impl<T> DoubleEndedIterator for $name<T> {}
        impl<T> ExactSizeIterator for $name<T> {}
    )+};
}

iterators!(Iter &T, IterMut &mut T, ChunksExact &[T], ChunksExactMut &mut [T]);

pub type Chunks<T> = Adaptor<&[T]>;
pub type ChunksMut<T> = Adaptor<&mut [T]>;
pub type Windows<T> = Adaptor<&[T]>;

impl<T> Clone for Iter<T> { #[native(memory, same)] fn clone(&self) -> Self; }
impl<T> Clone for ChunksExact<T> { #[native(memory, same)] fn clone(&self) -> Self; }
impl<T> Iter<T> { pub fn as_slice(&self) -> &[T] { rest::<Self, _>(same(self)) } }
#[also(IterMut)] impl<T> IterMut<T> { pub fn into_slice(self) -> &mut [T] { rest(self) } }
impl<T> ChunksExact<T> { pub fn remainder(&self) -> &[T] { remainder::<Self, _>(same(self)) } }
impl<T> ChunksExactMut<T> { pub fn into_remainder(self) -> &mut [T] { remainder(self) } }

impl<T> IntoIterator for &[T] { type Item = &T; type IntoIter = Iter<T>; #[native(list, iter)] fn into_iter(self) -> Iter<T>; }
impl<T> IntoIterator for &mut [T] { type Item = &mut T; type IntoIter = IterMut<T>; #[native(list, iter)] fn into_iter(self) -> IterMut<T>; }
impl<T> AsRef<[T]> for [T] { fn as_ref(&self) -> &[T] { self } }
impl<T> AsMut<[T]> for [T] { fn as_mut(&mut self) -> &mut [T] { self } }
impl<T> Default for &mut [T] { fn default() -> Self { &mut [] } }
impl<T> Default for &[T] { #[native(list)] fn default() -> Self; }

#[native(structural)] fn eq<L, R>(a: &L, b: &R) -> bool;
#[native(structural)] fn partial_cmp<L>(a: &L, b: &L) -> Option<Ordering>;
#[native(structural)] fn cmp<L>(a: &L, b: &L) -> Ordering;

impl<T: PartialEq<U>, U> PartialEq<[U]> for [T] { fn eq(&self, other: &[U]) -> bool { eq::<[T], [U]>(self, other) } }
impl<T: PartialOrd> PartialOrd for [T] { fn partial_cmp(&self, other: &[T]) -> Option<Ordering> { partial_cmp::<[T]>(self, other) } }
impl<T: Eq> Eq for [T] {}
impl<T: Ord> Ord for [T] { fn cmp(&self, other: &[T]) -> Ordering { cmp::<[T]>(self, other) } }
