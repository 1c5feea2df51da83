//! A law as a list of intervals with masses: the value lies in a cell with that cell's probability.
//!
//! Cells may overlap, be single values, reach infinity or hold NaN. Since they enclose the truth,
//! sums of their masses bound every probability from both sides, however far out in a tail.

use crate::arithmetic::interval::{Happens, INF, Interval, is_negative};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub value: Interval,
    pub mass: f64,
}

/// Where some mass is taken to lie.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Centre {
    pub value: f64,
    pub mass: f64,
    /// Whether it lies exactly there.
    pub is_atom: bool,
}

/// The least and the most that a probability can be.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Masses {
    pub certain: f64,
    pub possible: f64,
}

impl Masses {
    #[inline(always)]
    pub fn add(&mut self, happens: Happens, mass: f64) {
        if happens.is_possible() {
            self.possible += mass;
            if happens.is_certain() {
                self.certain += mass;
            }
        }
    }
}

/// The law of a step, and the probabilities of that step's own events.
#[derive(Clone, Debug, Default)]
pub(crate) struct Law {
    /// Neighbours in the list are close in value.
    pub cells: Vec<Cell>,
    pub overflow: Masses,
    pub underflow: Masses,
    pub subnormal: Masses,
}

/// The kinds of cell that are never merged, so that mass keeps its side of zero.
pub(super) const CLASSES: usize = 5;
pub(super) const NEGATIVE: usize = 0;
pub(super) const AROUND_ZERO: usize = 1;
pub(super) const POSITIVE: usize = 2;
pub(super) const MAYBE_NAN: usize = 3;
pub(super) const NAN: usize = 4;

#[inline(always)]
pub(super) fn class_of(value: Interval) -> usize {
    if value.nan {
        if value.has_numbers() { MAYBE_NAN } else { NAN }
    } else if value.lo > 0.0 {
        POSITIVE
    } else if value.has_both_signs() {
        AROUND_ZERO
    } else if is_negative(value.hi) {
        NEGATIVE
    } else {
        POSITIVE
    }
}

impl Law {
    pub fn probability(&self, happens: impl Fn(Interval) -> Happens) -> Masses {
        let mut masses = Masses::default();
        self.cells
            .iter()
            .for_each(|cell| masses.add(happens(cell.value), cell.mass));
        masses
    }

    /// About `count` cells at most, made by joining neighbours.
    pub(super) fn coarse(&self, count: usize) -> Vec<Cell> {
        let join = |cells: &[Cell]| Cell {
            value: cells
                .iter()
                .fold(Interval::EMPTY, |hull, cell| hull.hull(cell.value)),
            mass: cells.iter().map(|cell| cell.mass).sum(),
        };
        // A slight excess is not worth half the resolution.
        let size = self.cells.len() * 7 / (count * 8) + 1;
        let mut joined = Vec::new();
        for run in self
            .cells
            .chunk_by(|a, b| class_of(a.value) == class_of(b.value))
        {
            // The outermost cells may be unbounded or touch zero, which would spoil their neighbours.
            match run {
                [first, inner @ .., last] => joined.extend(
                    [*first]
                        .into_iter()
                        .chain(inner.chunks(size).map(join))
                        .chain([*last]),
                ),
                _ => joined.extend(run),
            }
        }
        if joined.len() > 2 * count + 3 * CLASSES {
            self.cells.chunks(size).map(join).collect()
        } else {
            joined
        }
    }

    /// The law of the negated value.
    pub fn negated(&self) -> Self {
        let cells = self.cells.iter().rev().map(|cell| Cell {
            value: cell.value.negated(),
            ..*cell
        });
        Self {
            cells: cells.collect(),
            ..*self
        }
    }

    /// An interval that holds the value but for about `tail` on each side, and the mass outside it.
    pub fn central(&self, tail: f64) -> (Interval, f64) {
        let has_nan = self.probability(Interval::is_nan).possible > tail;
        let kept = Interval::new(
            -self.negated().top(tail, |x| x.hi),
            self.top(tail, |x| x.hi),
        )
        .or_nan(has_nan);
        let is_outside = |x: Interval| {
            Happens::new(
                x.lo < kept.lo || x.hi > kept.hi || (x.nan && !has_nan),
                false,
            )
        };
        (kept, self.probability(is_outside).possible)
    }

    /// The least value that at most `tail` of the cells' mass exceeds, where `place` puts each cell.
    pub fn top(&self, tail: f64, place: impl Fn(Interval) -> f64) -> f64 {
        let mut above = 0.0;
        let crossing = self.descending(place).into_iter().find(|(_, cell)| {
            above += cell.mass;
            above > tail
        });
        crossing.map_or(-INF, |(value, _)| value)
    }

    /// The distinct centres of the cells, descending.
    ///
    /// Each discretisation widens cells alike on both sides, so their centres are right to second order.
    pub fn centres(&self) -> Vec<Centre> {
        let join = |alike: &[(f64, &Cell)]| Centre {
            value: alike[0].0,
            mass: alike.iter().map(|(_, cell)| cell.mass).sum(),
            is_atom: !alike[0].0.is_finite()
                || alike.iter().all(|(_, cell)| cell.value.lo == cell.value.hi),
        };
        self.descending(centre)
            .chunk_by(|a, b| a.0 == b.0)
            .map(join)
            .collect()
    }

    /// The best guess of the value that is exceeded with each of these probabilities.
    pub fn estimate_tops<const N: usize>(&self, tails: [f64; N]) -> [f64; N] {
        // The mass above a value, as a line through the centres with a jump at each atom.
        let mut above = 0.0;
        let mut line: Vec<(f64, f64)> = Vec::new();
        for Centre {
            value,
            mass,
            is_atom,
        } in self.centres()
        {
            let shares: &[f64] = if is_atom { &[0.0, 1.0] } else { &[0.5] };
            line.extend(shares.iter().map(|share| (above + share * mass, value)));
            above += mass;
        }
        let at = |tail: f64| match line.iter().position(|point| point.0 > tail) {
            None => -INF,
            Some(index) => match (line[index.saturating_sub(1)], line[index]) {
                ((less, higher), (more, value))
                    if less > 0.0 && less < more && (higher - value).is_finite() =>
                {
                    value + (higher - value) * (more / tail).ln() / (more / less).ln()
                }
                (_, (_, value)) => value,
            },
        };
        // The line has the grid's lumps. It is nearly straight against ln p, where a mean evens them out.
        tails.map(|tail| {
            let near = [0.77, 0.84, 0.92, 1.0, 1.0 / 0.92, 1.0 / 0.84, 1.0 / 0.77]
                .map(|factor| at(factor * tail));
            let is_smooth = tail < 0.1
                && near.iter().all(|x| x.is_finite())
                && near.windows(2).all(|pair| pair[0] > pair[1]);
            if is_smooth {
                near.iter().map(|x| x / near.len() as f64).sum()
            } else {
                at(tail)
            }
        })
    }

    fn descending(&self, place: impl Fn(Interval) -> f64) -> Vec<(f64, &Cell)> {
        let numbers = self.cells.iter().filter(|cell| cell.value.has_numbers());
        let mut placed: Vec<(f64, &Cell)> = numbers.map(|cell| (place(cell.value), cell)).collect();
        placed.sort_by(|a, b| b.0.total_cmp(&a.0));
        placed
    }
}

/// Where a cell's mass is taken to lie: geometrically central, as products and far tails need.
fn centre(value: Interval) -> f64 {
    match (value.lo, value.hi) {
        (lo, hi) if lo == hi => lo,
        (f64::NEG_INFINITY, INF) => 0.0,
        (f64::NEG_INFINITY, end) | (end, INF) => end,
        (lo, hi) if lo > 0.0 || hi < 0.0 => (lo.abs().sqrt() * hi.abs().sqrt()).copysign(lo),
        (lo, hi) => lo.midpoint(hi),
    }
}
