//! False contracts that hold only if values are taken to be more independent, or more alike, than they are.

use crate::verdict;
use probfp_core::Verdict;

fn assert_does_not_pass(attribute: &str, function: &str) {
    assert_ne!(
        verdict(&format!("{attribute}, effort = 0.2"), function),
        Verdict::Pass
    );
}

#[test]
fn a_weighted_mean_is_not_symmetric_if_its_weights_read_its_values() {
    // It is near 1 − 2 coth 2 = −1.07.
    assert_does_not_pass(
        "xs ~ [uniform(-1, 1); 256], output = -0.5..",
        "fn f(xs: &[f32]) -> f32 {
            let (mut n, mut d) = (0.0, 0.0);
            for x in xs { let y = 2.0 * x; let w = (-y).exp(); n += w * y; d += w; }
            n / d
        }",
    );
}

#[test]
fn a_weight_of_zero_does_not_remove_an_infinity() {
    assert_does_not_pass(
        "xs ~ [normal(0, 1); 64], u ~ uniform(0, 1), max_nan = 1e-12",
        "fn f(xs: &[f32], u: f32) -> f32 { xs.iter().sum::<f32>() + 0.0 * if u < 1e-7 { f32::INFINITY } else { u } }",
    );
}

#[test]
fn a_term_may_cancel_the_input_that_gives_a_sum_its_density() {
    // The maximum is `x`, so the divisor is 0 where `w` is 1.
    assert_does_not_pass(
        "x ~ uniform(1, 2), a ~ uniform(0, 1), w ~ mixture(0.000001 * constant(1), 0.999999 * uniform(2, 3)), max_overflow = 1e-9",
        "fn f(x: f64, a: [f64; 12], w: f64) -> f64 { 1.0 / (x - a.iter().fold(x, |m, &v| m.max(v)) * w) }",
    );
}

#[test]
fn an_input_has_its_events_though_a_draw_in_an_expression_has_its_law() {
    // Some `b` rounds to zero with probability 16 erf(2⁻²⁵ / √2) = 3.8e-7.
    assert_does_not_pass(
        "a ~ f32::abs(normal(0, 1)), b ~ normal(0, 1), precision = f16, max_underflow = 1e-9",
        "fn f(a: f32, b: [f32; 16]) -> f32 { a + b.iter().sum::<f32>() }",
    );
}

#[test]
fn a_sum_has_its_spread_though_the_squares_of_its_terms_underflow() {
    // Each has the deviation 32, and passes 30 with probability 0.17.
    for (law, body) in [
        ("normal(0, 1e-170)", "xs.iter().sum::<f64>() * 1e170"),
        (
            "normal(0, 1)",
            "let sum: f64 = xs.iter().map(|x| x * 1e-170).sum(); sum * 1e170 + sum.abs()",
        ),
    ] {
        assert_does_not_pass(
            &format!("xs ~ {law}, output = -30.0..=30.0"),
            &format!("fn f(xs: [f64; 1024]) -> f64 {{ {body} }}"),
        );
    }
}

#[test]
fn a_rare_tail_beside_a_heavy_point_is_kept() {
    // Half of the calls with x over 7.2 give NaN, which is 1.5e-13 of all.
    assert_ne!(
        verdict(
            "x ~ normal(0, 1), y ~ uniform(0, 1), max_nan = 1e-15, effort = 0.1",
            "fn f(x: f32, y: f32) -> f32 { (0.5 - if x > 7.2 { (y * 1e4).fract() } else { 0.0 }).sqrt() }"
        ),
        Verdict::Pass
    );
}

#[test]
fn a_rare_mass_between_heavy_points_is_kept() {
    // Half of the calls with the rare value divide by zero.
    for (rare, limit) in [(1e-14, 1e-16), (1e-20, 1e-22)] {
        let law = format!(
            "mixture(0.2 * constant(1), 0.04 * constant(2), {rare:e} * constant(2.000000000931322574615478515625), 0.76 * constant(3))"
        );
        let signs = "[mixture(0.5 * constant(-1), 0.5 * constant(1)); 12]";
        assert_ne!(
            verdict(
                &format!("x ~ {law}, s ~ {signs}, max_overflow = {limit:e}, effort = 0.1"),
                "fn f(x: f64, s: &[f64]) -> f64 { 1.0 / (x * s.iter().product::<f64>() - 2.000000000931322574615478515625) }"
            ),
            Verdict::Pass
        );
    }
}

#[test]
fn doubt_about_a_rare_mass_raises_no_floor() {
    // The truth is 12 · 1e-20 · 0.9¹¹.
    assert_ne!(
        verdict(
            "xs ~ [mixture(0.9 * constant(0), 1e-20 * constant(4), 0.1 * constant(10)); 12], max_nan = 1e-15, effort = 0.1",
            "fn f(xs: &[f32]) -> f32 { ((xs.iter().fold(0f32, |a, &b| a.max(b)) - 4.0).abs() - 0.5).sqrt() }"
        ),
        Verdict::Fail
    );
}
