//! The files behind `mod` items.

use super::{Item, Model, Scope, models};
use crate::limits::NESTING;
use crate::syntax::{Configuration, inner_attributes};
use crate::text::{File, Result};
use std::path::{Path, PathBuf};

/// Where the files that some items name are looked for. As in rustc, links are not followed first.
#[derive(Clone)]
pub struct Folder {
    /// Where the files of submodules lie.
    modules: PathBuf,
    /// What `#[path]` is relative to.
    paths: PathBuf,
    /// The file that holds the items.
    pub file: PathBuf,
}

impl Folder {
    /// For a file whose submodules lie beside it.
    pub fn beside(file: &Path) -> Self {
        let folder = file.parent().unwrap_or(file);
        Self {
            modules: folder.into(),
            paths: folder.into(),
            file: file.into(),
        }
    }

    pub fn of_model(model: Model) -> Self {
        Self {
            modules: model.path().into(),
            ..Self::beside(Path::new(""))
        }
    }
}

impl Item {
    /// The module that a `mod` item defines, unless a `#![cfg]` within removes it.
    pub fn module(&'static self) -> Result<Option<&'static Scope>> {
        self.details()
            .module
            .get_or_init(|| self.read_module())
            .clone()
    }

    fn read_module(&'static self) -> Result<Option<&'static Scope>> {
        self.doubt.clone().map_or(Ok(()), Err)?;
        if self.scope.nesting >= NESTING {
            return Err(self
                .name
                .at
                .refuse(format!("modules nest more than {NESTING} deep here")));
        }
        let inner = self
            .krate()
            .configure(inner_attributes(
                self.body().map_or(&[], |body| body.tokens()),
            ))?
            .unwrap_or_default();
        let path = self
            .attributes
            .iter()
            .chain(&inner)
            .find(|attribute| attribute.is("path"));
        let written = path
            .and_then(|path| path.value())
            .map(|path| self.folder.paths.join(path));
        // A block forgets the folder that is named after its file.
        let own = if self.scope.is_block() {
            &self.folder.paths
        } else {
            &self.folder.modules
        }
        .join(self.name.text);
        let (tokens, folder) = match self.body() {
            Some(body) => {
                let modules = written.unwrap_or(own);
                (
                    body.tokens(),
                    Folder {
                        paths: modules.clone(),
                        modules,
                        ..self.folder.clone()
                    },
                )
            }
            None if self.krate().model.is_some() => {
                let text = models::text(&own.to_string_lossy().replace('\\', "/"));
                (
                    File::of_text(text.unwrap_or_default()).tokens()?,
                    Folder {
                        modules: own,
                        ..self.folder.clone()
                    },
                )
            }
            None => {
                let (flat, nested) = (own.with_extension("rs"), own.join("mod.rs"));
                let folder = match written {
                    Some(file) => Folder::beside(&file),
                    None if !flat.is_file() && nested.is_file() => Folder::beside(&nested),
                    None => Folder {
                        modules: own,
                        ..Folder::beside(&flat)
                    },
                };
                let tokens = File::read(&folder.file, self.name.at)?.tokens()?;
                if self
                    .scope
                    .outwards()
                    .any(|outer| !tokens.is_empty() && std::ptr::eq(outer.tokens, tokens))
                {
                    return Err(self
                        .name
                        .at
                        .refuse(format!("the module `{}` contains itself", self.name.text)));
                }
                (tokens, folder)
            }
        };
        let is_kept = self.krate().configure(inner_attributes(tokens))?.is_some();
        Ok(is_kept.then(|| Scope::of_module(self, tokens, folder)))
    }

    /// Whether the macros of a module are in scope after it.
    pub(super) fn lends_macros(&'static self) -> bool {
        let module = || {
            self.module()
                .ok()
                .flatten()
                .filter(|_| self.krate().model.is_none())
        };
        ["macro_use", "macro_escape"].into_iter().any(|name| {
            self.attribute(name).is_some()
                || module()
                    .is_some_and(|module| self.krate().has_inner_attribute(module.tokens, name))
        })
    }
}
