use super::crates_of;
use crate::args::BuildOptions;
use probfp_cargo::Crate;
use std::fs;
use std::path::Path;
use std::sync::Arc;
use tempfile::TempDir;

const APP: &str = r#"
package = { name = "app", edition = "2021" }
[workspace]
[features]
default = ["plain"]
plain = []
fast = ["extra/wide", "renamed/fast"]
[dependencies]
renamed = { package = "the-leaf", path = "leaf" }
extra = { path = "extra", optional = true }
[dev-dependencies]
renamed = { package = "the-leaf", path = "leaf", features = ["tested"] }
[build-dependencies]
renamed = { package = "the-leaf", path = "leaf", features = ["scripted"] }
"#;

const LEAF: &str = r#"
package = { name = "the-leaf", version = "1.2.3", edition = "2018" }
features = { fast = [], tested = [], scripted = [] }
"#;

/// The library, the binary and the build script of a package whose library does not compile.
fn app(options: &BuildOptions) -> (TempDir, Vec<Arc<Crate>>) {
    let folder = TempDir::new().unwrap();
    for (file, text) in [
        ("Cargo.toml", APP),
        ("src/lib.rs", "compile_error!(\"\");"),
        ("src/main.rs", "fn main() {}"),
        (
            "build.rs",
            "fn main() { println!(\"cargo:rustc-cfg=probed\"); }",
        ),
        ("leaf/Cargo.toml", LEAF),
        ("leaf/src/lib.rs", ""),
        (
            "extra/Cargo.toml",
            "package.name = 'extra'\nfeatures.wide = []",
        ),
        ("extra/src/lib.rs", ""),
    ] {
        let file = folder.path().join(file);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, text).unwrap();
    }
    let crates = crates_of(&folder.path().join("Cargo.toml"), options).unwrap();
    (folder, crates)
}

fn features(krate: &Crate, names: &[&'static str]) -> Vec<&'static str> {
    let is_on = |name: &&str| krate.cfg("feature", Some(name)).unwrap();
    names.iter().copied().filter(is_on).collect()
}

fn dependency(krate: &Crate, name: &str) -> Arc<Crate> {
    krate.dependency(name).unwrap().unwrap()
}

#[test]
fn the_manifest_answers_without_cargo_resolving_or_building() {
    let (folder, crates) = app(&BuildOptions {
        features: vec!["fast".into()],
        no_default_features: true,
        target: Some("wasm32-unknown-unknown".into()),
        release: true,
        ..BuildOptions::default()
    });
    let library = &crates[0];
    assert_eq!(
        features(library, &["plain", "fast", "extra"]),
        ["fast", "extra"]
    );
    assert_eq!(library.dependency_names(), ["extra", "renamed"]);
    assert_eq!(library.name_of_package("the-leaf").unwrap(), "renamed");
    assert!(library.dependency("std").is_none());
    assert_eq!(library.cfg("target_arch", Some("wasm32")), Some(true));
    assert_eq!(library.cfg("debug_assertions", None), Some(false));
    assert_eq!(library.cfg("test", None), Some(false));
    assert_eq!(library.with_tests().cfg("test", None), Some(true));
    assert!(Arc::ptr_eq(&dependency(&crates[1], "app"), library));
    assert!(!folder.path().join("Cargo.lock").exists());
}

#[test]
fn tests_and_build_scripts_add_no_features_to_a_build() {
    let all = ["fast", "tested", "scripted"];
    let (_folder, crates) = app(&BuildOptions::default());
    assert_eq!(crates[0].dependency_names(), ["renamed"]);
    let leaf = dependency(&crates[0], "renamed");
    assert_eq!((leaf.version(), leaf.edition()), (Some([1, 2, 3]), 2018));
    assert!(features(&leaf, &all).is_empty());
    assert!(Arc::ptr_eq(&dependency(&crates[1], "renamed"), &leaf));
    let tested = dependency(&crates[0].with_tests(), "renamed");
    assert_eq!(features(&tested, &all), ["tested"]);

    let (_folder, crates) = app(&BuildOptions {
        all_features: true,
        ..BuildOptions::default()
    });
    assert_eq!(features(&dependency(&crates[0], "renamed"), &all), ["fast"]);
    assert_eq!(
        features(&dependency(&crates[0], "extra"), &["wide"]),
        ["wide"]
    );
}

#[test]
fn a_build_script_is_heard_though_the_crate_does_not_compile() {
    let (_folder, crates) = app(&BuildOptions::default());
    assert_eq!(crates[0].cfg("probed", None), Some(true));
    assert_eq!(crates[0].cfg("other", None), Some(false));
    assert!(Path::new(&crates[0].env("OUT_DIR").unwrap()).is_dir());
}
