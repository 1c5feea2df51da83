//! One target of one package, as cargo would compile it.

use super::features;
use super::metadata::{Kind, Package, Requirement, Target};
use super::plan::Plan;
use super::scripts::Script;
use probfp_cargo::{Build, Cfg, Crate, Dependency, Flags, Identity, parse_version};
use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};
use std::{env, fs};

/// The `cfg`s that tools set. They are not worth running a build script for.
const OF_TOOLS: [&str; 6] = ["clippy", "doc", "doctest", "miri", "rustfmt", "test"];

struct Unit {
    plan: Arc<Plan>,
    package: Package,
    target: Target,
    flags: Flags,
    /// It is part of what `cargo test` builds.
    has_tests: bool,
    /// It is compiled with `--test`.
    is_test: bool,
    features: OnceLock<Option<BTreeSet<String>>>,
}

/// The crate of a target, in the first of `cargo build` and `cargo test` that compiles it.
pub fn root(plan: &Arc<Plan>, package: &Package, target: &Target) -> Arc<Crate> {
    if target.is_library() {
        return library(plan, package, target, false);
    }
    let is_test = target.is("test") || target.is("bench");
    Unit::new(
        plan,
        package,
        target,
        is_test || target.is("example"),
        is_test,
    )
    .into_crate()
}

fn library(plan: &Arc<Plan>, package: &Package, target: &Target, has_tests: bool) -> Arc<Crate> {
    let make = || Unit::new(plan, package, target, has_tests, false).into_crate();
    plan.library(package, has_tests, make)
}

fn identifier(name: &str) -> String {
    name.replace('-', "_")
}

impl Unit {
    fn new(
        plan: &Arc<Plan>,
        package: &Package,
        target: &Target,
        has_tests: bool,
        is_test: bool,
    ) -> Self {
        let mut flags = plan.flags.clone();
        flags.extend(is_test.then(|| "--test".into()));
        flags.extend(
            target
                .is("proc-macro")
                .then(|| "--crate-type=proc-macro".into()),
        );
        Self {
            plan: plan.clone(),
            package: package.clone(),
            target: target.clone(),
            flags: Flags::parse(flags),
            has_tests,
            is_test,
            features: OnceLock::new(),
        }
    }

    fn into_crate(self) -> Arc<Crate> {
        let identity = Identity {
            root: Some(self.target.src_path.clone()),
            package: self.package.name.clone(),
            version: parse_version(&self.package.version),
            edition: self.target.edition.parse().unwrap_or(u16::MAX),
            is_proc_macro: self.target.is("proc-macro"),
        };
        Crate::new(identity, Box::new(self))
    }

    fn features(&self) -> Option<&BTreeSet<String>> {
        let find = || self.plan.features(&self.package, self.has_tests).ok();
        self.features.get_or_init(find).as_ref()
    }

    /// The build script, unless this is it.
    fn script(&self) -> Option<&Target> {
        self.package
            .build_script()
            .filter(|_| !self.target.is("custom-build"))
    }

    /// What every run of the build script agrees on.
    fn ask_script<T: PartialEq>(&self, ask: impl Fn(&Script) -> Option<T>) -> Option<T> {
        let mut answers = self
            .plan
            .scripts(&self.package, self.has_tests)
            .iter()
            .map(ask);
        let first = answers.next()?;
        answers.all(|other| other == first).then_some(first)?
    }

    /// Whether the build script may set a `cfg`. One that sets a feature of the manifest spells it out.
    fn script_may_set(&self, name: &str, value: Option<&str>) -> bool {
        let Some(script) = self.script() else {
            return false;
        };
        if name == "feature" && value.is_some_and(|value| self.package.features.contains_key(value))
        {
            let text = fs::read_to_string(&script.src_path);
            return text.map_or(true, |text| {
                text.contains("cfg=feature") || text.contains("\"feature=")
            });
        }
        // A script of one file and no dependencies says what it does.
        let is_alone = !self
            .package
            .dependencies
            .iter()
            .any(|dependency| dependency.kind == Some(Kind::Build));
        let is_silent = |text: String| {
            ["rustc-cfg", "mod ", "include!", "Command"]
                .iter()
                .all(|sign| !text.contains(sign))
        };
        !(Flags::is_built_in(name)
            || OF_TOOLS.contains(&name)
            || is_alone && fs::read_to_string(&script.src_path).is_ok_and(is_silent))
    }

    fn kinds(&self) -> &'static [Option<Kind>] {
        match self.has_tests && (self.is_test || !self.target.is_library()) {
            _ if self.target.is("custom-build") => &[Some(Kind::Build)],
            true => &[None, Some(Kind::Dev)],
            false => &[None],
        }
    }

    /// The library of its own package, which its other targets can use.
    fn own_library(&self) -> Option<&Target> {
        let has_it = !self.target.is_library() && !self.target.is("custom-build");
        self.package.library().filter(|_| has_it)
    }

    /// The name and the package of each dependency. The manifest alone tells those of a member.
    fn names(&self) -> Vec<(String, &str)> {
        let own = self
            .own_library()
            .map(|library| (identifier(&library.name), &*self.package.name));
        let mut names = Vec::from_iter(own);
        if self.plan.is_member(&self.package) {
            let requirements = self.package.dependencies.iter();
            let active = requirements.filter(|requirement| self.is_active(requirement));
            names.extend(active.map(|requirement| (self.name_of(requirement), &*requirement.name)));
        } else if let Ok(graph) = self.plan.graph(self.has_tests) {
            let dependencies = graph.dependencies(&self.package.id, self.kinds());
            names.extend(dependencies.map(|(name, package)| (name.to_owned(), &*package.name)));
        }
        names.sort();
        names.dedup();
        names
    }

    fn is_active(&self, requirement: &Requirement) -> bool {
        let is_on = |enabled: &BTreeSet<String>| {
            let implied = enabled
                .iter()
                .filter_map(|name| self.package.features.get(name));
            let items = implied.flatten().map(String::as_str);
            features::activates(items.chain(self.plan.cargo.options.features()), requirement)
        };
        self.kinds().contains(&requirement.kind)
            && (!requirement.optional || self.features().is_none_or(is_on))
    }

    fn name_of(&self, requirement: &Requirement) -> String {
        let mut members = self.plan.members.iter();
        let member = members.find(|member| Some(member.folder()) == requirement.path.as_deref());
        match member.and_then(Package::library) {
            Some(library) if requirement.rename.is_none() => identifier(&library.name),
            _ => identifier(requirement.key()),
        }
    }

    fn resolve(&self, name: &str) -> Dependency {
        let own = self
            .own_library()
            .filter(|library| identifier(&library.name) == name);
        if let Some(own) = own {
            return Ok(library(&self.plan, &self.package, own, self.has_tests));
        }
        let graph = self.plan.graph(self.has_tests);
        let graph = graph.map_err(|reason| format!("cargo cannot find `{name}`: {reason}"))?;
        let mut dependencies = graph.dependencies(&self.package.id, self.kinds());
        let found = dependencies.find(|each| each.0 == name && !self.target.is("custom-build"));
        match found.and_then(|(_, package)| Some((package, package.library()?))) {
            Some((package, target)) => Ok(library(&self.plan, package, target, self.has_tests)),
            None => Err(format!(
                "`cargo build` compiles no library called `{name}` for this target"
            )),
        }
    }
}

impl Build for Unit {
    fn cfg(&self, name: &str, value: Option<&str>) -> Option<bool> {
        match (name, value) {
            ("debug_assertions", None) => {
                let of_profile = || {
                    self.plan
                        .profiles
                        .debug_assertions(self.plan.cargo.profile())
                };
                return self.flags.explicit_debug_assertions().or_else(of_profile);
            }
            ("feature", Some(feature))
                if self.package.features.contains_key(feature)
                    && self.features()?.contains(feature) =>
            {
                return Some(true);
            }
            _ => {}
        }
        match self.flags.cfg(name, value)? {
            false if self.script_may_set(name, value) => self.ask_script(|script| {
                let cfgs: Vec<Cfg> = script.cfgs.iter().map(|text| Cfg::parse(text)).collect();
                Cfg::is_among(&cfgs, name, value)
            }),
            answer => Some(answer),
        }
    }

    fn env(&self, name: &str) -> Option<String> {
        match name {
            "CARGO_MANIFEST_DIR" => self.package.folder().to_str().map(str::to_owned),
            "CARGO_PKG_NAME" => Some(self.package.name.clone()),
            "CARGO_PKG_VERSION" => Some(self.package.version.clone()),
            "CARGO_CRATE_NAME" => Some(identifier(&self.target.name)),
            // This process may have been started by cargo, for another package.
            _ if name.starts_with("CARGO_") => None,
            _ if self.script().is_none() => env::var(name).ok(),
            "OUT_DIR" => self.ask_script(|script| Some(script.out_dir.clone())),
            _ => self.ask_script(
                |script| match script.env.iter().rfind(|set| set.0 == name) {
                    Some((_, value)) => Some(value.clone()),
                    None => env::var(name).ok(),
                },
            ),
        }
    }

    fn dependency_names(&self) -> Vec<String> {
        self.names().into_iter().map(|(name, _)| name).collect()
    }

    fn dependency(&self, name: &str) -> Option<Dependency> {
        let is_known = self.names().iter().any(|known| known.0 == name);
        is_known.then(|| self.resolve(name))
    }

    fn name_of_package(&self, package: &str) -> Option<String> {
        let (name, _) = self.names().into_iter().find(|known| known.1 == package)?;
        Some(name)
    }

    fn with_tests(&self) -> Option<Box<dyn Build>> {
        let is_tested = self.plan.cargo.packages.contains(&self.package.name)
            && self.plan.is_member(&self.package);
        let changes = is_tested && !self.is_test && !self.target.is("custom-build");
        changes.then(|| {
            Box::new(Self::new(
                &self.plan,
                &self.package,
                &self.target,
                true,
                true,
            )) as _
        })
    }
}
