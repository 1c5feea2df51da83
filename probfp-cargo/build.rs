//! Records the `cfg`s of this build, so that one with the same flags need not start a compiler.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let variable = |name| env::var(name).expect("cargo sets it");
    let (target, flags) = (variable("TARGET"), variable("CARGO_ENCODED_RUSTFLAGS"));
    let flags: Vec<&str> = flags.split_terminator('\x1f').collect();
    let printed = Command::new(variable("RUSTC"))
        .args(["--print", "cfg", "--target", &target])
        .args(&flags)
        .output()?;
    let out = PathBuf::from(variable("OUT_DIR"));
    println!("cargo::rerun-if-changed=build.rs");
    fs::write(out.join("target"), target)?;
    fs::write(out.join("flags"), flags.join("\n"))?;
    fs::write(out.join("cfgs"), printed.stdout)
}
