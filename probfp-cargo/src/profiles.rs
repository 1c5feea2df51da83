//! Cargo's profiles, as far as they set a `cfg`.

use crate::document::Document;
use std::env;
use std::path::{Path, PathBuf};

/// The settings under `[profile]` in a workspace's manifest and in cargo's configuration.
#[derive(Debug)]
pub struct Profiles {
    /// The strongest first.
    documents: Vec<Document>,
}

impl Profiles {
    /// Those of the workspace in `folder`.
    pub fn read(folder: &Path) -> Self {
        let home = env::var_os("CARGO_HOME").map(PathBuf::from);
        let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")));
        let here = env::current_dir().unwrap_or_default();
        let folders = here.ancestors().chain(folder.ancestors());
        let folders = folders.map(|folder| folder.join(".cargo")).chain(home);
        let files = folders.flat_map(|folder| [folder.join("config"), folder.join("config.toml")]);
        let files = files.chain([folder.join("Cargo.toml")]);
        Self {
            documents: files.filter_map(|file| Document::read(&file)).collect(),
        }
    }

    /// What `profile` says of `key`, such as `panic`, unless that is left at its default.
    pub fn setting(&self, profile: &str, key: &str) -> Option<String> {
        let path = format!("profile.{profile}.{key}");
        let variable = format!("CARGO_{}", path.to_uppercase().replace(['.', '-'], "_"));
        let written = || self.documents.iter().find_map(|file| file.get(&path));
        env::var(variable)
            .ok()
            .or_else(|| written().map(str::to_owned))
    }

    /// Whether `dev` or `release` has debug assertions. `None` if packages may differ in that.
    pub fn debug_assertions(&self, profile: &str) -> Option<bool> {
        let setting = self.setting(profile, "debug-assertions");
        let is_on = setting.map_or(profile == "dev", |value| value == "true");
        self.treat_packages_alike().then_some(is_on)
    }

    /// Whether no package has debug assertions of its own.
    pub(crate) fn treat_packages_alike(&self) -> bool {
        let mut settings = self
            .documents
            .iter()
            .flat_map(|file| file.under("profile."));
        !settings.any(|(path, _)| path.contains(".package.") && path.ends_with(".debug-assertions"))
    }
}
