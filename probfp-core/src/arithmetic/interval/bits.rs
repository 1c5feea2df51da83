//! The rules of the operations on whole numbers and bit patterns.

use super::{INF, Interval, is_negative, least, most};
use probfp_runtime::{Format, Op};

/// The whole numbers from the first to the second.
type Span = (u64, u64);

/// [`Op::Wrap`], which rises between its jumps.
pub(super) fn wrapped(a: Interval, first: f64, count: f64) -> Interval {
    let (lo, hi) = (a.lo.ceil(), a.hi.floor());
    let [from, to] = [lo, hi].map(|end| Op::Wrap.value(end, first, count));
    if !a.nan && hi - lo < count && from <= to {
        Interval::new(from, to)
    } else {
        Interval::new(first + 0.0, first + count - 1.0)
    }
}

/// [`Op::BitAnd`], [`Op::BitOr`] or [`Op::BitXor`].
pub(super) fn combined(op: Op, a: Interval, b: Interval) -> Interval {
    let (a, b) = (span(a), span(b));
    let or = (least_or(a, b), greatest_or(a, b));
    let (not_a, not_b) = ((!a.1, !a.0), (!b.1, !b.0));
    let and = (!greatest_or(not_a, not_b), !least_or(not_a, not_b));
    let (lo, hi) = match op {
        Op::BitAnd => and,
        Op::BitOr => or,
        // a ^ b = (a | b) − (a & b).
        _ => (or.0.saturating_sub(and.1), or.1 - and.0),
    };
    Interval::new(lo as f64, hi as f64)
}

/// [`Op::ToBits`]. Patterns rise with the size on each side of zero, and a NaN may have any of its own.
pub(super) fn words(a: Interval, layout: f64, word: f64) -> Interval {
    let format = format_of(layout);
    let words = |(first, last): Span| match word == 0.0 {
        true if first >> 32 != last >> 32 => Interval::new(0.0, u32::MAX.into()),
        true => Interval::new((first as u32).into(), (last as u32).into()),
        false => Interval::new((first >> 32) as f64, (last >> 32) as f64),
    };
    let patterns = |near: f64, far: f64| (format.encode(near.into()), format.encode(far.into()));
    let mut hull = Interval::EMPTY;
    // There an overflow has the first of the negative patterns.
    if !format.has_negative_zero() && a.magnitude().hi > format.max() {
        return words((0, u64::MAX >> (64 - format.bits())));
    }
    if a.has_numbers() && !is_negative(a.hi) {
        hull = words(patterns(most(a.lo, 0.0), a.hi));
    }
    if a.has_numbers() && is_negative(a.lo) {
        hull = hull.hull(words(patterns(least(a.hi, -0.0), a.lo)));
    }
    if a.nan {
        hull = hull.hull(words((
            format.encode(INF.into()),
            u64::MAX >> (64 - format.bits()),
        )));
    }
    hull
}

/// [`Op::FromBits`], before it is rounded.
pub(super) fn decoded(low: Interval, high: Interval, layout: f64) -> Interval {
    let (format, low, high) = (format_of(layout), span(low), span(high));
    let (sign, word) = (1 << (format.bits() - 1), u64::from(u32::MAX));
    let (first, last) = (high.0 << 32 | low.0, high.1 << 32 | low.1);
    if low.1 > word || high.1 > word || last / 2 >= sign {
        return Interval::ANYTHING;
    }
    let top = if format.has_infinity() {
        INF
    } else {
        format.max()
    };
    let sizes = |first: u64, last: u64| match (format.decode(first), format.decode(last)) {
        (lo, _) if lo.is_nan() => Interval::NAN,
        (lo, hi) => Interval::new(lo, hi.min(top)).or_nan(hi.is_nan()),
    };
    let mut hull = Interval::EMPTY;
    if first < sign {
        hull = sizes(first, last.min(sign - 1));
    }
    if last >= sign {
        hull = hull.hull(sizes(first.max(sign) - sign, last - sign).negated());
    }
    hull.or_nan(!format.has_negative_zero() && first <= sign && sign <= last)
}

fn format_of(layout: f64) -> Format {
    Format::from_code(layout as u32).unwrap_or(Format::F64)
}

/// The integers that `as` makes of these values.
fn span(a: Interval) -> Span {
    let last = a.hi as u64;
    (if a.nan { 0 } else { (a.lo as u64).min(last) }, last)
}

/// The set bits, highest first.
fn bits_of(mut bits: u64) -> impl Iterator<Item = u64> {
    std::iter::from_fn(move || {
        let bit = 1 << bits.checked_ilog2()?;
        bits ^= bit;
        Some(bit)
    })
}

/// Where one operand has a bit anyway, the other may take it too and drop all its lower ones.
fn least_or(a: Span, b: Span) -> u64 {
    let raised = |bit: u64| {
        let (has, lacks) = if a.0 & bit != 0 { (a, b) } else { (b, a) };
        let raised = (lacks.0 | bit) & !(bit - 1);
        (raised <= lacks.1).then_some(has.0 | raised)
    };
    bits_of(a.0 ^ b.0).find_map(raised).unwrap_or(a.0 | b.0)
}

/// Where both operands have a bit, one may trade it for all lower ones.
fn greatest_or(a: Span, b: Span) -> u64 {
    let can_trade = |x: Span, bit: u64| (x.1 - bit) | (bit - 1) >= x.0;
    let traded = bits_of(a.1 & b.1).find(|&bit| can_trade(a, bit) || can_trade(b, bit));
    a.1 | b.1 | traded.map_or(0, |bit| bit - 1)
}
