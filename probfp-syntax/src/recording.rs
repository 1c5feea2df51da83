//! What `cargo probfp record` needs of a function: the code that goes into it, and the meaning of
//! what that code writes.

use crate::attribute::Attribute;
use crate::emit::{Layout, Names, PARAMETER, Recorder, Tested, test_name};
use crate::lower::Request;
use crate::signature::{Arguments, Plan, Reference, generic_arguments};
use crate::text::Result;
use crate::types::{Head, Ty};
use crate::{Overrides, lowered};
use probfp_runtime::{Distribution, Format};
use proc_macro2::TokenStream;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What an attribute says of one number.
#[derive(Clone, Debug)]
pub struct Declared {
    /// A number of `values(…)` has a constant law.
    pub law: Arc<Distribution>,
    /// As it is written.
    pub text: Arc<str>,
    /// That of its type, unless that holds whole numbers.
    pub format: Option<Format>,
}

/// A function, as `cargo probfp record` sees it.
#[derive(Clone, Debug)]
pub struct Recording {
    /// Tells it from the other functions whose name stands in the same place.
    pub key: String,
    /// That of its rows.
    pub layout: Layout,
    /// By the name of a series, the law of each of its numbers in one call.
    pub declared: BTreeMap<String, Vec<Declared>>,
    /// Why it cannot be recorded, if it cannot.
    pub obstacle: Option<&'static str>,
    /// 1 − `confidence`.
    pub alpha: f64,
    /// Those that its attribute reads.
    pub data_files: Vec<PathBuf>,
    statements: String,
    use_of_reference: String,
}

impl Recording {
    /// Stands before the name of a parameter in [`Recording::prologue`].
    pub const PARAMETER: &str = PARAMETER;

    /// What its journals call it, given where its name stands.
    pub fn identity(&self, file: &Path, line: usize) -> String {
        let file = file.canonicalize().unwrap_or_else(|_| file.into());
        format!("{}\n{}:{line}", self.key, file.display())
    }

    /// The statement that writes each call to a journal in `folder`.
    pub fn prologue(&self, folder: &str, identity: &str) -> TokenStream {
        let Some(probfp) = lowered::path_of_probfp().filter(|_| self.obstacle.is_none()) else {
            return TokenStream::new();
        };
        lowered::tokens(&format!(
            "{probfp}::__private::with_std! {{ #[allow(unused)] {{ use {probfp}::__private::{{record as __r, validate as __v}}; \
             static __RECORDER: __r::Recorder = __r::Recorder::new({folder:?}, {identity:?}, {}); \
             let mut __call = <__r::Call as ::core::default::Default>::default(); {} __RECORDER.add(__call); }} }}",
            self.layout.series.len(),
            self.statements
        ))
    }

    /// An item that keeps the function behind `reference` from being dead code.
    pub fn use_of_reference(&self) -> TokenStream {
        lowered::tokens(&self.use_of_reference)
    }
}

impl Request {
    /// It needs no law, and passes over what is wrong with the attribute: the data may be what that lacks.
    pub fn recording(&self, overrides: &Overrides) -> Result<Recording> {
        let function = self.function;
        let mut attribute = Attribute::default();
        let is_read = self.read_attribute(overrides, &mut attribute).is_ok();
        let precision = attribute.precision.or(Some(Format::F32));
        let identity = || crate::eval::types().generics(function).identity.to_vec();
        let generics =
            generic_arguments(function, &attribute, precision).unwrap_or_else(|_| identity());
        let given = attribute
            .inputs
            .iter()
            .filter(|given| !given.is_override)
            .map(|given| &*given.target);
        let (statements, layout) = Recorder::print(
            Names {
                function,
                generics: &generics,
            },
            given.collect(),
        )?;
        let (mut declared, mut use_of_reference) = (BTreeMap::new(), None);
        if let Some(arguments) =
            Arguments::partial(function, &mut attribute, precision).filter(|_| is_read)
        {
            let mut reader = Laws {
                attribute: &attribute,
                arguments: &arguments,
                declared: &mut declared,
                texts: BTreeMap::new(),
            };
            arguments
                .parameters
                .iter()
                .for_each(|(_, plan)| reader.read(plan, ""));
            let reference = attribute
                .reference
                .and_then(|written| Reference::new(written, arguments.parameters.len()).ok());
            use_of_reference = Tested {
                function,
                attribute: &attribute,
                arguments: &arguments,
                reference,
                analysed: None,
            }
            .use_of_reference();
        }
        let mut qualifiers = function.tokens.iter().take_while(|token| !token.is("fn"));
        let names: Vec<&str> = layout.series.iter().map(|series| &*series.name).collect();
        Ok(Recording {
            key: format!(
                "{}::{}({})",
                function.scope.path().join("::"),
                test_name(function, 0),
                names.join(", ")
            ),
            obstacle: match () {
                () if qualifiers.any(|token| token.is("const")) => {
                    Some("a `const fn` cannot write to a file")
                }
                () if names.is_empty() => Some("it takes no number that a row can hold"),
                () => None,
            },
            layout,
            declared,
            alpha: attribute.contract.alpha(),
            data_files: attribute.data_files,
            statements,
            use_of_reference: use_of_reference.unwrap_or_default(),
        })
    }
}

/// Collects the law of each number in a plan.
struct Laws<'a> {
    attribute: &'a Attribute,
    arguments: &'a Arguments,
    declared: &'a mut BTreeMap<String, Vec<Declared>>,
    texts: BTreeMap<Option<usize>, Arc<str>>,
}

impl Laws<'_> {
    fn read(&mut self, plan: &Plan, key: &str) {
        match plan {
            Plan::Draw(ty, index) => {
                let law = &self.attribute.laws[*index];
                let text = self
                    .texts
                    .entry(Some(*index))
                    .or_insert_with(|| law.at.compact().into())
                    .clone();
                self.add(key, *ty, law.distribution.clone(), text);
            }
            Plan::Whole(ty, value) => {
                self.add_constant(key, *ty, *value as f64, format!("constant({value})").into())
            }
            Plan::Fixed(ty, value) => {
                let text = self
                    .texts
                    .entry(None)
                    .or_insert_with(|| "values(…)".into())
                    .clone();
                self.add_constant(key, *ty, *value, text);
            }
            Plan::List(_, runs) => {
                let elements = runs
                    .iter()
                    .flat_map(|(len, element)| std::iter::repeat_n(element, *len));
                elements.for_each(|element| self.read(element, key));
            }
            Plan::Record(_, fields) => fields
                .iter()
                .for_each(|(name, field)| self.read(field, &format!("{key}.{name}"))),
            Plan::Behind(_, inner) => self.read(inner, key),
            Plan::Named(name, inner) => self.read(inner, name),
            Plan::Shared(index) => self.read(&self.arguments.shared[*index].2, key),
            Plan::Absent(..) | Plan::Formula(_) => {}
        }
    }

    fn add_constant(&mut self, key: &str, ty: Ty, value: f64, text: Arc<str>) {
        if let Ok(law) = Distribution::named("constant", &[value]) {
            self.add(key, ty, Arc::new(law), text);
        }
    }

    fn add(&mut self, key: &str, ty: Ty, law: Arc<Distribution>, text: Arc<str>) {
        let is_whole = matches!(ty.head, Head::Int(_) | Head::Bool);
        // The ends of a law on another crate's 4 or 8 bits are known only roughly.
        let format = ty
            .float_type()
            .map(|float| float.format)
            .or((!is_whole).then_some(Format::F8E5M2));
        self.declared
            .entry(key.into())
            .or_default()
            .push(Declared { law, text, format });
    }
}
