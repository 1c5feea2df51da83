//! Rounding error: the distance from the same function in real arithmetic.
//!
//! `real` runs a call in that arithmetic, `worst` bounds the error over a box, and `local` divides
//! one call's error among the operations.

mod local;
mod real;
mod worst;

pub(crate) use local::{Contribution, cancellation, contributions};
pub(crate) use real::{Deviation, needs_wide_reference, real_values};
pub(crate) use worst::{step_error, worst_error, worst_errors};
