//! How the arguments of a recorded call lie in a row.

use std::ops::Range;

/// The parts of a row.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// In the order of the row.
    pub targets: Vec<Target>,
    /// By their numbers in a journal.
    pub series: Vec<Series>,
    /// Each parameter or field that is not in it, and why.
    pub left_out: Vec<(String, String)>,
}

/// A parameter or a field that an item can fill from a row.
#[derive(Clone, Debug)]
pub struct Target {
    /// As in `self.weights`.
    pub name: String,
    /// Those within it.
    pub series: Range<usize>,
    /// Which of a call's lengths it is written with, outermost first.
    pub lengths: Range<usize>,
}

/// The numbers that one law can be given for: a number, or its like in all elements of a list.
#[derive(Clone, Debug)]
pub struct Series {
    /// As in `points.x`.
    pub name: String,
    /// What they are.
    pub kind: Kind,
}

/// A kind of number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Of any format.
    Float,
    /// Of any width.
    Integer,
    /// 0 or 1.
    Bool,
}
