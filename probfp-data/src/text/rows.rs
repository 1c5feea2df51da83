//! Walks all rows of a text table, and keeps the wanted cells.

use super::head::Head;
use super::layout::Layout;
use super::number;
use super::records::{Cell, Records, RowKind};
use crate::fault::{Fault, quote};
use crate::request::check_count;

/// Labels of a row that summarises the others, in lower case.
const SUMMARIES: &[&str] = &[
    "total",
    "totals",
    "grand total",
    "sum",
    "mean",
    "average",
    "summe",
    "gesamt",
];

/// The cells of each wanted column. What is doubtful on the way is added to the layout's doubts.
pub fn cells(head: &Head, layout: &mut Layout) -> Result<Vec<Vec<Cell>>, Fault> {
    let (text, mut records) = (
        head.text,
        Records::new(head.text, head.dialect, layout.start),
    );
    let mut columns = vec![Vec::new(); layout.columns.len()];
    let (mut rows, mut last_row) = (0, Vec::new());
    // The offsets of the first row of empty cells, with the rows before it, and of the first `%` label.
    let (mut gap, mut percent) = (None, None);
    loop {
        let start = records.position;
        match records.advance()? {
            None => break,
            Some(RowKind::Cells) => {}
            Some(RowKind::Comment) if is_labelled(head, start, &records.cells, layout) => {
                percent.get_or_insert(start);
            }
            Some(RowKind::Blank) if rows > 0 && records.cells.len() > 1 => {
                gap.get_or_insert((start, rows));
                continue;
            }
            Some(_) => continue,
        }
        if records.cells.len() != layout.width {
            check_width(text, &records.cells, layout)?;
        }
        rows += 1;
        check_count(rows, "rows")?;
        let mut index = 0;
        while index < columns.len() {
            columns[index].push(records.cells[layout.columns[index]]);
            index += 1;
        }
        std::mem::swap(&mut last_row, &mut records.cells);
    }
    if rows == 0 || columns.is_empty() {
        return Err(Fault::new("the file has a header but no values"));
    }
    check_not_summary(text, &last_row, layout)?;
    let doubts = [
        (
            gap.filter(|&(_, before)| before < rows)
                .map(|(start, _)| start),
            "is skipped as a blank row, but may be a measurement that is missing; remove it or fill it in",
        ),
        (
            percent,
            "is read as data with a label, but may be a comment; start it with `# ` if it is, or else put the label in quotes",
        ),
    ];
    for (start, words) in doubts {
        let doubt = |start| Fault::at(text, start, format!("{} {words}", quote(line(text, start))));
        layout.doubts.extend(start.map(doubt));
    }
    Ok(columns)
}

fn line(text: &str, start: usize) -> &str {
    text[start..].split(['\n', '\r']).next().unwrap_or("")
}

/// Whether a `%` comment is a row like the others, as `% humidity,45` is among `temperature,20`.
fn is_labelled(head: &Head, start: usize, cells: &[Cell], layout: &Layout) -> bool {
    let holds_number =
        |&column: &usize| column > 0 && number::is_number(cells[column].text(head.text));
    let has_labels = || {
        let first = head.rows_from(layout.start).next();
        first.is_some_and(|row| {
            !number::is_number(row.cells[0]) && (row.start < start || !layout.header.is_empty())
        })
    };
    head.text[start..].starts_with('%')
        && cells.len() == layout.width
        && layout.columns.iter().all(holds_number)
        && has_labels()
}

/// In a row of another width, the cells may have moved to the wrong columns.
fn check_width(text: &str, row: &[Cell], layout: &Layout) -> Result<(), Fault> {
    if row.len() >= layout.width && row.iter().skip(layout.widest).all(|cell| cell.is_empty()) {
        return Ok(());
    }
    let start = row[0].offset();
    let fix = match row.len() < layout.width {
        true => "complete it, or start it with `# ` to leave it out",
        false => {
            "name every column, or put quotes around a cell that holds the separator, such as a decimal comma"
        }
    };
    let message = format!(
        "the row {} has {} cell(s), not {}; {fix}",
        quote(line(text, start)),
        row.len(),
        layout.width
    );
    Err(Fault::at(text, start, message))
}

/// A last row labelled "Total" is no measurement, unless other rows have that label too.
fn check_not_summary(text: &str, last_row: &[Cell], layout: &Layout) -> Result<(), Fault> {
    for cell in last_row {
        let label = cell.text(text);
        let is_summary = |summary: &&str| summary.eq_ignore_ascii_case(label.trim_end_matches(':'));
        if label.starts_with(char::is_alphabetic)
            && SUMMARIES.iter().any(is_summary)
            && !text[layout.start..cell.offset()].contains(label)
        {
            let message = format!(
                "the last row, {}, looks like a summary of the others; remove it, or give it another label",
                quote(label)
            );
            return Err(Fault::at(text, cell.offset(), message));
        }
    }
    Ok(())
}
