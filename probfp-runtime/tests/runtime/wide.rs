//! Double-double arithmetic against mpmath, and against `f64` where that is exact.

use crate::{is_same, rows};
use probfp_runtime::{Op, Wide};
use std::f64::consts;

fn of(op: Op, a: impl Into<Wide>, b: impl Into<Wide>) -> Wide {
    op.wide(a.into(), b.into(), Wide::default())
}

#[track_caller]
fn assert_close(found: Wide, expected: Wide, what: &str) {
    let miss = (found.hi - expected.hi) + (found.lo - expected.lo);
    assert!(
        miss.abs() <= 2_f64.powi(-92) * expected.hi.abs(),
        "{what}: {found:?}, not {expected:?}"
    );
}

#[test]
fn functions_match_mpmath() {
    for (name, row) in rows(include_str!("data/wide.txt")) {
        let op = *Op::ALL.iter().find(|op| op.name() == name).unwrap();
        let [a, b, expected] = [0, 2, 4].map(|i| Wide {
            hi: row[i],
            lo: row[i + 1],
        });
        assert_close(of(op, a, b), expected, &format!("{name}({a:?})"));
    }
}

#[test]
fn special_values_behave_as_in_f64() {
    let sizes = [
        0.0,
        1e-310,
        0.5,
        1.0,
        2.0,
        2.5,
        3.0,
        710.4,
        1e300,
        f64::MAX,
        f64::INFINITY,
        f64::NAN,
    ];
    let values = sizes.map(|x| [x, -x]).concat();
    // In real arithmetic these change nothing.
    let conversions = [Op::HighWord, Op::Saturate, Op::NearestPower, Op::Against];
    for &op in Op::ALL
        .iter()
        .filter(|&op| !conversions.contains(op) && !op.is_on_bits())
    {
        for (&a, &b) in values
            .iter()
            .flat_map(|a| values.iter().map(move |b| (a, b)))
        {
            let (found, expected) = (op.wide(a.into(), b.into(), 3.0.into()), op.value(a, b, 3.0));
            // Left of zero, libm takes ln |Γ| as a difference.
            let slack = if op == Op::LnGamma && a < -1.0 {
                1e-15
            } else {
                5e-324
            };
            let is_near = expected.is_finite()
                && expected != 0.0
                && (found.hi - expected).abs() <= 5e-16 * expected.abs() + slack;
            assert!(
                found.lo.is_finite() && (is_near || is_same(found.hi, expected)),
                "{op:?}({a:e}, {b:e}): {found:?}"
            );
        }
    }
}

#[test]
fn steps_see_the_low_half_and_exact_results() {
    let under = |hi| Wide { hi, lo: -1e-20 };
    assert_eq!(of(Op::Floor, under(3.0), 0.0), 2.0.into());
    assert_eq!(of(Op::Round, under(2.5), 0.0), 2.0.into());
    assert_eq!(of(Op::Lt, under(3.0), 3.0), 1.0.into());
    assert_eq!(of(Op::Log2, 8.0, 0.0), 3.0.into());
    assert_eq!(of(Op::Log10, 1000.0, 0.0), 3.0.into());
    assert_eq!(of(Op::Powf, 9.0, 1.5), 27.0.into());
    assert_eq!(of(Op::Cbrt, -27.0, 0.0), (-3.0).into());
}

#[test]
fn constants_agree_with_their_definitions() {
    let constant = |name| Wide::constant(name).unwrap();
    assert_eq!(constant("PI").hi, consts::PI);
    assert_close(constant("FRAC_PI_6"), of(Op::Asin, 0.5, 0.0), "π / 6");
    assert_close(constant("E"), of(Op::Exp, 1.0, 0.0), "e");
    assert_close(constant("SQRT_2") * constant("SQRT_2"), 2.0.into(), "√2");
    assert_close(constant("LN_10") * constant("LOG10_E"), 1.0.into(), "ln 10");
    assert_eq!(Wide::constant("pi"), None);
}

#[test]
fn decimals_of_any_length_are_split_exactly() {
    let parse = |text: &str| text.parse::<Wide>().unwrap();
    assert_close(parse("0.1") * 10.0.into(), 1.0.into(), "0.1");
    assert_eq!(
        parse("-1e23"),
        Wide {
            hi: -99999999999999991611392.0,
            lo: -8388608.0
        }
    );
    for exact in [0.0, 0.1, -1.5, f64::MAX, 5e-324] {
        assert_eq!(parse(&format!("{exact:.1100}")), exact.into());
    }
    assert!(parse(&format!("1.{}1", "0".repeat(5000))).lo > 0.0);
    assert!(parse(&format!("0.{}", "9".repeat(5000))).lo < 0.0);
    assert_eq!(parse(&format!("0.{}25e5001", "0".repeat(5000))), 2.5.into());
    assert!(parse("1e-99999999999999999999").lo > 0.0);
    assert_eq!(parse("1e999"), f64::INFINITY.into());
    assert!("1.2.3".parse::<Wide>().is_err());
}
