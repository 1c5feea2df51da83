//! Finds the numbers that make up the annotated function's result.

use super::memory::Step;
use super::value::{FALSE, TRUE, Truth, Value};
use super::{Flow, Machine};
use crate::limits::ELEMENTS;
use crate::resolve::Model;
use crate::syntax::ItemKind;
use crate::types::{Head, Ty};
use probfp_core::{Contract, Doubt, NodeId, Output};
use probfp_runtime::{Format, Op};
use std::ops::Range;

/// The largest integer that no other rounds to in `f64`.
const EXACT: f64 = ((1_u64 << 53) - 1) as f64;

/// Where the outputs lie within a value.
#[derive(Clone, PartialEq)]
pub enum Found {
    Number(Ty),
    /// Behind a reference, a `Box` or a `Deref`.
    Behind(Box<Found>),
    /// Runs of elements that are alike.
    List(Vec<(Range<usize>, Found)>),
    /// For each variant of a type, those of its fields that hold any. A tuple or a struct has one variant.
    Fields(Ty, Vec<(usize, Vec<(&'static str, Found)>)>),
}

impl Found {
    /// The number of outputs.
    pub fn count(&self) -> usize {
        match self {
            Self::Number(_) => 1,
            Self::Behind(inner) => inner.count(),
            Self::List(runs) => runs
                .iter()
                .map(|(run, element)| run.len() * element.count())
                .sum(),
            Self::Fields(_, variants) => variants
                .iter()
                .flat_map(|(_, fields)| fields)
                .map(|(_, field)| field.count())
                .sum(),
        }
    }

    /// For each output, the way to it as far as that leads through an enum. `Ok` counts as `Some`.
    pub fn cases(&self) -> Vec<String> {
        let within = |step: String, inner: &Self, is_case: bool| {
            let lead = move |rest: String| {
                if is_case || !rest.is_empty() {
                    format!("{step}.{rest}")
                } else {
                    rest
                }
            };
            inner.cases().into_iter().map(lead)
        };
        match self {
            Self::Number(_) => vec![String::new()],
            Self::Behind(inner) => inner.cases(),
            Self::List(runs) => runs
                .iter()
                .flat_map(|(run, element)| {
                    run.clone()
                        .flat_map(|index| within(index.to_string(), element, false))
                })
                .collect(),
            Self::Fields(ty, variants) => {
                let mut all = Vec::new();
                for (variant, fields) in variants {
                    let case = match ty.head {
                        Head::Data(item) if item.kind == ItemKind::Enum => item
                            .declaration()
                            .ok()
                            .map(|declared| declared.variants[*variant].name),
                        _ => None,
                    };
                    for (field, inner) in fields {
                        let step =
                            case.map_or(*field, |name| if name == "Ok" { "Some" } else { name });
                        all.extend(within(step.to_owned(), inner, case.is_some()));
                    }
                }
                all
            }
        }
    }
}

/// The outputs so far.
pub struct Results<'a> {
    /// What they are held to.
    pub contract: &'a Contract,
    pub outputs: Vec<Output>,
    pub skips_integers: bool,
}

/// A part of a result.
#[derive(Clone, Copy)]
pub struct Sought<'a> {
    pub ty: Ty,
    pub path: &'a str,
    /// What it was before the call, if it counts only where it has changed.
    pub before: Option<&'a Value>,
    /// The calls that return it.
    pub guard: Truth,
}

impl Machine {
    /// Whether a value of the type could hold a number.
    pub fn holds_number(&self, ty: Ty, seen: &mut Vec<Ty>) -> bool {
        match ty.head {
            Head::Int(_) | Head::Float(_) | Head::Unknown(_) | Head::Dyn => true,
            Head::Reference(_) | Head::Array | Head::Slice => {
                self.holds_number(ty.arguments[0], seen)
            }
            Head::Data(_)
                if ty.family().is_some()
                    || ty.is_std("Adaptor")
                    || seen.len() > ELEMENTS.ilog2() as usize * 16 =>
            {
                true
            }
            Head::Data(_) if ty.is_std("Vec") || ty.is_std("Box") => {
                self.holds_number(ty.arguments[0], seen)
            }
            Head::Data(item) if !seen.contains(&ty) => {
                seen.push(ty);
                (0..item
                    .declaration()
                    .map_or(1, |declared| declared.variants.len()))
                    .flat_map(|variant| self.field_types(ty, variant))
                    .any(|field| self.holds_number(field, seen))
            }
            Head::Tuple => ty
                .arguments
                .iter()
                .any(|&part| self.holds_number(part, seen)),
            _ => false,
        }
    }

    /// Adds the numbers in a value.
    pub fn find_results(
        &mut self,
        value: Value,
        sought: Sought,
        results: &mut Results,
    ) -> Flow<Option<Found>> {
        self.spend(1)?;
        let (ty, value) = (sought.ty, self.deref(value)?);
        if sought.guard == FALSE || sought.before.is_some_and(|before| before.is_same(&value)) {
            return Ok(None);
        }
        if matches!(ty.head, Head::Reference(_)) || ty.is_std("Box") {
            return Ok(self
                .find_results(
                    value,
                    Sought {
                        ty: ty.arguments[0],
                        ..sought
                    },
                    results,
                )?
                .map(|inner| Found::Behind(Box::new(inner))));
        }
        let node = match value {
            Value::Float(_) | Value::Bits(_) => self.stored_float(&value)?.node,
            Value::Record(fields) if ty.wraps_float() => self.stored_float(&fields[0])?.node,
            Value::Int(int) if !results.skips_integers && ty.head != Head::Char => {
                let node = self.int_node(int, Format::F64)?;
                self.doubt_rounding(node, sought.guard, results.contract)
                    .map(|()| node)?
            }
            Value::Int(_) | Value::Bool(_) | Value::Unit => return Ok(None),
            _ if !self.holds_number(ty, &mut Vec::new()) => return Ok(None),
            Value::List(_) | Value::Ragged(_) => return self.find_in_list(value, sought, results),
            Value::Record(_) | Value::Variants(_) => {
                return self.find_in_fields(value, sought, results);
            }
            Value::Unknown(_) | Value::Unset => return self.mismatch(&value, ""),
            _ => {
                return self.refuse(
                    format!("the numbers in a `{ty}` cannot be results"),
                    "annotate a function that calls this one and returns them, as `collect` does",
                );
            }
        };
        if results.outputs.len() >= ELEMENTS {
            return self.refuse(
                format!("the result has more than {ELEMENTS} numbers"),
                "check a smaller size",
            );
        }
        let guard = if let Truth::Node(guard) = sought.guard {
            Some(guard)
        } else {
            None
        };
        results.outputs.push(Output {
            path: sought.path.to_owned(),
            node,
            guard,
        });
        Ok(Some(Found::Number(ty)))
    }

    /// An integer past 2⁵³ is rounded on its way out. That hides its error, and its side of an end that it rounds to.
    fn doubt_rounding(&mut self, node: NodeId, guard: Truth, contract: &Contract) -> Flow<()> {
        let minds_error = contract.max_error.or(contract.max_rel_error).is_some();
        let errors = [(Op::Lt, EXACT, true), (Op::Lt, -EXACT, false)]
            .into_iter()
            .filter(|_| minds_error);
        let ends = [contract.low, contract.high]
            .into_iter()
            .flatten()
            .filter(|end| end.is_finite() && end.abs() > EXACT);
        for (op, bound, comes_first) in errors.chain(ends.map(|end| (Op::Eq, end, true))) {
            let bound = self.literal(bound, Format::F64)?;
            let is_hidden = self.test(
                op,
                &if comes_first {
                    [bound, node]
                } else {
                    [node, bound]
                },
            )?;
            self.and(guard, is_hidden)
                .and_then(|is_hidden| self.give_up(is_hidden, Doubt::LargeInteger))?;
        }
        Ok(())
    }

    /// A list that has changed counts whole, but for what has no value.
    fn find_in_list(
        &mut self,
        value: Value,
        sought: Sought,
        results: &mut Results,
    ) -> Flow<Option<Found>> {
        let ((list, len), mut runs) =
            (self.sized_list(value)?, Vec::<(Range<usize>, Found)>::new());
        let Some(ty) = sought.ty.element() else {
            return self.unknown_type(sought.ty);
        };
        for (index, item) in list.iter().enumerate() {
            let guard = if (index as i128) < len.value.range().0 {
                sought.guard
            } else {
                self.is_within(len.with(index as i128), len)
                    .and_then(|is_there| self.and(sought.guard, is_there))?
            };
            let before = sought
                .before
                .and_then(|before| before.part(Step::Index(index)))
                .filter(|before| !is_all_numbers(before));
            match (
                self.find_results(
                    item.clone(),
                    Sought {
                        ty,
                        path: &format!("{}[{index}]", sought.path),
                        before,
                        guard,
                    },
                    results,
                )?,
                runs.last_mut(),
            ) {
                (Some(found), Some((run, alike))) if run.end == index && found == *alike => {
                    run.end += 1
                }
                (found, _) => runs.extend(found.map(|found| (index..index + 1, found))),
            }
        }
        Ok((!runs.is_empty()).then_some(Found::List(runs)))
    }

    fn find_in_fields(
        &mut self,
        value: Value,
        sought: Sought,
        results: &mut Results,
    ) -> Flow<Option<Found>> {
        let (ty, item) = (
            sought.ty,
            if let Head::Data(item) = sought.ty.head {
                Some(item)
            } else {
                None
            },
        );
        if let Some((target, shown)) = self.part_in_use(&value, ty)? {
            return Ok(self
                .find_results(
                    shown,
                    Sought {
                        ty: target,
                        before: None,
                        ..sought
                    },
                    results,
                )?
                .map(|inner| Found::Behind(Box::new(inner))));
        }
        let cases: Vec<(usize, Truth)> = match &value {
            Value::Variants(_) if item.is_some_and(|item| item.kind == ItemKind::Union) => {
                return self.refuse(
                    "a union cannot be a result",
                    "return the field that is meant",
                );
            }
            Value::Variants(cases) => cases
                .iter()
                .map(|case| (case.variant, case.holds))
                .collect(),
            _ => vec![(0, TRUE)],
        };
        let mut variants = Vec::new();
        for (variant, holds) in cases {
            let declared = item
                .map(|item| item.declaration())
                .transpose()?
                .map(|declared| &declared.variants[variant]);
            let (guard, mut fields) = (self.and(sought.guard, holds)?, Vec::new());
            for (index, field) in self.field_types(ty, variant).into_iter().enumerate() {
                let name = declared.map_or_else(
                    || &*index.to_string().leak(),
                    |declared| declared.fields[index].name,
                );
                let path = match declared
                    .filter(|_| matches!(value, Value::Variants(_)))
                    .map(|declared| declared.name)
                {
                    Some("Some" | "Ok") => sought.path.to_owned(),
                    Some(variant) => format!("{}.{variant}.{name}", sought.path),
                    None => format!("{}.{name}", sought.path),
                };
                let step = Step::Field(variant, index);
                let (part, before) = (
                    self.part(&value, step)?,
                    sought.before.and_then(|before| before.part(step)),
                );
                fields.extend(
                    self.find_results(
                        part,
                        Sought {
                            ty: field,
                            path: &path,
                            before,
                            guard,
                        },
                        results,
                    )?
                    .map(|found| (name, found)),
                );
            }
            variants.extend((!fields.is_empty()).then_some((variant, fields)));
        }
        Ok((!variants.is_empty()).then_some(Found::Fields(ty, variants)))
    }

    /// A struct around a SIMD register, or around room that is partly unwritten, shows what it uses through `Deref`.
    fn part_in_use(&mut self, value: &Value, ty: Ty) -> Flow<Option<(Ty, Value)>> {
        let is_register = |field: &Ty| matches!(field.head, Head::Data(item) if item.krate().model == Some(Model::Std) && item.attribute("repr").is_some());
        let has_spare = |fields: &[Ty]| {
            matches!(fields, [only] if is_register(only))
                || fields
                    .iter()
                    .any(|field| field.parts().any(|part| part.is_std("MaybeUninit")))
        };
        let wraps = matches!((ty.head, value), (Head::Data(item), Value::Record(_)) if item.krate().model.is_none())
            && has_spare(&self.field_types(ty, 0));
        let Some(deref) = wraps
            .then(|| self.std_method("Deref", "deref", &[ty]).ok())
            .flatten()
        else {
            return Ok(None);
        };
        Ok(Some((
            self.std_type("Deref", "Target", ty),
            self.call(deref, vec![value.clone()])?,
        )))
    }
}

/// Whether it is a number, or a list of such.
fn is_all_numbers(value: &Value) -> bool {
    match value {
        Value::List(list) => list.iter().all(is_all_numbers),
        other => matches!(other, Value::Float(_) | Value::Int(_)),
    }
}
