//! Holds the contract and the analysis' figures to a Monte Carlo run of the analysed graph.

use super::call::Component;
use super::graph::Graph;
use super::tally::{Observation, Prediction, Tally};
use super::trial::Trial;
use crate::Wide;
use std::format;
use std::string::String;
use std::vec::Vec;

/// The chance that a test fails although the contract and the figures are right. The rest of 10⁻⁶
/// is left for a sampled figure that is itself wrong.
const RISK: f64 = 1e-7;

pub fn confirm(trial: &mut Trial, graph: &Graph, predictions: &[Prediction], exact_inputs: bool) {
    let has_reference = predictions
        .iter()
        .any(|prediction| prediction.event.is_error());
    trial.inputs.is_fine = has_reference && !exact_inputs;
    let checks = 40 * (predictions.len() * (1 + graph.outputs.len())) as u64;
    let in_reals = if has_reference {
        graph.cost_in_reals()
    } else {
        0
    };
    let draws = trial.affordable(graph.cost() + checks + in_reals);

    let mut tallies: Vec<Tally> = predictions.iter().copied().map(Tally::new).collect();
    let (mut values, mut results, mut reals) = (Vec::new(), Vec::new(), Vec::new());
    let (mut reference, mut calls) = (Vec::new(), 0);
    for _ in 0..draws {
        let is_held = trial.draw();
        let events = graph.run(&trial.call.draws, &mut values);
        if !graph.admits(&values) {
            continue;
        }
        calls += 1;
        if !is_held || !graph.describes(&values) {
            tallies.iter_mut().for_each(Tally::add_unknown);
            continue;
        }
        graph.results(&values, &mut results);
        if has_reference {
            graph.run_in_reals(
                &trial.call.draws,
                exact_inputs.then_some(&values),
                &mut reals,
            );
            real_outputs(graph, &results, &reals, &mut reference);
        }
        let seen = Observation {
            results: &results,
            events,
            reference: &reference,
        };
        tallies.iter_mut().for_each(|tally| tally.add(&seen));
    }

    // There are three claims about each prediction.
    let risk = RISK / (3 * predictions.len()) as f64;
    for tally in &tallies {
        let Prediction {
            limit,
            floor,
            bound,
            ..
        } = tally.prediction;
        let count = tally.describe(calls);
        if tally.exceeds(limit, calls, risk) {
            trial.object(format!(
                "sampling gave {count}, but the contract allows {limit:e}"
            ));
        }
        if tally.exceeds(bound, calls, risk) || tally.is_under(floor, calls, risk) {
            let finding =
                format!("sampling gave {count}, but the analysis found {floor:.2e} to {bound:.2e}");
            trial.findings.failures.push(finding);
        }
    }
    trial.findings.notes.extend(blind_spot(predictions, calls));
}

/// Each result in real arithmetic; NaN where that gives none.
fn real_outputs(graph: &Graph, results: &[Component], reals: &[Wide], outputs: &mut Vec<Wide>) {
    let is_described = graph.unread.is_none_or(|unread| reals[unread].hi == 0.0);
    outputs.clear();
    for result in results {
        let output = &graph.outputs[result.place as usize];
        let is_there = is_described && output.guard.is_none_or(|guard| reals[guard].hi != 0.0);
        outputs.push(if is_there {
            reals[output.node]
        } else {
            Wide::exact(f64::NAN)
        });
    }
}

/// A note on the smallest limit, if so few samples would often miss an event as likely as that.
fn blind_spot(predictions: &[Prediction], samples: u64) -> Option<String> {
    /// With this many hits expected, there is at least one in 95% of the runs.
    const HITS: f64 = 3.0;
    let positive = predictions
        .iter()
        .filter(|prediction| prediction.limit > 0.0);
    let Prediction { event, limit, .. } = positive.min_by(|a, b| a.limit.total_cmp(&b.limit))?;
    (limit * (samples as f64) < HITS).then(|| {
        format!("{samples} samples are too few to see {event} at its limit of {limit:e}; that takes PROBFP_SAMPLES={:.0}", HITS / limit)
    })
}
