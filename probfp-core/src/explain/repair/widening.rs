//! Advice on formats: the program is rewritten with part of it wider, and checked again.

use super::Draft;
use crate::arithmetic::model::Model;
use crate::explain::advisor::Advisor;
use crate::{Kind, Program, Question, Stage};
use probfp_runtime::{Format, Op, Rounding};
use std::collections::HashMap;

/// The formats worth suggesting, in the order in which they are named.
const SUGGESTED: [Format; 5] = [
    Format::F32,
    Format::BF16,
    Format::F16,
    Format::F8E5M2,
    Format::F64,
];

/// Which of the values in the narrow format are widened.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Line,
    /// The line, and all that is computed from it, up to a narrow result.
    Onward,
    Everything,
}

/// The least widening around `step` that keeps the limit, as the end of a sentence.
pub(crate) fn advice(
    advisor: &mut Advisor,
    step: usize,
    question: Question,
    limit: f64,
) -> Option<String> {
    let (program, exact_inputs) = (advisor.model.program, advisor.model.exact_inputs);
    let narrow = program.nodes[step].format;
    // A conversion says which type is wanted, so only another of its width is any use.
    let is_target = matches!(program.nodes[step].kind, Kind::Apply(Op::Cast, _))
        && (narrow.bits() <= 8 || advisor.model.outputs.contains(&step));
    let is_better = |wide: &&Format| match question {
        _ if narrow != narrow.stored()
            || narrow.saturates()
            || (is_target && wide.bits() > narrow.bits()) =>
        {
            false
        }
        Question::Overflow | Question::Nan if wide.max() > 2.0 * narrow.max() => {
            wide.bits() >= narrow.bits()
        }
        Question::Underflow => wide.min_subnormal() < narrow.min_subnormal(),
        Question::Subnormal => wide.min_normal() < narrow.min_normal(),
        _ => wide.contains(narrow) && wide.mantissa_bits() > narrow.mantissa_bits(),
    };
    let candidates = || SUGGESTED.iter().filter(is_better).copied();
    let mut passes = |wide: Format, extent: Extent| {
        widened(program, step, wide, extent).is_some_and(|program| {
            advisor
                .passes(&Model::new(&program, exact_inputs), &[(question, limit)])
                .is_some()
        })
    };
    // If the first format does not help, a cheaper one will not.
    let first = candidates().next()?;
    let extent = [Extent::Line, Extent::Onward, Extent::Everything]
        .into_iter()
        .find(|&extent| passes(first, extent))?;
    let cheaper = candidates().filter(|wide| wide.bits() < first.bits() && passes(*wide, extent));
    let names: Vec<String> = [first]
        .into_iter()
        .chain(cheaper.take(1))
        .map(|wide| wide.to_string())
        .collect();
    let names = names.join(" or ");
    Some(match extent {
        Extent::Line => format!("this line is computed in {names}"),
        Extent::Onward => format!("this line, and what is computed from it, is in {names}"),
        Extent::Everything => format!("the function uses {names} in place of {narrow}"),
    })
}

fn widened(program: &Program, blamed: usize, wide: Format, extent: Extent) -> Option<Program> {
    let (narrow, line) = (
        program.nodes[blamed].format,
        program.nodes[blamed].site.line,
    );
    let (mut draft, mut casts) = (Draft::of(program), HashMap::new());
    let mut is_changed = Vec::with_capacity(program.nodes.len());
    for (index, node) in program.nodes.iter().enumerate() {
        let follows = node
            .operands()
            .iter()
            .any(|operand| is_changed[operand.index()]);
        let is_chosen = match extent {
            Extent::Everything => true,
            _ if node.stage != Stage::Body => false,
            _ => node.site.line == line || (extent == Extent::Onward && follows),
        };
        let op = if let Kind::Apply(op, _) = node.kind {
            op
        } else {
            Op::Cast
        };
        let is_alike =
            node.format.stored() == narrow.stored() && op.rounding() != Rounding::Logical;

        let format = if is_chosen && is_alike {
            wide
        } else {
            node.format
        };
        is_changed.push(format != node.format);
        draft.node(index).format = format;
        for (position, operand) in node.operands().iter().enumerate() {
            if is_alike
                && op != Op::Cast
                && program.nodes[operand.index()].format.stored() == narrow.stored()
            {
                let key = (*operand, format, node.guard);
                let converted = *casts
                    .entry(key)
                    .or_insert_with(|| draft.converted(operand.index(), index));
                draft.set_operand(index, position, converted);
            }
        }
    }
    for (place, output) in program.outputs.iter().enumerate() {
        if extent != Extent::Everything && is_changed[output.node.index()] {
            let result = draft.apply(Op::Cast, &[output.node.index()], output.node.index());
            draft.node(result).format = narrow;
            draft.set_output(place, result);
        }
    }
    draft.finish()
}
