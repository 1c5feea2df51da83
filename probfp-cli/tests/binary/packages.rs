//! Cargo's ways of selecting packages.

use crate::{Project, Run, SUM, field};
use std::path::Path;

pub fn manifest(name: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2021\"\n")
}

fn workspace() -> Project {
    Project::with(&[
        (
            "Cargo.toml",
            "[workspace]\nmembers = [\"one\", \"two\"]\nresolver = \"2\"\n",
        ),
        ("one/Cargo.toml", &manifest("one")),
        ("one/src/lib.rs", "pub mod inner;\n"),
        ("one/src/inner.rs", &SUM.replace("sum", "first")),
        ("one/src/orphan.rs", &SUM.replace("sum", "orphan")),
        ("two/Cargo.toml", &manifest("two")),
        ("two/src/main.rs", &SUM.replace("sum", "second")),
    ])
}

#[test]
fn flags_select_packages() {
    let project = workspace();
    let names = |flags: &[&str]| field(&project.json(flags, 0), "name").join(" ");
    assert_eq!(names(&[]), "first second");
    assert_eq!(names(&["-p", "two"]), "second");
    assert_eq!(names(&["--manifest-path", "one/Cargo.toml"]), "first");
    assert_eq!(
        names(&["--manifest-path", "one/Cargo.toml", "--workspace"]),
        "first second"
    );
    project
        .run(&["check", "-p", "three"])
        .expect_refusal(&["`three`", "one, two"]);
    Project::with(&[])
        .run(&["check"])
        .expect_refusal(&["Cargo.toml"]);
}

#[test]
fn cargo_runs_it_as_a_subcommand_in_a_member() {
    let project = workspace();
    let folder = Path::new(env!("CARGO_BIN_EXE_cargo-probfp"))
        .parent()
        .unwrap();
    let mut cargo = project.command(env!("CARGO"));
    // An empty home keeps an installed copy from being found first.
    cargo
        .env("PATH", folder)
        .env("CARGO_HOME", project.path("home"))
        .current_dir(project.path("one"));
    Run::of(cargo.args(["probfp", "explain", "inner::first"])).expect(0, &["src/inner.rs:4"]);
}

#[test]
fn cargos_flags_are_never_ignored() {
    let project = workspace();
    project
        .run(&["check", "--features", "absent"])
        .expect_refusal(&["feature `absent`"]);
    Project::with(&[("sum.rs", SUM)])
        .run(&["check", "--release", "sum.rs"])
        .expect_refusal(&["need a package"]);
}
