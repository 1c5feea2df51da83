//! The worst rounding error over a box: each step's own rounding, plus its operands' errors
//! times the steepest slope.

use crate::arithmetic::interval::{Enclosure, INF, Interval, hull_of};
use crate::arithmetic::model::Model;
use crate::program::real::{is_conversion, is_step_function};
use crate::program::step::{Action, Step};
use probfp_runtime::{Format, Op, Rounding, Shape, Wide};

/// Covers the rounding of the bounds themselves.
const MARGIN: f64 = 1.0 + 1e-12;
/// Covers their underflow.
const LEAST: f64 = f64::from_bits(1);
/// The relative size of the bits that [`Op::HighWord`] drops.
const LOW_WORD: f64 = 1.0 / (1u32 << 20) as f64;

/// Bounds each step's distance from its real value. For a truth value, 0 means that it is the same.
pub(crate) fn worst_errors(model: &Model, enclosure: &Enclosure, errors: &mut [f64]) {
    let mut index = 0;
    while index < errors.len() {
        errors[index] = worst_error(model, enclosure, errors, index);
        index += 1;
    }
}

/// The bound of one step, given those of the steps before it.
#[inline(always)]
pub(crate) fn worst_error(
    model: &Model,
    enclosure: &Enclosure,
    errors: &[f64],
    index: usize,
) -> f64 {
    let step = &model.tape.steps.as_slice()[index];
    let (value, operands) = (enclosure.values[index], enclosure.operands[index]);
    let [a, b, c] = step.operands;
    let is_real = |infinity: f64| {
        model.real_constants()[index]
            .is_some_and(|real| real.value.hi == infinity && real.twin.hi == infinity)
    };
    match (step.action, step.constant) {
        // Both arithmetics skip the step, or the branch that decides so is charged instead.
        _ if value.is_empty() => 0.0,
        _ if model.exact_inputs && step.is_given && !value.nan => 0.0,
        (_, Some(constant)) if constant.is_infinite() && is_real(constant) => 0.0,
        (Action::Literal(exact), Some(constant)) => {
            padded(((constant - exact.hi) - exact.lo).abs())
        }
        _ if !value.is_finite() => INF,
        (Action::Draw(_), _) if is_exactly_whole(step, value) => 0.0,
        (Action::Draw(_), _) => padded(half_step(step, operands[0])),
        _ => step_error(step, operands, value, [errors[a], errors[b], errors[c]]),
    }
}

/// The bound of an operation, given the ranges and the errors of its operands.
#[inline(always)]
pub(crate) fn step_error(
    step: &Step,
    operands: [Interval; 3],
    value: Interval,
    errors: [f64; 3],
) -> f64 {
    let own = match value {
        _ if !value.is_finite() => return INF,
        _ if matches!(step.op(), Op::Against) => {
            return padded(distance(operands[0], operands[1]) + errors[1]);
        }
        _ if is_exactly_whole(step, value) => 0.0,
        _ if value.has_zero() && !step.op().only_picks() => {
            local(step, operands, value).max(step.rounder.flushed_under)
        }
        _ => local(step, operands, value),
    };
    padded(carried(step.op(), operands, errors) + own)
}

#[inline(always)]
fn padded(error: f64) -> f64 {
    if error.is_nan() { INF } else { error * MARGIN }
}

/// The most that a number of each interval can be apart.
fn distance(a: Interval, b: Interval) -> f64 {
    if b.is_finite() && b.has_numbers() {
        (a.hi - b.lo).max(b.hi - a.lo)
    } else {
        INF
    }
}

/// Whether the results are whole numbers that are too small to need rounding.
fn is_exactly_whole(step: &Step, value: Interval) -> bool {
    step.is_whole && value.magnitude().hi * step.rounder.format.epsilon() < 2.0
}

/// How far the operands' errors can move the real result.
fn carried(op: Op, [a, b, _]: [Interval; 3], [ea, eb, ec]: [f64; 3]) -> f64 {
    if ea + eb + ec == 0.0 {
        return 0.0;
    }
    let around = |x: Interval, error: f64| match error {
        0.0 => x,
        _ => Interval {
            lo: (x.lo - error).next_down(),
            hi: (x.hi + error).next_up(),
            nan: x.nan,
        },
    };
    let (x, y) = (around(a, ea), around(b, eb));
    let times = |factor: Interval, error: f64| product(factor.magnitude().hi, error);
    let is_constant = || hull_of(op, x, y, x).is_point();
    match op {
        Op::Select if ea > 0.0 => INF,
        Op::Select => f64::max(
            if a.hi == 1.0 { eb } else { 0.0 },
            if a.lo == 0.0 { ec } else { 0.0 },
        ),
        Op::And | Op::Or | Op::Not => 1.0,
        _ if ea + eb + ec == INF || op.is_on_bits() => INF,
        _ if op.rounding() == Rounding::Logical => f64::from(u8::from(!is_constant())),
        _ if is_step_function(op) && is_constant() => 0.0,
        _ if is_step_function(op) => INF,
        _ if is_conversion(op) => ea,
        Op::Neg | Op::Abs | Op::Sin | Op::Cos => ea,
        Op::Add | Op::Sub | Op::Hypot => ea + eb,
        Op::Min | Op::Max | Op::Clamp => ea.max(eb).max(ec),
        Op::Mul => times(y, ea) + times(a, eb),
        Op::MulAdd => times(y, ea) + times(a, eb) + ec,
        Op::Div => quotient(
            ea + quotient(times(a, eb), b.magnitude().lo),
            y.magnitude().lo,
        ),
        Op::Sqrt if x.lo >= 0.0 => f64::min(product(ea, steepest(op, x, 0.0)), ea.sqrt()),
        Op::Powi | Op::Powf | Op::RepeatedPower if eb == 0.0 && b.is_point() => {
            product(ea, steepest(op, x, b.lo))
        }
        _ if matches!(op.shape(), Shape::Rising { .. })
            || matches!(op, Op::Acos | Op::Cosh | Op::Erfc) =>
        {
            product(ea, steepest(op, x, 0.0))
        }
        _ => INF,
    }
}

/// A product of bounds, which must not underflow to zero.
#[inline(always)]
fn product(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 {
        0.0
    } else {
        a * b + LEAST
    }
}

/// The same for a quotient. Over zero it is no bound at all.
#[inline(always)]
fn quotient(a: f64, b: f64) -> f64 {
    a / b + if a == 0.0 { 0.0 } else { LEAST }
}

/// The steepest slope of a function whose slope's size is monotone on each side of zero.
fn steepest(op: Op, x: Interval, b: f64) -> f64 {
    let slope = |at: f64| match (
        op.value(at, b, 0.0),
        op.slopes(at, b, 0.0, op.value(at, b, 0.0))[0],
    ) {
        (value, slope) if value.is_nan() || slope.is_nan() => INF,
        // The slopes that are computed from the value lose their digits where they vanish.
        (_, slope) => slope.abs() * (1.0 + 1e-6) + f64::EPSILON,
    };
    slope(x.lo)
        .max(slope(x.hi))
        .max(slope(x.lo.max(0.0).min(x.hi)))
}

/// The most that the step's own rounding adds.
fn local(step: &Step, [a, b, c]: [Interval; 3], value: Interval) -> f64 {
    let (op, format) = (step.op(), step.rounder.format);
    let is_power_of_two = |x: Interval| x.is_point() && x.lo != 0.0 && x.lo.to_bits() << 12 == 0;
    let scaling = |is_growing: bool| {
        if is_growing || value.magnitude().lo > format.min_normal() {
            0.0
        } else {
            format.min_subnormal()
        }
    };
    let rounding = || half_step(step, hull_of(op, a, b, c));
    match (op, op.rounding()) {
        (Op::Saturate, _) if a.magnitude().hi > b.magnitude().lo => INF,
        (Op::NearestPower, _) => (a.magnitude().hi / 2.0).max(value.lo - a.lo),
        (_, Rounding::Exact | Rounding::Logical) => 0.0,
        (_, Rounding::Library) => {
            let miss = step.miss(a, b);
            rounding() + miss.relative * value.magnitude().hi + miss.absolute
        }
        (Op::FromBits, _)
            if Format::from_code(c.lo as u32).is_some_and(|layout| format.contains(layout)) =>
        {
            0.0
        }
        (Op::Cast, _) if format.contains(step.source) => 0.0,
        (Op::HighWord, _) => LOW_WORD * a.magnitude().hi.max(f64::MIN_POSITIVE),
        _ if is_step_function(op) => 0.0,
        _ if a.is_point() && b.is_point() && c.is_point() && Format::F32.contains(format) => {
            (Wide::from(value.lo) - op.wide(a.lo.into(), b.lo.into(), c.lo.into()))
                .hi
                .abs()
        }
        (Op::Mul, _) if is_power_of_two(a) => scaling(a.lo.abs() >= 1.0),
        (Op::Mul, _) if is_power_of_two(b) => scaling(b.lo.abs() >= 1.0),
        (Op::Div, _) if is_power_of_two(b) => scaling(b.lo.abs() <= 1.0),
        (Op::Add | Op::Sub, _)
            if is_exact_difference(a, if op == Op::Add { b.negated() } else { b }) =>
        {
            0.0
        }
        (Op::Add | Op::Sub, _) => rounding().min(a.magnitude().hi).min(b.magnitude().hi),
        _ => rounding(),
    }
}

/// Sterbenz's lemma: a − b is exact where a and b are within a factor of two.
fn is_exact_difference(a: Interval, b: Interval) -> bool {
    let (a, b) = if a.hi < 0.0 {
        (a.negated(), b.negated())
    } else {
        (a, b)
    };
    a.hi <= 2.0 * b.lo && b.hi <= 2.0 * a.lo
}

/// Half the widest step among the values that these reals are rounded to.
fn half_step(step: &Step, reals: Interval) -> f64 {
    let (size, format) = (reals.magnitude().hi, step.rounder.format);
    // A power of two is exact, unless it stands for a larger real that `f64` has rounded.
    let size = if format == Format::F64 || step.rounder.is_wide {
        size
    } else {
        size.next_down()
    };
    step.rounder.most_error(size)
}
