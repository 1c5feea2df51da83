//! Bit-exact sampling, stopped as soon as a valid bound decides.
//!
//! `tally` and `extremes` gather what the batches show.

mod extremes;
mod tally;

pub(crate) use extremes::{Extremes, Largest};
pub(crate) use tally::{Tally, lanes_of_whole_call};

use crate::Question;
use crate::arithmetic::batch::{Collector, Declared, Precision, Runner, Watch};
use crate::arithmetic::model::Model;
use crate::arithmetic::trace::Trace;
use crate::methods::goal::Goal;
use crate::methods::solver::{Outlook, Solver};

/// The risk of each bound. Bounds are taken only at batch counts on a fixed ladder of fewer than
/// a hundred rungs, so all of them together are wrong with probability under 5·10⁻⁷.
const RISK: f64 = 2.5e-9;
/// About −ln `RISK`: n·KL(p ‖ limit) must reach this before the limit is decided.
const EVIDENCE: f64 = 18.0;
/// With fewer hits than this, a far larger probability may still come to light.
const TELLING_HITS: u64 = 30;

/// Samples from the declared laws, for all goals at once.
pub(crate) struct Sampling<'a> {
    model: &'a Model<'a>,
    source: Declared<'a>,
    precision: Precision,
    /// Each goal's calls so far. A goal that closes is no longer counted.
    tallies: Vec<Counted>,
    /// The work of the latest batches, each.
    batch_cost: Option<u64>,
}

struct Counted {
    tally: Tally,
    batches: u64,
}

impl<'a> Sampling<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let precision = Precision::enough_for(model);
        Self {
            model,
            source: Declared(model),
            precision,
            tallies: Vec::new(),
            batch_cost: None,
        }
    }

    pub fn runner(&self, watch: Watch) -> Runner<'_> {
        Runner {
            model: self.model,
            source: &self.source,
            watch,
            precision: self.precision,
        }
    }

    /// The work of one call in which nothing is watched.
    pub fn call_cost(&self) -> u64 {
        let runner = self.runner(Watch::default());
        runner.batch_cost() / runner.lanes()
    }

    /// The work in which a probability is expected to be shown under a limit.
    pub fn work_to_keep(&self, probability: f64, limit: f64, watch: Watch) -> f64 {
        let runner = self.runner(watch);
        EVIDENCE / divergence(probability, limit) / runner.lanes() as f64
            * runner.batch_cost() as f64
    }

    /// The real draws of about `count` ordinary calls; fewer where an assumption rejects some.
    pub fn calls(&self, count: usize) -> Vec<Vec<f64>> {
        let (runner, model) = (self.runner(Watch::default()), self.model);
        let lanes = runner.lanes() as usize;
        let places: Vec<(u64, usize)> = (0..count)
            .map(|call| ((call / lanes) as u64, call % lanes))
            .collect();
        let mut calls = runner.replay(&places, count);
        if model.program.assumption.is_some() {
            calls.retain(|draws| model.admits(&Trace::new(&model.tape, draws)));
        }
        calls
    }

    fn record(&mut self, goal: &mut Goal, more: &Tally, batches: u64) {
        let position = self
            .tallies
            .iter()
            .position(|counted| counted.tally.count(goal.question).is_some());
        let position = position.unwrap_or_else(|| {
            self.tallies.push(Counted {
                tally: Tally::new([goal.question], self.model.outputs.clone()),
                batches: 0,
            });
            self.tallies.len() - 1
        });
        let counted = &mut self.tallies[position];
        counted.tally.merge(more.clone());
        counted.batches = batches;
        let (count, trials) = (&counted.tally.counts[0], counted.tally.trials);
        goal.learn_with_unread(count.probability(trials, RISK));

        let is_too_coarse = count.doubts() as f64 > 3.0 + 0.05 * goal.limit * trials as f64;
        if is_too_coarse && goal.question.is_about_error() && self.precision == Precision::Double {
            self.precision = Precision::Wide;
            self.batch_cost = None;
            self.tallies.retain(|counted| !counted.tally.watch().error);
        }
    }

    fn counted(&self, question: Question) -> Option<&Counted> {
        self.tallies
            .iter()
            .find(|counted| counted.tally.count(question).is_some())
    }

    /// The hits, trials and batches so far.
    fn progress(&self, question: Question) -> (u64, u64, u64) {
        self.counted(question).map_or((0, 0, 0), |c| {
            (c.tally.counts[0].hits(), c.tally.trials, c.batches)
        })
    }

    fn can_afford(&self, goal: &Goal, work: u64, too_low: f64) -> bool {
        let watch = Tally::new([goal.question], Vec::new()).watch();
        let batch_cost = self
            .batch_cost
            .unwrap_or_else(|| self.runner(watch).batch_cost());
        self.batches_needed(goal, too_low)
            <= self.progress(goal.question).2 + work / batch_cost.max(1)
    }

    /// The batches in all that would close the goal, if the counts so far were two deviations too high
    /// to keep it, or `too_low` deviations too low to break it.
    fn batches_needed(&self, goal: &Goal, too_low: f64) -> u64 {
        let (hits, trials, batches) = self.progress(goal.question);
        let per_batch = match batches {
            0 => self.runner(Watch::default()).lanes() as f64,
            _ => (trials as f64).max(0.1) / batches as f64,
        };
        let (hits, trials) = (hits as f64, (trials as f64).max(1.0));
        let luck = 2.0 * hits.sqrt();
        // Calls in doubt can keep a limit from passing, but cannot break it.
        let counted = self.counted(goal.question);
        let sure = hits - counted.map_or(0, |counted| counted.tally.counts[0].doubts()) as f64;
        let (low, high) = (
            ((hits - luck) / trials).max(0.0),
            ((sure + too_low * sure.sqrt()) / trials).min(1.0),
        );
        let to_tell = |p: f64| EVIDENCE / divergence(p, goal.limit);
        let to_keep = if low < goal.limit && !goal.is_broken() {
            to_tell(low)
        } else {
            f64::INFINITY
        };
        let to_measure = 8.0 * EVIDENCE * (1.0 - high) / (high * goal.tolerance * goal.tolerance);
        let to_break = if high > goal.limit {
            to_tell(high).max(to_measure)
        } else {
            f64::INFINITY
        };
        (to_keep.min(to_break) / per_batch).ceil() as u64
    }
}

impl Solver for Sampling<'_> {
    fn outlook(&self, goal: &Goal, work: u64) -> Outlook {
        if self.can_afford(goal, work, 2.0) {
            Outlook::Hopeful
        } else if self.progress(goal.question).0 < TELLING_HITS {
            Outlook::Searching
        } else {
            Outlook::Hopeless
        }
    }

    /// A breach is waited for only if the counts show it. The highest of many is higher than its mean.
    fn promises(&self, goal: &Goal, work: u64) -> bool {
        let is_highest = self.model.targets(goal.question).len() > 1;
        self.can_afford(goal, work, if is_highest { -2.0 } else { 0.0 })
    }

    fn advance(&mut self, goals: &mut [Goal], allowance: u64) -> u64 {
        let mut spent = 0;
        loop {
            let open = || goals.iter().filter(|goal| goal.is_open());
            let Some(done) = open().map(|goal| self.progress(goal.question).2).min() else {
                return spent;
            };
            // Goals that were counted further wait until the others have caught up.
            let (behind, ahead): (Vec<&Goal>, _) =
                open().partition(|goal| self.progress(goal.question).2 == done);
            let empty = Tally::new(
                behind.iter().map(|goal| goal.question),
                self.model.outputs.clone(),
            );
            let runner = self.runner(empty.watch());
            let affordable = allowance.saturating_sub(spent)
                / self
                    .batch_cost
                    .unwrap_or_else(|| runner.batch_cost())
                    .max(1);
            let needed = behind.iter().map(|goal| self.batches_needed(goal, 2.0));
            let wanted = needed
                .chain(ahead.iter().map(|goal| self.progress(goal.question).2))
                .min()
                .unwrap_or(0);
            let Some(end) = next_rung(done, wanted, done + affordable) else {
                return spent;
            };

            let (tally, work) = runner.run(done..end, empty);
            self.batch_cost = Some(work / (end - done));
            spent += work;
            for goal in goals
                .iter_mut()
                .filter(|goal| tally.count(goal.question).is_some())
            {
                self.record(goal, &tally, end);
            }
        }
    }

    fn examples(&self, question: Question, most: usize) -> Vec<Vec<f64>> {
        let Some(counted) = self.counted(question) else {
            return Vec::new();
        };
        self.runner(counted.tally.watch())
            .replay(&counted.tally.counts[0].examples, most)
    }
}

/// The Kullback–Leibler divergence between two coins.
fn divergence(p: f64, q: f64) -> f64 {
    let heads = if p > 0.0 { p * (p / q).ln() } else { 0.0 };
    let tails = if p < 1.0 {
        (1.0 - p) * ((-p).ln_1p() - (-q).ln_1p())
    } else {
        0.0
    };
    (heads + tails).max(0.0)
}

/// The first rung past `done` that reaches `wanted`, or else the last that is at most `most`.
fn next_rung(done: u64, wanted: u64, most: u64) -> Option<u64> {
    const LAST_RUNG: u64 = 1 << 30;
    let ladder = std::iter::successors(Some(1), |&rung| {
        (rung < LAST_RUNG).then_some(rung + 1 + rung / 4)
    });
    let reachable: Vec<u64> = ladder.filter(|&rung| done < rung && rung <= most).collect();
    reachable
        .iter()
        .find(|&&rung| rung >= wanted)
        .or(reachable.last())
        .copied()
}
