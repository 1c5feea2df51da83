//! What the pass over the tape has found so far.

use super::layout::{Atom, Layout};
use crate::arithmetic::interval::{Enclosure, Interval, hull_of};
use crate::arithmetic::model::Model;
use crate::methods::tails::laws::{Key, Laws, Reach, RecipeId, Variable};
use crate::program::builder::KeyMap;
use crate::program::rounder::Rounder;
use crate::program::step::Step;
use probfp_runtime::Op;
use std::cell::OnceCell;
use std::rc::Rc;

/// A program, read as sums of independent terms.
///
/// Each range holds unless a value leaves a cut, or some earlier step has a mishap: finite operands
/// and a result that is not.
pub(crate) struct Reading<'a> {
    pub model: &'a Model<'a>,
    pub laws: Laws<'a>,
    /// The probability of leaving some cut.
    pub risk: f64,
    /// The steps that may have a mishap, each with a first bound on its probability.
    pub doubts: Vec<(usize, f64)>,
    pub(super) steps: &'a [Step],
    pub(super) layout: Layout<'a>,
    pub(super) enclosure: Enclosure<'a>,
    /// The most that each step's error is; empty if no question is about error.
    pub(super) errors: Vec<f64>,
    pub(super) summaries: Vec<Option<Box<Summary>>>,
    /// Minus the logarithm of the probability of leaving one cut on one side.
    pub(super) rarity: f64,
    /// The least of the limits.
    pub(super) limit: f64,
    pub(super) double: Rounder,
    /// The recipe of each marginal.
    pub(super) inputs: Vec<RecipeId>,
    /// The sums that have been looked at as normal values.
    pub(super) normals: KeyMap<usize, Option<Rc<Normal>>>,
    pub(super) scales: KeyMap<Key, Option<Rc<Scale>>>,
    pub(super) monomials: Vec<Monomial>,
    pub(super) marks: Marks,
    /// The terms that depend on nothing but one or two inputs, by step; then their errors.
    pub(super) known_terms: [Vec<Option<KnownTerm>>; 2],
    /// How many sums of squared deviations have had their mean cut.
    pub(super) variances: u32,
}

/// A recipe, with the steps of its first and last input.
type KnownTerm = (RecipeId, [u32; 2]);

/// The root of a tree, as a variable.
pub(super) struct Summary {
    pub kind: Kind,
    /// It holds the root's value also before the last rounding.
    pub variable: Variable,
    pub error: Option<Variable>,
    /// That of the terms that read one input.
    pub one_term: Reach,
    /// The most that the sizes of its weighted leaves add up to.
    pub size: f64,
    pub terms: usize,
    /// The leaves of its own tree.
    pub leaves: usize,
    /// The steps of the inputs that its terms depend on. `None` if they depend on more.
    pub support: Option<Support>,
    /// Whether its rounding too depends on those inputs alone.
    pub is_own: bool,
    pub is_symmetric: bool,
    /// The most that the steps of its own tree round by.
    pub rounding: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Value,
    /// The variable is the logarithm of the value's size.
    Logarithm {
        signs: Interval,
    },
}

/// A set of steps that is sorted only if it is searched.
pub(super) struct Support {
    pub steps: Vec<u32>,
    sorted: OnceCell<Vec<u32>>,
}

/// A sum of normal weights times other values. Given those, it is a normal value.
pub(super) struct Normal {
    pub scale: Rc<Scale>,
    pub standard: Variable,
    /// The steps of the weights.
    pub weights: Vec<u32>,
    /// Inputs that are added to it, with their gains.
    pub others: Vec<(usize, f64)>,
    pub offset: Interval,
}

/// The variance of some normal sums, given the values that their weights multiply.
pub(super) struct Scale {
    pub variance: Variable,
    /// Marks the steps on which it depends.
    pub cone: Vec<bool>,
}

/// A product of steps in real arithmetic.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Monomial {
    pub factors: Vec<usize>,
    pub exponential: Option<Exponential>,
    /// One more factor: the product of these steps, plus this number.
    pub bracket: Option<(Vec<usize>, f64)>,
}

/// exp(`rate` · `argument`), which the program computes over exp(`rate` · `shift`).
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Exponential {
    /// `None` for zero.
    pub argument: Option<usize>,
    pub shift: usize,
    pub rate: f64,
}

/// A number for each step, all of which are reset at no cost.
pub(super) struct Marks {
    entries: Vec<(u32, u32)>,
    round: u32,
}

impl Marks {
    pub fn new(count: usize) -> Self {
        Self {
            entries: vec![(0, 0); count],
            round: 0,
        }
    }

    pub fn reset(&mut self) {
        self.round += 1;
    }

    /// A step's number, which starts at zero.
    #[inline(always)]
    pub fn of(&mut self, step: usize) -> &mut u32 {
        let entry = &mut self.entries.as_mut_slice()[step];
        if entry.0 != self.round {
            *entry = (self.round, 0);
        }
        &mut entry.1
    }

    /// Marks a step, and tells whether that is the first time.
    #[inline(always)]
    pub fn claim(&mut self, step: usize) -> bool {
        let count = self.of(step);
        *count += 1;
        *count == 1
    }
}

impl Support {
    pub fn new(steps: Vec<u32>) -> Self {
        Self {
            steps,
            sorted: OnceCell::new(),
        }
    }

    pub fn contains(&self, step: u32) -> bool {
        let sorted = self.sorted.get_or_init(|| {
            let mut sorted = self.steps.clone();
            sorted.sort_unstable();
            sorted
        });
        sorted.binary_search(&step).is_ok()
    }
}

impl Reading<'_> {
    #[inline(always)]
    pub(super) fn range(&self, step: usize) -> Interval {
        self.enclosure.values.as_slice()[step]
    }

    /// The most that a step's error is; zero if that is not followed.
    #[inline(always)]
    pub(super) fn error(&self, step: usize) -> f64 {
        if self.errors.is_empty() {
            0.0
        } else {
            self.errors.as_slice()[step]
        }
    }

    /// An input that is drawn on its own, and whether its law is symmetric.
    #[inline(always)]
    pub(super) fn input(&self, input: usize) -> Option<(Variable, bool)> {
        let marginal = self.model.marginal_of.as_slice()[input];
        let (trimmed, rounder) = (
            &self.laws.trimmed.as_slice()[marginal],
            &self.model.marginals.as_slice()[marginal].rounder,
        );
        let variable = Variable {
            recipe: self.inputs.as_slice()[marginal],
            offset: Interval::new(0.0, 0.0),
            range: Interval::new(
                rounder.round(trimmed.draws.lo),
                rounder.round(trimmed.draws.hi),
            ),
        };
        match self.model.program.inputs.as_slice()[input].row {
            None => Some((variable, trimmed.is_symmetric)),
            Some(_) => None,
        }
    }

    /// The values of an atom, as far as the steps' ranges tell them.
    pub(super) fn range_of(&self, atom: Atom) -> Interval {
        let squares =
            |range: Interval| hull_of(Op::Mul, range.magnitude(), range.magnitude(), range);
        match atom {
            Atom::Value(step) | Atom::Bounded(step) => self.range(step),
            Atom::Product(step) => match self.steps[step].operands {
                [a, b, _] if a == b => squares(self.range(a)),
                [a, b, _] => hull_of(Op::Mul, self.range(a), self.range(b), self.range(a)),
            },
            Atom::Square(step, centre) => {
                let range = self.range(step);
                squares(Interval::new(range.lo - centre, range.hi - centre).or_nan(range.nan))
            }
            Atom::Logarithm(step, floor) => {
                let size = self.range(step).magnitude();
                Interval::new(size.lo.max(floor).ln(), size.hi.max(floor).ln()).or_nan(size.nan)
            }
            Atom::Monomial(index)
                if self.monomials[index].steps().next().is_none()
                    && self.monomials[index].bracket.is_none() =>
            {
                Interval::point(1.0)
            }
            Atom::Monomial(_) => Interval::ANYTHING,
        }
    }

    /// The most that the error of a leaf is.
    pub(super) fn error_of(&self, atom: Atom) -> f64 {
        match atom {
            Atom::Value(step) | Atom::Bounded(step) => self.error(step),
            Atom::Product(step) => {
                let [a, b, _] = self.steps[step].operands;
                let size = |step: usize| self.range(step).magnitude().hi;
                self.error(a) * size(b) + (size(a) + self.error(a)) * self.error(b)
            }
            Atom::Square(..) | Atom::Logarithm(..) | Atom::Monomial(_) => f64::INFINITY,
        }
    }

    /// Counts the risk of this many more cuts.
    pub(super) fn count_cuts(&mut self, count: usize) {
        self.risk += count as f64 * (-self.rarity).exp();
    }
}
