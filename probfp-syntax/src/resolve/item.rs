//! Items in their places.

use super::imports::Import;
use super::modules::Folder;
use super::{Crate, Role, Scope, Writing, models};
use crate::macros::Rules;
use crate::syntax::ast::Declaration;
use crate::syntax::{Configuration, ItemKind, Piece, cut, inner_attributes};
use crate::text::{File, Group, Refusal, Result, Table, Token, Tokens, keep, words};
use std::cell::{Cell, OnceCell, RefCell};

/// The latest item before some place that could define a `macro_rules!` for it.
pub type Link = Option<&'static Item>;

pub struct Item {
    /// With `cfg_attr` resolved.
    piece: Piece,
    pub scope: &'static Scope,
    /// The `impl` block or trait that it is a member of.
    pub parent: Option<&'static Item>,
    pub link: Link,
    pub(super) folder: &'static Folder,
    /// How many macro calls lead to it.
    pub(super) depth: usize,
    /// The last of those.
    pub(super) writer: Link,
    /// Why it cannot be told whether `#[cfg]` keeps it.
    pub doubt: Option<Refusal>,
    /// Whether it is made of the tokens that an attribute macro was given, which lack that attribute.
    pub is_replacement: bool,
    declaration: OnceCell<Result<Declaration>>,
    members: OnceCell<Members>,
    /// What only items of some kinds need.
    pub(super) details: OnceCell<Box<Details>>,
}

#[derive(Default)]
pub(super) struct Details {
    pub module: OnceCell<Result<Option<&'static Scope>>>,
    pub imports: OnceCell<Vec<Import>>,
    pub rules: OnceCell<Result<Rules>>,
    pub expansion: OnceCell<Result<Placed>>,
    pub is_expanding: Cell<bool>,
    /// Whether its attribute macros are being looked up.
    pub is_under_question: Cell<bool>,
    pub derives: OnceCell<Vec<&'static str>>,
    pub calls_model: OnceCell<bool>,
    /// The members that std has and its model lacks.
    stubs: RefCell<Table<&'static str, Option<&'static Item>>>,
}

struct Members {
    items: Vec<&'static Item>,
    /// Why there may be more.
    gap: Option<Refusal>,
    /// Those whose attributes may write more.
    unread: Vec<&'static Item>,
}

/// The items cut from some tokens.
pub(super) struct Placed {
    pub tokens: Tokens,
    pub items: Vec<&'static Item>,
    /// The link after the last of them.
    pub end: Link,
}

/// Where tokens stand.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub scope: &'static Scope,
    pub parent: Option<&'static Item>,
    pub link: Link,
    pub folder: &'static Folder,
    pub depth: usize,
    pub writer: Link,
}

impl Position {
    /// The items among the tokens that `#[cfg]` keeps.
    pub fn place(mut self, tokens: Tokens) -> Placed {
        let mut items = Vec::new();
        for piece in cut(tokens)
            .into_iter()
            .filter(|piece| piece.kind != ItemKind::Other)
        {
            let Some(item) = self.item(piece, false) else {
                continue;
            };
            if item.kind == ItemKind::ExternBlock {
                items.extend(
                    self.place(item.body().map_or(&[], |body| body.tokens()))
                        .items,
                );
            } else if matches!(
                item.kind,
                ItemKind::MacroDefinition | ItemKind::MacroCall | ItemKind::Module
            ) {
                self.link = Some(item);
            }
            items.push(item);
        }
        Placed {
            tokens,
            items,
            end: self.link,
        }
    }

    pub fn item(self, mut piece: Piece, is_replacement: bool) -> Option<&'static Item> {
        let mut doubt = None;
        // Few bodies have an inner attribute, and the others need not be cut into tokens.
        let may_have_inner = |body: &&Group| {
            matches!(
                piece.kind,
                ItemKind::Function | ItemKind::Impl | ItemKind::Trait | ItemKind::ExternBlock
            ) && body.may_have_inner_attribute()
        };
        let inner = piece
            .body()
            .filter(may_have_inner)
            .map(|body| inner_attributes(body.tokens()));
        piece.attributes.extend(inner.into_iter().flatten());
        if !piece.attributes.is_empty() {
            match self.scope.krate.configure(piece.attributes.clone()) {
                Ok(attributes) => piece.attributes = attributes?,
                Err(refusal) => doubt = Some(refusal),
            }
            if piece.kind == ItemKind::Function
                && piece.attribute("test").is_some()
                && self.scope.krate.cfg("test", None) == Some(false)
            {
                return None;
            }
        }
        let Self {
            scope,
            parent,
            link,
            folder,
            depth,
            writer,
        } = self;
        Some(keep(Item {
            piece,
            scope,
            parent,
            link,
            folder,
            depth,
            writer,
            doubt,
            is_replacement,
            declaration: OnceCell::new(),
            members: OnceCell::new(),
            details: OnceCell::new(),
        }))
    }
}

impl std::ops::Deref for Item {
    type Target = Piece;

    fn deref(&self) -> &Piece {
        &self.piece
    }
}

impl PartialEq for Item {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Item {
    pub fn krate(&self) -> &'static Crate {
        self.scope.krate
    }

    pub(super) fn position(&self) -> Position {
        Position {
            scope: self.scope,
            parent: self.parent,
            link: self.link,
            folder: self.folder,
            depth: self.depth,
            writer: self.writer,
        }
    }

    pub(super) fn details(&self) -> &Details {
        self.details.get_or_init(Box::default)
    }

    pub fn is_from_macro(&'static self) -> bool {
        self.depth > 0 || self.tokens.iter().any(|token| token.mark.is_some())
    }

    /// The words within its `#[repr(…)]`.
    pub fn representation(&'static self) -> impl Iterator<Item = &'static Token> {
        let lists = self
            .attributes
            .iter()
            .filter(|attribute| attribute.is("repr"));
        lists.flat_map(|list| words(list.input()))
    }

    /// The first item among other tokens, in the place of this one.
    pub fn replaced_by(&'static self, tokens: Tokens) -> Option<&'static Self> {
        // A call may define macros beside the item that it writes.
        let link = if self.kind == ItemKind::MacroCall {
            Some(self)
        } else {
            self.link
        };
        Position {
            link,
            ..self.position()
        }
        .item(cut(tokens).into_iter().next()?, true)
    }

    /// Refuses an item that may not be there, or that an attribute macro may have changed.
    pub fn declaration(&'static self) -> Result<&'static Declaration> {
        let parse = || {
            self.check_is_as_written()?;
            self.parse(self.krate())
        };
        self.declaration
            .get_or_init(parse)
            .as_ref()
            .map_err(Clone::clone)
    }

    /// In a model, what `#[native(group)]` on it or its parent says: the evaluator supplies its meaning.
    pub fn native(&self) -> Option<&'static str> {
        self.krate().model?;
        let attribute = self.attribute("native").or_else(|| {
            self.parent?
                .attribute("native")
                .filter(|_| self.body().is_none())
        })?;
        Some(
            attribute
                .input()
                .first()
                .map_or("", |group| group.bare().text),
        )
    }

    /// The name under which the evaluator knows a native item: its own, or that in `#[native(group, name)]`.
    pub fn native_name(&self) -> &'static str {
        self.attribute("native")
            .and_then(|attribute| attribute.input().get(2))
            .map_or(self.name.text, |name| name.bare().text)
    }

    fn all_members(&'static self) -> &'static Members {
        self.members.get_or_init(|| {
            let position = Position {
                parent: Some(self),
                ..self.position()
            };
            let mut pending = position
                .place(self.body().map_or(&[], |body| body.tokens()))
                .items;
            let mut members = Members {
                items: Vec::new(),
                gap: None,
                unread: Vec::new(),
            };
            pending.reverse();
            while let Some(item) = pending.pop() {
                match (item.kind == ItemKind::MacroCall).then(|| item.expansion()) {
                    None => members.items.push(item),
                    Some(Ok(placed)) => pending.extend(placed.items.iter().rev()),
                    Some(Err(refusal)) => members.gap = Some(refusal),
                }
            }
            members.unread.extend(
                members
                    .items
                    .iter()
                    .filter(|item| item.has_attribute_macro()),
            );
            members
        })
    }

    /// The members of an `impl` block or a trait, as far as they can be read.
    pub fn members(&'static self) -> &'static [&'static Item] {
        &self.all_members().items
    }

    /// The associated type of this name, or else the function or constant.
    pub fn member(
        &'static self,
        name: &'static str,
        is_type: bool,
    ) -> Result<Option<&'static Self>> {
        let members = self.all_members();
        match members
            .items
            .iter()
            .find(|member| member.name.text == name && (member.kind == ItemKind::Alias) == is_type)
        {
            Some(member) => member.doubt.clone().map_or(Ok(Some(*member)), Err),
            None => {
                members.gap.clone().map_or(Ok(()), Err)?;
                members.unread.iter().try_for_each(|item| {
                    item.check_cannot_write(Writing::of(Role::Member, name), item.at)
                })?;
                Ok(self.stub(name).filter(|_| !is_type))
            }
        }
    }

    /// A member without a meaning, for a name that std has under the heading in `#[also(…)]`. It
    /// keeps another method of that name from being taken for it.
    fn stub(&'static self, name: &'static str) -> Option<&'static Self> {
        let heading = self
            .krate()
            .model
            .and(self.attribute("also"))?
            .input()
            .first()?
            .bare()
            .text;
        let make = || {
            let receivers = ["self", "&self", "&mut self", "static"];
            let receiver = receivers.into_iter().find(|receiver| {
                models::std_names(&format!("{heading} {receiver}")).any(|known| known == name)
            })?;
            let text = format!("#[stub] pub fn {name}({});", receiver.replace("static", ""));
            Position {
                parent: Some(self),
                ..self.position()
            }
            .place(File::of_text(text.leak()).tokens().ok()?)
            .items
            .pop()
        };
        *self
            .details()
            .stubs
            .borrow_mut()
            .entry(name)
            .or_insert_with(make)
    }

    /// Whether a model only declares it, so that its name is taken.
    pub fn is_stub(&self) -> bool {
        self.krate().model.is_some() && self.attribute("stub").is_some()
    }
}
