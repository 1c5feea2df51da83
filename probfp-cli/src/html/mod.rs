//! The report: one page with its style and plots inline, and no script.

mod density;
mod listing;
mod plot;
mod recorded;
mod rounding;
mod section;
mod smoothing;
mod tails;

pub use section::section;

use crate::figures::UNKNOWN;
use crate::finding::{self, Analysis, Finding};
use crate::source::display_line;
use probfp_core::Method;
use probfp_syntax::Overrides;
use std::fmt::{self, Write};

/// The user's text, which stays text in an element or in a quoted attribute.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            _ if character.is_control() && !character.is_whitespace() => {
                f.write_char(char::REPLACEMENT_CHARACTER)
            }
            _ => f.write_char(character),
        })
    }
}

/// A message, with what it has between backticks as code.
fn prose(text: &str) -> String {
    let parts = text
        .split('`')
        .enumerate()
        .map(|(index, part)| match index % 2 {
            0 => Escaped(part).to_string(),
            _ => format!("<code>{}</code>", Escaped(part)),
        });
    parts.collect()
}

fn badge(finding: &Finding) -> String {
    let word = finding.status().word();
    match finding.is_warning() {
        true => format!("<span class='badge warn'>{word} (warn)</span>"),
        false => format!("<span class='badge {word}'>{word}</span>"),
    }
}

/// The whole page, around the [`section()`] of each finding.
pub fn page(findings: &[Finding], sections: &[String], overrides: &Overrides) -> String {
    let precision = overrides
        .precision
        .map(|format| format!("--precision {format}"));
    let flags = precision.into_iter().chain(
        overrides
            .inputs
            .iter()
            .map(|item| format!("--input '{item}'")),
    );
    format!(
        include_str!("page.html"),
        version = env!("CARGO_PKG_VERSION"),
        style = include_str!("style.css"),
        tally = finding::tally(findings),
        flags = flags
            .map(|flag| format!(" <code>{}</code>", Escaped(&flag)))
            .collect::<String>(),
        rows = findings
            .iter()
            .enumerate()
            .map(|(index, finding)| overview_row(index, finding))
            .collect::<String>(),
        sections = sections.concat(),
    )
}

fn overview_row(index: usize, finding: &Finding) -> String {
    let cells = match &finding.result {
        Ok(analysis) => overview_cells(analysis),
        Err(error) => format!(
            "<td colspan='4' class='reason'>{}</td>",
            prose(&error.message)
        ),
    };
    format!(
        "<tr><th scope='row'><a href='#f{index}' title='{}'>{}</a></th><td class='verdict'>{}</td>{cells}</tr>\n",
        Escaped(&display_line(&finding.subject.location)),
        Escaped(&finding.subject.label),
        badge(finding),
    )
}

fn overview_cells(analysis: &Analysis) -> String {
    let cell = |(label, figure): (&str, Option<(Option<String>, Method)>)| match figure {
        Some((None, _)) => format!("<td data-label='{label}'>{UNKNOWN}</td>"),
        Some((Some(text), method)) => {
            format!("<td data-label='{label}'>{text} <small>{method}</small></td>")
        }
        None => format!("<td data-label='{label}'>–</td>"),
    };
    ["range", "overflow", "NaN", "error"]
        .into_iter()
        .zip(analysis.headline())
        .map(cell)
        .collect()
}
