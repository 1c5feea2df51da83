//! Random programs on vectors: sums, filters, butterflies, normalisations, layers and products.

use super::generator::pick;
use super::kernel::{Kernel, SITE};
use crate::{NodeId, Program};
use probfp_runtime::{Distribution, Format, Op, Rng};

const WEIGHTS: [f64; 8] = [1.0, -1.0, 0.5, 0.3, -0.7, 1.9, 0.01, 0.0];

/// Where a random kernel gets its inputs.
pub(super) struct Supply<'a> {
    pub laws: &'a [Distribution],
    pub stored: Format,
    /// How many more inputs it may draw.
    pub left: usize,
}

struct Generator<'a> {
    kernel: Kernel,
    rng: &'a mut Rng,
    supply: Supply<'a>,
}

/// A few layers on a vector of this length.
pub(super) fn program<'a>(
    rng: &'a mut Rng,
    supply: Supply<'a>,
    length: usize,
    format: Format,
) -> Program {
    let mut generator = Generator {
        kernel: Kernel::new(format),
        rng,
        supply,
    };
    let mut values = generator.fresh(length, &[]);
    for _ in 0..pick(generator.rng, &[0, 0, 1, 1, 2]) {
        values = generator.layer(&values);
    }
    if generator.rng.uniform() < 0.7 {
        values = vec![generator.reduction(&values)];
    } else {
        values = generator.layer(&values);
    }
    if generator.rng.uniform() < 0.3 {
        values = generator.elementwise(&values);
    }
    if generator.rng.uniform() < 0.4 {
        let Generator { kernel, rng, .. } = &mut generator;
        let (stretch, narrow) = (
            pick(rng, &[1.0, 8.0, 30.0]),
            pick(rng, &[Format::F8E4M3, Format::ieee(4, 6).unwrap()]),
        );
        values = kernel.map(&values, |kernel, x| kernel.with(Op::Mul, x, stretch));
        kernel.format = narrow;
        values = kernel.map(&values, |kernel, x| kernel.apply(Op::Cast, &[x]));
    }
    values.reverse();
    generator.kernel.finish(&values[..values.len().min(3)])
}

impl Generator<'_> {
    /// New inputs, or else these values in another order.
    fn fresh(&mut self, count: usize, others: &[NodeId]) -> Vec<NodeId> {
        if count > self.supply.left || (!others.is_empty() && self.rng.uniform() < 0.15) {
            return others.iter().copied().cycle().skip(1).take(count).collect();
        }
        self.supply.left -= count;
        let laws = self.supply.laws;
        // The first law is the favourite, so that it meets itself.
        let law = &laws[if self.rng.uniform() < 0.4 {
            0
        } else {
            self.rng.next_u64() as usize % laws.len()
        }];
        self.kernel.inputs(law, count, self.supply.stored)
    }

    fn coin(&mut self) -> bool {
        self.rng.uniform() < 0.5
    }

    fn layer(&mut self, values: &[NodeId]) -> Vec<NodeId> {
        let is_fused = self.coin();
        match self.rng.next_u64() % 10 {
            9 => self.kernel.log_shares(values),
            0 | 1 => self.elementwise(values),
            2 => {
                let (others, op) = (
                    self.fresh(values.len(), values),
                    pick(self.rng, &[Op::Mul, Op::Add, Op::Sub, Op::Max]),
                );
                values
                    .iter()
                    .zip(others)
                    .map(|(&a, b)| self.kernel.apply(op, &[a, b]))
                    .collect()
            }
            3 => self.filter(values),
            4 => self.butterflies(values),
            5 => self.shares(values),
            6 => {
                let (centred, squares) = match self.coin() {
                    true => self.kernel.deviations(values, is_fused),
                    false => (values.to_vec(), self.kernel.dot(values, values, is_fused)),
                };
                let mean = self.kernel.with(Op::Div, squares, values.len() as f64);
                let raised = self.kernel.with(Op::Add, mean, 0.01);
                let root = self.kernel.apply(Op::Sqrt, &[raised]);
                self.kernel
                    .map(&centred, |kernel, x| kernel.apply(Op::Div, &[x, root]))
            }
            _ => {
                let (rows, has_bias) = (values.len().min(12), self.coin());
                let (weights, biases) = (
                    self.fresh(rows * values.len(), values),
                    self.fresh(rows, values),
                );
                let row = |(row, bias): (&[NodeId], NodeId)| {
                    let sum = self.kernel.dot(row, values, is_fused);
                    if has_bias {
                        self.kernel.apply(Op::Add, &[sum, bias])
                    } else {
                        sum
                    }
                };
                let sums: Vec<NodeId> = weights.chunks(values.len()).zip(biases).map(row).collect();
                if self.coin() {
                    self.elementwise(&sums)
                } else {
                    sums
                }
            }
        }
    }

    fn elementwise(&mut self, values: &[NodeId]) -> Vec<NodeId> {
        let (kind, number) = (self.rng.next_u64() % 9, pick(self.rng, &WEIGHTS));
        let function = pick(
            self.rng,
            &[
                Op::Tanh,
                Op::Abs,
                Op::Sin,
                Op::Exp,
                Op::Cbrt,
                Op::Round,
                Op::Neg,
            ],
        );
        self.kernel.map(values, |kernel, x| match kind {
            0 => kernel.with(Op::Max, x, 0.0),
            1 => kernel.apply(Op::Mul, &[x, x]),
            2 => kernel.with(Op::Add, x, number),
            3 => kernel.with(Op::Mul, x, number),
            4 => {
                let gate = kernel.apply(function, &[x]);
                kernel.apply(Op::Mul, &[x, gate])
            }
            5 => {
                let is_negative = kernel.with(Op::Lt, x, 0.0);
                let guard = kernel.builder.branch(is_negative, false, SITE).unwrap();
                kernel.builder.set_guard(Some(guard));
                let root = kernel.apply(Op::Sqrt, &[x]);
                kernel.builder.set_guard(None);
                kernel.apply(Op::Select, &[is_negative, x, root])
            }
            _ => kernel.apply(function, &[x]),
        })
    }

    fn filter(&mut self, values: &[NodeId]) -> Vec<NodeId> {
        let (first, second) = pick(
            self.rng,
            &[(1.0, 0.0), (0.9, 0.0), (1.1, -0.4), (-0.5, 0.3)],
        );
        let mut state = [self.kernel.number(0.0); 2];
        self.kernel.map(values, |kernel, x| {
            let parts = [
                kernel.with(Op::Mul, state[0], first),
                kernel.with(Op::Mul, state[1], second),
                x,
            ];
            state = [kernel.fold(Op::Add, &parts), state[0]];
            state[0]
        })
    }

    fn butterflies(&mut self, values: &[NodeId]) -> Vec<NodeId> {
        let mut values = values.to_vec();
        for distance in [1, 2, 4] {
            let twiddle = pick(self.rng, &WEIGHTS);
            for low in (0..values.len().saturating_sub(distance)).filter(|low| low & distance == 0)
            {
                let pair = [
                    values[low],
                    self.kernel.with(Op::Mul, values[low + distance], twiddle),
                ];
                [values[low], values[low + distance]] =
                    [Op::Add, Op::Sub].map(|op| self.kernel.apply(op, &pair));
            }
        }
        values
    }

    /// Each term's part of a sum, as in a softmax.
    fn shares(&mut self, values: &[NodeId]) -> Vec<NodeId> {
        let (kind, by_reciprocal) = (self.rng.next_u64() % 4, self.coin());
        let greatest = self.kernel.fold(Op::Max, values);
        let terms = self.kernel.map(values, |kernel, x| match kind {
            0 => kernel.apply(Op::Abs, &[x]),
            1 => kernel.apply(Op::Exp, &[x]),
            _ => {
                let shifted = kernel.apply(Op::Sub, &[x, greatest]);
                let power = kernel.with(Op::Mul, shifted, [1.0, 0.6][kind as usize % 2]);
                kernel.apply(Op::Exp, &[power])
            }
        });
        let total = self.kernel.fold(Op::Add, &terms);
        let total = if kind == 0 {
            self.kernel.with(Op::Add, total, 0.1)
        } else {
            total
        };
        let one = self.kernel.number(1.0);
        self.kernel.map(&terms, |kernel, term| match by_reciprocal {
            true => {
                let reciprocal = kernel.apply(Op::Div, &[one, total]);
                kernel.apply(Op::Mul, &[term, reciprocal])
            }
            false => kernel.apply(Op::Div, &[term, total]),
        })
    }

    fn reduction(&mut self, values: &[NodeId]) -> NodeId {
        let is_fused = self.coin();
        match self.rng.next_u64() % 10 {
            0 => self.kernel.fold(Op::Add, values),
            1 => {
                let weights = self
                    .kernel
                    .map(values, |kernel, _| kernel.number(pick(self.rng, &WEIGHTS)));
                self.kernel.dot(values, &weights, is_fused)
            }
            2 => self.kernel.deviations(values, is_fused).1,
            3 => {
                let (op, shift) = (
                    pick(self.rng, &[Op::Mul, Op::Mul, Op::Div]),
                    pick(self.rng, &[0.0, 1.0, 1.0]),
                );
                let factors = self.kernel.map(values, |kernel, x| {
                    let small = kernel.with(Op::Mul, x, 1.0 - 0.9 * shift);
                    kernel.with(Op::Add, small, shift)
                });
                self.kernel.fold(op, &factors)
            }
            4 => {
                let (top, bottom) =
                    values.split_at(values.len().div_ceil(2).min(values.len() - 1).max(1));
                let sums = [top, if bottom.is_empty() { top } else { bottom }]
                    .map(|part| self.kernel.fold(Op::Add, part));
                self.kernel
                    .apply(pick(self.rng, &[Op::Div, Op::Mul, Op::Hypot]), &sums)
            }
            6 => {
                let (squares, sum) = (
                    self.kernel.dot(values, values, is_fused),
                    self.kernel.fold(Op::Add, values),
                );
                let square = self.kernel.apply(Op::Mul, &[sum, sum]);
                let part = self.kernel.with(Op::Div, square, values.len() as f64);
                self.kernel.apply(Op::Sub, &[squares, part])
            }
            7 => self.kernel.running_squares(values),
            5 => {
                let (shares, others) = (self.shares(values), self.fresh(values.len(), values));
                self.kernel.dot(&shares, &others, is_fused)
            }
            _ => {
                let others = self.fresh(values.len(), values);
                self.kernel.dot(values, &others, is_fused)
            }
        }
    }
}
