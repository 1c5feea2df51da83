//! Probabilistic range contracts for floating-point functions.
//!
//! [`macro@prob_range`] makes `cargo build` fail when a function will probably overflow, give NaN
//! or leave its declared range for the stated input distributions. `cargo test` then confirms the
//! analysis by running the function on random inputs.
//!
//! ```
//! use half::f16;
//! use probfp::prob_range;
//!
//! #[prob_range(dx ~ normal(0, 30), dy ~ normal(0, 30), output = 0.0..=150.0, max_overflow = 1e-6)]
//! pub fn distance(dx: f16, dy: f16) -> f16 {
//!     let squared = dx * dx + dy * dy;
//!     f16::from_f32(squared.to_f32().sqrt())
//! }
//! ```
//!
//! The function may use `f32`, `f64`, the types of `half`, `float8`, `float4` and `microfloat`, and
//! the softfloat types here, from [`F4E2M1`] to [`Tf32`] and [`Soft`].
//!
//! | Feature | Default | Gives |
//! |---|---|---|
//! | `std` | yes | The generated tests, and the softfloat types' exception flags |
//! | `num-traits` | no | `Float` and related traits for the softfloat types |
//! | `serde` | no | `Serialize` and `Deserialize` for the softfloat types |
#![no_std]

#[cfg(doctest)]
mod manual;

///
#[doc = include_str!("../docs/attribute.md")]
pub use probfp_macros::prob_range;
pub use probfp_runtime::{
    E8M0, F4E2M1, F6E2M3, F6E3M2, F8E4M3, F8E4M3Fnuz, F8E5M2, F8E5M2Fnuz, Soft, Tf32,
};
#[cfg(feature = "std")]
pub use probfp_runtime::{Flags, error_density};

/// For generated code only. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::{__test_with_std as test_with_std, __with_std as with_std};
    pub use probfp_runtime::*;
}

// Cargo rebuilds this crate when one of these changes, and so every crate whose attributes read them.
const _: [Option<&str>; 2] = [option_env!("PROBFP_CHECK"), option_env!("PROBFP_RECORD")];

/// Code that needs the `std` feature.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_std {
    ($($code:tt)*) => { $($code)* };
}

/// Nothing, in place of code that needs the `std` feature.
#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_std {
    ($($code:tt)*) => {};
}

/// The generated test.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __test_with_std {
    ($name:ident $($test:tt)*) => { $($test)* };
}

/// In place of the generated test, one that says why it cannot run.
#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __test_with_std {
    ($name:ident $($test:tt)*) => {
        #[test]
        #[ignore = "add probfp to [dev-dependencies] with its `std` feature"]
        fn $name() {}
    };
}
