//! CSV, TSV and plain text.
//!
//! `encoding` decodes a file and `records` splits it. Its `head` shows the separator, the `header`
//! with any `index` and `units`, the wanted `columns` and the `doubts` about those. Then `rows`
//! walks the whole file, and `values` reads each column's cells through `number`.

mod columns;
mod doubts;
mod encoding;
mod head;
mod header;
mod index;
mod layout;
mod names;
mod number;
mod records;
mod rows;
mod units;
mod values;

pub use encoding::decode_text;

use crate::fault::{Fault, quote};
use crate::request::{Outline, Reading, Request, check_count};
use head::Head;
use values::ColumnReader;

/// A decoded file.
#[derive(Debug)]
pub struct TextTable {
    text: String,
}

impl TextTable {
    pub fn parse(bytes: Vec<u8>) -> Result<Self, Fault> {
        let refusal = |kind| {
            Fault::new(format!(
                "the file is {kind}; save the values as CSV, .npy or .safetensors"
            ))
        };
        Ok(Self {
            text: decode_text(bytes).map_err(refusal)?,
        })
    }

    pub fn outline(&self) -> Result<Outline, Fault> {
        let head = Head::of(&self.text, true);
        let layout = head.unnamed()?;
        Ok(Outline {
            row: vec![head.numeric_columns(&layout).len()],
            is_one_row: head.has_one_row_from(layout.start),
            is_array: false,
            holds_integers: false,
        })
    }

    pub fn select(&self, request: Request) -> Result<Reading, Fault> {
        // The `%` may belong to a name, as in `% change`.
        read(&Head::of(&self.text, true), request).or_else(|fault| match self.text.contains('%') {
            true => read(&Head::of(&self.text, false), request).map_err(|_| fault),
            false => Err(fault),
        })
    }
}

fn read(head: &Head, request: Request) -> Result<Reading, Fault> {
    let mut layout = head.layout(request)?;
    let mut cells = rows::cells(head, &mut layout)?;
    let (rows, width) = (cells[0].len(), cells.len());
    let is_flat = matches!(request, Request::Sole | Request::All);
    if is_flat && rows == 1 && layout.header.is_empty() {
        cells = vec![cells.concat()];
    }
    let (mut reader, mut columns) = (ColumnReader::new(head), Vec::new());
    for (cells, &column) in cells.iter().zip(&layout.columns) {
        columns.push(reader.values(cells).map_err(|mut fault| {
            if let Some(name) = layout.header.get(column) {
                fault.message = format!("in the column {}, {}", quote(name), fault.message);
            }
            fault
        })?);
    }
    if is_flat && columns.len() > 1 {
        check_count(rows * width, "values to draw from")?;
        let in_order = (0..rows * width).map(|index| columns[index % width][index / width]);
        columns = vec![in_order.collect()];
    }
    let doubts = head.doubt.iter().cloned().chain(layout.doubts);
    Ok(Reading {
        columns,
        shape: match (rows, width) {
            (1, length) | (length, 1) => vec![length],
            _ => vec![rows, width],
        },
        doubts: doubts.chain(reader.doubt).collect(),
    })
}
