//! Where recorded values contradict the law that was declared for them.

use super::Data;
use crate::figures::{count, frequency, number, percent, range};
use probfp_runtime::binomial_lower;
use probfp_syntax::Declared;

/// The chance that one test faults independent draws of the law itself.
const RISK: f64 = 1e-6;
/// Real calls are seldom independent, so a tail must be this many times too heavy.
const EXCESS: f64 = 2.0;
/// A tail that a small sample fills too.
const NEAR_TAIL: f64 = 0.01;
/// An empirical law says nothing of tails that hold fewer of its values.
const FEWEST_IN_TAIL: f64 = 20.0;

/// One sentence for each way in which the data contradict their law. `alpha` is 1 − `confidence`.
pub fn contradictions(data: &Data, alpha: f64) -> Vec<String> {
    if data.declared.is_empty() {
        return Vec::new();
    }
    let (name, extremes) = (data.name, data.extremes);
    let beyond = [alpha, NEAR_TAIL]
        .into_iter()
        .find_map(|tail| heavy_tail(data, tail));
    let beyond = beyond
        .or_else(|| far_extreme(data))
        .or_else(|| heavy_tail(data, 0.0));
    let nans = (extremes.nans > 0).then(|| {
        format!(
            "`{name}` was NaN {} time(s), which no law gives",
            count(extremes.nans as usize)
        )
    });
    let length = (extremes.widest > data.declared.len() as u64).then(|| {
        format!(
            "`{name}` had up to {} numbers in a call, and the attribute gives it {}",
            count(extremes.widest as usize),
            count(data.declared.len())
        )
    });
    beyond.into_iter().chain(nans).chain(length).collect()
}

/// Where all but `tail` of the law lies, once it is rounded to its type.
pub fn declared_range(declared: &Declared, tail: f64) -> (f64, f64) {
    let (low, high) = (
        declared.law.quantile(tail / 2.0),
        declared.law.upper_quantile(tail / 2.0),
    );
    let round = |x: f64| {
        declared
            .format
            .map_or(x.round_ties_even(), |format| format.round(x))
    };
    (low.min(round(low)), high.max(round(high)))
}

/// Whether too many sampled values lie outside the range that leaves out `tail`.
fn heavy_tail(data: &Data, tail: f64) -> Option<String> {
    let common = data.common_law();
    let smallest = data
        .declared
        .iter()
        .filter_map(|declared| declared.law.sample_size())
        .min();
    let tail = smallest.map_or(tail, |size| tail.max(FEWEST_IN_TAIL / size as f64));
    let laws = common.map_or(data.declared, std::slice::from_ref);
    let ranges: Vec<_> = laws
        .iter()
        .map(|declared| declared_range(declared, tail.min(1.0)))
        .collect();
    let (mut outside, mut total) = (0, 0);
    for call in data
        .calls
        .iter()
        .filter(|call| common.is_some() || call.len() == ranges.len())
    {
        let pairs = call.iter().zip(ranges.iter().cycle());
        outside += pairs
            .filter(|&(x, (low, high))| x < low || x > high)
            .count() as u64;
        total += call.len() as u64;
    }
    (outside > 0 && binomial_lower(outside, total, RISK) > EXCESS * tail).then(|| {
        let (share, name) = (frequency(outside as f64 / total as f64), data.name);
        let subject = match data.extremes.widest {
            1 => format!("in {share} of calls `{name}` lies"),
            _ => format!("{share} of the values of `{name}` lie"),
        };
        let ends = common.map_or(String::new(), |_| format!(", {}", range(ranges[0])));
        format!(
            "{subject} beyond your law's {} range{ends}",
            percent(1.0 - tail)
        )
    })
}

/// Whether the least or the greatest of all calls is out of the law's reach in that many draws.
fn far_extreme(data: &Data) -> Option<String> {
    let extremes = data.extremes;
    let is_measured = data
        .declared
        .iter()
        .any(|declared| declared.law.sample_size().is_some());
    let laws = data
        .common_law()
        .map_or(data.declared, std::slice::from_ref);
    let is_far = |&(x, side): &(f64, f64)| {
        let chance = |declared: &Declared| {
            let (law, (low, high)) = (&declared.law, declared_range(declared, 0.0));
            if x < low || x > high {
                return 0.0;
            }
            // A nearer draw may round to it, and real data often lie at the very end of a range.
            let largest = declared.format.map_or(f64::MAX, |format| format.max());
            let (x, spread) = (
                x.clamp(-largest, largest),
                law.upper_quantile(0.25) - law.quantile(0.25),
            );
            let room = declared
                .format
                .map_or(1.0, |format| format.ulp(x))
                .max(if x == low || x == high { spread } else { 0.0 });
            if side > 0.0 {
                law.sf(x - room)
            } else {
                law.cdf(x + room)
            }
        };
        laws.iter()
            .all(|declared| chance(declared) * (extremes.values as f64) < RISK)
    };
    let ends = [(extremes.greatest, 1.0), (extremes.least, -1.0)];
    let (x, _) = ends
        .into_iter()
        .filter(|_| !is_measured && extremes.least <= extremes.greatest)
        .find(is_far)?;
    Some(format!(
        "`{}` reached {}, which your law does not in {} draws",
        data.name,
        number(x),
        count(extremes.values as usize)
    ))
}
