//! The cosine of two vectors that are all but parallel rounds past 1.

use probfp::prob_range;

#[prob_range(x ~ uniform(1, 2), y ~ uniform(1, 2))]
pub fn broken(x: f32, y: f32) -> f32 {
    let (u, v) = (3.0 * x, 3.0 * y);
    let cosine = (x * u + y * v) / ((x * x + y * y).sqrt() * (u * u + v * v).sqrt());
    cosine.acos()
}

#[prob_range(x ~ uniform(1, 2), y ~ uniform(1, 2))]
pub fn repaired(x: f32, y: f32) -> f32 {
    let (u, v) = (3.0 * x, 3.0 * y);
    let cosine = (x * u + y * v) / ((x * x + y * y).sqrt() * (u * u + v * v).sqrt());
    cosine.clamp(-1.0, 1.0).acos()
}

fn main() {}
