//! Types, and the statements about them, as trees of one kind.

use super::{Family, FloatType, IntType};
use crate::limits::TYPE_PARTS;
use crate::resolve::{Item, Model};
use crate::text::{Address, Extent, Refusal, Result, keep, keep_all};
use probfp_runtime::Format;
use std::fmt;
use std::hash::{Hash, Hasher};

#[derive(Clone, Copy)]
pub struct Ty(&'static Node);

pub struct Node {
    pub head: Head,
    pub arguments: &'static [Ty],
    /// Which kinds of head occur in it.
    flags: u8,
    size: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Head {
    Bool,
    Char,
    Str,
    Never,
    Int(IntType),
    /// `f32` or `f64`.
    Float(Format),
    /// A struct, an enum or a union.
    Data(&'static Item),
    /// With whether it is `mut`.
    Reference(bool),
    /// With whether it is `mut`.
    Pointer(bool),
    /// Of the element and the length.
    Array,
    Slice,
    Tuple,
    /// A function or a constant, with its generic arguments.
    Function(&'static Item),
    /// A struct or a variant, as a function.
    Constructor(&'static Item, usize),
    /// Of the inputs, as a tuple, and the output.
    FunctionPointer,
    /// Of the same.
    Closure(Address),
    /// An associated type, with the arguments of its trait and then its own.
    Projection(&'static Item),
    /// An `impl Trait` in a function's result, by its index.
    Opaque(&'static Item, usize),
    /// Of the statements that hold for it, in which it is [`Head::Erased`].
    Dyn,
    Erased,
    /// A generic parameter, by its index.
    Parameter(usize, &'static str),
    /// A const argument.
    Constant(i128),
    /// A type that is being inferred.
    Variable(usize),
    /// With the types that are written in it.
    Unknown(Reason),
    /// The statement that the first argument implements this trait with the others.
    Implements(&'static Item),
    /// The statement that a projection is some type.
    Equals,
}

/// Why a type is not known.
#[derive(Clone, Copy)]
pub struct Reason(pub &'static Refusal);

impl PartialEq for Reason {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

const PARAMETER: u8 = 1;
const VARIABLE: u8 = 2;
const ALIAS: u8 = 4;
const UNKNOWN: u8 = 8;
const ERASED: u8 = 16;

impl std::ops::Deref for Ty {
    type Target = Node;

    #[inline(always)]
    fn deref(&self) -> &Node {
        self.0
    }
}

const fn leaf(head: Head) -> Node {
    Node {
        head,
        arguments: &[],
        flags: 0,
        size: 1,
    }
}

impl Ty {
    pub fn new(head: Head, arguments: impl Into<Vec<Self>>) -> Self {
        let arguments = keep_all(arguments.into());
        let mut node = Node {
            arguments,
            ..leaf(head)
        };
        node.flags = match head {
            Head::Parameter(..) => PARAMETER,
            Head::Variable(_) => VARIABLE,
            Head::Projection(_) | Head::Opaque(..) => ALIAS,
            Head::Unknown(_) => UNKNOWN,
            Head::Erased => ERASED,
            _ => 0,
        };
        for argument in arguments {
            (node.flags, node.size) = (node.flags | argument.flags, node.size + argument.size);
        }
        match node.size > TYPE_PARTS {
            true => Self::unknown(
                Extent::nowhere().refuse(format!("a type here has more than {TYPE_PARTS} parts")),
            ),
            false => Self(keep(node)),
        }
    }

    pub fn plain(head: Head) -> Self {
        Self::new(head, [])
    }

    pub fn unit() -> Self {
        Self::plain(Head::Tuple)
    }

    pub fn bool() -> Self {
        Self::plain(Head::Bool)
    }

    pub fn usize() -> Self {
        Self::plain(Head::Int(IntType::USIZE))
    }

    pub fn unknown(reason: Refusal) -> Self {
        Self::plain(Head::Unknown(Reason(keep(reason))))
    }

    pub fn reference(self, is_mutable: bool) -> Self {
        Self::new(Head::Reference(is_mutable), [self])
    }

    pub fn has_parameters(self) -> bool {
        self.flags & PARAMETER != 0
    }

    #[inline(always)]
    pub fn has_variables(self) -> bool {
        self.flags & VARIABLE != 0
    }

    pub fn has_aliases(self) -> bool {
        self.flags & ALIAS != 0
    }

    /// Whether it is the very same tree.
    pub fn is(self, other: Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }

    /// It and all of its parts.
    pub fn parts(self) -> impl Iterator<Item = Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending
                .pop()
                .inspect(|ty| pending.extend(ty.arguments.iter().rev()))
        })
    }

    /// Why a part of it is not known.
    pub fn doubt(self) -> Option<&'static Refusal> {
        match self.head {
            _ if self.flags & UNKNOWN == 0 => None,
            Head::Unknown(reason) => Some(reason.0),
            _ => self.arguments.iter().find_map(|argument| argument.doubt()),
        }
    }

    /// Refuses a type of which not even the head is known.
    pub fn known(self) -> Result<Self> {
        match self.head {
            Head::Unknown(reason) => Err(reason.0.clone()),
            _ => Ok(self),
        }
    }

    /// The same head over changed arguments.
    pub fn map(self, mut change: impl FnMut(Self) -> Self) -> Self {
        let mut changed: Option<Vec<Self>> = None;
        for (index, &argument) in self.arguments.iter().enumerate() {
            let new = change(argument);
            if !new.is(argument) {
                changed.get_or_insert_with(|| self.arguments.to_vec())[index] = new;
            }
        }
        changed.map_or(self, |arguments| Self::new(self.head, arguments))
    }

    /// With each generic parameter replaced by its argument.
    pub fn with(self, arguments: &[Self]) -> Self {
        match self.head {
            _ if self.flags & PARAMETER == 0 => self,
            Head::Parameter(index, _) => arguments.get(index).copied().unwrap_or(self),
            _ => self.map(|argument| argument.with(arguments)),
        }
    }

    /// A statement of a `dyn` type, as one about `subject`.
    pub fn about(self, subject: Self) -> Self {
        match self.head {
            Head::Erased => subject,
            Head::Dyn => self,
            _ if self.flags & ERASED == 0 => self,
            _ => self.map(|argument| argument.about(subject)),
        }
    }

    /// The type behind any references.
    pub fn referent(self) -> Self {
        if let Head::Reference(_) = self.head {
            self.arguments[0].referent()
        } else {
            self
        }
    }

    /// Whether it is a slice, a `str` or a `dyn` type.
    pub fn is_unsized(self) -> bool {
        matches!(self.head, Head::Slice | Head::Str | Head::Dyn)
    }

    /// Whether a value of it may stand where another type is expected.
    pub fn may_be_coerced(self) -> bool {
        matches!(
            self.head,
            Head::Reference(_)
                | Head::Pointer(_)
                | Head::Function(_)
                | Head::Constructor(..)
                | Head::Closure(_)
        ) || self.is_std("Box")
    }

    /// Whether it is the type of this name in the model of std.
    pub fn is_std(self, name: &str) -> bool {
        matches!(self.head, Head::Data(item) if item.krate().model == Some(Model::Std) && item.name.text == name)
    }

    /// Whether it is a statement such as `T: Send`, which a `dyn` type may add to its main trait.
    pub fn is_auto_trait(self) -> bool {
        matches!(self.head, Head::Implements(item) if item.krate().model.is_some() && item.attribute("auto").is_some())
    }

    /// Whether it stands for several of rustc's types: adaptors, or those that differ in `unsafe`, an ABI or a `for<'a>`.
    pub fn is_blurred(self) -> bool {
        self.parts().any(|part| match part.head {
            Head::Dyn => part
                .parts()
                .any(|inner| matches!(inner.head, Head::Reference(_))),
            head => head == Head::FunctionPointer || part.is_std("Adaptor"),
        })
    }

    /// The element of an array, a slice or a `Vec`.
    pub fn element(self) -> Option<Self> {
        (matches!(self.head, Head::Array | Head::Slice) || self.is_std("Vec"))
            .then(|| self.arguments[0])
    }

    pub fn constant(self) -> Option<i128> {
        if let Head::Constant(value) = self.head {
            Some(value)
        } else {
            None
        }
    }

    /// Who defines it, if it is a float type.
    pub fn family(self) -> Option<Family> {
        match self.head {
            Head::Float(_) => Some(Family::Native),
            Head::Data(item) if item.krate().model == Some(Model::Half) => {
                Some(Family::Half(item.krate()))
            }
            Head::Data(item)
                if item.krate().model == Some(Model::Probfp) && !self.wraps_float() =>
            {
                Some(Family::Soft)
            }
            _ => None,
        }
    }

    /// Whether it is a number type that a model writes as a struct around a float, with `from_f64` and `to_f64`.
    pub fn wraps_float(self) -> bool {
        matches!(self.head, Head::Data(item) if item.krate().model.is_some() && item.attribute("number").is_some())
    }

    /// Whether it is a float of any crate, to the attribute.
    pub fn is_one_float(self) -> bool {
        self.family().is_some() || self.wraps_float()
    }

    pub fn float_type(self) -> Option<FloatType> {
        let (family, width) = (self.family()?, |ty: &Self| {
            u32::try_from(ty.constant()?).ok()
        });
        let format = match (self.head, self.arguments) {
            (Head::Float(format), _) => format,
            (_, [exponent, mantissa]) => Format::ieee(width(exponent)?, width(mantissa)?)?,
            (_, [exponent, mantissa, bias]) => {
                Format::fnuz(width(exponent)?, width(mantissa)?, width(bias)?)?
            }
            (Head::Data(item), _) => Format::named(&item.name.text.to_lowercase())?,
            _ => return None,
        };
        Some(FloatType { family, format })
    }
}

impl PartialEq for Ty {
    fn eq(&self, other: &Self) -> bool {
        self.is(*other)
            || self.size == other.size
                && self.head == other.head
                && self.arguments == other.arguments
    }
}

impl Eq for Ty {}

impl Hash for Ty {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.head {
            Head::Data(item)
            | Head::Function(item)
            | Head::Implements(item)
            | Head::Projection(item) => Address::of(item).hash(state),
            Head::Closure(address) => address.hash(state),
            Head::Constant(value) => state.write_usize(value as usize),
            _ => state.write_usize(self.size),
        }
        self.arguments
            .iter()
            .for_each(|argument| argument.hash(state));
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |types: &[Self]| {
            types
                .iter()
                .map(Self::to_string)
                .collect::<Vec<_>>()
                .join(", ")
        };
        let generic = |name: &str, types: &[Self]| {
            if types.is_empty() {
                name.to_owned()
            } else {
                format!("{name}<{}>", list(types))
            }
        };
        f.write_str(&match (self.head, self.arguments) {
            (Head::Bool, _) => "bool".into(),
            (Head::Char, _) => "char".into(),
            (Head::Str, _) => "str".into(),
            (Head::Never, _) => "!".into(),
            (Head::Int(ty), _) => ty.to_string(),
            (Head::Float(format), _) => format.to_string(),
            (Head::Data(item), all) => generic(item.name.text, all),
            (Head::Reference(is_mutable), all) => {
                format!("&{}{}", if is_mutable { "mut " } else { "" }, list(all))
            }
            (Head::Pointer(is_mutable), all) => format!(
                "*{} {}",
                if is_mutable { "mut" } else { "const" },
                list(all)
            ),
            (Head::Array, [element, length]) => format!("[{element}; {length}]"),
            (Head::Slice, all) => format!("[{}]", list(all)),
            (Head::Tuple, all) => format!("({})", list(all)),
            (Head::Function(item) | Head::Constructor(item, _), _) => {
                format!("fn {}", item.name.text)
            }
            (Head::FunctionPointer | Head::Closure(_), [inputs, output]) => {
                format!("fn{inputs} -> {output}")
            }
            (Head::Projection(item), [owner, ..]) => format!("{owner}::{}", item.name.text),
            (Head::Opaque(..), _) => "impl …".into(),
            (Head::Dyn, _) => "dyn …".into(),
            (Head::Parameter(_, name), _) => name.into(),
            (Head::Constant(value), _) => value.to_string(),
            (Head::Implements(item), [owner, rest @ ..]) => {
                format!("{owner}: {}", generic(item.name.text, rest))
            }
            (Head::Equals, [projection, ty]) => format!("{projection} = {ty}"),
            _ => "_".into(),
        })
    }
}
