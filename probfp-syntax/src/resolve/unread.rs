//! What procedural macros could do to the answers, since their output cannot be read.

use super::expand::textual;
use super::vocabulary::{DEFINERS, could_write, parts};
use super::walk::called_macros;
use super::{Crate, Item, Macro, Model};
use crate::syntax::{ItemKind, cut};
use crate::text::{Extent, Refusal, Result, Token, Tokens, words};
use std::cell::Cell;

/// What a macro might write that would change an answer.
#[derive(Clone, Copy)]
pub enum Writing<'a> {
    /// An item or an import of this name.
    Name(&'a str),
    /// An `impl` block with this name in it. If it can only be for some types, these are their names.
    Block(&'a str, Option<&'a [&'static str]>),
}

impl<'a> Writing<'a> {
    fn name(self) -> &'a str {
        let (Self::Name(name) | Self::Block(name, _)) = self;
        name
    }

    fn is_possible(self, input: &[&'static Token], source: Option<&'static Crate>) -> bool {
        let could = |name: &str| could_write(name, input.iter().copied(), source);
        let names_type = match self {
            Self::Block(_, Some(types)) => types.iter().any(|name| could(name)),
            _ => true,
        };
        names_type && could(self.name())
    }
}

impl Item {
    /// What its attribute macros are given: its attributes and tokens, and the rules of any macro that those attributes name.
    fn given_to_macros(&'static self) -> Vec<&'static Token> {
        let attributes = || {
            self.attributes
                .iter()
                .flat_map(|attribute| words(attribute.tokens))
        };
        let named = attributes()
            .filter(|word| word.is_name())
            .filter_map(|word| textual(self.link, word.text).ok()?);
        named
            .flat_map(|rules| rules.tokens)
            .chain(attributes())
            .chain(self.tokens)
            .collect()
    }

    /// Refuses if a derive of another crate could write this.
    pub fn check_derives_cannot_write(&'static self, writing: Writing, at: Extent) -> Result<()> {
        for (derive, source) in self.foreign_derives() {
            // A derive names an item after its type, or as an attribute or its template says. It writes no block for a field's type alone.
            let may_name = match writing {
                Writing::Name(name) => {
                    parts(self.name.text).all(|own| parts(name).any(|part| part == own))
                        || self.attributes.iter().any(|attribute| {
                            !attribute.is("derive") && could_write(name, attribute.tokens, None)
                        })
                        || source.is_some_and(|krate| krate.vocabulary().defines(name))
                }
                Writing::Block(_, types) => {
                    let head = || {
                        self.attributes
                            .iter()
                            .flat_map(|attribute| attribute.tokens)
                            .chain([&self.name])
                    };
                    types.is_none_or(|types| {
                        types.iter().any(|name| could_write(name, head(), source))
                    })
                }
            };
            if may_name && writing.is_possible(&self.given_to_macros(), source) {
                return Err(at.refuse(format!(
                    "`#[derive({})]` on `{}` may write `{}`, and cannot be read",
                    derive.at.text(),
                    self.name.text,
                    writing.name()
                )));
            }
        }
        Ok(())
    }

    /// Refuses if this macro call or attribute could write this.
    pub fn check_cannot_write(&'static self, writing: Writing, at: Extent) -> Result<()> {
        let ask = || {
            self.check_macro_cannot_write(writing, at)
                .and_then(|()| self.check_derives_cannot_write(writing, at))
        };
        // Where finding a macro leads past it, its input alone answers.
        asking(ask).unwrap_or_else(|| {
            match self.may_bring_anything() || could_write(writing.name(), self.tokens, None) {
                true => Err(self.may_write(writing.name(), at)),
                false => Ok(()),
            }
        })
    }

    fn check_macro_cannot_write(&'static self, writing: Writing, at: Extent) -> Result<()> {
        let (name, input) = (writing.name(), Vec::from_iter(self.tokens));
        let could = match self.kind {
            _ if self.may_bring_anything() => true,
            ItemKind::MacroCall => match super::expand::parse_call(self.tokens, self.at)
                .map(|call| self.scope.find_macro(&call.path, self.link))
            {
                Some(Ok(Macro::Native(_))) => return self.check_does_not_define(name, at),
                Some(Ok(Macro::Procedural(krate))) => writing.is_possible(&input, Some(krate)),
                Some(Ok(Macro::Rules(definition)))
                    if definition.krate().model != Some(Model::Std) =>
                {
                    let is_further = |called| {
                        called != definition.name.text
                            && Crate::std().exported(called, false).is_none()
                            || called == "include"
                    };
                    self.rewriters().next().is_some()
                        || definition
                            .brackets()
                            .is_some_and(|rules| called_macros(rules.at).any(is_further))
                        || writing
                            .is_possible(&[input, Vec::from_iter(definition.tokens)].concat(), None)
                }
                // It may be an `include!` of anything.
                _ => self.name.is("include") || writing.is_possible(&input, None),
            },
            _ => self
                .rewriters()
                .any(|(_, krate)| writing.is_possible(&self.given_to_macros(), krate)),
        };
        if could || matches!(writing, Writing::Name(_)) && self.has_importing_template() {
            Err(self.may_write(name, at))
        } else {
            Ok(())
        }
    }

    /// Whether a macro here imports from this crate of its own accord.
    fn has_importing_template(&'static self) -> bool {
        let called = self
            .call()
            .ok()
            .filter(|_| self.kind == ItemKind::MacroCall)
            .and_then(|call| match self.scope.find_macro(&call.path, self.link) {
                Ok(Macro::Procedural(krate)) => Some(krate),
                _ => None,
            });
        let attributes = self
            .rewriters()
            .map(|(_, krate)| krate)
            .chain(self.foreign_derives().map(|(_, krate)| krate));
        attributes
            .chain([called])
            .flatten()
            .any(|krate| krate.vocabulary().imports)
    }

    /// Whether it is a macro call whose input has a glob, a module in another file, or a call of its own.
    fn may_bring_anything(&self) -> bool {
        let input: Vec<&Token> = self.input().collect();
        let brings = |three: &[&Token]| {
            three[1].is("::") && three[2].is("*") || three[0].is("mod") && three[2].is(";")
        };
        input.windows(3).any(brings)
            || self.kind == ItemKind::MacroCall
                && self
                    .brackets()
                    .is_some_and(|input| has_call_among_items(input.tokens()))
    }

    /// Why it is not known which traits this macro call imports.
    pub(super) fn doubt_about_imports(&'static self) -> Option<Refusal> {
        (self.may_bring_anything()
            || self.input().any(|word| word.is("use"))
            || self.has_importing_template())
        .then(|| self.may_write("use", self.at))
    }

    /// The words within a macro call's brackets.
    fn input(&self) -> impl Iterator<Item = &'static Token> {
        words(
            self.brackets()
                .filter(|_| self.kind == ItemKind::MacroCall)
                .map_or(&[], |input| input.tokens()),
        )
    }

    /// Refuses if it may well give a name of the prelude another meaning.
    pub(super) fn check_does_not_hide(&'static self, name: &str, at: Extent) -> Result<()> {
        self.check_does_not_define(name, at)?;
        match asking(|| self.has_importing_template()) {
            Some(true) => Err(self.may_write(name, at)),
            _ => Ok(()),
        }
    }

    /// Refuses if the input of this macro call looks like a definition of the name.
    pub(super) fn check_does_not_define(&'static self, name: &str, at: Extent) -> Result<()> {
        let has_use = self.input().any(|word| word.is("use"));
        let defines = |(before, word): (&Token, &Token)| {
            word.text == name
                && (DEFINERS.contains(&before.text)
                    || has_use && matches!(before.text, "as" | "::" | ","))
        };
        match self.input().zip(self.input().skip(1)).any(defines) {
            true => Err(self.may_write(name, at)),
            false => Ok(()),
        }
    }

    fn may_write(&self, name: &str, at: Extent) -> Refusal {
        at.refuse(format!(
            "the macro at {} may write a `{name}`, and cannot be read",
            self.at.locate()
        ))
        .help("write out what it defines, or move it to another module")
    }
}

/// Answers a question about a macro, unless one is under way.
fn asking<T>(question: impl FnOnce() -> T) -> Option<T> {
    thread_local! {
        static IS_ASKING: Cell<bool> = const { Cell::new(false) };
    }
    let answer = (!IS_ASKING.replace(true)).then(question)?;
    IS_ASKING.set(false);
    Some(answer)
}

/// Whether a macro that is not std's is called where an item could stand.
fn has_call_among_items(tokens: Tokens) -> bool {
    cut(tokens).iter().any(|piece| match piece.kind {
        ItemKind::MacroCall => {
            Crate::std().exported(piece.name.text, false).is_none() || piece.name.is("include")
        }
        ItemKind::Other => piece
            .body()
            .is_some_and(|body| has_call_among_items(body.tokens())),
        _ => false,
    })
}
