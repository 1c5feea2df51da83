//! One step on intervals: its rounded values, and whether it overflows or underflows.
//!
//! Rounding to nearest is monotone, so rounding the ends of a hull encloses every result.

use super::rules::{hull_of, hull_of_repeated};
use super::{Happens, INF, Interval, least, most};
use crate::program::step::{Action, Event, Step};
use probfp_runtime::{Format, Library, Miss, Op, Rounding, Shape};

impl Step {
    /// The results for non-empty operands, and whether they overflow.
    #[inline(always)]
    pub(crate) fn image(&self, operands: &[Interval; 3]) -> (Interval, Happens) {
        let [a, b, _] = *operands;
        // Nearly all work is arithmetic on distinct finite values with a finite result.
        if let Action::Apply(op @ (Op::Add | Op::Sub | Op::Mul | Op::Div)) = self.action
            && self.operands[0] != self.operands[1]
            && !self.rounder.is_wide
            && a.is_finite()
            && b.is_finite()
        {
            let real = hull_of(op, a, b, a);
            let value = Interval {
                lo: self.rounder.round_extended(real.lo),
                hi: self.rounder.round_extended(real.hi),
                nan: real.nan,
            };
            if value.is_finite() {
                return (value, Happens::Never);
            }
        }
        self.general_image(operands)
    }

    fn general_image(&self, operands: &[Interval; 3]) -> (Interval, Happens) {
        let [a, b, c] = *operands;
        if self.is_exact_on(operands) {
            let value = self.apply(a.only(), b.only(), c.only());
            let overflows = self.raises(Event::Overflow, [a.only(), b.only(), c.only()], value);
            return (Interval::point(value), Happens::new(overflows, true));
        }
        let value = self.rounded_hull(a, b, c);
        if !value.has_infinity() {
            return (value, Happens::Never);
        }
        let overflow = self.overflow(operands, value);
        if self.rounder.format.has_infinity() {
            (value, overflow)
        } else {
            (
                value
                    .within(-self.rounder.max, self.rounder.max)
                    .or_nan(true),
                overflow,
            )
        }
    }

    /// Whether a non-zero result is rounded to zero, given the operands' `image`.
    pub(crate) fn underflow(&self, operands: &[Interval; 3], value: Interval) -> Happens {
        let [a, b, c] = *operands;
        let holds_every_pattern = || {
            Format::from_code(c.lo as u32)
                .is_some_and(|layout| self.rounder.format.contains(layout))
                && !self.rounder.flushes()
        };
        if !value.has_zero() || (matches!(self.op(), Op::FromBits) && holds_every_pattern()) {
            return Happens::Never;
        }
        if a.is_point() && b.is_point() && c.is_point() {
            let underflows = self.raises(Event::Underflow, [a.only(), b.only(), c.only()], 0.0);
            return Happens::new(underflows, value.is_point());
        }
        let is_all_zero = value.lo == 0.0 && value.hi == 0.0 && !value.nan;
        let is_never_zero = || match self.op() {
            Op::Exp | Op::Exp2 => a.is_finite(),
            op => !hull_of(op, a, b, c).has_zero(),
        };
        Happens::new(self.may_underflow(a, b), is_all_zero && is_never_zero())
    }

    /// Whether the result is subnormal, given its `image`.
    pub(crate) fn subnormal(&self, value: Interval) -> Happens {
        let (size, least) = (value.magnitude(), self.rounder.format.min_normal());
        let can_be = self.has_subnormals
            && !self.rounder.flushes()
            && value.has_numbers()
            && !(self.is_whole && least <= 1.0);
        Happens::new(
            can_be && size.hi > 0.0 && size.lo < least,
            !value.nan && size.lo > 0.0 && size.hi < least,
        )
    }

    /// How far a library function may miss on these operands.
    pub(crate) fn miss(&self, a: Interval, b: Interval) -> Miss {
        self.library
            .miss(self.op(), self.rounder.format, a.lo, b.magnitude().hi)
    }

    /// The results of a library function whose real values lie in `real`.
    fn as_computed(&self, real: Interval, a: Interval, b: Interval) -> Interval {
        let op = self.op();
        let wide = widened(op, real, self.miss(a, b));
        match (op, self.function) {
            // The formulas of std overflow on the way, from some size on.
            (Op::Asinh | Op::Acosh, Some(function)) => {
                let ends = [function(a.lo, 0.0), function(a.hi, 0.0)];
                let infinite = ends.into_iter().filter(|end| end.is_infinite());
                infinite.fold(wide, |hull, end| hull.hull(Interval::point(end)))
            }
            _ => wide,
        }
    }

    #[inline(always)]
    fn is_exact_on(&self, [a, b, c]: &[Interval; 3]) -> bool {
        a.is_point()
            && b.is_point()
            && c.is_point()
            && !matches!(self.op().rounding(), Rounding::Library)
            && !self.op().is_open(a.only(), b.only())
    }

    /// The hull of the results, where overflow gives an infinity in every format.
    fn rounded_hull(&self, a: Interval, b: Interval, c: Interval) -> Interval {
        let op = self.op();
        let is_repeated = self.arity == 2 && self.operands[0] == self.operands[1];
        let mut real = match if is_repeated {
            hull_of_repeated(op, a)
        } else {
            None
        } {
            Some(real) => real,
            None => hull_of(op, a, b, c),
        };
        if matches!((op, self.library), (Op::Acosh, Library::Libm)) && a.lo < 0.0 {
            // That crate does not notice every negative argument.
            return Interval::ANYTHING;
        }
        if !real.has_numbers() {
            return Interval::EMPTY.or_nan(real.nan);
        }
        match op.rounding() {
            Rounding::Logical => return real,
            Rounding::Library => real = self.as_computed(real, a, b),
            Rounding::Correct if self.rounder.rounds_twice(op) => real = loosened(real),
            Rounding::Correct | Rounding::Exact => {}
        }
        Interval {
            lo: self.rounder.round_extended(real.lo),
            hi: self.rounder.round_extended(real.hi),
            nan: real.nan,
        }
    }

    fn overflow(&self, operands: &[Interval; 3], value: Interval) -> Happens {
        if matches!(self.op(), Op::FromBits) {
            // The pattern of an infinity is no overflow.
            let real = hull_of(Op::FromBits, operands[0], operands[1], operands[2]);
            let layout = Format::from_code(operands[2].lo as u32).unwrap_or(Format::F64);
            let size = real.within(-layout.max(), layout.max()).magnitude();
            return Happens::new(
                real.magnitude().lo < INF && self.rounder.round_extended(size.hi) == INF,
                real.is_finite() && value.lo == value.hi,
            );
        }
        if self.is_finite_draw() || operands.iter().all(|operand| operand.is_finite()) {
            return Happens::new(true, !value.nan && value.lo == value.hi);
        }
        let max = self.source.max();
        let [a, b, c] = operands.map(|operand| operand.numbers().within(-max, max));
        let b = if matches!(self.op(), Op::Powi | Op::RepeatedPower) {
            operands[1]
        } else {
            b
        };
        let may_be_finite = a.has_numbers() && b.has_numbers() && c.has_numbers();
        Happens::new(
            may_be_finite && self.rounded_hull(a, b, c).has_infinity(),
            false,
        )
    }

    /// Whether the smallest non-zero result can vanish.
    fn may_underflow(&self, a: Interval, b: Interval) -> bool {
        let op = self.op();
        let flushes = self.rounder.flushes();
        let least_operand = if flushes && self.arity > 0 {
            self.source.min_normal()
        } else {
            self.source.min_subnormal()
        };
        let smallest = |x: Interval| most(x.magnitude().lo, least_operand);
        let is_zero = |x: Interval| x.lo == 0.0 && x.hi == 0.0;
        let vanishes =
            |x: f64, y: f64| self.raises(Event::Underflow, [x, y, 0.0], self.apply(x, y, 0.0));
        match (op, op.shape()) {
            // The result is a multiple of the finer operand's step.
            (Op::Add | Op::Sub | Op::Rem | Op::Fract, _) if flushes => {
                !self.is_whole
                    && self.source.ulp(least(smallest(a), smallest(b))) < self.rounder.least
            }
            _ if matches!(op.rounding(), Rounding::Exact | Rounding::Logical) => false,
            (Op::Add | Op::Sub | Op::Hypot, _) => false,
            (Op::Mul, _) => !is_zero(a) && !is_zero(b) && vanishes(smallest(a), smallest(b)),
            (Op::Div, _) => {
                !is_zero(a) && vanishes(smallest(a), least(b.magnitude().hi, self.rounder.max))
            }
            (Op::Powi | Op::RepeatedPower, _) if b.lo >= 0.0 => {
                !is_zero(a) && vanishes(smallest(a), b.hi)
            }
            (_, Shape::Rising { .. }) if op.value(0.0, 0.0, 0.0) == 0.0 => {
                !is_zero(a) && (vanishes(smallest(a), 0.0) || vanishes(-smallest(a), 0.0))
            }
            (_, Shape::Rising { .. }) if op.value(1.0, 0.0, 0.0) == 0.0 => {
                vanishes(self.rounder.before(1.0), 0.0) || vanishes(self.rounder.after(1.0), 0.0)
            }
            _ => true,
        }
    }
}

/// Allows for a platform's error, which keeps to the function's range and to its side of ±1.
fn widened(op: Op, real: Interval, miss: Miss) -> Interval {
    let raised = |x: f64| {
        let moved = if x > 0.0 {
            x * (1.0 + miss.relative) + miss.absolute
        } else {
            x * most(1.0 - miss.relative, 0.0) + miss.absolute
        };
        match x {
            INF | f64::NEG_INFINITY | 0.0 => x,
            // No library gets the sign wrong.
            ..0.0 if moved >= 0.0 => -0.0,
            // Those that lose digits by a formula may cross ±1.
            _ if miss.absolute >= f64::EPSILON => moved,
            ..=-1.0 => least(moved, -1.0),
            ..=1.0 => least(moved, 1.0),
            _ => moved,
        }
    };
    let wide = Interval {
        lo: -raised(-real.lo),
        hi: raised(real.hi),
        nan: real.nan,
    };
    match op.shape() {
        Shape::Rising {
            range: (first, last),
            ..
        } => wide.within(first, last),
        Shape::Other => wide,
    }
}

/// Allows for the `f64` rounding of ends that are about to be rounded again.
fn loosened(real: Interval) -> Interval {
    let raised = |x: f64| {
        if x == 0.0 || x.is_infinite() {
            x
        } else {
            x.next_up()
        }
    };
    Interval {
        lo: -raised(-real.lo),
        hi: raised(real.hi),
        nan: real.nan,
    }
}
