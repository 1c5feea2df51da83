//! What each step may assume beyond its operands' intervals: a branch narrows the values that it
//! compared, and `structure` adds some bounds.

use crate::program::step::{Action, Step};
use crate::program::structure::{AtLeastOne, Structure};
use probfp_runtime::Op;

/// How many nodes of a condition are searched for comparisons, innermost first.
const CONDITION_NODES: usize = 24;

/// A comparison with a known outcome, seen from one of its operands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fact {
    pub subject: usize,
    /// Whether the comparison is of the subject's absolute value.
    pub is_of_magnitude: bool,
    pub test: Op,
    pub holds: bool,
    /// Whether the subject is the left operand.
    pub is_left: bool,
    pub other: usize,
}

/// What one step may assume.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hints {
    /// Each with the position of the operand that it narrows.
    pub facts: Vec<(usize, Fact)>,
    pub at_least_one: Option<(usize, AtLeastOne)>,
    /// The most that the result can be.
    pub ceiling: Option<f64>,
}

/// The hints of each step that has any.
#[derive(Debug)]
pub(crate) struct Knowledge(pub Vec<Option<Box<Hints>>>);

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
