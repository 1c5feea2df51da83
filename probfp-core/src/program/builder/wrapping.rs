//! Integers that wrap, with as few wraps as will do.
//!
//! A wrap after each addition would hide a sum from every method that knows sums. So one that cannot
//! change its operand is left out, and the others move to the end: (a mod m + b) mod m = (a + b) mod m.

use super::{Builder, Built};
use crate::{Kind, Node, NodeId, Output, Site, Stage};
use probfp_runtime::{Format, Library, Op};

/// All whole numbers up to this size are values of `f64`.
const EXACT: f64 = (1u64 << 53) as f64;

impl Builder {
    pub(super) fn wrap(
        &mut self,
        value: NodeId,
        least: NodeId,
        count: NodeId,
        site: Site,
    ) -> Built {
        let mut value = value;
        if let (None, Some(first), Some(modulus)) =
            (self.known(value), self.known(least), self.known(count))
        {
            let range = self.range(value);
            if first <= range.lo && range.hi < first + modulus {
                if !range.has_negative_zero {
                    return Ok(value);
                }
                let zero = self.literal(0.0.into(), Format::F64, site)?;
                return self.apply(Op::Add, &[value, zero], Format::F64, site);
            }
            value = self.congruent(value, modulus)?;
        }
        self.apply_in(
            Library::Ideal,
            Op::Wrap,
            &[value, least, count],
            Format::F64,
            site,
        )
    }

    /// The same sum or difference up to a multiple of `modulus`, without the wraps of its operands.
    fn congruent(&mut self, value: NodeId, modulus: f64) -> Built {
        let Node {
            kind: Kind::Apply(op @ (Op::Add | Op::Sub), [a, b, _]),
            stage: Stage::Body,
            site,
            ..
        } = *self.node(value)
        else {
            return Ok(value);
        };
        let unwrapped = [a, b].map(|id| match *self.node(id) {
            Node {
                kind: Kind::Apply(Op::Wrap, [inner, _, count]),
                stage: Stage::Body,
                ..
            } if self.known(count) >= Some(modulus) => inner,
            _ => id,
        });
        let sizes = unwrapped
            .map(|id| self.range(id))
            .map(|range| range.hi.max(-range.lo));
        if unwrapped == [a, b] || sizes[0] + sizes[1] >= EXACT {
            return Ok(value);
        }
        self.bypassed.push(value);
        self.bypassed
            .extend([a, b].into_iter().filter(|id| !unwrapped.contains(id)));
        self.apply(op, &unwrapped, Format::F64, site)
    }

    /// Turns each bypassed node that nothing reads into a zero. Removing it would change the ids.
    pub(super) fn blank_bypassed(&mut self, outputs: &[Output]) {
        if self.bypassed.is_empty() {
            return;
        }
        let mut is_needed = vec![true; self.nodes.len()];
        self.bypassed
            .iter()
            .for_each(|id| is_needed[id.index()] = false);
        outputs
            .iter()
            .for_each(|output| is_needed[output.node.index()] = true);
        for (index, node) in self.nodes.iter_mut().enumerate().rev() {
            if is_needed[index] || node.stage != Stage::Body {
                node.operands()
                    .iter()
                    .for_each(|id| is_needed[id.index()] = true);
            } else {
                (node.kind, node.guard) = (Kind::Literal(0.0.into()), None);
            }
        }
    }
}
