//! Finds the row index that pandas and R write before the values.

use super::head::{Head, Row};
use super::number;
use super::records::{Dialect, RowKind};
use crate::fault::{Fault, quote};
use std::collections::HashSet;

/// So many rows in step are no accident, wherever they start.
const LONG_RUN: usize = 10;

/// The cells of a column, if all are whole numbers that rise.
fn rising(rows: &[&Row], column: usize) -> Option<Vec<u64>> {
    let whole = |row: &&Row| row.cells.get(column)?.parse().ok();
    let labels: Vec<u64> = rows.iter().map(whole).collect::<Option<_>>()?;
    let starts_as_index = *labels.first()? <= 1 || labels.len() >= LONG_RUN;
    (starts_as_index && labels.is_sorted_by(|a, b| a < b)).then_some(labels)
}

/// How many numbers are left out between the first and the last.
fn gaps(labels: &[u64]) -> u64 {
    labels[labels.len() - 1] - labels[0] - (labels.len() as u64 - 1)
}

/// Whether a column goes `0, 1, 2` or `1, 2, 3`.
pub fn counts(rows: &[&Row], column: usize) -> bool {
    rising(rows, column).is_some_and(|labels| gaps(&labels) == 0)
}

/// How many of a header's first cells stand above an index.
pub fn unnamed_columns(header: &[&str]) -> usize {
    let is_unnamed = |name: &&&str| name.is_empty() || name.starts_with("Unnamed: ");
    header.iter().take_while(is_unnamed).count()
}

impl Head<'_> {
    /// Splits a file of one column again, if its `0,105` or `1 105` are an index and a value.
    pub fn with_index_parted(mut self) -> Self {
        for separator in [b',', b' '] {
            let dialect = Dialect {
                separator,
                ..self.dialect
            };
            let mut parted = Self::split(self.text, dialect, 0);
            let is_above = |row: &&Row| row.cells[0].parse::<u64>().is_err();
            let rows: Vec<&Row> = parted.rows_from(0).skip_while(is_above).collect();
            // No value is written `05`.
            let is_padded = |value: &str| matches!(value.as_bytes(), [b'0', b'0'..=b'9', ..]);
            let is_pair = |row: &&Row| row.cells.len() == 2 && !is_padded(row.cells[1]);
            let Some(labels) =
                rising(&rows, 0).filter(|_| rows.len() > 1 && rows.iter().all(is_pair))
            else {
                continue;
            };
            // `0,5` and `1,5` are more likely halves.
            let varies = rows.len() > 2 && rows.iter().any(|row| row.cells[1] != rows[0].cells[1]);
            let is_long = rows.iter().all(|row| row.cells[1].len() > 2);
            let two = format!("an index and the value {}", quote(rows[0].cells[1]));
            let fix = "write numbers with a decimal point and no grouping, or a comma before the header's name";
            let doubt = |taken: &str, other: &str| {
                parted.fault(rows[0], |line| {
                    format!("{line} is read as {taken}, but may be {other}; {fix}")
                })
            };
            if gaps(&labels) == 0 && (varies || is_long) {
                parted.doubt = Some(doubt(&two, "one number"));
                parted.has_parted_index = true;
                return parted;
            }
            if gaps(&labels) < labels.len() as u64 {
                self.doubt = Some(doubt("one number", &two));
            }
        }
        self
    }

    fn is_one_short(header: &Row, rows: &[&Row]) -> bool {
        header.kind == RowKind::Cells
            && rows
                .iter()
                .all(|row| row.cells.len() == header.cells.len() + 1)
            && rows.iter().map(|row| row.width()).max() == Some(header.width() + 1)
    }

    /// The other reading of a header that is one cell short, and is taken to start at the first column.
    pub fn may_label_rows(&self, header: &Row, start: usize) -> Option<Fault> {
        Self::is_one_short(header, &self.rows_from(start).collect::<Vec<_>>()).then(|| {
            self.fault(header, |line| format!(
                "the header {line} is one cell short, so the last column is read as the one without a name, but the first may be a row index; name every column"
            ))
        })
    }

    /// Whether each row from `start` on has a label before the cells that `header` names, and the
    /// other reading if it has one.
    pub fn labels_rows(&self, header: &Row, start: usize) -> Option<Option<Fault>> {
        let (rows, names) = (self.rows_from(start).collect::<Vec<_>>(), header.width());
        // Where each line ends in a separator, an unnamed last column is as likely.
        let is_one_short = Self::is_one_short(header, &rows)
            && (header.cells.len() == names || names == 1 && counts(&rows, 0));
        if !is_one_short {
            return None;
        }
        let (mut seen, is_counted) = (HashSet::new(), counts(&rows, 0));
        let is_quoted = rows.iter().all(|row| row.starts_with_quote);
        let are_labels = rows.iter().all(|row| seen.insert(row.cells[0]))
            && (is_quoted
                || rising(&rows, 0).is_some()
                || !rows.iter().any(|row| number::is_number(row.cells[0])));
        // Without any decimal point, the extra cell may be what follows a decimal comma.
        let may_be_decimals = self.dialect.separator == b','
            && self.mark() != Some(number::Mark::Point)
            && !(is_counted && (is_quoted || names == 1));
        let doubt = || {
            self.fault(header, |line| format!(
                "the header {line} is one cell short, so the first column is read as a row index, but the last may be the one without a name; name every column"
            ))
        };
        (self.has_parted_index || are_labels && !may_be_decimals)
            .then(|| (!is_quoted && header.cells.len() > 1).then(doubt))
    }
}
