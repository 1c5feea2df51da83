//! Lowers a function by partial evaluation.
//!
//! The [`Machine`] runs the function once. Integers, lengths, references and closures are ordinary
//! values; a float is a node of the graph. Where a condition depends on data both sides run, each
//! under its guard, and `merge` joins their values and memories with selects.
//!
//! Types are inferred on the way (`infer`). A literal whose type is not yet known gets a guess, and
//! if a later use proves that wrong, the function runs again.

mod arguments;
mod call;
mod closure;
mod control;
mod dispatch;
mod expr;
mod flow;
mod graph;
mod infer;
mod library;
mod list;
mod lookup;
mod machine;
mod memory;
mod merge;
mod notes;
mod operators;
mod overloads;
mod parts;
mod pattern;
mod results;
mod shape;
mod value;

pub use arguments::Argument;
pub use infer::Known;
pub use machine::{Evaluation, Machine, Number, Precision, evaluate, known_integer, known_numbers};
pub use notes::Meaning;
pub use results::Part;

use crate::refusal::Refusal;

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

type Flow<T> = Result<T, Stop>;
