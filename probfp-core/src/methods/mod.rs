//! The methods that bound a question's probability. Each is sound on its own, and knows no other's state.

pub(crate) mod cuts;
pub(crate) mod density;
pub(crate) mod gaps;
pub(crate) mod goal;
pub(crate) mod peaks;
pub(crate) mod sampling;
pub(crate) mod solver;
pub(crate) mod subdivision;
pub(crate) mod tails;

use crate::arithmetic::model::Model;
use solver::Solver;

/// How a method takes its turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pace {
    /// In passes that cannot be split. Each waits for a round of its size, and has a budget of its own.
    Passes,
    /// With a share of every round.
    Shares,
    /// With whole rounds, where it has hope.
    Rounds,
}

/// A method that refines what one interval evaluation leaves open.
pub(crate) struct Entry {
    pub pace: Pace,
    /// `None` if it does not apply to the model.
    pub start: for<'a> fn(&'a Model<'a>) -> Option<Box<dyn Solver + 'a>>,
}

/// In the order of their turns.
pub(crate) const METHODS: [Entry; 7] = [
    Entry {
        pace: Pace::Passes,
        start: |model| boxed(gaps::Gaps::new(model)),
    },
    Entry {
        pace: Pace::Passes,
        start: |model| boxed(peaks::Peaks::new(model)),
    },
    Entry {
        pace: Pace::Passes,
        start: |model| boxed(tails::Tails::new(model)),
    },
    Entry {
        pace: Pace::Passes,
        start: |model| boxed(cuts::Affine::new(model)),
    },
    Entry {
        pace: Pace::Shares,
        start: |model| boxed(subdivision::Subdivision::new(model, true)),
    },
    Entry {
        pace: Pace::Shares,
        start: |model| boxed(density::Density::new(model)),
    },
    Entry {
        pace: Pace::Rounds,
        start: |model| boxed(Some(sampling::Sampling::new(model))),
    },
];

fn boxed<'a>(solver: Option<impl Solver + 'a>) -> Option<Box<dyn Solver + 'a>> {
    Some(Box::new(solver?))
}
