//! Random programs with shared values, branches, library functions and narrow formats.

use crate::{Builder, Doubt, Input, NodeId, Output, Program, Site, Stage};
use probfp_runtime::{Distribution, Format, Op, Rng, Rounding};
use std::sync::Arc;

const SITE: Site = Site { span: 0, line: 0 };
const COMMON: [Op; 8] = [
    Op::Add,
    Op::Sub,
    Op::Mul,
    Op::Div,
    Op::Mul,
    Op::Max,
    Op::Exp,
    Op::Sqrt,
];
const TESTS: [Op; 8] = [
    Op::IsSignNegative,
    Op::Lt,
    Op::Lt,
    Op::Le,
    Op::Le,
    Op::Eq,
    Op::IsNan,
    Op::IsFinite,
];
const LITERALS: [f64; 8] = [0.0, 0.1, 0.5, 1.0, -1.0, 2.0, 3.3, 100.0];

/// A law whose probabilities have a closed form.
#[derive(Clone, Copy, Debug)]
pub(super) enum TestLaw {
    Uniform(f64, f64),
    Laplace(f64, f64),
    /// Half of the mass at the first number, and half uniform from 0 to the second.
    Spiked(f64, f64),
}

impl TestLaw {
    /// P(a < X < b).
    pub fn between(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Uniform(low, high) => (b.min(high) - a.max(low)).max(0.0) / (high - low),
            Self::Laplace(centre, scale) => {
                let side = |near: f64, far: f64| {
                    ((-near.max(0.0) / scale).exp() - (-far.max(0.0) / scale).exp()) / 2.0
                };
                side(a - centre, b - centre) + side(centre - b, centre - a)
            }
            Self::Spiked(at, high) => {
                (f64::from(u8::from(a < at && at < b)) + Self::Uniform(0.0, high).between(a, b))
                    / 2.0
            }
        }
    }

    pub fn input(self, name: String) -> Input {
        let named = |name, parameters: &[f64]| Distribution::named(name, parameters).unwrap();
        let law = match self {
            Self::Uniform(low, high) => named("uniform", &[low, high]),
            Self::Laplace(centre, scale) => named("laplace", &[centre, scale]),
            Self::Spiked(at, high) => Distribution::mixture(vec![
                (0.5, named("constant", &[at])),
                (0.5, named("uniform", &[0.0, high])),
            ])
            .unwrap(),
        };
        Input {
            name,
            law: Arc::new(law),
            is_bool: false,
            row: None,
        }
    }
}

pub(super) fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.next_u64() as usize % choices.len()]
}

/// A program whose inputs can be enumerated, and their laws.
pub(super) fn program(rng: &mut Rng) -> (Program, Vec<TestLaw>) {
    let ieee = |exponent_bits, mantissa_bits| Format::ieee(exponent_bits, mantissa_bits).unwrap();
    let count = pick(rng, &[1, 2, 2, 2, 3, 4]);
    let input_format = match count {
        1 | 2 => pick(
            rng,
            &[
                Format::F8E4M3,
                Format::F8E5M2,
                ieee(3, 4),
                ieee(4, 3),
                Format::F8E4M3FNUZ,
                Format::F6E3M2,
            ],
        ),
        3 => ieee(2, 2),
        _ => pick(rng, &[ieee(2, 1), Format::F4E2M1]),
    };
    let format = pick(
        rng,
        &[
            input_format,
            input_format,
            input_format,
            ieee(3, 4),
            Format::F16,
            Format::BF16,
            Format::F32,
        ],
    );
    let law = |_| {
        let (centre, scale) = (
            pick(rng, &[0.0, 0.0, 1.0, -2.0]),
            pick(rng, &[0.3, 1.1, 3.0, 9.0]),
        );
        pick(
            rng,
            &[
                TestLaw::Uniform(centre, centre + scale),
                TestLaw::Laplace(centre, scale / 3.0),
                TestLaw::Spiked(centre + 1.0, scale),
            ],
        )
    };
    let laws: Vec<TestLaw> = (0..count).map(law).collect();
    let inputs = laws
        .iter()
        .enumerate()
        .map(|(index, law)| law.input(format!("x{index}")))
        .collect();
    (program_on(rng, inputs, input_format, format), laws)
}

/// A program that converts these inputs to `format` and computes there.
pub(super) fn program_on(
    rng: &mut Rng,
    inputs: Vec<Input>,
    input_format: Format,
    format: Format,
) -> Program {
    let mut generator = Generator {
        builder: Builder::new(rng.uniform() < 0.2),
        rng,
        format,
    };
    let mut values = Vec::new();
    for input in inputs {
        let input = generator.builder.input(input, input_format, SITE).unwrap();
        values.push(generator.apply(Op::Cast, &[input]));
    }
    if generator.rng.uniform() < 0.1 {
        // The last input only serves to compute an argument.
        let computed = generator.block(&mut values.clone(), 2, 1);
        values.pop();
        values.push(computed);
        generator.builder.end_arguments(&values);
    }
    if generator.rng.uniform() < 0.2 {
        let scaled = generator.over_peak(&values);
        values.push(scaled);
    }
    let length = pick(generator.rng, &[1, 2, 3, 5, 8]);
    let arguments = values.clone();
    let mut last = generator.block(&mut values, length, 2);
    if generator.rng.uniform() < 0.1 {
        generator.builder.set_stage(Stage::Reference);
        let reference = generator.block(&mut arguments.clone(), 2, 1);
        last = generator.apply(Op::Against, &[last, reference]);
        generator.builder.set_stage(Stage::Body);
    }
    let mut results = vec![last];
    results.extend((generator.rng.uniform() < 0.2).then(|| pick(generator.rng, &values)));
    if generator.rng.uniform() < 0.15 {
        let condition = generator.condition(&values);
        generator.builder.set_guard(Some(condition));
        generator
            .builder
            .give_up(Doubt::UnfinishedLoop, SITE)
            .unwrap();
        generator.builder.set_guard(None);
    }
    let guard = (generator.rng.uniform() < 0.15).then(|| generator.condition(&values));
    let outputs = results
        .into_iter()
        .map(|node| Output {
            path: String::new(),
            node,
            guard,
        })
        .collect();
    generator.builder.finish("random", outputs)
}

pub(super) fn listing(program: &Program) -> String {
    let laws = program
        .inputs
        .iter()
        .map(|input| format!("{} ~ {}\n", input.name, input.law));
    let nodes = program.nodes.iter().enumerate().map(|(index, node)| {
        format!(
            "{index}: {:?} in {} if {:?}, {:?}\n",
            node.kind, node.format, node.guard, node.stage
        )
    });
    laws.chain(nodes)
        .chain([format!(
            "{:?} but for {:?}, flushing: {}",
            program.outputs, program.unread, program.flushes
        )])
        .collect()
}

struct Generator<'a> {
    builder: Builder,
    rng: &'a mut Rng,
    format: Format,
}

impl Generator<'_> {
    fn apply(&mut self, op: Op, operands: &[NodeId]) -> NodeId {
        let format = if op.rounding() == Rounding::Logical {
            Format::F64
        } else {
            self.format
        };
        let built = match format {
            Format::F32 => self.builder.std_function(op, operands, format, SITE),
            _ => self.builder.apply(op, operands, format, SITE),
        };
        built.unwrap()
    }

    fn operand(&mut self, values: &[NodeId]) -> NodeId {
        match self.rng.uniform() {
            ..0.15 => self
                .builder
                .literal(pick(self.rng, &LITERALS).into(), self.format, SITE)
                .unwrap(),
            ..0.5 => values[values.len() - 1],
            _ => pick(self.rng, values),
        }
    }

    fn operation(&mut self, op: Op, values: &[NodeId]) -> NodeId {
        let mut operands: Vec<NodeId> = (0..op.arity()).map(|_| self.operand(values)).collect();
        if op == Op::Powi {
            operands[1] = self
                .builder
                .literal(
                    pick(self.rng, &[-2.0, -1.0, 2.0, 3.0]).into(),
                    Format::F64,
                    SITE,
                )
                .unwrap();
        }
        self.apply(op, &operands)
    }

    /// Adds `length` statements and gives the last one's value.
    fn block(&mut self, values: &mut Vec<NodeId>, length: usize, depth: usize) -> NodeId {
        let is_numeric = |op: &Op| {
            op.rounding() != Rounding::Logical
                && !op.is_on_bits()
                && !matches!(
                    op,
                    Op::Select
                        | Op::HighWord
                        | Op::RepeatedPower
                        | Op::Saturate
                        | Op::NearestPower
                        | Op::Against
                )
        };
        let numeric: Vec<Op> = Op::ALL.iter().copied().filter(is_numeric).collect();
        for _ in 0..length {
            let (common, any) = (pick(self.rng, &COMMON), pick(self.rng, &numeric));
            let value = match self.rng.uniform() {
                ..0.2 if depth > 0 => self.branch(values, depth - 1),
                ..0.25 => self.normalised(values),
                ..0.28 => self.shifted(values),
                ..0.33 => self.through_bits(values),
                ..0.37 => self.saturated(values),
                ..0.4 => self.gated(values),
                ..0.7 => self.operation(common, values),
                _ => self.operation(any, values),
            };
            values.push(value);
        }
        values[values.len() - 1]
    }

    /// Integer arithmetic on the patterns of two values, read as a pattern or as a number.
    fn through_bits(&mut self, values: &[NodeId]) -> NodeId {
        let layout = pick(
            self.rng,
            &[
                Format::F8E5M2,
                Format::F8E4M3,
                Format::F16,
                Format::F8E4M3FNUZ,
                Format::F6E2M3,
            ],
        );
        let (first, second) = (self.operand(values), self.operand(values));
        let ops = [Op::BitAnd, Op::BitOr, Op::BitXor, Op::Add, Op::Sub];
        let (op, is_pattern) = (pick(self.rng, &ops), self.rng.uniform() < 0.6);
        let builder = &mut self.builder;
        let count = f64::from(1 << layout.bits());
        let [zero, code, count] = [0.0, layout.code().into(), count]
            .map(|x| builder.literal(x.into(), Format::F64, SITE).unwrap());
        let mut whole =
            |op, operands: &[NodeId]| builder.apply(op, operands, Format::F64, SITE).unwrap();
        let [a, b] = [first, second].map(|x| whole(Op::ToBits, &[x, code, zero]));
        let mut bits = a;
        for op in [op, Op::Add] {
            let combined = whole(op, &[bits, b]);
            bits = whole(Op::Wrap, &[combined, zero, count]);
        }
        if is_pattern {
            self.apply(Op::FromBits, &[bits, zero, code])
        } else {
            self.apply(Op::Cast, &[bits])
        }
    }

    /// A value over a function of the peak of all.
    fn over_peak(&mut self, values: &[NodeId]) -> NodeId {
        let floor = pick(self.rng, &[0.0, 0.25, 1.0]);
        let mut peak = self
            .builder
            .literal(floor.into(), self.format, SITE)
            .unwrap();
        for &value in values {
            let size = self.apply(Op::Abs, &[value]);
            peak = if self.rng.uniform() < 0.7 {
                self.apply(Op::Max, &[peak, size])
            } else {
                let is_greater = self.apply(Op::Lt, &[peak, size]);
                self.apply(Op::Select, &[is_greater, size, peak])
            };
        }
        let (op, value) = (
            pick(self.rng, &[Op::Cast, Op::Ceil, Op::Sqrt]),
            pick(self.rng, values),
        );
        let scale = self.apply(op, &[peak]);
        self.apply(Op::Div, &[value, scale])
    }

    /// One value or another, by the size of the first.
    fn gated(&mut self, values: &[NodeId]) -> NodeId {
        let [value, other, limit] = [(); 3].map(|()| self.operand(values));
        let (size, op) = (
            self.apply(Op::Abs, &[value]),
            pick(self.rng, &[Op::Lt, Op::Le]),
        );
        let compared = pick(self.rng, &[[size, limit], [limit, size], [limit, value]]);
        let condition = self.apply(op, &compared);
        let sides = pick(
            self.rng,
            &[[condition, value, other], [condition, other, value]],
        );
        self.apply(Op::Select, &sides)
    }

    /// A value through a narrow format and back.
    fn saturated(&mut self, values: &[NodeId]) -> NodeId {
        let format = pick(
            self.rng,
            &[Format::F8E4M3, Format::F8E5M2FNUZ, Format::F4E2M1],
        );
        let value = self.operand(values);
        let narrow = self.builder.saturating_cast(value, format, SITE).unwrap();
        self.apply(Op::Cast, &[narrow])
    }

    /// A value less a maximum, or over a sum, that includes it.
    fn normalised(&mut self, values: &[NodeId]) -> NodeId {
        let (inner, whole, outer) = pick(
            self.rng,
            &[
                (Op::Neg, Op::Max, Op::Sub),
                (Op::Exp, Op::Add, Op::Div),
                (Op::Abs, Op::Add, Op::Div),
            ],
        );
        let parts = [self.operation(inner, values), self.operation(inner, values)];
        let whole = self.apply(whole, &parts);
        self.apply(outer, &[parts[0], whole])
    }

    /// The logarithm of a sum of exponentials less their maximum, perhaps with one left out.
    fn shifted(&mut self, values: &[NodeId]) -> NodeId {
        let parts = [(); 3].map(|()| self.operand(values));
        let two = self.apply(Op::Max, &parts[..2]);
        let maximum = self.apply(Op::Max, &[two, parts[2]]);
        let [mut sum, second, third] = parts.map(|part| {
            let difference = self.apply(Op::Sub, &[part, maximum]);
            self.apply(Op::Exp, &[difference])
        });
        for term in [second, third].into_iter().take(pick(self.rng, &[1, 2])) {
            sum = self.apply(Op::Add, &[sum, term]);
        }
        self.apply(Op::Ln, &[sum])
    }

    fn condition(&mut self, values: &[NodeId]) -> NodeId {
        let test = pick(self.rng, &TESTS);
        let mut seen = values.to_vec();
        if self.rng.uniform() < 0.3 {
            seen.push(self.operation(Op::Abs, values));
        }
        let first = self.operation(test, &seen);
        if self.rng.uniform() < 0.7 {
            return first;
        }
        let (outer, is_and) = (self.builder.guard(), self.rng.uniform() < 0.5);
        let guard = self.builder.branch(first, is_and, SITE).unwrap();
        self.builder.set_guard(Some(guard));
        let second = self.operation(Op::Lt, values);
        self.builder.set_guard(outer);
        self.apply(if is_and { Op::And } else { Op::Or }, &[first, second])
    }

    fn branch(&mut self, values: &[NodeId], depth: usize) -> NodeId {
        let (condition, outer) = (self.condition(values), self.builder.guard());
        let [if_true, if_false] = [true, false].map(|taken| {
            let guard = self.builder.branch(condition, taken, SITE).unwrap();
            self.builder.set_guard(Some(guard));
            let length = pick(self.rng, &[0, 1, 1, 2]);
            let value = self.block(&mut values.to_vec(), length, depth);
            self.builder.set_guard(outer);
            value
        });
        self.apply(Op::Select, &[condition, if_true, if_false])
    }
}
