//! Reads a tree of linear steps: the range of each partial sum, the most that they round by, and
//! the root as a variable.

use super::forms::Forms;
use super::layout::{Atom, Branch, Tree};
use super::state::{Kind, Reading, Summary};
use super::terms::{Combination, Wanted};
use crate::arithmetic::interval::{INF, Interval};
use crate::methods::tails::laws::Moments;
use crate::program::step::Step;
use probfp_runtime::Op;

/// A sum that this many steps read is known to them by its range, where that is narrow beside theirs.
const BROADCAST_USES: u32 = 8;
/// A sum of this many leaves is long.
const LONG_SUM: usize = 16;
/// The work of one step of a tree.
const STEP_COST: u64 = 440;

/// What is known of a partial sum, in units of the root.
#[derive(Clone, Copy, Default)]
struct Partial {
    moments: Moments,
    /// The most that its steps round by.
    slack: f64,
    /// The part of that from the steps that do not add a leaf. One that does errs by no more than the leaf.
    rigid: f64,
    adds_leaf: bool,
}

/// The most that a tree's steps take its root from the weighted sum of its leaves.
struct Slack {
    rounding: f64,
    /// What the errors of the constant weights add in real arithmetic.
    of_weights: f64,
    /// A first bound on the probability of the root's mishap, if it may have one.
    doubt: Option<f64>,
}

impl Reading<'_> {
    pub(super) fn read_sum(&mut self, root: usize, forms: &mut Forms) -> Option<()> {
        let mut tree = self.layout.tree(root);
        self.laws.work.spend(STEP_COST * tree.steps.len() as u64)?;
        let (terms, needs_form) = self.sort_leaves(&mut tree, forms);
        let is_read =
            (terms > 1 || needs_form) && self.summarise(&tree, forms, needs_form).is_some();
        if !is_read {
            self.laws.work.spend(0)?;
            tree.steps
                .iter()
                .rev()
                .try_for_each(|step| self.read_plain(step.what))?;
            let scales = |step: &Branch<usize>| self.steps[step.what].op() != Op::Cast;
            if terms == 1 && self.layout.linear_uses[root] > 0 && tree.steps.iter().any(scales) {
                self.keep_single(&tree, forms);
            }
        }
        for leaf in &tree.leaves {
            if let Atom::Value(step) | Atom::Bounded(step) = leaf.what
                && forms.has(step)
            {
                self.layout.linear_uses[step] -= 1;
                if self.layout.linear_uses[step] == 0 {
                    forms.release(step);
                }
            }
        }
        Some(())
    }

    /// Keeps the form of a tree with one term, which has been read by intervals.
    fn keep_single(&self, tree: &Tree, forms: &mut Forms) {
        let slack = |&Branch { what, gain, .. }: &Branch<usize>| {
            let step = &self.steps[what];
            (gain.abs() + f64::MIN_POSITIVE)
                * (self.own_rounding(step, what) + self.error_of_weight(step))
        };
        if let Some(form) = forms.of(self, tree) {
            forms.keep(tree.steps[0].what, form, tree.steps.iter().map(slack).sum());
        }
    }

    /// Bounds the leaves that are broadcast. Gives the count of the others, or none if one is not
    /// finite, and whether they have forms or repeat.
    fn sort_leaves(&mut self, tree: &mut Tree, forms: &Forms) -> (usize, bool) {
        let (mut widest, mut widths, mut rest) = (
            0.0,
            Vec::with_capacity(tree.leaves.len()),
            tree.leaves.as_slice(),
        );
        while let [leaf, tail @ ..] = rest {
            let range = self.range_of(leaf.what);
            let width = (leaf.gain * (range.hi - range.lo)).abs();
            if !(range.is_finite() && range.has_numbers() && width < INF) {
                return (0, false);
            } else if width > widest {
                widest = width;
            }
            widths.push(width);
            rest = tail;
        }
        if !tree
            .vanished
            .iter()
            .all(|&step| self.range(step).is_finite())
        {
            return (0, false);
        }
        self.marks.reset();
        let (mut terms, mut needs_form, mut index) = (0, false, 0);
        while index < widths.len() {
            let leaf = &mut tree.leaves.as_mut_slice()[index];
            match leaf.what {
                Atom::Value(step)
                    if self.layout.uses.as_slice()[step] >= BROADCAST_USES
                        && self.summaries[step]
                            .as_ref()
                            .is_some_and(|sum| sum.terms > 4)
                        && 2.0 * widths[index] < widest =>
                {
                    leaf.what = Atom::Bounded(step)
                }
                Atom::Value(step) => {
                    needs_form |= !self.marks.claim(step);
                    // The leaves of a long sum may stay as they are, so that its partial sums are cut.
                    needs_form |= match forms.terms(step) {
                        Some(mut inner) if widths.len() >= LONG_SUM && forms.is_short(step) => {
                            !inner.all(|step| self.marks.claim(step))
                        }
                        inner => inner.is_some(),
                    };
                    terms += 1;
                }
                Atom::Product(_) => terms += 1,
                _ => {}
            }
            index += 1;
        }
        (terms, needs_form)
    }

    /// `None`, with no doubt noted, if the tree has to be read by intervals alone.
    fn summarise(&mut self, tree: &Tree, forms: &mut Forms, needs_form: bool) -> Option<()> {
        let root = tree.steps[0].what;
        let is_shared = self.layout.linear_uses[root] > 0;
        let form = if needs_form || is_shared {
            Some(forms.of(self, tree)?)
        } else {
            None
        };
        let (atoms, rest, rest_error) = match &form {
            Some(form) if needs_form => form.parts(),
            _ => (
                tree.leaves
                    .iter()
                    .map(|leaf| (leaf.what, leaf.gain))
                    .collect(),
                Interval::point(0.0),
                0.0,
            ),
        };
        let wanted = Wanted {
            is_error: false,
            is_tree: !needs_form,
        };
        let sum = self.combination(&atoms, wanted)?;
        let error = match self.errors.is_empty() {
            true => None,
            false => self.combination(
                &atoms,
                Wanted {
                    is_error: true,
                    ..wanted
                },
            ),
        };
        let slack = self.walk(tree, wanted.is_tree.then_some(&sum));
        self.count_cuts(1);
        let size = if needs_form {
            INF
        } else {
            self.total_size(tree, &sum)
        };
        let is_plain = !sum.has_contexts && !needs_form;
        let (sum, more, is_plain) = match (!needs_form)
            .then(|| {
                self.about_a_constant(tree, size)
                    .or_else(|| self.linearised(tree))
            })
            .flatten()
        {
            Some((centred, more)) => (centred, more, false),
            None => (sum, rest, is_plain),
        };
        let mut variable = sum.variable.plus(more).widened(slack.rounding);
        let error = error.map(|error| {
            error
                .variable
                .widened(slack.rounding + slack.of_weights + rest_error)
        });
        if self.narrow(root, variable.range) {
            self.doubts.extend(slack.doubt.map(|chance| (root, chance)));
        } else if !sum.is_symmetric && self.steps[root].guard.is_none() {
            variable.range = variable
                .range
                .within(self.range(root).lo, self.range(root).hi);
        }
        if let Some(error) = error.filter(|error| error.range.is_finite()) {
            self.errors[root] = self.errors[root].min(error.range.magnitude().hi);
        }
        self.summaries[root] = Some(Box::new(Summary {
            kind: Kind::Value,
            variable,
            error: error.filter(|error| error.range.is_finite()),
            one_term: sum.moments.one_term,
            size,
            terms: sum.terms,
            leaves: tree.leaves.len(),
            is_own: is_plain && sum.support.is_some(),
            is_symmetric: is_plain && sum.is_symmetric,
            support: sum.support,
            rounding: slack.rounding,
        }));
        if let Some(form) = form.filter(|_| is_shared) {
            let form = form.or_condensed(&self.laws.work, self.range(root), self.error(root));
            forms.keep(root, form, slack.rounding + slack.of_weights);
        }
        Some(())
    }

    /// What the sizes of a tree's weighted leaves add up to at most.
    fn total_size(&self, tree: &Tree, sum: &Combination) -> f64 {
        let (mut total, mut index) = (Moments::default(), 0);
        while index < tree.leaves.len() {
            total.add(
                tree.leaves.as_slice()[index].gain,
                &sum.each.as_slice()[index],
            );
            index += 1;
        }
        total.in_classes(sum.classes).total_size(self.rarity)
    }

    /// Evaluates a tree's steps. With the moments of its leaves, each partial sum is cut as well.
    fn walk(&mut self, tree: &Tree, sum: Option<&Combination>) -> Slack {
        let mut all = vec![Partial::default(); tree.steps.len()];
        let (partials, mut index) = (all.as_mut_slice(), 0);
        while let (Some(sum), true) = (sum, index < tree.leaves.len()) {
            let leaf = &tree.leaves.as_slice()[index];
            let partial = &mut partials[leaf.parent];
            partial.moments.add(leaf.gain, &sum.each.as_slice()[index]);
            partial.adds_leaf |= matches!(
                (
                    leaf.what,
                    self.steps[tree.steps.as_slice()[leaf.parent].what].op()
                ),
                (Atom::Product(_), _) | (_, Op::Add | Op::Sub)
            );
            index += 1;
        }
        self.count_cuts(3 * tree.steps.len());
        let (mut slack, mut position) = (
            Slack {
                rounding: 0.0,
                of_weights: 0.0,
                doubt: None,
            },
            tree.steps.len(),
        );
        while position > 0 {
            position -= 1;
            let (
                Branch {
                    what: index,
                    gain,
                    parent,
                },
                mut partial,
            ) = (tree.steps.as_slice()[position], partials[position]);
            let (step, stretch) = (&self.steps[index], gain.abs());
            self.enclosure.evaluate(index, &[]);
            let (mut chance, mut by_sizes) = (1.0, INF);
            // Weights that are smaller than this have lost digits in the moments.
            if let (Some(sum), true) = (sum, stretch > 1e-100) {
                let moments = partial.moments.in_classes(sum.classes);
                by_sizes = moments.total_size(self.rarity);
                let carried =
                    partial.slack.min(partial.rigid + by_sizes) + moments.fuzz(tree.steps.len());
                let range = moments.range(self.rarity);
                let (first, last) = ((range.lo - carried) / gain, (range.hi + carried) / gain);
                if self.narrow(
                    index,
                    if gain > 0.0 {
                        Interval::new(first, last)
                    } else {
                        Interval::new(last, first)
                    },
                ) {
                    let room = step.rounder.max * stretch - carried;
                    chance = moments.tail(1.0, room) + moments.tail(-1.0, room);
                }
            }
            if self.has_mishap(index) {
                match position {
                    0 => slack.doubt = Some(chance),
                    _ => self.doubts.push((index, chance)),
                }
            }
            let own = (stretch + f64::MIN_POSITIVE) * self.own_rounding(step, index);
            partial.slack += own;
            partial.rigid += if partial.adds_leaf { 0.0 } else { own };
            if !self.errors.is_empty() {
                self.follow_error(index);
                slack.of_weights += (stretch + f64::MIN_POSITIVE) * self.error_of_weight(step);
            }
            if position == 0 {
                slack.rounding = partial.slack.min(partial.rigid + by_sizes) * (1.0 + 1e-9);
            } else {
                let parent = &mut partials[parent];
                parent.moments.add(1.0, &partial.moments);
                (parent.slack, parent.rigid) =
                    (parent.slack + partial.slack, parent.rigid + partial.rigid);
            }
        }
        slack
    }

    /// The most that a linear step rounds by. An addition errs by no more than either operand.
    fn own_rounding(&self, step: &Step, index: usize) -> f64 {
        let size = |step: usize| self.range(step).magnitude().hi;
        if step.rounding_bounds() == (0.0, 0.0) || self.range(index).is_empty() {
            return 0.0;
        }
        let half_step = step.rounder.most_error(size(index));
        match (step.op(), step.operands) {
            (Op::Add | Op::Sub, [a, b, _]) => half_step.min(size(a)).min(size(b)),
            _ => half_step,
        }
    }

    /// How far the real value of a step's constant weight takes its real result from that with the rounded one.
    fn error_of_weight(&self, step: &Step) -> f64 {
        let [a, b, _] = step.operands;
        let real_size = |step: usize| self.range(step).magnitude().hi + self.error(step);
        let (constant, other) = match (step.op(), self.steps[a].constant, self.steps[b].constant) {
            (Op::Mul | Op::MulAdd, Some(0.0), _) | (Op::Mul | Op::MulAdd, _, Some(0.0)) => {
                return self.error(a) * real_size(b) + self.error(b) * real_size(a);
            }
            (Op::Mul | Op::MulAdd, Some(_), _) => (a, b),
            (Op::Mul | Op::MulAdd | Op::Div, _, Some(_)) => (b, a),
            _ => return 0.0,
        };
        let (error, size) = (self.error(constant), self.range(constant).magnitude().hi);
        match step.op() {
            _ if error == 0.0 => 0.0,
            Op::Div => real_size(other) * error / (size * (size - error).max(0.0)),
            _ => real_size(other) * error,
        }
    }
}
