//! Holds the graph of a program to what the compiled program gave.

use crate::compiler::Results;
use crate::program::Arguments;
use probfp_cargo::Crate;
use probfp_core::{Kind, NodeId, Program};
use probfp_syntax::{Error, Overrides, find_in_crate};
use std::panic;
use std::path::Path;

pub enum Verdict {
    Matched,
    Refused(String),
    Misread(String),
}

pub fn judge(file: &Path, calls: &[Arguments], results: &Results) -> Verdict {
    let program = match panic::catch_unwind(|| read(file)) {
        Ok(Ok(program)) => program,
        Ok(Err(error)) if !error.message.starts_with("internal error") => {
            return Verdict::Refused(error.message);
        }
        Ok(Err(error)) => return Verdict::Misread(error.message),
        Err(_) => return Verdict::Misread("the reader panicked".into()),
    };
    let mut is_compared = false;
    for (&arguments, compiled) in calls.iter().zip(results) {
        let (Some(compiled), Some(read)) = (compiled, evaluate(&program, arguments)) else {
            continue;
        };
        let is_same = |(&a, b): (&f32, &f64)| {
            f64::from(a).to_bits() == b.to_bits() || a.is_nan() && b.is_nan()
        };
        if compiled.len() != read.len() || !compiled.iter().zip(&read).all(is_same) {
            let compiled = Vec::from_iter(compiled.iter().copied().map(f64::from));
            return Verdict::Misread(format!(
                "at {arguments:?} rustc gives {compiled:?}, and the graph {read:?}"
            ));
        }
        is_compared = true;
    }
    match is_compared {
        true => Verdict::Matched,
        false => Verdict::Refused("every call panics, or is not described by the graph".into()),
    }
}

fn read(file: &Path) -> Result<Program, Error> {
    let functions = find_in_crate(&Crate::alone(file))?;
    Ok(functions[0].lower(&Overrides::default())?.program)
}

/// The outputs of one call, unless the graph does not describe it or Rust leaves it open.
fn evaluate(program: &Program, (x, y, n): Arguments) -> Option<Vec<f64>> {
    let holds =
        |guard: Option<NodeId>, values: &[f64]| guard.is_none_or(|id| values[id.index()] != 0.0);
    let mut values: Vec<f64> = Vec::new();
    for node in &program.nodes {
        values.push(match node.kind {
            Kind::Input(index) => match &*program.inputs[index as usize].name {
                "x" => x.into(),
                "y" => y.into(),
                _ => n.into(),
            },
            Kind::Literal(exact) => node.format.round_wide(exact),
            Kind::Apply(op, operands) => {
                let [a, b, c] = operands.map(|id| values[id.index()]);
                if op.is_open(a, b) && holds(node.guard, &values) {
                    return None;
                }
                node.library.apply(op, node.format, a, b, c)
            }
        });
    }
    let present = program
        .outputs
        .iter()
        .filter(|output| holds(output.guard, &values));
    let is_unread = program.unread.is_some() && holds(program.unread, &values);
    (!is_unread).then(|| present.map(|output| values[output.node.index()]).collect())
}
