//! Repairs that put one function of the library in place of a formula with the same real value.

use super::{Draft, Fault, Repair};
use probfp_runtime::Op;

/// Edits the draft, if the formula ends at this step.
type Rule = fn(&Fault, &mut Draft, usize) -> Option<()>;

const RULES: [(Op, Rule, &str); 5] = [
    (
        Op::Sqrt,
        hypot,
        "`a.hypot(b)` in place of `(a * a + b * b).sqrt()`",
    ),
    (
        Op::Sub,
        |fault, draft, step| exp_m1(fault, draft, step, 0),
        "`x.exp_m1()` in place of `x.exp() - 1.0`",
    ),
    (
        Op::Sub,
        |fault, draft, step| exp_m1(fault, draft, step, 1),
        "`-x.exp_m1()` in place of `1.0 - x.exp()`",
    ),
    (
        Op::Ln,
        |fault, draft, step| ln_1p(fault, draft, step, Op::Add),
        "`x.ln_1p()` in place of `(1.0 + x).ln()`",
    ),
    (
        Op::Ln,
        |fault, draft, step| ln_1p(fault, draft, step, Op::Sub),
        "`(-x).ln_1p()` in place of `(1.0 - x).ln()`",
    ),
];

/// Each rule, wherever it applies.
pub(super) fn all(fault: &Fault) -> Vec<Repair> {
    let repair = |&(op, rule, words): &(Op, Rule, &str)| {
        fault.steps_of(op).next()?;
        let mut draft = Draft::of(fault.program());
        let edits = fault
            .steps_of(op)
            .filter_map(|step| rule(fault, &mut draft, step))
            .count();
        (edits > 0).then(|| Repair {
            draft,
            words: format!("with {words}"),
        })
    };
    RULES.iter().filter_map(repair).collect()
}

fn hypot(fault: &Fault, draft: &mut Draft, root: usize) -> Option<()> {
    let steps = &fault.model.tape.steps;
    let sum = Some(&steps[fault.operand(root, 0)]).filter(|sum| sum.op() == Op::Add)?;
    let base = |square: usize| match steps[square].operands {
        [a, b, _] if a == b && steps[square].op() == Op::Mul => Some(a),
        _ => None,
    };
    let sides =
        [base(sum.operands[0])?, base(sum.operands[1])?].map(|side| draft.converted(side, root));
    draft.wrap(root, |draft, old| draft.apply(Op::Hypot, &sides, old));
    Some(())
}

/// The exponential is the operand at `position`.
fn exp_m1(fault: &Fault, draft: &mut Draft, difference: usize, position: usize) -> Option<()> {
    let (steps, power) = (&fault.model.tape.steps, fault.operand(difference, position));
    let other = &steps[steps[difference].operands[1 - position]];
    (steps[power].op() == Op::Exp && other.constant == Some(1.0)).then_some(())?;
    let excess = draft.apply(Op::ExpM1, &[steps[power].operands[0]], power);
    draft.wrap(difference, |draft, old| {
        let excess = draft.apply(Op::Cast, &[excess], old);
        if position == 0 {
            excess
        } else {
            draft.apply(Op::Neg, &[excess], old)
        }
    });
    Some(())
}

fn ln_1p(fault: &Fault, draft: &mut Draft, logarithm: usize, op: Op) -> Option<()> {
    let steps = &fault.model.tape.steps;
    let sum = Some(&steps[fault.operand(logarithm, 0)]).filter(|sum| sum.op() == op)?;
    let [a, b, _] = sum.operands;
    let small = match (steps[a].constant, steps[b].constant) {
        (Some(1.0), _) => b,
        (_, Some(1.0)) if op == Op::Add => a,
        _ => return None,
    };
    let small = draft.converted(small, logarithm);
    draft.wrap(logarithm, |draft, old| {
        let small = if op == Op::Sub {
            draft.apply(Op::Neg, &[small], old)
        } else {
            small
        };
        draft.apply(Op::Ln1p, &[small], old)
    });
    Some(())
}
