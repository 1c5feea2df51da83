//! The operations of a program, one table row each. Truth values are the numbers 0 and 1.

use crate::math::math;
use crate::wide::digamma;
use crate::{Format, Wide, bits};
use core::cmp::Ordering;
use core::f64::consts::{FRAC_2_SQRT_PI, FRAC_PI_2, LN_2, LN_10, PI};
use core::ops::Mul;

/// How an operation's result relates to its value in real arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// Operands of one format give a value of that format.
    Exact,
    /// Correctly rounded.
    Correct,
    /// Modelled as rounding once; a platform may miss in the last place.
    Library,
    /// The result is a truth value.
    Logical,
}

/// What interval arithmetic needs to know of an operation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// Non-decreasing from `domain` into `range`, and NaN elsewhere.
    Rising {
        /// The least and greatest argument.
        domain: (f64, f64),
        /// The least and greatest result.
        range: (f64, f64),
    },
    /// Needs a rule of its own.
    Other,
}

const INF: f64 = f64::INFINITY;
const ALL: (f64, f64) = (-INF, INF);
const UNIT: (f64, f64) = (-1.0, 1.0);
const POSITIVE: (f64, f64) = (0.0, INF);
const RISING: Shape = rising(ALL, ALL);
const OTHER: Shape = Shape::Other;
const QUARTER_TURNS: (f64, f64) = (-FRAC_PI_2.next_up(), FRAC_PI_2.next_up());

const fn rising(domain: (f64, f64), range: (f64, f64)) -> Shape {
    Shape::Rising { domain, range }
}

const fn truth(holds: bool) -> f64 {
    if holds { 1.0 } else { 0.0 }
}

macro_rules! operations {
    (|$a:ident, $b:ident, $c:ident, $y:ident| $(
        $(#[$doc:meta])*
        $op:ident $name:literal $rounding:ident $shape:expr, $value:expr, [$($slope:expr),+], $wide:expr;
    )+) => {
        /// An operation on one to three values.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $(#[doc = concat!("`", $name, "`.")] $(#[$doc])* $op,)+
        }

        impl Op {
            /// Every operation.
            pub const ALL: &'static [Op] = &[$(Op::$op),+];

            /// The name of the method or trait function of `f64`, where there is one.
            pub const fn name(self) -> &'static str {
                match self { $(Op::$op => $name,)+ }
            }

            /// The number of operands.
            pub const fn arity(self) -> usize {
                match self { $(Op::$op => const { [$(stringify!($slope)),+].len() },)+ }
            }

            /// How the result is rounded.
            pub const fn rounding(self) -> Rounding {
                match self { $(Op::$op => Rounding::$rounding,)+ }
            }

            /// What interval arithmetic needs to know.
            pub const fn shape(self) -> Shape {
                match self { $(Op::$op => $shape,)+ }
            }

            /// The result in `f64`. Operands past the arity are ignored.
            #[inline]
            pub fn value(self, $a: f64, $b: f64, $c: f64) -> f64 {
                match self { $(Op::$op => $value,)+ }
            }

            /// The result in real arithmetic, to 90 bits unless it is near underflow.
            pub fn wide(self, $a: Wide, $b: Wide, $c: Wide) -> Wide {
                match self { $(Op::$op => Wide::from($wide),)+ }
            }

            /// The derivative by each operand, given the result `y`; zero past the arity.
            pub fn slopes(self, $a: f64, $b: f64, $c: f64, $y: f64) -> [f64; 3] {
                match self { $(Op::$op => {
                    let [da, db, dc, ..] = [$($slope,)+ 0.0, 0.0];
                    [da, db, dc]
                })+ }
            }
        }
    };
}

// Name, rounding, shape, value in `f64`, slopes, value in real arithmetic.
operations! { |a, b, c, y|
    /// Conversion to another format.
    Cast "cast" Correct RISING, a, [1.0], a;
    /// Drops the low 32 bits of an `f64`, as `half` does before it rounds one.
    HighWord "high_word" Correct RISING, f64::from_bits(a.to_bits() >> 32 << 32), [1.0], a;
    Add "add" Correct OTHER, a + b, [1.0, 1.0], a + b;
    Sub "sub" Correct OTHER, a - b, [1.0, -1.0], a - b;
    Mul "mul" Correct OTHER, a * b, [b, a], a * b;
    Div "div" Correct OTHER, a / b, [1.0 / b, -y / b], a / b;
    Rem "rem" Exact OTHER, a % b, [1.0, (y - a) / b], a.remainder(b);
    MulAdd "mul_add" Correct OTHER, math!(mul_add / fma(a, b, c)), [b, a, 1.0], a.mul_add(b, c);
    Neg "neg" Exact OTHER, -a, [-1.0], -a;
    Abs "abs" Exact OTHER, a.abs(), [a.signum()], a.abs();
    Sqrt "sqrt" Correct rising((-0.0, INF), (-0.0, INF)), math!(sqrt(a)), [0.5 / y], a.sqrt();
    Cbrt "cbrt" Library RISING, math!(cbrt(a)), [1.0 / (3.0 * y * y)], a.cbrt();
    /// The exponent is an `f64` that holds an integer.
    Powi "powi" Library OTHER, math!(powf / pow(a, b)), [b * math!(powf / pow(a, b - 1.0)), 0.0],
        a.pow(b);
    Powf "powf" Library OTHER, math!(powf / pow(a, b)),
        [b * math!(powf / pow(a, b - 1.0)), y * math!(ln / log(a.abs()))], a.pow(b);
    Exp "exp" Library rising(ALL, POSITIVE), math!(exp(a)), [y], a.exp();
    Exp2 "exp2" Library rising(ALL, POSITIVE), math!(exp2(a)), [y * LN_2], a.exp2();
    ExpM1 "exp_m1" Library rising(ALL, (-1.0, INF)), math!(exp_m1 / expm1(a)), [y + 1.0],
        a.exp_m1();
    Ln "ln" Library rising((-0.0, INF), ALL), math!(ln / log(a)), [1.0 / a], a.ln();
    Log2 "log2" Library rising((-0.0, INF), ALL), math!(log2(a)), [1.0 / (a * LN_2)], a.log2();
    Log10 "log10" Library rising((-0.0, INF), ALL), math!(log10(a)), [1.0 / (a * LN_10)], a.log10();
    Ln1p "ln_1p" Library rising((-1.0, INF), ALL), math!(ln_1p / log1p(a)), [1.0 / (1.0 + a)],
        a.ln_1p();
    Sin "sin" Library OTHER, math!(sin(a)), [math!(cos(a))], a.sin();
    Cos "cos" Library OTHER, math!(cos(a)), [-math!(sin(a))], a.cos();
    Tan "tan" Library OTHER, math!(tan(a)), [1.0 + y * y], a.tan();
    Asin "asin" Library rising(UNIT, QUARTER_TURNS), math!(asin(a)),
        [1.0 / math!(sqrt(1.0 - a * a))], a.asin();
    Acos "acos" Library OTHER, math!(acos(a)), [-1.0 / math!(sqrt(1.0 - a * a))], a.acos();
    Atan "atan" Library rising(ALL, QUARTER_TURNS), math!(atan(a)), [1.0 / (1.0 + a * a)],
        a.atan2(1.0.into());
    Atan2 "atan2" Library OTHER, math!(atan2(a, b)), [b / (a * a + b * b), -a / (a * a + b * b)],
        a.atan2(b);
    Sinh "sinh" Library RISING, math!(sinh(a)), [math!(cosh(a))], a.sinh();
    Cosh "cosh" Library OTHER, math!(cosh(a)), [math!(sinh(a))], a.cosh();
    Tanh "tanh" Library rising(ALL, UNIT), math!(tanh(a)), [1.0 - y * y], a.tanh();
    Asinh "asinh" Library RISING, libm::asinh(a), [1.0 / math!(hypot(a, 1.0))], a.asinh();
    Acosh "acosh" Library rising((1.0, INF), POSITIVE),
        if a < 1.0 { f64::NAN } else { libm::acosh(a) },
        [1.0 / math!(sqrt(a * a - 1.0))], a.acosh();
    Atanh "atanh" Library rising(UNIT, ALL), libm::atanh(a), [1.0 / (1.0 - a * a)], a.atanh();
    Erf "erf" Library rising(ALL, UNIT), libm::erf(a), [FRAC_2_SQRT_PI * math!(exp(-a * a))],
        a.erf();
        Erfc "erfc" Library OTHER, libm::erfc(a), [-FRAC_2_SQRT_PI * math!(exp(-a * a))], a.erfc();
    Gamma "tgamma" Library OTHER, libm::tgamma(a), [y * digamma(a)], a.gamma();
    /// The logarithm of the gamma function's size.
    LnGamma "lgamma" Library OTHER, libm::lgamma(a), [digamma(a)], a.ln_gamma();
    Hypot "hypot" Library OTHER, math!(hypot(a, b)), [a / y, b / y], a.hypot(b);
    ToRadians "to_radians" Library RISING, a.to_radians(), [PI / 180.0], a.to_radians();
    ToDegrees "to_degrees" Library RISING, a.to_degrees(), [180.0 / PI], a.to_degrees();
    /// A NaN loses to a number.
    Min "min" Exact OTHER, if b < a || a.is_nan() { b } else { a }, [truth(y == a), truth(y != a)],
        if b < a || a.hi.is_nan() { b } else { a };
    /// A NaN loses to a number.
    Max "max" Exact OTHER, if b > a || a.is_nan() { b } else { a }, [truth(y == a), truth(y != a)],
        if b > a || a.hi.is_nan() { b } else { a };
    /// A NaN stays NaN.
    Clamp "clamp" Exact OTHER, if a > c { c } else if a < b { b } else { a },
        [truth(y == a), truth(a < b), truth(a > c)], if a > c { c } else if a < b { b } else { a };
    Floor "floor" Correct RISING, math!(floor(a)), [0.0], a.floor();
    Ceil "ceil" Correct RISING, math!(ceil(a)), [0.0], a.ceil();
    Round "round" Correct RISING, math!(round(a)), [0.0], a.round(false);
    RoundTiesEven "round_ties_even" Correct RISING, math!(round_ties_even / rint(a)), [0.0],
        a.round(true);
    Trunc "trunc" Exact RISING, math!(trunc(a)), [0.0], a.trunc();
    Fract "fract" Exact OTHER, a - math!(trunc(a)), [1.0], a - a.trunc();
    Signum "signum" Exact rising(ALL, UNIT), a.signum(), [0.0], a.hi.signum();
    Copysign "copysign" Exact OTHER, a.copysign(b), [a.signum() * b.signum(), 0.0], a.copysign(b);
    Lt "lt" Logical OTHER, truth(a < b), [0.0, 0.0], truth(a < b);
    Le "le" Logical OTHER, truth(a <= b), [0.0, 0.0], truth(a <= b);
    Eq "eq" Logical OTHER, truth(a == b), [0.0, 0.0], truth(a == b);
    IsNan "is_nan" Logical OTHER, truth(a.is_nan()), [0.0], truth(a.hi.is_nan());
    IsFinite "is_finite" Logical OTHER, truth(a.is_finite()), [0.0], truth(a.hi.is_finite());
    IsSignNegative "is_sign_negative" Logical OTHER, truth(a.is_sign_negative()), [0.0],
        truth(a.hi.is_sign_negative());
    Not "not" Logical OTHER, truth(a == 0.0), [0.0], truth(a.hi == 0.0);
    And "and" Logical OTHER, truth(a != 0.0 && b != 0.0), [0.0, 0.0],
        truth(a.hi != 0.0 && b.hi != 0.0);
    Or "or" Logical OTHER, truth(a != 0.0 || b != 0.0), [0.0, 0.0],
        truth(a.hi != 0.0 || b.hi != 0.0);
    /// `if a { b } else { c }`.
    Select "select" Exact OTHER, if a != 0.0 { b } else { c },
        [0.0, truth(a != 0.0), truth(a == 0.0)], if a.hi != 0.0 { b } else { c };
    /// [`Powi`](Op::Powi) by an exponent that is not negative, as std computes it in `f32` and
    /// `f64`: by squaring, with every product rounded.
    RepeatedPower "repeated_power" Library OTHER, math!(powf / pow(a, b)),
        [b * math!(powf / pow(a, b - 1.0)), 0.0], a.pow(b);
    /// Takes a value of an [extended](Format::extended) format back to within ±`b`. A NaN stays NaN.
    Saturate "saturate" Exact OTHER, if a > b { b } else if a < -b { -b } else { a }, [1.0, 0.0], a;
    /// Converts an `f64` to the nearest power of two from 2⁻¹²⁷ on, with ties upward.
    NearestPower "nearest_power" Correct RISING,
        bits::nearest_power(a.clamp(f64::from_bits((1023 - 127) << 52), INF)), [1.0], a;
    /// A result `a`, whose error is measured from the real value of `b`.
    Against "against" Exact OTHER, a, [1.0, 0.0], b;
    /// `b + (a − b) mod c` for whole numbers, where `c` is a power of two and |`a`| ≤ 2⁵³.
    Wrap "wrap" Exact OTHER, bits::wrap(a, b, c), [1.0, 0.0, 0.0], bits::wrap(a.hi, b.hi, c.hi);
    /// For whole numbers from 0 to 2⁵³.
    BitAnd "bit_and" Exact OTHER, (a as u64 & b as u64) as f64, [0.0, 0.0],
        (a.hi as u64 & b.hi as u64) as f64;
    /// For whole numbers from 0 to 2⁵³.
    BitOr "bit_or" Exact OTHER, (a as u64 | b as u64) as f64, [0.0, 0.0],
        (a.hi as u64 | b.hi as u64) as f64;
    /// For whole numbers from 0 to 2⁵³.
    BitXor "bit_xor" Exact OTHER, (a as u64 ^ b as u64) as f64, [0.0, 0.0],
        (a.hi as u64 ^ b.hi as u64) as f64;
    /// The low (`c` = 0) or high (`c` = 1) 32 bits of `a`, rounded to the format whose
    /// [`code`](Format::code) is `b`. It rounds in real arithmetic too.
    ToBits "to_bits" Exact OTHER, bits::word_of(a.into(), b, c), [0.0, 0.0, 0.0],
        bits::word_of(a, b.hi, c.hi);
    /// The number with the low 32 bits `a` and the high ones `b`, in the format whose
    /// [`code`](Format::code) is `c`.
    FromBits "from_bits" Correct OTHER, bits::value_of(a, b, c), [0.0, 0.0, 0.0],
        bits::value_of(a.hi, b.hi, c.hi);
}

/// `base` to a whole power that is not negative, in the order of the compiler's runtime library.
pub(crate) fn repeated_power<F>(base: F, exponent: f64) -> f64
where
    F: Copy + Mul<Output = F> + From<f32> + Into<f64>,
{
    let (mut power, mut square, mut rest) = (F::from(1.0), base, exponent as u32);
    while rest > 0 {
        if rest & 1 == 1 {
            power = power * square;
        }
        (square, rest) = (square * square, rest >> 1);
    }
    power.into()
}

impl Op {
    /// Whether its result is one of its operands, but perhaps for the sign.
    pub const fn only_picks(self) -> bool {
        matches!(
            self,
            Op::Neg
                | Op::Abs
                | Op::Copysign
                | Op::Min
                | Op::Max
                | Op::Clamp
                | Op::Select
                | Op::Saturate
                | Op::Against
        )
    }

    /// Whether it works on whole numbers or bit patterns, and so is no method of a float.
    pub const fn is_on_bits(self) -> bool {
        matches!(
            self,
            Op::Wrap | Op::BitAnd | Op::BitOr | Op::BitXor | Op::ToBits | Op::FromBits
        )
    }

    /// Whether Rust leaves the result open: it shows the sign or the bits of a NaN, or is the
    /// lesser or greater of two zeros of opposite sign.
    pub fn is_open(self, a: f64, b: f64) -> bool {
        match self {
            Op::IsSignNegative | Op::ToBits => a.is_nan(),
            Op::Copysign => b.is_nan() && !a.is_nan(),
            Op::Min | Op::Max => a == b && a.is_sign_negative() != b.is_sign_negative(),
            _ => false,
        }
    }

    /// The result in `format`, rounded once.
    pub fn apply(self, format: Format, a: f64, b: f64, c: f64) -> f64 {
        let hi = match (self, format) {
            (Op::RepeatedPower, Format::F32) => repeated_power(a as f32, b),
            (Op::RepeatedPower, Format::F64) => repeated_power(a, b),
            _ => self.value(a, b, c),
        };
        if !format.is_tie(hi) {
            return format.round(hi);
        }
        // Only here can the rounding to `f64` have hidden which neighbour is nearer.
        let lo = self
            .compare_exact(a, b, c, hi)
            .map_or(0.0, |side| side as i8 as f64);
        format.round_wide(Wide { hi, lo })
    }

    /// How the real result of a correctly rounded operation compares with its `f64` result `y`.
    fn compare_exact(self, a: f64, b: f64, c: f64, y: f64) -> Option<Ordering> {
        match self {
            Op::Add => Wide::sum(a, b).lo.partial_cmp(&0.0),
            Op::Sub => Wide::sum(a, -b).lo.partial_cmp(&0.0),
            Op::Mul => Wide::from(y).compare_product(a, b),
            Op::Div => Wide::from(-a * b.signum()).compare_product(-y, b.abs()),
            Op::Sqrt => Wide::from(-a).compare_product(-y, y),
            Op::MulAdd if (y - c).is_finite() => Wide::sum(y, -c).compare_product(a, b),
            Op::MulAdd => Wide::sum(y / 4.0, -c / 4.0).compare_product(a / 2.0, b / 2.0),
            _ => None,
        }
    }

    /// Whether `result`, from [`Op::apply`], is an overflow: finite operands left the format's range.
    pub fn overflows(self, a: f64, b: f64, c: f64, result: f64) -> bool {
        !result.is_finite()
            && [a, b, c][..self.arity()].iter().all(|x| x.is_finite())
            && match (self, self.value(a, b, c)) {
                // The pattern of an infinity is no overflow.
                (Op::FromBits, value) => value.is_finite(),
                (_, value) => !value.is_nan(),
            }
    }

    /// Whether `result`, from [`Op::apply`], is a zero that stands for a non-zero real number.
    pub fn underflows(self, a: f64, b: f64, c: f64, result: f64) -> bool {
        // These can vanish in `f64` too, so the value alone does not tell.
        let is_never_zero = match self {
            Op::Mul => a != 0.0 && b != 0.0,
            Op::MulAdd if c == 0.0 => a != 0.0 && b != 0.0,
            // What is left of a tiny product and its opposite shows once they are larger.
            Op::MulAdd if c.abs() < 1e-280 => {
                let (smaller, larger) = if a.abs() < b.abs() { (a, b) } else { (b, a) };
                let scale = (1_u128 << 127) as f64;
                self.value(smaller * scale, larger, c * scale) != 0.0
            }
            Op::Div | Op::Atan2 => a != 0.0 && b.is_finite(),
            Op::Powi | Op::Powf | Op::RepeatedPower => a != 0.0 && a.is_finite() && b.is_finite(),
            Op::Exp | Op::Exp2 | Op::Erfc | Op::Gamma => a.is_finite(),
            Op::HighWord | Op::NearestPower | Op::ToRadians => a != 0.0,
            _ => false,
        };
        result == 0.0 && (is_never_zero || self.value(a, b, c) != 0.0)
    }
}
