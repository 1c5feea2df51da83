//! `explain`, `formats` and `report`.

use crate::{Project, SQUARE, SUM};

#[test]
fn explain_puts_the_overflow_on_its_line() {
    let project = Project::with(&[("a.rs", SQUARE)]);
    let run = project
        .run(&["explain", "square", "a.rs"])
        .expect(0, &["x ~ uniform(0, 512)", "histogram", "█"]);
    let row = |number: &str| {
        run.stdout
            .lines()
            .find(|line| line.starts_with(number))
            .unwrap()
    };
    assert!(
        row("   7  ").contains("same * x") && row("   7  ").contains(" 0.5 "),
        "{}",
        run.stdout
    );
    assert!(row("   6  ").ends_with("let same = x;"));
    assert!(row("inf ").contains("50%"));
    project
        .run(&["explain", "sqare", "a.rs"])
        .expect_refusal(&["`sqare`", "`square`"]);
}

#[test]
fn formats_names_the_narrowest_that_passes() {
    // 512² is past the largest value of f16 and of both 8-bit formats.
    let project = Project::with(&[("a.rs", SQUARE), ("b.rs", &SUM.replace("1.95", "1"))]);
    let run = project
        .run(&["formats", "square", "a.rs"])
        .expect(0, &["passes is bf16 (16 bits)"]);
    for (format, verdict) in [
        ("f8e5m2", "fail"),
        ("f8e4m3", "fail"),
        ("f16", "fail"),
        ("f32", "pass"),
        ("as written", "fail"),
    ] {
        let row = run
            .stdout
            .lines()
            .find_map(|line| line.strip_prefix(format))
            .unwrap();
        assert!(row.trim_start().starts_with(verdict), "{format}{row}");
    }
    project
        .run(&["formats", "sum", "b.rs"])
        .expect(1, &["No format passes"]);
}

#[test]
fn tune_finds_the_fewest_variables_to_keep() {
    // The squares add up to about 100,000, which must be divided before it is converted.
    let project = Project::with(&[
        ("mixed.rs", include_str!("../../../examples/mixed.rs")),
        ("a.rs", SUM),
    ]);
    project
        .run(&["tune", "layer_norm_overflowing", "mixed.rs"])
        .expect(
            0,
            &[
                "    keep = [squares, variance]\n",
                "2 of its 6 variables kept, the fewest",
            ],
        );
    project
        .run(&["tune", "sum", "a.rs"])
        .expect_refusal(&["`precision = f16`"]);
    project
        .run(&["tune", "sum", "a.rs", "--precision", "f16"])
        .expect(0, &["no variable kept"]);
    project
        .run(&["tune", "sum", "a.rs", "--precision", "f4e2m1"])
        .expect(1, &["even with every variable"]);
}

#[test]
fn the_report_is_self_contained_and_has_every_plot() {
    let project = Project::with(&[(
        "a.rs",
        &SQUARE.replace("512))", "512), output = 0.0..=9e4)"),
    )]);
    project.run(&["report", "a.rs"]).expect(0, &[]);
    let page = project.read("probfp-report.html");
    assert_eq!(page.matches("<svg").count(), 3);
    for part in [
        "<mark",
        "same * x",
        "declared [0, 90000]",
        "computed 99.99%",
        "worst case",
        "inf: 50%",
        "exact",
        "typical",
    ] {
        assert!(page.contains(part), "{part}");
    }
    for part in ["<script", "src=", "<link", "http:", "https:", "url("] {
        assert!(!page.contains(part), "{part}");
    }
}

#[test]
fn awkward_laws_give_well_formed_plots() {
    let cores = "(FPCore () 0) (FPCore () NAN) (FPCore () (/ 1 0))
        (FPCore (x) :pre (< -1e308 x 1e308) x)
        (FPCore (x) :pre (< -700 x 700) (exp x))
        (FPCore (x) :precision (float 4 8) :pre (< -1 x 1) (fmax 0 (/ 1 x)))";
    let project = Project::with(&[("a.fpcore", cores)]);
    let page = project
        .run(&["report", "a.fpcore", "-o", "-"])
        .expect(0, &["</html>"])
        .stdout;
    let paths: Vec<&str> = page
        .split(" d='")
        .skip(1)
        .map(|rest| rest.split('\'').next().unwrap())
        .collect();
    assert!(paths.len() > 100);
    assert!(
        paths
            .iter()
            .all(|path| !path.contains("NaN") && !path.contains("inf"))
    );
}

#[test]
fn names_and_source_stay_text() {
    let core = "(FPCore (<b>) :name \"<b>'x' & \\\"y\\\"\x1b[31m\" :pre (< 0 <b> 1) ; </code><b>\n (/ <b> 0))";
    let project = Project::with(&[("a'&.fpcore", core)]);
    let page = project.run(&["report", ".", "-o", "-"]).expect(
        0,
        &[
            "&lt;b&gt;&#39;x&#39; &amp; &quot;y&quot;",
            "a&#39;&amp;.fpcore",
        ],
    );
    assert!(
        !page
            .stdout
            .split("<footer>")
            .next()
            .unwrap()
            .contains("<b>")
    );
    assert!(
        !project
            .run(&["check", "."])
            .expect(1, &["<b>'x'"])
            .stdout
            .contains('\x1b')
    );
}

#[test]
fn a_report_replaces_only_a_page() {
    let files = [
        ("a.fpcore", "(FPCore () 1)"),
        ("notes.rs", SUM),
        ("data.html", "1\n2\n"),
        ("tags.csv", "<a>,<b>\n1,2\n"),
    ];
    let project = Project::with(&files);
    for (name, content) in files {
        project
            .run(&["report", "a.fpcore", "-o", name])
            .expect_refusal(&[name, "not an HTML page"]);
        assert_eq!(project.read(name), content);
    }
    for _ in 0..2 {
        project
            .run(&["report", "a.fpcore", "-o", "out/page.html"])
            .expect(0, &[]);
    }
    assert!(project.read("out/page.html").starts_with("<!doctype html>"));
}
