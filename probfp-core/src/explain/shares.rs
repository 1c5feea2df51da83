//! Each site's share of the rounding error.
//!
//! In calls that were picked for their large error, every rounding counts as it fell. In ordinary
//! calls, a rounding whose error follows a known density counts with that density's size, which
//! spares many samples. Literals, absorption, subnormals and branches always count as they fell.

use crate::arithmetic::error::{Contribution, contributions};
use crate::arithmetic::model::Model;
use crate::arithmetic::trace::Trace;
use crate::program::step::{Action, Step};
use crate::{Cause, Share, Site};
use probfp_runtime::error_density::{
    approximate_error_density, exact_error_density, typical_error_density,
};
use std::collections::BTreeMap;

/// The work of taking one step of one call apart.
pub(crate) const SHARE_STEP_COST: u64 = 4000;
/// The points at which a density is integrated.
const POINTS: usize = 16;
/// How many input laws get their exact density, which visits every value of the format.
const EXACT_LAWS: usize = 4;

/// The shares in calls that have a large error, in whichever component is worst.
pub(crate) fn shares_in_examples(model: &Model, calls: &[Vec<f64>]) -> Vec<Share> {
    let each = calls
        .iter()
        .map(|draws| contributions(model, &Trace::new(&model.tape, draws), None));
    shares(model, each, &|_| None)
}

/// The shares in the error of the component at step `output`, from ordinary calls.
pub(crate) fn typical_shares(model: &Model, calls: &[Vec<f64>], output: usize) -> Vec<Share> {
    let traces: Vec<Trace> = calls
        .iter()
        .map(|draws| Trace::new(&model.tape, draws))
        .collect();
    let mean_squares = mean_squares(model, &traces);
    let each = traces
        .iter()
        .map(|trace| contributions(model, trace, Some(output)));
    shares(model, each, &|part| {
        mean_squares[part.step]
            .filter(|_| matches!(part.cause, Cause::Rounding | Cause::Cancellation))
    })
}

/// E t² of each step's relative error in unit roundoffs, where a density is known to describe it.
fn mean_squares(model: &Model, traces: &[Trace]) -> Vec<Option<f64>> {
    let exact = model.marginals.iter().take(EXACT_LAWS).map(|marginal| {
        let density = exact_error_density(marginal.rounder.format, &marginal.law)
            .filter(|_| !marginal.law.has_atoms());
        density
            .map(|density| mean_square(|t| density.at(t)))
            .filter(|square| square.is_finite())
    });
    let exact: Vec<Option<f64>> = exact.collect();
    let typical = mean_square(typical_error_density);
    let of_step = |(index, step): (usize, &Step)| {
        let sizes = || traces.iter().map(|trace| trace.values[index].abs());
        // The typical density assumes that all mantissas are about equally likely.
        let is_spread =
            || sizes().fold(0.0, f64::max) > 4.0 * sizes().fold(f64::INFINITY, f64::min);
        let format = step.rounder.format;
        match step.action {
            Action::Draw(input) if format.bits() <= 16 => *exact.get(model.marginal_of[input])?,
            _ if !is_spread() => None,
            _ if format.bits() <= 16 => Some(mean_square(|t| approximate_error_density(format, t))),
            _ => Some(typical),
        }
    };
    model.tape.steps.iter().enumerate().map(of_step).collect()
}

fn mean_square(density: impl Fn(f64) -> f64) -> f64 {
    let points = (0..POINTS).map(|point| (2 * point + 1) as f64 / POINTS as f64 - 1.0);
    let (squares, mass) = points
        .map(|t| (t, density(t)))
        .fold((0.0, 0.0), |sum, (t, d)| (sum.0 + t * t * d, sum.1 + d));
    squares / mass
}

/// One site in one call: errors that add up, and the variance of those that fall at random.
#[derive(Default)]
struct SiteError {
    sum: f64,
    variance: f64,
    /// The size of its contributions, by cause.
    causes: Vec<(Cause, f64)>,
}

fn shares(
    model: &Model,
    calls: impl Iterator<Item = Vec<Contribution>>,
    mean_square: &dyn Fn(&Contribution) -> Option<f64>,
) -> Vec<Share> {
    let mut totals: BTreeMap<Site, Vec<(Cause, f64)>> = BTreeMap::new();
    for parts in calls {
        let scale = parts
            .iter()
            .map(|part| part.error.abs())
            .fold(0.0, f64::max);
        let mut sites: BTreeMap<Site, SiteError> = BTreeMap::new();
        for part in parts.iter().filter(|_| scale > 0.0) {
            let site = sites
                .entry(model.program.nodes[part.step].site)
                .or_default();
            match mean_square(part) {
                Some(square) => site.variance += square * (part.unit / scale).powi(2),
                None => site.sum += part.error / scale,
            }
            add_weight(&mut site.causes, part.cause, (part.error / scale).abs());
        }
        // Each call counts once, so that a heavy tail cannot drown the others.
        let square = |error: &SiteError| error.sum * error.sum + error.variance;
        let all: f64 = sites.values().map(square).sum();
        for (site, error) in sites.iter().filter(|_| all.is_normal()) {
            add_weight(
                totals.entry(*site).or_default(),
                main_cause(&error.causes),
                square(error) / all,
            );
        }
    }
    let weight = |causes: &[(Cause, f64)]| causes.iter().map(|cause| cause.1).sum::<f64>();
    let all: f64 = totals.values().map(|causes| weight(causes)).sum();
    let share = |(&site, causes): (&Site, &Vec<_>)| Share {
        site,
        fraction: weight(causes) / all,
        cause: main_cause(causes),
    };
    let mut shares: Vec<Share> = totals
        .iter()
        .map(share)
        .filter(|share| share.fraction > 0.0)
        .collect();
    shares.sort_by(|a, b| b.fraction.total_cmp(&a.fraction));
    shares
}

fn add_weight(causes: &mut Vec<(Cause, f64)>, cause: Cause, weight: f64) {
    match causes.iter_mut().find(|known| known.0 == cause) {
        Some(known) => known.1 += weight,
        None => causes.push((cause, weight)),
    }
}

fn main_cause(causes: &[(Cause, f64)]) -> Cause {
    causes
        .iter()
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(Cause::Rounding, |cause| cause.0)
}
