//! The compiler's command line.

use crate::target::{self, Cfg};
use std::fs;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

/// The options of rustc and rustdoc that take no value, other than short ones.
const SWITCHES: [&str; 15] = [
    "--disable-minification",
    "--display-doctest-warnings",
    "--document-hidden-items",
    "--document-private-items",
    "--enable-index-page",
    "--generate-link-to-definition",
    "--generate-macro-expansion",
    "--help",
    "--markdown-no-toc",
    "--no-capture",
    "--no-run",
    "--show-coverage",
    "--test",
    "--verbose",
    "--version",
];

/// The options under `-C` and `-Z` that change a target's `cfg`s.
const TARGET_OPTIONS: [&str; 6] = [
    "panic",
    "relocation-model",
    "sanitizer",
    "target-cpu",
    "target-feature",
    "unstable-options",
];

/// What the compiler's arguments say about a crate.
#[derive(Clone, Debug, Default)]
pub struct Flags {
    pub(crate) inputs: Vec<String>,
    pub(crate) crate_name: Option<String>,
    pub(crate) edition: Option<u16>,
    pub(crate) is_proc_macro: bool,
    pub(crate) is_test: bool,
    /// Each name in the extern prelude, and its file unless the compiler is to search for it.
    pub(crate) externs: Vec<(String, Option<PathBuf>)>,
    pub(crate) cfgs: Vec<Cfg>,
    target: Option<String>,
    /// In order, and spelt as `-Ctarget-cpu=native`.
    target_options: Vec<String>,
    is_optimised: bool,
    debug_assertions: Option<bool>,
    target_cfgs: OnceLock<Option<Arc<[Cfg]>>>,
}

impl Flags {
    /// Reads the arguments that follow the program's name.
    pub fn parse(arguments: impl IntoIterator<Item = String>) -> Self {
        let mut this = Self::default();
        let mut arguments = arguments.into_iter().flat_map(expand_argument_file);
        while let Some(argument) = arguments.next() {
            let (option, attached) = match argument.as_bytes() {
                [b'-', b'-', ..] => match argument.split_once('=') {
                    Some((option, value)) => (option, Some(value)),
                    None => (&*argument, SWITCHES.contains(&&*argument).then_some("")),
                },
                [b'-', b'O' | b'g' | b'v' | b'V' | b'h', ..] => (&argument[..2], Some("")),
                [b'-', letter, rest @ ..] if letter.is_ascii() => {
                    (&argument[..2], (!rest.is_empty()).then(|| &argument[2..]))
                }
                _ => ("", Some(&*argument)),
            };
            let value = attached.map(str::to_owned).or_else(|| arguments.next());
            this.take(option, value.unwrap_or_default());
        }
        this
    }

    fn take(&mut self, option: &str, value: String) {
        match option {
            "" => self.inputs.push(value),
            "--crate-name" => self.crate_name = Some(value),
            "--crate-type" => self.is_proc_macro |= value == "proc-macro",
            "--edition" => self.edition = value.parse().ok(),
            "--test" => self.is_test = true,
            "--cfg" => self.cfgs.push(Cfg::parse(&value)),
            "--target" => self.target = Some(value),
            "--extern" => self.take_extern(&value),
            "-O" => self.is_optimised = true,
            "-C" | "--codegen" => self.take_setting("-C", &value),
            "-Z" => self.take_setting("-Z", &value),
            _ => {}
        }
    }

    /// `[options:]name[=path]`
    fn take_extern(&mut self, text: &str) {
        let (head, path) = match text.split_once('=') {
            Some((head, path)) => (head, Some(path.into())),
            None => (text, None),
        };
        let (options, name) = head.split_once(':').unwrap_or(("", head));
        // A library and its metadata may each be named.
        if !options.contains("noprelude") && self.externs.iter().all(|known| known.0 != name) {
            self.externs.push((name.to_owned(), path));
        }
    }

    fn take_setting(&mut self, group: &str, text: &str) {
        let (name, rest) = text.split_at(text.find('=').unwrap_or(text.len()));
        match &*name.replace('_', "-") {
            "opt-level" => self.is_optimised = rest != "=0",
            "debug-assertions" => {
                self.debug_assertions = Some(!["=n", "=no", "=off", "=false"].contains(&rest));
            }
            name if TARGET_OPTIONS.contains(&name) => {
                self.target_options.push(format!("{group}{name}{rest}"));
            }
            _ => {}
        }
    }

    /// Whether only the compiler sets `name`, so that no build script has a say.
    pub fn is_built_in(name: &str) -> bool {
        matches!(name, "debug_assertions" | "proc_macro") || target::is_of_target(name)
    }

    /// Whether a compiler with these arguments sets the `cfg`. `None` if that cannot be known.
    pub fn cfg(&self, name: &str, value: Option<&str>) -> Option<bool> {
        let is_set = match name {
            "test" => self.is_test,
            "proc_macro" => self.is_proc_macro,
            "debug_assertions" => self.debug_assertions.unwrap_or(!self.is_optimised),
            // Only a nightly compiler has these.
            "overflow_checks" | "ub_checks" | "contract_checks" | "fmt_debug" => return None,
            _ => false,
        };
        let given = Cfg::is_among(&self.cfgs, name, value);
        if is_set && value.is_none() {
            Some(true)
        } else if given == Some(false) && target::is_of_target(name) {
            Cfg::is_among(self.target_cfgs()?, name, value)
        } else {
            given
        }
    }

    fn target_cfgs(&self) -> Option<&[Cfg]> {
        let find = || {
            let recorded = Self::parse(target::RECORDED_FLAGS.lines().map(str::to_owned));
            let is_host = self.target.as_ref().is_none_or(|name| name == target::HOST);
            if is_host && self.target_options == recorded.target_options {
                return target::recorded();
            }
            let arguments = self.target_argument().chain(self.target_options.clone());
            target::printed(arguments.collect())
        };
        self.target_cfgs.get_or_init(find).as_deref()
    }

    fn target_argument(&self) -> impl Iterator<Item = String> {
        self.target.iter().map(|name| format!("--target={name}"))
    }

    /// The arguments that cargo gives alike to a crate and to its dependencies.
    pub(crate) fn shared_with_dependencies(&self) -> Vec<String> {
        let options = self.target_options.iter();
        let panic = options.filter(|option| option.starts_with("-Cpanic"));
        self.target_argument().chain(panic.cloned()).collect()
    }

    /// What an argument says of debug assertions, whatever the level of optimisation.
    pub fn explicit_debug_assertions(&self) -> Option<bool> {
        self.debug_assertions
    }

    /// These with `--test`, unless they have it.
    pub(crate) fn with_tests(&self) -> Option<Self> {
        (!self.is_test).then(|| Self {
            is_test: true,
            ..self.clone()
        })
    }
}

/// Cargo and rustdoc pass a long command line as `@file`, with an argument on each line.
fn expand_argument_file(argument: String) -> Vec<String> {
    match argument.strip_prefix('@').map(fs::read_to_string) {
        Some(Ok(text)) => text.lines().map(str::to_owned).collect(),
        _ => vec![argument],
    }
}

#[cfg(test)]
mod tests {
    use super::Flags;

    fn flags(line: &str) -> Flags {
        Flags::parse(line.split(' ').map(String::from))
    }

    #[test]
    fn a_value_is_not_taken_for_the_input() {
        let flags = flags("-o out.rs --test lib.rs -L x.rs --edition=2021 -Dwarnings --cfg a");
        assert_eq!(flags.inputs, ["lib.rs"]);
        assert_eq!(flags.edition, Some(2021));
        assert_eq!(flags.cfg("a", None), Some(true));
        assert_eq!(flags.cfg("a", Some("")), Some(false));
    }

    #[test]
    fn debug_assertions_follow_the_optimisation_unless_they_are_set() {
        for (line, expected) in [
            ("a.rs", true),
            ("-O", false),
            ("-C opt-level=s", false),
            ("-Copt-level=3 -C debug_assertions", true),
            (
                "-C debug-assertions=on --codegen debug-assertions=off",
                false,
            ),
        ] {
            assert_eq!(flags(line).cfg("debug_assertions", None), Some(expected));
        }
    }

    #[test]
    fn other_targets_and_their_features_are_asked_of_the_compiler() {
        let arm = flags("--target aarch64-unknown-linux-gnu -C target-feature=+fp16");
        assert_eq!(arm.cfg("target_arch", Some("aarch64")), Some(true));
        assert_eq!(arm.cfg("target_feature", Some("fp16")), Some(true));
        assert_eq!(arm.cfg("target_feature", Some("sse2")), Some(false));
        assert_eq!(flags("--target nowhere").cfg("unix", None), None);
        assert_eq!(flags("a.rs").cfg("unix", None), Some(cfg!(unix)));
    }

    #[test]
    fn externs_keep_their_new_names() {
        let line =
            "--extern priv:pf=/t/libp-2.rmeta --extern=pf=/t/libp-2.rlib --extern noprelude:core=c";
        let expected = [("pf".to_owned(), Some("/t/libp-2.rmeta".into()))];
        assert_eq!(flags(line).externs, expected);
    }
}
