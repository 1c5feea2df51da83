//! `Duration`.

use crate::ops::{Add, AddAssign, Div, Mul, Sub, SubAssign};

const NANOS: u32 = 1_000_000_000;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Duration { secs: u64, nanos: u32 }

#[also(Duration)]
impl Duration {
    pub const ZERO: Self = Self::new(0, 0);
    pub fn new(secs: u64, nanos: u32) -> Self { Self { secs: secs + (nanos / NANOS) as u64, nanos: nanos % NANOS } }
    pub fn from_secs(secs: u64) -> Self { Self { secs, nanos: 0 } }
    pub fn from_millis(count: u64) -> Self { Self::of_parts(count, 1_000) }
    pub fn from_micros(count: u64) -> Self { Self::of_parts(count, 1_000_000) }
    pub fn from_nanos(count: u64) -> Self { Self::of_parts(count, NANOS) }
    fn of_parts(count: u64, per_second: u32) -> Self { Self { secs: count / per_second as u64, nanos: (count % per_second as u64) as u32 * (NANOS / per_second) } }
    #[native(number, nanoseconds)] fn nanoseconds<T>(seconds: T) -> u64;
    pub fn from_secs_f32(seconds: f32) -> Self { Self::from_nanos(Self::nanoseconds(seconds)) }
    pub fn from_secs_f64(seconds: f64) -> Self { Self::from_nanos(Self::nanoseconds(seconds)) }

    pub fn is_zero(&self) -> bool { self.secs == 0 && self.nanos == 0 }
    pub fn as_secs(&self) -> u64 { self.secs }
    pub fn as_millis(&self) -> u128 { self.secs as u128 * 1_000 + self.subsec_millis() as u128 }
    pub fn as_micros(&self) -> u128 { self.secs as u128 * 1_000_000 + self.subsec_micros() as u128 }
    pub fn as_nanos(&self) -> u128 { self.secs as u128 * NANOS as u128 + self.nanos as u128 }
    pub fn subsec_millis(&self) -> u32 { self.nanos / 1_000_000 }
    pub fn subsec_micros(&self) -> u32 { self.nanos / 1_000 }
    pub fn subsec_nanos(&self) -> u32 { self.nanos }
    pub fn as_secs_f32(&self) -> f32 { self.secs as f32 + self.nanos as f32 / NANOS as f32 }
    pub fn as_secs_f64(&self) -> f64 { self.secs as f64 + self.nanos as f64 / NANOS as f64 }
    pub fn checked_sub(self, other: Self) -> Option<Self> { if self < other { None } else { Some(self - other) } }
    pub fn saturating_sub(self, other: Self) -> Self { self.checked_sub(other).unwrap_or(Self::ZERO) }
}

impl Add for Duration { type Output = Self; fn add(self, other: Self) -> Self { Self::new(self.secs + other.secs, self.nanos + other.nanos) } }
impl AddAssign for Duration { fn add_assign(&mut self, other: Self) { *self = *self + other } }
impl SubAssign for Duration { fn sub_assign(&mut self, other: Self) { *self = *self - other } }

impl Sub for Duration {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        let borrows = self.nanos < other.nanos;
        Self { secs: self.secs - other.secs - borrows as u64, nanos: self.nanos + borrows as u32 * NANOS - other.nanos }
    }
}

impl Mul<u32> for Duration {
    type Output = Self;
    fn mul(self, factor: u32) -> Self { Self::from_secs(self.secs * factor as u64) + Self::from_nanos(self.nanos as u64 * factor as u64) }
}

impl Mul<Duration> for u32 { type Output = Duration; fn mul(self, other: Duration) -> Duration { other * self } }

impl Div<u32> for Duration {
    type Output = Self;
    fn div(self, divisor: u32) -> Self {
        let divisor = divisor as u64;
        Self { secs: self.secs / divisor, nanos: ((self.secs % divisor * NANOS as u64 + self.nanos as u64) / divisor) as u32 }
    }
}
