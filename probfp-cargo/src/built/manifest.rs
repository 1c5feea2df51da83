//! A dependency's `Cargo.toml`.

use crate::document::Document;
use crate::{Identity, parse_version};
use std::path::{Path, PathBuf};

pub struct Manifest {
    pub folder: PathBuf,
    document: Document,
}

impl Manifest {
    pub fn in_folder(folder: &Path) -> Option<Self> {
        Some(Self {
            document: Document::read(&folder.join("Cargo.toml"))?,
            folder: folder.to_owned(),
        })
    }

    pub fn package(&self) -> Option<&str> {
        self.document.get("package.name")
    }

    /// That of its library, whose root file is `root`. `None` if the edition cannot be found.
    pub fn identity(&self, root: PathBuf) -> Option<Identity> {
        let edition = match self.document.get("lib.edition") {
            Some(edition) => edition.to_owned(),
            None => self.field("edition", "2015")?,
        };
        let says = |path| self.document.get(path) == Some("true");
        Some(Identity {
            root: Some(root),
            package: self.package()?.to_owned(),
            version: self
                .field("version", "0.0.0")
                .and_then(|text| parse_version(&text)),
            edition: edition.parse().ok()?,
            is_proc_macro: says("lib.proc-macro")
                || says("lib.proc_macro")
                || self.document.get("lib.crate-type.0") == Some("proc-macro"),
        })
    }

    /// A field of `[package]`, which may be inherited.
    fn field(&self, name: &str, default: &str) -> Option<String> {
        let path = format!("package.{name}");
        if self.document.get(&format!("{path}.workspace")).is_none() {
            return Some(self.document.get(&path).unwrap_or(default).to_owned());
        }
        let inherited = |folder: &Path| {
            let workspace = Self::in_folder(folder)?.document;
            workspace
                .get(&format!("workspace.{path}"))
                .map(str::to_owned)
        };
        match self.document.get("package.workspace") {
            Some(folder) => inherited(&self.folder.join(folder)),
            None => self.folder.ancestors().find_map(inherited),
        }
    }
}
