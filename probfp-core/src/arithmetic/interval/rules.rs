//! The hull of each operation's `f64` value over intervals of independent operands.

use super::{INF, Interval, bits, is_negative, least, most};
use probfp_runtime::{Op, Shape};
use std::f64::consts::PI;

/// Under π, so that a span this wide holds at most one zero, peak or pole of sin, cos or tan.
const SHORT_ARC: f64 = 3.1;
/// No `f64` is close enough to a pole for a larger tangent.
const LARGEST_TANGENT: f64 = 1e19;

/// Encloses `op.value` over non-empty operands; those past the arity repeat the first.
#[inline(always)]
pub(crate) fn hull_of(op: Op, a: Interval, b: Interval, c: Interval) -> Interval {
    match op {
        Op::Add | Op::Sub | Op::Mul | Op::Div if !a.has_numbers() || !b.has_numbers() => {
            Interval::NAN
        }
        Op::Add => sum(a, b),
        Op::Sub => sum(a, b.negated()),
        Op::Mul => product(a, b),
        Op::Div => quotient(a, b),
        Op::Against => a,
        Op::Wrap => bits::wrapped(a, b.lo, c.lo),
        Op::BitAnd | Op::BitOr | Op::BitXor => bits::combined(op, a, b),
        Op::ToBits => bits::words(a, b.lo, c.lo),
        Op::FromBits => bits::decoded(a, b, c.lo),
        _ => hull_of_other(op, a, b, c),
    }
}

fn hull_of_other(op: Op, a: Interval, b: Interval, c: Interval) -> Interval {
    with_nan_operands(op, a, b, c).unwrap_or_else(|| {
        if a.has_numbers() && b.has_numbers() && c.has_numbers() {
            of_numbers(op, a.numbers(), b.numbers(), c.numbers()).or_nan(a.nan || b.nan || c.nan)
        } else {
            Interval::NAN
        }
    })
}

/// Encloses an operation whose two operands are one value, where that helps.
pub(super) fn hull_of_repeated(op: Op, a: Interval) -> Option<Interval> {
    if !a.has_numbers() {
        return None;
    }
    let size = a.magnitude();
    Some(match op {
        Op::Mul => Interval {
            lo: size.lo * size.lo,
            hi: size.hi * size.hi,
            nan: a.nan,
        },
        Op::Add => Interval {
            lo: a.lo + a.lo,
            hi: a.hi + a.hi,
            nan: a.nan,
        },
        Op::Sub => Interval::point(0.0).or_nan(!a.is_finite()),
        Op::Div => Interval::point(1.0).or_nan(!a.is_finite() || a.has_zero()),
        Op::Lt => Interval::truth(true, false),
        Op::Le | Op::Eq => Interval::truth(a.nan, true),
        _ => return None,
    })
}

/// The rules of the operations that can turn NaN into a number.
fn with_nan_operands(op: Op, a: Interval, b: Interval, c: Interval) -> Option<Interval> {
    let nan = a.nan || b.nan;
    let both = a.has_numbers() && b.has_numbers();
    let unless_nan = |is_possible: bool, value: f64| {
        let numbers = if both {
            of_numbers(op, a.numbers(), b.numbers(), c)
        } else {
            Interval::EMPTY
        };
        numbers
            .hull(if is_possible {
                Interval::point(value)
            } else {
                Interval::EMPTY
            })
            .or_nan(nan)
    };
    Some(match op {
        Op::Lt => Interval::truth(nan || a.hi >= b.lo, both && a.lo < b.hi),
        Op::Le => Interval::truth(nan || a.hi > b.lo, both && a.lo <= b.hi),
        Op::Eq => Interval::truth(
            nan || a.lo < b.hi || b.lo < a.hi,
            both && a.lo <= b.hi && b.lo <= a.hi,
        ),
        Op::IsNan => Interval::truth(a.has_numbers(), a.nan),
        Op::IsFinite => Interval::truth(!a.is_finite(), a.lo < INF && a.hi > -INF),
        Op::IsSignNegative => {
            Interval::truth(a.nan || !is_negative(a.hi), a.nan || is_negative(a.lo))
        }
        Op::Max => maximum(a, b),
        Op::Min => maximum(a.negated(), b.negated()).negated(),
        Op::Saturate => clamp(a, b.negated(), b),
        Op::Clamp => clamp(a, b, c),
        Op::Copysign if a.has_numbers() => {
            let size = a.magnitude();
            let negative = if b.nan || is_negative(b.lo) {
                size.negated()
            } else {
                Interval::EMPTY
            };
            negative.hull(if b.nan || !is_negative(b.hi) {
                size
            } else {
                Interval::EMPTY
            })
        }
        Op::Hypot if nan => unless_nan(a.has_infinity() || b.has_infinity(), INF),
        Op::Powi | Op::Powf | Op::RepeatedPower if nan => {
            unless_nan(b.has_zero() || (a.lo <= 1.0 && a.hi >= 1.0), 1.0)
        }
        _ => return None,
    })
}

fn of_numbers(op: Op, a: Interval, b: Interval, c: Interval) -> Interval {
    if let Shape::Rising {
        domain: (first, last),
        ..
    } = op.shape()
    {
        let inside = a.within(first, last);
        return if inside.has_numbers() {
            ends(op, inside).or_nan(a.lo < first || a.hi > last)
        } else {
            Interval::NAN
        };
    }
    match op {
        Op::Rem => remainder(a, b),
        Op::MulAdd => fused(a, b, c),
        Op::Neg => a.negated(),
        Op::Abs => a.magnitude(),
        Op::Cosh => ends(op, a.magnitude()),
        Op::Hypot => corners(op, a.magnitude(), b.magnitude()),
        Op::Acos if a.lo > 1.0 || a.hi < -1.0 => Interval::NAN,
        Op::Acos => ends(op, a.within(-1.0, 1.0)).or_nan(a.lo < -1.0 || a.hi > 1.0),
        Op::Erfc => ends(op, a),
        Op::Gamma | Op::LnGamma => gamma(op, a),
        Op::Powf => power(a, b),
        Op::Powi | Op::RepeatedPower => power(a, b).numbers(),
        Op::Sin | Op::Cos => wave(op, a),
        Op::Tan if a.hi - a.lo < SHORT_ARC && a.lo.tan() <= a.hi.tan() => ends(op, a),
        Op::Tan => Interval::new(-LARGEST_TANGENT, LARGEST_TANGENT).or_nan(a.has_infinity()),
        Op::Atan2 if b.lo > 0.0 || !a.has_both_signs() => corners(op, a, b),
        Op::Atan2 => Interval::new(-PI, PI),
        Op::Fract if a.is_finite() && a.lo.trunc() == a.hi.trunc() => ends(op, a),
        Op::Fract => unit_with_signs_of(a).or_nan(a.has_infinity()),
        _ => Interval::ANYTHING,
    }
}

/// For a monotone function of one operand.
fn ends(op: Op, a: Interval) -> Interval {
    Interval::point(op.value(a.lo, 0.0, 0.0)).hull(Interval::point(op.value(a.hi, 0.0, 0.0)))
}

/// For a function that is monotone in each operand when the other is fixed.
fn corners(op: Op, a: Interval, b: Interval) -> Interval {
    let corner = |x: f64, y: f64| match op.value(x, y, 0.0) {
        // 0 × ∞, 0 / 0 and ∞ / ∞ have zeros beside them; other corners cover the infinities.
        value if value.is_nan() => Interval::point(0.0 * x.signum() * y.signum()).or_nan(true),
        value => Interval::new(value, value),
    };
    corner(a.lo, b.lo)
        .hull(corner(a.lo, b.hi))
        .hull(corner(a.hi, b.lo))
        .hull(corner(a.hi, b.hi))
}

#[inline(always)]
fn sum(a: Interval, b: Interval) -> Interval {
    let (lo, hi) = (a.lo + b.lo, a.hi + b.hi);
    let cancels = (a.hi == INF && b.lo == -INF) || (a.lo == -INF && b.hi == INF);
    // An end is ∞ − ∞ only where one operand is a single infinity, which then is the sum.
    Interval {
        lo: if lo >= -INF { lo } else { INF },
        hi: if hi <= INF { hi } else { -INF },
        nan: a.nan || b.nan || cancels,
    }
}

#[inline(always)]
fn product(a: Interval, b: Interval) -> Interval {
    let nan = a.nan || b.nan;
    if a.has_infinity() || b.has_infinity() {
        let is_undefined = (a.has_zero() && b.has_infinity()) || (b.has_zero() && a.has_infinity());
        return corners(Op::Mul, a, b).or_nan(nan || is_undefined);
    }
    between([a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi], nan)
}

#[inline(always)]
fn between([p, q, r, s]: [f64; 4], nan: bool) -> Interval {
    Interval {
        lo: least(least(p, q), least(r, s)),
        hi: most(most(p, q), most(r, s)),
        nan,
    }
}

fn quotient(a: Interval, b: Interval) -> Interval {
    if a.is_finite() && !b.has_zero() {
        return between([a.lo / b.lo, a.lo / b.hi, a.hi / b.lo, a.hi / b.hi], b.nan);
    }
    let is_undefined = (a.has_zero() && b.has_zero()) || (a.has_infinity() && b.has_infinity());
    let numbers = if b.has_both_signs() {
        corners(Op::Div, a, Interval::new(b.lo, -0.0)).hull(corners(
            Op::Div,
            a,
            Interval::new(0.0, b.hi),
        ))
    } else {
        corners(Op::Div, a, b)
    };
    numbers.or_nan(a.nan || b.nan || is_undefined)
}

fn fused(a: Interval, b: Interval, c: Interval) -> Interval {
    if !(a.is_finite() && b.is_finite() && c.is_finite()) {
        return Interval::ANYTHING;
    }
    let at = |x: f64, y: f64| Interval::new(x.mul_add(y, c.lo), x.mul_add(y, c.hi));
    at(a.lo, b.lo)
        .hull(at(a.lo, b.hi))
        .hull(at(a.hi, b.lo))
        .hull(at(a.hi, b.hi))
}

fn remainder(a: Interval, b: Interval) -> Interval {
    let modulus = b.magnitude();
    if a.magnitude().hi < modulus.lo {
        return a;
    }
    let (lo, hi) = (a.lo % modulus.lo, a.hi % modulus.lo);
    if modulus.is_point() && !a.has_both_signs() && a.hi - a.lo < modulus.lo && lo <= hi {
        return Interval::new(lo, hi);
    }
    let lo = if is_negative(a.lo) {
        most(a.lo, -modulus.hi)
    } else {
        0.0
    };
    let hi = if is_negative(a.hi) {
        -0.0
    } else {
        least(a.hi, modulus.hi)
    };
    Interval::new(lo, hi).or_nan(a.has_infinity() || b.has_zero())
}

fn unit_with_signs_of(a: Interval) -> Interval {
    Interval::new(
        if a.lo < 0.0 { -1.0 } else { 0.0 },
        if a.hi > 0.0 { 1.0 } else { 0.0 },
    )
}

fn power(base: Interval, exponent: Interval) -> Interval {
    let mut result = Interval::EMPTY;
    if !is_negative(base.hi) {
        result = corners(
            Op::Powf,
            Interval::new(most(base.lo, 0.0), base.hi),
            exponent,
        );
    }
    if is_negative(base.lo) {
        let negative = Interval::new(base.lo, least(base.hi, -0.0));
        let size = corners(Op::Powf, negative.negated(), exponent);
        let is_whole = exponent.lo == exponent.hi && exponent.lo.floor() == exponent.lo;
        result = result.hull(if is_whole {
            if (exponent.lo % 2.0).abs() == 1.0 {
                size.negated()
            } else {
                size
            }
        } else if exponent.hi.floor() >= exponent.lo {
            size.hull(size.negated()).or_nan(base.lo < 0.0)
        } else if negative.has_zero() || negative.has_infinity() {
            size.or_nan(base.lo < 0.0)
        } else {
            Interval::NAN
        });
    }
    result
}

/// Between two poles Γ keeps its sign, and ln |Γ| is convex.
fn gamma(op: Op, a: Interval) -> Interval {
    /// Just under ln Γ at its one minimum right of zero.
    const LOWEST: f64 = -0.121_486_291;
    if a.lo <= 0.0 && a.lo.ceil() <= a.hi {
        let all = Interval::new(-INF, INF);
        return all.or_nan(op == Op::Gamma && a.lo < 0.0);
    }
    let slope = |x: f64| Op::LnGamma.slopes(x, 0.0, 0.0, 0.0)[0];
    if slope(a.lo) >= 0.0 || slope(a.hi) <= 0.0 {
        return ends(op, a);
    }
    let tangent = Op::LnGamma.value(a.lo, 0.0, 0.0) + slope(a.lo) * (a.hi - a.lo);
    let lowest = if a.lo > 0.0 {
        LOWEST
    } else {
        tangent - 1e-6 * (1.0 + tangent.abs())
    };
    ends(op, a).hull(Interval::point(match op {
        Op::Gamma => lowest.exp().copysign(op.value(a.lo, 0.0, 0.0)),
        _ => lowest,
    }))
}

fn wave(op: Op, a: Interval) -> Interval {
    let full = Interval::new(-1.0, 1.0).or_nan(a.has_infinity());
    let short = |lo: f64, hi: f64| {
        let slope = |x: f64| op.slopes(x, 0.0, 0.0, 0.0)[0];
        let values = ends(op, Interval::new(lo, hi));
        match (slope(lo) >= 0.0, slope(hi) >= 0.0) {
            _ if hi - lo >= SHORT_ARC => full,
            (true, false) => values.hull(Interval::point(1.0)),
            (false, true) => values.hull(Interval::point(-1.0)),
            _ => values,
        }
    };
    let middle = a.lo / 2.0 + a.hi / 2.0;
    if a.has_infinity() {
        full
    } else {
        short(a.lo, middle.clamp(a.lo, a.hi)).hull(short(middle.clamp(a.lo, a.hi), a.hi))
    }
}

fn maximum(a: Interval, b: Interval) -> Interval {
    let mut result = Interval::EMPTY;
    if a.has_numbers() && b.has_numbers() {
        // Either operand may win a tie of −0 with +0.
        result = a
            .numbers()
            .within(b.lo, INF)
            .hull(b.numbers().within(a.lo, INF));
    }
    if a.nan {
        result = result.hull(b);
    }
    if b.nan {
        result = result.hull(a);
    }
    result
}

fn clamp(a: Interval, low: Interval, high: Interval) -> Interval {
    let passed = a.within(
        if low.nan { -INF } else { low.lo },
        if high.nan { INF } else { high.hi },
    );
    let raised = if a.lo < low.hi {
        low.numbers().within(a.lo, INF)
    } else {
        Interval::EMPTY
    };
    let lowered = if a.hi > high.lo {
        high.numbers().within(-INF, a.hi)
    } else {
        Interval::EMPTY
    };
    passed.hull(raised).hull(lowered)
}
