//! Makes a variable of weighted atoms, by finding in what sense they are independent.
//!
//! A source that many terms read is known to them by its range alone. Sums that overlap become
//! independent given a scale, where they can. Terms that still share a source are joined, or
//! else put in different classes.

use super::draft::{Draft, Rules};
use super::layout::Atom;
use super::state::{Reading, Scale, Support};
use crate::arithmetic::interval::Interval;
use crate::methods::tails::laws::{Moments, Node, RecipeId, Variable, root};
use std::rc::Rc;

/// The most terms that may read a source, and that are joined into one.
pub(super) const MAX_READERS: u32 = 4;
/// The work of a term that is known already, and of each node of another.
pub(super) const TERM_COST: u64 = 110;
pub(super) const NODE_COST: u64 = 230;

/// What is wanted of some atoms.
#[derive(Clone, Copy, Default)]
pub(super) struct Wanted {
    pub is_error: bool,
    /// Whether the atoms are the very leaves of one tree. Each one's moments are then kept.
    pub is_tree: bool,
}

/// A weighted sum of atoms.
pub(super) struct Combination {
    pub variable: Variable,
    /// Those of the variable without its offset.
    pub moments: Moments,
    pub terms: usize,
    pub support: Option<Support>,
    /// Whether some atom that varies is known by its range alone.
    pub has_contexts: bool,
    /// Whether all atoms are independent symmetric terms, or zero.
    pub is_symmetric: bool,
    /// The moments of each atom before its weight, and how many classes of independent ones they form.
    pub each: Vec<Moments>,
    pub classes: f64,
    /// The recipe of each atom that has one.
    pub recipes: Vec<Option<RecipeId>>,
}

/// The formulas of some atoms under one set of rules.
#[derive(Default)]
pub(super) struct Terms {
    pub recipes: Vec<Option<RecipeId>>,
    /// The steps of all sources, and where those of each term end.
    pub sources: Vec<u32>,
    pub ends: Vec<usize>,
    has_sums: bool,
    pub is_foreign: bool,
}

impl Terms {
    pub fn sources_of(&self, term: usize) -> &[u32] {
        let start = if term == 0 { 0 } else { self.ends[term - 1] };
        &self.sources[start..self.ends[term]]
    }
}

impl Reading<'_> {
    /// `None` if the work runs out, or an atom is not finite.
    pub(super) fn combination(
        &mut self,
        atoms: &[(Atom, f64)],
        wanted: Wanted,
    ) -> Option<Combination> {
        let mut rules = Rules {
            is_error: wanted.is_error,
            ..Rules::default()
        };
        let (terms, scale) = self.separated(atoms, &mut rules, wanted)?;
        let condition = scale.map(|scale| scale.variance);
        let scale = condition.map_or(Interval::ANYTHING, |variance| root(variance.range));
        let classes = self.classes(&terms);
        let joined = match classes > 1.0 && !wanted.is_error {
            true => self.joined(atoms, &terms, &rules, scale),
            false => None,
        };

        let may_be_wider = !rules.opened.is_empty();
        let (mut weighted, mut each) = (Vec::with_capacity(atoms.len()), Vec::new());
        let (mut moments, mut offset) = (Moments::default(), Moments::default());
        let (mut latest, mut is_symmetric, mut has_contexts, mut index) = (None, true, false, 0);
        while index < atoms.len() {
            let ((atom, weight), recipe) = (atoms[index], terms.recipes.as_slice()[index]);
            index += 1;
            if let Some(recipe) = recipe
                && !matches!(latest, Some((known, _)) if known == recipe)
            {
                latest = Some((recipe, self.laws.moments(recipe, scale)));
                is_symmetric &= self.laws.is_symmetric(recipe, scale);
            }
            let own = match (recipe, &latest) {
                (Some(recipe), Some((_, Some(own))))
                    if !may_be_wider || self.is_of_use(atom, own) =>
                {
                    weighted.push((recipe, weight));
                    moments.add(weight, own);
                    *own
                }
                _ => {
                    let error = self.error_of(atom);
                    let range = if wanted.is_error {
                        Interval::new(-error, error)
                    } else {
                        self.range_of(atom)
                    };
                    (range.is_finite() && range.has_numbers()).then_some(())?;

                    has_contexts |= range.lo != range.hi;
                    is_symmetric &= range.lo == 0.0 && range.hi == 0.0;
                    offset.add(weight, &Moments::anywhere(range));
                    Moments::anywhere(range)
                }
            };
            if wanted.is_tree {
                each.push(own);
            }
        }
        // A term without a law may have been joined to others, and then has a place in both.
        let joined = joined.filter(|_| weighted.len() == terms.recipes.iter().flatten().count());
        let (weighted, moments, final_classes) = match joined {
            Some((weighted, moments)) => (weighted, moments, 1.0),
            None => (weighted, moments.in_classes(classes), classes),
        };
        self.laws.work.spend(3000)?;
        // A query may cut an independent copy too.
        self.count_cuts(4);
        let fuzz = moments.fuzz(atoms.len()) + offset.fuzz(atoms.len());
        let offset = Interval::new(offset.lowest - fuzz, offset.highest + fuzz);
        let range = moments.range(self.rarity);
        let is_own = !terms.is_foreign && condition.is_none();
        Some(Combination {
            variable: Variable {
                recipe: self.laws.recipes.sum(
                    &weighted,
                    moments,
                    final_classes,
                    is_own && final_classes == 1.0,
                    condition,
                ),
                offset,
                range: Interval::new(range.lo + offset.lo, range.hi + offset.hi),
            },
            moments,
            terms: weighted.len(),
            has_contexts,
            is_symmetric: is_symmetric && classes == 1.0,
            each,
            classes,
            support: is_own.then(|| self.support(terms.sources, terms.has_sums)),
            recipes: terms.recipes,
        })
    }

    /// Whether a term's law says more than its range. One over several contexts may not.
    fn is_of_use(&self, atom: Atom, moments: &Moments) -> bool {
        let range = self.range_of(atom);
        moments.highest - moments.lowest <= 1.5 * (range.hi - range.lo)
    }

    /// Terms that are independent but for the sources that they name, given the scale if there is one.
    fn separated(
        &mut self,
        atoms: &[(Atom, f64)],
        rules: &mut Rules,
        wanted: Wanted,
    ) -> Option<(Terms, Option<Rc<Scale>>)> {
        let mut terms = self.terms(atoms, rules, wanted)?;
        let shared = self.sources_with(&terms, MAX_READERS + 1);
        if !shared.is_empty() {
            rules.add_contexts(shared);
            terms = self.terms(atoms, rules, wanted)?;
        }
        if !terms.has_sums {
            return Some((terms, None));
        }
        let (inputs, sums): (Vec<usize>, Vec<usize>) = self
            .sources_with(&terms, 1)
            .into_iter()
            .partition(|&step| self.steps[step].is_draw());
        if !wanted.is_error && self.are_apart(&inputs, &sums) {
            return Some((terms, None));
        }
        if !wanted.is_error
            && let Some((scale, others)) = self.common_scale(&sums)
        {
            let mut conditioned = Rules {
                is_conditioned: true,
                ..rules.clone()
            };
            conditioned.add_contexts(others);
            let terms = self.terms(atoms, &conditioned, wanted)?;
            let sources = self.sources_with(&terms, 1);
            if self.are_apart_given(&scale, &sources) {
                *rules = conditioned;
                return Some((terms, Some(scale)));
            }
        }
        // A sum of two may be an input less a running mean, of which only the mean need be a context.
        let is_pair = |&sum: &usize| {
            !wanted.is_error
                && self.summaries[sum]
                    .as_ref()
                    .is_some_and(|sum| sum.leaves <= 2)
        };
        let (mut pairs, others): (Vec<usize>, Vec<usize>) = sums.into_iter().partition(is_pair);
        rules.add_contexts(others);
        if !pairs.is_empty() {
            pairs.sort_unstable();
            rules.opened = pairs;
            let terms = self.terms(atoms, rules, wanted)?;
            let mut sources = self.sources_with(&terms, 1);
            sources
                .retain(|&step| !self.steps[step].is_draw() || *self.marks.of(step) > MAX_READERS);
            rules.add_contexts(sources);
        }
        Some((self.terms(atoms, rules, wanted)?, None)).filter(|(terms, _)| !terms.has_sums)
    }

    fn terms(&mut self, atoms: &[(Atom, f64)], rules: &Rules, wanted: Wanted) -> Option<Terms> {
        let (mut terms, mut draft) = (Terms::default(), Draft::default());
        let (is_usual, mut nodes, mut index) =
            (rules.contexts.is_empty() && rules.opened.is_empty(), 0, 0);
        while index < atoms.len() {
            let atom = atoms[index].0;
            index += 1;
            let known = match atom {
                Atom::Value(step) | Atom::Product(step) if is_usual => {
                    let is_product = matches!(atom, Atom::Product(_));
                    Some(2 * step + is_product as usize)
                }
                _ => None,
            };
            let table = self.known_terms[rules.is_error as usize].as_slice();
            let recipe = if let Atom::Bounded(_) = atom {
                None
            } else if let Some(known) = known
                && let Some((recipe, [first, second])) = table[known]
            {
                terms.sources.push(first);
                if second != first {
                    terms.sources.push(second);
                }
                Some(recipe)
            } else {
                draft.clear();
                draft.atom(self, rules, atom);
                nodes += draft.nodes.len() as u64;
                self.finished(&draft, rules, wanted.is_tree, known, &mut terms)
            };
            terms.recipes.push(recipe);
            terms.ends.push(terms.sources.len());
        }
        self.laws
            .work
            .spend(TERM_COST * atoms.len() as u64 + NODE_COST * nodes)?;
        Some(terms)
    }

    /// The recipe of a draft that has sources, which are added to `terms`.
    fn finished(
        &mut self,
        draft: &Draft,
        rules: &Rules,
        is_private: bool,
        known: Option<usize>,
        terms: &mut Terms,
    ) -> Option<RecipeId> {
        let (first, last) = (draft.sources.first()?.0, draft.sources.last()?.0);
        let (mut has_sums, mut rest) = (false, draft.sources.as_slice());
        while let [(step, _), tail @ ..] = rest {
            terms.sources.push(*step as u32);
            (has_sums, rest) = (has_sums || self.steps[*step].arity > 0, tail);
        }
        terms.has_sums |= has_sums;
        terms.is_foreign |= draft.is_foreign;
        let recipe = match draft.nodes.as_slice() {
            [Node::Source(input)] if !has_sums && !rules.is_error => input.recipe,
            nodes => self
                .laws
                .recipes
                .formula(nodes, rules.is_error, draft.sign(is_private)),
        };
        if let Some(known) = known
            && draft.sources.len() <= 2
            && !has_sums
            && !draft.is_foreign
        {
            self.known_terms[rules.is_error as usize][known] =
                Some((recipe, [first as u32, last as u32]));
        }
        Some(recipe)
    }
}

impl Rules {
    fn add_contexts(&mut self, steps: Vec<usize>) {
        self.contexts.extend(steps);
        self.contexts.sort_unstable();
    }
}

impl Variable {
    /// The variable plus anything in this range.
    pub(super) fn plus(self, more: Interval) -> Self {
        let add = |range: Interval| {
            Interval::new(
                (range.lo + more.lo).next_down(),
                (range.hi + more.hi).next_up(),
            )
        };
        Self {
            recipe: self.recipe,
            offset: add(self.offset),
            range: add(self.range),
        }
    }

    pub(super) fn widened(self, radius: f64) -> Self {
        self.plus(Interval::new(-radius, radius))
    }
}
