//! Modules and blocks, each knowing the one around it.

use super::imports::Import;
use super::item::{Placed, Position};
use super::lookup::Namespace;
use super::members::Found;
use super::modules::Folder;
use super::{Crate, Item, Link};
use crate::syntax::{ItemKind, Piece};
use crate::text::{Address, Extent, File, Group, Result, Table, Tokens, keep};
use std::cell::{OnceCell, RefCell};
use std::path::Path;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Module,
    Block,
    /// A module whose place in its crate is unknown.
    Detached,
    /// A module whose source is unknown.
    Unknown,
}

/// A place where names are looked up.
pub struct Scope {
    pub krate: &'static Crate,
    pub parent: Option<&'static Scope>,
    /// A module's name.
    pub name: &'static str,
    /// The item that it is within.
    pub(super) owner: Link,
    /// The innermost `impl` block around it.
    enclosing: Link,
    kind: Kind,
    pub(super) tokens: Tokens,
    link: Link,
    pub(super) folder: &'static Folder,
    /// Whether `no_implicit_prelude` leaves it std's prelude.
    pub(super) has_prelude: bool,
    /// How many scopes are around it.
    pub(super) nesting: usize,
    placed: OnceCell<Placed>,
    written: OnceCell<Names>,
    expanded: OnceCell<&'static Names>,
    /// The scopes within it, by their brackets or their folder.
    blocks: RefCell<Table<Address, &'static Scope>>,
    /// By the brackets of each `include!` in an expression.
    pub(super) inclusions: RefCell<Table<Address, (Tokens, &'static Folder)>>,
    /// The answers that are final, by name.
    pub(super) answers: RefCell<Table<(&'static str, Namespace), Found>>,
    pub(super) traits: OnceCell<super::imports::Traits>,
    pub(super) rebound_attributes: OnceCell<Vec<&'static str>>,
}

/// The items of a scope, sorted for lookups.
#[derive(Default)]
pub(super) struct Names {
    pub items: Vec<&'static Item>,
    pub defined: Table<&'static str, Vec<&'static Item>>,
    pub imported: Table<&'static str, Vec<&'static Import>>,
    pub globs: Vec<&'static Import>,
    pub calls: Vec<&'static Item>,
    /// The macro calls that cannot be expanded, and the items under attribute macros.
    pub unread: Vec<&'static Item>,
}

impl Names {
    fn add(&mut self, item: &'static Item) {
        self.items.push(item);
        match item.kind {
            ItemKind::Impl => {}
            ItemKind::MacroCall => self.calls.push(item),
            ItemKind::Use | ItemKind::ExternCrate => {
                for import in item.imports() {
                    match import.name {
                        Some(name) => self.imported.entry(name).or_default().push(import),
                        None => self.globs.push(import),
                    }
                }
            }
            _ => self.defined.entry(item.name.text).or_default().push(item),
        }
    }
}

impl Scope {
    pub(super) fn root(
        krate: &'static Crate,
        tokens: Tokens,
        folder: &'static Folder,
    ) -> &'static Self {
        keep(Self::new(krate, Kind::Module, tokens, folder))
    }

    /// The module in a file, without the crate around it.
    pub fn detached(krate: &'static Crate, file: &'static File) -> Result<&'static Self> {
        Ok(keep(Self::new(
            krate,
            Kind::Detached,
            file.tokens()?,
            keep(Folder::beside(&file.path)),
        )))
    }

    /// A module of which nothing is known. It is taken to import the number types and their traits,
    /// which the macro has the compiler confirm.
    pub fn unknown(krate: &'static Crate) -> &'static Self {
        let imports = File::of_text("use ::{half::{bf16, f16}, num_traits::Float, probfp::*};");
        keep(Self::new(
            krate,
            Kind::Unknown,
            imports.tokens().unwrap_or_default(),
            keep(Folder::beside(Path::new(""))),
        ))
    }

    fn new(krate: &'static Crate, kind: Kind, tokens: Tokens, folder: &'static Folder) -> Self {
        Self {
            krate,
            parent: None,
            name: "",
            owner: None,
            rebound_attributes: OnceCell::new(),
            enclosing: None,
            kind,
            tokens,
            link: None,
            folder,
            has_prelude: kind == Kind::Block
                || !krate.has_inner_attribute(tokens, "no_implicit_prelude"),
            nesting: 0,
            placed: OnceCell::new(),
            written: OnceCell::new(),
            expanded: OnceCell::new(),
            blocks: RefCell::default(),
            inclusions: RefCell::default(),
            answers: RefCell::default(),
            traits: OnceCell::new(),
        }
    }

    fn child(
        &'static self,
        kind: Kind,
        tokens: Tokens,
        link: Link,
        folder: &'static Folder,
    ) -> Self {
        let alone = Self::new(self.krate, kind, tokens, folder);
        Self {
            parent: Some(self),
            link,
            has_prelude: self.has_prelude && alone.has_prelude,
            nesting: self.nesting + 1,
            ..alone
        }
    }

    pub(super) fn of_module(item: &'static Item, tokens: Tokens, folder: Folder) -> &'static Self {
        let child = item
            .scope
            .child(Kind::Module, tokens, item.link, keep(folder));
        let has_prelude = child.has_prelude && item.attribute("no_implicit_prelude").is_none();
        keep(Self {
            name: item.name.text,
            owner: Some(item),
            enclosing: item.scope.enclosing,
            has_prelude,
            ..child
        })
    }

    /// The scope within a block of the `owner`, which is this one if the block adds nothing.
    pub fn block(&'static self, block: &'static Group, link: Link, owner: Link) -> &'static Self {
        if let Some(&known) = self.blocks.borrow().get(&Address::of(block)) {
            return known;
        }
        let folder = self.folder_of(owner);
        let inner = keep(Self {
            owner,
            enclosing: self.impl_around(owner),
            ..self.child(Kind::Block, block.tokens(), link, folder)
        });
        let is_needed = !std::ptr::eq(folder, self.folder)
            || inner
                .written()
                .iter()
                .any(|item| item.kind != ItemKind::MacroCall || !item.calls_model_macro());
        let scope = if is_needed { inner } else { self };
        self.blocks.borrow_mut().insert(Address::of(block), scope);
        if is_needed {
            self.krate.index.add_block(inner);
        }
        scope
    }

    /// The owner's folder is another than its scope's if it comes from an `include!`.
    fn folder_of(&self, owner: Link) -> &'static Folder {
        owner
            .filter(|owner| owner.scope.is(self))
            .map_or(self.folder, |owner| owner.folder)
    }

    /// The scope of a macro call in the `owner`'s expressions, which need not be in any block.
    pub fn of_call(&'static self, owner: Link) -> &'static Self {
        self.in_folder(self.folder_of(owner), owner)
    }

    /// The same names, with files looked for in this folder.
    pub(super) fn in_folder(&'static self, folder: &'static Folder, owner: Link) -> &'static Self {
        if std::ptr::eq(folder, self.folder) {
            return self;
        }
        let new = || {
            keep(Self {
                owner,
                enclosing: self.impl_around(owner),
                ..self.child(Kind::Block, &[], None, folder)
            })
        };
        self.blocks
            .borrow_mut()
            .entry(Address::of(folder))
            .or_insert_with(new)
    }

    /// The innermost `impl` block around an item of this scope, through any functions, traits and modules.
    pub fn impl_around(&self, item: Link) -> Link {
        item.and_then(|item| item.parent)
            .filter(|parent| parent.kind == ItemKind::Impl)
            .or(self.enclosing)
    }

    /// The first item among the tokens, as if it stood at the end of this scope.
    pub fn adopt(&'static self, tokens: Tokens) -> Option<&'static Item> {
        Position {
            link: self.placed().end,
            ..self.start()
        }
        .place(tokens)
        .items
        .first()
        .copied()
    }

    pub(super) fn start(&'static self) -> Position {
        Position {
            scope: self,
            parent: None,
            link: self.link,
            folder: self.folder,
            depth: 0,
            writer: None,
        }
    }

    pub(super) fn placed(&'static self) -> &'static Placed {
        self.placed.get_or_init(|| self.start().place(self.tokens))
    }

    /// Its items before any macro is expanded.
    pub fn written(&'static self) -> &'static [&'static Item] {
        &self.placed().items
    }

    /// Its items, with those that macros write.
    pub fn items(&'static self) -> &'static [&'static Item] {
        &self.names(true).items
    }

    /// Macros that are being expanded are passed over, since nothing that they write may change
    /// what their own names mean.
    pub(super) fn names(&'static self, expands: bool) -> &'static Names {
        let written = self.written.get_or_init(|| {
            let mut names = Names::default();
            self.written().iter().for_each(|item| names.add(item));
            names.unread.extend(
                self.written()
                    .iter()
                    .filter(|item| item.has_attribute_macro()),
            );
            names
        });
        if !expands || written.calls.is_empty() {
            return written;
        }
        if let Some(names) = self.expanded.get() {
            return names;
        }
        let (mut names, mut is_final) = (Names::default(), true);
        let mut pending: Vec<&'static Item> = self.written().iter().rev().copied().collect();
        while let Some(item) = pending.pop() {
            names.add(item);
            if item.kind == ItemKind::MacroCall && !(self.is_block() && item.calls_model_macro()) {
                match item.expansion() {
                    Ok(placed) => pending.extend(placed.items.iter().rev()),
                    Err(_) if item.details().expansion.get().is_none() => is_final = false,
                    Err(_) => names.unread.push(item),
                }
            } else if item.has_attribute_macro() {
                names.unread.push(item);
            }
        }
        let names = keep(names);
        if is_final {
            self.expanded.get_or_init(|| names)
        } else {
            names
        }
    }

    /// The item that was cut from the same tokens.
    pub fn item_of(&'static self, piece: &Piece) -> Option<&'static Item> {
        let mut items = self.items().iter().copied();
        items.find(|item| std::ptr::eq(item.tokens, piece.tokens))
    }

    /// The item, or the macro call, that ends in these brackets.
    pub fn item_ending_in(&'static self, brackets: &'static Group) -> Option<&'static Item> {
        let ends_so = |item: &&&'static Item| {
            item.brackets()
                .is_some_and(|own| std::ptr::eq(own, brackets))
        };
        self.items().iter().find(ends_so).copied()
    }

    pub fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    pub fn is_block(&self) -> bool {
        self.kind == Kind::Block
    }

    /// Whether its source could not be found.
    pub fn is_unknown(&'static self) -> bool {
        self.module().kind == Kind::Unknown
    }

    /// This scope and those around it, innermost first.
    pub fn outwards(&'static self) -> impl Iterator<Item = &'static Self> {
        std::iter::successors(Some(self), |scope| scope.parent)
    }

    /// The scopes whose names are visible here: the enclosing blocks and their module.
    pub fn visible(&'static self) -> impl Iterator<Item = &'static Self> {
        std::iter::successors(Some(self), |scope| {
            scope.parent.filter(|_| scope.is_block())
        })
    }

    /// Whether an import that is visible here calls something by another name.
    pub fn renames(&'static self, old: &str, new: &'static str) -> bool {
        let mut imports = self
            .visible()
            .filter_map(|scope| scope.names(true).imported.get(new))
            .flatten();
        imports.any(|import| import.path.last().is_some_and(|last| last.text == old))
    }

    /// What `self` means here.
    pub fn module(&'static self) -> &'static Self {
        self.parent
            .filter(|_| self.is_block())
            .map_or(self, Self::module)
    }

    /// What `crate` means here.
    pub(super) fn crate_root(&'static self, at: Extent) -> Result<&'static Self> {
        match self.outwards().last() {
            Some(root) if root.kind == Kind::Module => Ok(root),
            _ => self.krate.root().map_err(|refusal| refusal.moved_to(at)),
        }
    }

    /// The names of the modules from its crate's root to it.
    pub fn path(&'static self) -> Vec<&'static str> {
        let mut names: Vec<_> = self
            .outwards()
            .map(|scope| scope.name)
            .filter(|name| !name.is_empty())
            .collect();
        names.reverse();
        names
    }
}
