//! Follows names and paths through scopes, imports, globs and preludes.

use super::imports::Import;
use super::visibility::Importers;
use super::{Crate, Item, Model, Scope, models, primitive};
use crate::limits::INDIRECTION;
use crate::syntax::ItemKind;
use crate::syntax::ast::Form;
use crate::text::{Extent, Refusal, Result, Token};

/// The most scopes that one path may search.
const SEARCHES: usize = 100_000;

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
    fn is(self, other: Self) -> bool {
        match (self, other) {
            (Self::Module(a), Self::Module(b)) => a.is(b),
            (Self::Item(a), Self::Item(b)) => a == b,
            (Self::Variant(a, x), Self::Variant(b, y)) => a == b && x == y,
            (Self::Procedural(a), Self::Procedural(b)) => a.is(b),
            _ => false,
        }
    }
}

/// The meaning of a name in one scope.
#[derive(Clone, Default)]
pub(super) struct Found {
    pub target: Option<Target>,
    /// What cannot be read, and might give the name another meaning.
    unread: Vec<&'static Item>,
    /// Why a glob that might bring the name cannot be followed.
    lost_glob: Option<Refusal>,
}

/// One question, with the lookups that it leads to.
pub(super) struct Search {
    pub at: Extent,
    /// Whether macros are expanded to find the names that they define.
    expands: bool,
    /// The lookups under way, so that imports which lead in a circle end.
    active: Vec<(&'static Import, &'static str, Namespace)>,
    searches: usize,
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

    /// Whether a block from here to `outer` gives a name a meaning.
    pub fn is_shadowed_within(
        &'static self,
        name: &Token,
        namespace: Namespace,
        outer: &'static Self,
    ) -> bool {
        self.is_block()
            && self.outwards().any(|scope| scope.is(outer))
            && matches!(
                Search::new(name.at, true).lexical(self, name.text, namespace, Some(outer)),
                Ok(Some(_))
            )
    }

    /// What a name means among values in this scope and those around it, short of `outer`.
    pub fn value_within(
        &'static self,
        name: &Token,
        outer: Option<&'static Self>,
    ) -> Result<Option<Target>> {
        Search::new(name.at, true).lexical(self, name.text, Namespace::Value, outer)
    }
}

impl Search {
    pub fn new(at: Extent, expands: bool) -> Self {
        Self {
            at,
            expands,
            active: Vec::new(),
            searches: 0,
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
                    .map(|found| found.target)
                {
                    Ok(None) | Err(_)
                        if index == 1 && !is_global && primitive(first.text).is_some() =>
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
            if found.target.is_some() {
                passed.lost_glob.map_or(Ok(()), Err)?;
                passed
                    .unread
                    .iter()
                    .try_for_each(|item| item.check_cannot_write(name, self.at))?;
                return Ok(found.target);
            }
            passed.lost_glob = passed.lost_glob.or(found.lost_glob);
        }
        passed
            .unread
            .iter()
            .try_for_each(|item| item.check_does_not_define(name, self.at))?;
        if outer.is_some() || namespace == Namespace::Value && !scope.has_prelude {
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

    /// What an import means in one namespace. It is an error if it means nothing in any.
    pub fn import(
        &mut self,
        import: &'static Import,
        namespace: Namespace,
    ) -> Result<Option<Target>> {
        import.item.doubt.clone().map_or(Ok(()), Err)?;
        if let Some(target) = self.follow(import, namespace, &Importers::default())? {
            return Ok(Some(target));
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
    fn follow(
        &mut self,
        import: &Import,
        namespace: Namespace,
        importers: &Importers,
    ) -> Result<Option<Target>> {
        let (item, path) = (import.item, &import.path[..]);
        if (import.is_self || item.kind == ItemKind::ExternCrate) && namespace != Namespace::Type {
            return Ok(None);
        }
        match path {
            [name] if item.kind == ItemKind::ExternCrate => {
                return self.dependency(item.krate(), name.text);
            }
            [name] if namespace == Namespace::Macro => {
                if let Some(found) = super::expand::textual(item.link, name.text)? {
                    return Ok(Some(Target::Item(found)));
                }
            }
            _ => {}
        }
        let is_global = import.is_global
            || path
                .first()
                .is_some_and(|first| item.krate().home_of(first).edition() == 2015);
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

    /// What a name means in one scope, as far as the `importers`, whose globs lead here, see it.
    pub fn member(
        &mut self,
        scope: &'static Scope,
        name: &'static str,
        namespace: Namespace,
        importers: &mut Importers,
    ) -> Result<Found> {
        let is_fresh = self.active.is_empty()
            && importers.scopes.is_empty()
            && self.expands
            && !super::expand::is_under_way();
        if is_fresh && let Some(answer) = scope.answers.borrow().get(&(name, namespace)) {
            return Ok(answer.clone());
        }
        self.searches += 1;
        if self.active.len() >= INDIRECTION || self.searches > SEARCHES {
            return Err(self
                .at
                .refuse(format!("`{name}` lies behind too many imports")));
        }
        let found = self.member_afresh(scope, name, namespace, importers)?;
        if is_fresh {
            scope
                .answers
                .borrow_mut()
                .insert((name, namespace), found.clone());
        }
        Ok(found)
    }

    fn member_afresh(
        &mut self,
        scope: &'static Scope,
        name: &'static str,
        namespace: Namespace,
        importers: &mut Importers,
    ) -> Result<Found> {
        if scope.krate.model.is_none()
            && scope.krate.given.is_proc_macro()
            && scope.parent.is_none()
            && namespace == Namespace::Macro
        {
            return Ok(Found {
                target: scope
                    .krate
                    .mentions(name)
                    .then_some(Target::Procedural(scope.krate)),
                ..Found::default()
            });
        }
        let std_names = || models::std_names(&format!("mod {}", scope.path().join("::")));
        // What a model has beyond std must not hide a name of the user's.
        if scope.krate.model == Some(Model::Std)
            && importers
                .scopes
                .last()
                .is_some_and(|first| first.krate.model.is_none())
            && namespace != Namespace::Macro
            && std_names().next().is_some()
            && std_names().all(|known| known != name)
        {
            return Ok(Found::default());
        }
        // A macro cannot define a name a second time, so what is written out comes first.
        for expands in [false, true]
            .into_iter()
            .take(1 + usize::from(self.expands && !scope.names(false).calls.is_empty()))
        {
            // A private import of the very name that is sought leads back here, and is not seen anyway.
            let is_hidden = |import: &&Import| !importers.see(import.item.visibility, scope);
            let is_private = || {
                scope
                    .names(expands)
                    .imported
                    .get(name)
                    .is_some_and(|imports| imports.iter().all(is_hidden))
            };
            if let Some((target, is_seen)) = self
                .explicit(scope, name, namespace, expands, importers)
                .or_else(|refusal| if is_private() { Ok(None) } else { Err(refusal) })?
            {
                return Ok(Found {
                    target: is_seen.then_some(target),
                    ..Found::default()
                });
            }
        }
        if namespace == Namespace::Macro
            && scope.parent.is_none()
            && (importers.scopes.is_empty() || scope.krate.may_export(name))
            && let Some(item) = scope.krate.exported(name, self.expands)
        {
            return Ok(Found {
                target: Some(Target::Item(item)),
                ..Found::default()
            });
        }
        if scope.krate.model == Some(Model::Std)
            && namespace != Namespace::Macro
            && std_names().any(|known| known == name)
            && !scope.names(true).defined.contains_key(name)
            && !scope.names(true).imported.contains_key(name)
        {
            let mut refusal = self.at.refuse(format!(
                "`{name}`, of the standard library, cannot be analysed"
            ));
            // The aliases of C's numbers are in those two.
            refusal.0.is_of_std = !matches!(name, "ffi" | "os");
            return Err(refusal);
        }
        self.globs(scope, name, namespace, importers)
    }

    /// The item or the named import behind a name, and whether the importers see it.
    fn explicit(
        &mut self,
        scope: &'static Scope,
        name: &'static str,
        namespace: Namespace,
        expands: bool,
        importers: &Importers,
    ) -> Result<Option<(Target, bool)>> {
        let names = scope.names(expands);
        for &item in names.defined.get(name).into_iter().flatten() {
            let target = match (item.kind, namespace) {
                (ItemKind::Module, Namespace::Type) => item.module()?.map(Target::Module),
                (ItemKind::Struct, Namespace::Value) if item.body().is_some() => None,
                (
                    ItemKind::Function | ItemKind::Constant | ItemKind::Static | ItemKind::Struct,
                    Namespace::Value,
                )
                | (
                    ItemKind::Alias
                    | ItemKind::Enum
                    | ItemKind::Trait
                    | ItemKind::Struct
                    | ItemKind::Union,
                    Namespace::Type,
                ) => Some(Target::Item(item)),
                _ => None,
            };
            if let Some(target) = target {
                return item
                    .doubt
                    .clone()
                    .map_or(Ok(Some((target, importers.see_item(item, namespace)))), Err);
            }
        }
        let mut answer = Ok(None);
        for &import in names.imported.get(name).into_iter().flatten() {
            match self.guarded(name, namespace, import, |search| {
                search.import(import, namespace)
            }) {
                Ok(Some(target)) => {
                    // An import is no more visible than what it names.
                    let sees_target = |search: &mut Self| {
                        search.guarded(name, namespace, import, |search| {
                            search.follow(import, namespace, importers)
                        })
                    };
                    let is_seen = importers.scopes.is_empty()
                        || importers.see(import.item.visibility, scope)
                            && (scope.krate.model.is_some() || sees_target(self)?.is_some());
                    return Ok(Some((target, is_seen)));
                }
                Ok(None) => {}
                Err(refusal) => answer = Err(refusal),
            }
        }
        answer
    }

    /// Follows an import, unless the way here leads through it.
    fn guarded<T: Default>(
        &mut self,
        name: &'static str,
        namespace: Namespace,
        import: &'static Import,
        follow: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.active.iter().any(|&(other, sought, within)| {
            std::ptr::eq(other, import) && sought == name && within == namespace
        }) {
            return Ok(T::default());
        }
        self.active.push((import, name, namespace));
        let result = follow(self);
        self.active.pop();
        result
    }

    fn globs(
        &mut self,
        scope: &'static Scope,
        name: &'static str,
        namespace: Namespace,
        importers: &mut Importers,
    ) -> Result<Found> {
        let names = scope.names(self.expands);
        let mut all = Found {
            unread: names.unread.clone(),
            ..Found::default()
        };
        for &glob in &names.globs {
            if !importers.see(glob.item.visibility, scope) {
                continue;
            }
            let found = match self.glob_source(glob) {
                Ok(Some(Target::Module(module)))
                    if importers.scopes[importers.by_name..]
                        .iter()
                        .any(|importer| importer.is(module)) =>
                {
                    continue;
                }
                Ok(Some(Target::Module(module))) => {
                    importers.scopes.push(scope);
                    let found = self.guarded(name, namespace, glob, |search| {
                        search.member(module, name, namespace, importers)
                    });
                    importers.scopes.pop();
                    found?
                }
                Ok(Some(Target::Item(item)))
                    if item.kind == ItemKind::Enum
                        && importers.see(item.visibility, item.scope) =>
                {
                    Found {
                        target: variant(item, name, namespace)?,
                        ..Found::default()
                    }
                }
                Ok(_) => continue,
                Err(refusal) => Found {
                    lost_glob: Some(refusal),
                    ..Found::default()
                },
            };
            if all.target.zip(found.target).is_some_and(|(a, b)| !a.is(b)) {
                return Err(self
                    .at
                    .refuse(format!("two globs bring a `{name}`"))
                    .help("import the one that is meant by name"));
            }
            all.unread.extend(found.unread);
            (all.target, all.lost_glob) = (
                all.target.or(found.target),
                all.lost_glob.or(found.lost_glob),
            );
        }
        if all.target.is_some() {
            std::mem::take(&mut all.unread)
                .iter()
                .try_for_each(|item| item.check_cannot_write(name, self.at))?;
        }
        Ok(all)
    }

    /// The module or enum that a glob opens.
    fn glob_source(&mut self, glob: &'static Import) -> Result<Option<Target>> {
        if let Some(&known) = glob.source.get() {
            return Ok(Some(known));
        }
        let source = self.guarded("", Namespace::Type, glob, |search| {
            search.import(glob, Namespace::Type)
        })?;
        Ok(source.map(|source| *glob.source.get_or_init(|| source)))
    }
}

fn parent_module(scope: &'static Scope) -> Option<Target> {
    Some(Target::Module(scope.module().parent?.module()))
}

fn variant(item: &'static Item, name: &str, namespace: Namespace) -> Result<Option<Target>> {
    let variants = &item.declaration()?.variants;
    let index = variants.iter().position(|variant| {
        variant.name == name && (variant.form != Form::Named || namespace == Namespace::Type)
    });
    Ok(index
        .filter(|_| namespace != Namespace::Macro)
        .map(|index| Target::Variant(item, index)))
}
