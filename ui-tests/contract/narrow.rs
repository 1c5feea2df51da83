use probfp::{F4E2M1, prob_range};

#[prob_range(x ~ normal(0, 2))]
pub fn clipped(x: f32) -> F4E2M1 {
    F4E2M1::from_f32(x)
}

#[prob_range(x ~ uniform(0, 1), precision = f16, flush_to_zero = true, max_underflow = 0.01)]
pub fn flushed(x: f32) -> f32 {
    x / 1024.0
}

#[prob_range(x ~ uniform(0, 1), precision = f16, max_subnormal = 0.01)]
pub fn subnormal(x: f32) -> f32 {
    x / 1024.0
}

#[prob_range(x ~ uniform(-1, 1), reference = |x| x.sin(), max_error = 0.001)]
pub fn approximate(x: f32) -> f32 {
    x - x * x * x / 6.0
}

#[prob_range(x ~ uniform(200, 300), precision = f16, max_overflow = 1)]
pub fn after_an_overflow(x: f32) -> f32 {
    let square = x * x;
    if x > 1.0 { square / (square + 1.0) } else { 0.0 }
}

fn main() {}
