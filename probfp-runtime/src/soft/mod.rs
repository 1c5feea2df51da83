//! Software floating-point types.
//!
//! `types` says how each is stored, `arithmetic` how any of them converts and computes, and
//! `surface` gives them the methods and operators of `f32`. A `scale` only multiplies and divides.

mod arithmetic;
mod flags;
#[cfg(feature = "num-traits")]
mod num_traits;
mod scale;
#[cfg(feature = "serde")]
mod serde;
pub(crate) mod surface;
mod text;
mod types;

#[cfg(feature = "std")]
pub use flags::Flags;
pub use scale::E8M0;
pub use types::{F4E2M1, F6E2M3, F6E3M2, F8E4M3, F8E4M3Fnuz, F8E5M2, F8E5M2Fnuz, Soft, Tf32};

/// Expands `$implement!` for each type, with its generic parameters and its type of bits.
macro_rules! for_each_type {
    ($implement:ident) => {
        $implement!([const E: u32, const M: u32] $crate::Soft<E, M>, u64);
        $implement!([] $crate::F8E4M3, u8);
        $implement!([] $crate::F8E5M2, u8);
        $implement!([] $crate::F8E4M3Fnuz, u8);
        $implement!([] $crate::F8E5M2Fnuz, u8);
        $implement!([] $crate::F6E2M3, u8);
        $implement!([] $crate::F6E3M2, u8);
        $implement!([] $crate::F4E2M1, u8);
        $implement!([] $crate::Tf32, u32);
    };
}
pub(crate) use for_each_type;
