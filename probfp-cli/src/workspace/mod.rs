//! The crates of the selected packages, as cargo would compile them.
//!
//! The manifests tell most. Cargo is asked for the `graph` of dependencies, and to run build
//! `scripts`, only when an answer rests on them.

mod cargo;
mod features;
mod graph;
mod metadata;
mod plan;
mod scripts;
#[cfg(test)]
mod tests;
mod unit;

use crate::args::{BuildOptions, Selection};
use crate::unusable;
use cargo::Cargo;
use metadata::{Metadata, Package};
use plan::Plan;
use probfp_cargo::Crate;
use probfp_syntax::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

/// Each library, binary, example, test and benchmark of the selected packages.
pub fn crates(selection: &Selection, build: &BuildOptions) -> Result<Vec<Arc<Crate>>, Error> {
    let (mut cargo, metadata) =
        open(selection.manifest_path.clone(), build).map_err(|complaint| Error {
            help: Some(
                "run this in a package, or name a .rs file, an FPCore file or a folder".into(),
            ),
            ..unusable(complaint)
        })?;
    let names: Vec<&str> = metadata
        .packages
        .iter()
        .map(|package| &*package.name)
        .collect();
    if let Some(unknown) = (selection.packages.iter()).find(|name| !names.contains(&name.as_str()))
    {
        return Err(Error {
            help: Some(format!("its packages are {}", names.join(", "))),
            ..unusable(format!("the workspace has no package `{unknown}`"))
        });
    }
    let is_selected = |package: &&Package| match selection.packages[..] {
        [] => selection.workspace || metadata.workspace_default_members.contains(&package.id),
        _ => selection.packages.contains(&package.name),
    };
    let selected = metadata.packages.iter().filter(is_selected);
    cargo.packages = selected.map(|package| package.name.clone()).collect();
    targets(cargo, metadata)
}

/// That of the selected workspace.
pub fn target_folder(selection: &Selection) -> Result<PathBuf, String> {
    Ok(open(manifest(selection), &selection.build)?
        .1
        .target_directory)
}

/// Cargo with these arguments, or else running every test, for what is selected.
pub fn cargo_run(selection: &Selection, arguments: &[String]) -> Command {
    let default = ["test", "--no-fail-fast"].map(String::from);
    let arguments = if arguments.is_empty() {
        &default
    } else {
        arguments
    };
    let cargo = Cargo {
        manifest_path: manifest(selection),
        packages: selection.packages.clone(),
        options: selection.build.clone(),
    };
    // The flags follow the subcommand, since `run` takes all after a plain word for the program.
    let split = arguments
        .len()
        .min(1 + usize::from(arguments[0] == "nextest"));
    let flags = [
        (selection.workspace, "--workspace"),
        (selection.build.release, "--release"),
        (selection.quiet, "--quiet"),
    ];
    let mut command = cargo::program();
    command
        .args(&arguments[..split])
        .args(cargo.manifest_flag())
        .args(cargo.selection_flags());
    command.args(
        flags
            .into_iter()
            .filter_map(|(is_set, flag)| is_set.then_some(flag)),
    );
    command.args(&arguments[split..]);
    command
}

fn manifest(selection: &Selection) -> Option<PathBuf> {
    let around = |path: &PathBuf| {
        Some(path.join("Cargo.toml"))
            .filter(|own| own.is_file())
            .or_else(|| manifest_around(path))
    };
    selection
        .manifest_path
        .clone()
        .or_else(|| around(selection.paths.first()?))
}

/// The manifest nearest to a file.
pub fn manifest_around(file: &Path) -> Option<PathBuf> {
    let file = file.canonicalize().ok()?;
    let mut manifests = file
        .ancestors()
        .skip(1)
        .map(|folder| folder.join("Cargo.toml"));
    manifests.find(|manifest| manifest.is_file())
}

/// The crates of the package with this manifest. There are none if cargo cannot read it.
pub fn crates_of(manifest: &Path, options: &BuildOptions) -> Result<Vec<Arc<Crate>>, Error> {
    let Ok((mut cargo, metadata)) = open(Some(manifest.to_owned()), options) else {
        return Ok(Vec::new());
    };
    let is_it = |package: &&Package| {
        package.manifest_path.canonicalize().ok() == manifest.canonicalize().ok()
    };
    let Some(package) = metadata.packages.iter().find(is_it) else {
        return Ok(Vec::new());
    };
    cargo.packages.push(package.name.clone());
    targets(cargo, metadata)
}

fn open(
    manifest_path: Option<PathBuf>,
    options: &BuildOptions,
) -> Result<(Cargo, Metadata), String> {
    let cargo = Cargo {
        manifest_path,
        packages: Vec::new(),
        options: options.clone(),
    };
    let metadata = Metadata::read(cargo.command("metadata").arg("--no-deps"))?;
    Ok((cargo, metadata))
}

fn targets(cargo: Cargo, metadata: Metadata) -> Result<Vec<Arc<Crate>>, Error> {
    let plan =
        Arc::new(Plan::new(cargo, metadata.packages, &metadata.workspace_root).map_err(unusable)?);
    let selected =
        || (plan.members.iter()).filter(|member| plan.cargo.packages.contains(&member.name));
    let is_unknown = |item: &&str| !selected().any(|package| features::is_known(package, item));
    if let Some(unknown) = plan.cargo.options.features().find(is_unknown) {
        return Err(unusable(format!(
            "no selected package has the feature `{unknown}`"
        )));
    }
    let mut crates = Vec::new();
    for package in selected() {
        crates.extend(
            package
                .targets
                .iter()
                .map(|target| unit::root(&plan, package, target)),
        );
    }
    Ok(crates)
}
