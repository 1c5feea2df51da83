//! Syntax trees. Lifetimes are left out, and so is all that `#[cfg]` removes.

use super::{Attribute, Operator, Piece};
use crate::text::{Extent, Group, Token, Tokens};

#[derive(Clone)]
pub struct Path {
    pub at: Extent,
    /// `<Type as Trait>::` before the segments.
    pub qualifier: Option<(&'static Type, Option<&'static Path>)>,
    /// Whether it starts with `::`.
    pub is_global: bool,
    pub segments: Vec<Segment>,
}

#[derive(Clone, Copy)]
pub struct Segment {
    pub name: Token,
    /// `Fn(A) -> B` is spelt out as `Fn<(A,), Output = B>`.
    pub arguments: &'static [Argument],
}

pub enum Argument {
    /// Also a constant that is named by a path.
    Type(Type),
    Constant(Expr),
    /// `Name = Type`.
    Binding(Segment, Type),
    /// `Name: Bounds`.
    Bounds(Segment, Vec<Path>),
}

#[derive(Clone)]
pub struct MacroCall {
    pub at: Extent,
    pub path: Path,
    pub input: &'static Group,
}

pub struct Type {
    pub at: Extent,
    pub kind: TypeKind,
}

pub enum TypeKind {
    Path(Path),
    Reference {
        is_mutable: bool,
        target: Box<Type>,
    },
    Pointer {
        is_mutable: bool,
        target: Box<Type>,
    },
    Array(Box<Type>, Box<Expr>),
    Slice(Box<Type>),
    Tuple(Vec<Type>),
    /// `fn(…) -> …`: the inputs, then the output.
    Function(Vec<Type>),
    Impl(Vec<Path>),
    Dyn(Vec<Path>),
    Never,
    Infer,
    Macro(MacroCall),
}

pub struct Expr {
    pub at: Extent,
    pub kind: ExprKind,
}

pub enum ExprKind {
    Literal(&'static Token),
    Path(Path),
    /// Parentheses, visible or not.
    Grouped(Box<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Deref(Box<Expr>),
    Borrow {
        is_mutable: bool,
        is_raw: bool,
        operand: Box<Expr>,
    },
    Binary(Operator, Box<Expr>, Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    Assign(Option<Operator>, Box<Expr>, Box<Expr>),
    /// `_`.
    Discard,
    Cast(Box<Expr>, Box<Type>),
    Array(Vec<Expr>),
    Repeat(Box<Expr>, Box<Expr>),
    Tuple(Vec<Expr>),
    Struct {
        path: Path,
        fields: Vec<(Token, Expr)>,
        rest: Option<Box<Expr>>,
    },
    Field(Box<Expr>, Token),
    Index(Box<Expr>, Box<Expr>),
    Range {
        start: Option<Box<Expr>>,
        end: Option<Box<Expr>>,
        is_inclusive: bool,
    },
    Call(Box<Expr>, Vec<Expr>),
    Method(Box<Expr>, Segment, Vec<Expr>),
    Closure(Box<Closure>),
    /// A block, not yet parsed, and its label.
    Block(&'static Group, Option<Token>),
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    Let(Box<Pattern>, Box<Expr>),
    Match(Box<Expr>, Vec<Arm>),
    For {
        label: Option<Token>,
        pattern: Box<Pattern>,
        items: Box<Expr>,
        body: Box<Expr>,
    },
    /// `while`, or without a condition `loop`.
    While {
        label: Option<Token>,
        condition: Option<Box<Expr>>,
        body: Box<Expr>,
    },
    Break(Option<Token>, Option<Box<Expr>>),
    Continue(Option<Token>),
    Return(Option<Box<Expr>>),
    Try(Box<Expr>),
    Macro(MacroCall),
    /// An `async` block or closure with its tokens, or an `.await` within one.
    Async(Tokens),
}

pub struct Closure {
    pub is_move: bool,
    pub parameters: Vec<(Pattern, Option<Type>)>,
    pub output: Option<Type>,
    pub body: Expr,
}

pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[expect(
    clippy::large_enum_variant,
    reason = "most statements are of the largest kind"
)]
pub enum Statement {
    Let {
        pattern: Pattern,
        ty: Option<Type>,
        value: Option<Expr>,
        otherwise: Option<Expr>,
    },
    Item(Piece),
    /// With whether a `;` follows.
    Expr(Expr, bool),
    /// A macro that may expand to any statements, with whether a `;` follows.
    Macro(MacroCall, bool),
}

pub struct Pattern {
    pub at: Extent,
    pub kind: PatternKind,
}

pub enum PatternKind {
    Wild,
    /// `..` among other patterns.
    Rest,
    /// A new variable, or without the other parts perhaps a constant.
    Name {
        name: Token,
        by_ref: bool,
        is_mutable: bool,
        inner: Option<Box<Pattern>>,
    },
    /// A literal or a path.
    Value(Box<Expr>),
    Range {
        start: Option<Box<Expr>>,
        end: Option<Box<Expr>>,
        is_inclusive: bool,
    },
    Reference {
        is_mutable: bool,
        inner: Box<Pattern>,
    },
    /// A tuple, or behind a path a tuple struct.
    Tuple(Option<Path>, Vec<Pattern>),
    Slice(Vec<Pattern>),
    Struct(Path, Vec<(Token, Pattern)>),
    Or(Vec<Pattern>),
    Macro(MacroCall),
}

impl Pattern {
    /// The patterns directly within it.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.kind {
            PatternKind::Name { inner, .. } => inner.as_deref().into_iter().collect(),
            PatternKind::Reference { inner, .. } => vec![inner],
            PatternKind::Tuple(_, parts) | PatternKind::Slice(parts) | PatternKind::Or(parts) => {
                parts.iter().collect()
            }
            PatternKind::Struct(_, fields) => fields.iter().map(|(_, field)| field).collect(),
            _ => Vec::new(),
        }
    }
}

/// What an item declares. A part that its kind cannot have is empty.
#[derive(Default)]
pub struct Declaration {
    pub generics: Vec<Generic>,
    /// The bounds in the generics and in the `where` clause.
    pub predicates: Vec<(Type, Vec<Path>)>,
    /// The parameters that are `?Sized`; `None` for one that a macro names.
    pub relaxed: Vec<Option<&'static str>>,
    /// Supertraits, an associated type's bounds, or the trait of an `impl` block.
    pub bounds: Vec<Path>,
    pub parameters: Vec<Parameter>,
    /// Whether the first parameter is `self`.
    pub is_method: bool,
    /// What a function returns, a constant has, an alias means or an `impl` block is for.
    pub ty: Option<Type>,
    /// A function's body or a constant's value.
    pub value: Option<Expr>,
    /// An enum's variants, or the one of a struct or a union.
    pub variants: Vec<Variant>,
    /// `async`, `static mut` or a negative `impl`.
    pub obstacle: Option<Token>,
}

pub struct Generic {
    pub name: Token,
    /// The type of a const parameter.
    pub const_type: Option<Type>,
    pub default: Option<Argument>,
}

pub struct Parameter {
    pub at: Extent,
    pub pattern: Pattern,
    pub ty: Type,
}

pub struct Variant {
    pub name: &'static str,
    pub attributes: Vec<Attribute>,
    pub form: Form,
    pub fields: Vec<Field>,
    pub discriminant: Option<Expr>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Unit,
    Positional,
    Named,
}

pub struct Field {
    /// A positional one is named by its index.
    pub name: &'static str,
    pub visibility: Visibility,
    pub ty: Type,
}

#[derive(Clone, Copy)]
pub enum Visibility {
    Private,
    Public,
    /// The path in `pub(…)`.
    Within(Tokens),
}

impl Path {
    pub fn of(name: Token) -> Self {
        Self {
            at: name.at,
            qualifier: None,
            is_global: false,
            segments: vec![Segment {
                name,
                arguments: &[],
            }],
        }
    }

    /// The name, if that is all there is.
    pub fn name(&self) -> Option<&Token> {
        match &self.segments[..] {
            [only] if self.qualifier.is_none() && !self.is_global && only.arguments.is_empty() => {
                Some(&only.name)
            }
            _ => None,
        }
    }

    /// A path has at least one segment.
    pub fn last(&self) -> &Segment {
        &self.segments[self.segments.len() - 1]
    }
}

impl std::fmt::Display for Path {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let names: Vec<&str> = self
            .segments
            .iter()
            .map(|segment| segment.name.text)
            .collect();
        f.write_str(&names.join("::"))
    }
}

impl Expr {
    /// The expression within any parentheses.
    pub fn bare(&self) -> &Self {
        match &self.kind {
            ExprKind::Grouped(inner) => inner.bare(),
            _ => self,
        }
    }

    /// The name, if it is a lone identifier.
    pub fn word(&self) -> Option<&'static str> {
        match &self.bare().kind {
            ExprKind::Path(path) => path.name().map(|name| name.text),
            _ => None,
        }
    }
}

impl Variant {
    pub fn field(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.name == name)
    }
}
