//! What a function promises, and the probabilities that decide it.

/// The bounds of an attribute. `None` stands for an item that was left out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contract {
    /// The lower end of `output`.
    pub low: Option<f64>,
    /// The upper end of `output`.
    pub high: Option<f64>,
    /// `confidence`, strictly between 0 and 1.
    pub confidence: f64,
    /// `max_overflow`; α when left out.
    pub max_overflow: Option<f64>,
    /// `max_nan`; α when left out.
    pub max_nan: Option<f64>,
    /// `max_underflow`.
    pub max_underflow: Option<f64>,
    /// `max_subnormal`.
    pub max_subnormal: Option<f64>,
    /// `max_error`.
    pub max_error: Option<f64>,
    /// `max_rel_error`.
    pub max_rel_error: Option<f64>,
    /// Whether error is measured from the rounded arguments.
    pub exact_inputs: bool,
    /// The multiplier of the work budget.
    pub effort: f64,
}

impl Default for Contract {
    fn default() -> Self {
        Self {
            low: None,
            high: None,
            confidence: 0.9999,
            max_overflow: None,
            max_nan: None,
            max_underflow: None,
            max_subnormal: None,
            max_error: None,
            max_rel_error: None,
            exact_inputs: false,
            effort: 1.0,
        }
    }
}

/// An event of one call. Where it concerns the result, its probability is that of the worst
/// component.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Question {
    /// Something on the path taken overflows.
    Overflow,
    /// Any returned value is NaN.
    Nan,
    /// Something non-zero on the path taken is rounded to zero.
    Underflow,
    /// An input, or an operation on the path taken, gives a subnormal.
    Subnormal,
    /// The result is less than this.
    Below(f64),
    /// The result is greater than this.
    Above(f64),
    /// The result's absolute error is greater than this.
    Error(f64),
    /// The result's relative error is greater than this.
    RelativeError(f64),
}

impl Contract {
    /// α = 1 − confidence, as the decimal subtraction gives it.
    pub fn alpha(&self) -> f64 {
        // In binary, 1 − 0.9999 is 9.9999999999989e-5.
        let digits = self.confidence.to_string().len().saturating_sub(2);
        format!("{:.digits$}", 1.0 - self.confidence)
            .parse()
            .unwrap_or(1.0 - self.confidence)
    }

    /// Each event that the contract limits, with the most that its probability may be.
    pub fn limits(&self) -> Vec<(Question, f64)> {
        let alpha = self.alpha();
        [
            Some((Question::Overflow, self.max_overflow.unwrap_or(alpha))),
            Some((Question::Nan, self.max_nan.unwrap_or(alpha))),
            self.max_underflow.map(|limit| (Question::Underflow, limit)),
            self.max_subnormal.map(|limit| (Question::Subnormal, limit)),
            self.low.map(|end| (Question::Below(end), alpha / 2.0)),
            self.high.map(|end| (Question::Above(end), alpha / 2.0)),
            self.max_error.map(|error| (Question::Error(error), alpha)),
            self.max_rel_error
                .map(|error| (Question::RelativeError(error), alpha)),
        ]
        .into_iter()
        .flatten()
        .filter(|&(_, limit)| limit < 1.0)
        .collect()
    }
}
