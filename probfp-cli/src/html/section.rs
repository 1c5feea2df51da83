//! One function's part of the page: figures, messages, source and plots.

use super::{Escaped, badge, density, listing, prose, recorded, rounding, tails};
use crate::breakdown::Breakdown;
use crate::finding::{Analysis, Finding};
use crate::recording::Recorded;
use crate::shape::{Law, Sample};
use crate::source::{display_line, excerpt};
use crate::subject::Subject;
use probfp_core::{Contract, Profile};
use probfp_runtime::Format;
use probfp_syntax::Error;

/// What the plots of the result show.
pub struct Output<'a> {
    /// `result`, or its widest component.
    pub name: String,
    pub format: Format,
    pub contract: &'a Contract,
    pub sample: Sample,
    /// From the density engine.
    pub law: Option<Law>,
    /// The range at the contract's confidence.
    pub computed: Option<(f64, f64)>,
    pub worst_case: (f64, f64),
}

impl Output<'_> {
    /// The finite stretch that holds all but α of the simulated and of the computed results.
    pub fn body(&self) -> Option<(f64, f64)> {
        let (low, high) = self.sample.finite_range(self.contract.alpha())?;
        let ends = self
            .computed
            .into_iter()
            .flat_map(<[f64; 2]>::from)
            .filter(|end| end.is_finite());
        Some(ends.fold((low, high), |(low, high), end| {
            (low.min(end), high.max(end))
        }))
    }

    /// The ends of `output` that were written.
    pub fn declared_ends(&self) -> impl Iterator<Item = f64> {
        self.contract.low.into_iter().chain(self.contract.high)
    }
}

/// `calls` are those of the last recorded run.
pub fn section(index: usize, finding: &Finding, calls: Option<&Recorded>) -> String {
    let subject = finding.subject;
    let body = match &finding.result {
        Ok(analysis) => facts(analysis) + &messages(finding, analysis) + &inside(subject, analysis),
        Err(error) => refusal(error),
    };
    let plots = calls
        .map(recorded::figures)
        .filter(|plots| !plots.is_empty());
    let body = body
        + &plots.map_or(String::new(), |plots| {
            format!("<div class='plots'>\n{}</div>\n", plots.concat())
        });
    format!(
        "<section id='f{index}'>\n<div class='title'><h2>{}</h2>{}<span class='place'>{}</span><a href='#top'>overview</a></div>\n{body}</section>\n",
        Escaped(&subject.label),
        badge(finding),
        Escaped(&display_line(&subject.location)),
    )
}

fn facts(analysis: &Analysis) -> String {
    let facts = analysis.facts().into_iter().map(|fact| {
        format!(
            "<div><dt>{}</dt><dd>{}<small>{}</small></dd></div>",
            fact.name, fact.value, fact.basis
        )
    });
    let inputs: String = analysis
        .inputs()
        .iter()
        .map(|input| format!("<code>{}</code> ", Escaped(input)))
        .collect();
    format!(
        "<p class='inputs'>{inputs}</p>\n<dl>{}</dl>\n",
        facts.collect::<String>()
    )
}

fn message(class: &str, headline: &str, notes: &[String], helps: &[String]) -> String {
    let details = notes
        .iter()
        .map(|note| ("note", note))
        .chain(helps.iter().map(|help| ("help", help)));
    let details: String = details
        .map(|(kind, text)| format!("<p><i>{kind}:</i> {}</p>", prose(text)))
        .collect();
    format!(
        "<div class='message {class}'><p>{}</p>{details}</div>\n",
        prose(headline)
    )
}

fn messages(
    finding: &Finding,
    Analysis {
        survey, suggestion, ..
    }: &Analysis,
) -> String {
    let class = if finding.is_warning() {
        "warning"
    } else {
        "error"
    };
    let problems = survey
        .outcome
        .problems
        .iter()
        .map(|problem| message(class, &problem.headline, &problem.notes, &problem.helps));
    let warnings = survey
        .outcome
        .warnings
        .iter()
        .map(|warning| message("warning", warning, &[], &[]));
    let suggestion = suggestion.iter().map(|items| {
        message(
            "note",
            "No bounds yet",
            &[],
            &[format!("it passes with `{items}`")],
        )
    });
    problems.chain(warnings).chain(suggestion).collect()
}

fn refusal(error: &Error) -> String {
    let written = error.origin.written();
    let place = format!("at `{}`, {}", excerpt(written, 80), display_line(written));
    message("warning", &error.message, &[place], error.help.as_slice())
}

fn inside(subject: &Subject, analysis: &Analysis) -> String {
    let Analysis { kernel, survey, .. } = analysis;
    let profile = probfp_core::profile(kernel.program(), kernel.contract());
    let mut plots = Vec::new();
    if let Some(output) = output(analysis, &profile) {
        plots.extend(density::figure(&output));
        plots.extend(tails::figure(&output));
    }
    plots.extend(
        profile
            .unrounded
            .iter()
            .map(|unrounded| rounding::figure(unrounded, kernel)),
    );
    let listing = listing::listing(&Breakdown::new(subject, kernel, survey, &profile));
    format!("{listing}<div class='plots'>\n{}</div>\n", plots.concat())
}

fn output<'a>(
    Analysis { kernel, survey, .. }: &'a Analysis,
    profile: &Profile,
) -> Option<Output<'a>> {
    Some(Output {
        format: kernel.output_format(profile.output)?,
        name: format!("result{}", kernel.program().outputs[profile.output].path),
        contract: kernel.contract(),
        sample: Sample::new(&profile.samples),
        law: profile.density.clone().map(Law::new),
        computed: survey
            .range
            .and_then(|range| range.margins.map(|_| range.estimate)),
        worst_case: profile.worst_case,
    })
}
