//! Lowers a function by partial evaluation. It chooses no method and infers no type.
//!
//! The [`Machine`] runs the function once. Known integers, lengths, references and closures are
//! ordinary values; a float is a node of the graph. Where a condition depends on data both sides
//! run, each under its guard, and `merge` joins their values and memories with selects.

mod aliasing;
mod call;
mod closure;
mod control;
mod drops;
mod expr;
mod flow;
mod graph;
mod instances;
mod keeping;
mod layout;
mod library;
mod list;
mod machine;
mod memory;
mod merge;
mod numbers;
mod pattern;
mod places;
mod pointers;
mod reference;
mod results;
mod unrolling;
mod value;

pub use instances::{Instance, Target, body, concrete, field_types, number, types};
pub use keeping::Keeping;
pub use layout::leaves;
pub use machine::{Machine, Precision, Sites};
pub use memory::Place;
pub use results::{Found, Results, Sought};
pub use value::{Float, Integer, TRUE, Truth, Value};

use crate::text::Refusal;

/// Why an expression gave no value.
pub enum Stop {
    /// Every path left it by a jump or a panic.
    Left,
    Refused(Refusal),
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

pub type Flow<T> = Result<T, Stop>;
