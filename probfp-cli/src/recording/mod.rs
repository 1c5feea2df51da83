//! Real arguments: reads what a recorded run left, holds it against the declared laws, and fits new ones.

mod comparison;
mod fit;
mod items;
mod store;

pub use comparison::{contradictions, declared_range};
pub use items::{Rows, fitted_items};
pub use store::Store;

use crate::shape::Sample;
use probfp_runtime::record::{Call, Extremes, Tally};
use probfp_syntax::{Declared, Kind, Recording};

/// The calls of one function.
pub struct Recorded {
    pub recording: Recording,
    pub tally: Tally,
    /// A uniform sample of them.
    pub calls: Vec<Call>,
}

/// The values of one parameter or field.
pub struct Data<'a> {
    pub name: &'a str,
    pub kind: Kind,
    /// Of all calls. Where the values are fixed, it counts those of one.
    pub extremes: Extremes,
    /// Those of each sampled call, or of one if they are fixed.
    pub calls: Vec<Vec<f64>>,
    /// The same, pooled.
    pub sample: Sample,
    /// Whether it is a list that every sampled call has alike, as weights are.
    pub is_fixed: bool,
    /// The law of each value of a call. Empty if the attribute has none, or an expression.
    pub declared: &'a [Declared],
}

impl Recorded {
    /// One for each series of the layout.
    pub fn data(&self) -> Vec<Data<'_>> {
        let series = &self.recording.layout.series;
        let mut by_series = vec![vec![Vec::new(); self.calls.len()]; series.len()];
        for (index, call) in self.calls.iter().enumerate() {
            for (&series, &value) in call.series.iter().zip(&call.values) {
                if let Some(calls) = by_series.get_mut(usize::from(series)) {
                    calls[index].push(value);
                }
            }
        }
        let all = series.iter().zip(&self.tally.extremes).zip(by_series);
        all.map(|((series, &extremes), mut calls): (_, Vec<Vec<f64>>)| {
            let is_fixed = extremes.least < extremes.greatest
                && calls.len() > 1
                && calls.iter().all(|call| *call == calls[0])
                && Sample::new(&calls[0]).central_range(0.0)
                    == Some((extremes.least, extremes.greatest));
            calls.truncate(if is_fixed { 1 } else { calls.len() });
            Data {
                name: &series.name,
                kind: series.kind,
                extremes: Extremes {
                    values: if is_fixed {
                        extremes.widest
                    } else {
                        extremes.values
                    },
                    ..extremes
                },
                sample: Sample::new(&calls.concat()),
                calls,
                is_fixed,
                declared: self
                    .recording
                    .declared
                    .get(&series.name)
                    .map_or(&[], Vec::as_slice),
            }
        })
        .collect()
    }
}

impl Data<'_> {
    /// The one law of all its values, if they share one.
    pub fn common_law(&self) -> Option<&Declared> {
        let first = self.declared.first()?;
        self.declared
            .iter()
            .all(|other| std::sync::Arc::ptr_eq(&other.law, &first.law))
            .then_some(first)
    }
}
