use probfp::prob_range;

#[prob_range(x ~ normal(0, 1), precision = f16, keep = [sqare])]
pub fn misspelt(x: f32) -> f32 {
    let square = x * x;
    square + 1.0
}

#[prob_range(x ~ normal(0, 1), keep = [x])]
pub fn without_precision(x: f32) -> f32 {
    x * x
}

#[prob_range(x ~ normal(0, 1), reference = f64::sin, max_error = 1)]
pub fn other_type(x: f32) -> f32 {
    x
}

#[prob_range(x ~ normal(0, 1), reference = |x| [x, x], max_error = 1)]
pub fn other_count(x: f32) -> f32 {
    x
}

fn main() {}
