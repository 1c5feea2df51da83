//! Rules out underflow and subnormals by the gap that each value leaves around zero.
//!
//! Intervals cannot: that of a sum of signed terms holds every small number. But once the inputs'
//! rare small draws are charged to the bound, a product is no smaller than that of the gaps, and a
//! sum is a multiple of its finest term's last place.

use crate::arithmetic::interval::{Enclosure, INF, Interval};
use crate::arithmetic::marginal::{MASS_ERROR, Marginal, TINY_MASS};
use crate::arithmetic::model::Model;
use crate::methods::cuts::central_box;
use crate::methods::goal::Goal;
use crate::methods::solver::{Outlook, Solver};
use crate::program::step::{Action, Event, Step};
use crate::{Method, Probability, Question};
use probfp_runtime::Op;

/// The parts of a limit that the far tails and the small draws may use.
const TAIL_SHARE: f64 = 0.1;
const SMALL_SHARE: f64 = 0.8;

/// How far the conditions around a step are searched for a comparison of its operand.
const CONDITION_DEPTH: u32 = 4;
/// The work of one step.
const STEP_COST: u64 = 4 * Enclosure::STEP_COST;

/// What is known of a step's finite values other than zero.
#[derive(Clone, Copy)]
struct Gap {
    /// None is smaller.
    least: f64,
    /// Each is a multiple of this power of two.
    grain: f64,
}

/// One pass for each question.
pub(crate) struct Gaps<'a> {
    model: &'a Model<'a>,
    asked: Vec<Question>,
}

impl<'a> Gaps<'a> {
    /// `None` under an assumption, which changes the inputs' masses.
    pub fn new(model: &'a Model<'a>) -> Option<Self> {
        model.program.assumption.is_none().then_some(Self {
            model,
            asked: Vec::new(),
        })
    }

    fn serves(&self, goal: &Goal) -> bool {
        goal.is_open() && goal.question.is_about_smallness() && !self.asked.contains(&goal.question)
    }

    /// A bound on the event's probability that is meant to be under `limit`.
    fn bound(&self, event: Event, limit: f64) -> Option<f64> {
        let model = self.model;
        let (draws, outside) = central_box(model, TAIL_SHARE * limit);
        let each = SMALL_SHARE * limit / model.marginal_of.len() as f64;
        let cuts: Vec<(f64, f64)> = model
            .marginals
            .iter()
            .map(|marginal| cut(marginal, each))
            .collect();
        let mut enclosure = Enclosure::new(&model.tape);
        enclosure.run(&draws);
        let mut gaps: Vec<Gap> = Vec::with_capacity(model.tape.steps.len());
        for (index, step) in model.tape.steps.iter().enumerate() {
            let exact = match (step.action, step.constant) {
                (_, Some(_)) => Gap {
                    least: 0.0,
                    grain: 0.0,
                },
                (Action::Draw(input), _) => Gap {
                    least: cuts[model.marginal_of[input]].0,
                    grain: 0.0,
                },
                _ => before_rounding(
                    step,
                    [0, 1, 2].map(|position| operand_gap(&enclosure, step, position, &gaps)),
                    &enclosure.operands[index],
                ),
            };
            let (rounder, size) = (&step.rounder, enclosure.values[index].magnitude());
            let rounded = rounder.down(exact.least).min(rounder.max);
            let is_clear = if event == Event::Subnormal {
                rounded >= rounder.format.min_normal()
            } else {
                rounded > 0.0
            };
            if !is_clear && enclosure.raises(index, event).is_possible() {
                return None;
            }
            let least = if size.hi == 0.0 {
                rounder.max
            } else {
                rounded.max(rounder.least).max(size.lo).min(rounder.max)
            };
            gaps.push(Gap {
                least,
                grain: exact.grain.max(rounder.format.ulp(least)),
            });
        }
        Some(
            outside
                + model
                    .marginal_of
                    .iter()
                    .map(|&marginal| cuts[marginal].1)
                    .sum::<f64>(),
        )
    }
}

impl Solver for Gaps<'_> {
    fn advance(&mut self, goals: &mut [Goal], _: u64) -> u64 {
        let work = self.next_pass(goals);
        for goal in goals {
            if let Some(event) = goal.question.event().filter(|_| self.serves(goal)) {
                self.asked.push(goal.question);
                let bound = self.bound(event, goal.limit).unwrap_or(1.0);
                goal.learn(Probability::enclosed(0.0, bound, Method::Proved));
            }
        }
        work
    }

    fn outlook(&self, goal: &Goal, _: u64) -> Outlook {
        if self.serves(goal) {
            Outlook::Hopeful
        } else {
            Outlook::Hopeless
        }
    }

    fn next_pass(&self, goals: &[Goal]) -> u64 {
        let served = goals.iter().filter(|goal| self.serves(goal)).count();
        (served * self.model.tape.steps.len()) as u64 * STEP_COST
    }
}

/// The greatest power of two under which draws other than zero have at most this mass, and their mass.
fn cut(marginal: &Marginal, mass: f64) -> (f64, f64) {
    let under = |exponent: i32| {
        let size = 2f64.powi(exponent);
        let sides = [(-size, Marginal::LAST_NEGATIVE), (0.0, size.next_down())];
        let reached = sides
            .into_iter()
            .filter(|&(after, last)| marginal.law.reaches(after, last));
        reached
            .map(|(after, last)| marginal.law.mass(after, last).max(TINY_MASS) + MASS_ERROR)
            .sum::<f64>()
    };
    let exponents: Vec<i32> = (-1000..1000).collect();
    match exponents
        .partition_point(|&exponent| under(exponent) <= mass)
        .checked_sub(1)
    {
        Some(last) => (2f64.powi(exponents[last]), under(exponents[last])),
        None => (0.0, 0.0),
    }
}

/// That of an operand, where the step runs and reads it.
fn operand_gap(enclosure: &Enclosure, step: &Step, position: usize, gaps: &[Gap]) -> Gap {
    let operand = step.operands[position];
    let choice =
        (step.op() == Op::Select && position > 0).then_some((step.operands[0], position == 1));
    let conditions = step
        .guard
        .map(|guard| (guard, true))
        .into_iter()
        .chain(choice);
    let sizes = conditions
        .map(|(truth, holds)| least_given(enclosure, operand, truth, holds, CONDITION_DEPTH));
    let least = sizes.fold(gaps[operand].least, f64::max);
    let step = enclosure.tape.steps[operand]
        .rounder
        .format
        .ulp(least.min(f64::MAX));
    Gap {
        least,
        grain: gaps[operand].grain.max(if least > gaps[operand].least {
            step
        } else {
            0.0
        }),
    }
}

/// The least size of a value where a truth value `holds`, or fails, as in `if x.abs() < 1e-20 { 0.0 } else { x }`.
fn least_given(enclosure: &Enclosure, value: usize, truth: usize, holds: bool, depth: u32) -> f64 {
    let steps = &enclosure.tape.steps;
    let [a, b, _] = steps[truth].operands;
    let within = |part, holds| least_given(enclosure, value, part, holds, depth - 1);
    match (steps[truth].action, holds) {
        _ if depth == 0 => 0.0,
        (Action::Apply(Op::Not), _) => within(a, !holds),
        (Action::Apply(Op::And), true) => within(a, true).max(within(b, true)),
        (Action::Apply(Op::Lt | Op::Le), _) => {
            let (smaller, larger) = if holds { (a, b) } else { (b, a) };
            let is_size = steps[larger].action == Action::Apply(Op::Abs)
                && steps[larger].operands[0] == value;
            let limit = enclosure.values[smaller];
            // A comparison with NaN fails whatever the value is.
            if (larger == value || is_size) && limit.is_finite() && limit.has_numbers() {
                limit.lo
            } else {
                0.0
            }
        }
        _ => 0.0,
    }
}

/// The gap of an operation's exact results. Zero stands for nothing known.
fn before_rounding(step: &Step, [a, b, c]: [Gap; 3], ranges: &[Interval; 3]) -> Gap {
    let multiples = |grain: f64| Gap {
        least: grain,
        grain,
    };
    // One step down covers the rounding of the bound itself.
    let at_least = |least: f64| Gap {
        least: least.next_down().max(0.0),
        grain: 0.0,
    };
    let one_of = |a: Gap, b: Gap| Gap {
        least: a.least.min(b.least),
        grain: a.grain.min(b.grain),
    };
    match step.op() {
        _ if step.is_whole => multiples(1.0),
        Op::Add | Op::Sub | Op::Rem | Op::Fract => multiples(a.grain.min(b.grain)),
        Op::MulAdd => multiples((a.grain * b.grain).min(c.grain)),
        Op::Mul => at_least(a.least * b.least),
        Op::Div if ranges[1].magnitude().hi < INF => at_least(a.least / ranges[1].magnitude().hi),
        Op::Sqrt => at_least(a.least.sqrt()),
        Op::Cast | Op::Neg | Op::Abs | Op::Copysign | Op::Against => a,
        Op::Select => one_of(b, c),
        Op::Min | Op::Max | Op::Clamp | Op::Saturate => one_of(a, one_of(b, c)),
        _ => multiples(0.0),
    }
}
