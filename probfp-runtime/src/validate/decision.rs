//! Decides a contract on the compiled function alone, for `analysis = false`.

use super::call::Component;
use super::graph::Events;
use super::subject::Subject;
use super::tally::{Event, Observation, Prediction, Tally};
use super::trial::Trial;
use crate::Wide;
use std::format;
use std::vec::Vec;

/// The chance of a wrong verdict in one look at the counts. The looks are a quarter apart, so
/// there are under 200 of them, and the chance in all is under 10⁻⁶.
const RISK: f64 = 5e-9;
const FIRST_LOOK: u64 = 64;

/// The most calls are this many times those that decide the smallest limit if nothing ever happens.
const PATIENCE: f64 = 16.0;
const FEWEST_CALLS: f64 = 1e6;
const MOST_CALLS: f64 = 2e7;
/// Where a limit is out of reach, a few calls may still show that it is broken.
const HOPELESS_CALLS: u64 = 10_000;

/// The calls that show a limit to hold, if none of them is a hit.
fn least_calls(limit: f64) -> f64 {
    (RISK.ln() / (-limit).ln_1p()).abs().ceil()
}

fn most_calls(predictions: &[Prediction], effort: f64) -> u64 {
    let needs = predictions
        .iter()
        .map(|prediction| least_calls(prediction.limit));
    let least = needs.fold(0.0, f64::max);
    let most = effort * (PATIENCE * least).clamp(FEWEST_CALLS, MOST_CALLS);
    if least <= most {
        most as u64
    } else {
        HOPELESS_CALLS
    }
}

pub fn decide(trial: &mut Trial, mut subject: Subject, predictions: &[Prediction], effort: f64) {
    let is_hidden = |event: &Event| matches!(event, Event::Underflow | Event::Subnormal);
    if let Some(event) = predictions
        .iter()
        .map(|prediction| prediction.event)
        .find(is_hidden)
    {
        return trial
            .findings
            .failures
            .push(format!("the results alone do not show {event}"));
    }
    let most = trial
        .samples
        .unwrap_or_else(|| most_calls(predictions, effort));
    let mut open: Vec<Tally> = predictions.iter().copied().map(Tally::new).collect();
    let (mut calls, mut has_numbers, mut is_broken) = (0, false, false);
    while !open.is_empty() && !is_broken && calls < most {
        let look = (calls + calls / 4).max(FIRST_LOOK).min(most);
        for _ in calls..look {
            has_numbers |= sample(trial, &mut subject, &mut open);
        }
        calls = look;
        let returns = calls - subject.panics;
        open.retain(|tally| {
            let limit = tally.prediction.limit;
            let exceeds = tally.exceeds(limit, returns, RISK / predictions.len() as f64);
            if exceeds {
                let count = tally.describe(returns);
                trial.object(format!(
                    "the function gave {count}, but the contract allows {limit:e}"
                ));
            }
            is_broken |= exceeds;
            !exceeds && !tally.is_under(limit, returns, RISK)
        });
    }

    trial.findings.notes.extend(subject.note(calls));
    if calls > 0 && !has_numbers {
        return trial.object(format!("none of {calls} calls gave a number to check"));
    }
    for tally in open.iter().filter(|_| !is_broken) {
        let (limit, count) = (
            tally.prediction.limit,
            tally.describe(calls - subject.panics),
        );
        let way = match least_calls(limit) {
            f64::INFINITY => "sampling cannot show that something never happens".into(),
            least => format!(
                "raise it, or try PROBFP_SAMPLES={:.0}",
                (2.0 * least).max(8.0 * calls as f64)
            ),
        };
        trial.object(format!(
            "the function gave {count}, which leaves the limit of {limit:e} open; {way}"
        ));
    }
}

/// Makes one call, and says whether it gave a number.
fn sample(trial: &mut Trial, subject: &mut Subject, tallies: &mut [Tally]) -> bool {
    trial.draw();
    if !subject.run(&mut trial.call) {
        return false;
    }
    let results = trial.call.results.as_slice();
    let has_errors = tallies
        .iter()
        .any(|tally| tally.prediction.event.is_error());
    let reference = if has_errors {
        expected(results, &trial.call.reference)
    } else {
        Vec::new()
    };
    let seen = Observation {
        results,
        events: Events {
            overflow: results.iter().any(|result| result.value.is_infinite()),
            ..Events::default()
        },
        reference: &reference,
    };
    tallies.iter_mut().for_each(|tally| tally.add(&seen));
    !results.is_empty()
}

/// The reference's number for each result, in order; NaN for all if it gives more or fewer.
fn expected(results: &[Component], reference: &[Component]) -> Vec<Wide> {
    match results.len() == reference.len() {
        true => reference.iter().map(|number| number.value.into()).collect(),
        false => std::vec![f64::NAN.into(); results.len()],
    }
}
