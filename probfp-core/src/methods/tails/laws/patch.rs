//! Intervals that also know their mean and variance.
//!
//! The widths of n intervals add up, while the spread of their sum grows with √n only. What is
//! unknown of a mean is of the second order in the width, so it stays small in a sum of thousands.

use crate::arithmetic::error::step_error;
use crate::arithmetic::interval::{INF, Interval, image};
use crate::program::step::Step;
use probfp_runtime::{Op, Rounding, Shape};

/// Moments are kept for sizes from the reciprocal of this up to it, whose squares `f64` holds.
pub(super) const LARGEST: f64 = 1e100;

/// What is known of a value X, given that the inputs lie in one cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Patch {
    pub range: Interval,
    pub centre: f64,
    /// The most that |E X − centre| can be.
    pub bias: f64,
    /// The most that the root mean square of X − centre can be.
    pub spread: f64,
}

/// How two operands depend on each other within a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Dependence {
    None,
    /// Each lies between two functions of inputs of its own, and its bias covers both of them.
    Slight,
    Any,
}

#[inline(always)]
pub(super) fn size(x: f64) -> f64 {
    if x < 0.0 { -x } else { x }
}

/// The lesser of two numbers; the second if the first is NaN.
#[inline(always)]
pub(super) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The greater of two numbers; the second if the first is NaN.
#[inline(always)]
pub(super) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl Patch {
    pub const ZERO: Self = Self::anywhere(Interval::new(0.0, 0.0));

    /// A value of which only the range is known.
    #[inline(always)]
    pub const fn anywhere(range: Interval) -> Self {
        let radius = (range.hi - range.lo) / 2.0;
        Self {
            range,
            centre: range.lo + radius,
            bias: radius,
            spread: radius,
        }
    }

    /// The farthest that the value can be from the centre.
    #[inline(always)]
    pub fn radius(&self) -> f64 {
        greater(self.range.hi - self.centre, self.centre - self.range.lo)
    }

    /// The same moments for a value in `range`, after a further error of at most `error`.
    #[inline(always)]
    pub fn placed(self, range: Interval, error: f64) -> Self {
        let (bias, spread) = (self.bias + error, self.spread + error);
        let width = range.hi - range.lo;
        let is_of_use = 2.0 * bias < width
            && width > 1.0 / LARGEST
            && spread < LARGEST
            && range.lo <= self.centre
            && self.centre <= range.hi;
        if !is_of_use {
            return Self::anywhere(range);
        }
        let radius = greater(range.hi - self.centre, self.centre - range.lo);
        Self {
            range,
            centre: self.centre,
            bias,
            spread: lesser(spread, radius),
        }
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        Self {
            range: self.range.negated(),
            centre: -self.centre,
            ..self
        }
    }

    /// The most that the mean product of both values' distances from their centres can be.
    #[inline(always)]
    fn cross(&self, other: &Self, dependence: Dependence) -> f64 {
        let (of_means, any) = (self.bias * other.bias, self.spread * other.spread);
        match dependence {
            Dependence::None => of_means,
            Dependence::Slight => {
                let (width, other_width) = (
                    self.range.hi - self.range.lo,
                    other.range.hi - other.range.lo,
                );
                let of_slop = 2.0 * (self.bias * other_width + other.bias * width);
                lesser(of_means + of_slop, any)
            }
            Dependence::Any => any,
        }
    }

    #[inline(always)]
    fn plus(&self, other: &Self, cross: f64) -> Self {
        let squares = self.spread * self.spread + other.spread * other.spread;
        Self {
            range: Interval::new(
                self.range.lo + other.range.lo,
                self.range.hi + other.range.hi,
            ),
            centre: self.centre + other.centre,
            bias: self.bias + other.bias,
            spread: (squares + 2.0 * cross).sqrt(),
        }
    }

    /// With x and y for the distances from the centres a and b, the product is ab + bx + ay + xy.
    #[inline(always)]
    fn times(&self, other: &Self, dependence: Dependence) -> Self {
        let (a, b) = (size(self.centre), size(other.centre));
        let (x, y, cross) = (self.spread, other.spread, self.cross(other, dependence));
        let first_order = (b * x) * (b * x) + (a * y) * (a * y) + 2.0 * (a * b) * cross;
        let spread = if let Dependence::None = dependence {
            let skew = (b * x) * (x * other.bias) + (a * y) * (y * self.bias);
            (first_order + (x * y) * (x * y) + 2.0 * skew).sqrt()
        } else {
            first_order.sqrt() + lesser(self.radius() * y, other.radius() * x)
        };
        let (p, q) = (&self.range, &other.range);
        let (one, two, three, four) = (p.lo * q.lo, p.lo * q.hi, p.hi * q.lo, p.hi * q.hi);
        Self {
            range: Interval::new(
                lesser(lesser(one, two), lesser(three, four)),
                greater(greater(one, two), greater(three, four)),
            ),
            centre: self.centre * other.centre,
            bias: b * self.bias + a * other.bias + cross,
            spread,
        }
    }

    /// The mean of the squared distance from the centre lies between 0 and the squared spread.
    fn squared(&self) -> Self {
        let (product, half) = (
            self.times(self, Dependence::Any),
            self.spread * self.spread / 2.0,
        );
        Self {
            centre: product.centre + half,
            bias: 2.0 * size(self.centre) * self.bias + half,
            spread: product.spread + half,
            ..product
        }
    }

    /// By the mean value theorem, for a function with this value at the centre and these slopes.
    fn through(&self, value: f64, slopes: Interval) -> Self {
        // The slopes that are computed from the value lose their digits where they vanish.
        let doubt = (slopes.hi - slopes.lo) / 2.0 + 1e-9 * size(slopes.hi) + f64::EPSILON;
        let slope = size(slopes.lo + slopes.hi) / 2.0;
        Self {
            range: Interval::ANYTHING,
            centre: value,
            bias: slope * self.bias + doubt * self.spread,
            spread: (slope + doubt) * self.spread,
        }
    }

    /// Through a function whose slope is monotone on each side of zero.
    fn through_smooth(&self, op: Op, b: f64) -> Self {
        let slope = |at: f64| op.slopes(at, b, 0.0, op.value(at, b, 0.0))[0];
        let Interval { lo, hi, .. } = self.range;
        let (first, last) = (slope(lo), slope(hi));
        let middle = if lo < 0.0 && hi > 0.0 {
            slope(0.0)
        } else {
            first
        };
        let slopes = match (first + last + middle).is_finite() {
            true => Interval::new(first.min(last).min(middle), first.max(last).max(middle)),
            false => Interval::ANYTHING,
        };
        self.through(op.value(self.centre, b, 0.0), slopes)
    }

    fn reciprocal(&self) -> Option<Self> {
        let Interval { lo, hi, .. } = self.range;
        let (first, last) = (-1.0 / (lo * lo), -1.0 / (hi * hi));
        let slopes = Interval::new(lesser(first, last), greater(first, last));
        let range = Interval::new(1.0 / hi, 1.0 / lo);
        (!self.range.has_zero()).then(|| self.through(1.0 / self.centre, slopes).placed(range, 0.0))
    }
}

/// A step, ready to run on patches.
pub(super) struct Operation<'a> {
    step: &'a Step,
    op: Op,
    /// Between the first two operands, and between those and the third.
    dependence: [Dependence; 2],
    /// The most that its rounding errs, in proportion to the result and besides.
    relative: f64,
    absolute: f64,
    /// Whether finite operands gave a result that is not, in some cell.
    pub has_mishap: bool,
}

impl<'a> Operation<'a> {
    pub fn new(step: &'a Step, dependence: [Dependence; 2]) -> Self {
        let (relative, absolute) = step.rounding_bounds();
        Self {
            step,
            op: step.op(),
            dependence,
            // The patch's own arithmetic rounds too.
            relative: relative + 4.0 * f64::EPSILON,
            absolute,
            has_mishap: false,
        }
    }

    /// The step's value, in the calls in which finite operands give a finite one.
    #[inline(always)]
    pub fn value(&mut self, a: &Patch, b: &Patch, c: &Patch) -> Patch {
        let range = image(self.step, &[a.range, b.range, c.range]).0;
        let are_finite = a.range.is_finite() && b.range.is_finite() && c.range.is_finite();
        if !range.is_finite() && are_finite {
            self.has_mishap = true;
            return Patch::anywhere(without_mishap(range, self.step));
        }
        let real = match self.op {
            Op::Mul if are_finite && self.step.operands[0] != self.step.operands[1] => {
                a.times(b, self.dependence[0])
            }
            Op::Add if are_finite => a.plus(b, a.cross(b, self.dependence[0])),
            Op::Sub if are_finite => a.plus(&b.negated(), a.cross(b, self.dependence[0])),
            _ => match self
                .chosen(a, b, c)
                .or_else(|| are_finite.then(|| self.real(a, b, c))?)
            {
                Some(real) => real,
                None => return Patch::anywhere(range),
            },
        };
        let most = greater(range.hi, -range.lo);
        let mut error = self.relative * most + self.absolute;
        if let Rounding::Library = self.op.rounding() {
            let miss = self.step.miss(a.range, b.range);
            error += miss.relative * greater(most, real.spread + size(real.centre)) + miss.absolute;
        }
        real.placed(range, error)
    }

    /// The operand that is the result all over the cell, if one is.
    fn chosen(&self, a: &Patch, b: &Patch, c: &Patch) -> Option<Patch> {
        let is_under =
            |x: &Patch, y: &Patch| x.range.hi <= y.range.lo && !x.range.nan && !y.range.nan;
        let is_within = || is_under(b, a) && is_under(a, c);
        match self.op {
            Op::Max | Op::Min if is_under(a, b) => Some(if self.op == Op::Max { *b } else { *a }),
            Op::Max | Op::Min if is_under(b, a) => Some(if self.op == Op::Max { *a } else { *b }),
            Op::Clamp if is_within() => Some(*a),
            Op::Select if a.range.lo == 1.0 => Some(*b),
            Op::Select if a.range.hi == 0.0 => Some(*c),
            Op::Abs if a.range.lo >= 0.0 => Some(*a),
            Op::Abs if a.range.hi <= 0.0 => Some(a.negated()),
            _ => None,
        }
    }

    /// The moments of the result before it is rounded.
    fn real(&self, a: &Patch, b: &Patch, c: &Patch) -> Option<Patch> {
        let product = || match self.step.operands[0] == self.step.operands[1] {
            true => a.squared(),
            false => a.times(b, self.dependence[0]),
        };
        let is_rising = matches!(self.op.shape(), Shape::Rising { .. });
        Some(match self.op {
            Op::Cast => *a,
            Op::Neg => a.negated(),
            Op::Mul => product(),
            Op::MulAdd => product().plus(c, product().cross(c, self.dependence[1])),
            Op::Div => a.times(&b.reciprocal()?, self.dependence[0]),
            Op::Sin | Op::Cos => {
                let value = self.op.value(a.centre, 0.0, 0.0);
                let slope = self.op.slopes(a.centre, 0.0, 0.0, value)[0];
                a.through(value, Interval::new(slope - a.radius(), slope + a.radius()))
            }
            Op::Powi | Op::Powf | Op::RepeatedPower if b.range.is_point() => {
                a.through_smooth(self.op, b.range.lo)
            }
            Op::Sqrt | Op::Cosh => a.through_smooth(self.op, 0.0),
            op if is_rising && op.rounding() == Rounding::Library => a.through_smooth(op, 0.0),
            _ => return None,
        })
    }

    /// The step's distance from its value in real arithmetic, given that of each operand.
    pub fn error(&self, operands: [&Patch; 3], errors: [&Patch; 3], value: &Patch) -> Patch {
        if self.step.is_given {
            return Patch::ZERO;
        }
        let ([a, b, _], [ea, eb, ec]) = (operands, errors);
        let carried = match self.op {
            Op::Cast => *ea,
            Op::Neg => ea.negated(),
            Op::Add => ea.plus(eb, ea.cross(eb, self.dependence[0])),
            Op::Sub => ea.plus(&eb.negated(), ea.cross(eb, self.dependence[0])),
            Op::Mul => self.carried_by_product(a, b, ea, eb),
            Op::MulAdd => {
                let product = self.carried_by_product(a, b, ea, eb);
                product.plus(ec, product.cross(ec, self.dependence[1]))
            }
            _ => {
                let most = |error: &Patch| error.range.magnitude().hi;
                let ranges = operands.map(|operand| operand.range);
                let most = step_error(self.step, ranges, value.range, errors.map(most));
                return Patch::anywhere(Interval::new(-most, most));
            }
        };
        let own = match self.step.rounding_bounds() {
            _ if !value.range.is_finite() => INF,
            (0.0, absolute) => absolute,
            _ => self.step.rounder.most_error(value.range.magnitude().hi),
        };
        let range = Interval::new(carried.range.lo - own, carried.range.hi + own);
        carried.placed(range, own)
    }

    /// With errors x and y in the computed a and b, that of the product is xb + (a − x)y.
    fn carried_by_product(&self, a: &Patch, b: &Patch, x: &Patch, y: &Patch) -> Patch {
        let real_a = a.plus(&x.negated(), a.spread * x.spread);
        let dependence = self.dependence[0];
        let (first, second) = (x.times(b, dependence), real_a.times(y, dependence));
        let mut cross = first.spread * second.spread;
        if let Dependence::None = dependence {
            // The mean of both parts' product is that of x(a − x) times that of by.
            let mean = |patch: &Patch| size(patch.centre) + patch.bias;
            let mean_product = |p: &Patch, q: &Patch| mean(&p.times(q, Dependence::Any));
            let centred = mean_product(x, &real_a) * mean_product(b, y)
                + size(first.centre) * mean(&second)
                + size(second.centre) * first.bias;
            cross = lesser(centred + 2.0 * size(first.centre * second.centre), cross);
        }
        first.plus(&second, cross)
    }
}

/// The finite ones among a step's results. Where there are none any value will do, since such
/// calls are counted apart.
pub(crate) fn without_mishap(range: Interval, step: &Step) -> Interval {
    let finite = range.numbers().within(-step.rounder.max, step.rounder.max);
    if finite.has_numbers() {
        finite
    } else {
        Interval::point(0.0)
    }
}

impl Step {
    /// The most that rounding a finite result errs: this share of it, and this much besides.
    pub(crate) fn rounding_bounds(&self) -> (f64, f64) {
        let format = self.rounder.format;
        match (self.op(), self.op().rounding()) {
            (op, rounding) if op.only_picks() || rounding == Rounding::Logical => (0.0, 0.0),
            (_, Rounding::Exact) => (0.0, self.rounder.flushed_under),
            (Op::Cast, _) if self.arity == 1 && format.contains(self.source) => {
                let may_flush = format.min_normal() > self.source.min_normal();
                (
                    0.0,
                    if may_flush {
                        self.rounder.flushed_under
                    } else {
                        0.0
                    },
                )
            }
            _ => (format.epsilon() / 2.0, self.rounder.least),
        }
    }
}
