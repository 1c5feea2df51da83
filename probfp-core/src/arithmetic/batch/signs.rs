//! The signs that Rust leaves open: that of a NaN, and that of the lesser or greater of two zeros.
//!
//! A batch takes one of the choices, so a call in which a step shows such a sign is in doubt.

use super::{Batch, Doubted};
use crate::program::step::Step;
use probfp_runtime::{Op, Rounding};

/// The work of looking at one call.
const LOOK_COST: u64 = 8;

/// What a batch has to look for at a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Signs {
    Ignored,
    /// A `min` or `max` whose sign of zero a later step may show.
    Tie,
    /// It shows the sign of a NaN, or of a zero that may come from a tie.
    Shown,
}

/// Which of the first two operands have their sign shown by `op` when they are zero.
fn shown_zeros(op: Op) -> [bool; 2] {
    match op {
        Op::IsSignNegative | Op::ToBits | Op::Signum | Op::Powi | Op::Powf => [true, false],
        Op::Div | Op::Copysign => [false, true],
        Op::Atan2 => [true, true],
        _ => [false, false],
    }
}

/// Whether the sign of a zero operand can become that of a zero result.
fn passes_zeros(step: &Step) -> bool {
    match step.op() {
        Op::Abs | Op::Exp | Op::Exp2 | Op::Cos | Op::Cosh | Op::Hypot => false,
        Op::Mul => step.operands[0] != step.operands[1],
        op => step.arity > 0 && !matches!(op.rounding(), Rounding::Logical) && !op.is_on_bits(),
    }
}

/// The role of each step.
pub(super) fn roles(steps: &[Step]) -> Vec<Signs> {
    let can_be_zero = |index: usize| steps[index].constant.is_none_or(|value| value == 0.0);
    let can_tie = |step: &Step| {
        matches!(step.op(), Op::Min | Op::Max)
            && can_be_zero(step.operands[0])
            && can_be_zero(step.operands[1])
    };
    let shows_nan =
        |step: &Step| matches!(step.op(), Op::IsSignNegative | Op::ToBits | Op::Copysign);
    let mut roles = vec![Signs::Ignored; steps.len()];
    if !steps.iter().any(|step| can_tie(step) || shows_nan(step)) {
        return roles;
    }
    let mut follows_tie = vec![false; steps.len()];
    for (index, step) in steps.iter().enumerate() {
        let [a, b, c] = step.operands;
        follows_tie[index] = can_tie(step)
            || ((follows_tie[a] || follows_tie[b] || follows_tie[c]) && passes_zeros(step));
    }
    let mut is_shown = vec![false; steps.len()];
    for (index, step) in steps.iter().enumerate().rev() {
        let ([a, b, c], [shows_a, shows_b]) = (step.operands, shown_zeros(step.op()));
        if is_shown[index] && passes_zeros(step) {
            (is_shown[a], is_shown[b], is_shown[c]) = (true, true, true);
        }
        is_shown[a] |= shows_a;
        is_shown[b] |= shows_b;
        if shows_nan(step) || (shows_a && follows_tie[a]) || (shows_b && follows_tie[b]) {
            roles[index] = Signs::Shown;
        } else if is_shown[index] && can_tie(step) {
            roles[index] = Signs::Tie;
        }
    }
    roles
}

impl Batch<'_> {
    /// Looks at the operands of a step that has just run.
    pub(super) fn watch_signs(&mut self, index: usize, signs: Signs) {
        let (step, lanes) = (&self.model.tape.steps[index], self.lanes());
        let (op, [shows_a, shows_b]) = (step.op(), shown_zeros(step.op()));
        let (a, b) = (
            self.column(step.operands[0]).as_flattened(),
            self.column(step.operands[1]).as_flattened(),
        );
        let (a_mask, b_mask, has_ties) = (a.len() - 1, b.len() - 1, !self.tied.is_empty());
        let (mut found, mut lane) = (Vec::new(), 0);
        while lane < lanes {
            let (x, y) = (a[lane & a_mask], b[lane & b_mask]);
            // In nearly all calls neither is zero or NaN, which their product shows.
            let is_usual = x * x * y * y > 0.0;
            if !is_usual {
                let shows_zero = (shows_a && x == 0.0) || (shows_b && y == 0.0);
                if (op.is_open(x, y) || (shows_zero && has_ties && self.tied[lane]))
                    && self.runs(index, lane)
                {
                    found.push(lane);
                }
            }
            lane += 1;
        }
        self.work += LOOK_COST * lanes as u64;
        for lane in found {
            if signs == Signs::Tie {
                self.tied.resize(lanes, false);
                self.tied[lane] = true;
            } else {
                self.doubted.push(Doubted { lane, step: index });
            }
        }
    }
}
