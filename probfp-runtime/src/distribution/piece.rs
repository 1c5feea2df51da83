//! The shape of a law: its moments and density between two ends, and its symmetry.

use super::Distribution;
use super::atoms::Atoms;
use super::continuous::Continuous;
use super::family::Family;
use super::part::{Law, Part};
use std::format;
use std::string::String;
use std::vec::Vec;

/// Covers the error of masses and densities.
const DOUBT: f64 = 1e-8;
/// Longer lists of values are not searched for symmetry.
const MOST_COMPARED: u64 = 1024;

/// What is known of the draws between two ends.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Piece {
    /// Their probability.
    pub mass: f64,
    /// None is less than this.
    pub low: f64,
    /// None is greater than this.
    pub high: f64,
    /// About their mean.
    pub mean: f64,
    /// The most that their mean can be from `mean`.
    pub bias: f64,
    /// The most that their root mean square distance from `mean` can be.
    pub spread: f64,
    /// The most that the density is; infinite beside an atom.
    pub peak: f64,
    /// The most that the density rises and falls in all, strictly between the ends.
    pub variation: f64,
}

impl Piece {
    fn joined(self, other: Self) -> Self {
        let mass = self.mass + other.mass;
        let mean = self.mean + (other.mean - self.mean) * (other.mass / mass);
        let second = |piece: &Self| {
            let distance = (piece.mean - mean).abs();
            piece.mass / mass
                * (distance * (distance + 2.0 * piece.bias) + piece.spread * piece.spread)
        };
        Self {
            mass,
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            mean,
            bias: (self.mass * self.bias + other.mass * other.bias) / mass
                + DOUBT * (other.mean - self.mean).abs(),
            spread: (second(&self) + second(&other)).sqrt(),
            peak: self.peak + other.peak,
            variation: self.variation + other.variation,
        }
    }
}

impl Distribution {
    /// The draws with `a` < X ≤ `b`, for finite ends; `None` if their probability is zero in `f64`.
    pub fn piece(&self, a: f64, b: f64) -> Option<Piece> {
        let of_part = |part: &Part| {
            let piece = match &part.law {
                Law::Continuous(law) => continuous(law, a, b)?,
                Law::Atoms(atoms) => discrete(atoms, a, b)?,
            };
            let mass = part.weight * piece.mass;
            let (peak, variation) = (part.weight * piece.peak, part.weight * piece.variation);
            (mass > 0.0).then_some(Piece {
                mass,
                peak,
                variation,
                ..piece
            })
        };
        self.parts.iter().filter_map(of_part).reduce(Piece::joined)
    }

    /// The most that the density is; infinite where there is an atom.
    pub fn peak_density(&self) -> f64 {
        let of_part = |part: &Part| match &part.law {
            Law::Continuous(law) => {
                part.weight * densities(law, law.support().0, law.support().1).1
            }
            Law::Atoms(_) => f64::INFINITY,
        };
        let peaks = self
            .parts
            .iter()
            .filter(|part| part.weight > 0.0)
            .map(of_part);
        if self.is_disjoint {
            peaks.fold(0.0, f64::max)
        } else {
            peaks.sum()
        }
    }

    /// The standard deviation, if this is a whole normal law about zero.
    pub fn centred_normal(&self) -> Option<f64> {
        let [
            Part {
                law: Law::Continuous(law),
                ..
            },
        ] = &*self.parts
        else {
            return None;
        };
        let (origin, scale) = law.placement();
        let is_whole = law.support() == (f64::NEG_INFINITY, f64::INFINITY);
        (matches!(law.family(), Family::Normal) && is_whole && origin.hi == 0.0).then_some(scale)
    }

    /// Whether −X is known to have the same law.
    pub fn is_symmetric(&self) -> bool {
        let described = |sign: f64| {
            let mut parts = self
                .parts
                .iter()
                .map(|part| description(part, sign))
                .collect::<Option<Vec<_>>>()?;
            parts.sort();
            Some(parts)
        };
        described(1.0).is_some_and(|parts| Some(parts) == described(-1.0))
    }
}

/// The density holds a uniform part up to its least value. Nothing is known of the rest.
fn continuous(law: &Continuous, a: f64, b: f64) -> Option<Piece> {
    let (first, last) = law.support();
    let (low, high, mass) = (a.max(first), b.min(last), law.mass(a, b));
    (mass > 0.0).then_some(())?;
    let (width, (least, peak, variation)) = (high - low, densities(law, low, high));
    // The ends of the support are rounded outwards.
    let inner_width = (high.next_down() - low.next_up()).max(0.0);
    let rest = (1.0 - least * inner_width / mass).clamp(0.0, 1.0) + DOUBT;
    let jumps = if low > a { peak } else { 0.0 } + if high < b { peak } else { 0.0 };
    Some(Piece {
        mass,
        low,
        high,
        mean: low.midpoint(high),
        bias: rest * width / 2.0 + (width - inner_width),
        spread: width * ((1.0 + 2.0 * rest) / 12.0).sqrt() + (width - inner_width),
        peak,
        variation: variation + jumps,
    })
}

/// The least and the greatest density within the support from `low` to `high`, and its variation there.
fn densities(law: &Continuous, low: f64, high: f64) -> (f64, f64, f64) {
    let (low, high) = (low.next_up(), high.next_down());
    let turn = law.turning_point();
    let [first, last] = [low, high].map(|x| {
        if x.abs() < f64::MAX {
            law.density_times(x, 1.0)
        } else {
            0.0
        }
    });
    let middle = if low < turn && turn < high {
        law.density_times(turn, 1.0)
    } else {
        first
    };
    let has_pole = match law.family() {
        Family::Arcsine => true,
        Family::Gamma(gamma) => gamma.shape < 1.0,
        Family::Beta(beta) => beta.a < 1.0 || beta.b < 1.0,
        _ => false,
    };
    let (start, end) = law.support();
    let (least, variation) = (
        first.min(last).min(middle),
        (first - middle).abs() + (last - middle).abs(),
    );
    if low > high || !variation.is_finite() {
        (0.0, f64::INFINITY, f64::INFINITY)
    } else if has_pole && (low <= start.next_up() || high >= end.next_down()) {
        (least, f64::INFINITY, f64::INFINITY)
    } else {
        let peak = first.max(last).max(middle) * (1.0 + DOUBT);
        (least, peak, variation + DOUBT * peak)
    }
}

fn discrete(atoms: &Atoms, a: f64, b: f64) -> Option<Piece> {
    let (start, end) = (atoms.count_up_to(a), atoms.count_up_to(b));
    (start < end).then_some(())?;
    let (low, high, count) = (atoms.at(start), atoms.at(end - 1), (end - start) as f64);
    let (mean, variance) = match atoms {
        Atoms::Even { stride, .. } => (
            (high - low) / 2.0,
            stride * stride * (count * count - 1.0) / 12.0,
        ),
        _ => {
            let (mut first, mut second, mut rank) = (0.0, 0.0, start);
            while rank < end {
                let distance = atoms.at(rank) - low;
                (first, second, rank) = (first + distance, second + distance * distance, rank + 1);
            }
            (
                first / count,
                second / count * (1.0 + DOUBT) - (first / count).powi(2),
            )
        }
    };
    let doubt = if low < high {
        DOUBT * (high - low) + f64::EPSILON * low.abs()
    } else {
        0.0
    };
    Some(Piece {
        mass: count / atoms.count() as f64,
        low,
        high,
        mean: low + mean,
        bias: doubt,
        spread: variance.sqrt() + doubt,
        peak: f64::INFINITY,
        variation: f64::INFINITY,
    })
}

/// A text that is the same for two parts only if `sign` times one is `sign` times the other.
fn description(part: &Part, sign: f64) -> Option<String> {
    let law = match &part.law {
        Law::Continuous(law) => law.mapped(sign, 0.0).description(),
        Law::Atoms(atoms) if atoms.count() <= MOST_COMPARED => {
            let mut values: Vec<f64> = (0..atoms.count())
                .map(|rank| sign * atoms.at(rank) + 0.0)
                .collect();
            values.sort_by(f64::total_cmp);
            format!("{values:?}")
        }
        Law::Atoms(_) => return None,
    };
    Some(format!("{:?} {law}", part.weight))
}
