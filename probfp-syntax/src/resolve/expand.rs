//! Finds the macro behind a call, and expands it.

use super::item::{Placed, Position};
use super::lookup::Search;
use super::modules::Folder;

use super::{Crate, Item, Link, Namespace, Scope, Target, models};
use crate::limits::MACRO_DEPTH;
use crate::macros::{Rules, paste};
use crate::syntax::ast::{MacroCall, Path};
use crate::syntax::{Everything, ItemKind, Parser};
use crate::text::{Address, Extent, File, Result, Token, Tokens, keep, keep_all};
use std::cell::Cell;

thread_local! {
    /// How many macro calls among items are being expanded.
    static UNDER_WAY: Cell<usize> = const { Cell::new(0) };
    /// How often one of those has been passed over, for lack of its result.
    static PASSED_OVER: Cell<usize> = const { Cell::new(0) };
}

pub(super) fn is_under_way() -> bool {
    UNDER_WAY.get() > 0
}

/// What a macro's name leads to.
#[derive(Clone, Copy)]
pub enum Macro {
    Rules(&'static Item),
    /// One of a model that the reader gives its meaning, by name.
    Native(&'static str),
    Procedural(&'static Crate),
}

/// The latest `macro_rules!` of this name in the text up to a link.
pub(super) fn textual(mut link: Link, name: &'static str) -> Result<Link> {
    while let Some(item) = link {
        link = match item.kind {
            ItemKind::MacroDefinition if item.name.text == name => {
                return item.check_is_there().map(|()| link);
            }
            ItemKind::Module if item.lends_macros() => item
                .module()?
                .map_or(item.link, |module| module.placed().end),
            ItemKind::MacroCall if !item.scope.is_block() || !item.calls_model_macro() => {
                match item.expansion() {
                    Ok(placed) => placed.end,
                    Err(_) => item
                        .check_does_not_define(name, item.at)
                        .map(|()| item.link)?,
                }
            }
            _ => item.link,
        };
    }
    Ok(None)
}

impl Scope {
    /// The macro that a path names at a place in this scope.
    pub fn find_macro(&'static self, path: &Path, link: Link) -> Result<Macro> {
        self.macro_among(path, link, true)
    }

    fn macro_among(&'static self, path: &Path, link: Link, may_expand: bool) -> Result<Macro> {
        let mut names: Vec<Token> = path.segments.iter().map(|segment| segment.name).collect();
        let mut found = None;
        match path.name() {
            Some(name) if self.krate.home_of(name).is_local_inner(name) => names.insert(
                0,
                Token {
                    text: "$crate",
                    ..*name
                },
            ),
            Some(name) => found = textual(link, name.text)?.map(Target::Item),
            None => {}
        }
        let search = |expands| {
            let mut search = Search::new(path.at, expands);
            let found = search.path(self, &names, path.is_global, Namespace::Macro);
            found.map(|found| (found.map(|(target, _)| target), search.has_passed_import))
        };
        if found.is_none() {
            // What a macro writes may supply a name. It may change one's meaning only for calls that it writes too.
            found = match search(false)? {
                (None, _) | (_, true) if may_expand => search(true)?.0,
                (_, true) => None,
                (plain, _) if may_expand && !is_under_way() => {
                    search(true).ok().and_then(|(found, _)| found).or(plain)
                }
                (plain, _) => plain,
            };
            // Outside its block it would not see the variables that it does within.
            if let Some(Target::Item(item)) = found
                && item.scope.is_block()
                && item.attribute("macro_export").is_some()
                && !self.outwards().any(|scope| scope.is(item.scope))
            {
                return Err(cannot_expand(path, "it is exported from within a body"));
            }
        }
        match found {
            Some(Target::Item(item)) if item.native().is_some() => {
                Ok(Macro::Native(item.name.text))
            }
            Some(Target::Item(item)) if item.kind == ItemKind::MacroDefinition => {
                Ok(Macro::Rules(item))
            }
            Some(Target::Procedural(krate)) => Ok(Macro::Procedural(krate)),
            _ => Err(cannot_expand(path, "its definition cannot be found")),
        }
    }

    /// What a call expands to. `depth` counts the calls that lead to it.
    pub fn expand(&'static self, call: &MacroCall, link: Link, depth: usize) -> Result<Tokens> {
        if depth >= MACRO_DEPTH {
            return Err(call.at.refuse(format!(
                "macros call each other more than {MACRO_DEPTH} deep here"
            )));
        }
        match self.find_macro(&call.path, link)? {
            Macro::Rules(item) => {
                // A token without a mark stands in the definition or in the call.
                let is_defining = |token: &Token| item.at.contains(token.at);
                let edition_of = |token: &Token| {
                    if is_defining(token) {
                        item.krate()
                    } else {
                        self.krate
                    }
                    .home_of(token)
                    .edition()
                };
                item.rules()?
                    .expand(call.input.tokens(), &edition_of, call.at)
            }
            Macro::Native("cfg_select") => self.krate.select(call.input.tokens(), call.at),
            Macro::Native("include") if self.krate.model.is_some() => File::of_text(
                models::text(&self.text(call.input.tokens(), link, call.at)?).unwrap_or_default(),
            )
            .tokens(),
            Macro::Native("include") => self.inclusion(call, link).map(|(tokens, _)| tokens),
            Macro::Native(_) => Err(cannot_expand(&call.path, "the compiler supplies it")),
            Macro::Procedural(krate) if models::is_paste(&krate.given) => {
                paste(call.input.tokens())
            }
            Macro::Procedural(_) => Err(cannot_expand(&call.path, "it is a procedural macro")),
        }
    }

    /// The scope for what a call in the `owner`'s expressions writes. An `include!` takes it to another folder.
    pub fn of_expansion(
        &'static self,
        call: &MacroCall,
        found: Macro,
        link: Link,
        owner: Link,
    ) -> &'static Self {
        let is_include = self.krate.model.is_none() && matches!(found, Macro::Native("include"));
        match is_include.then(|| self.inclusion(call, link)) {
            Some(Ok((_, folder))) => self.in_folder(folder, owner),
            _ => self,
        }
    }

    /// What an `include!` in an expression stands for, in groups of its own, since they may mean something else in each place.
    fn inclusion(&'static self, call: &MacroCall, link: Link) -> Result<(Tokens, &'static Folder)> {
        let key = Address::of(call.input);
        if let Some(&known) = self.inclusions.borrow().get(&key) {
            return Ok(known);
        }
        let file = self.included(call, link, self.folder)?;
        let tokens = File::read(&file, call.at)?.tokens()?;
        let new = (
            keep_all(tokens.iter().map(Token::duplicate).collect()),
            keep(Folder::beside(&file)),
        );
        self.inclusions.borrow_mut().insert(key, new);
        Ok(new)
    }

    fn included(
        &'static self,
        call: &MacroCall,
        link: Link,
        folder: &Folder,
    ) -> Result<std::path::PathBuf> {
        let name = self.text(
            call.input
                .tokens()
                .split(|token| token.is(","))
                .next()
                .unwrap_or_default(),
            link,
            call.at,
        )?;
        // Within a macro, the file is that of the outermost call.
        let is_own_file = call.path.last().name.mark.is_some()
            || folder
                .file
                .canonicalize()
                .is_ok_and(|own| own == call.at.file.path)
            || call.at.file.path.as_os_str().is_empty();
        Ok(if is_own_file {
            &folder.file
        } else {
            &call.at.file.path
        }
        .with_file_name("")
        .join(name))
    }

    /// A string, or what `concat!` and `env!` make of strings.
    fn text(&'static self, tokens: Tokens, link: Link, at: Extent) -> Result<String> {
        let unknown = || at.refuse("cannot tell which file this includes");
        if let [only] = tokens {
            let whole = || {
                only.text
                    .parse::<u64>()
                    .ok()
                    .map(|number| number.to_string())
            };
            return only.fragment().map_or_else(
                || only.string().or_else(whole).ok_or_else(unknown),
                |(_, inner)| self.text(inner, link, at),
            );
        }
        let call = parse_call(tokens, at).ok_or_else(unknown)?;
        let mut parts = call
            .input
            .tokens()
            .split(|token| token.is(","))
            .filter(|part| !part.is_empty())
            .map(|part| self.text(part, link, at));
        match self.find_macro(&call.path, link)? {
            Macro::Native("concat") => parts.collect(),
            Macro::Native("stringify") => match call.input.tokens() {
                [only] if only.bare().is_name() && !only.bare().at.text().contains('#') => {
                    Ok(only.bare().text.to_owned())
                }
                _ => Err(unknown()),
            },
            Macro::Native("env") => self
                .krate
                .given
                .env(&parts.next().ok_or_else(unknown)??)
                .ok_or_else(unknown),
            _ => Err(unknown()),
        }
    }
}

pub(super) fn parse_call(tokens: Tokens, at: Extent) -> Option<MacroCall> {
    let mut parser = Parser::new(tokens, at, &Everything);
    parser
        .path(false)
        .ok()
        .and_then(|path| parser.macro_call(&path))
}

fn cannot_expand(path: &Path, reason: &str) -> crate::text::Refusal {
    path.at
        .refuse(format!("the macro `{path}!` cannot be analysed: {reason}"))
}

impl Item {
    fn rules(&'static self) -> Result<&'static Rules> {
        let read = || {
            Rules::new(
                self.brackets()
                    .ok_or_else(|| self.at.refuse("expected the macro's rules"))?,
                self.krate().number,
            )
        };
        self.details()
            .rules
            .get_or_init(read)
            .as_ref()
            .map_err(Clone::clone)
    }

    pub(super) fn call(&self) -> Result<MacroCall> {
        self.doubt.clone().map_or(Ok(()), Err)?;
        parse_call(self.tokens, self.at).ok_or_else(|| self.at.refuse("expected a macro call"))
    }

    /// Refuses a call whose name has one meaning in the text, and may get another from an import or a module written with it.
    fn check_name_is_not_written(&'static self, path: &Path) -> Result<()> {
        let first = path.segments[0].name.text;
        let brings_it = |item: &&'static Item| match item.kind {
            ItemKind::Module => item.name.text == first && path.segments.len() > 1,
            ItemKind::Use => item
                .imports()
                .iter()
                .any(|import| import.name == Some(first)),
            _ => false,
        };
        let writers = std::iter::successors(self.writer, |call| call.writer);
        let mut written = writers
            .filter_map(|call| call.details().expansion.get()?.as_ref().ok())
            .flat_map(|placed| &placed.items);
        if written.any(brings_it)
            && path
                .name()
                .is_none_or(|name| matches!(textual(self.link, name.text), Ok(None)))
        {
            let names: Vec<Token> = path.segments.iter().map(|segment| segment.name).collect();
            if let Ok(Some(_)) = Search::new(path.at, false).path(
                self.scope,
                &names,
                path.is_global,
                Namespace::Macro,
            ) {
                return Err(cannot_expand(
                    path,
                    "a macro may give its name a second meaning",
                ));
            }
        }
        Ok(())
    }

    /// Whether it calls a macro such as `assert!`, which writes no item.
    pub fn calls_model_macro(&'static self) -> bool {
        *self.details().calls_model.get_or_init(|| {
            match self.call().and_then(|call| {
                self.check_name_is_not_written(&call.path)?;
                self.scope.macro_among(&call.path, self.link, false)
            }) {
                Ok(Macro::Rules(item)) => {
                    item.krate().model.is_some() && self.krate().model.is_none()
                        || item.attribute("macro_export").is_some() && item.krate().model.is_some()
                }
                Ok(Macro::Native(name)) => !matches!(name, "thread_local" | "cfg_select"),
                _ => false,
            }
        })
    }

    /// The tokens that this macro call stands for.
    pub fn expanded(&'static self) -> Result<Tokens> {
        self.expansion().map(|placed| placed.tokens)
    }

    pub(super) fn expansion(&'static self) -> Result<&'static Placed> {
        let details = self.details();
        if details.expansion.get().is_none() {
            if details.is_expanding.replace(true) {
                PASSED_OVER.set(PASSED_OVER.get() + 1);
                return Err(self
                    .at
                    .refuse("this macro's name depends on what it writes"));
            }
            let passed_over = PASSED_OVER.get();
            UNDER_WAY.set(UNDER_WAY.get() + 1);
            let placed = self.place_expansion();
            UNDER_WAY.set(UNDER_WAY.get() - 1);
            details.is_expanding.set(false);
            match placed {
                // It may succeed once the calls under way have ended.
                Err(refusal) if is_under_way() && PASSED_OVER.get() > passed_over => {
                    return Err(refusal);
                }
                placed => _ = details.expansion.set(placed),
            }
        }
        details.expansion.get().map_or_else(
            || Err(self.at.refuse("this macro cannot be expanded")),
            |placed| placed.as_ref().map_err(Clone::clone),
        )
    }

    fn place_expansion(&'static self) -> Result<Placed> {
        let call = self.call()?;
        self.check_is_there()?;
        self.check_name_is_not_written(&call.path)?;
        let mut position = Position {
            depth: self.depth + 1,
            writer: Some(self),
            ..self.position()
        };
        if self.krate().model.is_none()
            && let Macro::Native("include") = self.scope.find_macro(&call.path, self.link)?
        {
            let file = self.scope.included(&call, self.link, self.folder)?;
            position.folder = keep(Folder::beside(&file));
            if self.depth < MACRO_DEPTH {
                return File::read(&file, call.at)?
                    .tokens()
                    .map(|tokens| position.place(tokens));
            }
        }
        self.scope
            .expand(&call, self.link, self.depth)
            .map(|tokens| position.place(tokens))
    }
}
