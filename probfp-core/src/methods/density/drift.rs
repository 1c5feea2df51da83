//! How far a running sum in floating point can be from the real sum of the same terms.

use super::sum::Tame;
use crate::arithmetic::interval::{INF, Interval};
use crate::program::rounder::Rounder;

/// The cells of each term in the Chernoff bound.
const CHERNOFF_CELLS: usize = 128;

/// Bounds on the computed sum as rising functions of the real one, as if exponents had no limit.
pub(super) struct Drift<'a> {
    rounder: &'a Rounder,
    additions: f64,
    /// A bound on the whole error where terms have both signs.
    fixed: Option<f64>,
    /// The probability that the bounds fail, as a partial sum grows too large.
    pub risk: f64,
}

impl<'a> Drift<'a> {
    /// For terms that are not negative, where no partial sum passes the last.
    pub fn of_one_sign(count: usize, rounder: &'a Rounder) -> Self {
        Self {
            rounder,
            additions: count as f64 - 1.0,
            fixed: None,
            risk: 0.0,
        }
    }

    /// For any terms. The partial sums are bounded but for about `risk`.
    pub fn of_both_signs(terms: &[Tame], rounder: &'a Rounder, risk: f64) -> Self {
        let mut drift = Self::of_one_sign(terms.iter().map(|term| term.count).sum(), rounder);
        let excursions = [
            Excursion::new(terms, |value| value.hi),
            Excursion::new(terms, |value| -value.lo),
        ];
        let room = rounder.max - drift.half_steps(rounder.max);
        let reach = excursions
            .iter()
            .map(|excursion| excursion.reach(risk))
            .fold(0.0, f64::max)
            .min(room);
        // The errors move the partial sums too, perhaps into a binade with longer steps.
        let mut error = 0.0;
        while drift.half_steps(reach + error) > error {
            error = drift.half_steps(reach + error);
        }
        drift.fixed = Some(error);
        drift.risk = excursions
            .iter()
            .map(|excursion| excursion.probability(reach))
            .sum();
        drift
    }

    pub fn most(&self, real: f64) -> f64 {
        let Some(error) = self.fixed else {
            let relative = real.max(0.0) * (self.additions * self.roundoff()).exp();
            return padded(relative.min(real.max(0.0) + self.half_steps(relative)), 1.0);
        };
        padded(real + error, 1.0).clamp(-self.rounder.max, self.rounder.max)
    }

    pub fn least(&self, real: f64) -> f64 {
        match self.fixed {
            Some(error) => padded(real - error, -1.0).clamp(-self.rounder.max, self.rounder.max),
            None => padded(self.least_of_one_sign(real.max(0.0)), -1.0),
        }
    }

    fn least_of_one_sign(&self, real: f64) -> f64 {
        let relative = real * (self.additions * (-self.roundoff()).ln_1p()).exp();
        let growth = (self.additions * self.roundoff()).exp();
        let next_binade =
            2.0 * self.rounder.format.ulp(real * growth) / self.rounder.format.epsilon();
        if growth > 1.25 || next_binade > self.rounder.max {
            return relative;
        }
        // A larger real sum may reach the longer steps of the next binade, and the bound must rise with it.
        let by_steps = (real - self.half_steps(real * growth))
            .min(next_binade / growth - self.half_steps(next_binade));
        relative.max(by_steps)
    }

    fn roundoff(&self) -> f64 {
        self.rounder.format.epsilon() / 2.0
    }

    /// The most that all additions round, if no finite partial sum is larger than `size`.
    fn half_steps(&self, size: f64) -> f64 {
        self.additions * self.rounder.most_error(size.abs().min(self.rounder.max))
    }
}

/// Covers the `f64` rounding of a bound.
fn padded(x: f64, direction: f64) -> f64 {
    x * (1.0 + 1e-14 * direction * x.signum())
}

/// Chernoff's bound on the largest partial sum: by Doob's inequality, for every λ > 0,
/// P(max Sₖ > t) ≤ exp(K(λ) − λt), where K sums max(0, ln E exp(λX)) over the terms.
struct Excursion {
    /// λ and K(λ).
    cumulants: Vec<(f64, f64)>,
    worst: f64,
}

impl Excursion {
    fn new(terms: &[Tame], end: impl Fn(Interval) -> f64) -> Self {
        let ends = |term: &Tame| {
            term.law
                .coarse(CHERNOFF_CELLS)
                .iter()
                .map(|cell| (end(cell.value), cell.mass))
                .collect()
        };
        let terms: Vec<(f64, Vec<(f64, f64)>)> = terms
            .iter()
            .map(|term| (term.count as f64, ends(term)))
            .collect();
        let largest = |atoms: &[(f64, f64)]| {
            atoms
                .iter()
                .fold(0.0, |largest: f64, atom| largest.max(atom.0))
        };
        let worst: f64 = terms
            .iter()
            .map(|(count, atoms)| count * largest(atoms))
            .sum();
        let cumulant = |rate: f64| {
            let of_term = |(count, atoms): &(f64, Vec<(f64, f64)>)| {
                let shift = largest(atoms);
                let mean: f64 = atoms
                    .iter()
                    .map(|(x, mass)| mass * (rate * (x - shift)).exp())
                    .sum();
                count * (mean.max(f64::MIN_POSITIVE).ln() + rate * shift).max(0.0)
            };
            (rate, terms.iter().map(of_term).sum())
        };
        let rates = (0..24)
            .map(|rung| 8.0 * 1.5f64.powi(rung) / worst)
            .filter(|rate| rate.is_normal());
        Self {
            cumulants: rates.map(cumulant).collect(),
            worst,
        }
    }

    /// A height that is passed with probability at most `risk`.
    fn reach(&self, risk: f64) -> f64 {
        self.cumulants
            .iter()
            .map(|(rate, cumulant)| (cumulant - risk.ln()) / rate)
            .fold(self.worst, f64::min)
    }

    fn probability(&self, height: f64) -> f64 {
        let exponent = self
            .cumulants
            .iter()
            .map(|(rate, cumulant)| cumulant - rate * height)
            .fold(INF, f64::min);
        if height >= self.worst {
            0.0
        } else {
            exponent.exp().min(1.0)
        }
    }
}
