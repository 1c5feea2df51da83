//! A variance from two moments rounds under 0.

use probfp::prob_range;

#[prob_range(xs ~ normal(1000, 0.01))]
pub fn broken(xs: [f32; 2]) -> f32 {
    let (mean, square) = ((xs[0] + xs[1]) / 2.0, (xs[0] * xs[0] + xs[1] * xs[1]) / 2.0);
    (square - mean * mean).sqrt()
}

#[prob_range(xs ~ normal(1000, 0.01))]
pub fn repaired(xs: [f32; 2]) -> f32 {
    let (mean, square) = ((xs[0] + xs[1]) / 2.0, (xs[0] * xs[0] + xs[1] * xs[1]) / 2.0);
    (square - mean * mean).max(0.0).sqrt()
}

fn main() {}
