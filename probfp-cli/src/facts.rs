//! The figures of an analysis in words, for the terminal and the report alike.

use crate::figures;
use crate::finding::Analysis;
use crate::subject::Kernel;
use probfp_core::wording::Known;
use probfp_core::{ErrorQuantile, Method, Probability, Range};

/// A figure in full.
pub struct Fact {
    pub name: String,
    pub value: String,
    /// Its method, and its bound where that says more.
    pub basis: String,
}

impl Fact {
    /// An unknown figure has no basis.
    fn new(name: String, value: Option<String>, basis: String) -> Self {
        let (value, basis) = value.map_or((figures::UNKNOWN.into(), String::new()), |value| {
            (value, basis)
        });
        Self { name, value, basis }
    }
}

impl Analysis {
    /// The range, overflow, NaN and error that the function has, for a row of a table. Each is `None`
    /// within if it is unknown.
    pub fn headline(&self) -> [Option<(Option<String>, Method)>; 4] {
        let survey = &self.survey;
        let error = survey.error.as_ref().map(|error| error.absolute);
        let event = |event: Probability| Some((figures::probability(event), event.method));
        [
            survey
                .range
                .map(|range| (figures::central_range(range), range.estimate_method)),
            event(survey.overflow),
            event(survey.nan),
            error.map(|error| (figures::known(Known::error(error)), error_method(error))),
        ]
    }

    /// The law of each parameter, and the condition on them if there is one.
    pub fn inputs(&self) -> Vec<String> {
        let program = self.kernel.program();
        let assumption = program.assumption.map(|_| "given :pre".to_owned());
        let flushing = program.flushes.then(|| "flush_to_zero = true".to_owned());
        let laws = match &self.kernel {
            Kernel::Rust(lowered) => lowered.inputs.clone(),
            Kernel::Core(_) => program.laws().collect(),
        };
        laws.into_iter().chain(assumption).chain(flushing).collect()
    }

    /// Every figure of the survey.
    pub fn facts(&self) -> Vec<Fact> {
        let (survey, level) = (
            &self.survey,
            figures::percent(self.kernel.contract().confidence),
        );
        let at_most = |name, known: Known, method: Method, bound: f64| {
            let basis = match known {
                Known::About(guess) if guess < bound && bound.is_finite() => {
                    format!("{method}, at most {}", figures::bound(bound))
                }
                _ => method.to_string(),
            };
            Fact::new(name, figures::known(known), basis)
        };
        let range = |range| {
            Fact::new(
                format!("{level} range"),
                figures::central_range(range),
                range_basis(range),
            )
        };
        let mut facts = Vec::from_iter(survey.range.map(range));
        for (name, event) in [
            ("overflow", survey.overflow),
            ("NaN", survey.nan),
            ("underflow", survey.underflow),
        ]
        .into_iter()
        .chain(survey.subnormal.map(|event| ("subnormal", event)))
        {
            facts.push(at_most(
                name.into(),
                Known::probability(event),
                event.method,
                event.bound,
            ));
        }
        if let Some(error) = &survey.error {
            for (name, size) in [
                ("error", error.absolute),
                ("relative error", error.relative),
            ] {
                facts.push(at_most(
                    format!("{level} {name}"),
                    Known::error(size),
                    error_method(size),
                    size.bound,
                ));
            }
            let bias = figures::mean(error.bias, error.bias_margin);
            facts.push(Fact::new("bias".into(), bias, "mean error".into()));
        }
        facts
    }
}

/// Only samples give an error's estimate or floor.
fn error_method(error: ErrorQuantile) -> Method {
    match Known::error(error) {
        Known::AtMost(_) | Known::About(0.0) => error.method,
        _ => Method::Sampled,
    }
}

fn range_basis(range: Range) -> String {
    let (method, bound) = (range.estimate_method, figures::range(range.bound));
    match (method == range.method, range.estimate == range.bound) {
        (true, true) => method.to_string(),
        (true, false) => format!("{method}, within {bound}"),
        (false, _) => format!("{method}, {} within {bound}", range.method),
    }
}
