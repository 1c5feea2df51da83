//! Which number of a file goes to which part of the arguments.

use crate::scratch::Crate;
use probfp_core::{Kind, Question};
use probfp_syntax::{Lowered, Overrides};
use std::fs;

const TYPES: &str = "struct P { x: f32, y: f32 } struct S { gain: f32, taps: Vec<f32>, on: bool }
    struct Tree { value: f32, left: Vec<Tree>, right: Vec<Tree> }";

/// Lowers `fn f(parameters)`, with `in.csv` and with `in.npy`, which has the rows of `1, 2, 3…` that are given.
fn lower(
    items: &str,
    parameters: &str,
    text: &str,
    (rows, width): (u8, u8),
    overrides: &[&str],
) -> Result<Lowered, String> {
    let source = format!("#[prob_range({items})] fn f<const N: usize>({parameters}) {{}} {TYPES}");
    let project = Crate::new(&[("lib.rs", &source), ("in.csv", text)]);
    let values: Vec<f64> = (1..=rows * width).map(f64::from).collect();
    let array = fs::File::create(project.path("in.npy")).unwrap();
    probfp_data::write_npy(array, width.into(), &values).unwrap();
    let overrides = Overrides {
        inputs: overrides.iter().map(|item| item.to_string()).collect(),
        ..Overrides::default()
    };
    project.lower(&overrides).map_err(|error| error.to_string())
}

fn from_array(items: &str, parameters: &str, shape: (u8, u8)) -> Result<Lowered, String> {
    lower(
        &items.replace("FILE", "\"in.npy\""),
        parameters,
        "",
        shape,
        &[],
    )
}

fn from_text(items: &str, parameters: &str, text: &str) -> Result<Lowered, String> {
    lower(
        &items.replace("FILE", "\"in.csv\""),
        parameters,
        text,
        (1, 1),
        &[],
    )
}

/// Each input, with its value in the first row, or `?` if it is drawn alone.
fn first_row(lowered: &Lowered) -> String {
    let describe = |input: &probfp_core::Input| match &input.row {
        Some(row) => format!("{}={}", input.name, row.values[0]),
        None => format!("{}=?", input.name),
    };
    let inputs: Vec<String> = lowered.program.inputs.iter().map(describe).collect();
    inputs.join(" ")
}

fn literals(lowered: &Lowered) -> Vec<f64> {
    let literal = |node: &probfp_core::Node| match node.kind {
        Kind::Literal(value) => Some(value.hi),
        _ => None,
    };
    lowered.program.nodes.iter().filter_map(literal).collect()
}

#[track_caller]
fn assert_refused(lowered: Result<Lowered, String>, words: &str) {
    let message = lowered.map(|lowered| first_row(&lowered)).unwrap_err();
    assert!(message.contains(words), "{message}");
}

#[test]
fn a_row_fills_its_targets_in_order() {
    for (items, parameters, expected) in [
        (
            "a ~ empirical(FILE)",
            "a: [[f32; 2]; 2]",
            "a[0][0]=1 a[0][1]=2 a[1][0]=3 a[1][1]=4",
        ),
        (
            "a ~ empirical(FILE)",
            "a: &[P]",
            "a[0].x=1 a[0].y=2 a[1].x=3 a[1].y=4",
        ),
        (
            "a ~ [empirical(FILE); 4]",
            "a: &[f32]",
            "a[0]=1 a[1]=2 a[2]=3 a[3]=4",
        ),
        (
            "(b, a) ~ empirical(FILE)",
            "a: (u8, f64), b: Box<P>",
            "a.0=3 a.1=4 b.x=1 b.y=2",
        ),
        (
            "(a, b) ~ empirical(FILE)",
            "a: Vec<f32>, b: i32",
            "a[0]=1 a[1]=2 a[2]=3 b=4",
        ),
        (
            "(a[..1], b) ~ empirical(FILE)",
            "a: &[f32], b: &[f32]",
            "a[0]=1 b[0]=2 b[1]=3 b[2]=4",
        ),
        (
            "(a, b) ~ empirical(FILE)",
            "a: [f32; N], b: [f32; N]",
            "a[0]=1 a[1]=2 b[0]=3 b[1]=4",
        ),
        (
            "a ~ empirical(FILE), a[1] ~ normal(0, 1)",
            "a: [f32; 4]",
            "a[0]=1 a[1]=? a[2]=3 a[3]=4",
        ),
        (
            "s ~ empirical(FILE), s.on ~ bernoulli(0.5)",
            "s: S",
            "s.gain=1 s.taps[0]=2 s.taps[1]=3 s.on=?",
        ),
        (
            "(a, b) ~ empirical(FILE), c ~ b.y * 2.0",
            "a: P, b: P, c: f32",
            "b.y=4 a.x=1 a.y=2 b.x=3",
        ),
        (
            "a ~ empirical(FILE).flatten()",
            "a: [f32; 2]",
            "a[0]=? a[1]=?",
        ),
    ] {
        let lowered = from_array(items, parameters, (2, 4))
            .unwrap_or_else(|error| panic!("{items}: {error}"));
        assert_eq!(
            (&*first_row(&lowered), &lowered.warnings[..]),
            (expected, &[][..]),
            "{items}"
        );
    }
}

#[test]
fn each_element_may_draw_a_row_of_its_own() {
    let lowered = from_array("a ~ [empirical(FILE); 2]", "a: &[P]", (3, 2)).unwrap();
    assert_eq!(first_row(&lowered), "a[0].x=1 a[0].y=2 a[1].x=1 a[1].y=2");
    let table = |index: usize| lowered.program.inputs[index].row.as_ref().unwrap().table;
    assert!(table(0) == table(1) && table(1) != table(2) && table(2) == table(3));
}

#[test]
fn fields_go_by_the_header() {
    for (items, parameters, text, expected) in [
        (
            "p ~ empirical(FILE)",
            "p: P",
            "t,y,x\n1,2,3\n4,5,6\n",
            "p.x=3 p.y=2",
        ),
        (
            "(a, b) ~ empirical(FILE)",
            "a: P, b: P",
            "b_x,b_y,a_x,a_y\n1,2,3,4\n",
            "a.x=3 a.y=4 b.x=1 b.y=2",
        ),
        (
            "p ~ empirical(FILE)",
            "p: [f32; 2]",
            ",u,v\n0,2,3\n1,5,6\n",
            "p[0]=2 p[1]=3",
        ),
        (
            "p ~ empirical(FILE)",
            "p: [f32; 2]",
            "1.5,2\n",
            "p[0]=1.5 p[1]=2",
        ),
        (
            "p ~ empirical(FILE)",
            "p: [f32; 2]",
            "1.5,2,3\n",
            "p[0]=? p[1]=?",
        ),
        ("p ~ empirical(FILE)", "p: P", "1\n2\n", "p.x=? p.y=?"),
    ] {
        assert_eq!(
            first_row(&from_text(items, parameters, text).unwrap()),
            expected,
            "{text}"
        );
    }
    let fixed = from_text("p ~ values(FILE)", "p: P", "y,x\n1,2\n").unwrap();
    assert_eq!(literals(&fixed), [2.0, 1.0]);
}

#[test]
fn an_override_leaves_the_other_columns_in_place() {
    let overrides = ["a ~ normal(0, 1)"];
    let lowered = lower(
        "(a, b) ~ empirical(\"in.npy\")",
        "a: P, b: f32",
        "",
        (2, 3),
        &overrides,
    );
    assert_eq!(first_row(&lowered.unwrap()), "a.x=? a.y=? b=3");
}

#[test]
fn a_second_reading_is_named() {
    for (items, parameters, shape, expected, warning) in [
        (
            "a ~ empirical(FILE)",
            "a: [f32; 2]",
            (1, 2),
            "a[0]=? a[1]=?",
            "`(a,) ~",
        ),
        (
            "(a, b) ~ empirical(FILE)",
            "a: &[f32], b: &[f32]",
            (2, 2),
            "a[0]=1 b[0]=2",
            "`(a[..1], …)",
        ),
        (
            "a ~ values(FILE)",
            "a: [[f32; 2]; 3]",
            (2, 3),
            "",
            "transpose",
        ),
    ] {
        let lowered = from_array(items, parameters, shape).unwrap();
        assert_eq!(first_row(&lowered), expected);
        assert!(
            lowered.warnings[0].contains(warning),
            "{:?}",
            lowered.warnings
        );
    }
    let whole = from_array("(a,) ~ empirical(FILE)", "a: [f32; 2]", (1, 2)).unwrap();
    assert_eq!(
        (&*first_row(&whole), whole.warnings.len()),
        ("a[0]=1 a[1]=2", 0)
    );
}

#[test]
fn values_are_constants() {
    let lowered = from_array(
        "w ~ values(FILE).scale(2).shift(1)",
        "w: Vec<Vec<f32>>",
        (2, 2),
    )
    .unwrap();
    assert_eq!(
        (literals(&lowered), first_row(&lowered)),
        (vec![3.0, 5.0, 7.0, 9.0], String::new())
    );
    let column = from_array("w ~ values(FILE, column = \"1\")", "w: &[f64]", (3, 2)).unwrap();
    assert_eq!(literals(&column), [2.0, 4.0, 6.0]);
}

#[test]
fn a_weight_past_its_format_overflows() {
    for (factor, probability) in [("1e4", 0.0), ("2e4", 1.0)] {
        let items =
            format!("w ~ values(FILE).scale({factor}), precision = f16, max_overflow = 0.5");
        let lowered = from_array(&items, "w: [f32; 4]", (1, 4)).unwrap();
        let outcome = probfp_core::check(&lowered.program, &lowered.contract);
        let overflow = outcome
            .checks
            .iter()
            .find(|check| check.question == Question::Overflow);
        assert_eq!(overflow.unwrap().probability.bound, probability);
    }
}

#[test]
fn what_does_not_fit_is_refused() {
    for (items, parameters, words) in [
        ("a ~ empirical(FILE)", "a: f32", "flatten"),
        ("a ~ empirical(FILE)", "a: [f32; 2]", "(rows, 2)"),
        ("a ~ empirical(FILE)", "a: &[P]", "no multiple of 2"),
        ("a ~ empirical(FILE)", "a: Vec<Vec<f32>>", "list of lists"),
        ("a ~ empirical(FILE)", "a: Tree", "list of lists"),
        ("a ~ empirical(FILE)", "a: [bool; 3]", "0 or 1"),
        (
            "a ~ empirical(FILE)",
            "a: [[f32; 2000]; 2000]",
            "past the limit",
        ),
        (
            "(a, b) ~ empirical(FILE)",
            "a: [f32; 3], b: &[f32]",
            "length of `b`",
        ),
        (
            "(a, b) ~ empirical(FILE).flatten()",
            "a: P, b: f32",
            "whole rows",
        ),
        (
            "(a, b) ~ empirical(FILE).scale(1e308)",
            "a: P, b: f32",
            "into inf",
        ),
        (
            "(a.x, b) ~ empirical(FILE)",
            "a: [P; 2], b: P",
            "not a single number",
        ),
        (
            "a ~ values(FILE)",
            "a: [f32; 5]",
            "holds 5 number(s), but the file has 6",
        ),
        (
            "a ~ values(FILE).scale(0.5)",
            "a: [i8; 6]",
            "from -128 to 127",
        ),
        ("a ~ values(FILE)", "a: Option<f32>", "no number"),
        ("a.z ~ values(FILE)", "a: P", "no part `a.z`"),
        ("a ~ values(FILE, name = \"w\")", "a: f32", "`tensor = "),
        ("a ~ normal(0, 1).flatten()", "a: f32", "only a file"),
    ] {
        assert_refused(from_array(items, parameters, (2, 3)), words);
    }
    assert_refused(
        from_array("a ~ empirical(FILE)", "a: &[f32]", (4, 1)),
        "length of `a`",
    );
}
