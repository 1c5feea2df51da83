//! Repairs that move values into range by a power of two, which rounds nothing, and undo that later.

use super::fine::real_results;
use super::{Draft, Fault, Repair};
use crate::arithmetic::model::Model;
use crate::explain::wording::listed;
use crate::program::step::Action;
use crate::{Question, Stage};
use probfp_runtime::Op;

/// The powers beyond the least that cures the examples, which are seldom the worst calls.
const MARGINS: [i32; 3] = [0, 1, 3];
/// No format is helped by more.
const MOST_POWER: i32 = 64;

pub(super) fn by_power_of_two(fault: &Fault) -> Vec<Repair> {
    let signs: &[i32] = match fault.question {
        // Values that vanish lead to both as well.
        Question::Overflow | Question::Nan => &[-1, 1],
        Question::Underflow | Question::Subnormal => &[1],
        _ => &[],
    };
    let ways: [fn(&Fault, i32) -> Option<Repair>; 2] = [around_conversion, around_function];
    let mut repairs = Vec::new();
    for (way, &sign) in ways
        .iter()
        .flat_map(|way| signs.iter().map(move |sign| (way, sign)))
    {
        let cures = |power: i32| {
            let program = way(fault, sign * power).and_then(|repair| repair.draft.finish());
            program.is_some_and(|program| fault.is_cured_in(&Model::new(&program, false)))
        };
        let mut doublings = std::iter::successors(Some(1), |power| Some(2 * power))
            .take_while(|&power| power <= MOST_POWER);
        if let Some(enough) = way(fault, sign).and_then(|_| doublings.find(|&power| cures(power))) {
            let between: Vec<i32> = (enough / 2 + 1..=enough).collect();
            let least = between[between.partition_point(|&power| power < enough && !cures(power))];
            repairs.extend(
                MARGINS
                    .iter()
                    .filter_map(|margin| way(fault, sign * (least + margin))),
            );
        }
    }
    repairs
}

/// Scales what the blamed conversion takes, and what is converted back from its format.
fn around_conversion(fault: &Fault, power: i32) -> Option<Repair> {
    let steps = &fault.model.tape.steps;
    let format = Some(&steps[fault.step])
        .filter(|step| step.action == Action::Apply(Op::Cast))?
        .rounder
        .format
        .stored();
    let (mut draft, mut is_scaled) = (Draft::of(fault.program()), vec![false; steps.len()]);
    for step in fault.alike() {
        let value = steps[step].operands[0];
        let scaled = draft.with_constants(Op::Mul, value, &[2f64.powi(power)], value);
        draft.set_operand(step, 0, scaled);
        is_scaled[step] = true;
    }
    let mut is_undone = false;
    for (index, step) in steps.iter().enumerate() {
        if step.operands().iter().any(|&operand| is_scaled[operand]) {
            if step.rounder.format.stored() == format {
                is_scaled[index] = true;
            } else if step.op() == Op::Cast {
                draft.wrap(index, |draft, old| {
                    draft.with_constants(Op::Mul, old, &[2f64.powi(-power)], old)
                });
                is_undone = true;
            }
        }
    }
    let words = format!(
        "if the value is {} before this conversion, and {} once it is converted back",
        scaled(power),
        scaled(-power)
    );
    is_undone.then_some(Repair { draft, words })
}

/// Scales the parameters that the blamed step depends on, and the results by as much as that moves them.
fn around_function(fault: &Fault, power: i32) -> Option<Repair> {
    let (model, program) = (fault.model, fault.program());
    let (steps, cone) = (&model.tape.steps, model.tape.cone([fault.step]));
    let parameter = |step: usize| match steps[step].action {
        Action::Draw(input) if !steps[step].is_whole => Some(program.inputs[input].parameter()),
        _ => None,
    };
    let mut names: Vec<&str> = (0..fault.step)
        .filter(|&step| cone[step])
        .filter_map(parameter)
        .collect();
    names.dedup();
    let inputs = || {
        (0..steps.len()).filter(|&step| parameter(step).is_some_and(|name| names.contains(&name)))
    };
    // The function cannot undo that, so the words would mislead.
    let before = program
        .nodes
        .iter()
        .filter(|node| matches!(node.stage, Stage::Setup | Stage::Argument));
    let feeds_another_argument = before
        .flat_map(|node| node.operands())
        .any(|operand| parameter(operand.index()).is_some_and(|name| names.contains(&name)));
    if names.is_empty()
        || program.has_reference()
        || inputs().any(|step| program.nodes[step].stage != Stage::Entry)
        || feeds_another_argument
    {
        return None;
    }

    // The degree of the function, if it has one: what doubling those parameters does to a result.
    let draws = fault.calls.first()?;
    let doubled = |(input, &draw): (usize, &f64)| {
        if names.contains(&program.inputs[input].parameter()) {
            2.0 * draw
        } else {
            draw
        }
    };
    let results = real_results(model, draws).into_iter().zip(real_results(
        model,
        &draws.iter().enumerate().map(doubled).collect::<Vec<_>>(),
    ));
    let degree = results
        .map(|(before, after)| (after / before).log2())
        .find(|degree| degree.is_finite())?;
    let undoing =
        -power * Some(degree.round()).filter(|whole| (whole - degree).abs() < 0.1)? as i32;

    let mut draft = Draft::of(program);
    let mut outputs: Vec<usize> = model
        .outputs
        .iter()
        .copied()
        .filter(|_| undoing != 0)
        .collect();
    outputs.sort_unstable();
    outputs.dedup();
    for (step, power) in inputs()
        .map(|step| (step, power))
        .chain(outputs.into_iter().map(|step| (step, undoing)))
    {
        draft.wrap(step, |draft, old| {
            draft.with_constants(Op::Mul, old, &[2f64.powi(power)], old)
        });
    }
    let are = if names.len() == 1 { "is" } else { "are" };
    let result = if undoing == 0 {
        String::new()
    } else {
        format!(", and the result is {}", scaled(undoing))
    };
    Some(Repair {
        draft,
        words: format!(
            "if {} {are} first {}{result}",
            listed(&names),
            scaled(power)
        ),
    })
}

fn scaled(power: i32) -> String {
    let verb = if power < 0 { "divided" } else { "multiplied" };
    match power.abs() {
        size @ ..=20 => format!("{verb} by {}", 1 << size),
        size => format!("{verb} by 2^{size}"),
    }
}
