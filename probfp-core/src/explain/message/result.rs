//! The messages for a result that leaves its range or has too much rounding error.

use super::{figure, operation};
use crate::arithmetic::error::cancellation;
use crate::arithmetic::model::Model;
use crate::arithmetic::trace::Trace;
use crate::explain::advisor::Advisor;
use crate::explain::quantiles::ErrorSamples;
use crate::explain::range::range;
use crate::explain::repair::{self, Fault, widening};
use crate::explain::shares::shares_in_examples;
use crate::explain::wording::{self, Known, item_name, limit, literal, number, output_item};
use crate::methods::goal::Goal;
use crate::{Blame, Cause, Problem, Question, Share};
use probfp_runtime::{Format, Op};

/// One problem for the ends of `output` that are broken or undecided.
pub(super) fn range_problem(advisor: &mut Advisor, goals: &[&Goal]) -> Problem {
    let (name, contract) = (&advisor.model.program.name, advisor.contract);
    let side = |goal: &&Goal| {
        let side = match goal.question {
            Question::Below(end) => format!("below {}", literal(end)),
            Question::Above(end) => format!("above {}", literal(end)),
            _ => String::new(),
        };
        if goal.is_broken() {
            format!("{side} {}", figure(goal))
        } else {
            side
        }
    };
    let sides: Vec<String> = goals.iter().map(side).collect();
    let allowed = format!(
        "confidence {} allows {} on each side",
        contract.confidence,
        limit(goals[0].limit)
    );
    let headline = if goals[0].is_broken() {
        format!(
            "the result of `{name}` is {}; {allowed}",
            sides.join(" and ")
        )
    } else {
        format!(
            "cannot tell whether the result of `{name}` is {} too often; {allowed}",
            sides.join(" or ")
        )
    };

    let (mut notes, mut helps) = (Vec::new(), Vec::new());
    if let Some(found) = range(advisor) {
        let limits: Vec<f64> = contract.low.into_iter().chain(contract.high).collect();
        notes.push(match wording::central_range(found, &limits) {
            Some(ends) => format!(
                "its central range at that confidence is {ends} ({})",
                found.estimate_method
            ),
            None => "its central range at that confidence is unknown".to_owned(),
        });
        // A range that drops an end which was asked for is no answer.
        let (low, high) = found.bound;
        let keeps_ends = (contract.low.is_none() || low.is_finite())
            && (contract.high.is_none() || high.is_finite());
        match output_item(low, high).filter(|_| keeps_ends) {
            Some(item) => helps.push(format!("`{item}` passes ({})", found.method)),
            None => notes.push("no such range with finite ends was found to pass".to_owned()),
        }
    }
    Problem {
        blame: Blame::Item(goals[0].question),
        headline,
        notes,
        helps,
    }
}

/// The problem of an error limit, given calls that pass it.
pub(super) fn error_problem(
    advisor: &mut Advisor,
    goal: &Goal,
    samples: &ErrorSamples,
    calls: &[Vec<f64>],
) -> Problem {
    let (model, question) = (advisor.model, goal.question);
    let (kind, size, ask): (_, _, fn(f64) -> Question) = match question {
        Question::RelativeError(size) => ("relative error", size, Question::RelativeError),
        Question::Error(size) if model.program.has_reference() => ("error", size, Question::Error),
        Question::Error(size) => ("rounding error", size, Question::Error),
        _ => unreachable!("only error limits have this message"),
    };
    let subject = format!(
        "the {kind} of `{}` passes {} = {}",
        model.program.name,
        item_name(question),
        limit(size)
    );
    let allowed = format!(
        "confidence {} allows {}",
        advisor.contract.confidence,
        limit(goal.limit)
    );
    let headline = if goal.is_broken() {
        format!("{subject} {}; {allowed}", figure(goal))
    } else {
        format!("cannot tell whether {subject} too often; {allowed}")
    };

    let quantile = samples.quantile(advisor, ask);
    let mut notes = vec![match Known::error(quantile) {
        Known::Nothing => format!("the {kind} at that confidence is unknown"),
        size @ Known::AtMost(_) => format!(
            "the {kind} at that confidence is {size} ({})",
            quantile.method
        ),
        size => format!("the {kind} at that confidence is {size} (sampled)"),
    }];
    let mut helps = Vec::new();
    let main = main_cause(model, calls);
    if let Some((share, step)) = main {
        notes.push(cause(
            share,
            &operation(&model.tape.steps[step]),
            model.program.nodes[step].format,
        ));
        if goal.is_broken() {
            let fault = Fault {
                model,
                question,
                step,
                calls,
            };
            helps.extend(repair::find(advisor, &fault));
        }
        let change = (share.cause != Cause::Reference)
            .then(|| widening::advice(advisor, step, question, goal.limit));
        helps.extend(
            change
                .flatten()
                .map(|change| format!("it passes if {change}")),
        );
    }
    // An error as large as the result bounds nothing.
    let most = if let Question::RelativeError(_) = question {
        1.0
    } else {
        f64::INFINITY
    };
    if quantile.bound < most {
        helps.push(format!(
            "`{} = {}` passes ({})",
            item_name(question),
            limit(quantile.bound),
            quantile.method
        ));
    }
    Problem {
        blame: main.map_or(Blame::Item(question), |(share, _)| Blame::Site(share.site)),
        headline,
        notes,
        helps,
    }
}

/// The greatest share of the error in these calls, and a step at its site. The roundings that a
/// subtraction magnifies are put down to that subtraction.
fn main_cause(model: &Model, calls: &[Vec<f64>]) -> Option<(Share, usize)> {
    let (shares, nodes) = (shares_in_examples(model, calls), &model.program.nodes);
    let main = *shares.first()?;
    let cancelling = |draws: &Vec<f64>| {
        let trace = Trace::new(&model.tape, draws);
        model
            .outputs
            .iter()
            .find_map(|&output| cancellation(&trace, output))
    };
    if main.cause == Cause::Cancellation
        && let Some(step) = calls.iter().find_map(cancelling)
    {
        let magnified = shares
            .iter()
            .filter(|share| share.cause == Cause::Cancellation);
        return Some((
            Share {
                site: nodes[step].site,
                fraction: magnified.map(|share| share.fraction).sum(),
                ..main
            },
            step,
        ));
    }
    // A site also holds the nodes that join its branches, or that saturate its result.
    let at_site = (0..nodes.len()).filter(|&step| nodes[step].site == main.site);
    let rank = |&step: &usize| match model.tape.steps[step].op() {
        Op::Against => 3 * usize::from(main.cause == Cause::Reference),
        Op::Select | Op::Saturate | Op::And | Op::Or | Op::Not | Op::IsNan => 0,
        _ if model.tape.steps[step].constant.is_some() => 1,
        _ => 2,
    };
    Some((main, at_site.max_by_key(rank)?))
}

fn cause(share: Share, this: &str, format: Format) -> String {
    let why = match share.cause {
        Cause::Rounding => String::new(),
        Cause::Literal => format!(", as a fixed bias: {format} cannot hold it"),
        Cause::Cancellation => {
            ", through cancellation: its operands are nearly equal, which magnifies their rounding"
                .to_owned()
        }
        Cause::Reference => {
            return format!(
                "{:.0}% of it is there in real arithmetic too",
                100.0 * share.fraction
            );
        }
        Cause::Absorption => {
            ", by absorption: its smaller operand is lost beside the larger".to_owned()
        }
        Cause::Underflow => format!(
            ", as it falls under {}, where {format} loses precision",
            number(format.min_normal())
        ),
        Cause::Overflow => format!(", as it overflows {format}"),
        Cause::Branch => ", as it goes another way in real arithmetic".to_owned(),
    };
    format!("{this} causes {:.0}% of it{why}", 100.0 * share.fraction)
}
