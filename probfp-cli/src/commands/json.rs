//! `check --json`. These types are the schema, kept apart from the engine's so that it stays put.

use crate::finding::{Analysis, Finding, Status};
use crate::source::{display_path, excerpt};
use crate::subject::Kernel;
use probfp_syntax::{Level, Origin};
use serde::{Serialize, Serializer};

#[derive(Serialize)]
struct Document<'a> {
    schema: u32,
    functions: Vec<Function<'a>>,
}

/// A figure that a function does not have is `null`.
#[derive(Serialize)]
struct Function<'a> {
    name: &'a str,
    path: &'a str,
    file: String,
    line: usize,
    verdict: Status,
    #[serde(flatten)]
    figures: Figures<'a>,
    /// Why it is unsupported.
    reason: Option<&'a str>,
    /// Why no generated test runs it.
    untested: Option<&'a str>,
    problems: Vec<Problem<'a>>,
}

#[derive(Default, Serialize)]
struct Figures<'a> {
    level: Option<&'static str>,
    confidence: Option<f64>,
    range: Option<[Number; 2]>,
    range_is_known: Option<bool>,
    range_bound: Option<[Number; 2]>,
    range_method: Option<String>,
    overflow: Option<Figure>,
    nan: Option<Figure>,
    underflow: Option<Figure>,
    subnormal: Option<Figure>,
    error: Option<Figure>,
    rel_error: Option<Figure>,
    bias: Option<Number>,
    bias_margin: Option<Number>,
    error_shares: Vec<Share>,
    suggested_contract: Option<&'a str>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct Figure {
    estimate: Number,
    /// Whether the estimate stands for the figure. If not, only the floor and the bound do.
    is_known: bool,
    floor: Number,
    bound: Number,
    method: String,
}

#[derive(Serialize)]
struct Place {
    file: String,
    line: usize,
    column: usize,
}

#[derive(Serialize)]
struct Share {
    #[serde(flatten)]
    place: Place,
    source: String,
    fraction: f64,
    cause: &'static str,
}

#[derive(Serialize)]
struct Problem<'a> {
    #[serde(flatten)]
    place: Place,
    message: &'a str,
    notes: &'a [String],
    helps: &'a [String],
}

/// JSON has no infinities, so they are the strings `"inf"` and `"-inf"`.
struct Number(f64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_infinite() {
            serializer.collect_str(&self.0)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}

pub fn document(findings: &[Finding]) -> String {
    let document = Document {
        schema: 1,
        functions: findings.iter().map(function).collect(),
    };
    serde_json::to_string_pretty(&document).expect("every key is a string") + "\n"
}

fn function<'a>(finding: &'a Finding) -> Function<'a> {
    let subject = finding.subject;
    Function {
        name: &subject.name,
        path: &subject.path,
        file: display_path(&subject.location.file),
        line: subject.location.start.line,
        verdict: finding.status(),
        figures: finding.result.as_ref().map(figures).unwrap_or_default(),
        reason: finding
            .result
            .as_ref()
            .err()
            .map(|error| error.message.as_str()),
        untested: finding.untested(),
        problems: problems(finding),
    }
}

fn figures(
    Analysis {
        kernel,
        survey,
        suggestion,
    }: &Analysis,
) -> Figures<'_> {
    let figure = |estimate, is_known, floor, bound, method: probfp_core::Method| Figure {
        estimate: Number(estimate),
        is_known,
        floor: Number(floor),
        bound: Number(bound),
        method: method.to_string(),
    };
    let probability = |p: probfp_core::Probability| {
        Some(figure(p.estimate, p.is_known(), p.floor, p.bound, p.method))
    };
    let quantile = |q: probfp_core::ErrorQuantile| {
        figure(q.estimate, q.is_estimated, q.floor, q.bound, q.method)
    };
    let pair = |(low, high)| [Number(low), Number(high)];
    let error = survey.error.as_ref();
    Figures {
        level: Some(if kernel.level() == Level::Warn {
            "warn"
        } else {
            "deny"
        }),
        confidence: Some(kernel.contract().confidence),
        range: survey
            .range
            .filter(|&range| crate::figures::central_range(range).is_some())
            .map(|range| pair(range.estimate)),
        range_is_known: survey.range.map(|range| range.margins.is_some()),
        range_bound: survey.range.map(|range| pair(range.bound)),
        range_method: survey.range.map(|range| range.method.to_string()),
        overflow: probability(survey.overflow),
        nan: probability(survey.nan),
        underflow: probability(survey.underflow),
        subnormal: survey.subnormal.and_then(probability),
        error: error.map(|error| quantile(error.absolute)),
        rel_error: error.map(|error| quantile(error.relative)),
        bias: error.map(|error| Number(error.bias)),
        bias_margin: error.map(|error| Number(error.bias_margin)),
        error_shares: error
            .iter()
            .flat_map(|error| &error.shares)
            .map(|each| share(each, kernel))
            .collect(),
        suggested_contract: suggestion.as_deref(),
        warnings: &survey.outcome.warnings,
    }
}

fn share(share: &probfp_core::Share, kernel: &Kernel) -> Share {
    let origin = kernel.site(share.site);
    Share {
        place: place(origin),
        source: excerpt(origin.written(), 80),
        fraction: share.fraction,
        cause: crate::figures::cause(share.cause),
    }
}

fn problems<'a>(finding: &'a Finding) -> Vec<Problem<'a>> {
    match &finding.result {
        Ok(Analysis { kernel, survey, .. }) => {
            let problems = survey.outcome.problems.iter().map(|problem| Problem {
                place: place(kernel.blame(problem.blame)),
                message: &problem.headline,
                notes: &problem.notes,
                helps: &problem.helps,
            });
            problems.collect()
        }
        Err(_) if finding.status() == Status::Tested => Vec::new(),
        Err(error) => std::iter::once(error)
            .chain(&error.others)
            .map(|error| Problem {
                place: place(&error.origin),
                message: &error.message,
                notes: &[],
                helps: error.help.as_slice(),
            })
            .collect(),
    }
}

fn place(origin: &Origin) -> Place {
    let location = origin.written();
    Place {
        file: display_path(&location.file),
        line: location.start.line,
        column: location.start.column + 1,
    }
}
