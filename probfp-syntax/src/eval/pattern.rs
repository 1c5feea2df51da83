//! Matches values against patterns.

use super::memory::{Located, Step};
use super::value::{FALSE, TRUE, Truth, Value};
use super::{Flow, Machine};
use crate::syntax::Operator;
use crate::tree::{Binding, Expr, Pattern};

impl Machine {
    /// Matches a pattern that cannot fail against a value that it owns.
    pub(super) fn bind(&mut self, pattern: &Pattern, value: Value) -> Flow<()> {
        match pattern {
            Pattern::Bind {
                local,
                typed,
                binding: Binding::Value,
                inner: None,
                ..
            } => {
                let cell = self.frame.base + local.slot;
                let value = if self.keeping.is_active() {
                    self.bound(*local, value, self.ty(*typed))?
                } else {
                    value
                };
                self.reuse(cell, value);
                if self.drops.are_about {
                    self.own(cell, self.ty(*typed))
                } else {
                    Ok(())
                }
            }
            _ if pattern.borrows_subject() => {
                let place = self.lend(value);
                self.matches(pattern, Located::behind(place, true))
                    .map(drop)
            }
            _ => self.matches(pattern, Located::Value(value)).map(drop),
        }
    }

    /// `let pattern;`.
    pub(super) fn declare_unset(&mut self, pattern: &Pattern) -> Flow<()> {
        match pattern {
            Pattern::Bind { typed, .. } if self.needs_drop(self.ty(*typed))? => {
                self.drops.are_about = true;
                self.bind(pattern, Value::Moved)
            }
            Pattern::Bind { .. } => self.bind(pattern, Value::Unset),
            Pattern::Or(alternatives) => self.declare_unset(&alternatives[0]),
            _ => pattern
                .parts()
                .into_iter()
                .try_for_each(|part| self.declare_unset(part)),
        }
    }

    /// Where the subject matches. The pattern's variables are bound for that case.
    pub(super) fn matches(&mut self, pattern: &Pattern, subject: Located) -> Flow<Truth> {
        match pattern {
            Pattern::Wild => Ok(TRUE),
            Pattern::Bind {
                local,
                typed,
                binding,
                inner,
                ..
            } => {
                if self.drops.are_about && self.needs_drop(self.ty(*typed))? {
                    return self.refuse(
                        "a pattern that moves out something to drop cannot be analysed",
                        "bind it whole with `let`, or match on a reference",
                    );
                }
                let holds = inner
                    .as_ref()
                    .map_or(Ok(TRUE), |inner| self.matches(inner, subject.clone()))?;
                let value = match (binding, subject) {
                    (Binding::Mutable, Located::Place(place)) => place.into_value(),
                    (Binding::Mutable, Located::Value(value)) => {
                        return self.mismatch(&value, "a place that can change");
                    }
                    (_, Located::Place(place)) => {
                        let ty = self.ty(*typed);
                        self.note_move(
                            &place,
                            if *binding == Binding::Shared {
                                ty.arguments[0]
                            } else {
                                ty
                            },
                        );
                        self.load(&place)?
                    }
                    (_, Located::Value(value)) => value,
                };
                let value = if self.keeping.is_active() {
                    self.bound(*local, value, self.ty(*typed))?
                } else {
                    value
                };
                self.reuse(self.frame.base + local.slot, value);
                Ok(holds)
            }
            Pattern::Deref { is_mutable, inner } => self
                .value_of(subject)
                .and_then(|reference| self.matches(inner, Located::behind(reference, *is_mutable))),
            Pattern::Fields(variant, fields) => {
                let holds = match self.value_of(subject.clone())? {
                    Value::Record(_) | Value::Unit => TRUE,
                    value @ Value::Variants(_) => value.is_variant(*variant),
                    other => return self.mismatch(&other, "a value that fits the pattern"),
                };
                self.all(
                    holds,
                    &subject,
                    fields
                        .iter()
                        .map(|(index, inner)| (Step::Field(*variant, *index), inner)),
                )
            }
            Pattern::Slice {
                before,
                rest,
                after,
            } => {
                let len = self
                    .value_of(subject.clone())
                    .and_then(|value| self.list(value))?
                    .len();
                let Some(spare) = len
                    .checked_sub(before.len() + after.len())
                    .filter(|&spare| spare == 0 || rest.is_some())
                else {
                    return Ok(FALSE);
                };
                let elements = (0..)
                    .zip(before)
                    .chain((len - after.len()..).zip(after))
                    .map(|(index, inner)| (Step::Index(index), inner));
                self.all(
                    TRUE,
                    &subject,
                    elements.chain(
                        rest.as_deref()
                            .map(|rest| (Step::Window(before.len(), spare), rest)),
                    ),
                )
            }
            Pattern::Equal(expected) => {
                let (value, expected) = (self.value_of(subject)?, self.operand(expected)?);
                self.is_identical(&value, &expected)
            }
            Pattern::Range {
                start,
                end,
                is_inclusive,
            } => {
                let value = self.value_of(subject)?;
                let above = self.compare_with(Operator::Ge, &value, start.as_deref())?;
                let below = self.compare_with(
                    if *is_inclusive {
                        Operator::Le
                    } else {
                        Operator::Lt
                    },
                    &value,
                    end.as_deref(),
                )?;
                self.and(above, below)
            }
            Pattern::Or(alternatives) if pattern.binds() => self
                .first_of(alternatives, &mut |machine, alternative| {
                    machine.matches(alternative, subject.clone())
                }),
            Pattern::Or(alternatives) => alternatives.iter().try_fold(FALSE, |any, alternative| {
                self.matches(alternative, subject.clone())
                    .and_then(|holds| self.or(any, holds))
            }),
            Pattern::Unread(refusal) => Err(self.blame(refusal)),
        }
    }

    /// Tries each alternative where those before it have failed.
    pub(super) fn first_of(
        &mut self,
        alternatives: &[Pattern],
        attempt: &mut dyn FnMut(&mut Self, &Pattern) -> Flow<Truth>,
    ) -> Flow<Truth> {
        let Some((first, rest)) = alternatives.split_first() else {
            return Ok(FALSE);
        };
        let holds = attempt(self, first)?;
        if rest.is_empty() {
            return Ok(holds);
        }
        let any = self.branch(
            holds,
            |_| Ok(Value::Bool(TRUE)),
            |machine| machine.first_of(rest, attempt).map(Value::Bool),
        )?;
        self.truth(&any)
    }

    fn compare_with(
        &mut self,
        operator: Operator,
        value: &Value,
        other: Option<&Expr>,
    ) -> Flow<Truth> {
        let Some(other) = other else { return Ok(TRUE) };
        self.operand(other)
            .and_then(|other| self.compare(operator, value.clone(), other))
    }

    fn all<'a>(
        &mut self,
        mut all: Truth,
        subject: &Located,
        parts: impl Iterator<Item = (Step, &'a Pattern)>,
    ) -> Flow<Truth> {
        for (step, pattern) in parts {
            if all != FALSE && !matches!(pattern, Pattern::Wild) {
                let holds = self
                    .within(subject.clone(), step)
                    .and_then(|part| self.matches(pattern, part))?;
                all = self.and(all, holds)?;
            }
        }
        Ok(all)
    }

    /// Whether a value matches a constant, part for part.
    fn is_identical(&mut self, value: &Value, constant: &Value) -> Flow<Truth> {
        let (start, pairs): (Truth, Vec<(&Value, &Value)>) = match (value, constant) {
            (Value::Unit, _) => return Ok(TRUE),
            (Value::List(a), Value::List(b)) => (
                Truth::Known(a.len() == b.len()),
                a.iter().zip(b.iter()).collect(),
            ),
            (Value::Record(a), Value::Record(b)) => (TRUE, a.iter().zip(b.iter()).collect()),
            (Value::Variants(_), Value::Variants(cases)) if cases.len() == 1 => {
                match value.case(cases[0].variant) {
                    Some(case) => (
                        case.holds,
                        case.fields.iter().zip(&cases[0].fields).collect(),
                    ),
                    None => return Ok(FALSE),
                }
            }
            _ => return self.compare(Operator::Eq, value.clone(), constant.clone()),
        };
        pairs.into_iter().try_fold(start, |all, (a, b)| {
            self.is_identical(a, b)
                .and_then(|holds| self.and(all, holds))
        })
    }
}
