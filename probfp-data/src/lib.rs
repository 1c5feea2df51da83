//! Measured inputs and trained weights: the files behind `empirical(…)` and `values(…)`.
//!
//! `array` reads `.npy` and `.safetensors`, and `text` everything else. Only the columns that are
//! asked for are read as numbers.
//!
//! This crate is an implementation detail of `probfp` and `probfp-cli`, with no stable interface.

mod array;
mod fault;
mod request;
mod table;
mod text;

pub use array::write_npy;
pub use fault::DataError;
pub use request::{MAX_FILE_BYTES, MAX_ROWS, Numbers, Outline, Request};
pub use table::Table;
pub use text::decode_text;
