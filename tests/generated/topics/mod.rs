//! Templates of code in which a wrong reading gives other bits. See [`Dice::fill`] for their signs.
//!
//! A template need not be valid Rust in every form: rustc weeds out the rest.

mod control;
mod effects;
mod iterators;
mod macros;
mod names;
mod numbers;
mod traits;

use crate::dice::Dice;

/// Items, and statements that use them to make an `f32`.
///
/// The statements may use the floats `a` and `b` and the `i32` `n`. `crate::HERE` leads to the items.
pub struct Snippet {
    pub items: String,
    pub body: String,
}

fn snippet(items: impl Into<String>, body: impl Into<String>) -> Snippet {
    Snippet {
        items: items.into(),
        body: body.into(),
    }
}

type Topic = fn(&mut Dice) -> Snippet;

macro_rules! topics {
    ($($module:ident: $($topic:ident)+;)+) => {
        pub const ALL: &[(&str, Topic)] = &[$($((stringify!($topic), $module::$topic),)+)+];
    };
}

topics! {
    names: globs shadowing namespaces prelude conditions;
    traits: autoref deref privacy defaults generics opaque conversions operators;
    macros: hygiene fragments repetition macro_items macro_scopes;
    effects: drops clones assertions order captures;
    iterators: adaptors consumers sorting;
    numbers: literals known_integers random_integers bits casts;
    control: options patterns loops recursion pointers;
}
