//! `float4`. A NaN becomes its largest value, it compares bits, and its scale rounds up.

use probfp::__private::{Double, Power, power_from_bits, power_to_bits, saturated_power, standing_for};
use std::native::cast;

/// The crate keeps bits above the sign, which a float cannot.
#[stub] fn with_bits_above_the_sign() -> F4E2M1;

#[number]
#[derive(Clone, Copy, Default)]
pub struct F4E2M1(probfp::F4E2M1);

impl F4E2M1 {
    pub const ZERO: Self = Self::from_bits(0);
    pub const EPSILON: Self = Self::from_bits(1);
    pub const MIN_POSITIVE: Self = Self::from_bits(1);
    pub const MIN_POSITIVE_NORMAL: Self = Self::from_bits(2);
    pub const ONE: Self = Self::from_bits(2);
    pub const MAX: Self = Self::from_bits(7);
    pub const NEG_ZERO: Self = Self::from_bits(8);
    pub const NEG_ONE: Self = Self::from_bits(10);
    pub const MIN: Self = Self::from_bits(15);
        /// The −0 that stands for a NaN is added, so that real arithmetic still has no value.
    pub fn from_f64(value: f64) -> Self { let near: probfp::F4E2M1 = cast(value); Self(if value.is_nan() { Self::MAX.0 + near } else { near }) }
    pub fn to_f64(&self) -> f64 { cast(self.0) }
    pub fn from_bits(bits: u8) -> Self { if bits > 15 { with_bits_above_the_sign() } else { Self(probfp::F4E2M1::from_bits(bits)) } }
    pub fn to_bits(&self) -> u8 { self.0.to_bits() }
}

impl PartialEq for F4E2M1 { fn eq(&self, other: &Self) -> bool { self.to_bits() == other.to_bits() } }
impl From<f32> for F4E2M1 { fn from(value: f32) -> Self { Self::from_f64(value as f64) } }
impl From<F4E2M1> for f32 { fn from(value: F4E2M1) -> f32 { cast(value.0) } }
impl From<F4E2M1> for f64 { fn from(value: F4E2M1) -> f64 { cast(value.0) } }

#[number]
#[derive(Clone, Copy)]
pub struct E8M0(Power);

impl E8M0 {
    pub const NAN: Self = Self::from_bits(255);
    pub fn from_bits(bits: u8) -> Self { Self(power_from_bits(bits)) }
    pub fn to_bits(&self) -> u8 { power_to_bits(self.0) }
    pub fn to_f64(self) -> f64 { cast(self.0) }

    pub fn from_f64(value: f64) -> Self {
        let size = cast::<f64, Double>(value).clamp(cast(power_from_bits(0)), Double::INFINITY);
        Self(saturated_power(standing_for(size.log2().ceil().exp2(), cast(value))))
    }

    pub fn from_f32_slice(values: &[f32]) -> Self {
        let peak = values.iter().fold(0.0_f32, |peak, value| peak.max(value.abs()));
        if values.iter().any(|value| value.is_nan()) { Self::NAN } else { Self::from_f64(peak as f64) }
    }
}

impl PartialEq for E8M0 { fn eq(&self, other: &Self) -> bool { self.to_bits() == other.to_bits() } }
impl From<f32> for E8M0 { fn from(value: f32) -> Self { Self::from_f64(value as f64) } }
impl From<f64> for E8M0 { fn from(value: f64) -> Self { Self::from_f64(value) } }
impl From<u8> for E8M0 { fn from(bits: u8) -> Self { Self::from_bits(bits) } }
impl From<E8M0> for f64 { fn from(scale: E8M0) -> f64 { scale.to_f64() } }
impl From<E8M0> for u8 { fn from(scale: E8M0) -> u8 { scale.to_bits() } }

#[derive(Clone, Copy, Default, PartialEq)]
pub struct F4E2M1x2(F4E2M1, F4E2M1);

impl F4E2M1x2 {
    pub const ZERO: Self = Self(F4E2M1::ZERO, F4E2M1::ZERO);
    pub fn new(lo: F4E2M1, hi: F4E2M1) -> Self { Self(lo, hi) }
    pub fn from_bits(bits: u8) -> Self { Self(F4E2M1::from_bits(bits & 15), F4E2M1::from_bits(bits >> 4)) }
    pub fn to_bits(self) -> u8 { self.0.to_bits() + 16 * self.1.to_bits() }
    pub fn lo(self) -> F4E2M1 { self.0 }
    pub fn hi(self) -> F4E2M1 { self.1 }
    pub fn from_f32_pair(lo: f32, hi: f32) -> Self { Self(F4E2M1::from(lo), F4E2M1::from(hi)) }
    pub fn to_f32_pair(self) -> (f32, f32) { (f32::from(self.0), f32::from(self.1)) }
}

impl From<(F4E2M1, F4E2M1)> for F4E2M1x2 { fn from(pair: (F4E2M1, F4E2M1)) -> Self { Self(pair.0, pair.1) } }
impl From<F4E2M1x2> for (F4E2M1, F4E2M1) { fn from(pair: F4E2M1x2) -> Self { (pair.0, pair.1) } }

pub fn pack(values: &[F4E2M1]) -> Vec<F4E2M1x2> { values.chunks(2).map(|pair| F4E2M1x2(pair[0], pair.get(1).copied().unwrap_or_default())).collect() }
pub fn unpack(pairs: &[F4E2M1x2]) -> Vec<F4E2M1> { pairs.iter().flat_map(|pair| [pair.0, pair.1]).collect() }

#[derive(Clone, Copy, PartialEq)]
pub struct MXFP4Block { values: [F4E2M1; 32], scale: E8M0 }

impl MXFP4Block {
    pub fn from_f32_slice(values: [F4E2M1; 32], scale: E8M0) -> Self { Self { values, scale } }
    pub fn to_f4_array(&self) -> [F4E2M1; 32] { self.values }
    pub fn scale(&self) -> E8M0 { self.scale }
    pub fn to_f32_array(&self) -> [f32; 32] { self.values.map(|value| (value.to_f64() * self.scale.to_f64()) as f32) }
}
