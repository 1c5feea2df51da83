//! The size of error at a confidence, and the mean error, from samples.

use crate::arithmetic::batch::{Batch, Collector, Reference, Watch};
use crate::arithmetic::error::Deviation;
use crate::arithmetic::interval::INF;
use crate::arithmetic::model::Model;
use crate::explain::advisor::{Advisor, TAIL_SHARES};
use crate::explain::range::{FEWEST_TAIL_SAMPLES, TAIL_SAMPLES};
use crate::explain::wording::rounded_up;
use crate::methods::sampling::{Largest, Sampling};
use crate::{ErrorQuantile, Method, Question};

const WATCH: Watch = Watch {
    overflow: false,
    underflow: false,
    error: true,
};
/// How many sums are kept for the mean, over all components.
const BIAS_SUMS: u64 = 1 << 14;

/// What the samples show of the error.
pub(crate) struct ErrorSamples {
    /// The absolute and the relative error at each of [`TAIL_SHARES`] of α.
    sizes: [[f64; TAIL_SHARES.len()]; 2],
    is_estimate: bool,
    /// The component with the largest absolute error.
    pub worst: usize,
    /// Its mean error.
    pub bias: f64,
}

impl ErrorSamples {
    pub fn new(advisor: &mut Advisor) -> Self {
        let (model, alpha) = (advisor.model, advisor.contract.alpha());
        advisor.spend(|allowance| Self::draw(model, alpha, allowance))
    }

    /// The error that is passed with probability α, in the measure of `ask`.
    pub fn quantile(&self, advisor: &mut Advisor, ask: fn(f64) -> Question) -> ErrorQuantile {
        let sizes = self.sizes[usize::from(matches!(ask(0.0), Question::RelativeError(_)))];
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
        // Too few samples give only their largest error, which is better than no figure at all.
        let estimate = if self.is_estimate || bound == INF {
            sizes[0].min(bound)
        } else {
            bound
        };
        ErrorQuantile {
            estimate,
            bound,
            method,
        }
    }

    fn draw(model: &Model, alpha: f64, allowance: u64) -> (Self, u64) {
        let sampling = Sampling::new(model);
        let runner = sampling.runner(WATCH);
        let batches = runner.batches_for(TAIL_SAMPLES / alpha, allowance);
        let largest = vec![
            Largest::new(((batches * runner.lanes()) as f64 * alpha) as usize + 1);
            model.outputs.len()
        ];
        let (mut errors, work) = runner.run(
            0..batches,
            Errors {
                trials: 0,
                sizes: [largest.clone(), largest],
                sums: Vec::new(),
            },
        );

        let in_tail = errors.trials as f64 * alpha;
        let sizes_at_alpha = errors.sizes[0]
            .iter_mut()
            .map(|largest| largest.exceeded_by(in_tail as usize));
        let worst = sizes_at_alpha
            .enumerate()
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |(component, _)| component);
        // Summed in the order of the batches, so that the threads leave no trace.
        errors.sums.sort_by_key(|sum| sum.batch);
        let own = errors.sums.iter().filter(|sum| sum.component == worst);
        let (total, count) = own.fold((0.0, 0), |(total, count), sum| {
            (total + sum.total, count + sum.count)
        });
        let sizes = errors.sizes.map(|mut sizes| {
            Largest::envelope(&mut sizes, TAIL_SHARES.map(|share| in_tail * share))
                .map(|size| size.max(0.0))
        });
        (
            Self {
                sizes,
                is_estimate: in_tail >= FEWEST_TAIL_SAMPLES,
                worst,
                bias: total / count.max(1) as f64,
            },
            work,
        )
    }
}

#[derive(Clone)]
struct Errors {
    trials: u64,
    /// The largest absolute and relative errors of each component.
    sizes: [Vec<Largest>; 2],
    sums: Vec<Sum>,
}

/// The finite errors of one component in one batch.
#[derive(Clone)]
struct Sum {
    batch: u64,
    component: usize,
    total: f64,
    count: u64,
}

impl Collector for Errors {
    fn collect(&mut self, number: u64, batch: &Batch, reference: Option<&Reference>) {
        let Some(reference) = reference else { return };
        self.trials += batch.trials();
        let outputs = &batch.model.outputs;
        let counts_all = batch.model.program.assumption.is_none();
        for (component, &step) in outputs.iter().enumerate() {
            let [absolute, relative] = self.sizes.each_mut().map(|sizes| &mut sizes[component]);
            let mut sum = Sum {
                batch: number,
                component,
                total: 0.0,
                count: 0,
            };
            reference.each_error(batch, step, |lane, Deviation { error, real, .. }| {
                if counts_all || batch.counts(lane) {
                    let size = if error.is_finite() { error.abs() } else { INF };
                    absolute.push(size);
                    relative.push(if size == 0.0 || size == INF {
                        size
                    } else {
                        size / real.abs()
                    });
                    (sum.total, sum.count) = if size < INF {
                        (sum.total + error, sum.count + 1)
                    } else {
                        (sum.total, sum.count)
                    };
                }
            });
            self.sums
                .extend((number * (outputs.len() as u64) < BIAS_SUMS).then_some(sum));
        }
    }

    fn merge(&mut self, other: Self) {
        self.trials += other.trials;
        self.sizes
            .iter_mut()
            .flatten()
            .zip(other.sizes.iter().flatten())
            .for_each(|(own, theirs)| own.merge(theirs));
        self.sums.extend(other.sums);
    }
}
