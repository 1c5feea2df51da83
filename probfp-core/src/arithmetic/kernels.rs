//! The hot loops, written for the unoptimised build.
//!
//! There every call and every mutable local costs as much as the arithmetic, so each loop body is
//! sixteen lanes of straight-line code. The same shape vectorises in an optimised build.

use crate::program::rounder::Rounder;
use probfp_runtime::{LibraryFunction, Op};

pub(crate) const LANES: usize = 16;

/// The values of one step in sixteen calls. A column of one block stands for a constant.
pub(crate) type Block = [f64; LANES];

/// Calls `$body!` with the list of lanes.
macro_rules! with_lanes {
    ($body:ident) => { $body!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) };
}

/// Repeats `$body` for each block `$i` of `$out`, with the operands' blocks `$p` and `$q`.
macro_rules! each_block {
    ($i:ident, $o:ident in $out:ident, $p:ident in $a:ident, $q:ident in $b:ident, $body:block) => {{
        let (count, a_mask, b_mask) = ($out.len(), $a.len() - 1, $b.len() - 1);
        let mut $i = 0;
        while $i < count {
            let ($o, $p, $q) = (&mut $out[$i], &$a[$i & a_mask], &$b[$i & b_mask]);
            $body
            $i += 1;
        }
    }};
}

/// Defines the two loops of an operation: one that rounds, and one that scales.
macro_rules! kernels {
    ($($op:ident: $rounded:ident, $scaled:ident, |$x:ident, $y:pat_param| $value:expr;)+) => {
        $(
            fn $rounded(out: &mut [Block], a: &[Block], b: &[Block], rounder: &Rounder, unusual: &mut Vec<usize>) {
                let (split, least, most) = (rounder.split, rounder.least_square, rounder.most_square);
                each_block!(block, o in out, p in a, q in b, {
                    kernels!(@round o, p, q, split, least, most, unusual, block, |$x, $y| $value, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
                })
            }

            fn $scaled(out: &mut [Block], a: &[Block], b: &[Block], factor: f64) {
                each_block!(block, o in out, p in a, q in b, {
                    kernels!(@scale o, p, q, factor, |$x, $y| $value, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
                })
            }
        )+

        /// The loop that rounds `op`'s results where they are normal numbers, and lists the blocks
        /// that have others.
        pub(crate) fn rounding(op: Op) -> Option<RoundingLoop> {
            match op { $(Op::$op => Some($rounded),)+ _ => None }
        }

        /// The loop that multiplies `op`'s `f64` results by a factor.
        pub(crate) fn scaling(op: Op) -> Option<ScalingLoop> {
            match op { $(Op::$op => Some($scaled),)+ _ => None }
        }
    };
    (@round $o:ident, $p:ident, $q:ident, $split:ident, $least:ident, $most:ident, $unusual:ident, $block:ident,
        |$x:ident, $y:pat_param| $value:expr, $($lane:literal)+) => {
        let is_usual = true;
        $(
            let $x = $p[$lane];
            let $y = $q[$lane];
            let value = $value;
            let (scaled, square) = (value * $split, value * value);
            $o[$lane] = scaled - (scaled - value);
            let is_usual = is_usual & (square > $least) & (square < $most);
        )+
        if !is_usual {
            $unusual.push($block);
        }
    };
    (@scale $o:ident, $p:ident, $q:ident, $factor:ident, |$x:ident, $y:pat_param| $value:expr, $($lane:literal)+) => {
        $(
            let $x = $p[$lane];
            let $y = $q[$lane];
            $o[$lane] = $value * $factor;
        )+
    };
}

type RoundingLoop = fn(&mut [Block], &[Block], &[Block], &Rounder, &mut Vec<usize>);
type ScalingLoop = fn(&mut [Block], &[Block], &[Block], f64);

kernels! {
    Cast: round, scale, |x, _| x;
    Add: add_and_round, add_and_scale, |x, y| x + y;
    Sub: subtract_and_round, subtract_and_scale, |x, y| x - y;
    Mul: multiply_and_round, multiply_and_scale, |x, y| x * y;
    Div: divide_and_round, divide_and_scale, |x, y| x / y;
}

/// Any operation, in `f64`. Those of branches have loops of their own, since choosing the
/// operation for each lane takes many times as long as they do.
pub(crate) fn apply(op: Op, out: &mut [Block], [a, b, c]: [&[Block]; 3]) {
    let c_mask = c.len() - 1;
    macro_rules! each_lane {
        (|$x:pat_param, $y:pat_param, $z:pat_param| $value:expr) => {
            each_lane!(|$x, $y, $z| $value, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
        };
        (|$x:pat_param, $y:pat_param, $z:pat_param| $value:expr, $($lane:literal)+) => {
            each_block!(block, o in out, p in a, q in b, {
                let r = &c[block & c_mask];
                $({
                    let $x = p[$lane];
                    let $y = q[$lane];
                    let $z = r[$lane];
                    o[$lane] = $value;
                })+
            })
        };
    }
    match op {
        Op::Select => each_lane!(|x, y, z| if x != 0.0 { y } else { z }),
        Op::Lt => each_lane!(|x, y, _| if x < y { 1.0 } else { 0.0 }),
        Op::Le => each_lane!(|x, y, _| if x <= y { 1.0 } else { 0.0 }),
        Op::Eq => each_lane!(|x, y, _| if x == y { 1.0 } else { 0.0 }),
        Op::Not => each_lane!(|x, _, _| if x == 0.0 { 1.0 } else { 0.0 }),
        Op::And => each_lane!(|x, y, _| if (x != 0.0) & (y != 0.0) { 1.0 } else { 0.0 }),
        Op::Or => each_lane!(|x, y, _| if (x != 0.0) | (y != 0.0) { 1.0 } else { 0.0 }),
        Op::IsNan => each_lane!(|x, _, _| if x.is_nan() { 1.0 } else { 0.0 }),
        Op::Min => each_lane!(|x, y, _| if (y < x) | x.is_nan() { y } else { x }),
        Op::Max => each_lane!(|x, y, _| if (y > x) | x.is_nan() { y } else { x }),
        Op::Clamp => each_lane!(|x, y, z| if x > z {
            z
        } else if x < y {
            y
        } else {
            x
        }),
        _ => each_lane!(|x, y, z| op.value(x, y, z)),
    }
}

/// A library's own function.
pub(crate) fn call(function: LibraryFunction, out: &mut [Block], a: &[Block], b: &[Block]) {
    each_block!(block, o in out, p in a, q in b, {
        macro_rules! body {
            ($($lane:literal)+) => {{ $(o[$lane] = function(p[$lane], q[$lane]);)+ }};
        }
        with_lanes!(body);
    })
}

/// Rounds the values where they are normal numbers, and lists the blocks that have others.
pub(crate) fn cast(
    out: &mut [Block],
    values: &[Block],
    rounder: &Rounder,
    unusual: &mut Vec<usize>,
) {
    round(out, values, values, rounder, unusual);
}

/// Zeroes each rounded value that came from a tie, and lists its block once.
///
/// Only there can the `f64` rounding before it have changed the result.
pub(crate) fn mark_ties(
    rounded: &mut [Block],
    values: &[Block],
    rounder: &Rounder,
    unusual: &mut Vec<usize>,
) {
    let (rounded, values, split) = (
        rounded.as_flattened_mut(),
        values.as_flattened(),
        rounder.split,
    );
    let (mut lane, count) = (0, rounded.len());
    while lane < count {
        // Across a tie lies the format's next value.
        let across = values[lane] + (values[lane] - rounded[lane]);
        let scaled = across * split;
        if across != rounded[lane] && scaled - (scaled - across) == across {
            rounded[lane] = 0.0;
            unusual.push(lane / LANES);
        }
        lane += 1;
    }
    unusual.sort();
    unusual.dedup();
}

/// Lists the blocks with a value that is not in `low..=high`.
pub(crate) fn find_outside(column: &[Block], low: f64, high: f64, found: &mut Vec<usize>) {
    let (mut block, count) = (0, column.len());
    while block < count {
        let values = &column[block];
        macro_rules! body {
            ($($lane:literal)+) => { true $(& (values[$lane] >= low) & (values[$lane] <= high))+ };
        }
        if !with_lanes!(body) {
            found.push(block);
        }
        block += 1;
    }
}

/// Lists the blocks with a result whose square is zero or not finite, though neither operand is zero.
pub(crate) fn find_extreme(results: &[Block], a: &[Block], b: &[Block], found: &mut Vec<usize>) {
    let (mut block, count, a_mask, b_mask) = (0, results.len(), a.len() - 1, b.len() - 1);
    while block < count {
        let (values, p, q) = (&results[block], &a[block & a_mask], &b[block & b_mask]);
        macro_rules! body {
            ($($lane:literal)+) => {
                true $(&& {
                    let square = values[$lane] * values[$lane];
                    (square > 0.0 && square < f64::INFINITY) || p[$lane] == 0.0 || q[$lane] == 0.0
                })+
            };
        }
        if !with_lanes!(body) {
            found.push(block);
        }
        block += 1;
    }
}

/// Whether each pair of values is further apart than their twins have drifted from them.
pub(crate) fn are_apart([a, twin_a]: [&Block; 2], [b, twin_b]: [&Block; 2]) -> bool {
    macro_rules! body {
        ($($lane:literal)+) => {
            true $(&& {
                let (gap, p, q) = (a[$lane] - b[$lane], twin_a[$lane] - a[$lane], twin_b[$lane] - b[$lane]);
                gap * gap > 2.0 * (p * p + q * q) || (twin_a[$lane] == a[$lane] && twin_b[$lane] == b[$lane])
                    || (gap * gap == f64::INFINITY && twin_a[$lane] - twin_b[$lane] == gap)
            })+
        };
    }
    with_lanes!(body)
}

/// Whether each value is within `most` of its twin.
pub(crate) fn are_near([values, twins]: [&Block; 2], most: f64) -> bool {
    macro_rules! body {
        ($($lane:literal)+) => { true $(&& values[$lane] - twins[$lane] <= most && twins[$lane] - values[$lane] <= most)+ };
    }
    with_lanes!(body)
}

/// Whether each value is its twin.
pub(crate) fn are_sure([values, twins]: [&Block; 2]) -> bool {
    macro_rules! body {
        ($($lane:literal)+) => { true $(&& values[$lane] == twins[$lane])+ };
    }
    with_lanes!(body)
}

/// Multiplies each value by `factor`.
pub(crate) fn scale_in_place(column: &mut [Block], factor: f64) {
    let (mut block, count) = (0, column.len());
    while block < count {
        let values = &mut column[block];
        macro_rules! body {
            ($($lane:literal)+) => {{ $(values[$lane] *= factor;)+ }};
        }
        with_lanes!(body);
        block += 1;
    }
}

/// Adds `weight` times each term to its entry of `sums`.
pub(crate) fn add_scaled(sums: &mut [Block], weight: f64, terms: &[Block]) {
    let (mut block, count) = (0, terms.len());
    while block < count {
        let (sum, term) = (&mut sums[block], &terms[block]);
        macro_rules! body {
            ($($lane:literal)+) => {{ $(sum[$lane] += weight * term[$lane];)+ }};
        }
        with_lanes!(body);
        block += 1;
    }
}

/// The sum of the absolute values.
pub(crate) fn sum_of_sizes(values: &[Block]) -> f64 {
    let (mut block, count, mut sum) = (0, values.len(), 0.0);
    while block < count {
        let values = &values[block];
        macro_rules! body {
            ($($lane:literal)+) => { 0.0 $(+ if values[$lane] < 0.0 { -values[$lane] } else { values[$lane] })+ };
        }
        sum += with_lanes!(body);
        block += 1;
    }
    sum
}

/// The sum of the products of each pair of entries.
pub(crate) fn dot(a: &[Block], b: &[Block]) -> f64 {
    let (mut block, count, mut sum) = (0, a.len(), 0.0);
    while block < count {
        let (p, q) = (&a[block], &b[block]);
        macro_rules! body {
            ($($lane:literal)+) => { 0.0 $(+ p[$lane] * q[$lane])+ };
        }
        sum += with_lanes!(body);
        block += 1;
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_loop_of_its_own_agrees_with_the_table_of_operations() {
        let values = [0.0, -0.0, 1.0, -2.5, f64::INFINITY, f64::NAN];
        let column = |stride: usize| -> Vec<Block> {
            let block = |block: usize| {
                std::array::from_fn(|lane| values[(LANES * block + lane) / stride % values.len()])
            };
            (0..16).map(block).collect()
        };
        let (operands, mut out) = ([1, 6, 36].map(column), column(1));
        for &op in Op::ALL.iter().filter(|op| !op.is_on_bits()) {
            apply(op, &mut out, [&operands[0], &operands[1], &operands[2]]);
            for (lane, found) in out.as_flattened().iter().enumerate() {
                let [a, b, c] = operands
                    .each_ref()
                    .map(|column| column.as_flattened()[lane]);
                let expected = op.value(a, b, c);
                assert!(
                    found.to_bits() == expected.to_bits() || (found.is_nan() && expected.is_nan()),
                    "{op:?} of {a}, {b}, {c}"
                );
            }
        }
    }
}
