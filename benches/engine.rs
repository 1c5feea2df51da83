//! The optimised engine: the paper's three ranges, and how large programs scale.

use probfp_core::{decide, estimate_range};
use probfp_syntax::{Invocation, Overrides, find_in_file};
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

const REPEATS: usize = 15;
const LENGTHS: [usize; 4] = [1024, 4096, 10_240, 40_960];
const ROWS: [usize; 4] = [4, 16, 64, 256];

fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["squares", length] => mean_square(length),
        ["layer", rows] => layer(rows),
        _ => {
            paper_ranges();
            println!("kernel           size  operations  seconds  peak MB");
            for (kernel, sizes) in [("squares", LENGTHS), ("layer", ROWS)] {
                for size in sizes {
                    // A process each, so that each has its own peak of memory.
                    let status = Command::new(env::current_exe().unwrap())
                        .args([kernel, &size.to_string()])
                        .status();
                    assert!(status.unwrap().success());
                }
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

/// A sum of squares in half precision, where absorption shapes the result.
fn mean_square(length: &str) {
    let attribute = "xs ~ normal(0, 1), precision = f16, output = 0.3..=1.2, confidence = 0.99";
    let function = format!(
        "fn f(xs: &[f32; {length}]) -> f32 {{ xs.iter().map(|x| x * x).sum::<f32>() / {length}.0 }}"
    );
    read_and_decide("mean square", length, attribute, &function);
}

/// A matrix times a vector of 1024, which overflows about once in 10¹⁰ calls at 256 rows.
fn layer(rows: &str) {
    let attribute = "w ~ normal(0, 16.7), x ~ normal(0, 16.7), max_overflow = 1e-9";
    let function = format!(
        "fn f(w: &[[f32; 1024]; {rows}], x: &[f32; 1024]) -> [half::f16; {rows}] {{
            w.map(|row| half::f16::from_f32(row.iter().zip(x).map(|(w, x)| w * x).sum()))
        }}"
    );
    read_and_decide("layer", rows, attribute, &function);
}

fn read_and_decide(kernel: &str, size: &str, attribute: &str, function: &str) {
    let start = Instant::now();
    let lowered = Invocation::new(attribute.parse().unwrap(), function.parse().unwrap())
        .lower(&Default::default())
        .unwrap()
        .remove(0)
        .lowered
        .remove(0);
    let checks = decide(&lowered.program, &lowered.contract);
    let seconds = start.elapsed().as_secs_f64();
    assert!(
        checks
            .iter()
            .all(|check| check.probability.bound <= check.limit),
        "{checks:?}"
    );
    println!(
        "{kernel:11} {size:>9} {:11} {seconds:8.3} {:>8}",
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
