//! Cargo's profiles, as far as they set a `cfg`.

use crate::document::Document;
use std::env;
use std::path::{Path, PathBuf};

/// The most files that include one another, and profiles that inherit. Cargo refuses circles.
const DEEPEST: usize = 16;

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
            documents: files.flat_map(|file| with_includes(&file, 0)).collect(),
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

    /// Whether a profile has debug assertions. `None` if packages may differ in that.
    pub fn debug_assertions(&self, profile: &str) -> Option<bool> {
        let parent = |child: &String| match &**child {
            "test" => Some("dev".to_owned()),
            "bench" => Some("release".to_owned()),
            custom => self.setting(custom, "inherits"),
        };
        let own = |name: String| {
            self.setting(&name, "debug-assertions")
                .map(|value| value == "true")
                .or(matches!(&*name, "dev" | "release").then_some(name == "dev"))
        };
        let is_on = std::iter::successors(Some(profile.to_owned()), parent)
            .take(DEEPEST)
            .find_map(own);
        is_on.filter(|_| self.treat_packages_alike())
    }

    /// Whether no package has debug assertions of its own.
    pub(crate) fn treat_packages_alike(&self) -> bool {
        let under = |prefix| {
            self.documents
                .iter()
                .flat_map(move |file| file.under(prefix))
        };
        !under("profile.")
            .any(|(path, _)| path.contains(".package.") && path.ends_with(".debug-assertions"))
            && !under("alias.").any(|(_, arguments)| arguments.contains("debug-assertions"))
    }
}

/// A file and those that it includes, of which the last is the strongest.
fn with_includes(file: &Path, depth: usize) -> Vec<Document> {
    let Some(document) = Document::read(file).filter(|_| depth < DEEPEST) else {
        return Vec::new();
    };
    let paths = document
        .under("include")
        .filter(|(key, _)| !key.ends_with(".optional"));
    let included: Vec<_> = paths
        .map(|(_, path)| file.with_file_name("").join(path))
        .collect();
    let weaker = included
        .iter()
        .rev()
        .flat_map(|file| with_includes(file, depth + 1));
    std::iter::once(document).chain(weaker).collect()
}
