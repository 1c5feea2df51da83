//! What the commands analyse: a Rust function or an FPCore core, behind one face.

use crate::fpcore::{self, Core};
use probfp_core::{Blame, Contract, Program, Site};
use probfp_runtime::Format;
use probfp_syntax::{Error, Function, Level, Location, Origin, Overrides, Recording};

/// A function or core that was found in a file.
pub struct Subject {
    pub name: String,
    /// The name behind those of its modules and type; a core's identifier.
    pub path: String,
    /// What is shown for it: the name, or the path where two have one name.
    pub label: String,
    pub location: Location,
    /// All of its text.
    pub extent: Location,
    definition: Definition,
}

enum Definition {
    Rust(Function),
    Core(Core),
}

impl From<Function> for Subject {
    fn from(function: Function) -> Self {
        Self {
            name: function.name.clone(),
            path: function.path.clone(),
            label: function.name.clone(),
            location: function.location.clone(),
            extent: function.extent.clone(),
            definition: Definition::Rust(function),
        }
    }
}

impl From<Core> for Subject {
    fn from(core: Core) -> Self {
        Self {
            name: core.name(),
            path: core.identifier().map_or_else(|| core.name(), str::to_owned),
            label: core.name(),
            location: core.keyword(),
            extent: core.extent(),
            definition: Definition::Core(core),
        }
    }
}

impl Subject {
    pub fn is_core(&self) -> bool {
        matches!(self.definition, Definition::Core(_))
    }

    /// Whether `name` is its name, its path or the end of its path.
    pub fn is_called(&self, name: &str) -> bool {
        let name = name.strip_prefix("crate::").unwrap_or(name);
        self.name == name || self.path == name || self.path.ends_with(&format!("::{name}"))
    }

    /// Whether it has this parameter, or is a function that cannot be read and so may have.
    pub fn has_parameter(&self, name: &str, overrides: &Overrides) -> bool {
        match &self.definition {
            Definition::Core(core) => core.has_argument(name),
            Definition::Rust(function) => function.lower(overrides).map_or(true, |lowered| {
                let mut rests = lowered
                    .program
                    .inputs
                    .iter()
                    .filter_map(|input| input.name.strip_prefix(name));
                rests.any(|rest| rest.is_empty() || rest.starts_with(['[', '.']))
            }),
        }
    }

    /// A Rust function with these variables kept in place of its own.
    pub fn keeping(
        &self,
        keep: Vec<String>,
        overrides: &Overrides,
    ) -> Option<probfp_syntax::Lowered> {
        let Definition::Rust(function) = &self.definition else {
            return None;
        };
        function
            .lower(&Overrides {
                keep: Some(keep),
                ..overrides.clone()
            })
            .ok()
    }

    /// `None` for a core, and for a function whose signature cannot be read.
    pub fn recording(&self, overrides: &Overrides) -> Option<Recording> {
        match &self.definition {
            Definition::Rust(function) => function.recording(overrides).ok(),
            Definition::Core(_) => None,
        }
    }

    pub fn lower(&self, overrides: &Overrides) -> Result<Kernel, Error> {
        match &self.definition {
            Definition::Rust(function) => function
                .lower(overrides)
                .map(|lowered| Kernel::Rust(Box::new(lowered))),
            Definition::Core(core) => core
                .lower(overrides)
                .map(|lowered| Kernel::Core(Box::new(lowered))),
        }
    }
}

/// A subject, ready for the analysis.
pub enum Kernel {
    Rust(Box<probfp_syntax::Lowered>),
    Core(Box<fpcore::Lowered>),
}

impl Kernel {
    pub fn program(&self) -> &Program {
        match self {
            Self::Rust(lowered) => &lowered.program,
            Self::Core(lowered) => &lowered.program,
        }
    }

    pub fn contract(&self) -> &Contract {
        match self {
            Self::Rust(lowered) => &lowered.contract,
            Self::Core(lowered) => &lowered.contract,
        }
    }

    pub fn level(&self) -> Level {
        match self {
            Self::Rust(lowered) => lowered.level,
            Self::Core(_) => Level::Deny,
        }
    }

    /// Whether it states `output` or any `max_…` item.
    pub fn has_bounds(&self) -> bool {
        matches!(self, Self::Rust(lowered) if lowered.has_bounds)
    }

    pub fn site(&self, site: Site) -> &Origin {
        self.blame(Blame::Site(site))
    }

    pub fn blame(&self, blame: Blame) -> &Origin {
        match (self, blame) {
            (Self::Rust(lowered), _) => lowered.blame(blame),
            (Self::Core(lowered), Blame::Site(site)) => lowered.site(site),
            (Self::Core(lowered), Blame::Item(_)) => &lowered.keyword,
        }
    }

    /// The format of one component of the result.
    pub fn output_format(&self, index: usize) -> Option<Format> {
        let program = self.program();
        Some(program.nodes[program.outputs.get(index)?.node.index()].format)
    }
}

/// The names and the distribution of an `--input` item.
pub fn split_input(item: &str) -> Option<(Vec<&str>, &str)> {
    let (names, law) = item.split_once('~')?;
    let names: Vec<&str> = names
        .trim()
        .trim_matches(['(', ')'])
        .split(',')
        .map(str::trim)
        .collect();
    (!names.contains(&"") && !law.trim().is_empty()).then_some((names, law))
}
