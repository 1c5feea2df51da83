//! Lowers one annotated function, wherever its tokens came from.

use crate::attribute::{Attribute, ItemReader, read_format};
use crate::eval::{Machine, Precision, evaluate};
use crate::read::{Home, Library};
use crate::refusal::{Extent, Refusal, Result};
use crate::source::{Def, Member, Scope, lex, locate, measure};
use crate::tree::Function;
use crate::{Error, Lowered, NamedLaw, Origin, Overrides, Placement, emit, worker};
use probfp_core::Question;
use probfp_runtime::Format;
use proc_macro2::{Span, TokenStream};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// An annotated function and its surroundings.
pub struct Request {
    pub home: Home,
    pub arguments: TokenStream,
    pub function: Def,
    /// The `impl` block or trait around it.
    pub block: Option<Def>,
    pub placement: Placement,
    /// What the paths of data files are relative to.
    pub base: PathBuf,
    /// The name of the generated test, if this build could run one.
    pub test_name: Option<String>,
}

/// Turns extents into plain data.
struct Locator {
    /// The attribute, then the function.
    home: [Extent; 2],
    name: Extent,
}

impl Locator {
    fn origin(&self, at: Extent, entry: Option<Extent>) -> Origin {
        let is_local = |at: &Extent| self.home.iter().any(|home| home.contains(*at));
        if is_local(&at) {
            return Origin {
                local: locate(at),
                elsewhere: None,
            };
        }
        let elsewhere = Some(locate(at)).filter(|location| !location.file.as_os_str().is_empty());
        Origin {
            local: locate(entry.filter(is_local).unwrap_or(self.name)),
            elsewhere,
        }
    }

    fn error(&self, refusal: Refusal) -> Error {
        let origin = Box::new(self.origin(refusal.0.at, refusal.0.entry));
        Error {
            origin,
            ..refusal.into()
        }
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        let origin = Box::new(Origin {
            local: locate(refusal.0.at),
            elsewhere: None,
        });
        Self {
            message: refusal.0.message,
            help: refusal.0.help,
            origin,
        }
    }
}

pub fn lower(request: Request, overrides: &Overrides) -> Result<Lowered, Error> {
    let locator = Locator {
        home: request.home.extents,
        name: request.function.item.name_span.into(),
    };
    try_lower(request, overrides, &locator).map_err(|refusal| locator.error(refusal))
}

fn try_lower(request: Request, overrides: &Overrides, locator: &Locator) -> Result<Lowered> {
    let Request {
        home,
        arguments,
        function,
        block,
        placement,
        base,
        test_name,
    } = request;
    let mut library = Library::new(home);
    let owner = block
        .as_ref()
        .map(|block| library.owner(block))
        .transpose()?;
    let mut attribute = Attribute::default();
    let mut reader = ItemReader {
        library: &mut library,
        owner,
        base: Path::new(""),
        attribute: &mut attribute,
    };
    overrides
        .inputs
        .iter()
        .try_for_each(|item| reader.read_override(lex(item)?))?;
    ItemReader {
        base: &base,
        ..reader
    }
    .read(arguments)?;
    let function = match block {
        Some(block) => library.member(&Member {
            def: function,
            block,
        })?,
        None => library.function(&function)?,
    };

    let precision = Precision {
        format: overrides.precision.or(attribute.precision),
        all_types: overrides.all_types,
    };
    let mut machine = Machine::new(&mut library, precision, function.at);
    let evaluation = evaluate(&mut machine, &function, &attribute.laws)?;
    if evaluation.program.outputs.is_empty() {
        check_needs_no_result(&attribute, &function)?;
    }
    let test_name = test_name.filter(|_| !attribute.skips_test && placement == Placement::Module);
    let test_source = test_name.map(|name| {
        (
            name,
            emit::test_source(&mut library, &function, &evaluation, &attribute),
        )
    });
    Ok(Lowered {
        sites: evaluation
            .sites
            .iter()
            .map(|&(at, entry)| locator.origin(at, Some(entry)))
            .collect(),
        program: evaluation.program,
        level: attribute.level,
        test: !attribute.skips_test,
        has_bounds: !attribute.bounds.is_empty(),
        precision: precision.format,
        placement,
        attribute: locator.origin(locator.home[0], None),
        items: attribute
            .bounds
            .iter()
            .map(|&(question, at)| (question, locator.origin(at, None)))
            .collect(),
        contract: attribute.contract,
        data_files: attribute.data_files,
        assertions: emit::assertions(&mut library),
        test_source,
    })
}

/// A bound on a result that is not there would hold for the wrong reason.
fn check_needs_no_result(attribute: &Attribute, function: &Function) -> Result<()> {
    let is_about_result = |question: &Question| {
        !matches!(
            question,
            Question::Overflow | Question::Underflow | Question::Nan
        )
    };
    match attribute
        .bounds
        .iter()
        .find(|(question, _)| is_about_result(question))
    {
        Some((_, at)) => Err(at
            .refuse(format!(
                "`{}` gives no number for this to bound",
                function.name
            ))
            .help("return one, or fill a `&mut` array and return nothing")),
        None => Ok(()),
    }
}

/// Runs `read` on the text, outside any crate.
fn read_alone<T: Send + 'static>(
    text: &str,
    read: fn(&mut ItemReader, TokenStream) -> Result<T>,
) -> Result<T, Error> {
    let text = text.to_owned();
    worker::run(move || {
        let tokens = lex(&text)?;
        measure(tokens.clone())?;
        let extents = [Extent::of(&tokens), Span::call_site().into()];
        let mut library = Library::new(Home {
            extents,
            scope: Scope::unknown(),
            probfp: "probfp".into(),
            hygiene: HashMap::new(),
        });
        let mut reader = ItemReader {
            library: &mut library,
            owner: None,
            base: Path::new(""),
            attribute: &mut Attribute::default(),
        };
        Ok(read(&mut reader, tokens)?)
    })
}

/// Reads a format as `precision = …` spells it.
pub fn parse_format(text: &str) -> Result<Format, Error> {
    read_alone(text, |reader, tokens| {
        read_format(&syn::parse2(tokens)?, |width| reader.count(width))
    })
}

/// Reads one item such as `x ~ normal(0, 1)` or `(x, y) ~ empirical("rows.csv")`.
/// Files are relative to the working directory.
pub fn parse_input(text: &str) -> Result<Vec<NamedLaw>, Error> {
    read_alone(text, |reader, tokens| {
        reader.read_override(tokens)?;
        let laws = reader.attribute.laws.items.drain(..);
        Ok(laws
            .map(|law| NamedLaw {
                name: law.target,
                law: law.distribution,
                row: law.row,
            })
            .collect())
    })
}
