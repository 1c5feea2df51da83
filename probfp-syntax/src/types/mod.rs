//! Types, traits and the choice of an `impl`. It never looks into a function's body.
//!
//! A program that rustc accepts has at most one `impl` for a trait and its types, so finding one is
//! enough. Finding none is an answer only where nothing unread could supply it.

mod assumptions;
mod bounds;
mod catalogue;
mod exactness;
mod impls;
mod inference;
mod lowering;
mod methods;
mod numbers;
mod select;
mod sizes;
mod solver;
mod ty;
mod unasked;

pub use catalogue::{Oracle, Site, Types};
pub use inference::{Inference, Sort};
pub use lowering::Lowering;
pub use methods::{Autoref, Step};
pub use numbers::{Family, FloatType, IntType};
pub use select::Selection;
pub use solver::{Fit, Solver};
pub use ty::{Head, Ty};
