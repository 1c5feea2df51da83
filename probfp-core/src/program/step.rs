//! One node of a tape.

use crate::program::rounder::Rounder;
use probfp_runtime::{Format, Library, LibraryFunction, Op, Rounding, Wide};

/// What a step does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Action {
    /// Rounds the draw of this input.
    Draw(usize),
    Literal(Wide),
    Apply(Op),
}

/// An event that an operation can raise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    Overflow,
    Underflow,
    Subnormal,
}

/// One node. Its fields are plain, since a method call costs as much as an operation here.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub action: Action,
    /// Those past `arity` repeat the first; a leaf has its own index.
    pub operands: [usize; 3],
    pub arity: usize,
    pub guard: Option<usize>,
    pub rounder: Rounder,
    /// The format of the first operand; `f64` for a draw.
    pub source: Format,
    /// The value, if it depends on no input.
    pub constant: Option<f64>,
    pub library: Library,
    /// The library's own code for it, which replaces rounding once.
    pub function: Option<LibraryFunction>,
    /// Whether its overflows and underflows count.
    pub has_events: bool,
    /// Whether a subnormal value of it does.
    pub has_subnormals: bool,
    /// Whether `exact_inputs` takes its rounded value for the real one.
    pub is_given: bool,
    /// Whether every finite value is a whole number.
    pub is_whole: bool,
    /// Whether it is a draw from a law that has an infinity among its values.
    pub draws_infinity: bool,
}

impl Step {
    /// A step of the function's body that nothing is known about.
    pub fn new(action: Action, operands: [usize; 3], rounder: Rounder) -> Self {
        Self {
            action,
            operands,
            arity: if let Action::Apply(op) = action {
                op.arity()
            } else {
                0
            },
            guard: None,
            rounder,
            source: Format::F64,
            constant: None,
            library: Library::Ideal,
            function: None,
            has_events: true,
            has_subnormals: true,
            is_given: false,
            is_whole: false,
            draws_infinity: false,
        }
    }

    /// The rounded result for these operands.
    #[inline(always)]
    pub fn apply(&self, a: f64, b: f64, c: f64) -> f64 {
        match self.function {
            Some(function) => self.rounder.flush(function(a, b)),
            None => self.rounder.apply(self.op(), a, b, c),
        }
    }

    /// Whether it is the draw of a finite real, which may still be too large for an `f64`.
    pub fn is_finite_draw(&self) -> bool {
        self.is_draw() && !self.draws_infinity
    }

    pub fn operands(&self) -> &[usize] {
        &self.operands[..self.arity]
    }

    /// The operation that gives the value; a leaf is a cast of a real number.
    #[inline(always)]
    pub fn op(&self) -> Op {
        match self.action {
            Action::Apply(op) => op,
            Action::Draw(_) | Action::Literal(_) => Op::Cast,
        }
    }

    #[inline(always)]
    pub fn is_draw(&self) -> bool {
        matches!(self.action, Action::Draw(_))
    }

    /// Whether the operands have the formats that the interval rules take for granted.
    pub(super) fn fits(&self, earlier: &[Self]) -> bool {
        let [a, b, c] = self.operands;
        let fits = |operand: usize| {
            earlier[operand].rounder.format.stored() == self.rounder.format.stored()
        };
        match self.op() {
            Op::Select => fits(b) && fits(c),
            Op::Powi | Op::RepeatedPower | Op::Against => fits(a),
            Op::ToBits | Op::FromBits => true,
            op => {
                matches!((op, op.rounding()), (Op::Cast, _) | (_, Rounding::Logical))
                    || (fits(a) && fits(b) && fits(c))
            }
        }
    }

    /// Whether these operands and their result amount to `event`.
    pub fn raises(&self, event: Event, [a, b, c]: [f64; 3], result: f64) -> bool {
        match event {
            Event::Subnormal => self.has_subnormals && self.rounder.format.is_subnormal(result),
            _ if !self.has_events => false,
            Event::Overflow if self.is_finite_draw() => !result.is_finite(),
            Event::Overflow => self.op().overflows(a, b, c, result),
            Event::Underflow if matches!(self.action, Action::Literal(exact) if exact.lo != 0.0) => {
                result == 0.0
            }
            Event::Underflow => self.op().underflows(a, b, c, result),
        }
    }
}
