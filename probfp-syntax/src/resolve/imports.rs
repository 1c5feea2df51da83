//! `use` and `extern crate`, and the traits that they bring into scope.

use super::lookup::Search;
use super::members::Found;
use super::visibility::Importers;
use super::{Item, Namespace, Scope, Target};
use crate::syntax::ItemKind;
use crate::text::{Refusal, Token, Tokens, keep};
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
    /// Each with why it may not be in scope after all.
    pub known: Vec<(&'static Item, Option<&'static Refusal>)>,
    /// Why an import that may be a trait cannot be read.
    doubt: Option<Refusal>,
    /// The same for one of std's.
    std_doubt: Option<Refusal>,
}

/// The methods of the traits that the model of std lacks: those of `io`, `fmt::Write`, `RangeBounds`, `Hasher`, `Future` and others.
const UNMODELLED_METHODS: [&str; 24] = [
    "by_ref",
    "bytes",
    "chain",
    "consume",
    "contains",
    "end_bound",
    "finish",
    "flush",
    "fmt",
    "hash_one",
    "lines",
    "poll",
    "read",
    "read_exact",
    "report",
    "rewind",
    "seek",
    "split",
    "start_bound",
    "take",
    "write",
    "write_all",
    "write_char",
    "write_str",
];

impl Traits {
    /// Why a trait that is not known may have a method of this name.
    pub fn doubt_about(&self, name: &str) -> Option<Refusal> {
        self.doubt.clone().or_else(|| {
            self.std_doubt
                .clone()
                .filter(|_| UNMODELLED_METHODS.contains(&name))
        })
    }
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
            root.flatten(
                self.tokens.get(skipped..).unwrap_or_default(),
                None,
                &mut imports,
            );
            imports
        })
    }
}

impl Import {
    /// Adds the leaves of a tree that continues this path. `root` is a leading `::` that no name has followed yet.
    fn flatten(mut self, tree: Tokens, mut root: Option<&'static Token>, imports: &mut Vec<Self>) {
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
                        .flatten(branch, root, imports);
                    }
                    return;
                }
                ("*", _) => return imports.push(self),
                ("::", _) if self.path.is_empty() => (self.is_global, root) = (true, Some(token)),
                ("::", _) => {}
                (";", _) => break,
                _ if token.is("as") => rename = pending.pop().map(|name| name.bare().text),
                _ if token.is("self") && !self.path.is_empty() => self.is_self = true,
                _ => self.path.push(token.rooted_at(root.take())),
            }
        }
        if let Some(last) = self.path.last() {
            // `as _` binds a name that nothing can write, and globs pass it on like any other.
            let name = match rename {
                Some("_") => format!("_ {:p} {}", self.item, imports.len()).leak(),
                rename => rename.unwrap_or(last.text),
            };
            imports.push(Self {
                name: Some(name),
                ..self
            });
        }
    }
}

impl Scope {
    /// The traits that this scope alone defines or imports.
    pub fn traits(&'static self) -> &'static Traits {
        self.traits.get_or_init(|| {
            let (mut traits, mut sources, mut next) = (Traits::default(), vec![self], 0);
            while let Some(&source) = sources.get(next) {
                self.add_traits(source, &mut sources, &mut traits);
                next += 1;
            }
            traits
        })
    }

    /// Adds those that come from one of the `sources`, to which globs lead.
    fn add_traits(
        &'static self,
        source: &'static Self,
        sources: &mut Vec<&'static Self>,
        traits: &mut Traits,
    ) {
        let items = || {
            source
                .items()
                .iter()
                .filter(|item| self.sees(item.visibility, source))
        };
        let mut named: Vec<_> = items()
            .filter(|item| item.kind == ItemKind::Trait)
            .map(|&item| (item.name.text, item))
            .collect();
        for import in items()
            .filter(|item| item.kind == ItemKind::Use)
            .flat_map(|item| item.imports())
        {
            match (
                Search::new(import.item.at, true).import(import, Namespace::Type),
                import.name,
            ) {
                (Ok(Some(Target::Item(item))), Some(name)) if item.kind == ItemKind::Trait => {
                    named.push((name, item))
                }
                (Ok(Some(Target::Module(module))), None)
                    if !sources.iter().any(|known| known.is(module)) =>
                {
                    sources.push(module)
                }
                (Err(refusal), _) if import.may_be_trait() && import.is_from_model() => {
                    traits.std_doubt = Some(refusal)
                }
                (Err(refusal), _) if import.may_be_trait() => traits.doubt = Some(refusal),
                _ => {}
            }
        }
        for (name, item) in named {
            // A module on the way may hide the name, or not see it.
            let mut search = Search::new(item.at, true);
            match (!source.is(self))
                .then(|| search.member(self, name, Namespace::Type, &mut Importers::default()))
            {
                Some(Ok(found)) if !matches!(found.target, Some(Target::Item(other)) if other == item) =>
                    {}
                Some(
                    Err(refusal)
                    | Ok(Found {
                        hindrance: Some(refusal),
                        ..
                    }),
                ) => traits.known.push((item, Some(keep(refusal)))),
                _ => traits.known.push((item, None)),
            }
        }
        traits.doubt = traits.doubt.take().or_else(|| {
            source
                .unread()
                .iter()
                .find_map(|call| call.doubt_about_imports())
        });
    }
}

impl Import {
    /// For one that cannot be followed, its name is all that tells.
    fn may_be_trait(&self) -> bool {
        self.name.is_none_or(|name| name.starts_with("_ "))
            || self
                .path
                .last()
                .is_some_and(|name| name.text.contains(char::is_uppercase))
    }

    /// A file without a manifest says nothing of its dependencies, which are then taken for models.
    fn is_from_model(&self) -> bool {
        let first = &self.path[..self.path.len().min(1)];
        match self
            .item
            .scope
            .resolve(first, self.is_global, Namespace::Type, self.item.at)
        {
            Ok((Target::Module(module), _)) => module.krate.model.is_some(),
            _ => {
                let is_own = |name: &Token| {
                    self.item
                        .scope
                        .visible()
                        .any(|scope| scope.names(true).defined.contains_key(name.text))
                };
                self.item.krate().given.dependency_names().is_empty() && !first.iter().any(is_own)
            }
        }
    }
}
