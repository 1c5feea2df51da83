//! What runs in a generated test. Only generated code and its writer use it.
//!
//! A [`Plan`] holds the user's compiled function and the [`Graph`]s that were read from its source.
//! On seeded `inputs`, `comparison` holds the function to its graph, and `confirmation` holds the
//! graph to the analysis. Where there is no graph, `decision` judges the function alone.

mod call;
mod comparison;
mod confirmation;
mod decision;
mod graph;
mod inputs;
mod plan;
pub mod reach;
mod subject;
mod tally;
#[cfg(test)]
mod tests;
mod trial;

pub use crate::__outputs as outputs;
pub use call::{Call, Drawn, Number, leak};
pub use graph::{Action, Graph, Node, Output};
pub use inputs::{Fixed, Law};
pub use plan::Plan;
pub use std::boxed::Box;
pub use std::string::String;
pub use std::vec::Vec;
pub use tally::{Event, Prediction};
