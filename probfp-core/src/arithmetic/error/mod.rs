//! Rounding error: the distance from the same function in real arithmetic.
//!
//! `real` is that arithmetic, `reference` runs it beside a batch, `worst` bounds the error over
//! a box, and `local` divides one call's error among the operations.

mod local;
mod real;
mod reference;
mod worst;

pub(crate) use local::{Contribution, contributions};
pub(crate) use real::{RealValue, real_constants};
pub(crate) use reference::{Precision, Reference, needs_wide_reference};
pub(crate) use worst::worst_errors;
