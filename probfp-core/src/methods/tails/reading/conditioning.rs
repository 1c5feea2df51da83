//! Conditioning on a vector. Given the values h, Σ wᵢ·hᵢ with centred normal weights is ‖σh‖ times
//! a standard normal value. Sums with weights of their own are then independent given that norm.

use super::layout::{Atom, Role};
use super::state::{Normal, Reading, Scale};
use super::terms::Wanted;
use crate::arithmetic::interval::Interval;
use crate::methods::tails::laws::{Key, Variable};
use crate::program::step::Action;
use probfp_runtime::Op;
use std::rc::Rc;

/// The most inputs that may be added to a normal sum.
const MAX_OTHERS: usize = 1;
/// The work of looking at one product, and at one step of a cone.
const PRODUCT_COST: u64 = 660;
const CONE_COST: u64 = 35;

/// A centred normal input, as some operand holds it.
struct Weight {
    draw: usize,
    deviation: f64,
    /// The most that it has been rounded by: this share of it, and this much besides.
    relative: f64,
    absolute: f64,
    /// The most reads of any step on the way.
    uses: u32,
}

impl Reading<'_> {
    /// The scale of the first of these sums that is normal, and the sums that do not have it.
    pub(super) fn common_scale(&mut self, sums: &[usize]) -> Option<(Rc<Scale>, Vec<usize>)> {
        let scales: Vec<Option<Rc<Scale>>> = sums.iter().map(|&sum| self.scale_of(sum)).collect();
        let common = Rc::clone(scales.iter().flatten().next()?);
        let is_other = |scale: &Option<Rc<Scale>>| {
            !scale
                .as_ref()
                .is_some_and(|scale| Rc::ptr_eq(scale, &common))
        };
        let others = sums
            .iter()
            .zip(&scales)
            .filter(|pair| is_other(pair.1))
            .map(|pair| *pair.0)
            .collect();
        Some((common, others))
    }

    /// Whether these inputs and the weights of these normal sums are all different, and the scale has none of them.
    pub(super) fn are_apart_given(&mut self, scale: &Rc<Scale>, sources: &[usize]) -> bool {
        self.marks.reset();
        let mut is_new = |input: usize| !scale.cone[input] && self.marks.claim(input);
        sources
            .iter()
            .all(|&source| match self.normals.get(&source) {
                Some(Some(normal)) => {
                    self.laws.work.add(80 * normal.weights.len() as u64);
                    Rc::ptr_eq(&normal.scale, scale)
                        && normal.weights.iter().all(|&weight| is_new(weight as usize))
                }
                _ => self.steps[source].is_draw() && is_new(source),
            })
    }

    fn scale_of(&mut self, sum: usize) -> Option<Rc<Scale>> {
        if !self.normals.contains_key(&sum) {
            let normal = self.normal(sum).map(Rc::new);
            self.normals.insert(sum, normal);
        }
        self.normals[&sum]
            .as_ref()
            .map(|normal| Rc::clone(&normal.scale))
    }

    fn normal(&mut self, sum: usize) -> Option<Normal> {
        (self.layout.roles[sum] == Role::Sum).then_some(())?;
        let (tree, summary) = (self.layout.tree(sum), self.summaries[sum].as_ref()?);
        self.laws
            .work
            .spend(PRODUCT_COST * tree.leaves.len() as u64)?;
        let (mut weights, mut others, mut squares) = (Vec::new(), Vec::new(), Vec::new());
        let (mut constant, mut relative, mut absolute, mut reach) = (0.0, 0f64, 0.0, 0.0);
        for leaf in &tree.leaves {
            reach += leaf.gain.abs() * self.range_of(leaf.what).magnitude().hi;
            let (step, own) = match leaf.what {
                Atom::Bounded(step) => {
                    constant += leaf.gain * self.steps[step].constant?;
                    continue;
                }
                Atom::Value(step) if self.steps[step].is_draw() && others.len() < MAX_OTHERS => {
                    others.push((step, leaf.gain));
                    continue;
                }
                Atom::Value(step) if self.steps[step].action == Action::Apply(Op::Mul) => {
                    (step, self.steps[step].rounding_bounds())
                }
                Atom::Product(step) => (step, (0.0, 0.0)),
                _ => return None,
            };
            let [a, b, _] = self.steps[step].operands;
            let (weight, other) = match (self.weight(a), self.weight(b)) {
                (Some(first), Some(second)) if second.uses < first.uses => (second, a),
                (Some(first), _) => (first, b),
                (None, second) => (second?, a),
            };
            relative = relative.max(own.0 + weight.relative * (1.0 + own.0));
            absolute += leaf.gain.abs()
                * (2.0 * own.1 + weight.absolute * self.range(other).magnitude().hi);
            weights.push(weight.draw as u32);
            squares.push((
                Atom::Square(other, 0.0),
                (leaf.gain * weight.deviation).powi(2),
            ));
        }
        let size = summary.size.min(reach);
        let slack = summary.rounding
            + (relative + tree.steps.len() as f64 * f64::EPSILON) * size
            + absolute;
        let slack = slack + f64::EPSILON * tree.leaves.len() as f64 * reach;
        let is_sound = |square: &(Atom, f64)| square.1.is_normal();
        (slack.is_finite() && !squares.is_empty() && squares.iter().all(is_sound)).then_some(())?;
        self.count_cuts(4);
        Some(Normal {
            scale: self.scale(&squares)?,
            standard: self.laws.standard_normal()?,
            weights,
            others,
            offset: Interval::new(constant - slack, constant + slack),
        })
    }

    fn weight(&self, mut step: usize) -> Option<Weight> {
        let (mut relative, mut absolute, mut uses) = (0.0, 0.0, 0);
        loop {
            let (own_relative, own_absolute) = self.steps[step].rounding_bounds();
            relative += own_relative * (1.0 + relative);
            absolute += 2.0 * own_absolute;
            uses = self.layout.uses[step].max(uses);
            match self.steps[step].action {
                Action::Apply(Op::Cast) => step = self.steps[step].operands[0],
                Action::Draw(input) => {
                    self.input(input)?;
                    let deviation = self.model.marginal(input).law.centred_normal()?;
                    return Some(Weight {
                        draw: step,
                        deviation,
                        relative,
                        absolute,
                        uses,
                    });
                }
                _ => return None,
            }
        }
    }

    fn scale(&mut self, squares: &[(Atom, f64)]) -> Option<Rc<Scale>> {
        let step_of = |square: &(Atom, f64)| {
            if let Atom::Square(step, _) = square.0 {
                step
            } else {
                0
            }
        };
        let key = Key(squares
            .iter()
            .flat_map(|square| [step_of(square) as u64, square.1.to_bits()])
            .collect());
        if let Some(known) = self.scales.get(&key) {
            return known.clone();
        }
        self.laws.work.spend(CONE_COST * self.steps.len() as u64)?;
        let scale = self
            .combination(squares, Wanted::default())
            .map(|squares_sum| {
                let variable = squares_sum.variable;
                Rc::new(Scale {
                    variance: Variable {
                        range: variable.range.within(0.0, f64::INFINITY),
                        ..variable
                    },
                    cone: self.model.tape.cone(squares.iter().map(step_of)),
                })
            });
        self.scales.insert(key, scale.clone());
        scale
    }
}
