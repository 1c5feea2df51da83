//! What `cargo metadata` prints.

use super::cargo::answer;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Deserialize)]
pub struct Metadata {
    pub packages: Vec<Package>,
    /// The package around the working directory, or else the workspace's defaults.
    pub workspace_default_members: Vec<String>,
    pub workspace_root: PathBuf,
    pub target_directory: PathBuf,
    pub resolve: Option<Resolve>,
}

#[derive(Clone, Deserialize)]
pub struct Package {
    pub id: String,
    pub name: String,
    pub version: String,
    /// `None` for one in a folder.
    pub source: Option<String>,
    pub manifest_path: PathBuf,
    pub targets: Vec<Target>,
    pub dependencies: Vec<Requirement>,
    pub features: BTreeMap<String, Vec<String>>,
}

#[derive(Clone, Deserialize)]
pub struct Target {
    pub name: String,
    pub kind: Vec<String>,
    pub edition: String,
    pub src_path: PathBuf,
}

/// A dependency as a manifest states it.
#[derive(Clone, Deserialize)]
pub struct Requirement {
    pub name: String,
    pub rename: Option<String>,
    pub kind: Option<Kind>,
    pub optional: bool,
    pub path: Option<PathBuf>,
}

/// A dependency of the library has none.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Dev,
    Build,
}

#[derive(Deserialize)]
pub struct Resolve {
    pub nodes: Vec<Node>,
}

#[derive(Deserialize)]
pub struct Node {
    pub id: String,
    pub deps: Vec<Edge>,
}

#[derive(Deserialize)]
pub struct Edge {
    /// In the extern prelude.
    pub name: String,
    pub pkg: String,
    pub dep_kinds: Vec<EdgeKind>,
}

#[derive(Deserialize)]
pub struct EdgeKind {
    pub kind: Option<Kind>,
}

impl Metadata {
    /// Runs `cargo metadata`.
    pub fn read(command: &mut Command) -> Result<Self, String> {
        serde_json::from_str(&answer(command.arg("--format-version=1"))?)
            .map_err(|error| format!("cannot read `cargo metadata`: {error}"))
    }
}

impl Package {
    pub fn folder(&self) -> &Path {
        self.manifest_path.parent().unwrap_or(&self.manifest_path)
    }

    pub fn library(&self) -> Option<&Target> {
        self.targets.iter().find(|target| target.is_library())
    }

    pub fn build_script(&self) -> Option<&Target> {
        self.targets.iter().find(|target| target.is("custom-build"))
    }

    pub fn is_proc_macro(&self) -> bool {
        self.library()
            .is_some_and(|library| library.is("proc-macro"))
    }
}

impl Target {
    pub fn is(&self, kind: &str) -> bool {
        self.kind.iter().any(|own| own == kind)
    }

    pub fn is_library(&self) -> bool {
        self.is("proc-macro") || self.kind.iter().any(|kind| kind.ends_with("lib"))
    }
}

impl Requirement {
    /// Its name in the manifest.
    pub fn key(&self) -> &str {
        self.rename.as_deref().unwrap_or(&self.name)
    }
}
