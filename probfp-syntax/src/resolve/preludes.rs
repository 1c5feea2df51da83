//! The names that every module sees: primitive types, std's prelude, other crates and their macros.

use super::lookup::Search;
use super::visibility::Importers;
use super::{Crate, Item, Namespace, Scope, Target};
use crate::syntax::Attribute;
use crate::text::{Extent, Result};

impl Search {
    pub fn prelude(
        &mut self,
        krate: &'static Crate,
        name: &'static str,
        namespace: Namespace,
    ) -> Result<Option<Target>> {
        if namespace == Namespace::Macro {
            // The last to lend a name hides the others.
            for lender in krate
                .extern_crates()
                .rev()
                .filter(|item| item.attribute("macro_use").is_some())
                .flat_map(Item::imports)
            {
                let lends_it = |list: &Attribute| {
                    list.is("macro_use")
                        && (list.input().is_empty()
                            || list.input().iter().any(|known| known.bare().text == name))
                };
                if lender.item.attributes.iter().any(lends_it)
                    && let Ok(Some(Target::Module(root))) = self.import(lender, Namespace::Type)
                    && let Some(found) = self
                        .member(root, name, namespace, &mut Importers::default())?
                        .target
                    && !matches!(found, Target::Procedural(krate) if Crate::std().exported(name, false).is_some() && !krate.declares_macro(name))
                {
                    return Ok(Some(found));
                }
            }
            return Ok(Crate::std().exported(name, false).map(Target::Item));
        }
        let is_type = namespace == Namespace::Type;
        if is_type && krate.model.is_none() && krate.has_outer_crate(name) {
            return self.outer_crate(krate, name);
        }
        if is_type && name.starts_with(|first: char| !first.is_uppercase()) {
            return primitive(name)
                .map_or_else(|| self.outer_crate(krate, name), |ty| Ok(Some(ty)));
        }
        match self
            .member(
                Crate::std_module("prelude")?,
                name,
                namespace,
                &mut Importers::default(),
            )?
            .target
        {
            None if is_type => self.outer_crate(krate, name),
            target => Ok(target),
        }
    }

    /// The extern prelude.
    pub fn outer_crate(
        &mut self,
        krate: &'static Crate,
        name: &'static str,
    ) -> Result<Option<Target>> {
        match krate
            .extern_crates()
            .flat_map(Item::imports)
            .find(|import| import.name == Some(name))
        {
            Some(import) => self.import(import, Namespace::Type),
            None => self.dependency(krate, name),
        }
    }

    pub fn dependency(&self, krate: &'static Crate, name: &str) -> Result<Option<Target>> {
        let krate = if name == "self" {
            Some(krate)
        } else {
            krate.dependency(name, self.at)?
        };
        krate
            .map(|krate| krate.root().map(Target::Module))
            .transpose()
    }
}

impl Scope {
    /// The traits of the prelude that this module gets.
    pub fn prelude_traits(&'static self) -> Result<impl Iterator<Item = &'static Item>> {
        let is_there = |item: &&Item| match item.name.text {
            "FromIterator" | "TryFrom" | "TryInto" => self.krate.edition() >= 2021,
            "ToOwned" | "ToString" => !self.krate.is_no_std(),
            _ => true,
        };
        let all = Crate::std_module("prelude")?
            .traits()
            .known
            .iter()
            .map(|&(item, _)| item);
        Ok(all.filter(|_| self.has_prelude).filter(is_there))
    }
}

impl Crate {
    /// A module at the root of std.
    pub fn std_module(name: &'static str) -> Result<&'static Scope> {
        let item = Self::std()
            .root()?
            .names(false)
            .defined
            .get(name)
            .and_then(|items| items.first());
        item.map(|item| item.module())
            .transpose()?
            .flatten()
            .ok_or_else(|| {
                Extent::nowhere().refuse(format!("internal error: the model has no `{name}`"))
            })
    }
}

/// The primitive type of this name.
pub fn primitive(name: &str) -> Option<Target> {
    Some(Target::Item(
        Crate::std_module("primitive")
            .ok()?
            .names(false)
            .defined
            .get(name)?
            .first()?,
    ))
}
