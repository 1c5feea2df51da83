//! The size of error at a confidence, and the mean error, from samples.

use crate::arithmetic::batch::{Batch, Collector, Precision, Reference, Runner, Watch};
use crate::arithmetic::error::Deviation;
use crate::arithmetic::interval::INF;
use crate::arithmetic::model::Model;
use crate::explain::advisor::{Advisor, TAIL_SHARES};
use crate::explain::range::{FEWEST_TAIL_SAMPLES, TAIL_SAMPLES, unlucky};
use crate::explain::wording::rounded_up;
use crate::methods::sampling::{Largest, Sampling};
use crate::{ErrorQuantile, Method, Question};

const WATCH: Watch = Watch {
    subnormal: false,
    overflow: false,
    underflow: false,
    error: true,
};
/// How many sums are kept for the mean, over all components.
const BIAS_SUMS: u64 = 1 << 14;
/// The deviations of a count of samples that a floor allows for.
const FLOOR_DEVIATIONS: f64 = 5.0;
/// The part of an error by which the samples may leave it open, if it is still to be called known.
const TOLERANCE: f64 = 0.5;

/// What the samples show of the error.
pub(crate) struct ErrorSamples {
    /// The absolute and the relative error.
    measures: [Measure; 2],
    /// The component with the largest absolute error.
    pub worst: usize,
    /// Its mean error, and how far that may well be off.
    pub bias: (f64, f64),
}

/// The quantiles of one measure of error.
#[derive(Clone, Copy)]
struct Measure {
    /// At each of [`TAIL_SHARES`] of α, with the reference's doubt added.
    sizes: [f64; TAIL_SHARES.len()],
    /// At α, with the doubt taken off.
    sure: f64,
    /// A size that the quantile at α reaches, for all the doubt and the luck of the samples.
    floor: f64,
    is_estimated: bool,
}

impl ErrorSamples {
    pub fn new(advisor: &mut Advisor) -> Self {
        let (model, alpha) = (advisor.model, advisor.contract.alpha());
        let first = Precision::enough_for(model);
        let samples = advisor.spend(|allowance| Self::draw(model, first, alpha, allowance));
        let absolute = samples.measures[0];
        if first == Precision::Double && absolute.sizes[0] > 1.1 * absolute.sure {
            return advisor.spend(|allowance| Self::draw(model, Precision::Wide, alpha, allowance));
        }
        samples
    }

    /// Whether the reference leaves open on which side of the question's limit the error lies.
    pub fn is_in_doubt(&self, question: Question) -> bool {
        let (Question::Error(limit) | Question::RelativeError(limit)) = question else {
            return false;
        };
        let Measure { sizes, sure, .. } = self.measure(question);
        sure <= limit && limit < sizes[0] && sizes[0] > 1.1 * sure
    }

    fn measure(&self, question: Question) -> Measure {
        self.measures[usize::from(matches!(question, Question::RelativeError(_)))]
    }

    /// The error that is passed with probability α, in the measure of `ask`.
    pub fn quantile(&self, advisor: &mut Advisor, ask: fn(f64) -> Question) -> ErrorQuantile {
        let Measure {
            sizes,
            floor,
            is_estimated,
            ..
        } = self.measure(ask(0.0));
        let widened = [1.1, 1.5, 3.0, 10.0, 100.0].map(|factor| factor * sizes[sizes.len() - 1]);
        let alpha = advisor.contract.alpha();
        let candidates = sizes[advisor.first_share(alpha, WATCH)..]
            .iter()
            .chain(&widened)
            .filter(|size| size.is_finite())
            .map(|&size| rounded_up(size, 2));
        let (bound, method) = advisor
            .first_passing(candidates, |size| (ask(size), alpha))
            .unwrap_or((INF, Method::Sampled));
        ErrorQuantile {
            estimate: if is_estimated {
                sizes[0].min(bound)
            } else {
                bound
            },
            is_estimated,
            floor: floor.min(bound),
            bound,
            method,
        }
    }

    fn draw(model: &Model, precision: Precision, alpha: f64, allowance: u64) -> (Self, u64) {
        let sampling = Sampling::new(model);
        let runner = Runner {
            precision,
            ..sampling.runner(WATCH)
        };
        let batches = runner.batches_for(TAIL_SAMPLES / alpha, allowance);
        let kept =
            unlucky((batches * runner.lanes()) as f64 * alpha, FLOOR_DEVIATIONS) as usize + 1;
        let each = vec![Largest::new(kept); model.outputs.len()];
        let empty = Errors {
            trials: 0,
            most: [each.clone(), each.clone()],
            least: [each.clone(), each],
            sums: Vec::new(),
        };
        let (mut errors, work) = runner.run(0..batches, empty);

        let in_tail = errors.trials as f64 * alpha;
        let sizes_at_alpha = errors.most[0]
            .iter_mut()
            .map(|largest| largest.exceeded_by(in_tail as usize));
        let worst = sizes_at_alpha
            .enumerate()
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |(component, _)| component);
        let measures = [0, 1]
            .map(|kind| Measure::new(&mut errors.most[kind], &mut errors.least[kind], in_tail));
        let bias = errors.bias(worst);
        (
            Self {
                measures,
                worst,
                bias,
            },
            work,
        )
    }
}

impl Measure {
    /// From the largest sizes with their doubts added and taken off, of which `in_tail` should pass the quantile.
    fn new(most: &mut [Largest], least: &mut [Largest], in_tail: f64) -> Self {
        let at = |sizes: &mut [Largest], count: f64| Largest::envelope(sizes, [count])[0].max(0.0);
        let (lower, upper) = (
            at(least, unlucky(in_tail, 2.0)),
            at(most, unlucky(in_tail, -2.0)),
        );
        Self {
            sizes: TAIL_SHARES.map(|share| at(most, in_tail * share)),
            sure: at(least, in_tail),
            floor: at(least, unlucky(in_tail, FLOOR_DEVIATIONS)),
            is_estimated: lower == INF
                || (in_tail >= FEWEST_TAIL_SAMPLES && upper <= (1.0 + TOLERANCE) * lower),
        }
    }
}

#[derive(Clone)]
struct Errors {
    trials: u64,
    /// The largest absolute and relative errors of each component, as large as the doubts allow.
    most: [Vec<Largest>; 2],
    /// The same, as small as the doubts allow.
    least: [Vec<Largest>; 2],
    sums: Vec<Sum>,
}

/// The finite errors of one component in one batch.
#[derive(Clone, Default)]
struct Sum {
    batch: u64,
    component: usize,
    count: f64,
    errors: f64,
    squares: f64,
    doubts: f64,
}

impl Errors {
    fn bias(&mut self, component: usize) -> (f64, f64) {
        // Summed in the order of the batches, so that the threads leave no trace.
        self.sums.sort_by_key(|sum| sum.batch);
        let total = |part: fn(&Sum) -> f64| -> f64 {
            self.sums
                .iter()
                .filter(|sum| sum.component == component)
                .map(part)
                .sum()
        };
        let count = total(|sum| sum.count);
        if count == 0.0 {
            return (0.0, INF);
        }
        let mean = total(|sum| sum.errors) / count + 0.0;
        let variance = (total(|sum| sum.squares) / count - mean * mean).max(0.0);
        (
            mean,
            2.0 * (variance / count).sqrt() + total(|sum| sum.doubts) / count,
        )
    }
}

impl Collector for Errors {
    fn collect(&mut self, number: u64, batch: &Batch, reference: Option<&Reference>) {
        let Some(reference) = reference else { return };
        self.trials += batch.trials();
        let outputs = &batch.model.outputs;
        let is_plain = batch.model.program.assumption.is_none() && batch.doubted.is_empty();
        for (component, &step) in outputs.iter().enumerate() {
            let [most, most_relative] = self.most.each_mut().map(|sizes| &mut sizes[component]);
            let [least, least_relative] = self.least.each_mut().map(|sizes| &mut sizes[component]);
            let mut sum = Sum {
                batch: number,
                component,
                ..Sum::default()
            };
            for _ in batch.doubted.iter().filter(|call| batch.counts(call.lane)) {
                most.push(INF);
                most_relative.push(INF);
            }
            reference.each_error(batch, step, |lane, Deviation { error, doubt, real }| {
                if !is_plain && (!batch.counts(lane) || batch.doubts(lane)) {
                    return;
                }
                let (size, real) = (error.abs(), real.abs());
                let (upper, lower) = (size + doubt, if doubt < INF { size - doubt } else { 0.0 });
                most.push(upper);
                least.push(lower);
                // 0 / 0 is no error, and is not kept.
                most_relative.push(if upper < INF {
                    upper / (real - doubt).max(0.0)
                } else {
                    INF
                });
                least_relative.push(if lower < INF {
                    lower / (real + doubt)
                } else {
                    INF
                });
                if size < INF {
                    sum.count += 1.0;
                    sum.errors += error;
                    sum.squares += error * error;
                    sum.doubts += doubt;
                }
            });
            self.sums
                .extend((number * (outputs.len() as u64) < BIAS_SUMS).then_some(sum));
        }
    }

    fn merge(&mut self, other: Self) {
        self.trials += other.trials;
        let own = self.most.iter_mut().chain(&mut self.least).flatten();
        let theirs = other.most.iter().chain(&other.least).flatten();
        own.zip(theirs).for_each(|(own, theirs)| own.merge(theirs));
        self.sums.extend(other.sums);
    }
}
