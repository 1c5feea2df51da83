//! Source files, read once, and the text at a place in them.

use probfp_data::decode_text;
use probfp_syntax::{Location, Position};
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// The size of the largest file that is read.
const MAX_FILE_BYTES: u64 = 16 << 20;

/// The text of a file, with `\n` for its line ends.
pub struct Source {
    pub text: String,
    line_starts: Vec<usize>,
}

impl Source {
    /// The file at `path`, or why it cannot be read.
    pub fn open(path: &Path) -> Result<Arc<Self>, String> {
        static OPEN: Mutex<BTreeMap<PathBuf, Arc<Source>>> = Mutex::new(BTreeMap::new());
        let mut open = OPEN.lock().unwrap_or_else(PoisonError::into_inner);
        if !open.contains_key(path) {
            open.insert(path.to_owned(), Arc::new(Self::read(path)?));
        }
        Ok(open[path].clone())
    }

    fn read(path: &Path) -> Result<Self, String> {
        let metadata = path.metadata().map_err(|error| error.to_string())?;
        if !metadata.is_file() {
            return Err("it is not a regular file".into());
        }
        if metadata.len() > MAX_FILE_BYTES {
            return Err(format!(
                "it is larger than the limit of {} MiB",
                MAX_FILE_BYTES >> 20
            ));
        }
        let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
        let text = decode_text(bytes).map_err(|kind| format!("it is {kind}"))?;
        let text = text.replace(if text.contains('\n') { "\r\n" } else { "\r" }, "\n");
        let breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        Ok(Self {
            line_starts: std::iter::once(0).chain(breaks).collect(),
            text,
        })
    }

    fn line_start(&self, number: usize) -> usize {
        *self
            .line_starts
            .get(number.saturating_sub(1))
            .unwrap_or(&self.text.len())
    }

    /// The line with this number, counted from 1; empty past the end.
    pub fn line(&self, number: usize) -> &str {
        self.text[self.line_start(number)..]
            .lines()
            .next()
            .unwrap_or("")
    }

    fn offset(&self, position: Position) -> usize {
        let line = self.line(position.line);
        let within = line
            .char_indices()
            .nth(position.column)
            .map_or(line.len(), |(offset, _)| offset);
        self.line_start(position.line) + within
    }

    /// The bytes of `text` at a location in this file.
    pub fn range(&self, location: &Location) -> Range<usize> {
        let start = self.offset(location.start);
        start..self.offset(location.end).max(start)
    }
}

/// What is written at `location`, on one line of at most `width` characters.
pub fn excerpt(location: &Location, width: usize) -> String {
    let Ok(source) = Source::open(&location.file) else {
        return String::new();
    };
    let words: Vec<&str> = source.text[source.range(location)]
        .split_whitespace()
        .collect();
    shorten(&words.join(" "), width)
}

/// `text` with its middle left out, if it has more than `width` characters.
pub fn shorten(text: &str, width: usize) -> String {
    let length = text.chars().count();
    if length <= width {
        return text.to_owned();
    }
    let (head, tail) = (width * 2 / 3, width - width * 2 / 3 - 1);
    text.chars()
        .take(head)
        .chain(['…'])
        .chain(text.chars().skip(length - tail))
        .collect()
}

/// The path from the working directory, if the file lies below it.
pub fn display_path(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    let relative = path.strip_prefix(&here).or(path.strip_prefix(".")).ok();
    relative
        .filter(|rest| !rest.as_os_str().is_empty())
        .unwrap_or(path)
        .display()
        .to_string()
}

/// `file:line`.
pub fn display_line(location: &Location) -> String {
    format!("{}:{}", display_path(&location.file), location.start.line)
}
