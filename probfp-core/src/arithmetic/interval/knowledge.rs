//! What each step may assume beyond its operands' intervals: a branch narrows the values that it
//! compared, and `structure` adds some bounds.

use super::structure::{AtLeastOne, Structure};
use super::{INF, Interval};
use crate::program::rounder::Rounder;
use crate::program::tape::{Action, Step};
use probfp_runtime::Op;

/// How many nodes of a condition are searched for comparisons, innermost first.
const CONDITION_NODES: usize = 24;

/// A comparison with a known outcome, seen from one of its operands.
#[derive(Clone, Copy, Debug)]
struct Fact {
    subject: usize,
    /// Whether the comparison is of the subject's absolute value.
    is_of_magnitude: bool,
    test: Op,
    holds: bool,
    /// Whether the subject is the left operand.
    is_left: bool,
    other: usize,
}

/// What one step may assume.
#[derive(Clone, Debug, Default)]
pub(super) struct Hints {
    /// Each with the position of the operand that it narrows.
    facts: Vec<(usize, Fact)>,
    at_least_one: Option<(usize, AtLeastOne)>,
    /// The most that the result can be.
    pub ceiling: Option<f64>,
}

/// The hints of each step that has any.
#[derive(Debug)]
pub(crate) struct Knowledge(pub(super) Vec<Option<Box<Hints>>>);

impl Knowledge {
    pub fn new(steps: &[Step]) -> Self {
        let mut structure = Structure::new(steps);
        let mut last_guard = (usize::MAX, Vec::new());
        let hints = |step: &Step| {
            let mut hints = Hints {
                facts: Vec::new(),
                at_least_one: structure.at_least_one(step),
                ceiling: structure.ceiling(step),
            };
            if let Some(guard) = step.guard {
                if last_guard.0 != guard {
                    last_guard = (guard, facts_of(steps, guard, true));
                }
                (0..step.arity).for_each(|position| hints.adopt(step, position, &last_guard.1));
            }
            if let Action::Apply(Op::Select) = step.action {
                hints.adopt(step, 1, &facts_of(steps, step.operands[0], true));
                hints.adopt(step, 2, &facts_of(steps, step.operands[0], false));
            }
            (hints.ceiling.is_some() || hints.at_least_one.is_some() || !hints.facts.is_empty())
                .then(|| Box::new(hints))
        };
        Self(steps.iter().map(hints).collect())
    }
}

impl Hints {
    fn adopt(&mut self, step: &Step, position: usize, facts: &[Fact]) {
        let about_operand = facts
            .iter()
            .filter(|fact| fact.subject == step.operands[position]);
        self.facts
            .extend(about_operand.map(|&fact| (position, fact)));
    }

    /// Narrows a step's operands, given the values of the steps before it.
    pub(super) fn narrow(
        &self,
        operands: &mut [Interval; 3],
        arity: usize,
        steps: &[Step],
        values: &[Interval],
    ) {
        for (position, fact) in &self.facts {
            let rounder = &steps[fact.subject].rounder;
            let (value, other) = (operands[*position], values[fact.other]);
            operands[*position] = if fact.is_of_magnitude && value.has_numbers() {
                let size = fact.narrow(value.magnitude(), other, rounder);
                let side = |part: Interval| value.numbers().within(part.lo, part.hi);
                side(size).hull(side(size.negated())).or_nan(size.nan)
            } else {
                fact.narrow(value, other, rounder)
            };
        }
        if let Some((position, AtLeastOne { maximum, start })) = self.at_least_one
            && values[maximum].lo > start
        {
            operands[position] = operands[position].within(1.0, INF);
        }
        let first = operands[0];
        operands[arity..].fill(first);
    }
}

impl Fact {
    fn narrow(&self, value: Interval, other: Interval, rounder: &Rounder) -> Interval {
        let value = match (self.test, self.holds) {
            (Op::IsNan, true) => return Interval::EMPTY.or_nan(value.nan),
            (Op::IsNan, false) => return value.numbers(),
            (Op::IsFinite, true) => return value.numbers().within(-rounder.max, rounder.max),
            (Op::IsFinite, false) => return value,
            // A NaN on either side makes a comparison false.
            (_, false) if other.nan => return value,
            (_, false) => value,
            (_, true) => value.numbers(),
        };
        let is_strict = (self.test == Op::Lt) == self.holds;
        match (self.test, self.holds) {
            (Op::Eq, true) => value.within(other.lo, other.hi),
            (Op::Eq, false) if other.lo != other.hi => value,
            (Op::Eq, false) => {
                let lo = if value.lo == other.lo {
                    rounder.after(other.lo)
                } else {
                    -INF
                };
                value.within(
                    lo,
                    if value.hi == other.lo {
                        rounder.before(other.lo)
                    } else {
                        INF
                    },
                )
            }
            _ if self.is_left == self.holds => value.within(
                -INF,
                if is_strict {
                    rounder.before(other.hi)
                } else {
                    other.hi
                },
            ),
            _ => value.within(
                if is_strict {
                    rounder.after(other.lo)
                } else {
                    other.lo
                },
                INF,
            ),
        }
    }
}

/// The comparisons whose outcomes follow from that of `condition`.
fn facts_of(steps: &[Step], condition: usize, holds: bool) -> Vec<Fact> {
    let mut facts = Vec::new();
    let mut pending = vec![(condition, holds)];
    for _ in 0..CONDITION_NODES {
        let Some((index, holds)) = pending.pop() else {
            break;
        };
        let [a, b, _] = steps[index].operands;
        match (steps[index].op(), holds) {
            (Op::Not, _) => pending.push((a, !holds)),
            (Op::And, true) | (Op::Or, false) => pending.extend([(a, holds), (b, holds)]),
            (test @ (Op::Lt | Op::Le | Op::Eq | Op::IsNan | Op::IsFinite), _) => {
                for (subject, other, is_left) in [(a, b, true), (b, a, false)] {
                    let fact = Fact {
                        subject,
                        is_of_magnitude: false,
                        test,
                        holds,
                        is_left,
                        other,
                    };
                    facts.push(fact);
                    if steps[subject].op() == Op::Abs {
                        facts.push(Fact {
                            subject: steps[subject].operands[0],
                            is_of_magnitude: true,
                            ..fact
                        });
                    }
                }
            }
            _ => {}
        }
    }
    facts
}
