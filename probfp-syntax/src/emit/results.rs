//! Prints the code that hands one call's results to the test.

use super::Printed;
use super::names::{self, Names};
use crate::eval::{Found, leaves};
use crate::syntax::ItemKind;
use crate::types::{Head, Ty};

/// Statements that give each output within `place`, and pass over those that this call lacks.
pub fn outputs(names: Names, found: &Found, place: &str) -> Printed {
    Ok(match found {
        Found::Number(ty) if ty.family().is_some() => format!(
            "__call.output(&<::core::primitive::f64 as ::core::convert::From<_>>::from({place}));"
        ),
        Found::Number(ty) if ty.wraps_float() => format!("__call.output(&{place}.to_f64());"),
        Found::Number(_) => format!("__call.output(&{{ {place} }});"),
        Found::Behind(inner) => outputs(names, inner, &format!("(*{place})"))?,
        Found::List(runs) => {
            let run = |(run, element): &(std::ops::Range<usize>, Found)| {
                let (each, count) = (outputs(names, element, "(*__item)")?, element.count());
                Ok(format!(
                    "for __index in {run:?} {{ match <[_]>::get(&{place}[..], __index) {{ ::core::option::Option::Some(__item) => {{ {each} }} _ => __call.absent({count}) }} }}"
                ))
            };
            runs.iter().map(run).collect::<Printed>()?
        }
        Found::Fields(ty, variants) => match ty.head {
            Head::Data(item) if item.kind == ItemKind::Enum => {
                let variant = |(index, fields): &(usize, Vec<(&str, Found)>)| {
                    let path = format!(
                        "{}::r#{}",
                        names.path(item)?,
                        item.declaration()
                            .map_or("", |declared| declared.variants[*index].name)
                    );
                    let pattern: String = fields
                        .iter()
                        .map(|(name, _)| format!("{}: __field_{name}, ", names::field(name)))
                        .collect();
                    let each = fields
                        .iter()
                        .map(|(name, field)| outputs(names, field, &format!("(*__field_{name})")))
                        .collect::<Printed>()?;
                    Ok(format!(
                        "match &{place} {{ {path} {{ {pattern} .. }} => {{ {each} }} _ => __call.absent({}) }}",
                        fields.iter().map(|(_, field)| field.count()).sum::<usize>()
                    ))
                };
                variants.iter().map(variant).collect::<Printed>()?
            }
            Head::Data(item) if !names.sees_fields(item) => {
                hidden(names, *ty, found.count(), place)?
            }
            _ => variants
                .iter()
                .flat_map(|(_, fields)| fields)
                .map(|(name, field)| {
                    outputs(names, field, &format!("({place}.{})", names::field(name)))
                })
                .collect::<Printed>()?,
        },
    })
}

/// A struct of one kind of number in a fixed layout is an array of them.
fn hidden(names: Names, ty: Ty, count: usize, place: &str) -> Printed {
    let (leaf, _) = leaves(names.function.krate(), ty)
        .filter(|&(_, all)| all == count)
        .ok_or_else(|| format!("the fields of `{ty}` are out of reach"))?;
    let each = outputs(names, &Found::Number(leaf), "__number")?;
    Ok(format!(
        "for __number in unsafe {{ ::core::mem::transmute_copy::<_, [{}; {count}]>(&{place}) }} {{ {each} }}",
        names.ty(leaf)?
    ))
}
