//! Reads a question's probability off the laws.
//!
//! Where the steps in question have no law, the last steps before them that do have their tails
//! cut, and intervals go on from there. That holds however those steps depend on each other.

use super::law::{Law, Masses};
use super::plan::Entry;
use crate::arithmetic::interval::Interval;
use crate::arithmetic::judge::Judge;
use crate::arithmetic::marginal::TINY_MASS;
use crate::arithmetic::model::Model;
use crate::methods::cuts::central_box;
use crate::program::step::Event;
use crate::{Method, Probability, Question};
use std::collections::{BTreeMap, BTreeSet};

/// The part of a limit that is spent on ruling out the steps where nothing can happen.
const SCREENING_SHARE: f64 = 0.002;
/// The part of what is left of a limit that cut tails may use.
const CUT_SHARE: f64 = 0.8;

/// A question, sorted by what the plan knows.
pub(super) struct Query {
    pub question: Question,
    /// The steps in doubt that have a law, each with its recipe and whether that allows for its guard.
    known: Vec<(usize, bool)>,
    /// The steps in doubt that have none.
    unknown: Vec<usize>,
    /// The steps with a law that those read, each with its recipe.
    boundary: BTreeMap<usize, usize>,
    /// The probability of a call for which the screening does not speak.
    unscreened: f64,
}

impl Query {
    pub fn new(model: &Model, question: Question, limit: f64) -> Self {
        let plan = model.plan();
        let (draws, unscreened) = central_box(model, SCREENING_SHARE * limit);
        let mut judge = Judge::new(model, false);
        judge.run(&draws);
        let in_doubt = model
            .targets(question)
            .into_iter()
            .flatten()
            .filter(|&step| judge.at(question, step).is_possible());
        let mut owners: Vec<usize> = in_doubt
            .map(|step| {
                if let Entry::Inside(end) = plan.entries[step] {
                    end
                } else {
                    step
                }
            })
            .collect();
        owners.sort_unstable();
        owners.dedup();

        let (mut known, mut unknown) = (Vec::new(), Vec::new());
        // The law of a chain does not follow its partial results to zero.
        let misses_chains = question == Question::Subnormal
            || (question == Question::Underflow && model.program.flushes);
        let end_of = |entry: &Entry| {
            if let Entry::Inside(end) = *entry {
                Some(end)
            } else {
                None
            }
        };
        let chain_ends: BTreeSet<usize> = plan
            .entries
            .iter()
            .filter(|_| misses_chains)
            .filter_map(end_of)
            .collect();
        let mut is_blind = false;
        for step in owners {
            match plan.entries[step] {
                _ if chain_ends.contains(&step) => is_blind = true,
                Entry::Known {
                    on_path: Some(recipe),
                    ..
                } if question.event().is_some() => known.push((recipe, true)),
                Entry::Known { law, on_path } => known.push((
                    on_path.unwrap_or(law),
                    model.tape.steps[step].guard.is_none(),
                )),
                Entry::Inside(_) | Entry::Unknown => unknown.push(step),
            }
        }
        let cone = model.tape.cone(unknown.iter().copied());
        let readers = model
            .tape
            .steps
            .iter()
            .enumerate()
            .filter(|&(index, _)| cone[index] && plan.entries[index] == Entry::Unknown);
        let read = readers
            .flat_map(|(_, step)| step.operands())
            .filter(|&&step| model.tape.steps[step].constant.is_none());
        let boundary = read
            .filter_map(|&step| Some((step, plan.law(step)?)))
            .collect();
        Self {
            question,
            known,
            unknown,
            boundary,
            unscreened: if is_blind { 1.0 } else { unscreened },
        }
    }

    /// Whether finer laws keep making the answer sharper.
    pub fn is_direct(&self) -> bool {
        self.unknown.is_empty() || (self.is_union() && !self.known.is_empty())
    }

    /// Whether every step in doubt has a law.
    pub fn has_all_laws(&self) -> bool {
        self.unknown.is_empty()
    }

    /// The recipes whose laws it reads.
    pub fn recipes(&self) -> impl Iterator<Item = usize> {
        self.known
            .iter()
            .map(|known| known.0)
            .chain(self.boundary.values().copied())
    }

    pub fn answer(&self, model: &Model, laws: &[Law], limit: f64) -> Probability {
        let mut by_recipe = BTreeMap::new();
        let (mut floor, mut estimate, mut bound) = (0f64, 0.0, 0.0);
        for &(recipe, is_on_path) in &self.known {
            let masses = *by_recipe
                .entry(recipe)
                .or_insert_with(|| masses(&laws[recipe], self.question));
            let certain = if is_on_path { masses.certain } else { 0.0 };
            floor = floor.max(certain);
            estimate = self.combined(estimate, certain.sqrt() * masses.possible.sqrt());
            bound = self.combined(bound, masses.possible);
        }
        if !self.unknown.is_empty() {
            let room = if self.is_union() {
                limit - bound
            } else {
                limit
            };
            bound = self.combined(
                bound,
                if room > 0.0 {
                    self.beyond_cuts(model, laws, room)
                } else {
                    1.0
                },
            );
        }
        let finding =
            Probability::enclosed(floor, bound + self.unscreened + TINY_MASS, Method::Computed);
        finding.guessing(estimate, 1.0)
    }

    /// Whether the event is that of any step, rather than that of the worst.
    fn is_union(&self) -> bool {
        !matches!(self.question, Question::Below(_) | Question::Above(_))
    }

    fn combined(&self, a: f64, b: f64) -> f64 {
        if self.is_union() { a + b } else { a.max(b) }
    }

    /// Bounds the event at the unknown steps, with cuts that fit in `room`.
    fn beyond_cuts(&self, model: &Model, laws: &[Law], room: f64) -> f64 {
        let mut uses = BTreeMap::<usize, f64>::new();
        self.boundary
            .values()
            .for_each(|&recipe| *uses.entry(recipe).or_default() += 1.0);
        // Where all cuts add up, each law gets an equal part, so that an array cannot crowd out its sum.
        let most_cuts = self.charge(model, |_| 1.0).max(1.0);
        let tail = |count: f64| {
            CUT_SHARE * room
                / 2.0
                / if self.is_union() {
                    count * uses.len() as f64
                } else {
                    most_cuts
                }
        };
        let cuts: BTreeMap<usize, (Interval, f64)> = uses
            .iter()
            .map(|(&recipe, &count)| (recipe, laws[recipe].central(tail(count))))
            .collect();
        let (draws, _) = central_box(model, 0.0);
        let mut judge = Judge::new(model, false);
        for index in 0..model.tape.steps.len() {
            judge.enclosure.evaluate(index, &draws);
            if let Some((kept, _)) = self.boundary.get(&index).map(|recipe| cuts[recipe]) {
                let value = &mut judge.enclosure.values[index];
                *value = if self.stands_alone(model, index) {
                    Interval::ANYTHING
                } else {
                    *value
                };
                *value = value
                    .numbers()
                    .within(kept.lo, kept.hi)
                    .or_nan(value.nan && kept.nan);
            }
        }
        if judge.at_any(self.question, &self.unknown).is_possible() {
            1.0
        } else {
            self.charge(model, |recipe| cuts[&recipe].1)
        }
    }

    /// Whether a step's cut replaces its interval, so that it does not depend on the cuts before it.
    fn stands_alone(&self, model: &Model, step: usize) -> bool {
        !self.is_union()
            && model.tape.steps[step].guard.is_none()
            && self.boundary.contains_key(&step)
    }

    /// The cut mass that the event depends on, where each boundary step costs `cut` of its recipe.
    fn charge(&self, model: &Model, cut: impl Fn(usize) -> f64) -> f64 {
        let total: f64 = self.boundary.values().map(|&recipe| cut(recipe)).sum();
        if self.is_union() {
            return total;
        }
        // One component depends on few cuts. Counting one twice is safe.
        let mut charges = vec![0.0; model.tape.steps.len()];
        for (index, step) in model.tape.steps.iter().enumerate() {
            let inherited: f64 = step
                .operands()
                .iter()
                .chain(&step.guard)
                .map(|&used| charges[used])
                .sum();
            let own = self.boundary.get(&index).map_or(0.0, |&recipe| cut(recipe));
            charges[index] = if self.stands_alone(model, index) {
                own
            } else {
                total.min(inherited + own)
            };
        }
        self.unknown
            .iter()
            .map(|&step| charges[step])
            .fold(0.0, f64::max)
    }
}

fn masses(law: &Law, question: Question) -> Masses {
    match (question, question.event()) {
        (_, Some(Event::Overflow)) => law.overflow,
        (_, Some(Event::Underflow)) => law.underflow,
        (_, Some(Event::Subnormal)) => law.subnormal,
        (Question::Below(end), _) => law.probability(|value| value.is_below(end)),
        (Question::Above(end), _) => law.probability(|value| value.is_above(end)),
        _ => law.probability(Interval::is_nan),
    }
}
