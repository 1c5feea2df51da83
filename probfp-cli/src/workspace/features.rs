//! The features of a package that nothing else in the build depends on.

use super::metadata::{Package, Requirement};
use crate::args::BuildOptions;
use std::collections::BTreeSet;

/// Those that the flags ask for, and all that these turn on.
pub fn requested(package: &Package, options: &BuildOptions) -> BTreeSet<String> {
    let mut pending: Vec<&str> = options.features().collect();
    pending.extend((!options.no_default_features).then_some("default"));
    if options.all_features {
        pending.extend(package.features.keys().map(String::as_str));
    }
    let mut enabled = BTreeSet::new();
    while let Some(item) = pending.pop() {
        let name = match item.split_once('/') {
            Some((owner, feature)) if owner == package.name => feature,
            // This turns on an optional dependency, and with it the feature of the same name.
            Some((owner, _)) if is_optional(package, owner) => owner,
            _ => item,
        };
        if let Some(implied) = package.features.get(name)
            && enabled.insert(name.to_owned())
        {
            pending.extend(implied.iter().map(String::as_str));
        }
    }
    enabled
}

fn is_optional(package: &Package, key: &str) -> bool {
    let mut requirements = package.dependencies.iter();
    requirements.any(|requirement| requirement.optional && requirement.key() == key)
}

/// Whether one of these items of `[features]` or `--features` turns the dependency on.
pub fn activates<'a>(mut items: impl Iterator<Item = &'a str>, requirement: &Requirement) -> bool {
    let key = Some(requirement.key());
    items.any(|item| {
        item.strip_prefix("dep:") == key || item.split_once('/').map(|parts| parts.0) == key
    })
}

/// Whether `--features` may name `item` for this package.
pub fn is_known(package: &Package, item: &str) -> bool {
    match item.split_once('/') {
        Some((owner, feature)) if owner == package.name => package.features.contains_key(feature),
        Some((owner, _)) => (package.dependencies.iter())
            .any(|requirement| requirement.key() == owner.trim_end_matches('?')),
        None => package.features.contains_key(item),
    }
}
