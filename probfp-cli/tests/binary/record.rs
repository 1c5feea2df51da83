//! `record`, on a crate outside the checkout.

use crate::{Project, Run};
use probfp_data::{Request, Table};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

const LIBRARY: &str = r#"
#![deny(warnings)]
#![forbid(unsafe_code)]
use probfp::prob_range;

#[prob_range(x ~ uniform(0, 1), output = 0.0..=2.0, reference = exact, max_error = 1)]
pub fn double(x: f32) -> f32 { x + x }
fn exact(x: f32) -> f32 { 2.0 * x }

pub enum Mode { Plain }
pub struct Layer { pub weights: Vec<f32>, pub bias: f32, pub mode: Mode }

#[prob_range]
impl Layer {
    #[prob_range]
    pub fn apply(&self, xs: &[f32], on: bool) -> f32 {
        let mut sum = self.bias;
        for (w, x) in self.weights.iter().zip(xs) { sum += w * x; }
        if on { sum } else { 0.0 }
    }
}

macro_rules! annotated { ($item:item) => { #[prob_range] $item }; }
annotated! { pub fn pair<T: Copy>(&(a, _): &(T, u8), [n, m]: &[i32; 2]) -> (T, i32) { (a, n + m) } }

#[prob_range(x ~ uniform(0, 1))]
pub const fn constant(x: f32) -> f32 { x }
"#;

/// Four threads pass the numbers 0 to 0.999 by thousandths, and then it ends as it is told to.
const PROGRAM: &str = r#"
fn main() {
    std::thread::scope(|scope| {
        for part in 0..4 {
            scope.spawn(move || (0..250).for_each(|i| drop(user::double((250 * part + i) as f32 / 1000.0))));
        }
    });
    match std::env::args().nth(1).as_deref() {
        Some("panic") => panic!("as told"),
        Some("abort") => std::process::abort(),
        Some("wild") => (0..31).for_each(|_| drop(user::double(7.0))),
        _ => std::process::exit(0),
    }
}
"#;

const LAYER_TEST: &str = r#"
#[test]
fn layer() {
    let layer = user::Layer { weights: vec![0.5, -0.25, 2.0], bias: 1.0, mode: user::Mode::Plain };
    for i in 0..300 {
        layer.apply(&[i as f32, 1.0, -(i as f32)][..if i % 10 == 0 { 2 } else { 3 }], i % 4 == 0);
    }
    user::double(0.25);
}
"#;

const PAIR_TEST: &str = r#"
#[test]
fn pair() {
    user::pair(&(1.5_f32, 9), &[1, 2]);
    user::pair(&(-3.0_f64, 9), &[3, 4]);
    user::pair(&("text", 9), &[5, 6]);
    user::double(0.75);
}
"#;

fn project() -> Project {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[profile.dev]\ndebug = false\n[dependencies]\nprobfp.path = {checkout:?}"
    );
    Project::with(&[
        ("Cargo.toml", &manifest),
        (
            "Cargo.lock",
            &std::fs::read_to_string(checkout.join("Cargo.lock")).unwrap(),
        ),
        ("src/lib.rs", LIBRARY),
        (
            "src/main.rs",
            &format!("#![allow(dropping_copy_types)]{PROGRAM}"),
        ),
        ("tests/layer.rs", LAYER_TEST),
        ("tests/pair.rs", PAIR_TEST),
    ])
}

/// It outlives the test, which spares the next one a cold build.
fn target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("record")
}

fn run(project: &Project, arguments: &str) -> Run {
    let mut command = project.command(env!("CARGO_BIN_EXE_cargo-probfp"));
    command.env("CARGO_TARGET_DIR", target());
    Run::of(
        command
            .env("CARGO_NET_OFFLINE", "true")
            .args(arguments.split(' ')),
    )
}

fn sorted_rows(project: &Project, name: &str, width: usize) -> Vec<Vec<f64>> {
    let table = Table::read(&project.path(name), None).unwrap();
    let columns = table
        .select(Request::Row(&vec![""; width]))
        .unwrap()
        .columns;
    let mut rows: Vec<Vec<f64>> = (0..columns[0].len())
        .map(|row| columns.iter().map(|column| column[row]).collect())
        .collect();
    rows.sort_by(|a, b| a.partial_cmp(b).unwrap());
    rows
}

/// The items under the heading that follows `function`.
fn offered(run: &Run, function: &str, heading: &str) -> String {
    let lines = run
        .stdout
        .lines()
        .skip_while(|line| !line.starts_with(function));
    let lines = lines.skip_while(|line| !line.starts_with(heading)).skip(2);
    lines.take_while(|line| !line.is_empty()).collect()
}

/// The tests share a target folder, and so the journals of its last run.
static TURN: Mutex<()> = Mutex::new(());

#[test]
fn the_first_steps_of_the_manual_work() {
    let _turn = TURN.lock();
    let page = include_str!("../../../docs/getting-started.md");
    let blocks = |language: &str| -> Vec<&str> {
        let starts = page
            .split(&format!("```{language}\n"))
            .skip(1)
            .collect::<Vec<_>>();
        starts
            .into_iter()
            .map(|rest| rest.split_once("```").unwrap().0)
            .collect()
    };
    let ([program, attribute, repaired], [fitted, error]) =
        (&blocks("rust,ignore")[..], &blocks("text")[..])
    else {
        panic!("the page has other steps");
    };
    let project = project();
    std::fs::remove_dir_all(project.path("tests")).unwrap();
    project.write("src/lib.rs", "");
    project.write("src/main.rs", program);
    run(&project, "record -o data -- run").expect(0, &[fitted]);

    let cargo = |verb: &str| {
        let mut cargo = project.command(env!("CARGO"));
        Run::of(
            cargo
                .args([verb, "--offline", "--target-dir"])
                .arg(target().join("probfp/build")),
        )
    };
    project.write("src/main.rs", program.replace("#[prob_range]\n", attribute));
    let Run { stderr, .. } = cargo("build").expect(101, &[]);
    assert!(stderr.contains(error), "{stderr}");

    let (_, main) = program.split_once("\nfn main").unwrap();
    project.write(
        "src/main.rs",
        format!("use probfp::prob_range;\n{repaired}fn main{main}"),
    );
    cargo("test").expect(0, &["probfp_classify ... ok"]);
    run(&project, "record -o data -- run").expect(0, &["classify.weights-2.npy"]);
}

#[test]
fn real_arguments_become_rows_and_laws() {
    let _turn = TURN.lock();
    let project = project();
    project.write("data/pair.npy", "the user's own");

    // Two test processes, and no generated test.
    let tests = run(&project, "record -o data").expect(
        0,
        &[
            "2 calls",
            "`self.mode` is not recorded",
            "a `const fn`",
            "1 more calls",
            "30 of 300",
        ],
    );
    assert_eq!(
        sorted_rows(&project, "data/double.npy", 1),
        [[0.25], [0.75]]
    );
    assert_eq!(project.read("data/pair.npy"), "the user's own");
    assert_eq!(
        sorted_rows(&project, "data/pair-2.npy", 3),
        [[-3.0, 3.0, 4.0], [1.5, 1.0, 2.0]]
    );
    let rows = sorted_rows(&project, "data/apply.npy", 8);
    assert_eq!(
        (rows.len(), &rows[3][..]),
        (270, &[0.5, -0.25, 2.0, 1.0, 4.0, 1.0, -4.0, 1.0][..])
    );

    // The result is 1 + i / 2 − 1 / 4 − 2i where it is not 0.
    for heading in ["To draw those rows", "Fitted laws"] {
        let items = offered(&tests, "apply", heading);
        assert!(
            items.contains("values(")
                || items.contains("(self.weights[..3], self.bias, xs[..3], on)"),
            "{items}"
        );
        let pasted = |rest: &str| {
            LIBRARY.replace(
                "    #[prob_range]\n",
                &format!("    #[prob_range({items} {rest})]\n"),
            )
        };
        for (output, verdict) in [("-1e6..=1e6", "pass"), ("-100.0..", "fail")] {
            project.write(
                "src/lib.rs",
                pasted(&format!("confidence = 0.9, output = {output}")),
            );
            assert!(
                run(&project, "check").line("apply  ").contains(verdict),
                "{items}"
            );
        }
    }
    project.write("src/lib.rs", LIBRARY);

    let thousandths: Vec<_> = (0..1000).map(|i| [f64::from(i as f32 / 1000.0)]).collect();
    for ending in ["exit", "panic", "abort"] {
        run(&project, &format!("record -o data -- run -- {ending}"))
            .expect(0, &["1,000 calls", "[0, 0.999]"]);
        assert_eq!(
            sorted_rows(&project, "data/double.npy", 1),
            thousandths,
            "{ending}"
        );
    }

    let wild = run(&project, "record -- run -- wild").expect(
        1,
        &["in 3.1% of calls `x` lies beyond your law's 99.99% range"],
    );
    assert!(wild.line("double  ").contains("fail"));
    let page = run(&project, "report -o -").stdout;
    assert!(page.contains("1,031 recorded values") && page.contains("Contradiction:"));
}
