//! Where the models' answer on a bound may differ from rustc's.
//!
//! In code that compiles, a bound that must hold does. The answer matters only where a failing
//! bound makes rustc pass on to another method or `impl` block, and there an inexact one is a doubt.

use super::sizes::{header_words, is_relaxed};
use super::{Fit, Head, Selection, Solver, Ty};
use crate::resolve::{Item, Model};
use crate::syntax::ItemKind;
use crate::text::{Kind, keep};

/// The traits that the model gives to arrays, slices, tuples, `Vec` and `Option` wherever std does.
const COMPLETE: [&str; 19] = [
    "Add",
    "Sub",
    "Mul",
    "Div",
    "Rem",
    "Neg",
    "Not",
    "AddAssign",
    "SubAssign",
    "MulAssign",
    "DivAssign",
    "Copy",
    "Clone",
    "Deref",
    "Iterator",
    "IntoIterator",
    "Fn",
    "FnMut",
    "FnOnce",
];

/// The traits that it gives to numbers, and leaves to the user's types, as std does.
const PLAIN: [&str; 24] = [
    "PartialEq",
    "Eq",
    "PartialOrd",
    "Ord",
    "Hash",
    "Debug",
    "Default",
    "Sum",
    "Product",
    "Send",
    "Sync",
    "Unpin",
    "Error",
    "Index",
    "IndexMut",
    "DerefMut",
    "Shl",
    "Shr",
    "BitAnd",
    "BitOr",
    "BitXor",
    "RemAssign",
    "DoubleEndedIterator",
    "ExactSizeIterator",
];

/// The traits of the prelude that it also gives wherever std does, as far as their methods go.
const COMPLETE_FOR_METHODS: [&str; 7] = [
    "PartialEq",
    "PartialOrd",
    "Ord",
    "AsRef",
    "AsMut",
    "DoubleEndedIterator",
    "ExactSizeIterator",
];

impl Solver {
    /// Whether the bounds of an `impl` block hold for these arguments. It is for a trial, and settles all goals.
    pub(super) fn bounds_fit(&mut self, block: &'static Item, arguments: &[Ty]) -> Fit {
        if block.krate().model.is_some() {
            self.require_bounds(block, arguments);
            return self.settle();
        }
        let mut fit = Fit::Yes;
        for (generic, &ty) in self.types.generics(block).parameters.iter().zip(arguments) {
            fit = fit.and(
                match (self.is_sized(ty, 0), is_relaxed(block, generic.name)) {
                    (Fit::Yes, _) | (_, Some(true)) => Fit::Yes,
                    (_, None) => self.cannot_tell(format!("`{ty}` needs a size")),
                    (other, Some(false)) => other,
                },
            );
        }
        let header = self
            .types
            .header(block)
            .unwrap_or_else(|| self.types.declared(block));
        let is_repeated = |(&parameter, &ty): (&Ty, &Ty)| {
            header.parts().filter(|&part| part == parameter).count() > 1
                && self.inference.resolve(ty).is_blurred()
        };
        if header.is_blurred()
            || self
                .types
                .generics(block)
                .identity
                .iter()
                .zip(arguments)
                .any(is_repeated)
        {
            fit = fit.and(self.cannot_tell(format!(
                "this `impl` block is for that very `{}`",
                self.types.declared(block)
            )));
        }
        let mut open = Vec::new();
        for bound in self.types.own_predicates(block) {
            let bound = self.inference.resolve(bound.with(arguments));
            match self
                .doubt_of(bound)
                .or_else(|| self.doubt_of_lifetimes(block, bound))
            {
                Some(doubt) => fit = fit.and(doubt),
                None if bound.head != Head::Equals
                    && self.types.header(block).is_some()
                    && !self.inference.literals(bound).is_empty() =>
                {
                    open.push(bound)
                }
                None => self.require(bound),
            }
        }
        // As in rustc, what one bound of a trait's block would make of a literal does not count against the next.
        open.into_iter().fold(fit.and(self.settle()), |fit, bound| {
            fit.and(self.check(bound))
        })
    }

    /// Why the model's answer on a bound is not to be trusted.
    fn doubt_of(&mut self, bound: Ty) -> Option<Fit> {
        let (holds, fails) = (
            is_unlisted(bound)
                || self.may_hold_wrongly(bound)
                || bound
                    .arguments
                    .iter()
                    .skip(1)
                    .any(|other| other.is_blurred()),
            is_unlisted(bound) || may_fail_wrongly(bound),
        );
        let is_doubtful = (holds || fails)
            && if matches!(self.check(bound), Fit::No) {
                fails
            } else {
                holds
            };
        is_doubtful.then(|| self.cannot_tell(format!("`{bound}` holds")))
    }

    /// The reader has no lifetimes, so a bound on all of them may seem to hold by a bound or a block for one.
    fn doubt_of_lifetimes(&mut self, block: &'static Item, bound: Ty) -> Option<Fit> {
        let is_call = std_trait(bound).is_some_and(|item| item.native() == Some("call"));
        let has_binder = || {
            header_words(block)
                .zip(header_words(block).skip(1))
                .any(|(first, next)| first.is("for") && next.is("<"))
        };
        let is_for_all = matches!(bound.head, Head::Implements(_))
            && (is_call
                && bound
                    .parts()
                    .any(|part| matches!(part.head, Head::Reference(_)))
                || has_binder());
        let source = match is_for_all.then(|| self.select(bound))? {
            Selection::Impl(other) => {
                return header_words(other)
                    .any(|word| word.is("'static"))
                    .then(|| self.cannot_tell(format!("`{bound}` holds for all lifetimes")));
            }
            Selection::Assumed(_) => self.owner,
            _ => None,
        };
        let names_one = |item: &'static Item| {
            let header: Vec<_> = header_words(item).collect();
            let is_bound = |name: &str| {
                header
                    .windows(3)
                    .any(|three| three[0].is("for") && three[2].text == name)
            };
            header.iter().any(|word| {
                matches!(word.kind, Kind::Lifetime) && !word.is("'_") && !is_bound(word.text)
            })
        };
        std::iter::successors(source, |item| item.parent)
            .any(names_one)
            .then(|| self.cannot_tell(format!("`{bound}` holds for all lifetimes")))
    }

    pub(super) fn cannot_tell(&self, question: String) -> Fit {
        let refusal = self.at.refuse(format!(
            "cannot tell whether {question}, which picks the method"
        ));
        Fit::Unknown(keep(refusal.help("name the trait, as in `Trait::name(x)`")))
    }

    /// Whether a bound in scope gives the type this trait of std.
    pub(super) fn assumes(&self, ty: Ty, name: &str) -> bool {
        let says_so = |bound: &Ty| {
            matches!(bound.head, Head::Implements(item) if item.krate().model.is_some() && item.name.is(name))
                && bound.arguments[0] == ty
        };
        self.assumptions.iter().any(says_so)
    }

    /// Whether the model may give the type a trait that std does not.
    pub(super) fn may_hold_wrongly(&self, bound: Ty) -> bool {
        let Some(item) = std_trait(bound) else {
            return false;
        };
        let (name, is_always, is_call) = (
            item.name.text,
            item.native() == Some("always"),
            item.native() == Some("call"),
        );
        let (subject, is_derivable) = (bound.arguments[0], item.attribute("derivable").is_some());
        let is_for_all_lists = matches!(name, "Debug" | "Hash" | "Send" | "Sync" | "Unpin");
        subject.parts().any(|part| match part.head {
            Head::Tuple if part.arguments.len() > 12 => true,
            Head::Array if name == "Default" => {
                part.arguments[1].constant().is_none_or(|len| len > 32)
            }
            Head::Data(_) if part.is_std("Adaptor") && name == "Clone" => true,
            Head::Data(_)
                if part.is_std("Adaptor")
                    || part.is_std("Range")
                    || part.is_std("RangeInclusive") =>
            {
                is_always || matches!(name, "DoubleEndedIterator" | "ExactSizeIterator")
            }
            Head::Float(_) | Head::Variable(_) if name == "Hash" => true,
            Head::Int(_)
            | Head::Float(_)
            | Head::Bool
            | Head::Char
            | Head::Reference(_)
            | Head::Constant(_)
            | Head::Variable(_) => name == "Error",
            Head::Parameter(..)
                if name == "Send"
                    && subject
                        .parts()
                        .any(|outer| outer.head == Head::Reference(false)) =>
            {
                !self.assumes(part, "Send") || !self.assumes(part, "Sync")
            }
            Head::Parameter(..) => is_always && !self.assumes(part, name),
            Head::Array | Head::Slice | Head::Tuple => is_always && !is_for_all_lists,
            Head::Data(_) if part.is_std("Vec") || part.is_std("Option") => {
                is_always && !is_for_all_lists
            }
            // A user's type has a derivable trait only by its own word, but a list of it is not asked. A derive also bounds the associated types in its fields.
            Head::Data(data) if data.krate().model.is_none() => {
                let has_aliases = |variant| {
                    self.types
                        .fields(data, variant)
                        .iter()
                        .any(|field| field.has_aliases())
                };
                is_always && !(is_derivable && part == subject.referent())
                    || is_derivable
                        && (0..data
                            .declaration()
                            .map_or(0, |declared| declared.variants.len()))
                            .any(has_aliases)
            }
            Head::Closure(_) => is_always || matches!(name, "Clone" | "Copy" | "Fn" | "FnMut"),
            // It may be `unsafe`.
            Head::Function(_) | Head::FunctionPointer => is_always || is_call,
            _ => is_always,
        })
    }
}

/// Whether std may have a trait's methods for a type that the model leaves without them.
pub(super) fn may_lack_methods(bound: Ty) -> bool {
    let is_plain = |part: Ty| match part.head {
        Head::Data(item) if item.krate().model == Some(Model::Std) => {
            ["Vec", "Option", "Result", "Box"].contains(&item.name.text)
        }
        head => !matches!(head, Head::Str | Head::Pointer(_) | Head::FunctionPointer),
    };
    let is_complete = |item: &Item| {
        COMPLETE.contains(&item.name.text) || COMPLETE_FOR_METHODS.contains(&item.name.text)
    };
    may_fail_wrongly(bound)
        && !(std_trait(bound).is_some_and(is_complete) && bound.arguments[0].parts().all(is_plain))
}

fn std_trait(bound: Ty) -> Option<&'static Item> {
    if let Head::Implements(item) = bound.head {
        Some(item).filter(|item| item.krate().model == Some(Model::Std) && !item.name.is("Sized"))
    } else {
        None
    }
}

/// Whether it is a bound of std on which the model is not known to be exact for any type.
fn is_unlisted(bound: Ty) -> bool {
    let is_simple = |ty: &Ty| match ty.head {
        Head::Data(item) => item.krate().model.is_none(),
        head => matches!(
            head,
            Head::Int(_) | Head::Float(_) | Head::Variable(_) | Head::Parameter(..)
        ),
    };
    std_trait(bound).is_some_and(|item| match item.name.text {
        "From" | "Into" | "Display" => !bound.arguments.iter().all(is_simple),
        name => !COMPLETE.contains(&name) && !PLAIN.contains(&name),
    })
}

/// Whether std may give the type a trait that the model does not.
fn may_fail_wrongly(bound: Ty) -> bool {
    let Some(item) = std_trait(bound) else {
        // The model of `num-traits` leaves out `Wrapping`, and the powers of references.
        return matches!(bound.head, Head::Implements(item) if item.krate().model == Some(Model::NumTraits)
            && bound.parts().any(|part| part.is_std("Wrapping") || item.name.is("Pow") && part.head == Head::Reference(false) && matches!(part.arguments[0].head, Head::Int(_) | Head::Float(_))));
    };
    bound.arguments[0].parts().any(|part| match part.head {
        Head::Array | Head::Slice | Head::Tuple => !COMPLETE.contains(&item.name.text),
        Head::Data(_) if part.is_std("Vec") || part.is_std("Option") => {
            !COMPLETE.contains(&item.name.text)
        }
        // Its derive asks nothing of the arguments.
        Head::Data(data) if data.krate().model.is_none() => {
            data.kind == ItemKind::Enum && item.name.is("Default") && !part.arguments.is_empty()
        }
        Head::Data(data) if part.is_std("Adaptor") || data.scope.name == "slice" => {
            matches!(item.name.text, "AsRef" | "Default" | "FusedIterator")
        }
        Head::Data(data) => data.krate().model == Some(Model::Std),
        head => matches!(
            head,
            Head::Str | Head::Char | Head::Pointer(_) | Head::FunctionPointer
        ),
    })
}
