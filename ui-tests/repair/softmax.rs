//! A logit over 11.1 overflows f16.

use probfp::prob_range;

#[prob_range(logits ~ normal(0, 4), precision = f16)]
pub fn broken(logits: [f32; 4]) -> [f32; 4] {
    let powers = logits.map(f32::exp);
    let total: f32 = powers.iter().sum();
    powers.map(|power| power / total)
}

#[prob_range(logits ~ normal(0, 4), precision = f16)]
pub fn repaired(logits: [f32; 4]) -> [f32; 4] {
    let largest = logits.into_iter().fold(f32::MIN, f32::max);
    let powers = logits.map(|logit| (logit - largest).exp());
    let total: f32 = powers.iter().sum();
    powers.map(|power| power / total)
}

fn main() {}
