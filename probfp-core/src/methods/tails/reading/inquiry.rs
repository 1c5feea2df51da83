//! The value in question, as a formula over the few inputs and sums that it comes from.

use super::draft::{Draft, Rules};
use super::state::{Kind, Reading};
use crate::Question;
use crate::arithmetic::judge::{error_of_result, of_result};
use crate::methods::tails::laws::{Node, Variable};
use crate::program::step::Action;
use probfp_runtime::Format;

/// Where two sources have more inputs in common than this, neither is taken apart from the other.
const MAX_COMMON: usize = 4;
/// The most sources whose independence is looked into.
const MAX_SOURCES: usize = 4;
/// The work of one node.
const NODE_COST: u64 = 900;

/// A formula whose sources may depend on each other.
pub(crate) struct Inquiry {
    pub nodes: Vec<Node>,
    pub sources: Vec<Source>,
    /// If the last node is a sum before it is rounded, the largest value of its format.
    pub largest: Option<f64>,
}

pub(crate) struct Source {
    pub node: usize,
    pub variable: Variable,
    pub error: SourceError,
    /// For each other source, how far at most this is from a copy that is independent of that one.
    pub slops: Vec<Option<f64>>,
}

#[derive(Clone, Copy)]
pub(crate) enum SourceError {
    AtMost(f64),
    /// That of rounding the input to this format.
    OfRounding(Format),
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

    /// `None` if the work runs out, or error is asked for and cannot be followed.
    pub fn inquiry(&mut self, step: usize, is_error: bool) -> Option<Inquiry> {
        let rules = Rules {
            keeps_short_sums: true,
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
                    SourceError::OfRounding(self.steps[step].rounder.format)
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
            let slop = |&other: &usize| {
                (steps.len() <= MAX_SOURCES && other != step).then(|| self.slop(step, other))?
            };
            Some(Source {
                node,
                variable,
                error,
                slops: steps.iter().map(slop).collect(),
            })
        };
        Some(Inquiry {
            sources: draft.sources.iter().map(source).collect::<Option<_>>()?,
            largest: self.summaries[step]
                .is_some()
                .then_some(self.steps[step].rounder.max),
            nodes: draft.nodes,
        })
    }

    /// With the inputs that it has in common with `other` drawn anew, a sum moves by at most
    /// the range of the terms that read them.
    fn slop(&self, step: usize, other: usize) -> Option<f64> {
        let draws = [step as u32, other as u32];
        let support = |step: usize| {
            self.summaries[step]
                .as_ref()
                .map(|summary| summary.support.as_ref())
        };
        let (own, others) = (support(step), support(other));
        let (small, large) = match (own, others) {
            (Some(None), _) | (_, Some(None)) => return None,
            (None, None) => return Some(0.0),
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
            _ if common == 0 => Some(0.0),
            Some(summary) if common <= MAX_COMMON => Some(common as f64 * summary.widest),
            _ => None,
        }
    }
}
