//! Holds the compiled function to the graph that was read from its source.

use super::call::Component;
use super::graph::{Action, Enclosure, Graph};
use super::subject::{PANIC_COST, Subject};
use super::trial::{BUDGET, Trial};
use std::format;
use std::string::String;
use std::vec::Vec;

/// How many inputs or results a message shows.
const SHOWN: usize = 16;

pub struct Comparison<'a> {
    pub graph: &'a Graph,
    pub subject: Subject,
    /// The expressions that one call evaluates.
    pub steps: u64,
    /// Those of the first inputs.
    pub names: &'a [&'a str],
}

impl Comparison<'_> {
    pub fn run(mut self, trial: &mut Trial) {
        let graph = self.graph;
        let samples =
            trial.affordable(graph.cost() + 15 * self.steps + 100 * graph.outputs.len() as u64);
        let (mut values, mut expected, mut rewritable) = (Vec::new(), Vec::new(), None);
        let (mut calls, mut unread, mut inexact) = (0, 0, 0);
        let is_affordable = |inexact: u64, panics: u64| {
            inexact * graph.cost_of_enclosing() + panics * PANIC_COST < BUDGET
        };
        while calls < samples
            && (trial.samples.is_some() || is_affordable(inexact, self.subject.panics))
        {
            calls += 1;
            trial.draw();
            graph.run(&trial.call.draws, &mut values);
            // The function is not even called then: a loop may never end.
            if !graph.admits(&values) || !graph.describes(&values) {
                unread += 1;
                continue;
            }
            graph.results(&values, &mut expected);
            if !self.subject.run(&mut trial.call) || are_alike(&trial.call.results, &expected) {
                continue;
            }
            inexact += 1;
            let rewritable = rewritable.get_or_insert_with(|| graph.rewritable());
            let enclosures = graph.enclose(&trial.call.draws, rewritable);
            if let Some(place) = self.first_stray(&trial.call.results, &enclosures) {
                let finding = self.describe(&values, &trial.call.results, &expected, place);
                return trial.findings.failures.push(finding);
            }
        }
        let notes = [
            self.subject.note(calls),
            (unread > 0).then(|| format!("{unread} of {calls} calls are left out, since the analysis does not follow them")),
            (inexact > 0).then(|| format!("{inexact} of {calls} calls match the analysis only as far as Rust fixes their results")),
        ];
        trial.findings.notes.extend(notes.into_iter().flatten());
    }

    /// The first place where the results are not as the enclosures allow.
    fn first_stray(&self, results: &[Component], enclosures: &[Enclosure]) -> Option<u64> {
        let may_be = |guard: Option<usize>, truth| {
            guard.map_or(truth, |guard| enclosures[guard].may_be(truth))
        };
        if self.graph.unread.is_some() && may_be(self.graph.unread, true) {
            return None;
        }
        let mut results = results.iter().peekable();
        for (place, output) in (0..).zip(&self.graph.outputs) {
            let enclosure = enclosures[output.node];
            let is_allowed = match results.next_if(|result| result.place == place) {
                Some(&Component {
                    value, is_whole, ..
                }) => {
                    let is_zero = is_whole && value == 0.0 && enclosure.contains(-0.0);
                    may_be(output.guard, true) && (is_zero || enclosure.contains(value))
                }
                None => may_be(output.guard, false),
            };
            if !is_allowed {
                return Some(place);
            }
        }
        results.next().map(|extra| extra.place)
    }

    fn describe(
        &self,
        values: &[f64],
        results: &[Component],
        expected: &[Component],
        place: u64,
    ) -> String {
        let inputs = self.graph.nodes.iter().zip(values);
        let inputs = inputs.filter_map(|(node, value)| match node.action {
            Action::Draw(draw) => Some(match self.names.get(draw) {
                Some(name) => format!("{name} = {value:?}"),
                None => format!("{value:?}"),
            }),
            _ => None,
        });
        let at = |components: &[Component]| match components.iter().find(|each| each.place == place)
        {
            Some(component) => format!("{:?}", component.value),
            None => "nothing".into(),
        };
        let all = |components: &[Component]| {
            list(components.iter().map(|each| format!("{:?}", each.value)))
        };
        let mut text = format!(
            "the analysis misread the function, so its verdict is void; please report this\n    \
             inputs:       {}\n    the function: {}\n    as analysed:  {}",
            list(inputs),
            all(results),
            all(expected),
        );
        if results.len().max(expected.len()) > 1 {
            text += &format!(
                "\n    number {place} of the result is {}, not {}",
                at(results),
                at(expected)
            );
        }
        text
    }
}

/// Bit for bit, but a NaN is like any other.
fn are_alike(results: &[Component], expected: &[Component]) -> bool {
    let mut index = 0;
    while index < results.len() && index < expected.len() {
        let (result, a, b) = (&results[index], results[index].value, expected[index].value);
        let is_same =
            a.to_bits() == b.to_bits() || result.is_whole && a == b || a.is_nan() && b.is_nan();
        if !is_same || result.place != expected[index].place {
            return false;
        }
        index += 1;
    }
    results.len() == expected.len()
}

fn list(items: impl Iterator<Item = String>) -> String {
    let mut items: Vec<String> = items.take(SHOWN + 1).collect();
    if let Some(last) = items.get_mut(SHOWN) {
        *last = "…".into();
    }
    if items.is_empty() {
        "nothing".into()
    } else {
        items.join(", ")
    }
}
