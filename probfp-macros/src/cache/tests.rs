use super::{Cache, key};
use probfp_core::{
    Blame, Builder, Check, Contract, Input, Method, Outcome, Output, Probability, Problem, Program,
    Question, Site,
};
use probfp_runtime::{Distribution, Format, Op};
use std::sync::Arc;
use std::{env, fs, process, thread};

/// `x * factor`, written on `line`.
fn program(values: &[f64], factor: f64, format: Format, line: u32) -> Program {
    let site = |span| Site { span, line };
    let law = Arc::new(Distribution::empirical(values).unwrap());
    let mut builder = Builder::default();
    let x = builder
        .input(
            Input {
                name: "x".into(),
                law,
                is_bool: false,
                row: None,
            },
            format,
            site(0),
        )
        .unwrap();
    let factor = builder.literal(factor.into(), format, site(1)).unwrap();
    let node = builder
        .apply(Op::Mul, &[x, factor], format, site(2))
        .unwrap();
    builder.finish(
        "f",
        vec![Output {
            guard: None,
            path: String::new(),
            node,
        }],
    )
}

fn usual(line: u32) -> Program {
    program(&[1.0, 2.0], 3.0, Format::F16, line)
}

fn failure(line: u32) -> Outcome {
    let probability = Probability {
        estimate: 0.1 + 0.2,
        margin: 0.01,
        bound: 1.0,
        floor: 5e-324,
        method: Method::Sampled,
    };
    let problem = |blame| Problem {
        blame,
        headline: "3:two\nlines ≤ 1".into(),
        notes: vec![String::new(), "note".into()],
        helps: vec!["help".into()],
    };
    Outcome {
        checks: vec![Check {
            question: Question::Below(f64::NEG_INFINITY),
            limit: 1e-6,
            probability,
        }],
        problems: vec![
            problem(Blame::Site(Site { span: 2, line })),
            problem(Blame::Item(Question::Error(0.5))),
        ],
        warnings: vec!["few values".into()],
    }
}

/// A cache in a folder of its own, which is removed afterwards.
struct Scratch(Cache);

impl Scratch {
    fn new(name: &str) -> Self {
        Self(Cache {
            folder: env::temp_dir().join(format!("probfp-{name}-{}", process::id())),
            stamp: vec![1],
        })
    }

    /// Whether the engine had to run.
    fn misses(&self, line: u32) -> bool {
        let mut has_run = false;
        let outcome = self
            .0
            .get_or_insert_with(&usual(line), &Contract::default(), || {
                has_run = true;
                failure(line)
            });
        assert_eq!(outcome, failure(line));
        has_run
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0.folder).or_else(|_| fs::remove_file(&self.0.folder));
    }
}

#[test]
fn a_failure_is_kept_exactly_and_follows_its_function_down_the_file() {
    let cache = Scratch::new("kept");
    assert_eq!(
        [10, 10, 55].map(|line| cache.misses(line)),
        [true, false, false]
    );
}

#[test]
fn every_change_that_matters_changes_the_key() {
    let (contract, mut stricter) = (Contract::default(), Contract::default());
    stricter.effort = 2.0;
    let mut keys = [
        key::of(&[1], &usual(1), &contract),
        key::of(&[2], &usual(1), &contract),
        key::of(&[1], &usual(1), &stricter),
        key::of(&[1], &program(&[1.0, 2.5], 3.0, Format::F16, 1), &contract),
        key::of(
            &[1],
            &program(&[1.0, 2.0], 3.0_f64.next_up(), Format::F16, 1),
            &contract,
        ),
        key::of(&[1], &program(&[1.0, 2.0], 3.0, Format::BF16, 1), &contract),
    ];
    keys.sort();
    assert!(keys.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
fn a_damaged_entry_is_computed_again() {
    let cache = Scratch::new("damaged");
    assert!(cache.misses(1));
    let file = fs::read_dir(&cache.0.folder)
        .unwrap()
        .next()
        .unwrap()
        .unwrap()
        .path();
    let entry = fs::read(&file).unwrap();
    for place in 0..entry.len() {
        let mut flipped = entry.clone();
        flipped[place] ^= 1;
        for damaged in [&flipped, &entry[..place]] {
            fs::write(&file, damaged).unwrap();
            assert!(cache.misses(1));
        }
    }
    assert!(!cache.misses(1));
}

#[test]
fn a_cache_that_cannot_be_written_is_ignored() {
    let cache = Scratch::new("blocked");
    fs::write(&cache.0.folder, "a file in the folder's place").unwrap();
    assert!(cache.misses(1) && cache.misses(1));
}

#[test]
fn parallel_writers_all_get_the_right_outcome() {
    let cache = Scratch::new("parallel");
    thread::scope(|scope| (0..8).for_each(|_| drop(scope.spawn(|| cache.misses(1)))));
    assert!(!cache.misses(1));
}
