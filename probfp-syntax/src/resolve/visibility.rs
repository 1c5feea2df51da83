//! Who may name what.

use super::lookup::Search;
use super::{Item, Namespace, Scope, Target};
use crate::syntax::ItemKind;
use crate::syntax::ast::Visibility;
use crate::text::{Token, Tokens, words};

/// The most crates in which a path to an item is sought.
const SOUGHT_CRATES: usize = 32;

/// The scopes that a name must be visible to, since their imports lead to it.
#[derive(Clone, Default)]
pub(super) struct Importers {
    pub scopes: Vec<&'static Scope>,
    /// How many of them came before the latest named import. The rest came by globs.
    pub by_name: usize,
}

impl Importers {
    /// With one more, which imports by name.
    pub fn and(&self, scope: &'static Scope) -> Self {
        Self {
            scopes: [&self.scopes[..], &[scope]].concat(),
            by_name: self.scopes.len() + 1,
        }
    }

    pub fn see(&self, visibility: Visibility, home: &'static Scope) -> bool {
        self.scopes
            .iter()
            .all(|importer| importer.sees(visibility, home))
    }

    /// A tuple struct's constructor is no more visible than its fields, and `non_exhaustive` keeps it in its crate.
    pub fn see_item(&self, item: &'static Item, namespace: Namespace) -> bool {
        let constructor = (item.kind == ItemKind::Struct && namespace == Namespace::Value)
            .then(|| item.declaration().ok())
            .flatten();
        let is_kept_in = constructor.is_some() && item.attribute("non_exhaustive").is_some();
        if is_kept_in
            && self
                .scopes
                .iter()
                .any(|importer| !importer.krate.is(item.krate()))
        {
            return false;
        }
        let fields = constructor
            .iter()
            .flat_map(|declared| &declared.variants)
            .flat_map(|variant| &variant.fields);
        fields
            .map(|field| field.visibility)
            .chain([item.visibility])
            .all(|visibility| self.see(visibility, item.scope))
    }
}

impl Scope {
    /// A path by which code here can name a type or a trait.
    pub fn path_to(&'static self, item: &'static Item) -> Option<String> {
        let (name, at) = (item.name.text, item.name.at);
        let is_it =
            |target: Option<Target>| matches!(target, Some(Target::Item(found)) if found == item);
        if Search::new(at, true)
            .lexical(self, name, Namespace::Type, None)
            .is_ok_and(is_it)
        {
            return Some(format!("r#{name}"));
        }
        let mut names = vec!["core".to_owned()];
        names.extend(
            self.krate
                .given
                .dependency_names()
                .into_iter()
                .chain(Some(item.krate().name().to_owned()).filter(|_| item.krate().is_assumed)),
        );
        let others = names.into_iter().filter_map(|name| {
            Some((self.krate.dependency(&name, at).ok()??, format!("::{name}")))
        });
        let mut crates: Vec<_> = [(self.krate, "crate".to_owned())]
            .into_iter()
            .chain(others.filter(|_| !item.krate().is(self.krate)))
            .collect();
        // Another crate may re-export it, but its own is the likeliest.
        crates.sort_by_key(|(krate, _)| !krate.is(item.krate()));
        crates
            .into_iter()
            .take(SOUGHT_CRATES)
            .find_map(|(krate, path)| {
                let mut pending = std::collections::VecDeque::from([(krate.root().ok()?, path)]);
                while let Some((module, path)) = pending.pop_front() {
                    if Search::new(at, true)
                        .member(
                            module,
                            name,
                            Namespace::Type,
                            &mut Importers::default().and(self),
                        )
                        .is_ok_and(|found| is_it(found.target))
                    {
                        return Some(format!("{path}::r#{name}"));
                    }
                    let open = module.items().iter().filter(|inner| {
                        inner.kind == ItemKind::Module
                            && krate.is(item.krate())
                            && self.sees(inner.visibility, module)
                    });
                    pending.extend(open.filter_map(|inner| {
                        Some((
                            inner.module().ok()??,
                            format!("{path}::r#{}", inner.name.text),
                        ))
                    }));
                }
                None
            })
    }

    /// Whether what `home` declares with this visibility can be named here.
    pub fn sees(&'static self, visibility: Visibility, home: &'static Self) -> bool {
        let within = match visibility {
            Visibility::Public => return true,
            Visibility::Private => home.module(),
            Visibility::Within(path) => home.module_around(path),
        };
        // A crate may have a module of unknown place beside its root.
        self.outwards().any(|scope| scope.is(within))
            || within.parent.is_none()
                && matches!(visibility, Visibility::Within(_))
                && self.krate.is(home.krate)
    }

    /// The module that the path of a `pub(in …)` names.
    fn module_around(&'static self, path: Tokens) -> &'static Self {
        let mut around: Vec<&'static Self> =
            self.outwards().filter(|scope| !scope.is_block()).collect();
        around.reverse();
        let names: Vec<Token> = words(path)
            .filter(|token| token.is_word() && !token.is("in"))
            .copied()
            .collect();
        let (own, mut depth) = (around.len() - 1, 0);
        for (index, name) in names.iter().enumerate() {
            depth = match name.text {
                "crate" | "$crate" => 0,
                "self" if index == 0 => own,
                "super" => if index == 0 { own } else { depth }.saturating_sub(1),
                name if around.get(depth + 1).is_some_and(|next| next.name == name) => depth + 1,
                // In what a macro writes, it may lead through an import.
                _ => match self.resolve(&names, false, Namespace::Type, name.at) {
                    Ok((Target::Module(module), _)) => return module,
                    _ => (depth + 1).min(own),
                },
            };
        }
        around[depth]
    }
}
