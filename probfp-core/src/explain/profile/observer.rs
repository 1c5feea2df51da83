//! Watches every step of the simulated calls.

use crate::Question;
use crate::arithmetic::batch::{Batch, Collector, Reference};
use crate::methods::sampling::{Extremes, lanes_of_whole_call};
use crate::program::step::Event;
use probfp_runtime::Rounding;
use std::collections::{BTreeMap, BTreeSet};

/// The most values kept in each tail of each site.
const MAX_TAIL_VALUES: usize = 1 << 14;

/// What the simulation showed of one site.
#[derive(Clone)]
pub(super) struct Seen {
    extremes: Extremes,
    values: u64,
    pub overflows: u64,
    pub underflows: u64,
}

#[derive(Clone)]
pub(super) struct Observer<'a> {
    site_of: &'a [usize],
    /// The step whose values are kept.
    output: Option<usize>,
    pub seen: Vec<Seen>,
    pub overflowed: usize,
    pub returned_nan: usize,
    pub trials: u64,
    pub results: BTreeMap<u64, Vec<f64>>,
}

impl Seen {
    /// The range of its values that leaves `tail` on each side.
    pub fn range(&mut self, tail: f64) -> (f64, f64) {
        self.extremes
            .range(((self.values as f64 * tail) as usize).min(MAX_TAIL_VALUES - 1))
    }
}

impl<'a> Observer<'a> {
    /// For steps at these sites, each of which will have about `in_tail` values in each tail.
    pub fn new(site_of: &'a [usize], output: Option<usize>, in_tail: f64) -> Self {
        let mut steps = vec![0.0; site_of.iter().max().map_or(0, |last| last + 1)];
        site_of.iter().for_each(|&site| steps[site] += 1.0);
        let unseen = |steps: f64| Seen {
            extremes: Extremes::new(((steps * in_tail) as usize + 1).min(MAX_TAIL_VALUES)),
            values: 0,
            overflows: 0,
            underflows: 0,
        };
        let seen = steps.into_iter().map(unseen).collect();
        Self {
            site_of,
            output,
            seen,
            overflowed: 0,
            returned_nan: 0,
            trials: 0,
            results: BTreeMap::new(),
        }
    }
}

impl Collector for Observer<'_> {
    fn observe(&mut self, index: usize, batch: &Batch) {
        let (step, seen) = (
            &batch.model.tape.steps[index],
            &mut self.seen[self.site_of[index]],
        );
        if step.op().rounding() != Rounding::Logical {
            seen.values += if step.guard.is_none() {
                batch.lanes()
            } else {
                (0..batch.lanes())
                    .filter(|&lane| batch.runs(index, lane))
                    .count()
            } as u64;
            seen.extremes.take_from(batch, index);
        }
    }

    fn collect(&mut self, number: u64, batch: &Batch, _: Option<&Reference>) {
        self.trials += batch.trials();
        let raised = || {
            batch
                .raised
                .iter()
                .filter(|raised| batch.counts(raised.lane))
        };
        let at_sites: BTreeSet<_> = raised()
            .map(|raised| {
                (
                    self.site_of[raised.step],
                    raised.event == Event::Overflow,
                    raised.lane,
                )
            })
            .collect();
        for &(site, is_overflow, _) in &at_sites {
            let seen = &mut self.seen[site];
            *if is_overflow {
                &mut seen.overflows
            } else {
                &mut seen.underflows
            } += 1;
        }
        let calls = |question| {
            lanes_of_whole_call(batch, question)
                .into_iter()
                .filter(|&lane| batch.counts(lane))
                .count()
        };
        self.overflowed += calls(Question::Overflow);
        self.returned_nan += calls(Question::Nan);
        if let Some(step) = self.output {
            let counted = (0..batch.lanes()).filter(|&lane| {
                batch.counts(lane) && batch.runs(step, lane) && !batch.doubts(lane)
            });
            self.results.insert(
                number,
                counted.map(|lane| batch.value(step, lane)).collect(),
            );
        }
    }

    fn merge(&mut self, other: Self) {
        for (own, theirs) in self.seen.iter_mut().zip(&other.seen) {
            own.extremes.merge(&theirs.extremes);
            own.values += theirs.values;
            own.overflows += theirs.overflows;
            own.underflows += theirs.underflows;
        }
        self.overflowed += other.overflowed;
        self.returned_nan += other.returned_nan;
        self.trials += other.trials;
        self.results.extend(other.results);
    }
}
