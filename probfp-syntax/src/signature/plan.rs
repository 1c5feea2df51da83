//! Plans how each argument is made from draws.

use super::filling::{Filled, Slot};
use super::formula::Formula;
use super::generics;
use super::parts::{Part, bound_names, named_fields};
use super::scalars::{absent, drawn, example};
use crate::attribute::{Attribute, Given};
use crate::eval::{concrete, types};
use crate::limits::{ELEMENTS, INDIRECTION};
use crate::resolve::Item;
use crate::text::{Refusal, Result};
use crate::types::{Head, Ty};
use probfp_runtime::Format;

#[derive(Clone)]
pub enum Plan {
    /// A number or a `bool`, by the index of its law.
    Draw(Ty, usize),
    /// An integer that is known.
    Whole(Ty, i128),
    /// A number or a `bool` that a file gives.
    Fixed(Ty, f64),
    /// It has no law, and is refused where it is read.
    Absent(Ty, Refusal),
    /// Runs of elements that are made alike, with their lengths.
    List(Ty, Vec<(usize, Plan)>),
    /// A tuple or a struct.
    Record(Ty, Vec<(&'static str, Plan)>),
    /// A reference or a `Box` to the value, or a raw pointer made from the reference.
    Behind(Ty, Box<Plan>),
    Formula(Formula),
    /// What a pattern gives a name of its own.
    Named(String, Box<Plan>),
    /// One of [`Arguments::shared`].
    Shared(usize),
}

pub struct Arguments {
    pub generics: Vec<Ty>,
    /// The parts that an expression names, with their types. They are made first, in this order.
    pub shared: Vec<(String, Ty, Plan)>,
    pub parameters: Vec<(Ty, Plan)>,
}

pub(super) struct Planner<'a> {
    pub function: &'static Item,
    pub attribute: &'a Attribute,
    pub generics: Vec<Ty>,
    pub shared: Vec<(String, Ty, Plan)>,
    /// The shared parts that are being planned.
    pub under_way: Vec<String>,
    pub is_used: Vec<bool>,
    /// The names that an item could have been given for.
    pub keys: Vec<String>,
    pub filled: Filled,
    errors: Vec<Refusal>,
    depth: usize,
    /// How many copies the lists around the current part make of it.
    copies: usize,
}

impl Arguments {
    /// The attribute gains the laws of the rows that fill its targets.
    pub fn new(
        function: &'static Item,
        attribute: &mut Attribute,
        precision: Option<Format>,
    ) -> Result<Self> {
        let (arguments, errors) = Self::plan(function, attribute, precision)?;
        errors
            .into_iter()
            .reduce(Refusal::and)
            .map_or(Ok(arguments), Err)
    }

    /// The same, where a part that cannot be planned is absent.
    pub fn partial(
        function: &'static Item,
        attribute: &mut Attribute,
        precision: Option<Format>,
    ) -> Option<Self> {
        Some(Self::plan(function, attribute, precision).ok()?.0)
    }

    fn plan(
        function: &'static Item,
        attribute: &mut Attribute,
        precision: Option<Format>,
    ) -> Result<(Self, Vec<Refusal>)> {
        let mut names = Vec::new();
        function
            .declaration()?
            .parameters
            .iter()
            .for_each(|parameter| bound_names(&parameter.pattern, &mut names));
        attribute.check_targets(function.name.text, &names)?;
        let mut generics = generics::arguments(function, attribute, precision)?;
        // A length in the attribute may give a const parameter its value, which earlier parts need.
        loop {
            let is_used = vec![false; attribute.inputs.len()];
            let mut planner = Planner {
                function,
                attribute,
                generics: generics.clone(),
                shared: Vec::new(),
                under_way: Vec::new(),
                is_used,
                keys: Vec::new(),
                filled: Filled::default(),
                errors: Vec::new(),
                depth: 0,
                copies: 1,
            };
            let parameters = planner.parameters();
            if planner.generics == generics {
                let filled = std::mem::take(&mut planner.filled);
                let planned = planner.finish(parameters);
                filled.add_to(attribute);
                return Ok(planned);
            }
            generics = planner.generics;
        }
    }

    /// The law of each draw of one call, in order.
    pub fn draws(&self) -> Vec<usize> {
        self.plans().flat_map(Plan::draws).collect()
    }

    /// The numbers that files give, in order.
    pub fn fixed(&self) -> Vec<f64> {
        self.plans().flat_map(Plan::fixed).collect()
    }

    fn plans(&self) -> impl Iterator<Item = &Plan> {
        let shared = self.shared.iter().map(|(.., plan)| plan);
        shared.chain(self.parameters.iter().map(|(_, plan)| plan))
    }
}

impl Plan {
    fn draws(&self) -> Vec<usize> {
        match self {
            Self::Draw(_, law) => vec![*law],
            Self::List(_, runs) => runs
                .iter()
                .flat_map(|(len, element)| element.draws().repeat(*len))
                .collect(),
            Self::Record(_, fields) => fields.iter().flat_map(|(_, field)| field.draws()).collect(),
            Self::Behind(_, inner) | Self::Named(_, inner) => inner.draws(),
            Self::Formula(formula) => formula.draws.iter().map(|&(law, _)| law).collect(),
            Self::Whole(..) | Self::Fixed(..) | Self::Absent(..) | Self::Shared(_) => Vec::new(),
        }
    }

    fn fixed(&self) -> Vec<f64> {
        match self {
            Self::Fixed(_, value) => vec![*value],
            Self::List(_, runs) => runs
                .iter()
                .flat_map(|(len, element)| element.fixed().repeat(*len))
                .collect(),
            Self::Record(_, fields) => fields.iter().flat_map(|(_, field)| field.fixed()).collect(),
            Self::Behind(_, inner) | Self::Named(_, inner) => inner.fixed(),
            _ => Vec::new(),
        }
    }
}

impl<'a> Planner<'a> {
    /// Each parameter as a part, with its type.
    pub fn roots(&mut self) -> Vec<(Part, Ty)> {
        let parameters = self
            .function
            .declaration()
            .map_or(&[][..], |declared| &declared.parameters)
            .iter()
            .zip(types().inputs(self.function));
        parameters
            .map(|(parameter, ty)| {
                (
                    self.part(&Part::root(parameter.at), "_", Some(&parameter.pattern)),
                    concrete(ty.with(&self.generics), self.function.krate()),
                )
            })
            .collect()
    }

    fn parameters(&mut self) -> Vec<(Ty, Plan)> {
        if let Err(refusal) = self.fill_from_files() {
            self.errors.push(refusal);
            return Vec::new();
        }
        if let Err(refusal) = self.share_named_parts() {
            self.errors.push(refusal);
        }
        self.roots()
            .into_iter()
            .map(|(part, ty)| (ty, self.plan(&part, ty)))
            .collect()
    }

    fn finish(mut self, parameters: Vec<(Ty, Plan)>) -> (Arguments, Vec<Refusal>) {
        let unused = self
            .attribute
            .inputs
            .iter()
            .zip(&self.is_used)
            .filter(|(given, is_used)| !given.is_override && !**is_used);
        for (given, _) in unused
            .filter(|_| {
                self.errors
                    .iter()
                    .all(|error| error.0.message.ends_with("has no distribution"))
            })
            .collect::<Vec<_>>()
        {
            let refusal = given
                .target_at
                .refuse(format!("the arguments have no part `{}`", given.target));
            self.errors
                .push(refusal.suggest(&given.target, self.keys.iter().map(String::as_str)));
        }
        let unknown = |(index, ty): (usize, &Ty)| match ty.head {
            Head::Parameter(_, name) => Ty::unknown(
                types().generics(self.function).parameters[index]
                    .written
                    .map_or(self.function.name.at, |written| written.name.at)
                    .refuse(format!("the value of `{name}` is not known"))
                    .remedy(format!("add it to the attribute, as in `{name} = 8`")),
            ),
            _ => *ty,
        };
        let generics = self.generics.iter().enumerate().map(unknown).collect();
        (
            Arguments {
                generics,
                shared: self.shared,
                parameters,
            },
            self.errors,
        )
    }

    pub fn given(&self, part: &Part) -> Option<&'a Given> {
        Some(&self.attribute.inputs[part.given?])
    }

    /// Notes what is wrong with a part and goes on, so that one build shows it all.
    pub fn plan(&mut self, part: &Part, ty: Ty) -> Plan {
        if let Some(index) = self
            .shared
            .iter()
            .position(|(name, shared, _)| *name == part.name && *shared == ty)
        {
            return Plan::Shared(index);
        }
        self.depth += 1;
        let planned = self.plan_afresh(part, ty);
        self.depth -= 1;
        let plan = planned.unwrap_or_else(|refusal| {
            self.errors.push(refusal.clone());
            Plan::Absent(ty, refusal)
        });
        if part.is_bound {
            Plan::Named(part.name.clone(), Box::new(plan))
        } else {
            plan
        }
    }

    fn plan_afresh(&mut self, part: &Part, ty: Ty) -> Result<Plan> {
        if self.depth > INDIRECTION / 2 || self.keys.len() > ELEMENTS / 100 {
            return Err(part
                .at
                .refuse("this parameter's type has too many parts")
                .remedy("give its value as an expression, such as `Type::new(normal(0, 1))`"));
        }
        if matches!(ty.head, Head::Reference(_)) && ty.arguments[0].head != Head::Str {
            let target = Part {
                is_optional: part.is_optional || ty.head == Head::Reference(true),
                is_bound: false,
                ..part.clone()
            };
            return Ok(Plan::Behind(
                ty,
                Box::new(self.plan(&target, ty.arguments[0])),
            ));
        }
        // A raw pointer is to the first of as many elements as its item says, or to one value.
        if let Head::Pointer(is_mutable) = ty.head
            && (self.given(part).is_some() || !part.key.contains('.'))
        {
            let target = if self
                .given(part)
                .is_some_and(|given| given.lengths.len() > part.nesting)
                || part.slot.and_then(Slot::length).is_some()
            {
                Ty::new(Head::Slice, ty.arguments)
            } else {
                ty.arguments[0]
            };
            return Ok(Plan::Behind(
                ty,
                Box::new(self.plan(
                    &Part {
                        is_bound: false,
                        ..part.clone()
                    },
                    target.reference(is_mutable),
                )),
            ));
        }
        if let Some(formula) = self.formula(part, ty)? {
            let is_within = |other: &&Given| {
                other
                    .target
                    .strip_prefix(&part.key)
                    .is_some_and(|rest| rest.starts_with('.'))
            };
            if let Some(inner) = self
                .attribute
                .inputs
                .iter()
                .find(is_within)
                .filter(|_| self.given(part).is_some_and(|own| own.target == part.key))
            {
                return Err(inner
                    .at
                    .refuse(format!(
                        "an expression gives all of `{}`, so this item cannot reach it",
                        part.name
                    ))
                    .remedy("write the law within that expression"));
            }
            return Ok(Plan::Formula(formula));
        }
        match ty.head {
            _ if ty.element().is_some() => self.list(part, ty),
            _ if ty.is_std("Box") => Ok(Plan::Behind(
                ty,
                Box::new(self.plan(
                    &Part {
                        is_bound: false,
                        ..part.clone()
                    },
                    ty.arguments[0],
                )),
            )),
            _ => match self.fields(part, ty) {
                Some(fields) => Ok(Plan::Record(
                    ty,
                    fields
                        .into_iter()
                        .map(|(name, field, ty)| (name, self.plan(&field, ty)))
                        .collect(),
                )),
                None => self.scalar(part, ty),
            },
        }
    }

    /// The fields of a tuple or a struct.
    pub fn fields(&mut self, part: &Part, ty: Ty) -> Option<Vec<(&'static str, Part, Ty)>> {
        let fields = named_fields(ty, self.function.krate())?;
        let field = |(index, &(name, field)): (usize, &(&'static str, Ty))| {
            let inner = self.part(
                part,
                &format!(".{name}"),
                part.pattern_for(name, index, fields.len()),
            );
            (
                name,
                Part {
                    is_optional: inner.is_optional || ty.head != Head::Tuple,
                    ..inner
                },
                field,
            )
        };
        Some(fields.iter().enumerate().map(field).collect())
    }

    fn list(&mut self, part: &Part, ty: Ty) -> Result<Plan> {
        let (given, length) = (self.given(part), ty.arguments.get(1).copied());
        let written = given.and_then(|given| given.lengths.get(part.nesting));
        let filled = part.slot.and_then(Slot::length);
        let len = match (length.and_then(Ty::constant), written) {
            (Some(count), Some(&(len, at))) if count != len as i128 => {
                return Err(at
                    .refuse(format!("`{}` has {count} elements, not {len}", part.name))
                    .remedy("an array needs no length here"));
            }
            (Some(count), _) => usize::try_from(count).unwrap_or(usize::MAX),
            (None, Some(&(len, _))) => len,
            (None, None) if filled.is_some() => filled.unwrap_or_default(),
            (None, None) => {
                let refusal = given.map_or(part.at, |given| given.at).refuse(format!(
                    "the length of `{}` is not known",
                    part.name.replace("[*]", "[0]")
                ));
                let refusal = length
                    .and_then(Ty::doubt)
                    .cloned()
                    .unwrap_or(refusal.remedy(format!(
                        "give it as in `{} ~ [{}; 256]`",
                        part.key,
                        example(ty.arguments[0])
                    )));
                return if part.key.contains('.')
                    && given.is_none_or(|given| given.target != part.key)
                {
                    Ok(Plan::Absent(ty, refusal))
                } else {
                    Err(refusal)
                };
            }
        };
        if let Some(Head::Parameter(index, _)) = length.map(|length| length.head)
            && self.generics[index].constant().is_none()
        {
            self.generics[index] = Ty::plain(Head::Constant(len as i128));
        }
        if len.saturating_mul(self.copies) > ELEMENTS {
            return Err(part
                .at
                .refuse(format!(
                    "an array of {} elements is past the limit of {ELEMENTS}",
                    len.saturating_mul(self.copies)
                ))
                .remedy("check a smaller size"));
        }
        let mut starts: Vec<usize> = if part.pattern.is_some() || filled.is_some() {
            (0..len).collect()
        } else {
            self.named_indices(part)
                .into_iter()
                .flat_map(|index| [index, index.saturating_add(1)])
                .collect()
        };
        starts.extend([0, len]);
        starts.retain(|&start| start <= len);
        starts.sort_unstable();
        starts.dedup();
        let (outer, copies) = (
            Part {
                nesting: part.nesting + usize::from(written.is_some()),
                ..part.clone()
            },
            self.copies,
        );
        self.copies *= len;
        let runs = starts.windows(2).map(|run| {
            let step = if run[1] - run[0] == 1 {
                format!("[{}]", run[0])
            } else {
                "[*]".into()
            };
            let element = self.part(&outer, &step, part.pattern_for("", run[0], len));
            (run[1] - run[0], self.plan(&element, ty.arguments[0]))
        });
        let runs = runs.collect();
        self.copies = copies;
        Ok(Plan::List(ty, runs))
    }

    fn scalar(&mut self, part: &Part, ty: Ty) -> Result<Plan> {
        let Some(given) = self.given(part) else {
            return absent(part, ty);
        };
        let is_own = given.target.matches('.').count() >= part.key.matches('.').count();
        let index = self.law_of(part);
        if let Some(&(_, at)) = given.lengths.get(part.nesting)
            && is_own
            && (index.is_some() || part.slot.is_some())
        {
            return Err(at
                .refuse(format!("`{}` is not an array or a slice", part.name))
                .remedy("leave out the brackets and the length"));
        }
        let Some(index) = index else {
            return self.filled_scalar(part, ty);
        };
        let law = &self.attribute.laws[index];
        match drawn(law, index, ty, &part.key) {
            // A law for a whole struct covers its floats, and only those other fields whose own values it gives.
            Ok(_) if !is_own && !ty.is_one_float() && !law.distribution.is_whole() => {
                absent(part, ty)
            }
            Err(_) if !is_own => absent(part, ty),
            plan => plan,
        }
    }
}
