//! Where the models' answer on a bound may differ from rustc's.
//!
//! In code that compiles, a bound that must hold does. The answer matters only where a failing
//! bound makes rustc pass on to another method, and there an inexact one is a doubt.

use super::{Fit, Head, Solver, Ty};
use crate::resolve::{Item, Model};
use crate::text::{keep, words};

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

impl Solver {
    /// What decides on an `impl` block of the user's, other than its bounds as the models answer them.
    pub(super) fn fit_beyond_bounds(
        &mut self,
        block: &'static Item,
        arguments: &[Ty],
    ) -> Option<Fit> {
        if block.krate().model.is_some() {
            return None;
        }
        let is_unsized = |ty: Ty| {
            matches!(
                self.inference.shallow(ty).head,
                Head::Slice | Head::Str | Head::Dyn
            )
        };
        if self
            .types
            .generics(block)
            .parameters
            .iter()
            .zip(arguments)
            .any(|(generic, &ty)| is_unsized(ty) && !may_be_unsized(block, generic.name))
        {
            return Some(Fit::No);
        }
        let header = self
            .types
            .header(block)
            .unwrap_or_else(|| self.types.declared(block));
        if self.is_picking && header.is_blurred() {
            let refusal = block.at.refuse("cannot tell whether this `impl` block is for that very type, which picks the method");
            return Some(Fit::Unknown(keep(
                refusal.help("name the trait, as in `Trait::name(x)`"),
            )));
        }
        let bounds: Vec<Ty> = self
            .types
            .own_predicates(block)
            .iter()
            .filter(|_| self.is_picking)
            .map(|bound| self.inference.resolve(bound.with(arguments)))
            .collect();
        let is_doubtful = |solver: &mut Self, bound: Ty| match (
            is_unlisted(bound) || may_hold_wrongly(bound),
            is_unlisted(bound) || may_fail_wrongly(bound),
        ) {
            (false, false) => false,
            (holds, fails) => {
                if matches!(solver.check(bound), Fit::No) {
                    fails
                } else {
                    holds
                }
            }
        };
        let (doubtful, others): (Vec<Ty>, Vec<Ty>) = bounds
            .into_iter()
            .partition(|&bound| is_doubtful(self, bound));
        let refusal = self.at.refuse(format!(
            "cannot tell whether `{}` holds, which picks the method",
            doubtful.first()?
        ));
        let surely_fails = others
            .into_iter()
            .any(|bound| bound.head != Head::Equals && matches!(self.check(bound), Fit::No));
        Some(if surely_fails {
            Fit::No
        } else {
            Fit::Unknown(keep(refusal.help("name the trait, as in `Trait::name(x)`")))
        })
    }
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

/// Whether the model may give the type a trait that std does not.
fn may_hold_wrongly(bound: Ty) -> bool {
    let Some(item) = std_trait(bound) else {
        return false;
    };
    let (name, is_always) = (item.name.text, item.native() == Some("always"));
    bound.arguments[0].parts().any(|part| match part.head {
        Head::Tuple if part.arguments.len() > 12 => true,
        Head::Array if name == "Default" => part.arguments[1].constant().is_none_or(|len| len > 32),
        Head::Data(_)
            if part.is_std("Adaptor") || part.is_std("Range") || part.is_std("RangeInclusive") =>
        {
            is_always || matches!(name, "Clone" | "DoubleEndedIterator" | "ExactSizeIterator")
        }
        Head::Float(_) if name == "Hash" => true,
        Head::Int(_)
        | Head::Float(_)
        | Head::Bool
        | Head::Char
        | Head::Reference(_)
        | Head::Constant(_)
        | Head::Variable(_)
        | Head::Parameter(..) => name == "Error",
        Head::Array | Head::Slice | Head::Tuple => {
            is_always && !matches!(name, "Debug" | "Hash" | "Send" | "Sync" | "Unpin")
        }
        // A user's type has a derivable trait only by its own word.
        Head::Data(data) if data.krate().model.is_none() => {
            is_always && item.attribute("derivable").is_none()
        }
        Head::Data(_) if part.is_std("Vec") || part.is_std("Option") => {
            is_always && !matches!(name, "Debug" | "Hash" | "Send" | "Sync" | "Unpin")
        }
        Head::Closure(_) => is_always || matches!(name, "Clone" | "Copy"),
        _ => is_always,
    })
}

/// Whether std may give the type a trait that the model does not.
fn may_fail_wrongly(bound: Ty) -> bool {
    let Some(item) = std_trait(bound) else {
        return false;
    };
    bound.arguments[0].parts().any(|part| match part.head {
        Head::Array | Head::Slice | Head::Tuple => !COMPLETE.contains(&item.name.text),
        Head::Data(_) if part.is_std("Vec") || part.is_std("Option") => {
            !COMPLETE.contains(&item.name.text)
        }
        Head::Data(data) => {
            data.krate().model == Some(Model::Std)
                && !(part.is_std("Adaptor") || data.scope.name == "slice")
        }
        head => matches!(
            head,
            Head::Str | Head::Char | Head::Pointer(_) | Head::FunctionPointer
        ),
    })
}

/// Whether the header of an `impl` block says `name: ?Sized`.
fn may_be_unsized(block: &'static Item, name: &str) -> bool {
    let header: Vec<_> = words(&block.tokens[..block.tokens.len() - 1]).collect();
    // A colon within the brackets of a bound belongs to an associated type.
    let (mut depth, mut subject_depth, mut subject) = (0, 1, "");
    header.windows(2).any(|pair| {
        match pair[1].text {
            "<" | "<<" => depth += pair[1].text.len() as i32,
            ">" | ">>" => depth -= pair[1].text.len() as i32,
            "where" => subject_depth = 0,
            ":" if depth <= subject_depth => subject = pair[0].text,
            _ => {}
        }
        pair[1].is("?") && subject == name
    })
}
