//! Expressions and statements.

use super::Pattern;
use crate::syntax::Operator;
use crate::text::{Extent, Refusal};
use crate::types::{Inference, Ty};
use probfp_runtime::Wide;
use std::cell::Cell;

/// A function, or a constant as a function without parameters.
pub struct Body {
    /// That of its function.
    pub name: &'static str,
    /// That of each variable, by its number.
    pub variables: Vec<&'static str>,
    pub parameters: Vec<(Pattern, Typed)>,
    pub value: Expr,
    /// The size of its frame.
    pub slots: usize,
    /// How many [`Typed`] it has.
    pub types: usize,
    /// What the variables in its types stand for.
    pub inference: Inference,
    /// The types behind the `impl Trait` in its result.
    pub hidden: Vec<Ty>,
    /// All in it that cannot be read, assertions apart.
    pub blockers: Vec<Refusal>,
}

/// A type, with a number under which each instance of the body keeps what it becomes.
#[derive(Clone, Copy)]
pub struct Typed {
    pub id: usize,
    pub ty: Ty,
}

pub struct Expr {
    pub at: Extent,
    pub typed: Typed,
    pub kind: Kind,
}

/// A local variable as one closure or function sees it.
#[derive(Clone, Copy)]
pub struct Local {
    /// In the order of declaration, through all closures of a body.
    pub number: usize,
    /// Its place in the frame.
    pub slot: usize,
    pub is_mutable: bool,
}

/// The methods of `Deref` or `Index` and of their `Mut` forms, of which the use of the place picks one.
pub struct Overload {
    pub shared: Typed,
    pub mutable: Typed,
    /// The slot that holds the base if it is a temporary.
    pub spill: usize,
}

pub enum Kind {
    Float(Wide),
    Int(i128),
    Bool(bool),
    /// A string, which can be carried around but not used.
    Text,
    Local(Local),
    /// The value of a const parameter.
    Parameter(Typed),
    /// A constant or a static, as a function's type.
    Constant(Typed),
    /// The function or constructor that its type names.
    Function,
    /// `-` or `!` on a number or a `bool`.
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// An operator, with its method unless it is built in. An overloaded comparison borrows both sides.
    Binary(Operator, Box<[Expr; 2]>, Option<Typed>),
    And(Box<[Expr; 2]>),
    Or(Box<[Expr; 2]>),
    Assign(Box<[Expr; 2]>),
    /// `+=` and the like, with the types of both sides as they were written.
    Update(Operator, Box<[Expr; 2]>, Option<Typed>),
    /// Of a reference, a pointer or a `Box`.
    Deref(Box<Expr>),
    OverloadedDeref(Box<Expr>, Overload),
    /// An array or a `Vec` as a slice.
    AsSlice(Box<Expr>),
    Field(Box<Expr>, usize),
    /// Of an array or a slice, by a number or a range.
    Index(Box<[Expr; 2]>),
    OverloadedIndex(Box<[Expr; 2]>, Overload),
    Borrow(Box<Expr>),
    /// `&mut`, with the slot that holds the operand if that is a temporary.
    BorrowMut(Box<Expr>, usize),
    /// A reference or a `Box` as one to a `dyn` type.
    Erase(Box<Expr>),
    /// `as`, and the coercions to raw pointers.
    Cast(Box<Expr>),
    Array(Vec<Expr>),
    /// Its type has the length.
    Repeat(Box<Expr>),
    Tuple(Vec<Expr>),
    Struct {
        variant: usize,
        fields: Vec<(usize, Expr)>,
        rest: Option<Box<Expr>>,
    },
    /// Of the function that the type names.
    Call(Typed, Vec<Expr>),
    /// Of a closure or a pointer.
    CallValue(Box<Expr>, Vec<Expr>),
    Closure(&'static Closure),
    Block(Block),
    If(Box<[Expr; 2]>, Option<Box<Expr>>),
    /// With the slot that holds the value if it is a temporary that the pattern borrows.
    Let(Pattern, Box<Expr>, usize),
    Match(Box<Expr>, usize, Vec<Arm>),
    /// `label` is the target of `break`, and `label + 1` that of `continue`.
    For {
        label: usize,
        pattern: Pattern,
        items: Box<Expr>,
        body: Box<Expr>,
        may_leave: bool,
    },
    /// `while`, or without a condition `loop`.
    While {
        label: usize,
        condition: Option<Box<Expr>>,
        body: Box<Expr>,
    },
    /// `break`, `continue` or `return`, by the label that it goes to.
    Jump(usize, Option<Box<Expr>>),
    /// An argument of an assertion or a print. It runs only if it `has_effect`, and one of a log
    /// macro, which `may_be_skipped`, is then refused.
    Aside {
        operand: Box<Expr>,
        has_effect: Cell<bool>,
        may_be_skipped: bool,
    },
    /// The contents of an `Err`, which need not be readable unless they have an effect.
    Failure {
        operand: Box<Expr>,
        has_effect: Cell<bool>,
    },
    Panic,
    /// What cannot be read, with the parts of it that can.
    Unread(Refusal, Vec<Expr>),
}

pub struct Closure {
    pub captures: Vec<Capture>,
    pub is_move: bool,
    pub parameters: Vec<(Pattern, Typed)>,
    pub body: Expr,
    pub slots: usize,
    /// The target of `return`.
    pub label: usize,
}

pub struct Capture {
    pub outer: Local,
    pub inner: Local,
    pub typed: Typed,
    /// Whether the closure changes the variable where it is. Otherwise it has a copy.
    pub is_borrowed: Cell<bool>,
    /// Whether it also takes a part of it away.
    pub is_split: Cell<bool>,
}

pub struct Block {
    pub label: Option<usize>,
    pub statements: Vec<Statement>,
    pub tail: Option<Box<Expr>>,
    /// The slots of the variables that it declares.
    pub slots: Vec<usize>,
}

pub enum Statement {
    /// With the slot that holds the value if it is a temporary that the pattern borrows.
    Let {
        pattern: Pattern,
        value: Option<(Expr, usize)>,
        otherwise: Option<Box<Expr>>,
    },
    Expr(Expr),
}

pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

impl Expr {
    pub fn ty(&self) -> Ty {
        self.typed.ty
    }

    /// Whether it names memory rather than computing a temporary.
    pub fn is_place(&self) -> bool {
        match &self.kind {
            Kind::Local(_)
            | Kind::Deref(_)
            | Kind::OverloadedDeref(..)
            | Kind::OverloadedIndex(..) => true,
            Kind::Field(base, _) | Kind::AsSlice(base) => base.is_place(),
            Kind::Index(parts) => parts[0].is_place(),
            _ => false,
        }
    }

    /// Whether it only reads places and computes with integers, so that it can be evaluated twice.
    pub fn only_reads(&self) -> bool {
        match &self.kind {
            Kind::Local(_) | Kind::Int(_) | Kind::Parameter(_) | Kind::Constant(_) => true,
            Kind::Field(one, _) | Kind::Deref(one) | Kind::AsSlice(one) => one.only_reads(),
            Kind::Index(two) | Kind::Binary(_, two, None) => {
                two[0].only_reads() && two[1].only_reads()
            }
            _ => false,
        }
    }

    /// Whether it is just `*parameter`.
    pub fn is_copy_of_parameter(&self) -> bool {
        match &self.kind {
            Kind::Block(block) => {
                block.statements.is_empty()
                    && block
                        .tail
                        .as_deref()
                        .is_some_and(Self::is_copy_of_parameter)
            }
            Kind::Deref(reference) => matches!(reference.kind, Kind::Local(_)),
            _ => false,
        }
    }

    /// Whether it is a place that is reached through `Deref` or `Index`.
    pub fn is_overloaded(&self) -> bool {
        match &self.kind {
            Kind::Deref(base) | Kind::Field(base, _) | Kind::AsSlice(base) => base.is_overloaded(),
            Kind::Index(parts) => parts[0].is_overloaded(),
            kind => matches!(kind, Kind::OverloadedDeref(..) | Kind::OverloadedIndex(..)),
        }
    }

    /// Whether it does nothing but panic.
    pub fn only_panics(&self) -> bool {
        let Kind::Block(block) = &self.kind else {
            return matches!(self.kind, Kind::Panic);
        };
        let statements = block.statements.iter().map(|statement| {
            if let Statement::Expr(expr) = statement {
                Some(expr)
            } else {
                None
            }
        });
        let mut effects = statements
            .chain(block.tail.as_deref().map(Some))
            .filter(|expr| !expr.is_some_and(Self::only_prints));
        effects.next().flatten().is_some_and(Self::only_panics)
    }

    /// Whether it is known to change nothing and to give nothing.
    pub fn is_inert(&self) -> bool {
        match &self.kind {
            Kind::Aside { has_effect, .. } => !has_effect.get(),
            Kind::Block(block) => {
                block
                    .statements
                    .iter()
                    .all(|statement| matches!(statement, Statement::Expr(expr) if expr.is_inert()))
                    && block.tail.as_deref().is_none_or(Self::is_inert)
            }
            Kind::Tuple(items) => items.is_empty(),
            kind => matches!(kind, Kind::Text),
        }
    }

    fn only_prints(&self) -> bool {
        match &self.kind {
            Kind::Aside { operand, .. } => !super::uses::may_jump(operand),
            Kind::Text => true,
            Kind::Block(block) => {
                block.statements.iter().all(
                    |statement| matches!(statement, Statement::Expr(expr) if expr.only_prints()),
                ) && block.tail.as_deref().is_none_or(Self::only_prints)
            }
            _ => false,
        }
    }

    /// Whether it is a condition that binds variables.
    pub fn binds(&self) -> bool {
        match &self.kind {
            Kind::Let(..) => true,
            Kind::And(sides) => sides.iter().any(Self::binds),
            _ => false,
        }
    }
}
