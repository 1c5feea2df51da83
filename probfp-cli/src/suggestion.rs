//! A contract to paste, for a function that has no bounds yet.

use crate::subject::Kernel;
use probfp_core::{Check, Contract, Probability, Question, Survey, Verdict, wording};

/// The items of a contract that the survey supports, with an error bound if that passes too.
pub fn suggest(kernel: &Kernel, survey: &Survey) -> Option<String> {
    let mut contract = kernel.contract().clone();
    let alpha = contract.alpha();
    let (low, high) = survey
        .range
        .map_or((f64::NAN, f64::NAN), |range| range.bound);
    contract.low = Some(low).filter(|end| end.is_finite());
    contract.high = Some(high).filter(|end| end.is_finite());
    contract.max_overflow = allowance(survey.overflow, alpha);
    contract.max_nan = allowance(survey.nan, alpha);
    let error = survey.error.as_ref().map(|error| error.absolute.bound);
    [
        error.filter(|&bound| bound > 0.0 && bound.is_finite()),
        None,
    ]
    .into_iter()
    .find_map(|max_error| {
        contract.max_error = max_error;
        // What the survey has passed is not sampled again, unless error makes each sample dearer.
        let mut open = contract.clone();
        if max_error.is_none() {
            (open.low, open.high) = (None, None);
        }
        for check in survey
            .outcome
            .checks
            .iter()
            .filter(|check| check.verdict() == Verdict::Pass)
        {
            match check.question {
                Question::Overflow if check.limit <= open.max_overflow.unwrap_or(alpha) => {
                    open.max_overflow = Some(1.0)
                }
                Question::Nan if check.limit <= open.max_nan.unwrap_or(alpha) => {
                    open.max_nan = Some(1.0)
                }
                _ => {}
            }
        }
        let checks = probfp_core::decide(kernel.program(), &open);
        let passes = checks
            .iter()
            .map(Check::verdict)
            .all(|verdict| verdict == Verdict::Pass);
        Some(items(&contract)).filter(|items| passes && !items.is_empty())
    })
}

/// A limit with some room above the probability, where the default of α would not do.
fn allowance(probability: Probability, alpha: f64) -> Option<f64> {
    (probability.bound > alpha).then(|| wording::rounded_up(1.2 * probability.bound, 2).min(1.0))
}

fn items(contract: &Contract) -> String {
    let limits = [
        ("max_overflow", contract.max_overflow),
        ("max_nan", contract.max_nan),
        ("max_error", contract.max_error),
    ];
    let limits = limits
        .into_iter()
        .filter_map(|(name, limit)| Some(format!("{name} = {}", wording::limit(limit?))));
    let output = wording::output_item(
        contract.low.unwrap_or(f64::NEG_INFINITY),
        contract.high.unwrap_or(f64::INFINITY),
    );
    output
        .into_iter()
        .chain(limits)
        .collect::<Vec<_>>()
        .join(", ")
}
