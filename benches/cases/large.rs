//! Kernels of real size. Each limit on overflow is about ten times the truth, each range has a
//! fifth of room, and each limit on error half.

use half::{bf16, f16};
use probfp::prob_range;

fn dot(a: &[f32], b: &[f32]) -> f32 {
    let mut sum = 0.0;
    for i in 0..a.len() {
        sum += a[i] * b[i];
    }
    sum
}

fn shares(scores: &[f32]) -> Vec<f32> {
    let top = scores.iter().fold(f32::MIN, |top, &score| top.max(score));
    let powers: Vec<f32> = scores.iter().map(|score| (score - top).exp()).collect();
    let scale = 1.0 / powers.iter().sum::<f32>();
    powers.iter().map(|power| power * scale).collect()
}

fn deviations(xs: &[f32]) -> (Vec<f32>, f32) {
    let mean = xs.iter().sum::<f32>() / xs.len() as f32;
    let centred: Vec<f32> = xs.iter().map(|x| x - mean).collect();
    let variance = dot(&centred, &centred) / xs.len() as f32;
    (centred, variance)
}

#[prob_range(a ~ [normal(0, 10); 4096], b ~ [normal(0, 15.8); 4096], max_overflow = 1e-9)]
pub fn dot_4096(a: &[f32], b: &[f32]) -> f16 {
    f16::from_f32(dot(a, b))
}

#[prob_range(a ~ [normal(0, 1); 8192], b ~ [normal(0, 1); 8192], max_overflow = 1e-9, precision = f16)]
pub fn dot_8192_in_f16(a: &[f32], b: &[f32]) -> f32 {
    dot(a, b)
}

#[prob_range(weights ~ [normal(0, 20); 16384], x ~ [normal(0, 27.8); 256], max_overflow = 1e-9)]
pub fn layer_64_by_256(weights: &[f32], x: &[f32]) -> Vec<f16> {
    weights
        .chunks(256)
        .map(|row| f16::from_f32(dot(row, x)))
        .collect()
}

#[prob_range(
    x ~ [normal(0, 5.4); 64],
    first ~ [normal(0, 5); 8192],
    second ~ [normal(0, 5); 128],
    max_overflow = 1e-8,
)]
pub fn perceptron_64_by_128(x: &[f32], first: &[f32], second: &[f32]) -> f16 {
    let hidden: Vec<f32> = first.chunks(64).map(|row| dot(row, x).max(0.0)).collect();
    f16::from_f32(dot(second, &hidden))
}

#[prob_range(xs ~ [laplace(0, 1850); 600], max_overflow = 1e-9)]
pub fn leaky_sum_600(xs: &[f32]) -> f16 {
    f16::from_f32(xs.iter().fold(0.0, |level: f32, &x| level.mul_add(0.95, x)))
}

#[prob_range(xs ~ [normal(40, 219.6); 768], max_overflow = 1e-9)]
pub fn variance_768(xs: &[f32]) -> f16 {
    f16::from_f32(deviations(xs).1)
}

#[prob_range(factors ~ [lognormal(0, 0.308); 32], max_overflow = 1e-9)]
pub fn product_32(factors: &[f32]) -> f16 {
    f16::from_f32(factors.iter().product())
}

#[prob_range(xs ~ [normal(0, 1); 4096], output = -4.67..=4.67)]
pub fn layer_norm_4096(xs: &[f32]) -> Vec<f32> {
    let (centred, variance) = deviations(xs);
    centred
        .iter()
        .map(|x| x / (variance + 1e-5).sqrt())
        .collect()
}

#[prob_range(scores ~ [normal(0, 2); 1000], output = 0.0..=0.305)]
pub fn softmax_1000(scores: &[f32]) -> Vec<f32> {
    shares(scores)
}

#[prob_range(
    query ~ [normal(0, 1); 64],
    keys ~ [normal(0, 1); 4096],
    values ~ [normal(0, 1); 4096],
    output = -1.24..=1.24,
)]
pub fn attention_64_by_64(query: &[f32], keys: &[f32], values: &[f32]) -> Vec<f32> {
    let scores: Vec<f32> = keys.chunks(64).map(|key| dot(key, query) / 8.0).collect();
    let weights = shares(&scores);
    values
        .chunks(64)
        .map(|column| dot(&weights, column))
        .collect()
}

#[prob_range(xs ~ [uniform(-1, 1); 1000], output = -2.19..=2.19)]
pub fn resonator_1000(xs: &[f32]) -> Vec<f32> {
    let (mut last, mut before, mut ys) = (0.0, 0.0, Vec::new());
    for x in xs {
        (last, before) = (0.1 * x + 1.8 * last - 0.95 * before, last);
        ys.push(last);
    }
    ys
}

/// The real parts, and then the imaginary ones, in the order of reversed bits.
#[prob_range(xs ~ [normal(0, 1); 512], output = -74.7..=74.7)]
pub fn fourier_256(xs: &[f32]) -> Vec<f32> {
    let mut z = xs.to_vec();
    for half in [128, 64, 32, 16, 8, 4, 2, 1] {
        for i in 0..128 {
            let low = i / half * 2 * half + i % half;
            let high = low + half;
            let angle = std::f32::consts::PI * (i % half) as f32 / half as f32;
            let (re, im) = (z[low] - z[high], z[256 + low] - z[256 + high]);
            z[low] += z[high];
            z[256 + low] += z[256 + high];
            z[high] = re * angle.cos() + im * angle.sin();
            z[256 + high] = im * angle.cos() - re * angle.sin();
        }
    }
    z
}

#[prob_range(a ~ [normal(0, 1); 4096], b ~ [normal(0, 1); 4096], max_error = 0.88)]
pub fn error_of_dot_4096(a: &[bf16], b: &[bf16]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a.to_f32() * b.to_f32()).sum()
}

#[prob_range(xs ~ [normal(0, 1); 4096], max_error = 0.0028)]
pub fn error_of_rms_norm_4096(xs: &[f16]) -> Vec<f16> {
    let wide: Vec<f32> = xs.iter().map(|x| x.to_f32()).collect();
    let scale = 1.0 / (dot(&wide, &wide) / 4096.0 + 1e-5).sqrt();
    wide.iter().map(|x| f16::from_f32(x * scale)).collect()
}
