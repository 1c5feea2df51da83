//! The `cfg`s that the compiler sets for a target.

use std::collections::BTreeMap;
use std::env;
use std::path::PathBuf;
use std::process::Command;
use std::sync::{Arc, Mutex, PoisonError};

/// A setting such as `unix` or `feature="std"`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cfg {
    name: String,
    /// As it is written between the quotes.
    value: Option<String>,
    /// Whether it is no more than a name, and perhaps a string.
    is_plain: bool,
}

impl Cfg {
    /// Reads the argument of `--cfg`, or a line of `rustc --print cfg`.
    pub fn parse(text: &str) -> Self {
        let (name, value) = match text.split_once('=') {
            Some((name, value)) => (name, Some(value.trim().trim_start_matches('r'))),
            None => (text, None),
        };
        let unquoted = |value: &str| {
            let value = value.trim_matches('#');
            let inner = value.strip_prefix('"').and_then(|v| v.strip_suffix('"'));
            inner.unwrap_or(value).to_owned()
        };
        let name = name.trim().trim_start_matches("r#");
        let is_string = |value: &str| {
            value
                .trim_matches('#')
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'))
                .is_some_and(|inner| inner.contains('\\') || !inner.contains('"'))
        };
        Self {
            is_plain: name
                .chars()
                .all(|character| character.is_alphanumeric() || character == '_')
                && value.is_none_or(is_string),
            name: name.to_owned(),
            value: value.map(unquoted),
        }
    }

    /// Whether `cfgs` holds this setting. `None` if that rests on escapes or comments.
    pub fn is_among(cfgs: &[Self], name: &str, value: Option<&str>) -> Option<bool> {
        let mut answer = Some(false).filter(|_| cfgs.iter().all(|cfg| cfg.is_plain));
        for cfg in cfgs.iter().filter(|cfg| cfg.name == name) {
            match cfg.value.as_deref() {
                Some(written) if written.contains('\\') => answer = None,
                written if written == value => return Some(true),
                _ => {}
            }
        }
        answer
    }
}

/// The target, flags and `cfg`s with which this library was built.
pub const HOST: &str = include_str!(concat!(env!("OUT_DIR"), "/target"));
pub const RECORDED_FLAGS: &str = include_str!(concat!(env!("OUT_DIR"), "/flags"));
const RECORDED_CFGS: &str = include_str!(concat!(env!("OUT_DIR"), "/cfgs"));

/// Whether the compiler alone sets `name`, from the target and the options of code generation.
pub fn is_of_target(name: &str) -> bool {
    const NAMES: [&str; 15] = [
        "panic",
        "relocation_model",
        "sanitize",
        "target_abi",
        "target_arch",
        "target_endian",
        "target_env",
        "target_family",
        "target_feature",
        "target_os",
        "target_pointer_width",
        "target_thread_local",
        "target_vendor",
        "unix",
        "windows",
    ];
    NAMES.contains(&name) || name.starts_with("target_has_")
}

/// Those of the build of this library.
pub fn recorded() -> Option<Arc<[Cfg]>> {
    parse_lines(RECORDED_CFGS)
}

/// Asks the compiler, once for each list of arguments.
pub fn printed(arguments: Vec<String>) -> Option<Arc<[Cfg]>> {
    type Answers = BTreeMap<Vec<String>, Option<Arc<[Cfg]>>>;
    static ANSWERS: Mutex<Answers> = Mutex::new(BTreeMap::new());
    let ask = |arguments: &Vec<String>| {
        let mut rustc = Command::new(compiler());
        let output = rustc.args(["--print", "cfg"]).args(arguments).output();
        let output = output.ok().filter(|output| output.status.success())?;
        parse_lines(&String::from_utf8_lossy(&output.stdout))
    };
    let mut answers = ANSWERS.lock().unwrap_or_else(PoisonError::into_inner);
    answers.entry(arguments).or_insert_with_key(ask).clone()
}

fn parse_lines(text: &str) -> Option<Arc<[Cfg]>> {
    (!text.is_empty()).then(|| text.lines().map(Cfg::parse).collect())
}

/// That of the toolchain which this process is part of, or else the one that cargo would run.
fn compiler() -> PathBuf {
    let name = format!("rustc{}", env::consts::EXE_SUFFIX);
    let beside = env::current_exe().map(|program| program.with_file_name(&name));
    let is_of_toolchain = |rustc: &PathBuf| {
        let libraries = rustc.with_file_name("../lib/rustlib");
        rustc.is_file() && libraries.is_dir()
    };
    let beside = beside.ok().filter(is_of_toolchain);
    beside.unwrap_or_else(|| env::var_os("RUSTC").unwrap_or(name.into()).into())
}
