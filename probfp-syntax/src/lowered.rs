//! What lowering takes and gives, for the macro and the command line alike.

use crate::Origin;
use crate::emit::TestSource;
use probfp_core::{Blame, Contract, Program, Question, RowColumn, Site};
use probfp_runtime::{Distribution, Format};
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
    /// Items such as `x ~ normal(0, 1)`. Each replaces or supplies the law of the parameter that
    /// it names, and is ignored by a function without one. Files are relative to the working
    /// directory.
    pub inputs: Vec<String>,
}

/// What a broken contract does to the build.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    /// It is an error.
    #[default]
    Deny,
    /// It is a warning.
    Warn,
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
    /// Its law; the marginal one if it is drawn as part of a row.
    pub law: Arc<Distribution>,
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
    /// Whether `output` or any `max_…` item was written.
    pub has_bounds: bool,
    /// The what-if format in force.
    pub precision: Option<Format>,
    /// Where the function stands.
    pub placement: Placement,
    /// The absolute paths of the data files that were read.
    pub data_files: Vec<PathBuf>,
    pub(crate) attribute: Origin,
    pub(crate) items: Vec<(Question, Origin)>,
    pub(crate) sites: Vec<Origin>,
    pub(crate) assertions: String,
    pub(crate) test_source: Option<(String, TestSource)>,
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
}
