//! Bounds that follow from how a value was built, which intervals alone cannot see.
//!
//! A value less a maximum that includes it is not positive. A term's part of a sum of non-negative
//! terms is at most 1. A sum with exp(x − m) for every x of the maximum m holds exp(0), so it is at least 1.

use crate::program::step::{Action, Step};
use probfp_runtime::Op;
use std::collections::HashMap;

/// How many times over the program may be walked in search of maxima and sums.
const WALKS: usize = 8;

/// An operand is at least 1, provided that a maximum came from one of its varying operands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AtLeastOne {
    pub maximum: usize,
    /// The maximum's greatest constant operand, or −∞.
    pub start: f64,
}

pub(super) struct Structure<'a> {
    steps: &'a [Step],
    /// Whether each step is certainly not below zero.
    is_unsigned: Vec<bool>,
    /// The sorted members of each nest that was walked; none if the walk was cut short.
    nests: HashMap<usize, Vec<usize>>,
    sums: HashMap<usize, Option<AtLeastOne>>,
    visits_left: usize,
}

impl<'a> Structure<'a> {
    pub fn new(steps: &'a [Step]) -> Self {
        let mut is_unsigned: Vec<bool> = Vec::with_capacity(steps.len());
        for step in steps {
            let [a, b, _] = step.operands;
            is_unsigned.push(match (step.constant, step.action) {
                (Some(value), _) => value >= 0.0,
                (
                    _,
                    Action::Apply(Op::Abs | Op::Exp | Op::Exp2 | Op::Sqrt | Op::Hypot | Op::Cosh),
                ) => true,
                (_, Action::Apply(Op::Mul)) if a == b => true,
                (_, Action::Apply(Op::Cast | Op::Add | Op::Mul)) => {
                    is_unsigned[a] && is_unsigned[b]
                }
                (_, Action::Apply(Op::Max)) => {
                    [a, b].iter().any(|&x| steps[x].constant >= Some(0.0))
                }
                _ => false,
            });
        }
        Self {
            steps,
            is_unsigned,
            nests: HashMap::new(),
            sums: HashMap::new(),
            visits_left: WALKS * steps.len(),
        }
    }

    /// The most that a step can be.
    pub fn ceiling(&mut self, step: &Step) -> Option<f64> {
        let [a, b, _] = step.operands;
        match step.action {
            Action::Apply(Op::Sub) if self.nest(b, Op::Max).binary_search(&a).is_ok() => Some(0.0),
            Action::Apply(Op::Div)
                if self.is_unsigned[b] && self.nest(b, Op::Add).binary_search(&a).is_ok() =>
            {
                Some(1.0)
            }
            _ => None,
        }
    }

    /// The position of an operand at whose zero the step has a pole, if that operand is at least 1.
    pub fn at_least_one(&mut self, step: &Step) -> Option<(usize, AtLeastOne)> {
        let position = match step.action {
            Action::Apply(Op::Div) => 1,
            Action::Apply(Op::Ln | Op::Log2) => 0,
            _ => return None,
        };
        let sum = self.before(step.operands[position], |step| step.op() == Op::Cast);
        if !self.is_unsigned[sum] {
            return None;
        }
        if !self.sums.contains_key(&sum) {
            let found = self.shifted_sum(sum);
            self.sums.insert(sum, found);
        }
        Some((position, self.sums[&sum]?))
    }

    fn shifted_sum(&mut self, sum: usize) -> Option<AtLeastOne> {
        let terms = self.nest(sum, Op::Add).to_vec();
        let mut shifts: Vec<(usize, usize)> = terms
            .into_iter()
            .filter_map(|term| self.shift_in(term))
            .collect();
        shifts.sort_unstable();
        let (steps, maximum) = (self.steps, shifts.first()?.0);
        let mut start = f64::NEG_INFINITY;
        let members = self.nest(maximum, Op::Max);
        for &member in members
            .iter()
            .filter(|&&member| steps[member].op() != Op::Max)
        {
            match steps[member].constant {
                Some(value) => start = start.max(value),
                None => _ = shifts.binary_search(&(maximum, member)).ok()?,
            }
        }
        (!members.is_empty()).then_some(AtLeastOne { maximum, start })
    }

    /// m and x, if the term is exp(x − m) but for conversions and a constant factor in the exponent.
    fn shift_in(&self, term: usize) -> Option<(usize, usize)> {
        let power = &self.steps[self.before(term, |step| step.op() == Op::Cast)];
        let keeps_zero = |step: &Step| {
            matches!(step.op(), Op::Cast | Op::Mul)
                || (step.op() == Op::Div && self.steps[step.operands[1]].constant.is_some())
        };
        let difference = &self.steps[self.before(power.operands[0], keeps_zero)];
        (matches!(power.op(), Op::Exp | Op::Exp2) && difference.op() == Op::Sub)
            .then_some((difference.operands[1], difference.operands[0]))
    }

    /// Goes back through steps of this kind, as long as each has one operand that varies.
    fn before(&self, mut index: usize, is_passed: impl Fn(&Step) -> bool) -> usize {
        loop {
            let step = &self.steps[index];
            let mut varying = step
                .operands()
                .iter()
                .filter(|&&operand| self.steps[operand].constant.is_none());
            match (varying.next(), varying.next()) {
                (Some(&operand), None) if is_passed(step) => index = operand,
                _ => return index,
            }
        }
    }

    /// The steps of the nest of `op` that ends in `root`, and its operands.
    fn nest(&mut self, root: usize, op: Op) -> &[usize] {
        let (steps, visits_left) = (self.steps, &mut self.visits_left);
        if steps[root].action != Action::Apply(op) {
            return &[];
        }
        self.nests.entry(root).or_insert_with(|| {
            let (mut members, mut next) = (vec![root], 0);
            while let Some(&member) = members.get(next) {
                let Some(left) = visits_left.checked_sub(1) else {
                    return Vec::new();
                };
                if steps[member].action == Action::Apply(op) {
                    members.extend(steps[member].operands());
                }
                (next, *visits_left) = (next + 1, left);
            }
            members.sort_unstable();
            members
        })
    }
}
