//! Calls of functions and constants.

use super::instances::{Instance, Target};
use super::machine::Frame;
use super::memory::{Located, Step};
use super::value::{TRUE, Value};
use super::{Flow, Machine, Stop};
use crate::limits::CALL_DEPTH;
use crate::text::Address;
use crate::types::Ty;
use probfp_core::NodeId;
use probfp_core::Unrolling;

/// The label that `return` goes to in a function.
const RETURN: usize = 0;

/// A call that is under way.
#[derive(Clone, Copy)]
pub struct Running {
    pub serial: usize,
    /// `None` for a closure.
    function: Option<&'static Instance>,
    guard: Option<NodeId>,
    /// How far a recursion that leads here has gone.
    recursion: Unrolling,
}

impl Machine {
    pub(super) fn call(&mut self, target: Target, mut arguments: Vec<Value>) -> Flow<Value> {
        match target {
            Target::Body(instance) => self.enter(instance, arguments),
            Target::Native(native) => self.native(native, arguments),
            Target::Constructor(ty, variant) => self.construct(ty, variant, arguments),
            Target::Virtual(function) if !arguments.is_empty() => {
                let receiver = Located::behind(arguments[0].clone(), true);
                let Value::Erased(erased) = self.value_of(receiver.clone())? else {
                    return self.mismatch(&arguments[0], "a value whose type is known");
                };
                arguments[0] = self.within(receiver, Step::Reveal)?.into_reference();
                let generics: Vec<Ty> = [erased.0]
                    .into_iter()
                    .chain(function.arguments[1..].iter().copied())
                    .collect();
                self.target_of(Ty::new(function.head, generics))
                    .and_then(|target| self.call(target, arguments))
            }
            Target::Virtual(function) => self.unknown_type(function),
        }
    }

    pub(super) fn constant(&mut self, target: Target) -> Flow<Value> {
        let Target::Body(instance) = target else {
            return self.call(target, Vec::new());
        };
        let (key, guard, guarded_uses) = (
            (Address::of(instance), self.precision.format),
            self.graph.guard(),
            self.graph.guarded_uses,
        );
        if let Some((needs, value)) = self
            .graph
            .constants
            .get(&key)
            .filter(|(needs, _)| needs.is_none() || *needs == guard)
        {
            self.graph.guarded_uses += usize::from(needs.is_some());
            return Ok(value.clone());
        }
        let value = self.enter(instance, Vec::new())?;
        if !self.drops.are_about {
            self.graph.constants.insert(
                key,
                (
                    guard.filter(|_| self.graph.guarded_uses > guarded_uses),
                    value.clone(),
                ),
            );
        }
        Ok(value)
    }

    /// Runs a function.
    pub fn enter(&mut self, instance: &'static Instance, arguments: Vec<Value>) -> Flow<Value> {
        let (body, guard) = (instance.body, self.graph.guard());
        let mut recursion = Unrolling::default();
        // A recursion that data ends is entered under ever narrower guards.
        if let Some(&outer) = self.calls.iter().rev().find(|running| {
            running
                .function
                .is_some_and(|function| std::ptr::eq(function, instance))
        }) {
            recursion = outer.recursion;
            let may_count = arguments.iter().any(|argument| {
                matches!(argument, Value::Int(int) if matches!(int.value, super::Integer::Known(_)))
                    || matches!(argument, Value::List(_))
            });
            if outer.guard != guard
                && !self.goes_on(
                    &mut recursion,
                    TRUE,
                    may_count && self.calls.len() < CALL_DEPTH / 8,
                )?
            {
                return Err(Stop::Left);
            }
        }
        if arguments.len() != body.parameters.len() {
            return self.mismatch(&Value::Unit, "another number of arguments");
        }
        self.in_frame(
            instance,
            Running {
                serial: 0,
                function: Some(instance),
                guard,
                recursion,
            },
            body.slots,
            |machine| {
                machine.catch(RETURN, |machine| {
                    for (argument, (pattern, _)) in arguments.into_iter().zip(&body.parameters) {
                        machine.bind(pattern, argument)?;
                    }
                    machine.eval(&body.value)
                })
            },
        )
    }

    /// Runs a closure's body in the instance that made it.
    pub(super) fn in_closure_frame<T>(
        &mut self,
        instance: &'static Instance,
        slots: usize,
        body: impl FnOnce(&mut Self) -> Flow<T>,
    ) -> Flow<T> {
        self.in_frame(
            instance,
            Running {
                serial: 0,
                function: None,
                guard: None,
                recursion: Unrolling::default(),
            },
            slots,
            body,
        )
    }

    fn in_frame<T>(
        &mut self,
        instance: &'static Instance,
        running: Running,
        slots: usize,
        body: impl FnOnce(&mut Self) -> Flow<T>,
    ) -> Flow<T> {
        if self.calls.len() >= CALL_DEPTH {
            return self.refuse(
                format!("calls nest more than {CALL_DEPTH} deep here"),
                "write the repetition as a loop with a fixed limit",
            );
        }
        self.spend(4 + slots / 8)?;
        let ((at, entry), base) = (self.origin(), self.memory.len());
        let frame = Frame {
            base,
            instance: Some(instance),
            entry,
            caller: (!instance.krate.is(self.krate)).then_some(at),
        };
        let outer = std::mem::replace(&mut self.frame, frame);
        self.memory.resize(base + slots, Value::Unset);
        self.calls_made += 1;
        self.calls.push(Running {
            serial: self.calls_made,
            ..running
        });
        let result = body(self);
        self.calls.pop();
        self.frame = outer;
        self.end_cells(base);
        self.keeping.forget_from(base);
        result
    }
}
