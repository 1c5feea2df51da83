//! Writes the generated test: a plan for `probfp_runtime::validate`, with `$probfp` for that crate.

use super::graph;
use crate::attribute::{Law, Recipe};
use probfp_core::{Contract, Outcome, Program, Question};
use probfp_runtime::Format;
use std::collections::HashMap;
use std::fmt::Write;

/// How many inputs a message can name.
const NAMED_INPUTS: usize = 16;

/// A function to be tested.
pub struct Subject<'a> {
    /// For messages.
    pub name: String,
    /// Its graph in the written types. There is none under `analysis = false`.
    pub written: Option<&'a Program>,
    /// Its graph under `precision`, if that differs. It has the same inputs.
    pub analysed: Option<&'a Program>,
    pub laws: &'a [Law],
    /// The index in `laws` of each input's.
    pub draws: &'a [usize],
    /// Statements that call it once through `__call: &mut validate::Call`, or why there are none.
    pub call: Result<String, String>,
    /// The expressions that one call evaluates.
    pub steps: usize,
    pub contract: &'a Contract,
    /// Whether a broken contract fails the test.
    pub is_enforced: bool,
}

/// All of the test that does not depend on the outcome.
#[derive(Clone, Debug)]
pub struct TestSource {
    /// Those of the plan.
    fields: String,
    /// The code that calls the function, which must compile wherever the test stands.
    pub call: String,
    limits: Vec<(Question, f64)>,
}

impl TestSource {
    pub fn new(subject: Subject) -> Self {
        let Subject {
            name,
            steps,
            contract,
            is_enforced,
            ..
        } = &subject;
        let function = match &subject.call {
            Ok(statements) => format!("::core::result::Result::Ok(|__call| {{ {statements} }})"),
            Err(reason) => format!("::core::result::Result::Err({reason:?})"),
        };
        let [written, analysed] =
            [subject.written, subject.analysed].map(|program| match program {
                Some(program) => {
                    format!(
                        "::core::option::Option::Some(\"{}\")",
                        graph::text(program, contract.max_subnormal.is_some())
                    )
                }
                None => "::core::option::Option::None".into(),
            });
        let (laws, draws) = inputs(subject.laws, subject.draws);
        let named = subject.written.iter().flat_map(|program| &program.inputs);
        let names: Vec<&str> = named.take(NAMED_INPUTS).map(|input| &*input.name).collect();
        let (exact_inputs, effort) = (contract.exact_inputs, float(contract.effort));
        Self {
            fields: format!(
                "name: {name:?}, function: {function}, steps: {steps}, written: {written}, analysed: {analysed}, \
                 laws: &[{laws}], draws: &[{draws}], names: &{names:?}, exact_inputs: {exact_inputs}, \
                 effort: {effort}, is_enforced: {is_enforced},"
            ),
            call: function,
            limits: contract.limits(),
        }
    }

    /// A block that runs the test. Without an outcome, only the contract is tested.
    pub fn statements(&self, outcome: Option<&Outcome>) -> String {
        let predictions: String = match outcome {
            Some(outcome) => (outcome.checks.iter())
                .map(|check| {
                    let figures = [
                        check.limit,
                        check.probability.floor,
                        check.probability.bound,
                    ];
                    prediction(check.question, figures)
                })
                .collect(),
            None => (self.limits.iter())
                .map(|&(question, limit)| prediction(question, [limit, 0.0, 1.0]))
                .collect(),
        };
        format!(
            "{{ use $probfp::__private::validate as __v; __v::Plan {{ {} predictions: &[{predictions}] }}.run(); }}",
            self.fields
        )
    }
}

/// An expression for exactly this number.
fn float(value: f64) -> String {
    match value.is_finite() {
        true => format!("{value:?}_f64"),
        false => format!("::core::primitive::f64::from_bits({})", value.to_bits()),
    }
}

/// An expression for this format.
pub fn format(format: Format) -> String {
    format!(
        "const {{ $probfp::__private::Format::from_code({}).unwrap() }}",
        format.code()
    )
}

/// The laws, and each run of inputs that follow one of them.
fn inputs(laws: &[Law], draws: &[usize]) -> (String, String) {
    let mut columns = HashMap::new();
    let law = |(index, law): (usize, &Law)| match &law.row {
        Some(row) => match *columns.entry(row.values.as_ptr()).or_insert(index) {
            first if first < index => format!("__v::Law::SameColumn({}, {first}), ", row.table),
            _ => format!("__v::Law::Column({}, {}), ", row.table, bytes(&row.values)),
        },
        None => recipe(&law.recipe) + ", ",
    };
    (
        laws.iter().enumerate().map(law).collect(),
        draws
            .chunk_by(|a, b| a == b)
            .map(|run| format!("({}, {}), ", run[0], run.len()))
            .collect(),
    )
}

fn recipe(law: &Recipe) -> String {
    let numbers = |numbers: &[f64]| {
        numbers
            .iter()
            .map(|&number| float(number))
            .collect::<Vec<_>>()
            .join(", ")
    };
    match law {
        Recipe::Named(name, parameters) => {
            format!("__v::Law::Named({name:?}, &[{}])", numbers(parameters))
        }
        Recipe::Empirical(values) => format!("__v::Law::Empirical({})", bytes(values)),
        Recipe::Modified(inner, method, arguments) => format!(
            "__v::Law::Modified(&{}, {method:?}, &[{}])",
            recipe(inner),
            numbers(arguments)
        ),
        Recipe::Mixture(terms) => {
            let terms: Vec<String> = terms
                .iter()
                .map(|(weight, term)| format!("({}, {})", float(*weight), recipe(term)))
                .collect();
            format!("__v::Law::Mixture(&[{}])", terms.join(", "))
        }
    }
}

/// The bits of each value in hexadecimal. One literal compiles far faster than an array.
pub fn bytes(values: &[f64]) -> String {
    let mut text = String::from('"');
    for value in values {
        // Writing to a string cannot fail.
        let _ = write!(text, "{:016x}", value.to_bits());
    }
    text + "\""
}

fn prediction(question: Question, figures: [f64; 3]) -> String {
    let event = match question {
        Question::Overflow => "Overflow".into(),
        Question::Nan => "Nan".into(),
        Question::Underflow => "Underflow".into(),
        Question::Subnormal => "Subnormal".into(),
        Question::Below(end) => format!("Below({})", float(end)),
        Question::Above(end) => format!("Above({})", float(end)),
        Question::Error(size) => format!("Error({})", float(size)),
        Question::RelativeError(size) => format!("RelativeError({})", float(size)),
    };
    let [limit, floor, bound] = figures.map(float);
    format!(
        "__v::Prediction {{ event: __v::Event::{event}, limit: {limit}, floor: {floor}, bound: {bound} }}, "
    )
}
