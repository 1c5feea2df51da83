//! Puts the generated test together: the call of the compiled function, and the graphs that it is held to.

use super::arguments::Maker;
use super::names::Names;
use super::test::{Subject, TestSource};
use super::{Printed, results};
use crate::attribute::{Attribute, Level};
use crate::eval::types;
use crate::resolve::{Item, Scope};
use crate::signature::{Arguments, Evaluation, Holder, Places, Reference, given_name};
use crate::syntax::ItemKind;
use crate::text::{Result, words};
use crate::types::Head;

/// The lints that look into a macro's output. To allow more would clash with a user's `forbid`.
const ALLOWED: &str = "deprecated, unreachable_code, unconditional_panic, arithmetic_overflow, \
    clippy::all, clippy::pedantic, clippy::integer_division, clippy::modulo_arithmetic, \
    clippy::integer_division_remainder_used, clippy::missing_asserts_for_indexing";

/// A function with all that its test needs.
pub struct Tested<'a> {
    pub function: &'static Item,
    pub attribute: &'a Attribute,
    pub arguments: &'a Arguments,
    pub reference: Option<Reference>,
    /// There is none under `analysis = false`.
    pub analysed: Option<&'a Evaluation>,
}

impl Tested<'_> {
    /// Why no test runs the compiled function, if none does.
    pub fn gap(&self) -> Option<String> {
        let (function, given) = (self.function, &self.function.krate().given);
        let reason = match function.parent {
            _ if self.attribute.skips_test => "it has `test = false`",
            _ if function.scope.is_unknown() => "its place in the source cannot be found",
            _ if function.scope.outwards().any(Scope::is_block) => "it is within another function",
            Some(block) if block.kind == ItemKind::Trait => "it is within a trait",
            Some(block) if block.annotations().next().is_none() && !block.is_replacement => {
                "its `impl` block has no `#[prob_range]`"
            }
            _ if given.name_of_package("probfp").is_none()
                && !given.dependency_names().is_empty() =>
            {
                "its crate does not depend on `probfp` itself"
            }
            _ => return self.call(self.analysed).err(),
        };
        Some(reason.into())
    }

    /// `as_written` is the function as it is compiled, where the analysed graph is another.
    pub fn source(&self, as_written: Option<Result<Evaluation>>) -> TestSource {
        let written = as_written
            .as_ref()
            .and_then(|written| written.as_ref().ok());
        let call = match &as_written {
            Some(Err(refusal)) => Err(format!(
                "it cannot be read in its written types: {}",
                refusal.0.message
            )),
            _ => self.call(written.or(self.analysed)),
        };
        TestSource::new(Subject {
            name: self.function.name.text.into(),
            written: written
                .or(self.analysed)
                .map(|evaluation| &evaluation.program),
            analysed: written
                .and(self.analysed)
                .map(|evaluation| &evaluation.program),
            laws: &self.attribute.laws,
            draws: &self.arguments.draws(),
            call,
            steps: self.analysed.map_or(0, |evaluation| evaluation.steps),
            contract: &self.attribute.contract,
            is_enforced: self.attribute.level == Level::Deny,
        })
    }

    /// An item through which the compiler checks the reference's types, and sees that it is used.
    pub fn use_of_reference(&self) -> Option<String> {
        let (names, call) = (self.names(), self.reference?.call);
        let typed = |(index, &(ty, _))| Ok(format!("{}: {}", given_name(index), names.ty(ty)?));
        let parameters = super::joined(self.arguments.parameters.iter().enumerate(), typed)
            .ok()
            .filter(|text| !text.contains("__v::"))?;
        Some(format!(
            "#[allow(unused, {ALLOWED})] const _: () = {{ let _ = |{parameters}| {{ let _ = {}; }}; }};",
            names.tokens(call).ok()?
        ))
    }

    fn names(&self) -> Names<'_> {
        Names {
            function: self.function,
            generics: &self.arguments.generics,
        }
    }

    /// The statements that call it once, and its reference if there is one.
    fn call(&self, evaluation: Option<&Evaluation>) -> Printed {
        let names = self.names();
        let (made, passed) = Maker {
            names,
            attribute: self.attribute,
            arguments: self.arguments,
        }
        .all()?;
        let is_unsafe = self
            .function
            .tokens
            .iter()
            .take_while(|token| !token.is("fn"))
            .any(|token| token.is("unsafe"))
            || self.function.attribute("target_feature").is_some();
        let outputs = |places: fn(&Evaluation) -> &Places, changes: bool| match evaluation {
            Some(evaluation) => self.outputs(places(evaluation)),
            None if changes => Ok(self.changed_outputs()),
            None => Ok("__v::outputs!(__call, __result);".into()),
        };
        let changes = self.returns_no_number();
        let own = format!(
            "{made} let __result = {} {{ {}({passed}) }}; {}",
            if is_unsafe { "unsafe" } else { "" },
            names.callee()?,
            outputs(|evaluation| &evaluation.results, changes)?
        );
        let Some(reference) = self.reference else {
            return Ok(own);
        };
        let given = super::joined(0..self.arguments.parameters.len(), |index| {
            Ok(given_name(index))
        })?;
        let other = format!(
            "{made} let ({given}) = ({passed}); let __result = {}; {}",
            names.tokens(reference.call)?,
            outputs(|evaluation| &evaluation.reference_results, false)?
        );
        Ok(match evaluation {
            Some(_) => format!("{{ {own} }} {{ {other} }}"),
            None => format!("{{ {other} }} __call.end_reference(); {{ {own} }}"),
        })
    }

    fn outputs(&self, places: &Places) -> Printed {
        let each = |(holder, found): &(Holder, _)| match *holder {
            Holder::Inner => Err("its results lie behind a `&mut` within an argument".into()),
            Holder::Parameter(index) => {
                results::outputs(self.names(), found, &format!("__argument{index}"))
            }
            Holder::Returned => results::outputs(self.names(), found, "__result"),
        };
        places.iter().map(each).collect()
    }

    fn returns_no_number(&self) -> bool {
        let output = types().declared(self.function);
        let success = if output.is_std("Result") || output.is_std("Option") {
            output.arguments[0]
        } else {
            output
        };
        matches!(success.head, Head::Bool | Head::Tuple) && success.arguments.is_empty()
    }

    /// Without the analysis, the compiler finds the numbers behind each `&mut`.
    fn changed_outputs(&self) -> String {
        let lent = self
            .arguments
            .parameters
            .iter()
            .enumerate()
            .filter(|(_, (ty, _))| matches!(ty.head, Head::Reference(true) | Head::Pointer(true)));
        lent.map(|(index, _)| format!("__v::outputs!(__call, __argument{index});"))
            .collect()
    }
}

/// That of the test for one of a function's attributes. A method's has the words of its block's header too.
pub fn test_name(function: &'static Item, index: usize) -> String {
    let header = function
        .parent
        .into_iter()
        .flat_map(|block| words(&block.tokens[..block.tokens.len() - 1]))
        .skip_while(|word| !word.is("impl"))
        .skip(1)
        .take_while(|word| !word.is("where"));
    let parts = header
        .map(|word| if word.is("&") { "ref" } else { word.text })
        .filter(|text| {
            text.chars()
                .all(|character| character.is_alphanumeric() || character == '_')
        });
    let suffix = (index > 0).then(|| index.to_string());
    ["probfp"]
        .into_iter()
        .chain(parts)
        .chain([function.name.text])
        .chain(suffix.as_deref())
        .collect::<Vec<_>>()
        .join("_")
}

/// A test that runs the block of the module that it finds itself in.
pub fn test_function(name: &str, blocks: &[(&str, String)]) -> String {
    let body: String = match blocks {
        [(_, only)] => only.clone(),
        _ => blocks.iter().map(|(module, block)| format!("if ::core::module_path!().split_once(\"::\").map_or(\"\", |(_, path)| path) == {module:?} {block}")).collect(),
    };
    format!(
        "#[cfg(test)] $probfp::__private::test_with_std! {{ {name} #[test] #[allow({ALLOWED})] fn {name}() {{ {body} }} }}"
    )
}
