//! The engine against closed forms, from Rust source, and the examples against what they claim.

mod dependence;
mod narrow;
mod reals;
mod signatures;

use probfp_core::{Method, Question, Verdict, check, decide, estimate_range, survey};
use probfp_syntax::{Invocation, Lowered, Overrides, find_in_file};
use std::path::Path;

fn examples(file: &str) -> Vec<Lowered> {
    let functions = find_in_file(
        &Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("examples")
            .join(file),
        &[],
    )
    .unwrap();
    functions
        .iter()
        .map(|function| function.lower(&Overrides::default()).unwrap())
        .collect()
}

fn lower(attribute: &str, function: &str) -> Lowered {
    Invocation::new(attribute.parse().unwrap(), function.parse().unwrap())
        .lower(&Overrides::default())
        .unwrap()
        .remove(0)
        .lowered
        .remove(0)
}

fn verdict(attribute: &str, function: &str) -> Verdict {
    let Lowered {
        program, contract, ..
    } = lower(attribute, function);
    decide(&program, &contract)
        .iter()
        .map(|check| check.verdict())
        .max()
        .unwrap()
}

/// The message of a contract that does not pass.
fn message(attribute: &str, function: &str) -> String {
    let Lowered {
        program, contract, ..
    } = lower(attribute, function);
    check(&program, &contract).problems[0].to_string()
}

/// The attribute item that a message says will pass.
fn suggestion(message: &str) -> &str {
    message
        .rsplit_once("` passes")
        .unwrap()
        .0
        .rsplit_once('`')
        .unwrap()
        .1
}

#[track_caller]
fn assert_close(value: f64, truth: f64, tolerance: f64) {
    assert!(
        (value - truth).abs() <= tolerance,
        "{value} is not {truth} ± {tolerance}"
    );
}

/// Asserts that `max_overflow` passes at twice the truth and fails at half of it.
#[track_caller]
fn assert_overflow_within_two(laws: &str, function: &str, truth: f64) {
    let at = |limit: f64| {
        verdict(
            &format!("{laws}, max_overflow = {limit:e}, max_nan = 1"),
            function,
        )
    };
    assert_eq!(
        (at(2.0 * truth), at(truth / 2.0)),
        (Verdict::Pass, Verdict::Fail)
    );
}

/// P(Gamma(shape) > x) for a whole shape: the Poisson sum.
fn gamma_tail(shape: u32, x: f64) -> f64 {
    let ln_terms = (0..shape).scan(-x, |ln_term, k| {
        *ln_term += if k == 0 { 0.0 } else { (x / f64::from(k)).ln() };
        Some(*ln_term)
    });
    ln_terms.map(f64::exp).sum()
}

#[test]
fn the_papers_experiments_have_their_true_values() {
    let [quotient, sum8, mul8] = &examples("paper.rs")[..] else {
        panic!("three experiments")
    };
    // Only 15.5 / 0.96875 overflows.
    let truth = (0.25 / 5.5) * (0.014375 / 1.03);
    let overflow = survey(&quotient.program, &quotient.contract).overflow;
    assert_close(overflow.estimate, truth, 0.01 * truth);
    assert!(overflow.bound >= truth && overflow.method == Method::Proved);

    // Irwin and Hall's law leaves 5e-5 under 1.0916.
    let (low, high) = estimate_range(&sum8.program, &sum8.contract).unwrap();
    assert_close(low, 9.09, 0.01);
    assert_close(high, 14.91, 0.01);

    // The magnitude is 6561 exp(−G), with G ~ Gamma(8).
    assert_close(1.0 - gamma_tail(8, (6561.0f64 / 1639.0).ln()), 1e-4, 1e-6);
    let (low, high) = estimate_range(&mul8.program, &mul8.contract).unwrap();
    assert_close(low, -1639.0, 16.39);
    assert_close(high, 1639.0, 16.39);
}

#[test]
fn each_example_overflows_until_it_is_repaired() {
    for file in [
        "mixed.rs",
        "norm.rs",
        "optimiser.rs",
        "quantise.rs",
        "shading.rs",
        "softmax.rs",
    ] {
        let [overflowing, repaired] = &examples(file)[..] else {
            panic!("two forms in {file}")
        };
        let checks = decide(&overflowing.program, &overflowing.contract);
        assert_eq!(
            (checks[0].question, checks[0].verdict()),
            (Question::Overflow, Verdict::Fail),
            "{file}"
        );
        assert_eq!(
            check(&repaired.program, &repaired.contract).problems,
            [],
            "{file}"
        );
    }
}

#[test]
fn rare_overflows_are_found_within_a_factor_of_two() {
    let narrowed = |parameters: &str, value: &str| {
        format!("fn f({parameters}) -> half::f16 {{ half::f16::from_f32({value}) }}")
    };
    let pole = narrowed("x: f32", "1.0 / (x - 0.001)");
    assert_overflow_within_two("x ~ uniform(-1e5, 2e5)", &pole, 2.0 / 65520.0 / 3e5);
    let shared = narrowed("x: f32, y: f32", "(x + y) * x - y * x");
    assert_overflow_within_two(
        "x ~ rayleigh(38), y ~ uniform(0, 1)",
        &shared,
        (-65520.0f64 / (2.0 * 38.0 * 38.0)).exp(),
    );
    let greatest = narrowed("xs: [f32; 50]", "xs.into_iter().fold(0.0, f32::max)");
    assert_overflow_within_two(
        "xs ~ exponential(4e-4)",
        &greatest,
        50.0 * (-65520.0 * 4e-4f64).exp(),
    );
    for (count, deviation) in [(2, 38.0), (6, 33.0), (100, 17.5), (1024, 7.0)] {
        let energy = narrowed(
            &format!("xs: [f32; {count}]"),
            "xs.iter().map(|x| x * x).sum()",
        );
        let truth = gamma_tail(count / 2, 65520.0 / (2.0 * deviation * deviation));
        assert!(truth < 1e-9, "{count}: {truth}");
        assert_overflow_within_two(&format!("xs ~ normal(0, {deviation:?})"), &energy, truth);
    }
}

#[test]
fn shared_values_and_branches_are_exact() {
    let proved = "x ~ uniform(-300, 300), precision = f16, max_overflow = 0, max_nan = 0";
    for (body, output, expected) in [
        ("x - x", "0..=0", Verdict::Pass),
        ("(0.5 * x * x).sqrt()", "0..", Verdict::Pass),
        (
            "if x.abs() < 200.0 { x * x } else { 0.0 }",
            "0..=40000",
            Verdict::Pass,
        ),
        ("if x > 0.0 { x.ln() } else { 0.0 }", "..=6", Verdict::Pass),
        ("(x * x).min(1.0)", "0..=1", Verdict::Fail),
    ] {
        assert_eq!(
            verdict(
                &format!("{proved}, output = {output}"),
                &format!("fn f(x: f32) -> f32 {{ {body} }}")
            ),
            expected,
            "{body}"
        );
    }
}

#[test]
fn a_stable_filter_is_proved_to_fit() {
    // Its poles lie inside the unit circle, but its intervals double at each sample.
    let filter = "fn f(xs: [f32; 200]) -> f32 { xs.iter().fold((0.0, 0.0), |(a, b), x| (0.2 * x + 1.6 * a - 0.9 * b, a)).0 }";
    assert_eq!(
        verdict(
            "xs ~ uniform(-1, 1), precision = f16, max_overflow = 0, max_nan = 0",
            filter
        ),
        Verdict::Pass
    );
}

#[test]
fn the_range_of_a_value_over_its_own_norm_stays_within_one() {
    let Lowered {
        program, contract, ..
    } = lower(
        "x ~ laplace(0, 1), y ~ log_uniform(1e-9, 1)",
        "fn f(x: f32, y: f32) -> f32 { x / (x * x + y).sqrt() }",
    );
    let (low, high) = estimate_range(&program, &contract).unwrap();
    assert_close(low, -1.0, 0.01);
    assert_close(high, 1.0, 0.01);
}

#[test]
fn an_unbounded_input_is_never_proved_to_fit() {
    assert_ne!(
        verdict(
            "x ~ normal(0, 1), max_overflow = 0, effort = 0.01",
            "fn f(x: f32) -> f32 { x }"
        ),
        Verdict::Pass
    );
}

#[test]
fn a_long_sum_stalls_where_its_terms_are_absorbed() {
    let total = "fn f(xs: [f32; 4096]) -> f32 { xs.iter().sum() }";
    // Every term is under half of the step above 2048; the real sum is near 2560.
    let stalled = "xs ~ uniform(0.25, 1), precision = f16";
    assert_eq!(
        verdict(
            &format!("{stalled}, output = 2048..=2048, confidence = 0.99"),
            total
        ),
        Verdict::Pass
    );
    assert_eq!(
        verdict(&format!("{stalled}, output = 2400..=2700"), total),
        Verdict::Fail
    );
    assert!(
        message(
            &format!("{stalled}, max_error = 10, confidence = 0.9"),
            total
        )
        .contains("absorption")
    );
}

#[test]
fn extreme_laws_get_the_right_verdict() {
    let identity = "fn f(x: f64) -> f64 { x }";
    for (law, wide, narrow) in [
        (
            "uniform(-1e308, 1e308)",
            "-0.99995e308..=0.99995e308",
            "..=0.999e308",
        ),
        // The normal law leaves 5e-5 beyond 3.8906 deviations, and 5e-13 beyond 7.1305.
        ("normal(0, 1e-300)", "-4e-300..=4e-300", "..=3.8e-300"),
        (
            "normal(0, 1), confidence = 0.999999999999",
            "-7.14..=7.14",
            "-7.12..",
        ),
        // Beyond 30 its tail falls like exp(−30.2 t).
        ("normal(0, 1).truncate(30, 40)", "30..=30.34", "..=30.32"),
    ] {
        let at = |output: &str| verdict(&format!("x ~ {law}, output = {output}"), identity);
        assert_eq!(
            (at(wide), at(narrow)),
            (Verdict::Pass, Verdict::Fail),
            "{law}"
        );
    }
    assert_eq!(
        verdict(
            "output = 2..=2, max_overflow = 0",
            "fn f() -> f32 { 1.0 + 1.0 }"
        ),
        Verdict::Pass
    );
    assert_eq!(
        verdict(
            "unused ~ uniform(0, 1e6), precision = f16",
            "fn f(unused: f32) -> f32 { 1.0 }"
        ),
        Verdict::Fail
    );
}

#[test]
fn error_limits_follow_the_step_of_the_format() {
    // On 1..2 the error of rounding is uniform up to half a step, so its median is a quarter step.
    for (name, step) in [("f32", f64::from(f32::EPSILON)), ("f64", f64::EPSILON)] {
        let at = |items: String| {
            verdict(
                &format!("x ~ uniform(1, 2), {items}"),
                &format!("fn f(x: {name}) -> {name} {{ 2.0 * x }}"),
            )
        };
        assert_eq!(
            at(format!("confidence = 0.5, max_error = {:e}", 0.51 * step)),
            Verdict::Pass
        );
        assert_eq!(
            at(format!("confidence = 0.5, max_error = {:e}", 0.49 * step)),
            Verdict::Fail
        );
        assert_eq!(
            at("max_error = 0, exact_inputs = true".to_owned()),
            Verdict::Pass
        );
    }
}

#[test]
fn an_error_that_double_precision_shares_is_still_seen() {
    // In f32 and in f64 alike this gives 0; in real arithmetic it gives x.
    let lost = "fn f(x: f32) -> f32 { (1e20 + x) - 1e20 }";
    assert_eq!(
        verdict("x ~ uniform(1, 2), max_error = 0.9", lost),
        Verdict::Fail
    );
    assert_eq!(
        verdict("x ~ uniform(1, 2), max_error = 2.1", lost),
        Verdict::Pass
    );
    // Past the reach of double-double too, the answer is doubt and never a pass.
    let beyond = "fn f(x: f64) -> f64 { (1e300 + x) - 1e300 }";
    assert_ne!(
        verdict("x ~ uniform(1, 2), max_error = 0.9, effort = 0.01", beyond),
        Verdict::Pass
    );
}

#[test]
fn bias_and_shares_follow_from_the_steps() {
    let error = |attribute: &str, function: &str| {
        let Lowered {
            program, contract, ..
        } = lower(attribute, function);
        survey(&program, &contract).error.unwrap()
    };
    // The nearest f16 to 0.1 is 1638 / 16384.
    assert_close(
        error("precision = f16", "fn f() -> f32 { 0.1 }").bias,
        1638.0 / 16384.0 - 0.1,
        1e-12,
    );

    // Only the inputs round, and the second on steps twice as long: four times the variance.
    let sum = "fn f(x: half::f16, y: half::f16) -> f32 { x.to_f32() + y.to_f32() }";
    let found = error("x ~ uniform(1, 2), y ~ uniform(2, 4), effort = 0.1", sum);
    assert_close(found.shares[0].fraction, 0.8, 0.02);
    assert_close(found.shares[1].fraction, 0.2, 0.02);
    // Two uniform errors within h and 2h pass 3h − d in size with probability d² / 8h².
    let half_step = 2f64.powi(-11);
    assert_close(
        found.absolute.estimate,
        (3.0 - 8e-4f64.sqrt()) * half_step,
        0.01 * half_step,
    );
}

#[test]
fn a_broken_error_limit_names_its_cause() {
    for (body, limit, cause) in [
        (
            "(x * x + 1.0).sqrt() - x",
            "max_rel_error = 0.01",
            "cancellation",
        ),
        (
            "if x < 7.0 { 0.0 } else { 100.0 }",
            "max_error = 1, confidence = 0.9999",
            "another way",
        ),
        ("0.1", "max_error = 1e-6", "fixed bias"),
    ] {
        let text = message(
            &format!("x ~ uniform(5, 9), precision = f16, {limit}"),
            &format!("fn f(x: f32) -> f32 {{ {body} }}"),
        );
        assert!(text.contains(cause), "{text}");
    }
}

#[test]
fn what_a_message_suggests_passes() {
    let laws = "x ~ normal(0, 70), y ~ laplace(1, 3), precision = f16";
    let function = "fn f(x: f32, y: f32) -> f32 { (x * x).min(9.0) * y + x }";
    for (broken, rest) in [
        ("max_overflow = 1e-6", "max_nan = 1"),
        ("output = -1..=1", "max_overflow = 1"),
        ("max_error = 1e-4", "max_overflow = 1"),
    ] {
        let text = message(&format!("{laws}, {rest}, {broken}"), function);
        assert_eq!(
            verdict(&format!("{laws}, {rest}, {}", suggestion(&text)), function),
            Verdict::Pass,
            "{text}"
        );
    }
}

#[test]
fn the_example_in_a_message_really_overflows() {
    let text = message(
        "x ~ normal(0, 2), precision = f16, max_overflow = 1e-12",
        "fn f(x: f32) -> f32 { x.exp() }",
    );
    let x: f32 = text
        .split_once("at x = ")
        .unwrap()
        .1
        .split_whitespace()
        .next()
        .unwrap()
        .parse()
        .unwrap();
    assert!(
        half::f16::from_f32(half::f16::from_f32(x).to_f32().exp()).is_infinite(),
        "{text}"
    );
}
