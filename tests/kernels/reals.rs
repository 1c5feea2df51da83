//! Error limits where real arithmetic goes another way, or its value is in doubt.

use crate::verdict;
use probfp_core::Verdict;

#[test]
fn a_constant_branch_is_folded_only_where_real_arithmetic_agrees() {
    let of = |body: &str| {
        verdict(
            "x ~ uniform(0, 1), max_error = 0.5, effort = 0.01",
            &format!("fn f(x: f64) -> f64 {{ {body} }}"),
        )
    };
    for condition in [
        "0.1 + 0.2 == 0.3_f64",
        "(1e40 + 1.0) - 1e40 > 0.5_f64",
        "1e-200 * 1e-200 > 0.0_f64",
    ] {
        assert_ne!(
            of(&format!("if {condition} {{ x }} else {{ x + 1000.0 }}")),
            Verdict::Pass,
            "{condition}"
        );
    }
    // Ten tenths fall short of 1 in `f64` alone.
    assert_ne!(
        of("let (mut t, mut n) = (0.0, x); while t < 1.0 { t += 0.1; n += 1.0; } n"),
        Verdict::Pass
    );
    assert_eq!(
        of("vec![x; (0.01 * 48000.0_f64) as usize].iter().sum()"),
        Verdict::Pass
    );
    assert_eq!(
        of("if 0.1_f64.sin() < 0.1 { x } else { x + 1000.0 }"),
        Verdict::Pass
    );
}

#[test]
fn a_reference_that_has_lost_its_value_decides_nothing() {
    // In real arithmetic `d` is 0, and in floats and in the reference it is −x.
    for ty in ["f32", "f64"] {
        for body in [
            "1.0 / (1.0 + d * d)",
            "(-d * d).exp()",
            "d.tanh() * d.tanh()",
        ] {
            let function = format!(
                "fn f(x: {ty}) -> {ty} {{ let d = ((1e38 + x * 0.1) - 1e38) * 10.0 - x; {body} }}"
            );
            assert_ne!(
                verdict(
                    "x ~ uniform(3, 4), max_error = 0.5, confidence = 0.9, effort = 0.01",
                    &function
                ),
                Verdict::Pass,
                "{function}"
            );
        }
    }
    for body in [
        "if 710.0_f64.exp().is_finite() { x } else { 0.0 }",
        "if 0.10000000000000000000000000000001_f64 > 0.1 { x } else { 0.0 }",
        "if 0.10000000000000000000000000000000000000001_f64 > 0.1 { x } else { 0.0 }",
        "if 0.10000000000000000000000000000000000000002_f64 > 0.10000000000000000000000000000000000000001 { x } else { 0.0 }",
        "let d = (1e40_f64 + 3.1) - 1e40 - 3.1; if 1.0 / (1.0 + d * d) > 0.5 { x } else { 0.0 }",
    ] {
        let attribute = "x ~ uniform(1, 2), max_error = 0.1, max_overflow = 1, effort = 0.01";
        assert_ne!(
            verdict(attribute, &format!("fn f(x: f64) -> f64 {{ {body} }}")),
            Verdict::Pass,
            "{body}"
        );
    }
}

#[test]
fn exact_inputs_start_from_a_rounded_constant_argument() {
    // In f16 a tenth is 0.09998, which is under the real literal.
    let function = "fn f(w: f32) -> f32 { if w < 0.1 { 0.0 } else { 9.0 } }";
    for (is_exact, expected) in [(true, Verdict::Fail), (false, Verdict::Pass)] {
        let attribute = format!(
            "w ~ f32::abs(0.1), precision = f16, exact_inputs = {is_exact}, max_error = 0.5"
        );
        assert_eq!(verdict(&attribute, function), expected);
    }
}

#[test]
fn a_result_without_a_real_value_has_an_infinite_error_in_every_format() {
    for format in ["f4e2m1", "f6e2m3", "f8e4m3fnuz", "f16"] {
        let attribute =
            |law| format!("x ~ {law}, precision = {format}, max_nan = 1, max_error = 1");
        let function = "fn f(x: f32) -> f32 { x.sqrt() }";
        assert_eq!(
            verdict(&attribute("uniform(-2, -1)"), function),
            Verdict::Fail,
            "{format}"
        );
        assert_eq!(
            verdict(&attribute("uniform(1, 2)"), function),
            Verdict::Pass,
            "{format}"
        );
    }
}

/// Asserts that a contract passes for none of these bodies of `fn f(x)`.
fn assert_none_passes(ty: &str, attribute: &str, bodies: &[&str]) {
    for body in bodies {
        let function = format!("fn f(x: {ty}) -> {ty} {{ {body} }}");
        assert_ne!(
            verdict(&format!("{attribute}, effort = 0.02"), &function),
            Verdict::Pass,
            "{body}"
        );
    }
}

#[test]
fn digits_beyond_the_reference_are_in_doubt() {
    // The real fraction is uniform on [0, 1], and the computed one is 0.
    let attribute = "x ~ uniform(1, 2), max_error = 1e-3";
    assert_none_passes(
        "f32",
        attribute,
        &[
            "(x * 1e20).fract()",
            "(x * 1e20) % 1.0",
            "let y = x * 1e20; y - y.floor()",
        ],
    );
    assert_none_passes(
        "f64",
        attribute,
        &[
            "(x * 1e40).fract()",
            "let y = x * 1e40; y - y.trunc()",
            "(x % 2f64.powi(-130)) * 2f64.powi(130)",
        ],
    );
}

#[test]
fn a_value_in_doubt_may_lie_between_two_edges() {
    // In real arithmetic `d` is `x`, and in floats 0.
    assert_none_passes(
        "f32",
        "x ~ uniform(4.5, 5.5), max_error = 1e-3",
        &[
            "let d = (1e20 + x) - 1e20; if d > 4.0 && d < 6.0 { 1.0 } else { 0.0 }",
            "let d = ((1e20 + x) - 1e20).clamp(0.0, 10.0); d * (10.0 - d)",
        ],
    );
}

#[test]
fn real_arithmetic_may_go_where_floats_never_do() {
    assert_none_passes(
        "f32",
        "x ~ uniform(1, 3), max_error = 1e-3",
        &[
            "let d = ((1e8 + x) - 1e8) * 100.0; let mut k = 0.0; while k < d { k += 1.0; } k",
            "[0.0, 10.0, 20.0, 30.0][((1e8 + x) - 1e8) as usize]",
            "x.powi(((1e8_f32 + 3.0) - 1e8) as i32)",
            "let a = if x < 2.0 { 0.1 } else { 0.7 }; if a < 0.10000000000000000001 { 1.0 } else { 0.0 }",
        ],
    );
}

#[test]
fn a_fused_product_may_be_too_small_to_see() {
    assert_none_passes(
        "f64",
        "x ~ uniform(1, 2), max_error = 1e-3",
        &["if 1e-200_f64.mul_add(1e-200, 1.0) > 1.0 { 0.0 } else { x }"],
    );
    // The real result is not 0, and is under half of the least number.
    assert_none_passes(
        "f64",
        "x ~ uniform(0.6, 1.4), max_underflow = 1e-3",
        &["x.mul_add(5e-324, -5e-324)"],
    );
}

#[test]
fn a_value_stays_lost_where_a_function_saturates_or_turns() {
    let with_d = |body: &str| format!("let d = (1e20 + x) - 1e20; {body}");
    // The real errors are 0.86, 0.24 and 1.998 at least.
    for (attribute, body) in [
        (
            "x ~ uniform(4.5, 5.5), max_error = 0.8",
            "(1.0 - (d - 5.0) * (d - 5.0)).sqrt().max(0.0)",
        ),
        (
            "x ~ uniform(0.8, 1), max_error = 0.2",
            "let s = d.tanh() * d.tanh(); s - s * s",
        ),
        (
            "x ~ uniform(3.1, 3.2), max_error = 1.99, confidence = 0.9",
            "d.cos()",
        ),
        (
            "x ~ uniform(1, 2), max_error = 0.9",
            "(d > 0.5) as u8 as f32 - (d > 3.0) as u8 as f32",
        ),
        (
            "x ~ uniform(-2, -1), max_error = 0.9, confidence = 0.2",
            "d.abs() - d",
        ),
    ] {
        assert_none_passes("f32", attribute, &[&with_d(body)]);
    }
}

#[test]
fn a_power_in_doubt_may_have_its_pole_between_small_values() {
    // The real results are at least 2.7 and 0.23, and the computed ones under 1e-6.
    assert_none_passes(
        "f32",
        "x ~ uniform(0.4, 0.6), max_error = 1e-3",
        &[
            "(((1e30 + (x + 2000.0)) - 1e30) - 2000.0).powf(-2.0)",
            "let t = (1e4 * ((1e30 + x) - 1e30 + 1.0)).powf(-2.0) * 1e8; t * (1.0 - t)",
        ],
    );
}

#[test]
fn two_overflows_have_no_order() {
    // e¹⁰⁰ is over 10¹⁰, so each real condition holds.
    assert_none_passes(
        "f64",
        "x ~ uniform(800, 900), max_overflow = 1, max_error = 0.1",
        &[
            "if 900f64.exp() * 0.1 > 800f64.exp() { x } else { 0.0 }",
            "if (x + 100.0).exp() * 1e-10 > x.exp() { 1.0 } else { 0.0 }",
            "(x + 100.0).exp().atan2(x.exp())",
        ],
    );
}

#[test]
fn a_turn_may_lie_between_a_vanished_value_and_its_twin() {
    // Floats make `t` 0, and real arithmetic about ½.
    assert_none_passes(
        "f32",
        "x ~ uniform(69000, 70000), max_overflow = 1, max_error = 0.1",
        &[
            "let t = (-x).exp().powf(1e-5); t * (1.0 - t)",
            "let t = (-69000.0f32).exp().powf(1e-5); (t - t * t) * (x / 69000.0)",
            "let mut t = (1.0 - (x / 200.0).tanh()).abs(); for _ in 0..10 { t = t.sqrt() } t * (1.0 - t)",
            "let t = 709.0 / (x / 50.0).exp().ln(); t * (1.0 - t)",
        ],
    );
}

#[test]
fn an_overflow_less_a_large_number_may_be_zero() {
    // The real `d` is within ±1, and the computed one is infinite.
    for result in [
        "(d * d).min(4.0)",
        "(d * (d + 0.5)).min(4.0)",
        "d.abs().min(4.0)",
        "(-d * d).exp()",
    ] {
        assert_none_passes(
            "f64",
            "x ~ uniform(999, 1001), max_overflow = 1, max_error = 0.1",
            &[&format!("let d = x.exp().ln() - 1000.0; {result}")],
        );
    }
}
