//! A crate, and what a source of facts about one must tell.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// One compilation of one crate. Within a graph of dependencies, each has one `Arc`.
pub struct Crate {
    identity: Identity,
    build: Box<dyn Build>,
    with_tests: OnceLock<Option<Arc<Crate>>>,
}

/// A crate, or why its source or its features cannot be known.
pub type Dependency = Result<Arc<Crate>, String>;

/// What is known of a crate from the start. [`Crate`]'s methods explain the fields.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Identity {
    pub root: Option<PathBuf>,
    pub package: String,
    pub version: Option<[u32; 3]>,
    pub edition: u16,
    pub is_proc_macro: bool,
}

/// Finds the rest when [`Crate`]'s method of the same name is called.
#[allow(missing_docs)]
pub trait Build: Send + Sync {
    fn cfg(&self, name: &str, value: Option<&str>) -> Option<bool>;
    fn env(&self, name: &str) -> Option<String>;
    fn dependency_names(&self) -> Vec<String>;
    fn dependency(&self, name: &str) -> Option<Dependency>;
    fn name_of_package(&self, package: &str) -> Option<String>;
    /// `None` leaves it to the folder of the root file.
    fn files(&self) -> Option<Vec<PathBuf>> {
        None
    }
    /// `None` if that changes nothing.
    fn with_tests(&self) -> Option<Box<dyn Build>>;
}

impl Crate {
    /// The crate that `build` knows about.
    pub fn new(mut identity: Identity, build: Box<dyn Build>) -> Arc<Self> {
        identity.root = identity
            .root
            .map(|root| in_real_folder(&root).unwrap_or(root));
        Arc::new(Self {
            identity,
            build,
            with_tests: OnceLock::new(),
        })
    }

    /// Its root file, with the links to its folder resolved. A doctest on the standard input has none.
    pub fn root(&self) -> Option<&Path> {
        self.identity.root.as_deref()
    }

    /// The name of its package, such as `num-traits`.
    pub fn package(&self) -> &str {
        &self.identity.package
    }

    /// Major, minor and patch.
    pub fn version(&self) -> Option<[u32; 3]> {
        self.identity.version
    }

    /// Its edition of Rust.
    pub fn edition(&self) -> u16 {
        self.identity.edition
    }

    /// Whether it exports procedural macros, and so nothing else.
    pub fn is_proc_macro(&self) -> bool {
        self.identity.is_proc_macro
    }

    /// Whether `cfg(name)` or `cfg(name = "value")` holds. `None` if that cannot be known.
    pub fn cfg(&self, name: &str, value: Option<&str>) -> Option<bool> {
        self.build.cfg(name, value)
    }

    /// What `env!(name)` gives. `None` if it is not set, or not known.
    pub fn env(&self, name: &str) -> Option<String> {
        self.build.env(name)
    }

    /// The crates that cargo puts into its extern prelude, as renamed. `std` is not among them.
    pub fn dependency_names(&self) -> Vec<String> {
        self.build.dependency_names()
    }

    /// The dependency that it calls `name`, if it has one. This may wait for cargo.
    pub fn dependency(&self, name: &str) -> Option<Dependency> {
        self.build.dependency(name)
    }

    /// What it calls that package, if that is a direct dependency.
    pub fn name_of_package(&self, package: &str) -> Option<String> {
        self.build.name_of_package(package)
    }

    /// The files that the compiler read for it, or else the Rust files in and below its root's folder.
    pub fn files(&self) -> Vec<PathBuf> {
        self.build.files().unwrap_or_else(|| {
            let mut files = Vec::new();
            if let Some(folder) = self.root().and_then(Path::parent) {
                add_rust_files(folder, &mut files);
            }
            files.sort();
            files
        })
    }

    /// The same crate as `cargo test` compiles it. That is `self` if it is compiled so already, or
    /// is a dependency that the compiler was given.
    pub fn with_tests(self: &Arc<Self>) -> Arc<Self> {
        let other = || Some(Self::new(self.identity.clone(), self.build.with_tests()?));
        Arc::clone(self.with_tests.get_or_init(other).as_ref().unwrap_or(self))
    }
}

impl fmt::Debug for Crate {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.identity.fmt(formatter)
    }
}

/// If the file itself is a link, the compiler looks for modules beside the link.
fn in_real_folder(file: &Path) -> Option<PathBuf> {
    Some(
        file.with_file_name(".")
            .canonicalize()
            .ok()?
            .join(file.file_name()?),
    )
}

/// Passes over hidden folders, links to folders, build directories and other packages.
fn add_rust_files(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            let is_foreign = entry.file_name().as_encoded_bytes().starts_with(b".")
                || path.join("CACHEDIR.TAG").exists()
                || path.join("Cargo.toml").exists();
            if !is_foreign {
                add_rust_files(&path, files);
            }
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
}

/// The three numbers of a version such as `2.7.1-rc.1`.
pub fn parse_version(text: &str) -> Option<[u32; 3]> {
    let mut parts = text.split(['.', '-', '+']);
    let mut next = || parts.next()?.parse().ok();
    Some([next()?, next()?, next()?])
}
