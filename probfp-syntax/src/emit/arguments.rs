//! Prints the code that makes one call's arguments from its draws.

use super::names::{self, Names};
use super::{Printed, joined};
use crate::attribute::{Attribute, Recipe, draw_name};
use crate::eval::{leaves, types};
use crate::signature::{Arguments, Formula, Plan, shared_name};
use crate::syntax::ItemKind;
use crate::syntax::ast::Form;
use crate::types::{Family, Head, Solver, Ty};

/// The number of the next draw.
const NEXT: &str = "::core::iter::Iterator::next(&mut __draws).unwrap_or(0)";

#[derive(Clone, Copy)]
pub struct Maker<'a> {
    pub names: Names<'a>,
    pub attribute: &'a Attribute,
    pub arguments: &'a Arguments,
}

impl Maker<'_> {
    /// The statements that declare each `__argument{index}`, and the list that passes them.
    pub fn all(self) -> Result<(String, String), String> {
        let (mut text, mut passed) = (
            String::from("let mut __draws = 0_usize..; let _ = &mut __draws;"),
            String::new(),
        );
        if let fixed @ [_, ..] = &self.arguments.fixed()[..] {
            text += &format!(
                "static __FIXED: __v::Fixed = __v::Fixed::new({}); let mut __fixed = 0_usize..;",
                super::test::bytes(fixed)
            );
        }
        for (index, (_, ty, plan)) in self.arguments.shared.iter().enumerate() {
            let written = self.names.ty(*ty).ok().filter(|_| ty.head != Head::Slice);
            text += &format!(
                "let {}: {} = {};",
                shared_name(index),
                written.as_deref().unwrap_or("_"),
                self.value(plan)?
            );
        }
        for (index, (_, plan)) in self.arguments.parameters.iter().enumerate() {
            let (mut plan, mut argument) = (plan, format!("__argument{index}"));
            loop {
                (plan, argument) = match plan {
                    Plan::Named(_, inner) => (&**inner, argument),
                    Plan::Behind(ty, inner) if matches!(ty.head, Head::Pointer(_)) => {
                        (&**inner, argument)
                    }
                    Plan::Behind(ty, inner)
                        if matches!(ty.head, Head::Reference(_)) && !argument.starts_with('&') =>
                    {
                        (&**inner, borrowed(*ty, &argument))
                    }
                    _ => break,
                };
            }
            text += &format!("let mut __argument{index} = {};", self.value(plan)?);
            passed += &match self.arguments.parameters[index].0.head {
                Head::Pointer(is_mutable) => format!(
                    "::core::ptr::from_{}({argument}).cast(), ",
                    if is_mutable { "mut" } else { "ref" }
                ),
                _ => argument + ", ",
            };
        }
        Ok((text, passed))
    }

    fn value(self, plan: &Plan) -> Printed {
        Ok(match plan {
            Plan::Draw(ty, _) => self.draw(*ty)?,
            Plan::Whole(ty, value) => format!("{value}_{ty}"),
            Plan::Fixed(ty, _) => format!(
                "{{ let (__call, mut __draws) = (__FIXED.get(), &mut __fixed); {} }}",
                self.draw(*ty)?
            ),
            Plan::Absent(ty, _) => self.any(*ty, 0)?,
            Plan::List(ty, runs) => self.list(*ty, runs)?,
            Plan::Record(ty, fields) => self.record(plan, *ty, fields)?,
            Plan::Behind(ty, inner) => match (ty.head, self.value(inner)?) {
                (Head::Reference(_), inner) => borrowed(*ty, &format!("(*__v::leak({inner}))")),
                (Head::Pointer(is_mutable), inner) => format!(
                    "::core::ptr::from_{}({inner}).cast()",
                    if is_mutable { "mut" } else { "ref" }
                ),
                (_, inner) if ty.arguments[0].head == Head::Slice => {
                    format!("{inner}.into_boxed_slice()")
                }
                (_, inner) => format!("__v::Box::new({inner})"),
            },
            Plan::Formula(formula) => self.formula(formula)?,
            Plan::Named(_, inner) => self.value(inner)?,
            Plan::Shared(index)
                if self.arguments.shared[*index].1.head == Head::Slice
                    || self.implements(self.arguments.shared[*index].1, "Clone") =>
            {
                format!("::core::clone::Clone::clone(&{})", shared_name(*index))
            }
            Plan::Shared(index) => shared_name(*index).into(),
        })
    }

    fn implements(self, ty: Ty, name: &'static str) -> bool {
        Solver::concrete(types(), self.names.function.krate()).implements(ty, name)
    }

    fn draw(self, ty: Ty) -> Printed {
        Ok(match ty.float_type() {
            // The draw is a value of the type already, so no route of conversion changes it.
            Some(float) if matches!(float.family, Family::Half(_)) => format!(
                "<{}>::from_f32(__call.rounded({NEXT}, {}) as ::core::primitive::f32)",
                self.names.ty(ty)?,
                super::test::format(float.format)
            ),
            None if ty.wraps_float() => {
                format!("<{}>::from_f64(__call.real({NEXT}))", self.names.ty(ty)?)
            }
            _ => format!(
                "__call.draw::<{}>({NEXT})",
                self.names.ty(ty).unwrap_or("_".into())
            ),
        })
    }

    /// Some value, for a part that is never read.
    fn any(self, ty: Ty, depth: usize) -> Printed {
        let unit_variant = |item: &'static crate::resolve::Item| {
            item.declaration()
                .ok()?
                .variants
                .iter()
                .find(|variant| variant.form == Form::Unit)
        };
        match ty.head {
            Head::Data(item) if item.kind == ItemKind::Enum && unit_variant(item).is_some() => {
                Ok(format!(
                    "{}::r#{}",
                    self.names.path(item)?,
                    unit_variant(item).map_or("", |variant| variant.name)
                ))
            }
            Head::Reference(false) if ty.arguments[0].head == Head::Str => Ok("\"\"".into()),
            Head::Slice => Ok("__v::Vec::new()".into()),
            Head::Array if depth < 8 => Ok(format!(
                "::core::array::from_fn(|_| {})",
                self.any(ty.arguments[0], depth + 1)?
            )),
            _ if ty.doubt().is_none() && self.implements(ty, "Default") => Ok(format!(
                "<{} as ::core::default::Default>::default()",
                self.names.ty(ty).unwrap_or("_".into())
            )),
            _ => Err(format!(
                "no value is given for a `{ty}` among its arguments"
            )),
        }
    }

    fn list(self, ty: Ty, runs: &[(usize, Plan)]) -> Printed {
        let (mut arms, mut len) = (String::new(), 0);
        let printed = |(count, element): &(usize, Plan)| Ok((*count, self.value(element)?));
        let runs: Vec<_> = runs.iter().map(printed).collect::<Result<_, String>>()?;
        // The elements that a file fills differ in their numbers, but not in their code.
        for alike in runs.chunk_by(|a, b| a.1 == b.1) {
            len += alike.iter().map(|(count, _)| count).sum::<usize>();
            arms += &format!("_ if __index < {len} => {},", alike[0].1);
        }
        let make = format!(
            "|__index: ::core::primitive::usize| match () {{ {arms} _ => ::core::unreachable!() }}"
        );
        Ok(match ty.head {
            Head::Array => format!("::core::array::from_fn::<_, {len}, _>({make})"),
            _ => format!(
                "::core::iter::Iterator::collect::<__v::Vec<_>>(::core::iter::Iterator::map(0..{len}, {make}))"
            ),
        })
    }

    fn record(self, plan: &Plan, ty: Ty, fields: &[(&str, Plan)]) -> Printed {
        let Head::Data(item) = ty.head else {
            return Ok(format!(
                "({})",
                joined(fields, |(_, field)| self.value(field))?
            ));
        };
        let is_sealed = item.attribute("non_exhaustive").is_some()
            && !item.krate().is(self.names.function.krate());
        if self.names.sees_fields(item)
            && !is_sealed
            && let Ok(path) = self.names.path(item)
        {
            return Ok(format!(
                "{path} {{ {} }}",
                joined(fields, |(name, field)| Ok(format!(
                    "{}: {}",
                    names::field(name),
                    self.value(field)?
                )))?
            ));
        }
        // A struct of one kind of number in a fixed layout is an array of them.
        match (leaves(self.names.function.krate(), ty), self.numbers(plan)) {
            (Some((leaf, count)), Some(numbers)) if numbers.len() == count => {
                let array = format!("[{}; {count}]", self.names.ty(leaf)?);
                Ok(format!(
                    "{{ let __numbers: {array} = [{}]; unsafe {{ ::core::mem::transmute::<{array}, {}>(__numbers) }} }}",
                    joined(numbers, |number| self.value(number))?,
                    self.names.ty(ty).unwrap_or("_".into())
                ))
            }
            _ => Err(format!(
                "the fields of `{}` are out of reach; give it by its constructor, as in `{0}::new(normal(0, 1))`",
                item.name.text
            )),
        }
    }

    /// The plans of the numbers within one, in order.
    fn numbers(self, plan: &Plan) -> Option<Vec<&Plan>> {
        let parts: Vec<&Plan> = match plan {
            Plan::List(_, runs) => runs
                .iter()
                .flat_map(|(len, element)| std::iter::repeat_n(element, *len))
                .collect(),
            Plan::Record(_, fields) => fields.iter().map(|(_, field)| field).collect(),
            Plan::Named(_, inner) => vec![inner],
            _ => return Some(vec![plan]),
        };
        parts
            .into_iter()
            .map(|part| self.numbers(part))
            .collect::<Option<Vec<_>>>()
            .map(|all| all.concat())
    }

    fn formula(self, formula: &Formula) -> Printed {
        let mut text = String::new();
        for (index, &(law, ty)) in formula.draws.iter().enumerate() {
            // Without the analysis, the compiler infers the type as it would for a literal.
            let literal = match &self.attribute.laws[law].recipe {
                Recipe::Named("integers", _) => "0",
                Recipe::Named("bernoulli", _) => "false",
                Recipe::Named("constant", _)
                    if self.attribute.laws[law]
                        .at
                        .text()
                        .bytes()
                        .all(|byte| byte != b'.' && byte != b'e')
                        && self.attribute.laws[law].distribution.is_whole() =>
                {
                    "::core::unreachable!()"
                }
                _ => "0.0",
            };
            text += &format!(
                "let {} = {};",
                draw_name(index),
                ty.map_or_else(
                    || Ok(format!(
                        "if false {{ {literal} }} else {{ __call.draw({NEXT}) }}"
                    )),
                    |ty| self.draw(ty)
                )?
            );
        }
        let ty = self
            .names
            .ty(formula.ty)
            .ok()
            .filter(|_| formula.ty.head != Head::Slice);
        Ok(format!(
            "{{ {text} let __value: {} = {}; __value }}",
            ty.as_deref().unwrap_or("_"),
            self.names.tokens(formula.tokens)?
        ))
    }
}

fn borrowed(reference: Ty, place: &str) -> String {
    format!(
        "&{} {place}{}",
        if reference.head == Head::Reference(true) {
            "mut"
        } else {
            ""
        },
        if reference.arguments[0].head == Head::Slice {
            "[..]"
        } else {
            ""
        }
    )
}
