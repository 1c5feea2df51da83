//! `explain`: one function line by line, with a histogram of its result.

use crate::args::NameOptions;
use crate::breakdown::{Breakdown, Figures};
use crate::discover::Discovery;
use crate::finding::{Analysis, Finding};
use crate::shape::{Law, Sample, Scale};
use crate::source::{display_line, display_path, excerpt, shorten};
use crate::terminal::{self, BAD, BOLD, Cell, DIM, DOUBTFUL, Table, printable};
use crate::{Exit, figures, jobs};
use probfp_runtime::Format;
use probfp_syntax::Error;

const SOURCE_WIDTH: usize = 64;
const NOTABLE_OPERATIONS: usize = 6;
const BINS: usize = 20;
const BAR_WIDTH: f64 = 40.0;

pub fn explain(options: &NameOptions) -> Result<Exit, Error> {
    let discovery = Discovery::named(&options.name, &options.selection)?;
    let overrides = options.selection.overrides();
    let explanations = jobs::map(&discovery.subjects, &options.selection, |subject| {
        let finding = Finding::of(subject, &overrides);
        finding
            .result
            .as_ref()
            .map(|analysis| explanation(&finding, analysis))
            .map_err(Error::clone)
    });
    let texts: Vec<&str> = explanations.iter().flatten().map(String::as_str).collect();
    terminal::print(&texts.join("\n"))?;
    explanations
        .iter()
        .filter_map(|result| result.as_ref().err())
        .for_each(terminal::complain);
    Ok(if texts.len() < explanations.len() {
        Exit::Unusable
    } else {
        discovery.exit
    })
}

fn explanation(finding: &Finding, analysis: &Analysis) -> String {
    let (subject, Analysis { kernel, survey, .. }) = (finding.subject, analysis);
    let profile = probfp_core::profile(kernel.program(), kernel.contract());
    let breakdown = Breakdown::new(subject, kernel, survey, &profile);
    let mut overview = Table::default();
    for (index, input) in analysis.inputs().into_iter().enumerate() {
        overview.push([if index == 0 { "inputs" } else { "" }.into(), input.into()]);
    }
    for fact in analysis.facts() {
        overview.push([
            fact.name.into(),
            match fact.basis.is_empty() {
                true => Cell::from(fact.value),
                false => Cell::from(fact.value).remark(fact.basis),
            },
        ]);
    }
    let heading = format!(
        "{BOLD}{}{BOLD:#} {DIM}{}{DIM:#}  {}\n",
        printable(&subject.label),
        printable(&display_line(&subject.location)),
        terminal::verdict(finding)
    );
    let mut parts = vec![heading, overview.to_string(), lines(&breakdown).to_string()];
    parts.extend(notable(&breakdown).as_ref().map(Table::to_string));
    if let Some(format) = kernel.output_format(profile.output) {
        let sample = Sample::new(&profile.samples);
        let path = &kernel.program().outputs[profile.output].path;
        parts.push(histogram(&sample, format, kernel.contract().alpha(), path).to_string());
    }
    terminal::messages(finding) + &parts.join("\n")
}

fn figure_cells(figures: Figures) -> [Cell; 4] {
    [
        figures.range.map(figures::range).unwrap_or_default().into(),
        Cell::styled(figures::risk(figures.overflow).unwrap_or_default(), BAD),
        Cell::styled(
            figures::risk(figures.underflow).unwrap_or_default(),
            DOUBTFUL,
        ),
        figures::share(figures.share).unwrap_or_default().into(),
    ]
}

fn lines(breakdown: &Breakdown) -> Table {
    let mut table = Table::with_headings(&[
        "line",
        "source",
        "range",
        "overflow",
        "underflow",
        "error share",
    ]);
    for (index, listing) in breakdown.listings.iter().enumerate() {
        if index > 0 {
            table.push([
                Cell::default(),
                Cell::styled(format!("called in {}:", display_path(&listing.file)), DIM),
            ]);
        }
        for line in &listing.lines {
            let text = line.text.trim_end().replace('\t', "    ");
            let number = Cell::styled(format!("{:4}", line.number), DIM);
            let cells = figure_cells(line.figures);
            match cells.iter().all(Cell::is_empty) {
                true => table.push([number, shorten(&text, 2 * SOURCE_WIDTH).into()]),
                false => table.push(
                    [number, shorten(&text, SOURCE_WIDTH).into()]
                        .into_iter()
                        .chain(cells),
                ),
            }
        }
    }
    table
}

fn notable(breakdown: &Breakdown) -> Option<Table> {
    let operations = breakdown.notable(NOTABLE_OPERATIONS);
    let mut table = Table::with_headings(&[
        "line",
        "operation",
        "range",
        "overflow",
        "underflow",
        "error share",
        "cause",
    ]);
    for operation in &operations {
        let written = operation.origin.written();
        let place = [
            Cell::styled(format!("{:4}", written.start.line), DIM),
            excerpt(written, SOURCE_WIDTH).into(),
        ];
        let cause = operation.cause.map_or("", figures::cause).into();
        table.push(
            place
                .into_iter()
                .chain(figure_cells(operation.figures))
                .chain([cause]),
        );
    }
    (!operations.is_empty()).then_some(table)
}

fn histogram(sample: &Sample, format: Format, alpha: f64, path: &str) -> Table {
    let scale = sample
        .finite_range(alpha)
        .map(|range| Scale::fit(sample, range, format));
    let remark = scale
        .and_then(|scale| scale.remark())
        .map_or(String::new(), |remark| format!(", {remark}"));
    let title = format!(
        "histogram of result{path} in {} simulated calls{remark}",
        figures::count(sample.calls)
    );
    let mut rows = scale.map_or(Vec::new(), |scale| bins(sample, &scale, format));
    rows.extend(
        sample
            .exceptions()
            .into_iter()
            .map(|(name, frequency)| (name.to_owned(), frequency)),
    );
    let tallest = rows
        .iter()
        .map(|&(_, mass)| mass)
        .fold(f64::MIN_POSITIVE, f64::max);
    let mut table = Table::with_headings(&[&title]);
    for (label, mass) in rows {
        table.push([
            label.into(),
            figures::frequency(mass).into(),
            bar(mass / tallest).into(),
        ]);
    }
    table
}

/// A row for each value if there are few, or else for each bin.
fn bins(sample: &Sample, scale: &Scale, format: Format) -> Vec<(String, f64)> {
    let digits = figures::digits_to_tell(scale.value(0.0), scale.value(1.0));
    if sample.pieces().nth(BINS).is_none() {
        return sample
            .pieces()
            .map(|piece| (figures::significant(piece.low, digits), piece.mass))
            .collect();
    }
    let edges = scale.edges(BINS);
    let labels: Vec<String> = edges
        .iter()
        .map(|&edge| figures::significant(edge, digits))
        .collect();
    let width = labels.iter().map(String::len).max().unwrap_or(0);
    let labels = labels
        .windows(2)
        .map(|ends| format!("{:>width$} to {}", ends[0], ends[1]));
    labels
        .zip(Law::new(sample.pieces()).masses(&edges, format))
        .collect()
}

/// A bar in eighths of a character; any mass at all shows.
fn bar(length: f64) -> String {
    let eighths = (8.0 * BAR_WIDTH * length).ceil() as usize;
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}
