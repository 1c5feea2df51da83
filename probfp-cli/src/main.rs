//! `cargo probfp`: the analysis of the attribute, with tables and plots.
//!
//! `discover` finds the functions and cores, each a `subject` that lowers to a program. A module
//! of `commands` analyses them in parallel and shows the result through `terminal` or `html`.

mod args;
mod breakdown;
mod commands;
mod discover;
mod facts;
mod figures;
mod finding;
mod fpcore;
#[cfg(test)]
mod fuzz;
mod html;
mod jobs;
mod recording;
mod shape;
mod source;
mod subject;
mod suggestion;
mod terminal;
mod workspace;

use args::{Arguments, Command};
use probfp_syntax::Error;
use std::process::ExitCode;

/// How a run ends, best first. The number is the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Passed = 0,
    Failed = 1,
    Unusable = 2,
}

/// An error that has no place in any source file.
fn unusable(message: impl Into<String>) -> Error {
    Error {
        message: message.into(),
        help: None,
        origin: Box::default(),
        others: Vec::new(),
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::from_environment();
    arguments.color.apply();
    let result = jobs::on_deep_stack(|| match &arguments.command {
        Command::Check(options) => commands::check(options),
        Command::Explain(options) => commands::explain(options),
        Command::Formats(options) => commands::formats(options),
        Command::Tune(options) => commands::tune(options),
        Command::Record(options) => commands::record(options),
        Command::Report(options) => commands::report(options),
    });
    let exit = result.unwrap_or_else(|error| {
        terminal::complain(&error);
        Exit::Unusable
    });
    ExitCode::from(exit as u8)
}
