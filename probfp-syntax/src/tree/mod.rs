//! The part of Rust that can be analysed, with every name resolved.
//!
//! `read` builds it from `syn`'s trees, `eval` runs it, and `emit` prints it again with other types.
#![allow(dead_code)]

mod expr;
mod function;
mod names;
mod types;

pub use expr::{
    Arm, Block, Callee, Closure, Expr, Kind, Member, Pattern, Sequence, Statement, Variable,
};
pub use function::{Function, Generic, Owner, Parameter, Receiver};
pub use names::{Name, Operator, StdFunction, libm_function};
pub use types::{Adt, Bound, Family, FloatType, IntType, Type, Variant};
