//! The squares overflow, and the length does not.

use probfp::prob_range;

#[prob_range(a ~ normal(0, 100), b ~ normal(0, 100), precision = f16)]
pub fn broken(a: f32, b: f32) -> f32 {
    (a * a + b * b).sqrt()
}

#[prob_range(a ~ normal(0, 100), b ~ normal(0, 100), precision = f16)]
pub fn repaired(a: f32, b: f32) -> f32 {
    a.hypot(b)
}

fn main() {}
