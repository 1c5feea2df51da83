//! Numbers as messages show them.

use crate::{ErrorQuantile, Probability, Question, Range};
use std::fmt;

/// A floor under this only says that an event is possible.
const MERELY_POSSIBLE: f64 = 1e-100;
/// A floor that is further under its bound is not worth showing.
const TELLING_FLOOR: f64 = 1e-6;

/// `x` to about four significant digits.
pub fn number(x: f64) -> String {
    literal(nearest(x, 4))
}

/// A probability to two significant digits.
pub fn probability(p: f64) -> String {
    match nearest(p, 2) {
        // Rounding must not turn "nearly always" into "always".
        1.0 if p < 1.0 => "over 0.99".to_owned(),
        p => limit(p),
    }
}

/// What is known of a quantity that cannot be negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Known {
    /// A guess that is good to about the digits that it has.
    About(f64),
    /// A floor and a bound, rounded outwards.
    Between(f64, f64),
    /// Only a bound, rounded up.
    AtMost(f64),
    /// Only a floor, rounded down.
    AtLeast(f64),
    /// Nothing.
    Nothing,
}

impl Known {
    /// What is known of a probability.
    pub fn probability(p: Probability) -> Self {
        match p.is_known() {
            // Rounding must not turn "nearly always" into "always".
            true if p.estimate < 1.0 && nearest(p.estimate, 2) == 1.0 => {
                Self::AtLeast(rounded_down(p.floor, 2))
            }
            true if p.estimate > MERELY_POSSIBLE || p.bound == 0.0 => Self::About(nearest(
                p.estimate,
                if p.margin <= 0.005 * p.estimate { 3 } else { 2 },
            )),
            _ => Self::between(p.floor, p.bound, 1.0),
        }
    }

    /// What is known of an error at a confidence.
    pub fn error(error: ErrorQuantile) -> Self {
        match error.is_estimated {
            true => Self::About(nearest(error.estimate, 2)),
            false => Self::between(error.floor, error.bound, f64::INFINITY),
        }
    }

    fn between(floor: f64, bound: f64, most: f64) -> Self {
        let (floor, bound) = (rounded_down(floor, 2), rounded_up(bound, 2));
        let is_telling = bound >= most || floor > TELLING_FLOOR * bound;
        match (floor > MERELY_POSSIBLE && is_telling, bound < most) {
            (true, true) => Self::Between(floor, bound),
            (true, false) => Self::AtLeast(floor),
            (false, true) => Self::AtMost(bound),
            (false, false) => Self::Nothing,
        }
    }
}

impl fmt::Display for Known {
    /// The words after "it is".
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::About(f64::INFINITY) => f.write_str("infinite"),
            Self::About(guess) => write!(f, "about {}", limit(guess)),
            Self::Between(floor, bound) => {
                write!(f, "between {} and {}", limit(floor), limit(bound))
            }
            Self::AtMost(bound) => write!(f, "at most {}", limit(bound)),
            Self::AtLeast(floor) => write!(f, "at least {}", limit(floor)),
            Self::Nothing => f.write_str("unknown"),
        }
    }
}

/// How often something with this probability happens: "about once in 2,300 calls".
pub fn frequency(p: f64) -> String {
    match p {
        0.995.. => "in practically every call".to_owned(),
        0.05.. => format!("in about {:.0}% of calls", 100.0 * p),
        1e-15.. => format!(
            "about once in {} calls",
            grouped(nearest(1.0 / p, 2) as u64)
        ),
        _ => "very rarely".to_owned(),
    }
}

/// A probability or an error as an attribute takes it, with all its digits.
pub fn limit(x: f64) -> String {
    if x != 0.0 && x < 0.01 {
        format!("{x:e}")
    } else {
        literal(x)
    }
}

/// The attribute item for a range, with all its digits; `None` if neither end is finite.
pub fn output_item(low: f64, high: f64) -> Option<String> {
    let end = |x: f64| format!("{:?}", x.clamp(f64::MIN, f64::MAX) + 0.0);
    match (low > f64::NEG_INFINITY, high < f64::INFINITY) {
        (true, true) => Some(format!("output = {}..={}", end(low), end(high))),
        (true, false) => Some(format!("output = {}..", end(low))),
        (false, true) => Some(format!("output = ..={}", end(high))),
        (false, false) => None,
    }
}

/// The two ends of a range, with enough digits to tell them apart.
pub fn range(low: f64, high: f64) -> String {
    pair((low, high), 4 + shared_digits(low, high))
}

/// A central range with the digits that are known, or else the ends that it is known to lie within.
///
/// An end has more digits where they tell it from one of the `limits`.
pub fn central_range(found: Range, limits: &[f64]) -> Option<String> {
    let (low, high) = found.estimate;
    // An end that is lost in its margin shows as 0, if that margin is little of the width.
    let is_known = |end: f64, margin: f64| margin < end.abs() || margin <= (high - low) / 20.0;
    let margins = found
        .margins
        .filter(|margins| is_known(low, margins.0) && is_known(high, margins.1));
    let Some((low_margin, high_margin)) = margins else {
        return (low.is_finite() || high.is_finite())
            .then(|| format!("within {}", pair(found.bound, 17)));
    };
    let most = 4 + shared_digits(low, high);
    let shown = |end: f64, margin: f64| {
        // The last digit may be off by a few units.
        let known = match margin {
            0.0 => most,
            _ if margin >= end.abs() => return 0.0,
            _ => ((1.7 + (end.abs() / margin).log10()) as usize).min(most),
        };
        let is_mistaken = |short: &f64| limits.contains(short) && (end - short).abs() > margin;
        let mut shorts = (known..17).map(|digits| nearest(end, digits));
        shorts.find(|short| !is_mistaken(short)).unwrap_or(end)
    };
    Some(pair((shown(low, low_margin), shown(high, high_margin)), 17))
}

fn pair((low, high): (f64, f64), digits: usize) -> String {
    format!(
        "[{}, {}]",
        literal(nearest(low, digits)),
        literal(nearest(high, digits))
    )
}

/// The attribute item that asks a question.
pub fn item_name(question: Question) -> &'static str {
    match question {
        Question::Overflow => "max_overflow",
        Question::Nan => "max_nan",
        Question::Underflow => "max_underflow",
        Question::Subnormal => "max_subnormal",
        Question::Below(_) | Question::Above(_) => "output",
        Question::Error(_) => "max_error",
        Question::RelativeError(_) => "max_rel_error",
    }
}

/// `x` with all its digits, in the shorter notation.
pub fn literal(x: f64) -> String {
    if x == 0.0 || !x.is_finite() || (1e-3..1e7).contains(&x.abs()) {
        format!("{}", x + 0.0)
    } else {
        format!("{x:e}")
    }
}

/// How many leading digits two different numbers have in common, about.
pub fn shared_digits(a: f64, b: f64) -> usize {
    let ratio = a.abs().max(b.abs()) / (a - b).abs();
    if ratio.is_finite() {
        ratio.log10().clamp(0.0, 13.0) as usize
    } else {
        0
    }
}

/// The nearest decimal with this many significant digits.
pub fn nearest(x: f64, digits: usize) -> f64 {
    format!("{x:.*e}", digits - 1)
        .parse()
        .ok()
        .filter(|rounded: &f64| rounded.is_finite())
        .unwrap_or(x)
}

/// The least decimal with this many significant digits that is not below `x`.
pub fn rounded_up(x: f64, digits: usize) -> f64 {
    let rounded = nearest(x, digits);
    if rounded >= x {
        return rounded;
    }
    let unit = 10f64.powf(x.abs().log10().floor() + 1.0 - digits as f64);
    nearest(rounded + unit, digits).max(x)
}

/// The greatest decimal with this many significant digits that is not above `x`.
pub fn rounded_down(x: f64, digits: usize) -> f64 {
    -rounded_up(-x, digits)
}

/// "`a`, `b` and `c`".
pub fn listed(names: &[&str]) -> String {
    match names {
        [first @ .., last] if !first.is_empty() => format!("`{}` and `{last}`", first.join("`, `")),
        _ => format!("`{}`", names.concat()),
    }
}

/// A count with commas between its thousands.
pub fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Method;

    #[test]
    fn a_probability_is_shown_as_well_as_it_is_known() {
        let shown = |floor, bound| {
            Known::probability(Probability::enclosed(floor, bound, Method::Proved)).to_string()
        };
        assert_eq!(shown(4.33e-4, 4.35e-4), "about 4.34e-4");
        assert_eq!(shown(4.2e-4, 4.4e-4), "about 4.3e-4");
        assert_eq!(shown(3.55e-4, 4.95e-4), "between 3.5e-4 and 5e-4");
        assert_eq!(shown(0.835, 1.0), "at least 0.83");
        assert_eq!(shown(0.9999, 1.0), "at least 0.99");
        assert_eq!(shown(1e-300, 1.25e-6), "at most 1.3e-6");
        assert_eq!(shown(0.0, 1.0), "unknown");
    }

    #[test]
    fn a_range_is_shown_as_well_as_it_is_known() {
        let shown = |estimate, margins, limits: &[f64]| {
            let (estimate_method, method) = (Method::Sampled, Method::Sampled);
            central_range(
                Range {
                    estimate,
                    margins,
                    estimate_method,
                    bound: estimate,
                    method,
                },
                limits,
            )
        };
        assert_eq!(
            shown((-1.7654, 1.8123), Some((0.2, 0.2)), &[]).unwrap(),
            "[-1.8, 1.8]"
        );
        assert_eq!(
            shown((0.5, 1.00000012), Some((0.0, 0.0)), &[1.0]).unwrap(),
            "[0.5, 1.0000001]"
        );
        assert_eq!(
            shown((0.0, f64::INFINITY), None, &[]).unwrap(),
            "within [0, inf]"
        );
        assert_eq!(
            shown((1.2e-23, 2406.0), Some((0.1, 20.0)), &[]).unwrap(),
            "[0, 2410]"
        );
        assert_eq!(
            shown((351.0, 4640.0), Some((900.0, 20.0)), &[]).unwrap(),
            "within [351, 4640]"
        );
        assert_eq!(shown((f64::NEG_INFINITY, f64::INFINITY), None, &[]), None);
    }

    #[test]
    fn numbers_are_short_and_round_the_right_way() {
        assert_eq!(frequency(4.3e-4), "about once in 2,300 calls");
        assert_eq!(
            (probability(4.34e-4).as_str(), probability(0.9996).as_str()),
            ("4.3e-4", "over 0.99")
        );
        assert_eq!(
            [1.231, -1.239, 999.1, 2.0].map(|x| rounded_up(x, 3)),
            [1.24, -1.23, 1000.0, 2.0]
        );
        assert_eq!(range(51.476_831, 51.476_972), "[51.476831, 51.476972]");
        assert_eq!(output_item(-0.0, f64::INFINITY).unwrap(), "output = 0.0..");
    }
}
