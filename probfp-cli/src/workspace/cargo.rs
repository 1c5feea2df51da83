//! Runs cargo with the user's flags.

use crate::args::BuildOptions;
use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::{Command, Output};

/// The build that the user has in mind.
pub struct Cargo {
    pub manifest_path: Option<PathBuf>,
    /// The names of the selected packages.
    pub packages: Vec<String>,
    pub options: BuildOptions,
}

/// The cargo that runs this command, or else that of the path.
pub fn program() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
}

impl Cargo {
    /// A subcommand in the workspace.
    pub fn command(&self, subcommand: &str) -> Command {
        let mut cargo = program();
        cargo
            .args([subcommand, "--color=never"])
            .args(self.manifest_flag());
        cargo
    }

    /// A subcommand for the selected packages, features and target.
    pub fn selecting(&self, subcommand: &str) -> Command {
        let mut cargo = self.command(subcommand);
        cargo.args(self.selection_flags());
        cargo
    }

    pub fn manifest_flag(&self) -> impl Iterator<Item = &OsStr> {
        self.manifest_path
            .iter()
            .flat_map(|path| ["--manifest-path".as_ref(), path.as_os_str()])
    }

    pub fn selection_flags(&self) -> Vec<String> {
        let options = &self.options;
        let mut flags: Vec<_> = self
            .packages
            .iter()
            .map(|name| format!("--package={name}"))
            .collect();
        flags.extend(options.features().map(|name| format!("--features={name}")));
        flags.extend(options.all_features.then(|| "--all-features".into()));
        flags.extend(
            options
                .no_default_features
                .then(|| "--no-default-features".into()),
        );
        flags.extend(options.target.iter().map(|name| format!("--target={name}")));
        flags
    }

    /// The profile's name.
    pub fn profile(&self) -> &'static str {
        if self.options.release {
            "release"
        } else {
            "dev"
        }
    }
}

/// What the command prints, or its complaint.
pub fn answer(command: &mut Command) -> Result<String, String> {
    let Output {
        status,
        stdout,
        stderr,
    } = command
        .output()
        .map_err(|error| format!("cannot run cargo: {error}"))?;
    if status.success() {
        return Ok(String::from_utf8_lossy(&stdout).into_owned());
    }
    let complaint = String::from_utf8_lossy(&stderr);
    let complaint = complaint
        .split_once("error: ")
        .map_or(&*complaint, |parts| parts.1);
    Err(complaint.trim().to_owned())
}
