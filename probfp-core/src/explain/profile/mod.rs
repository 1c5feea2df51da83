//! The inside of a function, from simulated calls: what each site holds, and how it goes wrong.

mod observer;

use crate::arithmetic::batch::Watch;
use crate::arithmetic::interval::{INF, Interval};
use crate::arithmetic::model::Model;
use crate::arithmetic::trace::Trace;
use crate::decide::budget;
use crate::explain::advisor::Advisor;
use crate::explain::message::culprits;
use crate::explain::range::{outputs_hull, trusted_laws};
use crate::explain::shares::shares_in_examples;
use crate::methods::density::{Centre, Law};
use crate::methods::sampling::Sampling;
use crate::program::step::Event;
use crate::{
    Cause, Contract, Piece, Probability, Profile, Program, Question, Site, SiteProfile, Unrounded,
};
use observer::{Observer, Seen};
use probfp_runtime::Rounding;
use std::collections::BTreeMap;

/// The calls simulated where the budget allows.
const CALLS: f64 = 2e6;
/// The parts of the budget for the simulation and for the density.
const SIMULATION_SHARE: f64 = 0.15;
const DENSITY_SHARE: f64 = 0.2;
/// A density is worth showing if it is trusted this far out.
const PLOTTED_TAIL: f64 = 0.01;
/// The steps that may be traced one call at a time, and the most calls.
const TRACED_STEPS: usize = 4_000_000;
const TRACED_CALLS: usize = 100_000;

/// Simulates the function, and describes each of its sites and its widest result.
pub fn profile(program: &Program, contract: &Contract) -> Profile {
    let model = Model::new(program, contract.exact_inputs);
    let (sampling, tail) = (Sampling::new(&model), contract.alpha() / 2.0);
    let calls = sampling.calls((TRACED_STEPS / program.nodes.len().max(1)).clamp(4, TRACED_CALLS));
    let output = widest_output(&model, &calls);

    let runner = sampling.runner(Watch {
        subnormal: false,
        overflow: true,
        underflow: true,
        error: false,
    });
    let batches = runner.batches_for(CALLS, budget(contract, SIMULATION_SHARE));
    let (sites, site_of) = sites(program);
    let in_tail = (batches * runner.lanes()) as f64 * tail;
    let empty = Observer::new(&site_of, model.outputs.get(output).copied(), in_tail);
    let (mut observer, _) = runner.run(0..batches, empty);

    let constants = model
        .tape
        .steps
        .iter()
        .zip(&site_of)
        .filter_map(|(step, &site)| Some((step.constant?, site)));
    let mut fixed = vec![Interval::EMPTY; sites.len()];
    constants.for_each(|(value, site)| fixed[site] = fixed[site].hull(Interval::point(value)));
    let trials = observer.trials.max(1) as f64;
    let describe = |((site, seen), fixed): ((Site, &mut Seen), Interval)| {
        let (low, high) = seen.range(tail);
        let range = if low <= high {
            Interval::new(low, high)
        } else {
            fixed
        };
        let (overflow, underflow) = (
            seen.overflows as f64 / trials,
            seen.underflows as f64 / trials,
        );
        SiteProfile {
            site,
            range: range.has_numbers().then_some((range.lo, range.hi)),
            overflow,
            underflow,
        }
    };
    let mut sites: Vec<SiteProfile> = sites
        .into_iter()
        .zip(&mut observer.seen)
        .zip(fixed)
        .map(describe)
        .collect();
    if observer.overflowed == 0 {
        rare_overflows(&model, contract)
            .into_iter()
            .for_each(|(step, share)| sites[site_of[step]].overflow += share);
    }
    for (step, mass) in model.unseen_draws(Event::Underflow) {
        let seen = &mut sites[site_of[step]].underflow;
        *seen = (*seen + if mass * trials >= 1.0 { mass } else { 0.0 }).min(1.0);
    }
    let worst_case = outputs_hull(&model, 0.0);
    Profile {
        sites,
        output,
        samples: observer.results.into_values().flatten().collect(),
        overflowed: observer.overflowed,
        returned_nan: observer.returned_nan,
        density: trusted_laws(
            &model,
            tail,
            tail.max(PLOTTED_TAIL),
            budget(contract, DENSITY_SHARE),
        )
        .0
        .and_then(|laws| laws.get(output).map(|law| pieces(law))),
        worst_case: if worst_case.has_numbers() {
            (worst_case.lo, worst_case.hi)
        } else {
            (-INF, INF)
        },
        unrounded: unrounded(&model, &calls),
    }
}

/// The distinct sites in order, and each node's place among them.
fn sites(program: &Program) -> (Vec<Site>, Vec<usize>) {
    let (mut sites, mut places) = (Vec::new(), BTreeMap::new());
    let place = |node: &crate::Node| {
        *places.entry(node.site).or_insert_with(|| {
            sites.push(node.site);
            sites.len() - 1
        })
    };
    let site_of = program.nodes.iter().map(place).collect();
    (sites, site_of)
}

/// An overflow that is too rare to simulate, divided among the steps of its examples.
fn rare_overflows(model: &Model, contract: &Contract) -> Vec<(usize, f64)> {
    const EXAMPLES: usize = 16;
    let mut advisor = Advisor::new(model, contract, DENSITY_SHARE);
    let analysis = advisor.measure(Question::Overflow);
    let Probability {
        estimate, margin, ..
    } = analysis.goals[0].known;
    if margin >= estimate {
        return Vec::new();
    }
    let culprits = culprits(
        &mut advisor,
        Question::Overflow,
        analysis.examples(Question::Overflow, EXAMPLES),
    );
    culprits
        .iter()
        .map(|&(_, step)| (step, estimate / culprits.len() as f64))
        .collect()
}

fn widest_output(model: &Model, calls: &[Vec<f64>]) -> usize {
    let mut hulls = vec![Interval::EMPTY; model.outputs.len()];
    for draws in calls
        .iter()
        .take(if model.outputs.len() > 1 { 1000 } else { 0 })
    {
        let trace = Trace::new(&model.tape, draws);
        hulls
            .iter_mut()
            .zip(&model.outputs)
            .filter(|(_, step)| trace.runs(**step))
            .for_each(|(hull, &step)| *hull = hull.hull(Interval::point(trace.values[step])));
    }
    let widths = hulls
        .iter()
        .map(|hull| (hull.hi - hull.lo).max(0.0))
        .enumerate()
        .rev();
    widths
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(0, |(component, _)| component)
}

/// The cells as pieces. A cell encloses its mass far more widely than the mass is spread, so each
/// keeps only the part around its centre that is as wide as its neighbours are apart.
fn pieces(law: &Law) -> Vec<Piece> {
    /// How many centres on each side a piece reaches over, which evens out the grid's lumps.
    const REACH: usize = 12;
    let centres = law.centres();
    let piece = |(index, centre): (usize, &Centre)| {
        let reach = REACH
            .min(index)
            .min(centres.len() - 1 - index)
            .min(centres.len() / 64 + 1);
        let spread = (centres[index - reach].value - centre.value)
            .min(centre.value - centres[index + reach].value);
        let spread = if centre.is_atom || !spread.is_finite() {
            0.0
        } else {
            spread
        };
        Piece {
            low: centre.value - spread,
            high: centre.value + spread,
            mass: centre.mass,
        }
    };
    centres.iter().enumerate().rev().map(piece).collect()
}

fn unrounded(model: &Model, calls: &[Vec<f64>]) -> Option<Unrounded> {
    let shares = shares_in_examples(model, &calls[..calls.len().min(calls.len() / 100 + 4)]);
    let site = shares
        .iter()
        .find(|share| !matches!(share.cause, Cause::Literal | Cause::Branch))?
        .site;
    let is_there = |&step: &usize| {
        model.program.nodes[step].site == site && model.tape.steps[step].constant.is_none()
    };
    let rounds = |&step: &usize| {
        !matches!(
            model.tape.steps[step].op().rounding(),
            Rounding::Exact | Rounding::Logical
        )
    };
    let steps: Vec<usize> = (0..model.tape.steps.len())
        .filter(is_there)
        .filter(rounds)
        .collect();
    let format = model.program.nodes[*steps.last()?].format;
    let mut samples = Vec::new();
    for trace in calls.iter().map(|draws| Trace::new(&model.tape, draws)) {
        let running = steps
            .iter()
            .filter(|&&step| trace.runs(step) && model.program.nodes[step].format == format);
        let values = running
            .map(|&step| (model.tape.steps[step].op(), trace.operands(step)))
            .map(|(op, [a, b, c])| op.value(a, b, c));
        samples.extend(
            values
                .filter(|value| value.is_finite())
                .take(TRACED_CALLS.saturating_sub(samples.len())),
        );
    }
    Some(Unrounded {
        site,
        format,
        samples,
    })
}
