//! Arithmetic on floats, integers and truth values, and the conversions between them.

mod conversions;
mod floats;
mod half;
mod integers;
mod limbs;
mod operators;
mod whole;

pub use conversions::Route;
