//! Values that are stored in FP8 and read back.

use probfp::prob_range;

#[prob_range(x ~ uniform(0, 1500))]
pub fn broken(x: f32) -> f32 {
    probfp::F8E4M3::from_f32_saturating(x).to_f32()
}

#[prob_range(x ~ uniform(0, 1500))]
pub fn repaired(x: f32) -> f32 {
    probfp::F8E4M3::from_f32_saturating(x / 4.0).to_f32() * 4.0
}

fn main() {}
