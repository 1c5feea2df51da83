//! `libm`. The functions that are not listed are read from its source.

pub use ::real::*;

macro_rules! functions {
    ($([$($parameter:ident)+] $($double:ident $single:ident $op:ident),+;)+) => {
        $(functions!(@each [$($parameter)+] $($double $single $op)+);)+
    };
    (@each $parameters:tt $($double:ident $single:ident $op:ident)+) => {
        $(functions!(@one $parameters $double f64 $op); functions!(@one $parameters $single f32 $op);)+
    };
    (@one [$($parameter:ident)+] $name:ident $float:ident $op:ident) => {
        #[native(libm, $op)] pub fn $name($($parameter: $float),+) -> $float;
    };
}

functions! {
    [x] fabs fabsf abs, sqrt sqrtf sqrt, cbrt cbrtf cbrt, floor floorf floor, ceil ceilf ceil, round roundf round, trunc truncf trunc,
        rint rintf round_ties_even, roundeven roundevenf round_ties_even, exp expf exp, exp2 exp2f exp2, expm1 expm1f exp_m1,
        log logf ln, log2 log2f log2, log10 log10f log10, log1p log1pf ln_1p, erf erff erf,
        sin sinf sin, cos cosf cos, tan tanf tan, asin asinf asin, acos acosf acos, atan atanf atan,
        sinh sinhf sinh, cosh coshf cosh, tanh tanhf tanh, asinh asinhf asinh, acosh acoshf acosh, atanh atanhf atanh;
    [x y] pow powf powf, atan2 atan2f atan2, hypot hypotf hypot, fmod fmodf rem, fmin fminf min, fmax fmaxf max, copysign copysignf copysign;
    [x y z] fma fmaf mul_add;
}

#[native(libm, sin_cos)] pub fn sincos(x: f64) -> (f64, f64);
#[native(libm, sin_cos)] pub fn sincosf(x: f32) -> (f32, f32);
