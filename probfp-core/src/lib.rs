//! The analysis behind `probfp`. It knows no Rust syntax.
//!
//! A front end builds a [`Program`] and a [`Contract`]; [`check`] decides the contract, and
//! [`survey`] and [`profile`] say more than the verdict needs.
//!
//! This crate is an implementation detail of `probfp` and `probfp-cli`, with no stable interface.

// The layers. Each uses only those of the groups above it.
mod program;

mod arithmetic;

mod methods;

mod decide;

mod explain;

#[cfg(test)]
mod layers;
#[cfg(test)]
mod soundness;

pub use explain::profile::profile;
pub use explain::verdict::{check, decide, estimate_range, survey, trial};
pub use explain::wording;
pub use program::builder::{Builder, MAX_OPERATIONS, TooManyOperations, Unrolling};
pub use program::contract::{Contract, Question};
pub use program::graph::{
    Doubt, GivenUp, Input, Kind, Node, NodeId, Output, Program, Role, RowColumn, Site, Stage,
};
pub use program::report::*;
