//! What takes a walk through a whole crate: its scopes, its `impl` blocks and its exported macros.

use super::imports::Import;
use super::lookup::Search;
use super::walk::{called_macros, may_call_by_path};
use super::{Crate, Item, Namespace, Scope, Target};
use crate::syntax::ItemKind;
use crate::text::{Extent, Group, Kind, Refusal, Result, Table, Token, words};
use std::cell::{Cell, OnceCell, RefCell};

#[derive(Default)]
pub struct Index {
    pub(super) vocabulary: OnceCell<super::vocabulary::Vocabulary>,
    modules: OnceCell<Modules>,
    /// The blocks with items that have been met.
    blocks: RefCell<Vec<&'static Scope>>,
    has_searched_bodies: Cell<bool>,
    gap_in_bodies: OnceCell<Result<()>>,
    /// The text of each file that has a `macro_export`.
    exporting_files: OnceCell<Vec<String>>,
    /// The exported macros that are written out, and then also those that macros write.
    exported: [OnceCell<Table<&'static str, &'static Item>>; 2],
    has_searched_for_exports: Cell<bool>,
    /// With those in bodies.
    all_exported: OnceCell<Vec<&'static Item>>,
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
            let own: Table<&str, ()> = definitions.map(|item| (item.name.text, ())).collect();
            // Another crate's macro may write one too, under any name.
            let imports = modules
                .scopes
                .iter()
                .flat_map(|scope| scope.names(true).imported.values())
                .flatten();
            let is_of_std = |import: &&&Import| {
                import
                    .path
                    .first()
                    .is_some_and(|first| matches!(first.text, "std" | "core" | "alloc"))
            };
            let imported: Table<&str, ()> = imports
                .filter(|import| !is_of_std(import))
                .filter_map(|import| Some((import.name?, ())))
                .collect();
            let is_standard = |name| matches!(Search::new(Extent::nowhere(), true).prelude(self, name, Namespace::Macro), Ok(Some(Target::Item(item))) if item.krate().is(Self::std()));
            let is_foreign = |name: &'static str| {
                name == "include"
                    || imported.contains_key(name)
                    || !own.contains_key(name) && !is_standard(name)
            };
            let may_write = |group: &Group| {
                let text = group.at.text();
                group.may_hold_impl
                    || text.contains("mod") && text.contains("path")
                    || called_macros(group.at).any(is_foreign)
                    || may_call_by_path(group.at)
            };
            _ = self
                .index
                .gap_in_bodies
                .set(modules.scopes[0].items_leading_to(&may_write, &[]).gap);
        }
        let blocks = self.index.blocks.borrow().clone();
        let within_blocks = blocks.into_iter().flat_map(|block| block.with_modules());
        (
            modules
                .scopes
                .iter()
                .copied()
                .chain(within_blocks)
                .collect(),
            modules
                .gap
                .clone()
                .map_or(Ok(()), Err)
                .and(self.index.gap_in_bodies.get().cloned().unwrap_or(Ok(()))),
        )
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

    /// Whether a macro with `local_inner_macros` wrote this name, which then means `$crate::name`.
    pub(super) fn is_local_inner(&'static self, name: &Token) -> bool {
        let definition = name.mark.and_then(|mark| mark.definition);
        let Some(rules) =
            definition.filter(|_| self.model.is_none() && self.may_export("local_inner_macros"))
        else {
            return false;
        };
        let mut exported = self
            .exports(true)
            .into_iter()
            .flat_map(|table| table.values());
        let writer =
            exported.find(|item| item.brackets().is_some_and(|own| std::ptr::eq(own, rules)));
        writer
            .and_then(|writer| writer.attribute("macro_export"))
            .is_some_and(|export| !export.input().is_empty())
    }

    /// The `#[macro_export]` macro of this name.
    pub(super) fn exported(&'static self, name: &str, expands: bool) -> Option<&'static Item> {
        let found = self.exports(expands)?.get(name).copied();
        found.or_else(|| expands.then(|| self.exported_from_body(name)).flatten())
    }

    fn exported_from_body(&'static self, name: &str) -> Option<&'static Item> {
        let root = self
            .root()
            .ok()
            .filter(|_| self.model.is_none() && !super::expand::is_under_way())?;
        if !self.index.has_searched_for_exports.replace(true) {
            let defines_macro = |group: &Group| {
                group
                    .at
                    .text()
                    .split('!')
                    .any(|before| before.trim_end().ends_with("macro_rules"))
            };
            let mut items = Vec::new();
            _ = root.visit(&defines_macro, &mut |item| {
                items.extend(item.attribute("macro_export").map(|_| item))
            });
            _ = self.index.all_exported.set(items);
        }
        self.index
            .all_exported
            .get()?
            .iter()
            .copied()
            .find(|item| item.name.text == name)
    }

    fn exports(
        &'static self,
        expands: bool,
    ) -> Option<&'static Table<&'static str, &'static Item>> {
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
        table.get()
    }
}

impl Scope {
    /// It and the modules within it.
    pub(super) fn with_modules(&'static self) -> Vec<&'static Self> {
        Modules::within(self, true).scopes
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
        let (mut depth, mut path, mut root) = (0_isize, Vec::<Token>::new(), None);
        let header = self.tokens[..self.tokens.len() - 1]
            .iter()
            .skip_while(|token| !token.is("impl"))
            .skip(1);
        let mut pending: Vec<&Token> = header.collect();
        pending.reverse();
        while let Some(token) = pending.pop() {
            if let Some((_, inner)) = token.fragment() {
                pending.extend(inner.iter().rev());
                continue;
            }
            let is_raw = matches!(token.kind, Kind::RawWord);
            match if is_raw { &[] } else { token.text.as_bytes() } {
                b"<" => depth += 1,
                b"<<" => depth += 2,
                b">" | b">=" => depth -= 1,
                b">>" | b">>=" => depth -= 2,
                _ if depth > 0 => {}
                b"where" | b"dyn" => break,
                b"::" if path.is_empty() => root = Some(token),
                b"for" if !path.is_empty() => {
                    path[0] = path[0].rooted_at(root);
                    return match self.scope.resolve(
                        &path,
                        root.is_some(),
                        Namespace::Type,
                        self.at,
                    )? {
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
