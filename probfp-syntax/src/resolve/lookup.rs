//! Follows names and paths through scopes, imports, globs and preludes.

use super::imports::Import;
use super::members::{Found, variant};
use super::visibility::Importers;
use super::{Crate, Item, Role, Scope, Writing, primitive};
use crate::syntax::ItemKind;
use crate::text::{Extent, Refusal, Result, Token};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    Type,
    Value,
    Macro,
}

/// What a name means.
#[derive(Clone, Copy)]
pub enum Target {
    Module(&'static Scope),
    Item(&'static Item),
    /// An enum and one of its variants.
    Variant(&'static Item, usize),
    /// A macro of this crate of procedural macros.
    Procedural(&'static Crate),
}

impl Target {
    pub(super) fn is(self, other: Self) -> bool {
        match (self, other) {
            (Self::Module(a), Self::Module(b)) => a.is(b),
            (Self::Item(a), Self::Item(b)) => a == b,
            (Self::Variant(a, x), Self::Variant(b, y)) => a == b && x == y,
            (Self::Procedural(a), Self::Procedural(b)) => a.is(b),
            _ => false,
        }
    }
}

/// One question, with the lookups that it leads to.
pub(super) struct Search {
    pub at: Extent,
    /// Whether macros are expanded to find the names that they define.
    pub expands: bool,
    /// The lookups under way, so that imports which lead in a circle end.
    pub active: Vec<(&'static Import, &'static str, Namespace)>,
    pub searches: usize,
    /// Whether it has passed over an import that means nothing as long as no macro is expanded.
    pub has_passed_import: bool,
    /// Whether the name is a variable's if it is no item's.
    may_be_variable: bool,
}

impl Scope {
    /// What a path names, and how many of its segments that takes. The rest are a type's own.
    pub fn resolve(
        &'static self,
        path: &[Token],
        is_global: bool,
        namespace: Namespace,
        at: Extent,
    ) -> Result<(Target, usize)> {
        Search::new(at, true)
            .path(self, path, is_global, namespace)?
            .ok_or_else(|| self.not_found(path, at))
    }

    pub(super) fn not_found(&'static self, path: &[Token], at: Extent) -> Refusal {
        let names: Vec<&str> = path.iter().map(|name| name.text).collect();
        let refusal = at.refuse(format!("cannot find the source of `{}`", names.join("::")));
        match self
            .visible()
            .flat_map(|scope| &scope.names(true).unread)
            .find(|item| item.kind == ItemKind::MacroCall)
        {
            Some(call) => refusal.help(format!(
                "`{}!` may define it, and cannot be expanded; write it out",
                call.name.text
            )),
            None => refusal,
        }
    }

    /// Whether a block from here to `outer` may give a name a meaning.
    pub fn is_shadowed_within(
        &'static self,
        name: &Token,
        namespace: Namespace,
        outer: &'static Self,
    ) -> bool {
        self.is_block()
            && self.outwards().any(|scope| scope.is(outer))
            && !matches!(
                Search::new(name.at, true).lexical(self, name.text, namespace, Some(outer)),
                Ok(None)
            )
    }

    /// What a name means among values in this scope and those around it, short of `outer`.
    pub fn value_within(
        &'static self,
        name: &Token,
        outer: Option<&'static Self>,
    ) -> Result<Option<Target>> {
        Search {
            may_be_variable: true,
            ..Search::new(name.at, true)
        }
        .lexical(self, name.text, Namespace::Value, outer)
    }
}

impl Search {
    pub fn new(at: Extent, expands: bool) -> Self {
        Self {
            at,
            expands,
            active: Vec::new(),
            searches: 0,
            has_passed_import: false,
            may_be_variable: false,
        }
    }

    pub fn path(
        &mut self,
        scope: &'static Scope,
        path: &[Token],
        is_global: bool,
        namespace: Namespace,
    ) -> Result<Option<(Target, usize)>> {
        self.path_for(scope, path, is_global, namespace, &mut Importers::default())
    }

    /// The same, as far as the importers see its last name.
    fn path_for(
        &mut self,
        scope: &'static Scope,
        path: &[Token],
        is_global: bool,
        namespace: Namespace,
        importers: &mut Importers,
    ) -> Result<Option<(Target, usize)>> {
        let anyone = &mut Importers::default();
        let namespace_of = |index: usize| {
            if index + 1 == path.len() {
                namespace
            } else {
                Namespace::Type
            }
        };
        let Some(first) = path.first() else {
            return Ok(None);
        };
        let mut target = match first.text {
            "crate" => Some(Target::Module(scope.crate_root(self.at)?)),
            "$crate" => Some(Target::Module(scope.krate.home_of(first).root()?)),
            "self" => Some(Target::Module(scope.module())),
            "super" => parent_module(scope),
            name if is_global && scope.krate.home_of(first).edition() > 2015 => {
                self.outer_crate(scope.krate, name)?
            }
            name if is_global => {
                self.lexical(scope.crate_root(self.at)?, name, namespace_of(0), None)?
            }
            name => self.lexical(scope, name, namespace_of(0), None)?,
        };
        for (index, name) in path.iter().enumerate().skip(1) {
            target = match target {
                Some(Target::Module(module)) if name.is("super") => parent_module(module),
                // After `use std::f32`, that name is still the type's too.
                Some(Target::Module(module)) => match self
                    .member(
                        module,
                        name.text,
                        namespace_of(index),
                        if index + 1 == path.len() {
                            importers
                        } else {
                            anyone
                        },
                    )
                    .and_then(|found| {
                        self.unhindered(found, module, name.text, namespace_of(index))
                    }) {
                    found @ (Ok(None) | Err(_))
                        if index == 1
                            && !is_global
                            && primitive(first.text).is_some()
                            && (found.is_ok() || module.krate.model.is_some()) =>
                    {
                        return Ok(primitive(first.text).map(|ty| (ty, 1)));
                    }
                    found => found?,
                },
                Some(Target::Item(item)) if item.kind == ItemKind::Enum => {
                    match variant(item, name.text, namespace_of(index))? {
                        None => return Ok(Some((Target::Item(item), index))),
                        variant => variant,
                    }
                }
                Some(target) => return Ok(Some((target, index))),
                None => break,
            };
        }
        Ok(target.map(|target| (target, path.len())))
    }

    /// A path that compiles is not hindered, unless it is an import that compiles by another namespace.
    fn unhindered(
        &mut self,
        found: Found,
        module: &'static Scope,
        name: &'static str,
        namespace: Namespace,
    ) -> Result<Option<Target>> {
        let mut others = [Namespace::Type, Namespace::Value, Namespace::Macro]
            .into_iter()
            .filter(|&other| other != namespace);
        let is_there = |other| {
            self.member(module, name, other, &mut Importers::default())
                .is_ok_and(|own| own.target.is_some() && own.hindrance.is_none())
        };
        match found.hindrance {
            Some(refusal) if others.any(is_there) => Err(refusal),
            _ => Ok(found.target),
        }
    }

    /// Looks outwards through the blocks to the module, and then in the preludes.
    pub fn lexical(
        &mut self,
        scope: &'static Scope,
        name: &'static str,
        namespace: Namespace,
        outer: Option<&'static Scope>,
    ) -> Result<Option<Target>> {
        let mut passed = Found::default();
        for scope in scope
            .visible()
            .take_while(|scope| !outer.is_some_and(|outer| outer.is(scope)))
        {
            let found = self.member(scope, name, namespace, &mut Importers::default())?;
            passed.unread.extend(found.unread);
            if let Some(target) = found.target {
                self.check_std_hides_nothing(scope, name, namespace, target)?;
                if let Some(refusal) = found.hindrance
                    && self.has_rival(scope, name, namespace, target)
                {
                    return Err(refusal);
                }
                passed.lost_glob.map_or(Ok(()), Err)?;
                passed.unread.iter().try_for_each(|item| {
                    item.check_cannot_write(Writing::of(Role::Item, name), self.at)
                })?;
                return Ok(found.target);
            }
            passed.lost_glob = passed.lost_glob.or(found.lost_glob);
        }
        passed
            .unread
            .iter()
            .try_for_each(|item| item.check_does_not_hide(name, self.at))?;
        if outer.is_some() {
            return passed.lost_glob.map_or(Ok(None), Err);
        }
        if namespace == Namespace::Value && !scope.has_prelude {
            return Ok(None);
        }
        match (
            self.prelude(scope.krate, name, namespace)?,
            passed.lost_glob,
        ) {
            // In a pattern it would be taken for a new variable.
            (None, Some(refusal))
                if namespace == Namespace::Value && name.contains(char::is_uppercase) =>
            {
                Err(refusal)
            }
            (target, _) => Ok(target),
        }
    }

    /// Whether the code might compile if the name did not reach this scope: by an outer meaning, or as a variable or a parameter.
    fn has_rival(
        &mut self,
        scope: &'static Scope,
        name: &'static str,
        namespace: Namespace,
        target: Target,
    ) -> bool {
        let outer = match scope.parent.filter(|_| scope.is_block()) {
            Some(parent) => self.lexical(parent, name, namespace, None),
            None => self.prelude(scope.krate, name, namespace),
        };
        let has_parameter = |item: &'static Item| {
            item.declaration().is_ok_and(|declared| {
                declared
                    .generics
                    .iter()
                    .any(|generic| generic.name.text == name)
            })
        };
        self.may_be_variable
            || std::iter::successors(scope.owner, |item| item.parent).any(has_parameter)
            || !outer.is_ok_and(|outer| outer.is_none_or(|outer| outer.is(target)))
    }

    /// The model is one for `std`, `core` and `alloc` and for all preludes, so a block's glob may bring fewer names than it has.
    fn check_std_hides_nothing(
        &mut self,
        scope: &'static Scope,
        name: &'static str,
        namespace: Namespace,
        target: Target,
    ) -> Result<()> {
        let is_partial = |glob: &&Import| {
            matches!(&glob.path[..], [only] if matches!(only.text, "core" | "alloc"))
                || glob.path.iter().any(|segment| segment.is("prelude"))
        };
        let krate = match target {
            Target::Module(module) => module.krate,
            Target::Item(item) | Target::Variant(item, _) => item.krate(),
            Target::Procedural(krate) => krate,
        };
        if let Some(parent) = scope.parent.filter(|_| scope.is_block())
            && krate.is(Crate::std())
            && scope.names(self.expands).globs.iter().any(is_partial)
            && self
                .lexical(parent, name, namespace, None)?
                .is_some_and(|hidden| !hidden.is(target))
        {
            return Err(self
                .at
                .refuse(format!("cannot tell whether a glob hides this `{name}`"))
                .help("import what is needed by name"));
        }
        Ok(())
    }

    /// What an import means in one namespace. It is an error if it means nothing in any.
    pub fn import(
        &mut self,
        import: &'static Import,
        namespace: Namespace,
    ) -> Result<Option<Target>> {
        import.item.check_is_there()?;
        if let Some(target) = self.follow(import, namespace, &Importers::default())? {
            return Ok(Some(target));
        }
        if !self.expands && namespace == Namespace::Macro && import.name.is_some() {
            let mut means = |other| {
                matches!(
                    self.follow(import, other, &Importers::default()),
                    Ok(Some(_))
                )
            };
            let is_known = means(Namespace::Type) || means(Namespace::Value);
            self.has_passed_import |= !is_known;
        }
        if !self.expands
            || self
                .active
                .iter()
                .filter(|(other, ..)| std::ptr::eq(*other, import))
                .count()
                > 1
        {
            return Ok(None);
        }
        for other in [Namespace::Type, Namespace::Value, Namespace::Macro] {
            if other != namespace && self.follow(import, other, &Importers::default())?.is_some() {
                return Ok(None);
            }
        }
        Err(import.item.scope.not_found(&import.path, self.at))
    }

    /// An import brings only what its own scope sees.
    pub(super) fn follow(
        &mut self,
        import: &Import,
        namespace: Namespace,
        importers: &Importers,
    ) -> Result<Option<Target>> {
        let (item, path) = (import.item, &import.path[..]);
        if (import.is_self || item.kind == ItemKind::ExternCrate) && namespace != Namespace::Type {
            return Ok(None);
        }
        let is_global = import.is_global
            || path
                .first()
                .is_some_and(|first| item.krate().home_of(first).edition() == 2015);
        match path {
            [name] if item.kind == ItemKind::ExternCrate => {
                return self.dependency(item.krate(), name.text);
            }
            [name] if namespace == Namespace::Macro && !is_global => {
                if let Some(found) = super::expand::textual(item.link, name.text)? {
                    return Ok(Some(Target::Item(found)));
                }
            }
            _ => {}
        }
        Ok(self
            .path_for(
                item.scope,
                path,
                is_global,
                namespace,
                &mut importers.and(item.scope),
            )?
            .filter(|&(_, used)| used == path.len())
            .map(|(target, _)| target))
    }
}

fn parent_module(scope: &'static Scope) -> Option<Target> {
    Some(Target::Module(scope.module().parent?.module()))
}
