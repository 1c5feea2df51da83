//! The reference in `f64`: a column of values and one of twins for each step.

use crate::arithmetic::kernels::{self, Block, LANES, are_apart, are_near, are_sure};
use crate::program::real::{NEAR, RealValue, is_conversion, is_inexact};
use crate::program::twin::{SMALL, brought_into_range, has_edge, nudge};
use probfp_runtime::{Op, Rng, Rounding};
use std::mem::take;

/// The relative nudge of an `f64` twin: 256 times its rounding.
pub(super) const NUDGE: f64 = 128.0 * f64::EPSILON;

const ZEROS: Pair = [&[0.0; LANES]; 2];

/// A block of values, and that of their twins.
type Pair<'a> = [&'a Block; 2];

pub(super) struct Doubles {
    pub values: Vec<Vec<Block>>,
    pub twins: Vec<Vec<Block>>,
    /// The blocks in which a twin may have left the range of `f64`.
    pub extreme: Vec<usize>,
    /// Whether any has, after which a product may be of two values in doubt.
    has_left_range: bool,
}

/// A constant's twin, which is nudged unless `f64` holds the constant.
pub(super) fn twin_of(real: RealValue, nudge: f64) -> f64 {
    if real.value.lo == 0.0 && real.twin.lo == 0.0 {
        real.twin.hi
    } else {
        real.twin.hi * (1.0 + NUDGE * nudge)
    }
}

impl Doubles {
    /// The columns of these constants, and then others of this many blocks.
    pub fn new(constants: &[RealValue], columns: usize, blocks: usize) -> Self {
        let filled = |part: &mut dyn FnMut(RealValue) -> f64| {
            let mut all: Vec<Vec<Block>> = constants
                .iter()
                .map(|&real| vec![[part(real); LANES]])
                .collect();
            all.resize(columns, vec![[0.0; LANES]; blocks]);
            all
        };
        let mut rng = Rng::new(0, 0);
        Self {
            values: filled(&mut |real| real.value.hi),
            twins: filled(&mut |real| twin_of(real, nudge(&mut rng))),
            extreme: Vec::new(),
            has_left_range: constants
                .iter()
                .any(|real| real.value.hi.is_infinite() && !real.is_sure()),
        }
    }

    /// Fills the column `slot` from the columns of the operands.
    pub fn apply(&mut self, op: Op, slot: usize, operands: [usize; 3], nudge: f64) {
        let (op, operands) = match op {
            Op::Against => (Op::Cast, [operands[1]; 3]),
            _ if is_conversion(op) => (Op::Cast, operands),
            _ => (op, operands),
        };
        let is_inexact = is_inexact(op);
        let factor = if is_inexact { 1.0 + NUDGE * nudge } else { 1.0 };
        scaled(op, &mut self.values, slot, operands, 1.0);
        scaled(op, &mut self.twins, slot, operands, factor);
        if is_inexact {
            self.keep_in_range(op, slot, operands, nudge);
        }
        let is_curved = matches!(op, Op::Div | Op::Sqrt)
            || op.rounding() == Rounding::Library
            || op == Op::Mul && operands[0] == operands[1]
            || matches!(op, Op::Mul | Op::MulAdd) && self.has_left_range;
        if is_curved
            || has_edge(op)
            || matches!(
                op,
                Op::And | Op::Or | Op::Not | Op::Select | Op::IsNan | Op::IsFinite
            )
        {
            self.mind_doubt(op, slot, operands, nudge);
        }
    }

    fn keep_in_range(&mut self, op: Op, slot: usize, [a, b, c]: [usize; 3], nudge: f64) {
        let mut column = take(&mut self.twins[slot]);
        kernels::find_extreme(&column, &self.twins[a], &self.twins[b], &mut self.extreme);
        while let Some(block) = self.extreme.pop() {
            let operand =
                |column: usize| &self.twins[column][block & (self.twins[column].len() - 1)];
            let (out, a, b, c) = (&mut column[block], operand(a), operand(b), operand(c));
            let mut lane = 0;
            while lane < LANES {
                let size = if out[lane] < 0.0 {
                    -out[lane]
                } else {
                    out[lane]
                };
                if size < SMALL || size == f64::INFINITY {
                    let moved = brought_into_range(
                        op,
                        [a[lane], b[lane], c[lane]],
                        out[lane].into(),
                        nudge,
                    );
                    out[lane] = moved.map_or(out[lane], |twin| twin.hi);
                    self.has_left_range |= moved.is_some();
                }
                lane += 1;
            }
        }
        self.twins[slot] = column;
    }

    /// Makes a column anew, lane by lane, in each block where the operands' drift may matter.
    fn mind_doubt(&mut self, op: Op, slot: usize, [a, b, c]: [usize; 3], nudge: f64) {
        let is_unary = a == b;
        let (mut results, mut column) = (take(&mut self.values[slot]), take(&mut self.twins[slot]));
        let (values, twins) = (self.values.as_slice(), self.twins.as_slice());
        for (block, out) in column.iter_mut().enumerate() {
            let both = |column: usize| {
                let (values, twins) = (values[column].as_slice(), twins[column].as_slice());
                let block = block & (values.len() - 1);
                [&values[block], &twins[block]]
            };
            let (a, b, c) = (both(a), both(b), both(c));
            if is_clear(op, is_unary, [a, b, c], out) {
                continue;
            }
            for lane in 0..LANES {
                let real = |[value, twin]: Pair| RealValue {
                    value: value[lane].into(),
                    twin: twin[lane].into(),
                };
                let result = real([&results[block], out]).minding_doubt(
                    op,
                    [&real(a), &real(b), &real(c)],
                    nudge,
                );
                (results[block][lane], out[lane]) = (result.value.hi, result.twin.hi);
            }
        }
        (self.values[slot], self.twins[slot]) = (results, column);
    }
}

/// Whether the operation is surely about linear over the drift of these operands. `twins` are those of its results.
#[inline(always)]
fn is_clear(op: Op, is_unary: bool, [a, b, c]: [Pair; 3], twins: &Block) -> bool {
    let is_steady = |x: Pair| are_apart(x, ZEROS) && are_near(x, NEAR);
    match op {
        Op::Lt | Op::Le | Op::Eq | Op::Min | Op::Max => are_apart(a, b),
        Op::Clamp => are_apart(a, b) && are_apart(a, c),
        Op::And | Op::Or => are_sure(a) && are_sure(b),
        Op::Not | Op::Select => are_sure(a),
        Op::IsNan | Op::IsFinite => are_near(a, f64::MAX),
        Op::Copysign | Op::Div | Op::Mul | Op::MulAdd => are_apart(b, ZEROS),
        Op::IsSignNegative | Op::Signum | Op::Abs => are_apart(a, ZEROS),
        Op::Rem | Op::Fract | Op::ToBits => false,
        _ if has_edge(op) => is_flat(op, a, twins),
        // A NaN is not its own twin.
        _ => is_steady(a) && (is_unary || is_steady(b)) && are_sure([twins; 2]),
    }
}

/// Whether a step function gives the twins' `results` on the other side of the values too, and so all the way between.
fn is_flat(op: Op, [values, twins]: Pair, results: &Block) -> bool {
    let mut lane = 0;
    while lane < LANES && op.value(2.0 * values[lane] - twins[lane], 0.0, 0.0) == results[lane] {
        lane += 1;
    }
    lane == LANES
}

/// Fills a column with an operation's results times `factor`.
fn scaled(op: Op, columns: &mut [Vec<Block>], slot: usize, [a, b, c]: [usize; 3], factor: f64) {
    let mut out = take(&mut columns[slot]);
    if let Some(kernel) = kernels::scaling(op) {
        kernel(&mut out, &columns[a], &columns[b], factor);
    } else {
        kernels::apply(op, &mut out, [&columns[a], &columns[b], &columns[c]]);
        if factor != 1.0 {
            kernels::scale_in_place(&mut out, factor);
        }
    }
    columns[slot] = out;
}
