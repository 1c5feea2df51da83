//! Joins an attribute to its function's signature: what is passed in, and what counts as a result.
//!
//! [`Arguments`] is a plan made from types alone. The analysis runs it to get values, and the
//! generated test prints it, so both call the function alike.

mod blockers;
mod filling;
mod fitting;
mod formula;
mod generics;
mod parts;
mod plan;
mod reference;
mod run;
mod scalars;
mod spread;

pub use formula::{Formula, shared_name};
pub use generics::arguments as generic_arguments;
pub use parts::{Part, named_fields};
pub use plan::{Arguments, Plan};
pub use reference::{Reference, given_name};
pub use run::{Evaluation, Holder, Places, Setting, evaluate};
pub use scalars::is_number;
