//! Every rule against enumeration, in formats small enough to hold all their special values.

use super::Interval;
use crate::program::rounder::Rounder;
use crate::program::step::{Action, Event, Step};
use probfp_runtime::{Format, Op, Rng};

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
    let value = step.op().apply(step.rounder.format, a, b, c);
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
    let on_truth_values = [Op::Select, Op::And, Op::Or, Op::Not];
    for format in [
        Format::ieee(3, 2).unwrap(),
        Format::ieee(2, 1).unwrap(),
        Format::F8E4M3,
        Format::F8E5M2,
    ] {
        let rounder = Rounder::new(format);
        let numbers = numbers(&rounder);
        for &op in Op::ALL.iter().filter(|op| !on_truth_values.contains(op)) {
            let arity = op.arity();
            for round in 0..if arity == 3 { 100 } else { 600 } {
                let is_repeated = round % 8 == 0 && op != Op::Powi;
                let ids = [
                    0,
                    usize::from(arity > 1 && !is_repeated),
                    2 * usize::from(arity > 2),
                ];
                let action = Action::Apply(op);
                let step = Step {
                    action,
                    operands: ids,
                    arity,
                    guard: None,
                    rounder,
                    source: format,
                    constant: None,
                };
                let mut drawn = [(); 3].map(|()| operand(&numbers, &mut rng));
                if op == Op::Powi {
                    let exponent = f64::from(round % 9 - 4);
                    drawn[1] = (Interval::point(exponent), vec![exponent]);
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
