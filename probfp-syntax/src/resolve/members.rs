//! What a name means within one scope: an item, a named import, or what its globs bring.

use super::imports::Import;
use super::lookup::Search;
use super::visibility::Importers;
use super::{Item, Model, Namespace, Role, Scope, Target, Writing, models};
use crate::limits::INDIRECTION;
use crate::syntax::ItemKind;
use crate::syntax::ast::Form;
use crate::text::{Refusal, Result};

/// The most scopes that one path may search.
const SEARCHES: usize = 100_000;

/// The meaning of a name in one scope.
#[derive(Clone, Default)]
pub(super) struct Found {
    pub target: Option<Target>,
    /// What cannot be read, and might give the name another meaning.
    pub unread: Vec<&'static Item>,
    /// Why a glob that might bring the name cannot be followed.
    pub lost_glob: Option<Refusal>,
    /// Why the target may not get here, hidden by or clashing with what cannot be read. That matters only if there is a rival.
    pub hindrance: Option<Refusal>,
}

impl Search {
    /// What a name means in one scope, as far as the `importers`, whose globs lead here, see it.
    pub fn member(
        &mut self,
        scope: &'static Scope,
        name: &'static str,
        namespace: Namespace,
        importers: &mut Importers,
    ) -> Result<Found> {
        let is_fresh = self.active.is_empty() && importers.scopes.is_empty() && self.is_final();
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

    /// Whether it sees all that macros write.
    fn is_final(&self) -> bool {
        self.expands && !super::expand::is_under_way()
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
        let mut hindrance = None;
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
                .or_else(|refusal| {
                    if is_private() {
                        hindrance = Some(refusal);
                        Ok(None)
                    } else {
                        Err(refusal)
                    }
                })?
            {
                // rustc may pass a glob's name on before a macro writes the item that hides it.
                if expands
                    && !is_seen
                    && self
                        .globs(scope, name, namespace, importers)?
                        .target
                        .is_some()
                {
                    return Err(self.at.refuse(format!(
                        "cannot tell whether a macro's `{name}` hides that of a glob"
                    )));
                }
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
        let found = self.globs(scope, name, namespace, importers)?;
        Ok(Found {
            hindrance: found.target.and(hindrance).or(found.hindrance),
            ..found
        })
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
                item.doubt.clone().map_or(Ok(()), Err)?;
                // The others are asked for their declarations.
                if item.kind == ItemKind::Module {
                    item.check_is_there()?;
                }
                return Ok(Some((target, importers.see_item(item, namespace))));
            }
        }
        let mut answer = Ok(None);
        // One that the importers do not see matters only if it hides a glob. Following each leads through a crate again and again.
        let is_seen = |import: &&Import| importers.see(import.item.visibility, scope);
        for &import in names
            .imported
            .get(name)
            .into_iter()
            .flatten()
            .filter(|import| is_seen(import) || names.globs.iter().any(is_seen))
        {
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
        let is_partial = scope.krate.model == Some(Model::Logging) && namespace == Namespace::Type;
        let mut all = Found {
            lost_glob: is_partial.then(|| {
                self.at
                    .refuse(format!("a crate of log macros may have a `{name}`"))
                    .help("import its macros by name")
            }),
            unread: names.unread.clone(),
            ..Found::default()
        };
        let mut bringers: Vec<&Import> = Vec::new();
        for &glob in &names.globs {
            if !importers.see(glob.item.visibility, scope) {
                continue;
            }
            let found = self.brought(glob, name, namespace, importers)?;
            if all.target.zip(found.target).is_some_and(|(a, b)| !a.is(b)) {
                return Err(self.two_globs(name));
            }
            bringers.extend(found.target.map(|_| glob));
            all.unread.extend(found.unread);
            all.hindrance = all.hindrance.or(found.hindrance);
            (all.target, all.lost_glob) = (
                all.target.or(found.target),
                all.lost_glob.or(found.lost_glob),
            );
        }
        if let Some(target) = all.target {
            // A clash with what the importers do not see may keep the name from them.
            let is_other = |glob: &&&Import| {
                !importers.scopes.is_empty()
                    && scope.krate.model.is_none()
                    && !bringers.iter().any(|&known| std::ptr::eq(known, **glob))
            };
            for &glob in names.globs.iter().filter(is_other) {
                let own = &mut Importers::default();
                let other = self
                    .brought(glob, name, namespace, own)
                    .unwrap_or_else(|refusal| Found {
                        hindrance: Some(refusal),
                        ..Found::default()
                    });
                let clash = other
                    .target
                    .filter(|other| !other.is(target))
                    .map(|_| self.two_globs(name));
                let unread = other
                    .unread
                    .iter()
                    .find_map(|item| item.check_does_not_define(name, self.at).err());
                let lost = other
                    .lost_glob
                    .filter(|_| !importers.see(glob.item.visibility, scope));
                all.hindrance = all
                    .hindrance
                    .or(clash)
                    .or(other.hindrance)
                    .or(lost)
                    .or(unread);
            }
            // rustc refuses a macro's name that an expansion hides.
            std::mem::take(&mut all.unread)
                .iter()
                .filter(|_| namespace != Namespace::Macro)
                .try_for_each(|item| {
                    item.check_cannot_write(Writing::of(Role::Item, name), self.at)
                })?;
        }
        Ok(all)
    }

    /// What one glob brings.
    fn brought(
        &mut self,
        glob: &'static Import,
        name: &'static str,
        namespace: Namespace,
        importers: &mut Importers,
    ) -> Result<Found> {
        let mut found = Found::default();
        match self.glob_source(glob) {
            Ok(Some(Target::Module(module)))
                if importers.scopes[importers.by_name..]
                    .iter()
                    .any(|importer| importer.is(module)) => {}
            Ok(Some(Target::Module(module))) => {
                importers.scopes.push(glob.item.scope);
                let found = self.guarded(name, namespace, glob, |search| {
                    search.member(module, name, namespace, importers)
                });
                importers.scopes.pop();
                return found;
            }
            Ok(Some(Target::Item(item)))
                if item.kind == ItemKind::Enum && importers.see(item.visibility, item.scope) =>
            {
                found.target = variant(item, name, namespace)?;
            }
            Ok(_) => {}
            Err(refusal) if refusal.0.is_of_std && std_lacks(glob, name) => {}
            Err(mut refusal) => {
                // The name may yet be the user's.
                refusal.0.is_of_std = false;
                found.lost_glob = Some(refusal);
            }
        }
        Ok(found)
    }

    fn two_globs(&self, name: &str) -> Refusal {
        self.at
            .refuse(format!("two globs bring a `{name}`"))
            .help("import the one that is meant by name")
    }

    /// The module or enum that a glob opens.
    fn glob_source(&mut self, glob: &'static Import) -> Result<Option<Target>> {
        if let Some(&known) = glob.source.get() {
            return Ok(Some(known));
        }
        let source = self.guarded("", Namespace::Type, glob, |search| {
            search.import(glob, Namespace::Type)
        })?;
        Ok(source.inspect(|&source| _ = self.is_final().then(|| glob.source.set(source))))
    }
}

pub(super) fn variant(
    item: &'static Item,
    name: &str,
    namespace: Namespace,
) -> Result<Option<Target>> {
    let variants = &item.declaration()?.variants;
    let index = variants.iter().position(|variant| {
        variant.name == name && (variant.form != Form::Named || namespace == Namespace::Type)
    });
    Ok(index
        .filter(|_| namespace != Namespace::Macro)
        .map(|index| Target::Variant(item, index)))
}

/// Whether the glob is of a module of std that has no such name.
fn std_lacks(glob: &Import, name: &str) -> bool {
    let path: Vec<&str> = glob.path.iter().map(|segment| segment.text).collect();
    let ["std" | "core" | "alloc", module @ ..] = &path[..] else {
        return false;
    };
    let mut names = models::std_names(&format!("mod {}", module.join("::"))).peekable();
    names.peek().is_some() && names.all(|known| known != name)
}
