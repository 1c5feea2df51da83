//! Narrow formats, `flush_to_zero`, `keep` and `reference`. Each contract is true by a closed form, and
//! each generated test holds the compiled function, with the real crates in it, to its graph.

use probfp::prob_range;

/// Sizes from far under each format's least value to far over its largest.
macro_rules! for_any_inputs {
    ($($name:ident($($parameter:ident: $type:ty),*) -> $result:ty $body:block)+) => {$(
        #[prob_range(
            x ~ mixture(0.4 * log_uniform(1e-7, 1e6), 0.3 * log_uniform(1e-7, 1e6).scale(-1), 0.2 * integers(-470..470), 0.1 * constant(0)),
            y ~ mixture(0.8 * normal(0, 9), 0.2 * integers(-2..=2)),
            bits ~ integers(0..=255),
            max_overflow = 1,
            max_nan = 1,
        )]
        #[allow(dead_code)]
        fn $name($($parameter: $type),*) -> $result $body
    )+};
}

mod own_types {
    use super::*;
    use probfp::{E8M0, F4E2M1, F6E2M3, F6E3M2, F8E4M3, F8E4M3Fnuz, F8E5M2, F8E5M2Fnuz};

    macro_rules! arithmetic {
        ($($name:ident: $type:ident),+) => {$(for_any_inputs! {
            $name(x: f32, y: $type, bits: u8) -> ([$type; 6], f32) {
                let (a, b) = ($type::from_f32(x), $type::from_f32_saturating(x));
                ([a + y, b * y, a / y, -y, y.sqrt(), $type::from_bits(bits)], b.to_bits() as f32)
            }
        })+};
    }

    arithmetic!(e4m3: F8E4M3, e5m2: F8E5M2, e4m3_fnuz: F8E4M3Fnuz, e5m2_fnuz: F8E5M2Fnuz, e2m3: F6E2M3, e3m2: F6E3M2, e2m1: F4E2M1);

    for_any_inputs! {
        scales(x: f64, y: E8M0, bits: u8) -> ([E8M0; 5], u8) {
            let (a, b) = (E8M0::from_f64(x * 1e35), E8M0::from_f64_saturating(x * 1e35));
            ([a, b, b * y, E8M0::from_f64(x * 1e-35).recip(), E8M0::from_bits(bits)], b.to_bits())
        }
    }

    /// E2M1 overflows from 7 on: P = 2 Φ(−3.5) = 4.65e-4.
    #[prob_range(x ~ normal(0, 2), max_overflow = 5e-4, max_nan = 0, output = -6.0..=6.0)]
    pub fn clipped(x: f32) -> F4E2M1 {
        F4E2M1::from_f32(x)
    }

    /// 0 / 0 is −0 there.
    #[prob_range(x ~ uniform(0, 0.2), precision = f4e2m1, max_nan = 0, output = 0.0..=0.0)]
    pub fn without_nan(x: f32) -> f32 {
        (x + x) / x
    }
}

mod other_crates {
    use super::*;

    macro_rules! of_float8 {
        ($($name:ident: $type:ident),+) => {$(for_any_inputs! {
            $name(x: f32, y: float8::$type, bits: u8) -> ([float8::$type; 12], [f32; 3]) {
                use float8::$type as T;
                let a = T::from_f32(x);
                let values = [a + y, a * y, a / y, -a, a.max(y), a.clamp(T::MIN, T::EPSILON), y.signum(), T::from_bits(bits), T::MAX, T::INFINITY, T::LN_10, T::from(a.to_f16())];
                (values, [u8::from(a.is_finite()) as f32, u8::from(a.is_normal() && a <= y) as f32, a.to_bits() as f32])
            }
        })+};
    }

    of_float8!(float8_e4m3: F8E4M3, float8_e5m2: F8E5M2);

    macro_rules! of_microfloat {
        ($($type:ident $mask:literal),+) => {$(for_any_inputs! {
            $type(x: f32, y: microfloat::$type, bits: u8) -> ([microfloat::$type; 20], f32) {
                use microfloat::$type as T;
                let a = T::from_f32(x);
                let values = [
                    a, a + y, a * y, a / y, -a, a.abs(), a.max(y), y.signum(), y.sqrt(), y.ln(), y.exp(), y.floor(), y.recip(),
                    [a, y, y].iter().sum(), T::from_bits(bits & $mask), T::EPSILON, T::INFINITY, T::NAN, T::MIN_POSITIVE, T::NEG_ZERO,
                ];
                (values, u8::from(a.is_normal()) as f32 + if y.is_nan() { 0.0 } else { y.to_bits() as f32 })
            }
        })+};
    }

    of_microfloat!(f8e3m4 255, f8e4m3 255, f8e5m2 255, f8e4m3fn 255, f8e4m3fnuz 255, f8e4m3b11fnuz 255, f8e5m2fnuz 255, f8e8m0fnu 255, f6e2m3fn 63, f6e3m2fn 63, f4e2m1fn 15);

    for_any_inputs! {
        of_float4(x: f32, y: f32, bits: u8) -> ([float4::F4E2M1; 4], [float4::E8M0; 3], u8, f32) {
            use float4::{E8M0, F4E2M1, F4E2M1x2, MXFP4Block};
            let (pair, scale) = (F4E2M1x2::from_f32_pair(x, y), E8M0::from_f32_slice(&[x, y]));
            let block = MXFP4Block::from_f32_slice([pair.hi(); 32], scale);
            let values = [pair.lo(), F4E2M1::from(x / y), F4E2M1x2::from_bits(bits).hi(), float4::unpack(&float4::pack(&[pair.lo()]))[1]];
            (values, [scale, E8M0::from(x), E8M0::from(bits)], pair.to_bits(), block.to_f32_array()[31])
        }
    }
}

mod subnormals {
    use super::*;

    /// The product is under 2⁻¹⁴ where x < 2⁻⁴, and is then flushed: P = 1/16.
    #[prob_range(x ~ uniform(0, 1), precision = f16, flush_to_zero = true, max_underflow = 0.065, max_subnormal = 0)]
    pub fn flushed(x: f32) -> f32 {
        x / 1024.0
    }

    #[prob_range(x ~ uniform(0, 1), precision = f16, max_underflow = 1e-4, max_subnormal = 0.065)]
    pub fn gradual(x: f32) -> f32 {
        x / 1024.0
    }

    /// Only an input under about 10⁻¹³ could lead to one.
    #[prob_range(a ~ normal(0, 1), b ~ normal(0, 1), max_subnormal = 1e-9, max_underflow = 1e-9)]
    pub fn dot(a: &[f32; 256], b: &[f32; 256]) -> f32 {
        a.iter().zip(b).map(|(a, b)| a * b).sum()
    }
}

mod kept {
    use super::*;

    /// In f16 alone, a sum of ones stalls at 2048.
    #[prob_range(x ~ constant(1), precision = f16, keep = [total], output = 3000.0..=3000.0)]
    pub fn accumulator(x: f32) -> f32 {
        let mut total = 0.0;
        (0..3000).for_each(|_| {
            if x > 0.0 {
                total += x
            }
        });
        total
    }

    /// Only the first of the pair is kept, and a copy of it is not.
    #[prob_range(x ~ constant(1), precision = f16, keep = [wide], output = 0.0..=0.0)]
    pub fn pair(x: f32) -> [f32; 2] {
        let (wide, narrow) = (2048.0 + x, 2048.0 + x);
        let copy = wide;
        [narrow - 2048.0, copy - narrow]
    }

    fn total(xs: &[f32]) -> f32 {
        let mut lanes = [0.0; 2];
        for pair in xs.chunks(2) {
            lanes
                .iter_mut()
                .zip(pair)
                .for_each(|(lane, x)| *lane += x * x);
        }
        let mean = (lanes[0] + lanes[1]) / 4096.0;
        mean.sqrt()
    }

    /// Each square is past 65504.
    #[prob_range(xs ~ uniform(256, 512), precision = f16, keep = [total::lanes, total::mean], max_overflow = 0, output = 11.0..=23.0)]
    pub fn in_a_helper(xs: [f32; 8]) -> f32 {
        total(&xs)
    }
}

mod references {
    use super::*;

    /// Half a step.
    #[prob_range(x ~ uniform(-1, 1), reference = |x| x, max_error = 0.0626)]
    pub fn quantised(x: f32) -> f32 {
        (x * 8.0).round() / 8.0
    }

    fn exact_sine(x: f32) -> f32 {
        x.sin()
    }

    /// The next term is x⁵ / 120.
    #[prob_range(x ~ uniform(-1, 1), reference = exact_sine, max_error = 0.0084)]
    pub fn sine(x: f32) -> f32 {
        x - x * x * x / 6.0
    }

    #[prob_range(x ~ uniform(-1, 1), reference = exact_sine, max_error = 0.0084, confidence = 0.99, analysis = false)]
    pub fn tested_sine(x: f32) -> f32 {
        x - x * x * x / 6.0
    }

    #[prob_range(xs ~ [uniform(0, 9); 4], reference = |xs| xs.to_vec(), precision = f16, max_error = 0.51)]
    pub fn in_place(xs: &mut [f32]) {
        xs.iter_mut().for_each(|x| *x = x.round());
    }
}

mod through_num_traits {
    use super::*;
    use half::{bf16, f16};
    use num_traits::{FromPrimitive, Signed, ToPrimitive};

    /// `half` drops the NaN, and goes through 64 bits.
    #[prob_range(x ~ uniform(1, 2), max_nan = 1, output = 0.0..=0.0)]
    pub fn corners_of_half(x: f32) -> f32 {
        let fits = [
            bf16::from_f32(x * 1e25).to_i128().is_some(),
            bf16::from_u128(1 << 70).is_some(),
        ];
        Signed::abs_sub(&f16::NAN, &f16::from_f32(x)).to_f32() + f32::from(fits[0] || fits[1])
    }
}
