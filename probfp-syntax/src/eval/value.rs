//! What expressions evaluate to.
//!
//! A shared reference is the value behind it, since nothing can change that while it lives. So is a `Box`.

use super::closure::Callable;
use super::library::Iter;
use super::list::List;
use super::memory::Place;
use super::pointers::Pointer;
use crate::text::Refusal;
use crate::types::{FloatType, IntType, Ty};
use probfp_core::NodeId;
use std::rc::Rc;

#[derive(Clone, Default)]
pub enum Value {
    /// Not yet assigned.
    #[default]
    Unset,
    /// Moved away, and so not to be dropped here.
    Moved,
    Unit,
    Float(Float),
    /// A float that is still the bits that it was made from, as a SIMD mask must stay.
    Bits(Rc<(Int, FloatType)>),
    Int(Int),
    Bool(Truth),
    /// An array, a slice or a `Vec`.
    List(List),
    /// A `Vec` with the most elements that it can have, and its length, which depends on data.
    Ragged(Rc<(List, Int)>),
    /// A tuple or a struct.
    Record(Rc<Vec<Value>>),
    /// The variants that an enum may be, of which exactly one holds; or the field that a union holds.
    Variants(Rc<Vec<Case>>),
    /// A `&mut`.
    Mut(Rc<Place>),
    /// In a closure's frame, a variable that lives in another.
    Alias(Rc<Place>),
    Pointer(Rc<Pointer>),
    /// The value of a `dyn` type, with the type that it really has.
    Erased(Rc<(Ty, Value)>),
    Iter(Rc<Iter>),
    Function(Rc<Callable>),
    /// Something that may be carried around, but is refused when it is used.
    Unknown(Rc<Refusal>),
}

#[derive(Clone, Copy)]
pub struct Float {
    pub node: NodeId,
    /// As it was written; the node has the format that stands in for it.
    pub ty: FloatType,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Int {
    pub value: Integer,
    /// With its width, also for `usize`.
    pub ty: IntType,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Integer {
    Known(i128),
    Chosen(Chosen),
    /// The bits of one that an `f64` cannot hold, 16 at a time from the lowest.
    Limbs(&'static [Integer]),
}

/// An integer that depends on data: an `f64` node, and the range that it lies in.
///
/// In an unsigned type of 64 bits or more, a negative number stands for what it wraps to.
#[derive(Clone, Copy, PartialEq)]
pub struct Chosen {
    pub node: NodeId,
    pub low: i128,
    pub high: i128,
}

impl Integer {
    pub fn range(self) -> (i128, i128) {
        match self {
            Self::Known(value) => (value, value),
            Self::Chosen(chosen) => (chosen.low, chosen.high),
            Self::Limbs(_) => (i128::MIN, i128::MAX),
        }
    }
}

impl Int {
    /// A known value of the same type.
    pub fn with(self, value: i128) -> Self {
        Self {
            value: Integer::Known(value),
            ty: self.ty,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Truth {
    Known(bool),
    Node(NodeId),
}

pub const TRUE: Truth = Truth::Known(true);
pub const FALSE: Truth = Truth::Known(false);

#[derive(Clone)]
pub struct Case {
    pub variant: usize,
    pub holds: Truth,
    pub fields: Vec<Value>,
}

impl Value {
    pub fn record(values: impl Into<Vec<Value>>) -> Self {
        let values = values.into();
        if values.is_empty() {
            Self::Unit
        } else {
            Self::Record(Rc::new(values))
        }
    }

    pub fn variant(variant: usize, fields: Vec<Value>) -> Self {
        Self::Variants(Rc::new(vec![Case {
            variant,
            holds: TRUE,
            fields,
        }]))
    }

    pub fn none() -> Self {
        Self::variant(0, Vec::new())
    }

    pub fn some(self) -> Self {
        Self::variant(1, vec![self])
    }

    /// The variant, if it may be that.
    pub fn case(&self, variant: usize) -> Option<&Case> {
        match self {
            Self::Variants(cases) => cases.iter().find(|case| case.variant == variant),
            _ => None,
        }
    }

    /// Where it is that variant.
    pub fn is_variant(&self, variant: usize) -> Truth {
        self.case(variant).map_or(FALSE, |case| case.holds)
    }

    /// Whether the two are surely equal, as far as that shows without looking inside.
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Unset, Self::Unset) | (Self::Unit, Self::Unit) | (Self::Moved, Self::Moved) => {
                true
            }
            (Self::Float(a), Self::Float(b)) => a.node == b.node,
            (Self::Int(a), Self::Int(b)) => a.value == b.value,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::List(a), Self::List(b)) => a.is_same(b),
            (Self::Record(a), Self::Record(b)) => Rc::ptr_eq(a, b),
            (Self::Variants(a), Self::Variants(b)) => Rc::ptr_eq(a, b),
            (Self::Mut(a), Self::Mut(b)) | (Self::Alias(a), Self::Alias(b)) => a == b,
            (Self::Bits(a), Self::Bits(b)) => a == b,
            (Self::Ragged(a), Self::Ragged(b)) => Rc::ptr_eq(a, b),
            (Self::Pointer(a), Self::Pointer(b)) => Rc::ptr_eq(a, b),
            (Self::Erased(a), Self::Erased(b)) => Rc::ptr_eq(a, b),
            (Self::Iter(a), Self::Iter(b)) => Rc::ptr_eq(a, b),
            (Self::Function(a), Self::Function(b)) => Rc::ptr_eq(a, b),
            (Self::Unknown(a), Self::Unknown(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}
