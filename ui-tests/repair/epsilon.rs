//! The epsilon of an f32 kernel vanishes in f16.

use probfp::prob_range;

#[prob_range(x ~ mixture(0.1 * constant(0), 0.9 * uniform(1, 2)), precision = f16)]
pub fn broken(x: f32) -> f32 {
    x / (x * x + 1e-12).sqrt()
}

#[prob_range(x ~ mixture(0.1 * constant(0), 0.9 * uniform(1, 2)), precision = f16)]
pub fn repaired(x: f32) -> f32 {
    x / (x * x + 6e-8).sqrt()
}

fn main() {}
