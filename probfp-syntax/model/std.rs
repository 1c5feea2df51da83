//! `std`, which is also `core` and `alloc`.

pub mod arch;
pub mod array;
pub mod boxed;
pub mod cmp;
mod constants;
pub mod convert;
mod floats;
mod integers;
pub mod iter;
mod macros;
pub mod mem;
pub mod num;
pub mod ops;
pub mod option;
pub mod ptr;
pub mod result;
pub mod slice;
pub mod string;
pub mod time;
pub mod vec;

pub use constants::{f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize};

pub mod prelude {
    pub use crate::borrow::ToOwned;
    pub use crate::boxed::Box;
    pub use crate::clone::Clone;
    pub use crate::cmp::{Eq, Ord, PartialEq, PartialOrd};
    pub use crate::convert::{AsMut, AsRef, From, Into, TryFrom, TryInto};
    pub use crate::default::Default;
    pub use crate::iter::{DoubleEndedIterator, ExactSizeIterator, Extend, FromIterator, IntoIterator, Iterator};
    pub use crate::marker::{Copy, Send, Sized, Sync, Unpin};
    pub use crate::mem::{drop, size_of, size_of_val};
    pub use crate::ops::{Drop, Fn, FnMut, FnOnce};
    pub use crate::option::Option::{self, None, Some};
    pub use crate::result::Result::{self, Err, Ok};
    pub use crate::string::{String, ToString};
    pub use crate::vec::Vec;
    pub use crate::prelude::{self as rust_2021, self as rust_2024, v1 as rust_2015, v1 as rust_2018};

    pub mod v1 {
        pub use super::{AsMut, AsRef, Box, Clone, Copy, Default, DoubleEndedIterator, Drop, Eq, Err, ExactSizeIterator, Extend, Fn, FnMut, FnOnce, From, Into, IntoIterator, Iterator};
        pub use super::{None, Ok, Option, Ord, PartialEq, PartialOrd, Result, Send, Sized, Some, String, Sync, ToOwned, ToString, Unpin, Vec, drop, size_of, size_of_val};
    }
}

pub mod primitive {
    #[native(primitive)] pub struct bool;
    #[native(primitive)] pub struct char;
    #[native(primitive)] pub struct str;
    #[native(primitive)] pub struct f32;
    #[native(primitive)] pub struct f64;
    #[native(primitive)] pub struct i8;
    #[native(primitive)] pub struct i16;
    #[native(primitive)] pub struct i32;
    #[native(primitive)] pub struct i64;
    #[native(primitive)] pub struct i128;
    #[native(primitive)] pub struct isize;
    #[native(primitive)] pub struct u8;
    #[native(primitive)] pub struct u16;
    #[native(primitive)] pub struct u32;
    #[native(primitive)] pub struct u64;
    #[native(primitive)] pub struct u128;
    #[native(primitive)] pub struct usize;
}

/// What the reader itself asks for by name.
mod known {
    pub use crate::fmt::{Arguments, Debug, Display, LowerExp, UpperExp};
    pub use crate::hash::Hash;
    pub use crate::iter::FusedIterator;
    pub use crate::ops::{
        Add, AddAssign, BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Deref, DerefMut, Div, DivAssign, Index, IndexMut,
        Mul, MulAssign, Neg, Not, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive, Rem, RemAssign, Shl, ShlAssign,
        Shr, ShrAssign, Sub, SubAssign,
    };
}

/// What the models are written with.
pub mod native {
    #[native(kind)] pub trait Scalar: Copy {}
    #[native(kind)] pub trait Exact: Scalar {}
    #[native(kind)] pub trait Bitwise: Exact {}
    #[native(kind)] pub trait Number: Scalar {}
    #[native(kind)] pub trait Integer: Number + Bitwise {}
    #[native(kind)] pub trait SignedInteger: Integer + Signed {}
    #[native(kind)] pub trait UnsignedInteger: Integer {}
    #[native(kind)] pub trait Signed: Number {}
    #[native(kind)] pub trait Floating: Signed {}
    #[native(kind)] pub trait NativeFloat: Floating {}
    #[native(kind)] pub trait HalfFloat: Floating {}
    #[native(kind)] pub trait SoftFloat: Floating {}

    /// `as`. To one of `half`'s types it goes through `f32`.
    #[native(number)] pub fn cast<A, B>(value: A) -> B;
    /// The same, if the type holds the value but for a fraction.
    #[native(number)] pub fn checked_cast<A, B>(value: A) -> Option<B>;
    #[native(number)] pub fn zero<T>() -> T;
    #[native(number)] pub fn one<T>() -> T;
    #[native(number, MIN)] pub fn least<T>() -> T;
    #[native(number, MAX)] pub fn greatest<T>() -> T;
    #[native(number, BITS)] pub fn bits<T>() -> u32;
    /// Refuses a type with something to drop, where std may drop and clone in any order.
    #[native(structural)] pub fn check_no_drop<T>();
    /// Refuses a type whose clone is more than a copy, where std may or may not make one.
    #[native(structural)] pub fn check_plain_clone<T>();
    /// The value under another type that holds it alike: any list, a `Box` or a shared reference.
    #[native(memory)] pub fn same<A, B>(value: A) -> B;
}

pub mod marker {
    pub use crate::Copy;

    #[derivable] pub trait Copy: Clone {}
    #[native(always)] #[auto] pub trait Send {}
    #[native(always)] pub trait Sized {}
    #[native(always)] #[auto] pub trait Sync {}
    #[native(always)] #[auto] pub trait Unpin {}

    impl<T: crate::native::Scalar> Copy for T {}
    impl<T> Copy for &T {}
    impl<T> Copy for *const T {}
    impl<T> Copy for *mut T {}

    pub struct PhantomData<T>;

    impl<T> Copy for PhantomData<T> {}
    impl<T> Clone for PhantomData<T> { fn clone(&self) -> Self { PhantomData } }
    impl<T> Default for PhantomData<T> { fn default() -> Self { PhantomData } }
    impl<T> PartialEq for PhantomData<T> { fn eq(&self, _: &Self) -> bool { true } }
}

pub mod clone {
    pub use crate::Clone;

    #[derivable]
    pub trait Clone {
        fn clone(&self) -> Self;
        fn clone_from(&mut self, source: &Self) { crate::native::check_no_drop::<Self>(); *self = Clone::clone(source) }
    }

    impl<T: crate::native::Scalar> Clone for T { #[native(memory, same)] fn clone(&self) -> T; }
    impl<T> Clone for &T { fn clone(&self) -> Self { *self } }
    impl<T> Clone for *const T { fn clone(&self) -> Self { *self } }
    impl<T> Clone for *mut T { fn clone(&self) -> Self { *self } }
}

pub mod default {
    pub use crate::Default;

    #[derivable]
    pub trait Default { fn default() -> Self; }

    impl<T: crate::native::Number> Default for T { #[native(number, zero)] fn default() -> T; }
    impl Default for bool { fn default() -> bool { false } }
}

pub mod borrow {
    pub trait Borrow<T> { fn borrow(&self) -> &T; }
    pub trait BorrowMut<T>: Borrow<T> { fn borrow_mut(&mut self) -> &mut T; }
    pub trait ToOwned {
        type Owned;
        fn to_owned(&self) -> Self::Owned;
        #[stub] fn clone_into(&self);
    }

    impl<T> Borrow<T> for T { fn borrow(&self) -> &T { self } }
    impl<T> Borrow<T> for &T { fn borrow(&self) -> &T { *self } }
    impl<T> Borrow<T> for &mut T { fn borrow(&self) -> &T { &**self } }
    impl<T> Borrow<T> for Box<T> { fn borrow(&self) -> &T { &**self } }
    impl<T> Borrow<[T]> for Vec<T> { fn borrow(&self) -> &[T] { self } }
    impl<T, const N: usize> Borrow<[T]> for [T; N] { fn borrow(&self) -> &[T] { self } }
    impl<T> BorrowMut<T> for T { fn borrow_mut(&mut self) -> &mut T { self } }
    impl<T> BorrowMut<T> for &mut T { fn borrow_mut(&mut self) -> &mut T { &mut **self } }
    impl<T> BorrowMut<T> for Box<T> { fn borrow_mut(&mut self) -> &mut T { &mut **self } }
    impl<T> BorrowMut<[T]> for Vec<T> { fn borrow_mut(&mut self) -> &mut [T] { self } }
    impl<T, const N: usize> BorrowMut<[T]> for [T; N] { fn borrow_mut(&mut self) -> &mut [T] { self } }

    impl<T: Clone> ToOwned for T { type Owned = T; fn to_owned(&self) -> T { T::clone(self) } }
    impl<T: Clone> ToOwned for [T] { type Owned = Vec<T>; fn to_owned(&self) -> Vec<T> { self.to_vec() } }
    impl ToOwned for str { type Owned = String; #[native(text)] fn to_owned(&self) -> String; }
}

pub mod hint {
    pub fn black_box<T>(value: T) -> T { value }
    pub fn assert_unchecked(holds: bool) { crate::slice::check_within(!holds as usize, 1) }
    pub fn unreachable_unchecked() -> ! { crate::slice::check_within(1, 1); panic!() }
}

pub mod fmt {
    pub use crate::Debug;

    #[native(always)] #[derivable] pub trait Debug { #[stub] fn fmt(&self); }
    #[native(always)] #[derivable] pub trait Display { #[stub] fn fmt(&self); }
    #[native(always)] pub trait LowerExp {}
    #[native(always)] pub trait UpperExp {}

    impl<T: Debug> Debug for &T {}
    impl<T: Debug> Debug for &mut T {}
    impl<T: Display> Display for &T {}
    impl<T: Display> Display for &mut T {}

    #[native] #[derive(Clone, Copy)] pub struct Arguments;
    impl Arguments { #[stub] pub fn as_str(&self); }
}

pub mod hash {
    pub use crate::Hash;

    #[native(always)] #[derivable] pub trait Hash { #[stub] fn hash(&self); }

    impl<T: Hash> Hash for &T {}
    impl<T: Hash> Hash for &mut T {}
}

pub mod any {
    #[native(always)] pub trait Any { #[stub] fn type_id(&self); }
}

pub mod error {
    #[native(always)] #[derivable] pub trait Error {}
}

pub mod panic {
    #[native(always)] #[auto] pub trait RefUnwindSafe {}
    #[native(always)] #[auto] pub trait UnwindSafe {}
}
