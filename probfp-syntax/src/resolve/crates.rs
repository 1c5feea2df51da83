//! Crates, and how one reaches another.

use super::index::Index;
use super::modules::Folder;
use super::{Item, Model, Scope, models};
use crate::syntax::{Configuration, ItemKind, inner_attributes};
use crate::text::{Extent, File, Result, Token, Tokens, keep, words};
use std::cell::{OnceCell, RefCell};
use std::path::Path;
use std::sync::Arc;

/// What the compiler is given for a crate.
type Given = Arc<probfp_cargo::Crate>;

pub struct Crate {
    /// What a token's mark calls it.
    pub number: usize,
    pub given: Given,
    /// Set if it is read from a model.
    pub model: Option<Model>,
    /// Whether it is a model that no real dependency stands behind.
    pub(super) is_assumed: bool,
    root: OnceCell<Result<&'static Scope>>,
    outer_crates: OnceCell<Vec<String>>,
    pub(super) index: Index,
}

#[derive(Default)]
struct Crates {
    all: Vec<&'static Crate>,
    /// Those before it may have been edited since.
    first_fresh: usize,
}

thread_local! {
    static CRATES: RefCell<Crates> = RefCell::default();
    static ASSUMED: Given = probfp_cargo::Crate::alone(Path::new(""));
    static STD: &'static Crate = Crate::assumed(Model::Std);
}

/// Makes each crate be read again.
pub fn forget_crates() {
    CRATES.with_borrow_mut(|crates| crates.first_fresh = crates.all.len());
}

impl PartialEq for Crate {
    fn eq(&self, other: &Self) -> bool {
        self.is(other)
    }
}

impl Crate {
    /// The crate as its own source has it.
    pub fn of(given: &Given) -> &'static Self {
        Self::shared(given, None)
    }

    pub fn std() -> &'static Self {
        STD.with(|std| *std)
    }

    /// A model at its latest version, on this machine.
    pub fn assumed(model: Model) -> &'static Self {
        ASSUMED.with(|given| Self::shared(given, Some(model)))
    }

    fn shared(given: &Given, model: Option<Model>) -> &'static Self {
        let is_assumed = ASSUMED.with(|assumed| Arc::ptr_eq(assumed, given));
        CRATES.with_borrow_mut(|crates| {
            let candidates = &crates.all[if is_assumed { 0 } else { crates.first_fresh }..];
            if let Some(known) = candidates
                .iter()
                .find(|known| Arc::ptr_eq(&known.given, given) && known.model == model)
            {
                return *known;
            }
            let new = keep(Self {
                number: crates.all.len(),
                given: given.clone(),
                model,
                is_assumed,
                root: OnceCell::new(),
                outer_crates: OnceCell::new(),
                index: Index::default(),
            });
            crates.all.push(new);
            new
        })
    }

    /// The crate that wrote a token of this one, which is what a `$crate` means.
    pub fn home_of(&'static self, token: &Token) -> &'static Self {
        token
            .mark
            .and_then(|mark| mark.home)
            .map_or(self, |number| {
                CRATES.with_borrow(|crates| crates.all[number])
            })
    }

    pub fn is(&self, other: &Self) -> bool {
        self.number == other.number
    }

    pub fn name(&self) -> &str {
        self.model
            .map_or(self.given.package(), |model| model.path())
    }

    pub fn edition(&self) -> u16 {
        if self.model.is_some() {
            2024
        } else {
            self.given.edition()
        }
    }

    pub fn cfg(&self, name: &str, value: Option<&str>) -> Option<bool> {
        if self.is_assumed && name == "feature" {
            Some(true)
        } else {
            self.given.cfg(name, value)
        }
    }

    /// The bits of the target's `usize`.
    pub fn pointer_width(&self) -> Option<u8> {
        [64, 32, 16]
            .into_iter()
            .find(|width| self.cfg("target_pointer_width", Some(&width.to_string())) == Some(true))
    }

    /// Whether its version is at least this one.
    pub fn is_since(&self, version: [u32; 3]) -> Option<bool> {
        if self.is_assumed {
            Some(true)
        } else {
            Some(self.given.version()? >= version)
        }
    }

    pub fn root(&'static self) -> Result<&'static Scope> {
        let read = || {
            let (file, folder) = match (self.model, self.given.root()) {
                (Some(model), _) => (
                    File::of_text(models::text(model.path()).unwrap_or_default()),
                    Folder::of_model(model),
                ),
                (None, Some(path)) => (File::read(path, Extent::nowhere())?, Folder::beside(path)),
                (None, None) => return Ok(Scope::unknown(self)),
            };
            // A `#![cfg]` that fails leaves the crate empty.
            let tokens = file.tokens()?;
            let is_kept = self.cfg_keeps(inner_attributes(tokens))?;
            Ok(Scope::root(
                self,
                if is_kept { tokens } else { &[] },
                keep(folder),
            ))
        };
        self.root.get_or_init(read).clone()
    }

    /// The crate that the compiler is given under this name.
    pub(super) fn dependency(
        &'static self,
        name: &str,
        at: Extent,
    ) -> Result<Option<&'static Self>> {
        match (name, self.model) {
            ("std" | "core" | "alloc", None) if self.given.dependency(name).is_some() => {}
            ("std" | "core" | "alloc", _) => return Ok(Some(Self::std())),
            ("real", Some(_)) => return Ok((!self.is_assumed).then(|| Self::of(&self.given))),
            ("probfp", Some(_)) => return Ok(Some(Self::assumed(Model::Probfp))),
            ("half", Some(Model::Float8)) | ("libm", Some(Model::Microfloat)) => {}
            (_, Some(_)) => return Ok(None),
            _ if self
                .given
                .name_of_package("probfp")
                .is_some_and(|known| known == name) =>
            {
                return Ok(Some(Self::assumed(Model::Probfp)));
            }
            _ => {}
        }
        match self.given.dependency(name) {
            None => Ok(Model::of_package(name).map(Self::assumed)),
            Some(Ok(given)) => Ok(Some(match Model::of_release(&given) {
                model @ (None | Some(Model::Half | Model::Libm | Model::NumTraits)) => {
                    Self::shared(&given, model)
                }
                Some(model) => match model.versions() {
                    None => Self::assumed(model),
                    Some(known)
                        if given.version().is_some_and(|[major, minor, _]| {
                            major == 0 && known.contains(&minor)
                        }) =>
                    {
                        Self::shared(&given, Some(model))
                    }
                    Some(known) => {
                        return Err(at
                            .refuse(format!(
                                "only versions 0.{} to 0.{} of `{}` are known",
                                known.start(),
                                known.end(),
                                given.package()
                            ))
                            .help("use one of those, or probfp's type of the same format"));
                    }
                },
            })),
            Some(Err(cause)) => match Model::of_package(name) {
                Some(model) if model != Model::Half && model.versions().is_none() => {
                    Ok(Some(Self::assumed(model)))
                }
                _ => Err(at.refuse(format!("cannot read the crate `{name}`: {cause}"))),
            },
        }
    }

    /// Whether its root file may have the word. A procedural macro's name must stand there.
    pub(super) fn mentions(&self, word: &str) -> bool {
        let file = self
            .given
            .root()
            .and_then(|path| File::read(path, Extent::nowhere()).ok());
        file.is_none_or(|file| {
            file.text.contains("include!")
                || file
                    .text
                    .split(|character: char| !character.is_alphanumeric() && character != '_')
                    .any(|other| other == word)
        })
    }

    /// Whether its root has a `#[proc_macro]` or a derive of this name.
    pub(super) fn declares_macro(&'static self, name: &str) -> bool {
        let name_of = |item: &&Item| match item.attribute("proc_macro_derive") {
            Some(derive) => derive.input().first().map(|first| first.text),
            None => item
                .attribute("proc_macro")
                .or(item.attribute("proc_macro_attribute"))
                .map(|_| item.name.text),
        };
        self.root().is_ok_and(|root| {
            root.items()
                .iter()
                .filter_map(name_of)
                .any(|own| own == name)
        })
    }

    /// The `extern crate` items of its root, whose names every module sees.
    pub(super) fn extern_crates(&'static self) -> impl DoubleEndedIterator<Item = &'static Item> {
        let items = self.root().into_iter().flat_map(|root| root.written());
        items
            .copied()
            .filter(|item| item.kind == ItemKind::ExternCrate)
    }

    /// Whether a dependency or an `extern crate` has this name.
    pub(super) fn has_outer_crate(&'static self, name: &str) -> bool {
        let names = self.outer_crates.get_or_init(|| {
            let declared = self
                .extern_crates()
                .flat_map(Item::imports)
                .filter_map(|import| import.name);
            declared
                .map(str::to_owned)
                .chain(self.given.dependency_names())
                .collect()
        });
        names.iter().any(|known| known == name)
    }

    /// Whether std's float methods, such as `sqrt`, exist here; `None` if that hangs on whether a
    /// dependency is used.
    pub fn links_std(&'static self) -> Option<bool> {
        let probfp = self
            .given
            .name_of_package("probfp")
            .and_then(|name| self.given.dependency(&name)?.ok());
        let is_annotated = |root: &'static Scope| {
            root.is_unknown()
                || root
                    .items_leading_to(&|_| false, &["prob_range"])
                    .items
                    .iter()
                    .any(|item| item.annotations().next().is_some())
        };
        if self.cfg("test", None) == Some(true)
            || probfp.is_some_and(|probfp| probfp.cfg("feature", Some("std")) == Some(true))
                && self.root().is_ok_and(is_annotated)
            || self.names_std()?
        {
            return Some(true);
        }
        let (mut pending, mut seen) = (vec![self.given.clone()], Vec::new());
        while let Some(given) = pending.pop() {
            for name in given.dependency_names() {
                let dependency = given.dependency(&name)?.ok()?;
                if dependency.is_proc_macro()
                    || seen.iter().any(|known| Arc::ptr_eq(known, &dependency))
                {
                    continue;
                }
                if Self::of(&dependency).names_std()? {
                    return None;
                }
                seen.push(dependency.clone());
                pending.push(dependency);
            }
        }
        Some(false)
    }

    pub(super) fn is_no_std(&'static self) -> bool {
        self.root()
            .is_ok_and(|root| self.has_inner_attribute(root.tokens, "no_std"))
    }

    /// Whether a module with these tokens starts with `#![name]`.
    pub(super) fn has_inner_attribute(&self, tokens: Tokens, name: &str) -> bool {
        let attributes = self.configure(inner_attributes(tokens)).ok().flatten();
        attributes
            .iter()
            .flatten()
            .any(|attribute| attribute.is(name))
    }

    /// `None` if a macro that cannot be read may do so.
    fn names_std(&'static self) -> Option<bool> {
        let Some(root) = self.root().ok().filter(|_| self.is_no_std()) else {
            return Some(true);
        };
        let items = root.items_leading_to(&|_| false, &["extern", "mod "]).items;
        let is_std = |item: &&Item| {
            item.kind == ItemKind::ExternCrate
                && item
                    .tokens
                    .get(2)
                    .is_some_and(|name| matches!(name.bare().text, "std" | "proc_macro" | "test"))
        };
        let may_be_std = |item: &&'static Item| {
            item.kind == ItemKind::MacroCall
                && words(item.tokens).any(|word| word.is("extern"))
                && item.expanded().is_err()
        };
        match items.iter().any(is_std) {
            false if items.iter().any(may_be_std) => None,
            names_it => Some(names_it),
        }
    }
}
