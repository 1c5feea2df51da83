//! Tells whether a question's event happens in a box of inputs.

use crate::Question;
use crate::arithmetic::affine;
use crate::arithmetic::error::worst_errors;
use crate::arithmetic::interval::{Enclosure, Happens, INF, Interval};
use crate::arithmetic::model::Model;
use crate::program::step::Event;

/// How values are enclosed.
#[derive(Clone, Copy)]
pub(crate) enum Arithmetic {
    Interval,
    /// Tighter for linear code, at a cost that grows with the square of its length.
    Affine,
}

/// An interval evaluation, with error bounds where the question needs them.
pub(crate) struct Judge<'a> {
    model: &'a Model<'a>,
    pub enclosure: Enclosure<'a>,
    errors: Option<Vec<f64>>,
}

impl<'a> Judge<'a> {
    pub fn new(model: &'a Model<'a>, is_about_error: bool) -> Self {
        let errors = is_about_error.then(|| vec![0.0; model.tape.steps.len()]);
        Self {
            model,
            enclosure: Enclosure::new(&model.tape),
            errors,
        }
    }

    /// The work of one `run`.
    pub fn cost(&self) -> u64 {
        self.model.tape.steps.len() as u64
            * Enclosure::STEP_COST
            * if self.errors.is_some() { 4 } else { 1 }
    }

    /// Evaluates the box in which each input's real draw lies in its entry of `draws`.
    pub fn run(&mut self, draws: &[Interval]) {
        self.run_with(Arithmetic::Interval, draws);
    }

    pub fn run_with(&mut self, arithmetic: Arithmetic, draws: &[Interval]) {
        match arithmetic {
            Arithmetic::Interval => self.enclosure.run(draws),
            Arithmetic::Affine => affine::run(&mut self.enclosure, draws),
        }
        if let Some(errors) = &mut self.errors {
            worst_errors(self.model, &self.enclosure, errors);
        }
    }

    /// Whether the event happens at one step.
    pub fn at(&self, question: Question, step: usize) -> Happens {
        let value = self.enclosure.values.as_slice()[step];
        let happens = match (question, &self.errors) {
            (Question::Overflow, _) => self.enclosure.raises(step, Event::Overflow),
            (Question::Underflow, _) => self.enclosure.raises(step, Event::Underflow),
            (Question::Subnormal, _) => self.enclosure.raises(step, Event::Subnormal),
            (_, Some(errors)) => of_result(
                question,
                value,
                error_of_result(&self.enclosure, errors, step),
            ),
            (_, None) => of_result(question, value, INF),
        };
        self.enclosure.on_path(step, happens)
    }

    /// Whether the box may hold a call that the graph does not describe. [`Self::at`] is about the graph alone.
    pub fn may_be_unread(&self, question: Question) -> bool {
        // An error also needs the way that real arithmetic takes.
        let errors = self.errors.as_ref().filter(|_| question.is_about_error());
        let may_hold = |step: usize| {
            self.enclosure.values[step].hi == 1.0 || errors.is_some_and(|errors| errors[step] > 0.0)
        };
        self.model
            .program
            .unread
            .is_some_and(|node| may_hold(node.index()))
    }

    /// Whether the event happens at any of these steps.
    pub fn at_any(&self, question: Question, steps: &[usize]) -> Happens {
        steps
            .iter()
            .map(|&step| self.at(question, step))
            .max()
            .unwrap_or(Happens::Never)
    }
}

/// The most that a result's error is. It is infinite where real arithmetic may return no number.
pub(crate) fn error_of_result(enclosure: &Enclosure, errors: &[f64], step: usize) -> f64 {
    match enclosure.tape.steps.as_slice()[step].guard {
        Some(guard) if errors[guard] > 0.0 && !enclosure.values[step].is_empty() => INF,
        _ => errors[step],
    }
}

/// Whether a question's event happens to a result in this range, with at most this error.
#[inline(always)]
pub(crate) fn of_result(question: Question, value: Interval, error: f64) -> Happens {
    let allowed = match question {
        Question::Overflow | Question::Underflow | Question::Subnormal => return Happens::Maybe,
        Question::Nan => return value.is_nan(),
        Question::Below(end) => return value.is_below(end),
        Question::Above(end) => return value.is_above(end),
        Question::Error(limit) => limit,
        Question::RelativeError(limit) => limit * (value.magnitude().lo - error).max(0.0),
    };
    Happens::new(
        !value.is_finite() || error == INF || error > allowed,
        value.lo == INF || value.hi == -INF,
    )
}
