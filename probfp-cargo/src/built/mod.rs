//! The dependencies of the crate being compiled, from the files that cargo left when it built them.

mod caller;
mod dep_info;
mod fingerprint;
mod layout;
mod manifest;

pub use layout::Artifact;

use crate::{Build, Cfg, Crate, Dependency, Flags, Profiles};
use dep_info::DepInfo;
use fingerprint::Fingerprint;
use layout::{Layout, Unit};
use manifest::Manifest;
use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// What the dependencies of one compilation share.
pub struct Graph {
    shared_flags: Vec<String>,
    /// Those of the crate being compiled, if it was given its profile.
    debug_assertions: Option<bool>,
    /// A `cfg` that this compiler sets by itself, and may have set for a dependency.
    tool: Option<&'static str>,
    crates: Mutex<BTreeMap<Artifact, Dependency>>,
}

struct Built {
    graph: Arc<Graph>,
    unit: Unit,
    manifest_folder: PathBuf,
    dep_info: DepInfo,
    fingerprint: Fingerprint,
    flags: Flags,
    script_cfgs: OnceLock<Option<Vec<Cfg>>>,
    debug_assertions: OnceLock<Option<bool>>,
    /// In the order of the fingerprint's links.
    dependencies: Vec<OnceLock<Dependency>>,
}

impl Graph {
    /// That below the crate which `program` compiles with `flags`.
    pub fn new(flags: &Flags, has_profile: bool, program: &str) -> Self {
        Self {
            shared_flags: flags.shared_with_dependencies(),
            debug_assertions: flags.cfg("debug_assertions", None).filter(|_| has_profile),
            tool: ["clippy", "miri"]
                .into_iter()
                .find(|tool| program.starts_with(tool)),
            crates: Mutex::default(),
        }
    }

    pub fn crate_of(self: &Arc<Self>, artifact: Artifact) -> Dependency {
        let mut crates = self.crates.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = crates.entry(artifact);
        entry
            .or_insert_with_key(|artifact| self.read(artifact))
            .clone()
    }

    fn read(self: &Arc<Self>, artifact: &Artifact) -> Dependency {
        let lacks = |what: &str| format!("cannot find {what} of `{}`", artifact.library);
        let mut dep_info =
            DepInfo::read(&artifact.dep_info).ok_or_else(|| lacks("the list of source files"))?;
        let (base, manifest) =
            find_package(artifact, &dep_info.files[0]).ok_or_else(|| lacks("the manifest"))?;
        for file in &mut dep_info.files {
            *file = base.join(&file);
        }
        let identity = manifest
            .identity(dep_info.files[0].clone())
            .ok_or_else(|| lacks("the edition"))?;
        let unit = artifact.unit(&identity.package);
        let fingerprint = Fingerprint::of(&unit, &artifact.library)
            .ok_or_else(|| lacks("cargo's record of the features"))?;

        let is_given = |flag: &&String| !fingerprint.rustflags.contains(flag);
        let shared = self.shared_flags.iter().filter(is_given);
        let mut flags = Flags::parse(shared.chain(&fingerprint.rustflags).cloned());
        flags.is_proc_macro = identity.is_proc_macro;
        let feature = |name| Cfg::parse(&format!("feature=\"{name}\""));
        flags.cfgs.extend(fingerprint.features.iter().map(feature));
        let built = Built {
            graph: self.clone(),
            unit,
            manifest_folder: manifest.folder,
            dep_info,
            flags,
            script_cfgs: OnceLock::new(),
            debug_assertions: OnceLock::new(),
            dependencies: fingerprint.links.iter().map(|_| OnceLock::new()).collect(),
            fingerprint,
        };
        Ok(Crate::new(identity, Box::new(built)))
    }

    /// The profile's, where it is the same for all packages.
    fn debug_assertions(&self, layout: &Layout) -> Option<bool> {
        let mut folders = workspaces(layout).filter(|folder| folder.join("Cargo.lock").is_file());
        let profiles = Profiles::read(&folders.next()?);
        // A package from outside the workspace is compiled in its own folder.
        if !folders.all(|folder| Profiles::read(&folder).treat_packages_alike())
            || caller::may_set("debug-assertions")
        {
            return None;
        }
        let names = match layout.folder.file_name()?.to_str()? {
            "debug" => ["dev", "test"],
            "release" => ["release", "bench"],
            custom => [custom; 2],
        };
        let [first, second] = names.map(|name| profiles.debug_assertions(name));
        // `cargo rustc` may give the crate being compiled a setting of its own.
        match self.debug_assertions {
            Some(ours) => [first, second].contains(&Some(ours)).then_some(ours),
            None => first.filter(|_| first == second),
        }
    }
}

/// The folders that may be the workspace's. Cargo compiles its members there.
fn workspaces(layout: &Layout) -> impl Iterator<Item = PathBuf> {
    let above = layout.folder.ancestors().map(Path::to_owned);
    env::current_dir().into_iter().chain(above)
}

/// The folder that `root` is relative to, and the manifest of the package that built `artifact`.
fn find_package(artifact: &Artifact, root: &Path) -> Option<(PathBuf, Manifest)> {
    workspaces(&artifact.layout).find_map(|base| {
        let root = Some(base.join(root)).filter(|root| root.is_file())?;
        let mut manifests = root.ancestors().skip(1).filter_map(Manifest::in_folder);
        let is_it =
            |manifest: &Manifest| manifest.package().is_some_and(|name| artifact.is_of(name));
        Some((base, manifests.find(is_it)?))
    })
}

impl Built {
    fn read_script_cfgs(&self) -> Option<Vec<Cfg>> {
        let mut cfgs = Vec::new();
        for script in &self.fingerprint.scripts {
            let output = script.script_output(&self.unit)?;
            let instructions = output
                .lines()
                .filter_map(|line| line.trim().strip_prefix("cargo:"));
            let settings = instructions
                .filter_map(|text| text.trim_start_matches(':').strip_prefix("rustc-cfg="));
            cfgs.extend(settings.map(Cfg::parse));
        }
        Some(cfgs)
    }
}

impl Build for Built {
    fn cfg(&self, name: &str, value: Option<&str>) -> Option<bool> {
        if (name, value) == ("debug_assertions", None) {
            let of_profile = || self.graph.debug_assertions(&self.unit.layout);
            let explicit = self.flags.explicit_debug_assertions();
            return explicit.or_else(|| *self.debug_assertions.get_or_init(of_profile));
        }
        match self.flags.cfg(name, value)? {
            false if self.graph.tool == Some(name) => None,
            false if !Flags::is_built_in(name) => {
                let cfgs = self.script_cfgs.get_or_init(|| self.read_script_cfgs());
                Cfg::is_among(cfgs.as_ref()?, name, value)
            }
            answer => Some(answer),
        }
    }

    /// The compiler lists every variable that the crate asked for.
    fn env(&self, name: &str) -> Option<String> {
        let listed = self.dep_info.variables.iter().find(|known| known.0 == name);
        let folder = || {
            self.manifest_folder
                .to_str()
                .filter(|_| name == "CARGO_MANIFEST_DIR")
        };
        listed
            .map(|(_, value)| &**value)
            .or_else(folder)
            .map(str::to_owned)
    }

    fn dependency_names(&self) -> Vec<String> {
        let links = self.fingerprint.links.iter();
        links.map(|link| link.name.clone()).collect()
    }

    fn dependency(&self, name: &str) -> Option<Dependency> {
        let links = &self.fingerprint.links;
        let index = links.iter().position(|link| link.name == name)?;
        let find = || match links[index].library(&self.unit.layout) {
            Some((unit, library)) => self.graph.crate_of(unit.artifact(&library)),
            None => Err(format!("cannot find cargo's record of `{name}`")),
        };
        Some(self.dependencies[index].get_or_init(find).clone())
    }

    fn name_of_package(&self, package: &str) -> Option<String> {
        let mut links = self.fingerprint.links.iter();
        let link = links.find(|link| link.is_of(&self.unit.layout, package))?;
        Some(link.name.clone())
    }

    fn files(&self) -> Option<Vec<PathBuf>> {
        Some(self.dep_info.files.clone())
    }

    fn with_tests(&self) -> Option<Box<dyn Build>> {
        None
    }
}
