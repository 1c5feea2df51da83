//! Builds programs from operations on vectors.

use crate::{Builder, Input, NodeId, Output, Program, Site};
use probfp_runtime::{Distribution, Format, Op};
use std::sync::Arc;

pub(super) const SITE: Site = Site { span: 0, line: 0 };

/// A program under construction, with the format that it computes in.
pub(super) struct Kernel {
    pub builder: Builder,
    pub format: Format,
    inputs: usize,
}

impl Kernel {
    pub fn new(format: Format) -> Self {
        Self {
            builder: Builder::default(),
            format,
            inputs: 0,
        }
    }

    /// Inputs that are drawn in `stored`, and converted.
    pub fn inputs(&mut self, law: &Distribution, count: usize, stored: Format) -> Vec<NodeId> {
        let law = Arc::new(law.clone());
        let input = |_| {
            self.inputs += 1;
            let input = Input {
                name: format!("x{}", self.inputs),
                law: Arc::clone(&law),
                is_bool: false,
                row: None,
            };
            let input = self.builder.input(input, stored, SITE).unwrap();
            self.apply(Op::Cast, &[input])
        };
        (0..count).map(input).collect()
    }

    pub fn apply(&mut self, op: Op, operands: &[NodeId]) -> NodeId {
        let format = if op == Op::Lt {
            Format::F64
        } else {
            self.format
        };
        self.builder.apply(op, operands, format, SITE).unwrap()
    }

    pub fn number(&mut self, number: f64) -> NodeId {
        self.builder
            .literal(number.into(), self.format, SITE)
            .unwrap()
    }

    pub fn with(&mut self, op: Op, value: NodeId, number: f64) -> NodeId {
        let number = self.number(number);
        self.apply(op, &[value, number])
    }

    pub fn map(
        &mut self,
        values: &[NodeId],
        mut map: impl FnMut(&mut Self, NodeId) -> NodeId,
    ) -> Vec<NodeId> {
        values.iter().map(|&value| map(self, value)).collect()
    }

    pub fn fold(&mut self, op: Op, values: &[NodeId]) -> NodeId {
        values
            .iter()
            .copied()
            .reduce(|a, b| self.apply(op, &[a, b]))
            .unwrap()
    }

    pub fn dot(&mut self, a: &[NodeId], b: &[NodeId], is_fused: bool) -> NodeId {
        let zero = self.number(0.0);
        a.iter().zip(b).fold(zero, |sum, (&a, &b)| match is_fused {
            true => self.apply(Op::MulAdd, &[a, b, sum]),
            false => {
                let product = self.apply(Op::Mul, &[a, b]);
                self.apply(Op::Add, &[sum, product])
            }
        })
    }

    /// The deviations from the mean, and the sum of their squares.
    pub fn deviations(&mut self, values: &[NodeId], is_fused: bool) -> (Vec<NodeId>, NodeId) {
        let sum = self.fold(Op::Add, values);
        let mean = self.with(Op::Div, sum, values.len() as f64);
        let deviations = self.map(values, |kernel, x| kernel.apply(Op::Sub, &[x, mean]));
        let squares = self.dot(&deviations, &deviations, is_fused);
        (deviations, squares)
    }

    /// The squared deviations, from a running mean.
    pub fn running_squares(&mut self, values: &[NodeId]) -> NodeId {
        let [mut mean, mut squares] = [self.number(0.0); 2];
        for (&x, count) in values.iter().zip(1..) {
            let before = self.apply(Op::Sub, &[x, mean]);
            let share = self.with(Op::Div, before, f64::from(count));
            mean = self.apply(Op::Add, &[mean, share]);
            let after = self.apply(Op::Sub, &[x, mean]);
            squares = self.apply(Op::MulAdd, &[before, after, squares]);
        }
        squares
    }

    /// A log-softmax.
    pub fn log_shares(&mut self, values: &[NodeId]) -> Vec<NodeId> {
        let greatest = self.fold(Op::Max, values);
        let shifted = self.map(values, |kernel, x| kernel.apply(Op::Sub, &[x, greatest]));
        let powers = self.map(&shifted, |kernel, x| kernel.apply(Op::Exp, &[x]));
        let total = self.fold(Op::Add, &powers);
        let logarithm = self.apply(Op::Ln, &[total]);
        self.map(&shifted, |kernel, x| kernel.apply(Op::Sub, &[x, logarithm]))
    }

    pub fn finish(self, results: &[NodeId]) -> Program {
        let output = |&node| Output {
            path: String::new(),
            node,
            guard: None,
        };
        self.builder
            .finish("kernel", results.iter().map(output).collect())
    }
}
