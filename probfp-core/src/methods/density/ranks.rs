//! Makes cells of two laws, one below a value and one above it.

use super::law::Cell;
use crate::arithmetic::interval::{INF, Interval};

/// A value and its mass.
pub(super) type Atom = (f64, f64);

/// The part of a pair's mass under which what is left of an atom is taken for rounding.
const CRUMB: f64 = 1e-12;
/// The part of the mass beyond it that a cell must have, so that crumbs do not matter to it.
const LIGHT: f64 = 1e-5;

/// The cells between two ascending laws of equal mass, the first below the second.
///
/// It works inward from both ends, so that no tail's mass comes from a difference of large sums.
pub(super) fn pair_by_rank(mut lows: Vec<Atom>, mut highs: Vec<Atom>) -> Vec<Cell> {
    let half = lows.iter().map(|atom| atom.1).sum::<f64>() / 2.0;
    let mut cells = pair_from_start(&mut lows, &mut highs, half);
    lows.reverse();
    highs.reverse();
    cells.extend(
        pair_from_start(&mut lows, &mut highs, INF)
            .into_iter()
            .rev(),
    );
    cells
}

/// Takes pairs from the start of both lists while they hold at most `wanted` mass.
///
/// The pair that would go past that is left, since its crumb may be the partner of a rare tail at the other end.
fn pair_from_start(lows: &mut [Atom], highs: &mut [Atom], wanted: f64) -> Vec<Cell> {
    let (mut cells, mut taken, mut low, mut high) = (Vec::new(), 0.0, 0, 0);
    let mut last = None;
    while low < lows.len() && high < highs.len() {
        let (lo, hi, mass) = (lows[low].0, highs[high].0, lows[low].1.min(highs[high].1));
        if taken + mass > wanted {
            return cells;
        }
        if mass > 0.0 {
            cells.push(cell_between(lo, hi, mass));
            last = Some((lo, hi));
        }
        let crumb = mass * CRUMB;
        (lows[low].1, highs[high].1) = (lows[low].1 - mass, highs[high].1 - mass);
        taken += mass;
        for (atom, place) in [(&mut lows[low], &mut low), (&mut highs[high], &mut high)] {
            if atom.1 <= crumb {
                (atom.1, *place) = (0.0, *place + 1);
            }
        }
    }
    // An atom too light to show in the sums may be left without a partner.
    if let Some((lo, hi)) = last.filter(|_| wanted == INF) {
        let lows = lows[low..]
            .iter()
            .map(|&(own, mass)| cell_between(own, hi, mass));
        let highs = highs[high..]
            .iter()
            .map(|&(own, mass)| cell_between(lo, own, mass));
        cells.extend(lows.chain(highs).filter(|cell| cell.mass > 0.0));
    }
    cells
}

/// Rounding in the masses leaves crumbs, which can pair the wrong way round.
fn cell_between(lo: f64, hi: f64, mass: f64) -> Cell {
    Cell {
        value: Interval::new(lo, lo).hull(Interval::new(hi, hi)),
        mass,
    }
}

/// Adds what the pairing may have lost between heavy cells. There a rare mass is a difference of large ranks.
///
/// The new cell takes in both heavy ones, so it raises no floor. `may_hold` says whether the value can lie within an empty gap.
pub(super) fn with_rare_masses(
    mut cells: Vec<Cell>,
    may_hold: impl Fn(Interval) -> bool,
) -> Vec<Cell> {
    let mut above = vec![0.0; cells.len() + 1];
    for index in (0..cells.len()).rev() {
        above[index] = above[index + 1] + cells[index].mass;
    }
    let (mut added, mut below, mut last_heavy) = (Vec::new(), 0f64, 0);
    for (index, cell) in cells.iter().enumerate() {
        let beyond = below.min(above[index]);
        below += cell.mass;
        if cell.mass < LIGHT * beyond {
            continue;
        }
        let (start, before) = (last_heavy + 1, cells[last_heavy].value);
        if before.hi < cell.value.lo
            && (start < index || may_hold(Interval::new(before.hi, cell.value.lo)))
        {
            // It widens the cells that it is joined with, so it stands by the lightest.
            let place = (start..index).min_by(|&a, &b| cells[a].mass.total_cmp(&cells[b].mass));
            added.push((
                place.unwrap_or(index),
                cell_between(before.lo, cell.value.hi, 4.0 * CRUMB * beyond),
            ));
        }
        last_heavy = index;
    }
    for (place, cell) in added.into_iter().rev() {
        cells.insert(place, cell);
    }
    cells
}
