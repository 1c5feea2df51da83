//! Patterns, with every reference that they look through spelt out.

use super::{Expr, Local, Typed};
use crate::text::Refusal;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binding {
    Value,
    Shared,
    Mutable,
}

pub enum Pattern {
    Wild,
    Bind {
        local: Local,
        typed: Typed,
        binding: Binding,
        inner: Option<Box<Pattern>>,
    },
    Deref {
        is_mutable: bool,
        inner: Box<Pattern>,
    },
    /// Of a tuple, a struct or a variant.
    Fields(usize, Vec<(usize, Pattern)>),
    Slice {
        before: Vec<Pattern>,
        rest: Option<Box<Pattern>>,
        after: Vec<Pattern>,
    },
    Equal(Box<Expr>),
    Range {
        start: Option<Box<Expr>>,
        end: Option<Box<Expr>>,
        is_inclusive: bool,
    },
    Or(Vec<Pattern>),
    Unread(Refusal),
}

impl Pattern {
    /// The patterns directly within it.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Bind { inner, .. } => inner.as_deref().into_iter().collect(),
            Self::Deref { inner, .. } => vec![inner],
            Self::Fields(_, fields) => fields.iter().map(|(_, inner)| inner).collect(),
            Self::Slice {
                before,
                rest,
                after,
            } => before.iter().chain(rest.as_deref()).chain(after).collect(),
            Self::Or(alternatives) => alternatives.iter().collect(),
            Self::Wild | Self::Equal(_) | Self::Range { .. } | Self::Unread(_) => Vec::new(),
        }
    }

    /// The pattern that takes one of so many fields or elements.
    pub fn part(&self, index: usize, count: usize) -> &Self {
        let found = match self {
            Self::Fields(_, fields) => fields
                .iter()
                .find(|(own, _)| *own == index)
                .map(|(_, inner)| inner),
            Self::Slice {
                before,
                rest,
                after,
            } => {
                let from_end = (index + after.len()).checked_sub(count);
                before
                    .get(index)
                    .or(from_end.map(|index| &after[index]))
                    .or(rest.as_deref())
            }
            _ => None,
        };
        found.unwrap_or(&Self::Wild)
    }

    /// Whether it takes a `&mut` to a part of its subject itself.
    pub fn borrows_subject(&self) -> bool {
        match self {
            Self::Bind {
                binding: Binding::Mutable,
                ..
            } => true,
            Self::Bind { inner: None, .. } | Self::Deref { .. } | Self::Wild => false,
            _ => self.parts().into_iter().any(Self::borrows_subject),
        }
    }

    /// Whether it takes a `&mut` at any depth.
    pub fn binds_mutably(&self) -> bool {
        matches!(
            self,
            Self::Bind {
                binding: Binding::Mutable,
                ..
            }
        ) || self.parts().into_iter().any(Self::binds_mutably)
    }

    pub fn binds(&self) -> bool {
        matches!(self, Self::Bind { .. }) || self.parts().into_iter().any(Self::binds)
    }

    pub fn has_alternatives(&self) -> bool {
        matches!(self, Self::Or(_)) || self.parts().into_iter().any(Self::has_alternatives)
    }

    pub fn has_binding_alternatives(&self) -> bool {
        matches!(self, Self::Or(_)) && self.binds()
            || self.parts().into_iter().any(Self::has_binding_alternatives)
    }
}
