//! Rounding error: the distance from the same function in real arithmetic.
//!
//! `real` and `twin` are that arithmetic, `worst` bounds the error over a box, and `local` divides
//! one call's error among the operations.

mod local;
mod real;
mod twin;
mod worst;

pub(crate) use local::{Contribution, cancellation, contributions};
pub(crate) use real::{
    Deviation, RealValue, is_conversion, is_inexact, needs_wide_reference, real_values,
};
pub(crate) use twin::{SMALL, VANISHED, brought_into_range, has_edge, nudge};
pub(crate) use worst::{step_error, worst_error, worst_errors};
