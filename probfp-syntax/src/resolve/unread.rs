//! What procedural macros could do to the answers, since their output cannot be read.
//!
//! A macro can only write a name whose parts stand in its input or in its own source.

use super::{Crate, Item, Macro, Model};
use crate::macros::check_needs_no_brackets;
use crate::syntax::{Attribute, Everything, ItemKind, Parser, cut};
use crate::text::{Extent, File, Refusal, Result, Token, Tokens, words};
use std::cell::Cell;

/// Attributes and tools that the compiler knows, and those of the models.
const BUILT_IN: [&str; 46] = [
    "inline",
    "must_use",
    "derive",
    "allow",
    "repr",
    "test",
    "cfg",
    "cfg_attr",
    "macro_export",
    "macro_use",
    "doc",
    "path",
    "warn",
    "deny",
    "forbid",
    "expect",
    "deprecated",
    "cold",
    "track_caller",
    "target_feature",
    "non_exhaustive",
    "automatically_derived",
    "no_mangle",
    "export_name",
    "link",
    "link_name",
    "link_section",
    "used",
    "ignore",
    "should_panic",
    "bench",
    "global_allocator",
    "panic_handler",
    "collapse_debuginfo",
    "coverage",
    "optimize",
    "instruction_set",
    "proc_macro",
    "proc_macro_derive",
    "proc_macro_attribute",
    "rustfmt",
    "clippy",
    "diagnostic",
    "rust_analyzer",
    "miri",
    "default",
];

/// Attribute macros that leave their item's meaning as it is, by crate and name.
const TRANSPARENT: [(&str, &str); 12] = [
    ("multiversion", "multiversion"),
    ("no-panic", "no_panic"),
    ("no_panic", "no_panic"),
    ("unroll", "unroll_for_loops"),
    ("wasm-bindgen", "wasm_bindgen"),
    ("pyo3", "pyfunction"),
    ("pyo3", "pyclass"),
    ("pyo3", "pymethods"),
    ("spirv-std", "spirv"),
    ("profiling", "function"),
    ("assert_no_alloc", "no_alloc"),
    ("serde_with", "serde_as"),
];

/// Crates whose derives write only `impl` blocks of their own traits.
const PLAIN_DERIVES: [&str; 10] = [
    "serde",
    "bytemuck",
    "zerocopy",
    "thiserror",
    "clap",
    "rkyv",
    "schemars",
    "bincode",
    "borsh",
    "arbitrary",
];

const DEFINERS: [&str; 11] = [
    "fn", "struct", "enum", "union", "type", "trait", "const", "static", "mod", "ref", "!",
];

impl Item {
    fn macro_of(&'static self, attribute: &Attribute) -> Result<(Macro, &'static str)> {
        let path = Parser::new(attribute.tokens, attribute.at, &Everything).path(false)?;
        Ok((self.scope.find_macro(&path, None)?, path.last().name.text))
    }

    /// Its attributes that may be macros. Those after a `derive` may also be that one's own.
    fn other_attributes(&self) -> impl Iterator<Item = &Attribute> {
        let is_built_in = |attribute: &Attribute| {
            attribute
                .tokens
                .first()
                .is_none_or(|first| BUILT_IN.contains(&first.bare().text))
        };
        self.attributes
            .iter()
            .filter(move |attribute| self.krate().model.is_none() && !is_built_in(attribute))
    }

    /// Its `prob_range` attributes, under any name.
    pub fn annotations(&'static self) -> impl Iterator<Item = &'static Attribute> {
        self.other_attributes()
            .filter(|attribute| self.is_annotation(attribute))
    }

    fn is_annotation(&'static self, attribute: &Attribute) -> bool {
        let name = attribute
            .tokens
            .iter()
            .map(Token::bare)
            .take_while(|token| token.group().is_none())
            .last();
        let renames = |name: &Token| {
            self.scope
                .visible()
                .filter_map(|scope| scope.names(false).imported.get(name.text))
                .flatten()
                .any(|import| import.path.last().is_some_and(|last| last.is("prob_range")))
        };
        name.is_some_and(|name| name.is("prob_range") || renames(name))
            || matches!(
                self.macro_of(attribute),
                Ok((Macro::Native("prob_range"), _))
            )
    }

    /// Whether an attribute may be a macro. It needs no name to be resolved.
    pub(super) fn has_attribute_macro(&self) -> bool {
        !self.attributes.is_empty() && self.other_attributes().next().is_some()
    }

    /// Whether it is a test under another name than `#[test]`, in a build without tests.
    pub(super) fn is_absent_test(&'static self) -> bool {
        let is_test = |attribute: &Attribute| match self.macro_of(attribute) {
            Ok((Macro::Native(name), _) | (_, name)) => name == "test",
            Err(_) => attribute.tokens.last().is_some_and(|last| last.is("test")),
        };
        self.other_attributes().any(is_test) && self.krate().cfg("test", None) == Some(false)
    }

    /// The attribute macros that may change it.
    fn rewriters(
        &'static self,
    ) -> impl Iterator<Item = (&'static Attribute, Option<&'static Crate>)> {
        self.other_attributes()
            .filter(|attribute| !self.is_annotation(attribute))
            .filter_map(|attribute| match self.macro_of(attribute) {
                Ok((Macro::Procedural(krate), name))
                    if TRANSPARENT.iter().any(|&(package, known)| {
                        known == name && krate.name().starts_with(package)
                    }) =>
                {
                    None
                }
                Ok((Macro::Procedural(krate), _)) => Some((attribute, Some(krate))),
                Ok((Macro::Native(_), _)) => None,
                _ if self.attribute("derive").is_some()
                    || self.parent.is_some_and(Self::has_attribute_macro) =>
                {
                    None
                }
                _ => Some((attribute, None)),
            })
    }

    /// Whether an attribute macro other than `prob_range` is on it or its parent.
    pub fn meets_procedural_macro(&'static self) -> bool {
        let is_procedural = |attribute: &Attribute| {
            !self.is_annotation(attribute)
                && matches!(self.macro_of(attribute), Ok((Macro::Procedural(_), _)))
        };
        self.other_attributes().any(is_procedural)
            || self.parent.is_some_and(Self::meets_procedural_macro)
    }

    pub(super) fn check_is_as_written(&'static self) -> Result<()> {
        if self.depth > 0 && self.meets_procedural_macro() {
            check_needs_no_brackets(self.tokens)?;
        }
        match self.rewriters().next() {
            Some((attribute, _)) => Err(attribute
                .at
                .refuse(format!(
                    "this attribute macro may change `{}`",
                    self.label()
                ))
                .help("if it is on the annotated function, put it above `#[prob_range]`")),
            None => Ok(()),
        }
    }

    fn label(&self) -> &str {
        if self.kind == ItemKind::Impl {
            "impl"
        } else {
            self.name.text
        }
    }

    fn derives(&'static self) -> impl Iterator<Item = (Result<(Macro, &'static str)>, Attribute)> {
        let lists = self
            .attributes
            .iter()
            .filter(|attribute| attribute.is("derive"));
        lists
            .flat_map(|list| list.parts())
            .map(|derive| (self.macro_of(&derive), derive))
    }

    /// Whether it derives the standard trait of this name.
    pub fn derives_std(&'static self, name: &str) -> bool {
        let all = self.details().derives.get_or_init(|| {
            self.derives()
                .filter_map(|(found, _)| {
                    if let Ok((Macro::Native(name), _)) = found {
                        Some(name)
                    } else {
                        None
                    }
                })
                .collect()
        });
        all.contains(&name)
    }

    /// Whether its derived `clone` just copies it. For that the derive must have seen `Copy`, and no type parameter.
    pub fn derives_clone_as_copy(&'static self) -> Result<bool> {
        if !self.derives_std("Clone") || !self.derives_std("Copy") {
            return Ok(false);
        }
        let list_of = |name| {
            self.attributes
                .iter()
                .position(|list| list.is("derive") && words(list.input()).any(|word| word.is(name)))
        };
        let has_no_types = self
            .declaration()?
            .generics
            .iter()
            .all(|generic| generic.const_type.is_some());
        Ok(self.kind == ItemKind::Union || has_no_types && list_of("Copy") <= list_of("Clone"))
    }

    /// Refuses if a derive of another crate could give this type a method or an `impl` of this name.
    pub fn check_derives_cannot_write(&'static self, name: &str, at: Extent) -> Result<()> {
        for (found, derive) in self.derives().filter(|_| self.krate().model.is_none()) {
            let source = match found {
                Ok((Macro::Procedural(krate), _))
                    if !PLAIN_DERIVES
                        .iter()
                        .any(|plain| krate.name().starts_with(plain)) =>
                {
                    Some(krate)
                }
                Err(_) => None,
                _ => continue,
            };
            if could_write(name, self.tokens.iter().chain(derive.tokens), source) {
                return Err(at.refuse(format!(
                    "`#[derive({})]` on `{}` may write `{name}`, and cannot be read",
                    derive.at.text(),
                    self.name.text
                )));
            }
        }
        Ok(())
    }

    /// Refuses if this macro call or attribute could write the name.
    pub fn check_cannot_write(&'static self, name: &str, at: Extent) -> Result<()> {
        thread_local! {
            static IS_ASKING: Cell<bool> = const { Cell::new(false) };
        }
        // Finding the macro may lead past it again. There its input alone answers.
        if IS_ASKING.replace(true) {
            let could = self.may_bring_anything() || could_write(name, self.tokens, None);
            return if could {
                Err(self.may_write(name, at))
            } else {
                Ok(())
            };
        }
        let answer = self.check_macro_cannot_write(name, at);
        IS_ASKING.set(false);
        answer
    }

    fn check_macro_cannot_write(&'static self, name: &str, at: Extent) -> Result<()> {
        let could = match self.kind {
            _ if self.may_bring_anything() => true,
            ItemKind::MacroCall => match self
                .call()
                .and_then(|call| self.scope.find_macro(&call.path, self.link))
            {
                Ok(Macro::Native(_)) => return self.check_does_not_define(name, at),
                Ok(Macro::Procedural(krate)) => could_write(name, self.tokens, Some(krate)),
                Ok(Macro::Rules(definition)) if definition.krate().model != Some(Model::Std) => {
                    could_write(name, self.tokens.iter().chain(definition.tokens), None)
                }
                // It may be an `include!` of anything.
                _ => self.name.is("include") || could_write(name, self.tokens, None),
            },
            _ => self.rewriters().any(|(attribute, krate)| {
                could_write(name, self.tokens.iter().chain(attribute.tokens), krate)
            }),
        };
        if could {
            Err(self.may_write(name, at))
        } else {
            Ok(())
        }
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
    pub(super) fn doubt_about_imports(&self) -> Option<Refusal> {
        (self.may_bring_anything() || self.input().any(|word| word.is("use")))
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

impl Crate {
    /// Whether a procedural macro of this crate could write the name, given this input.
    pub fn could_write(&'static self, name: &str, input: Tokens) -> bool {
        could_write(name, input, Some(self))
    }
}

fn could_write(
    name: &str,
    input: impl IntoIterator<Item = &'static Token>,
    source: Option<&'static Crate>,
) -> bool {
    let input = input
        .into_iter()
        .flat_map(|token| words(std::slice::from_ref(token)));
    let files = source
        .into_iter()
        .flat_map(|krate| krate.given.files())
        .filter_map(|path| File::read(&path, Extent::nowhere()).ok());
    let own = files.flat_map(|file| words(file.tokens().unwrap_or_default()));
    let mut missing: Vec<String> = name
        .split('_')
        .filter(|part| !part.is_empty())
        .map(str::to_lowercase)
        .collect();
    input.chain(own).any(|token| {
        for word in token
            .text
            .split(|character: char| !character.is_alphanumeric())
        {
            missing.retain(|part| !part.eq_ignore_ascii_case(word));
        }
        missing.is_empty()
    })
}
