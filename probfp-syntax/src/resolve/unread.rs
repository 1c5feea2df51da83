//! What procedural macros could do to the answers, since their output cannot be read.

use super::expand::{parse_call, textual};
use super::vocabulary::{DEFINERS, Vocabulary, parts};
use super::walk::called_macros;
use super::{Crate, Item, Macro, Model};
use crate::syntax::{Attribute, ItemKind, cut};
use crate::text::{Extent, Refusal, Result, Token, Tokens, keep, words};
use std::cell::Cell;

/// What a macro might write that would change an answer.
#[derive(Clone, Copy)]
pub struct Writing<'a> {
    pub name: &'a str,
    pub role: Role,
    /// The types of its crate that a block would be for, by all their names; `None` where the block is given.
    pub types: Option<&'a [&'static str]>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// An item or an import of a module or a block.
    Item,
    /// A function or a constant of an `impl` block.
    Member,
    /// The trait of a block, which by the orphan rule names one of the types.
    ForeignTrait,
    /// The trait of a block that may be for any type.
    Trait,
}

impl<'a> Writing<'a> {
    pub fn of(role: Role, name: &'a str) -> Self {
        Self {
            name,
            role,
            types: None,
        }
    }

    /// Whether a macro that is called as a function could write it. Any word of its input may serve.
    fn may_come_from_call(self, input: &[&'static Token], vocabulary: &Vocabulary) -> bool {
        let could = |name: &str| vocabulary.has(name) || vocabulary.can_join(name, input);
        could(self.name)
            && (self.role == Role::Trait
                || self
                    .types
                    .is_none_or(|types| types.iter().any(|name| could(name))))
    }
}

fn vocabulary_of(source: Option<&'static Crate>) -> &'static Vocabulary {
    thread_local! {
        static EMPTY: &'static Vocabulary = keep(Vocabulary::default());
    }
    source.map_or_else(|| EMPTY.with(|empty| *empty), Crate::vocabulary)
}

/// The tokens, without the bodies of their functions.
fn outline(tokens: Tokens, found: &mut Vec<&'static Token>) {
    let mut is_in_function = false;
    for token in tokens {
        match token.group() {
            Some(_) if token.is("{") && std::mem::take(&mut is_in_function) => {}
            Some(group) => outline(group.tokens(), found),
            None => found.push(token),
        }
        is_in_function = token.is("fn") || is_in_function && !token.is(";");
    }
}

impl Item {
    /// Whether a derive or an attribute macro on it could write this.
    ///
    /// Such a macro names what it writes after the item's outline, or as the attributes or its own templates say.
    fn may_cause(
        &'static self,
        writing: Writing,
        source: Option<&'static Crate>,
        is_derive: bool,
    ) -> bool {
        let (vocabulary, Writing { name, role, types }) = (vocabulary_of(source), writing);
        let is_instruction =
            |attribute: &&Attribute| !attribute.is("doc") && !self.is_annotation(attribute);
        let mut told: Vec<_> = self
            .attributes
            .iter()
            .filter(is_instruction)
            .flat_map(|attribute| words(attribute.tokens))
            .collect();
        let rules: Vec<_> = told
            .iter()
            .filter(|word| word.is_name())
            .filter_map(|word| textual(self.link, word.text).ok()?)
            .collect();
        told.extend(rules.into_iter().flat_map(|rules| words(rules.tokens)));
        let is_told = |name: &str| told.iter().any(|word| word.text.trim_matches('"') == name);
        let derived: Vec<_> = self
            .attributes
            .iter()
            .filter(|list| list.is("derive"))
            .flat_map(|list| words(list.tokens))
            .collect();
        let mut given: Vec<_> = told
            .iter()
            .copied()
            .filter(|&word| derived.iter().all(|&other| !std::ptr::eq(word, other)))
            .collect();
        outline(self.tokens, &mut given);

        let is_named = |ty: &&str| {
            self.name.text == *ty
                || is_told(ty)
                || vocabulary.has(ty)
                || self.kind == ItemKind::Impl && given.iter().any(|word| word.is(ty))
        };
        let could_be_for = types.is_none_or(|types| types.iter().any(is_named))
            || role == Role::Trait && !is_derive;
        let is_after_item = || {
            let has_own = parts(self.name.text).all(|own| parts(name).any(|part| part == own));
            // A derive's items differ from its type by more than their case.
            has_own
                && !self.name.text.is_empty()
                && vocabulary.can_join(name, &given)
                && !(is_derive && vocabulary_of(None).can_join(name, &given))
        };
        let has_block = vocabulary.has_inherent_block
            || source.is_none()
            || self.parent.is_some()
            || is_told("impl");
        could_be_for
            && match role {
                Role::Item => is_told(name) || vocabulary.defines(name) || is_after_item(),
                Role::Member => {
                    has_block && (vocabulary.defines(name) || vocabulary.can_join(name, &given))
                }
                Role::Trait | Role::ForeignTrait => is_told(name) || vocabulary.has(name),
            }
    }

    /// Refuses if a derive of another crate could write this.
    pub fn check_derives_cannot_write(&'static self, writing: Writing, at: Extent) -> Result<()> {
        match self
            .foreign_derives()
            .find(|&(_, source)| self.may_cause(writing, source, true))
        {
            Some((derive, _)) => Err(at.refuse(format!(
                "`#[derive({})]` on `{}` may write `{}`, and cannot be read",
                derive.at.text(),
                self.name.text,
                writing.name
            ))),
            None => Ok(()),
        }
    }

    /// Refuses if this macro call or attribute could write this.
    pub fn check_cannot_write(&'static self, writing: Writing, at: Extent) -> Result<()> {
        let ask = || match self.macro_may_write(writing) {
            true => Err(self.may_write(writing.name, at)),
            false => self.check_derives_cannot_write(writing, at),
        };
        asking(ask).unwrap_or(Ok(()))
    }

    fn macro_may_write(&'static self, writing: Writing) -> bool {
        if self.may_bring_anything() || writing.role == Role::Item && self.has_importing_template()
        {
            return true;
        }
        if self.kind != ItemKind::MacroCall {
            return self
                .rewriters()
                .any(|(_, source)| self.may_cause(writing, source, false));
        }
        let input = Vec::from_iter(self.tokens);
        match parse_call(self.tokens, self.at)
            .map(|call| self.scope.find_macro(&call.path, self.link))
        {
            Some(Ok(Macro::Native(_))) => {
                self.check_does_not_define(writing.name, self.at).is_err()
            }
            Some(Ok(Macro::Procedural(krate))) => {
                writing.may_come_from_call(&input, krate.vocabulary())
            }
            Some(Ok(Macro::Rules(definition))) if definition.krate().model != Some(Model::Std) => {
                let is_further = |called| {
                    called != definition.name.text && Crate::std().exported(called, false).is_none()
                        || called == "include"
                };
                self.rewriters().next().is_some()
                    || definition
                        .brackets()
                        .is_some_and(|rules| called_macros(rules.at).any(is_further))
                    || writing.may_come_from_call(
                        &[input, Vec::from_iter(definition.tokens)].concat(),
                        vocabulary_of(None),
                    )
            }
            // It may be an `include!` of anything.
            _ => self.name.is("include") || writing.may_come_from_call(&input, vocabulary_of(None)),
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

/// Answers a question about a macro, unless that macro is being looked for. Then rustc lets nothing that is written change the answer.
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
