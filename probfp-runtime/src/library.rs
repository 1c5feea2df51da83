//! Who computes a library function, and how far each may miss the real value.

use crate::{Format, Op};

/// The code behind a function such as `exp`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Library {
    /// The function rounds once, as it does in the softfloat types.
    #[default]
    Ideal,
    /// The methods of `f32` and `f64`, as this platform's std has them.
    Std,
    /// `powf` of a constant 2ᵏ, which an optimised build turns into `exp2(k * x)`.
    StdPowerOfTwo,
    /// The functions of the `libm` crate.
    Libm,
}

/// A function of values of one format. One of a single operand ignores the second.
pub type LibraryFunction = fn(f64, f64) -> f64;

/// The most that a library function's result can differ from its real value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Miss {
    /// The part that is in proportion to the value.
    pub relative: f64,
    /// The part that is not.
    pub absolute: f64,
}

/// How far any platform is allowed to miss, in units of the last place.
const ULPS: f64 = 4.0;

macro_rules! functions {
    ($($op:ident: $method:ident, $single:ident, $double:ident ($($b:ident)?);)+) => {
        #[allow(unused_variables, clippy::unnecessary_cast)]
        fn look_up(library: Library, op: Op, is_single: bool) -> Option<LibraryFunction> {
            Some(match (op, library, is_single) {
                $(
                    (Op::$op, Library::Std, true) => functions!(@of f32::$method, f32 $(, $b)?),
                    (Op::$op, Library::Std, false) => functions!(@of f64::$method, f64 $(, $b)?),
                    (Op::$op, Library::Libm, true) => functions!(@of libm::$single, f32 $(, $b)?),
                    (Op::$op, Library::Libm, false) => functions!(@of libm::$double, f64 $(, $b)?),
                )+
                (Op::Powf, Library::StdPowerOfTwo, true) => {
                    |a, b| (a.log2() as f32 * b as f32).exp2().into()
                }
                (Op::Powf, Library::StdPowerOfTwo, false) => |a, b| (a.log2() * b).exp2(),
                (Op::Erf, Library::Libm, true) => functions!(@of libm::erff, f32),
                (Op::RepeatedPower, _, true) => |a, b| crate::op::repeated_power(a as f32, b),
                (Op::RepeatedPower, _, false) => crate::op::repeated_power,
                _ => return None,
            })
        }
    };
    (@of $function:path, $float:ty) => { |a, _| $function(a as $float) as f64 };
    (@of $function:path, $float:ty, $b:ident) => {
        |a, $b| $function(a as $float, $b as $float) as f64
    };
}

functions! {
    Cbrt: cbrt, cbrtf, cbrt();
    Powf: powf, powf, pow(b);
    Exp: exp, expf, exp();
    Exp2: exp2, exp2f, exp2();
    ExpM1: exp_m1, expm1f, expm1();
    Ln: ln, logf, log();
    Log2: log2, log2f, log2();
    Log10: log10, log10f, log10();
    Ln1p: ln_1p, log1pf, log1p();
    Sin: sin, sinf, sin();
    Cos: cos, cosf, cos();
    Tan: tan, tanf, tan();
    Asin: asin, asinf, asin();
    Acos: acos, acosf, acos();
    Atan: atan, atanf, atan();
    Atan2: atan2, atan2f, atan2(b);
    Sinh: sinh, sinhf, sinh();
    Cosh: cosh, coshf, cosh();
    Tanh: tanh, tanhf, tanh();
    Asinh: asinh, asinhf, asinh();
    Acosh: acosh, acoshf, acosh();
    Atanh: atanh, atanhf, atanh();
    Hypot: hypot, hypotf, hypot(b);
}

impl Library {
    /// Every one, in the order of their declaration.
    pub const ALL: [Self; 4] = [Self::Ideal, Self::Std, Self::StdPowerOfTwo, Self::Libm];

    /// The very code that computes `op` in `format`, where there is any.
    pub fn function(self, op: Op, format: Format) -> Option<LibraryFunction> {
        match format {
            Format::F32 => look_up(self, op, true),
            Format::F64 => look_up(self, op, false),
            _ => None,
        }
    }

    /// Like [`Op::apply`], with this library's function where it has one.
    pub fn apply(self, op: Op, format: Format, a: f64, b: f64, c: f64) -> f64 {
        match self.function(op, format) {
            Some(function) => function(a, b),
            None => op.apply(format, a, b, c),
        }
    }

    /// How far `op` may miss, for a first operand of at least `least` and a second of size at most `most`.
    pub fn miss(self, op: Op, format: Format, least: f64, most: f64) -> Miss {
        // Narrower formats go through `f32`.
        let working = if Format::F32.contains(format) {
            Format::F32
        } else {
            Format::F64
        };
        let step = working.epsilon();
        let (roundings, absolute) = match (op, self) {
            (Op::RepeatedPower, _) => (most, 2.0 * working.min_subnormal()),
            // The product in the exponent rounds.
            (Op::Powf, Self::StdPowerOfTwo) => (least.ln().abs() * most, 0.0),
            // It is ln(x + √(x² − 1)). The sum rounds, and some versions round x² as well.
            (Op::Acosh, Self::Std) => {
                let root = (least * least - 1.0).max(0.0).sqrt();
                (0.0, step + (step / root).min(step.powf(0.75)))
            }
            // It is ½ ln(1 + t), where t = 2x / (1 − x) rounds twice and 1 + t may cancel.
            (Op::Atanh, Self::Std) if least < -0.5 => {
                (0.0, 2.0 * step / (1.0 + least).max(step / 2.0))
            }
            (Op::Gamma, _) => (32.0, 0.0),
            // Left of zero it is a difference, which cancels at the function's zeros.
            (Op::LnGamma, _) if least < 0.0 => (8.0, 256.0 * step),
            _ => (0.0, 0.0),
        };
        Miss {
            relative: ULPS * step + (roundings * step / 2.0).exp_m1(),
            absolute,
        }
    }
}
