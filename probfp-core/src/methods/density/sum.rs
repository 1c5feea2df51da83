//! The law of a long sum of independent terms, at a cost that grows with the logarithm of their number.
//!
//! The terms' lower ends and upper ends are each summed on a lattice. The results are then moved
//! outward by the lattice's noise and by the most that the additions can have rounded, which
//! covers absorption.

use super::Resolution;
use super::drift::Drift;
use super::grid::grid;
use super::histogram::Histogram;
use super::lattice::{Extent, Lattice};
use super::law::{Cell, Law, Masses};
use super::plan::Term;
use super::ranks::{Atom, pair_by_rank, with_rare_masses};
use crate::arithmetic::interval::{Happens, INF, Interval};
use crate::program::rounder::Rounder;

/// The lattice's points for each cell of the resolution.
const POINTS_PER_CELL: usize = 8;
/// Larger terms could overflow the `f64` arithmetic of the lattice.
const LARGEST_TERM: f64 = 1e290;

/// Equal terms, given that they are finite and not far out in a tail.
pub(super) struct Tame {
    pub law: Law,
    pub count: usize,
}

/// The cells that each term needs: their widths add up, while the sum's spread grows with √n only.
pub(super) fn term_cells(terms: &[Term], resolution: &Resolution) -> usize {
    let count: usize = terms.iter().map(|term| term.count).sum();
    (2.0 * resolution.cells as f64 * (count as f64).sqrt() / terms.len() as f64)
        .max(resolution.cells as f64) as usize
}

/// The work of [`law`].
pub(super) fn cost(terms: &[Term], resolution: &Resolution) -> u64 {
    let convolutions: u32 = terms
        .iter()
        .map(|term| term.count.ilog2() + term.count.count_ones())
        .sum();
    let points = (POINTS_PER_CELL * resolution.cells) as u64;
    let preparation = terms.len() as u64 * (4000 * term_cells(terms, resolution) as u64 + 400_000);
    let lattices = if resolution.feeds_pole { 4 } else { 2 };
    lattices * u64::from(convolutions) * points * (points + 400) + preparation + 5000 * points
}

/// The law of the sum, in about `count` cells.
pub(super) fn law(
    terms: &[(Term, &Law)],
    rounder: &Rounder,
    count: usize,
    resolution: &Resolution,
) -> Law {
    let signed = |&(term, law): &(Term, &Law), flips: bool| {
        Term {
            is_negated: term.is_negated != flips,
            ..term
        }
        .signed(law)
    };
    let is_never = |flips: bool| {
        terms.iter().all(|term| {
            signed(term, flips)
                .cells
                .iter()
                .all(|cell| cell.value.lo >= 0.0)
        })
    };
    let is_flipped = !is_never(false) && is_never(true);
    let is_one_signed = is_flipped || is_never(false);

    let (mut tame, mut wild) = (Vec::new(), Wild::default());
    for term in terms {
        let law = wild.take_from(&signed(term, is_flipped), term.0.count, resolution);
        tame.push(Tame {
            law,
            count: term.0.count,
        });
    }
    let reach = Interval::new(if is_one_signed { -0.0 } else { -INF }, INF);
    let mut law = if tame.iter().any(|term| term.law.cells.is_empty()) {
        Law::default()
    } else {
        of_tame(&tame, rounder, reach, resolution)
    };

    let tame_mass = wild.log_tame.exp();
    law.cells.iter_mut().for_each(|cell| cell.mass *= tame_mass);
    // The chance of an overflow before an infinite term is no more than that without it.
    law.overflow = Masses {
        certain: law.overflow.certain * tame_mass,
        possible: law.overflow.possible + wild.uncharged,
    };
    let mut histogram = Histogram::new(
        grid(&law.coarse(400), count, rounder, resolution),
        rounder.max,
    );
    law.cells
        .iter()
        .for_each(|cell| histogram.add(cell.value, cell.mass));
    histogram.add(
        reach.or_nan(wild.has_nan || (wild.has_infinity && !is_one_signed)),
        -wild.log_tame.exp_m1(),
    );
    law.cells = histogram.into_cells();
    if is_flipped { law.negated() } else { law }
}

/// The calls in which some term is not tame.
#[derive(Default)]
struct Wild {
    /// The logarithm of the probability that all are tame.
    log_tame: f64,
    /// The probability of a wild term that has not surely overflowed already.
    uncharged: f64,
    has_nan: bool,
    has_infinity: bool,
}

impl Wild {
    /// Sets aside the wild cells of `count` terms, and gives the law of the others.
    fn take_from(&mut self, law: &Law, count: usize, resolution: &Resolution) -> Law {
        let kept = law
            .central(resolution.depth)
            .0
            .within(-LARGEST_TERM, LARGEST_TERM);
        let is_tame =
            |cell: &Cell| !cell.value.nan && kept.lo <= cell.value.lo && cell.value.hi <= kept.hi;
        let (mut cells, wild): (Vec<Cell>, _) = law.cells.iter().partition(|cell| is_tame(cell));
        let wild_mass: f64 = wild.iter().map(|cell| cell.mass).sum();
        self.log_tame += count as f64 * (-wild_mass.min(1.0)).ln_1p();
        for Cell { value, mass } in wild {
            let is_charged =
                resolution.infinities_are_overflows && !value.nan && value.magnitude().lo == INF;
            self.uncharged += if is_charged { 0.0 } else { count as f64 * mass };
            self.has_nan |= value.nan;
            self.has_infinity |= value.has_infinity();
        }
        let tame_mass: f64 = cells.iter().map(|cell| cell.mass).sum();
        cells.retain(|cell| cell.mass > 0.0);
        cells.iter_mut().for_each(|cell| cell.mass /= tame_mass);
        Law {
            cells,
            ..Law::default()
        }
    }
}

/// The law of a sum of tame terms, which lies in `reach` whatever happens.
fn of_tame(terms: &[Tame], rounder: &Rounder, reach: Interval, resolution: &Resolution) -> Law {
    let count: usize = terms.iter().map(|term| term.count).sum();
    let risk = (resolution.depth * count as f64).min(1e-3);
    let drift = if reach.lo == 0.0 {
        Drift::of_one_sign(count, rounder)
    } else {
        Drift::of_both_signs(terms, rounder, risk)
    };
    let extent = Extent {
        points: POINTS_PER_CELL * resolution.cells,
        tail: resolution.depth,
    };
    // A law above `sign` times the sum, with the mass for which that may not hold moved to the top.
    // Capping the terms lowers a sum, and leaves it as it was where it stays under the cap.
    let upper = |sign: f64, cap: f64| {
        let top = if sign > 0.0 { reach.hi } else { -reach.lo };
        let lattice = sum_of_ends(terms, extent, |value| {
            if sign > 0.0 {
                value.hi.min(cap)
            } else {
                -value.lo.min(cap)
            }
        });
        let noise = lattice.noise(risk);
        let bound = |x: f64| match x + noise {
            most if sign < 0.0 => -drift.least(-most),
            most if most < cap => drift.most(most),
            _ => top,
        };
        let atoms = lattice
            .atoms()
            .map(|(x, mass)| (rounder.round(bound(x)).min(top), mass));
        raised(atoms.collect(), risk + lattice.trimmed + drift.risk, top)
    };
    let mut ends = [-1.0, 1.0].map(|sign| upper(sign, INF));
    if reach.lo == 0.0
        && resolution.feeds_pole
        && let Some(cap) = cap(terms, &ends[1], risk)
    {
        for (end, sign) in ends.iter_mut().zip([-1.0, 1.0]) {
            let both = pair_by_rank(std::mem::take(end), upper(sign, cap));
            end.extend(both.iter().map(|cell| (cell.value.lo, cell.mass)));
        }
    }
    let signed_zero = |x: f64, zero: f64| if x == 0.0 { zero } else { x };
    let lows = ends[0]
        .iter()
        .rev()
        .map(|&(x, mass)| (signed_zero(-x, -0.0), mass))
        .collect();
    let highs = ends[1]
        .iter()
        .map(|&(x, mass)| (signed_zero(x, 0.0), mass))
        .collect();

    let has_width = terms
        .iter()
        .flat_map(|term| &term.law.cells)
        .any(|cell| cell.value.lo < cell.value.hi);
    let mut law = Law {
        cells: with_rare_masses(pair_by_rank(lows, highs), |_| has_width),
        ..Law::default()
    };
    law.overflow =
        law.probability(|value| Happens::new(value.has_infinity(), value.lo == value.hi));
    law
}

/// A value at which to cap the terms for a second, finer lattice, if the sum's lower tail lies far
/// under their largest values. `highs` is a law above the sum.
fn cap(terms: &[Tame], highs: &[Atom], risk: f64) -> Option<f64> {
    let top = |tail: f64| {
        terms
            .iter()
            .map(|term| term.law.top(tail, |value| value.lo))
            .fold(0.0, f64::max)
    };
    let mut below = 0.0;
    let past_tail = highs.iter().find(|atom| {
        below += atom.1;
        below > (3e4 * risk).min(0.01)
    });
    Some(past_tail?.0.min(4.0 * top(0.02))).filter(|&cap| cap > 0.0 && 4.0 * cap < top(0.0))
}

fn sum_of_ends(terms: &[Tame], extent: Extent, end: impl Fn(Interval) -> f64 + Copy) -> Lattice {
    match terms {
        [term] => {
            let atoms: Vec<Atom> = term
                .law
                .cells
                .iter()
                .map(|cell| (end(cell.value), cell.mass))
                .collect();
            Lattice::new(&atoms, extent).times(term.count, extent)
        }
        _ => {
            let (left, right) = terms.split_at(terms.len() / 2);
            sum_of_ends(left, extent, end).plus(&sum_of_ends(right, extent, end), extent)
        }
    }
}

/// An ascending law with `mass` taken from its bottom and put at `top`.
fn raised(mut atoms: Vec<Atom>, mass: f64, top: f64) -> Vec<Atom> {
    let mut owed = mass;
    for atom in &mut atoms {
        let taken = owed.min(atom.1);
        (atom.1, owed) = (atom.1 - taken, owed - taken);
    }
    atoms.push((top, mass - owed));
    atoms
}
