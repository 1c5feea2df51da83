//! A quotient as a sum: N / D ≥ t where N − t·D ≥ 0, for a positive sum D.
//!
//! The terms of N and D that share an input are joined, so that nothing is lost to their dependence.
//! Exponentials with a common shift, as in a softmax, are taken without it, since it cancels.

use super::factors::{Factored, MAX_DEPTH};
use super::layout::Atom;
use super::state::{Monomial, Reading};
use super::terms::Wanted;
use crate::methods::tails::laws::{Key, RecipeId, Variable};
use crate::program::builder::KeyMap;
use crate::program::step::Action;
use std::rc::Rc;

/// A sum of terms that are not negative.
struct Divisor {
    terms: Vec<(Monomial, f64)>,
    /// The shift and the rate of every term's exponential.
    shift: Option<(usize, f64)>,
    relative: f64,
    absolute: f64,
    has_constant: bool,
    /// The place of each term, by its first step.
    places: KeyMap<usize, usize>,
    /// The recipe of each term, if all are independent.
    recipes: Vec<Option<RecipeId>>,
}

/// The quotients that have been looked at.
#[derive(Default)]
pub(crate) struct Ratios {
    excesses: KeyMap<(usize, bool, u64), Option<Variable>>,
    divisors: KeyMap<usize, Option<Rc<Divisor>>>,
    /// The differences whose numerator is a term of the divisor. Terms of one shape give the same.
    shares: KeyMap<Key, Option<Variable>>,
}

impl Reading<'_> {
    /// A variable that is not negative wherever `sign` times a quotient is at least `end`.
    pub fn excess(
        &mut self,
        ratios: &mut Ratios,
        step: usize,
        sign: f64,
        end: f64,
    ) -> Option<Variable> {
        let key = (step, sign > 0.0, end.to_bits());
        if !ratios.excesses.contains_key(&key) {
            let excess = self.new_excess(ratios, step, sign, end);
            ratios.excesses.insert(key, excess);
        }
        ratios.excesses[&key]
    }

    fn new_excess(
        &mut self,
        ratios: &mut Ratios,
        step: usize,
        sign: f64,
        end: f64,
    ) -> Option<Variable> {
        let (terms, sign, end) = match self.logarithm(step) {
            Some((quotient, power, rest)) => {
                let end = end - if sign > 0.0 { rest.hi } else { -rest.lo };
                let sign = sign * power;
                (vec![quotient], sign, sign * (sign * end).exp())
            }
            None => {
                let (terms, constant, slack) = self.expanded(step)?;
                (terms, sign, end - sign * constant - slack)
            }
        };
        let (sum, least) = terms[0].divisor?;
        let divisor = match ratios.divisors.get(&sum) {
            Some(known) => known.clone()?,
            None => ratios
                .divisors
                .entry(sum)
                .or_insert(self.divisor(sum).map(Rc::new))
                .clone()?,
        };
        let fits = |term: &Factored| {
            term.divisor.is_some_and(|(own, _)| own == sum) && shift(term) == divisor.shift
        };
        terms.iter().all(fits).then_some(())?;
        // The rounding of one term moves the end in proportion, and that of several by an amount.
        let (mut end, mut relative) = (end, divisor.relative + 1e-12);
        for term in &terms {
            end -= term.absolute;
            match terms.len() {
                1 => relative += term.relative,
                _ => end -= term.relative.exp_m1() * (term.size + term.absolute),
            }
        }
        let lost = divisor.absolute / least;
        (end.is_finite() && lost < 0.5 && (end >= 0.0 || !divisor.has_constant)).then_some(())?;
        let end = coarsely_down(end * (-end.signum() * (relative + 2.0 * lost)).exp());

        let mut share = None;
        if let [term] = &terms[..]
            && let Some((place, others)) = divisor.factor_of(&term.monomial)
            && let (Some(recipe), true) = (divisor.recipes[place], others.is_empty())
        {
            let numbers = [divisor.terms[place].1, sign * term.weight, end];
            let mut key = Key(numbers
                .map(f64::to_bits)
                .into_iter()
                .chain([sum as u64])
                .collect());
            key.recipe(recipe);
            if let Some(&known) = ratios.shares.get(&key) {
                return known;
            }
            share = Some(key);
        }
        let mut difference = divisor.less_from(terms, sign, end);
        if difference
            .iter()
            .any(|(term, weight)| term.bracket.is_some() && *weight < 0.0)
        {
            let sole = self.layout.read_only_for(step);
            difference
                .iter_mut()
                .for_each(|term| self.turn_upwards(term, &sole));
        }
        let atoms = self.atoms(difference);
        let excess = self
            .combination(&atoms, Wanted::default())
            .map(|sum| sum.variable);
        ratios.shares.extend(share.map(|key| (key, excess)));
        excess
    }

    /// A step's terms, its constant, and the most that it is off from their sum.
    fn expanded(&self, step: usize) -> Option<(Vec<Factored>, f64, f64)> {
        let whole = self.factored(step, MAX_DEPTH)?;
        let (&[sum], None) = (&whole.monomial.factors[..], whole.monomial.exponential) else {
            return Some((vec![whole], 0.0, 0.0));
        };
        if !self.is_long_sum(sum) {
            return Some((vec![whole], 0.0, 0.0));
        }
        let (mut terms, constant) = self.terms_of(sum)?;
        let stretch = whole.weight.abs() / whole.divisor.map_or(1.0, |divisor| divisor.1);
        (whole.divisor.is_none()
            || (constant == 0.0 && terms.iter().all(|term| term.divisor.is_none())))
        .then_some(())?;
        for term in &mut terms {
            term.weight *= whole.weight;
            term.divisor = term.divisor.or(whole.divisor);
            (term.absolute, term.size) = (term.absolute * stretch, term.size * stretch);
        }
        let slack = whole.absolute + whole.relative.exp_m1() * (whole.size + whole.absolute);
        let slack = slack + stretch * self.summaries[sum].as_ref()?.rounding;
        Some((terms, whole.weight * constant, slack)).filter(|expanded| !expanded.0.is_empty())
    }

    fn divisor(&mut self, sum: usize) -> Option<Divisor> {
        let (tree, (terms, constant)) = (self.layout.tree(sum), self.terms_of(sum)?);
        let is_rising = |gain: f64, atom: Atom| gain > 0.0 && self.range_of(atom).lo >= 0.0;
        let fits = |term: &Factored| term.divisor.is_none() && shift(term) == shift(&terms[0]);
        (tree
            .leaves
            .iter()
            .all(|leaf| is_rising(leaf.gain, leaf.what))
            && terms.iter().all(fits))
        .then_some(())?;
        // Where no term is negative, each step errs in proportion to the whole.
        let mut relative = terms.iter().map(|term| term.relative).fold(0.0, f64::max);
        let mut absolute: f64 = terms.iter().map(|term| term.absolute).sum();
        for branch in &tree.steps {
            let (own_relative, own_absolute) = self.steps[branch.what].rounding_bounds();
            relative += f64::EPSILON - (-own_relative).ln_1p();
            absolute += branch.gain.abs() * own_absolute;
        }
        let shift = shift(terms.first()?);
        let terms: Vec<(Monomial, f64)> = terms
            .into_iter()
            .map(|term| (term.monomial, term.weight))
            .collect();
        let atoms = self.atoms(terms.clone());
        let whole = self.combination(&atoms, Wanted::default())?;
        let anchored =
            |(place, term): (usize, &(Monomial, f64))| Some((term.0.steps().next()?, place));
        Some(Divisor {
            places: terms.iter().enumerate().filter_map(anchored).collect(),
            recipes: whole
                .recipes
                .iter()
                .map(|recipe| recipe.filter(|_| whole.classes == 1.0))
                .collect(),
            terms,
            shift,
            relative,
            absolute: absolute * relative.exp(),
            has_constant: constant != 0.0,
        })
    }

    /// For a symmetric input v that nothing else reads, −(v + c) has the law of v − c. Both ends
    /// of a range then have the same recipe.
    fn turn_upwards(&self, (monomial, weight): &mut (Monomial, f64), sole: &[usize]) {
        if let Some((steps, number)) = &mut monomial.bracket
            && let [step] = steps[..]
            && let Action::Draw(input) = self.steps[step].action
            && self.input(input).is_some_and(|input| input.1)
            && sole.binary_search(&step).is_ok()
            && *weight < 0.0
        {
            (*weight, *number) = (-*weight, -*number);
        }
    }

    /// Atoms for these monomials, which replace all earlier ones.
    fn atoms(&mut self, terms: Vec<(Monomial, f64)>) -> Vec<(Atom, f64)> {
        let weights: Vec<f64>;
        (self.monomials, weights) = terms.into_iter().unzip();
        (0..).map(Atom::Monomial).zip(weights).collect()
    }
}

impl Divisor {
    /// The place of a term that is a factor of this monomial, and the other factors.
    fn factor_of(&self, monomial: &Monomial) -> Option<(usize, Vec<usize>)> {
        let place = *monomial.steps().find_map(|step| self.places.get(&step))?;
        let (own, mut others) = (&self.terms[place].0, monomial.factors.clone());
        for factor in &own.factors {
            others.remove(others.iter().position(|other| other == factor)?);
        }
        (own.exponential == monomial.exponential).then_some((place, others))
    }

    /// `sign` times some terms, less `end` times these. A common factor is taken out, since
    /// e·(v − t) is far narrower on a cell than e·v − t·e.
    fn less_from(&self, terms: Vec<Factored>, sign: f64, end: f64) -> Vec<(Monomial, f64)> {
        let mut difference: Vec<(Monomial, f64)> = self
            .terms
            .iter()
            .map(|(term, weight)| (term.clone(), -end * weight))
            .collect();
        for term in terms {
            let weight = sign * term.weight;
            let factor = self.factor_of(&term.monomial);
            match factor.filter(|factor| difference[factor.0].0.bracket.is_none() && weight != 0.0)
            {
                Some((place, others)) if others.is_empty() => difference[place].1 += weight,
                Some((place, others)) => {
                    let (own, own_weight) = &mut difference[place];
                    (own.bracket, *own_weight) = (Some((others, *own_weight / weight)), weight);
                }
                None => difference.push((term.monomial, weight)),
            }
        }
        difference
    }
}

impl Monomial {
    pub fn steps(&self) -> impl Iterator<Item = usize> {
        let argument = self
            .exponential
            .and_then(|exponential| exponential.argument);
        argument.into_iter().chain(self.factors.iter().copied())
    }
}

fn shift(term: &Factored) -> Option<(usize, f64)> {
    term.monomial
        .exponential
        .map(|exponential| (exponential.shift, exponential.rate))
}

/// At most `x`, in twelve bits, so that ends that differ by rounding alone give the same recipe.
fn coarsely_down(x: f64) -> f64 {
    let step = f64::from_bits(x.abs().to_bits() >> 52 << 52) / 4096.0;
    if step > 0.0 {
        (x / step).floor() * step
    } else {
        x
    }
}
