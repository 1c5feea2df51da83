//! The paragraph that tells readers of a function's documentation what was checked.

use probfp_core::wording::{Known, limit, literal, rounded_up};
use probfp_core::{Check, Outcome, Question, Verdict};
use probfp_syntax::Lowered;
use proc_macro2::TokenStream;
use quote::quote;

/// Attributes to put after the function's own. Without an outcome they give only the limits.
pub fn attributes(lowered: &Lowered, outcome: Option<&Outcome>) -> TokenStream {
    let mut text = String::from(if lowered.is_analysed {
        "**Contract checked by `probfp`**"
    } else {
        "**Contract tested by `probfp`, not analysed,**"
    });
    if !lowered.inputs.is_empty() {
        text += &format!(" for `{}`", lowered.inputs.join("`, `"));
    }
    if let Some(format) = lowered.precision {
        text += &format!(", computed in `{format}`");
    }
    if !lowered.keep.is_empty() {
        text += &format!(" but for `{}`", lowered.keep.join("`, `"));
    }
    if lowered.program.flushes {
        text += ", with subnormals flushed to zero";
    }
    if let Some(reference) = &lowered.reference {
        text += &format!(", with error measured from `` {reference} ``");
    }
    let statements: Vec<String> = match outcome {
        Some(outcome) => outcome
            .checks
            .iter()
            .map(|check| format!("{}: {}", claim(check.question, check.limit), finding(check)))
            .collect(),
        None => lowered
            .contract
            .limits()
            .into_iter()
            .map(|(question, most)| claim(question, most))
            .collect(),
    };
    text += if statements.is_empty() {
        ": it sets no limit."
    } else {
        ":"
    };
    let items = statements.iter().map(|statement| format!(" - {statement}"));
    // The leading space matches that of `///` comments, which rustdoc strips from all lines alike.
    let blank = String::new;
    let lines = [blank(), format!(" {text}"), blank()]
        .into_iter()
        .chain(items)
        .chain([blank()]);
    quote!(#(#[doc = #lines])*)
}

fn claim(question: Question, most: f64) -> String {
    let event = match question {
        Question::Overflow => "overflow".into(),
        Question::Nan => "NaN".into(),
        Question::Underflow => "underflow".into(),
        Question::Subnormal => "a subnormal".into(),
        Question::Below(end) => format!("result < {}", literal(end)),
        Question::Above(end) => format!("result > {}", literal(end)),
        Question::Error(size) => format!("error > {}", limit(size)),
        Question::RelativeError(size) => format!("relative error > {}", limit(size)),
    };
    format!("`P({event}) ≤ {}`", limit(most))
}

fn finding(check: &Check) -> String {
    let found = check.probability;
    let finding = match check.verdict() {
        Verdict::Pass if found.bound == 0.0 => "it never happens".into(),
        Verdict::Pass => format!(
            "it is at most {}",
            limit(rounded_up(found.bound, 2).min(check.limit))
        ),
        Verdict::Undecided => format!("**undecided**, it is {}", Known::probability(found)),
        Verdict::Fail => format!("**broken**, it is {}", Known::probability(found)),
    };
    format!("{finding} ({})", found.method)
}
