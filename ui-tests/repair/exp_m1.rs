//! The difference cancels for a small argument.

use probfp::prob_range;

#[prob_range(x ~ log_uniform(1e-6, 1), max_rel_error = 1e-6)]
pub fn broken(x: f32) -> f32 {
    x.exp() - 1.0
}

#[prob_range(x ~ log_uniform(1e-6, 1), max_rel_error = 1e-6)]
pub fn repaired(x: f32) -> f32 {
    x.exp_m1()
}

fn main() {}
