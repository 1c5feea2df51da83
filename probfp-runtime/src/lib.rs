//! Formats, operations and distributions, each defined once for the analysis and for run time.
#![no_std]

#[cfg(feature = "std")]
extern crate std;

mod bits;
#[cfg(feature = "std")]
mod distribution;
#[cfg(feature = "std")]
pub mod error_density;
mod format;
#[cfg(feature = "std")]
mod library;
mod math;
mod op;
#[cfg(feature = "std")]
pub mod record;
mod rounding;
mod soft;
#[cfg(feature = "std")]
pub mod validate;
mod wide;

#[cfg(feature = "std")]
pub use distribution::{
    Costs, Distribution, DistributionError, Piece, Rng, Sampler, binomial_lower, binomial_upper,
};
pub use format::Format;
#[cfg(feature = "std")]
pub use library::{Library, LibraryFunction, Miss};
pub use op::{Op, Rounding, Shape};
#[cfg(feature = "std")]
pub use soft::Flags;
pub use soft::{E8M0, F4E2M1, F6E2M3, F6E3M2, F8E4M3, F8E4M3Fnuz, F8E5M2, F8E5M2Fnuz, Soft, Tf32};
pub use wide::Wide;
