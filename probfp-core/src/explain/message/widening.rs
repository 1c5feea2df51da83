//! Advice on formats: the program is rewritten with part of it wider, and checked again.

use crate::arithmetic::model::Model;
use crate::explain::advisor::Advisor;
use crate::{Builder, Kind, NodeId, Output, Program, Question, Stage, TooManyOperations};
use probfp_runtime::{Format, Op, Rounding};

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
pub(super) fn advice(
    advisor: &mut Advisor,
    step: usize,
    question: Question,
    limit: f64,
) -> Option<String> {
    let (program, exact_inputs) = (advisor.model.program, advisor.model.exact_inputs);
    let narrow = program.nodes[step].format;
    let is_better = |wide: &&Format| match question {
        Question::Overflow | Question::Nan if wide.max() > 2.0 * narrow.max() => {
            wide.bits() >= narrow.bits()
        }
        Question::Underflow => wide.min_subnormal() < narrow.min_subnormal(),
        _ => wide.contains(narrow) && wide.mantissa_bits() > narrow.mantissa_bits(),
    };
    let candidates = || SUGGESTED.iter().filter(is_better).copied();
    let mut passes = |wide: Format, extent: Extent| {
        let widened = widened(program, step, wide, extent).ok();
        widened.is_some_and(|program| {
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

fn widened(
    program: &Program,
    blamed: usize,
    wide: Format,
    extent: Extent,
) -> Result<Program, TooManyOperations> {
    let (narrow, line) = (
        program.nodes[blamed].format,
        program.nodes[blamed].site.line,
    );
    let mut builder = Builder::default();
    let mut ids: Vec<NodeId> = Vec::with_capacity(program.nodes.len());
    let mut is_changed = Vec::with_capacity(program.nodes.len());
    let body = program
        .nodes
        .iter()
        .position(|node| node.stage == Stage::Body);
    let mut arguments = Vec::new();
    for (index, node) in program.nodes.iter().enumerate() {
        if body == Some(index) && index > 0 {
            builder.end_arguments(&arguments);
        }
        let follows = node
            .operands()
            .iter()
            .any(|operand| is_changed[operand.index()]);
        let is_chosen = match node.kind {
            _ if extent == Extent::Everything => true,
            Kind::Input(_) => false,
            _ if node.stage != Stage::Body => false,
            _ => node.site.line == line || (extent == Extent::Onward && follows),
        };
        let is_logical =
            matches!(node.kind, Kind::Apply(op, _) if op.rounding() == Rounding::Logical);
        let format = if is_chosen && node.format == narrow && !is_logical {
            wide
        } else {
            node.format
        };
        is_changed.push(format != node.format);
        builder.set_guard(node.guard.map(|guard| ids[guard.index()]));
        ids.push(match node.kind {
            Kind::Input(input) => {
                builder.input(program.inputs[input as usize].clone(), format, node.site)?
            }
            Kind::Literal(exact) => builder.literal(exact, format, node.site)?,
            Kind::Apply(op, _) => {
                let mut operands = Vec::new();
                for operand in node.operands() {
                    let (id, is_alike) = (
                        ids[operand.index()],
                        program.nodes[operand.index()].format == node.format,
                    );
                    let converts = is_alike && !is_logical && op != Op::Cast;
                    operands.push(if converts {
                        builder.apply(Op::Cast, &[id], format, node.site)?
                    } else {
                        id
                    });
                }
                builder.function(node.library, op, &operands, format, node.site)?
            }
        });
        arguments.extend(ids.last().filter(|_| node.stage == Stage::Argument));
    }
    if body.is_none() {
        builder.end_arguments(&arguments);
    }
    for place in &program.given_up {
        builder.set_guard(Some(ids[place.guard.index()]));
        builder.give_up(place.reason, place.site)?;
    }
    let mut outputs = Vec::new();
    for output in &program.outputs {
        let (id, node) = (ids[output.node.index()], program.nodes[output.node.index()]);
        let guard = node.guard;
        builder.set_guard(guard.map(|guard| ids[guard.index()]));
        let node = if extent == Extent::Everything {
            id
        } else {
            builder.apply(Op::Cast, &[id], node.format, node.site)?
        };
        outputs.push(Output {
            path: output.path.clone(),
            node,
            guard: guard.map(|guard| ids[guard.index()]),
        });
    }
    program
        .assumption
        .into_iter()
        .for_each(|node| builder.assume(ids[node.index()]));
    Ok(builder.finish(program.name.clone(), outputs))
}
