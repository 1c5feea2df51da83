//! Bounds the probability of an event of a formula over a few variables.
//!
//! One variable is the pivot: intervals show where it is safe, and the rest of its range is
//! charged. Each other variable is cut, or else sliced if it is independent of the pivot.

use super::laws::{Key, Laws, Node, Variable, without_mishap};
use super::reading::{Inquiry, SourceError};
use crate::Question;
use crate::arithmetic::error::step_error;
use crate::arithmetic::interval::{INF, Interval, image};
use crate::arithmetic::judge::of_result;
use crate::program::builder::KeyMap;

/// The parts of a bound that the cuts may take, in the order in which they are tried.
const CUT_SHARES: [f64; 2] = [0.1, 0.9];
/// The most variables that are tried as the pivot.
const MAX_PIVOTS: usize = 4;
/// How often the search for a safe range starts anew, in what it has left over.
const SEARCH_DEPTH: usize = 2;
/// The work of one node, and of its error.
const NODE_COST: u64 = 260;
const ERROR_COST: u64 = 700;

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

struct Query<'q> {
    inquiry: &'q Inquiry,
    event: Event,
    /// The range of each node, and the most that its error is.
    values: Vec<Interval>,
    errors: Vec<f64>,
    is_error: bool,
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
            is_error: matches!(event, Event::Result(question) if question.is_about_error()),
        };
        let mut bound: f64 = 1.0;
        let pivots = 0..inquiry.sources.len().min(MAX_PIVOTS);
        let plans = (0..=depth).flat_map(|depth| CUT_SHARES.map(|share| (depth, share)));
        for ((depth, share), pivot) in
            plans.flat_map(|plan| pivots.clone().map(move |pivot| (plan, pivot)))
        {
            let sliced = sliced(inquiry, pivot, depth);
            if sliced.len() < depth || bound <= enough || laws.work.is_spent() {
                continue;
            }
            let cut = self.cut(laws, &mut query, pivot, &sliced, share * enough);
            if cut > 0.0 || share == CUT_SHARES[0] {
                bound = bound.min(cut + query.sliced(laws, pivot, &sliced, enough - cut));
            }
        }
        self.bounds.insert(key, bound);
        bound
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

/// At most `depth` sources that are independent of the pivot, but for some slop, and of each other.
fn sliced(inquiry: &Inquiry, pivot: usize, depth: usize) -> Vec<usize> {
    let mut sliced: Vec<usize> = Vec::new();
    // Later sources are nearer to the result, and so tend to matter more.
    for (index, source) in inquiry.sources.iter().enumerate().rev() {
        let is_apart = |&other: &usize| source.slops[other] == Some(0.0);
        if sliced.len() < depth && source.slops[pivot].is_some() && sliced.iter().all(is_apart) {
            sliced.push(index);
        }
    }
    sliced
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
        key.0.extend(
            source
                .slops
                .iter()
                .map(|slop| slop.map_or(u64::MAX, f64::to_bits)),
        );
        match &source.error {
            SourceError::AtMost(error) => key.0.extend([1, error.to_bits()]),
            SourceError::OfRounding(format) => key.0.extend([2, format.code().into()]),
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
        let slop = source.slops[pivot].unwrap_or(INF);
        laws.mean(
            &source.variable,
            slop,
            enough,
            laws.resolution.slices,
            &mut |laws, range| {
                self.values[source.node] = range;
                self.sliced(laws, pivot, rest, enough / 4.0)
            },
        )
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
            if let SourceError::OfRounding(format) = source.error {
                self.errors[source.node] =
                    (format.ulp(values[source.node].magnitude().hi) / 2.0).max(5e-324);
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
