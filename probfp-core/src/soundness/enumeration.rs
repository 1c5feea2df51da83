//! The truth about a program: every combination of input values, run one operation at a time.

use super::generator::TestLaw;
use crate::{Kind, NodeId, Output, Program, Question, Stage};
use probfp_runtime::{Format, Op, Rng, Wide};

/// A draw that stands for all those which round alike, and their mass.
pub(super) fn rounding_cells(format: Format, law: TestLaw) -> Vec<(f64, f64)> {
    let mut ends = vec![0.0];
    let mut value = 0.0;
    while value <= format.max() {
        ends.push(value + format.ulp(value) / 2.0);
        value += format.ulp(value);
    }
    ends.push(f64::INFINITY);
    let cell = |pair: &[f64]| {
        let inside = pair[0].midpoint(pair[1].min(2.0 * pair[0] + 1.0));
        [
            (inside, law.between(pair[0], pair[1])),
            (-inside, law.between(-pair[1], -pair[0])),
        ]
    };
    let mut cells: Vec<(f64, f64)> = ends
        .windows(2)
        .flat_map(cell)
        .filter(|cell| cell.1 > 0.0)
        .collect();
    // A spike at zero lies between two cells, and is no underflow.
    cells.extend(matches!(law, TestLaw::Spiked(0.0, _)).then_some((0.0, 0.5)));
    cells
}

/// What one combination of inputs does.
struct Call {
    mass: f64,
    overflows: bool,
    underflows: bool,
    has_subnormal: bool,
    is_unread: bool,
    /// Each component, as computed and in real arithmetic from the rounded inputs.
    results: Vec<Option<(f64, Wide)>>,
}

pub(super) struct Truth(Vec<Call>);

impl Truth {
    pub fn new(program: &Program, laws: &[TestLaw]) -> Self {
        Self::of(
            program,
            laws.iter()
                .map(|&law| rounding_cells(program.nodes[0].format, law)),
        )
    }

    /// For inputs that each have these draws, with these masses.
    pub fn of(program: &Program, inputs: impl Iterator<Item = Vec<(f64, f64)>>) -> Self {
        let mut combinations = vec![(Vec::new(), 1.0)];
        for cells in inputs {
            let extended = |(draws, mass): (Vec<f64>, f64)| {
                cells
                    .iter()
                    .map(move |cell| ([&draws[..], &[cell.0]].concat(), mass * cell.1))
            };
            combinations = combinations.into_iter().flat_map(extended).collect();
        }
        Self(
            combinations
                .iter()
                .map(|(draws, mass)| call(program, draws, *mass))
                .collect(),
        )
    }

    /// Every kind of question, with ends and errors that some call reaches.
    pub fn questions(&self, rng: &mut Rng) -> Vec<Question> {
        let mut some = |measure: fn(&(f64, Wide)) -> f64| {
            let finite: Vec<f64> = self
                .0
                .iter()
                .filter_map(|call| call.results[0].as_ref().map(measure))
                .filter(|x| x.is_finite())
                .collect();
            finite
                .get(rng.next_u64() as usize % finite.len().max(1))
                .copied()
                .unwrap_or(1.0)
        };
        let (low, high) = (some(|result| result.0), some(|result| result.0));
        // Just off an error that occurs, so that the last bits of the reference do not matter.
        let (absolute, relative) = (
            some(error) * 1.001 + 1e-20,
            some(|result| error(result) / result.1.hi.abs()) * 1.001 + 1e-20,
        );
        let events = [
            Question::Overflow,
            Question::Nan,
            Question::Underflow,
            Question::Subnormal,
        ];
        [
            &events[..],
            &[
                Question::Below(low),
                Question::Above(high),
                Question::Error(absolute),
                Question::RelativeError(relative),
            ],
        ]
        .concat()
    }

    /// The probability of a call that the graph does not describe.
    pub fn unread(&self) -> f64 {
        self.0
            .iter()
            .filter(|call| call.is_unread)
            .map(|call| call.mass)
            .sum()
    }

    /// The probability of a call that the graph describes, and that has the event.
    pub fn probability(&self, question: Question) -> f64 {
        let happens = |call: &Call, component: usize| match (question, &call.results[component]) {
            _ if call.is_unread => false,
            (Question::Overflow, _) => call.overflows,
            (Question::Underflow, _) => call.underflows,
            (Question::Subnormal, _) => call.has_subnormal,
            (Question::Nan, _) => call
                .results
                .iter()
                .flatten()
                .any(|result| result.0.is_nan()),
            (_, None) => false,
            (Question::Below(end), Some(result)) => result.0 < end,
            (Question::Above(end), Some(result)) => result.0 > end,
            (Question::Error(limit), Some(result)) => error(result) > limit,
            (Question::RelativeError(limit), Some(result)) => {
                error(result).is_infinite() || error(result) > limit * result.1.hi.abs()
            }
        };
        let of_component = |component| {
            self.0
                .iter()
                .filter(|call| happens(call, component))
                .map(|call| call.mass)
                .sum()
        };
        (0..self.0[0].results.len())
            .map(of_component)
            .fold(0.0, f64::max)
    }
}

fn error(&(computed, real): &(f64, Wide)) -> f64 {
    Some(((computed - real.hi) - real.lo).abs())
        .filter(|error| error.is_finite())
        .unwrap_or(f64::INFINITY)
}

fn call(program: &Program, draws: &[f64], mass: f64) -> Call {
    let mut call = Call {
        mass,
        overflows: false,
        underflows: false,
        has_subnormal: false,
        is_unread: false,
        results: Vec::new(),
    };
    let mut values: Vec<(f64, Wide)> = Vec::new();
    for node in &program.nodes {
        let (op, operands) = match node.kind {
            Kind::Input(input) => (
                Op::Cast,
                [(
                    draws[input as usize],
                    node.format.round(draws[input as usize]).into(),
                ); 3],
            ),
            Kind::Literal(exact) => (Op::Cast, [(exact.hi, exact); 3]),
            Kind::Apply(op, operands) => (op, operands.map(|operand| values[operand.index()])),
        };
        let [a, b, c] = operands;
        // Where Rust leaves the result open, this is the choice that the engine does not make.
        let value = match op {
            _ if !op.is_open(a.0, b.0) => node.library.apply(op, node.format, a.0, b.0, c.0),
            Op::Min | Op::Max => b.0,
            Op::Copysign => a.0.copysign(-b.0),
            _ => op.apply(node.format, -a.0, b.0, c.0),
        };
        let is_subnormal = value != 0.0 && value.abs() < node.format.min_normal();
        let value = if is_subnormal && program.flushes {
            0f64.copysign(value)
        } else {
            value
        };
        let runs = !op.is_open(a.0, b.0)
            && node
                .guard
                .is_none_or(|guard| values[guard.index()].0 == 1.0);
        let is_own = matches!(node.stage, Stage::Entry | Stage::Body);
        if runs && is_own {
            call.overflows |= op.overflows(a.0, b.0, c.0, value);
            call.underflows |= op.underflows(a.0, b.0, c.0, value);
        }
        let is_computed =
            (is_own && !matches!(node.kind, Kind::Literal(_))) || node.stage == Stage::Argument;
        call.has_subnormal |= runs && is_computed && is_subnormal && !program.flushes;
        let real = match node.stage {
            Stage::Argument | Stage::Entry => value.into(),
            _ => op.wide(a.1, b.1, c.1),
        };
        values.push((value, real));
    }
    let holds = |truth: NodeId| values[truth.index()].0 == 1.0;
    let result = |output: &Output| {
        let (computed, real) = values[output.node.index()];
        let is_real = output
            .guard
            .is_none_or(|guard| values[guard.index()].1.hi == 1.0);
        output
            .guard
            .is_none_or(holds)
            .then_some((computed, if is_real { real } else { f64::NAN.into() }))
    };
    Call {
        results: program.outputs.iter().map(result).collect(),
        is_unread: program.unread.is_some_and(holds),
        ..call
    }
}
