//! Source files, read on first use, and places in them.

use super::{FRAGMENT_CLOSE, FRAGMENT_OPEN, Refusal, Result, Table, Tokens, keep, lexer};
use crate::limits::FILE_BYTES;
use crate::location::{Location, Position};
use std::cell::{OnceCell, RefCell};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A file's text, or text that stands for one.
pub struct File {
    /// Without links; empty for text that comes from no file.
    pub path: PathBuf,
    pub text: &'static str,
    stamp: Option<(u64, SystemTime)>,
    line_starts: OnceCell<Vec<usize>>,
    tokens: OnceCell<Result<Tokens>>,
}

thread_local! {
    static FILES: RefCell<Table<PathBuf, &'static File>> = RefCell::default();
    static NOWHERE: &'static File = File::of_text("");
}

fn stamp(path: &Path) -> Option<(u64, SystemTime)> {
    let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    Some((metadata.len(), metadata.modified().ok()?))
}

/// Drops the files that have changed on disk, and says whether there were any.
pub fn forget_edited() -> bool {
    FILES.with_borrow_mut(|files| {
        let count = files.len();
        files.retain(|path, file| file.stamp == stamp(path));
        files.len() < count
    })
}

impl File {
    /// The file at `path`; `at` is blamed if it cannot be read.
    pub fn read(path: &Path, at: Extent) -> Result<&'static Self> {
        let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some(file) = FILES.with_borrow(|files| files.get(&real).copied()) {
            return Ok(file);
        }
        let stamp = stamp(&real);
        let text = match stamp {
            None => Err("there is no such file".to_owned()),
            Some((bytes, _)) if bytes > FILE_BYTES => {
                Err(format!("it is larger than {} MiB", FILE_BYTES >> 20))
            }
            Some(_) => fs::read_to_string(&real).map_err(|error| error.to_string()),
        };
        let text =
            text.map_err(|cause| at.refuse(format!("cannot read {}: {cause}", path.display())))?;
        let file = keep(Self {
            path: real.clone(),
            stamp,
            ..Self::new(without_preamble(text.leak()))
        });
        FILES.with_borrow_mut(|files| files.insert(real, file));
        Ok(file)
    }

    /// Text that comes from no file.
    pub fn of_text(text: &'static str) -> &'static Self {
        keep(Self::new(text))
    }

    fn new(text: &'static str) -> Self {
        Self {
            path: PathBuf::new(),
            text,
            stamp: None,
            line_starts: OnceCell::new(),
            tokens: OnceCell::new(),
        }
    }

    pub fn tokens(&'static self) -> Result<Tokens> {
        self.tokens
            .get_or_init(|| lexer::lex(self, 0, self.text.len()))
            .clone()
    }

    pub fn extent(&'static self) -> Extent {
        Extent {
            file: self,
            start: 0,
            end: self.text.len(),
        }
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let ends = self.text.match_indices('\n').map(|(index, _)| index + 1);
            std::iter::once(0).chain(ends).collect()
        })
    }

    fn position(&self, offset: usize) -> Position {
        let line = self.line_starts().partition_point(|&start| start <= offset);
        Position {
            line,
            column: self.text[self.line_starts()[line - 1]..offset]
                .chars()
                .count(),
        }
    }

    /// The empty stretch at a line and column.
    pub fn at(&'static self, position: Position) -> Option<Extent> {
        let line = *self.line_starts().get(position.line.checked_sub(1)?)?;
        let start = line + self.text[line..].char_indices().nth(position.column)?.0;
        Some(Extent {
            file: self,
            start,
            end: start,
        })
    }
}

/// Drops a byte order mark and a shebang, keeping the lines' numbers.
fn without_preamble(text: &'static str) -> &'static str {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    match text.strip_prefix("#!") {
        Some(rest) if !lexer::starts_with_bracket(rest) => {
            text.find('\n').map_or("", |end| &text[end..])
        }
        _ => text,
    }
}

/// A stretch of bytes in a file.
#[derive(Clone, Copy)]
pub struct Extent {
    pub file: &'static File,
    pub start: usize,
    pub end: usize,
}

impl Extent {
    /// For what has no place.
    pub fn nowhere() -> Self {
        NOWHERE.with(|file| file.extent())
    }

    /// From the start of this to the end of `last`, unless a macro brought them from two places.
    pub fn to(self, last: Self) -> Self {
        match std::ptr::eq(self.file, last.file) && self.start <= last.start {
            true => Self {
                end: last.end,
                ..self
            },
            false => self,
        }
    }

    /// Whether `inner` starts within this.
    pub fn contains(self, inner: Self) -> bool {
        std::ptr::eq(self.file, inner.file) && self.start <= inner.start && inner.start < self.end
    }

    pub fn is(self, other: Self) -> bool {
        self.start == other.start && self.end == other.end && std::ptr::eq(self.file, other.file)
    }

    pub fn text(self) -> &'static str {
        &self.file.text[self.start..self.end]
    }

    /// Its text on one line, without the spaces that a macro's tokens are given.
    pub fn compact(self) -> String {
        let mut text = self
            .text()
            .replace(FRAGMENT_OPEN, "")
            .replace(FRAGMENT_CLOSE, "")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        for (spaced, tight) in [
            (" (", "("),
            ("( ", "("),
            (" )", ")"),
            ("[ ", "["),
            (" ]", "]"),
            (" ,", ","),
            (" ;", ";"),
            (" :: ", "::"),
            (" . ", "."),
            ("(- ", "(-"),
            (", - ", ", -"),
        ] {
            text = text.replace(spaced, tight);
        }
        text
    }

    pub fn line(self) -> usize {
        self.file
            .line_starts()
            .partition_point(|&start| start <= self.start)
    }

    /// Its file, lines and columns.
    pub fn locate(self) -> Location {
        Location {
            file: self.file.path.clone(),
            start: self.file.position(self.start),
            end: self.file.position(self.end),
        }
    }

    /// A refusal that points here.
    pub fn refuse(self, message: impl Into<String>) -> Refusal {
        Refusal::new(self, message.into())
    }
}
