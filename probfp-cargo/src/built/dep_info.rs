//! The `.d` file, in which the compiler lists what it read.

use crate::document::unescape;
use std::fs;
use std::path::{Path, PathBuf};

pub struct DepInfo {
    /// The root file first. Those within the workspace are relative to it.
    pub files: Vec<PathBuf>,
    /// The variables that `env!` found.
    pub variables: Vec<(String, String)>,
}

impl DepInfo {
    pub fn read(file: &Path) -> Option<Self> {
        let text = fs::read_to_string(file).ok()?;
        let (_, list) = text.split_once('\n')?.0.split_once(".d: ")?;
        let list = list.trim_end().replace("\\ ", "\0");
        let variable = |line: &str| {
            let (name, value) = line.lines().next()?.split_once('=')?;
            Some((name.to_owned(), unescape(value)))
        };
        Some(Self {
            files: list
                .split(' ')
                .map(|file| file.replace('\0', " ").into())
                .collect(),
            variables: text
                .split("\n# env-dep:")
                .skip(1)
                .filter_map(variable)
                .collect(),
        })
    }
}
