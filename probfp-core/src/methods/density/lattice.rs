//! Sums of independent values on an even lattice, by convolution.
//!
//! A value between two lattice points is split between them so that its mean is kept. The sum on
//! the lattice is then the true sum plus a martingale, which grows with √n where rounding outward
//! would grow with n. Convolving masses directly keeps relative accuracy in the tails.

use super::ranks::Atom;
use crate::arithmetic::kernels::{LANES, add_scaled};

#[derive(Clone, Debug)]
pub(super) struct Lattice {
    /// The first value, in steps.
    first: i64,
    /// A power of two.
    step: f64,
    masses: Vec<f64>,
    /// The sum of the widths over which values were split, and of their squares.
    widths: f64,
    squared_widths: f64,
    /// The mass that was moved in from trimmed tails.
    pub trimmed: f64,
}

/// How fine and how far lattices go.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub points: usize,
    /// The mass that each convolution may trim on each side.
    pub tail: f64,
}

impl Lattice {
    /// The lattice for finite values.
    pub fn new(atoms: &[Atom], extent: Extent) -> Self {
        let (least, most) = atoms
            .iter()
            .fold((f64::MAX, f64::MIN), |(least, most), atom| {
                (least.min(atom.0), most.max(atom.0))
            });
        // The floor keeps the indices of a million terms within an `i64`.
        let finest = (least.abs().max(most.abs()) * 1e-12).max(1e-290);
        let step = ((most - least) / extent.points as f64)
            .max(finest)
            .log2()
            .ceil()
            .exp2();
        let empty = Self {
            first: 0,
            step,
            masses: Vec::new(),
            widths: 0.0,
            squared_widths: 0.0,
            trimmed: 0.0,
        };
        empty.holding(
            atoms.iter().map(|&(value, mass)| (value / step, mass)),
            least / step,
            most / step,
        )
    }

    /// The values with their masses, ascending.
    pub fn atoms(&self) -> impl DoubleEndedIterator<Item = Atom> {
        let placed = self
            .masses
            .iter()
            .enumerate()
            .filter(|(_, mass)| **mass > 0.0);
        placed.map(|(index, &mass)| ((self.first + index as i64) as f64 * self.step, mass))
    }

    /// How far the true sum is from the lattice's in one direction, but for `risk`, by Azuma and Hoeffding.
    pub fn noise(&self, risk: f64) -> f64 {
        let likely = (self.squared_widths * -risk.ln() / 2.0).sqrt();
        if likely.is_normal() {
            likely.min(self.widths)
        } else {
            self.widths
        }
    }

    /// The sum of `count` independent copies, by doubling.
    pub fn times(&self, count: usize, extent: Extent) -> Self {
        if count == 1 {
            return self.clone();
        }
        let half = self.times(count / 2, extent);
        let even = half.plus(&half, extent);
        if count.is_multiple_of(2) {
            even
        } else {
            even.plus(self, extent)
        }
    }

    /// The sum with an independent value.
    pub fn plus(&self, other: &Self, extent: Extent) -> Self {
        let step = self.step.max(other.step);
        let (a, mut b) = (self.with_step(step), other.with_step(step));
        let length = a.masses.len() + b.masses.len() - 1;
        b.masses.resize(b.masses.len().next_multiple_of(LANES), 0.0);
        let mut masses = vec![0.0; length + LANES];
        for (offset, &weight) in a
            .masses
            .iter()
            .enumerate()
            .filter(|(_, weight)| **weight > 0.0)
        {
            add_scaled(
                masses[offset..].as_chunks_mut().0,
                weight,
                b.masses.as_chunks().0,
            );
        }
        masses.truncate(length);
        let mut sum = Self {
            first: a.first + b.first,
            step,
            masses,
            widths: a.widths + b.widths,
            squared_widths: a.squared_widths + b.squared_widths,
            trimmed: a.trimmed + b.trimmed,
        };
        sum.first += sum.trim_start(extent.tail) as i64;
        sum.masses.reverse();
        sum.trim_start(extent.tail);
        sum.masses.reverse();
        sum.with_step(if sum.masses.len() > extent.points * 3 / 2 {
            2.0 * step
        } else {
            step
        })
    }

    /// Moves up to `tail` from the first points onto the next one, and gives how many went.
    fn trim_start(&mut self, tail: f64) -> usize {
        let (mut count, mut moved) = (0, 0.0);
        while count + 1 < self.masses.len() && moved + self.masses[count] <= tail {
            (count, moved) = (count + 1, moved + self.masses[count]);
        }
        self.masses.drain(..count);
        self.masses[0] += moved;
        self.trimmed += moved;
        count
    }

    fn with_step(&self, step: f64) -> Self {
        if step == self.step {
            return self.clone();
        }
        // Whole steps are taken out first, so that the places stay exact in `f64`.
        let ratio = (step / self.step).min((1u64 << 62) as f64);
        let whole = if ratio * self.step == step {
            self.first / ratio as i64
        } else {
            0
        };
        let place = |index: usize| {
            (self.first - whole * ratio as i64 + index as i64) as f64 * (self.step / step)
        };
        let places = self
            .masses
            .iter()
            .enumerate()
            .map(|(index, &mass)| (place(index), mass));
        let mut coarse = Self {
            step,
            masses: Vec::new(),
            ..*self
        }
        .holding(places, place(0), place(self.masses.len() - 1));
        coarse.first += whole;
        coarse
    }

    /// Fills an empty lattice with masses at places from `least` to `most`, in steps.
    fn holding(mut self, places: impl Iterator<Item = Atom>, least: f64, most: f64) -> Self {
        self.first = least.floor() as i64;
        self.masses = vec![0.0; (most.ceil() as i64 - self.first) as usize + 1];
        let mut is_split = false;
        for (place, mass) in places {
            let (index, part) = (
                (place.floor() as i64 - self.first) as usize,
                place - place.floor(),
            );
            self.masses[index] += mass * (1.0 - part);
            if part > 0.0 {
                self.masses[index + 1] += mass * part;
                is_split = true;
            }
        }
        if is_split {
            self.widths += self.step;
            self.squared_widths += self.step * self.step;
        }
        self
    }
}
