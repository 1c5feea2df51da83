//! Draws from a law. These loops are written for the unoptimised build: no calls, no iterators.
//!
//! One method serves every curved density. The law is cut into strips of equal probability; a draw
//! picks a strip and then a point under the density there, by rejection. As in a ziggurat, nearly
//! every point lies under the strip's least density and costs one random number. The strips that
//! hold a tail or a pole invert the law instead, so nothing is cut off or approximated.

use super::atoms::Atoms;
use super::continuous::Continuous;
use super::part::{Law, Part};
use super::rng::{Rng, next_bits, unit};
use super::special::Tails;
use std::boxed::Box;
use std::sync::Arc;
use std::vec::Vec;

const STRIPS: usize = 512;
/// A strip whose density varies by more than this factor is inverted.
const STEEPEST: f64 = 8.0;

/// A source of independent draws from a [`Distribution`](super::Distribution).
#[derive(Clone, Debug)]
pub struct Sampler {
    /// Heaviest first, each with the weight of those after it.
    sources: Arc<[(Source, f64)]>,
}

impl Sampler {
    pub(super) fn new(parts: &[Part]) -> Self {
        let mut parts: Vec<_> = parts.iter().filter(|part| part.weight > 0.0).collect();
        parts.sort_by(|a, b| a.weight.total_cmp(&b.weight));
        let (mut sources, mut lighter) = (Vec::new(), 0.0);
        for part in parts {
            sources.push((Source::new(&part.law), lighter));
            lighter += part.weight;
        }
        sources.reverse();
        Self {
            sources: sources.into(),
        }
    }

    /// One draw. [`fill`](Self::fill) is several times faster for each value.
    pub fn draw(&self, rng: &mut Rng) -> f64 {
        let mut value = [0.0];
        self.fill(rng, &mut value);
        value[0]
    }

    /// Fills `out` with draws.
    pub fn fill(&self, rng: &mut Rng, mut out: &mut [f64]) {
        let sources = &*self.sources;
        sources[0].0.fill(rng, out);
        let others = sources[0].1;
        if others == 0.0 {
            return;
        }
        while let [slot, rest @ ..] = out {
            let choice = unit!(next_bits!(rng.state));
            if choice < others {
                let mut index = 1;
                while choice < sources[index].1 {
                    index += 1;
                }
                let mut value = [0.0];
                sources[index].0.fill(rng, &mut value);
                *slot = value[0];
            }
            out = rest;
        }
    }
}

#[derive(Debug)]
enum Source {
    Uniform { start: f64, width: f64 },
    Atoms(Atoms),
    Strips(Box<Strips>),
}

impl Source {
    fn new(law: &Law) -> Self {
        match law {
            Law::Atoms(atoms) => Self::Atoms(atoms.clone()),
            Law::Continuous(law) => match law.uniform_range() {
                Some((start, end)) => Self::Uniform {
                    start,
                    width: end - start,
                },
                None => Self::Strips(Box::new(Strips::new(law))),
            },
        }
    }

    fn fill(&self, rng: &mut Rng, mut out: &mut [f64]) {
        match self {
            Self::Uniform { start, width } => rng.fill_affine(*start, *width, out),
            Self::Strips(strips) => strips.fill(rng, out),
            Self::Atoms(Atoms::Listed(values)) => {
                let (values, count) = (values.as_slice(), values.len() as u128);
                while let [slot, rest @ ..] = out {
                    *slot = values[((next_bits!(rng.state) as u128 * count) >> 64) as usize];
                    out = rest;
                }
            }
            Self::Atoms(atoms) => {
                // Lemire's rejection: among 2⁵³ values, 64 random bits alone would favour some.
                let count = atoms.count();
                let uneven = count.wrapping_neg() % count;
                while !out.is_empty() {
                    let product = next_bits!(rng.state) as u128 * count as u128;
                    if product as u64 >= uneven {
                        out[0] = atoms.at((product >> 64) as u64);
                        out = &mut out[1..];
                    }
                }
            }
        }
    }
}

#[derive(Debug, Default)]
struct Strip {
    start: f64,
    width: f64,
    /// The greatest density times `width`; zero where the strip is inverted.
    ceiling: f64,
    /// The least density over the greatest.
    floor: f64,
    /// 63 random bits under this are a point under the least density…
    threshold: i64,
    /// …and times this they are its distance from `start`, over `width`.
    stretch: f64,
}

impl Strip {
    fn new(law: &Continuous, start: f64, end: f64) -> Self {
        let width = end - start;
        // The rounding of its ends would change the probability of a strip this narrow.
        if !width.is_finite() || width <= 1e-7 * start.abs().max(1e-300) {
            return Self::default();
        }
        let turn = law.turning_point().clamp(start, end);
        let [a, b, c] = [start, turn, end].map(|x| law.density_times(x, width));
        let ceiling = a.max(b).max(c);
        let floor = a.min(b).min(c) / ceiling;
        if floor.is_nan() || floor < 1.0 / STEEPEST {
            return Self::default();
        }
        let threshold = (floor * i64::MAX as f64) as i64;
        Self {
            start,
            width,
            ceiling,
            floor,
            threshold,
            stretch: 1.0 / threshold as f64,
        }
    }
}

#[derive(Debug)]
struct Strips {
    law: Continuous,
    strips: [Strip; STRIPS],
}

impl Strips {
    fn new(law: &Continuous) -> Self {
        let edges: Vec<_> = (0..=STRIPS)
            .map(|index| law.inverse(Tails::from_lower(index as f64 / STRIPS as f64)))
            .collect();
        Self {
            law: law.clone(),
            strips: core::array::from_fn(|index| Strip::new(law, edges[index], edges[index + 1])),
        }
    }

    fn fill(&self, rng: &mut Rng, mut out: &mut [f64]) {
        let mut state = rng.state;
        while let [slot, rest @ ..] = out {
            let bits = next_bits!(state);
            let index = bits as usize & const { STRIPS - 1 };
            let strip = &self.strips[index];
            // The bits of the index lie below the 53 that the position keeps.
            let position = (bits >> 1) as i64;
            *slot = if position < strip.threshold {
                strip.start + position as f64 * strip.stretch * strip.width
            } else {
                rng.state = state;
                let value = self.draw_slowly(index, rng);
                state = rng.state;
                value
            };
            out = rest;
        }
        rng.state = state;
    }

    /// Goes on from a point that fell above the strip's least density.
    fn draw_slowly(&self, index: usize, rng: &mut Rng) -> f64 {
        let strip = &self.strips[index];
        if strip.ceiling == 0.0 {
            let is_upper = index >= STRIPS / 2;
            let passed = if is_upper { STRIPS - 1 - index } else { index };
            let tail = (passed as f64 + rng.uniform()) / STRIPS as f64;
            return match self
                .law
                .inverse(Tails::from_lower(tail).swapped_if(is_upper))
            {
                // A draw too small for `f64` keeps its sign.
                0.0 if self.law.support().1 <= 0.0 => -0.0,
                draw => draw,
            };
        }
        let mut height = strip.floor + (1.0 - strip.floor) * rng.uniform();
        loop {
            let x = strip.start + strip.width * rng.uniform();
            if height < strip.floor
                || height * strip.ceiling < self.law.density_times(x, strip.width)
            {
                return x;
            }
            height = rng.uniform();
        }
    }
}
