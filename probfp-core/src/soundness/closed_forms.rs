//! Tail bounds from 10⁻⁶ to 10⁻¹², held from both sides to laws that are known in closed form.

use super::by_tails;
use super::kernel::Kernel;
use crate::arithmetic::model::Model;
use crate::methods::goal::Goal;
use crate::{NodeId, Program, Question};
use probfp_runtime::{Distribution, Format, Op};

const TAILS: [f64; 3] = [1e-6, 1e-9, 1e-12];

fn law(name: &str, parameters: &[f64]) -> Distribution {
    Distribution::named(name, parameters).unwrap()
}

/// A program in `f32` on this many inputs of one law.
fn program(
    law: &Distribution,
    count: usize,
    body: impl FnOnce(&mut Kernel, &[NodeId]) -> NodeId,
) -> Program {
    let mut kernel = Kernel::new(Format::F32);
    let inputs = kernel.inputs(law, count, Format::F32);
    let result = body(&mut kernel, &inputs);
    kernel.finish(&[result])
}

/// The bound is never under the truth, however hard it tries, and comes within `factor` of it.
#[track_caller]
fn assert_enclosed(program: &Program, question: Question, truth: f64, factor: f64) {
    let model = Model::new(program, false);
    for (limit, passes) in [(0.97 * truth, false), (factor * truth, true)] {
        let mut goals = [Goal::about(&model, question, limit)];
        by_tails(&model, &mut goals);
        let excess = goals[0].known.bound / truth;
        assert_eq!(
            goals[0].is_kept(),
            passes,
            "{question:?} has a bound of {excess} times {truth:e}"
        );
    }
}

/// For a result with this law.
#[track_caller]
fn assert_upper_tails(program: &Program, exact: &Distribution, factor: f64) {
    for tail in TAILS {
        assert_enclosed(
            program,
            Question::Above(exact.upper_quantile(tail)),
            tail,
            factor,
        );
    }
}

/// The mean of a smooth function, by the midpoint rule on all but 10⁻²⁰ of a law.
fn mean(law: &Distribution, function: impl Fn(f64) -> f64) -> f64 {
    let (low, high, cells) = (law.quantile(1e-20), law.upper_quantile(1e-20), 600);
    let width = (high - low) / f64::from(cells);
    let middles = (0..cells).map(|cell| low + width * (f64::from(cell) + 0.5));
    middles.map(|x| function(x) * law.pdf(x) * width).sum()
}

fn chi_square(degrees: f64) -> Distribution {
    law("gamma", &[degrees / 2.0, 2.0])
}

#[test]
fn sums_of_skewed_terms() {
    for (count, shape, factor) in [(12, 1.0, 4.0), (300, 0.5, 2.0), (2000, 3.0, 2.0)] {
        let sum = program(&law("gamma", &[shape, 1.0]), count, |kernel, x| {
            kernel.fold(Op::Add, x)
        });
        let exact = law("gamma", &[shape * count as f64, 1.0]);
        assert_upper_tails(&sum, &exact, factor);
        assert_enclosed(&sum, Question::Below(exact.quantile(1e-9)), 1e-9, factor);
    }
}

#[test]
fn a_sum_of_heavy_tails() {
    let sum = program(&law("cauchy", &[0.0, 1.0]), 40, |kernel, x| {
        kernel.fold(Op::Add, x)
    });
    assert_upper_tails(&sum, &law("cauchy", &[0.0, 40.0]), 2.0);
}

#[test]
fn a_sum_on_a_lattice() {
    let sum = program(&law("bernoulli", &[0.25]), 200, |kernel, x| {
        kernel.fold(Op::Add, x)
    });
    for count in [80.0, 95.0] {
        let truth = law("beta", &[count, 201.0 - count]).cdf(0.25);
        assert_enclosed(&sum, Question::Above(count - 0.5), truth, 2.0);
    }
}

#[test]
fn a_sum_of_measured_doubles() {
    let mut kernel = Kernel::new(Format::F64);
    let measured = Distribution::empirical(&[-0.4, -0.4, 2.2]).unwrap();
    let inputs = kernel.inputs(&measured, 100, Format::F64);
    let sum = kernel.fold(Op::Add, &inputs);
    let truth = law("beta", &[60.0, 41.0]).cdf(1.0 / 3.0);
    assert_enclosed(
        &kernel.finish(&[sum]),
        Question::Above(59.9 * 2.6 - 40.0),
        truth,
        2.5,
    );
}

#[test]
fn a_filter_with_feedback() {
    let filter = program(&law("normal", &[0.0, 1.0]), 300, |kernel, inputs| {
        let mut state = [kernel.number(0.0); 2];
        for &x in inputs {
            let parts = [
                kernel.with(Op::Mul, state[0], 1.5),
                kernel.with(Op::Mul, state[1], -0.75),
                x,
            ];
            state = [kernel.fold(Op::Add, &parts), state[0]];
        }
        state[0]
    });
    let response = std::iter::successors(Some([1.0, 0.0]), |&[a, b]: &[f64; 2]| {
        Some([1.5 * a - 0.75 * b, a])
    });
    let variance: f64 = response.take(300).map(|state| state[0] * state[0]).sum();
    assert_upper_tails(&filter, &law("normal", &[0.0, variance.sqrt()]), 1.6);
}

#[test]
fn a_dot_product() {
    let normal = law("normal", &[0.0, 1.0]);
    for is_fused in [false, true] {
        let dot = program(&normal, 400, |kernel, x| {
            kernel.dot(&x[..200], &x[200..], is_fused)
        });
        for end in [70.0, 105.0] {
            let truth = mean(&chi_square(200.0), |squares| {
                normal.sf(end / squares.sqrt())
            });
            assert_enclosed(&dot, Question::Above(end), truth, 1.8);
        }
    }
}

#[test]
fn a_long_product() {
    let product = program(&law("lognormal", &[0.1, 0.25]), 36, |kernel, x| {
        kernel.fold(Op::Mul, x)
    });
    assert_upper_tails(&product, &law("lognormal", &[3.6, 1.5]), 1.6);
}

#[test]
fn a_variance() {
    let squares = program(&law("normal", &[3.0, 1.0]), 400, |kernel, x| {
        kernel.deviations(x, false).1
    });
    assert_upper_tails(&squares, &chi_square(399.0), 2.0);
}

#[test]
fn a_variance_in_one_pass() {
    let squares = program(&law("normal", &[1.0, 1.0]), 400, |kernel, x| {
        let (squares, sum) = (kernel.dot(x, x, false), kernel.fold(Op::Add, x));
        let square = kernel.apply(Op::Mul, &[sum, sum]);
        let part = kernel.with(Op::Div, square, 400.0);
        kernel.apply(Op::Sub, &[squares, part])
    });
    assert_upper_tails(&squares, &chi_square(399.0), 2.5);
}

#[test]
fn the_logarithm_of_a_share() {
    let share = program(&law("exponential", &[1.0]), 100, |kernel, x| {
        let logarithms = kernel.map(x, |kernel, x| kernel.apply(Op::Ln, &[x]));
        kernel.log_shares(&logarithms)[7]
    });
    let end = law("beta", &[1.0, 99.0]).upper_quantile(1e-9).ln();
    assert_enclosed(&share, Question::Above(end), 1e-9, 2.5);
}

#[test]
fn a_pole_of_a_sum() {
    let ratio = program(&law("normal", &[0.0, 1.0]), 3, |kernel, x| {
        let sum = kernel.fold(Op::Add, &x[1..]);
        let quotient = kernel.apply(Op::Div, &[x[0], sum]);
        kernel.apply(Op::Abs, &[quotient])
    });
    let truth = 2.0 * law("cauchy", &[0.0, 0.5f64.sqrt()]).sf(1e4);
    assert_enclosed(&ratio, Question::Above(1e4), truth, 2.0);
}

#[test]
fn a_share_of_a_sum() {
    let share = program(&law("exponential", &[1.0]), 100, |kernel, x| {
        let sum = kernel.fold(Op::Add, x);
        kernel.apply(Op::Div, &[x[7], sum])
    });
    assert_upper_tails(&share, &law("beta", &[1.0, 99.0]), 2.0);
}

#[test]
fn two_layers() {
    let normal = law("normal", &[0.0, 1.0]);
    let layers = program(&normal, 24 + 40 + 24 * 40, |kernel, inputs| {
        let (x, second, first) = (&inputs[..24], &inputs[24..64], &inputs[64..]);
        let hidden: Vec<NodeId> = first
            .chunks(24)
            .map(|row| kernel.dot(row, x, false))
            .collect();
        kernel.dot(second, &hidden, false)
    });
    let given = |first: f64| {
        mean(&chi_square(40.0), |second| {
            normal.sf(260.0 / (first * second).sqrt())
        })
    };
    assert_enclosed(
        &layers,
        Question::Above(260.0),
        mean(&chi_square(24.0), given),
        2.5,
    );
}

/// From 1 to 2, the errors of rounding a uniform law are uniform, and their sum is all but normal.
#[test]
fn the_error_of_a_sum_of_rounded_inputs() {
    let mut kernel = Kernel::new(Format::F32);
    let inputs = kernel.inputs(&law("uniform", &[1.0, 2.0]), 300, Format::BF16);
    let sum = kernel.fold(Op::Add, &inputs);
    let (sum, deviation) = (kernel.finish(&[sum]), (300.0f64 / 12.0).sqrt() / 128.0);
    let model = Model::new(&sum, false);
    for (room, passes) in [(0.95, false), (1.3, true)] {
        let error = room * law("normal", &[0.0, deviation]).upper_quantile(0.5e-9);
        let mut goals = [Goal::about(&model, Question::Error(error), 1e-9)];
        by_tails(&model, &mut goals);
        assert_eq!(goals[0].is_kept(), passes, "{:?}", goals[0]);
    }
}
