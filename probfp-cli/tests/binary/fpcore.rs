//! FPCore files.

use crate::{Project, assert_near, field};

const CORES: &str = r#"
(FPCore (x y) :name "the corner" :pre (and (<= 0 x 1) (<= 0 y 1) (> (+ x y) 3/2)) (+ x y))
(FPCore (n) :name "countdown" :pre (< 0 n 9) (for ([i n]) ([n n (- n 1)]) n))
(FPCore grow (t*) :precision binary32 :pre (>= t* 0) (exp t*))
"#;

#[test]
fn a_loop_that_data_ends_is_analysed() {
    // It leaves the fraction less one, which is uniform.
    let core = "(FPCore (n) :pre (< 0 n 9) (while (> n 0) ([n n (- n 1)]) n))";
    let functions = Project::with(&[("a.fpcore", core)]).json(&["a.fpcore"], 0);
    assert_eq!(field(&functions, "verdict"), ["pass"]);
    assert_near(&functions[0]["range"][0], -1.0, 1e-3);
    assert_near(&functions[0]["range"][1], 0.0, 1e-3);
}

#[test]
fn unsupported_cores_do_not_stop_the_rest() {
    let project = Project::with(&[("a.fpcore", CORES)]);
    let functions = project.json(&["a.fpcore"], 0);
    assert_eq!(
        field(&functions, "name"),
        ["the corner", "countdown", "grow"]
    );
    assert_eq!(
        field(&functions, "verdict"),
        ["pass", "unsupported", "unsupported"]
    );
    assert_eq!(
        field(&functions[1..], "reason"),
        [
            "expected a constant count below 1000000",
            "`t*` has no upper bound in `:pre`"
        ]
    );
    // Given x + y > 1.5, P(x + y > 2 − d) = 4d².
    assert_near(&functions[0]["range"][0], 1.5, 1e-3);
    assert_near(
        &functions[0]["range"][1],
        2.0 - (5e-5f64 / 4.0).sqrt(),
        2e-3,
    );
    project
        .run(&["explain", "countdown", "a.fpcore"])
        .expect_refusal(&["a.fpcore:3:55", "^"]);
}

#[test]
fn flags_supply_the_law_and_the_format() {
    let project = Project::with(&[("a.fpcore", CORES.lines().last().unwrap())]);
    project.run(&["check", "a.fpcore"]).expect(2, &["--input"]);
    let law = ["a.fpcore", "--input", "t* ~ exponential(1/2)"];
    project.json(&law, 0);
    // exp(t) overflows f16 from t = ln 65520.
    let functions = project.json(&[&law[..], &["--precision", "f16"]].concat(), 1);
    assert_near(
        &functions[0]["overflow"]["estimate"],
        65520f64.powf(-0.5),
        3e-4,
    );
}

#[test]
fn files_from_other_editors_are_read() {
    let text = "\u{FEFF}; one\r\n(FPCore ()\r\n 0x1.8p1)\r\n";
    let project = Project::with(&[("a.fpcore", text), ("b.FPCORE", &text.replace('\n', ""))]);
    project.write(
        "c.fpcore",
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>(),
    );
    let functions = project.json(&["."], 0);
    assert_eq!(functions.len(), 3);
    assert!(
        functions
            .iter()
            .all(|core| core["line"] == 2 && core["range"][0] == 3.0)
    );
}

#[test]
fn damaged_and_oversized_files_are_refused() {
    let project = Project::with(&[
        ("deep.fpcore", &"(".repeat(10_000)),
        ("open.fpcore", "\n(FPCore () 1"),
        ("huge.fpcore", &" ".repeat(9 << 20)),
    ]);
    project
        .run(&["check", "deep.fpcore"])
        .expect_refusal(&["more than 1000 deep"]);
    project
        .run(&["check", "open.fpcore"])
        .expect_refusal(&["open.fpcore:2:1", "never closed"]);
    project
        .run(&["check", "huge.fpcore"])
        .expect_refusal(&["8 MiB"]);
}
