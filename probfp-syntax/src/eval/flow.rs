//! Forks and joins paths.
//!
//! A jump stores its path as an [`Exit`] until evaluation is back at its target. Code after a
//! conditional jump runs under the conjunction of the entry guard and "no such exit was taken".

use super::value::{TRUE, Truth, Value};
use super::{Flow, Machine, Stop};
use crate::limits::STEPS;
use probfp_core::{Doubt, NodeId};
use std::mem::take;

/// The state at the end of one way through the code.
struct Path {
    guard: Option<NodeId>,
    memory: Vec<Value>,
    value: Value,
}

/// A path that waits for its target.
pub struct Exit {
    target: usize,
    path: Path,
}

/// The state on entering a construct that paths meet at the end of.
#[derive(Clone, Copy)]
struct Fork {
    guard: Option<NodeId>,
    exits: usize,
}

impl Machine {
    fn fork(&self) -> Fork {
        Fork {
            guard: self.graph.guard(),
            exits: self.exits.len(),
        }
    }

    /// Takes the current path, if `result` says that there is one.
    fn take_path(&mut self, result: Flow<Value>) -> Flow<Option<Path>> {
        match result {
            Ok(value) => Ok(Some(Path {
                guard: self.graph.guard(),
                memory: take(&mut self.memory),
                value,
            })),
            Err(Stop::Left) => Ok(None),
            Err(refused) => Err(refused),
        }
    }

    /// Runs `then` where `condition` holds and `otherwise` where it does not.
    pub(super) fn branch(
        &mut self,
        condition: Truth,
        then: impl FnOnce(&mut Self) -> Flow<Value>,
        otherwise: impl FnOnce(&mut Self) -> Flow<Value>,
    ) -> Flow<Value> {
        let condition = match condition {
            Truth::Node(node) => node,
            Truth::Known(holds) => {
                return if holds { then(self) } else { otherwise(self) };
            }
        };
        self.spend(self.memory.len() / 4)?;
        let (fork, memory) = (self.fork(), self.memory.clone());
        self.narrow_guard(condition)?;
        let result = self.unless_rare(then);
        let taken = self.take_path(result)?;

        self.memory = memory;
        self.graph.set_guard(fork.guard);
        let opposite = self.negation(condition)?;
        self.narrow_guard(opposite)?;
        let result = self.unless_rare(otherwise);
        match (taken, self.take_path(result)?) {
            (Some(taken), Some(mut other)) => {
                self.guard_after(fork)?;
                self.merge_paths(condition, &taken, &mut other)?;
                self.memory = other.memory;
                Ok(other.value)
            }
            (Some(path), None) | (None, Some(path)) => Ok(self.resume(fork, path)),
            (None, None) => Err(Stop::Left),
        }
    }

    /// Runs one side of a branch. If that cannot be read and hardly any call takes it, those calls are charged to every bound.
    fn unless_rare<T>(&mut self, side: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        let fork = self.fork();
        match side(self) {
            Err(Stop::Refused(refusal)) if !refusal.0.is_remedy && self.steps < STEPS / 2 => {
                self.graph.set_guard(fork.guard);
                self.exits.truncate(fork.exits);
                Err(if self.rule_out(TRUE, Doubt::Unread)? {
                    Stop::Left
                } else {
                    Stop::Refused(refusal)
                })
            }
            result => result,
        }
    }

    /// Runs part of a block that began under `outer`. What follows an early exit is the other side of a branch.
    #[inline(always)]
    pub(super) fn after_exits<T>(
        &mut self,
        outer: Option<NodeId>,
        rest: impl FnOnce(&mut Self) -> Flow<T>,
    ) -> Flow<T> {
        if self.graph.guard() == outer {
            rest(self)
        } else {
            self.unless_rare(rest)
        }
    }

    /// Runs `then` where `condition` holds, and gives `otherwise` elsewhere.
    pub(super) fn when(
        &mut self,
        condition: Truth,
        otherwise: Value,
        then: impl FnOnce(&mut Self) -> Flow<Value>,
    ) -> Flow<Value> {
        match condition {
            Truth::Known(true) => then(self),
            _ => self.branch(condition, then, |_| Ok(otherwise)),
        }
    }

    /// Goes on with the only path that reached the end of a construct.
    fn resume(&mut self, fork: Fork, path: Path) -> Value {
        // A path that panicked left no exit, and is ignored like a failed assertion.
        self.graph.set_guard(if self.exits.len() == fork.exits {
            fork.guard
        } else {
            path.guard
        });
        self.memory = path.memory;
        path.value
    }

    /// Sets the guard of the paths that did not jump out of a construct.
    fn guard_after(&mut self, fork: Fork) -> Flow<()> {
        self.graph.set_guard(fork.guard);
        for index in fork.exits..self.exits.len() {
            if let Some(guard) = self.exits[index].path.guard {
                let stayed = self.negation(self.graph.beyond(guard, fork.guard))?;
                self.narrow_guard(stayed)?;
            }
        }
        Ok(())
    }

    /// Makes `other` into `taken` where `condition` holds.
    fn merge_paths(&mut self, condition: NodeId, taken: &Path, other: &mut Path) -> Flow<()> {
        let condition = Truth::Node(condition);
        other
            .memory
            .resize(other.memory.len().max(taken.memory.len()), Value::Unset);
        for (cell, value) in taken.memory.iter().enumerate() {
            if !value.is_same(&other.memory[cell]) {
                other.memory[cell] = self.choose(condition, value, &other.memory[cell])?;
            }
        }
        other.value = self.choose(condition, &taken.value, &other.value)?;
        Ok(())
    }

    /// Tries to evaluate something that has no effect. If it is refused, its value is unknown.
    pub(super) fn leniently(
        &mut self,
        evaluate: impl FnOnce(&mut Self) -> Flow<Value>,
    ) -> Flow<Value> {
        let (fork, memory) = (self.fork(), self.memory.clone());
        let refusal = match evaluate(self) {
            Err(Stop::Refused(refusal)) => refusal,
            other => return other,
        };
        self.exits.truncate(fork.exits);
        self.graph.set_guard(fork.guard);
        self.memory = memory;
        Ok(Value::Unknown(refusal.into()))
    }

    /// Leaves for `target` with a value.
    pub(super) fn jump<T>(&mut self, target: usize, value: Value) -> Flow<T> {
        self.drop_on_jump(target)?;
        self.spend(self.memory.len())?;
        let path = Path {
            guard: self.graph.guard(),
            memory: take(&mut self.memory),
            value,
        };
        self.exits.push(Exit { target, path });
        Err(Stop::Left)
    }

    /// Runs `body` and joins the paths that jump to `target`. Variables declared within are dropped.
    pub(super) fn catch(
        &mut self,
        target: usize,
        body: impl FnOnce(&mut Self) -> Flow<Value>,
    ) -> Flow<Value> {
        let (fork, cells) = (self.fork(), self.memory.len());
        self.drops.open_target(target);
        let result = self.scoped(body);
        self.drops.close_target();
        self.end_cells(cells);
        if self.exits.len() == fork.exits
            || self.exits[fork.exits..]
                .iter()
                .all(|exit| exit.target != target)
        {
            return result;
        }
        let (arrived, passing): (Vec<_>, Vec<_>) = self
            .exits
            .drain(fork.exits..)
            .partition(|exit| exit.target == target);
        self.exits.extend(passing);
        let mut paths: Vec<Path> = arrived.into_iter().map(|exit| exit.path).collect();
        paths.extend(self.take_path(result)?);
        paths
            .iter_mut()
            .for_each(|path| path.memory.truncate(cells));
        let mut joined = paths.pop().ok_or(Stop::Left)?;
        if paths.is_empty() {
            return Ok(self.resume(fork, joined));
        }
        self.guard_after(fork)?;
        for path in paths.iter().rev() {
            if let Some(guard) = path.guard {
                self.merge_paths(self.graph.beyond(guard, fork.guard), path, &mut joined)?;
            }
        }
        self.memory = joined.memory;
        Ok(joined.value)
    }
}
