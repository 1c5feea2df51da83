//! Lowers one annotated function, wherever its tokens came from.

use crate::attribute::{Attribute, ItemReader, Source};
use crate::emit::{self, Tested};
use crate::eval::Precision;
use crate::resolve::{Crate, Item, Scope};
use crate::signature::{Arguments, Evaluation, Reference, Setting, evaluate};
use crate::syntax::ItemKind;
use crate::text::{Extent, File, Refusal, Result, Tokens};
use crate::types::Site;
use crate::{Error, Lowered, NamedLaw, Origin, Overrides, Placement, worker};
use probfp_core::{Builder, Question};
use probfp_runtime::Format;
use std::path::{Path, PathBuf};

/// An annotated function in its place.
#[derive(Clone)]
pub struct Request {
    pub function: &'static Item,
    /// What stands in the attribute's parentheses.
    pub arguments: Tokens,
    /// The whole attribute.
    pub at: Extent,
    /// What the paths of data files are relative to.
    pub base: PathBuf,
    /// Whether the generated test is to be written.
    pub wants_test: bool,
}

pub fn placement(function: &'static Item) -> Placement {
    match function.parent {
        None if function.scope.is_unknown() => Placement::Associated,
        None if function.scope.outwards().any(|scope| scope.is_block()) => Placement::Body,
        None => Placement::Module,
        Some(_) => Placement::Associated,
    }
}

impl Request {
    pub fn lower(&self, overrides: &Overrides) -> Result<Lowered, Error> {
        self.try_lower(overrides)
            .map_err(|refusal| self.error(refusal))
    }

    pub fn read_attribute(&self, overrides: &Overrides, attribute: &mut Attribute) -> Result<()> {
        let mut reader = ItemReader {
            site: Site::of(self.function),
            base: Path::new(""),
            attribute,
        };
        for item in &overrides.inputs {
            let file = File::of_text(item.clone().leak());
            reader.read_override(file.tokens()?, file.extent())?;
        }
        ItemReader {
            base: &self.base,
            ..reader
        }
        .read(self.arguments, self.at)
    }

    fn try_lower(&self, overrides: &Overrides) -> Result<Lowered> {
        let function = self.function;
        check_is_function(function)?;
        function.declaration()?;
        let mut attribute = Attribute::default();
        self.read_attribute(overrides, &mut attribute)?;
        let precision = Precision {
            format: overrides.precision.or(attribute.precision),
            all_types: overrides.all_types,
            flushes: attribute.flushes,
        };
        let arguments =
            Arguments::new(function, &mut attribute, precision.format).map_err(|refusal| {
                match refusal.0.help.clone().filter(|_| self.arguments.is_empty()) {
                    Some(help) => refusal.remedy(format!(
                        "{help}; or let `cargo probfp record` fit laws to real calls"
                    )),
                    None => refusal,
                }
            })?;
        let reference = attribute
            .reference
            .map(|written| Reference::new(written, arguments.parameters.len()))
            .transpose()?;
        let own_keep = || {
            attribute
                .keep
                .iter()
                .map(|(name, _)| name.clone())
                .collect()
        };
        let setting = Setting {
            precision,
            keep: overrides.keep.clone().unwrap_or_else(own_keep),
            reference,
            shows_reference: false,
        };
        let evaluation = (!attribute.skips_analysis)
            .then(|| self.evaluate(&attribute, &arguments, &setting))
            .transpose()?;
        let test = Tested {
            function,
            attribute: &attribute,
            arguments: &arguments,
            reference,
            analysed: evaluation.as_ref(),
        };
        let untested = test.gap();
        if let Some(reason) = untested.as_ref().filter(|_| attribute.skips_analysis) {
            return Err(function.name.at.refuse(format!("under `analysis = false` only its test checks `{}`, and it can have none: {reason}", function.name.text)));
        }
        let as_written = || {
            let is_another = precision.format.is_some() || precision.flushes || reference.is_some();
            let setting = Setting {
                reference,
                shows_reference: true,
                ..Setting::default()
            };
            (is_another && !attribute.skips_analysis)
                .then(|| evaluate(function, self.at, &attribute, &arguments, &setting))
        };
        let assertions = emit::assertions(function) + &test.use_of_reference().unwrap_or_default();
        let test_source =
            (self.wants_test && !attribute.skips_test).then(|| test.source(as_written()));
        let is_plain = attribute
            .inputs
            .iter()
            .all(|given| matches!(given.source, Source::Law(_)));
        let inputs = match &evaluation {
            Some(evaluation) if is_plain => evaluation.program.laws().collect(),
            _ => attribute
                .inputs
                .iter()
                .map(|given| format!("{} ~ {}", given.target, given.at.compact()))
                .collect(),
        };
        let (program, sites, variables) = evaluation.map_or_else(
            || {
                (
                    Builder::default().finish(function.name.text, Vec::new()),
                    Vec::new(),
                    Vec::new(),
                )
            },
            |evaluation| (evaluation.program, evaluation.sites, evaluation.variables),
        );
        Ok(Lowered {
            sites: sites
                .iter()
                .map(|&(at, entry)| self.origin(at, Some(entry)))
                .collect(),
            program,
            level: attribute.level,
            test: !attribute.skips_test,
            is_analysed: !attribute.skips_analysis,
            untested,
            has_bounds: !attribute.bounds.is_empty(),
            precision: precision.format,
            placement: placement(function),
            inputs,
            attribute: self.origin(self.at, None),
            items: attribute
                .bounds
                .iter()
                .map(|&(question, at)| (question, self.origin(at, None)))
                .collect(),
            contract: attribute.contract,
            data_files: attribute.data_files,
            warnings: attribute.warnings,
            assertions,
            variables,
            keep: setting.keep,
            reference: reference.map(|reference| reference.at.compact()),
            module: function.scope.path().join("::"),
            test_source,
        })
    }

    fn evaluate(
        &self,
        attribute: &Attribute,
        arguments: &Arguments,
        setting: &Setting,
    ) -> Result<Evaluation> {
        let evaluation = evaluate(self.function, self.at, attribute, arguments, setting)
            .map_err(|refusal| with_way_out(refusal, setting.precision))?;
        let name = self.function.name.text;
        match attribute
            .keep
            .iter()
            .find(|(kept, _)| !evaluation.variables.contains(kept))
        {
            Some((_, at))
                if attribute.precision.is_none() && setting.precision.format.is_none() =>
            {
                return Err(at
                    .refuse("without `precision`, every variable keeps its type")
                    .help("add `precision = f16`, or another format"));
            }
            Some((kept, at)) => {
                let refusal = at.refuse(format!("`{name}` has no parameter or `let` called `{kept}` that holds an `f32` or an `f64`"));
                return Err(refusal.suggest(kept, evaluation.variables.iter().map(String::as_str)));
            }
            None => {}
        }
        // A bound on a result that is not there would hold for the wrong reason.
        let is_idle = |question: &Question| match question {
            Question::Overflow | Question::Underflow | Question::Subnormal => {
                evaluation.program.nodes.is_empty()
            }
            _ => evaluation.program.outputs.is_empty(),
        };
        match attribute
            .bounds
            .iter()
            .find(|(question, _)| is_idle(question))
        {
            Some((_, at)) => Err(at
                .refuse(format!("`{name}` gives no number for this to bound"))
                .help("return one, or change one behind a `&mut`")),
            None => Ok(evaluation),
        }
    }

    fn origin(&self, at: Extent, entry: Option<Extent>) -> Origin {
        let is_local = |at: &Extent| self.at.contains(*at) || self.function.at.contains(*at);
        match is_local(&at) {
            true => Origin {
                local: at.locate(),
                elsewhere: None,
            },
            false => Origin {
                local: entry
                    .filter(is_local)
                    .unwrap_or(self.function.name.at)
                    .locate(),
                elsewhere: Some(at.locate())
                    .filter(|location| !location.file.as_os_str().is_empty()),
            },
        }
    }

    fn error(&self, mut refusal: Refusal) -> Error {
        let others = std::mem::take(&mut refusal.0.others)
            .into_iter()
            .map(|other| self.error(other))
            .collect();
        Error {
            origin: Box::new(self.origin(refusal.0.at, refusal.0.entry)),
            others,
            ..refusal.into()
        }
    }
}

/// Offers `analysis = false` for what the user has done nothing wrong in.
fn with_way_out(mut refusal: Refusal, precision: Precision) -> Refusal {
    refusal.0.others = std::mem::take(&mut refusal.0.others)
        .into_iter()
        .map(|other| with_way_out(other, precision))
        .collect();
    let way = format!(
        "add `analysis = false`{}, and the generated test decides the contract",
        if precision.format.is_some() {
            " in place of `precision`"
        } else {
            ""
        }
    );
    match refusal.0.help.clone() {
        _ if refusal.0.is_remedy => refusal,
        Some(help) => refusal.help(format!("{help}; or {way}")),
        None => refusal.help(way),
    }
}

/// Refuses the attribute on anything but a function.
pub fn check_is_function(item: &Item) -> Result<()> {
    match item.kind {
        ItemKind::Function => Ok(()),
        ItemKind::Impl => Err(item
            .name
            .at
            .refuse("on an `impl` block, `#[prob_range]` takes no items")
            .help("put them on each method to be checked")),
        _ => Err(item
            .name
            .at
            .refuse("`#[prob_range]` applies to functions only")
            .help("put it on each function or method to be checked")),
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        let origin = Box::new(Origin {
            local: refusal.0.at.locate(),
            elsewhere: None,
        });
        Self {
            message: refusal.0.message,
            help: refusal.0.help,
            origin,
            others: Vec::new(),
        }
    }
}

/// The crate of what stands in none.
pub fn no_crate() -> &'static Crate {
    thread_local! {
        static NONE: &'static Crate = Crate::of(&probfp_cargo::Crate::alone(Path::new("")));
    }
    NONE.with(|none| *none)
}

/// Runs `read` on the text, outside any crate.
fn read_alone<T: Send + 'static>(
    text: &str,
    read: fn(&mut ItemReader, Tokens, Extent) -> Result<T>,
) -> Result<T, Error> {
    let text = text.to_owned();
    worker::run(move || {
        let (file, site) = (
            File::of_text(text.leak()),
            Site {
                owner: None,
                scope: Scope::unknown(no_crate()),
                link: None,
            },
        );
        crate::syntax::measure(file.tokens()?)?;
        Ok(read(
            &mut ItemReader {
                site,
                base: Path::new(""),
                attribute: &mut Attribute::default(),
            },
            file.tokens()?,
            file.extent(),
        )?)
    })
}

/// Reads a format as `precision = …` spells it.
pub fn parse_format(text: &str) -> Result<Format, Error> {
    read_alone(text, |reader, tokens, at| {
        reader
            .expr(tokens, at)
            .and_then(|format| reader.format(format))
    })
}

/// Reads one item such as `x ~ normal(0, 1)` or `(x, y) ~ empirical("rows.csv")`, and gives the
/// names whose right side is one law. Files are relative to the working directory.
pub fn parse_input(text: &str) -> Result<Vec<NamedLaw>, Error> {
    read_alone(text, |reader, tokens, at| {
        reader.read_override(tokens, at)?;
        let named = reader.attribute.inputs.iter().map(|given| {
            let law = if let Source::Law(index) = given.source {
                Some(&reader.attribute.laws[index])
            } else {
                None
            };
            NamedLaw {
                name: given.target.clone(),
                law: law.map(|law| law.distribution.clone()),
                row: law.and_then(|law| law.row.clone()),
            }
        });
        Ok(named.collect())
    })
}
