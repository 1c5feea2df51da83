//! Conversions between numbers.

use std::native::{HalfFloat, Number, Scalar, SoftFloat, checked_cast};

#[native(float)] fn from_f32<T>(value: f32) -> T;
#[native(float)] fn from_f64<T>(value: f64) -> T;

macro_rules! primitives {
    ($($ty:ident $to:ident $from:ident $to_wide:ident $from_wide:ident),+) => {
        pub trait ToPrimitive {
            fn to_i64(&self) -> Option<i64>;
            fn to_u64(&self) -> Option<u64>;
            fn to_f32(&self) -> Option<f32> { checked_cast(Self::to_f64(self)?) }
            fn to_f64(&self) -> Option<f64> { match Self::to_i64(self) { Some(whole) => checked_cast(whole), None => checked_cast(Self::to_u64(self)?) } }
            $(fn $to(&self) -> Option<$ty> { checked_cast(Self::$to_wide(self)?) })+
        }

        pub trait FromPrimitive {
            fn from_i64(value: i64) -> Option<Self>;
            fn from_u64(value: u64) -> Option<Self>;
            fn from_f32(value: f32) -> Option<Self> { Self::from_f64(value as f64) }
            fn from_f64(value: f64) -> Option<Self> { match checked_cast(value) { Some(whole) => Self::from_i64(whole), None => Self::from_u64(checked_cast(value)?) } }
            $(fn $from(value: $ty) -> Option<Self> { Self::$from_wide(checked_cast(value)?) })+
        }

        impl<T: Number> ToPrimitive for T {
            #[native(number, checked_cast)] fn to_i64(&self) -> Option<i64>;
            #[native(number, checked_cast)] fn to_u64(&self) -> Option<u64>;
            #[native(number, checked_cast)] fn to_f32(&self) -> Option<f32>;
            #[native(number, checked_cast)] fn to_f64(&self) -> Option<f64>;
            $(fn $to(&self) -> Option<$ty> { if is_half::<T>() && size_of::<$ty>() > 8 { checked_cast(self.$to_wide()?) } else { checked_cast(*self) } })+
        }

        impl<T: Number> FromPrimitive for T {
            #[native(number, checked_cast)] fn from_i64(value: i64) -> Option<T>;
            #[native(number, checked_cast)] fn from_u64(value: u64) -> Option<T>;
            #[native(number, checked_cast)] fn from_f32(value: f32) -> Option<T>;
            fn from_f64(value: f64) -> Option<T> { if is_integer::<T>() { checked_cast(value) } else { Some(from_f64(value)) } }
            $(fn $from(value: $ty) -> Option<T> { if is_half::<T>() && size_of::<$ty>() > 8 { T::$from_wide(checked_cast(value)?) } else { checked_cast(value) } })+
        }

        $(impl NumCast for $ty { fn from<N: ToPrimitive>(value: N) -> Option<$ty> { value.$to() } })+
    };
}

#[native(number)] fn is_integer<T>() -> bool;
/// `half` goes through 64 bits.
#[native(number)] fn is_half<T>() -> bool;

primitives! {
    i8 to_i8 from_i8 to_i64 from_i64, i16 to_i16 from_i16 to_i64 from_i64, i32 to_i32 from_i32 to_i64 from_i64,
    i128 to_i128 from_i128 to_i64 from_i64, isize to_isize from_isize to_i64 from_i64,
    u8 to_u8 from_u8 to_u64 from_u64, u16 to_u16 from_u16 to_u64 from_u64, u32 to_u32 from_u32 to_u64 from_u64,
    u128 to_u128 from_u128 to_u64 from_u64, usize to_usize from_usize to_u64 from_u64
}

pub trait NumCast: ToPrimitive { fn from<N: ToPrimitive>(value: N) -> Option<Self>; }

impl NumCast for i64 { fn from<N: ToPrimitive>(value: N) -> Option<i64> { value.to_i64() } }
impl NumCast for u64 { fn from<N: ToPrimitive>(value: N) -> Option<u64> { value.to_u64() } }
impl NumCast for f32 { fn from<N: ToPrimitive>(value: N) -> Option<f32> { value.to_f32() } }
impl NumCast for f64 { fn from<N: ToPrimitive>(value: N) -> Option<f64> { value.to_f64() } }
impl<T: HalfFloat> NumCast for T { fn from<N: ToPrimitive>(value: N) -> Option<T> { Some(from_f32(value.to_f32()?)) } }
impl<T: SoftFloat> NumCast for T { fn from<N: ToPrimitive>(value: N) -> Option<T> { Some(from_f64(value.to_f64()?)) } }

pub fn cast<A: NumCast, B: NumCast>(value: A) -> Option<B> { B::from(value) }

pub trait AsPrimitive<T: Copy>: Copy { fn as_(self) -> T; }

// The first that fits is taken.
impl<T: HalfFloat> AsPrimitive<T> for f64 { fn as_(self) -> T { from_f64(self) } }
impl<A: Scalar, B: Number> AsPrimitive<B> for A { #[native(number, cast)] fn as_(self) -> B; }
