//! Finds the columns that a request means.

use super::head::{Head, Row};
use super::layout::Layout;
use super::records::RowKind;
use super::{names, number};
use crate::fault::{Fault, quote};
use crate::request::Request;

impl<'a> Head<'a> {
    /// Where the columns of `request` are. For [`Request::Sole`] there are several in a lone row.
    pub fn layout(&self, request: Request) -> Result<Layout<'a>, Fault> {
        let named = match request {
            Request::Named(name) => match name.parse() {
                Ok(index) => self.by_numeral(name, index)?,
                Err(_) => self.by_names(&[name])?,
            },
            Request::Row(names) => self.by_names(names)?,
            Request::Sole | Request::All => None,
        };
        if let Some(layout) = named {
            return Ok(layout);
        }
        let mut layout = self.unnamed()?;
        layout.columns = match request {
            Request::Sole => self.sole_column(&layout)?,
            Request::Named(name) => vec![self.by_index(&layout, name)?],
            Request::Row(names) => self.by_position(&layout, names)?,
            Request::All => self.numeric_columns(&layout),
        };
        let doubts = self.doubts(&layout, request);
        layout.doubts.extend(doubts);
        Ok(layout)
    }

    fn by_names(&self, wanted: &[&str]) -> Result<Option<Layout<'a>>, Fault> {
        let Some(header) = self.header_with(wanted) else {
            return Ok(None);
        };
        let mut layout = self.below(header);
        for name in wanted {
            let [position] = names::positions(&header.cells, name)[..] else {
                return Err(self.fault(header, |_| {
                    format!(
                        "several columns are called {}; rename all but one",
                        quote(name)
                    )
                }));
            };
            layout.columns.push(layout.label_cells + position);
            layout.width = layout.width.max(layout.label_cells + position + 1);
        }
        Ok(Some(layout))
    }

    /// A name such as `2` is that of a column only in a row that can be the header, and not in a
    /// title or in the midst of the data.
    fn by_numeral(&self, name: &str, index: usize) -> Result<Option<Layout<'a>>, Fault> {
        let Some(header) = self.header_with(&[name]) else {
            return Ok(None);
        };
        let below = self.below(header);
        let Some(first) = self
            .rows_from(below.start)
            .next()
            .filter(|row| row.is_data())
        else {
            return Ok(None);
        };
        let is_whole = |cell: &str| cell.parse::<i64>().is_ok();
        let is_plain_header = header.has_name_above(first)
            || header.numbers_columns() && !first.filled().all(is_whole)
            || index >= first.cells.len();
        let is_amid_data = self
            .rows_from(0)
            .any(|row| row.start < header.start && row.is_data() && row.width() == header.width());
        let fits = first.cells.len() >= below.width && first.width() <= below.widest;
        if !fits || is_amid_data && !is_plain_header {
            return Ok(None);
        }
        let mut layout = self.by_names(&[name])?;
        if let Some(layout) = &mut layout
            && match header.kind {
                RowKind::Comment => layout.columns != [index] && index < layout.width,
                _ => !is_plain_header,
            }
        {
            layout.doubts.push(self.fault(header, |line| format!(
                "{line} is read as a header that names the column {}, but may be no header, and the name an index; add a header of words",
                quote(name)
            )));
        }
        Ok(layout)
    }

    fn by_index(&self, layout: &Layout, name: &str) -> Result<usize, Fault> {
        let index = name.parse().ok().filter(|&index| index < layout.width);
        index.ok_or_else(|| {
            let columns = self.describe(layout);
            Fault::new(format!("no column is called {}; {columns}", quote(name)))
        })
    }

    /// The columns that are neither text nor an index. If that leaves none, those that come nearest.
    pub fn numeric_columns(&self, layout: &Layout) -> Vec<usize> {
        let rows: Vec<&Row> = self.rows_from(layout.start).collect();
        let may_be_numeric = |&column: &usize| {
            let cells = || rows.iter().filter_map(|row| row.cells.get(column));
            let damaged =
                cells().filter(|cell| number::is_decorated(cell) || number::is_missing(cell));
            // Between spaces, text beside a number is likely to be its unit.
            self.dialect.separator == b' '
                || cells().any(|cell| number::is_number(cell))
                || 2 * damaged.count() >= cells().count()
        };
        let columns = [layout.index_columns, 0]
            .into_iter()
            .map(|first| (first..layout.width).filter(may_be_numeric).collect())
            .find(|columns: &Vec<usize>| !columns.is_empty())
            .unwrap_or_else(|| (0..layout.width).collect());
        match rows[..] {
            // A vector may follow a label, and any other cell of it is a value, however bad.
            [row] if columns.len() > 1 && layout.header.is_empty() => {
                let has_label = columns[0] > 0 && !row.cells[0].is_empty();
                (usize::from(has_label)..layout.width).collect()
            }
            _ => columns,
        }
    }

    fn sole_column(&self, layout: &Layout) -> Result<Vec<usize>, Fault> {
        let (columns, first) = (
            self.numeric_columns(layout),
            self.rows_from(layout.start).next(),
        );
        // A lone `1,5` may be one number.
        let is_vector = layout.header.is_empty()
            && self.has_one_row_from(layout.start)
            && first.is_some_and(|row| !number::is_number(self.line(row)));
        if columns.len() == 1 || is_vector {
            return Ok(columns);
        }
        Err(Fault::at(
            self.text,
            first.map_or(0, |row| row.start),
            format!(
                "the rows have several columns, so choose one with `column = \"…\"`, or add `.flatten()` to draw from all; {}",
                self.describe(layout)
            ),
        ))
    }

    fn by_position(&self, layout: &Layout, wanted: &[&str]) -> Result<Vec<usize>, Fault> {
        let columns = match layout.width == wanted.len() {
            true => (0..layout.width).collect(),
            false => self.numeric_columns(layout),
        };
        let name_of = |&column: &usize| layout.header.get(column).copied();
        let header: Vec<&str> = columns.iter().filter_map(name_of).collect();
        let doubt = if columns.len() != wanted.len() {
            format!(
                "{} numbers cannot take its {} column(s) in order",
                wanted.len(),
                columns.len()
            )
        } else if header.first() == Some(&"") {
            "its first column looks like a row index".to_owned()
        } else if let Some((name, column)) = names::out_of_order(&header, wanted) {
            format!(
                "in order, {} would not get the column {}",
                quote(name),
                quote(column)
            )
        } else {
            return Ok(columns);
        };
        let needed = match wanted.contains(&"") {
            true => "a column for each number, in order".into(),
            false => format!("a header that names {}", names::list(wanted)),
        };
        Err(Fault::new(format!(
            "the file needs {needed}, because {doubt}; {}",
            self.describe(layout)
        )))
    }

    fn describe(&self, layout: &Layout) -> String {
        if !layout.header.is_empty() {
            return format!("the header has {}", names::list(&layout.header));
        }
        let advice = match (self.dialect.separator, layout.width) {
            (b',', 2) => " (add a header of a single name, if the commas are decimal marks)",
            _ => "",
        };
        format!(
            "the file has {} unnamed column(s), \"0\" to \"{}\"{advice}",
            layout.width,
            layout.width.saturating_sub(1)
        )
    }
}
