//! Rounding error: the distance from the same function in real arithmetic.
//!
//! `real` is that arithmetic, `worst` bounds the error over a box, and `local` divides
//! one call's error among the operations.

mod local;
mod real;
mod worst;

pub(crate) use local::{Contribution, contributions};
pub(crate) use real::{
    RealValue, VANISHED, is_conversion, is_inexact, needs_wide_reference, nudge,
};
pub(crate) use worst::worst_errors;
