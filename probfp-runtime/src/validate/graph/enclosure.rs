//! The values that a node may have in one call, where Rust leaves some results open.
//!
//! A library function gives what std, `libm` or a single rounding gives, and may miss by more only
//! where the optimiser can rewrite it. From there on each operation is rounded as ever, at the ends
//! of its operands. So an enclosure stays a single value until something is open, and widens with a
//! cancellation or a branch exactly as far as the compiled function can stray.

use super::{Action, Graph, Node};
use crate::{Format, Library, Op, Rounding, Shape, Wide};
use std::vec;
use std::vec::Vec;

/// The numbers from `low` to `high`, with −0 before +0, and perhaps NaN.
#[derive(Clone, Copy, Debug)]
pub struct Enclosure {
    low: f64,
    high: f64,
    has_nan: bool,
}

const NOTHING: Enclosure = Enclosure {
    low: f64::INFINITY,
    high: f64::NEG_INFINITY,
    has_nan: false,
};
const ANYTHING: Enclosure = Enclosure {
    low: f64::NEG_INFINITY,
    high: f64::INFINITY,
    has_nan: true,
};
const EITHER: Enclosure = Enclosure {
    low: 0.0,
    high: 1.0,
    has_nan: false,
};

impl Enclosure {
    fn with(self, value: f64) -> Self {
        match value.is_nan() {
            true => Self {
                has_nan: true,
                ..self
            },
            false => Self {
                low: core::cmp::min_by(self.low, value, f64::total_cmp),
                high: core::cmp::max_by(self.high, value, f64::total_cmp),
                ..self
            },
        }
    }

    pub fn contains(&self, value: f64) -> bool {
        match value.is_nan() {
            true => self.has_nan,
            false => self.low.total_cmp(&value).is_le() && value.total_cmp(&self.high).is_le(),
        }
    }

    /// For a truth value.
    pub fn may_be(&self, truth: bool) -> bool {
        match truth {
            true => self.low != 0.0 || self.high != 0.0,
            false => self.low <= 0.0 && 0.0 <= self.high,
        }
    }

    /// Whether it holds numbers of different sizes.
    fn has_width(&self) -> bool {
        self.low < self.high
    }

    /// Its only value, if it has but one.
    fn single(&self) -> Option<f64> {
        match self.has_nan {
            true => (self.low > self.high).then_some(f64::NAN),
            false => (self.low.to_bits() == self.high.to_bits()).then_some(self.low),
        }
    }

    /// Its ends, its zeros and its NaN. Most operations are monotone between these.
    fn corners(&self) -> Vec<f64> {
        let mut corners = vec![self.low, -0.0, 0.0, self.high, f64::NAN];
        corners.retain(|&corner| self.contains(corner));
        corners.dedup_by_key(|corner| corner.to_bits());
        corners
    }

    /// With all that lies within `relative` and `absolute` of it, once rounded.
    fn widened(self, node: &Node, relative: f64, absolute: f64) -> Self {
        let (most, least) = (node.format.max(), node.format.min_subnormal());
        let reach = |end: f64, sign: f64| {
            let end = end.clamp(-most, most);
            node.format
                .round(end + sign * (end.abs() * relative + absolute + least))
        };
        match self.low <= self.high {
            true => self.with(reach(self.low, -1.0)).with(reach(self.high, 1.0)),
            false => self,
        }
    }
}

impl Graph {
    /// Rough nanoseconds for [`enclose`](Self::enclose), unoptimised.
    pub(in crate::validate) fn cost_of_enclosing(&self) -> u64 {
        10 * self.cost()
    }

    /// Whether the optimiser may compute each node in a way of its own.
    pub(in crate::validate) fn rewritable(&self) -> Vec<bool> {
        let mut is_constant = Vec::with_capacity(self.nodes.len());
        let mut has_sine = vec![false; self.nodes.len()];
        let mut has_cosine = has_sine.clone();
        for node in &self.nodes {
            is_constant.push(match node.action {
                Action::Draw(_) => false,
                Action::Literal(_) => true,
                Action::Apply(op, [a, b, c]) => {
                    has_sine[a] |= op == Op::Sin;
                    has_cosine[a] |= op == Op::Cos;
                    is_constant[a] && is_constant[b] && is_constant[c]
                }
            });
        }
        let is_rewritable = |node: &Node| match node.action {
            _ if ![Format::F32, Format::F64].contains(&node.format) => false,
            Action::Apply(Op::Powi | Op::RepeatedPower, _) => true,
            // The two become one call.
            Action::Apply(Op::Sin | Op::Cos, [a, ..]) if has_sine[a] && has_cosine[a] => true,
            // It is folded on the build machine, or becomes a product or a root.
            Action::Apply(_, [a, b, _]) => is_constant[a] || is_constant[b],
            _ => false,
        };
        self.nodes.iter().map(is_rewritable).collect()
    }

    /// The enclosure of each node in the call with these draws.
    pub(in crate::validate) fn enclose(
        &self,
        draws: &[Wide],
        rewritable: &[bool],
    ) -> Vec<Enclosure> {
        let mut enclosures: Vec<Enclosure> = Vec::with_capacity(self.nodes.len());
        for (node, &is_rewritable) in self.nodes.iter().zip(rewritable) {
            enclosures.push(match node.action {
                Action::Draw(draw) => NOTHING.with(node.format.round(draws[draw].hi)),
                Action::Literal(exact) => NOTHING.with(node.format.round_wide(exact)),
                Action::Apply(op, [a, b, c]) => image(
                    node,
                    op,
                    [enclosures[a], enclosures[b], enclosures[c]],
                    is_rewritable,
                ),
            });
        }
        enclosures
    }
}

fn image(node: &Node, op: Op, [a, b, c]: [Enclosure; 3], is_rewritable: bool) -> Enclosure {
    let image = match (a.single(), b.single(), c.single()) {
        (Some(a), Some(b), Some(c)) => add_values(NOTHING, node, op, [a, b, c]),
        _ => image_of_corners(node, op, [a, b, c]),
    };
    // No library promises to be monotone in the last place.
    let is_loose = is_rewritable || a.has_width() || b.has_width();
    if op.rounding() != Rounding::Library || !is_loose {
        return image;
    }
    let size = b.low.abs().max(b.high.abs());
    let product = if op == Op::Powi {
        Op::RepeatedPower
    } else {
        op
    };
    let miss = node.library.miss(product, node.format, a.low, size);
    // These have turning points between the corners, but no slope over 1.
    let turn = match op {
        Op::Sin | Op::Cos if a.has_width() => a.high - a.low,
        _ => 0.0,
    };
    image.widened(node, miss.relative, miss.absolute + turn)
}

/// Adds what the operation may give for exactly these operands.
fn add_values(image: Enclosure, node: &Node, op: Op, operands: [f64; 3]) -> Enclosure {
    let value = node.apply(op, node.library, operands);
    match op {
        _ if op.rounding() == Rounding::Library => {
            Library::ALL.into_iter().fold(image, |image, library| {
                image.with(node.apply(op, library, operands))
            })
        }
        _ if !op.is_open(operands[0], operands[1]) => image.with(value),
        Op::Min | Op::Max | Op::Copysign => image.with(value).with(-value),
        _ if op.rounding() == Rounding::Logical => EITHER,
        _ => ANYTHING,
    }
}

fn image_of_corners(node: &Node, op: Op, operands: [Enclosure; 3]) -> Enclosure {
    let has_width = operands.iter().any(Enclosure::has_width);
    let unknown = if op.rounding() == Rounding::Logical {
        EITHER
    } else {
        ANYTHING
    };
    if has_width && !has_extremes_at_corners(op, operands) {
        return unknown;
    }
    let corners = |position: usize| match position < op.arity() {
        true => operands[position].corners(),
        false => vec![0.0],
    };
    let (mut image, firsts, seconds, thirds) = (NOTHING, corners(0), corners(1), corners(2));
    for &a in &firsts {
        for &b in &seconds {
            for &c in &thirds {
                let values = add_values(NOTHING, node, op, [a, b, c]);
                // The edge of a domain lies between the corners.
                if has_width && values.has_nan && !(a.is_nan() || b.is_nan() || c.is_nan()) {
                    return unknown;
                }
                image = values.corners().into_iter().fold(image, Enclosure::with);
            }
        }
    }
    image
}

fn has_extremes_at_corners(op: Op, [a, b, _]: [Enclosure; 3]) -> bool {
    let is_within_one_step = |step: &dyn Fn(f64) -> f64| step(a.low) == step(a.high);
    match op {
        Op::Add | Op::Sub | Op::Mul | Op::Div | Op::MulAdd => true,
        _ if op.only_picks() => true,
        Op::Acos | Op::Atan2 | Op::Cosh | Op::Hypot | Op::Sin | Op::Cos => true,
        Op::Powi | Op::Powf | Op::RepeatedPower => a.low > 0.0 || !b.has_width(),
        Op::Tan => a.high - a.low < 1.0 && a.low.tan() <= a.high.tan(),
        Op::Fract => is_within_one_step(&f64::trunc),
        Op::Rem => !b.has_width() && is_within_one_step(&|a| ((a - a % b.low) / b.low).round()),
        Op::Eq => a.high < b.low || b.high < a.low,
        _ => op.rounding() == Rounding::Logical || matches!(op.shape(), Shape::Rising { .. }),
    }
}
