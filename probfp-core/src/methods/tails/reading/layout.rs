//! Finds the trees of linear steps, and those of products, in a tape.

use crate::arithmetic::model::Model;
use crate::program::step::{Action, Step};
use probfp_runtime::Op;

/// A product of this many factors is followed by its logarithm.
const LONG_PRODUCT: u32 = 5;
/// A maximum or minimum of this many values is only known by its range.
const LONG_MAXIMUM: u32 = 4;

/// What a step is to the method.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Plain,
    /// It is too long a chain to be part of a formula.
    Opaque,
    /// The last step of a tree of linear steps, or of one of products.
    Sum,
    Product,
    /// Another step of such a tree. Only the tree reads it.
    Inner,
}

/// A term of a sum, before its weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Atom {
    Value(usize),
    /// A step's value, of which only the range is to be used.
    Bounded(usize),
    /// The exact product within a `mul_add`.
    Product(usize),
    /// The exact square of a step's distance from a number.
    Square(usize, f64),
    /// The logarithm of a step's size, or of this floor if that is greater.
    Logarithm(usize, f64),
    /// An entry of the reading's monomials.
    Monomial(usize),
}

/// A step or a leaf of a tree.
#[derive(Clone, Copy)]
pub(super) struct Branch<T> {
    pub what: T,
    /// Its weight in the root.
    pub gain: f64,
    /// The position of the step that reads it.
    pub parent: usize,
}

/// A root as the weighted sum of leaves that it is without rounding. For a product, the logarithms add up.
pub(super) struct Tree {
    /// Each comes before those that it reads.
    pub steps: Vec<Branch<usize>>,
    pub leaves: Vec<Branch<Atom>>,
    /// The factors of each product with zero, which is zero only if they are finite.
    pub vanished: Vec<usize>,
}

pub(super) struct Layout<'a> {
    steps: &'a [Step],
    pub roles: Vec<Role>,
    /// How often each step is read, and how often as a term of a linear step.
    pub uses: Vec<u32>,
    pub linear_uses: Vec<u32>,
}

/// The weight of each operand of a linear step; zero for one that is no term.
#[inline(always)]
fn weights(steps: &[Step], step: &Step) -> Option<[f64; 3]> {
    let (Action::Apply(op), None) = (step.action, step.constant) else {
        return None;
    };
    let [a, b, _] = step.operands;
    let last = if let Op::MulAdd = op { 1.0 } else { 0.0 };
    let weights = match (op, steps[a].constant, steps[b].constant) {
        (Op::Add, ..) => return Some([1.0, 1.0, 0.0]),
        (Op::Sub, ..) => return Some([1.0, -1.0, 0.0]),
        (Op::Cast, ..) => return Some([1.0, 0.0, 0.0]),
        (Op::Neg, ..) => return Some([-1.0, 0.0, 0.0]),
        (Op::Mul | Op::MulAdd, Some(factor), _) => [0.0, factor, last],
        (Op::Mul | Op::MulAdd, _, Some(factor)) => [factor, 0.0, last],
        (Op::MulAdd, ..) => [0.0, 0.0, 1.0],
        (Op::Div, _, Some(divisor)) if divisor.is_normal() => [1.0 / divisor, 0.0, 0.0],
        _ => return None,
    };

    let is_sound = weights[0].is_finite() && weights[1].is_finite();
    is_sound.then_some(weights)
}

/// The power of each operand of a step that only multiplies and divides.
#[inline(always)]
fn powers(step: &Step) -> Option<[f64; 3]> {
    match step.action {
        _ if step.constant.is_some() => None,
        Action::Apply(Op::Mul) => Some([1.0, 1.0, 0.0]),
        Action::Apply(Op::Div) => Some([1.0, -1.0, 0.0]),
        Action::Apply(Op::Cast | Op::Neg) => Some([1.0, 0.0, 0.0]),
        _ => None,
    }
}

impl<'a> Layout<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let steps = model.tape.steps.as_slice();
        let mut layout = Self {
            steps,
            roles: vec![Role::Plain; steps.len()],
            uses: vec![0; steps.len()],
            linear_uses: vec![0; steps.len()],
        };
        let (uses, mut index) = (layout.uses.as_mut_slice(), 0);
        model.outputs.iter().for_each(|&output| uses[output] += 1);
        while index < steps.len() {
            let (step, mut position) = (&steps[index], 0);
            while position < step.arity {
                uses[step.operands[position]] += 1;
                position += 1;
            }
            if let Some(guard) = step.guard {
                uses[guard] += 1;
            }
            index += 1;
        }
        let lengths = layout.lengths();
        layout.assign_roles(&lengths, model.exact_inputs);
        layout
    }

    /// How many varying values each product, maximum or minimum has.
    fn lengths(&self) -> Vec<u32> {
        let (steps, uses) = (self.steps, self.uses.as_slice());
        let mut all = vec![1; steps.len()];
        let (lengths, mut index) = (all.as_mut_slice(), 0);
        while index < steps.len() {
            let step = &steps[index];
            let is_extreme = |step: &Step| matches!(step.action, Action::Apply(Op::Max | Op::Min));
            if is_extreme(step) || powers(step).is_some() {
                let length = |operand: usize| match &steps[operand] {
                    Step {
                        constant: Some(_), ..
                    } => 0,
                    operand_step if is_extreme(operand_step) != is_extreme(step) => 1,
                    _ if uses[operand] == 1 || is_extreme(step) => lengths[operand],
                    _ => 1,
                };
                let second = if step.arity == 2 {
                    length(step.operands[1])
                } else {
                    0
                };
                lengths[index] = (length(step.operands[0]) + second).min(LONG_PRODUCT);
            }
            index += 1;
        }
        all
    }

    fn assign_roles(&mut self, lengths: &[u32], exact_inputs: bool) {
        let (steps, uses) = (self.steps, self.uses.as_slice());
        let (roles, linear_uses) = (self.roles.as_mut_slice(), self.linear_uses.as_mut_slice());
        let mut is_factor = vec![false; steps.len()];
        let mut index = steps.len();
        while index > 0 {
            index -= 1;
            let (step, is_single) = (&steps[index], uses[index] == 1);
            let [a, b, _] = step.operands;
            // A last conversion stays apart, since it is where a result overflows.
            let is_cast = matches!(step.action, Action::Apply(Op::Cast));
            if step.arity == 0 || (exact_inputs && step.is_given) {
                continue;
            } else if matches!(step.action, Action::Apply(Op::Max | Op::Min)) {
                if lengths[index] >= LONG_MAXIMUM {
                    roles[index] = Role::Opaque;
                }
            } else if lengths[index] > 1 && is_single && is_factor[index] && powers(step).is_some()
            {
                (roles[index], is_factor[a], is_factor[b]) = (Role::Inner, true, true);
            } else if lengths[index] >= LONG_PRODUCT && !is_cast {
                (roles[index], is_factor[a], is_factor[b]) = (Role::Product, true, true);
            } else if let Some(weights) = weights(steps, step)
                && (!is_cast || linear_uses[index] > 0)
            {
                let is_inner = is_single && linear_uses[index] == 1;
                roles[index] = if is_inner { Role::Inner } else { Role::Sum };
                let mut position = 0;
                while position < step.arity {
                    linear_uses[step.operands[position]] += (weights[position] != 0.0) as u32;
                    position += 1;
                }
            }
        }
    }

    /// The steps, in order, from which the only way on leads to `root`.
    pub fn read_only_for(&self, root: usize) -> Vec<usize> {
        let (mut found, mut next) = (vec![root], 0);
        while let Some(&step) = found.get(next) {
            found.extend(
                self.steps[step]
                    .operands()
                    .iter()
                    .filter(|&&operand| self.uses[operand] == 1),
            );
            next += 1;
        }
        found.sort_unstable();
        found
    }

    /// The tree of a step whose role is `Sum` or `Product`.
    pub fn tree(&self, root: usize) -> Tree {
        let (steps, roles) = (self.steps, self.roles.as_slice());
        let is_product = matches!(roles[root], Role::Product);
        let mut tree = Tree {
            steps: vec![Branch {
                what: root,
                gain: 1.0,
                parent: usize::MAX,
            }],
            leaves: Vec::new(),
            vanished: Vec::new(),
        };
        let mut parent = 0;
        while parent < tree.steps.len() {
            let Branch {
                what: index, gain, ..
            } = tree.steps.as_slice()[parent];
            let step = &steps[index];
            let weights = if is_product {
                powers(step)
            } else {
                weights(steps, step)
            };
            let (weights, mut position) = (weights.unwrap_or_default(), 0);
            while position < step.arity {
                let (what, weight) = (step.operands[position], weights[position]);
                let gain = gain * weight;
                position += 1;
                if weight == 0.0 {
                    continue;
                } else if let Role::Inner = roles[what] {
                    tree.steps.push(Branch { what, gain, parent });
                } else {
                    let is_constant = steps[what].constant.is_some();
                    let what = if is_constant {
                        Atom::Bounded(what)
                    } else {
                        Atom::Value(what)
                    };
                    tree.leaves.push(Branch { what, gain, parent });
                }
            }
            if let (Action::Apply(Op::MulAdd), [0.0, 0.0, _]) = (step.action, weights) {
                tree.leaves.push(Branch {
                    what: Atom::Product(index),
                    gain,
                    parent,
                });
            } else if weights == [0.0; 3] {
                tree.vanished.extend(step.operands());
            }
            parent += 1;
        }
        tree
    }
}
