//! Exponentials overflow on the way to a modest logarithm.

use probfp::prob_range;

#[prob_range(a ~ normal(0, 50), b ~ normal(0, 50))]
pub fn broken(a: f32, b: f32) -> f32 {
    (a.exp() + b.exp()).ln()
}

#[prob_range(a ~ normal(0, 50), b ~ normal(0, 50))]
pub fn repaired(a: f32, b: f32) -> f32 {
    let largest = a.max(b);
    ((a - largest).exp() + (b - largest).exp()).ln() + largest
}

fn main() {}
