//! Laws of real random variables.
//!
//! `named` builds each law from parts: atoms, or a `family` that `continuous` places and truncates.
//! Scaling, shifting, truncating and mixing all give such a flat list again. `quantile` inverts
//! it and `sampler` draws from it.

mod atoms;
mod binomial;
mod continuous;
mod costs;
mod error;
mod family;
mod named;
mod part;
mod piece;
mod quantile;
mod rng;
mod sampler;
mod special;

pub use binomial::{binomial_lower, binomial_upper};
pub use costs::Costs;
pub use error::DistributionError;
pub use piece::Piece;
pub use rng::Rng;
pub use sampler::Sampler;

use atoms::Atoms;
use continuous::Continuous;
use error::Number;
use once_cell::sync::OnceCell;
use part::{Law, Part};
use std::hash::{Hash, Hasher};
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;
use std::{fmt, format, vec};

/// The most probability that a law may have beyond the range of `f64`.
const MOST_OUT_OF_RANGE: f64 = 1e-30;

/// The law of a real random variable, which may also have atoms at the infinities.
///
/// Probabilities have a relative error under 10⁻⁹, far into both tails and however narrow the
/// interval. A law for which they could not is refused when it is built. Two laws are equal when
/// they were written alike, from the same data.
#[derive(Clone)]
pub struct Distribution {
    spelling: Arc<str>,
    /// In order of their supports, with weights that sum to 1.
    parts: Arc<[Part]>,
    /// Whether the supports of the parts meet at most in their ends.
    is_disjoint: bool,
    data: Option<Data>,
    sampler: Arc<OnceCell<Sampler>>,
    is_whole: Arc<OnceCell<bool>>,
}

/// What the spelling leaves out about the measured values inside a law.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Data {
    digest: u64,
    smallest_sample: usize,
}

impl Distribution {
    fn new(
        spelling: String,
        mut parts: Vec<Part>,
        data: Option<Data>,
    ) -> Result<Self, DistributionError> {
        let total: f64 = parts.iter().map(|part| part.weight).sum();
        parts.iter_mut().for_each(|part| part.weight /= total);
        parts.sort_by(|a, b| {
            let (a, b) = (a.support(), b.support());
            a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1))
        });
        let law = Self {
            spelling: spelling.into(),
            is_disjoint: parts
                .windows(2)
                .all(|pair| pair[0].support().1 <= pair[1].support().0),
            parts: parts.into(),
            data,
            sampler: Arc::default(),
            is_whole: Arc::default(),
        };
        let fits = total > 0.0
            && law.parts.iter().all(Part::is_representable)
            && law.too_large().unwrap_or(0.0) <= MOST_OUT_OF_RANGE;
        if fits {
            Ok(law)
        } else {
            Err(DistributionError::new(format!(
                "`{law}` is too wide or too narrow for f64, in which its probabilities are computed"
            )))
        }
    }

    /// Each of `values` with equal probability. They may be infinite.
    pub fn empirical(values: &[f64]) -> Result<Self, DistributionError> {
        if values.is_empty() {
            return Err(DistributionError::new(
                "`empirical` needs at least one value",
            ));
        }
        let (mut digest, mut index, mut has_infinity) = (0, 0, false);
        while index < values.len() {
            if !values[index].is_finite() {
                if values[index].is_nan() {
                    let message = format!("value {} of `empirical` is not a number", index + 1);
                    return Err(DistributionError::at(index, message));
                }
                has_infinity = true;
            }
            digest = rng::mix(digest ^ values[index].to_bits());
            index += 1;
        }
        Self::new(
            format!("empirical({} values)", values.len()),
            match has_infinity {
                true => Part::with_infinities(values),
                false => vec![Part::atoms(1.0, Atoms::new(values))],
            },
            Some(Data {
                digest,
                smallest_sample: values.len(),
            }),
        )
    }

    /// Each law with the probability beside it.
    pub fn mixture(terms: Vec<(f64, Self)>) -> Result<Self, DistributionError> {
        if let Some(index) = terms
            .iter()
            .position(|(weight, _)| !(0.0..=1.0).contains(weight))
        {
            let weight = Number(terms[index].0);
            let message = format!("a weight of `mixture` must be from 0 to 1, but it is {weight}");
            return Err(DistributionError::at(index, message));
        }
        let total: f64 = terms.iter().map(|(weight, _)| weight).sum();
        if (total - 1.0).abs() > 1e-9 {
            let total = Number((total * 1e12).round() / 1e12 + 0.0);
            let message =
                format!("the weights of `mixture` must sum to 1, but they sum to {total}");
            return Err(DistributionError::new(message));
        }
        let spellings: Vec<_> = terms
            .iter()
            .map(|(weight, law)| format!("{} * {law}", Number(*weight)))
            .collect();
        let terms = || terms.iter().filter(|(weight, _)| *weight > 0.0);
        let parts = terms().flat_map(|(weight, law)| {
            law.parts.iter().map(move |part| Part {
                weight: weight * part.weight,
                law: part.law.clone(),
            })
        });
        let data = terms().filter_map(|(_, law)| law.data).reduce(|a, b| Data {
            digest: rng::mix(a.digest) ^ b.digest,
            smallest_sample: a.smallest_sample.min(b.smallest_sample),
        });
        Self::new(
            format!("mixture({})", spellings.join(", ")),
            parts.collect(),
            data,
        )
    }

    /// The law given that `a ≤ X ≤ b`. Either end may be infinite.
    pub fn truncate(self, a: f64, b: f64) -> Result<Self, DistributionError> {
        let ends = format!("{}, {}", Number(a), Number(b));
        if a.is_nan() || b.is_nan() || a >= b {
            let message =
                format!("`truncate({ends})` needs its lower end first, then a greater one");
            return Err(DistributionError::new(message));
        }
        let parts: Vec<_> = self
            .parts
            .iter()
            .filter_map(|part| part.truncated(a, b))
            .collect();
        if parts.iter().map(|part| part.weight).sum::<f64>() < 1e20 * continuous::LEAST_KEPT {
            let amount = if parts.is_empty() {
                "nothing"
            } else {
                "too little to compute with"
            };
            return Err(DistributionError::new(format!(
                "`truncate({ends})` leaves {amount} of `{self}`"
            )));
        }
        Self::new(format!("{self}.truncate({ends})"), parts, self.data)
    }

    /// The law of `k` · X.
    pub fn scale(self, k: f64) -> Result<Self, DistributionError> {
        // Adding −0 changes no number, and no sign of zero.
        self.mapped("scale", k, |part| part.mapped(k, -0.0))
    }

    /// The law of X + `c`.
    pub fn shift(self, c: f64) -> Result<Self, DistributionError> {
        self.mapped("shift", c, |part| part.mapped(1.0, c))
    }

    fn mapped(
        &self,
        method: &str,
        argument: f64,
        map: impl Fn(&Part) -> Part,
    ) -> Result<Self, DistributionError> {
        let number = Number(argument);
        if !argument.is_finite() {
            return Err(DistributionError::at(
                0,
                format!("`{method}` needs a finite number, not {number}"),
            ));
        }
        Self::new(
            format!("{self}.{method}({number})"),
            self.parts.iter().map(map).collect(),
            self.data,
        )
    }

    /// P(X ≤ `x`).
    pub fn cdf(&self, x: f64) -> f64 {
        self.mass(f64::NEG_INFINITY, x)
    }

    /// P(X > `x`).
    pub fn sf(&self, x: f64) -> f64 {
        self.mass(x, f64::INFINITY)
    }

    /// P(`a` < X ≤ `b`). Either end may be infinite, and an `a` of −∞ leaves nothing out.
    pub fn mass(&self, a: f64, b: f64) -> f64 {
        let (mut sum, mut rest) = (0.0, &*self.parts);
        while let [part, tail @ ..] = rest {
            sum += part.mass(a, b);
            rest = tail;
        }
        if sum > 1.0 { 1.0 } else { sum }
    }

    /// Whether P(`a` < X ≤ `b`) is positive, also where [`mass`](Self::mass) underflows.
    pub fn reaches(&self, a: f64, b: f64) -> bool {
        self.parts.iter().any(|part| match &part.law {
            Law::Continuous(law) => law.reaches(a, b),
            Law::Atoms(atoms) => atoms.mass(a, b) > 0.0,
        })
    }

    /// P(X = `x`).
    pub fn atom(&self, x: f64) -> f64 {
        self.parts.iter().fold(0.0, |sum, part| match &part.law {
            Law::Atoms(atoms) => sum + part.weight * atoms.mass_at(x),
            Law::Continuous(_) => sum,
        })
    }

    /// Whether there is a density anywhere between `a` and `b`.
    pub fn has_density_in(&self, a: f64, b: f64) -> bool {
        self.densities().any(|(_, law)| law.reaches(a, b))
    }

    /// The probability of a draw that is not zero but rounds to zero in `f64`, if that is possible.
    pub fn too_small(&self) -> Option<f64> {
        // Half of the least `f64` is no `f64`, so the law is doubled instead.
        let least = f64::from_bits(1);
        let doubled = self
            .densities()
            .map(|(weight, law)| weight * law.mapped(2.0, 0.0).mass(-least, least).max(0.0));
        self.has_density_in(-least, least).then(|| doubled.sum())
    }

    /// The probability of a finite draw past the range of `f64`, if that is possible.
    pub fn too_large(&self) -> Option<f64> {
        let ends = [(f64::NEG_INFINITY, f64::MIN), (f64::MAX, f64::INFINITY)];
        let beyond = self
            .densities()
            .flat_map(|(weight, law)| ends.map(|(a, b)| weight * law.mass(a, b)));
        ends.iter()
            .any(|&(a, b)| self.has_density_in(a, b))
            .then(|| beyond.sum())
    }

    /// Whether an infinity has a positive probability.
    pub fn has_infinity(&self) -> bool {
        let is_infinite = |part: &Part| matches!(part.law, Law::Atoms(Atoms::Infinite(_)));
        self.parts.iter().any(is_infinite)
    }

    /// Whether every draw is a whole number, and none is −0.
    pub fn is_whole(&self) -> bool {
        let is_whole = |part: &Part| matches!(&part.law, Law::Atoms(atoms) if atoms.is_whole());
        *self
            .is_whole
            .get_or_init(|| self.parts.iter().all(is_whole))
    }

    fn densities(&self) -> impl Iterator<Item = (f64, &Continuous)> {
        self.parts.iter().filter_map(|part| match &part.law {
            Law::Continuous(law) => Some((part.weight, &**law)),
            Law::Atoms(_) => None,
        })
    }

    /// Whether any single value has a positive probability.
    pub fn has_atoms(&self) -> bool {
        self.parts
            .iter()
            .any(|part| matches!(part.law, Law::Atoms(_)))
    }

    /// The density at `x`, without the atoms. Where it jumps, this is its value on one side.
    pub fn pdf(&self, x: f64) -> f64 {
        let (mut sum, mut largest) = (0.0, 0.0);
        for part in self.parts.iter() {
            if let Law::Continuous(law) = &part.law
                && part.weight > 0.0
            {
                let density = part.weight * law.density_times(x, 1.0);
                sum += density;
                largest = density.max(largest);
            }
        }
        // Two parts that only touch must not both count at that point.
        if self.is_disjoint { largest } else { sum }
    }

    /// The least closed interval of `f64` that holds every draw.
    pub fn support(&self) -> (f64, f64) {
        let supports = self.parts.iter().map(Part::support);
        supports.fold((f64::INFINITY, f64::NEG_INFINITY), |hull, part| {
            (hull.0.min(part.0), hull.1.max(part.1))
        })
    }

    /// The number of values in the smallest empirical sample inside.
    pub fn sample_size(&self) -> Option<usize> {
        self.data.map(|data| data.smallest_sample)
    }

    /// A source of draws. Its tables are built once, and shared with every clone of the law.
    pub fn sampler(&self) -> Sampler {
        self.sampler
            .get_or_init(|| Sampler::new(&self.parts))
            .clone()
    }
}

impl PartialEq for Distribution {
    fn eq(&self, other: &Self) -> bool {
        self.spelling == other.spelling && self.data == other.data
    }
}

impl Eq for Distribution {}

impl Hash for Distribution {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.spelling, self.data).hash(state);
    }
}

impl fmt::Display for Distribution {
    /// The law as the attribute spells it; measured values are only counted.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.spelling)
    }
}

impl fmt::Debug for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelling)?;
        self.data
            .map_or(Ok(()), |data| write!(f, " #{:016x}", data.digest))
    }
}
