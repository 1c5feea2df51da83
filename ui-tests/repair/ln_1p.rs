//! The sum loses a small argument.

use probfp::prob_range;

#[prob_range(x ~ log_uniform(1e-6, 1), max_rel_error = 1e-6)]
pub fn broken(x: f32) -> f32 {
    (1.0 + x).ln()
}

#[prob_range(x ~ log_uniform(1e-6, 1), max_rel_error = 1e-6)]
pub fn repaired(x: f32) -> f32 {
    x.ln_1p()
}

fn main() {}
