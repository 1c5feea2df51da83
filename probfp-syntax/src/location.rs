//! Places in the user's source, as plain data.

use std::fmt;
use std::path::PathBuf;

/// A place between two characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// Counted from 1.
    pub line: usize,
    /// The number of characters before it on its line.
    pub column: usize,
}

/// A stretch of a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Location {
    /// Empty for text that comes from no file: a macro's tokens, or an override.
    pub file: PathBuf,
    /// Before the first character.
    pub start: Position,
    /// After the last character.
    pub end: Position,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.start;
        write!(f, "{}:{line}:{}", self.file.display(), column + 1)
    }
}

/// Where something was written, seen from the annotated function.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// Within the attribute or its function: the thing itself, or the call that leads to it.
    pub local: Location,
    /// The thing itself, when it lies in a helper or a constant.
    pub elsewhere: Option<Location>,
}

impl Origin {
    /// The thing itself.
    pub fn written(&self) -> &Location {
        self.elsewhere.as_ref().unwrap_or(&self.local)
    }
}

/// Why a function, an attribute or a file could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// What is wrong, on one line.
    pub message: String,
    /// A way forward.
    pub help: Option<String>,
    /// Where it is wrong.
    pub origin: Box<Origin>,
    /// What else stands in the way of the same function.
    pub others: Vec<Error>,
}

impl Error {
    /// An error about the attribute as a whole.
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            help: None,
            origin: Box::default(),
            others: Vec::new(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if let Some(location) = &self.origin.elsewhere {
            write!(f, "\n  = note: at {location}")?;
        }
        match &self.help {
            Some(help) => write!(f, "\n  = help: {help}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
