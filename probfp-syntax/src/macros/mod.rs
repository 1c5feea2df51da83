//! `macro_rules!`, from tokens to tokens. It does not know where a macro's name leads.

mod fragments;
mod matcher;
mod paste;
mod rules;
mod transcriber;

pub use fragments::check_needs_no_brackets;
pub use paste::paste;
pub use rules::{Rules, refuel};
