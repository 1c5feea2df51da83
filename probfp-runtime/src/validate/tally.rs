//! Counts events, and tests the counts against the contract and the analysis' figures.

use super::call::Component;
use super::graph::Events;
use crate::{Wide, binomial_lower, binomial_upper};
use core::fmt;
use std::collections::BTreeMap;
use std::format;
use std::string::String;

/// An event of one call.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// Something overflows.
    Overflow,
    /// Something is rounded to zero.
    Underflow,
    /// An input or an operation gives a subnormal.
    Subnormal,
    /// Any component of the result is NaN.
    Nan,
    /// A component is less than this.
    Below(f64),
    /// A component is greater than this.
    Above(f64),
    /// A component's absolute error is greater than this.
    Error(f64),
    /// A component's relative error is greater than this.
    RelativeError(f64),
}

impl Event {
    /// Whether it takes a reference in real arithmetic to see it.
    pub(super) fn is_error(self) -> bool {
        matches!(self, Self::Error(_) | Self::RelativeError(_))
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overflow => f.write_str("overflow"),
            Self::Underflow => f.write_str("underflow"),
            Self::Subnormal => f.write_str("a subnormal"),
            Self::Nan => f.write_str("NaN"),
            Self::Below(end) => write!(f, "a result below {end:?}"),
            Self::Above(end) => write!(f, "a result above {end:?}"),
            Self::Error(size) => write!(f, "an error above {size:e}"),
            Self::RelativeError(size) => write!(f, "a relative error above {size:e}"),
        }
    }
}

/// What the contract and the analysis say of an event's probability, for the worst component.
#[derive(Clone, Copy, Debug)]
pub struct Prediction {
    /// The event.
    pub event: Event,
    /// The most that the contract allows.
    pub limit: f64,
    /// The least that the analysis allows.
    pub floor: f64,
    /// The most that the analysis allows.
    pub bound: f64,
}

/// What one call did.
pub struct Observation<'a> {
    pub results: &'a [Component],
    pub events: Events,
    /// What each of the results should be. Only errors need it.
    pub reference: &'a [Wide],
}

/// The counts of one event.
pub struct Tally {
    pub prediction: Prediction,
    /// By the place of the component. An event of the whole call has but one.
    hits: BTreeMap<u64, u64>,
    /// The most components that a call has had.
    components: usize,
    /// Calls of which it cannot be told.
    unknown: u64,
}

impl Tally {
    pub fn new(prediction: Prediction) -> Self {
        Self {
            prediction,
            hits: BTreeMap::new(),
            components: 1,
            unknown: 0,
        }
    }

    pub fn add_unknown(&mut self) {
        self.unknown += 1;
    }

    pub fn add(&mut self, seen: &Observation) {
        let is_hit = match self.prediction.event {
            Event::Overflow => seen.events.overflow,
            Event::Underflow => seen.events.underflow,
            Event::Subnormal => seen.events.subnormal,
            Event::Nan => seen.results.iter().any(|result| result.value.is_nan()),
            _ => return self.add_components(seen),
        };
        if is_hit {
            *self.hits.entry(0).or_default() += 1;
        }
    }

    fn add_components(&mut self, seen: &Observation) {
        // `while` and indices, since this runs unoptimised.
        let (mut index, mut is_unknown) = (0, false);
        while index < seen.results.len() {
            let Component { place, value, .. } = seen.results[index];
            let is_hit = match self.prediction.event {
                Event::Below(end) => Some(value < end),
                Event::Above(end) => Some(value > end),
                Event::Error(size) => errs(value, seen.reference[index], size, 0.0),
                Event::RelativeError(size) => errs(value, seen.reference[index], 0.0, size),
                Event::Overflow | Event::Underflow | Event::Subnormal | Event::Nan => None,
            };
            match is_hit {
                Some(true) => *self.hits.entry(place).or_default() += 1,
                Some(false) => {}
                None => is_unknown = true,
            }
            index += 1;
        }
        self.unknown += is_unknown as u64;
        if index > self.components {
            self.components = index;
        }
    }

    /// Whether the counts show the probability to be over `most`. They do so wrongly with a chance
    /// of at most `risk`.
    pub fn exceeds(&self, most: f64, calls: u64, risk: f64) -> bool {
        let components = self.components.max(self.hits.len());
        binomial_lower(self.worst(), calls, risk / components as f64) > most
    }

    /// The same for a probability under `least`.
    pub fn is_under(&self, least: f64, calls: u64, risk: f64) -> bool {
        binomial_upper((self.worst() + self.unknown).min(calls), calls, risk) < least
    }

    fn worst(&self) -> u64 {
        self.hits.values().copied().max().unwrap_or(0)
    }

    pub fn describe(&self, calls: u64) -> String {
        let (event, hits) = (self.prediction.event, self.worst());
        format!(
            "{event} in {hits} of {calls} calls ({:.2e})",
            hits as f64 / calls as f64
        )
    }
}

/// Whether `value` misses `real` by more than is allowed. `None` where real arithmetic gave no number.
fn errs(value: f64, real: Wide, absolute: f64, relative: f64) -> Option<bool> {
    if !real.hi.is_finite() {
        return None;
    }
    let error = (Wide::exact(value) - real).hi.abs();
    Some(!value.is_finite() || error > absolute + relative * real.hi.abs())
}
