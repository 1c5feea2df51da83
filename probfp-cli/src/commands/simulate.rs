//! `check --simulate`: the analysis beside a plain simulation of the same function.

use crate::args::Selection;
use crate::finding::{Analysis, Finding};
use crate::shape::Sample;
use crate::terminal::{Cell, Table};
use crate::{figures, jobs};
use probfp_core::{Method, Probability};

pub fn comparison(findings: &[Finding], selection: &Selection) -> Table {
    let simulated = jobs::map(findings, selection, |finding| {
        finding.result.as_ref().map(rows).unwrap_or_default()
    });
    let mut table = Table::with_headings(&["function", "figure", "analysis", "simulation"]);
    for (finding, rows) in findings.iter().zip(simulated) {
        let labels = [Cell::from(&finding.subject.label)]
            .into_iter()
            .chain(std::iter::repeat_with(Cell::default));
        for (label, row) in labels.zip(rows) {
            table.push([label].into_iter().chain(row));
        }
    }
    table
}

fn rows(Analysis { kernel, survey, .. }: &Analysis) -> Vec<[Cell; 3]> {
    let (program, contract) = (kernel.program(), kernel.contract());
    let profile = probfp_core::profile(program, contract);
    let sample = Sample::new(&profile.samples);
    // The simulation keeps only the widest component of the result.
    let component = match &program.outputs[..] {
        [] | [_] => String::new(),
        several => format!(", result{}", several[profile.output].path),
    };
    let calls = figures::count(sample.calls);
    let event = |name: &str, analysed: Probability, count: usize| {
        [
            name.into(),
            analysed_cell(figures::probability(analysed), analysed.method),
            Cell::from(figures::number(sample.frequency(count)))
                .remark(format_args!("({} of {calls} calls)", figures::count(count))),
        ]
    };
    let mut rows = Vec::new();
    if let Some((analysed, simulated)) = survey.range.zip(sample.central_range(contract.alpha())) {
        let doubt = if contract.alpha() * (sample.calls as f64) < 20.0 {
            ", too few for this confidence"
        } else {
            ""
        };
        rows.push([
            format!("{} range", figures::percent(contract.confidence)).into(),
            analysed_cell(figures::central_range(analysed), analysed.estimate_method),
            Cell::from(figures::range(simulated))
                .remark(format_args!("({calls} calls{component}{doubt})")),
        ]);
    }
    rows.push(event("overflow", survey.overflow, profile.overflowed));
    if survey.nan.bound > 0.0 || profile.returned_nan > 0 {
        rows.push(event("NaN", survey.nan, profile.returned_nan));
    }
    rows
}

fn analysed_cell(figure: Option<String>, method: Method) -> Cell {
    figure.map_or(figures::UNKNOWN.into(), |text| {
        Cell::from(text).remark(method)
    })
}
