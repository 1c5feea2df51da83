//! Prints the statements that hand a call's arguments to `cargo probfp record`.
//!
//! They give the numbers in the order in which a row of a file fills them.

use super::Printed;
use super::layout::{Kind, Layout, Series, Target};
use super::names::{self, Names};
use crate::eval::{concrete, leaves, types};
use crate::signature::{Part, is_number, named_fields};
use crate::syntax::ItemKind;
use crate::syntax::ast::{Pattern, PatternKind};
use crate::text::Result;
use crate::types::{Head, Ty};

/// Stands before the name of a parameter, which the macro replaces with the user's own token.
pub const PARAMETER: &str = "__probfp_parameter_";

/// The most that types nest, and the most series. A type that holds itself has no end of either.
const DEPTH: usize = 12;
const SERIES: usize = 4096;

pub struct Recorder<'a> {
    names: Names<'a>,
    /// The targets of the attribute's items.
    given: Vec<&'a str>,
    layout: Layout,
    statements: String,
    /// The count of the lengths that a call reports.
    slots: usize,
}

/// A value at hand.
#[derive(Clone)]
struct Place {
    code: String,
    key: String,
    ty: Ty,
}

impl Place {
    fn behind(&self) -> Option<Self> {
        (matches!(self.ty.head, Head::Reference(_)) || self.ty.is_std("Box")).then(|| Self {
            code: format!("(*{})", self.code),
            ty: self.ty.arguments[0],
            ..self.clone()
        })
    }

    fn field(&self, (name, ty): (&str, Ty)) -> Self {
        Self {
            code: format!("{}.{}", self.code, names::field(name)),
            key: format!("{}.{name}", self.key),
            ty,
        }
    }

    fn named(&self, code: &str, ty: Ty) -> Self {
        Self {
            code: format!("(*{code})"),
            ty,
            ..self.clone()
        }
    }
}

impl<'a> Recorder<'a> {
    /// The statements, which fill `__call`, and what they put in it.
    pub fn print(names: Names<'a>, given: Vec<&'a str>) -> Result<(String, Layout)> {
        let mut this = Self {
            names,
            given,
            layout: Layout::default(),
            statements: String::new(),
            slots: 0,
        };
        let function = names.function;
        for (parameter, ty) in function
            .declaration()?
            .parameters
            .iter()
            .zip(types().inputs(function))
        {
            this.pattern(&parameter.pattern, concrete(*ty, function.krate()), false);
        }
        Ok((this.statements, this.layout))
    }

    /// `is_lent` where a reference around the pattern makes each of its names one.
    fn pattern(&mut self, pattern: &'static Pattern, ty: Ty, is_lent: bool) {
        match &pattern.kind {
            PatternKind::Name { name, by_ref, .. } => self.target(&Place {
                code: format!(
                    "({}{PARAMETER}{})",
                    if is_lent || *by_ref { "*" } else { "" },
                    name.text
                ),
                key: name.text.into(),
                ty,
            }),
            PatternKind::Reference { inner, .. } if matches!(ty.head, Head::Reference(_)) => {
                self.pattern(inner, ty.arguments[0], false)
            }
            _ => {
                let (is_lent, ty) = (is_lent || ty.referent() != ty, ty.referent());
                let whole = Part {
                    pattern: Some(pattern),
                    ..Part::root(pattern.at)
                };
                let parts = match (&pattern.kind, ty.element()) {
                    (PatternKind::Slice(all), Some(element)) => vec![("", element); all.len()],
                    _ => named_fields(ty, self.names.function.krate()).unwrap_or_default(),
                };
                for (index, &(name, part)) in parts.iter().enumerate() {
                    let inner = whole.pattern_for(name, index, parts.len());
                    // `rest @ ..` is a list, not an element.
                    let is_rest = |inner: &&Pattern| {
                        matches!(&inner.kind, PatternKind::Name { inner: Some(_), .. })
                    };
                    if let Some(inner) = inner.filter(|inner| !is_rest(inner)) {
                        self.pattern(inner, part, is_lent);
                    }
                }
            }
        }
    }

    /// Makes it one target of the row, or else each of its fields.
    fn target(&mut self, place: &Place) {
        if let Some(inner) = place.behind() {
            return self.target(&inner);
        }
        let (series, slots, lengths) =
            (self.layout.series.len(), self.slots, self.levels(place.ty));
        self.slots += lengths;
        let mut is_open = false;
        let printed = self.numbers(place, slots..slots + lengths, 0, &mut is_open);
        let is_within = |target: &&str| {
            target
                .strip_prefix(&place.key)
                .is_some_and(|rest| rest.starts_with('.'))
        };
        let is_split = printed.is_err() || is_open || self.given.iter().any(is_within);
        let fields = self
            .visible_fields(place.ty)
            .filter(|_| is_split && place.key.matches('.').count() < DEPTH / 3);
        match (printed, fields) {
            (Ok(printed), None) if self.layout.series.len() > series => {
                self.statements += &printed;
                let (series, lengths) = (series..self.layout.series.len(), slots..self.slots);
                self.layout.targets.push(Target {
                    name: place.key.clone(),
                    series,
                    lengths,
                });
            }
            (printed, fields) => {
                self.layout.series.truncate(series);
                self.slots = slots;
                match fields {
                    Some(fields) => fields
                        .into_iter()
                        .for_each(|field| self.target(&place.field(field))),
                    None => {
                        let reason = printed
                            .err()
                            .unwrap_or_else(|| format!("a row cannot hold a `{}`", place.ty));
                        self.layout.left_out.push((place.key.clone(), reason));
                    }
                }
            }
        }
    }

    /// How many lists within lists have their lengths written, down to the last whose type has none.
    fn levels(&self, ty: Ty) -> usize {
        let unboxed = |ty: Ty| {
            if ty.is_std("Box") {
                ty.arguments[0]
            } else {
                ty
            }
        };
        let ty = unboxed(self.resolved(ty.referent()).referent());
        match ty.element().map(|element| self.levels(element)) {
            Some(0)
                if ty
                    .arguments
                    .get(1)
                    .is_some_and(|length| self.resolved(*length).constant().is_some()) =>
            {
                0
            }
            Some(inner) => inner + 1,
            None => 0,
        }
    }

    /// With the generic arguments of the attribute.
    fn resolved(&self, ty: Ty) -> Ty {
        concrete(ty.with(self.names.generics), self.names.function.krate())
    }

    fn visible_fields(&self, ty: Ty) -> Option<Vec<(&'static str, Ty)>> {
        let is_hidden = matches!(ty.head, Head::Data(item) if item.kind == ItemKind::Struct && {
            let is_packed = item.representation().any(|hint| hint.is("packed"));
            is_packed || !self.names.sees_fields(item)
        });
        named_fields(ty, self.names.function.krate()).filter(|_| !is_hidden)
    }

    /// `slots` take the lengths of the lists from here inwards. `is_open` is set by a list of unknown length that has none.
    fn numbers(
        &mut self,
        place: &Place,
        mut slots: std::ops::Range<usize>,
        depth: usize,
        is_open: &mut bool,
    ) -> Printed {
        let (Place { code, ty, .. }, krate) = (place, self.names.function.krate());
        if depth > DEPTH || self.layout.series.len() > SERIES {
            return Err("its type has too many parts".into());
        }
        if let Some(inner) = place.behind() {
            return self.numbers(&inner, slots, depth + 1, is_open);
        }
        if matches!(ty.head, Head::Parameter(..) | Head::Projection(_)) {
            return self.generic(place, slots, depth, is_open);
        }
        if is_number(*ty) {
            return Ok(self.number(place));
        }
        if let Some(element) = ty.element() {
            let length = slots
                .next()
                .map(|slot| format!("__call.length({slot}, __list.len());"));
            let has_length = length.is_some() || ty.head == Head::Array;
            let each = self.numbers(&place.named("__item", element), slots, depth + 1, is_open)?;
            *is_open |= !has_length && !each.is_empty();
            return Ok(match each.is_empty() {
                true => each,
                false => format!(
                    "{{ let __list = &{code}[..]; {} for __item in __list {{ {each} }} }}",
                    length.unwrap_or_default()
                ),
            });
        }
        let Some(fields) = named_fields(*ty, krate) else {
            return Ok(String::new());
        };
        let (series, is_visible) = (self.layout.series.len(), self.visible_fields(*ty).is_some());
        let each = fields
            .into_iter()
            .map(|field| self.numbers(&place.field(field), 0..0, depth + 1, is_open));
        let printed = each.collect::<Printed>()?;
        if is_visible || printed.is_empty() {
            return Ok(printed);
        }
        // A struct of one kind of number in a fixed layout is an array of them.
        self.layout.series.truncate(series);
        let (leaf, count) =
            leaves(krate, *ty).ok_or_else(|| format!("the fields of `{ty}` are out of reach"))?;
        Ok(format!(
            "for __item in &__r::as_array!({code}, [{}; {count}]) {{ {} }}",
            self.names.ty(leaf)?,
            self.number(&place.named("__item", leaf))
        ))
    }

    /// The function may be called with any type, so the call looks at which it is.
    fn generic(
        &mut self,
        place: &Place,
        slots: std::ops::Range<usize>,
        depth: usize,
        is_open: &mut bool,
    ) -> Printed {
        let ty = self.resolved(place.ty);
        if ty.has_variables()
            || ty.doubt().is_some()
            || matches!(
                ty.head,
                Head::Parameter(..) | Head::Projection(_) | Head::Slice
            )
        {
            return Err(format!("it is not known what a `{}` is", place.ty));
        }
        let each = self.numbers(&place.named("__named", ty), slots, depth + 1, is_open)?;
        let mut candidates = vec![self.names.ty(ty)?];
        if ty.family().is_some() {
            let half = self.names.function.krate().given.name_of_package("half");
            candidates.extend(["f32", "f64"].map(|name| format!("::core::primitive::{name}")));
            candidates.extend(
                half.iter()
                    .flat_map(|half| ["f16", "bf16"].map(|name| format!("::r#{half}::{name}"))),
            );
        }
        let case = |named: &String| {
            format!(
                "if let ::core::option::Option::Some(__named) = __r::as_named!({}, {named}) {{ {each} }} else ",
                place.code
            )
        };
        Ok(match each.is_empty() {
            true => each,
            false => {
                candidates.iter().map(case).collect::<String>() + "{ __call.is_skipped = true; }"
            }
        })
    }

    fn number(&mut self, Place { code, key, ty }: &Place) -> String {
        let float = "::core::primitive::f64";
        let (kind, value) = match ty.head {
            Head::Bool => (
                Kind::Bool,
                format!("{code} as ::core::primitive::u8 as {float}"),
            ),
            Head::Int(_) => (Kind::Integer, format!("{code} as {float}")),
            _ if ty.wraps_float() => (Kind::Float, format!("{code}.to_f64()")),
            _ => (
                Kind::Float,
                format!("<{float} as ::core::convert::From<_>>::from({code})"),
            ),
        };
        self.layout.series.push(Series {
            name: key.clone(),
            kind,
        });
        format!("__call.number({}, {value});", self.layout.series.len() - 1)
    }
}
