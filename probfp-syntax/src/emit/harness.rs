//! Prints the code that builds one call's arguments from the draws and collects its results.

use super::test::{Subject, TestSource};
use super::{Printed, joined, tokens};
use crate::attribute::Attribute;
use crate::eval::{Argument, Evaluation, Known, Machine, Part, Precision, evaluate};
use crate::read::Library;
use crate::tree::{Adt, Family, FloatType, Function, Type};
use crate::{Level, Lowered};
use probfp_core::Outcome;
use proc_macro2::TokenStream;
use std::rc::Rc;

/// The lints that look into a macro's output. To allow more would clash with a user's `forbid`.
const ALLOWED: &str = "deprecated, unreachable_code, unconditional_panic, arithmetic_overflow, \
    clippy::all, clippy::pedantic, clippy::integer_division, clippy::modulo_arithmetic, \
    clippy::integer_division_remainder_used, clippy::missing_asserts_for_indexing";

/// The number of the next draw.
const NEXT: &str = "::core::iter::Iterator::next(&mut __draws).unwrap_or(0)";

pub fn test_source(
    library: &mut Library,
    function: &Rc<Function>,
    analysed: &Evaluation,
    attribute: &Attribute,
) -> TestSource {
    let as_written = attribute.precision.map(|_| {
        let mut machine = Machine::new(library, Precision::default(), function.at);
        evaluate(&mut machine, function, &attribute.laws)
    });
    let dialect = Original {
        scope: function.scope.clone(),
        half_prefix: if library.assumes_half { "" } else { "::half::" },
    };
    let written = as_written
        .as_ref()
        .and_then(|written| written.as_ref().ok());
    let call = match as_written {
        Some(Err(_)) => Err("it cannot be read in its written types"),
        _ => call(
            &dialect,
            &format!("r#{}", function.name),
            written.unwrap_or(analysed),
        ),
    };
    TestSource::new(Subject {
        name: function.name.clone(),
        written: Some(&written.unwrap_or(analysed).program),
        analysed: written.map(|_| &analysed.program),
        laws: &attribute.laws.items,
        draws: &analysed.draws,
        call: call.map_err(str::to_owned),
        steps: analysed.steps,
        contract: &attribute.contract,
        is_enforced: attribute.level == Level::Deny,
    })
}

impl Lowered {
    /// The generated test, under `#[cfg(test)]`; empty where none is wanted or possible.
    pub fn generated_test(&self, outcome: &Outcome, probfp: &TokenStream) -> TokenStream {
        let Some((name, source)) = &self.test_source else {
            return TokenStream::new();
        };
        let body = source.statements(Some(outcome));
        tokens(
            &format!("#[cfg(test)] #[test] #[allow({ALLOWED})] fn {name}() {body}"),
            probfp,
        )
    }
}

/// The user's own types, as they can be named beside the function.
struct Original {
    scope: Rc<crate::source::Scope>,
    /// What goes before `f16` and `bf16`.
    half_prefix: &'static str,
}

impl Original {
    fn float(&self, ty: FloatType, is_drawn: bool) -> String {
        let value = match is_drawn {
            true => format!("__call.rounded({NEXT}, {})", super::test::format(ty.format)),
            false => "0.0".into(),
        };
        match ty.family {
            Family::Half => format!("{}{}::from_f64({value})", self.half_prefix, ty.format),
            Family::Native => format!(
                "<::core::primitive::{} as __v::Drawn>::nearest({value})",
                ty.format
            ),
            Family::Soft => format!("__v::Drawn::nearest({value})"),
        }
    }

    fn number(&self, ty: FloatType, value: &str) -> String {
        // A trait of the user's could also have a `to_f64`.
        if ty.family == Family::Half {
            format!("{value}.to_f64_const()")
        } else {
            value.to_owned()
        }
    }

    fn struct_name(&self, adt: &Rc<Adt>) -> Printed {
        let is_beside = adt
            .def
            .as_ref()
            .is_some_and(|def| Rc::ptr_eq(&def.scope.contents, &self.scope.contents));
        if is_beside && !adt.has_conditional_field {
            Ok(format!("r#{}", adt.name))
        } else {
            Err("the fields of a struct in its signature may be out of reach")
        }
    }
}

/// The statements that call `function` once.
fn call(dialect: &Original, function: &str, evaluation: &Evaluation) -> Printed {
    let (mut text, mut passed) = (
        String::from("let mut __draws = 0_usize..; let _ = &mut __draws;"),
        String::new(),
    );
    for (index, argument) in evaluation.arguments.iter().enumerate() {
        let (borrow, owned) = match argument {
            Argument::Reference {
                is_mutable, target, ..
            } => (if *is_mutable { "&mut " } else { "&" }, &**target),
            owned => ("", owned),
        };
        text += &format!("let mut __argument{index} = {};", build(dialect, owned)?);
        passed += &format!("{borrow}__argument{index}, ");
    }
    text += &format!("let __result = {function}({passed});");
    for (parameter, part) in &evaluation.results {
        text += &collect(
            dialect,
            part,
            &parameter.map_or_else(|| "__result".into(), |index| format!("__argument{index}")),
        )?;
    }
    Ok(text)
}

fn build(dialect: &Original, argument: &Argument) -> Printed {
    const VALIDATE: &str = "$probfp::__private::validate";
    Ok(match argument {
        Argument::Float { ty, is_drawn } => dialect.float(*ty, *is_drawn),
        Argument::Bool { is_drawn } => {
            if *is_drawn {
                format!("__call.draw::<bool>({NEXT})")
            } else {
                "false".into()
            }
        }
        Argument::Int(value) => value.to_string(),
        Argument::List {
            items,
            len,
            is_array,
        } => match (&items[..], is_array) {
            ([item], true) => format!(
                "::core::array::from_fn::<_, {len}, _>(|_| {})",
                build(dialect, item)?
            ),
            ([item], false) => format!(
                "{VALIDATE}::vec_from_fn({len}, || {})",
                build(dialect, item)?
            ),
            (_, true) => format!("[{}]", joined(items, |item| build(dialect, item))?),
            (_, false) => format!(
                "{VALIDATE}::Vec::from([{}])",
                joined(items, |item| build(dialect, item))?
            ),
        },
        Argument::Tuple(items) => format!("({})", joined(items, |item| build(dialect, item))?),
        Argument::Struct(Known::Adt(adt), fields) => {
            let fields = joined(
                adt.variants[0].fields.iter().zip(fields),
                |((name, ty), field)| {
                    let value = if let Type::Opaque = ty {
                        return Err("an argument has a type that the analysis does not know");
                    } else {
                        build(dialect, field)?
                    };
                    Ok(format!("{}: {value}", field_name(name)))
                },
            )?;
            format!("{} {{ {fields} }}", dialect.struct_name(adt)?)
        }
        Argument::Reference {
            is_mutable,
            is_slice,
            target,
        } => {
            format!(
                "&{} *{VALIDATE}::leak({}){}",
                if *is_mutable { "mut" } else { "" },
                build(dialect, target)?,
                if *is_slice { ".as_mut_slice()" } else { "" }
            )
        }
        Argument::Struct(..) | Argument::Opaque => {
            return Err("an argument has a type that the analysis does not know");
        }
    })
}

fn collect(dialect: &Original, part: &Part, value: &str) -> Printed {
    Ok(match part {
        Part::Float(ty) => format!("__call.output(&{});", dialect.number(*ty, value)),
        Part::Int => format!("__call.output(&{value});"),
        Part::List(element) => format!(
            "for __item in &{value}[..] {{ {} }}",
            collect(dialect, element, "__item")?
        ),
        Part::Fields(adt, fields) => {
            if let Some(Known::Adt(adt)) = adt {
                dialect.struct_name(adt)?;
            }
            fields
                .iter()
                .map(|(name, part)| {
                    collect(dialect, part, &format!("({value}.{})", field_name(name)))
                })
                .collect::<Printed>()?
        }
    })
}

fn field_name(name: &str) -> String {
    if name.starts_with(|first: char| first.is_ascii_digit()) {
        name.to_owned()
    } else {
        format!("r#{name}")
    }
}
