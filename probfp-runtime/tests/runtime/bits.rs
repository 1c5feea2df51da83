//! The operations on whole numbers and bit patterns against Rust's own integers and floats.

use half::{bf16, f16};
use probfp_runtime::{Format, Op, Rng, Wide};
use std::hint::black_box;

fn exact(op: Op, a: f64, b: f64, c: f64) -> u64 {
    op.apply(Format::F64, a, b, c).to_bits()
}

#[test]
fn whole_numbers_wrap_and_combine_as_integers_do() {
    let mut rng = Rng::new(1, 0);
    for round in 0..5000 {
        let mut draw = || rng.next_u64() as i64 >> (11 + round % 53);
        let (a, b) = (draw(), draw());
        for (least, count, expected) in [
            (-128.0, 256.0, f64::from(a as i8)),
            (0.0, 65536.0, f64::from(a as u16)),
            (-2f64.powi(31), 2f64.powi(32), f64::from(a as i32)),
        ] {
            assert_eq!(exact(Op::Wrap, a as f64, least, count), expected.to_bits());
        }
        let (a, b) = (a.unsigned_abs(), b.unsigned_abs());
        for (op, expected) in [(Op::BitAnd, a & b), (Op::BitOr, a | b), (Op::BitXor, a ^ b)] {
            assert_eq!(
                exact(op, a as f64, b as f64, 0.0),
                (expected as f64).to_bits()
            );
        }
    }
    assert_eq!(exact(Op::Wrap, -0.0, -128.0, 256.0), 0);
}

#[test]
fn patterns_are_those_of_the_number_types() {
    let mut rng = Rng::new(2, 0);
    for _ in 0..5000 {
        let bits = rng.next_u64();
        let (single, short) = (bits as u32, bits as u16);
        for (format, pattern, value) in [
            (Format::F64, bits, f64::from_bits(bits)),
            (Format::F32, single.into(), f32::from_bits(single).into()),
            (Format::F16, short.into(), f16::from_bits(short).to_f64()),
            (Format::BF16, short.into(), bf16::from_bits(short).to_f64()),
        ] {
            let layout = f64::from(format.code());
            let words = [pattern as u32, (pattern >> 32) as u32].map(f64::from);
            let decoded = Op::FromBits.apply(format, words[0], words[1], layout);
            assert!(crate::is_same(decoded, value));
            let encoded = [0.0, 1.0].map(|word| Op::ToBits.apply(Format::F64, value, layout, word));
            assert!(encoded == words || value.is_nan());
        }
    }
}

#[test]
fn real_arithmetic_rounds_before_it_takes_bits() {
    let layout = Wide::from(f64::from(Format::F32.code()));
    let bits = Op::ToBits.wide("0.1".parse().unwrap(), layout, 0.0.into());
    assert_eq!(bits, f64::from(0.1f32.to_bits()).into());
}

#[test]
fn only_a_finite_pattern_can_overflow() {
    let layout = f64::from(Format::F32.code());
    let overflows = |value: f32| {
        let word = f64::from(value.to_bits());
        let result = Op::FromBits.apply(Format::F16, word, 0.0, layout);
        Op::FromBits.overflows(word, 0.0, layout, result)
    };
    assert_eq!(
        [1.0, 1e6, f32::INFINITY].map(overflows),
        [false, true, false]
    );
}

#[test]
fn codes_name_formats() {
    for &(_, format) in Format::NAMED {
        assert_eq!(Format::from_code(format.code()), Some(format));
    }
    assert_eq!(Format::from_code(0), None);
}

#[test]
#[cfg_attr(target_env = "msvc", ignore = "there `powi` is `powf`")]
fn a_repeated_power_is_the_powi_of_std() {
    let mut rng = Rng::new(3, 0);
    for exponent in (0..700).chain([1 << 20, i32::MAX]) {
        let base = (4.0 * rng.uniform() - 2.0) as f32;
        let power = |format| Op::RepeatedPower.apply(format, base.into(), exponent.into(), 0.0);
        assert_eq!(
            power(Format::F32),
            f64::from(base.powi(black_box(exponent)))
        );
        assert_eq!(
            power(Format::F64),
            f64::from(base).powi(black_box(exponent))
        );
    }
}
