//! Messages that quote the source, as rustc's do.

use crate::finding::{Analysis, Finding};
use crate::source::{Source, display_path};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use probfp_syntax::{Error, Location, Origin};

/// Everything there is to say about a finding beyond its figures, each with a blank line after it.
pub fn messages(finding: &Finding) -> String {
    let Analysis {
        kernel,
        survey,
        suggestion,
    } = match &finding.result {
        Ok(analysis) => analysis,
        Err(error) => return refusal(error) + "\n",
    };
    let level = if finding.is_warning() {
        Level::WARNING
    } else {
        Level::ERROR
    };
    let mut rendered = Vec::new();
    for problem in &survey.outcome.problems {
        rendered.push(render(
            level.clone(),
            &problem.headline,
            kernel.blame(problem.blame),
            &problem.notes,
            &problem.helps,
        ));
    }
    let whole = Origin {
        local: finding.subject.location.clone(),
        elsewhere: None,
    };
    for warning in &survey.outcome.warnings {
        rendered.push(render(Level::WARNING, warning, &whole, &[], &[]));
    }
    if let Some(items) = suggestion {
        let title = format!("`{}` has no bounds yet", finding.subject.label);
        rendered.push(render(
            Level::NOTE,
            &title,
            &whole,
            &[],
            &[format!("it passes with `{items}`")],
        ));
    }
    rendered.into_iter().map(|message| message + "\n").collect()
}

pub fn refusal(error: &Error) -> String {
    let one = |error: &Error| {
        render(
            Level::ERROR,
            &error.message,
            &error.origin,
            &[],
            error.help.as_slice(),
        )
    };
    std::iter::once(error)
        .chain(&error.others)
        .map(one)
        .collect()
}

fn render(
    level: Level,
    title: &str,
    origin: &Origin,
    notes: &[String],
    helps: &[String],
) -> String {
    let written = snippet(origin.written(), AnnotationKind::Primary, None);
    let call = origin.elsewhere.as_ref().and_then(|_| {
        snippet(
            &origin.local,
            AnnotationKind::Context,
            Some("reached from here"),
        )
    });
    let group = Group::with_title(level.primary_title(lines(title)))
        .elements(written.into_iter().chain(call))
        .elements(notes.iter().map(|note| Level::NOTE.message(lines(note))))
        .elements(helps.iter().map(|help| Level::HELP.message(lines(help))));
    Renderer::styled().render(&[group]) + "\n"
}

fn lines(text: &str) -> String {
    text.lines()
        .map(super::printable)
        .collect::<Vec<_>>()
        .join("\n")
}

fn snippet(
    location: &Location,
    kind: AnnotationKind,
    label: Option<&'static str>,
) -> Option<Snippet<'static, Annotation<'static>>> {
    let source = Source::open(&location.file).ok()?;
    let annotation = kind.span(source.range(location)).label(label);
    Some(
        Snippet::source(source.text.clone())
            .path(super::printable(&display_path(&location.file)))
            .annotation(annotation),
    )
}
