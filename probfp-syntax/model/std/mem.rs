//! `std::mem`.

use crate::ops::{Deref, DerefMut};

#[native(memory)] pub fn replace<T>(place: &mut T, new: T) -> T;
#[native(memory)] pub fn swap<T>(a: &mut T, b: &mut T);
#[native(memory)] pub fn forget<T>(value: T);
#[native(memory)] pub fn transmute<A, B>(value: A) -> B;
pub fn transmute_copy<A, B>(value: &A) -> B { transmute(crate::ptr::duplicate(value)) }
#[native(memory)] pub fn size_of<T>() -> usize;
#[native(memory)] pub fn size_of_val<T>(value: &T) -> usize;
#[native(memory)] fn uninit<T>() -> T;

pub fn drop<T>(_value: T) {}
pub fn take<T: Default>(place: &mut T) -> T { replace(place, T::default()) }

#[derive(Copy)]
pub struct MaybeUninit<T>(T);

impl<T: Copy> Clone for MaybeUninit<T> { fn clone(&self) -> Self { *self } }

#[also(MaybeUninit)]
impl<T> MaybeUninit<T> {
    pub fn new(value: T) -> Self { Self(value) }
    pub fn uninit() -> Self { Self(uninit()) }
    pub fn write(&mut self, value: T) -> &mut T { crate::ptr::overwrite(&mut self.0, value); &mut self.0 }
    pub fn as_ptr(&self) -> *const T { &self.0 }
    pub fn as_mut_ptr(&mut self) -> *mut T { &mut self.0 }
    pub fn assume_init(self) -> T { self.0 }
}

#[derive(Clone, Copy)]
pub struct ManuallyDrop<T>(T);

#[also(ManuallyDrop)]
impl<T> ManuallyDrop<T> {
    pub fn new(value: T) -> Self { Self(value) }
    pub fn into_inner(slot: Self) -> T { slot.0 }
}

impl<T> Deref for ManuallyDrop<T> { type Target = T; fn deref(&self) -> &T { &self.0 } }
impl<T> DerefMut for ManuallyDrop<T> { fn deref_mut(&mut self) -> &mut T { &mut self.0 } }
