//! What takes a walk through a whole crate: its scopes, its `impl` blocks and its exported macros.

use super::{Crate, Item, Link, Namespace, Scope, Target};
use crate::syntax::ItemKind;
use crate::text::{Extent, File, Group, Refusal, Result, Table, Token, Tokens, words};
use std::cell::{Cell, OnceCell, RefCell};

#[derive(Default)]
pub struct Index {
    modules: OnceCell<Modules>,
    /// The blocks with items that have been met.
    blocks: RefCell<Vec<&'static Scope>>,
    has_searched_bodies: Cell<bool>,
    /// The text of each file that has a `macro_export`.
    exporting_files: OnceCell<Vec<String>>,
    /// The exported macros that are written out, and then also those that macros write.
    exported: [OnceCell<Table<&'static str, &'static Item>>; 2],
}

struct Modules {
    scopes: Vec<&'static Scope>,
    /// Why one cannot be read.
    gap: Option<Refusal>,
}

impl Index {
    pub(super) fn add_block(&self, block: &'static Scope) {
        self.blocks.borrow_mut().push(block);
    }
}

impl Modules {
    /// A scope and the modules within it.
    fn within(scope: &'static Scope, expands: bool) -> Self {
        let mut modules = Self {
            scopes: vec![scope],
            gap: None,
        };
        let mut next = 0;
        while let Some(&scope) = modules.scopes.get(next) {
            for item in scope
                .names(expands)
                .items
                .iter()
                .filter(|item| item.kind == ItemKind::Module)
            {
                match item.module() {
                    Ok(module) => modules.scopes.extend(module),
                    Err(refusal) => modules.gap = Some(refusal),
                }
            }
            next += 1;
        }
        modules
    }
}

impl Crate {
    fn modules(&'static self) -> Result<&'static Modules> {
        if self.index.modules.get().is_none() {
            _ = self.index.modules.set(Modules::within(self.root()?, true));
        }
        Ok(self.index.modules.get_or_init(|| Modules {
            scopes: Vec::new(),
            gap: None,
        }))
    }

    /// Every module, and every block that could hold an `impl`. With it comes why one cannot be read.
    pub fn scopes(&'static self) -> (Vec<&'static Scope>, Result<()>) {
        let modules = match self.modules() {
            Ok(modules) => modules,
            Err(refusal) => return (Vec::new(), Err(refusal)),
        };
        if self.model.is_none() && !self.index.has_searched_bodies.replace(true) {
            let definitions = modules
                .scopes
                .iter()
                .flat_map(|scope| scope.items())
                .filter(|item| item.kind == ItemKind::MacroDefinition);
            let writers: Vec<&str> = definitions
                .filter(|item| item.brackets().is_some_and(|rules| rules.may_hold_impl))
                .map(|item| item.name.text)
                .collect();
            // A macro that another crate calls within a body would have to reach that crate's types.
            let is_asked = |group: &Group| {
                group.may_hold_impl
                    || self.is_user_facing()
                        && writers.iter().any(|name| group.at.text().contains(name))
            };
            modules
                .scopes
                .iter()
                .for_each(|scope| scope.enter_bodies(&is_asked, &mut |_| {}));
        }
        let blocks = self.index.blocks.borrow().clone();
        let within_blocks = blocks
            .into_iter()
            .flat_map(|block| Modules::within(block, true).scopes);
        (
            modules
                .scopes
                .iter()
                .copied()
                .chain(within_blocks)
                .collect(),
            modules.gap.clone().map_or(Ok(()), Err),
        )
    }

    /// Whether its author sees its warnings, as that of a path dependency does.
    fn is_user_facing(&self) -> bool {
        !self
            .given
            .root()
            .is_some_and(|root| root.components().any(|part| part.as_os_str() == "registry"))
    }

    /// A look at its text, which spares most globs the walk through a whole crate.
    pub(super) fn may_export(&self, name: &str) -> bool {
        let read = || {
            self.given
                .files()
                .into_iter()
                .filter_map(|file| std::fs::read_to_string(file).ok())
                .filter(|text| text.contains("macro_export"))
                .collect()
        };
        let names_it = |text: &String| {
            text.match_indices(name)
                .any(|(start, _)| !text[start + name.len()..].trim_start().starts_with('!'))
        };
        self.model.is_some()
            || self
                .index
                .exporting_files
                .get_or_init(read)
                .iter()
                .any(names_it)
    }

    /// The macro of this crate that a bare name means, if a macro with `local_inner_macros` wrote it.
    pub(super) fn inner_macro(&'static self, name: &Token) -> Option<&'static Item> {
        let rules = name
            .mark?
            .definition
            .filter(|_| self.model.is_none() && self.may_export("local_inner_macros"))?;
        let found = self.exported(name.text, true)?;
        let writer = self.index.exported[1]
            .get()?
            .values()
            .find(|item| item.brackets().is_some_and(|own| std::ptr::eq(own, rules)))?;
        (!writer.attribute("macro_export")?.input().is_empty()).then_some(found)
    }

    /// The `#[macro_export]` macro of this name.
    pub(super) fn exported(&'static self, name: &str, expands: bool) -> Option<&'static Item> {
        let table = &self.index.exported[usize::from(expands && self.model.is_none())];
        if table.get().is_none() {
            let root = self.root().ok()?;
            let scopes = match self.model {
                Some(super::Model::Std) => vec![Self::std_module("macros").ok()?],
                Some(_) => vec![root],
                None => Modules::within(root, expands).scopes,
            };
            let items = scopes.into_iter().flat_map(|scope| {
                &scope
                    .names(expands || self.model.is_some() && !super::expand::is_under_way())
                    .items
            });
            _ = table.set(
                items
                    .filter(|item| item.attribute("macro_export").is_some())
                    .map(|&item| (item.name.text, item))
                    .collect(),
            );
        }
        table.get()?.get(name).copied()
    }
}

impl Scope {
    /// The items within it. A body is entered only if `is_start` accepts it, or it names a macro or
    /// an import that leads to such a place. With them comes why a module could not be read.
    pub fn items_leading_to(
        &'static self,
        is_start: &dyn Fn(Extent) -> bool,
    ) -> (Vec<&'static Item>, Result<()>) {
        let mut names: Vec<&'static str> = Vec::new();
        loop {
            let (known, mut items) = (names.clone(), Vec::new());
            let leads =
                |at: Extent| is_start(at) || known.iter().any(|name| at.text().contains(name));
            let gap = self.visit(&|group| leads(group.at), &mut |item| items.push(item));
            for &item in &items {
                let new = match item.kind {
                    ItemKind::MacroDefinition
                        if item.brackets().is_some_and(|rules| leads(rules.at)) =>
                    {
                        vec![item.name.text]
                    }
                    ItemKind::Use if leads(item.at) => item
                        .imports()
                        .iter()
                        .filter(|import| import.path.last().is_some_and(|last| leads(last.at)))
                        .filter_map(|import| import.name)
                        .collect(),
                    _ => continue,
                };
                names.extend(new.into_iter().filter(|name| {
                    !known.contains(name) && !is_start(File::of_text(name).extent())
                }));
            }
            if names.len() == known.len() {
                return (items, gap);
            }
        }
    }

    /// Calls `visit` on each item within it, in source order, those in the blocks that `is_asked`
    /// accepts included. Says why a module could not be read.
    pub fn visit(
        &'static self,
        is_asked: &dyn Fn(&Group) -> bool,
        visit: &mut dyn FnMut(&'static Item),
    ) -> Result<()> {
        let mut gap = Ok(());
        self.enter_bodies(is_asked, &mut |item| {
            visit(item);
            // The modules within a block are entered with it.
            if item.kind == ItemKind::Module && !item.scope.outwards().any(Scope::is_block) {
                let within = item.module().and_then(|module| {
                    module.map_or(Ok(()), |module| module.visit(is_asked, visit))
                });
                gap = std::mem::replace(&mut gap, Ok(())).and(within);
            }
        });
        gap
    }

    /// Visits its items and their members, and goes on in the blocks that `is_asked` accepts.
    fn enter_bodies(
        &'static self,
        is_asked: &dyn Fn(&Group) -> bool,
        visit: &mut dyn FnMut(&'static Item),
    ) {
        for &item in self.items() {
            let has_members = matches!(item.kind, ItemKind::Impl | ItemKind::Trait)
                && item.body().is_some_and(is_asked);
            for item in [item].into_iter().chain(
                has_members
                    .then(|| item.members())
                    .into_iter()
                    .flatten()
                    .copied(),
            ) {
                visit(item);
                let tokens = match item.kind {
                    ItemKind::Impl | ItemKind::Trait => &item.tokens[..item.tokens.len() - 1],
                    ItemKind::Module
                    | ItemKind::Use
                    | ItemKind::ExternBlock
                    | ItemKind::MacroDefinition
                    | ItemKind::MacroCall => &[],
                    _ => item.tokens,
                };
                self.enter_blocks(tokens, item.link, is_asked, visit);
            }
        }
    }

    fn enter_blocks(
        &'static self,
        tokens: Tokens,
        link: Link,
        is_asked: &dyn Fn(&Group) -> bool,
        visit: &mut dyn FnMut(&'static Item),
    ) {
        for (token, group) in tokens
            .iter()
            .filter_map(|token| Some((token, token.group()?)))
            .filter(|(_, group)| is_asked(group))
        {
            let inner = if token.is("{") {
                self.block(group, link)
            } else {
                self
            };
            if inner.is(self) {
                self.enter_blocks(group.tokens(), link, is_asked, visit);
                continue;
            }
            Modules::within(inner, true)
                .scopes
                .iter()
                .for_each(|scope| scope.enter_bodies(is_asked, visit));
            let expansions = inner
                .items()
                .iter()
                .filter(|item| item.kind == ItemKind::MacroCall)
                .filter_map(|call| call.expanded().ok());
            for piece in [group.tokens()]
                .into_iter()
                .chain(expansions)
                .flat_map(crate::syntax::cut)
                .filter(|piece| piece.kind == ItemKind::Other)
            {
                inner.enter_blocks(piece.tokens, inner.placed().end, is_asked, visit);
            }
        }
    }

    /// The macro calls and attribute macros here that cannot be read.
    pub fn unread(&'static self) -> &'static [&'static Item] {
        &self.names(true).unread
    }
}

impl Item {
    /// The trait that an `impl` block implements. It is found without parsing the whole header,
    /// since a large crate has thousands.
    pub fn implemented_trait(&'static self) -> Result<Option<&'static Self>> {
        let (mut depth, mut path, mut is_global) = (0_isize, Vec::new(), false);
        let header = self.tokens[..self.tokens.len() - 1]
            .iter()
            .skip_while(|token| !token.is("impl"))
            .skip(1);
        let spliced = header.flat_map(|token| {
            token
                .fragment()
                .map_or(std::slice::from_ref(token), |(_, inner)| inner)
        });
        for token in spliced {
            match token.text.as_bytes() {
                b"<" => depth += 1,
                b"<<" => depth += 2,
                b">" => depth -= 1,
                b">>" => depth -= 2,
                _ if depth > 0 => {}
                b"where" => break,
                b"::" => is_global |= path.is_empty(),
                b"for" if !path.is_empty() => {
                    return match self
                        .scope
                        .resolve(&path, is_global, Namespace::Type, self.at)?
                    {
                        (Target::Item(item), _) if item.kind == ItemKind::Trait => Ok(Some(item)),
                        _ => Err(self.at.refuse("expected a trait")),
                    };
                }
                _ => path.extend(
                    words(std::slice::from_ref(token))
                        .filter(|word| word.is_word())
                        .copied::<Token>(),
                ),
            }
        }
        Ok(None)
    }
}
