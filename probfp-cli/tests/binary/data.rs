//! Measured inputs.

use crate::packages::manifest;
use crate::{Project, field};
use serde_json::json;

const GAP: &str = r#"
#[probfp::prob_range((low, high) ~ empirical("data/rows.csv"), output = 0.5..=0.5)]
pub fn gap(low: f32, high: f32) -> f32 {
    high - low
}
"#;

fn package(rows: &str) -> Project {
    Project::with(&[
        ("Cargo.toml", &manifest("measured")),
        ("src/lib.rs", GAP),
        ("data/rows.csv", rows),
    ])
}

#[test]
fn rows_keep_their_correlation_and_a_small_sample_is_said_to_be() {
    let functions = package("Bench run\r\n\r\nHigh;Low\r\n1,5;1\r\n8;7,5\r\n").json(&[], 0);
    assert_eq!(functions[0]["range"], json!([0.5, 0.5]));
    assert_eq!(functions[0]["warnings"].as_array().unwrap().len(), 1);
}

#[test]
fn a_second_reading_is_a_warning() {
    let functions = package("low,high\n1,1.5\n,\n2,2.5\n").json(&[], 0);
    let warnings = functions[0]["warnings"].to_string();
    assert!(
        warnings.contains("rows.csv, line 3: `,` is skipped"),
        "{warnings}"
    );
}

#[test]
fn a_bad_cell_is_named() {
    let functions = package("low,high\n1,1.5\n2,NaN\n").json(&[], 2);
    let reason = field(&functions, "reason")[0];
    assert!(
        reason.contains("rows.csv, line 3") && reason.contains("`NaN`"),
        "{reason}"
    );
}

#[test]
fn a_core_takes_measured_inputs() {
    let project = Project::with(&[
        ("a.fpcore", "(FPCore (a b) (/ a b))"),
        ("rows.tsv", "b\ta\n2\t6\n-5\t-15\n"),
    ]);
    let functions = project.json(
        &["a.fpcore", "--input", "(a, b) ~ empirical(\"rows.tsv\")"],
        0,
    );
    assert_eq!(functions[0]["range"], json!([3.0, 3.0]));
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let project = package("");
    std::fs::File::create(project.path("data/rows.csv"))
        .unwrap()
        .set_len(1 << 30)
        .unwrap();
    project.run(&["check"]).expect(2, &["limit of 256 MiB"]);
}
