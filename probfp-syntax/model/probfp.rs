//! The softfloat types, each of whose methods rounds once.

use std::native::SoftFloat as Kind;

#[native] #[macro_export] macro_rules! prob_range {}

#[native] pub struct Soft<const E: u32, const M: u32>;
#[native] pub struct F8E4M3;
#[native] pub struct F8E5M2;
#[native] pub struct Tf32;

include!("narrow");

macro_rules! methods {
    ($parameters:tt $($name:ident)+) => { $(#[native(float)] pub fn $name $parameters -> T;)+ };
}

#[native(float)]
impl<T: Kind> T {
    pub const TAU: T;
    methods!((self) abs recip sqrt cbrt floor ceil round round_ties_even trunc fract exp exp2 exp_m1 ln ln_1p log2 log10 to_degrees to_radians);
    methods!((self) sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh erf);
    methods!((self, other: T) powf log hypot atan2 div_euclid rem_euclid);
    pub fn mul_add(self, factor: T, term: T) -> T;
    pub fn powi(self, exponent: i32) -> T;
    pub fn sin_cos(self) -> (T, T);
    pub fn is_subnormal(self) -> bool;
    #[stub] pub fn midpoint(self, other: T) -> T;
    #[stub] pub fn next_up(self) -> T;
    #[stub] pub fn next_down(self) -> T;
}

macro_rules! bits {
    ($([$($generics:tt)*] $ty:ty, $bits:ty;)+) => {$(
        #[native(float)]
        impl<$($generics)*> $ty {
            pub fn to_bits(self) -> $bits;
            pub fn from_bits(bits: $bits) -> Self;
        }
    )+};
}

bits! {
    [const E: u32, const M: u32] Soft<E, M>, u64;
    [] F8E4M3, u8;
    [] F8E5M2, u8;
    [] Tf32, u32;
}

impl From<F8E4M3> for Tf32 { #[native(number, cast)] fn from(value: F8E4M3) -> Self; }
impl From<F8E5M2> for Tf32 { #[native(number, cast)] fn from(value: F8E5M2) -> Self; }
