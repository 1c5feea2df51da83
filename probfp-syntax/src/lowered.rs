//! What lowering takes and gives, for the macro and the command line alike.

use crate::emit::{TestSource, test_function};
use crate::{Level, Origin};
use probfp_core::{Blame, Contract, Outcome, Program, Question, RowColumn, Site};
use probfp_runtime::{Distribution, Format};
use proc_macro2::TokenStream;
use std::mem::discriminant;
use std::path::PathBuf;
use std::sync::Arc;

/// Changes to what an attribute says.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// Replaces `precision`.
    pub precision: Option<Format>,
    /// Applies `precision` to the `half` and softfloat types too.
    pub all_types: bool,
    /// Replaces `keep`.
    pub keep: Option<Vec<String>>,
    /// Items such as `x ~ normal(0, 1)`. Each replaces or supplies the law of the parameter that
    /// it names, and is ignored by a function without one. Files are relative to the working
    /// directory.
    pub inputs: Vec<String>,
}

/// Where a function stands, which decides what can be emitted beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    /// In a module: any item, a test included.
    Module,
    /// In a function body: any item but a test.
    Body,
    /// In an `impl` block or a trait, or at an unknown place: only statements in its own body.
    Associated,
}

/// The law that an item gives to one name.
#[derive(Clone, Debug)]
pub struct NamedLaw {
    /// The name left of `~`.
    pub name: String,
    /// Its law; the marginal one if it is drawn as part of a row. An expression has none.
    pub law: Option<Arc<Distribution>>,
    /// Set for `(x, y) ~ empirical(…)`.
    pub row: Option<RowColumn>,
}

/// An annotated function, ready for the analysis.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lowered {
    /// The function with its input laws.
    pub program: Program,
    /// What it promises.
    pub contract: Contract,
    /// What a broken contract does to the build.
    pub level: Level,
    /// Whether the attribute asks for a generated test.
    pub test: bool,
    /// False under `analysis = false`, where the program is empty and only the test checks the contract.
    pub is_analysed: bool,
    /// Why no generated test runs the compiled function, if none does.
    pub untested: Option<String>,
    /// The laws of the inputs, as items.
    pub inputs: Vec<String>,
    /// Whether `output` or any `max_…` item was written.
    pub has_bounds: bool,
    /// The what-if format in force.
    pub precision: Option<Format>,
    /// The variables that keep their written type under it.
    pub keep: Vec<String>,
    /// Those that could, the parameters last.
    pub variables: Vec<String>,
    /// The text of the function that error is measured from.
    pub reference: Option<String>,
    /// Where the function stands.
    pub placement: Placement,
    /// The absolute paths of the data files that were read.
    pub data_files: Vec<PathBuf>,
    /// Where a data file has another reading than the one that was taken.
    pub warnings: Vec<String>,
    pub(crate) attribute: Origin,
    pub(crate) items: Vec<(Question, Origin)>,
    pub(crate) sites: Vec<Origin>,
    pub(crate) assertions: String,
    /// The path of its module within the crate.
    pub module: String,
    pub(crate) test_source: Option<TestSource>,
}

impl Lowered {
    /// Where a site of [`Lowered::program`] was written.
    pub fn site(&self, site: Site) -> &Origin {
        self.sites
            .get(site.span as usize)
            .unwrap_or(&self.attribute)
    }

    /// Where a message should point.
    pub fn blame(&self, blame: Blame) -> &Origin {
        match blame {
            Blame::Site(site) => self.site(site),
            Blame::Item(question) => self
                .items
                .iter()
                .find(|(asked, _)| discriminant(asked) == discriminant(&question))
                .map_or(&self.attribute, |(_, origin)| origin),
        }
    }

    /// `const _` items which assert that types are what the analysis took them for. They go first in the function's body.
    pub fn assertions(&self) -> TokenStream {
        tokens(&self.assertions)
    }
}

/// An annotated function, as it is in each place where the compiler may have met its tokens.
pub struct Annotated {
    pub(crate) test_name: String,
    /// One for each place. A file or a macro that is used twice gives two.
    pub lowered: Vec<Lowered>,
}

impl Annotated {
    /// The generated test, under `#[cfg(test)]`, given the outcome in each place that was analysed.
    /// It is empty where none is wanted or possible.
    pub fn generated_test(&self, outcomes: &[Option<Outcome>]) -> TokenStream {
        let sources: Vec<_> = self
            .lowered
            .iter()
            .zip(outcomes)
            .filter_map(|(lowered, outcome)| {
                Some((lowered, lowered.test_source.as_ref()?, outcome))
            })
            .collect();
        match (path_of_probfp(), sources.first()) {
            (Some(probfp), Some((_, first, _)))
                if sources
                    .iter()
                    .all(|(_, source, _)| source.call == first.call) =>
            {
                let blocks: Vec<_> = sources
                    .iter()
                    .map(|(lowered, source, outcome)| {
                        (&*lowered.module, source.statements(outcome.as_ref()))
                    })
                    .collect();
                tokens(&test_function(&self.test_name, &blocks).replace("$probfp", &probfp))
            }
            _ => TokenStream::new(),
        }
    }
}

/// As the crate that is being compiled knows it, if it does.
pub fn path_of_probfp() -> Option<String> {
    let name = probfp_cargo::Crate::compiling().map_or(Some("probfp".into()), |krate| {
        krate.name_of_package("probfp")
    });
    name.map(|name| format!("::r#{name}"))
}

pub fn tokens(text: &str) -> TokenStream {
    // `proc_macro2` would lex it twice, once unoptimised.
    let tokens = match proc_macro::is_available() {
        true => text
            .parse::<proc_macro::TokenStream>()
            .ok()
            .map(TokenStream::from),
        false => text.parse().ok(),
    };
    tokens.unwrap_or_else(|| {
        self::tokens("::core::compile_error!(\"internal error: probfp wrote invalid code\");")
    })
}
