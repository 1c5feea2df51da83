//! The items that one annotated function needs, each read once.
#![allow(dead_code)]

use super::Reader;
use crate::limits::INDIRECTION;
use crate::refusal::{Extent, Result};
use crate::source::{Def, Item, Member, Scope};
use crate::tree::{Adt, FloatType, Function, Generic, Owner, Type, Variant};
use proc_macro2::LineColumn;
use std::collections::HashMap;
use std::rc::Rc;

/// The most aliases that one function may expand.
const EXPANSIONS: usize = 20_000;

/// The annotated function's place, and what is known of the crate around it.
pub struct Home {
    /// The function and its attribute.
    pub extents: [Extent; 2],
    pub scope: Rc<Scope>,
    /// What the user's crate calls `probfp`.
    pub probfp: String,
    /// The macro expansion that each identifier stems from, where there are several.
    pub hygiene: HashMap<LineColumn, usize>,
}

impl Home {
    pub fn contains(&self, extent: Extent) -> bool {
        self.extents.iter().any(|home| home.contains(extent))
    }
}

/// What a path in the annotated function was taken for.
pub enum Claim {
    Type(FloatType),
    Constant(Def),
}

pub struct Library {
    pub home: Home,
    /// Paths as they were written, for the compiler to confirm.
    pub claims: Vec<(String, Claim)>,
    /// Whether `f16` or `bf16` was taken for `half`'s without an import that says so.
    pub assumes_half: bool,
    pub option: Rc<Adt>,
    pub result: Rc<Adt>,
    pub ordering: Rc<Adt>,
    /// Each with the item that it was read from.
    functions: Vec<(Rc<Item>, Rc<Function>)>,
    owners: Vec<Rc<Owner>>,
    /// `None` while it is being read.
    adts: Vec<(Rc<Item>, Option<Rc<Adt>>)>,
    ids: usize,
    depth: usize,
    expansions: usize,
}

impl Library {
    pub fn new(home: Home) -> Self {
        Self {
            home,
            claims: Vec::new(),
            assumes_half: false,
            option: std_enum(0, "Option", &[("None", None), ("Some", Some("T"))]),
            result: std_enum(1, "Result", &[("Ok", Some("T")), ("Err", Some("E"))]),
            ordering: std_enum(
                2,
                "Ordering",
                &[("Less", None), ("Equal", None), ("Greater", None)],
            ),
            functions: Vec::new(),
            owners: Vec::new(),
            adts: Vec::new(),
            ids: 3,
            depth: 0,
            expansions: 0,
        }
    }

    pub fn fresh_id(&mut self) -> usize {
        self.ids += 1;
        self.ids - 1
    }

    /// Whether a struct or an enum of the user's has been read.
    pub fn has_user_types(&self) -> bool {
        !self.adts.is_empty()
    }

    /// A free function or constant.
    pub fn function(&mut self, def: &Def) -> Result<Rc<Function>> {
        self.read_function(def, None)
    }

    /// A function or constant of an `impl` block.
    pub fn member(&mut self, member: &Member) -> Result<Rc<Function>> {
        self.read_function(&member.def, Some(&member.block))
    }

    fn read_function(&mut self, def: &Def, block: Option<&Def>) -> Result<Rc<Function>> {
        let block_item = block.map(|block| Rc::as_ptr(&block.item));
        let known = self.functions.iter().find(|(item, function)| {
            Rc::ptr_eq(item, &def.item)
                && function
                    .owner
                    .as_ref()
                    .map(|owner| Rc::as_ptr(&owner.block.item))
                    == block_item
        });
        if let Some((.., function)) = known {
            return Ok(function.clone());
        }
        let owner = block.map(|block| self.owner(block)).transpose()?;
        let function = Rc::new(Reader::new(self, &def.scope, owner).function(&def.item)?);
        self.functions.push((def.item.clone(), function.clone()));
        Ok(function)
    }

    /// The header of an `impl` block, or of a trait around the annotated function.
    pub fn owner(&mut self, block: &Def) -> Result<Rc<Owner>> {
        if let Some(owner) = self
            .owners
            .iter()
            .find(|owner| Rc::ptr_eq(&owner.block.item, &block.item))
        {
            return Ok(owner.clone());
        }
        let owner = Rc::new(Reader::new(self, &block.scope, None).header(block)?);
        self.owners.push(owner.clone());
        Ok(owner)
    }

    /// A struct or an enum; `None` within its own definition.
    pub fn adt(&mut self, def: &Def) -> Result<Option<Rc<Adt>>> {
        if let Some((_, adt)) = self
            .adts
            .iter()
            .find(|(item, _)| Rc::ptr_eq(item, &def.item))
        {
            return Ok(adt.clone());
        }
        let index = self.adts.len();
        self.adts.push((def.item.clone(), None));
        let adt = Rc::new(self.nested(def.item.name_span.into(), |library| {
            Reader::new(library, &def.scope, None).adt(def)
        })?);
        self.adts[index].1 = Some(adt.clone());
        Ok(Some(adt))
    }

    /// Reads a type that another type's definition names.
    pub(super) fn nested<T>(
        &mut self,
        at: Extent,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.expansions += 1;
        if self.depth >= INDIRECTION || self.expansions > EXPANSIONS {
            return Err(at.refuse("this type is defined through too many others"));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }
}

/// An enum whose variants hold nothing or one value of a generic type.
fn std_enum(id: usize, name: &str, variants: &[(&str, Option<&str>)]) -> Rc<Adt> {
    let generic = |name: &str| Generic {
        name: name.into(),
        const_type: None,
        bound: None,
    };
    let variant = |&(name, payload): &(&str, Option<&str>)| Variant {
        name: name.to_owned(),
        fields: payload
            .map(|ty| ("0".to_owned(), Type::Parameter(ty.into())))
            .into_iter()
            .collect(),
        is_positional: true,
    };
    Rc::new(Adt {
        id,
        name: name.to_owned(),
        def: None,
        is_enum: true,
        generics: variants
            .iter()
            .filter_map(|(_, payload)| payload.map(generic))
            .collect(),
        variants: variants.iter().map(variant).collect(),
        derives_default: false,
        has_conditional_field: false,
    })
}
