//! A parameter's recorded values beside its declared law.

use super::plot::Plot;
use super::prose;
use super::tails::{decade_levels, smaller_tail};
use crate::figures;
use crate::recording::{self, Data, Recorded};
use crate::shape::Scale;
use probfp_runtime::Format;

/// A function may have hundreds of fields.
const MOST_FIGURES: usize = 12;
const CURVE_POINTS: usize = 160;
const DOTS: usize = 48;

/// Those that contradict their law come first.
pub fn figures(recorded: &Recorded) -> Vec<String> {
    let (data, alpha) = (recorded.data(), recorded.recording.alpha);
    let mut all: Vec<_> = data
        .iter()
        .map(|data| (data, recording::contradictions(data, alpha)))
        .collect();
    all.sort_by_key(|(_, contradictions)| contradictions.is_empty());
    all.iter()
        .filter_map(|(data, contradictions)| figure(data, alpha, contradictions))
        .take(MOST_FIGURES)
        .collect()
}

/// Nothing for fewer than two finite values.
fn figure(data: &Data, alpha: f64, contradictions: &[String]) -> Option<String> {
    let (sample, declared) = (&data.sample, data.common_law());
    sample.pieces().nth(1)?;
    let ends = declared.map(|declared| recording::declared_range(declared, alpha));
    let reach = ends
        .into_iter()
        .flat_map(<[f64; 2]>::from)
        .chain([data.extremes.least, data.extremes.greatest]);
    let scale = Scale::fit(sample, sample.finite_range(0.0)?, Format::F64)
        .including(reach, 4.0)
        .padded(0.03);
    let mut plot = Plot::new(&scale, &format!("x, a value of {}", data.name), 0);
    let decades = (1.0 - alpha.min(1.0 / sample.calls as f64).log10()).ceil();
    decade_levels(&mut plot, decades);
    let curve = |points, tail: &dyn Fn(f64) -> f64| {
        smaller_tail(&scale, decades, points, tail)
            .into_iter()
            .filter(|&(_, y)| y >= 0.0)
    };
    plot.dots(curve(DOTS, &|x| {
        sample.frequency(sample.count_below(x).min(sample.count_above(x)))
    }));
    plot.key(
        "dots",
        &format!("{} recorded values", figures::count(sample.calls)),
    );
    if let Some(declared) = declared {
        plot.line(
            "declared",
            curve(CURVE_POINTS, &|x| {
                declared.law.cdf(x).min(declared.law.sf(x))
            }),
        );
        plot.key("declared", "declared law");
    }
    let findings: String = contradictions
        .iter()
        .map(|text| format!(" <b>Contradiction:</b> {}.", prose(text)))
        .collect();
    let caption = format!(
        "The share under x on the left, and over x on the right. Dots above the line are more than the law allows.{findings}"
    );
    Some(plot.finish("Recorded arguments", &caption))
}
