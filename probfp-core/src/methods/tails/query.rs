//! Bounds the probability of an event of a formula over a few variables.
//!
//! One variable is the pivot: intervals show where it is safe, and the rest of its range is
//! charged. Each other variable is cut, or else sliced if it is independent of the pivot.

use super::laws::{Key, Laws, Node, Reach, Variable, without_mishap};
use super::reading::{Inquiry, SourceError};
use crate::Question;
use crate::arithmetic::error::step_error;
use crate::arithmetic::interval::{INF, Interval, image};
use crate::arithmetic::judge::of_result;
use crate::program::builder::KeyMap;

/// The parts of a bound that the cuts may take, in the order in which they are tried.
const CUT_SHARES: [f64; 3] = [0.1, 0.35, 0.9];
/// Other shares cannot help a bound that is this many times too high.
const FAR_OFF: f64 = 4.0;
/// The most variables that are tried as the pivot.
const MAX_PIVOTS: usize = 5;
/// How often the search for a safe range starts anew, in what it has left over.
const SEARCH_DEPTH: usize = 2;
/// The deviations within which a copy's own terms are taken to lie.
const CHEBYSHEV: f64 = 6.0;
/// The work of one node, and of its error.
const NODE_COST: u64 = 140;
const ERROR_COST: u64 = 390;

/// What happens at the formula's last node.
#[derive(Clone, Copy)]
pub(super) enum Event {
    /// Finite operands give a result that is not.
    Mishap,
    Result(Question),
}

/// The answers so far, at one resolution.
#[derive(Default)]
pub(super) struct Answers {
    bounds: KeyMap<Key, f64>,
    cuts: KeyMap<Key, Interval>,
}

/// What is done with each source. Those that are neither the pivot nor sliced are cut.
struct Plan {
    pivot: usize,
    sliced: Vec<usize>,
    bound: f64,
}

struct Query<'q> {
    inquiry: &'q Inquiry,
    event: Event,
    /// The range of each node, and the most that its error is.
    values: Vec<Interval>,
    errors: Vec<f64>,
    is_error: bool,
    /// The most slices of each variable.
    slices: usize,
}

impl Answers {
    /// It does no more than gets the bound to `enough`, and slices at most `depth` variables.
    pub fn bound(
        &mut self,
        laws: &mut Laws,
        inquiry: &Inquiry,
        event: Event,
        enough: f64,
        depth: usize,
    ) -> f64 {
        let key = key(inquiry, event, enough);
        if let Some(&known) = self.bounds.get(&key) {
            return known;
        }
        let mut query = Query {
            inquiry,
            event,
            values: vec![Interval::EMPTY; inquiry.nodes.len()],
            errors: vec![0.0; inquiry.nodes.len()],
            slices: 0,
            is_error: matches!(event, Event::Result(question) if question.is_about_error()),
        };
        let pivots = 0..inquiry.sources.len().min(MAX_PIVOTS);
        let mut plans: Vec<Plan> = pivots
            .map(|pivot| Plan {
                pivot,
                sliced: Vec::new(),
                bound: 1.0,
            })
            .collect();
        let mut bound: f64 = 1.0;
        for depth in 0..=depth {
            for plan in &mut plans {
                if bound > enough && !laws.work.is_spent() {
                    plan.bound = self.follow(laws, &mut query, plan, enough);
                    bound = bound.min(plan.bound);
                }
            }
            // The best plan so far goes on, with each way to slice one more variable.
            let best = plans.into_iter().min_by(|a, b| a.bound.total_cmp(&b.bound));
            plans = best.map_or(Vec::new(), |best| best.extended(inquiry, depth));
        }
        self.bounds.insert(key, bound);
        bound
    }

    /// A plan's best bound, over the shares that its cuts may take.
    fn follow(&mut self, laws: &mut Laws, query: &mut Query, plan: &Plan, enough: f64) -> f64 {
        let mut best: f64 = 1.0;
        query.slices = laws.resolution.slices / if plan.sliced.len() > 1 { 3 } else { 1 };
        for share in CUT_SHARES {
            let cut = self.cut(laws, query, plan.pivot, &plan.sliced, share * enough);
            best = best.min(cut + query.sliced(laws, plan.pivot, &plan.sliced, enough - cut));
            if best <= enough || cut == 0.0 || (best > FAR_OFF * enough && !plan.sliced.is_empty())
            {
                break;
            }
        }
        best
    }

    /// Bounds the probability that a variable is not negative.
    pub fn tail(&mut self, laws: &mut Laws, variable: &Variable, enough: f64) -> f64 {
        let mut key = Key(vec![0, enough.to_bits()]);
        key.variable(variable);
        *self
            .bounds
            .entry(key)
            .or_insert_with(|| laws.tail(variable, 1.0, 0.0, enough))
    }

    /// Cuts all errors and the other variables; gives the probability of what is cut off.
    fn cut(
        &mut self,
        laws: &mut Laws,
        query: &mut Query,
        pivot: usize,
        sliced: &[usize],
        allowed: f64,
    ) -> f64 {
        let sources = &query.inquiry.sources;
        let errors = sources
            .iter()
            .filter(|source| matches!(source.error, SourceError::Variable(_)));
        let count = sources.len() - 1 - sliced.len() + errors.count();
        let tail = allowed / (2 * count.max(1)) as f64;
        let mut central = |variable| {
            let mut key = Key(vec![tail.to_bits()]);
            key.variable(variable);
            *self
                .cuts
                .entry(key)
                .or_insert_with(|| laws.central(variable, tail))
        };
        for (index, source) in sources.iter().enumerate() {
            if index != pivot && !sliced.contains(&index) {
                query.values[source.node] = central(&source.variable);
            }
            query.errors[source.node] = match &source.error {
                SourceError::AtMost(error) => *error,
                SourceError::OfRounding(_) => INF,
                SourceError::Variable(error) => central(error).magnitude().hi,
            };
        }
        2.0 * count as f64 * tail
    }
}

impl Plan {
    /// The plans that also slice a source that is independent of the others, and of the pivot but
    /// for a few terms. Where no pivot has shown anything yet, each is tried.
    fn extended(&self, inquiry: &Inquiry, depth: usize) -> Vec<Self> {
        let mut plans = Vec::new();
        let is_tried = |&pivot: &usize| pivot == self.pivot || (depth == 0 && self.bound >= 1.0);
        for pivot in (0..inquiry.sources.len().min(MAX_PIVOTS)).filter(is_tried) {
            for (index, source) in inquiry.sources.iter().enumerate() {
                let is_apart = |&other: &usize| {
                    source.shared[other].is_some_and(|reach| reach.below + reach.above == 0.0)
                };
                if source.shared[pivot].is_some() && self.sliced.iter().all(is_apart) {
                    plans.push(Self {
                        pivot,
                        sliced: [&self.sliced[..], &[index]].concat(),
                        bound: 1.0,
                    });
                }
            }
        }
        plans
    }
}

fn key(inquiry: &Inquiry, event: Event, enough: f64) -> Key {
    let (kind, number) = match event {
        Event::Result(Question::Below(end)) => (1, end),
        Event::Result(Question::Above(end)) => (2, end),
        Event::Result(Question::Error(error)) => (3, error),
        Event::Result(Question::RelativeError(error)) => (4, error),
        Event::Result(_) => (5, 0.0),
        Event::Mishap => (6, inquiry.largest.unwrap_or(INF)),
    };
    let mut key = Key(vec![
        kind,
        number.to_bits(),
        enough.to_bits(),
        inquiry.nodes.len() as u64,
    ]);
    key.nodes(&inquiry.nodes);
    for source in &inquiry.sources {
        for shared in &source.shared {
            let numbers = shared.map_or([INF; 3], |reach| [reach.below, reach.above, reach.usual]);
            key.0.extend(numbers.map(f64::to_bits));
        }
        match &source.error {
            SourceError::AtMost(error) => key.0.extend([1, error.to_bits()]),
            SourceError::OfRounding(rounder) => key.0.extend([2, rounder.format.code().into()]),
            SourceError::Variable(error) => key.variable(error),
        }
    }
    key
}

impl Query<'_> {
    fn sliced(&mut self, laws: &mut Laws, pivot: usize, sliced: &[usize], enough: f64) -> f64 {
        let [first, rest @ ..] = sliced else {
            let variable = &self.inquiry.sources[pivot].variable;
            let usual = laws.usual(variable);
            return self.charge(laws, pivot, variable.range, usual, enough, SEARCH_DEPTH);
        };
        let source = &self.inquiry.sources[*first];
        let Some(Reach {
            below,
            above,
            usual,
        }) = source.shared[pivot]
        else {
            return 1.0;
        };
        // A copy has the shared inputs drawn anew. By Chebyshev's inequality, its own terms for
        // them are mostly near their centres, whatever the rest does.
        let near = CHEBYSHEV * usual;
        let slop = Interval::new(-below - near.min(above), above + near.min(below));
        let mostly = if near < above.max(below) {
            1.0 - CHEBYSHEV.powi(-2)
        } else {
            1.0
        };
        let slices = self.slices;
        let given = &mut |laws: &mut Laws, range| {
            self.values[source.node] = range;
            self.sliced(laws, pivot, rest, enough / 4.0)
        };
        laws.mean(&source.variable, slop, mostly * enough, slices, given) / mostly
    }

    /// Bounds the probability that the pivot lies in `range` and the event happens.
    fn charge(
        &mut self,
        laws: &mut Laws,
        pivot: usize,
        range: Interval,
        usual: (f64, f64),
        enough: f64,
        depth: usize,
    ) -> f64 {
        let (source, (centre, spread)) = (&self.inquiry.sources[pivot], usual);
        let mut is_safe = |laws: &Laws, lo: f64, hi: f64| {
            self.values[source.node] = Interval::new(lo, hi);
            !self.may_happen(laws)
        };
        if is_safe(laws, range.lo, range.hi) {
            return 0.0;
        }
        let seeds = [
            centre + 0.3 * spread,
            centre - 0.3 * spread,
            range.lo.midpoint(range.hi),
            source.variable.range.lo,
            source.variable.range.hi,
        ];
        let mut seeds = seeds
            .into_iter()
            .filter(|seed| depth > 0 && (range.lo..=range.hi).contains(seed));
        let Some(seed) = seeds.find(|&seed| is_safe(laws, seed, seed)) else {
            return laws.mass(&source.variable, range, enough / 2.0);
        };
        let low = frontier(seed, range.lo, spread, &mut |end| is_safe(laws, end, seed));
        let high = frontier(seed, range.hi, spread, &mut |end| is_safe(laws, seed, end));
        let sides = [
            Interval::new(range.lo, low.next_down()),
            Interval::new(high.next_up(), range.hi),
        ];
        let mut total = 0.0;
        for side in sides.into_iter().filter(|side| side.has_numbers()) {
            let mass = laws.mass(&source.variable, side, enough / 2.0);
            total += match mass > enough / 2.0 {
                true => mass.min(self.charge(laws, pivot, side, usual, enough, depth - 1)),
                false => mass,
            };
        }
        total.min(1.0)
    }

    /// Whether the event is possible with the sources in their present ranges.
    fn may_happen(&mut self, laws: &Laws) -> bool {
        let (nodes, values) = (self.inquiry.nodes.as_slice(), self.values.as_mut_slice());
        laws.work
            .add(nodes.len() as u64 * (NODE_COST + if self.is_error { ERROR_COST } else { 0 }));
        for source in self.inquiry.sources.iter().filter(|_| self.is_error) {
            if let SourceError::OfRounding(rounder) = &source.error {
                self.errors[source.node] = rounder.most_error(values[source.node].magnitude().hi);
            }
        }
        let (mut has_mishap, mut index) = (false, 0);
        while index < nodes.len() {
            match &nodes[index] {
                // A source may hold either zero.
                Node::Source(_) => {
                    values[index] = Interval::ANYTHING
                        .numbers()
                        .within(values[index].lo, values[index].hi)
                }
                Node::Scale => values[index] = Interval::ANYTHING,
                Node::Bounded(range, error) => {
                    (values[index], self.errors[index]) = (*range, *error)
                }
                Node::Apply(step) => {
                    let [a, b, c] = step.operands;
                    let operands = [values[a], values[b], values[c]];
                    let value = image(step, &operands).0;
                    has_mishap = !value.is_finite();
                    let is_set_apart =
                        has_mishap && operands.iter().all(|operand| operand.is_finite());
                    values[index] = if is_set_apart {
                        without_mishap(value, step)
                    } else {
                        value
                    };
                    if self.is_error && !step.is_given {
                        let errors = [self.errors[a], self.errors[b], self.errors[c]];
                        self.errors[index] = step_error(step, operands, values[index], errors);
                    }
                }
            }
            index += 1;
        }
        let value = values[index - 1];
        match (self.event, self.inquiry.largest) {
            (Event::Mishap, Some(largest)) => value.magnitude().hi >= largest,
            (Event::Mishap, None) => has_mishap,
            (Event::Result(question), _) => {
                of_result(question, value, self.errors[index - 1]).is_possible()
            }
        }
    }
}

/// About the farthest point from `safe` towards `end` up to which all is safe. The search is even
/// in the order of `f64`, so it finds a pole at any scale.
fn frontier(mut safe: f64, mut end: f64, spread: f64, is_safe: &mut dyn FnMut(f64) -> bool) -> f64 {
    if is_safe(end) {
        return end;
    }
    let rank = |x: f64| {
        if x < 0.0 {
            -((-x).to_bits() as i64)
        } else {
            x.abs().to_bits() as i64
        }
    };
    while (end - safe).abs() > 5e-4 * spread.min(safe.abs()) {
        let middle = rank(safe).midpoint(rank(end));
        let middle = f64::from_bits(middle.unsigned_abs()).copysign(middle as f64);
        if middle == safe || middle == end {
            break;
        }
        *if is_safe(middle) { &mut safe } else { &mut end } = middle;
    }
    safe
}
