//! `tune`: the fewest variables to keep in their written type.

use crate::args::NameOptions;
use crate::discover::Discovery;
use crate::source::display_line;
use crate::subject::{Kernel, Subject};
use crate::terminal::{self, BOLD, DIM, printable};
use crate::{Exit, unusable};
use probfp_core::wording::grouped;
use probfp_runtime::Format;
use probfp_syntax::{Effort, Error, Overrides, Tuning};

pub fn tune(options: &NameOptions) -> Result<Exit, Error> {
    let discovery = Discovery::named(&options.name, &options.selection)?;
    // The item is for the attribute, whose `precision` leaves the narrow types alone.
    let overrides = Overrides {
        all_types: false,
        ..options.selection.overrides()
    };
    let mut exit = discovery.exit;
    for (index, subject) in discovery.subjects.iter().enumerate() {
        terminal::print(if index == 0 { "" } else { "\n" })?;
        exit = exit.max(tune_one(subject, &overrides)?);
    }
    Ok(exit)
}

fn tune_one(subject: &Subject, overrides: &Overrides) -> Result<Exit, Error> {
    let Kernel::Rust(lowered) = subject.lower(overrides)? else {
        return Err(unusable(
            "`tune` works on Rust functions; for a core, use `formats`",
        ));
    };
    let Some(format) = lowered.precision.filter(|_| lowered.is_analysed) else {
        return Err(Error {
            help: Some("add `precision = f16` to its attribute, or pass `--precision f16`".into()),
            ..unusable(format!(
                "`{}` is not analysed under a `precision`",
                subject.label
            ))
        });
    };
    let tuning = probfp_syntax::tune(&lowered, Effort::Thorough, &|keep| {
        subject.keeping(keep, overrides)
    });
    let finding = match &tuning {
        Some(tuning) => conclusion(
            tuning,
            format,
            lowered.variables.len(),
            overrides.precision.is_some(),
        ),
        None => format!(
            "It does not pass in {format} even with every variable kept.\n\
             Only what computes a variable can be kept: give the other parts names with `let`, or check the contract in f32."
        ),
    };
    terminal::print(&format!(
        "{BOLD}{}{BOLD:#} {DIM}{}{DIM:#}\n\n{finding}\n",
        printable(&subject.label),
        printable(&display_line(&subject.location))
    ))?;
    Ok(if tuning.is_some() {
        Exit::Passed
    } else {
        Exit::Failed
    })
}

/// `names_format` if the attribute does not have this `precision` yet.
fn conclusion(tuning: &Tuning, format: Format, variables: usize, names_format: bool) -> String {
    if tuning.keep.is_empty() {
        return format!("It passes in {format} with no variable kept.");
    }
    let precision = if names_format {
        format!("precision = {format}, ")
    } else {
        String::new()
    };
    format!(
        "    {BOLD}{precision}{}{BOLD:#}\n\nIt passes with {} of its {variables} variables kept{}. {} of {} operations stay in {format}.",
        printable(&tuning.item()),
        tuning.keep.len(),
        if tuning.is_fewest {
            ", the fewest that do"
        } else {
            "; the search ended before it could rule out fewer"
        },
        grouped(tuning.narrow as u64),
        grouped(tuning.operations as u64),
    )
}
