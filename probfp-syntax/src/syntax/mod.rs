//! Rust's grammar. It resolves no name and expands no macro.
//!
//! Tokens are first only cut into `pieces`; the `Parser` reads a piece's declaration, and later
//! each block of its body, when that is needed.

pub mod ast;
mod declarations;
mod depth;
mod exprs;
mod number;
mod operator;
mod parser;
mod patterns;
mod pieces;
mod statements;
mod types;

pub use depth::measure;
pub use number::Number;
pub use operator::Operator;
pub use parser::{Configuration, Everything, Parser};
pub use pieces::{Attribute, ItemKind, Piece, cut, inner_attributes};
