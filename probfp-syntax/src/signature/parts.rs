//! Names the parts of the arguments, and finds the item that reaches each.

use super::filling::Slot;
use super::plan::Planner;
use crate::eval::field_types;
use crate::resolve::Crate;
use crate::syntax::ItemKind;
use crate::syntax::ast::{Pattern, PatternKind};
use crate::text::Extent;
use crate::types::{Head, Ty};

/// A parameter or a part of one.
#[derive(Clone)]
pub struct Part {
    /// As in `points[3].x`. In a run of elements that are alike, the index is `*`.
    pub name: String,
    /// The name without its indices.
    pub key: String,
    /// That of its parameter.
    pub at: Extent,
    /// The attribute's input that reaches it, by index.
    pub given: Option<usize>,
    /// How many of that one's lengths the lists around it have used.
    pub nesting: usize,
    /// Its numbers, where a file fills it.
    pub slot: Option<Slot>,
    /// Whether it may go without a law, as long as it is not read.
    pub is_optional: bool,
    /// Whether a pattern gives it its name.
    pub is_bound: bool,
    pub pattern: Option<&'static Pattern>,
}

impl Part {
    /// What the parameter at this place is a part of.
    pub fn root(at: Extent) -> Self {
        Self {
            name: String::new(),
            key: String::new(),
            at,
            given: None,
            nesting: 0,
            slot: None,
            is_optional: false,
            is_bound: false,
            pattern: None,
        }
    }

    /// The pattern for its field or element at `index`, of `len`.
    pub fn pattern_for(&self, name: &str, index: usize, len: usize) -> Option<&'static Pattern> {
        match &self.pattern?.kind {
            PatternKind::Struct(_, fields) => fields
                .iter()
                .find(|(field, _)| field.text == name)
                .map(|(_, inner)| inner),
            PatternKind::Tuple(_, all) | PatternKind::Slice(all) => match all
                .iter()
                .position(|inner| matches!(inner.kind, PatternKind::Rest))
            {
                Some(rest) if index >= rest => {
                    all.get((index + all.len()).saturating_sub(len).max(rest))
                }
                _ => all.get(index),
            },
            _ => None,
        }
    }
}

/// The fields of a tuple or a struct.
pub fn named_fields(ty: Ty, krate: &'static Crate) -> Option<Vec<(&'static str, Ty)>> {
    let names: Vec<&'static str> = match ty.head {
        Head::Tuple => (0..ty.arguments.len())
            .map(|index| &*index.to_string().leak())
            .collect(),
        Head::Data(item)
            if item.kind == ItemKind::Struct && item.native().is_none() && !ty.is_one_float() =>
        {
            item.declaration().ok()?.variants[0]
                .fields
                .iter()
                .map(|field| field.name)
                .collect()
        }
        _ => return None,
    };
    Some(names.into_iter().zip(field_types(ty, 0, krate)).collect())
}

/// Adds the names that a pattern binds.
pub fn bound_names(pattern: &'static Pattern, names: &mut Vec<&'static str>) {
    match &pattern.kind {
        PatternKind::Name { name, .. } => names.push(name.text),
        PatternKind::Reference { inner, .. } => bound_names(inner, names),
        PatternKind::Tuple(_, all) | PatternKind::Slice(all) => {
            all.iter().for_each(|inner| bound_names(inner, names))
        }
        PatternKind::Struct(_, fields) => fields
            .iter()
            .for_each(|(_, inner)| bound_names(inner, names)),
        _ => {}
    }
}

impl Planner<'_> {
    /// The part at `step` within `outer`, which its own item or pattern may name.
    pub(super) fn part(
        &mut self,
        outer: &Part,
        step: &str,
        mut pattern: Option<&'static Pattern>,
    ) -> Part {
        let key = if step.starts_with('[') {
            outer.key.clone()
        } else {
            outer.key.clone() + step
        };
        while let Some(Pattern {
            kind: PatternKind::Reference { inner, .. },
            ..
        }) = pattern
        {
            pattern = Some(inner);
        }
        let mut part = Part {
            name: outer.name.clone() + step,
            key,
            pattern,
            is_bound: false,
            slot: outer.slot.and_then(|slot| slot.part(step)),
            ..*outer
        };
        match pattern.map(|pattern| &pattern.kind) {
            Some(PatternKind::Name { name, .. }) => {
                (part.name, part.key, part.pattern, part.is_bound) =
                    (name.text.into(), name.text.into(), None, true)
            }
            Some(PatternKind::Wild | PatternKind::Rest) => part.is_optional = true,
            _ => {}
        }
        let is_new_key = part.key != outer.key;
        if is_new_key && !self.keys.contains(&part.key) {
            self.keys.push(part.key.clone());
        }
        if let Some(index) = self
            .attribute
            .input(&part.name)
            .or_else(|| self.attribute.input(&part.key).filter(|_| is_new_key))
        {
            self.is_used[index] = true;
            (part.given, part.nesting, part.slot) = (Some(index), 0, self.filled.slot(index));
        }
        part
    }

    /// The elements of a list that an item names.
    pub(super) fn named_indices(&self, list: &Part) -> Vec<usize> {
        let index = |target: &str| {
            target
                .strip_prefix(&list.name)?
                .strip_prefix('[')?
                .split(']')
                .next()?
                .parse()
                .ok()
        };
        self.attribute
            .inputs
            .iter()
            .filter_map(|given| index(&given.target))
            .collect()
    }
}
