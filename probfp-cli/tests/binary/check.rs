//! `check` on Rust files.

use crate::{Project, Run, SQUARE, SUM, assert_near, field};

#[test]
fn json_has_the_figures_of_closed_forms() {
    let project = Project::with(&[("a.rs", SUM), ("b.rs", SQUARE)]);
    let functions = project.json(&["."], 1);
    assert_eq!(field(&functions, "name"), ["sum", "square"]);
    assert_eq!(field(&functions, "file"), ["a.rs", "b.rs"]);
    assert_eq!(field(&functions, "verdict"), ["pass", "fail"]);
    let (sum, square) = (&functions[0], &functions[1]);
    assert_eq!(sum["line"], 4);
    assert_near(&sum["range"][0], 0.1, 0.01);
    assert_near(&sum["range"][1], 1.9, 0.01);
    assert_eq!(
        sum["overflow"],
        serde_json::json!({"estimate": 0.0, "is_known": true, "floor": 0.0, "bound": 0.0, "method": "proved"})
    );
    assert_eq!(square["range"][1], "inf");
    assert_near(
        &square["overflow"]["estimate"],
        (512.0 - 255.9375) / 512.0,
        0.01,
    );
    assert_eq!(square["problems"][0]["line"], 7);
}

#[test]
fn a_failure_quotes_the_source_and_a_warning_passes() {
    let project = Project::with(&[
        ("a.rs", SQUARE),
        ("b.rs", &SQUARE.replace("512))", "512), level = warn)")),
    ]);
    project.run(&["check", "a.rs"]).expect(
        1,
        &[
            "error: `square`",
            "a.rs:7:5",
            "same * x",
            "^^^^^^^^",
            "1 fail",
        ],
    );
    project
        .run(&["check", "b.rs"])
        .expect(0, &["warning: `square`", "fail (warn)"]);
}

#[test]
fn the_printed_contract_passes_when_pasted() {
    for source in [SQUARE.to_owned(), SUM.replace(", output = 0.05..=1.95", "")] {
        let project = Project::with(&[("a.rs", &source)]);
        let run = project.run(&["check", "a.rs"]);
        let items = run.line("it passes with").split('`').nth(1).unwrap();
        assert!(items.starts_with("output = "), "{items}");
        project.write("a.rs", source.replace(")]", &format!(", {items})]")));
        let run = project.run(&["check", "a.rs"]).expect(0, &["1 pass"]);
        assert!(!run.stdout.contains("no bounds"));
    }
}

#[test]
fn each_attribute_of_a_function_is_checked() {
    let second = "#[prob_range(x ~ constant(1), y ~ constant(1), output = ..=1.5)]\npub fn";
    let project = Project::with(&[("a.rs", &SUM.replace("pub fn", second))]);
    assert_eq!(
        field(&project.json(&["a.rs"], 1), "verdict"),
        ["pass", "fail"]
    );
}

#[test]
fn flags_override_the_attribute() {
    let project = Project::with(&[("a.rs", SQUARE)]);
    project.json(&["a.rs", "--precision", "bf16"], 0);
    let functions = project.json(&["a.rs", "--input", "x ~ constant(3)"], 0);
    assert_eq!(functions[0]["range"], serde_json::json!([9.0, 9.0]));
    project
        .run(&["check", "a.rs", "--input", "z ~ constant(3)"])
        .expect_refusal(&["`z`"]);
    project
        .run(&["check", "a.rs", "--input", "x = 3"])
        .expect_refusal(&["x ~ normal(0, 1)"]);
    project
        .run(&["check", "a.rs", "--precision", "f15"])
        .expect_refusal(&["f15"]);
}

#[test]
fn unusable_input_is_named_and_spares_the_rest() {
    let foreign = SUM.replace("x + y", "other_crate::add(x, y)");
    let project = Project::with(&[
        ("a.rs", SUM),
        ("b.rs", &foreign),
        ("c.rs", "#[prob_range] fn {"),
        ("d.rs", ""),
        ("e.txt", "1"),
    ]);
    let functions = project.json(&["a.rs", "b.rs", "c.rs"], 2);
    assert_eq!(field(&functions, "verdict"), ["pass", "unsupported"]);
    assert!(functions[1]["range"].is_null() && functions[1]["reason"].is_string());
    project.run(&["check", "c.rs"]).expect_refusal(&["c.rs"]);
    project
        .run(&["check", "d.rs"])
        .expect_refusal(&["found no"]);
    project
        .run(&["check", "e.txt"])
        .expect_refusal(&["neither"]);
    project
        .run(&["check", "absent.rs"])
        .expect_refusal(&["cannot read absent.rs"]);
}

#[test]
fn the_output_does_not_depend_on_the_number_of_jobs() {
    let project = Project::with(&[("a.rs", SUM), ("b.rs", SQUARE)]);
    let [serial, parallel] = ["-j1", "-j4"].map(|jobs| {
        project
            .run(&["check", ".", "a.rs", jobs])
            .expect(1, &["2 functions"])
    });
    assert_eq!(serial.stdout, parallel.stdout);
    assert_eq!(parallel.stderr, "");
}

#[test]
fn colour_is_off_in_a_pipe_and_under_no_color() {
    let project = Project::with(&[("a.fpcore", "(FPCore () 1)")]);
    let has_colour = |flags: &[&str], variables: &[&str]| {
        let mut command = project.command(env!("CARGO_BIN_EXE_cargo-probfp"));
        command
            .args(["check", "a.fpcore"])
            .args(flags)
            .envs(variables.iter().map(|name| (name, "1")));
        Run::of(&mut command).expect(0, &[]).stdout.contains('\x1b')
    };
    assert!(!has_colour(&[], &[]));
    assert!(has_colour(&["--color", "always"], &[]));
    assert!(has_colour(&[], &["CLICOLOR_FORCE"]));
    assert!(!has_colour(&[], &["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn the_simulation_stands_beside_the_analysis() {
    let project = Project::with(&[("a.rs", SQUARE)]);
    let run = project
        .run(&["check", "--simulate", "a.rs"])
        .expect(1, &["simulation"]);
    let row = run
        .stdout
        .lines()
        .rfind(|line| line.trim_start().starts_with("overflow"))
        .unwrap();
    let figures: Vec<f64> = row
        .split_whitespace()
        .filter_map(|word| word.parse().ok())
        .take(2)
        .collect();
    assert!(
        figures.len() == 2 && figures.iter().all(|figure| (figure - 0.5).abs() < 0.01),
        "{row}"
    );
}
