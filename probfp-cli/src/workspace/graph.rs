//! The packages of a build, with the features that cargo would give them.
//!
//! `cargo metadata` has the files and the names, but merges the features of all builds.
//! `cargo tree` resolves them as `cargo build` does.

use super::cargo::{Cargo, answer};
use super::metadata::{Edge, Kind, Metadata, Package};
use std::collections::{BTreeMap, BTreeSet};

pub struct Graph {
    /// By their ids, as all of these are.
    pub packages: BTreeMap<String, Package>,
    /// Procedural macros and what only they need are left out.
    pub features: BTreeMap<String, BTreeSet<String>>,
    pub edges: BTreeMap<String, Vec<Edge>>,
}

impl Graph {
    /// That of `cargo build`, or of `cargo test`. This may download packages.
    pub fn fetch(cargo: &Cargo, platform: &str, has_tests: bool) -> Result<Self, String> {
        let mut metadata = cargo.command("metadata");
        metadata.args(["--filter-platform", platform]);
        // Its feature flags select by other rules, so ask for enough.
        let has_more = cargo.options.all_features || cargo.options.features().next().is_some();
        let metadata = Metadata::read(metadata.args(has_more.then_some("--all-features")))?;

        let mut tree = cargo.selecting("tree");
        tree.args([
            "--prefix=depth",
            "--format=|{f}|{p}",
            "--edges=normal,no-proc-macro",
        ]);
        let tree = answer(tree.args(has_tests.then_some("--edges=dev")))?;
        let mut features = BTreeMap::new();
        let mut links = BTreeSet::new();
        let mut ancestors: Vec<&str> = Vec::new();
        for line in tree.lines().filter(|line| !line.is_empty()) {
            let (depth, enabled, package) = read_line(line, &metadata.packages)
                .ok_or_else(|| format!("cannot read `{line}` from `cargo tree`"))?;
            ancestors.truncate(depth);
            links.extend(ancestors.last().map(|&parent| (parent, &*package.id)));
            ancestors.push(&package.id);
            let known = features
                .entry(package.id.clone())
                .or_insert(enabled.clone());
            if *known != enabled {
                return Err(format!(
                    "`{}` is built with two sets of features",
                    package.name
                ));
            }
        }

        let is_macro = |id: &str| {
            (metadata.packages.iter()).any(|package| package.id == id && package.is_proc_macro())
        };
        let nodes = metadata
            .resolve
            .into_iter()
            .flat_map(|resolve| resolve.nodes);
        let edges = nodes.map(|mut node| {
            node.deps
                .retain(|edge| links.contains(&(&*node.id, &*edge.pkg)) || is_macro(&edge.pkg));
            (node.id, node.deps)
        });
        Ok(Self {
            edges: edges.collect(),
            packages: (metadata.packages.into_iter())
                .map(|package| (package.id.clone(), package))
                .collect(),
            features,
        })
    }

    /// The names and packages of the dependencies of these kinds.
    pub fn dependencies<'a>(
        &'a self,
        id: &str,
        kinds: &'a [Option<Kind>],
    ) -> impl Iterator<Item = (&'a str, &'a Package)> {
        let edges = self.edges.get(id).into_iter().flatten();
        edges
            .filter(|edge| edge.dep_kinds.iter().any(|each| kinds.contains(&each.kind)))
            .filter_map(|edge| Some((&*edge.name, self.packages.get(&edge.pkg)?)))
    }
}

/// `depth|features|name vVERSION (source)`
fn read_line<'a>(
    line: &str,
    packages: &'a [Package],
) -> Option<(usize, BTreeSet<String>, &'a Package)> {
    let (depth, rest) = line.split_once('|')?;
    let (features, label) = rest.split_once('|')?;
    let mut words = label.split(' ');
    let (name, version) = (words.next()?, words.next()?.strip_prefix('v')?);
    let mut alike: Vec<&Package> = packages.iter().collect();
    alike.retain(|package| package.name == name && package.version == version);
    if alike.len() > 1 {
        let source = label
            .trim_end_matches(" (*)")
            .split_once(" (")
            .map(|parts| parts.1.trim_end_matches(')'));
        alike.retain(|package| match (&package.source, source) {
            (None, source) => package.folder().to_str() == source,
            (Some(own), Some(source)) => own.contains(source),
            (Some(own), None) => own.ends_with("crates.io-index"),
        });
    }
    let features = features.split_terminator(',').map(str::to_owned).collect();
    (alike.len() == 1).then_some((depth.parse().ok()?, features, *alike.first()?))
}
