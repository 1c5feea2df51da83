//! The Rust front end of `probfp`: an attribute and its function become a program and a contract.
//!
//! The macro starts at [`Invocation`] and the command line at [`find_in_crate`]; from `lower` on
//! they share every step. Each folder uses only those above it in this list:
//!
//! - `text` cuts files into tokens, `syntax` parses them, and `macros` expands `macro_rules!`,
//! - `resolve` finds crates, modules and names, as this compilation has them,
//! - `types` infers types and selects `impl` blocks,
//! - `check` turns each function that is needed into a typed `tree`,
//! - `eval` runs the trees and leaves the graph,
//! - `attribute` reads the laws and the bounds, and `signature` joins them to the function,
//! - `emit` writes the generated test.
//!
//! std, `half`, `num-traits` and `libm` are read from the models in `model/`.
//!
//! This crate is an implementation detail of `probfp` and `probfp-cli`, with no stable interface.

extern crate proc_macro;

mod attribute;
mod check;
mod discover;
mod emit;
mod eval;
mod hygiene;
mod invocation;
mod limits;
mod location;
mod lower;
mod lowered;
mod macros;
mod mounts;
mod recording;
mod resolve;
mod signature;
mod syntax;
mod text;
mod transcript;
mod tree;
mod tuning;
mod types;
mod worker;

pub use attribute::Level;
pub use discover::{Function, find_in_crate, find_in_file};
pub use emit::{Kind, Layout, Series, Target};
pub use invocation::Invocation;
pub use location::{Error, Location, Origin, Position};
pub use lower::{parse_format, parse_input};
pub use lowered::{Annotated, Lowered, NamedLaw, Overrides, Placement};
pub use recording::{Declared, Recording};
pub use tuning::{Effort, Tuning, offer_keep, tune};
