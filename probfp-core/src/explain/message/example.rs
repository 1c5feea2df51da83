//! Inputs that really trigger an event: finding them, and writing them short.

use crate::Question;
use crate::arithmetic::batch::index_below;
use crate::arithmetic::model::Model;
use crate::arithmetic::trace::Trace;
use crate::explain::advisor::Advisor;
use crate::explain::wording::{literal, nearest};
use crate::program::step::{Action, Event};
use probfp_runtime::Rng;

/// The most values that an example spells out.
const MAX_VALUES: usize = 32;
/// With more values than this, an example with equal elements is tried first.
const FEW_VALUES: usize = 8;
/// The search raises uniform numbers to these powers, which pushes the draws into the tails.
const TILTS: [f64; 8] = [1.5, 2.0, 3.0, 5.0, 10.0, 20.0, 40.0, 100.0];
const TRIES: usize = 96;

/// The step to blame if the event of an overflow, NaN or underflow question happens in this call.
pub(super) fn culprit(model: &Model, trace: &Trace, question: Question) -> Option<usize> {
    if !model.admits(trace) || !model.describes(trace) {
        return None;
    }
    match question.event() {
        Some(event) => trace.first(event),
        None => model
            .outputs
            .iter()
            .find(|&&step| trace.values[step].is_nan() && trace.runs(step))
            .map(|&step| first_cause(trace, trace.origin_of_nan(step))),
    }
}

/// The first overflow behind an operation on an infinity, or else that operation.
fn first_cause(trace: &Trace, step: usize) -> usize {
    if !trace
        .operands(step)
        .iter()
        .any(|operand| operand.is_infinite())
    {
        return step;
    }
    let cone = trace.tape.cone([step]);
    (0..step)
        .find(|&earlier| cone[earlier] && trace.raises(earlier, Event::Overflow))
        .unwrap_or(step)
}

/// Those of the calls that have the event, or else one that is searched for, each with the step to blame.
pub(crate) fn culprits(
    advisor: &mut Advisor,
    question: Question,
    calls: Vec<Vec<f64>>,
) -> Vec<(Vec<f64>, usize)> {
    let model = advisor.model;
    let blamed = |draws: Vec<f64>| {
        culprit(model, &Trace::new(&model.tape, &draws), question).map(|step| (draws, step))
    };
    let mut culprits: Vec<_> = calls.into_iter().filter_map(blamed).collect();
    if culprits.is_empty() {
        culprits.extend(
            advisor
                .spend(|allowance| search(model, question, allowance))
                .and_then(blamed),
        );
    }
    culprits
}

/// Looks for a call with the event among ever less likely draws; also gives the work done.
fn search(model: &Model, question: Question, allowance: u64) -> (Option<Vec<f64>>, u64) {
    let quantiles: u64 = (0..model.marginal_of.len())
        .map(|input| 100 + model.marginal(input).law.costs().quantile)
        .sum();
    let cost = quantiles + 2 * Trace::STEP_COST * model.tape.steps.len() as u64;
    let tries = ((allowance / cost.max(1)) as usize / TILTS.len()).clamp(4, TRIES);
    let mut rng = Rng::new(0, 0);
    let mut work = 0;
    let found = TILTS
        .iter()
        .flat_map(|&tilt| (0..tries).map(move |turn| (tilt, turn)))
        .find_map(|(tilt, turn)| {
            let mut draws: Vec<f64> = (0..model.marginal_of.len())
                .map(|input| tilted(model, input, tilt, turn, &mut rng))
                .collect();
            for table in &model.tables {
                let row = index_below(model.column(table[0]).len(), &mut rng);
                table
                    .iter()
                    .for_each(|&input| draws[input] = model.column(input)[row]);
            }
            work += cost;
            culprit(model, &Trace::new(&model.tape, &draws), question).map(|_| draws.clone())
        });
    (found, work)
}

/// A draw pushed upward, downward, to either side, or towards zero, by turns.
fn tilted(model: &Model, input: usize, tilt: f64, turn: usize, rng: &mut Rng) -> f64 {
    let law = &model.marginal(input).law;
    let (tail, side) = (rng.uniform().powf(tilt).max(1e-290), rng.uniform());
    match turn % 4 {
        0 => law.upper_quantile(tail),
        1 => law.quantile(tail),
        3 if side < 0.5 => law.quantile(law.cdf(0.0) + tail * (rng.uniform() - law.cdf(0.0))),
        _ if rng.uniform() < 0.5 => law.quantile(tail / 2.0),
        _ => law.upper_quantile(tail / 2.0),
    }
}

/// The shortest form of a call whose event stays at the same site, and its text if it is short enough.
pub(super) fn simplified(
    model: &Model,
    question: Question,
    draws: &[f64],
    step: usize,
) -> (Vec<f64>, Option<String>) {
    let site = |step: usize| model.program.nodes[step].site;
    let triggers = |draws: &Vec<f64>| {
        culprit(model, &Trace::new(&model.tape, draws), question).map(site) == Some(site(step))
    };
    let mut draws = draws.to_vec();
    if shown_inputs(model, question, &draws).len() > FEW_VALUES && model.tables.is_empty() {
        let patterns = [(0.5, true), (0.5, false), (0.9, false), (1.0, false)];
        draws = patterns
            .iter()
            .map(|&(rank, keeps_largest)| evened(model, &draws, rank, keeps_largest))
            .find(triggers)
            .unwrap_or(draws);
    }
    let shortened = |digits: usize| -> Vec<f64> {
        let inputs = draws
            .iter()
            .enumerate()
            .map(|(input, &draw)| (&model.marginal(input).law, draw, nearest(draw, digits)));
        inputs
            .map(|(law, draw, short)| {
                if law.reaches(short.next_down(), short.next_up()) {
                    short
                } else {
                    draw
                }
            })
            .collect()
    };
    let draws = (3..17)
        .map(shortened)
        .find(triggers)
        .unwrap_or(draws.clone());
    let text = text(model, &draws, &shown_inputs(model, question, &draws));
    (draws, text)
}

/// The inputs on which the call's event depends.
fn shown_inputs(model: &Model, question: Question, draws: &[f64]) -> Vec<usize> {
    let trace = Trace::new(&model.tape, draws);
    let nan_output = || {
        model
            .outputs
            .iter()
            .copied()
            .find(|&step| trace.values[step].is_nan() && trace.runs(step))
    };
    let cone = model.tape.cone(
        question
            .event()
            .map_or_else(nan_output, |event| trace.first(event)),
    );
    let steps = model
        .tape
        .steps
        .iter()
        .zip(cone)
        .filter(|(_, is_inside)| *is_inside);
    steps
        .filter_map(|(step, _)| {
            if let Action::Draw(input) = step.action {
                Some(input)
            } else {
                None
            }
        })
        .collect()
}

/// The inputs of each parameter.
fn parameters(model: &Model) -> Vec<Vec<usize>> {
    let inputs: Vec<usize> = (0..model.marginal_of.len()).collect();
    inputs
        .chunk_by(|&a, &b| {
            model.program.inputs[a].parameter() == model.program.inputs[b].parameter()
        })
        .map(<[usize]>::to_vec)
        .collect()
}

/// The call with the elements of each array, but perhaps its largest, set to the one of this rank in size.
fn evened(model: &Model, draws: &[f64], rank: f64, keeps_largest: bool) -> Vec<f64> {
    let mut evened = draws.to_vec();
    for mut inputs in parameters(model) {
        if inputs
            .iter()
            .all(|&input| model.marginal_of[input] == model.marginal_of[inputs[0]])
        {
            inputs.sort_by(|&a, &b| draws[a].abs().total_cmp(&draws[b].abs()));
            let value = draws[inputs[(rank * (inputs.len() - 1) as f64) as usize]];
            inputs[..inputs.len() - usize::from(keeps_largest)]
                .iter()
                .for_each(|&input| evened[input] = value);
        }
    }
    evened
}

fn text(model: &Model, draws: &[f64], shown: &[usize]) -> Option<String> {
    let value = |input: usize| match model.program.inputs[input].is_bool {
        true => (draws[input] != 0.0).to_string(),
        false => literal(draws[input]),
    };
    let named = |input: usize| format!("{} = {}", model.program.inputs[input].name, value(input));
    let (mut parts, mut values) = (Vec::new(), 0);
    for all in parameters(model) {
        let own: Vec<usize> = all
            .iter()
            .copied()
            .filter(|input| shown.binary_search(input).is_ok())
            .collect();
        let is_flat = || model.program.inputs[all[0]].name.matches('[').count() == 1;
        if let [first, second, third, _, ..] = all[..]
            && own.len() > 2
        {
            let usual = if draws[first] == draws[second] {
                first
            } else {
                third
            };
            let others: Vec<usize> = all
                .iter()
                .copied()
                .filter(|&input| draws[input] != draws[usual])
                .collect();
            if others.len() <= 1 {
                parts.extend(others.iter().map(|&input| named(input)));
                let which = if others.is_empty() {
                    "every"
                } else {
                    "every other"
                };
                parts.push(format!(
                    "{which} element of {} = {}",
                    model.program.inputs[first].parameter(),
                    value(usual)
                ));
                continue;
            }
        }
        values += own.len();
        if values > MAX_VALUES {
            return None;
        } else if own.len() > 2 && own.len() == all.len() && is_flat() {
            let list: Vec<String> = own.iter().map(|&input| value(input)).collect();
            parts.push(format!(
                "{} = [{}]",
                model.program.inputs[all[0]].parameter(),
                list.join(", ")
            ));
        } else {
            parts.extend(own.iter().map(|&input| named(input)));
        }
    }
    (!parts.is_empty()).then(|| parts.join(", "))
}
