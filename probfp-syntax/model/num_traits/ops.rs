//! Operations beyond the operators.

/// Declares traits of a kind of number, whose functions are refused.
macro_rules! unread {
    ($kind:ident: $($name:ident $receiver:tt: $($function:ident)+),+) => {$(
        pub trait $name { stubs!($receiver: $($function)+); }
        impl<T: std::native::$kind> $name for T {}
    )+};
}

pub mod bytes {
    unread!(Number: ToBytes (&self): to_be_bytes to_le_bytes to_ne_bytes, FromBytes (): from_be_bytes from_le_bytes from_ne_bytes);
}

pub mod overflowing {
    unread!(Integer: OverflowingAdd (&self): overflowing_add, OverflowingSub (&self): overflowing_sub, OverflowingMul (&self): overflowing_mul);
}

pub mod inv {
    pub trait Inv { type Output; fn inv(self) -> Self::Output; }

    macro_rules! floats {
        ($($kind:ident)+) => {$(
            impl<T: std::native::$kind> Inv for T { type Output = T; #[native(float, recip)] fn inv(self) -> T; }
            impl<T: std::native::$kind> Inv for &T { type Output = T; #[native(float, recip)] fn inv(self) -> T; }
        )+};
    }

    floats!(NativeFloat SoftFloat);
}

pub mod mul_add {
    use std::native::{Integer, NativeFloat, Number, SoftFloat};

    pub trait MulAdd<A = Self, B = Self> { type Output; fn mul_add(self, factor: A, term: B) -> Self::Output; }
    pub trait MulAddAssign<A = Self, B = Self> { fn mul_add_assign(&mut self, factor: A, term: B); }

    impl<T: NativeFloat> MulAdd for T { type Output = T; #[native(float)] fn mul_add(self, factor: T, term: T) -> T; }
    impl<T: SoftFloat> MulAdd for T { type Output = T; #[native(float)] fn mul_add(self, factor: T, term: T) -> T; }
    impl<T: Integer> MulAdd for T { type Output = T; fn mul_add(self, factor: T, term: T) -> T { self * factor + term } }
    impl<T: Number + MulAdd<Output = T>> MulAddAssign for T { fn mul_add_assign(&mut self, factor: T, term: T) { *self = T::mul_add(*self, factor, term) } }
}

pub mod euclid {
    use std::ops::{Div, Rem};

    pub trait Euclid: Div<Output = Self> + Rem<Output = Self> {
        fn div_euclid(&self, divisor: &Self) -> Self;
        fn rem_euclid(&self, divisor: &Self) -> Self;
        stubs!((&self): div_rem_euclid);
    }

    unread!(Integer: CheckedEuclid (&self): checked_div_euclid checked_rem_euclid checked_div_rem_euclid);

    macro_rules! numbers {
        ($($ty:ident)+) => {$(
            impl Euclid for $ty {
                fn div_euclid(&self, divisor: &$ty) -> $ty { $ty::div_euclid(*self, *divisor) }
                fn rem_euclid(&self, divisor: &$ty) -> $ty { $ty::rem_euclid(*self, *divisor) }
            }
        )+};
    }

    numbers!(f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
}

/// Declares traits whose one method is that of the integers.
macro_rules! forwarded {
    ($result:ty: $($name:ident $operator:ident $method:ident),+) => {$(
        pub trait $name: std::ops::$operator<Output = Self> { fn $method(&self, other: &Self) -> $result; }
        forwarded!(@for $result, $name $method: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
    )+};
    (@for $result:ty, $name:ident $method:ident: $($ty:ident)+) => {
        $(impl $name for $ty { fn $method(&self, other: &$ty) -> $result { $ty::$method(*self, *other) } })+
    };
}

pub mod checked {
    forwarded!(Option<Self>: CheckedAdd Add checked_add, CheckedSub Sub checked_sub, CheckedMul Mul checked_mul, CheckedDiv Div checked_div);
    unread!(Integer: CheckedRem (&self): checked_rem, CheckedNeg (&self): checked_neg, CheckedShl (&self): checked_shl, CheckedShr (&self): checked_shr);
}

pub mod wrapping {
    forwarded!(Self: WrappingAdd Add wrapping_add, WrappingSub Sub wrapping_sub, WrappingMul Mul wrapping_mul);
    unread!(Integer: WrappingNeg (&self): wrapping_neg, WrappingShl (&self): wrapping_shl, WrappingShr (&self): wrapping_shr);
}

pub mod saturating {
    forwarded!(Self: SaturatingAdd Add saturating_add, SaturatingSub Sub saturating_sub, SaturatingMul Mul saturating_mul);

    pub trait Saturating {
        fn saturating_add(self, other: Self) -> Self;
        fn saturating_sub(self, other: Self) -> Self;
    }

    impl<T: std::native::Integer + SaturatingAdd + SaturatingSub> Saturating for T {
        fn saturating_add(self, other: T) -> T { SaturatingAdd::saturating_add(&self, &other) }
        fn saturating_sub(self, other: T) -> T { SaturatingSub::saturating_sub(&self, &other) }
    }
}
