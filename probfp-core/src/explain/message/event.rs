//! The message for too many overflows, NaNs, underflows or subnormals.

use super::example::{culprit, culprits, simplified};
use super::{figure, limit_help, limit_text, operation};
use crate::arithmetic::judge::Judge;
use crate::arithmetic::model::Model;
use crate::arithmetic::trace::Trace;
use crate::explain::advisor::Advisor;
use crate::explain::repair::{self, Fault, widening};
use crate::explain::wording::{literal, nearest, number};
use crate::methods::cuts::central_box;
use crate::methods::goal::Goal;
use crate::program::step::{Action, Event, Step};
use crate::program::tape::Tape;
use crate::{Blame, Problem, Question};
use probfp_runtime::Op;

/// How many examples a repair is tried on before it is analysed.
const REPAIRED_CALLS: usize = 16;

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
    let vanishing = vanishing_draw(model, goal).filter(|_| found.is_none());
    let step = found
        .map(|(_, step)| step)
        .or(vanishing)
        .or_else(|| suspect(model, goal));

    let mut notes = Vec::from_iter(vanishing.map(|step| falls_under(&model.tape.steps[step])));
    if let Some((trace, step)) = found {
        let at = example
            .as_ref()
            .and_then(|(_, text)| text.as_ref())
            .map(|text| format!(", for example at {text}"));
        notes.push(cause(trace, step, question) + &at.unwrap_or_default());
    }
    let mut helps = Vec::new();
    if let Some((_, step)) = found.filter(|_| goal.is_broken()) {
        let at_site = culprits.iter().filter(|other| site(other.1) == site(step));
        let calls: Vec<Vec<f64>> = at_site
            .map(|(draws, _)| draws.clone())
            .take(REPAIRED_CALLS)
            .collect();
        let fault = Fault {
            model,
            question,
            step,
            calls: &calls,
        };
        helps.extend(repair::find(advisor, &fault));
    }
    if let Some(change) =
        step.and_then(|step| widening::advice(advisor, step, question, goal.limit))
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
    let is_written = |&step: &usize| {
        model.tape.steps[step].has_events && model.tape.steps[step].op() != Op::Select
    };
    (0..model.tape.steps.len())
        .filter(is_written)
        .find(|&step| judge.at(goal.question, step).is_possible())
}

/// The input whose draws are most often too small even for `f64`, if they break the limit.
fn vanishing_draw(model: &Model, goal: &Goal) -> Option<usize> {
    let draws = model.unseen_draws(
        goal.question
            .event()
            .filter(|&event| event == Event::Underflow)?,
    );
    let total: f64 = draws.iter().map(|draw| draw.1).sum();
    let likeliest = draws.into_iter().rev().max_by(|a, b| a.1.total_cmp(&b.1))?;
    (total > goal.limit).then_some(likeliest.0)
}

fn falls_under(step: &Step) -> String {
    let format = step.rounder.format;
    if step.rounder.flushes() {
        return format!(
            "{} falls under {}, and is flushed to zero",
            operation(step),
            number(format.min_normal())
        );
    }
    let least = number(format.min_subnormal());
    format!(
        "{} falls under {least}, the least {format} above zero",
        operation(step)
    )
}

/// The operands of a step that makes a NaN, with the fewest digits from four on that still make it.
fn shown_operands(step: &Step, operands: [f64; 3]) -> [String; 3] {
    let shortened = |digits: usize| operands.map(|x| nearest(x, digits));
    let makes_nan = |&[a, b, c]: &[f64; 3]| step.op().value(a, b, c).is_nan();
    (4..17)
        .map(shortened)
        .find(makes_nan)
        .unwrap_or(operands)
        .map(literal)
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

/// Whether the overflow of a step gives the largest value.
fn saturates(tape: &Tape, step: usize) -> bool {
    let format = tape.steps[step].rounder.format;
    format != format.stored()
        || tape
            .steps
            .iter()
            .any(|other| other.op() == Op::Saturate && other.operands[0] == step)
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
        (Question::Subnormal, _, Some(format)) => format!("has a subnormal {format}"),
        (Question::Subnormal, _, None) => "has a subnormal".to_owned(),
        (_, Some(pole), _) => pole.to_owned(),
        (_, _, Some(format)) if step.is_some_and(|step| saturates(&model.tape, step)) => {
            format!("saturates {format}")
        }
        (_, _, Some(format)) => format!("overflows {format}"),
        (_, _, None) => "overflows".to_owned(),
    }
}

/// What went wrong at the step, in this call.
fn cause(trace: &Trace, index: usize, question: Question) -> String {
    let step = &trace.tape.steps[index];
    let (this, format) = (operation(step), step.rounder.format);
    let passes = format!(
        "{this} passes {}",
        if format.max() < 1e7 {
            format.max().to_string()
        } else {
            number(format.max())
        }
    );
    match (question, step.action) {
        (Question::Underflow, _) => falls_under(step),
        (Question::Subnormal, _) => format!(
            "{this} falls under {}, the least normal {format}",
            number(format.min_normal())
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
        (Question::Overflow, Action::Apply(Op::Asinh | Op::Acosh)) if step.function.is_some() => {
            format!("{this} overflows on the way to its result")
        }
        (Question::Overflow, _) if saturates(trace.tape, index) => {
            format!("{passes} and saturates")
        }
        (Question::Overflow, _) => passes,
        _ if trace.values[index].is_infinite() => {
            let start = if pole(trace, index).is_some() {
                cause(trace, index, Question::Overflow)
            } else {
                passes
            };
            let origin = (index..trace.values.len())
                .find(|&later| trace.values[later].is_nan() && trace.runs(later));
            format!(
                "{start}, which leads to {}",
                origin.map_or("NaN".into(), |origin| call(trace, origin))
            )
        }
        _ if trace.raises(index, Event::Overflow) => {
            format!("{passes}, and {format} has no infinity")
        }
        (_, Action::Apply(_)) => format!("this is {}", call(trace, index)),
        _ => format!("{this} is NaN"),
    }
}

/// An operation that makes a NaN, with its operands.
fn call(trace: &Trace, index: usize) -> String {
    let step = &trace.tape.steps[index];
    let operands = shown_operands(step, trace.operands(index));
    let [a, b, _] = &operands;
    match step.op() {
        _ if step.arity == 0 => "NaN".to_owned(),
        Op::Add => format!("{a} + {b}"),
        Op::Sub => format!("{a} - {b}"),
        Op::Mul => format!("{a} * {b}"),
        Op::Div => format!("{a} / {b}"),
        Op::Cast => format!("{a} as {}, which has no infinity", step.rounder.format),
        Op::FromBits => "the pattern of a NaN".to_owned(),
        op => format!("{}({})", op.name(), operands[..step.arity].join(", ")),
    }
}
