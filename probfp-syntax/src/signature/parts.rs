//! Names the parts of the arguments, and finds the item that reaches each.

use super::plan::Planner;
use crate::syntax::ast::{Pattern, PatternKind};
use crate::text::Extent;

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
            (part.given, part.nesting) = (Some(index), 0);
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
