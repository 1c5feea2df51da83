//! What the crates of one workspace share. Each part is fetched when it is first needed.

use super::cargo::Cargo;
use super::graph::Graph;
use super::metadata::{Kind, Package};
use super::{features, scripts};
use probfp_cargo::{Crate, Profiles};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

pub struct Plan {
    pub cargo: Cargo,
    pub members: Vec<Package>,
    pub profiles: Profiles,
    /// The target's triple.
    platform: String,
    /// The compiler's arguments for it, `RUSTFLAGS` among them.
    pub flags: Vec<String>,
    /// That of `cargo build`, and that of `cargo test`.
    builds: [Fetched; 2],
}

#[derive(Default)]
struct Fetched {
    graph: OnceLock<Result<Graph, String>>,
    scripts: OnceLock<BTreeMap<String, Vec<scripts::Script>>>,
    libraries: Mutex<BTreeMap<String, Arc<Crate>>>,
}

impl Plan {
    /// Reads cargo's configuration for the workspace in `folder`.
    pub fn new(cargo: Cargo, members: Vec<Package>, folder: &Path) -> Result<Self, String> {
        let complain = |error| format!("cannot read cargo's configuration: {error}");
        let config = cargo_config2::Config::load().map_err(complain)?;
        let mut targets = config
            .build_target_for_cli(&cargo.options.target)
            .map_err(complain)?;
        if targets.len() > 1 {
            return Err("cargo builds for several targets here; choose one with `--target`".into());
        }
        let platform = match targets.pop() {
            Some(target) => target,
            None => config.host_triple().map_err(complain)?.to_owned(),
        };
        let profiles = Profiles::read(folder);
        let mut flags = vec![format!("--target={platform}")];
        flags.extend(
            profiles
                .setting(cargo.profile(), "panic")
                .map(|how| format!("-Cpanic={how}")),
        );
        let rustflags = config.rustflags(&*platform).map_err(complain)?;
        flags.extend(rustflags.unwrap_or_default().flags);
        Ok(Self {
            cargo,
            members,
            profiles,
            platform,
            flags,
            builds: Default::default(),
        })
    }

    pub fn graph(&self, has_tests: bool) -> Result<&Graph, String> {
        let graph = &self.builds[usize::from(has_tests)].graph;
        let fetch = || Graph::fetch(&self.cargo, &self.platform, has_tests);
        graph.get_or_init(fetch).as_ref().map_err(String::clone)
    }

    /// The runs of a package's build script.
    pub fn scripts(&self, package: &Package, has_tests: bool) -> &[scripts::Script] {
        // Tests can take long to build, and change a script only through its features.
        let has_tests = has_tests && !self.stands_alone(package, true);
        let scripts = &self.builds[usize::from(has_tests)].scripts;
        let scripts = scripts.get_or_init(|| scripts::run(&self.cargo, has_tests));
        scripts.get(&package.id).map_or(&[], Vec::as_slice)
    }

    /// The one `Crate` of a package's library.
    pub fn library(
        &self,
        package: &Package,
        has_tests: bool,
        make: impl FnOnce() -> Arc<Crate>,
    ) -> Arc<Crate> {
        let libraries = self.builds[usize::from(has_tests)].libraries.lock();
        let mut libraries = libraries.unwrap_or_else(std::sync::PoisonError::into_inner);
        libraries
            .entry(package.id.clone())
            .or_insert_with(make)
            .clone()
    }

    pub fn is_member(&self, package: &Package) -> bool {
        self.members.iter().any(|member| member.id == package.id)
    }

    /// Whether it is selected, and no other selected package can turn its features on.
    fn stands_alone(&self, package: &Package, has_tests: bool) -> bool {
        let mut pending: Vec<&Package> = self.members.iter().collect();
        pending.retain(|member| self.cargo.packages.contains(&member.name));
        let selected: Vec<&str> = pending.iter().map(|member| &*member.id).collect();
        let mut reached = BTreeSet::new();
        while let Some(dependent) = pending.pop() {
            let has_dev = has_tests && selected.contains(&&*dependent.id);
            let requirements = dependent.dependencies.iter();
            for requirement in requirements.filter(|each| has_dev || each.kind != Some(Kind::Dev)) {
                // By name, since `[patch]` may lead to a member too.
                let named = self
                    .members
                    .iter()
                    .filter(|member| member.name == requirement.name);
                pending.extend(named.filter(|member| reached.insert(&member.id)));
            }
        }
        selected.contains(&&*package.id) && !reached.contains(&package.id)
    }

    pub fn features(&self, package: &Package, has_tests: bool) -> Result<BTreeSet<String>, String> {
        if self.stands_alone(package, has_tests) {
            return Ok(features::requested(package, &self.cargo.options));
        }
        let features = self.graph(has_tests)?.features.get(&package.id).cloned();
        features.ok_or_else(|| format!("`{}` is not part of this build", package.name))
    }
}
