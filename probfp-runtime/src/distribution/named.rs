//! The laws that have names: their parameters, their limits, and the parts they are made of.

use super::Distribution;
use super::atoms::Atoms;
use super::continuous::Continuous;
use super::error::{DistributionError, Number};
use super::family::Family;
use super::part::Part;
use super::special::{Beta, Gamma};
use std::string::ToString;
use std::vec::Vec;
use std::{format, vec};

/// What a parameter may be. All but `Extended` are finite.
#[derive(Clone, Copy)]
enum Domain {
    Real,
    /// A real number or an infinity.
    Extended,
    /// A whole number that `f64` holds with all smaller ones, and not under the first parameter.
    Whole,
    Positive,
    Probability,
    /// Greater than the first parameter.
    Greater,
    /// Between its neighbours, or equal to one.
    Between,
    /// Positive, and within the range where the probabilities are accurate.
    Shape(f64, f64),
}

use Domain::{Between, Extended, Greater, Positive, Probability, Real, Shape, Whole};

const LARGEST_WHOLE: f64 = (1u64 << 53) as f64;
const SHAPE: Domain = Shape(1e-3, 1e6);

macro_rules! named_laws {
    ($($name:ident($($parameter:ident: $domain:expr),+) => $parts:expr;)+) => {
        impl Distribution {
            /// The names that [`named`](Self::named) knows, each with those of its parameters.
            pub const NAMED: &'static [(&'static str, &'static [&'static str])] =
                &[$((stringify!($name), &[$(stringify!($parameter)),+])),+];
        }

        fn parts(name: &str, values: &[f64]) -> Result<Vec<Part>, DistributionError> {
            match name {
                $(stringify!($name) => {
                    let names = [$(stringify!($parameter)),+];
                    let &[$($parameter),+] = values else {
                        return Err(miscounted(name, &names, values.len()));
                    };
                    check(name, &names, &[$($domain),+], values)?;
                    Ok($parts)
                })+
                _ => Err(DistributionError::new(format!("unknown distribution `{name}`"))),
            }
        }
    };
}

named_laws! {
    uniform(a: Real, b: Greater) => uniform(a, b);
    normal(mean: Real, sd: Positive) => located(Family::Normal, mean, sd);
    lognormal(mu: Real, sigma: Shape(1e-4, 1e3)) =>
        located(Family::LogNormal { sigma }, 0.0, mu.exp());
    log_uniform(a: Positive, b: Greater) => log_uniform(a, b);
    exponential(rate: Positive) => located(Family::Exponential, 0.0, 1.0 / rate);
    laplace(location: Real, scale: Positive) => laplace(location, scale);
    student_t(dof: Shape(0.1, 1e6)) =>
        located(Family::Student(Beta::new(dof / 2.0, 0.5)), 0.0, 1.0);
    cauchy(location: Real, scale: Positive) => located(Family::Cauchy, location, scale);
    beta(a: SHAPE, b: SHAPE) => vec![spanning(1.0, Family::Beta(Beta::new(a, b)), 0.0, 1.0)];
    gamma(shape: SHAPE, scale: Positive) => located(Family::Gamma(Gamma::new(shape)), 0.0, scale);
    rayleigh(scale: Positive) => located(Family::Rayleigh, 0.0, scale);
    triangular(min: Real, mode: Between, max: Greater) => vec![
        spanning(mode / 2.0 - min / 2.0, Family::Ramp, min, mode),
        spanning(max / 2.0 - mode / 2.0, Family::Ramp, max, mode),
    ];
    arcsine(a: Real, b: Greater) => vec![spanning(1.0, Family::Arcsine, a, b)];
    constant(c: Extended) => vec![atom(1.0, c)];
    bernoulli(p: Probability) => vec![atom(1.0 - p, 0.0), atom(p, 1.0)];
    integers(least: Whole, greatest: Whole) =>
        vec![Part::atoms(1.0, Atoms::whole(least as i64, greatest as i64))];
}

impl Distribution {
    /// The law of this name in [`NAMED`](Self::NAMED), such as `normal` with `[0.0, 1.0]`.
    pub fn named(name: &str, parameters: &[f64]) -> Result<Self, DistributionError> {
        let mut parts = parts(name, parameters)?;
        parts.retain(|part| part.weight > 0.0);
        let numbers: Vec<_> = parameters.iter().map(|&x| Number(x).to_string()).collect();
        let spelling = match (name, parameters) {
            ("integers", &[least, greatest]) => format!("{}..={}", least as i64, greatest as i64),
            _ => numbers.join(", "),
        };
        Self::new(format!("{name}({spelling})"), parts, None)
    }
}

fn miscounted(law: &str, names: &[&str], given: usize) -> DistributionError {
    let (count, list) = (names.len(), names.join(", "));
    let noun = if count == 1 {
        "parameter"
    } else {
        "parameters"
    };
    DistributionError::new(format!("`{law}({list})` takes {count} {noun}, not {given}"))
}

fn check(
    law: &str,
    names: &[&str],
    domains: &[Domain],
    values: &[f64],
) -> Result<(), DistributionError> {
    let described = |index: usize| format!("`{}` ({})", names[index], Number(values[index]));
    for (index, (&domain, &value)) in domains.iter().zip(values).enumerate() {
        let demand = match domain {
            Extended if value.is_nan() => "be a number".to_string(),
            Extended => continue,
            _ if !value.is_finite() => "be finite".to_string(),
            Whole if value.fract() != 0.0 || value.abs() > LARGEST_WHOLE => {
                "be a whole number of size at most 2^53".to_string()
            }
            Whole if value < values[0] => format!("be at least {}", described(0)),
            Positive | Shape(..) if value <= 0.0 => "be positive".to_string(),
            Probability if !(0.0..=1.0).contains(&value) => "be from 0 to 1".to_string(),
            Greater if value <= values[0] => format!("be greater than {}", described(0)),
            Between if value < values[index - 1] || value > values[index + 1] => {
                format!(
                    "lie between {} and {}",
                    described(index - 1),
                    described(index + 1)
                )
            }
            Shape(least, most) if !(least..=most).contains(&value) => format!(
                "be from {} to {} for its probabilities to be computed accurately",
                Number(least),
                Number(most)
            ),
            _ => continue,
        };
        let message = format!(
            "`{}` of `{law}` must {demand}, but it is {}",
            names[index],
            Number(value)
        );
        return Err(DistributionError::at(index, message));
    }
    Ok(())
}

fn located(family: Family, origin: f64, scale: f64) -> Vec<Part> {
    vec![Part::continuous(
        1.0,
        Continuous::located(family, origin, scale),
    )]
}

fn spanning(weight: f64, family: Family, origin: f64, end: f64) -> Part {
    Part::continuous(weight, Continuous::spanning(family, origin, end))
}

fn atom(weight: f64, value: f64) -> Part {
    let atoms = if value.is_infinite() {
        Atoms::Infinite(value)
    } else {
        Atoms::new(&[value])
    };
    Part::atoms(weight, atoms)
}

fn uniform(a: f64, b: f64) -> Vec<Part> {
    if (b - a).is_finite() {
        return vec![spanning(1.0, Family::Uniform, a, b)];
    }
    // The width is past the range of `f64`, but that of each side of zero is not.
    vec![
        spanning(-a / 4.0, Family::Uniform, a, 0.0),
        spanning(b / 4.0, Family::Uniform, 0.0, b),
    ]
}

fn log_uniform(a: f64, b: f64) -> Vec<Part> {
    spanning(1.0, Family::Reciprocal, 0.0, b)
        .truncated(a, b)
        .into_iter()
        .collect()
}

fn laplace(location: f64, scale: f64) -> Vec<Part> {
    let side = Part::continuous(0.5, Continuous::located(Family::Exponential, 0.0, scale));
    vec![side.mapped(-1.0, location), side.mapped(1.0, location)]
}
