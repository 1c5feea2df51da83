//! The repair of a softmax or a log-sum-exp: exponentials that are summed are taken from their maximum.

use super::{Draft, Fault, Repair};
use probfp_runtime::Op;
use std::collections::BTreeMap;

pub(super) fn by_maximum(fault: &Fault) -> Vec<Repair> {
    let sums = Sums::of(fault);
    let mut groups = BTreeMap::<usize, Vec<usize>>::new();
    fault.steps_of(Op::Exp).for_each(|power| {
        groups
            .entry(sums.group(power).unwrap_or(power))
            .or_default()
            .push(power)
    });
    let steps = &fault.model.tape.steps;
    groups.retain(|_, powers| {
        powers.len() > 1
            && powers
                .iter()
                .all(|&power| steps[power].guard == steps[powers[0]].guard)
    });
    if groups.is_empty() {
        return Vec::new();
    }
    let (mut draft, mut maxima) = (Draft::of(fault.program()), BTreeMap::new());
    for (&group, powers) in &groups {
        let like = fault.operand(powers[0], 0);
        let arguments: Vec<usize> = powers
            .iter()
            .map(|&power| draft.converted(fault.operand(power, 0), like))
            .collect();
        let maximum = arguments[1..].iter().fold(arguments[0], |most, &next| {
            draft.apply(Op::Max, &[most, next], like)
        });
        for (&power, argument) in powers.iter().zip(arguments) {
            let shifted = draft.apply(Op::Sub, &[argument, maximum], like);
            let shifted = draft.converted(shifted, power);
            draft.set_operand(power, 0, shifted);
        }
        maxima.insert(group, maximum);
    }
    let mut words =
        String::from("if the largest of the arguments of `exp` is first subtracted from each");
    let of_sum = |step: usize| Some((step, *maxima.get(&sums.group(steps[step].operands[0])?)?));
    let logarithms: Vec<(usize, usize)> = fault.steps_of(Op::Ln).filter_map(of_sum).collect();
    for &(logarithm, maximum) in &logarithms {
        let maximum = draft.converted(maximum, logarithm);
        draft.wrap(logarithm, |draft, old| {
            draft.apply(Op::Add, &[old, maximum], old)
        });
    }
    if !logarithms.is_empty() {
        words += ", and added to the logarithm";
    }
    vec![Repair { draft, words }]
}

/// Joins each exponential to the sums that it is part of.
struct Sums(Vec<Option<usize>>);

impl Sums {
    fn of(fault: &Fault) -> Self {
        let mut sums = Self(vec![None; fault.model.tape.steps.len()]);
        for (index, step) in fault.model.tape.steps.iter().enumerate() {
            let groups: Vec<usize> = match step.op() {
                Op::Exp => vec![index],
                Op::Add | Op::Cast => step
                    .operands()
                    .iter()
                    .filter_map(|&operand| sums.group(operand))
                    .collect(),
                _ => continue,
            };
            if let Some(&first) = groups.iter().min() {
                groups
                    .into_iter()
                    .chain([index])
                    .for_each(|member| sums.0[member] = Some(first));
            }
        }
        sums
    }

    /// The first exponential of those that are summed with this step.
    fn group(&self, mut step: usize) -> Option<usize> {
        while self.0[step]? != step {
            step = self.0[step]?;
        }
        Some(step)
    }
}
