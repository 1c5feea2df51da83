//! Drives the real binary on files and crates in temporary folders.

mod check;
mod commands;
mod data;
mod foreign;
mod fpcore;
mod packages;
mod record;

use serde_json::Value;
use std::path::PathBuf;
use std::process::Command;
use tempfile::TempDir;

/// In f16, x² overflows once x rounds to 256: with probability (512 − 255.9375) / 512.
const SQUARE: &str = "use half::f16;
use probfp::prob_range;

#[prob_range(x ~ uniform(0, 512))]
pub fn square(x: f16) -> f16 {
    let same = x;
    same * x
}
";

/// The sum has a triangular law on 0..2, whose central 99% is 0.1..1.9.
const SUM: &str = "use probfp::prob_range;

#[prob_range(x ~ uniform(0, 1), y ~ uniform(0, 1), confidence = 0.99, output = 0.05..=1.95)]
pub fn sum(x: f32, y: f32) -> f32 {
    x + y
}
";

/// A folder outside the checkout.
struct Project(TempDir);

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Project {
    fn with(files: &[(&str, &str)]) -> Self {
        let project = Self(TempDir::new().unwrap());
        for (name, text) in files {
            project.write(name, text);
        }
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        for variable in ["CARGO_TERM_COLOR", "CLICOLOR_FORCE", "NO_COLOR"] {
            command.env_remove(variable);
        }
        command
    }

    fn run(&self, arguments: &[&str]) -> Run {
        Run::of(
            self.command(env!("CARGO_BIN_EXE_cargo-probfp"))
                .args(arguments),
        )
    }

    /// The functions that `check --json` lists, given that it ends with `status`.
    #[track_caller]
    fn json(&self, arguments: &[&str], status: i32) -> Vec<Value> {
        let run = self.run(&[&["check", "--json"], arguments].concat());
        let document: Value = serde_json::from_str(&run.expect(status, &[]).stdout).unwrap();
        assert_eq!(document["schema"], 1);
        document["functions"].as_array().unwrap().clone()
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code().expect("an exit status"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Asserts the exit status, and that the results hold each of `parts`.
    #[track_caller]
    fn expect(self, status: i32, parts: &[&str]) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        for part in parts {
            assert!(
                self.stdout.contains(part),
                "no `{part}` in:\n{}",
                self.stdout
            );
        }
        self
    }

    /// Asserts that the input is unusable, and why.
    #[track_caller]
    fn expect_refusal(self, parts: &[&str]) {
        let Self { stderr, .. } = self.expect(2, &[]);
        assert!(parts.iter().all(|part| stderr.contains(part)), "{stderr}");
    }

    /// The first line of the results that holds `part`.
    #[track_caller]
    fn line(&self, part: &str) -> &str {
        self.stdout
            .lines()
            .find(|line| line.contains(part))
            .expect(&self.stdout)
    }
}

fn field<'a>(functions: &'a [Value], name: &str) -> Vec<&'a str> {
    functions
        .iter()
        .map(|function| function[name].as_str().unwrap())
        .collect()
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!(
        value
            .as_f64()
            .is_some_and(|value| (value - expected).abs() <= tolerance),
        "{value} is not {expected}"
    );
}
