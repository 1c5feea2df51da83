//! Reads a column's cells with one decimal mark.

use super::head::Head;
use super::number::{self, Mark};
use super::records::Cell;
use crate::fault::{Fault, quote};

/// Reads the columns of one file.
pub struct ColumnReader<'a> {
    text: &'a str,
    /// The mark that the first rows prove.
    file_mark: Option<Mark>,
    /// Semicolons separate cells where the comma is taken as the decimal mark.
    has_semicolons: bool,
    /// The first column that could be read with the other mark.
    pub doubt: Option<Fault>,
}

impl<'a> ColumnReader<'a> {
    pub fn new(head: &Head<'a>) -> Self {
        Self {
            text: head.text,
            file_mark: head.mark(),
            has_semicolons: head.dialect.separator == b';',
            doubt: None,
        }
    }

    pub fn values(&mut self, cells: &[Cell]) -> Result<Vec<f64>, Fault> {
        if self.file_mark != Some(Mark::Comma)
            && let Some(values) = self.plain_values(cells)
        {
            if self.file_mark.is_none() && self.doubt.is_none() {
                self.doubt = self.may_group_thousands(cells);
            }
            return Ok(values);
        }
        let texts = || cells.iter().map(|cell| cell.text(self.text));
        let by_separator = || {
            (self.has_semicolons && texts().any(|cell| cell.contains(','))).then_some(Mark::Comma)
        };
        let mark = texts()
            .find_map(number::proven_mark)
            .or(self.file_mark)
            .or_else(by_separator);
        let read = |cell: &Cell| {
            number::read(cell.text(self.text), mark)
                .map_err(|message| Fault::at(self.text, cell.offset(), message))
        };
        cells.iter().map(read).collect()
    }

    /// The quick way through a column of finite numbers as Rust would write them.
    fn plain_values(&self, cells: &[Cell]) -> Option<Vec<f64>> {
        let mut values = Vec::with_capacity(cells.len());
        let mut index = 0;
        while index < cells.len() {
            match cells[index].text(self.text).parse::<f64>() {
                Ok(value) if value.is_finite() => values.push(value),
                _ => return None,
            }
            index += 1;
        }
        Some(values)
    }

    /// Every point has three digits after it, and either the file has semicolons, or `980` stands
    /// beside `1.050`, where a writer of three decimals would have put `980.000`.
    fn may_group_thousands(&self, cells: &[Cell]) -> Option<Fault> {
        let has_point = |cell: &&Cell| cell.text(self.text).contains('.');
        let (first, pointed) = (
            cells.iter().find(has_point)?,
            cells.iter().filter(has_point),
        );
        let texts = || pointed.clone().map(|cell| cell.text(self.text));
        let is_doubtful = texts().all(|text| number::parse(text, Mark::Comma).is_some())
            && (self.has_semicolons
                || texts().count() < cells.len() && texts().any(|text| text.ends_with('0')));
        let text = first.text(self.text);
        is_doubtful.then(|| {
            let message = format!(
                "{} is read with a decimal point, but may be {}; write no thousands marks, or give one number another decimal",
                quote(text),
                quote(&text.replace('.', ""))
            );
            Fault::at(self.text, first.offset(), message)
        })
    }
}
