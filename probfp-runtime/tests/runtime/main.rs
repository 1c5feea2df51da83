//! Formats, numbers and laws against independent references.

mod apfloat;
mod bits;
mod discrete;
mod distributions;
mod error_density;
mod narrow;
mod samplers;
mod softfloat;
mod wide;

use probfp_runtime::Distribution;

/// A law from its name and parameters, as in `"normal 0 1"`.
fn law(text: &str) -> Distribution {
    let (name, parameters) = text.split_once(' ').unwrap();
    Distribution::named(name, &numbers(parameters)).unwrap()
}

fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace()
        .map(|word| word.parse().unwrap())
        .collect()
}

/// The label and the numbers of each row of a table in `data/`.
fn rows(table: &str) -> impl Iterator<Item = (&str, Vec<f64>)> {
    table.lines().skip(1).map(|line| {
        let (label, values) = line.split_once(" | ").unwrap();
        (label, numbers(values))
    })
}

#[track_caller]
fn assert_close(found: f64, expected: f64, relative: f64, what: impl std::fmt::Display) {
    let is_close = (found - expected).abs() <= relative * expected.abs() + 1e-305;
    assert!(is_close, "{what}: {found:e}, not {expected:e}");
}

/// Whether two results are the same number, counting the sign of zero, or both NaN.
fn is_same(a: f64, b: f64) -> bool {
    a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan())
}
