//! The analysis of one subject, and what it means for the run.

use crate::subject::{Kernel, Subject};
use crate::suggestion::suggest;
use crate::{Exit, unusable};
use probfp_core::{Survey, Verdict};
use probfp_syntax::{Error, Level, Origin, Overrides, offer_keep};
use serde::Serialize;

/// A verdict, or the lack of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Pass,
    Fail,
    Undecided,
    Unsupported,
    /// It has `analysis = false`.
    Tested,
}

impl Status {
    pub fn word(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Undecided => "undecided",
            Self::Unsupported => "unsupported",
            Self::Tested => "tested",
        }
    }
}

pub struct Finding<'a> {
    pub subject: &'a Subject,
    pub result: Result<Analysis, Error>,
    /// Whether it has no analysis because it asks for none.
    is_left_to_test: bool,
}

pub struct Analysis {
    pub kernel: Kernel,
    pub survey: Survey,
    /// For a Rust function without bounds: attribute items that were checked to pass.
    pub suggestion: Option<String>,
}

impl<'a> Finding<'a> {
    pub fn of(subject: &'a Subject, overrides: &Overrides) -> Self {
        let kernel = subject.lower(overrides);
        if matches!(&kernel, Ok(Kernel::Rust(lowered)) if !lowered.is_analysed) {
            let origin = Box::new(Origin {
                local: subject.location.clone(),
                elsewhere: None,
            });
            let result = Err(Error {
                origin,
                ..unusable("it has `analysis = false`, so `cargo test` decides it")
            });
            return Self {
                subject,
                result,
                is_left_to_test: true,
            };
        }
        let result = kernel.map(|kernel| {
            let mut survey = probfp_core::survey(kernel.program(), kernel.contract());
            if let Kernel::Rust(lowered) = &kernel {
                survey
                    .outcome
                    .warnings
                    .extend(lowered.warnings.iter().cloned());
                if !overrides.all_types {
                    offer_keep(lowered, &mut survey.outcome, &|keep| {
                        subject.keeping(keep, overrides)
                    });
                }
            }
            // Under an override, the items would be checked against another function than the source's.
            let is_as_written = overrides.precision.is_none() && overrides.inputs.is_empty();
            let wants_contract = is_as_written && !subject.is_core() && !kernel.has_bounds();
            let suggestion = wants_contract.then(|| suggest(&kernel, &survey)).flatten();
            Analysis {
                kernel,
                survey,
                suggestion,
            }
        });
        Self {
            subject,
            result,
            is_left_to_test: false,
        }
    }

    pub fn status(&self) -> Status {
        match self
            .result
            .as_ref()
            .map(|analysis| analysis.survey.outcome.verdict())
        {
            Ok(Verdict::Pass) => Status::Pass,
            Ok(Verdict::Fail) => Status::Fail,
            Ok(Verdict::Undecided) => Status::Undecided,
            Err(_) if self.is_left_to_test => Status::Tested,
            Err(_) => Status::Unsupported,
        }
    }

    /// Why no generated test runs the compiled function, if it is one and none does.
    pub fn untested(&self) -> Option<&str> {
        match &self.result.as_ref().ok()?.kernel {
            Kernel::Rust(lowered) => lowered.untested.as_deref(),
            Kernel::Core(_) => None,
        }
    }

    /// Whether it does not pass, but has `level = warn`.
    pub fn is_warning(&self) -> bool {
        let is_lenient = |analysis: &Analysis| analysis.kernel.level() == Level::Warn;
        self.status() != Status::Pass && self.result.as_ref().is_ok_and(is_lenient)
    }
}

/// Unusable when there was nothing to analyse, or a Rust function could not be read.
///
/// A core promises nothing and FPCore files mix cores for many tools, so some may be unsupported.
pub fn usability(findings: &[Finding]) -> Exit {
    let is_usable = |finding: &Finding| finding.status() != Status::Unsupported;
    let is_excused = |finding: &Finding| is_usable(finding) || finding.subject.is_core();
    match findings.iter().all(is_excused) && findings.iter().any(is_usable) {
        true => Exit::Passed,
        false => Exit::Unusable,
    }
}

/// As in "3 functions: 2 pass, 1 fail".
pub fn tally(findings: &[Finding]) -> String {
    let count = |status: Status| {
        let count = findings
            .iter()
            .filter(|finding| finding.status() == status)
            .count();
        (count > 0).then(|| format!("{count} {}", status.word()))
    };
    let all = [
        Status::Pass,
        Status::Fail,
        Status::Undecided,
        Status::Unsupported,
        Status::Tested,
    ];
    let counts: Vec<String> = all.into_iter().filter_map(count).collect();
    let noun = if findings.len() == 1 {
        "function"
    } else {
        "functions"
    };
    let warnings = match findings
        .iter()
        .filter(|finding| finding.is_warning())
        .count()
    {
        0 => String::new(),
        count => format!("; {count} at level = warn"),
    };
    format!("{} {noun}: {}{warnings}", findings.len(), counts.join(", "))
}
