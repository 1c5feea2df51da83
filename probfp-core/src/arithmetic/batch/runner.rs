//! Spreads batches over threads. A batch's draws depend on its number alone, and results are
//! merged without regard to order, so nothing depends on the thread count.

use super::source::Source;
use super::{Batch, Watch};
use super::{Precision, Reference};
use crate::arithmetic::kernels::LANES;
use crate::arithmetic::model::Model;
use crate::program::step::Action;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

/// The budget is set for this many cores: work that threads share counts by this fraction.
const ASSUMED_THREADS: u64 = 2;
const MAX_THREADS: usize = 8;
/// The least work that is worth a thread.
const THREAD_WORK: u64 = 1_000_000;
/// The blocks that the columns of all threads may hold together.
const BLOCKS_IN_MEMORY: usize = 1 << 19;

/// Gathers something from batches.
pub(crate) trait Collector: Clone + Send {
    /// Looks at a step of a batch while its values are there.
    fn observe(&mut self, _step: usize, _batch: &Batch) {}

    /// Looks at the finished batch with this number.
    fn collect(&mut self, number: u64, batch: &Batch, reference: Option<&Reference>);

    /// The work that collecting took, where that can be much.
    fn work(&self) -> u64 {
        0
    }

    /// Takes in what another thread gathered.
    fn merge(&mut self, other: Self);
}

/// A way to run batches.
#[derive(Clone, Copy)]
pub(crate) struct Runner<'a> {
    pub model: &'a Model<'a>,
    pub source: &'a dyn Source,
    pub watch: Watch,
    /// The precision of the reference, when error is watched.
    pub precision: Precision,
}

impl Runner<'_> {
    pub fn lanes(&self) -> u64 {
        (self.model.schedule().blocks * LANES) as u64
    }

    /// The work of a usual batch.
    pub fn batch_cost(&self) -> u64 {
        (Batch::usual_work(self.model, self.source) + self.reference_cost()) / ASSUMED_THREADS
    }

    /// The batches that hold `calls`, or as many as `allowance` pays for, but at least one.
    pub fn batches_for(&self, calls: f64, allowance: u64) -> u64 {
        ((calls / self.lanes() as f64).ceil() as u64)
            .min(allowance / self.batch_cost().max(1))
            .max(1)
    }

    /// Runs these batches through copies of the empty `collector`; also gives the work done.
    pub fn run<C: Collector>(&self, numbers: Range<u64>, collector: C) -> (C, u64) {
        let count = numbers.end - numbers.start;
        let next = AtomicU64::new(numbers.start);
        let work = |mut collector: C| {
            let mut batch = Batch::new(self.model, self.source, self.watch);
            let mut reference = self
                .watch
                .error
                .then(|| Reference::new(&batch, self.precision));
            let mut work = 0;
            loop {
                let number = next.fetch_add(1, Ordering::Relaxed);
                if number >= numbers.end {
                    return (collector, work);
                }
                if let Some(reference) = &mut reference {
                    reference.begin(number);
                }
                batch.run(number, &mut |step, batch| {
                    if let Some(reference) = &mut reference {
                        reference.follow(step, batch);
                    }
                    collector.observe(step, batch);
                });
                reference
                    .iter()
                    .for_each(|reference| reference.doubt_unread(&mut batch));
                collector.collect(number, &batch, reference.as_ref());
                work += batch.work;
            }
        };
        let (collector, work) = thread::scope(|scope| {
            // A thread that cannot start leaves its batches to the others.
            let spawn = |copy: C| {
                thread::Builder::new()
                    .spawn_scoped(scope, || work(copy))
                    .ok()
            };
            let helpers: Vec<_> = (1..self.threads(count))
                .filter_map(|_| spawn(collector.clone()))
                .collect();
            helpers
                .into_iter()
                .fold(work(collector), |(mut all, total), helper| {
                    let (part, work) = helper
                        .join()
                        .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                    all.merge(part);
                    (all, total + work)
                })
        });
        let work = work + count * self.reference_cost() + collector.work();
        (collector, work / ASSUMED_THREADS)
    }

    /// The real draws of at most `most` calls, each given by its batch and lane.
    pub fn replay(&self, calls: &[(u64, usize)], most: usize) -> Vec<Vec<f64>> {
        let mut batch = Batch::new(self.model, self.source, self.watch);
        let replay_batch = |calls: &[(u64, usize)]| {
            let mut draws = vec![vec![0.0; self.model.marginal_of.len()]; calls.len()];
            batch.run(calls[0].0, &mut |step, batch| {
                if let Action::Draw(input) = self.model.tape.steps[step].action {
                    let reals = batch.unrounded.as_flattened();
                    draws
                        .iter_mut()
                        .zip(calls)
                        .for_each(|(call, &(_, lane))| call[input] = reals[lane]);
                }
            });
            draws
        };
        calls[..most.min(calls.len())]
            .chunk_by(|a, b| a.0 == b.0)
            .flat_map(replay_batch)
            .collect()
    }

    fn reference_cost(&self) -> u64 {
        if self.watch.error {
            self.lanes() * Reference::call_cost(self.model, self.precision)
        } else {
            0
        }
    }

    fn threads(&self, batches: u64) -> usize {
        let worthwhile = (batches * self.batch_cost() / THREAD_WORK).min(batches) as usize;
        if worthwhile < 2 {
            return 1;
        }
        let copies = if self.watch.error { 5 } else { 1 };
        let fitting = BLOCKS_IN_MEMORY
            / (copies * self.model.schedule().columns * self.model.schedule().blocks).max(1);
        thread::available_parallelism()
            .map_or(1, usize::from)
            .min(MAX_THREADS)
            .min(worthwhile)
            .min(fitting)
    }
}
