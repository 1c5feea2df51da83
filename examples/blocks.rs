//! Block quantisers: MXFP8, MXFP4 and NVFP4. Each gives its block as it is read back, so that its
//! error can be measured against its input. `docs/block-formats.md` compares them.

use probfp::{E8M0, F4E2M1, F8E4M3, prob_range};

fn peak(block: &[f32]) -> f32 {
    block.iter().fold(0.0, |peak, x| peak.max(x.abs()))
}

/// The rule of the MX specification: the peak lands in the element format's top binade, whose exponent is `top`.
fn scale_rounded_down(block: &[f32], top: f32) -> f32 {
    E8M0::from_f32_saturating((peak(block).log2().floor() - top).exp2()).to_f32()
}

/// The least power of two under which the peak fits.
fn scale_rounded_up(block: &[f32], largest: f32) -> f32 {
    E8M0::from_f32_saturating((peak(block) / largest).log2().ceil().exp2()).to_f32()
}

/// The top binade runs to 512, but E4M3 ends at 448.
#[prob_range(block ~ normal(0, 1), reference = |block| *block, confidence = 0.999, max_overflow = 0.15, max_error = 0.25)]
fn mxfp8(block: &[f32; 32]) -> [f32; 32] {
    let scale = scale_rounded_down(block, 8.0);
    block.map(|x| F8E4M3::from_f32_saturating(x / scale).to_f32() * scale)
}

#[prob_range(block ~ normal(0, 1), reference = |block| *block, confidence = 0.999, max_error = 0.14)]
fn mxfp8_rounded_up(block: &[f32; 32]) -> [f32; 32] {
    let scale = scale_rounded_up(block, F8E4M3::MAX.to_f32());
    block.map(|x| F8E4M3::from_f32_saturating(x / scale).to_f32() * scale)
}

/// The top binade runs to 8, but E2M1 ends at 6.
#[prob_range(block ~ normal(0, 1), reference = |block| *block, confidence = 0.999, max_overflow = 0.2, max_error = 0.6)]
fn mxfp4(block: &[f32; 32]) -> [f32; 32] {
    let scale = scale_rounded_down(block, 2.0);
    block.map(|x| F4E2M1::from_f32(x / scale).to_f32() * scale)
}

#[prob_range(block ~ normal(0, 1), reference = |block| *block, confidence = 0.999, max_error = 0.6)]
fn mxfp4_rounded_up(block: &[f32; 32]) -> [f32; 32] {
    let scale = scale_rounded_up(block, F4E2M1::MAX.to_f32());
    block.map(|x| F4E2M1::from_f32(x / scale).to_f32() * scale)
}

/// The tensor's scale maps its largest value, here 6, to the product of both formats' largest.
#[prob_range(
    block ~ normal(0, 1),
    tensor_scale ~ constant(6.0 / (448.0 * 6.0)),
    reference = |block, _| *block,
    confidence = 0.999,
    max_error = 0.5,
)]
fn nvfp4(block: &[f32; 16], tensor_scale: f32) -> [f32; 16] {
    let block_scale =
        F8E4M3::from_f32_saturating(peak(block) / F4E2M1::MAX.to_f32() / tensor_scale);
    let scale = block_scale.to_f32() * tensor_scale;
    block.map(|x| F4E2M1::from_f32(x / scale).to_f32() * scale)
}

fn main() {
    let block: [f32; 32] = std::array::from_fn(|index| 3.8 * (index as f32).cos());
    let short: [f32; 16] = std::array::from_fn(|index| block[index]);
    println!("the peak of {} is read back as", block[0]);
    println!(
        "MXFP8: {}, or {} with the scale rounded up",
        mxfp8(&block)[0],
        mxfp8_rounded_up(&block)[0]
    );
    println!(
        "MXFP4: {}, or {} with the scale rounded up",
        mxfp4(&block)[0],
        mxfp4_rounded_up(&block)[0]
    );
    println!("NVFP4: {}", nvfp4(&short, 6.0 / (448.0 * 6.0))[0]);
}
