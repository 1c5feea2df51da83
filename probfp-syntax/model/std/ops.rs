//! Operators and ranges.

use crate::native::{Bitwise, Integer, Number, Signed};

macro_rules! operator {
    ($kind:ident, $other:ident $(: $integer:ident)?, $name:ident $method:ident $update:ident $assign:ident) => {
        pub trait $name<R = Self> { type Output; fn $method(self, other: R) -> Self::Output; }
        pub trait $update<R = Self> { fn $assign(&mut self, other: R); }
        #[native(operator)] impl<T: $kind, $($other: $integer)?> $name<$other> for T { type Output = T; fn $method(self, other: $other) -> T; }
        #[native(operator)] impl<T: $kind, $($other: $integer)?> $name<&$other> for T { type Output = T; fn $method(self, other: &$other) -> T; }
        #[native(operator)] impl<T: $kind, $($other: $integer)?> $name<$other> for &T { type Output = T; fn $method(self, other: $other) -> T; }
        #[native(operator)] impl<T: $kind, $($other: $integer)?> $name<&$other> for &T { type Output = T; fn $method(self, other: &$other) -> T; }
        #[native(operator)] impl<T: $kind, $($other: $integer)?> $update<$other> for T { fn $assign(&mut self, other: $other); }
        #[native(operator)] impl<T: $kind, $($other: $integer)?> $update<&$other> for T { fn $assign(&mut self, other: &$other); }
    };
}

operator!(Number, T, Add add AddAssign add_assign);
operator!(Number, T, Sub sub SubAssign sub_assign);
operator!(Number, T, Mul mul MulAssign mul_assign);
operator!(Number, T, Div div DivAssign div_assign);
operator!(Number, T, Rem rem RemAssign rem_assign);
operator!(Bitwise, T, BitAnd bitand BitAndAssign bitand_assign);
operator!(Bitwise, T, BitOr bitor BitOrAssign bitor_assign);
operator!(Bitwise, T, BitXor bitxor BitXorAssign bitxor_assign);
operator!(Integer, U: Integer, Shl shl ShlAssign shl_assign);
operator!(Integer, U: Integer, Shr shr ShrAssign shr_assign);

pub trait Neg { type Output; fn neg(self) -> Self::Output; }
#[native(operator)] impl<T: Signed> Neg for T { type Output = T; fn neg(self) -> T; }
#[native(operator)] impl<T: Signed> Neg for &T { type Output = T; fn neg(self) -> T; }

pub trait Not { type Output; fn not(self) -> Self::Output; }
#[native(operator)] impl<T: Bitwise> Not for T { type Output = T; fn not(self) -> T; }
#[native(operator)] impl<T: Bitwise> Not for &T { type Output = T; fn not(self) -> T; }

pub trait Deref { type Target; fn deref(&self) -> &Self::Target; }
pub trait DerefMut: Deref { fn deref_mut(&mut self) -> &mut Self::Target; }
impl<T> Deref for &T { type Target = T; fn deref(&self) -> &T { *self } }
impl<T> Deref for &mut T { type Target = T; fn deref(&self) -> &T { &**self } }
impl<T> DerefMut for &mut T { fn deref_mut(&mut self) -> &mut T { &mut **self } }

pub trait Index<I> { type Output; fn index(&self, index: I) -> &Self::Output; }
pub trait IndexMut<I>: Index<I> { fn index_mut(&mut self, index: I) -> &mut Self::Output; }

pub trait Drop { fn drop(&mut self); }

#[native(call)] pub trait FnOnce<A> { type Output; }
#[native(call)] pub trait FnMut<A>: FnOnce<A> {}
#[native(call)] pub trait Fn<A>: FnMut<A> {}
impl<A, F: Fn<A>> FnOnce<A> for &F { type Output = F::Output; }
impl<A, F: Fn<A>> FnMut<A> for &F {}
impl<A, F: Fn<A>> Fn<A> for &F {}
impl<A, F: FnMut<A>> FnOnce<A> for &mut F { type Output = F::Output; }
impl<A, F: FnMut<A>> FnMut<A> for &mut F {}

#[derive(Clone, Default, PartialEq)] pub struct Range<T> { pub start: T, pub end: T }
#[derive(Clone, PartialEq)] pub struct RangeInclusive<T> { start: T, end: T }
#[derive(Clone, PartialEq)] pub struct RangeFrom<T> { pub start: T }
#[derive(Clone, Copy, PartialEq)] pub struct RangeTo<T> { pub end: T }
#[derive(Clone, Copy, PartialEq)] pub struct RangeToInclusive<T> { pub end: T }
#[derive(Clone, Copy, Default, PartialEq)] pub struct RangeFull;

impl<T: PartialOrd> Range<T> {
    pub fn contains<U: PartialOrd<T>>(&self, item: &U) -> bool where T: PartialOrd<U> { PartialOrd::<U>::le(&self.start, item) && *item < self.end }
    pub fn is_empty(&self) -> bool { !(self.start < self.end) }
}

impl<T> RangeInclusive<T> {
    pub fn new(start: T, end: T) -> Self { Self { start, end } }
    pub fn start(&self) -> &T { &self.start }
    pub fn end(&self) -> &T { &self.end }
    pub fn into_inner(self) -> (T, T) { (self.start, self.end) }
}

impl<T: PartialOrd> RangeInclusive<T> {
    pub fn contains<U: PartialOrd<T>>(&self, item: &U) -> bool where T: PartialOrd<U> { self.start <= *item && *item <= self.end }
    pub fn is_empty(&self) -> bool { !(self.start <= self.end) }
}

impl<T: PartialOrd> RangeFrom<T> { pub fn contains<U: PartialOrd<T>>(&self, item: &U) -> bool where T: PartialOrd<U> { self.start <= *item } }
impl<T: PartialOrd> RangeTo<T> { pub fn contains<U: PartialOrd<T>>(&self, item: &U) -> bool where T: PartialOrd<U> { *item < self.end } }
impl<T: PartialOrd> RangeToInclusive<T> { pub fn contains<U: PartialOrd<T>>(&self, item: &U) -> bool where T: PartialOrd<U> { *item <= self.end } }

impl<T: Integer> Iterator for Range<T> { type Item = T; }
impl<T: Integer> DoubleEndedIterator for Range<T> {}
impl<T: Integer> ExactSizeIterator for Range<T> {}
impl<T: Integer> Iterator for RangeInclusive<T> { type Item = T; }
impl<T: Integer> DoubleEndedIterator for RangeInclusive<T> {}
impl<T: Integer> ExactSizeIterator for RangeInclusive<T> {}
impl<T: Integer> Iterator for RangeFrom<T> { type Item = T; }
impl Iterator for Range<char> { type Item = char; }
impl DoubleEndedIterator for Range<char> {}
impl Iterator for RangeInclusive<char> { type Item = char; }
impl DoubleEndedIterator for RangeInclusive<char> {}
impl Iterator for RangeFrom<char> { type Item = char; }
