//! A question with what is known of it so far, and how much has to be known.

use crate::arithmetic::model::Model;
use crate::{Check, Method, Probability, Question};

/// Covers the `f64` rounding of the masses behind a rigorous bound.
const MASS_ERROR: f64 = 1e-7;
/// A floor that is further under its bound says nothing of where the truth lies between them.
const FAIR_RATIO: f64 = 1e-6;
/// An assumption that is less likely than this is met by no sample.
const LEAST_ASSUMED: f64 = 1e-30;

/// A probability to be pinned down.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    pub question: Question,
    /// Under this, it does not matter how small the probability is.
    pub limit: f64,
    /// Over the limit, how far the bound may stay above the floor, as a share of the floor.
    pub tolerance: f64,
    pub known: Probability,
    /// The most that the probability of a call that the graph does not describe can be.
    pub unread: f64,
    /// The floor and bound of the event at draws that `f64` cannot hold, which no method sees.
    unseen: (f64, f64),
    floor_method: Method,
    bound_method: Method,
}

impl Goal {
    /// The goal of telling on which side of `limit` the probability lies.
    pub fn new(question: Question, limit: f64) -> Self {
        Self {
            question,
            limit,
            tolerance: f64::INFINITY,
            known: Probability::enclosed(0.0, 1.0, Method::Proved),
            unread: 0.0,
            unseen: (0.0, 0.0),
            floor_method: Method::Proved,
            bound_method: Method::Proved,
        }
    }

    /// Like [`Self::new`], for the function rather than its graph: what the graph misses is charged.
    pub fn about(model: &Model, question: Question, limit: f64) -> Self {
        let draws = question
            .event()
            .map_or(Vec::new(), |event| model.unseen_draws(event));
        let any = -draws
            .iter()
            .map(|draw| (-draw.1).ln_1p())
            .sum::<f64>()
            .exp_m1()
            + 0.0;
        let is_unread = model.program.unread.is_some();
        Self {
            unread: f64::from(is_unread),
            unseen: match model.program.assumption {
                Some(_) => (0.0, any / LEAST_ASSUMED),
                None => (if is_unread { 0.0 } else { any }, any),
            },
            ..Self::new(question, limit)
        }
    }

    pub fn is_broken(&self) -> bool {
        self.known.floor > self.limit
    }

    pub fn is_kept(&self) -> bool {
        self.known.bound <= self.limit
    }

    pub fn is_open(&self) -> bool {
        let is_measured =
            self.is_broken() && self.known.bound / self.known.floor - 1.0 <= self.tolerance;
        !self.is_kept() && !is_measured
    }

    /// Takes in one method's finding about the graph.
    pub fn learn(&mut self, finding: Probability) {
        self.learn_with_unread(Probability {
            floor: (finding.floor - self.unread).max(0.0),
            bound: finding.bound + self.unread,
            margin: finding.margin + self.unread,
            ..finding
        });
    }

    /// Takes in a finding whose bound counts the unread calls, and whose floor does not.
    pub fn learn_with_unread(&mut self, finding: Probability) {
        let unseen = Probability::enclosed(self.unseen.0, self.unseen.1, finding.method);
        let finding = Probability {
            estimate: finding.estimate.max(unseen.estimate),
            margin: finding.margin + unseen.margin + finding.estimate.min(unseen.estimate),
            bound: (finding.bound + unseen.bound).min(1.0),
            floor: finding.floor.max(unseen.floor),
            ..finding
        };
        let known = &mut self.known;
        if finding.bound < known.bound {
            (known.bound, self.bound_method) = (finding.bound, finding.method);
        }
        if finding.floor > known.floor {
            (known.floor, self.floor_method) = (finding.floor, finding.method);
        }
        if finding.margin < known.margin {
            (known.estimate, known.margin) = (finding.estimate, finding.margin);
        }
        known.floor = known.floor.min(known.bound);
        *known = known.guessing(known.estimate, known.margin);
        known.method = if known.floor > self.limit {
            self.floor_method.max(self.bound_method)
        } else {
            self.bound_method
        };
    }

    pub fn check(&self) -> Check {
        Check {
            question: self.question,
            limit: self.limit,
            probability: self.known,
        }
    }
}

impl Probability {
    /// A probability between two sums of masses.
    pub(crate) fn enclosed(floor: f64, bound: f64, method: Method) -> Self {
        let bound = bound.min(1.0);
        let floor = floor.min(bound);
        // Tails fall about exponentially, so the truth lies near the geometric mean of fair ends.
        let estimate = if floor < FAIR_RATIO * bound {
            floor
        } else {
            floor.sqrt() * bound.sqrt()
        };
        Self {
            estimate,
            margin: bound - estimate,
            bound: (bound * (1.0 + MASS_ERROR)).min(1.0),
            floor: floor * (1.0 - MASS_ERROR),
            method,
        }
    }

    /// The same with another guess, as far as the floor and the bound allow it.
    pub(crate) fn guessing(self, guess: f64, margin: f64) -> Self {
        let estimate = guess.clamp(self.floor, self.bound);
        let reach = (self.bound - estimate).max(estimate - self.floor);
        Self {
            estimate,
            margin: reach.min(margin + (estimate - guess).abs()),
            ..self
        }
    }

    /// The greatest of several probabilities; that of nothing if there are none.
    pub(crate) fn greatest(findings: impl IntoIterator<Item = Self>) -> Self {
        let greater = |a: Self, b: Self| {
            let (a, b) = if a.estimate < b.estimate {
                (b, a)
            } else {
                (a, b)
            };
            Self {
                estimate: a.estimate,
                margin: a.margin.max(b.estimate + b.margin - a.estimate),
                bound: a.bound.max(b.bound),
                floor: a.floor.max(b.floor),
                method: a.method.max(b.method),
            }
        };
        findings
            .into_iter()
            .fold(Self::enclosed(0.0, 0.0, Method::Proved), greater)
    }
}
