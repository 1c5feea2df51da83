//! Finds the header in the first rows of a text file, and where the data starts.

use super::head::{Head, Row};
use super::layout::Layout;
use super::records::{Records, RowKind};
use super::{index, names, number, units};
use crate::fault::Fault;

impl<'a> Head<'a> {
    /// The row that has all the names. Above it are titles and export details, never plain data.
    pub fn header_with(&self, wanted: &[&str]) -> Option<&Row<'a>> {
        if wanted.is_empty() || wanted.contains(&"") {
            return None;
        }
        let is_header = |row: &&Row| {
            wanted
                .iter()
                .all(|name| !names::positions(&row.cells, name).is_empty())
        };
        let mut above = self.rows.iter().take_while(|row| !row.is_numeric());
        let first = above.find(is_header)?;
        // A title may repeat a column's name.
        let later = above
            .take_while(|row| !row.is_data())
            .filter(|row| row.kind == RowKind::Cells);
        later.filter(is_header).last().or(Some(first))
    }

    /// The layout of the rows under a header and any row of units.
    pub fn below(&self, header: &Row<'a>) -> Layout<'a> {
        let mut rows = self.rows_from(header.end);
        let start = match (rows.next(), rows.next()) {
            (Some(row), Some(next)) if units::is_row_of_units(row, next) => row.end,
            _ => header.end,
        };
        let labels = self.labels_rows(header, start);
        let label_cells = usize::from(labels.is_some());
        let names = [&[""][..label_cells], &header.cells[..header.width()]].concat();
        Layout {
            start,
            width: names.len(),
            widest: label_cells + header.cells.len(),
            label_cells,
            index_columns: index::unnamed_columns(&names),
            header: names,
            doubts: Vec::from_iter(labels.unwrap_or_else(|| self.may_label_rows(header, start))),
            ..Layout::default()
        }
    }

    /// The layout when no name shows which row is the header.
    ///
    /// Of several rows of text right above the data the first is the header, so that the others
    /// are reported as bad values and not dropped.
    pub fn unnamed(&self) -> Result<Layout<'a>, Fault> {
        if let Some(header) = self.header_among_numbers() {
            return Ok(self.below(header));
        }
        let (above, data) = self.rows.split_at(self.first_data());
        let width = data
            .iter()
            .filter(|row| row.kind == RowKind::Cells)
            .map(Row::width)
            .take(2)
            .max();
        let width = width.ok_or_else(|| self.without_numbers())?;
        let is_gap = |row: &Row| row.kind != RowKind::Comment && row.width() == 0;
        let is_text = |row: &Row| row.kind == RowKind::Cells && row.width() > 0;
        let last_block = above.split(is_gap).rfind(|block| block.iter().any(is_text));
        let is_title = |row: &Row| width > 1 && row.filled().count() == 1 && row.width() < width;
        let header = last_block
            .unwrap_or(&[])
            .iter()
            .find(|row| is_text(row) && !is_title(row));
        let title = above.iter().rfind(|row| is_text(row));
        let comment = above
            .last()
            .filter(|row| row.kind == RowKind::Comment && row.width() == width);
        let start = match header {
            Some(row) if row.filled().all(is_damaged_value) => row.start,
            Some(row) => return Ok(self.below(row)),
            None => title.map_or(self.rows[0].start, |title| title.end),
        };
        // One name above two columns may be a title, so the first is not taken from those who ask for both.
        let has_index = self.has_parted_index
            || title.is_some_and(|title| self.labels_rows(title, start).is_some());
        Ok(Layout {
            start,
            width,
            widest: width,
            index_columns: usize::from(has_index),
            header: comment.map_or(Vec::new(), |row| row.cells[..width].to_vec()),
            ..Layout::default()
        })
    }

    /// A header that the first row with a number does not lie below: the `,0` of a pandas series,
    /// or one under an instrument's settings, such as `Sample rate,48000`.
    fn header_among_numbers(&self) -> Option<&Row<'a>> {
        let rows: Vec<&Row> = self
            .rows_from(self.rows.get(self.first_data())?.start)
            .collect();
        if let [first, next, ..] = rows[..]
            && first.cells[0].is_empty()
            && first.numbers_columns()
            && number::is_number(next.cells[0])
        {
            return Some(first);
        }
        let (settings, rest) = rows.split_at(rows.iter().position(|row| !row.is_data())?);
        let (header, values) = (rest[0], rest.iter().take(3).find(|row| row.is_data())?);
        let is_setting = |row: &&Row| {
            row.cells[0].starts_with(char::is_alphabetic)
                && !number::is_missing(row.cells[0])
                && !number::is_number(row.cells[0])
                && (number::is_number(values.cells[0]) || row.width() != values.width())
        };
        let is_header = header.width() == values.width() && header.has_name_above(values);
        (is_header && settings.iter().all(is_setting)).then_some(header)
    }

    fn without_numbers(&self) -> Fault {
        let end = self.rows.last().map_or(0, |row| row.end);
        if let Err(fault) = Records::new(self.text, self.dialect, end).advance() {
            return fault;
        }
        match self.rows_from(0).take(2).last() {
            None => Fault::new("the file is empty"),
            Some(row) => self.fault(row, |line| {
                format!(
                    "found no numbers in {line} or around it; write plain numbers, such as -1.5e3"
                )
            }),
        }
    }
}

/// Whether a would-be name is more likely a value: `12 V` or `about 1.5`, but not `sensor 2`.
fn is_damaged_value(cell: &str) -> bool {
    let starts_as_number = cell
        .trim_start_matches(|c: char| !c.is_alphanumeric())
        .starts_with(char::is_numeric);
    starts_as_number || (number::is_decorated(cell) && cell.contains(['.', ',']))
}
