//! A layer norm that is to move to f16. `cargo probfp tune layer_norm_overflowing` finds what must stay in f32.

use probfp::prob_range;

const WIDTH: usize = 64;

/// The squares add up to about 100,000.
#[allow(deprecated, reason = "this broken contract is on show")]
#[prob_range(row ~ normal(5, 40), precision = f16, max_overflow = 1e-6, level = warn)]
fn layer_norm_overflowing(row: &[f32; WIDTH]) -> [f32; WIDTH] {
    let mean = row.iter().sum::<f32>() / WIDTH as f32;
    let centred = row.map(|x| x - mean);
    let squares: f32 = centred.iter().map(|x| x * x).sum();
    let variance = squares / WIDTH as f32;
    let scale = (variance + 1e-4).sqrt().recip();
    centred.map(|x| x * scale)
}

/// The same, with two of its variables kept.
#[prob_range(row ~ normal(5, 40), precision = f16, max_overflow = 1e-6, keep = [squares, variance])]
fn layer_norm(row: &[f32; WIDTH]) -> [f32; WIDTH] {
    let mean = row.iter().sum::<f32>() / WIDTH as f32;
    let centred = row.map(|x| x - mean);
    let squares: f32 = centred.iter().map(|x| x * x).sum();
    let variance = squares / WIDTH as f32;
    let scale = (variance + 1e-4).sqrt().recip();
    centred.map(|x| x * scale)
}

fn main() {
    let row = std::array::from_fn(|index| index as f32);
    println!(
        "in f32 both give {}, {}",
        layer_norm_overflowing(&row)[0],
        layer_norm(&row)[0]
    );
}
