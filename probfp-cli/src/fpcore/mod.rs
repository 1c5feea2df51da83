//! FPCore 2.0, the format of FPBench, Herbie and Daisy.
//!
//! `sexpr` reads the brackets and `definition` the parts of a core. `evaluate`, `operators` and
//! `arrays` turn an expression into nodes, `precondition` splits `:pre` into ranges and other
//! conditions, and `lower` puts the program together. `calls` tells beforehand that a core is too large.

mod arrays;
mod calls;
mod definition;
mod evaluate;
mod loops;
mod lower;
mod number;
mod operators;
mod precondition;
mod sexpr;
#[cfg(test)]
mod tests;

pub use definition::named_precision;

use crate::source::display_path;
use crate::unusable;
use definition::Definition;
use probfp_core::{Contract, Program, Site};
use probfp_syntax::{Error, Location, Origin, Overrides};
use sexpr::{Sexpr, Span};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The length of the longest FPCore file.
const MAX_BYTES: usize = 8 << 20;

/// The forms of one file, which may call each other.
struct Library {
    file: PathBuf,
    forms: Vec<Sexpr>,
    by_identifier: HashMap<String, usize>,
    /// The fewest steps that evaluating each form's body takes.
    least_steps: Vec<usize>,
}

/// One `(FPCore …)` form.
pub struct Core {
    library: Arc<Library>,
    index: usize,
}

/// A core, ready for the analysis.
pub struct Lowered {
    pub program: Program,
    /// FPCore states no bounds, so these are the defaults.
    pub contract: Contract,
    /// The keyword `FPCore`.
    pub keyword: Origin,
    sites: Vec<Origin>,
}

impl Lowered {
    /// Where a site of the program was written.
    pub fn site(&self, site: Site) -> &Origin {
        self.sites.get(site.span as usize).unwrap_or(&self.keyword)
    }
}

/// The cores in `text`. Only its brackets are checked here, so one bad core spares the others.
pub fn parse(file: &Path, text: &str) -> Result<Vec<Core>, Error> {
    if text.len() > MAX_BYTES {
        return Err(unusable(format!(
            "{} is larger than the limit of {} MiB for FPCore",
            display_path(file),
            MAX_BYTES >> 20
        )));
    }
    let forms = sexpr::parse(text).map_err(|fault| fault.in_file(file))?;
    let mut by_identifier = HashMap::new();
    for (index, form) in forms.iter().enumerate() {
        let Some(("FPCore", rest)) = form.application() else {
            return Err(
                Fault::new(form.span, "expected `(FPCore (arguments) body)`").in_file(file),
            );
        };
        if let Some(identifier) = rest.first().and_then(Sexpr::atom)
            && by_identifier.insert(identifier.to_owned(), index).is_some()
        {
            let message = format!("`{identifier}` is defined twice");
            return Err(Fault::new(rest[0].span, message).in_file(file));
        }
    }
    let file = file.to_owned();
    let library = Arc::new(Library {
        least_steps: calls::least_steps(&forms, &by_identifier),
        file,
        forms,
        by_identifier,
    });
    let core = |index| Core {
        library: library.clone(),
        index,
    };
    Ok((0..library.forms.len()).map(core).collect())
}

impl Core {
    fn form(&self) -> &Sexpr {
        &self.library.forms[self.index]
    }

    /// The symbol by which other cores call it.
    pub fn identifier(&self) -> Option<&str> {
        self.form().list()?.get(1)?.atom()
    }

    /// Its `:name`, or else its identifier, or else its number in the file.
    pub fn name(&self) -> String {
        let mut pairs = self.form().list().unwrap_or_default().windows(2);
        let property = pairs.find(|pair| pair[0].atom() == Some(":name"));
        let name = property.and_then(|pair| pair[1].string().or(pair[1].atom()));
        let name = name
            .filter(|name| !name.trim().is_empty())
            .or(self.identifier());
        name.map_or_else(|| format!("core{}", self.index + 1), str::to_owned)
    }

    /// Whether it has this argument, or is malformed and so may have.
    pub fn has_argument(&self, name: &str) -> bool {
        Definition::read(self.form()).map_or(true, |core| {
            core.arguments.iter().any(|argument| argument.name == name)
        })
    }

    /// The word `FPCore`.
    pub fn keyword(&self) -> Location {
        let form = self.form();
        form.list()
            .map_or(form.span, |items| items[0].span)
            .origin(&self.library.file)
            .local
    }

    /// From its opening to its closing bracket.
    pub fn extent(&self) -> Location {
        self.form().span.origin(&self.library.file).local
    }

    /// Builds its program.
    pub fn lower(&self, overrides: &Overrides) -> Result<Lowered, Error> {
        Definition::read(self.form())
            .and_then(|definition| {
                evaluate::check_steps(self.library.least_steps[self.index], definition.body.span)?;
                lower::lower(&self.library, &definition, self.name(), overrides)
            })
            .map_err(|fault| fault.in_file(&self.library.file))
    }
}

/// An [`Error`] that does not know its file yet.
#[derive(Debug)]
struct Fault {
    span: Span,
    message: String,
    help: Option<String>,
}

impl Fault {
    fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            message: message.into(),
            help: None,
        }
    }

    fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    fn in_file(self, file: &Path) -> Error {
        Error {
            message: self.message,
            help: self.help,
            origin: Box::new(self.span.origin(file)),
            others: Vec::new(),
        }
    }
}
