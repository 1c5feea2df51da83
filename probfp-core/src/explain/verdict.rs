//! The entry points: from a verdict alone to every figure.

use crate::arithmetic::model::Model;
use crate::decide::{Analysis, budget};
use crate::explain::advisor::{Advisor, SHOWN_TOLERANCE};
use crate::explain::message::{problems, warnings};
use crate::explain::quantiles::ErrorSamples;
use crate::explain::range;
use crate::explain::shares::{SHARE_STEP_COST, typical_shares};
use crate::methods::goal::Goal;
use crate::methods::sampling::Sampling;
use crate::{
    Check, Contract, ErrorSummary, Outcome, Probability, Program, Question, Survey, Verdict,
};

/// The part of the budget for the message of a failure, and the most for that and the verdict together.
const MESSAGE_SHARE: f64 = 0.6;
const TOTAL_SHARE: f64 = 1.25;
/// The part for the message of a question that stays open, which is to come quickly.
const UNDECIDED_SHARE: f64 = 0.12;
/// The parts of the budget for a survey's range, its error, and each event.
const RANGE_SHARE: f64 = 0.6;
const ERROR_SHARE: f64 = 0.3;
const EVENT_SHARE: f64 = 0.15;
/// The most calls from which the error's shares are found.
const SHARE_CALLS: u64 = 2000;

/// Decides each limit of a contract, with no more work than the verdict needs.
pub fn decide(program: &Program, contract: &Contract) -> Vec<Check> {
    let model = Model::new(program, contract.exact_inputs);
    decided(&model, contract)
        .goals
        .iter()
        .map(Goal::check)
        .collect()
}

/// Whether a contract passes within `share` of its budget, and the work that it took to tell.
pub fn trial(program: &Program, contract: &Contract, share: f64) -> (bool, u64) {
    let model = Model::new(program, contract.exact_inputs);
    let mut analysis = Analysis::new(&model, contract.limits());
    analysis.decide_verdict(budget(contract, share));
    (analysis.goals.iter().all(Goal::is_kept), analysis.spent)
}

/// Decides a contract as [`decide`] does and, if it does not pass, explains why.
pub fn check(program: &Program, contract: &Contract) -> Outcome {
    outcome(&Model::new(program, contract.exact_inputs), contract)
}

/// Checks a contract as [`check`] does, and finds the figures that it leaves open.
pub fn survey(program: &Program, contract: &Contract) -> Survey {
    let model = Model::new(program, contract.exact_inputs);
    let advisor = |share: f64| Advisor::new(&model, contract, share);
    let outcome = outcome(&model, contract);
    let questions = [Question::Overflow, Question::Nan, Question::Underflow];
    let [overflow, nan, underflow] =
        questions.map(|question| measured(&mut advisor(EVENT_SHARE), question, &outcome.checks));
    let subnormal = contract.max_subnormal.map(|_| {
        measured(
            &mut advisor(EVENT_SHARE),
            Question::Subnormal,
            &outcome.checks,
        )
    });
    Survey {
        outcome,
        subnormal,
        range: range::range(&mut advisor(RANGE_SHARE)),
        overflow,
        nan,
        underflow,
        error: error_summary(&mut advisor(ERROR_SHARE)),
    }
}

/// The best guess of the result's central range, without ends that are checked to pass.
pub fn estimate_range(program: &Program, contract: &Contract) -> Option<(f64, f64)> {
    range::estimate(
        &Model::new(program, contract.exact_inputs),
        contract.alpha() / 2.0,
        budget(contract, RANGE_SHARE / 4.0),
    )
}

fn decided<'a>(model: &'a Model<'a>, contract: &Contract) -> Analysis<'a> {
    let mut analysis = Analysis::new(model, contract.limits());
    analysis.decide(budget(contract, 1.0));
    analysis
}

fn outcome(model: &Model, contract: &Contract) -> Outcome {
    let mut analysis = decided(model, contract);
    let used = (analysis.spent as f64 / budget(contract, 1.0).max(1) as f64).min(1.0);
    let is_broken = analysis.goals.iter().any(Goal::is_broken);
    let share = if is_broken {
        MESSAGE_SHARE
    } else {
        UNDECIDED_SHARE
    };
    let mut advisor = Advisor::new(model, contract, share.min(TOTAL_SHARE - used));
    if is_broken {
        advisor.spend(|allowance| ((), analysis.measure_breaches(SHOWN_TOLERANCE, allowance)));
    }
    Outcome {
        checks: analysis.goals.iter().map(Goal::check).collect(),
        problems: problems(&mut advisor, &analysis),
        warnings: warnings(model.program, contract),
    }
}

/// An event's probability for its own sake, and never worse than the contract's check of it.
fn measured(advisor: &mut Advisor, question: Question, checks: &[Check]) -> Probability {
    let own = checks.iter().find(|check| check.question == question);
    if let Some(broken) = own.filter(|check| check.verdict() == Verdict::Fail) {
        // It was measured for its message, and must read the same here.
        return broken.probability;
    }
    let mut goal = advisor.measure(question).goals[0];
    own.into_iter()
        .for_each(|check| goal.learn(check.probability));
    goal.known
}

fn error_summary(advisor: &mut Advisor) -> Option<ErrorSummary> {
    let model = advisor.model;
    model.outputs.first()?;
    let samples = ErrorSamples::new(advisor);
    let shares = advisor.spend(|allowance| {
        let call_cost = SHARE_STEP_COST * model.tape.steps.len() as u64;
        let calls =
            Sampling::new(model).calls((allowance / call_cost).clamp(4, SHARE_CALLS) as usize);
        (
            typical_shares(model, &calls, model.outputs[samples.worst]),
            calls.len() as u64 * call_cost,
        )
    });
    let (absolute, relative) = (
        samples.quantile(advisor, Question::Error),
        samples.quantile(advisor, Question::RelativeError),
    );
    Some(ErrorSummary {
        absolute,
        relative,
        bias: samples.bias.0,
        bias_margin: samples.bias.1,
        shares,
    })
}
