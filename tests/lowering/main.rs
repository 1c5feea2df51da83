//! Each kernel, compiled by rustc, must give the same bits as its graph does under `Op::apply`.
//!
//! The kernels also get their generated tests, which shows that those compile and agree.
#![allow(
    clippy::all,
    reason = "the kernels are written in many styles on purpose"
)]

mod attribute;
mod control;
mod data;
mod fuzz;
mod inference;
mod items;
mod iterators;
mod limits;
mod numbers;
mod refusals;
mod scratch;
mod signatures;
mod slices;

use probfp::__private::{Format, Rng, Rounding, Wide};
use probfp_core::{Kind, Program};
use probfp_syntax::{Overrides, find_in_file};
use std::path::Path;

const SAMPLES: usize = 400;

/// Compares every annotated function of the calling module; each takes `[f32; 8]`.
macro_rules! compare {
    ($($kernel:ident),+ $(,)?) => {
        #[test]
        fn graphs_agree_with_rustc() {
            $crate::compare_file(file!(), &[$((stringify!($kernel), |xs| $kernel(xs).iter().map(|&y| f64::from(y)).collect())),+]);
        }
    };
}
use compare;

type Kernel = fn([f32; 8]) -> Vec<f64>;

fn compare_file(file: &str, kernels: &[(&str, Kernel)]) {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let root = probfp_cargo::Crate::alone(&package.join(file!()));
    let functions = find_in_file(&package.join(file), &[root]).unwrap();
    assert_eq!(
        functions.len(),
        kernels.len(),
        "every kernel of {file} must be listed"
    );
    for (function, (name, kernel)) in functions.iter().zip(kernels) {
        assert_eq!(function.name, *name);
        let program = function.lower(&Overrides::default()).unwrap().program;
        // A platform's library may miss in the last place.
        let is_exact = program.nodes.iter().all(
            |node| !matches!(node.kind, Kind::Apply(op, _) if op.rounding() == Rounding::Library),
        );
        let mut rng = Rng::new(1, 0);
        for sample in 0..SAMPLES {
            // Small whole numbers make the ties that branches turn on.
            let xs = std::array::from_fn(|_| 8.0 * rng.uniform() as f32 - 4.0)
                .map(|x| if sample % 4 == 0 { x.round() + 0.0 } else { x });
            let (expected, found) = (kernel(xs), run(&program, &xs));
            assert_eq!(expected.len(), found.len(), "{name}");
            for (index, (expected, found)) in expected.into_iter().zip(found).enumerate() {
                let is_close = !is_exact && (expected - found).abs() <= 1e-6 * expected.abs();
                let agrees = expected.to_bits() == found.to_bits()
                    || expected.is_nan() && found.is_nan()
                    || is_close;
                assert!(
                    agrees,
                    "{name}({xs:?})[{index}] is {expected:?}, but its graph gives {found:?}"
                );
            }
        }
    }
}

/// A node whose guard is false gets a wild value, since no result may depend on it.
fn run(program: &Program, inputs: &[f32]) -> Vec<f64> {
    let mut values: Vec<f64> = Vec::new();
    for node in &program.nodes {
        let value = match node.kind {
            _ if node.guard.is_some_and(|guard| values[guard.index()] == 0.0) => 1.0,
            Kind::Input(index) => {
                Format::round_wide(node.format, Wide::from(f64::from(inputs[index as usize])))
            }
            Kind::Literal(exact) => node.format.round_wide(exact),
            Kind::Apply(op, [a, b, c]) => op.apply(
                node.format,
                values[a.index()],
                values[b.index()],
                values[c.index()],
            ),
        };
        values.push(value);
    }
    program
        .outputs
        .iter()
        .map(|output| values[output.node.index()])
        .collect()
}
