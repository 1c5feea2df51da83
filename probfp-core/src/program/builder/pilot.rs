//! A few hundred calls that run beside the builder, to guess whether a path is worth unrolling.

use crate::program::rounder::Rounder;
use crate::{Input, Kind, Node, NodeId};
use probfp_runtime::Rng;

/// The calls to begin with, and the fewest that are kept.
const CALLS: usize = 256;
const FEWEST_CALLS: usize = 32;
/// From this many nodes on the calls halve as the nodes double, which bounds time and memory.
const NODES_WITH_ALL_CALLS: usize = 1 << 15;
/// The lightest tail that is drawn from.
const DEPTH: f64 = 1e-12;

/// The values of the nodes that were needed so far.
#[derive(Debug, Default)]
pub(super) struct Pilot {
    /// By node, its value in each call; empty until it is needed.
    columns: Vec<Vec<f64>>,
    evaluated: usize,
}

impl Pilot {
    /// Whether `truth` runs and holds in any call.
    pub fn finds(&mut self, truth: NodeId, nodes: &[Node], inputs: &[Input]) -> bool {
        let guard = nodes[truth.index()].guard.unwrap_or(truth);
        for index in self.missing([truth, guard], nodes) {
            self.columns[index] = self.column(&nodes[index], inputs);
            self.evaluated += 1;
        }
        let mut calls = self.columns[truth.index()]
            .iter()
            .zip(&self.columns[guard.index()]);
        calls.any(|(&holds, &runs)| holds != 0.0 && runs != 0.0)
    }

    /// The nodes behind `roots` that have no values yet, in order.
    fn missing(&mut self, roots: [NodeId; 2], nodes: &[Node]) -> Vec<usize> {
        self.columns.resize(nodes.len(), Vec::new());
        let (mut missing, mut pending) = (Vec::new(), roots.to_vec());
        while let Some(id) = pending.pop() {
            let column = &mut self.columns[id.index()];
            if column.is_empty() {
                // This marks it as found.
                column.push(0.0);
                missing.push(id.index());
                pending.extend(nodes[id.index()].operands());
            }
        }
        missing.sort_unstable();
        missing
    }

    fn column(&self, node: &Node, inputs: &[Input]) -> Vec<f64> {
        let halvings = (2 * self.evaluated / NODES_WITH_ALL_CALLS).max(1).ilog2();
        let calls = (CALLS >> halvings).max(FEWEST_CALLS);
        let rounder = Rounder::new(node.format);
        match node.kind {
            Kind::Literal(exact) => vec![node.format.round_wide(exact); calls],
            Kind::Input(index) => (0..calls)
                .map(|call| rounder.round(draw(&inputs[index as usize], index, call)))
                .collect(),
            Kind::Apply(op, operands) => {
                let [a, b, c] = operands.map(|id| self.columns[id.index()].as_slice());
                let function = node.library.function(op, node.format);
                let mut column = vec![0.0; calls];
                let (values, mut call) = (column.as_mut_slice(), 0);
                while call < calls {
                    values[call] = match function {
                        Some(function) => function(a[call], b[call]),
                        None => rounder.apply(op, a[call], b[call], c[call]),
                    };
                    call += 1;
                }
                column
            }
        }
    }
}

/// One call's draw of an input. The first calls are the most extreme, so that they are always kept.
fn draw(input: &Input, index: u32, call: usize) -> f64 {
    if let Some(row) = &input.row {
        let place = Rng::new(row.table.into(), call as u64).next_u64();
        return row.values[place as usize % row.values.len()];
    }
    let mut rng = Rng::new(u64::from(index) | 1 << 32, call as u64);
    let (law, typical) = (&input.law, rng.uniform());
    let tail = DEPTH.powf(1.0 - (call / 8 % 8) as f64 / 8.0) * (0.5 + typical);
    // Three calls in eight push all inputs one way. In two more, each input goes its own way.
    let way = match call % 8 {
        3 | 4 => rng.next_u64() as usize % 6,
        way => way,
    };
    match way {
        0 => law.upper_quantile(tail),
        1 => law.quantile(tail),
        2 => {
            let beside_zero = law.cdf(0.0) + tail.copysign(typical - 0.5);
            law.quantile(beside_zero.clamp(tail, 1.0 - tail))
        }
        _ => law.quantile(typical),
    }
}
