//! The paragraph that tells readers of a function's documentation what was checked.

use probfp_core::wording::{Known, limit, literal, rounded_up};
use probfp_core::{Check, Outcome, Question, Verdict};
use probfp_syntax::Lowered;
use proc_macro2::TokenStream;
use quote::quote;

/// Attributes to put after the function's own.
pub fn attributes(lowered: &Lowered, outcome: &Outcome) -> TokenStream {
    let mut text = String::from("**Contract checked by `probfp`**");
    if !lowered.program.inputs.is_empty() {
        let laws: Vec<String> = lowered.program.laws().collect();
        text += &format!(" for `{}`", laws.join("`, `"));
    }
    if let Some(format) = lowered.precision {
        text += &format!(", computed in `{format}`");
    }
    text += if outcome.checks.is_empty() {
        ": it sets no limit."
    } else {
        ":"
    };
    let items = outcome
        .checks
        .iter()
        .map(|check| format!(" - {}", statement(check)));
    // The leading space matches that of `///` comments, which rustdoc strips from all lines alike.
    let blank = String::new;
    let lines = [blank(), format!(" {text}"), blank()]
        .into_iter()
        .chain(items)
        .chain([blank()]);
    quote!(#(#[doc = #lines])*)
}

fn statement(check: &Check) -> String {
    let event = match check.question {
        Question::Overflow => "overflow".into(),
        Question::Nan => "NaN".into(),
        Question::Underflow => "underflow".into(),
        Question::Below(end) => format!("result < {}", literal(end)),
        Question::Above(end) => format!("result > {}", literal(end)),
        Question::Error(size) => format!("error > {}", limit(size)),
        Question::RelativeError(size) => format!("relative error > {}", limit(size)),
    };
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
    format!(
        "`P({event}) ≤ {}`: {finding} ({})",
        limit(check.limit),
        found.method
    )
}
