//! A file that belongs to no package.

use crate::{Build, Crate, Dependency, Flags, Identity};
use std::path::Path;
use std::sync::Arc;

struct Alone(Flags);

impl Crate {
    /// A lone file: host target, dev profile, edition 2024, no features and no dependencies.
    pub fn alone(root: &Path) -> Arc<Self> {
        let name = root.file_stem().unwrap_or_default();
        let identity = Identity {
            root: Some(root.to_owned()),
            package: name.to_string_lossy().into_owned(),
            version: None,
            edition: 2024,
            is_proc_macro: false,
        };
        Self::new(identity, Box::new(Alone(Flags::default())))
    }
}

impl Build for Alone {
    fn cfg(&self, name: &str, value: Option<&str>) -> Option<bool> {
        self.0.cfg(name, value)
    }

    fn env(&self, _: &str) -> Option<String> {
        None
    }

    fn dependency_names(&self) -> Vec<String> {
        Vec::new()
    }

    fn dependency(&self, _: &str) -> Option<Dependency> {
        None
    }

    fn name_of_package(&self, _: &str) -> Option<String> {
        None
    }

    fn with_tests(&self) -> Option<Box<dyn Build>> {
        Some(Box::new(Self(self.0.with_tests()?)))
    }
}
