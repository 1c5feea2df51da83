//! The tail of a sum whose terms are independent given the variance of their normal sources.
//!
//! With θ for the reciprocal of that variance, the n sources have the density θ^(n/2)·exp(−θ‖h‖²/2)
//! but for a constant. So the probability of any event, over θ^(n/2), is log-convex in θ, and its
//! bounds at the rungs of a ladder hold between them but for a factor of the second order.

use super::Laws;
use super::recipe::{Node, Recipe, RecipeId, Sum, Variable};
use crate::arithmetic::interval::Interval;

/// Over a wider range of the variance's logarithm, the scale is an interval instead.
const WIDEST_STEP: f64 = 0.6;
/// One loose rung spoils its neighbours, so sharpening goes on to this far under the limit.
const AMPLE: f64 = 16.0;
/// Slices are cheap once the rungs are there, so there are this many times as many as elsewhere.
const MORE_SLICES: usize = 3;

/// One question to a sum.
struct Tail<'s> {
    id: RecipeId,
    sum: &'s Sum,
    sign: f64,
    end: f64,
    enough: f64,
    /// The count of its normal sources.
    normals: f64,
    /// The bound at each variance so far.
    rungs: Vec<(f64, f64)>,
}

impl Laws<'_> {
    pub(super) fn tail_given(
        &mut self,
        id: RecipeId,
        sum: &Sum,
        variance: &Variable,
        (sign, end): (f64, f64),
        enough: f64,
    ) -> f64 {
        let normals = sum
            .groups
            .iter()
            .map(|group| group.count * self.normals_in(group.term))
            .sum();
        // A rung is rarer than all calls, so it is worth sharpening also under the limit.
        let mut tail = Tail {
            id,
            sum,
            sign,
            end,
            enough: enough / 8.0,
            normals,
            rungs: Vec::new(),
        };
        let slices = MORE_SLICES * self.resolution.slices;
        self.mean(
            variance,
            Interval::point(0.0),
            enough,
            slices,
            &mut |laws, variances| tail.over(laws, variances),
        )
    }

    fn normals_in(&self, term: RecipeId) -> f64 {
        let Recipe::Formula(formula) = &*self.recipes.get(term) else {
            return 0.0;
        };
        formula
            .nodes
            .iter()
            .filter(|node| matches!(node, Node::Scale))
            .count() as f64
    }
}

impl Tail<'_> {
    /// The bound for all of these variances.
    fn over(&mut self, laws: &mut Laws, variances: Interval) -> f64 {
        let (low, high) = (variances.lo.ln(), variances.hi.ln());
        if !(0.0..=WIDEST_STEP).contains(&(high - low)) {
            return self.at(laws, root(variances));
        }
        let mut step = (laws.resolution.rungs / self.normals.max(16.0).sqrt()).min(WIDEST_STEP);
        while 2.0 * step < high - low {
            step *= 2.0;
        }
        let mut most = 0f64;
        for rung in (low / step).floor() as i64..=(high / step).floor() as i64 {
            let (start, end) = (rung as f64 * step, (rung + 1) as f64 * step);
            let [first, last] = [start, end].map(|logarithm| self.at_rung(laws, logarithm).ln());
            // The weights of the two rungs are linear in θ.
            let share =
                |logarithm: f64| (start - logarithm.clamp(start, end)).exp_m1() / (-step).exp_m1();
            let between = |logarithm: f64| first + (last - first) * share(logarithm);
            most = most
                .max((between(low).max(between(high)) + self.normals * step * step / 16.0).exp());
        }
        most.min(1.0)
    }

    fn at_rung(&mut self, laws: &mut Laws, logarithm: f64) -> f64 {
        if let Some(rung) = self.rungs.iter().find(|rung| rung.0 == logarithm) {
            return rung.1;
        }
        // The sources are whole here, while their laws are trimmed.
        let bound = self.at(laws, Interval::point((logarithm / 2.0).exp()))
            + 3.0 * self.normals * laws.tail_mass;
        self.rungs.push((logarithm, bound));
        bound
    }

    fn at(&self, laws: &mut Laws, scale: Interval) -> f64 {
        let curve = laws.curve(self.id, self.sum, self.sign, scale);
        curve.map_or(1.0, |curve| {
            curve
                .borrow_mut()
                .tail(self.end, self.enough, self.enough / AMPLE)
        })
    }
}

/// The roots of these squares.
pub(crate) fn root(squares: Interval) -> Interval {
    Interval::new(squares.lo.max(0.0).sqrt(), squares.hi.max(0.0).sqrt())
}
