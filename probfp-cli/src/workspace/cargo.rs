//! Runs cargo with the user's flags.

use crate::args::BuildOptions;
use std::path::PathBuf;
use std::process::{Command, Output};

/// The build that the user has in mind.
pub struct Cargo {
    pub manifest_path: Option<PathBuf>,
    /// The names of the selected packages.
    pub packages: Vec<String>,
    pub options: BuildOptions,
}

impl Cargo {
    /// A subcommand in the workspace.
    pub fn command(&self, subcommand: &str) -> Command {
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.args([subcommand, "--color=never"]);
        if let Some(path) = &self.manifest_path {
            cargo.arg("--manifest-path").arg(path);
        }
        cargo
    }

    /// A subcommand for the selected packages, features and target.
    pub fn selecting(&self, subcommand: &str) -> Command {
        let (mut cargo, options) = (self.command(subcommand), &self.options);
        cargo.args(self.packages.iter().map(|name| format!("--package={name}")));
        cargo.args(options.features().map(|name| format!("--features={name}")));
        cargo.args(options.all_features.then_some("--all-features"));
        cargo.args(
            options
                .no_default_features
                .then_some("--no-default-features"),
        );
        cargo.args(options.target.iter().map(|name| format!("--target={name}")));
        cargo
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
