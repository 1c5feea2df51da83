//! The other readings of a file whose columns are not named, which become warnings.

use super::head::{Head, Row};
use super::layout::Layout;
use super::{index, number};
use crate::fault::{Fault, quote};
use crate::request::Request;

/// A first value that is this many times the largest of the others is no measurement like them.
const OUTLIER: f64 = 100.0;

fn value(row: &Row, column: usize) -> Option<f64> {
    let cell = row.cells.get(column)?;
    number::parse(cell, number::Mark::Point).or_else(|| number::parse(cell, number::Mark::Comma))
}

impl Head<'_> {
    pub fn doubts(&self, layout: &Layout, request: Request) -> Vec<Fault> {
        let rows: Vec<&Row> = self.rows_from(layout.start).collect();
        let (Some(&column), [first, rest @ ..]) = (layout.columns.first(), &rows[..]) else {
            return Vec::new();
        };
        let mut doubts = Vec::new();
        let mut doubt =
            |words: &str| doubts.push(self.fault(first, |line| format!("{line} {words}")));
        if layout.header.is_empty() && may_number_columns(first, rest, column) {
            doubt(
                "is read as data, but may be the header that pandas gives unnamed columns; put a header of words above it if it is data, or in its place if not",
            );
        } else if layout.header.is_empty() && may_be_setting(first, rest, column) {
            doubt(
                "is read as data, but may be a setting above the data; start it with `# ` if it is, or else put a header above it",
            );
        }
        let is_by_order = match request {
            Request::Row(names) => names.first() == Some(&""),
            _ => matches!(request, Request::All),
        };
        let counts = is_by_order
            && layout.columns.len() > 1
            && rows.len() > 2
            && index::counts(&rows, column);
        let is_idle_index = column < layout.index_columns && matches!(request, Request::Sole);
        if counts || is_idle_index {
            doubt(&format!(
                "has {} read as data, but its column may be a row index; an index is left out if its cell of the header is empty and another column holds numbers",
                quote(first.cells.get(column).unwrap_or(&""))
            ));
        }
        let is_empty = |&column: &usize| {
            rows.iter()
                .all(|row| row.cells.get(column).is_none_or(|cell| cell.is_empty()))
        };
        let mut named =
            (0..layout.header.len()).filter(|&column| !layout.header[column].is_empty());
        if is_by_order && let Some(column) = named.find(is_empty) {
            doubt(&format!(
                "has nothing under {}, which is left out as a column of text, but may be one of missing values; remove it or fill it in",
                quote(layout.header[column])
            ));
        }
        doubts
    }
}

/// Whether the first row is `0,1,2`, and the others do not go on as it starts.
fn may_number_columns(first: &Row, rest: &[&Row], column: usize) -> bool {
    let (Some(start), true) = (value(first, column), first.numbers_columns()) else {
        return false;
    };
    let values: Vec<f64> = rest.iter().filter_map(|row| value(row, column)).collect();
    let is_even =
        matches!(values[..], [a, b, ..] if ((b - a) - (a - start)).abs() <= 1e-6 * b.abs());
    // pandas writes a point or an exponent in every float.
    let is_float = |row: &&Row| {
        row.cells
            .get(column)
            .is_some_and(|cell| cell.parse::<i64>().is_err())
    };
    let is_apart = values.iter().all(|value| (value - start).abs() > 1.0);
    let is_long = first.width() > 2;
    !values.is_empty() && (is_long || !is_even && (rest.iter().all(is_float) || is_apart))
}

/// Whether the first row has a label of another kind than the last ones, or a far larger value.
fn may_be_setting(first: &Row, rest: &[&Row], column: usize) -> bool {
    let label = first.cells[0];
    if column == 0
        || rest.len() < 2
        || !label.contains(char::is_alphabetic)
        || number::is_number(label)
    {
        return false;
    }
    let later = &rest[rest.len() / 2..];
    let has_digit = |label: &str| label.contains(char::is_numeric);
    let is_unlike = |row: &&Row| {
        let other = row.cells[0];
        has_digit(other) && !has_digit(label) || label.ends_with(':') && !other.ends_with(':')
    };
    let size = |row: &Row| value(row, column).map_or(0.0, f64::abs);
    let largest = rest.iter().map(|row| size(row)).fold(0.0, f64::max);
    later.iter().all(is_unlike) || largest > 0.0 && size(first) > OUTLIER * largest
}
