//! What can be asked of a file, and what comes back.

use crate::fault::Fault;
use std::sync::Arc;

/// The size of the largest file that is read whole, and of the largest tensor.
pub const MAX_FILE_BYTES: u64 = 256 << 20;

/// The most values that one column may have.
pub const MAX_ROWS: usize = 10_000_000;

/// The numbers that a caller wants.
#[derive(Clone, Copy, Debug)]
pub enum Request<'a> {
    /// The only column of numbers, or the only row.
    Sole,
    /// The column with this name, or else with this index.
    Named(&'a str),
    /// A column for each name: by the header, or else in order when the count matches and the
    /// header suggests no other order. An empty name, as an array's element has, goes by order.
    Row(&'a [&'a str]),
    /// Every number, row by row, as one column.
    All,
}

/// The answer to a [`Request`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Numbers {
    /// All of one length, which is not zero. None holds a NaN, and only an array an infinity.
    pub columns: Vec<Arc<[f64]>>,
    /// The lengths in which the file holds them, outermost first.
    pub shape: Vec<usize>,
    /// Where the file has another reading than this one. Each names the file and both readings.
    pub warnings: Vec<String>,
}

/// What a file holds, as far as its first rows show.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outline {
    /// The lengths of one row, without its index and its labels.
    pub row: Vec<usize>,
    /// Whether there is no other row.
    pub is_one_row: bool,
    /// Whether it is an array or a tensor, and not text.
    pub is_array: bool,
    /// Whether its type of element is an integer.
    pub holds_integers: bool,
}

impl Outline {
    /// How many numbers a row has.
    pub fn width(&self) -> usize {
        self.row.iter().product()
    }
}

/// [`Numbers`] that do not know their file yet.
pub(crate) struct Reading {
    pub columns: Vec<Vec<f64>>,
    pub shape: Vec<usize>,
    pub doubts: Vec<Fault>,
}

/// Refuses a column of more than [`MAX_ROWS`] values.
pub(crate) fn check_count(count: usize, unit: &str) -> Result<(), Fault> {
    match count > MAX_ROWS {
        true => Err(Fault::new(format!(
            "the file has more than the limit of {MAX_ROWS} {unit}; keep a random sample of them"
        ))),
        false => Ok(()),
    }
}
