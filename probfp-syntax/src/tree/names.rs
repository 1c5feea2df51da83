//! The names of operators, methods and library functions.

use super::FloatType;
use probfp_runtime::{Op, Rounding};

macro_rules! operators {
    ($($operator:ident $symbol:literal $method:literal,)+) => {
        /// A binary operator other than `&&` and `||`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Operator { $($operator,)+ }

        impl Operator {
            pub fn symbol(self) -> &'static str {
                match self { $(Self::$operator => $symbol,)+ }
            }

            /// The method of the operator's trait.
            pub fn method(self) -> &'static str {
                match self { $(Self::$operator => $method,)+ }
            }

            pub fn of_method(name: &str) -> Option<Self> {
                match name { $($method => Some(Self::$operator),)+ _ => None }
            }
        }
    };
}

operators! {
    Add "+" "add", Sub "-" "sub", Mul "*" "mul", Div "/" "div", Rem "%" "rem",
    BitAnd "&" "bitand", BitOr "|" "bitor", BitXor "^" "bitxor", Shl "<<" "shl", Shr ">>" "shr",
    Eq "==" "eq", Ne "!=" "ne", Lt "<" "lt", Le "<=" "le", Gt ">" "gt", Ge ">=" "ge",
}

impl Operator {
    pub fn is_comparison(self) -> bool {
        matches!(
            self,
            Self::Eq | Self::Ne | Self::Lt | Self::Le | Self::Gt | Self::Ge
        )
    }

    /// The operation on floats, for the arithmetic operators.
    pub fn float_op(self) -> Option<Op> {
        match self {
            Self::Add => Some(Op::Add),
            Self::Sub => Some(Op::Sub),
            Self::Mul => Some(Op::Mul),
            Self::Div => Some(Op::Div),
            Self::Rem => Some(Op::Rem),
            _ => None,
        }
    }
}

/// The name of a method, with what can be told from the name alone.
pub struct Name {
    pub text: String,
    /// The operation that it is on floats.
    pub op: Option<Op>,
}

impl Name {
    pub fn new(text: String) -> Self {
        let is_method = |op: Op| match op {
            Op::Cast | Op::HighWord | Op::Select | Op::RepeatedPower => false,
            _ if op.is_on_bits() => false,
            Op::IsNan | Op::IsFinite | Op::IsSignNegative => true,
            _ => op.rounding() != Rounding::Logical,
        };
        let op = Op::ALL
            .iter()
            .copied()
            .find(|&op| op.name() == text && is_method(op));
        Self { text, op }
    }
}

/// A free function of the standard library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StdFunction {
    FromFn,
    Swap,
    Replace,
    Drop,
    Identity,
    Min,
    Max,
    Zip,
    Once,
    Repeat,
    RepeatN,
    Successors,
}

impl StdFunction {
    const PATHS: [(Self, &'static str); 13] = [
        (Self::FromFn, "array::from_fn"),
        (Self::Swap, "mem::swap"),
        (Self::Replace, "mem::replace"),
        (Self::Drop, "mem::drop"),
        (Self::Identity, "convert::identity"),
        (Self::Identity, "hint::black_box"),
        (Self::Min, "cmp::min"),
        (Self::Max, "cmp::max"),
        (Self::Zip, "iter::zip"),
        (Self::Once, "iter::once"),
        (Self::Repeat, "iter::repeat"),
        (Self::RepeatN, "iter::repeat_n"),
        (Self::Successors, "iter::successors"),
    ];

    pub fn named(module: &str, name: &str) -> Option<Self> {
        let is_it = |(_, path): &&(Self, &str)| path.split_once("::") == Some((module, name));
        Self::PATHS
            .iter()
            .find(is_it)
            .map(|&(function, _)| function)
    }

    /// Its path within `core`.
    pub fn path(self) -> &'static str {
        Self::PATHS
            .iter()
            .find(|(function, _)| *function == self)
            .map_or("", |(_, path)| path)
    }
}

/// The type and the method behind a function of the `libm` crate.
pub fn libm_function(name: &str) -> Option<(FloatType, Name)> {
    let method = |name: &str| {
        let method = match name {
            "fabs" => "abs",
            "log" => "ln",
            "log1p" => "ln_1p",
            "expm1" => "exp_m1",
            "pow" => "powf",
            "fma" => "mul_add",
            "fmin" => "min",
            "fmax" => "max",
            "fmod" => "rem",
            "rint" | "roundeven" => "round_ties_even",
            "sincos" => "sin_cos",
            "sqrt" | "cbrt" | "exp" | "exp2" | "log2" | "log10" | "sin" | "cos" | "tan"
            | "asin" | "acos" | "atan" | "atan2" => name,
            "sinh" | "cosh" | "tanh" | "asinh" | "acosh" | "atanh" | "erf" | "hypot" => name,
            "floor" | "ceil" | "round" | "trunc" | "copysign" => name,
            _ => return None,
        };
        Some(Name::new(method.to_owned()))
    };
    match method(name) {
        Some(method) => Some((FloatType::F64, method)),
        None => Some((FloatType::F32, method(name.strip_suffix('f')?)?)),
    }
}
