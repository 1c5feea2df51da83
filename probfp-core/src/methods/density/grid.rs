//! Where to put a law's cell boundaries. This decides how tight the bounds are, never whether they hold.
//!
//! Points are dense where much mass, counted in log-odds, moves a long way. That gives relative
//! accuracy in both tails, and spends little on a bounded edge. Zero counts as a tail too.

use super::Resolution;
use super::law::Cell;
use crate::program::rounder::Rounder;

/// More knots than this add work and say no more.
const MAX_KNOTS: usize = 160;
/// The weight of log-odds alone, which keeps some resolution at a bounded edge.
const EDGE_WEIGHT: f64 = 0.02;
/// The weight of the neighbourhood of zero, with and without a pole further on.
const ZERO_WEIGHTS: [f64; 2] = [0.02, 0.5];

/// A value of the rough law, with the mass on either side of it.
struct Knot {
    value: f64,
    below: f64,
    above: f64,
    /// The mass between it and zero.
    inner: f64,
}

/// About `count` ascending finite values of the format, placed by a rough form of the law.
pub(super) fn grid(
    rough: &[Cell],
    count: usize,
    rounder: &Rounder,
    resolution: &Resolution,
) -> Vec<f64> {
    let mut knots = knots(rough, rounder.max);
    let (stride, count_before) = (knots.len() / MAX_KNOTS + 1, knots.len());
    let mut place = 0..;
    knots.retain(|_| {
        place.next().is_some_and(|place| {
            place % stride == 0 || place < stride || place + stride >= count_before
        })
    });
    let (Some(first), Some(last)) = (knots.first(), knots.last()) else {
        return Vec::new();
    };
    let (first, last) = (rounder.down(first.value), rounder.up(last.value));
    let every_value = std::iter::successors(Some(first), |&x| (x < last).then(|| rounder.after(x)));
    let size = first.abs().max(last.abs());
    if last - first < 2.0 * count as f64 * rounder.format.ulp(size) {
        let values: Vec<f64> = every_value.take(2 * count + 1).collect();
        if values.len() <= 2 * count {
            return values;
        }
    }

    let mut points = vec![first, last];
    let atoms = rough
        .iter()
        .filter(|cell| cell.value.lo == cell.value.hi && cell.mass * count as f64 > 1.0);
    points.extend(
        atoms
            .map(|cell| cell.value.lo)
            .filter(|value| value.is_finite()),
    );
    let mut owed = 0.0;
    for (pair, share) in knots.windows(2).zip(shares(&knots, resolution)) {
        let due = share * count as f64;
        let mut next = 1.0 - owed;
        while next <= due {
            points.push(rounder.round(between(pair[0].value, pair[1].value, next / due)));
            next += 1.0;
        }
        owed = 1.0 - (next - due);
    }
    points.retain(|point| point.is_finite());
    points.sort_by(f64::total_cmp);
    points.dedup();
    points
}

fn knots(rough: &[Cell], max: f64) -> Vec<Knot> {
    let numbers = rough.iter().filter(|cell| cell.value.has_numbers());
    let ends =
        numbers.flat_map(|cell| [cell.value.lo, cell.value.hi].map(|end| (end, cell.mass / 2.0)));
    let mut ends: Vec<(f64, f64)> = ends.collect();
    ends.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    // An unbounded cell says nothing of the scale, unless the law really reaches the format's edge.
    let finite = ends
        .iter()
        .map(|end| end.0)
        .filter(|value| value.is_finite());
    let reach = finite.fold(0.0, |reach: f64, value| reach.max(value.abs()));
    let edge = max.min(4.0 * reach);
    let alike = ends.chunk_by(|a, b| a.0.clamp(-edge, edge) == b.0.clamp(-edge, edge));
    let points: Vec<(f64, f64)> = alike
        .map(|run| {
            (
                run[0].0.clamp(-edge, edge),
                run.iter().map(|end| end.1).sum(),
            )
        })
        .collect();

    let mut knots: Vec<Knot> = points
        .iter()
        .map(|&(value, _)| Knot {
            value,
            below: 0.0,
            above: 0.0,
            inner: 0.0,
        })
        .collect();
    let (mut outer, mut inner) = (0.0, 0.0);
    for (knot, &(value, mass)) in knots.iter_mut().zip(&points) {
        (knot.below, outer) = (outer + mass / 2.0, outer + mass);
        if value > 0.0 {
            (knot.inner, inner) = (inner + mass / 2.0, inner + mass);
        }
    }
    (outer, inner) = (0.0, 0.0);
    for (knot, &(value, mass)) in knots.iter_mut().zip(&points).rev() {
        (knot.above, outer) = (outer + mass / 2.0, outer + mass);
        if value < 0.0 {
            (knot.inner, inner) = (inner + mass / 2.0, inner + mass);
        }
    }
    knots
}

/// The part of the points that each gap between knots gets.
fn shares(knots: &[Knot], resolution: &Resolution) -> Vec<f64> {
    let quantile = |p: f64| {
        knots
            .iter()
            .find(|knot| knot.below >= p * (knot.below + knot.above))
            .map_or(0.0, |knot| knot.value)
    };
    let (median, spread) = (quantile(0.5), quantile(0.8) / 2.0 - quantile(0.2) / 2.0);
    let zero_weight = ZERO_WEIGHTS[usize::from(resolution.feeds_pole)];
    let log_ratio = |a: f64, b: f64| ((a + resolution.depth) / (b + resolution.depth)).ln().abs();
    let gaps = || knots.windows(2).map(|pair| (&pair[0], &pair[1]));
    let outward = |(a, b): (&Knot, &Knot)| {
        let distance = (a.value.midpoint(b.value) / 2.0 - median / 2.0).abs() + spread;
        let way = ((b.value / 2.0 - a.value / 2.0) / distance).min(2.0);
        (
            log_ratio(a.below, b.below) + log_ratio(a.above, b.above),
            way,
        )
    };
    let inward = |(a, b): (&Knot, &Knot)| match a.value < 0.0 && b.value > 0.0 {
        true => (0.0, 0.0),
        false => (
            log_ratio(a.inner, b.inner),
            (a.value / b.value).abs().ln().abs().min(4.0),
        ),
    };
    let outward: Vec<(f64, f64)> = gaps().map(outward).collect();
    let inward = geometric_means(&gaps().map(inward).collect::<Vec<_>>(), 2.0);
    let parts = geometric_means(&outward, 0.4)
        .into_iter()
        .zip(&outward)
        .zip(inward);
    let weights: Vec<f64> = parts
        .map(|((mean, (odds, _)), inward)| mean + EDGE_WEIGHT * odds + zero_weight * inward)
        .collect();
    let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    weights.iter().map(|weight| weight / total).collect()
}

/// √(odds · way) for each gap. The rough law's mass comes in lumps, so the odds per unit of way
/// are averaged over `window` on each side.
fn geometric_means(gaps: &[(f64, f64)], window: f64) -> Vec<f64> {
    let mut sums = vec![(0.0, 0.0)];
    gaps.iter()
        .enumerate()
        .for_each(|(index, gap)| sums.push((sums[index].0 + gap.0, sums[index].1 + gap.1)));
    let (mut first, mut last) = (0, 0);
    let mean = |(index, gap): (usize, &(f64, f64))| {
        while sums[first].1 < sums[index].1 - window {
            first += 1;
        }
        while last + 1 < sums.len() && sums[last + 1].1 <= sums[index + 1].1 + window {
            last += 1;
        }
        let (odds, way) = (sums[last].0 - sums[first].0, sums[last].1 - sums[first].1);
        if way > 0.0 {
            gap.1 * (odds / way).sqrt()
        } else {
            0.0
        }
    };
    gaps.iter().enumerate().map(mean).collect()
}

/// The point this part of the way from `a` to `b`, on a log scale where they are far apart.
fn between(a: f64, b: f64, way: f64) -> f64 {
    let ratio = b / a;
    if ratio.is_finite() && ratio > 0.0 && !(0.5..2.0).contains(&ratio) {
        a * ratio.powf(way)
    } else {
        a * (1.0 - way) + b * way
    }
}
