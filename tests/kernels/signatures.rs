//! What counts as a result, and which law and type each part of an argument gets.

use crate::verdict;
use probfp_core::Verdict;
use probfp_syntax::{Invocation, Overrides};

fn assert_refused(attribute: &str, function: &str, reason: &str) {
    let invocation = Invocation::new(attribute.parse().unwrap(), function.parse().unwrap());
    let error = invocation
        .lower(&Overrides::default())
        .err()
        .expect(function);
    assert!(error.to_string().contains(reason), "{error}");
}

#[test]
fn a_large_integer_is_not_rounded_into_its_contract() {
    let sum = "fn f(n: u64) -> u64 { (1 << 62) + n }";
    let of = |items: &str| {
        verdict(
            &format!("n ~ integers(0..500), effort = 0.02, {items}"),
            sum,
        )
    };
    assert_ne!(of("output = ..=(1u64 << 62)"), Verdict::Pass);
    assert_ne!(
        of("reference = |_| 1u64 << 62, max_error = 0"),
        Verdict::Pass
    );
    assert_eq!(of("output = ..=(1u64 << 63)"), Verdict::Pass);
}

#[test]
fn a_nested_array_counts_whole() {
    let function = "fn f(m: &mut [[f32; 2]; 2]) { m[0] = [0.5, 0.5]; }";
    assert_eq!(
        verdict("m ~ uniform(5, 6), output = 0..=1", function),
        Verdict::Fail
    );
}

#[test]
fn a_reference_gives_the_same_places_and_variants() {
    assert_refused(
        "x ~ uniform(1, 2), y ~ uniform(1, 2), max_error = 1e-3, reference = |x, y| *y += *x",
        "fn f(x: &mut f32, y: &mut f32) { *x += *y; }",
        "where the function gives",
    );
    assert_refused(
        "x ~ uniform(1, 2), max_error = 1e-3, reference = Err::<f32, f32>",
        "fn f(x: f32) -> Result<f32, f32> { Ok(x) }",
        "where the function gives",
    );
    assert_refused(
        "x ~ uniform(1, 2), max_error = 1e-3, reference = |x| (None::<f32>, Some(x))",
        "fn f(x: f32) -> (Option<f32>, Option<f32>) { (Some(x), None) }",
        "where the function gives",
    );
}

#[test]
fn a_kept_field_stays_kept_where_another_item_names_it() {
    // In `f16` the draw would be 1.
    let attribute = "p.0 ~ uniform(1.0001, 1.0004), p.1 ~ p.0 * 2.0, precision = f16, keep = [p, r], output = ..=0";
    let function = "fn f(p: (f32, f32)) -> f32 { let r = p.0 - 1.0; r }";
    assert_eq!(verdict(attribute, function), Verdict::Fail);
}

#[test]
fn an_item_within_an_expression_is_not_ignored() {
    assert_refused(
        "ps ~ (0.0, 0.0), ps[1] ~ constant(0), ps.0 ~ uniform(5, 6), output = ..=1",
        "fn f(ps: [(f32, f32); 2]) -> f32 { ps[0].0 }",
        "cannot reach it",
    );
}
