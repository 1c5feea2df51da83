//! Reads a long product as the sum of its factors' logarithms.

use super::layout::{Atom, Tree};
use super::state::{Kind, Reading, Summary};
use super::terms::{Combination, Wanted};
use crate::arithmetic::interval::Interval;
use crate::methods::tails::laws::Moments;
use probfp_runtime::Op;

/// Where a product may underflow, its factors count as at least such a share of their greatest size.
/// That keeps its upper bound, and gives up the lower one.
const FLOORS: [f64; 3] = [0.0, 1e-3, 0.05];
/// Its exponential is zero.
const LEAST_LOGARITHM: f64 = -2000.0;
/// The work of one step.
const STEP_COST: u64 = 830;

impl Reading<'_> {
    pub(super) fn read_product(&mut self, root: usize) -> Option<()> {
        let tree = self.layout.tree(root);
        self.laws.work.spend(STEP_COST * tree.steps.len() as u64)?;
        if FLOORS
            .into_iter()
            .any(|floor| self.by_logarithms(&tree, floor).is_some())
        {
            return Some(());
        }
        tree.steps
            .iter()
            .rev()
            .try_for_each(|step| self.read_plain(step.what))
    }

    fn by_logarithms(&mut self, tree: &Tree, floor: f64) -> Option<()> {
        let (mut atoms, mut signs) = (Vec::new(), Interval::point(1.0));
        for leaf in &tree.leaves {
            let (Atom::Value(step) | Atom::Bounded(step)) = leaf.what else {
                return None;
            };
            let (range, size) = (self.range(step), self.range(step).magnitude());
            // The partial products in a divisor would have their floors on the wrong side.
            let floor = if leaf.gain > 0.0 {
                floor * size.hi
            } else {
                0.0
            };
            (range.is_finite() && range.has_numbers() && size.lo.max(floor) > 0.0).then_some(())?;
            signs = match range {
                Interval { hi: ..0.0, .. } => signs.negated(),
                Interval { lo: ..0.0, .. } => Interval::new(-1.0, 1.0),
                _ => signs,
            };
            atoms.push((Atom::Logarithm(step, floor), leaf.gain));
        }
        (floor == 0.0 || tree.steps.iter().all(|step| step.gain > 0.0)).then_some(())?;
        let negations = tree
            .steps
            .iter()
            .filter(|step| self.steps[step.what].op() == Op::Neg);
        signs = negations.fold(signs, |signs, _| signs.negated());

        let sum = self.combination(
            &atoms,
            Wanted {
                is_error: false,
                is_tree: true,
            },
        )?;
        let partials = self.partial_products(tree, &sum)?;
        let root = tree.steps[0].what;
        for (step, &(most, chance, _)) in tree.steps.iter().zip(&partials).rev() {
            self.enclosure.evaluate(step.what, &[]);
            self.narrow(step.what, Interval::new(-most.exp(), most.exp()));
            if self.has_mishap(step.what) {
                self.doubts.push((step.what, chance));
            }
            self.follow_error(step.what);
        }
        let mut variable = sum.variable.widened(partials[0].2);
        if floor > 0.0 {
            variable = variable.plus(Interval::new(
                LEAST_LOGARITHM - variable.range.hi.max(0.0),
                0.0,
            ));
        } else if signs.lo == signs.hi {
            let sizes = Interval::new(variable.range.lo.exp(), variable.range.hi.exp());
            self.narrow(
                root,
                if signs.lo > 0.0 {
                    sizes
                } else {
                    sizes.negated()
                },
            );
        }
        self.summaries[root] = Some(Box::new(Summary {
            kind: Kind::Logarithm { signs },
            variable,
            error: None,
            one_term: sum.moments.one_term,
            size: f64::INFINITY,
            terms: tree.leaves.len(),
            leaves: tree.leaves.len(),
            support: sum.support,
            is_own: false,
            is_symmetric: false,
            rounding: f64::INFINITY,
        }));
        Some(())
    }

    /// For each step: the greatest logarithm of its size, a bound on the probability that it
    /// overflows, and the most that rounding has moved that logarithm. `None` if one may be subnormal.
    fn partial_products(&mut self, tree: &Tree, sum: &Combination) -> Option<Vec<(f64, f64, f64)>> {
        let mut sums = vec![(Moments::default(), 0.0); tree.steps.len()];
        for (leaf, moments) in tree.leaves.iter().zip(&sum.each) {
            sums[leaf.parent].0.add(leaf.gain, moments);
        }
        self.count_cuts(2 * tree.steps.len());
        let mut partials = vec![(0.0, 0.0, 0.0); tree.steps.len()];
        for (position, branch) in tree.steps.iter().enumerate().rev() {
            let (step, (own, carried)) = (&self.steps[branch.what], sums[position]);
            let slack = carried - (-step.rounding_bounds().0).ln_1p() + 1e-12;
            let (moments, sign) = (own.in_classes(sum.classes), branch.gain);
            let (range, fuzz) = (moments.range(self.rarity), moments.fuzz(tree.steps.len()));
            let range = if sign > 0.0 { range } else { range.negated() };
            (range.lo - slack - fuzz > step.rounder.format.min_normal().ln()).then_some(())?;
            let chance = moments.tail(sign, step.rounder.max.ln() - slack - fuzz);
            partials[position] = (range.hi + slack + fuzz, chance, slack);
            if let Some(parent) = sums.get_mut(branch.parent) {
                parent.0.add(1.0, &own);
                parent.1 += slack;
            }
        }
        Some(partials)
    }
}
