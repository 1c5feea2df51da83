//! Rounding error: the distance from the same function in real arithmetic.
//!
//! `real` and `twin` are that arithmetic, `worst` bounds the error over a box, and `local` divides
//! one call's error among the operations.

mod local;
mod real;

mod worst;

pub(crate) use crate::program::real::{RealValue, is_conversion, is_inexact};
pub(crate) use crate::program::twin::{SMALL, VANISHED, brought_into_range, has_edge, nudge};
pub(crate) use local::{Contribution, cancellation, contributions};
pub(crate) use real::{Deviation, needs_wide_reference, real_values};
pub(crate) use worst::{step_error, worst_error, worst_errors};
