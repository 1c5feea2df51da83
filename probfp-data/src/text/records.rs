//! Splits text into rows of cells.
//!
//! This runs over every byte in an unoptimised build, hence the `while` loops over indices.

use crate::fault::Fault;

/// The most cells that a row may have.
const MAX_COLUMNS: usize = 1_000_000;

/// The separator of a file with one column; no cell holds it outside quotes.
pub const NO_SEPARATOR: u8 = b'\n';

/// How a file is cut into rows and cells.
#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    /// A space stands for any run of spaces and tabs.
    pub separator: u8,
    /// Whether `%` starts a comment, as in MATLAB, and not a name such as `% change`.
    pub has_percent_comments: bool,
}

/// The place of a cell's content, without its quotes and padding.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    start: u32,
    end: u32,
    pub is_quoted: bool,
}

impl Cell {
    pub fn offset(self) -> usize {
        self.start as usize
    }

    pub fn text(self, file: &str) -> &str {
        &file[self.start as usize..self.end as usize]
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

/// What a row holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowKind {
    /// Nothing but padding and separators.
    Blank,
    /// A `#` or `%` comment, or a Markdown fence.
    Comment,
    /// Cells. A lone `""` is one: it is how a missing value is saved in a single column.
    Cells,
}

/// A cursor over the rows of a file.
pub struct Records<'a> {
    text: &'a str,
    bytes: &'a [u8],
    separator: u8,
    has_percent_comments: bool,
    /// Where the next row starts.
    pub position: usize,
    /// The cells of the last row; for a comment, those after its mark.
    pub cells: Vec<Cell>,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, dialect: Dialect, position: usize) -> Self {
        Self {
            text,
            bytes: text.as_bytes(),
            separator: dialect.separator,
            has_percent_comments: dialect.has_percent_comments,
            position,
            cells: Vec::new(),
        }
    }

    /// Reads the next row into `cells`.
    pub fn advance(&mut self) -> Result<Option<RowKind>, Fault> {
        if self.position >= self.bytes.len() {
            return Ok(None);
        }
        self.cells.clear();
        self.skip_padding();
        let mark = self.peek();
        let is_comment = matches!(mark, b'#' | b'%' | b'`') && self.is_comment();
        while is_comment && mark != b'`' && self.peek() == mark {
            self.position += 1;
        }
        let mut is_blank = true;
        loop {
            let cell = self.cell(is_comment)?;
            is_blank &= cell.start == cell.end;
            self.cells.push(cell);
            if matches!(self.peek(), b'\n' | b'\r') {
                break;
            }
            self.pass_separator()?;
        }
        self.position += usize::from(self.peek() == b'\r');
        self.position += usize::from(self.peek() == b'\n');
        Ok(Some(match () {
            () if is_comment => RowKind::Comment,
            () if is_blank && !(self.cells.len() == 1 && self.cells[0].is_quoted) => RowKind::Blank,
            () => RowKind::Cells,
        }))
    }

    /// The next byte; the file ends with a line break.
    fn peek(&self) -> u8 {
        if self.position < self.bytes.len() {
            self.bytes[self.position]
        } else {
            b'\n'
        }
    }

    fn is_padding(&self, byte: u8) -> bool {
        matches!(byte, b' ' | 0 | 0x1A) || (byte == b'\t' && self.separator != b'\t')
    }

    fn skip_padding(&mut self) {
        while self.is_padding(self.peek()) {
            self.position += 1;
        }
    }

    fn pass_separator(&mut self) -> Result<(), Fault> {
        if self.cells.len() >= MAX_COLUMNS {
            let message =
                format!("the row has more than {MAX_COLUMNS} cells; write one value a line");
            return Err(Fault::at(self.text, self.position, message));
        }
        self.position += usize::from(self.separator != b' ');
        Ok(())
    }

    /// Whether the row here is a comment, and not one that starts with `#N/A` or `#ff0000,`.
    fn is_comment(&self) -> bool {
        let line = self.text[self.position..]
            .split(['\n', '\r'])
            .next()
            .unwrap_or("");
        if let Some(rest) = line.strip_prefix('%') {
            // In `%,V` it is a unit.
            let is_cell =
                self.separator != b' ' && rest.as_bytes().first() == Some(&self.separator);
            return self.has_percent_comments && !is_cell;
        }
        let Some(rest) = line.strip_prefix('#') else {
            return line.starts_with("```");
        };
        if rest.is_empty() || rest.starts_with([' ', '#']) {
            return true;
        }
        let is_spreadsheet_error = !rest
            .trim_end()
            .contains(|c: char| c.is_lowercase() || c == ' ')
            && rest.contains(char::is_uppercase);
        let has_cells = self.separator != b' ' && rest.contains(char::from(self.separator));
        !is_spreadsheet_error && !has_cells
    }

    /// Reads one cell, and stops at the separator or line break after it.
    fn cell(&mut self, is_comment: bool) -> Result<Cell, Fault> {
        self.skip_padding();
        if self.peek() == b'"'
            && !is_comment
            && let Some(cell) = self.quoted_cell()?
        {
            return Ok(cell);
        }
        let (bytes, separator, start) = (self.bytes, self.separator, self.position);
        let also = if separator == b' ' { b'\t' } else { separator };
        let (mut end, length) = (start, bytes.len());
        while end < length {
            let byte = bytes[end];
            if byte == separator || byte == also || byte == b'\n' || byte == b'\r' {
                break;
            }
            end += 1;
        }
        self.position = end;
        self.skip_padding();
        Ok(self.trimmed(start, end, false))
    }

    /// Reads a cell in quotes, or nothing if they are only part of its text: `"A" grade`.
    fn quoted_cell(&mut self) -> Result<Option<Cell>, Fault> {
        let (bytes, opening) = (self.bytes, self.position);
        let mut closing = opening + 1;
        while closing < bytes.len() {
            if bytes[closing] != b'"' {
                closing += 1;
            } else if bytes.get(closing + 1) == Some(&b'"') {
                closing += 2;
            } else {
                break;
            }
        }
        if closing < bytes.len() {
            self.position = closing + 1;
            self.skip_padding();
            let next = self.peek();
            let is_spaced = self.separator == b' ' && self.position > closing + 1;
            if is_spaced || next == self.separator || next == b'\n' || next == b'\r' {
                return Ok(Some(self.trimmed(opening + 1, closing, true)));
            }
            if !self.text[opening..closing].contains(['\n', '\r']) {
                self.position = opening;
                return Ok(None);
            }
        }
        Err(Fault::at(
            self.text,
            opening,
            "this line opens a quote that is not closed; close or remove it",
        ))
    }

    fn trimmed(&self, mut start: usize, mut end: usize, is_quoted: bool) -> Cell {
        while start < end && self.is_padding(self.bytes[start]) {
            start += 1;
        }
        while start < end && self.is_padding(self.bytes[end - 1]) {
            end -= 1;
        }
        Cell {
            start: start as u32,
            end: end as u32,
            is_quoted,
        }
    }
}
