//! The value in question, as a formula over the few inputs and sums that it comes from.

use super::draft::{Draft, Rules, SHORT_SUM};
use super::state::{Kind, Reading};
use crate::Question;
use crate::arithmetic::judge::{error_of_result, of_result};
use crate::methods::tails::laws::{Node, Reach, Variable};
use crate::program::rounder::Rounder;
use crate::program::step::Action;

/// Where two sources have more inputs in common than this, neither is taken apart from the other.
const MAX_COMMON: usize = 4;
/// The most sources whose independence is looked into.
const MAX_SOURCES: usize = 5;
/// The work of one node.
const NODE_COST: u64 = 500;

/// A formula whose sources may depend on each other.
pub(crate) struct Inquiry {
    pub nodes: Vec<Node>,
    pub sources: Vec<Source>,
    /// If the last node is a sum before it is rounded, the largest value of its format.
    pub largest: Option<f64>,
    pub has_short_sums: bool,
}

pub(crate) struct Source {
    pub node: usize,
    pub variable: Variable,
    pub error: SourceError,
    /// For each other source, the reach of the terms that depend on it, if these are few.
    pub shared: Vec<Option<Reach>>,
}

#[derive(Clone, Copy)]
pub(crate) enum SourceError {
    AtMost(f64),
    /// That of rounding the input to this format.
    OfRounding(Rounder),
    Variable(Variable),
}

impl Reading<'_> {
    /// Whether the steps' ranges leave it open that a result breaks a limit.
    pub fn is_in_doubt(&self, question: Question, step: usize) -> bool {
        let error = match question.is_about_error() && !self.errors.is_empty() {
            true => error_of_result(&self.enclosure, &self.errors, step),
            false => f64::INFINITY,
        };
        of_result(question, self.range(step), error).is_possible()
    }

    /// With each short sum as a source, or else opened. `None` if the work runs out, or error is
    /// asked for and cannot be followed.
    pub fn inquiry(
        &mut self,
        step: usize,
        is_error: bool,
        keeps_short_sums: bool,
    ) -> Option<Inquiry> {
        let rules = Rules {
            keeps_short_sums,
            is_error,
            ..Rules::default()
        };
        let is_followed = || {
            !self.errors.is_empty()
                && self.steps[step]
                    .guard
                    .is_none_or(|guard| self.error(guard) == 0.0)
        };
        (!is_error || is_followed()).then_some(())?;
        let mut draft = Draft::default();
        draft.step(self, &rules, step);
        self.laws.work.spend(NODE_COST * draft.nodes.len() as u64)?;
        let steps: Vec<usize> = draft.sources.iter().map(|source| source.0).collect();
        let source = |&(step, node): &(usize, usize)| {
            let Node::Source(variable) = draft.nodes[node] else {
                return None;
            };
            let summary = self.summaries[step].as_ref();
            let error = match (
                self.steps[step].action,
                summary.and_then(|summary| summary.error),
            ) {
                _ if !is_error => SourceError::AtMost(0.0),
                (Action::Draw(_), _) if self.error(step) > 0.0 => {
                    SourceError::OfRounding(self.steps[step].rounder)
                }
                (_, Some(error)) => SourceError::Variable(error),
                // The error of a product is not that of its logarithm.
                _ if summary
                    .is_some_and(|summary| matches!(summary.kind, Kind::Logarithm { .. })) =>
                {
                    return None;
                }
                _ => SourceError::AtMost(self.error(step)),
            };
            let shared = |&other: &usize| {
                (steps.len() <= MAX_SOURCES && other != step).then(|| self.shared(step, other))?
            };
            Some(Source {
                node,
                variable,
                error,
                shared: steps.iter().map(shared).collect(),
            })
        };
        Some(Inquiry {
            sources: draft.sources.iter().map(source).collect::<Option<_>>()?,
            has_short_sums: steps.iter().any(|&step| {
                self.summaries[step]
                    .as_ref()
                    .is_some_and(|sum| sum.terms <= SHORT_SUM)
            }),
            largest: steps
                .contains(&step)
                .then_some(self.steps[step].rounder.max),
            nodes: draft.nodes,
        })
    }

    /// The reach of a source's terms that read inputs of `other`.
    fn shared(&self, step: usize, other: usize) -> Option<Reach> {
        let draws = [step as u32, other as u32];
        let support = |step: usize| {
            self.summaries[step]
                .as_ref()
                .map(|summary| summary.support.as_ref())
        };
        let (own, others) = (support(step), support(other));
        let (small, large) = match (own, others) {
            (Some(None), _) | (_, Some(None)) => return None,
            (None, None) => return Some(Reach::default()),
            (None, Some(Some(others))) => (&draws[..1], others),
            (Some(Some(own)), None) => (&draws[1..], own),
            (Some(Some(own)), Some(Some(others))) if own.steps.len() < others.steps.len() => {
                (&own.steps[..], others)
            }
            (Some(Some(own)), Some(Some(others))) => (&others.steps[..], own),
        };
        let mut looked = 0;
        let common = small
            .iter()
            .inspect(|_| looked += 1)
            .filter(|&&input| large.contains(input));
        let common = common.take(MAX_COMMON + 1).count();
        self.laws.work.add(600 * looked);
        match &self.summaries[step] {
            _ if common == 0 => Some(Reach::default()),
            Some(summary) if common <= MAX_COMMON => Some(summary.one_term.times(common as f64)),
            _ => None,
        }
    }
}
