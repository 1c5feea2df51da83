//! Puts a core's program together: input laws, precondition and body.

use super::definition::{Argument, Definition};
use super::evaluate::{Array, Evaluator, Value};
use super::precondition::{Bounds, Precondition, is_vacuous};
use super::{Fault, Library, Lowered};
use crate::subject::split_input;
use probfp_core::{Contract, Input, NodeId, Output, RowColumn};
use probfp_runtime::{Distribution, Format};
use probfp_syntax::{Overrides, parse_input};
use std::sync::Arc;

/// One number of an argument.
struct Slot<'a> {
    argument: &'a Argument<'a>,
    name: String,
}

pub fn lower<'a>(
    library: &'a Library,
    core: &'a Definition<'a>,
    name: String,
    overrides: &Overrides,
) -> Result<Lowered, Fault> {
    let format = core
        .properties
        .format(overrides.precision)?
        .unwrap_or(Format::F64);
    let slots = slots(core);
    let start = |inputs: Vec<Input>| {
        let mut evaluator = Evaluator::new(library, format, overrides.precision);
        let format_of = |argument: &Argument| argument.format.unwrap_or(format);
        bind_arguments(&mut evaluator, core, inputs, format_of).map(|nodes| (evaluator, nodes))
    };
    // Drafts are built before the laws are known. That of the body comes first, so that a loop
    // is reported rather than the unbounded argument that counts its steps.
    let any = Bounds {
        low: 0.0,
        high: 1.0,
    };
    let placeholders: Vec<Input> = slots
        .iter()
        .map(|slot| uniform(slot, any))
        .collect::<Result<_, _>>()?;
    start(placeholders.clone())?.0.numbers(core.body)?;

    let mut draft = Evaluator::new(library, Format::F64, Some(Format::F64));
    bind_arguments(&mut draft, core, placeholders, |_| Format::F64)?;
    let pre = core.properties.get(":pre")?;
    let root = pre.map(|pre| draft.truth(pre)).transpose()?;
    let mut precondition = Precondition::split(draft, root, slots.len())?;
    let inputs = laws(&slots, &mut precondition, &overrides.inputs)?;

    let (mut evaluator, input_nodes) = start(inputs)?;
    precondition.assume_in(&mut evaluator, &input_nodes)?;
    let Array { shape, nodes } = evaluator.numbers(core.body)?;
    let outputs = paths(&shape)
        .zip(&*nodes)
        .map(|(path, &node)| Output {
            path,
            node,
            guard: None,
        })
        .collect();
    let program = evaluator.builder.finish(name, outputs);
    if let Some(pre) = pre
        && is_vacuous(&program)
    {
        let message = "`:pre` holds for fewer than one in 100,000 draws of the inputs";
        return Err(Fault::new(pre.span, message).help("narrow their ranges to where it holds"));
    }
    Ok(Lowered {
        program,
        contract: Contract::default(),
        keyword: core.keyword.origin(&library.file),
        sites: evaluator
            .sites
            .spans
            .iter()
            .map(|span| span.origin(&library.file))
            .collect(),
    })
}

fn slots<'a>(core: &'a Definition<'a>) -> Vec<Slot<'a>> {
    let of = |argument: &'a Argument<'a>| {
        paths(&argument.shape).map(move |path| Slot {
            argument,
            name: format!("{}{path}", argument.name),
        })
    };
    core.arguments.iter().flat_map(of).collect()
}

/// `[0][0]`, `[0][1]` and so on, in row-major order.
fn paths(shape: &[usize]) -> impl Iterator<Item = String> {
    (0..shape.iter().product()).map(move |mut rest: usize| {
        let mut indices = Vec::new();
        for length in shape.iter().rev() {
            indices.push(format!("[{}]", rest % length));
            rest /= length;
        }
        indices.into_iter().rev().collect()
    })
}

/// Adds the inputs and gives their nodes.
fn bind_arguments<'a>(
    evaluator: &mut Evaluator<'a>,
    core: &Definition<'a>,
    inputs: Vec<Input>,
    format_of: impl Fn(&Argument) -> Format,
) -> Result<Vec<NodeId>, Fault> {
    let (mut inputs, mut all) = (inputs.into_iter(), Vec::new());
    for argument in &core.arguments {
        let first = all.len();
        for input in inputs.by_ref().take(argument.shape.iter().product()) {
            all.push(evaluator.build(argument.span, |builder, site| {
                builder.input(input, format_of(argument), site)
            })?);
        }
        evaluator.bind(
            argument.name,
            Value::Numbers(Array {
                shape: argument.shape[..].into(),
                nodes: all[first..].into(),
            }),
        );
    }
    Ok(all)
}

/// Each input's law: from the last of `items` that names it, or else uniform over its range.
fn laws(
    slots: &[Slot],
    precondition: &mut Precondition,
    items: &[String],
) -> Result<Vec<Input>, Fault> {
    let mut given = vec![None; slots.len()];
    for (table, item) in items.iter().enumerate() {
        for (index, input) in inputs_of(item, table as u32, slots)? {
            given[index] = Some(input);
        }
    }
    precondition.propagate(|index| given[index].is_none());
    let ranges = slots.iter().zip(&precondition.bounds);
    given
        .into_iter()
        .zip(ranges)
        .map(|(given, (slot, &bounds))| given.map_or_else(|| uniform(slot, bounds), Ok))
        .collect()
}

/// The inputs that one `--input` sets, each with its index in `slots`.
fn inputs_of(item: &str, table: u32, slots: &[Slot]) -> Result<Vec<(usize, Input)>, Fault> {
    let (names, law) = split_input(item).unwrap_or_default();
    let Some(first) = slots
        .iter()
        .find(|slot| names.contains(&slot.argument.name))
    else {
        return Ok(Vec::new());
    };
    let fault = |message: &str| {
        Fault::new(
            first.argument.span,
            format!("in `--input '{item}'`: {message}"),
        )
    };
    // FPCore has names that Rust has not, such as `t*`.
    let parsed = parse_input(&if names.len() == 1 {
        format!("x ~ {law}")
    } else {
        item.to_owned()
    });
    let parsed = parsed.map_err(|error| Fault {
        help: error.help,
        ..fault(&error.message)
    })?;
    let mut inputs = Vec::new();
    for (index, slot) in slots.iter().enumerate() {
        let Some((_, named)) = names
            .iter()
            .zip(&parsed)
            .find(|(name, _)| **name == slot.argument.name)
        else {
            continue;
        };
        if named.row.is_some() && !slot.argument.shape.is_empty() {
            return Err(fault("a row holds numbers, not arrays"));
        }
        let row = named.row.clone().map(|row| RowColumn { table, ..row });
        inputs.push((
            index,
            Input {
                name: slot.name.clone(),
                law: named
                    .law
                    .clone()
                    .ok_or_else(|| fault("an input of a core is one law"))?,
                is_bool: false,
                row,
            },
        ));
    }
    Ok(inputs)
}

fn uniform(slot: &Slot, Bounds { low, high }: Bounds) -> Result<Input, Fault> {
    let fault = |problem: &str| {
        Fault::new(
            slot.argument.span,
            format!("`{}` has {problem} in `:pre`", slot.name),
        )
    };
    let unbounded = |problem| {
        let name = slot.argument.name;
        Err(fault(problem).help(format!(
            "bound it there, or pass a law such as --input '{name} ~ uniform(1, 2)'"
        )))
    };
    let law = match (low.is_finite(), high.is_finite()) {
        (false, false) => return unbounded("no range"),
        (false, true) => return unbounded("no lower bound"),
        (true, false) => return unbounded("no upper bound"),
        _ if low == high => Distribution::named("constant", &[low]),
        _ => Distribution::named("uniform", &[low, high]),
    };
    let law = Arc::new(law.map_err(|error| fault(&format!("an unusable range ({error})")))?);
    Ok(Input {
        name: slot.name.clone(),
        law,
        is_bool: false,
        row: None,
    })
}
