//! Writes a term, or the value in question, as a formula over inputs and sums.

use super::layout::{Atom, Role};
use super::state::{Exponential, Kind, Monomial, Reading, Summary};
use crate::arithmetic::interval::{INF, Interval};
use crate::methods::tails::laws::{Node, Sign, Variable};
use crate::program::step::{Action, Step};
use probfp_runtime::Op;

/// A formula opens no more steps than this. Of those beyond, only the range is used.
const MAX_STEPS: usize = 32;
/// A sum of at most this many terms is opened within a term.
pub(super) const SHORT_SUM: usize = 4;
/// The trial in which all symmetric sources change sign.
const ALL_SOURCES: u64 = 1 << 63;

/// How a formula treats what it meets.
#[derive(Clone, Default)]
pub(super) struct Rules {
    /// The sources of which only the range may be used, in order.
    pub contexts: Vec<usize>,
    /// The long sums that are opened all the same, in order.
    pub opened: Vec<usize>,
    /// Whether each sum that is no context is a normal value times the scale.
    pub is_conditioned: bool,
    pub is_error: bool,
    /// Whether short sums are sources too.
    pub keeps_short_sums: bool,
}

/// A bit for each trial, in which one source or all change sign.
#[derive(Clone, Copy)]
struct Parity {
    /// The trials in which the node changes sign, and those in which it stays as it is.
    odd: u64,
    even: u64,
}

const EVEN: Parity = Parity { odd: 0, even: !0 };

/// A formula under construction.
#[derive(Default)]
pub(super) struct Draft {
    pub nodes: Vec<Node>,
    /// The step and the node of each source.
    pub sources: Vec<(usize, usize)>,
    /// Whether it depends on more than its sources.
    pub is_foreign: bool,
    parities: Vec<Parity>,
    /// The node of each step so far.
    emitted: Vec<(usize, usize)>,
    opened: usize,
    /// The trials whose change of sign other steps may see.
    exposed: u64,
}

impl Draft {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.sources.clear();
        self.parities.clear();
        self.emitted.clear();
        (self.is_foreign, self.opened, self.exposed) = (false, 0, ALL_SOURCES);
    }

    /// What is known of the last node's sign, where `is_private` tells that only one sum reads it.
    pub fn sign(&self, is_private: bool) -> Sign {
        let odd = self.parities.last().map_or(0, |parity| parity.odd);
        match self.is_foreign {
            false if odd != 0 => Sign::Fair,
            true if is_private && odd & !self.exposed != 0 => Sign::Blind,
            _ => Sign::Unknown,
        }
    }

    pub fn atom(&mut self, reading: &Reading, rules: &Rules, atom: Atom) -> usize {
        match atom {
            Atom::Value(step) => self.step(reading, rules, step),
            Atom::Bounded(step) => self.context(reading, step),
            Atom::Product(step) => {
                let [a, b, _] = reading.steps[step].operands;
                let operands = [self.step(reading, rules, a), self.step(reading, rules, b)];
                self.exact(reading, Op::Mul, operands)
            }
            Atom::Square(step, centre) => {
                let mut distance = self.step(reading, rules, step);
                if centre != 0.0 {
                    distance = self.with_number(reading, Op::Sub, distance, centre);
                }
                self.exact(reading, Op::Mul, [distance; 2])
            }
            Atom::Logarithm(step, floor) => {
                let value = self.step(reading, rules, step);
                let size = self.exact(reading, Op::Abs, [value; 2]);
                let raised = self.with_number(reading, Op::Max, size, floor);
                self.exact(reading, Op::Ln, [raised; 2])
            }
            Atom::Monomial(index) => self.monomial(reading, rules, &reading.monomials[index]),
        }
    }

    fn monomial(&mut self, reading: &Reading, rules: &Rules, monomial: &Monomial) -> usize {
        let mut factors: Vec<usize> = monomial
            .factors
            .iter()
            .map(|&factor| self.step(reading, rules, factor))
            .collect();
        if let Some(Exponential {
            argument: Some(argument),
            rate,
            ..
        }) = monomial.exponential
        {
            let argument = self.step(reading, rules, argument);
            let power = self.with_number(reading, Op::Mul, argument, rate);
            factors.push(self.exact(reading, Op::Exp, [power; 2]));
        }
        if let Some((steps, number)) = &monomial.bracket {
            let inner = steps
                .iter()
                .map(|&step| self.step(reading, rules, step))
                .collect();
            let product = self.product(reading, inner);
            factors.push(self.with_number(reading, Op::Add, product, *number));
        }
        self.product(reading, factors)
    }

    fn product(&mut self, reading: &Reading, factors: Vec<usize>) -> usize {
        let product = factors
            .into_iter()
            .reduce(|a, b| self.exact(reading, Op::Mul, [a, b]));
        product.unwrap_or_else(|| self.number(1.0))
    }

    /// An operation in real arithmetic, for which that of `f64` stands with its error.
    pub fn exact(&mut self, reading: &Reading, op: Op, [a, b]: [usize; 2]) -> usize {
        self.apply(Step::new(Action::Apply(op), [a, b, a], reading.double))
    }

    pub fn with_number(&mut self, reading: &Reading, op: Op, node: usize, number: f64) -> usize {
        let number = self.number(number);
        self.exact(reading, op, [node, number])
    }

    /// The node of a step's value.
    pub fn step(&mut self, reading: &Reading, rules: &Rules, index: usize) -> usize {
        let mut rest = self.emitted.as_slice();
        while let [(step, node), tail @ ..] = rest {
            if *step == index {
                return *node;
            }
            rest = tail;
        }
        let step = &reading.steps[index];
        let is_context = !rules.contexts.is_empty() && rules.contexts.binary_search(&index).is_ok();
        let node = match (step.action, &reading.summaries.as_slice()[index]) {
            _ if is_context && !rules.opened.is_empty() => self.coarse_context(reading, index),
            _ if step.constant.is_some() || is_context => self.context(reading, index),
            (_, Some(_)) if rules.opened.binary_search(&index).is_ok() => {
                self.operation(reading, rules, index)
            }
            (Action::Draw(input), _) => match reading.input(input) {
                Some((variable, is_symmetric)) => self.source(index, variable, is_symmetric),
                None => self.context(reading, index),
            },
            (_, Some(summary)) if summary.terms > SHORT_SUM || rules.keeps_short_sums => {
                self.sum(reading, rules, index, summary)
            }
            _ if self.opened >= MAX_STEPS
                || reading.layout.roles.as_slice()[index] == Role::Opaque =>
            {
                self.context(reading, index)
            }
            _ => self.operation(reading, rules, index),
        };
        if reading.layout.uses.as_slice()[index] > 1 {
            self.exposed |= !self.parities.as_slice()[node].even;
        }
        self.emitted.push((index, node));
        node
    }

    /// A step's operation on its operands, whatever else is known of its value.
    pub fn operation(&mut self, reading: &Reading, rules: &Rules, index: usize) -> usize {
        self.opened += 1;
        let (mut step, mut position) = (reading.steps[index], 0);
        let has_hints =
            reading.model.tape.knowledge.0.as_slice()[index].is_some() && !rules.is_error;
        while position < step.arity {
            let operand = step.operands[position];
            let mut node = self.step(reading, rules, operand);
            if has_hints {
                let narrowed = reading.enclosure.operands[index][position];
                node = self.within(reading, node, narrowed, reading.range(operand));
            }
            step.operands[position] = node;
            position += 1;
        }
        while position < 3 {
            (step.operands[position], position) = (step.operands[0], position + 1);
        }
        step.is_given &= reading.model.exact_inputs;
        self.apply(step)
    }

    /// A node's value, as it is known to lie in `narrowed` rather than all over `whole`.
    fn within(
        &mut self,
        reading: &Reading,
        node: usize,
        narrowed: Interval,
        whole: Interval,
    ) -> usize {
        if narrowed == whole || !narrowed.has_numbers() || narrowed.nan {
            return node;
        }
        let low = self.number(if narrowed.lo > whole.lo {
            narrowed.lo
        } else {
            -INF
        });
        let high = self.number(if narrowed.hi < whole.hi {
            narrowed.hi
        } else {
            INF
        });
        self.apply(Step::new(
            Action::Apply(Op::Clamp),
            [node, low, high],
            reading.double,
        ))
    }

    fn sum(&mut self, reading: &Reading, rules: &Rules, index: usize, summary: &Summary) -> usize {
        if rules.is_conditioned {
            return self.normal(reading, rules, index);
        }
        self.is_foreign |= !summary.is_own;
        let source = self.source(index, summary.variable, summary.is_symmetric);
        self.exposed |= !self.parities[source].even;
        let Kind::Logarithm { signs } = summary.kind else {
            return source;
        };
        let size = self.exact(reading, Op::Exp, [source; 2]);
        self.is_foreign |= signs.lo != signs.hi;
        let signs = self.push(Node::Bounded(signs, 0.0), EVEN);
        self.exact(reading, Op::Mul, [size, signs])
    }

    /// A sum as the scale times a standard normal value, plus its other terms and its rounding.
    fn normal(&mut self, reading: &Reading, rules: &Rules, index: usize) -> usize {
        let Some(Some(normal)) = reading.normals.get(&index) else {
            return self.context(reading, index);
        };
        let standard = self.source(index, normal.standard, false);
        let scale = self.push(Node::Scale, EVEN);
        let mut sum = self.exact(reading, Op::Mul, [standard, scale]);
        for &(step, gain) in &normal.others {
            let value = self.step(reading, rules, step);
            let term = self.with_number(reading, Op::Mul, value, gain);
            sum = self.exact(reading, Op::Add, [sum, term]);
        }
        // The rounding may be as bad as its range allows for each sign of the other sources.
        let offset = self.push(
            Node::Bounded(normal.offset, 0.0),
            Parity { odd: 0, even: 0 },
        );
        self.exact(reading, Op::Add, [sum, offset])
    }

    fn source(&mut self, step: usize, variable: Variable, is_symmetric: bool) -> usize {
        let has_trial = is_symmetric && self.sources.len() < 63;
        let odd = if has_trial {
            1 << self.sources.len() | ALL_SOURCES
        } else {
            0
        };
        self.sources.push((step, self.nodes.len()));
        self.push(Node::Source(variable), Parity { odd, even: !odd })
    }

    fn context(&mut self, reading: &Reading, step: usize) -> usize {
        // A step that never runs has no value that matters.
        let range = Some(reading.range(step)).filter(|range| !range.is_empty());
        self.is_foreign |= reading.steps[step].constant.is_none();
        self.push(
            Node::Bounded(range.unwrap_or(Interval::point(0.0)), reading.error(step)),
            EVEN,
        )
    }

    /// A context with its range rounded outwards, so that terms whose contexts differ little have one recipe.
    fn coarse_context(&mut self, reading: &Reading, step: usize) -> usize {
        let node = self.context(reading, step);
        if let Node::Bounded(range, _) = &mut self.nodes[node] {
            let unit = ((range.hi - range.lo).log2().floor() - 2.0).exp2();
            if unit.is_normal() {
                (range.lo, range.hi) = (
                    ((range.lo / unit).floor() - 0.5) * unit,
                    ((range.hi / unit).ceil() + 0.5) * unit,
                );
            }
        }
        node
    }

    fn number(&mut self, number: f64) -> usize {
        self.push(Node::Bounded(Interval::point(number), 0.0), EVEN)
    }

    /// Rounding to nearest treats both signs alike. A platform's library is not trusted to.
    fn apply(&mut self, step: Step) -> usize {
        let parities = self.parities.as_slice();
        let [a, b, c] = [
            parities[step.operands[0]],
            parities[step.operands[1]],
            parities[step.operands[2]],
        ];
        let product = Parity {
            odd: a.odd & b.even | a.even & b.odd,
            even: a.odd & b.odd | a.even & b.even,
        };
        let parity = match step.op() {
            Op::Cast | Op::Neg => a,
            Op::Abs => Parity {
                odd: 0,
                even: a.odd | a.even,
            },
            Op::Mul | Op::Div => product,
            Op::Add | Op::Sub => Parity {
                odd: a.odd & b.odd,
                even: a.even & b.even,
            },
            Op::MulAdd => Parity {
                odd: product.odd & c.odd,
                even: product.even & c.even,
            },
            _ => Parity {
                odd: 0,
                even: a.even & b.even & c.even,
            },
        };
        self.push(Node::Apply(step), parity)
    }

    fn push(&mut self, node: Node, parity: Parity) -> usize {
        self.nodes.push(node);
        self.parities.push(parity);
        self.nodes.len() - 1
    }
}
