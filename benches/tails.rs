//! The optimised engine on large kernels, each beside plain Monte Carlo on the compiled function.

#[path = "cases/large.rs"]
mod large;

use half::{bf16, f16};
use probfp_core::{Check, Program, Verdict, decide};
use probfp_runtime::Rng;
use probfp_syntax::{Overrides, find_in_file};
use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

/// A limit p is shown by no fewer calls than this over p, at the risk of 10⁻⁶ that a sampled bound has.
const CALLS_PER_LIMIT: f64 = 13.8;
const TIMED_CALLS: usize = 2000;

/// Runs a kernel on the draws of each of its parameters.
fn call(name: &str, draws: &[Vec<f32>]) {
    fn kept<T>(result: T) {
        black_box(result);
    }
    let as_bf16 = |xs: &[f32]| xs.iter().map(|&x| bf16::from_f32(x)).collect::<Vec<_>>();
    let as_f16 = |xs: &[f32]| xs.iter().map(|&x| f16::from_f32(x)).collect::<Vec<_>>();
    match (name, draws) {
        ("dot_4096", [a, b]) => kept(large::dot_4096(a, b)),
        ("dot_8192_in_f16", [a, b]) => kept(large::dot_8192_in_f16(a, b)),
        ("layer_64_by_256", [a, b]) => kept(large::layer_64_by_256(a, b)),
        ("perceptron_64_by_128", [a, b, c]) => kept(large::perceptron_64_by_128(a, b, c)),
        ("leaky_sum_600", [a]) => kept(large::leaky_sum_600(a)),
        ("variance_768", [a]) => kept(large::variance_768(a)),
        ("product_32", [a]) => kept(large::product_32(a)),
        ("layer_norm_4096", [a]) => kept(large::layer_norm_4096(a)),
        ("softmax_1000", [a]) => kept(large::softmax_1000(a)),
        ("attention_64_by_64", [a, b, c]) => kept(large::attention_64_by_64(a, b, c)),
        ("resonator_1000", [a]) => kept(large::resonator_1000(a)),
        ("fourier_256", [a]) => kept(large::fourier_256(a)),
        ("error_of_dot_4096", [a, b]) => kept(large::error_of_dot_4096(&as_bf16(a), &as_bf16(b))),
        ("error_of_rms_norm_4096", [a]) => kept(large::error_of_rms_norm_4096(&as_f16(a))),
        _ => panic!("no call for {name}"),
    }
}

/// The median seconds of drawing the inputs and running the function once.
fn seconds_of_a_call(program: &Program) -> f64 {
    let parameters = program
        .inputs
        .chunk_by(|a, b| a.parameter() == b.parameter());
    let mut reals: Vec<_> = parameters
        .map(|inputs| (inputs[0].law.sampler(), vec![0.0; inputs.len()]))
        .collect();
    let (mut draws, mut rng) = (vec![Vec::new(); reals.len()], Rng::new(0, 0));
    let mut times = Vec::new();
    for _ in 0..TIMED_CALLS {
        let start = Instant::now();
        for ((sampler, reals), draws) in reals.iter_mut().zip(&mut draws) {
            sampler.fill(&mut rng, reals);
            draws.clear();
            draws.extend(reals.iter().map(|&real| real as f32));
        }
        call(&program.name, &draws);
        times.push(start.elapsed());
    }
    times.sort();
    times[TIMED_CALLS / 2].as_secs_f64()
}

fn main() {
    println!("kernel                  operations   limit  engine s  Monte Carlo s");
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/cases/large.rs");
    for function in find_in_file(&file, &[]).unwrap() {
        let lowered = function.lower(&Overrides::default()).unwrap();
        let (program, start) = (&lowered.program, Instant::now());
        let checks = decide(program, &lowered.contract);
        let seconds = start.elapsed().as_secs_f64();
        assert!(
            checks
                .iter()
                .map(Check::verdict)
                .all(|verdict| verdict == Verdict::Pass),
            "{checks:?}"
        );
        let limit = checks.iter().map(|check| check.limit).fold(1.0, f64::min);
        let sampling = CALLS_PER_LIMIT / limit * seconds_of_a_call(program);
        println!(
            "{:23} {:10} {limit:7.0e} {seconds:9.3} {sampling:14.1}",
            program.name,
            program.nodes.len()
        );
    }
}
