//! The command line.

use crate::subject::split_input;
use anstream::ColorChoice;
use clap::{Args, Parser, Subcommand, ValueEnum};
use probfp_runtime::Format;
use probfp_syntax::Overrides;
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// See how likely a numeric function is to overflow, give NaN or leave its range
#[derive(Parser)]
#[command(name = "cargo-probfp", bin_name = "cargo probfp", version)]
#[command(after_help = "Exit status: 0 passed, 1 failed, 2 unusable input")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// When to use colour
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        env = "CARGO_TERM_COLOR",
        default_value = "auto",
        hide_env = true
    )]
    pub color: Color,
}

impl Arguments {
    /// Cargo passes the name of the subcommand first; a direct call does not.
    pub fn from_environment() -> Self {
        let words = std::env::args_os().enumerate();
        Self::parse_from(
            words
                .filter(|(index, word)| *index != 1 || word != "probfp")
                .map(|(_, word)| word),
        )
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Print each function's verdict, range, overflow, NaN and error
    Check(CheckOptions),
    /// Show one function line by line, with a histogram of its result
    Explain(NameOptions),
    /// Check one function in each format, and name the narrowest that passes
    Formats(NameOptions),
    /// Find the fewest variables to keep in their written type for a contract to pass under `precision`
    Tune(NameOptions),
    /// Run your tests or program, and compare the real arguments with the declared laws
    Record(RecordOptions),
    /// Write one self-contained HTML page with plots
    Report(ReportOptions),
}

#[derive(Args)]
pub struct CheckOptions {
    #[command(flatten)]
    pub selection: Selection,
    /// Print JSON instead of a table
    #[arg(long)]
    pub json: bool,
    /// Also print the analysis beside a simulation
    #[arg(long, conflicts_with = "json")]
    pub simulate: bool,
}

#[derive(Args)]
pub struct NameOptions {
    /// A function's name or path, such as `step` or `Biquad::step`, or a core's name
    pub name: String,
    #[command(flatten)]
    pub selection: Selection,
}

#[derive(Args)]
pub struct ReportOptions {
    #[command(flatten)]
    pub selection: Selection,
    /// Where to write the page; `-` is the standard output
    #[arg(short, long, value_name = "FILE", default_value = "probfp-report.html")]
    pub output: PathBuf,
}

#[derive(Args)]
pub struct RecordOptions {
    #[command(flatten)]
    pub selection: Selection,
    /// Where to save the rows [default: probfp/recorded in the target folder]
    #[arg(short, long, value_name = "DIR")]
    pub output: Option<PathBuf>,
    /// What cargo is to do, such as `run --release -- input.wav` [default: test]
    #[arg(last = true, value_name = "CARGO ARGS")]
    pub cargo: Vec<String>,
}

impl RecordOptions {
    /// The selection, with what cargo's own arguments add to it.
    pub fn selection_of_run(&self) -> Selection {
        let mut selection = self.selection.clone();
        let mut words = self.cargo.iter().take_while(|word| *word != "--");
        while let Some(word) = words.next() {
            let (flag, attached) = word
                .split_once('=')
                .map_or((&**word, None), |(flag, value)| (flag, Some(value)));
            let mut value = || {
                attached
                    .map(str::to_owned)
                    .or_else(|| words.next().cloned())
            };
            match flag {
                "-p" | "--package" => selection.packages.extend(value()),
                "--workspace" | "--all" => selection.workspace = true,
                "--manifest-path" => selection.manifest_path = value().map(PathBuf::from),
                "-F" | "--features" => selection.build.features.extend(value()),
                "--all-features" => selection.build.all_features = true,
                "--no-default-features" => selection.build.no_default_features = true,
                "--target" => selection.build.target = value(),
                "-r" | "--release" => selection.build.release = true,
                _ => {}
            }
        }
        selection
    }
}

/// What to analyse, and how.
#[derive(Args, Clone)]
pub struct Selection {
    /// Rust files, FPCore files or folders [default: the current package or workspace]
    #[arg(value_name = "PATH", conflicts_with_all = ["packages", "workspace", "manifest_path"])]
    pub paths: Vec<PathBuf>,
    /// Read this package of the workspace
    #[arg(short, long = "package", value_name = "NAME")]
    pub packages: Vec<String>,
    /// Read every package of the workspace
    #[arg(long, conflicts_with = "packages")]
    pub workspace: bool,
    /// Path to Cargo.toml
    #[arg(long, value_name = "PATH")]
    pub manifest_path: Option<PathBuf>,
    #[command(flatten)]
    pub build: BuildOptions,
    /// Compute in this format: one that `precision` takes, such as f16, bf16, f8e4m3, f4e2m1 or 'float(E, M)'
    #[arg(long, value_name = "FORMAT", value_parser = format)]
    precision: Option<Format>,
    /// Replace a parameter's distribution, as in 'x ~ normal(0, 1)'
    #[arg(long = "input", value_name = "ITEM", value_parser = input)]
    inputs: Vec<String>,
    /// How many functions to analyse at once [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Show no progress bar and no status messages
    #[arg(short, long)]
    pub quiet: bool,
}

/// Cargo's flags that change what is compiled.
#[derive(Args, Clone, Default, PartialEq)]
pub struct BuildOptions {
    /// Turn on these features, separated by commas or spaces
    #[arg(short = 'F', long, value_name = "FEATURES")]
    pub features: Vec<String>,
    /// Turn on all features
    #[arg(long)]
    pub all_features: bool,
    /// Leave the `default` feature off
    #[arg(long)]
    pub no_default_features: bool,
    /// Read the code as it is compiled for this target
    #[arg(long, value_name = "TRIPLE")]
    pub target: Option<String>,
    /// Read the code as the release profile compiles it
    #[arg(short, long)]
    pub release: bool,
}

impl BuildOptions {
    /// The items of every `--features`.
    pub fn features(&self) -> impl Iterator<Item = &str> {
        let items = self.features.iter().flat_map(|list| list.split([',', ' ']));
        items.filter(|item| !item.is_empty())
    }
}

impl Selection {
    pub fn overrides(&self) -> Overrides {
        Overrides {
            precision: self.precision,
            all_types: self.precision.is_some(),
            inputs: self.inputs.clone(),
            keep: None,
        }
    }
}

fn format(text: &str) -> Result<Format, String> {
    match crate::fpcore::named_precision(text) {
        Some(format) => Ok(format),
        None => probfp_syntax::parse_format(text).map_err(|error| error.to_string()),
    }
}

fn input(text: &str) -> Result<String, &'static str> {
    match split_input(text) {
        Some(_) => Ok(text.to_owned()),
        None => Err("expected a name and a distribution, as in 'x ~ normal(0, 1)'"),
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Color {
    Auto,
    Always,
    Never,
}

impl Color {
    pub fn apply(self) {
        let choice = match self {
            Self::Auto => ColorChoice::Auto,
            Self::Always => ColorChoice::Always,
            Self::Never => ColorChoice::Never,
        };
        choice.write_global();
    }
}
