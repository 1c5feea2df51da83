//! Scales, subnormals, saturation and kept variables.

use crate::{message, verdict};
use probfp_core::Verdict;

#[test]
fn a_scale_from_the_peak_keeps_a_block_in_range() {
    let peaks = [
        "xs.iter().fold(0.0_f32, |peak, x| peak.max(x.abs()))",
        "{ let mut peak = 0.0; for x in xs { if x.abs() > peak { peak = x.abs() } } peak }",
    ];
    // E4M3 rounds past its largest value above 464.
    let scales = [
        ("peak / 460.0", Verdict::Pass),
        ("peak / 465.0", Verdict::Fail),
        ("(peak / 448.0).log2().ceil().exp2()", Verdict::Pass),
        ("(peak / 466.0).log2().ceil().exp2()", Verdict::Fail),
    ];
    for (peak, (scale, expected)) in peaks
        .into_iter()
        .flat_map(|peak| scales.map(|scale| (peak, scale)))
    {
        let function = format!(
            "fn f(xs: [f32; 16]) -> [probfp::F8E4M3; 16] {{ let peak: f32 = {peak}; xs.map(|x| probfp::F8E4M3::from_f32(x / ({scale}))) }}"
        );
        assert_eq!(
            verdict("xs ~ normal(0, 1), max_overflow = 1e-12", &function),
            expected,
            "{function}"
        );
    }

    // The reciprocal overflows where all twelve are under 1 / 65520, which has probability 2⁻¹².
    let function = format!("fn f(xs: [f32; 12]) -> f32 {{ 1.0 / {} }}", peaks[0]);
    let attribute = "xs ~ mixture(0.5 * uniform(-1e-5, 1e-5), 0.5 * uniform(1, 2)), precision = f16, max_overflow = 1.5e-4";
    assert_eq!(verdict(attribute, &function), Verdict::Fail);
}

#[test]
fn a_threshold_keeps_a_decaying_state_from_the_subnormals() {
    // The least normal `f32` is 1.18e-38, and the pole is at least a half.
    for (step, expected) in [
        (
            "if s.abs() < 3e-38 { 0.0 } else { s * pole }",
            Verdict::Pass,
        ),
        (
            "if s.abs() < 2e-38 { 0.0 } else { s * pole }",
            Verdict::Fail,
        ),
        (
            "pole * if s.abs() >= 3e-38 { s } else { 0.0 }",
            Verdict::Pass,
        ),
        (
            "pole * if s.abs() <= 3e-38 { s } else { 1e-37 }",
            Verdict::Fail,
        ),
    ] {
        let function =
            format!("fn f(s: f32, pole: f32) -> f32 {{ (0..400).fold(s, |s, _| {step}) }}");
        let attribute = "s ~ mixture(0.5 * uniform(-1, 1), 0.5 * constant(2.1e-38)), pole ~ uniform(0.5, 0.7), max_subnormal = 1e-9";
        assert_eq!(verdict(attribute, &function), expected, "{step}");
    }
}

#[test]
fn the_ends_of_a_scale_are_errors_like_any_rounding() {
    // E8M0 reaches from 5.9e-39 to 1.7e38.
    let function = "fn f(x: f64) -> f64 { probfp::E8M0::from_f64_saturating(x).to_f64() }";
    for (law, expected) in [
        ("1e-41, 1e-40", Verdict::Fail),
        ("1e39, 2e39", Verdict::Fail),
        ("1, 100", Verdict::Pass),
    ] {
        let attribute = format!("x ~ uniform({law}), max_overflow = 1, max_rel_error = 0.6");
        assert_eq!(verdict(&attribute, function), expected, "{law}");
        assert!(
            expected == Verdict::Pass || message(&attribute, function).contains("max_rel_error")
        );
    }
}

#[test]
fn a_wider_format_is_tried_beside_a_conversion_that_saturates() {
    let function =
        "fn f(x: f32) -> f32 { let y = probfp::F8E4M3::from_f32_saturating(x); (y * y).to_f32() }";
    assert!(message("x ~ uniform(200, 220)", function).contains("overflows f8e4m3"));
}

#[test]
fn only_the_kept_variable_stays_wide() {
    // The square is at least 90,000.
    let attribute = "x ~ uniform(300, 400), precision = f16, keep = [t], max_overflow = 0";
    let of = |body: &str| verdict(attribute, &format!("fn f(x: f32) -> f32 {{ {body} }}"));
    for body in [
        "let mut y = [0.0; 2]; let t = &mut y[0]; *t = x; y[1] = x * x; y[1]",
        "let t = [x * x]; let mut y = [0.0]; y.copy_from_slice(&t); y[0]",
        "let mut t = x * x; let mut y = 0.0; std::mem::swap(&mut t, &mut y); y",
        "let t = x * x; let mut y = 0.0; let _ = std::mem::replace(&mut y, t); y",
        "let t = x * x; let mut y = Vec::new(); y.push(t); y[0]",
        "let t = x * x; let y = Some(t); y.unwrap()",
        "let t = x * x; let y = Box::new(t); *y",
        "let mut y = 0.0; let t = { y = x * x; x }; t",
        "let mut y = x; let t = { y *= x; x }; t",
        "let mut y = [x]; let t = { *y.first_mut().unwrap() = x * x; x }; t",
        "let mut y = [x]; let t = { *y.first_mut().unwrap() *= x; x }; t",
        "let ((a, t), _) = ((x * x / x, x), x); a + t",
        "let [a, t] = [x * x / x, x]; a + t",
        "let mut y = Vec::new(); let t = { y.push(x * x); x }; t",
        "fn square(y: &mut f32) -> f32 { *y *= *y; 1.0 } let mut y = x; let t = square(&mut y); t",
    ] {
        assert_eq!(of(body), Verdict::Fail, "{body}");
    }
    assert_eq!(
        of("let mut t = vec![x * x]; t.swap(0, 0); t[0] = t[0].sqrt(); t[0] + 1.0"),
        Verdict::Pass
    );
    assert_eq!(
        of("let t = { let mut y = x; y *= x; y.sqrt() }; t"),
        Verdict::Pass
    );
}

#[test]
fn no_scale_is_advised_for_an_input_that_another_depends_on() {
    for other in ["a * 2.0", "a"] {
        let attribute = format!("a ~ uniform(300, 400), b ~ {other}, precision = f16");
        let message = message(&attribute, "fn f(a: f32, b: f32) -> f32 { (a * b).sqrt() }");
        assert!(
            message.contains("overflows") && !message.contains("divided"),
            "{message}"
        );
    }
}
