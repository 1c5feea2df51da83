//! The crate that this process compiles.

use crate::built::{Artifact, Graph};
use crate::{Build, Cfg, Crate, Dependency, Flags, Identity, parse_version};
use std::env;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

#[derive(Clone)]
struct Compiling {
    flags: Flags,
    /// Clippy lints only some of the crates that it compiles, and sets its `cfg` only for those.
    is_clippy: bool,
    graph: Arc<Graph>,
}

impl Crate {
    /// The crate on this process's command line. `None` if the process is no compiler.
    pub fn compiling() -> Option<Arc<Self>> {
        static CURRENT: LazyLock<Option<Arc<Crate>>> = LazyLock::new(|| {
            let arguments = env::args_os().map(|argument| argument.to_string_lossy().into_owned());
            from_command_line(arguments)
        });
        CURRENT.clone()
    }
}

fn from_command_line(mut arguments: impl Iterator<Item = String>) -> Option<Arc<Crate>> {
    let program = stem(&arguments.next()?);
    let mut flags = Flags::parse(arguments);
    let is_compiler = ["rustc", "rustdoc", "clippy-driver", "miri"].contains(&&*program);
    if !is_compiler && flags.crate_name.is_none() {
        return None;
    }
    match &*program {
        "rustdoc" => {
            flags.cfgs.push(Cfg::parse("doc"));
            // To rustdoc, `--test` means doctests.
            if std::mem::take(&mut flags.is_test) {
                flags.cfgs.push(Cfg::parse("doctest"));
            }
        }
        "miri" => flags.cfgs.push(Cfg::parse("miri")),
        _ => {}
    }
    // A wrapper's first argument is the path of rustc.
    let input = flags.inputs.last().filter(|input| *input != "-");
    let identity = Identity {
        root: input.map(PathBuf::from).filter(|root| root.is_file()),
        package: (env::var("CARGO_PKG_NAME").ok())
            .or_else(|| flags.crate_name.clone())
            .or_else(|| input.map(|input| stem(input)))
            .unwrap_or_default(),
        version: env::var("CARGO_PKG_VERSION")
            .ok()
            .and_then(|text| parse_version(&text)),
        edition: flags.edition.unwrap_or(2015),
        is_proc_macro: flags.is_proc_macro,
    };
    // Rustdoc is not given the profile, nor does it pass that on to a doctest's compiler.
    let is_from_cargo =
        env::var("CARGO_CRATE_NAME").is_ok_and(|name| flags.crate_name == Some(name));
    let has_profile = is_from_cargo && program != "rustdoc";
    let build = Compiling {
        graph: Arc::new(Graph::new(&flags, has_profile, &program)),
        is_clippy: program == "clippy-driver",
        flags,
    };
    Some(Crate::new(identity, Box::new(build)))
}

fn stem(path: &str) -> String {
    let stem = Path::new(path).file_stem().unwrap_or_default();
    stem.to_string_lossy().into_owned()
}

impl Build for Compiling {
    fn cfg(&self, name: &str, value: Option<&str>) -> Option<bool> {
        if self.is_clippy && (name, value) == ("clippy", None) {
            return env::var_os("CARGO_PRIMARY_PACKAGE").map(|_| true);
        }
        self.flags.cfg(name, value)
    }

    fn env(&self, name: &str) -> Option<String> {
        env::var(name).ok()
    }

    fn dependency_names(&self) -> Vec<String> {
        let externs = self.flags.externs.iter();
        externs.map(|(name, _)| name.clone()).collect()
    }

    fn dependency(&self, name: &str) -> Option<Dependency> {
        let (_, file) = self.flags.externs.iter().find(|known| known.0 == name)?;
        Some(match file.as_deref().and_then(Artifact::at) {
            Some(artifact) => self.graph.crate_of(artifact),
            None => Err(format!(
                "`{name}` was not built by cargo, so its source is unknown"
            )),
        })
    }

    fn name_of_package(&self, package: &str) -> Option<String> {
        let is_of_package = |file: &Path| match Artifact::at(file) {
            Some(artifact) => artifact.is_of(package),
            None => Artifact::library_in(file) == Some(&package.replace('-', "_")),
        };
        let mut externs = self.flags.externs.iter();
        let (name, _) = externs.find(|(_, file)| file.as_deref().is_some_and(is_of_package))?;
        Some(name.clone())
    }

    fn with_tests(&self) -> Option<Box<dyn Build>> {
        Some(Box::new(Self {
            flags: self.flags.with_tests()?,
            ..self.clone()
        }))
    }
}
