//! What a law's methods cost, for a budget that counts work rather than seconds.

use super::Distribution;
use super::atoms::Atoms;
use super::family::Family;
use super::part::{Law, Part};

/// Rough nanoseconds for each call in an unoptimised build. They come from a fixed table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Costs {
    /// One value of [`Sampler::fill`](super::Sampler::fill).
    pub draw: u64,
    /// [`Distribution::mass`], `cdf` or `sf`.
    pub mass: u64,
    /// [`Distribution::quantile`] or `upper_quantile`.
    pub quantile: u64,
}

impl Distribution {
    /// What its methods cost.
    pub fn costs(&self) -> Costs {
        /// How often a search among overlapping parts computes a tail.
        const SEARCH_STEPS: u64 = 12;
        const CHOICE: u64 = 20;
        let each = || self.parts.iter().map(costs);
        let mass = each().map(|part| part.mass).sum();
        let quantiles = each().map(|part| part.quantile);
        Costs {
            draw: each().map(|part| part.draw).max().unwrap_or(0)
                + if self.parts.len() > 1 { CHOICE } else { 0 },
            mass,
            quantile: if self.is_disjoint {
                quantiles.max().unwrap_or(0)
            } else {
                quantiles.sum::<u64>() + SEARCH_STEPS * mass
            },
        }
    }
}

fn costs(part: &Part) -> Costs {
    let (draw, mass, quantile) = match &part.law {
        // A draw from a large sample misses the processor's cache.
        Law::Atoms(Atoms::Listed(values)) if values.len() > 100_000 => (40, 250, 100),
        Law::Atoms(Atoms::Even { count, .. }) => (12, 100 + 25 * u64::from(count.ilog2()), 100),
        Law::Atoms(_) => (8, 200, 100),
        Law::Continuous(law) => match law.family() {
            Family::Uniform => (5, 150, 100),
            Family::Gamma(gamma) => iterated(gamma.shape, gamma.shape.sqrt()),
            Family::Beta(beta) => iterated(beta.a.min(beta.b), beta.a.min(beta.b).sqrt()),
            Family::Student(beta) => iterated(beta.a, 2.0),
            _ => (12, 350, 250),
        },
    };
    Costs {
        draw,
        mass,
        quantile,
    }
}

/// A small shape leaves more strips to inversion, and a large `spread` lengthens the expansions.
fn iterated(shape: f64, spread: f64) -> (u64, u64, u64) {
    let mass = 900.0 + 35.0 * spread;
    let inverted_share = ((2.0 + 0.5 / shape) / 512.0).min(1.0);
    (
        (15.0 + mass * inverted_share) as u64,
        mass as u64,
        (1.3 * mass) as u64,
    )
}
