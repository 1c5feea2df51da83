//! The integers and `bool`. The operators wrap, and what must not wrap is done in `i128`.

use crate::native::{Integer, SignedInteger, UnsignedInteger, bits, cast, checked_cast, greatest, least, one, zero};

#[native(number)] fn widened<T>(value: T) -> i128;
#[native(number)] fn unsigned<T>(value: T) -> T;

/// The bits, as a number that is not negative.
fn pattern<T>(value: T) -> u128 { cast(unsigned(value)) }

fn saturated<T: Integer>(value: i128) -> T { cast(Ord::clamp(value, widened(least::<T>()), widened(greatest::<T>()))) }

/// How many of the bit positions pass the test.
fn positions<T>(test: impl Fn(u32) -> bool) -> u32 {
    let mut count = 0;
    for position in 0..bits::<T>() { count += test(position) as u32 }
    count
}

fn length<T>(value: T) -> u32 { positions::<T>(|position| pattern(value) >> position != 0) }

fn is_minus_one<T: Integer>(value: T) -> bool { value < zero() && value + one::<T>() == zero() }

fn euclid<T: Integer>(a: T, b: T) -> (T, T) {
    let (quotient, rest) = (a / b, a % b);
    if !(rest < zero()) { (quotient, rest) } else if b > zero() { (quotient - one::<T>(), rest + b) } else { (quotient + one::<T>(), rest - b) }
}

fn checked_pow<T: Integer>(base: T, exponent: u32) -> Option<T> {
    let mut power: T = one();
    for _ in 0..exponent { power = checked_cast(widened(power) * widened(base))? }
    Some(power)
}

fn rotated<T: Integer>(value: T, left: u32) -> T {
    let (width, left) = (bits::<T>(), left % bits::<T>());
    cast::<u128, T>(pattern(value)) << left | cast::<u128, T>(pattern(value) >> ((width - left) % width))
}

fn log<T: Integer>(mut value: T, base: T) -> u32 {
    let mut count = 0;
    for _ in 1..bits::<T>() { (count, value) = (count + (value >= base) as u32, value / base) }
    count
}

impl<T: Integer> T {
    #[native(number)] pub const MIN: T;
    #[native(number)] pub const MAX: T;
    #[native(number)] pub const BITS: u32;
    pub fn min_value() -> T { least() }
    pub fn max_value() -> T { greatest() }

    pub fn wrapping_add(self, other: T) -> T { self + other }
    pub fn wrapping_sub(self, other: T) -> T { self - other }
    pub fn wrapping_mul(self, other: T) -> T { self * other }
    pub fn wrapping_div(self, other: T) -> T { if is_minus_one(other) { zero::<T>() - self } else { self / other } }
    pub fn wrapping_rem(self, other: T) -> T { if is_minus_one(other) { zero() } else { self % other } }
    pub fn wrapping_neg(self) -> T { zero::<T>() - self }
    pub fn wrapping_shl(self, amount: u32) -> T { self << (amount % bits::<T>()) }
    pub fn wrapping_shr(self, amount: u32) -> T { self >> (amount % bits::<T>()) }
    pub fn wrapping_pow(self, exponent: u32) -> T { power(self, exponent) }
    pub fn pow(self, exponent: u32) -> T { power(self, exponent) }

    pub fn checked_add(self, other: T) -> Option<T> { checked_cast(widened(self) + widened(other)) }
    pub fn checked_sub(self, other: T) -> Option<T> { checked_cast(widened(self) - widened(other)) }
    pub fn checked_mul(self, other: T) -> Option<T> { checked_cast(widened(self) * widened(other)) }
    pub fn checked_div(self, other: T) -> Option<T> { if other == zero() { None } else { checked_cast(widened(self) / widened(other)) } }
    pub fn checked_rem(self, other: T) -> Option<T> { if other == zero() { None } else { checked_cast::<i128, T>(widened(self) / widened(other)).map(|_| self % other) } }
    pub fn checked_neg(self) -> Option<T> { checked_cast(-widened(self)) }
    pub fn checked_shl(self, amount: u32) -> Option<T> { if amount < bits::<T>() { Some(self << amount) } else { None } }
    pub fn checked_shr(self, amount: u32) -> Option<T> { if amount < bits::<T>() { Some(self >> amount) } else { None } }
    pub fn checked_pow(self, exponent: u32) -> Option<T> { checked_pow(self, exponent) }

    pub fn saturating_add(self, other: T) -> T { saturated(widened(self) + widened(other)) }
    pub fn saturating_sub(self, other: T) -> T { saturated(widened(self) - widened(other)) }
    pub fn saturating_mul(self, other: T) -> T { checked_cast(widened(self) * widened(other)).unwrap_or(if (self < zero()) == (other < zero()) { greatest() } else { least() }) }
    pub fn saturating_pow(self, exponent: u32) -> T { checked_pow(self, exponent).unwrap_or(if self < zero() && exponent % 2 == 1 { least() } else { greatest() }) }

    pub fn overflowing_add(self, other: T) -> (T, bool) { (self + other, checked_cast::<i128, T>(widened(self) + widened(other)).is_none()) }
    pub fn overflowing_sub(self, other: T) -> (T, bool) { (self - other, checked_cast::<i128, T>(widened(self) - widened(other)).is_none()) }
    pub fn overflowing_mul(self, other: T) -> (T, bool) { (self * other, checked_cast::<i128, T>(widened(self) * widened(other)).is_none()) }

    pub fn div_euclid(self, divisor: T) -> T { euclid(self, divisor).0 }
    pub fn rem_euclid(self, divisor: T) -> T { euclid(self, divisor).1 }
    pub fn ilog2(self) -> u32 { length(self) - 1 }
    pub fn ilog10(self) -> u32 { log(self, cast(10)) }
    pub fn ilog(self, base: T) -> u32 { log(self, base) }
    pub fn midpoint(self, other: T) -> T { cast((widened(self) + widened(other)) / 2) }
    pub fn isqrt(self) -> T {
        let mut root = 0_u128;
        for position in (0..bits::<T>() / 2).rev() {
            let next = root + (1 << position);
            if next * next <= pattern(self) { root = next }
        }
        cast(root)
    }

    pub fn count_ones(self) -> u32 { positions::<T>(|position| pattern(self) >> position & 1 == 1) }
    pub fn count_zeros(self) -> u32 { positions::<T>(|position| pattern(self) >> position & 1 == 0) }
    pub fn leading_zeros(self) -> u32 { bits::<T>() - length(self) }
    pub fn leading_ones(self) -> u32 { bits::<T>() - length(!self) }
    pub fn trailing_zeros(self) -> u32 { positions::<T>(|position| self << position == zero()) }
    pub fn trailing_ones(self) -> u32 { positions::<T>(|position| !self << position == zero()) }
    pub fn rotate_left(self, amount: u32) -> T { rotated(self, amount) }
    pub fn rotate_right(self, amount: u32) -> T { rotated(self, bits::<T>() - amount % bits::<T>()) }
    pub fn reverse_bits(self) -> T { mirrored(self, 1) }
    pub fn swap_bytes(self) -> T { mirrored(self, 8) }
}

fn power<T: Integer>(mut base: T, exponent: u32) -> T {
    let mut power: T = one();
    for position in 0..32 {
        if exponent >> position == 0 { break }
        if exponent >> position & 1 == 1 { power *= base }
        base *= base;
    }
    power
}

/// With its groups of `step` bits in the opposite order.
fn mirrored<T: Integer>(value: T, step: u32) -> T {
    let mut result: T = zero();
    for group in 0..bits::<T>() / step { result |= cast::<u128, T>(pattern(value) >> (group * step) & ((1 << step) - 1)) << (bits::<T>() - step - group * step) }
    result
}

#[also(signed)]
impl<T: SignedInteger> T {
    pub fn abs(self) -> T { Ord::max(self, -self) }
    pub fn wrapping_abs(self) -> T { Ord::max(self, -self) }
    pub fn checked_abs(self) -> Option<T> { checked_cast(widened(self).abs()) }
    pub fn saturating_abs(self) -> T { saturated(widened(self).abs()) }
    pub fn saturating_neg(self) -> T { saturated(-widened(self)) }
    pub fn signum(self) -> T { Ord::clamp(self, -one::<T>(), one()) }
    pub fn is_positive(self) -> bool { self > zero() }
    pub fn is_negative(self) -> bool { self < zero() }
}

#[also(unsigned)]
impl<T: UnsignedInteger> T {
    pub fn abs_diff(self, other: T) -> T { Ord::max(self, other) - Ord::min(self, other) }
    pub fn div_ceil(self, divisor: T) -> T { self / divisor + cast::<bool, T>(self % divisor != zero()) }
    pub fn next_multiple_of(self, step: T) -> T { self + (step - self % step) % step }
    pub fn is_multiple_of(self, step: T) -> bool { if step == zero() { self == zero() } else { self % step == zero() } }
    pub fn is_power_of_two(self) -> bool { self != zero() && self & (self - one::<T>()) == zero() }
    pub fn next_power_of_two(self) -> T { let shift = length(Ord::max(self, one()) - one::<T>()); if shift < 128 { cast(1_u128 << shift) } else { zero() } }
}

fn to_bytes<T: Integer, const N: usize>(value: T) -> [u8; N] { crate::array::from_fn(|index| cast(value >> (8 * index))) }

fn from_bytes<T: Integer, const N: usize>(bytes: [u8; N]) -> T {
    let mut value: T = zero();
    for index in 0..N { value |= cast::<u8, T>(bytes[index]) << (8 * index) }
    value
}

macro_rules! widths {
    ($($signed:ident $unsigned:ident $bytes:expr),+) => {$(
        impl crate::primitive::$signed {
            pub fn unsigned_abs(self) -> crate::primitive::$unsigned { cast(self.wrapping_abs()) }
            pub fn abs_diff(self, other: Self) -> crate::primitive::$unsigned { cast(Ord::max(self, other) - Ord::min(self, other)) }
            pub fn cast_unsigned(self) -> crate::primitive::$unsigned { cast(self) }
            bytes!($bytes);
        }
        impl crate::primitive::$unsigned {
            pub fn wrapping_add_signed(self, other: crate::primitive::$signed) -> Self { self + cast::<_, Self>(other) }
            pub fn cast_signed(self) -> crate::primitive::$signed { cast(self) }
            bytes!($bytes);
        }
    )+};
}

macro_rules! bytes {
    ($bytes:expr) => {
        pub fn to_le_bytes(self) -> [u8; $bytes] { to_bytes(self) }
        pub fn to_be_bytes(self) -> [u8; $bytes] { to_bytes(self.swap_bytes()) }
        pub fn to_ne_bytes(self) -> [u8; $bytes] { crate::mem::transmute(self) }
        pub fn from_le_bytes(bytes: [u8; $bytes]) -> Self { from_bytes(bytes) }
        pub fn from_be_bytes(bytes: [u8; $bytes]) -> Self { mirrored(from_bytes(bytes), 8) }
        pub fn from_ne_bytes(bytes: [u8; $bytes]) -> Self { crate::mem::transmute(bytes) }
    };
}

widths!(i8 u8 1, i16 u16 2, i32 u32 4, i64 u64 8, i128 u128 16, isize usize size_of::<usize>());

#[also(bool)]
impl bool {
    pub fn then<T, F: FnOnce() -> T>(self, make: F) -> Option<T> { if self { Some(make()) } else { None } }
    pub fn then_some<T>(self, value: T) -> Option<T> { if self { Some(value) } else { None } }
}

#[also(char)]
impl char {}
