//! From the attribute and its function to the tokens that replace them.

use crate::cache::Cache;
use crate::item::Item;
use crate::{data_files, diagnostics, rustdoc};
use probfp_core::Outcome;
use probfp_syntax::{
    Annotated, Invocation, Level, Location, Lowered, Overrides, Placement, offer_keep,
};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::panic::{self, AssertUnwindSafe};

use std::{env, iter, mem};

/// The item is always emitted, so that one mistake causes one error.
pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let invocation = Invocation::new(arguments, item.clone());
    let errors: TokenStream = match invocation.lower(&Overrides::default()) {
        Ok(all) => match all
            .into_iter()
            .map(Checked::new)
            .collect::<Result<Vec<_>, _>>()
        {
            Ok(methods) if invocation.is_for_methods() => {
                return iter::once(item)
                    .chain(methods.iter().map(Checked::test))
                    .collect();
            }
            Ok(functions) => {
                return functions.into_iter().fold(item, |item, mut function| {
                    function.offer_keep(&invocation);
                    function.emit(&invocation, Item::new(item))
                });
            }
            Err(message) => diagnostics::error(whole_attribute(), &message),
        },
        Err(error) => iter::once(&error)
            .chain(&error.others)
            .map(|error| diagnostics::error(invocation.spans(&error.origin), &error.to_string()))
            .collect(),
    };
    if invocation.is_too_deep() {
        let item = Item::new(item).without_body();
        return quote!(#item #errors);
    }
    quote!(#item #errors)
}

fn decide(lowered: &Lowered) -> Result<Outcome, String> {
    let Lowered {
        program, contract, ..
    } = lowered;
    let check = || probfp_core::check(program, contract);
    let cached = || match Cache::open() {
        Some(cache) => cache.get_or_insert_with(program, contract, check),
        None => check(),
    };
    panic::catch_unwind(AssertUnwindSafe(cached)).map_err(|payload| {
        let cause = payload
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(payload.downcast_ref().copied());
        format!(
            "internal error: probfp failed to check `{}`: {}",
            program.name,
            cause.unwrap_or("no cause is known")
        )
    })
}

fn whole_attribute() -> (Span, Span) {
    (Span::call_site(), Span::call_site())
}

/// The compiler names files from its working directory.
fn as_shown_by_rustc(location: &Location) -> Location {
    let folder = env::current_dir().unwrap_or_default();
    let file = location.file.strip_prefix(folder).unwrap_or(&location.file);
    Location {
        file: file.into(),
        ..*location
    }
}

struct Checked {
    function: Annotated,
    /// For each of its places, unless it has `analysis = false`.
    outcomes: Vec<Option<Outcome>>,
}

impl Checked {
    fn new(function: Annotated) -> Result<Self, String> {
        let outcomes = function
            .lowered
            .iter()
            .map(|lowered| lowered.is_analysed.then(|| decide(lowered)).transpose());
        Ok(Self {
            outcomes: outcomes.collect::<Result<_, _>>()?,
            function,
        })
    }

    fn offer_keep(&mut self, invocation: &Invocation) {
        for (place, (lowered, outcome)) in self
            .function
            .lowered
            .iter()
            .zip(&mut self.outcomes)
            .enumerate()
        {
            let lower = |keep| {
                let overrides = Overrides {
                    keep: Some(keep),
                    ..Overrides::default()
                };
                invocation
                    .lower(&overrides)
                    .ok()?
                    .pop()?
                    .lowered
                    .into_iter()
                    .nth(place)
            };
            outcome
                .iter_mut()
                .for_each(|outcome| offer_keep(lowered, outcome, &lower));
        }
    }

    fn emit(&self, invocation: &Invocation, mut item: Item) -> TokenStream {
        let (places, mut support) = (&self.function.lowered, TokenStream::new());
        for (lowered, outcome) in places.iter().zip(&self.outcomes) {
            support.extend([
                lowered.assertions(),
                data_files::dependencies(&lowered.data_files),
            ]);
            support.extend(lowered.warnings.iter().map(|message| {
                diagnostics::warning(whole_attribute(), message, &item.allowances())
            }));
            let module = Some(&*lowered.module)
                .filter(|_| places.iter().any(|other| other.module != lowered.module));
            support.extend(
                outcome.iter().map(|outcome| {
                    messages(invocation, lowered, outcome, module, &item.allowances())
                }),
            );
        }
        if places
            .iter()
            .any(|lowered| lowered.placement == Placement::Associated)
        {
            item.nest(mem::take(&mut support));
        }
        // Which of several places this is cannot be told, and the figures may differ between them.
        let outcome = self.outcomes[0].as_ref().filter(|_| places.len() == 1);
        item.push_attributes(rustdoc::attributes(&places[0], outcome));
        let test = self.test();
        quote!(#item #support #test)
    }

    fn test(&self) -> TokenStream {
        self.function.generated_test(&self.outcomes)
    }
}

/// `module` is given where the function stands in several.
fn messages(
    invocation: &Invocation,
    lowered: &Lowered,
    outcome: &Outcome,
    module: Option<&str>,
    allowances: &TokenStream,
) -> TokenStream {
    let problems = outcome.problems.iter().map(|problem| {
        let (origin, mut problem) = (lowered.blame(problem.blame), problem.clone());
        let place = origin
            .elsewhere
            .iter()
            .map(|location| format!("the operation is at {}", as_shown_by_rustc(location)));
        let module = module.map(|module| {
            format!(
                "this is the function in `{}`",
                format!("crate::{module}").trim_end_matches(':')
            )
        });
        problem.notes.splice(..0, place.chain(module));
        let (spans, message) = (invocation.spans(origin), problem.to_string());
        match lowered.level {
            Level::Deny => diagnostics::error(spans, &message),
            Level::Warn => diagnostics::warning(spans, &message, allowances),
        }
    });
    problems
        .chain(
            outcome
                .warnings
                .iter()
                .map(|message| diagnostics::warning(whole_attribute(), message, allowances)),
        )
        .collect()
}
