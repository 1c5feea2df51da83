//! Counts the calls in which each question's event happens.

use crate::arithmetic::batch::{Batch, Collector, Reference, Watch};
use crate::arithmetic::interval::{Happens, INF};
use crate::arithmetic::kernels::{LANES, find_outside};
use crate::{Method, Probability, Question};
use probfp_runtime::{binomial_lower, binomial_upper};

/// How many calls are remembered for each question.
const EXAMPLES: usize = 64;
/// The work of looking at one call, and of counting it.
const LOOK_COST: u64 = 70;
const HIT_COST: u64 = 120;

/// One question's counts, for each component of the result or for the whole call.
#[derive(Clone, Debug)]
pub(crate) struct Count {
    pub question: Question,
    /// The calls in which the event happened or may have.
    possible: Vec<u64>,
    /// The calls in which it surely did. Fewer where the batch or the reference was in doubt.
    certain: Vec<u64>,
    /// The batch and lane of the first calls in which it surely did.
    pub examples: Vec<(u64, usize)>,
}

/// The counts of several questions over the same calls.
#[derive(Clone, Debug)]
pub(crate) struct Tally {
    pub trials: u64,
    pub counts: Vec<Count>,
    /// The steps of the components that are counted.
    outputs: Vec<usize>,
}

impl Count {
    /// The hits of the worst component.
    pub fn hits(&self) -> u64 {
        self.possible.iter().copied().max().unwrap_or(0)
    }

    /// How many of those hits are in doubt.
    pub fn doubts(&self) -> u64 {
        self.hits() - self.certain.iter().copied().max().unwrap_or(0)
    }

    /// The probability, where each of its bounds is wrong with probability at most `risk`.
    pub fn probability(&self, trials: u64, risk: f64) -> Probability {
        if trials == 0 {
            return Probability::enclosed(0.0, 1.0, Method::Sampled);
        }
        let (hits, components) = (self.hits() as f64, self.possible.len() as f64);
        let deviation = (hits * (1.0 - hits / trials as f64) + 1.0).sqrt();
        // The worst of many components is also the luckiest.
        let luck = (2.0 + (2.0 * components.ln()).sqrt()) * deviation;
        Probability {
            estimate: hits / trials as f64,
            margin: (luck + self.doubts() as f64) / trials as f64,
            bound: binomial_upper(self.hits(), trials, risk),
            // Any component could give too high a floor, but only the worst too low a bound.
            floor: binomial_lower(
                self.hits() - self.doubts(),
                trials,
                risk / self.possible.len().max(1) as f64,
            ),
            method: Method::Sampled,
        }
    }

    fn add(&mut self, component: usize, call: (u64, usize), happens: Happens) {
        self.possible[component] += happens.is_possible() as u64;
        if happens.is_certain() {
            self.certain[component] += 1;
            if self.examples.len() < EXAMPLES {
                self.examples.push(call);
            }
        }
    }
}

impl Tally {
    /// No calls yet, for the components at these steps.
    pub fn new(questions: impl IntoIterator<Item = Question>, outputs: Vec<usize>) -> Self {
        let count = |question: Question| {
            let is_per_call = question.event().is_some() || question == Question::Nan;
            let zeros = vec![0; if is_per_call { 1 } else { outputs.len().max(1) }];
            Count {
                question,
                possible: zeros.clone(),
                certain: zeros,
                examples: Vec::new(),
            }
        };
        Self {
            trials: 0,
            counts: questions.into_iter().map(count).collect(),
            outputs,
        }
    }

    pub fn count(&self, question: Question) -> Option<&Count> {
        self.counts.iter().find(|count| count.question == question)
    }

    /// What a batch must find for these counts.
    pub fn watch(&self) -> Watch {
        Watch {
            overflow: self.count(Question::Overflow).is_some(),
            underflow: self.count(Question::Underflow).is_some(),
            subnormal: self.count(Question::Subnormal).is_some(),
            error: self
                .counts
                .iter()
                .any(|count| count.question.is_about_error()),
        }
    }
}

impl Collector for Tally {
    fn collect(&mut self, number: u64, batch: &Batch, reference: Option<&Reference>) {
        self.trials += batch.trials();
        let outputs = self.outputs.iter().copied().enumerate();
        let doubted = batch
            .doubted
            .iter()
            .filter(|call| batch.counts(call.lane))
            .count() as u64;
        for count in &mut self.counts {
            let question = count.question;
            count.possible.iter_mut().for_each(|hits| *hits += doubted);
            let mut add = |component: usize, lane: usize, happens: Happens| {
                if batch.counts(lane) && !batch.doubts(lane) {
                    count.add(component, (number, lane), happens);
                }
            };
            match (question, reference) {
                (Question::Below(_) | Question::Above(_), _) => {
                    outputs.clone().for_each(|(component, step)| {
                        lanes_where(batch, step, question, &mut |lane| {
                            add(component, lane, Happens::Always)
                        });
                    })
                }
                (Question::Error(_) | Question::RelativeError(_), Some(reference)) => {
                    outputs.clone().for_each(|(component, step)| {
                        reference.lanes_over(batch, step, question, &mut |lane, happens| {
                            add(component, lane, happens)
                        });
                    });
                }
                _ => lanes_of_whole_call(batch, question)
                    .into_iter()
                    .for_each(|lane| add(0, lane, Happens::Always)),
            }
        }
    }

    fn work(&self) -> u64 {
        // A hit has its whole block looked through.
        let of_component =
            |&hits: &u64| HIT_COST * hits + LOOK_COST * (LANES as u64 * hits).min(self.trials);
        self.counts
            .iter()
            .flat_map(|count| &count.possible)
            .map(of_component)
            .sum()
    }

    fn merge(&mut self, other: Self) {
        self.trials += other.trials;
        for count in &mut self.counts {
            let Some(more) = other.count(count.question) else {
                continue;
            };
            count
                .possible
                .iter_mut()
                .zip(&more.possible)
                .for_each(|(sum, part)| *sum += part);
            count
                .certain
                .iter_mut()
                .zip(&more.certain)
                .for_each(|(sum, part)| *sum += part);
            count.examples.extend(&more.examples);
            // Stable, so that each batch's examples stay in the order in which they were found.
            count.examples.sort_by_key(|&(batch, _)| batch);
            count.examples.truncate(EXAMPLES);
        }
    }
}

/// The calls that raise the question's event, or else return a NaN. They come in their own order,
/// so that the first few are fair examples.
pub(crate) fn lanes_of_whole_call(batch: &Batch, question: Question) -> Vec<usize> {
    let mut lanes = Vec::new();
    match question.event() {
        Some(event) => lanes.extend(
            batch
                .raised
                .iter()
                .filter(|raised| raised.event == event)
                .map(|raised| raised.lane),
        ),
        None => batch
            .model
            .outputs
            .iter()
            .for_each(|&step| lanes_where(batch, step, question, &mut |lane| lanes.push(lane))),
    }
    lanes.sort();
    lanes.dedup();
    lanes
}

/// Visits the calls in which an output is below or above an end, or else is NaN.
fn lanes_where(batch: &Batch, step: usize, question: Question, visit: &mut dyn FnMut(usize)) {
    let (low, high) = match question {
        Question::Below(end) => (end, INF),
        Question::Above(end) => (-INF, end),
        _ => (-INF, INF),
    };
    let mut blocks = Vec::new();
    find_outside(batch.column(step), low, high, &mut blocks);
    for lane in batch.lanes_of(step, blocks) {
        let value = batch.value(step, lane);
        let is_hit = value < low || value > high || (value.is_nan() && question == Question::Nan);
        if is_hit && batch.runs(step, lane) {
            visit(lane);
        }
    }
}
