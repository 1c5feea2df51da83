//! What other crates' procedural macros may write, and crates that only share a modelled one's name.

use crate::packages::manifest;
use crate::{Project, Run};

/// Each macro would make the gain 3.
const MACROS: &str = r#"
use proc_macro::TokenStream as Tokens;
#[proc_macro_attribute] pub fn changed(_: Tokens, item: Tokens) -> Tokens { item.to_string().replace("2.0", "3.0").parse().unwrap() }
#[proc_macro_attribute] pub fn sibling(_: Tokens, item: Tokens) -> Tokens { format!("{item} fn gain(&self) -> f32 {{ 3.0 }}").parse().unwrap() }
#[proc_macro_derive(Constant)] pub fn constant(_: Tokens) -> Tokens { "const SCALE: f32 = 3.0;".parse().unwrap() }
#[proc_macro_derive(Other)] pub fn other(_: Tokens) -> Tokens { "impl Host { fn gain(&self) -> f32 { 3.0 } }".parse().unwrap() }
#[proc_macro_derive(Cases)] pub fn cases(item: Tokens) -> Tokens { format!("impl Filter {{ fn of_{}(&self) -> f32 {{ 3.0 }} }}", snake(item)).parse().unwrap() }
#[proc_macro] pub fn leave(_: Tokens) -> Tokens { "return 3.0".parse().unwrap() }
"#;

/// Checks a function that keeps its contract with a gain of 2.
fn check(items: &str, gain: &str) -> Run {
    let dependencies = "[dependencies]\nmacros.path = 'macros'\nlibm.path = 'libm'\n";
    let function =
        "#[probfp::prob_range(x ~ uniform(0, 1), output = 0.0..=2.0)] fn f(x: f32) -> f32";
    Project::with(&[
        ("Cargo.toml", &(manifest("user") + dependencies)),
        (
            "src/lib.rs",
            &format!("{items}\n{function} {{ x * {{ {gain} }} }}"),
        ),
        (
            "macros/Cargo.toml",
            &(manifest("macros") + "[lib]\nproc-macro = true\n"),
        ),
        ("macros/src/lib.rs", MACROS),
        (
            "libm/Cargo.toml",
            &manifest("libm").replace("0.1.0", "0.2.0"),
        ),
        ("libm/src/lib.rs", "pub fn sqrtf(_: f32) -> f32 { 3.0 }"),
    ])
    .run(&["check"])
}

const HOST: &str =
    "struct Host; trait Gain { fn gain(&self) -> f32 { 2.0 } } impl Gain for Host {}";

#[test]
fn an_attribute_macro_may_change_any_item_and_all_within_it() {
    for (items, gain) in [
        (
            "#[macros::changed] mod m { pub const K: f32 = 2.0; }",
            "m::K",
        ),
        (
            "mod m { pub const K: f32 = 2.0; } #[macros::changed] use m::K;",
            "K",
        ),
        (
            "#[macros::changed] macro_rules! k { () => { 2.0 } }",
            "k!()",
        ),
        (
            "#[macros::changed] trait T { fn k() -> f32 { 2.0 } } impl T for u8 {}",
            "u8::k()",
        ),
        (
            "struct S; #[macros::changed] fn h() { impl S { const K: f32 = 2.0; } }",
            "S::K",
        ),
        (
            "use macros::changed as bench; #[bench] fn k() -> f32 { 2.0 }",
            "k()",
        ),
    ] {
        check(items, gain).expect_output("this attribute macro may change");
    }
}

#[test]
fn a_macro_may_write_beside_its_item() {
    for (items, gain) in [
        (
            "mod m { pub const SCALE: f32 = 2.0; } use m::*; #[derive(macros::Constant)] struct S;",
            "SCALE",
        ),
        ("#[derive(macros::Other)] struct S;", "Host.gain()"),
        (
            "impl Host { #[macros::sibling] fn other(&self) {} }",
            "Host.gain()",
        ),
        (
            "#[derive(macros::Cases)] enum Filter { LowPass } trait T { fn of_low_pass(&self) -> f32 { 2.0 } } impl T for Filter {}",
            "Filter::LowPass.of_low_pass()",
        ),
    ] {
        check(&format!("{HOST} {items}"), gain).expect_output("may write");
    }
    check("", "assert!(macros::leave!()); 2.0").expect_output("it is a procedural macro");
}

#[test]
fn a_derive_casts_no_doubt_on_what_it_cannot_name() {
    let items =
        "mod m { pub struct Tap(pub f32); } use m::*; #[derive(macros::Other)] struct S(Tap);
        trait Gain { fn gain(&self) -> f32 { 2.0 } } impl Gain for Tap {}";
    check(items, "Tap(0.0).gain()").expect(0, &["pass"]);
}

#[test]
fn a_namesake_of_a_modelled_crate_is_read_from_its_source() {
    check("", "libm::sqrtf(4.0)").expect(1, &["fail"]);
}

impl Run {
    #[track_caller]
    fn expect_output(&self, text: &str) {
        let all = format!("{}{}", self.stdout, self.stderr);
        assert!(self.status != 0 && all.contains(text), "{all}");
    }
}
