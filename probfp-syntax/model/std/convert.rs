//! Conversions. Those between numbers are listed one by one, since a literal's type may hang on which there are.

use crate::native::{Integer, Number, checked_cast};
use crate::num::TryFromIntError;

pub trait From<T> { fn from(value: T) -> Self; }
pub trait Into<T> { fn into(self) -> T; }
pub trait TryFrom<T> { type Error; fn try_from(value: T) -> Result<Self, Self::Error>; }
pub trait TryInto<T> { type Error; fn try_into(self) -> Result<T, Self::Error>; }
pub trait AsRef<T> { fn as_ref(&self) -> &T; }
pub trait AsMut<T> { fn as_mut(&mut self) -> &mut T; }

#[derive(Clone, Copy)]
pub enum Infallible {}

pub fn identity<T>(value: T) -> T { value }

impl<T: Sized> From<T> for T { #[native(memory, same)] fn from(value: T) -> T; }
impl<T: Sized, U: From<T>> Into<U> for T { fn into(self) -> U { U::from(self) } }
impl<T: Sized, U: TryFrom<T>> TryInto<U> for T { type Error = U::Error; fn try_into(self) -> Result<U, U::Error> { U::try_from(self) } }

impl<T: AsRef<U>, U> AsRef<U> for &T { fn as_ref(&self) -> &U { T::as_ref(*self) } }
impl<T: AsRef<U>, U> AsRef<U> for &mut T { fn as_ref(&self) -> &U { T::as_ref(&**self) } }
impl<T: AsMut<U>, U> AsMut<U> for &mut T { fn as_mut(&mut self) -> &mut U { T::as_mut(&mut **self) } }

impl<A, B: From<A>> TryFrom<A> for B { type Error = Infallible; fn try_from(value: A) -> Result<B, Infallible> { Ok(B::from(value)) } }

// The block above comes first.
impl<A: Integer, B: Integer> TryFrom<A> for B {
    type Error = TryFromIntError;
    fn try_from(value: A) -> Result<B, TryFromIntError> { checked_cast::<A, B>(value).ok_or(TryFromIntError) }
}

macro_rules! lossless {
    ($($from:ident: $($to:ident)+;)+) => {$($(
        impl From<$from> for $to { #[native(number, cast)] fn from(value: $from) -> $to; }
    )+)+};
}

impl<T: Number> From<bool> for T { #[native(number, cast)] fn from(value: bool) -> T; }

lossless! {
    f32: f64;
    u8: u16 u32 u64 u128 usize i16 i32 i64 i128 isize f32 f64 char;
    u16: u32 u64 u128 usize i32 i64 i128 f32 f64;
    u32: u64 u128 i64 i128 f64;
    u64: u128 i128;
    i8: i16 i32 i64 i128 isize f32 f64;
    i16: i32 i64 i128 isize f32 f64;
    i32: i64 i128 f64;
    i64: i128;
    char: u32 u64 u128;
}
