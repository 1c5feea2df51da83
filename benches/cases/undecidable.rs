//! Contracts that no method can decide, each in another way.

use probfp::prob_range;

/// The probability is exactly the limit, by symmetry.
#[prob_range(x ~ normal(0, 1), y ~ normal(0, 1), z ~ normal(0, 1), max_nan = 0.5)]
pub fn on_the_limit(x: f32, y: f32, z: f32) -> f32 {
    (x * y + y * z * z + z).sqrt()
}

/// The limit is too small for sampling, in too many dependent dimensions for the rest.
#[prob_range(xs ~ normal(0, 1), max_overflow = 1e-9, precision = f16)]
pub fn out_of_reach(xs: [f32; 16]) -> f32 {
    let mean = xs.iter().sum::<f32>() / 16.0;
    1.0 / xs.iter().map(|x| (x - mean).abs()).sum::<f32>()
}

/// The error's tail is too far out for sampling, in a precision that needs the slow reference.
#[prob_range(xs ~ uniform(0, 1), max_error = 1e-14, confidence = 0.999999999)]
pub fn double_error(xs: [f64; 24]) -> f64 {
    xs.iter().map(|x| x * x).sum()
}

/// The limit is a tenth under the probability, which is closer than a tail bound gets.
#[prob_range(a ~ [normal(0, 10); 4096], b ~ [normal(0, 15.8); 4096], max_overflow = 9e-11)]
pub fn near_the_limit(a: &[f32], b: &[f32]) -> half::f16 {
    half::f16::from_f32(a.iter().zip(b).map(|(a, b)| a * b).sum())
}
