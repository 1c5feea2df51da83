//! `std::num`.

use crate::native::{Floating, Integer, zero};
use crate::ops::{Add, AddAssign, BitAnd, BitOr, BitXor, Mul, MulAssign, Neg, Not, Shl, Shr, Sub, SubAssign};

#[derive(Clone, Copy, PartialEq)]
pub struct TryFromIntError;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FpCategory { Nan, Infinite, Zero, Subnormal, Normal }

#[native(float)] fn is_nan<T>(value: T) -> bool;
#[native(float)] fn is_finite<T>(value: T) -> bool;
#[native(float)] fn is_normal<T>(value: T) -> bool;

pub(crate) fn classify<T: Floating>(value: T) -> FpCategory {
    match () {
        _ if is_normal(value) => FpCategory::Normal,
        _ if value == zero() => FpCategory::Zero,
        _ if is_finite(value) => FpCategory::Subnormal,
        _ if is_nan(value) => FpCategory::Nan,
        _ => FpCategory::Infinite,
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Wrapping<T>(pub T);

#[also(Wrapping)]
impl<T> Wrapping<T> {}

macro_rules! wrapping {
    ($($name:ident $method:ident $operator:tt),+) => {$(
        impl<T: Integer> $name for Wrapping<T> { type Output = Self; fn $method(self, other: Self) -> Self { Self(self.0 $operator other.0) } }
    )+};
}

wrapping!(Add add +, Sub sub -, Mul mul *, BitAnd bitand &, BitOr bitor |, BitXor bitxor ^);

impl<T: Integer> AddAssign for Wrapping<T> { fn add_assign(&mut self, other: Self) { self.0 += other.0 } }
impl<T: Integer> AddAssign<T> for Wrapping<T> { fn add_assign(&mut self, other: T) { self.0 += other } }
impl<T: Integer> SubAssign for Wrapping<T> { fn sub_assign(&mut self, other: Self) { self.0 -= other.0 } }
impl<T: Integer> SubAssign<T> for Wrapping<T> { fn sub_assign(&mut self, other: T) { self.0 -= other } }
impl<T: Integer> MulAssign for Wrapping<T> { fn mul_assign(&mut self, other: Self) { self.0 *= other.0 } }
impl<T: Integer> MulAssign<T> for Wrapping<T> { fn mul_assign(&mut self, other: T) { self.0 *= other } }
impl<T: Integer> Neg for Wrapping<T> { type Output = Self; fn neg(self) -> Self { Self(zero::<T>() - self.0) } }
impl<T: Integer> Not for Wrapping<T> { type Output = Self; fn not(self) -> Self { Self(!self.0) } }
impl<T: Integer> Shl<usize> for Wrapping<T> { type Output = Self; fn shl(self, amount: usize) -> Self { Self(self.0 << amount) } }
impl<T: Integer> Shr<usize> for Wrapping<T> { type Output = Self; fn shr(self, amount: usize) -> Self { Self(self.0 >> amount) } }
