//! The generic arguments of the annotated function.

use crate::attribute::Attribute;
use crate::eval::types;
use crate::resolve::Item;
use crate::text::{Refusal, Result};
use crate::types::{Fit, Head, Lowering, Site, Solver, Ty};
use probfp_runtime::Format;

/// Those that the attribute names, and a float for each other type. A const parameter is left as it is.
pub fn arguments(
    function: &'static Item,
    attribute: &Attribute,
    precision: Option<Format>,
) -> Result<Vec<Ty>> {
    let generics = types().generics(function);
    let mut arguments = generics.identity.to_vec();
    for (index, generic) in generics.parameters.iter().enumerate() {
        if let Some(&(_, written)) = attribute
            .generics
            .iter()
            .find(|(name, _)| name.text == generic.name)
        {
            let const_type = generic
                .is_const()
                .then(|| types().const_type(function, index));
            arguments[index] =
                Lowering::new(types(), Site::of(function)).argument(written, const_type);
            arguments[index]
                .doubt()
                .map_or(Ok(()), |doubt| Err(doubt.clone()))?;
        }
    }
    let floats = if precision == Some(Format::F64) {
        [Format::F64, Format::F32]
    } else {
        [Format::F32, Format::F64]
    }
    .map(|format| Ty::plain(Head::Float(format)));
    let lists = floats.map(|float| Ty::new(Head::Data(types().std("Vec")), [float]));
    let mut errors = Vec::new();
    for (index, generic) in generics.parameters.iter().enumerate() {
        if generic.is_const() || !arguments[index].is(generics.identity[index]) {
            continue;
        }
        let fitting = |candidates: [Ty; 2]| {
            candidates
                .into_iter()
                .filter(|&candidate| broken_bound(function, &arguments, index, candidate).is_none())
                .collect::<Vec<_>>()
        };
        let (fitting, at) = (
            [floats, lists]
                .map(fitting)
                .into_iter()
                .find(|fitting| !fitting.is_empty()),
            generic
                .written
                .map_or(function.name.at, |written| written.name.at),
        );
        let refusal = |need: &str| {
            at.refuse(format!(
                "`{}` is generic over `{}`, so the attribute must name {need}",
                function.name.text, generic.name
            ))
        };
        match fitting.as_deref() {
            Some(&[only]) => arguments[index] = only,
            Some(&[first, _]) if precision.is_some() => arguments[index] = first,
            Some(_) if attribute.skips_analysis => errors.push(
                refusal("a type").remedy(format!("add `{} = f32`, or another type", generic.name)),
            ),
            Some(_) => errors.push(refusal("a format").remedy(format!(
                "add `precision = f32`, or another format; or a type, as in `{} = f64`",
                generic.name
            ))),
            None if generic.anonymous.is_some() => errors.push(
                at.refuse(format!("no number is an `{}`", generic.name))
                    .remedy("give the parameter's type a name, such as `T`, and add `T = Type`"),
            ),
            None => errors.push(refusal("a type").remedy(format!(
                "add `{} = Type`, with one that has its traits",
                generic.name
            ))),
        }
    }
    errors
        .into_iter()
        .reduce(Refusal::and)
        .map_or(Ok(()), Err)?;
    // `T = Vec<U>` may name another.
    let arguments: Vec<Ty> = arguments
        .iter()
        .map(|argument| argument.with(&arguments))
        .collect();
    for (name, _) in &attribute.generics {
        let index = generics
            .parameters
            .iter()
            .position(|generic| generic.name == name.text)
            .unwrap_or(0);
        if let Some(bound) = broken_bound(function, &arguments, index, arguments[index]) {
            return Err(name
                .at
                .refuse(format!(
                    "`{bound}` does not hold for `{}`",
                    arguments[index]
                ))
                .remedy("name a type that has this trait"));
        }
    }
    Ok(arguments)
}

/// A bound on the parameter at `index` that the type surely lacks.
fn broken_bound(function: &'static Item, arguments: &[Ty], index: usize, ty: Ty) -> Option<Ty> {
    let (mut solver, parameter) = (
        Solver::concrete(types(), function.krate()),
        types().generics(function).identity[index],
    );
    let variables = solver.fresh_arguments(function);
    let mut arguments: Vec<Ty> = arguments
        .iter()
        .map(|argument| argument.with(&variables))
        .collect();
    arguments[index] = ty.with(&variables);
    let mut bounds = types()
        .predicates(function)
        .into_iter()
        .filter(|bound| bound.parts().any(|part| part == parameter));
    bounds.find(|bound| matches!(solver.check(bound.with(&arguments)), Fit::No))
}
