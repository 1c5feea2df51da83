//! Each library function over its whole range, against what a debug and an optimised build of it give.

use crate::arithmetic::interval::Interval;
use crate::arithmetic::judge::Judge;
use crate::arithmetic::model::Model;
use crate::arithmetic::trace::Trace;
use crate::program::step::Event;
use crate::{Builder, Input, Output, Program, Question, Site};
use probfp_runtime::{Distribution, Format, Library, Op, Rng, Wide};
use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::{env, fs};

const FORMATS: [Format; 2] = [Format::F32, Format::F64];

/// A function of `x` and `y`, with a constant in place of either where it has one.
#[derive(Clone, Copy, Debug)]
struct Case {
    op: Op,
    format: Format,
    constants: [Option<f64>; 2],
}

fn cases() -> Vec<Case> {
    let is_of_std = |op: &Op| {
        Library::Std.function(*op, Format::F32).is_some() && *op != Op::RepeatedPower
            || matches!(op, Op::Powi | Op::ToRadians | Op::ToDegrees)
    };
    let plain = Op::ALL
        .iter()
        .copied()
        .filter(is_of_std)
        .map(|op| (op, [None; 2]));
    // The optimiser rewrites powers with these constants.
    let whole =
        [-360.0, -2.0, -1.0, 0.0, 1.0, 3.0, 7.0, 360.0].map(|n| (Op::Powi, [None, Some(n)]));
    let exponents = [-1.0, -0.5, 0.5, 2.0, 3.0].map(|y| (Op::Powf, [None, Some(y)]));
    let bases = [0.125, 0.5, 2.0, 4.0, 8.0, 10.0, 1024.0].map(|x| (Op::Powf, [Some(x), None]));
    let all = plain.chain(whole).chain(exponents).chain(bases);
    all.flat_map(|(op, constants)| {
        FORMATS.map(|format| Case {
            op,
            format,
            constants,
        })
    })
    .collect()
}

/// Numbers of every size and both signs, and those close to the places where functions are hard, ascending.
fn numbers(format: Format) -> Vec<f64> {
    let mut rng = Rng::new(0, 0);
    let mut numbers = vec![
        0.0,
        1.0,
        format.min_subnormal(),
        format.max(),
        f64::INFINITY,
    ];
    for _ in 0..150 {
        let near = format.epsilon().powf(rng.uniform());
        let size = format.min_subnormal().powf(rng.uniform());
        let hard = [
            1.0 + near,
            1.0 - near,
            std::f64::consts::FRAC_PI_2 * (1.0 + near),
        ];
        let usual =
            [2.0, 20.0, 1.1 * format.max().ln(), format.max()].map(|end| end * rng.uniform());
        numbers.extend([size, 1.0 / size].into_iter().chain(hard).chain(usual));
    }
    let signed = numbers
        .iter()
        .flat_map(|&x| [format.round(x), -format.round(x)]);
    let mut numbers: Vec<f64> = signed.collect();
    numbers.sort_by(f64::total_cmp);
    numbers
}

impl Case {
    fn operands(&self) -> Vec<[f64; 2]> {
        let numbers = numbers(self.format);
        let pair = |(index, &x): (usize, &f64)| {
            let y = match self.op {
                Op::Powi => (index * 37 % 801) as f64 - 400.0,
                _ => numbers[index * 1021 % numbers.len()],
            };
            [
                self.constants[0].unwrap_or(x),
                self.constants[1].unwrap_or(y),
            ]
        };
        numbers.iter().enumerate().map(pair).collect()
    }

    fn source(&self) -> String {
        let (name, float) = (self.op.name(), self.format);
        let [x, y] =
            [0, 1].map(|i| self.constants[i].map_or(["x", "y"][i].into(), |c| format!("{c:?}f64")));
        let second = match self.op {
            Op::Powi => format!("{y} as i32"),
            op if op.arity() == 2 => format!("{y} as {float}"),
            _ => String::new(),
        };
        format!("|x, y| (({x}) as {float}).{name}({second}) as f64,\n")
    }

    fn program(&self, library: Library) -> Program {
        let (mut builder, site) = (Builder::default(), Site::default());
        let law = Arc::new(Distribution::named("integers", &[-400.0, 400.0]).unwrap());
        let any = Arc::new(Distribution::named("normal", &[0.0, 1.0]).unwrap());
        let operands = [0, 1].map(|i| {
            let is_exponent = i == 1 && self.op == Op::Powi;
            let (law, format) = if is_exponent {
                (&law, Format::F64)
            } else {
                (&any, self.format)
            };
            let input = Input {
                name: String::new(),
                law: Arc::clone(law),
                is_bool: false,
                row: None,
            };
            let drawn = builder.input(input, format, site).unwrap();
            self.constants[i].map_or(drawn, |c| builder.literal(c.into(), format, site).unwrap())
        });
        let operands = &operands[..self.op.arity()];
        let node = match library {
            Library::Libm => builder.libm_function(self.op, operands, self.format, site),
            _ => builder.std_function(self.op, operands, self.format, site),
        };
        let output = Output {
            path: String::new(),
            node: node.unwrap(),
            guard: None,
        };
        builder.finish("f", vec![output])
    }

    /// Checks that intervals allow for each result with its error and its events, alone and with the
    /// call before it. Tells whether samples have every result to the bit.
    fn allows(&self, library: Library, results: &[f64]) -> bool {
        let program = self.program(library);
        let model = Model::new(&program, true);
        let (output, operands) = (model.outputs[0], self.operands());
        let (mut judge, mut is_sampled) = (Judge::new(&model, true), true);
        for (index, (&[x, y], &result)) in operands.iter().zip(results).enumerate() {
            let real = self.op.wide(x.into(), y.into(), Wide::default());
            let error = ((result - real.hi) - real.lo).abs();
            for other in [[x, y], operands[index.saturating_sub(1)]] {
                let both =
                    [0, 1].map(|i| Interval::point([x, y][i]).hull(Interval::point(other[i])));
                judge.run(&both);
                let image = judge.enclosure.values[output];
                let allows = |question| {
                    judge
                        .at_any(question, &model.targets(question)[0])
                        .is_possible()
                };
                let raises = |event| match event {
                    Event::Subnormal => unreachable!(),
                    Event::Overflow => self.op.overflows(x, y, 0.0, result),
                    Event::Underflow => self.op.underflows(x, y, 0.0, result),
                };
                assert!(
                    (if result.is_nan() {
                        image.nan
                    } else {
                        image.lo <= result && result <= image.hi
                    }) && (!error.is_normal() || allows(Question::Error(0.999 * error)))
                        && (!raises(Event::Overflow) || allows(Question::Overflow))
                        && (!raises(Event::Underflow)
                            || allows(Question::Underflow)
                            || allows(Question::Overflow)),
                    "{self:?} of {library:?} gives {result:e} for {:e} at {x:e}, {y:e}: {image:?} over {both:?}",
                    real.hi
                );
            }
            let sampled = Trace::new(&model.tape, &[x, y]).values[output];
            is_sampled &= sampled == result || (sampled.is_nan() && result.is_nan());
        }
        is_sampled
    }
}

/// The results of each case, from a program that rustc builds at this level of optimisation.
fn compiled(cases: &[Case], level: u32, folder: &Path) -> Vec<Vec<f64>> {
    let functions: String = cases.iter().map(Case::source).collect();
    let source = format!(
        "fn main() {{
            let functions: &[fn(f64, f64) -> f64] = &[{functions}];
            let bytes = std::fs::read(\"calls\").unwrap();
            let number = |at: usize| f64::from_ne_bytes(bytes[8 * at..][..8].try_into().unwrap());
            let mut results = Vec::new();
            for at in (0..bytes.len() / 8).step_by(3) {{
                results.extend(functions[number(at) as usize](number(at + 1), number(at + 2)).to_ne_bytes());
            }}
            std::fs::write(\"results\", results).unwrap();
        }}"
    );
    let calls = cases.iter().enumerate().flat_map(|(index, case)| {
        case.operands()
            .into_iter()
            .flat_map(move |[x, y]| [index as f64, x, y])
    });
    fs::write(folder.join("main.rs"), source).unwrap();
    fs::write(
        folder.join("calls"),
        calls.flat_map(f64::to_ne_bytes).collect::<Vec<u8>>(),
    )
    .unwrap();
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args([
        "main.rs",
        "--edition=2024",
        "-Awarnings",
        &format!("-Copt-level={level}"),
    ]);
    for mut command in [rustc, Command::new(folder.join("main"))] {
        assert!(command.current_dir(folder).status().unwrap().success());
    }
    let bytes = fs::read(folder.join("results")).unwrap();
    let mut results = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&bytes| f64::from_ne_bytes(bytes));
    let of_case = |case: &Case| results.by_ref().take(case.operands().len()).collect();
    cases.iter().map(of_case).collect()
}

#[test]
fn bounds_hold_for_what_std_computes() {
    let folder = env::temp_dir().join(format!("probfp-platform-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    let cases = cases();
    let [debug, optimised] = [0, 3].map(|level| compiled(&cases, level, &folder));
    fs::remove_dir_all(&folder).unwrap();
    for (index, case) in cases.iter().enumerate() {
        let is_sampled =
            [&debug, &optimised].map(|results| case.allows(Library::Std, &results[index]));
        // Where the builds differ, samples follow the one that errs more.
        let may_differ = case.op == Op::Powf && case.constants != [None; 2];
        assert!(
            is_sampled == [true; 2] || (may_differ && is_sampled != [false; 2]),
            "{case:?}: {is_sampled:?}"
        );
    }
}

#[test]
fn bounds_hold_for_what_the_libm_crate_computes() {
    for (&op, format) in Op::ALL
        .iter()
        .flat_map(|op| FORMATS.map(|format| (op, format)))
    {
        let Some(function) = Library::Libm
            .function(op, format)
            .filter(|_| op != Op::RepeatedPower)
        else {
            continue;
        };
        let case = Case {
            op,
            format,
            constants: [None; 2],
        };
        let results: Vec<f64> = case
            .operands()
            .iter()
            .map(|&[x, y]| function(x, y))
            .collect();
        assert!(case.allows(Library::Libm, &results), "{case:?}");
    }
}
