//! What cannot be read exactly is refused, at its span.

use crate::scratch::{assert_body_refused as refused, assert_refused, lower};

#[test]
fn what_has_no_graph() {
    refused(
        "«other::noise»(x)",
        "",
        "cannot find the source of `other::noise`",
    );
    refused("«square»!(x)", "", "the macro `square!`");
    refused(
        "x * GAIN",
        "static mut «GAIN»: f32 = 1.0;",
        "can change between calls",
    );
    refused("«x.next_up()»", "", "`f32::next_up` cannot be analysed");
    refused(
        "«std::cell::Cell::new»(x).get()",
        "",
        "of the standard library",
    );
    refused(
        "let mut y = x; «while y != 0.5» { y = -y; } y",
        "",
        "which data ends",
    );
    refused(
        "let mut v = vec![x]; if x > 0.0 { v.push(x); } «v.windows(2)».count() as f32",
        "",
        "length of this depends on data",
    );
    refused(
        "«xs.iter().filter(|y| **y > x).zip(xs).count()» as f32",
        "",
        "number of items here depends on data",
    );
}

#[test]
fn what_would_panic_on_every_call_or_is_undefined() {
    refused("«xs[4]»", "", "outside the 4 elements");
    refused("«xs[xs.len() - 5]»", "", "outside the 4 elements");
    refused("«todo!()»", "", "every call reaches this panic");
    refused(
        "unsafe { *«xs.get_unchecked(4)» }",
        "",
        "undefined behaviour",
    );
    refused(
        "unsafe { «*xs.as_ptr().add((x > 0.0) as usize * 4)» }",
        "",
        "undefined behaviour",
    );
}

#[test]
fn what_could_be_misread() {
    refused(
        "let mut y = x; assert!(«other::scale»(&mut y)); y",
        "",
        "cannot find the source",
    );
    refused(
        "let mut y = x; log::debug!(\"{}\", «{ y *= 2.0; y }»); y",
        "",
        "only at some levels",
    );
    refused(
        "match 3_i32 { «FROM_A_MACRO» => x, _ => 1e30 }",
        "other::define!(const FROM_A_MACRO: i32 = 4;);",
        "may write a `FROM_A_MACRO`",
    );
    refused(
        "«half::f16::from_f32(x).exp()».to_f32()",
        "use other::FastMath;",
        "`f16::exp` cannot be analysed",
    );
    refused(
        "«minifloat::F8E4M3::from_f32»(x).to_f32()",
        "",
        "cannot find the source",
    );
    refused(
        "g(x)",
        "#«[other::rewrite]» fn g(x: f32) -> f32 { x }",
        "this attribute macro may change `g`",
    );
    refused(
        "let (mut a, mut b) = (x, x); let r = if x > 0.0 { &mut a } else { &mut b }; «*r = 0.0»; a",
        "",
        "data decides which reference",
    );
}

#[test]
fn signatures_that_give_no_program() {
    assert_refused(
        "#[prob_range(x ~ normal(0, 1))] fn f<«T»: Float>(x: T) -> T { x }",
        "add `precision = f32`",
    );
    assert_refused(
        "#[prob_range(precision = f32)] fn f<«C»: Curve>() {} trait Curve {}",
        "add `C = Type`",
    );
    assert_refused(
        "#[prob_range(«C» = u8)] fn f<C: Curve>() {} trait Curve {}",
        "`C: Curve` does not hold for `u8`",
    );
    assert_refused(
        "#[prob_range(x ~ normal(0, 1))] fn f(x: f32) -> «impl Iterator<Item = f32>» { [x].into_iter() }",
        "cannot be results",
    );
    assert_refused(
        "#[prob_range(x ~ normal(0, 1))] «async» fn f(x: f32) -> f32 { x }",
        "`async`",
    );
    assert_refused(
        "#[prob_range(x ~ «normal(0, 1)»)] fn f(x: Option<f32>) {}",
        "`x ~ Some(normal(0, 1))`",
    );
    assert_refused(
        "#[prob_range(x ~ normal(0, 1), «output = 0..=1»)] fn f(x: f32) -> bool { x > 0.0 }",
        "gives no number",
    );
    assert_refused(
        "#[prob_range(x ~ normal(0, 1), «max_nan = 0»)] fn f(x: f32) -> bool { x.sqrt() > 0.0 }",
        "gives no number",
    );
    assert_refused(
        "#[prob_range()] fn f(out: &mut [f32; 2]) { «out[0] += 1.0»; }",
        "`out` has no distribution",
    );
    assert_refused(
        "#[prob_range(a ~ b + 1.0, b ~ «a * 2.0»)] fn f(a: f32, b: f32) {}",
        "in terms of itself",
    );
    assert_refused(
        "#[prob_range(a ~ constant(2), b ~ [5.0].map(|«a»: f32| a)[0])] fn f(a: f32, b: f32) {}",
        "cannot bind that name",
    );
    assert_refused(
        "#[prob_range(n ~ «constant(9007199254740993)»)] fn f(n: u64) {}",
        "passes 2⁵³",
    );
    assert_refused("#[prob_range()] struct «S»;", "functions only");
}

#[test]
fn what_a_test_alone_cannot_see() {
    for item in [
        "precision = f16",
        "max_underflow = 0",
        "max_error = 1",
        "test = false",
    ] {
        assert_refused(
            &format!("#[prob_range(analysis = false, «{item}»)] fn f() -> f32 {{ 1.0 }}"),
            "cannot go with `analysis = false`",
        );
    }
    assert_refused(
        "struct S; impl S { #[prob_range(analysis = false)] fn «f»() -> f32 { 1.0 } }",
        "its `impl` block has no `#[prob_range]`",
    );
}

#[test]
fn help_fits_its_case() {
    let help = |source: &str| lower(source).unwrap_err().help.unwrap();
    assert!(
        help("#[prob_range()] fn f(position: usize) -> f32 { position as f32 }")
            .contains("`position ~ integers(0..8)`")
    );
    assert!(
        help(
            "enum Kind { Low, High } #[prob_range()] fn f(kind: Kind) -> f32 { kind as u8 as f32 }"
        )
        .contains("`kind ~ Kind::Low`")
    );
    assert!(
        help("#[prob_range()] fn f() -> f32 { other::noise() }").contains("`analysis = false`")
    );
    assert!(!help("#[prob_range()] fn f(x: f32) -> f32 { x }").contains("analysis"));
}

#[test]
fn one_build_shows_every_blocker() {
    let count = |source: &str| 1 + lower(source).unwrap_err().others.len();
    assert_eq!(
        count("#[prob_range()] fn f(x: f32, y: f32, on: bool) {}"),
        3
    );
    assert_eq!(
        count(
            "#[prob_range(x ~ normal(0, 1))] fn f(x: f32) -> f32 { a::first(x) + x.next_up() + g(x) } fn g(x: f32) -> f32 { b::third(x) }"
        ),
        3
    );
}
