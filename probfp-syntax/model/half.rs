//! `half`. Where its versions and targets differ, `src/eval/numbers/half.rs` decides.

use std::native::HalfFloat as Kind;

#[native] pub struct f16;
#[native] pub struct bf16;

include!("narrow");

#[native(float)]
impl<T: Kind> T {
    pub fn to_bits(self) -> u16;
    pub fn from_bits(bits: u16) -> T;
    pub fn to_le_bytes(self) -> [u8; 2] { bits(self).to_le_bytes() }
    pub fn to_be_bytes(self) -> [u8; 2] { bits(self).to_be_bytes() }
    pub fn to_ne_bytes(self) -> [u8; 2] { bits(self).to_ne_bytes() }
    pub fn from_le_bytes(bytes: [u8; 2]) -> T { with_bits(u16::from_le_bytes(bytes)) }
    pub fn from_be_bytes(bytes: [u8; 2]) -> T { with_bits(u16::from_be_bytes(bytes)) }
    pub fn from_ne_bytes(bytes: [u8; 2]) -> T { with_bits(u16::from_ne_bytes(bytes)) }
}

#[native(float, to_bits)] fn bits<T>(value: T) -> u16;
#[native(float, from_bits)] fn with_bits<T>(bits: u16) -> T;

pub mod slice {
    use std::native::{HalfFloat, cast};

    pub trait HalfFloatSliceExt {
        fn convert_from_f32_slice(&mut self, source: &[f32]);
        fn convert_to_f32_slice(&self, target: &mut [f32]);
        fn to_f32_vec(&self) -> Vec<f32>;
        #[stub] fn convert_from_f64_slice(&mut self);
        #[stub] fn convert_to_f64_slice(&self);
        #[stub] fn to_f64_vec(&self);
        #[stub] fn reinterpret_cast(&self);
        #[stub] fn reinterpret_cast_mut(&mut self);
    }

    pub trait HalfBitsSliceExt { #[stub] fn reinterpret_cast(&self); #[stub] fn reinterpret_cast_mut(&mut self); }

    impl HalfBitsSliceExt for [u16] {}

    impl<T: HalfFloat> HalfFloatSliceExt for [T] {
        fn convert_from_f32_slice(&mut self, source: &[f32]) { for (place, &x) in self.iter_mut().zip(source) { *place = cast(x) } }
        fn convert_to_f32_slice(&self, target: &mut [f32]) { for (place, &x) in target.iter_mut().zip(self) { *place = cast(x) } }
        fn to_f32_vec(&self) -> Vec<f32> { self.iter().map(|&x| cast(x)).collect() }
    }
}

pub mod vec {
    pub trait HalfFloatVecExt { #[stub] fn reinterpret_into(self); #[stub] fn from_f32_slice(); #[stub] fn from_f64_slice(); }
    pub trait HalfBitsVecExt { #[stub] fn reinterpret_into(self); }

    impl<T: std::native::HalfFloat> HalfFloatVecExt for Vec<T> {}
    impl HalfBitsVecExt for Vec<u16> {}
}

pub mod prelude {
    pub use crate::slice::{HalfBitsSliceExt, HalfFloatSliceExt};
    pub use crate::vec::{HalfBitsVecExt, HalfFloatVecExt};
    pub use crate::{bf16, f16};
}
