//! Where the values are in a text file.

use crate::fault::Fault;

/// The rows of data, and the wanted columns in them.
#[derive(Default)]
pub struct Layout<'a> {
    /// The offset of the first row of data.
    pub start: usize,
    /// The cells that each row must have.
    pub width: usize,
    /// The cells that a row may fill, which counts unnamed columns at the end.
    pub widest: usize,
    /// A name for each cell of a row, or none at all.
    pub header: Vec<&'a str>,
    /// The cells at the start of each row that the written header has no cell for.
    pub label_cells: usize,
    /// How many of the first columns only tell the rows apart.
    pub index_columns: usize,
    /// The index of each wanted column.
    pub columns: Vec<usize>,
    /// The other readings.
    pub doubts: Vec<Fault>,
}
