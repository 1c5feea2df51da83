//! The binary operators and their traits.

macro_rules! operators {
    ($($operator:ident $symbol:literal $strength:literal $method:literal $owner:ident $($update:literal)?,)+) => {
        /// A binary operator other than `&&` and `||`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Operator { $($operator,)+ }

        impl Operator {
            pub fn of_symbol(symbol: &str) -> Option<Self> {
                match symbol { $($symbol => Some(Self::$operator),)+ _ => None }
            }

            /// That of a method of its trait, or of the trait that assigns.
            pub fn of_method(name: &str) -> Option<Self> {
                match name { $($method $(| $update)? => Some(Self::$operator),)+ _ => None }
            }

            /// How tightly it binds.
            pub fn strength(self) -> u8 {
                match self { $(Self::$operator => $strength,)+ }
            }

            /// The name of its trait and of that trait's method.
            pub fn method(self, assigns: bool) -> (&'static str, &'static str) {
                match self {
                    $($(Self::$operator if assigns => (concat!(stringify!($owner), "Assign"), $update),)?)+
                    $(Self::$operator => (stringify!($owner), $method),)+
                }
            }
        }
    };
}

operators! {
    Mul "*" 11 "mul" Mul "mul_assign",
    Div "/" 11 "div" Div "div_assign",
    Rem "%" 11 "rem" Rem "rem_assign",
    Add "+" 10 "add" Add "add_assign",
    Sub "-" 10 "sub" Sub "sub_assign",
    Shl "<<" 9 "shl" Shl "shl_assign",
    Shr ">>" 9 "shr" Shr "shr_assign",
    BitAnd "&" 8 "bitand" BitAnd "bitand_assign",
    BitXor "^" 7 "bitxor" BitXor "bitxor_assign",
    BitOr "|" 6 "bitor" BitOr "bitor_assign",
    Eq "==" 5 "eq" PartialEq,
    Ne "!=" 5 "ne" PartialEq,
    Lt "<" 5 "lt" PartialOrd,
    Le "<=" 5 "le" PartialOrd,
    Gt ">" 5 "gt" PartialOrd,
    Ge ">=" 5 "ge" PartialOrd,
}

impl Operator {
    pub fn is_comparison(self) -> bool {
        matches!(
            self,
            Self::Eq | Self::Ne | Self::Lt | Self::Le | Self::Gt | Self::Ge
        )
    }

    pub fn is_shift(self) -> bool {
        matches!(self, Self::Shl | Self::Shr)
    }
}
