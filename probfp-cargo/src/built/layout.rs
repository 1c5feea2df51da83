//! Where cargo keeps the files of each unit of a build.
//!
//! Cargo promises none of this, so whatever is not found in its place is unknown.

use std::path::{Path, PathBuf};

/// The folder of one profile and target, such as `target/debug`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Layout {
    pub folder: PathBuf,
    /// Each unit has `build/PACKAGE/HASH`, instead of a share of `deps` and `.fingerprint`.
    has_unit_folders: bool,
}

/// One compilation of a crate, or one run of a build script.
#[derive(Clone, Debug)]
pub struct Unit {
    pub layout: Layout,
    pub package: String,
    pub hash: String,
}

/// A compiled library.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Artifact {
    pub layout: Layout,
    pub library: String,
    pub hash: String,
    /// The compiler's list of the files and variables that it read.
    pub dep_info: PathBuf,
}

impl Layout {
    /// Every unit of the packages that `is_wanted`.
    pub fn units(&self, is_wanted: &dyn Fn(&str) -> bool) -> Vec<Unit> {
        let unit = |package: &str, hash: &str| Unit {
            layout: self.clone(),
            package: package.to_owned(),
            hash: hash.to_owned(),
        };
        let mut units = Vec::new();
        if self.has_unit_folders {
            let build = self.folder.join("build");
            for package in names_in(&build).filter(|package| is_wanted(package)) {
                units.extend(names_in(&build.join(&package)).map(|hash| unit(&package, &hash)));
            }
        } else {
            for name in names_in(&self.folder.join(".fingerprint")) {
                let parts = name.rsplit_once('-').filter(|parts| is_wanted(parts.0));
                units.extend(parts.map(|(package, hash)| unit(package, hash)));
            }
        }
        units
    }

    /// The layout of the build machine's units, if this is that of another target.
    pub fn of_host(&self) -> Option<Self> {
        let above = self.folder.parent()?.parent()?;
        let folder = above.join(self.folder.file_name()?);
        folder.is_dir().then_some(Self { folder, ..*self })
    }
}

impl Unit {
    fn place(&self, in_own_folder: &str, in_shared_folder: String) -> PathBuf {
        let Self {
            layout,
            package,
            hash,
        } = self;
        layout.folder.join(match layout.has_unit_folders {
            true => format!("build/{package}/{hash}/{in_own_folder}"),
            false => in_shared_folder,
        })
    }

    /// The folder of its fingerprint.
    pub fn fingerprints(&self) -> PathBuf {
        let shared = format!(".fingerprint/{}-{}", self.package, self.hash);
        self.place("fingerprint", shared)
    }

    /// What it printed, if it is the run of a build script.
    pub fn script_output(&self) -> PathBuf {
        let shared = format!("build/{}-{}/output", self.package, self.hash);
        self.place("run/stdout", shared)
    }

    /// Its library of that name.
    pub fn artifact(&self, library: &str) -> Artifact {
        let folder = self.place("out", "deps".into());
        Artifact {
            layout: self.layout.clone(),
            library: library.to_owned(),
            hash: self.hash.clone(),
            dep_info: folder.join(format!("{library}-{}.d", self.hash)),
        }
    }
}

impl Artifact {
    /// The library in `file`, if that lies where cargo puts one.
    pub fn at(file: &Path) -> Option<Self> {
        let library = Self::library_in(file)?;
        let (_, hash) = file.file_stem()?.to_str()?.split_once('-')?;
        let folder = file.parent()?;
        let has_unit_folders = folder.ends_with(Path::new(hash).join("out"));
        let profile = folder
            .ancestors()
            .nth(if has_unit_folders { 4 } else { 1 })?;
        (has_unit_folders || profile.join(".fingerprint").is_dir()).then(|| Self {
            layout: Layout {
                folder: profile.to_owned(),
                has_unit_folders,
            },
            library: library.to_owned(),
            hash: hash.to_owned(),
            dep_info: folder.join(format!("{library}-{hash}.d")),
        })
    }

    /// `name`, from `libname-hash.rlib`.
    pub fn library_in(file: &Path) -> Option<&str> {
        let stem = file.file_stem()?.to_str()?.split('-').next()?;
        match file.extension()? == "dll" {
            true => Some(stem),
            false => stem.strip_prefix("lib"),
        }
    }

    /// Its unit, given its package.
    pub fn unit(&self, package: &str) -> Unit {
        Unit {
            layout: self.layout.clone(),
            package: package.to_owned(),
            hash: self.hash.clone(),
        }
    }

    pub fn is_of(&self, package: &str) -> bool {
        self.unit(package).fingerprints().is_dir()
    }
}

/// The names in a folder, or none if it cannot be read.
pub fn names_in(folder: &Path) -> impl Iterator<Item = String> + use<> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().into_string().ok())
}
