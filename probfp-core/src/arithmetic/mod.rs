//! Ways to evaluate a tape: on points, batches, intervals, affine forms and real numbers.
//! Nothing here knows a limit or a budget.

pub(crate) mod affine;
pub(crate) mod batch;
pub(crate) mod error;
pub(crate) mod interval;
pub(crate) mod judge;
pub(crate) mod kernels;
pub(crate) mod marginal;
pub(crate) mod model;
pub(crate) mod trace;
