//! Turns broken and undecided limits into messages: the figure, the cause, and what would pass.
//!
//! Every example is run, and every piece of advice is analysed, before it is shown.

mod doubt;
mod event;
mod example;
mod result;

pub(crate) use example::culprits;

use crate::decide::Analysis;
use crate::explain::advisor::Advisor;
use crate::explain::quantiles::ErrorSamples;
use crate::explain::wording::{Known, frequency, item_name, limit, probability, rounded_up};
use crate::methods::goal::Goal;
use crate::program::real::is_conversion;
use crate::program::step::{Action, Step};
use crate::{Contract, Problem, Program, Question};
use probfp_runtime::Op;

/// The steps of example calls that are looked through for blame, and the most and fewest calls.
const EXAMPLE_STEPS: usize = 40_000;
const EXAMPLE_CALLS: (usize, usize) = (2, 48);
/// A sample must be this many times the reciprocal of a probability to speak for it.
const SAMPLES_PER_EVENT: f64 = 3.0;
/// A limit beyond this is not worth suggesting.
const MOST_SUGGESTED: f64 = 0.1;
const COARSE_REFERENCE: &str = "the real value is not known well enough to tell: \
    on the way to it, even 106-bit arithmetic underflows, overflows, saturates or cancels";

/// The problems of a decided analysis. Beside a broken limit, undecided ones are left out.
pub(crate) fn problems(advisor: &mut Advisor, analysis: &Analysis) -> Vec<Problem> {
    let is_broken = analysis.goals.iter().any(Goal::is_broken);
    let mut goals: Vec<&Goal> = analysis
        .goals
        .iter()
        .filter(|goal| {
            if is_broken {
                goal.is_broken()
            } else {
                !goal.is_kept()
            }
        })
        .collect();
    let doubted = if is_broken {
        None
    } else {
        doubt::problem(advisor, &mut goals)
    };
    let is_end = |goal: &&Goal| matches!(goal.question, Question::Below(_) | Question::Above(_));
    let calls = (EXAMPLE_STEPS / advisor.model.tape.steps.len().max(1))
        .clamp(EXAMPLE_CALLS.0, EXAMPLE_CALLS.1);
    let problem = |group: &[&Goal]| {
        let (goal, question) = (group[0], group[0].question);
        let mut obstacle = None;
        let mut problem = match question {
            Question::Below(_) | Question::Above(_) => result::range_problem(advisor, group),
            _ if question.is_about_error() => {
                let samples = ErrorSamples::new(advisor);
                obstacle = samples
                    .is_in_doubt(question)
                    .then(|| COARSE_REFERENCE.to_owned());
                result::error_problem(advisor, goal, &samples, &analysis.examples(question, calls))
            }
            _ => event::problem(advisor, goal, analysis.examples(question, calls)),
        };
        if !is_broken {
            let obstacle = obstacle.unwrap_or_else(|| way_out(advisor.contract, goal));
            let findings = group.iter().map(|goal| what_is_known(goal));
            problem.notes.splice(0..0, findings.chain([obstacle]));
        }
        problem
    };
    let others = goals.chunk_by(|a, b| is_end(a) && is_end(b)).map(problem);
    doubted.into_iter().chain(others).collect()
}

/// Warns of measured inputs that are too few to speak for the smallest limit.
pub(crate) fn warnings(program: &Program, contract: &Contract) -> Vec<String> {
    let Some(least) = contract
        .limits()
        .iter()
        .map(|limit| limit.1)
        .reduce(f64::min)
    else {
        return Vec::new();
    };
    let least = if least == 0.0 {
        contract.alpha()
    } else {
        least
    };
    let sizes = program
        .inputs
        .iter()
        .filter_map(|input| Some((input.law.sample_size()?, input.parameter())));
    let smallest = sizes
        .min_by_key(|size| size.0)
        .filter(|&(size, _)| size as f64 * least < SAMPLES_PER_EVENT);
    let warning = |(size, name): (usize, &str)| {
        let needed = (SAMPLES_PER_EVENT / least).ceil();
        format!(
            "the sample for `{name}` is too small to speak for a tail of {}: it has {size} values, and that takes about {needed}; \
             the verdict holds for these values only",
            limit(least)
        )
    };
    smallest.map(warning).into_iter().collect()
}

/// How often a broken goal's event happens: "about once in 2,300 calls (4.3e-4, proved)".
fn figure(goal: &Goal) -> String {
    let known = goal.known;
    if !known.is_known() || known.estimate < 1e-15 {
        let (size, method) = (Known::probability(known), known.method);
        let least = limit(goal.limit);
        return match size {
            Known::Nothing => format!("with probability above {least} ({method})"),
            Known::AtMost(_) => format!("with probability above {least} and {size} ({method})"),
            _ => format!("with probability {size} ({method})"),
        };
    }
    format!(
        "{} ({}, {})",
        frequency(known.estimate),
        probability(known.estimate),
        known.method
    )
}

/// What is known of an undecided goal.
fn what_is_known(goal: &Goal) -> String {
    let known = goal.known;
    let (bound, method) = (limit(rounded_up(known.bound, 3)), known.method);
    match Known::probability(known) {
        Known::About(guess) => format!(
            "the probability is about {}, and at most {bound} ({method})",
            limit(guess)
        ),
        Known::AtMost(_) if known.estimate == 0.0 => {
            format!(
                "no such call was seen, but the probability is only known to be at most {bound} ({method})"
            )
        }
        Known::Nothing => "the probability is unknown".to_owned(),
        size => format!("the probability is {size} ({method})"),
    }
}

fn way_out(contract: &Contract, goal: &Goal) -> String {
    if goal.limit == 0.0 {
        return "a limit of 0 asks for a proof over the whole range of every input; `.truncate(a, b)` bounds an input".to_owned();
    }
    format!(
        "the work budget ended with the question open; `effort = {}` gives it ten times more",
        10.0 * contract.effort
    )
}

/// "max_overflow is 1e-6".
fn limit_text(contract: &Contract, goal: &Goal) -> String {
    let is_default = match goal.question {
        Question::Overflow => contract.max_overflow.is_none(),
        Question::Nan => contract.max_nan.is_none(),
        _ => false,
    };
    format!(
        "{} is {}{}",
        item_name(goal.question),
        limit(goal.limit),
        if is_default { " by default" } else { "" }
    )
}

/// A larger limit that passes.
fn limit_help(advisor: &mut Advisor, goal: &Goal) -> Option<String> {
    let known = goal.known;
    let mut candidates = [
        1.3 * known.estimate,
        2.0 * known.estimate,
        1.3 * known.bound,
        10.0 * known.bound,
    ]
    .map(|p| rounded_up(p, 1));
    candidates.sort_by(f64::total_cmp);
    let larger = candidates
        .into_iter()
        .filter(|&candidate| goal.limit < candidate && candidate <= MOST_SUGGESTED);
    let (passing, _) = advisor.first_passing(larger, |candidate| (goal.question, candidate))?;
    Some(format!(
        "if that is acceptable, `{} = {}` passes",
        item_name(goal.question),
        limit(passing)
    ))
}

/// "this sum".
fn operation(step: &Step) -> String {
    match step.action {
        Action::Draw(_) => "this input".to_owned(),
        Action::Literal(_) => "this literal".to_owned(),
        Action::Apply(Op::Add) => "this sum".to_owned(),
        Action::Apply(Op::Sub) => "this difference".to_owned(),
        Action::Apply(Op::Mul) => "this product".to_owned(),
        Action::Apply(Op::Div) => "this quotient".to_owned(),
        Action::Apply(op) if is_conversion(op) => "this conversion".to_owned(),
        Action::Apply(Op::Against) => "this result".to_owned(),
        Action::Apply(op) if op.is_on_bits() => "this operation on bits".to_owned(),
        Action::Apply(Op::Lt | Op::Le | Op::Eq) => "this comparison".to_owned(),
        Action::Apply(Op::RepeatedPower) => "this `powi`".to_owned(),
        Action::Apply(op) => format!("this `{}`", op.name()),
    }
}
