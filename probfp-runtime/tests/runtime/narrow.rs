//! Every code and every rounding boundary of the formats of a byte or less, against `microfloat` and `float8`.

use crate::is_same;
use probfp_runtime::{
    E8M0, F4E2M1, F6E2M3, F6E3M2, F8E4M3, F8E4M3Fnuz, F8E5M2, F8E5M2Fnuz, Flags, Format,
};

/// Each of these values and each tie between two, with their neighbours, and all of them negated.
fn boundaries(values: impl Iterator<Item = f32>) -> Vec<f32> {
    let mut values: Vec<f32> = values
        .filter(|value| value.is_finite() && *value >= 0.0)
        .collect();
    values.sort_by(f32::total_cmp);
    let [.., before, last] = values[..] else {
        unreachable!()
    };
    values.push(last + (last - before));
    let ties = values
        .windows(2)
        .map(|pair| pair[0] + (pair[1] - pair[0]) / 2.0);
    let points = ties
        .chain(values.iter().copied())
        .chain([1e30, f32::INFINITY, f32::NAN]);
    points
        .flat_map(|x| [x.next_down(), x, x.next_up()])
        .flat_map(|x| [x, -x])
        .collect()
}

macro_rules! agreement {
    ($($test:ident: $ours:ident, $theirs:ident, $width:literal;)+) => {$(
        #[test]
        fn $test() {
            use microfloat::$theirs as Theirs;
            let codes = || 0..=u8::MAX >> (8 - $width);
            let same = |ours: $ours, theirs: Theirs| is_same(ours.to_f64(), theirs.to_f64());
            for bits in codes() {
                let (ours, theirs) = ($ours::from_bits(bits), Theirs::from_bits(bits));
                assert!(same(ours, theirs) && ours.to_bits() == bits, "{bits:#x}");
                assert_eq!(ours.classify(), theirs.classify(), "{bits:#x}");
                assert!(same(ours.next_up(), theirs.next_up()) && same(-ours, -theirs), "{bits:#x}");
                for other in codes() {
                    let (a, b) = ($ours::from_bits(other), Theirs::from_bits(other));
                    // That crate lets the tie above E4M3's largest value overflow, though that value is even.
                    let agrees = |ours, theirs, exact: f64| same(ours, theirs) || exact.abs() == 464.0;
                    assert!(agrees(ours + a, theirs + b, ours.to_f64() + a.to_f64()), "{ours} + {a}");
                    assert!(agrees(ours * a, theirs * b, ours.to_f64() * a.to_f64()), "{ours} * {a}");
                }
            }
            for x in boundaries(codes().map(|bits| Theirs::from_bits(bits).to_f32())) {
                assert!(same($ours::from_f32(x), Theirs::from_f32(x)) || x.abs() == 464.0, "{x:e}");
            }
            let constants = [($ours::MAX, Theirs::MAX), ($ours::MIN_POSITIVE, Theirs::MIN_POSITIVE), ($ours::MAX_SUBNORMAL, Theirs::MAX_SUBNORMAL)];
            assert!(constants.into_iter().all(|(ours, theirs)| same(ours, theirs)));
        }
    )+};
}

agreement! {
    e4m3_is_as_in_microfloat: F8E4M3, f8e4m3fn, 8;
    e5m2_is_as_in_microfloat: F8E5M2, f8e5m2, 8;
    e4m3_fnuz_is_as_in_microfloat: F8E4M3Fnuz, f8e4m3fnuz, 8;
    e5m2_fnuz_is_as_in_microfloat: F8E5M2Fnuz, f8e5m2fnuz, 8;
    e2m3_is_as_in_microfloat: F6E2M3, f6e2m3fn, 6;
    e3m2_is_as_in_microfloat: F6E3M2, f6e3m2fn, 6;
    e2m1_is_as_in_microfloat: F4E2M1, f4e2m1fn, 4;
}

#[test]
fn saturating_conversions_are_as_in_float8() {
    for x in boundaries((0..=255).map(|bits| float8::F8E4M3::from_bits(bits).to_f32())) {
        assert!(
            is_same(
                F8E4M3::from_f32_saturating(x).to_f64(),
                float8::F8E4M3::from_f32(x).to_f64()
            ),
            "{x:e}"
        );
    }
    for x in boundaries((0..=255).map(|bits| float8::F8E5M2::from_bits(bits).to_f32())) {
        assert!(
            is_same(
                F8E5M2::from_f32_saturating(x).to_f64(),
                float8::F8E5M2::from_f32(x).to_f64()
            ),
            "{x:e}"
        );
    }
}

#[test]
fn the_scale_is_as_in_microfloat() {
    use microfloat::f8e8m0fnu as Theirs;
    for bits in 0..=255 {
        assert!(is_same(
            E8M0::from_bits(bits).to_f64(),
            Theirs::from_bits(bits).to_f64()
        ));
    }
    let threshold = 1.5 * 2f32.powi(127);
    for x in boundaries((0..=255).map(|bits| Theirs::from_bits(bits).to_f32())) {
        // That crate saturates, where the format has NaN.
        let expected = if x >= threshold {
            255
        } else {
            Theirs::from_f32(x).to_bits()
        };
        assert_eq!(E8M0::from_f32(x).to_bits(), expected, "{x:e}");
    }
    assert_eq!(
        [threshold, 0.0].map(E8M0::from_f32_saturating),
        [E8M0::MAX, E8M0::MIN]
    );
    assert_eq!(
        (E8M0::from_f32(8.0) / E8M0::from_f32(0.5)).recip().to_f32(),
        1.0 / 16.0
    );
}

#[test]
fn saturating_counts_as_an_overflow_from_where_rounding_would_pass_the_largest_value() {
    let overflows = |convert: fn(f32) -> f32, x: f32| {
        Flags::take();
        convert(x);
        Flags::take().overflow
    };
    let fp4 = |x| F4E2M1::from_f32(x).to_f32();
    let fp8 = |x| F8E4M3::from_f32_saturating(x).to_f32();
    assert_eq!(
        [7f32.next_down(), 7.0].map(|x| overflows(fp4, x)),
        [false, true]
    );
    assert_eq!(
        [464.0, 464f32.next_up()].map(|x| overflows(fp8, x)),
        [false, true]
    );
}

#[test]
fn every_format_survives_its_code() {
    for &(name, format) in Format::NAMED {
        assert_eq!(
            (Format::from_code(format.code()), &*format.to_string()),
            (Some(format), name)
        );
        assert_eq!(
            Format::from_code(format.extended().code()),
            Some(format.extended())
        );
    }
}
