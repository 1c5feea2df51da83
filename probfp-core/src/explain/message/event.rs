//! The message for too much overflow, NaN or underflow.

use super::example::{culprit, culprits, simplified};
use super::{figure, limit_help, limit_text, operation, widening};
use crate::arithmetic::judge::Judge;
use crate::arithmetic::model::Model;
use crate::arithmetic::trace::Trace;
use crate::explain::advisor::Advisor;
use crate::explain::wording::number;
use crate::methods::cuts::central_box;
use crate::methods::goal::Goal;
use crate::program::step::{Action, Event};
use crate::{Blame, Problem, Question};
use probfp_runtime::Op;

/// The problem of a broken or undecided goal, given calls in which its event is likely.
pub(super) fn problem(advisor: &mut Advisor, goal: &Goal, calls: Vec<Vec<f64>>) -> Problem {
    let (model, question) = (advisor.model, goal.question);
    let culprits = culprits(advisor, question, calls);
    let site = |step: usize| model.program.nodes[step].site;
    let votes = |(_, step): &&(Vec<f64>, usize)| {
        culprits
            .iter()
            .filter(|other| site(other.1) == site(*step))
            .count()
    };
    let example = culprits
        .iter()
        .rev()
        .max_by_key(votes)
        .map(|(draws, step)| simplified(model, question, draws, *step));
    let trace = example
        .as_ref()
        .map(|(draws, _)| Trace::new(&model.tape, draws));
    let found = trace
        .as_ref()
        .and_then(|trace| Some((trace, culprit(model, trace, question)?)));
    let step = found.map(|(_, step)| step).or_else(|| suspect(model, goal));

    let mut notes = Vec::new();
    if let Some((trace, step)) = found {
        let at = example
            .as_ref()
            .and_then(|(_, text)| text.as_ref())
            .map(|text| format!(", for example at {text}"));
        notes.push(cause(trace, step, question) + &at.unwrap_or_default());
    }
    let mut helps = Vec::new();
    // A NaN that follows an overflow is mended where the overflow is, which has its own message.
    let widens = |step: &usize| {
        question != Question::Nan
            || found.is_none_or(|(trace, _)| {
                trace
                    .first(Event::Overflow)
                    .is_none_or(|first| first == *step)
            })
    };
    if let Some(change) = step
        .filter(widens)
        .and_then(|step| widening::advice(advisor, step, question, goal.limit))
    {
        helps.push(format!(
            "it {} if {change}",
            if question == Question::Overflow {
                "fits"
            } else {
                "passes"
            }
        ));
    }
    helps.extend(limit_help(advisor, goal));

    let name = &model.program.name;
    let (does, limit) = (
        verb(model, question, step, found.map(|found| found.0)),
        limit_text(advisor.contract, goal),
    );
    let headline = if goal.is_broken() {
        format!("`{name}` {does} {}; {limit}", figure(goal))
    } else {
        format!("cannot tell whether `{name}` {does} too often; {limit}")
    };
    Problem {
        blame: step.map_or(Blame::Item(question), |step| Blame::Site(site(step))),
        headline,
        notes,
        helps,
    }
}

/// The first step at which intervals cannot rule the event out.
fn suspect(model: &Model, goal: &Goal) -> Option<usize> {
    let mut judge = Judge::new(model, false);
    judge.run(&central_box(model, goal.limit / 2.0).0);
    (0..model.tape.steps.len()).find(|&step| judge.at(goal.question, step).is_possible())
}

/// The name of an overflow that is a pole and has nothing to do with the format's size.
fn pole(trace: &Trace, step: usize) -> Option<&'static str> {
    let [a, b, _] = trace.operands(step);
    match trace.tape.steps[step].op() {
        Op::Div if b == 0.0 => Some("divides by zero"),
        Op::Powi | Op::Powf if a == 0.0 => Some("divides by zero"),
        Op::Ln | Op::Log2 | Op::Log10 if a == 0.0 => Some("takes ln(0)"),
        Op::Ln1p if a == -1.0 => Some("takes ln(0)"),
        _ => None,
    }
}

fn verb(model: &Model, question: Question, step: Option<usize>, trace: Option<&Trace>) -> String {
    let format = step.map(|step| model.program.nodes[step].format);
    match (
        question,
        trace.zip(step).and_then(|(trace, step)| pole(trace, step)),
        format,
    ) {
        (Question::Nan, ..) => "returns NaN".to_owned(),
        (Question::Underflow, _, Some(format)) => format!("underflows to zero in {format}"),
        (Question::Underflow, _, None) => "underflows to zero".to_owned(),
        (_, Some(pole), _) => pole.to_owned(),
        (_, _, Some(format)) => format!("overflows {format}"),
        (_, _, None) => "overflows".to_owned(),
    }
}

/// What went wrong at the step, in this call.
fn cause(trace: &Trace, index: usize, question: Question) -> String {
    let step = &trace.tape.steps[index];
    let (this, [a, b, _], format) = (operation(step), trace.operands(index), step.rounder.format);
    let passes = format!(
        "{this} passes {}",
        if format.max() < 1e7 {
            format.max().to_string()
        } else {
            number(format.max())
        }
    );
    match (question, step.action) {
        (Question::Underflow, _) => format!(
            "{this} falls under {}, the least {format} above zero",
            number(format.min_subnormal())
        ),
        (_, Action::Apply(op))
            if pole(trace, index).is_some() && question == Question::Overflow =>
        {
            let zero = step.operands[usize::from(op == Op::Div)];
            let cone = trace.tape.cone([zero]);
            let has_underflowed =
                (0..=zero).any(|earlier| cone[earlier] && trace.raises(earlier, Event::Underflow));
            let part = if op == Op::Div { "divisor" } else { "argument" };
            let how = if has_underflowed {
                format!("underflows to zero in {format}")
            } else {
                format!("is {}", number(trace.values[zero]))
            };
            format!("the {part} {how}")
        }
        (Question::Overflow, _) => passes,
        _ if trace.raises(index, Event::Overflow) => {
            format!("{passes}, and {format} has no infinity")
        }
        (_, Action::Apply(op)) => {
            let call = match (op, step.arity) {
                (Op::Add, _) => format!("{} + {}", number(a), number(b)),
                (Op::Sub, _) => format!("{} - {}", number(a), number(b)),
                (Op::Mul, _) => format!("{} * {}", number(a), number(b)),
                (Op::Div, _) => format!("{} / {}", number(a), number(b)),
                (_, arity) => format!(
                    "{}({})",
                    op.name(),
                    trace.operands(index)[..arity]
                        .iter()
                        .map(|&x| number(x))
                        .collect::<Vec<_>>()
                        .join(", ")
                ),
            };
            let after = if trace
                .first(Event::Overflow)
                .is_some_and(|first| first < index)
            {
                " after an overflow"
            } else {
                ""
            };
            format!("this is {call}{after}")
        }
        _ => format!("{this} is NaN"),
    }
}
