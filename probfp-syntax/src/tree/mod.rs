//! Functions with every name resolved, every type known and every coercion spelt out.
//!
//! `check` builds them and `eval` runs them. Their types may still name generic parameters.

mod expr;
mod pattern;
mod uses;

pub use expr::{Arm, Block, Body, Capture, Closure, Expr, Kind, Local, Overload, Statement, Typed};
pub use pattern::{Binding, Pattern};
pub use uses::{Use, Uses};
