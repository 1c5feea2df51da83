//! A row for each finding: verdict, range, overflow, NaN and error.

use super::{BAD, Cell, DIM, DOUBTFUL, GOOD, Table};
use crate::figures;
use crate::finding::{Analysis, Finding, Status};
use crate::source::{display_line, shorten};
use probfp_core::Method;

/// The key to the letter after each figure.
pub const METHODS: &str = "p: proved, c: computed, s: sampled";

const LONGEST_LABEL: usize = 60;

pub fn verdict(finding: &Finding) -> Cell {
    let status = finding.status();
    match status {
        _ if finding.is_warning() => Cell::styled(status.word(), DOUBTFUL).remark("(warn)"),
        Status::Pass => Cell::styled(status.word(), GOOD),
        Status::Tested => Cell::styled(status.word(), DIM),
        Status::Fail => Cell::styled(status.word(), BAD),
        Status::Undecided | Status::Unsupported => Cell::styled(status.word(), DOUBTFUL),
    }
}

/// The confidence is in the headings if all rows share it, and otherwise a column.
pub fn summary_table(first_heading: &str, rows: &[(&str, &Finding)]) -> Table {
    let analyses = rows
        .iter()
        .filter_map(|(_, finding)| finding.result.as_ref().ok());
    let mut confidences: Vec<f64> = analyses
        .map(|analysis| analysis.kernel.contract().confidence)
        .collect();
    confidences.dedup();
    let (level, extra) = match confidences[..] {
        [] => (String::new(), ""),
        [shared] => (figures::percent(shared) + " ", ""),
        _ => (String::new(), "confidence"),
    };
    let (range, error) = (format!("{level}range"), format!("{level}error"));
    let mut table = Table::with_headings(&[
        first_heading,
        "verdict",
        &range,
        "overflow",
        "NaN",
        &error,
        extra,
    ]);
    for (label, finding) in rows {
        let mut row = vec![shorten(label, LONGEST_LABEL).into(), verdict(finding)];
        match &finding.result {
            Ok(analysis) => {
                row.extend(figure_cells(analysis));
                row.extend(
                    (!extra.is_empty())
                        .then(|| figures::percent(analysis.kernel.contract().confidence).into()),
                );
                row.push(Cell::default());
            }
            Err(error) => row.push(
                Cell::from(&error.message)
                    .remark(format_args!("({})", display_line(&error.origin.local))),
            ),
        }
        table.push(row);
    }
    table
}

fn figure_cells(analysis: &Analysis) -> [Cell; 4] {
    analysis.headline().map(|figure| match figure {
        Some((Some(text), method)) => Cell::from(text).remark(initial(method)),
        Some((None, _)) => Cell::styled(figures::UNKNOWN, DIM),
        None => Cell::styled("-", DIM),
    })
}

fn initial(method: Method) -> char {
    match method {
        Method::Proved => 'p',
        Method::Computed => 'c',
        Method::Sampled => 's',
    }
}
