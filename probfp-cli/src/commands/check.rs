//! `check`: a row for each function, and the exit status that `cargo build` would agree with.

use super::{json, simulate};
use crate::args::CheckOptions;
use crate::discover::Discovery;
use crate::finding::{self, Finding, Status};
use crate::terminal::{self, DIM, METHODS};
use crate::{Exit, jobs};
use probfp_syntax::Error;

pub fn check(options: &CheckOptions) -> Result<Exit, Error> {
    let discovery = Discovery::of(&options.selection)?;
    let overrides = options.selection.overrides();
    let findings = jobs::map(&discovery.subjects, &options.selection, |subject| {
        Finding::of(subject, &overrides)
    });
    if options.json {
        terminal::print(&json::document(&findings))?;
    } else if !findings.is_empty() {
        terminal::print(&overview(&findings))?;
        if options.simulate {
            terminal::print(&format!(
                "\n{}",
                simulate::comparison(&findings, &options.selection)
            ))?;
        }
    }
    let is_denied = |finding: &Finding| {
        matches!(finding.status(), Status::Fail | Status::Undecided) && !finding.is_warning()
    };
    let verdict = if findings.iter().any(is_denied) {
        Exit::Failed
    } else {
        Exit::Passed
    };
    Ok(verdict
        .max(discovery.exit)
        .max(finding::usability(&findings)))
}

fn overview(findings: &[Finding]) -> String {
    // In a collection of cores, the reason in the row is enough for those that are left out.
    let is_left_out = |finding: &Finding| {
        finding.subject.is_core() && finding.result.is_err() && findings.len() > 1
            || finding.status() == Status::Tested
    };
    let messages: String = findings
        .iter()
        .filter(|finding| !is_left_out(finding))
        .map(terminal::messages)
        .collect();
    let rows: Vec<_> = findings
        .iter()
        .map(|finding| (finding.subject.label.as_str(), finding))
        .collect();
    let table = terminal::summary_table("function", &rows);
    format!(
        "{messages}{table}\n{} {DIM}({METHODS}){DIM:#}\n{}",
        finding::tally(findings),
        untested(findings)
    )
}

/// A line for each function whose reading no test confirms.
fn untested(findings: &[Finding]) -> String {
    let line = |finding: &Finding| {
        Some(format!(
            "{DIM}note:{DIM:#} no test runs `{}`: {}\n",
            terminal::printable(&finding.subject.label),
            terminal::printable(finding.untested()?)
        ))
    };
    findings.iter().filter_map(line).collect()
}
