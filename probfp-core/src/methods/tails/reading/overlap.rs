//! Which terms share sources, and how they are made independent all the same.

use super::draft::{Draft, Rules};
use super::layout::Atom;
use super::state::{Reading, Support};
use super::terms::{MAX_READERS, NODE_COST, TERM_COST, Terms};
use crate::arithmetic::interval::Interval;
use crate::methods::tails::laws::{Moments, RecipeId, Sign};
use crate::program::builder::KeyMap;
use probfp_runtime::Op;

impl Reading<'_> {
    /// The sources that at least this many terms read. It leaves each source's count in the marks.
    pub(super) fn sources_with(&mut self, terms: &Terms, readers: u32) -> Vec<usize> {
        self.marks.reset();
        let (mut found, mut rest) = (Vec::new(), terms.sources.as_slice());
        while let [source, tail @ ..] = rest {
            let count = self.marks.of(*source as usize);
            *count += 1;
            if *count == readers {
                found.push(*source as usize);
            }
            rest = tail;
        }
        found
    }

    /// One more than the most terms that one shares a source with, which is enough classes to part them.
    pub(super) fn classes(&mut self, terms: &Terms) -> f64 {
        if self.sources_with(terms, 2).is_empty() {
            return 1.0;
        }
        let mut neighbours = |term: usize| {
            let sources = terms.sources_of(term).iter();
            sources
                .map(|&source| *self.marks.of(source as usize) - 1)
                .sum::<u32>()
        };
        f64::from(
            1 + (0..terms.ends.len())
                .map(&mut neighbours)
                .max()
                .unwrap_or(0),
        )
    }

    /// Whether these inputs and sums are all independent.
    pub(super) fn are_apart(&mut self, inputs: &[usize], sums: &[usize]) -> bool {
        self.marks.reset();
        inputs.iter().for_each(|&input| _ = self.marks.claim(input));
        sums.iter().all(|&sum| {
            let support = self.summaries[sum]
                .as_ref()
                .and_then(|summary| summary.support.as_ref());
            support.is_some_and(|support| {
                self.laws.work.add(60 * support.steps.len() as u64);
                support
                    .steps
                    .iter()
                    .all(|&input| self.marks.claim(input as usize))
            })
        })
    }

    pub(super) fn support(&self, sources: Vec<u32>, has_sums: bool) -> Support {
        let of_source = |source: &u32| match &self.summaries[*source as usize] {
            Some(summary) => summary
                .support
                .as_ref()
                .map_or(Vec::new(), |support| support.steps.clone()),
            None => vec![*source],
        };
        Support::new(if has_sums {
            sources.iter().flat_map(of_source).collect()
        } else {
            sources
        })
    }

    /// Independent terms, each the sum of those that share sources, if these are few.
    pub(super) fn joined(
        &mut self,
        atoms: &[(Atom, f64)],
        terms: &Terms,
        rules: &Rules,
        scale: Interval,
    ) -> Option<(Vec<(RecipeId, f64)>, Moments)> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        let mut group_of = KeyMap::<usize, usize>::default();
        for term in (0..atoms.len()).filter(|&term| terms.recipes[term].is_some()) {
            let mut members = vec![term];
            for &source in terms.sources_of(term) {
                if let Some(&group) = group_of.get(&(source as usize)) {
                    members.append(&mut groups[group]);
                }
            }
            (members.len() <= MAX_READERS as usize).then_some(())?;
            let sources = members.iter().flat_map(|&member| terms.sources_of(member));
            group_of.extend(sources.map(|&source| (source as usize, groups.len())));
            groups.push(members);
        }
        let (mut weighted, mut moments, mut draft) =
            (Vec::new(), Moments::default(), Draft::default());
        for members in groups.iter().filter(|members| !members.is_empty()) {
            let (first, weight) = atoms[members[0]];
            let mut recipe = terms.recipes[members[0]]?;
            if members.len() > 1 {
                draft.clear();
                let mut sum = draft.atom(self, rules, first);
                for &member in &members[1..] {
                    let term = draft.atom(self, rules, atoms[member].0);
                    let term = draft.with_number(self, Op::Mul, term, atoms[member].1 / weight);
                    sum = draft.exact(self, Op::Add, [sum, term]);
                }
                let is_named = |&(source, _): &(usize, usize)| {
                    members
                        .iter()
                        .any(|&member| terms.sources_of(member).contains(&(source as u32)))
                };
                // The limit on its steps must not have given it other sources, or a context.
                (draft.sources.iter().all(is_named) && (terms.is_foreign || !draft.is_foreign))
                    .then_some(())?;
                self.laws.work.spend(NODE_COST * draft.nodes.len() as u64)?;
                let sign = if draft.is_foreign {
                    Sign::Unknown
                } else {
                    draft.sign(false)
                };
                recipe = self.laws.recipes.formula(&draft.nodes, false, sign);
            }
            self.laws.work.spend(8 * TERM_COST)?;
            moments.add(weight, &self.laws.moments(recipe, scale)?);
            weighted.push((recipe, weight));
        }
        Some((weighted, moments))
    }
}
