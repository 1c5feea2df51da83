//! Every rule against enumeration, in formats small enough to hold all their special values.

use super::{Interval, hull_of};
use crate::program::rounder::Rounder;
use crate::program::step::{Action, Event, Step};
use probfp_runtime::{Format, Op, Rng};
use std::ops::{BitAnd, BitOr};

/// Every number of the format in order, with both zeros.
fn numbers(rounder: &Rounder) -> Vec<f64> {
    let last = if rounder.format.has_infinity() {
        f64::INFINITY
    } else {
        rounder.max
    };
    let positive: Vec<f64> =
        std::iter::successors(Some(0.0), |&x| (x < last).then(|| rounder.after(x))).collect();
    positive
        .iter()
        .rev()
        .map(|x| -x)
        .chain(positive.iter().copied())
        .collect()
}

/// A random interval and some of its members, its ends among them.
fn operand(numbers: &[f64], rng: &mut Rng) -> (Interval, Vec<f64>) {
    let mut below = |count: usize| rng.next_u64() as usize % count;
    let special = [
        0,
        numbers.len() / 2 - 1,
        numbers.len() / 2,
        numbers.len() - 1,
    ];
    let start = if below(3) == 0 {
        special[below(4)]
    } else {
        below(numbers.len())
    };
    let reach = [1, 3, 12, numbers.len()][below(4)];
    let (first, last) = (
        start.saturating_sub(below(reach)),
        (start + below(reach)).min(numbers.len() - 1),
    );
    let inner: Vec<usize> = (0..8)
        .map(|_| first + below(last - first + 1))
        .chain(special)
        .collect();
    let places = inner
        .into_iter()
        .chain([first, last])
        .filter(|place| (first..=last).contains(place));
    let mut members: Vec<f64> = places.map(|place| numbers[place]).collect();
    match below(12) {
        0 => (Interval::NAN, vec![f64::NAN]),
        roll => {
            members.extend((roll == 1).then_some(f64::NAN));
            (
                Interval::new(numbers[first], numbers[last]).or_nan(roll == 1),
                members,
            )
        }
    }
}

fn holds(interval: Interval, x: f64) -> bool {
    if x.is_nan() {
        interval.nan
    } else {
        interval.lo.total_cmp(&x).is_le() && x.total_cmp(&interval.hi).is_le()
    }
}

fn check(step: &Step, operands: &[Interval; 3], points: [f64; 3]) {
    let (image, overflow) = step.image(operands);
    let [a, b, c] = points;
    let value = step.library.apply(step.op(), step.rounder.format, a, b, c);
    let context = || {
        format!(
            "{:?} in {} of {points:?} in {operands:?}",
            step.op(),
            step.rounder.format
        )
    };
    assert!(
        holds(image, value),
        "{value} is not in {image:?}: {}",
        context()
    );
    for (event, claim) in [
        (Event::Overflow, overflow),
        (Event::Underflow, step.underflow(operands, image)),
    ] {
        let is_right = if step.raises(event, points, value) {
            claim.is_possible()
        } else {
            !claim.is_certain()
        };
        assert!(is_right, "{event:?} is not {claim:?}: {}", context());
    }
}

#[test]
fn images_hold_every_result_and_its_events() {
    let mut rng = Rng::new(1, 0);
    // The second operand of `Saturate` is a positive constant, and the last takes an `f64`.
    let left_out = [
        Op::Select,
        Op::And,
        Op::Or,
        Op::Not,
        Op::Saturate,
        Op::NearestPower,
    ];
    for format in [
        Format::ieee(3, 2).unwrap(),
        Format::ieee(2, 1).unwrap(),
        Format::F8E4M3,
        Format::F8E5M2,
    ] {
        let rounder = Rounder::new(format);
        let numbers = numbers(&rounder);
        for &op in Op::ALL
            .iter()
            .filter(|op| !left_out.contains(op) && !op.is_on_bits())
        {
            let (arity, is_power) = (op.arity(), matches!(op, Op::Powi | Op::RepeatedPower));
            for round in 0..if arity == 3 { 100 } else { 600 } {
                let is_repeated = round % 8 == 0 && !is_power;
                let ids = [
                    0,
                    usize::from(arity > 1 && !is_repeated),
                    2 * usize::from(arity > 2),
                ];
                let mut step = Step::new(Action::Apply(op), ids, rounder);
                step.source = format;
                let mut drawn = [(); 3].map(|()| operand(&numbers, &mut rng));
                if is_power {
                    let least = round % 9 - if op == Op::Powi { 4 } else { 0 };
                    let exponents: Vec<f64> = (least..=least + round % 4).map(f64::from).collect();
                    drawn[1] = (
                        Interval::new(exponents[0], exponents[exponents.len() - 1]),
                        exponents,
                    );
                }
                let operands = ids.map(|id| drawn[id].0);
                for &a in &drawn[0].1 {
                    for &b in if ids[1] == 0 {
                        std::slice::from_ref(&a)
                    } else {
                        &drawn[1].1
                    } {
                        for &c in if ids[2] == 0 {
                            std::slice::from_ref(&a)
                        } else {
                            &drawn[2].1
                        } {
                            check(&step, &operands, [a, b, c]);
                        }
                    }
                }
            }
        }
    }
}

/// Checks a step on every pair of members, where `c` is a constant.
fn check_all(op: Op, format: Format, [a, b]: [&(Interval, Vec<f64>); 2], c: f64) {
    let step = Step::new(Action::Apply(op), [0, 1, 2], Rounder::new(format));
    let pairs =
        a.1.iter()
            .flat_map(|&x| b.1.iter().map(move |&y| [x, y, c]));
    pairs.for_each(|points| check(&step, &[a.0, b.0, Interval::point(c)], points));
}

#[test]
fn images_hold_every_whole_number_and_pattern() {
    let mut rng = Rng::new(2, 0);
    let point = |x: f64| (Interval::point(x), vec![x]);
    for round in 0..1500 {
        let mut whole = |least: f64| {
            let first = rng.next_u64() % 256;
            let last = (first + rng.next_u64() % (1 << (round % 7))).min(255);
            let members: Vec<f64> = (first..=last).map(|n| least + n as f64).collect();
            (
                Interval::new(members[0], members[members.len() - 1]),
                members,
            )
        };
        let (a, b, signed) = (whole(0.0), whole(0.0), whole(-128.0));
        for op in [Op::BitAnd, Op::BitOr, Op::BitXor] {
            check_all(op, Format::F64, [&a, &b], 0.0);
        }
        check_all(Op::Wrap, Format::F64, [&signed, &point(-16.0)], 32.0);

        let layout = [Format::F8E4M3, Format::F8E5M2, Format::F64][round % 3];
        let code = f64::from(layout.code());
        // These high words have the exponents of 1 and of the infinities, and either sign.
        let high = whole([1023.0, 2047.0, 4095.0][round / 3 % 3] * 1_048_576.0 - 128.0);
        let high = if layout == Format::F64 {
            high
        } else {
            point(0.0)
        };
        for format in [layout, Format::ieee(3, 2).unwrap()] {
            check_all(Op::FromBits, format, [&a, &high], code);
        }
        let floats = operand(&numbers(&Rounder::new(Format::F8E5M2)), &mut rng);
        for word in [0.0, 1.0] {
            check_all(Op::ToBits, Format::F64, [&floats, &point(code)], word);
        }
    }
}

#[test]
fn and_and_or_reach_both_ends_of_their_hulls() {
    let spans = || (0..12).flat_map(|lo| (lo..12).map(move |hi| (lo, hi)));
    for (a, b) in spans().flat_map(|a| spans().map(move |b| (a, b))) {
        for (op, combine) in [
            (Op::BitAnd, u32::bitand as fn(u32, u32) -> u32),
            (Op::BitOr, u32::bitor),
        ] {
            let results = (a.0..=a.1).flat_map(|x| (b.0..=b.1).map(move |y| combine(x, y)));
            let hull = results.fold(Interval::EMPTY, |hull, n| {
                hull.hull(Interval::point(n.into()))
            });
            let [a, b] = [a, b].map(|(lo, hi)| Interval::new(lo.into(), hi.into()));
            assert_eq!(hull_of(op, a, b, a), hull);
        }
    }
}
