//! Source past a limit is refused, and source within them is not.

use crate::scratch::{assert_body_refused as refused, assert_refused, lower};

#[test]
fn deep_syntax() {
    refused(&["x"; 20_000].join(" + "), "", "chains more than");
    refused(
        &format!("{}x{}", "(".repeat(10_000), ")".repeat(10_000)),
        "",
        "nest more than",
    );
    for prefix in [
        "- ",
        "& ",
        "return ",
        "|a, b| ",
        "x = ",
        "if x { x } else ",
        "&mut ",
        ".. ",
    ] {
        refused(&(prefix.repeat(5_000) + "{ x }"), "", "chains more than");
    }
    refused(
        &format!(
            "let y: {}f32{} = x; y",
            "A<B, ".repeat(5_000),
            ">".repeat(5_000)
        ),
        "",
        "chains more than",
    );
    assert_refused(
        &format!(
            "#[prob_range(x ~ normal(0, 1){})] fn f(x: f32) {{}}",
            ".scale(1)".repeat(5_000)
        ),
        "chains more than",
    );
}

#[test]
fn syntax_just_within_the_limits() {
    let bodies = [
        ["x"; 8_000].join(" + "),
        format!("{}x{}", "({".repeat(63), "})".repeat(63)),
        "- ".repeat(1_000) + "x",
        "if x < 0.0 { x } else ".repeat(400) + "{ -x }",
    ];
    for (body, expected) in bodies.iter().zip([8_000.0, 1.0, 1.0, -1.0]) {
        let lowered = lower(&format!(
            "#[prob_range(x ~ normal(0, 1))] fn f(x: f32) -> f32 {{ {body} }}"
        ))
        .unwrap();
        assert_eq!(crate::run(&lowered.program, &[1.0]), [expected]);
    }
}

#[test]
fn long_loops_and_large_arrays() {
    refused(
        "let mut y = x; «for _ in 0..1_000_000_000» { y += x; } y",
        "",
        "more than 1000000 passes",
    );
    refused("«[x; 1 << 30]»[0]", "", "past the limit");
    refused(
        "«(0..u64::MAX).map(|_| x).sum()»",
        "",
        "more than 1000000 passes",
    );
    refused(
        "«std::iter::repeat(x).collect::<Vec<_>>()»[0]",
        "",
        "past the limit",
    );
    assert_refused(
        "#[prob_range(xs ~ normal(0, 1))] fn f(«xs: &[[[f32; 1000]; 1000]; 1000]») {}",
        "past the limit",
    );
}

#[test]
fn helpers_that_double() {
    let helper = |level| {
        format!(
            "fn g{level}(x: f32) -> f32 {{ g{next}(x + 1.0) * g{next}(x - 0.5) }}",
            next = level + 1
        )
    };
    refused(
        "«g0(x)»",
        &((0..60).map(helper).collect::<String>() + "fn g60(x: f32) -> f32 { x }"),
        "more than",
    );
}

#[test]
fn definitions_in_circles() {
    refused("A", "const A: f32 = B; const B: f32 = A;", "calls nest");
    refused("x as A", "type A = B; type B = A;", "too many others");
    refused(
        "x as A",
        "type A = [f32; N]; const N: usize = (1.0 as A).len();",
        "too many others",
    );
    refused(
        "g(x)",
        "use a::g; mod a { pub use super::b::*; } mod b { pub use super::a::*; }",
        "cannot find",
    );
    assert_refused("#[path = \"lib.rs\"] mod «again»;", "contains itself");
}

#[test]
fn branches_within_a_long_loop_cost_a_few_nodes_each() {
    let source = "#[prob_range(xs ~ normal(0, 1))] fn f(xs: &mut [f32; 40_960]) { for x in xs { if *x < 0.0 { *x *= 0.5; } } }";
    let program = lower(source).unwrap().program;
    assert!(program.outputs.len() == 40_960 && program.nodes.len() <= 6 * 40_960);
}
