//! The optimised engine: the paper's three ranges, and how reductions scale.

use probfp_core::{decide, estimate_range};
use probfp_syntax::{Invocation, Overrides, find_in_file};
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

const REPEATS: usize = 15;
const LENGTHS: [usize; 4] = [1024, 4096, 10_240, 40_960];

fn main() {
    match env::args()
        .nth(1)
        .and_then(|argument| argument.parse().ok())
    {
        Some(length) => reduction(length),
        None => {
            paper_ranges();
            println!("reduction    elements  operations  seconds  peak MB");
            for length in LENGTHS {
                // A process each, so that each has its own peak of memory.
                let status = Command::new(env::current_exe().unwrap())
                    .arg(length.to_string())
                    .status();
                assert!(status.unwrap().success());
            }
        }
    }
}

fn paper_ranges() {
    println!("term       seconds  99.99% range");
    for function in find_in_file(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/paper.rs"),
        &[],
    )
    .unwrap()
    {
        let lowered = function.lower(&Overrides::default()).unwrap();
        let timed = |_| {
            let start = Instant::now();
            (
                estimate_range(&lowered.program, &lowered.contract).unwrap(),
                start.elapsed(),
            )
        };
        let mut runs: Vec<_> = (0..REPEATS).map(timed).collect();
        runs.sort_by_key(|run| run.1);
        let ((low, high), median) = runs[REPEATS / 2];
        println!(
            "{:9} {:8.5}  [{low}, {high}]",
            lowered.program.name,
            median.as_secs_f64()
        );
    }
}

/// Reads and decides a sum of squares in half precision, where absorption shapes the result.
fn reduction(length: usize) {
    let attribute = "xs ~ normal(0, 1), precision = f16, output = 0.3..=1.2, confidence = 0.99";
    let function = format!(
        "fn f(xs: &[f32; {length}]) -> f32 {{ xs.iter().map(|x| x * x).sum::<f32>() / {length}.0 }}"
    );
    let start = Instant::now();
    let lowered = Invocation::new(attribute.parse().unwrap(), function.parse().unwrap())
        .lower()
        .unwrap();
    let checks = decide(&lowered.program, &lowered.contract);
    let seconds = start.elapsed().as_secs_f64();
    assert!(
        checks
            .iter()
            .all(|check| check.probability.bound <= check.limit),
        "{checks:?}"
    );
    println!(
        "mean square {length:9} {:11} {seconds:8.3} {:>8}",
        lowered.program.nodes.len(),
        peak_megabytes().unwrap_or_default()
    );
}

/// Only Linux tells this without a platform crate.
fn peak_megabytes() -> Option<String> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: u64 = status
        .split_once("VmHWM:")?
        .1
        .split_whitespace()
        .next()?
        .parse()
        .ok()?;
    Some((kilobytes / 1024).to_string())
}
