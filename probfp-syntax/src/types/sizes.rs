//! Whether a type has a size, which decides between `impl` blocks with and without `?Sized`.

use super::{Fit, Head, Solver, Ty};
use crate::limits::INDIRECTION;
use crate::resolve::Item;
use crate::syntax::ItemKind;
use crate::text::{Token, words};

impl Solver {
    pub(super) fn is_sized(&self, ty: Ty, depth: usize) -> Fit {
        let ty = self.inference.shallow(ty);
        let may_lack_size = match ty.head {
            Head::Slice | Head::Str | Head::Dyn => return Fit::No,
            Head::Data(item)
                if item.kind == ItemKind::Struct
                    && (item.krate().model.is_none() || ty.is_std("ManuallyDrop"))
                    && depth < INDIRECTION =>
            {
                return self.types.fields(item, 0).last().map_or(Fit::Yes, |tail| {
                    self.is_sized(tail.with(ty.arguments), depth + 1)
                });
            }
            Head::Tuple => {
                return ty
                    .arguments
                    .last()
                    .map_or(Fit::Yes, |&tail| self.is_sized(tail, depth + 1));
            }
            Head::Unknown(reason) if !reason.0.0.is_of_std => return Fit::Unknown(reason.0),
            Head::Opaque(function, _) => has_unsized_impl(function),
            Head::Parameter(_, name) => {
                name == "Self"
                    || std::iter::successors(self.owner, |item| item.parent).any(|item| {
                        is_relaxed(item, name) != Some(false)
                            || name.contains("impl") && has_unsized_impl(item)
                    })
            }
            Head::Projection(item) => {
                item.name.is("Target")
                    || item
                        .parent
                        .is_some_and(|owner| matches!(owner.name.text, "Index" | "SliceIndex"))
                    || words(item.tokens).any(|token| token.is("?"))
            }
            _ => false,
        };
        match may_lack_size
            && !["Sized", "Clone", "Default"]
                .iter()
                .any(|name| self.assumes(ty, name))
        {
            true => self.cannot_tell(format!("`{ty}` has a size")),
            false => Fit::Yes,
        }
    }
}

/// Whether an item says `name: ?Sized`; `None` if that is not known.
pub(super) fn is_relaxed(item: &'static Item, name: &str) -> Option<bool> {
    let relaxed = &item.declaration().ok()?.relaxed;
    match relaxed.contains(&Some(name)) {
        false if relaxed.contains(&None) => None,
        known => Some(known),
    }
}

/// Whether a function's signature may have an `impl Trait + ?Sized`.
fn has_unsized_impl(function: &'static Item) -> bool {
    let mut rest = header_words(function).skip_while(|word| !word.is("impl"));
    function.kind == ItemKind::Function && rest.any(|word| word.is("?"))
}

pub(super) fn header_words(item: &'static Item) -> impl Iterator<Item = &'static Token> {
    words(&item.tokens[..item.tokens.len() - 1])
}
