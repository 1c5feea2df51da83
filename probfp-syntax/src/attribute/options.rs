//! The `name = value` items.

use super::ItemReader;
use crate::syntax::ast::{Expr, ExprKind};
use crate::text::{Extent, Refusal, Result, Token, Tokens};
use probfp_core::Question;
use probfp_runtime::Format;

const OPTIONS: [&str; 17] = [
    "output",
    "confidence",
    "max_overflow",
    "max_nan",
    "max_underflow",
    "max_subnormal",
    "reference",
    "flush_to_zero",
    "keep",
    "max_error",
    "max_rel_error",
    "exact_inputs",
    "precision",
    "effort",
    "level",
    "test",
    "analysis",
];

const PROBABILITY: &str = "a probability, from 0 to 1";
const SIZE: &str = "finite and not negative";

/// What a broken contract does to the build.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    /// It is an error.
    #[default]
    Deny,
    /// It is a warning.
    Warn,
}

pub(super) fn given_twice(name: Token) -> Refusal {
    name.at
        .refuse(format!("`{}` is given twice", name.text))
        .help("keep one")
}

impl ItemReader<'_> {
    pub(super) fn option(
        &mut self,
        token: Token,
        value: &'static Expr,
        tokens: Tokens,
    ) -> Result<()> {
        let (name, at, item) = (token.text, token.at, token.at.to(value.at));
        if self
            .attribute
            .options
            .iter()
            .any(|&(known, _)| known == name)
        {
            return Err(given_twice(token));
        }
        let mut number = |expected: &str, is_valid: fn(f64) -> bool| match self.number(value)? {
            number if is_valid(number) => Ok(number),
            number => Err(value
                .at
                .refuse(format!("`{name}` must be {expected}, but is {number}"))),
        };
        let is_probability = |p| (0.0..=1.0).contains(&p);
        let is_size = |size: f64| size >= 0.0 && size.is_finite();
        match name {
            "output" => self.output(value, item)?,
            "confidence" => {
                self.attribute.contract.confidence =
                    number("strictly between 0 and 1", |c| c > 0.0 && c < 1.0)?
            }
            "max_overflow" => {
                self.attribute.contract.max_overflow = Some(number(PROBABILITY, is_probability)?)
            }
            "max_nan" => {
                self.attribute.contract.max_nan = Some(number(PROBABILITY, is_probability)?)
            }
            "max_underflow" => {
                self.attribute.contract.max_underflow = Some(number(PROBABILITY, is_probability)?)
            }
            "max_subnormal" => {
                self.attribute.contract.max_subnormal = Some(number(PROBABILITY, is_probability)?)
            }
            "flush_to_zero" => self.attribute.flushes = read_bool(value)?,
            "keep" => self.attribute.keep = read_variables(value)?,
            "reference"
                if matches!(value.bare().kind, ExprKind::Path(_) | ExprKind::Closure(_)) =>
            {
                self.attribute.reference = Some(tokens)
            }
            "reference" => {
                return Err(value
                    .at
                    .refuse("`reference` must be a function or a closure")
                    .help("it takes the same parameters, as in `reference = |x| x`"));
            }
            "max_error" => self.attribute.contract.max_error = Some(number(SIZE, is_size)?),
            "max_rel_error" => self.attribute.contract.max_rel_error = Some(number(SIZE, is_size)?),
            "effort" => {
                self.attribute.contract.effort = number("positive and finite", |effort| {
                    effort > 0.0 && effort.is_finite()
                })?
            }
            "exact_inputs" => self.attribute.contract.exact_inputs = read_bool(value)?,
            "precision" => self.attribute.precision = Some(self.format(value)?),
            "level" => self.attribute.level = read_level(value)?,
            "test" => self.attribute.skips_test = !read_bool(value)?,
            "analysis" => self.attribute.skips_analysis = !read_bool(value)?,
            _ if matches!(
                value.bare().kind,
                ExprKind::Call(..) | ExprKind::Method(..) | ExprKind::Repeat(..)
            ) =>
            {
                return Err(at.refuse(format!("unknown option `{name}`")).help(format!(
                    "a distribution follows `~`, as in `{name} ~ normal(0, 1)`"
                )));
            }
            _ => {
                return Err(at
                    .refuse(format!("unknown option `{name}`"))
                    .suggest(name, OPTIONS.into_iter().chain(self.generic_names())));
            }
        }
        self.attribute
            .bounds
            .extend(question(name).map(|question| (question, item)));
        self.attribute.options.push((name, item));
        Ok(())
    }

    /// Without the analysis, only what shows in the compiled function's results can be asked.
    pub(super) fn check_can_be_tested(&self) -> Result<()> {
        for &(name, at) in self
            .attribute
            .options
            .iter()
            .filter(|_| self.attribute.skips_analysis)
        {
            let (reason, help) = match name {
                "flush_to_zero" if self.attribute.flushes => (
                    "the test runs the function as it is compiled",
                    "remove this item",
                ),
                "precision" | "keep" => (
                    "the test runs the function in its written types",
                    "write the function for the narrow type, or name that in `T = f16`",
                ),
                "max_underflow" | "max_subnormal" => (
                    "the test sees only the results",
                    "remove this item, or annotate an inner function that can be analysed",
                ),
                "max_error" | "max_rel_error" if self.attribute.reference.is_none() => (
                    "the test has no exact value to compare with",
                    "add `reference = …`, with a function that computes it",
                ),
                "test" if self.attribute.skips_test => {
                    ("nothing would check the contract", "remove this item")
                }
                _ => continue,
            };
            return Err(at
                .refuse(format!(
                    "`{name}` cannot go with `analysis = false`: {reason}"
                ))
                .help(help));
        }
        Ok(())
    }

    fn output(&mut self, value: &'static Expr, item: Extent) -> Result<()> {
        let ends = match &value.bare().kind {
            ExprKind::Range { start, end, .. } if start.is_some() || end.is_some() => [start, end],
            _ => {
                return Err(value
                    .at
                    .refuse("`output` must be a range")
                    .help("write `a..=b`, `a..` or `..=b`"));
            }
        };
        let [low, high] = ends.map(|end| end.as_deref().map(|end| self.number(end)).transpose());
        let (low, high) = (low?, high?);
        if let Some((low, high)) = low.zip(high).filter(|(low, high)| low > high) {
            return Err(value
                .at
                .refuse("this range is reversed")
                .help(format!("the lower end comes first: `{high:?}..={low:?}`")));
        }
        // Nothing lies beyond an infinite end.
        self.attribute.contract.low = low.filter(|&low| low > f64::NEG_INFINITY);
        self.attribute.contract.high = high.filter(|&high| high < f64::INFINITY);
        self.attribute
            .bounds
            .extend([(Question::Below(0.0), item), (Question::Above(0.0), item)]);
        Ok(())
    }

    /// A format's name, in any case and behind any path, or `float(E, M)`.
    pub fn format(&mut self, value: &'static Expr) -> Result<Format> {
        let known = Format::NAMED
            .iter()
            .map(|&(name, _)| name)
            .chain(["float(E, M)"]);
        match &value.bare().kind {
            ExprKind::Call(callee, widths)
                if callee.word() == Some("float") && widths.len() == 2 =>
            {
                let [exponent, mantissa] = [self.count(&widths[0])?, self.count(&widths[1])?]
                    .map(|width| u32::try_from(width).unwrap_or(0));
                Format::ieee(exponent, mantissa).ok_or_else(|| {
                    value.at.refuse(
                        "`float(E, M)` needs 2 to 11 exponent bits and 1 to 52 mantissa bits",
                    )
                })
            }
            ExprKind::Path(path) => {
                let name = path.last().name.text;
                Format::named(&name.to_lowercase()).ok_or_else(|| {
                    value
                        .at
                        .refuse(format!("unknown format `{name}`"))
                        .suggest(name, known)
                })
            }
            _ => Err(value.at.refuse("expected a format").suggest("", known)),
        }
    }
}

/// The kind of question that a `max_…` item asks.
fn question(name: &str) -> Option<Question> {
    match name {
        "max_overflow" => Some(Question::Overflow),
        "max_nan" => Some(Question::Nan),
        "max_underflow" => Some(Question::Underflow),
        "max_subnormal" => Some(Question::Subnormal),
        "max_error" => Some(Question::Error(0.0)),
        "max_rel_error" => Some(Question::RelativeError(0.0)),
        _ => None,
    }
}

fn read_bool(value: &Expr) -> Result<bool> {
    let truth = if let ExprKind::Literal(literal) = value.bare().kind {
        literal.text.parse().ok()
    } else {
        None
    };
    truth.ok_or_else(|| value.at.refuse("expected `true` or `false`"))
}

fn read_variables(value: &Expr) -> Result<Vec<(String, Extent)>> {
    let malformed = |at: Extent| {
        at.refuse("expected the names of variables")
            .help("write it as in `keep = [total, scale]`")
    };
    let ExprKind::Array(names) = &value.bare().kind else {
        return Err(malformed(value.at));
    };
    let name = |written: &Expr| match &written.bare().kind {
        ExprKind::Path(path) => Ok((path.to_string(), written.at)),
        _ => Err(malformed(written.at)),
    };
    names.iter().map(name).collect()
}

fn read_level(value: &Expr) -> Result<Level> {
    match value.word() {
        Some("deny") => Ok(Level::Deny),
        Some("warn") => Ok(Level::Warn),
        _ => Err(value.at.refuse("expected `deny` or `warn`")),
    }
}
