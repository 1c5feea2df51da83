//! The command line of the cargo that runs this compiler. Its `--config` leaves no trace in any file.

use std::fs;
use std::path::Path;
use std::process::{self, Command};

/// The most processes between cargo and the compiler, such as rustdoc and wrappers.
const GENERATIONS: usize = 6;

/// Whether a `--config` may set this key. It may if cargo's arguments cannot be seen.
pub fn may_set(key: &str) -> bool {
    let is_cargo = |line: &String| {
        line.split(' ').any(|word| {
            Path::new(word)
                .file_name()
                .is_some_and(|name| name == "cargo")
        })
    };
    let ancestors = std::iter::successors(describe(process::id()), |&(parent, _)| describe(parent));
    let line = ancestors
        .skip(1)
        .take(GENERATIONS)
        .map(|(_, line)| line)
        .find(is_cargo);
    // A setting without `=` names a file.
    let may_have_key = |rest: &str| {
        rest.contains(key)
            || rest.contains("include")
            || !rest
                .trim_start_matches('=')
                .split(" -")
                .next()
                .is_some_and(|setting| setting.contains('='))
    };
    line.is_none_or(|line| line.split("--config").skip(1).any(may_have_key))
}

/// The parent of a process, and its own command line.
fn describe(id: u32) -> Option<(u32, String)> {
    if let Ok(status) = fs::read_to_string(format!("/proc/{id}/status")) {
        let parent = status.lines().find_map(|line| line.strip_prefix("PPid:"))?;
        let line = fs::read(format!("/proc/{id}/cmdline")).ok()?;
        return Some((
            parent.trim().parse().ok()?,
            String::from_utf8_lossy(&line).replace('\0', " "),
        ));
    }
    let output = Command::new("ps")
        .args(["-ww", "-o", "ppid=", "-o", "args=", "-p", &id.to_string()])
        .output()
        .ok()?;
    let text = String::from_utf8_lossy(&output.stdout);
    let (parent, line) = text.trim().split_once(' ')?;
    Some((parent.parse().ok()?, line.to_owned()))
}
