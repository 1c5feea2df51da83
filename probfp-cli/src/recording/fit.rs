//! A law for recorded values that errs on the heavy side.
//!
//! Each family is stretched until both of its tails hold at least what the data may have there, the
//! extremes of all calls included. Of those laws, the one that makes the sample likeliest wins.

use super::Data;
use probfp_core::wording::{literal, nearest, rounded_down, rounded_up};
use probfp_runtime::{Distribution, binomial_upper};
use probfp_syntax::Kind;

/// The chance that a tail is heavier than it is taken to be, at each point that is looked at.
const RISK: f64 = 0.1;
/// A tail is followed inwards to this part of the data.
const TAIL: f64 = 0.05;
/// Fewer distinct values cannot show that tails are light.
const MANY: usize = 200;
/// Zero gets a term of its own from this part of the data on, as after a ReLU.
const ATOM: f64 = 0.02;
/// The most values that a likelihood is taken over.
const WEIGHED: usize = 2000;

/// As the attribute takes it; `None` if there was no number.
pub fn law(data: &Data) -> Option<String> {
    let (least, greatest) = (data.extremes.least, data.extremes.greatest);
    let share = |count: usize| data.sample.frequency(count);
    match data.kind {
        _ if least > greatest => None,
        Kind::Bool => Some(format!(
            "bernoulli({})",
            nearest(share(data.sample.count_above(0.0)), 2).clamp(0.01, 0.99)
        )),
        Kind::Integer if least == greatest => Some(format!("constant({least})")),
        _ if least == greatest => Some(constant(least)),
        Kind::Integer => Some(format!("integers({least}..={greatest})")),
        Kind::Float => Some(float_law(data)),
    }
}

fn constant(x: f64) -> String {
    match x {
        f64::INFINITY => "constant(f64::INFINITY)".into(),
        f64::NEG_INFINITY => "constant(f64::NEG_INFINITY)".into(),

        _ => format!("constant({})", literal(x)),
    }
}

/// Infinities and frequent zeros are terms of a mixture, beside a law for the rest.
fn float_law(data: &Data) -> String {
    let (sample, extremes) = (&data.sample, data.extremes);
    let zeros = sample.finite().iter().filter(|&&x| x == 0.0).count();
    let atoms = [
        (
            f64::NEG_INFINITY,
            sample.count_below(f64::MIN),
            extremes.least.is_infinite(),
        ),
        (0.0, zeros, sample.frequency(zeros) >= ATOM),
        (
            f64::INFINITY,
            sample.count_above(f64::MAX),
            extremes.greatest.is_infinite(),
        ),
    ];
    let atoms: Vec<_> = atoms.into_iter().filter(|atom| atom.2).collect();
    let is_rest = |x: &f64| x.is_finite() && atoms.iter().all(|atom| atom.0 != *x);
    let sorted: Vec<f64> = sample.finite().iter().copied().filter(is_rest).collect();
    let ends = [extremes.least, extremes.greatest]
        .into_iter()
        .filter(is_rest);
    let draws = (extremes.values as f64 * sample.frequency(sorted.len())) as u64;
    let mut terms: Vec<_> = atoms
        .iter()
        .map(|&(x, count, _)| (count, constant(x)))
        .collect();
    terms.extend(
        Body::new(sorted, ends.collect(), draws).map(|body| (body.sorted.len(), body.law())),
    );
    terms.sort_by_key(|&(count, _)| count);
    let Some(((_, commonest), others @ [_, ..])) = terms.split_last() else {
        return terms.pop().map_or_else(|| constant(0.0), |(_, only)| only);
    };
    let weights = others.iter().map(|&(count, _)| {
        rounded_up(sample.frequency(count.max(1)), 2).min(1.0 / terms.len() as f64 + 0.15)
    });
    let weights: Vec<f64> = weights.map(|weight| nearest(weight, 2)).collect();
    let rest = nearest(1.0 - weights.iter().sum::<f64>(), 12);
    let others: String = weights
        .iter()
        .zip(others)
        .map(|(weight, (_, law))| format!("{} * {law}, ", literal(*weight)))
        .collect();
    format!("mixture({others}{} * {commonest})", literal(rest))
}

/// Finite values without their atoms.
struct Body {
    sorted: Vec<f64>,
    /// Values, each with the most that may lie at it or further from the middle.
    tails: Vec<(f64, f64)>,
    /// Those of all calls.
    ends: (f64, f64),
}

impl Body {
    /// `extremes` are those of `draws` values, of which `sorted` is a sample.
    fn new(mut sorted: Vec<f64>, extremes: Vec<f64>, draws: u64) -> Option<Self> {
        if sorted.is_empty() {
            sorted.clone_from(&extremes);
        }
        let (count, ends) = (sorted.len(), (*sorted.first()?, *sorted.last()?));
        let most =
            |rank: usize, of: u64| binomial_upper(rank as u64, of.max(rank as u64), RISK).min(0.25);
        let ranks = std::iter::successors(Some(1), |rank| Some(2 * rank))
            .take_while(|&rank| rank == 1 || rank as f64 <= TAIL * count as f64);
        let sampled = ranks.flat_map(|rank| {
            [sorted[rank - 1], sorted[count - rank]].map(|x| (x, most(rank, count as u64)))
        });
        let tails = sampled
            .chain(
                extremes
                    .iter()
                    .map(|&x| (x, most(1, draws.max(count as u64)))),
            )
            .collect();
        let ends = extremes
            .iter()
            .fold(ends, |(low, high), &x| (low.min(x), high.max(x)));
        Some(Self {
            sorted,
            tails,
            ends,
        })
    }

    fn law(&self) -> String {
        let (low, high) = self.ends;
        if low == high {
            return constant(low);
        }
        if high < 0.0 {
            let mirrored = Self {
                sorted: self.sorted.iter().rev().map(|x| -x).collect(),
                tails: self.tails.iter().map(|&(x, mass)| (-x, mass)).collect(),
                ends: (-high, -low),
            };
            return mirrored.law() + ".scale(-1)";
        }
        let scored = self
            .candidates()
            .into_iter()
            .filter_map(|text| Some((self.likelihood(&text)?, text)));
        let best = scored.max_by(|a, b| a.0.total_cmp(&b.0));
        best.map_or_else(
            || format!("uniform({}, {})", literal(low), literal(high)),
            |(_, text)| text,
        )
    }

    fn candidates(&self) -> Vec<String> {
        let ((low, high), count) = (self.ends, self.sorted.len());
        let is_many = self.sorted.chunk_by(|a, b| a == b).count() >= MANY;
        let stretched = |name, parameters: &[f64], warp| {
            Some(
                self.stretched(&Distribution::named(name, parameters).ok()?, warp)?
                    .map(literal),
            )
        };
        let mut all = Vec::new();
        all.extend(
            stretched("laplace", &[0.0, 1.0], |x| x)
                .map(|[at, scale]| format!("laplace({at}, {scale})")),
        );
        for freedom in [1.0, 2.0, 3.0, 5.0, 10.0] {
            all.extend(
                stretched("student_t", &[freedom], |x| x).map(|[at, scale]| match &*at {
                    "0" | "0.0" => format!("student_t({freedom}).scale({scale})"),
                    _ => format!("student_t({freedom}).scale({scale}).shift({at})"),
                }),
            );
        }
        if low > 0.0 {
            all.extend(
                stretched("normal", &[0.0, 1.0], f64::ln)
                    .map(|[at, scale]| format!("lognormal({at}, {scale})")),
            );
            all.extend(
                [0.2, 0.5, 0.8, 1.5, 3.0]
                    .into_iter()
                    .filter_map(|shape| self.gamma(shape)),
            );
        }
        if is_many {
            all.extend(
                stretched("normal", &[0.0, 1.0], |x| x)
                    .map(|[at, scale]| format!("normal({at}, {scale})")),
            );
            // The gap to an end is about the width over the count.
            let gaps = 10.0 / count as f64;
            let (room, digits) = (
                (high - low) * gaps,
                crate::figures::digits_to_tell(low, high)
                    .saturating_sub(1)
                    .max(2),
            );
            let start =
                rounded_down(low - room, digits).max(if low < 0.0 { f64::MIN } else { 0.0 });
            all.push(format!(
                "uniform({}, {})",
                literal(start),
                literal(rounded_up(high + room, digits))
            ));
            let ratio = (high / low).powf(gaps);
            all.extend((low > 0.0).then(|| {
                format!(
                    "log_uniform({}, {})",
                    literal(rounded_down(low / ratio, 2)),
                    literal(rounded_up(high * ratio, 2))
                )
            }));
        }
        all
    }

    /// The least scale that covers the upper tail, if the shape then covers the one near zero.
    fn gamma(&self, shape: f64) -> Option<String> {
        let standard = Distribution::named("gamma", &[shape, 1.0]).ok()?;
        let (upper, lower): (Vec<&(f64, f64)>, Vec<_>) = self
            .tails
            .iter()
            .partition(|&&(x, _)| x >= self.sorted[self.sorted.len() / 2]);
        let needs = upper
            .iter()
            .map(|&&(x, mass)| x / standard.upper_quantile(mass));
        let scale = rounded_up(needs.fold(0.0, f64::max), 2);
        lower
            .iter()
            .all(|&&(x, mass)| standard.cdf(x / scale) >= mass)
            .then(|| format!("gamma({shape}, {})", literal(scale)))
    }

    /// The centre and the least scale at which a symmetric law of the warped values covers every tail.
    fn stretched(&self, standard: &Distribution, warp: fn(f64) -> f64) -> Option<[f64; 2]> {
        let scale_about = |centre: f64| {
            let needs = self
                .tails
                .iter()
                .map(|&(x, mass)| (warp(x) - centre).abs() / standard.upper_quantile(mass));
            needs.fold(0.0, f64::max)
        };
        let median = warp(self.sorted[self.sorted.len() / 2]);
        let step = 10f64.powf(scale_about(median).log10().floor() - 1.0);
        let centre = nearest((median / step).round() * step, 15) + 0.0;
        let scale = scale_about(centre);
        (centre.is_finite() && scale.is_normal()).then(|| [centre, rounded_up(scale, 2)])
    }

    /// `None` if the attribute would refuse the law.
    fn likelihood(&self, text: &str) -> Option<f64> {
        let law = probfp_syntax::parse_input(&format!("x ~ {text}"))
            .ok()?
            .pop()?
            .law?;
        let stride = self.sorted.len().div_ceil(WEIGHED);
        let weighed = self.sorted.iter().skip(stride / 2).step_by(stride);
        Some(weighed.map(|&x| law.pdf(x).ln()).sum()).filter(|sum: &f64| !sum.is_nan())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::recording::contradictions;
    use crate::shape::Sample;
    use probfp_runtime::record::Extremes;
    use probfp_runtime::{Format, Rng};
    use probfp_syntax::Declared;
    use std::sync::Arc;

    fn parsed(text: &str) -> Arc<Distribution> {
        probfp_syntax::parse_input(&format!("x ~ {text}"))
            .unwrap()
            .remove(0)
            .law
            .unwrap()
    }

    fn drawn<'a>(text: &str, count: usize, declared: &'a [Declared]) -> Data<'a> {
        let (law, mut rng) = (parsed(text), Rng::new(count as u64, 0));
        let values: Vec<f64> = (0..count)
            .map(|_| Format::F32.round(law.quantile(rng.uniform())))
            .collect();
        let sample = Sample::new(&values);
        let (least, greatest) = sample.central_range(0.0).unwrap();
        let extremes = Extremes {
            least,
            greatest,
            values: count as u64,
            nans: 0,
            widest: 1,
        };
        let calls = values.chunks(1).map(<[f64]>::to_vec).collect();
        Data {
            name: "x",
            kind: Kind::Float,
            extremes,
            calls,
            sample,
            is_fixed: false,
            declared,
        }
    }

    fn declared(text: &str) -> [Declared; 1] {
        [Declared {
            law: parsed(text),
            text: text.into(),
            format: Some(Format::F32),
        }]
    }

    const LAWS: [&str; 10] = [
        "normal(0, 3)",
        "normal(1000, 0.01)",
        "laplace(-2, 1)",
        "student_t(3)",
        "lognormal(0, 2)",
        "exponential(4).scale(-1)",
        "uniform(0, 0.1)",
        "log_uniform(1e-6, 1e3)",
        "mixture(0.5 * constant(0), 0.5 * exponential(1))",
        "mixture(0.1 * constant(f64::NEG_INFINITY), 0.9 * normal(0, 1))",
    ];

    #[test]
    fn a_fitted_law_has_heavier_tails_than_the_true_one() {
        for truth in LAWS {
            let text = law(&drawn(truth, 5000, &[])).unwrap();
            let (truth, fitted) = (parsed(truth), parsed(&text));
            let (low, high) = (truth.quantile(2e-3), truth.upper_quantile(2e-3));
            assert!(
                fitted.cdf(low).min(fitted.sf(high.next_down())) >= 1.9e-3,
                "{text} for {truth}"
            );
            let width = |law: &Distribution| law.quantile(0.8) - law.quantile(0.2);
            assert!(width(&fitted) < 3.0 * width(&truth), "{text} for {truth}");
        }
    }

    #[test]
    fn data_contradict_neither_their_own_law_nor_the_fitted_one() {
        for (truth, count) in LAWS
            .into_iter()
            .flat_map(|truth| [(truth, 3), (truth, 40), (truth, 3000)])
        {
            for text in [truth.to_owned(), law(&drawn(truth, count, &[])).unwrap()] {
                let found = contradictions(&drawn(truth, count, &declared(&text)), 1e-4);
                assert!(
                    found.is_empty(),
                    "{count} of {truth} against {text}: {found:?}"
                );
            }
        }
    }

    #[test]
    fn data_contradict_a_law_that_is_too_narrow() {
        // P(|Z| > 3.89 / 2) is 5.2%.
        let found = contradictions(
            &drawn("normal(0, 2)", 20_000, &declared("normal(0, 1)")),
            1e-4,
        );
        assert!(
            found[0].starts_with("in 5") && found[0].contains("99.99% range"),
            "{found:?}"
        );
        // One call in a great many, which the sample has missed.
        let laws = declared("uniform(0, 1)");
        let mut data = drawn("uniform(0, 1)", 300, &laws);
        (data.extremes.least, data.extremes.greatest) = (0.0, 1.0);
        assert!(contradictions(&data, 1e-4).is_empty());
        data.extremes.greatest = 1.0001;
        assert!(contradictions(&data, 1e-4)[0].contains("`x` reached 1"));
    }
}
