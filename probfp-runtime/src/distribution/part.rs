//! One term of a mixture. Every law is held as a flat list of these.

use super::atoms::Atoms;
use super::continuous::Continuous;
use super::special::Tails;
use std::boxed::Box;
use std::vec::Vec;

#[derive(Clone, Debug)]
pub(super) enum Law {
    Continuous(Box<Continuous>),
    Atoms(Atoms),
}

#[derive(Clone, Debug)]
pub(super) struct Part {
    /// Zero for a part too light to count, which still belongs to the support.
    pub weight: f64,
    pub law: Law,
}

impl Part {
    pub fn continuous(weight: f64, law: Continuous) -> Self {
        Self {
            weight,
            law: Law::Continuous(Box::new(law)),
        }
    }

    pub fn atoms(weight: f64, atoms: Atoms) -> Self {
        Self {
            weight,
            law: Law::Atoms(atoms),
        }
    }

    /// The finite ones of some values and each infinity among them, weighed by their counts.
    pub fn with_infinities(values: &[f64]) -> Vec<Self> {
        let finite: Vec<f64> = values.iter().copied().filter(|x| x.is_finite()).collect();
        let infinite = [f64::NEG_INFINITY, f64::INFINITY].map(|end| {
            let count = values.iter().filter(|&&x| x == end).count();
            (count, Atoms::Infinite(end))
        });
        let all = infinite
            .into_iter()
            .chain([(finite.len(), Atoms::new(&finite))]);
        all.filter(|&(count, _)| count > 0)
            .map(|(count, atoms)| Self::atoms(count as f64, atoms))
            .collect()
    }

    pub fn is_representable(&self) -> bool {
        match &self.law {
            Law::Continuous(law) => law.is_representable(),
            Law::Atoms(Atoms::Infinite(_)) => true,
            Law::Atoms(atoms) => atoms.support().0.is_finite() && atoms.support().1.is_finite(),
        }
    }

    pub fn support(&self) -> (f64, f64) {
        match &self.law {
            Law::Continuous(law) => law.support(),
            Law::Atoms(atoms) => atoms.support(),
        }
    }

    /// The part after x becomes `factor` · x + `offset`.
    pub fn mapped(&self, factor: f64, offset: f64) -> Self {
        match &self.law {
            _ if factor == 0.0 => Self::atoms(self.weight, Atoms::new(&[offset])),
            Law::Continuous(law) => Self::continuous(self.weight, law.mapped(factor, offset)),
            Law::Atoms(atoms) => Self::atoms(self.weight, atoms.mapped(factor, offset)),
        }
    }

    /// What lies in `a..=b`, with its share of the weight.
    pub fn truncated(&self, a: f64, b: f64) -> Option<Self> {
        match &self.law {
            Law::Continuous(law) => law
                .truncated(a, b)
                .map(|(kept, law)| Self::continuous(self.weight * kept, law)),
            Law::Atoms(atoms) => atoms
                .truncated(a, b)
                .map(|(kept, atoms)| Self::atoms(self.weight * kept, atoms)),
        }
    }

    /// The weight that lies above `a` and up to `b`.
    pub fn mass(&self, a: f64, b: f64) -> f64 {
        self.weight
            * match &self.law {
                Law::Continuous(law) => law.mass(a, b),
                Law::Atoms(atoms) => atoms.mass(a, b),
            }
    }

    /// The value with these tails within the part.
    pub fn inverse(&self, tails: Tails) -> f64 {
        match &self.law {
            Law::Continuous(law) => law.inverse(tails),
            Law::Atoms(atoms) => atoms.inverse(tails),
        }
    }
}
