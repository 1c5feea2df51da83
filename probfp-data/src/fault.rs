//! What is wrong with a file, or doubtful in it.

use std::path::{Path, PathBuf};
use std::{fmt, io};

/// Why a data file cannot be used. It displays the file, the line, the cause and the fix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataError {
    path: PathBuf,
    fault: Fault,
}

impl fmt::Display for DataError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path.display())?;
        if let Some(line) = self.fault.line {
            write!(f, ", line {line}")?;
        }
        write!(f, ": {}", self.fault.message)
    }
}

impl std::error::Error for DataError {}

/// An error or a warning that does not know its file yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    line: Option<usize>,
    pub message: String,
}

impl Fault {
    pub fn new(message: impl Into<String>) -> Self {
        let message = message.into();
        Self {
            line: None,
            message,
        }
    }

    /// A fault on the line of `text` that holds the byte at `offset`.
    pub fn at(text: &str, offset: usize, message: impl Into<String>) -> Self {
        let before = &text[..offset];
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        Self {
            line: Some(breaks + 1),
            message: message.into(),
        }
    }

    pub fn in_file(self, path: &Path) -> DataError {
        let path = path.to_owned();
        DataError { path, fault: self }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::new(format!("cannot read the file: {error}"))
    }
}

/// A piece of the file, short and harmless enough to print.
pub fn quote(text: &str) -> String {
    quote_up_to(text, 40)
}

pub fn quote_up_to(text: &str, longest: usize) -> String {
    let mut quoted = String::from("`");
    for character in text.chars().take(longest) {
        match character.is_control() {
            true => quoted.extend(character.escape_default()),
            false => quoted.push(character),
        }
    }
    if text.chars().nth(longest).is_some() {
        quoted.push('…');
    }
    quoted + "`"
}

/// The first few of some names, for a message.
pub fn list(names: &[&str]) -> String {
    const SHOWN: usize = 12;
    let quoted = |name: &&str| quote_up_to(name, 100);
    let mut shown: Vec<String> = names.iter().take(SHOWN).map(quoted).collect();
    if names.len() > SHOWN {
        shown.push(format!("and {} more", names.len() - SHOWN));
    }
    shown.join(", ")
}
