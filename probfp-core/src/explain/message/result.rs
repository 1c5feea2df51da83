//! The messages for a result that leaves its range or has too much rounding error.

use super::{figure, operation, widening};
use crate::explain::advisor::Advisor;
use crate::explain::quantiles::ErrorSamples;
use crate::explain::range::range;
use crate::explain::shares::shares_in_examples;
use crate::explain::wording::{self, Known, item_name, limit, literal, number, output_item};
use crate::methods::goal::Goal;
use crate::{Blame, Cause, Problem, Question, Share};
use probfp_runtime::Format;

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
        match output_item(found.bound.0, found.bound.1) {
            Some(item) => helps.push(format!("`{item}` passes ({})", found.method)),
            None => notes.push("no finite end was found to pass".to_owned()),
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
    let main = shares_in_examples(model, calls).first().copied();
    if let Some((share, step)) = main.and_then(|share| {
        Some((
            share,
            model
                .program
                .nodes
                .iter()
                .rposition(|node| node.site == share.site)?,
        ))
    }) {
        notes.push(cause(
            share,
            &operation(&model.tape.steps[step]),
            model.program.nodes[step].format,
        ));
        helps.extend(
            widening::advice(advisor, step, question, goal.limit)
                .map(|change| format!("it passes if {change}")),
        );
    }
    if quantile.bound.is_finite() {
        helps.push(format!(
            "`{} = {}` passes ({})",
            item_name(question),
            limit(quantile.bound),
            quantile.method
        ));
    }
    Problem {
        blame: main.map_or(Blame::Item(question), |share| Blame::Site(share.site)),
        headline,
        notes,
        helps,
    }
}

fn cause(share: Share, this: &str, format: Format) -> String {
    let why = match share.cause {
        Cause::Rounding => String::new(),
        Cause::Literal => format!(", as a fixed bias: {format} cannot hold it"),
        Cause::Cancellation => ", through cancellation: a later subtraction of nearly equal values magnifies its rounding".to_owned(),
        Cause::Absorption => ", by absorption: its smaller operand is lost beside the larger".to_owned(),
        Cause::Underflow => format!(", as it falls under {}, where {format} loses precision", number(format.min_normal())),
        Cause::Overflow => format!(", as it overflows {format}"),
        Cause::Branch => ", as it goes another way in real arithmetic".to_owned(),
    };
    format!("{this} causes {:.0}% of it{why}", 100.0 * share.fraction)
}
