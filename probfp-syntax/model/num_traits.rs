//! `num-traits`.

/// Declares functions that take their names, and are refused.
macro_rules! stubs { ($receiver:tt: $($name:ident)+) => { $(#[stub] fn $name $receiver;)+ }; }

pub mod cast;
pub mod float;
pub mod ops;

pub use bounds::Bounded;
pub use cast::{AsPrimitive, FromPrimitive, NumCast, ToPrimitive, cast};
pub use float::{Float, FloatConst};
pub use identities::{ConstOne, ConstZero, One, Zero, one, zero};
pub use int::PrimInt;
pub use ops::bytes::{FromBytes, ToBytes};
pub use ops::checked::{CheckedAdd, CheckedDiv, CheckedMul, CheckedNeg, CheckedRem, CheckedShl, CheckedShr, CheckedSub};
pub use ops::euclid::{CheckedEuclid, Euclid};
pub use ops::inv::Inv;
pub use ops::mul_add::{MulAdd, MulAddAssign};
pub use ops::saturating::{Saturating, SaturatingAdd, SaturatingMul, SaturatingSub};
pub use ops::wrapping::{WrappingAdd, WrappingMul, WrappingNeg, WrappingShl, WrappingShr, WrappingSub};
pub use pow::{Pow, checked_pow, pow};
pub use sign::{Signed, Unsigned, abs, abs_sub, signum};

use std::native::Number;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Rem, RemAssign, Sub, SubAssign};

pub trait Num: PartialEq + Zero + One + NumOps {
    type FromStrRadixErr;
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr>;
}

impl<T: Number> Num for T { type FromStrRadixErr = (); }

#[stub] pub struct ParseFloatError;
#[stub] pub enum FloatErrorKind {}

pub trait NumOps<R = Self, O = Self>: Add<R, Output = O> + Sub<R, Output = O> + Mul<R, Output = O> + Div<R, Output = O> + Rem<R, Output = O> {}
pub trait NumAssignOps<R = Self>: AddAssign<R> + SubAssign<R> + MulAssign<R> + DivAssign<R> + RemAssign<R> {}
pub trait NumRef: Num + NumOps<&Self> {}
pub trait RefNum<B>: NumOps<B, B> + NumOps<&B, B> {}
pub trait NumAssign: Num + NumAssignOps {}
pub trait NumAssignRef: NumAssign + NumAssignOps<&Self> {}

impl<T: Add<R, Output = O> + Sub<R, Output = O> + Mul<R, Output = O> + Div<R, Output = O> + Rem<R, Output = O>, R, O> NumOps<R, O> for T {}
impl<T: AddAssign<R> + SubAssign<R> + MulAssign<R> + DivAssign<R> + RemAssign<R>, R> NumAssignOps<R> for T {}
impl<T: Num + NumOps<&T>> NumRef for T {}
impl<T: NumOps<B, B> + NumOps<&B, B>, B> RefNum<B> for T {}
impl<T: Num + NumAssignOps> NumAssign for T {}
impl<T: NumAssign + NumAssignOps<&T>> NumAssignRef for T {}

pub fn clamp<T: PartialOrd>(value: T, min: T, max: T) -> T { if value < min { min } else if value > max { max } else { value } }
pub fn clamp_min<T: PartialOrd>(value: T, min: T) -> T { if value < min { min } else { value } }
pub fn clamp_max<T: PartialOrd>(value: T, max: T) -> T { if value > max { max } else { value } }

pub mod real {
    pub use crate::float::Real;
}

pub mod bounds {
    pub trait Bounded {
        fn min_value() -> Self;
        fn max_value() -> Self;
    }

    impl<T: std::native::Number> Bounded for T {
        #[native(number, MIN)] fn min_value() -> T;
        #[native(number, MAX)] fn max_value() -> T;
    }
}

pub mod identities {
    use std::native::{self, Number};
    use std::ops::{Add, Mul};

    pub trait Zero: Add<Output = Self> {
        fn zero() -> Self;
        fn is_zero(&self) -> bool;
        fn set_zero(&mut self) { *self = Self::zero() }
    }

    pub trait One: Mul<Output = Self> {
        fn one() -> Self;
        fn is_one(&self) -> bool where Self: PartialEq { *self == Self::one() }
        fn set_one(&mut self) { *self = Self::one() }
    }

    pub trait ConstZero: Zero { const ZERO: Self; }
    pub trait ConstOne: One { const ONE: Self; }

    #[native(number)] impl<T: Number> Zero for T { fn zero() -> T; fn is_zero(&self) -> bool { *self == native::zero() } }
    #[native(number)] impl<T: Number> One for T { fn one() -> T; }
    impl<T: Number> ConstZero for T { #[native(number, zero)] const ZERO: T; }
    impl<T: Number> ConstOne for T { #[native(number, one)] const ONE: T; }

    pub fn zero<T: Zero>() -> T { T::zero() }
    pub fn one<T: One>() -> T { T::one() }
}

pub mod sign {
    use std::native::{Floating, SignedInteger, UnsignedInteger, one, zero};

    pub trait Signed: crate::Num + std::ops::Neg<Output = Self> {
        fn abs(&self) -> Self;
        fn abs_sub(&self, other: &Self) -> Self;
        fn signum(&self) -> Self;
        fn is_positive(&self) -> bool;
        fn is_negative(&self) -> bool;
    }

    pub trait Unsigned: crate::Num {}

    impl<T: UnsignedInteger> Unsigned for T {}

    #[native(float)]
    impl<T: Floating> Signed for T {
        fn abs(&self) -> T;
        fn abs_sub(&self, other: &T) -> T { crate::Float::abs_sub(*self, *other) }
        fn signum(&self) -> T;
        #[native(float, is_sign_positive)] fn is_positive(&self) -> bool;
        #[native(float, is_sign_negative)] fn is_negative(&self) -> bool;
    }

    impl<T: SignedInteger> Signed for T {
        fn abs(&self) -> T { Ord::max(*self, -*self) }
        fn abs_sub(&self, other: &T) -> T { if *self <= *other { zero() } else { *self - *other } }
        fn signum(&self) -> T { Ord::clamp(*self, -one::<T>(), one()) }
        fn is_positive(&self) -> bool { *self > zero() }
        fn is_negative(&self) -> bool { *self < zero() }
    }

    pub fn abs<T: Signed>(value: T) -> T { T::abs(&value) }
    pub fn abs_sub<T: Signed>(a: T, b: T) -> T { T::abs_sub(&a, &b) }
    pub fn signum<T: Signed>(value: T) -> T { T::signum(&value) }
}

pub mod pow {
    use crate::{Float, One};
    use std::native::{Integer, NativeFloat, cast};

    pub trait Pow<E> {
        type Output;
        fn pow(self, exponent: E) -> Self::Output;
    }

    macro_rules! powers {
        ($kind:ident $body:tt $self:ident $exponent:ident: $($ty:ty)+) => {$(
            impl<T: $kind> Pow<$ty> for T { type Output = T; fn pow($self, $exponent: $ty) -> T $body }
        )+};
    }

    powers!(NativeFloat { Float::powi(self, exponent as i32) } self exponent: i8 u8 i16 u16 i32);
    powers!(Integer { pow(self, exponent as usize) } self exponent: u8 u16 u32 usize);
    powers!(NativeFloat { Float::powf(self, cast(exponent)) } self exponent: f32);
    impl Pow<f64> for f64 { type Output = f64; fn pow(self, exponent: f64) -> f64 { Float::powf(self, exponent) } }

    /// By squaring, from the lowest bit.
    pub fn pow<T: Clone + One>(mut base: T, mut exponent: usize) -> T {
        if exponent == 0 { return T::one() }
        while exponent % 2 == 0 { base = base.clone() * base; exponent /= 2 }
        if exponent == 1 { return base }
        let mut power = base.clone();
        while exponent > 1 {
            (base, exponent) = (base.clone() * base, exponent / 2);
            if exponent % 2 == 1 { power = power * base.clone() }
        }
        power
    }

    #[stub] pub fn checked_pow();
}

pub mod int {
    use crate::{Bounded, CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, Num, NumCast, Saturating};
    use std::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

    pub trait PrimInt:
        Copy + Num + NumCast + Bounded + Ord + Not<Output = Self> + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self>
        + Shl<usize, Output = Self> + Shr<usize, Output = Self> + CheckedAdd + CheckedSub + CheckedMul + CheckedDiv + Saturating
    {
        fn count_ones(self) -> u32;
        fn count_zeros(self) -> u32;
        fn leading_zeros(self) -> u32;
        fn trailing_zeros(self) -> u32;
        fn rotate_left(self, amount: u32) -> Self;
        fn rotate_right(self, amount: u32) -> Self;
        fn pow(self, exponent: u32) -> Self;
        stubs!((self): leading_ones trailing_ones signed_shl signed_shr unsigned_shl unsigned_shr swap_bytes reverse_bits to_be to_le);
        stubs!((): from_be from_le);
    }

    macro_rules! integers {
        ($($ty:ident)+) => {$(
            impl PrimInt for $ty {
                fn count_ones(self) -> u32 { self.count_ones() }
                fn count_zeros(self) -> u32 { self.count_zeros() }
                fn leading_zeros(self) -> u32 { self.leading_zeros() }
                fn trailing_zeros(self) -> u32 { self.trailing_zeros() }
                fn rotate_left(self, amount: u32) -> Self { self.rotate_left(amount) }
                fn rotate_right(self, amount: u32) -> Self { self.rotate_right(amount) }
                fn pow(self, exponent: u32) -> Self { self.pow(exponent) }
            }
        )+};
    }

    integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
}
