//! Evaluates blocks, branches, loops, jumps and assertions.

use super::memory::Located;
use super::places::Access;
use super::value::{FALSE, TRUE, Truth, Value};
use super::{Flow, Machine, Stop};
use crate::limits::ITERATIONS;
use crate::tree::{Arm, Binding, Block, Expr, Kind, Pattern, Statement};
use probfp_core::Unrolling;

impl Machine {
    pub(super) fn control(&mut self, kind: &Kind) -> Flow<Value> {
        match kind {
            Kind::Block(
                block @ Block {
                    label: Some(label), ..
                },
            ) => self.catch(*label, |machine| machine.block(block)),
            Kind::Block(block) => self.block(block),
            Kind::And(sides) => {
                let holds = self.condition(&sides[0])?;
                self.when(holds, Value::Bool(FALSE), |machine| {
                    machine.condition(&sides[1]).map(Value::Bool)
                })
            }
            Kind::Or(sides) => {
                let holds = self.condition(&sides[0])?;
                self.branch(
                    holds,
                    |_| Ok(Value::Bool(TRUE)),
                    |machine| machine.condition(&sides[1]).map(Value::Bool),
                )
            }
            Kind::Let(pattern, subject, spill) => self
                .subject(subject, *spill, [pattern])
                .and_then(|subject| self.matches(pattern, subject))
                .map(Value::Bool),
            Kind::If(parts, otherwise) => {
                let holds = self.condition(&parts[0])?;
                self.branch(
                    holds,
                    |machine| machine.eval(&parts[1]),
                    |machine| machine.eval_optional(otherwise.as_deref()),
                )
            }
            // A guard may change what later arms bind.
            Kind::Match(subject, _, arms)
                if arms.iter().any(|arm| arm.guard.is_some())
                    && !arms.iter().any(|arm| {
                        arm.pattern.borrows_subject()
                            || subject.is_overloaded() && arm.pattern.binds_mutably()
                    }) =>
            {
                self.locate_leaving(subject, Access::Read)
                    .and_then(|subject| self.arms(&subject, arms))
            }
            Kind::Match(subject, spill, arms) => self
                .subject(subject, *spill, arms.iter().map(|arm| &arm.pattern))
                .and_then(|subject| self.arms(&subject, arms)),
            Kind::For {
                label,
                pattern,
                items,
                body,
                may_leave,
            } => {
                let items = self
                    .eval(items)
                    .and_then(|value| self.adapt(value, self.ty(items.typed)))?;
                self.catch(*label, |machine| {
                    machine.for_each(items, *may_leave, |machine, item| {
                        machine.catch(label + 1, |machine| {
                            machine
                                .bind(pattern, item)
                                .and_then(|()| machine.eval(body))
                        })
                    })
                })
            }
            Kind::While {
                label,
                condition,
                body,
            } => self.catch(*label, |machine| {
                machine.while_loop(*label, condition.as_deref(), body)
            }),
            Kind::Jump(label, value) => self
                .eval_optional(value.as_deref())
                .and_then(|value| self.jump(*label, value)),
            Kind::Aside {
                operand,
                has_effect,
                ..
            } if !has_effect.get() && !self.names_pointer(operand) => Ok(Value::Unit),
            Kind::Aside {
                may_be_skipped: true,
                ..
            } => self.refuse(
                "this argument may change a variable, and runs only at some levels of logging",
                "move it to a statement of its own",
            ),
            Kind::Aside { operand, .. } => self
                .check_formats_quietly(self.ty(operand.typed))
                .and_then(|()| self.eval(operand))
                .map(|_| Value::Unit),
            Kind::Failure {
                operand,
                has_effect,
            } if has_effect.get() => self.eval(operand),
            Kind::Failure { operand, .. } => self.leniently(|machine| machine.eval(operand)),
            _ => self.panic("every call reaches this panic"),
        }
    }

    fn eval_optional(&mut self, expr: Option<&Expr>) -> Flow<Value> {
        expr.map_or(Ok(Value::Unit), |expr| self.eval(expr))
    }

    fn condition(&mut self, expr: &Expr) -> Flow<Truth> {
        self.operand(expr).and_then(|value| self.truth(&value))
    }

    pub(super) fn truth(&mut self, value: &Value) -> Flow<Truth> {
        match self.deref(value.clone())? {
            Value::Bool(truth) => Ok(truth),
            other => self.mismatch(&other, "a `bool`"),
        }
    }

    fn block(&mut self, block: &Block) -> Flow<Value> {
        let value = self.scoped(|machine| {
            let outer = machine.graph.guard();
            for statement in &block.statements {
                machine.after_exits(outer, |machine| match statement {
                    Statement::Expr(expr) => machine
                        .eval(expr)
                        .and_then(|value| machine.discard(value, expr)),
                    Statement::Let {
                        pattern,
                        value,
                        otherwise,
                    } => machine.declaration(pattern, value.as_ref(), otherwise.as_deref()),
                })?;
            }
            machine.after_exits(outer, |machine| {
                machine.eval_optional(block.tail.as_deref())
            })
        })?;
        // Variables that have ended need no selects where paths meet.
        for slot in &block.slots {
            self.reuse(self.frame.base + slot, Value::Unset);
        }
        Ok(value)
    }

    pub(super) fn let_statement(
        &mut self,
        pattern: &Pattern,
        value: Option<&(Expr, usize)>,
        otherwise: Option<&Expr>,
    ) -> Flow<()> {
        let holds = match (pattern, value) {
            (_, None) => return self.declare_unset(pattern),
            (
                Pattern::Bind {
                    binding: Binding::Value,
                    inner: None,
                    ..
                },
                Some((value, _)),
            ) => return self.eval(value).and_then(|value| self.bind(pattern, value)),
            (Pattern::Wild, Some((value, _))) if !value.is_place() => {
                return self
                    .eval(value)
                    .and_then(|temporary| self.discard(temporary, value));
            }
            (_, Some((value, spill))) => self
                .subject(value, *spill, [pattern])
                .and_then(|subject| self.matches(pattern, subject))?,
        };
        otherwise.map_or(Ok(()), |otherwise| {
            self.branch(
                holds,
                |_| Ok(Value::Unit),
                |machine| machine.eval(otherwise),
            )
            .map(drop)
        })
    }

    /// What patterns are matched against: a place if one of them borrows it mutably.
    fn subject<'a>(
        &mut self,
        expr: &Expr,
        spill: usize,
        patterns: impl IntoIterator<Item = &'a Pattern>,
    ) -> Flow<Located> {
        let mut access = Access::Read;
        for pattern in patterns {
            if pattern.borrows_subject() {
                let place = self.place_for(expr, spill)?;
                self.note_move(&place, self.ty(expr.typed));
                return Ok(Located::Place(place));
            }
            if expr.is_overloaded() && pattern.binds_mutably() {
                access = Access::Write;
            }
        }
        self.locate_leaving(expr, access)
            .and_then(|located| self.value_of(located))
            .map(Located::Value)
    }

    fn arms(&mut self, subject: &Located, mut arms: &[Arm]) -> Flow<Value> {
        while let Some((arm, rest)) = arms.split_first() {
            self.spend(1)?;
            let holds = self.arm_holds(&arm.pattern, subject, arm.guard.as_ref())?;
            // A match is exhaustive, so the last arm takes what is left.
            if holds != FALSE && rest.is_empty() {
                return self.eval(&arm.body);
            }
            // The calls that would panic take the other arms, so that those need no guard.
            if holds != FALSE
                && rest
                    .iter()
                    .all(|arm| arm.guard.is_none() && arm.body.only_panics())
            {
                return self.eval(&arm.body);
            }
            if holds != FALSE {
                self.depth += 1;
                let result = self.branch(
                    holds,
                    |machine| machine.eval(&arm.body),
                    |machine| machine.arms(subject, rest),
                );
                self.depth -= 1;
                return result;
            }
            arms = rest;
        }
        // The earlier arms took every value, though their conditions do not show it.
        Err(Stop::Left)
    }

    fn arm_holds(
        &mut self,
        pattern: &Pattern,
        subject: &Located,
        guard: Option<&Expr>,
    ) -> Flow<Truth> {
        let Some(guard) = guard else {
            return self.matches(pattern, subject.clone());
        };
        // The guard is tried for each alternative that matches, until it holds.
        let alternatives = match pattern {
            Pattern::Or(alternatives) => &alternatives[..],
            _ if pattern.has_binding_alternatives() => {
                return self.refuse(
                    "a guard cannot be analysed after inner alternatives that bind variables",
                    "give each its own arm",
                );
            }
            _ => std::slice::from_ref(pattern),
        };
        self.first_of(alternatives, &mut |machine, alternative| {
            let holds = machine.matches(alternative, subject.clone())?;
            // A variable gets its value after the guard, which a pointer can tell.
            let is_delicate = alternative.has_alternatives()
                || alternative.binds() && machine.names_pointer(guard);
            let before = is_delicate.then(|| machine.memory.clone());
            let guarded = machine.when(holds, Value::Bool(FALSE), |machine| {
                machine.condition(guard).map(Value::Bool)
            })?;
            match before.is_some_and(|before| machine.has_changed_since(&before)) {
                true => machine.refuse(
                    "this guard changes a variable while its pattern is matched",
                    "move the change into the arm, and give each alternative its own",
                ),
                false => machine.truth(&guarded),
            }
        })
    }

    fn while_loop(&mut self, label: usize, condition: Option<&Expr>, body: &Expr) -> Flow<Value> {
        let (mut unrolling, mut exits, mut counts_tested) =
            (Unrolling::default(), self.exits.len(), self.counts_tested);
        for _ in 0..=ITERATIONS {
            self.catch(label + 1, |machine| {
                let holds = condition.map_or(Ok(TRUE), |condition| machine.condition(condition))?;
                machine.branch(
                    holds,
                    |machine| machine.eval(body),
                    |machine| machine.jump(label, Value::Unit),
                )
            })?;
            let may_count =
                std::mem::replace(&mut counts_tested, self.counts_tested) < self.counts_tested;
            if std::mem::replace(&mut exits, self.exits.len()) < self.exits.len()
                && !self.goes_on(&mut unrolling, TRUE, may_count)?
            {
                return Err(Stop::Left);
            }
        }
        self.too_many_iterations()
    }

    pub(super) fn too_many_iterations<T>(&self) -> Flow<T> {
        self.refuse(
            format!("this loop has more than {ITERATIONS} passes"),
            "check a smaller size, or annotate the loop's body as a function",
        )
    }
}
