//! Cargo's record of how it built a unit.
//!
//! Cargo empties a unit's hash before it runs the compiler, and writes the hash and the JSON after.
//! It starts a dependent as soon as the metadata is there, so the record may be still to come.

use super::layout::{Layout, Unit, names_in};
use crate::document::Document;
use std::path::Path;
use std::time::{Duration, Instant};
use std::{fs, thread};

/// The longest that a dependency's code generation is waited for.
const PATIENCE: Duration = Duration::from_secs(300);
const PAUSE: Duration = Duration::from_millis(5);
const SCRIPT_RUN: &str = "run-build-script-";
const LIBRARY: &str = "lib-";

pub struct Fingerprint {
    pub features: Vec<String>,
    pub rustflags: Vec<String>,
    /// The libraries that it was given.
    pub links: Vec<Link>,
    /// The runs of its build scripts.
    pub scripts: Vec<Link>,
}

/// A unit that another one needs.
pub struct Link {
    /// What the other calls it.
    pub name: String,
    /// That of its fingerprint, as its file spells it.
    hash: String,
}

/// The result of one look.
enum Look<T> {
    Found(T),
    Pending,
    Missing,
}

fn wait_for<T>(mut look: impl FnMut() -> Look<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        match look() {
            Look::Found(found) => return Some(found),
            Look::Pending if start.elapsed() < PATIENCE => {
                thread::sleep(PAUSE + start.elapsed() / 16)
            }
            _ => return None,
        }
    }
}

impl Fingerprint {
    /// That of a unit's library, once cargo has written it.
    pub fn of(unit: &Unit, library: &str) -> Option<Self> {
        let folder = unit.fingerprints();
        let hash = folder.join(format!("{LIBRARY}{library}"));
        let json = hash.with_extension("json");
        let written = |file: &Path| {
            let facts = file.metadata().ok().filter(|facts| facts.len() > 0)?;
            facts.modified().ok()
        };
        let mut waited_for_json = 0;
        let document = wait_for(|| {
            let Some(hashed) = written(&hash) else {
                let has_other_name = names_in(&folder).any(|name| name.ends_with(".json"));
                return match has_other_name && !hash.exists() {
                    true => Look::Missing,
                    false => Look::Pending,
                };
            };
            // The JSON follows the hash at once, so an older one has only lost its date in a copy.
            waited_for_json += 1;
            let is_final = waited_for_json > 20;
            match Document::read(&json).filter(|_| is_final || written(&json) >= Some(hashed)) {
                Some(document) if document.get("features").is_some() => Look::Found(document),
                _ if is_final => Look::Missing,
                _ => Look::Pending,
            }
        })?;
        Self::parse(&document)
    }

    fn parse(document: &Document) -> Option<Self> {
        let features = document.get("features")?.strip_prefix('[')?;
        let fields: Vec<&str> = document.under("deps.").map(|entry| entry.1).collect();
        let link = |fields: &[&str]| match fields {
            [_package, name, _is_public, hash] => Some(Link {
                name: (*name).to_owned(),
                hash: format!("{:016x}", hash.parse::<u64>().ok()?.swap_bytes()),
            }),
            _ => None,
        };
        let links: Vec<Link> = fields.chunks(4).map(link).collect::<Option<_>>()?;
        let is_script = |link: &Link| link.name.starts_with("build_script_");
        let (scripts, links) = links.into_iter().partition(is_script);
        let rustflags = document.under("rustflags.");
        Some(Self {
            features: features
                .split('"')
                .skip(1)
                .step_by(2)
                .map(Into::into)
                .collect(),
            rustflags: rustflags.map(|entry| entry.1.to_owned()).collect(),
            links,
            scripts,
        })
    }
}

impl Link {
    /// The unit of this library and the library's own name, once cargo has finished it.
    pub fn library(&self, layout: &Layout) -> Option<(Unit, String)> {
        // A procedural macro is built for the build machine.
        let layouts: Vec<Layout> = [layout.clone()]
            .into_iter()
            .chain(layout.of_host())
            .collect();
        let is_named_alike = |package: &str| package.replace('-', "_") == self.name;
        wait_for(|| {
            let mut look = Look::Missing;
            for is_wanted in [&is_named_alike as &dyn Fn(&str) -> bool, &|_| true] {
                for unit in layouts.iter().flat_map(|layout| layout.units(is_wanted)) {
                    match self.name_in(&unit, LIBRARY) {
                        Look::Found(library) => return Look::Found((unit, library)),
                        Look::Pending => look = Look::Pending,
                        Look::Missing => {}
                    }
                }
            }
            look
        })
    }

    /// Whether this library is that of `package`.
    pub fn is_of(&self, layout: &Layout, package: &str) -> bool {
        !layout.units(&|name| name == package).is_empty()
            && self
                .library(layout)
                .is_some_and(|(unit, _)| unit.package == package)
    }

    /// What this build script of `owner` printed. It ended before `owner` was compiled.
    pub fn script_output(&self, owner: &Unit) -> Option<String> {
        let units = owner.layout.units(&|package| package == owner.package);
        let is_it = |unit: &&Unit| matches!(self.name_in(unit, SCRIPT_RUN), Look::Found(_));
        let bytes = fs::read(units.iter().find(is_it)?.script_output()).ok()?;
        Some(String::from_utf8_lossy(&bytes).into_owned())
    }

    /// What follows `prefix` in the name of the unit's file that holds this hash.
    fn name_in(&self, unit: &Unit, prefix: &str) -> Look<String> {
        let folder = unit.fingerprints();
        let mut has_json = false;
        for name in names_in(&folder) {
            if name.ends_with(".json") {
                has_json = true;
            } else if let Some(rest) = name.strip_prefix(prefix) {
                return match fs::read_to_string(folder.join(&name)) {
                    Ok(hash) if hash == self.hash => Look::Found(rest.to_owned()),
                    Ok(hash) if hash.is_empty() => Look::Pending,
                    _ => Look::Missing,
                };
            }
        }
        if has_json {
            Look::Missing
        } else {
            Look::Pending
        }
    }
}
