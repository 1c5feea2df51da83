//! Real cargo builds of a workspace, in which a macro holds each answer against the compiler's own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const WORKSPACE: &str = r#"
[workspace]
members = ["app", "middle", "leaf", "probe"]
resolver = "2"
package = { version = "3.4.5-rc.1", edition = "2018" }
"#;

const APP_MANIFEST: &str = r#"
package = { name = "the-app", version = "1.0.0", edition = "2021" }
features = { fast = [] }
[dependencies]
renamed = { package = "the-middle", path = "../middle", features = ["on"] }
leaf = { path = "../leaf" }
probe = { path = "../probe" }
[dev-dependencies]
leaf = { path = "../leaf", features = ["tested"] }
"#;

/// Each crate exports what the compiler told it, and `probe::ask!` gives what `Crate` finds.
const APP: &str = r#"
//! ```
//! const _: () = assert!(probe::ask!(renamed cfg debug_assertions) == renamed::DEBUG);
//! const _: () = assert!(probe::ask!(renamed cfg scripted by hand));
//! ```
use probe::ask;
const _: () = {
    assert!(ask!(is the-app 1.0.0 2021 lib.rs));
    assert!(ask!(cfg feature fast) == cfg!(feature = "fast"));
    assert!(ask!(cfg test) == cfg!(test));
    assert!(ask!(cfg doc) == cfg!(doc));
    assert!(ask!(cfg debug_assertions) == cfg!(debug_assertions));
    assert!(ask!(cfg panic abort) == cfg!(panic = "abort"));
    assert!(ask!(cfg target_os linux) == cfg!(target_os = "linux"));
    assert!(ask!(calls the-middle renamed));

    assert!(ask!(renamed is the-middle 3.4.5 2018 root.rs));
    assert!(ask!(renamed cfg feature on) && !ask!(renamed cfg feature off));
    assert!(ask!(renamed cfg scripted by hand) && !ask!(renamed cfg scripted));
    assert!(!ask!(renamed cfg test));
    assert!(ask!(renamed cfg debug_assertions) == renamed::DEBUG);
    assert!(ask!(renamed cfg flagged) == renamed::FLAGGED);
    assert!(ask!(renamed cfg target_feature fma) == renamed::FMA);
    assert!(ask!(renamed generates made.rs));
    assert!(ask!(renamed calls leaf twig));

    assert!(ask!(renamed twig is leaf 0.0.0 2015 lib.rs));
    assert!(ask!(renamed twig cfg feature tested) == leaf::TESTED);
    assert!(ask!(renamed twig equals leaf));
    assert!(ask!(renamed probe macro) && !ask!(renamed macro));
};
"#;

const MIDDLE_MANIFEST: &str = r#"
[package]
name = "the-middle"
version.workspace = true
edition = { workspace = true }
[lib]
name = "other_name"
path = "source code/root.rs"
[features]
on = []
off = []
[dependencies]
twig = { package = "leaf", path = "../leaf" }
probe = { path = "../probe" }
"#;

const MIDDLE: &str = r#"
#![allow(unexpected_cfgs)]
include!(concat!(env!("OUT_DIR"), "/made.rs"));
pub const DEBUG: bool = cfg!(debug_assertions);
pub const FLAGGED: bool = cfg!(flagged);
pub const FMA: bool = cfg!(target_feature = "fma");
"#;

const SCRIPT: &str = r#"
fn main() {
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/made.rs", "").unwrap();
    println!("cargo:rerun-if-changed=build.rs\ncargo::rustc-cfg=scripted=\"by hand\"");
}
"#;

const PROBE: &str = r#"
use probfp_cargo::Crate;
use std::{path::Path, sync::Arc};

#[proc_macro]
pub fn ask(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let (text, top) = (input.to_string().replace(" - ", "-"), Crate::compiling().unwrap());
    let words: Vec<&str> = text.split_whitespace().collect();
    let (mut krate, mut words) = (top.clone(), &words[..]);
    while let Some(dependency) = krate.dependency(words[0]) {
        (krate, words) = (dependency.unwrap(), &words[1..]);
    }
    let answer = match *words {
        ["cfg", name] => krate.cfg(name, None).unwrap(),
        ["cfg", name, ..] => krate.cfg(name, Some(&words[2..].join(" "))).unwrap(),
        ["is", package, version, edition, root] => {
            krate.package() == package
                && krate.version().unwrap().map(|part| part.to_string()).join(".") == version
                && krate.edition().to_string() == edition
                && krate.root().unwrap().ends_with(root)
        }
        ["calls", package, name] => krate.name_of_package(package).unwrap() == name,
        ["generates", file] => krate.files().contains(&Path::new(&krate.env("OUT_DIR").unwrap()).join(file)),
        ["equals", name] => Arc::ptr_eq(&krate, &top.dependency(name).unwrap().unwrap()),
        ["macro"] => krate.is_proc_macro(),
        _ => panic!("{text}"),
    };
    answer.to_string().parse().unwrap()
}
"#;

struct Workspace(PathBuf);

impl Workspace {
    fn new() -> Self {
        let this = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("cargo builds"));
        let probe_manifest = format!(
            "package = {{ name = 'probe', edition = '2024' }}\nlib.proc-macro = true\n\
             dependencies.probfp-cargo.path = {:?}",
            env!("CARGO_MANIFEST_DIR")
        );
        for (file, text) in [
            ("Cargo.toml", WORKSPACE),
            (".cargo/config.toml", ""),
            ("app/Cargo.toml", APP_MANIFEST),
            ("app/src/lib.rs", APP),
            ("middle/Cargo.toml", MIDDLE_MANIFEST),
            ("middle/source code/root.rs", MIDDLE),
            ("middle/build.rs", SCRIPT),
            (
                "leaf/Cargo.toml",
                "package.name = 'leaf'\nfeatures.tested = []",
            ),
            (
                "leaf/src/lib.rs",
                "pub const TESTED: bool = cfg!(feature = \"tested\");",
            ),
            ("probe/Cargo.toml", &probe_manifest),
            ("probe/src/lib.rs", PROBE),
        ] {
            this.write(file, text);
        }
        this
    }

    fn write(&self, file: &str, text: &str) {
        let file = self.0.join(file);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, text).unwrap();
    }

    /// The messages, if it fails.
    fn cargo(&self, arguments: &str, rustflags: &str) -> Result<(), String> {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments.split(' ')).current_dir(&self.0);
        cargo.args(["--offline", "--package=the-app", "--target-dir=target"]);
        let output = cargo.env("RUSTFLAGS", rustflags).output().unwrap();
        let messages =
            String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned();
        output.status.success().then_some(()).ok_or(messages)
    }
}

#[test]
fn the_answers_are_the_compilers_own() {
    let workspace = Workspace::new();
    let version = Command::new("rustc")
        .arg("--print=host-tuple")
        .output()
        .unwrap();
    let host = String::from_utf8(version.stdout).unwrap();
    let feature = if cfg!(target_arch = "x86_64") {
        "-Ctarget-feature=+fma"
    } else {
        ""
    };
    for (arguments, rustflags) in [
        ("build", ""),
        ("check --features=fast", ""),
        ("test", ""),
        ("doc --no-deps", ""),
        (
            &format!(
                "check --target={} --config=profile.dev.panic='abort'",
                host.trim()
            ),
            &format!("--cfg flagged -Cdebug-assertions=off {feature}"),
        ),
    ] {
        if let Err(messages) = workspace.cargo(arguments, rustflags) {
            panic!("cargo {arguments}: {messages}");
        }
    }

    // A package with a profile of its own is unknown, which `ask!` does not accept.
    let assert_unknown = |arguments| {
        let messages = workspace.cargo(arguments, "").unwrap_err();
        assert!(
            messages.contains("`Option::unwrap()` on a `None`"),
            "{arguments}: {messages}"
        );
    };
    assert_unknown("check --config=profile.dev.package.the-middle.debug-assertions=false");
    let profile = "[profile.dev.package.the-middle]\ndebug-assertions = false";
    workspace.write(".cargo/more.toml", profile);
    workspace.write(".cargo/config.toml", "include = ['more.toml']");
    assert_unknown("check");
    workspace.write(".cargo/config.toml", "");
    workspace.write("Cargo.toml", &format!("{WORKSPACE}{profile}"));
    assert_unknown("check");
}
