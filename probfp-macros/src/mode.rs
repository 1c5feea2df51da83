//! What the attribute does in this compilation. `probfp` is rebuilt when either variable changes,
//! and with it every crate that has the attribute.

use std::env;
use std::path::{Path, PathBuf};

pub enum Mode {
    Check,
    /// The function is emitted as it is.
    Skip,
    /// `cargo probfp record` builds it, and wants its arguments in this folder.
    Record(PathBuf),
}

impl Mode {
    pub fn of_this_build() -> Result<Self, String> {
        if let Some(folder) = env::var_os("PROBFP_RECORD") {
            return Ok(if is_published_dependency() {
                Self::Skip
            } else {
                Self::Record(folder.into())
            });
        }
        match &*env::var_os("PROBFP_CHECK")
            .unwrap_or_default()
            .to_string_lossy()
        {
            "" if is_published_dependency() => Ok(Self::Skip),
            "" | "all" => Ok(Self::Check),
            "off" => Ok(Self::Skip),
            other => Err(format!(
                "PROBFP_CHECK is `{other}`, but must be `all`, `off` or unset"
            )),
        }
    }
}

/// Whether cargo compiles this crate from a registry or from git, where its author has checked it.
///
/// `RUSTFLAGS` can cap the lints of the user's own crates too, so that alone must not end the checks.
fn is_published_dependency() -> bool {
    let is_unpacked_by_cargo = |folder: &Path| {
        folder.join(".cargo-checksum.json").is_file()
            || folder
                .ancestors()
                .any(|root| root.join(".cargo-ok").is_file())
    };
    env::args_os().any(|argument| argument == "--cap-lints")
        && env::var_os("CARGO_PRIMARY_PACKAGE").is_none()
        && env::var_os("CARGO_MANIFEST_DIR")
            .is_some_and(|folder| is_unpacked_by_cargo(folder.as_ref()))
}
