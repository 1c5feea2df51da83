//! What build scripts tell the compiler.

use super::cargo::Cargo;
use serde::Deserialize;
use std::collections::BTreeMap;

/// Cargo's message that a build script has run.
#[derive(Deserialize)]
pub struct Script {
    package_id: String,
    pub cfgs: Vec<String>,
    pub env: Vec<(String, String)>,
    pub out_dir: String,
}

/// Runs `cargo check`, and gives each script that succeeded by the id of its package.
///
/// A package that is built for the build machine too has two, which cargo does not tell apart.
pub fn run(cargo: &Cargo, has_tests: bool) -> BTreeMap<String, Vec<Script>> {
    let mut check = cargo.selecting("check");
    check.args([
        "--message-format=json",
        "--keep-going",
        "--profile",
        cargo.profile(),
    ]);
    check.args(has_tests.then_some("--all-targets"));
    // The crates themselves need not compile.
    let printed = check
        .output()
        .map(|output| output.stdout)
        .unwrap_or_default();
    let mut scripts = BTreeMap::<_, Vec<_>>::new();
    for line in printed.split(|&byte| byte == b'\n') {
        if let Ok(script) = serde_json::from_slice::<Script>(line) {
            scripts
                .entry(script.package_id.clone())
                .or_default()
                .push(script);
        }
    }
    scripts
}
