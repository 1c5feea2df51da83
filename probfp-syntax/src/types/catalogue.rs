//! What items declare, as types, each worked out once.

use super::impls::Impls;
use super::{Head, Lowering, Selection, Ty};
use crate::limits::INDIRECTION;
use crate::resolve::{Crate, Item, Link, Namespace, Scope, Target};
use crate::syntax::ItemKind;
use crate::syntax::ast::{self, Argument, TypeKind};
use crate::text::{Address, Extent, Result, Table, Token, keep, keep_all};
use std::cell::{Cell, RefCell};

/// Where a type or an expression is written.
#[derive(Clone, Copy)]
pub struct Site {
    /// The item whose generic parameters are in scope.
    pub owner: Option<&'static Item>,
    pub scope: &'static Scope,
    pub link: Link,
}

impl Site {
    pub fn of(item: &'static Item) -> Self {
        Self {
            owner: Some(item),
            scope: item.scope,
            link: item.link,
        }
    }
}

/// The two things about types that only running or checking code can tell. A higher layer supplies them.
pub struct Oracle {
    /// The value of a constant expression of some type.
    pub constant: fn(&'static Types, &'static ast::Expr, Ty, Site) -> Result<i128>,
    /// The types behind the `impl Trait` in a function's result.
    pub hidden: fn(&'static Types, &'static Item) -> Result<&'static [Ty]>,
}

/// An item's generic parameters: its parent's, then its own, then one for each `impl Trait` input.
pub struct Generics {
    pub parameters: Vec<Generic>,
    pub inherited: usize,
    /// Each parameter as a type.
    pub identity: &'static [Ty],
    /// The `impl Trait` types in its result.
    pub opaque: Vec<&'static ast::Type>,
}

#[derive(Clone, Copy)]
pub struct Generic {
    pub name: &'static str,
    pub written: Option<&'static ast::Generic>,
    pub anonymous: Option<&'static ast::Type>,
}

impl Generic {
    pub fn is_const(&self) -> bool {
        self.written
            .is_some_and(|written| written.const_type.is_some())
    }
}

/// What is asked about an item.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Aspect {
    Declared,
    Inputs,
    Fields(usize),
    Header,
    Predicates,
    Implied,
    OpaqueBounds(usize),
}

pub struct Types {
    pub oracle: Oracle,
    generics: RefCell<Table<Address, &'static Generics>>,
    aspects: RefCell<Table<(Address, Aspect), &'static [Ty]>>,
    std_items: RefCell<Table<&'static str, &'static Item>>,
    pub impls: Impls,
    /// The answers for goals without variables or parameters, by whether they pick a method.
    pub(super) selections: RefCell<Table<(Ty, bool), Selection>>,
    depth: Cell<usize>,
}

impl Types {
    pub fn new(oracle: Oracle) -> &'static Self {
        keep(Self {
            oracle,
            generics: RefCell::default(),
            aspects: RefCell::default(),
            std_items: RefCell::default(),
            impls: Impls::default(),
            selections: RefCell::default(),
            depth: Cell::new(0),
        })
    }

    /// The item that the model of std has in its module `known`.
    pub fn std(&self, name: &'static str) -> &'static Item {
        if let Some(item) = self.std_items.borrow().get(name) {
            return item;
        }
        let at = Extent::nowhere();
        match Crate::std_module("known")
            .and_then(|known| known.resolve(&[Token::word(name, at)], false, Namespace::Type, at))
        {
            Ok((Target::Item(item), _)) => self.std_items.borrow_mut().entry(name).or_insert(item),
            _ => unreachable!("the model of std lacks `{name}`"),
        }
    }

    /// A member of one of those.
    pub fn std_member(&self, owner: &'static str, name: &'static str) -> &'static Item {
        let is_type = name.starts_with(char::is_uppercase);
        self.std(owner)
            .member(name, is_type)
            .ok()
            .flatten()
            .unwrap_or_else(|| unreachable!("the model of std lacks `{owner}::{name}`"))
    }

    pub fn generics(&self, item: &'static Item) -> &'static Generics {
        if let Some(known) = self.generics.borrow().get(&Address::of(item)) {
            return known;
        }
        let mut parameters = item
            .parent
            .map_or_else(Vec::new, |parent| self.generics(parent).parameters.clone());
        let (inherited, mut anonymous, mut opaque) = (parameters.len(), Vec::new(), Vec::new());
        if item.kind == ItemKind::Trait {
            parameters.push(Generic {
                name: "Self",
                written: None,
                anonymous: None,
            });
        }
        if let Ok(declared) = item.declaration() {
            parameters.extend(declared.generics.iter().map(|written| Generic {
                name: written.name.text,
                written: Some(written),
                anonymous: None,
            }));
            declared
                .parameters
                .iter()
                .for_each(|parameter| impl_traits(&parameter.ty, &mut anonymous));
            declared
                .ty
                .iter()
                .for_each(|output| impl_traits(output, &mut opaque));
        }
        parameters.extend(anonymous.into_iter().map(|ty| Generic {
            name: ty.at.text(),
            written: None,
            anonymous: Some(ty),
        }));
        let identity = keep_all(
            parameters
                .iter()
                .enumerate()
                .map(|(index, generic)| Ty::plain(Head::Parameter(index, generic.name)))
                .collect(),
        );
        self.generics
            .borrow_mut()
            .entry(Address::of(item))
            .or_insert(keep(Generics {
                parameters,
                inherited,
                identity,
                opaque,
            }))
    }

    /// Works something out that may lead to other items.
    pub fn nested<T>(&self, at: Extent, work: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.depth.get() >= INDIRECTION {
            return Err(at.refuse("this type is defined through too many others"));
        }
        self.depth.set(self.depth.get() + 1);
        let result = work();
        self.depth.set(self.depth.get() - 1);
        result
    }

    /// One unknown type stands for the whole answer if the item cannot be read.
    pub(super) fn aspect(
        &'static self,
        item: &'static Item,
        aspect: Aspect,
        lower: impl FnOnce(&mut Lowering, &'static ast::Declaration) -> Vec<Ty>,
    ) -> &'static [Ty] {
        let key = (Address::of(item), aspect);
        if let Some(known) = self.aspects.borrow().get(&key) {
            return known;
        }
        let types = self.nested(item.name.at, || {
            Ok(lower(
                &mut Lowering::new(self, Site::of(item)),
                item.declaration()?,
            ))
        });
        let types = keep_all(types.unwrap_or_else(|refusal| vec![Ty::unknown(refusal)]));
        self.aspects.borrow_mut().entry(key).or_insert(types)
    }

    /// What a function returns, a constant has, an alias means or an `impl` block is for.
    pub fn declared(&'static self, item: &'static Item) -> Ty {
        self.aspect(item, Aspect::Declared, |lowering, declared| {
            vec![
                declared
                    .ty
                    .as_ref()
                    .map_or_else(Ty::unit, |ty| lowering.ty(ty)),
            ]
        })[0]
    }

    pub fn inputs(&'static self, function: &'static Item) -> &'static [Ty] {
        self.aspect(function, Aspect::Inputs, |lowering, declared| {
            declared
                .parameters
                .iter()
                .map(|parameter| lowering.ty(&parameter.ty))
                .collect()
        })
    }

    pub fn fields(&'static self, data: &'static Item, variant: usize) -> &'static [Ty] {
        self.aspect(data, Aspect::Fields(variant), |lowering, declared| {
            declared
                .variants
                .get(variant)
                .into_iter()
                .flat_map(|variant| &variant.fields)
                .map(|field| lowering.ty(&field.ty))
                .collect()
        })
    }

    /// The statement that an `impl` block makes, or that holds within a trait.
    pub fn header(&'static self, block: &'static Item) -> Option<Ty> {
        let header = self.aspect(block, Aspect::Header, |lowering, declared| {
            match block.kind {
                ItemKind::Trait => vec![Ty::new(
                    Head::Implements(block),
                    self.generics(block).identity,
                )],
                _ => declared
                    .bounds
                    .iter()
                    .map(|path| lowering.implements(self.declared(block), path))
                    .collect(),
            }
        });
        header.first().copied()
    }

    /// The type of the const parameter at `index`.
    pub fn const_type(&'static self, item: &'static Item, index: usize) -> Ty {
        let written = self
            .generics(item)
            .parameters
            .get(index)
            .and_then(|generic| generic.written?.const_type.as_ref());
        written.map_or_else(Ty::usize, |ty| Lowering::new(self, Site::of(item)).ty(ty))
    }
}

/// Adds each `impl Trait` within a type.
fn impl_traits(ty: &'static ast::Type, found: &mut Vec<&'static ast::Type>) {
    let paths = match &ty.kind {
        TypeKind::Path(path) => std::slice::from_ref(path),
        TypeKind::Impl(paths) => {
            found.push(ty);
            paths
        }
        TypeKind::Reference { target, .. }
        | TypeKind::Pointer { target, .. }
        | TypeKind::Array(target, _)
        | TypeKind::Slice(target) => return impl_traits(target, found),
        TypeKind::Tuple(types) => return types.iter().for_each(|ty| impl_traits(ty, found)),
        _ => return,
    };
    for argument in paths.iter().flat_map(|path| path.last().arguments) {
        if let Argument::Type(ty) | Argument::Binding(_, ty) = argument {
            impl_traits(ty, found);
        }
    }
}
