//! The squares overflow, and their root mean does not.

use probfp::prob_range;

#[prob_range(xs ~ uniform(-300, 300), precision = f16, max_overflow = 0)]
pub fn broken(xs: [f32; 4]) -> f32 {
    (xs.map(|x| x * x).iter().sum::<f32>() / 4.0).sqrt()
}

#[prob_range(xs ~ uniform(-300, 300), precision = f16, max_overflow = 0)]
pub fn repaired(xs: [f32; 4]) -> f32 {
    let xs = xs.map(|x| x / 4.0);
    (xs.map(|x| x * x).iter().sum::<f32>() / 4.0).sqrt() * 4.0
}

fn main() {}
