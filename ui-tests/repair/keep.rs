//! The sum of squares is past f16, and so is the offset that it is added to.

use probfp::prob_range;

#[prob_range(xs ~ uniform(100, 200), precision = f16)]
pub fn broken(xs: [f32; 8]) -> [f32; 8] {
    let energy = 1e5 + xs.iter().map(|x| x * x).sum::<f32>();
    let level = energy.ln();
    xs.map(|x| x / level)
}

#[prob_range(xs ~ uniform(100, 200), precision = f16, keep = [energy, level])]
pub fn repaired(xs: [f32; 8]) -> [f32; 8] {
    let energy = 1e5 + xs.iter().map(|x| x * x).sum::<f32>();
    let level = energy.ln();
    xs.map(|x| x / level)
}

fn main() {}
