//! Functions whose inputs come from files. Each generated test holds the compiled function to its
//! graph, which it can match only if it is given the same rows and the same weights.
#![allow(missing_docs)]

use half::bf16;
use probfp::prob_range;

pub struct Point {
    x: f32,
    y: f32,
}

/// The rows are the legs of right triangles, and in each `y` is the longer.
#[prob_range(p ~ empirical("tests/data/points.csv"), output = 1.0..=7.0)]
#[allow(deprecated, reason = "the sample is tiny")]
pub fn struct_by_names(p: &Point) -> f32 {
    p.y.abs() - p.x.abs()
}

#[prob_range(points ~ [empirical("tests/data/points.csv"); 3], output = 15.0..=51.0)]
#[allow(deprecated, reason = "the sample is tiny")]
pub fn a_row_for_each_element(points: &[Point]) -> f32 {
    points.iter().map(|p| (p.x * p.x + p.y * p.y).sqrt()).sum()
}

pub struct Stage {
    gain: f64,
    is_on: bool,
    shift: u8,
    _name: String,
}

#[prob_range]
impl Stage {
    /// 2 · 7 + 3 and 14 + 2.
    #[prob_range((self, taps) ~ empirical("tests/data/calls.csv"), output = 16.0..=17.0)]
    #[allow(deprecated, reason = "the sample is tiny")]
    pub fn recorded(&self, taps: Vec<f64>) -> f64 {
        let sum: f64 = taps.iter().sum();
        f64::from(self.shift) + if self.is_on { self.gain * sum } else { sum }
    }
}

/// The first row is 1.5, −∞ and 0.1, and the second −0, the least `f64` and 7.
#[prob_range(row ~ empirical("probfp-data/tests/files/fixtures/recorded.npy"), output = 1.6..=7.0, max_nan = 0, max_overflow = 0)]
#[allow(deprecated, reason = "the sample is tiny")]
pub fn infinities(row: [f64; 3]) -> f64 {
    row[0] + row[1].max(0.0) + row[2]
}

/// The weights are 0, ½, 1 and so on, so the first four sum to 3 and the last four to 43.
#[prob_range(
    w ~ values("probfp-data/tests/files/fixtures/model.safetensors", tensor = "höhe.weight"),
    steps ~ values("probfp-data/tests/files/fixtures/model.safetensors", tensor = "steps"),
    x ~ uniform(1, 2),
    output = 33.0..=73.01,
)]
pub fn weights(w: &[Vec<[bf16; 4]>], steps: i64, x: f32) -> f32 {
    let sum = |row: &[bf16; 4]| row.iter().map(|w| w.to_f32()).sum::<f32>();
    (sum(&w[1][2]) - sum(&w[0][0])) * x + steps as f32
}

pub struct Layer(Vec<f32>);

impl Layer {
    fn new(weights: &[f32]) -> Self {
        Self(weights.iter().rev().copied().collect())
    }
}

#[prob_range(layer ~ Layer::new(&values("tests/data/points.csv").flatten().scale(2)), output = -40.0..=-40.0)]
pub fn weights_in_an_expression(layer: &Layer) -> f32 {
    layer.0[0] + layer.0[3]
}
