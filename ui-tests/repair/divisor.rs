//! Weights that are all zero.

use probfp::prob_range;

#[prob_range(a ~ mixture(0.1 * constant(0), 0.9 * uniform(1, 2)), b ~ mixture(0.1 * constant(0), 0.9 * uniform(1, 2)), precision = f16)]
pub fn broken(a: f32, b: f32) -> f32 {
    a / (a + b)
}

#[prob_range(a ~ mixture(0.1 * constant(0), 0.9 * uniform(1, 2)), b ~ mixture(0.1 * constant(0), 0.9 * uniform(1, 2)), precision = f16)]
pub fn repaired(a: f32, b: f32) -> f32 {
    a / (a + b).max(6e-8)
}

fn main() {}
