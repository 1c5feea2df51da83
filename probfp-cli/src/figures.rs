//! Figures as tables and plots show them.

use probfp_core::wording::{Known, literal, nearest, rounded_up, shared_digits};
use probfp_core::{Cause, Probability, Range, wording};

/// What stands for a figure of which nothing is known.
pub const UNKNOWN: &str = "unknown";

/// `x` to this many significant digits, without trailing zeros.
pub fn significant(x: f64, digits: usize) -> String {
    literal(nearest(x, digits))
}

/// A number for a table.
pub fn number(x: f64) -> String {
    significant(x, 3)
}

/// An upper bound, short and still one.
pub fn bound(x: f64) -> String {
    literal(rounded_up(x, 2))
}

/// The significant digits that tell the numbers of a range apart.
pub fn digits_to_tell(low: f64, high: f64) -> usize {
    4 + shared_digits(low, high)
}

pub fn range((low, high): (f64, f64)) -> String {
    wording::range(low, high)
}

/// The central range, as far as it is known.
pub fn central_range(range: Range) -> Option<String> {
    wording::central_range(range, &[])
}

/// The estimate, or else the ends that are known.
pub fn known(known: Known) -> Option<String> {
    Some(match known {
        Known::About(guess) => literal(guess),
        Known::Between(floor, bound) => format!("{}..{}", literal(floor), literal(bound)),
        Known::AtMost(bound) => format!("≤ {}", literal(bound)),
        Known::AtLeast(floor) => format!("≥ {}", literal(floor)),
        Known::Nothing => return None,
    })
}

/// A probability, as far as it is known.
pub fn probability(probability: Probability) -> Option<String> {
    known(Known::probability(probability))
}

/// A mean, with its margin where that reaches its second digit.
pub fn mean(mean: f64, margin: f64) -> Option<String> {
    Some(match margin / mean.abs() {
        _ if !margin.is_finite() => return None,
        1.0.. => format!("0 ± {}", bound(margin + mean.abs())),
        0.05.. => format!(
            "{} ± {}",
            significant(mean, 2),
            literal(rounded_up(margin, 1))
        ),
        _ => significant(mean, 2),
    })
}

/// A part of the whole; nothing for a part too small to matter.
pub fn share(fraction: f64) -> Option<String> {
    (fraction >= 0.005).then(|| format!("{:.0}%", 100.0 * fraction))
}

/// A probability of an operation or a line; nothing for zero.
pub fn risk(probability: f64) -> Option<String> {
    (probability > 0.0).then(|| significant(probability, 2))
}

/// A part of the simulated calls.
pub fn frequency(fraction: f64) -> String {
    format!("{}%", nearest((1e8 * fraction).round() / 1e6, 2))
}

/// A confidence, with all its digits up to the thirteenth.
pub fn percent(fraction: f64) -> String {
    // What is short of certain must not read as 100%.
    let digits = if fraction < 1.0 && fraction > 1.0 - 1e-12 {
        16
    } else {
        13
    };
    format!("{}%", significant(100.0 * fraction, digits))
}

/// A count, with its thousands marked.
pub fn count(count: usize) -> String {
    wording::grouped(count as u64)
}

pub fn cause(cause: Cause) -> &'static str {
    match cause {
        Cause::Rounding => "rounding",
        Cause::Literal => "literal",
        Cause::Cancellation => "cancellation",
        Cause::Absorption => "absorption",
        Cause::Underflow => "underflow",
        Cause::Overflow => "overflow",
        Cause::Branch => "branch",
        Cause::Reference => "reference",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mean_has_no_more_digits_than_its_margin_leaves() {
        let shown = [
            (1.234, 0.01),
            (1.234, 0.25),
            (6e-17, 1.5),
            (0.0, 0.0),
            (1.0, f64::INFINITY),
        ]
        .map(|(x, margin)| mean(x, margin));
        let expected = [
            Some("1.2"),
            Some("1.2 ± 0.3"),
            Some("0 ± 1.5"),
            Some("0"),
            None,
        ];
        assert_eq!(shown.each_ref().map(Option::as_deref), expected);
    }

    #[test]
    fn a_confidence_keeps_its_nines() {
        assert_eq!(
            [0.9999, 0.999999999999].map(percent),
            ["99.99%", "99.9999999999%"]
        );
    }
}
