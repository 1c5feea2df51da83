//! Raw pointers.

use crate::native::same;

#[native(memory, offset)] fn moved<T, P, N>(pointer: P, count: N) -> P;
#[native(memory)] pub(crate) fn duplicate<T>(value: &T) -> T;
#[native(memory)] fn distance<T, P>(pointer: P, origin: *const T) -> isize;

/// Stores a value, and does not drop the old one.
pub(crate) fn overwrite<T>(place: &mut T, value: T) { same::<T, bool>(crate::mem::replace(place, value)); }

pub fn read<T>(source: *const T) -> T { duplicate::<T>(&*source) }
pub fn read_unaligned<T>(source: *const T) -> T { read(source) }
pub fn read_volatile<T>(source: *const T) -> T { read(source) }
pub fn write<T>(target: *mut T, value: T) { overwrite(&mut *target, value) }
pub fn write_unaligned<T>(target: *mut T, value: T) { write(target, value) }
pub fn write_volatile<T>(target: *mut T, value: T) { write(target, value) }
pub fn swap<T>(a: *mut T, b: *mut T) { crate::mem::swap(&mut *a, &mut *b) }
pub fn from_ref<T>(reference: &T) -> *const T { reference }
pub fn from_mut<T>(reference: &mut T) -> *mut T { reference }
pub fn copy_nonoverlapping<T>(source: *const T, target: *mut T, count: usize) { copy(source, target, count) }

pub fn copy<T>(source: *const T, target: *mut T, count: usize) {
    if count > 0 { duplicate(&crate::slice::from_raw_parts(source, count)[0]); }
    crate::slice::assign(crate::slice::from_raw_parts_mut(target, count), crate::slice::from_raw_parts(source, count))
}

macro_rules! pointers {
    ($($pointer:ty, $other:ty { $($own:item)* })+) => {$(
        #[also(pointer)]
        impl<T> $pointer {
            pub fn add(self, count: usize) -> Self { moved::<T, Self, usize>(self, count) }
            pub fn wrapping_add(self, count: usize) -> Self { moved::<T, Self, usize>(self, count) }
            pub fn sub(self, count: usize) -> Self { moved::<T, Self, isize>(self, -(count as isize)) }
            pub fn offset(self, count: isize) -> Self { moved::<T, Self, isize>(self, count) }
            pub fn offset_from(self, origin: *const T) -> isize { distance::<T, Self>(self, origin) }
            pub fn cast<U>(self) -> $other { self as $other }
            pub fn read(self) -> T { read(self) }
            pub fn read_unaligned(self) -> T { read(self) }
            pub fn read_volatile(self) -> T { read(self) }
            $($own)*
        }

        impl<T> PartialEq for $pointer { fn eq(&self, other: &Self) -> bool { self.offset_from(*other) == 0 } }
        impl<T> PartialOrd for $pointer { fn partial_cmp(&self, other: &Self) -> Option<crate::cmp::Ordering> { self.offset_from(*other).partial_cmp(&0) } }
    )+};
}

pointers! {
    *const T, *const U {
        pub fn cast_mut(self) -> *mut T { self as *mut T }
    }
    *mut T, *mut U {
        pub fn cast_const(self) -> *const T { self }
        pub fn write(self, value: T) { write(self, value) }
        pub fn write_unaligned(self, value: T) { write(self, value) }
        pub fn write_volatile(self, value: T) { write(self, value) }
    }
}

macro_rules! addr_of { ($place:expr) => { &raw const $place }; }
macro_rules! addr_of_mut { ($place:expr) => { &raw mut $place }; }
pub use {addr_of, addr_of_mut};
