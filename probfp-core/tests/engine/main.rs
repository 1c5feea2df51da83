//! Programs built node by node, against closed forms and compiled Rust.

mod calls;
mod figures;
mod platform;
mod whole_numbers;

use probfp_core::{Builder, Check, Contract, Input, NodeId, Output, Program, Question, Site};
use probfp_runtime::{Distribution, Format, Op, Rounding};
use std::sync::Arc;

const SITE: Site = Site { span: 0, line: 0 };

/// A law from its name and parameters, as in `"normal 0 1"`.
fn law(text: &str) -> Distribution {
    let mut words = text.split(' ');
    let name = words.next().unwrap();
    let parameters: Vec<f64> = words.map(|word| word.parse().unwrap()).collect();
    Distribution::named(name, &parameters).unwrap()
}

/// A builder that works in one format at a time, with the functions of std.
struct Graph {
    builder: Builder,
    format: Format,
}

impl Graph {
    fn new(format: Format) -> Self {
        let builder = Builder::default();
        Self { builder, format }
    }

    fn input(&mut self, text: &str) -> NodeId {
        self.draw(law(text))
    }

    fn draw(&mut self, law: Distribution) -> NodeId {
        let input = Input {
            name: "x".into(),
            law: Arc::new(law),
            is_bool: false,
            row: None,
        };
        self.builder.input(input, self.format, SITE).unwrap()
    }

    fn number(&mut self, value: f64) -> NodeId {
        self.builder
            .literal(value.into(), self.format, SITE)
            .unwrap()
    }

    fn op(&mut self, op: Op, operands: &[NodeId]) -> NodeId {
        let format = match op.rounding() {
            Rounding::Logical => Format::F64,
            _ => self.format,
        };
        self.builder
            .std_function(op, operands, format, SITE)
            .unwrap()
    }

    /// An operation whose second operand is a constant.
    fn with(&mut self, op: Op, first: NodeId, second: f64) -> NodeId {
        let second = self.number(second);
        self.op(op, &[first, second])
    }

    fn returning(self, node: NodeId) -> Program {
        self.returning_if(node, None)
    }

    fn returning_if(self, node: NodeId, guard: Option<NodeId>) -> Program {
        let path = String::new();
        self.builder.finish("f", vec![Output { path, node, guard }])
    }
}

/// The contract with this one limit, and a tenth of the usual budget.
fn contract(question: Question, limit: f64) -> Contract {
    let mut contract = Contract::default();
    (contract.max_overflow, contract.max_nan, contract.effort) = (Some(1.0), Some(1.0), 0.1);
    match question {
        Question::Overflow => contract.max_overflow = Some(limit),
        Question::Nan => contract.max_nan = Some(limit),
        Question::Underflow => contract.max_underflow = Some(limit),
        Question::Subnormal => contract.max_subnormal = Some(limit),
        Question::Below(end) => {
            (contract.low, contract.confidence) = (Some(end), 1.0 - 2.0 * limit)
        }
        Question::Above(end) => {
            (contract.high, contract.confidence) = (Some(end), 1.0 - 2.0 * limit)
        }
        Question::Error(size) => {
            (contract.max_error, contract.confidence) = (Some(size), 1.0 - limit)
        }
        Question::RelativeError(size) => {
            (contract.max_rel_error, contract.confidence) = (Some(size), 1.0 - limit);
        }
    }
    contract
}

fn check(program: &Program, question: Question, limit: f64) -> Check {
    probfp_core::decide(program, &contract(question, limit))[0]
}

/// Asserts that a limit a fifth over the truth passes, and that one a fifth under it is broken.
#[track_caller]
fn assert_probability(program: &Program, question: Question, truth: f64) {
    use probfp_core::Verdict::{Fail, Pass};
    let checks = [1.2, 0.8].map(|factor| check(program, question, factor * truth));
    assert_eq!(
        checks.map(|check| check.verdict()),
        [Pass, Fail],
        "{checks:#?}"
    );
}
