//! The softfloat types, each of whose methods rounds once.

use std::native::SoftFloat as Kind;

#[native] #[macro_export] macro_rules! prob_range {}

#[native] pub struct Soft<const E: u32, const M: u32>;
#[native] pub struct F8E4M3;
#[native] pub struct F8E5M2;
#[native] pub struct F8E4M3Fnuz;
#[native] pub struct F8E5M2Fnuz;
#[native] pub struct F6E2M3;
#[native] pub struct F6E3M2;
#[native] pub struct F4E2M1;
#[native] pub struct Tf32;
#[native] pub struct __Fnuz<const E: u32, const M: u32, const BIAS: u32>;

include!("narrow");

macro_rules! methods {
    ($parameters:tt $($name:ident)+) => { $(#[native(float)] pub fn $name $parameters -> T;)+ };
}

#[native(float)]
impl<T: Kind> T {
    pub const TAU: T;
    pub fn from_f32_saturating(value: f32) -> T;
    pub fn from_f64_saturating(value: f64) -> T;
    methods!((self) abs recip sqrt cbrt floor ceil round round_ties_even trunc fract exp exp2 exp_m1 ln ln_1p log2 log10 to_degrees to_radians);
    methods!((self) sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh erf);
    methods!((self, other: T) powf log hypot atan2 div_euclid rem_euclid);
    pub fn mul_add(self, factor: T, term: T) -> T;
    pub fn powi(self, exponent: i32) -> T;
    pub fn sin_cos(self) -> (T, T);
    pub fn is_subnormal(self) -> bool;
    #[stub] pub fn midpoint(self, other: T) -> T;
    #[stub] pub fn next_up(self) -> T;
    #[stub] pub fn next_down(self) -> T;
}

macro_rules! bits {
    ($([$($generics:tt)*] $ty:ty, $bits:ty;)+) => {$(
        #[native(float)]
        impl<$($generics)*> $ty {
            pub fn to_bits(self) -> $bits;
            pub fn from_bits(bits: $bits) -> Self;
        }
    )+};
}

bits! {
    [const E: u32, const M: u32] Soft<E, M>, u64;
    [] F8E4M3, u8;
    [] F8E5M2, u8;
    [] F8E4M3Fnuz, u8;
    [] F8E5M2Fnuz, u8;
    [] F6E2M3, u8;
    [] F6E3M2, u8;
    [] F4E2M1, u8;
    [const E: u32, const M: u32, const BIAS: u32] __Fnuz<E, M, BIAS>, u8;
    [] Tf32, u32;
}

impl From<F8E4M3> for Tf32 { #[native(number, cast)] fn from(value: F8E4M3) -> Self; }
impl From<F8E5M2> for Tf32 { #[native(number, cast)] fn from(value: F8E5M2) -> Self; }

/// What the models of other crates build on.
pub mod __private {
    use crate::Soft;
    use std::native::cast;

    pub use crate::__Fnuz as Fnuz;

    /// An `f64` that `precision` leaves alone.
    pub type Double = Soft<11, 52>;
    /// Holds every E8M0 value, and overflows where that does.
    pub type Power = Fnuz<8, 1, 128>;

    
    const GREATEST: Power = cast(Double::from_bits((1023 + 127) << 52));

    #[native(float)] fn nearest_power(x: Double) -> Double;
        #[native(float)] fn saturate<T>(x: T, limit: T) -> T;
    #[native(float, from_f64_saturating)] fn saturating(x: Double) -> Power;

    pub fn power(x: Double) -> Power { cast(if x > Double::ZERO { nearest_power(x) } else { Double::NAN }) }
    pub fn saturated_power(x: Double) -> Power { saturate(saturating(nearest_power(x)), GREATEST) }

    /// `value`, which in real arithmetic is `real`, as the result of a conversion is.
    pub fn standing_for(value: Double, real: Double) -> Double {
        if value.is_finite() && real.is_finite() { value + (real - value) * saturate(Double::ONE, Double::ZERO) } else { value }
    }

    pub fn power_from_bits(bits: u8) -> Power {
        if bits == 255 { Power::NAN } else { cast(Soft::<9, 1>::from_bits((bits as u64 + 128) << 1)) }
    }

    /// Half a step is added for the sake of real arithmetic, where the value has not been rounded.
    pub fn power_to_bits(power: Power) -> u8 {
        if power.is_nan() { 255 } else { (((cast::<Power, Soft<9, 20>>(power).to_bits() + (1 << 19)) >> 20) - 128) as u8 }
    }
}

use __private::{Double, Power, power, power_from_bits, power_to_bits, saturated_power};
use std::native::cast;

#[number]
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct E8M0(Power);

impl E8M0 {
    pub const MIN: Self = Self::from_bits(0);
    pub const ONE: Self = Self::from_bits(127);
    pub const MAX: Self = Self::from_bits(254);
    pub const NAN: Self = Self::from_bits(255);
    pub fn from_bits(bits: u8) -> Self { Self(power_from_bits(bits)) }
    pub fn to_bits(self) -> u8 { power_to_bits(self.0) }
    pub fn from_f32(value: f32) -> Self { Self(power(cast(value))) }
    pub fn from_f64(value: f64) -> Self { Self(power(cast(value))) }
    pub fn from_f32_saturating(value: f32) -> Self { Self(saturated_power(cast(value))) }
    pub fn from_f64_saturating(value: f64) -> Self { Self(saturated_power(cast(value))) }
    pub fn to_f32(self) -> f32 { cast(self.0) }
    pub fn to_f64(self) -> f64 { cast(self.0) }
    pub fn is_nan(self) -> bool { self.0.is_nan() }
    pub fn recip(self) -> Self { Self(self.0.recip()) }
    fn double(self) -> Double { cast(self.0) }
}

impl Default for E8M0 { fn default() -> Self { Self::ONE } }
impl std::ops::Mul for E8M0 { type Output = Self; fn mul(self, other: Self) -> Self { Self(power(self.double() * other.double())) } }
impl std::ops::Div for E8M0 { type Output = Self; fn div(self, other: Self) -> Self { Self(power(self.double() / other.double())) } }
impl From<E8M0> for f32 { fn from(scale: E8M0) -> f32 { scale.to_f32() } }
impl From<E8M0> for f64 { fn from(scale: E8M0) -> f64 { scale.to_f64() } }
