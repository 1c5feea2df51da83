//! Activations with heavy tails, scaled into FP8.

use probfp::{F8E4M3, prob_range};

/// Chosen so that the largest activation seen in calibration, 14, maps to the largest value.
const SCALE: f32 = 448.0 / 14.0;

/// E4M3 has no infinity, so an outlier becomes NaN.
#[allow(deprecated, reason = "this broken contract is on show")]
#[prob_range(activation ~ student_t(4), max_overflow = 1e-6, level = warn)]
fn to_fp8_overflowing(activation: f32) -> F8E4M3 {
    F8E4M3::from_f32(SCALE * activation)
}

/// Outliers saturate instead, which still counts as an overflow: this allows one in 5,000 to clip.
#[prob_range(activation ~ student_t(4), max_overflow = 2e-4, max_nan = 0)]
fn to_fp8(activation: f32) -> F8E4M3 {
    F8E4M3::from_f32_saturating(SCALE * activation)
}

fn main() {
    println!(
        "overflowing: {}, repaired: {}",
        to_fp8_overflowing(15.0),
        to_fp8(15.0)
    );
}
