//! `use` and `extern crate`, and the traits that they bring into scope.

use super::lookup::Search;
use super::{Item, Namespace, Scope, Target};
use crate::syntax::ItemKind;
use crate::text::{Refusal, Token, Tokens};
use std::cell::OnceCell;

/// One leaf of a `use` tree, or an `extern crate`.
pub struct Import {
    pub item: &'static Item,
    /// The name that it binds; `None` for a glob.
    pub name: Option<&'static str>,
    pub is_global: bool,
    pub path: Vec<Token>,
    /// Whether it ends in `{self}`, which brings only a module or a type.
    pub is_self: bool,
    /// What a glob opens, once that is known.
    pub source: OnceCell<Target>,
}

/// The traits whose methods can be called somewhere.
#[derive(Default)]
pub struct Traits {
    pub known: Vec<&'static Item>,
    /// Why an import that may be a trait cannot be read.
    pub doubt: Option<Refusal>,
}

impl Item {
    pub(super) fn imports(&'static self) -> &'static [Import] {
        self.details().imports.get_or_init(|| {
            let (mut imports, skipped) = (
                Vec::new(),
                1 + usize::from(self.kind == ItemKind::ExternCrate),
            );
            let root = Import {
                item: self,
                name: None,
                is_global: self.kind == ItemKind::ExternCrate,
                path: Vec::new(),
                is_self: false,
                source: OnceCell::new(),
            };
            root.flatten(self.tokens.get(skipped..).unwrap_or_default(), &mut imports);
            imports
        })
    }
}

impl Import {
    /// Adds the leaves of a tree that continues this path.
    fn flatten(mut self, tree: Tokens, imports: &mut Vec<Self>) {
        let mut pending: Vec<&Token> = tree.iter().rev().collect();
        let mut rename = None;
        while let Some(token) = pending.pop() {
            match (token.text, token.group()) {
                ("", Some(fragment)) => pending.extend(fragment.tokens().iter().rev()),
                (_, Some(branches)) => {
                    for branch in branches
                        .tokens()
                        .split(|token| token.is(","))
                        .filter(|branch| !branch.is_empty())
                    {
                        Self {
                            path: self.path.clone(),
                            source: OnceCell::new(),
                            ..self
                        }
                        .flatten(branch, imports);
                    }
                    return;
                }
                ("*", _) => return imports.push(self),
                ("::", _) => self.is_global |= self.path.is_empty(),
                (";", _) => break,
                _ if token.is("as") => rename = pending.pop().map(|name| name.bare().text),
                _ if token.is("self") && !self.path.is_empty() => self.is_self = true,
                _ => self.path.push(*token),
            }
        }
        if let Some(last) = self.path.last() {
            imports.push(Self {
                name: rename.or(Some(last.text)),
                ..self
            });
        }
    }
}

impl Scope {
    /// The traits that this scope alone defines or imports.
    pub fn traits(&'static self) -> &'static Traits {
        self.traits.get_or_init(|| {
            let mut traits = Traits::default();
            self.add_traits(&mut vec![], &mut vec![], &mut traits);
            traits
        })
    }

    /// `importers` are the scopes whose globs lead here.
    fn add_traits(
        &'static self,
        importers: &mut Vec<&'static Self>,
        seen: &mut Vec<&'static Self>,
        traits: &mut Traits,
    ) {
        if seen.iter().any(|known| known.is(self)) {
            return;
        }
        seen.push(self);
        let names = self.names(true);
        // An item of its own hides a name that a glob would bring.
        let is_seen = |item: &Item, name: &str| {
            importers.iter().all(|importer| {
                importer.sees(item.visibility, self) && (name == "_" || !importer.hides(name))
            })
        };
        traits.known.extend(
            names
                .items
                .iter()
                .filter(|item| item.kind == ItemKind::Trait && is_seen(item, item.name.text)),
        );
        let mut modules = Vec::new();
        for import in names
            .items
            .iter()
            .filter(|item| item.kind == ItemKind::Use)
            .flat_map(|item| item.imports())
        {
            let may_be_trait = import.name.is_none()
                || import
                    .path
                    .last()
                    .is_some_and(|name| name.text.starts_with(char::is_uppercase));
            if !may_be_trait || !is_seen(import.item, import.name.unwrap_or("_")) {
                continue;
            }
            match Search::new(import.item.at, true).import(import, Namespace::Type) {
                Ok(Some(Target::Item(item))) if item.kind == ItemKind::Trait => {
                    traits.known.push(item)
                }
                Ok(Some(Target::Module(module))) if import.name.is_none() => modules.push(module),
                Err(refusal) if !import.is_from_model() => traits.doubt = Some(refusal),
                _ => {}
            }
        }
        importers.push(self);
        modules
            .into_iter()
            .for_each(|module| module.add_traits(importers, seen, traits));
        importers.pop();
    }

    fn hides(&'static self, name: &str) -> bool {
        let names = self.names(true);
        let is_type = |item: &&Item| {
            !matches!(
                item.kind,
                ItemKind::Function
                    | ItemKind::Constant
                    | ItemKind::Static
                    | ItemKind::MacroDefinition
            )
        };
        let imports_type = |import: &&'static Import| {
            !matches!(
                Search::new(import.item.at, true).import(import, Namespace::Type),
                Ok(None)
            )
        };
        names
            .defined
            .get(name)
            .is_some_and(|items| items.iter().any(is_type))
            || names
                .imported
                .get(name)
                .is_some_and(|imports| imports.iter().any(imports_type))
    }
}

impl Import {
    /// The traits that the models lack have no method that numeric code calls. Nor does a file
    /// without a manifest say anything of its dependencies.
    fn is_from_model(&self) -> bool {
        let first = &self.path[..self.path.len().min(1)];
        match self
            .item
            .scope
            .resolve(first, self.is_global, Namespace::Type, self.item.at)
        {
            Ok((Target::Module(module), _)) => module.krate.model.is_some(),
            _ => self.item.krate().given.dependency_names().is_empty(),
        }
    }
}
