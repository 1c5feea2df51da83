//! What the analysis found.

use crate::{Question, Site};
use std::fmt;

/// What stands behind a bound, strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    /// Interval arithmetic or enumeration.
    Proved,
    /// A value computed from the laws, plus its discretisation error.
    Computed,
    /// A seeded statistical bound, wrong with probability under 10⁻⁶.
    Sampled,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Proved => "proved",
            Self::Computed => "computed",
            Self::Sampled => "sampled",
        })
    }
}

/// A probability, known to lie in `floor..=bound`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Probability {
    /// The best guess.
    pub estimate: f64,
    /// How far the guess may well be off: two deviations of a sample, or all of an enclosure.
    pub margin: f64,
    /// The most that it can be.
    pub bound: f64,
    /// The least that it can be.
    pub floor: f64,
    /// What stands behind the bound.
    pub method: Method,
}

impl Probability {
    /// Whether the estimate is close enough to stand for the probability on its own.
    pub fn is_known(&self) -> bool {
        self.margin <= (0.06 * self.estimate).min(0.015)
    }
}

/// Whether a contract holds, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// It holds.
    Pass,
    /// The budget ended with the question open.
    Undecided,
    /// It is broken.
    Fail,
}

/// One limit of the contract, with the probability that it limits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Check {
    /// The event.
    pub question: Question,
    /// The most that its probability may be.
    pub limit: f64,
    /// What its probability is.
    pub probability: Probability,
}

impl Check {
    /// Whether the limit is kept.
    pub fn verdict(&self) -> Verdict {
        if self.probability.bound <= self.limit {
            Verdict::Pass
        } else if self.probability.floor > self.limit {
            Verdict::Fail
        } else {
            Verdict::Undecided
        }
    }
}

/// Where a message points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Blame {
    /// An operation, conversion, literal or parameter.
    Site(Site),
    /// The attribute item that asks this question, or the attribute if the item was left out.
    Item(Question),
}

/// The message for a limit that is broken or undecided.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// Where it points.
    pub blame: Blame,
    /// The figure against the limit, on one line.
    pub headline: String,
    /// Causes and examples.
    pub notes: Vec<String>,
    /// Changes that were checked to pass.
    pub helps: Vec<String>,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline)?;
        self.notes
            .iter()
            .try_for_each(|note| write!(f, "\n  = note: {note}"))?;
        self.helps
            .iter()
            .try_for_each(|help| write!(f, "\n  = help: {help}"))
    }
}

/// The decision on a contract.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// One for each entry of [`Contract::limits`](crate::Contract::limits).
    pub checks: Vec<Check>,
    /// Empty exactly when the verdict is a pass.
    pub problems: Vec<Problem>,
    /// What limits the meaning of the verdict, such as a data file too small for the tail.
    pub warnings: Vec<String>,
}

impl Outcome {
    /// The worst verdict among the checks.
    pub fn verdict(&self) -> Verdict {
        self.checks
            .iter()
            .map(Check::verdict)
            .max()
            .unwrap_or(Verdict::Pass)
    }
}

/// The central `confidence` range of the result: the envelope over its components.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    /// The best guess; `bound` if there is none.
    pub estimate: (f64, f64),
    /// How far each end of the guess may well be off; `None` if there is no guess.
    pub margins: Option<(f64, f64)>,
    /// What stands behind the guess.
    pub estimate_method: Method,
    /// A slightly wider range with short decimal ends that was checked to pass as `output`.
    /// An end is infinite if no finite one was found to.
    pub bound: (f64, f64),
    /// What stands behind the bound.
    pub method: Method,
}

/// A size of error that is passed with probability at most α.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ErrorQuantile {
    /// The best guess; `bound` if there is none.
    pub estimate: f64,
    /// Whether the samples give a guess that is good to about a fifth.
    pub is_estimated: bool,
    /// A size that the samples show it to reach.
    pub floor: f64,
    /// A slightly larger, short decimal that was checked to pass; infinite if none does.
    pub bound: f64,
    /// What stands behind the bound.
    pub method: Method,
}

/// Why an operation's rounding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// Ordinary rounding of a result or an input.
    Rounding,
    /// A literal that the format cannot hold: a fixed bias.
    Literal,
    /// A later subtraction of nearly equal values magnifies it.
    Cancellation,
    /// A sum loses its smaller operand.
    Absorption,
    /// The result is subnormal or rounds to zero.
    Underflow,
    /// The result leaves the format's range.
    Overflow,
    /// A comparison or a step function goes another way in real arithmetic.
    Branch,
    /// The function differs from its reference in real arithmetic too.
    Reference,
}

/// One site's part in the rounding error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Share {
    /// The operation, literal or parameter.
    pub site: Site,
    /// Its part; the parts sum to 1.
    pub fraction: f64,
    /// Why it matters.
    pub cause: Cause,
}

/// The rounding error of the result, for its worst component.
#[derive(Clone, Debug, PartialEq)]
pub struct ErrorSummary {
    /// The absolute error at the contract's confidence.
    pub absolute: ErrorQuantile,
    /// The relative error at the contract's confidence.
    pub relative: ErrorQuantile,
    /// The mean of computed minus real, over the calls where both are finite.
    pub bias: f64,
    /// How far `bias` may well be off, by the luck of the samples and the doubts of the reference.
    pub bias_margin: f64,
    /// Largest first.
    pub shares: Vec<Share>,
}

/// A decision, with the figures that it did not need.
#[derive(Clone, Debug, PartialEq)]
pub struct Survey {
    /// Exactly what [`check`](crate::check) gives.
    pub outcome: Outcome,
    /// `None` when the function returns nothing, or nothing but NaN.
    pub range: Option<Range>,
    /// P(overflow).
    pub overflow: Probability,
    /// P(a returned value is NaN).
    pub nan: Probability,
    /// P(underflow).
    pub underflow: Probability,
    /// P(a subnormal), if the contract limits it.
    pub subnormal: Option<Probability>,
    /// `None` when the function returns nothing.
    pub error: Option<ErrorSummary>,
}

/// What happens at one site, over all the nodes written there.
#[derive(Clone, Debug, PartialEq)]
pub struct SiteProfile {
    /// The site.
    pub site: Site,
    /// The central `confidence` range of its simulated values, if it ever ran and was not NaN.
    pub range: Option<(f64, f64)>,
    /// The estimated probability that a call overflows here.
    pub overflow: f64,
    /// The estimated probability that a call underflows here.
    pub underflow: f64,
}

/// One piece of a law: `mass` lies between `low` and `high`, which are equal for a point mass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    /// The left end.
    pub low: f64,
    /// The right end.
    pub high: f64,
    /// The probability.
    pub mass: f64,
}

/// One operation's values before they are rounded.
#[derive(Clone, Debug, PartialEq)]
pub struct Unrounded {
    /// The operation or parameter.
    pub site: Site,
    /// The format that it rounds to.
    pub format: probfp_runtime::Format,
    /// Simulated finite values.
    pub samples: Vec<f64>,
}

/// The inside of a function, for tables and plots.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    /// In order of first appearance.
    pub sites: Vec<SiteProfile>,
    /// The index in [`Program::outputs`](crate::Program::outputs) of the widest component, which
    /// `samples` and `density` describe.
    pub output: usize,
    /// Simulated results, infinities and NaN included.
    pub samples: Vec<f64>,
    /// How many of those calls overflowed anywhere.
    pub overflowed: usize,
    /// How many returned a NaN in any component.
    pub returned_nan: usize,
    /// The density engine's law of the result, where it has one. Pieces may overlap.
    pub density: Option<Vec<Piece>>,
    /// A range that no result leaves, from interval arithmetic.
    pub worst_case: (f64, f64),
    /// The rounding that adds most to the error, literals aside.
    pub unrounded: Option<Unrounded>,
}
