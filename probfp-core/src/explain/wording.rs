//! Numbers as messages show them.

use crate::Question;

/// `x` to about four significant digits.
pub fn number(x: f64) -> String {
    literal(nearest(x, 4))
}

/// A probability to two significant digits.
pub fn probability(p: f64) -> String {
    match nearest(p, 2) {
        // Rounding must not turn "nearly always" into "always".
        1.0 if p < 1.0 => "0.99".to_owned(),
        p => limit(p),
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
    let digits = 4 + shared_digits(low, high);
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
    let unit = 10f64.powi(x.abs().log10().floor() as i32 + 1 - digits as i32);
    nearest(rounded + unit, digits).max(x)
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

    #[test]
    fn numbers_are_short_and_round_the_right_way() {
        assert_eq!(frequency(4.3e-4), "about once in 2,300 calls");
        assert_eq!(
            (probability(4.34e-4).as_str(), probability(0.9996).as_str()),
            ("4.3e-4", "0.99")
        );
        assert_eq!(
            [1.231, -1.239, 999.1, 2.0].map(|x| rounded_up(x, 3)),
            [1.24, -1.23, 1000.0, 2.0]
        );
        assert_eq!(range(51.476_831, 51.476_972), "[51.476831, 51.476972]");
        assert_eq!(output_item(-0.0, f64::INFINITY).unwrap(), "output = 0.0..");
    }
}
