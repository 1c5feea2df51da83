//! The evaluator's state.

use super::aliasing::Aliases;
use super::drops::Drops;
use super::flow::Exit;
use super::graph::Graph;
use super::instances::{self, Instance, Target};
use super::keeping::Keeping;
use super::{Flow, Stop, Value};
use crate::limits::STEPS;
use crate::resolve::Crate;
use crate::text::{Extent, Refusal, Result};
use crate::tree::Typed;
use crate::types::{Family, FloatType, Head, Ty};
use probfp_core::{Output, Program};
use probfp_runtime::Format;
use std::rc::Rc;

/// The what-if format, if there is one.
#[derive(Clone, Copy, Default)]
pub struct Precision {
    pub format: Option<Format>,
    /// Whether it replaces more than `f32` and `f64`.
    pub all_types: bool,
    /// Whether subnormal values become zero.
    pub flushes: bool,
}

impl Precision {
    /// The type that computes in place of `written`.
    pub fn apply(self, written: FloatType) -> FloatType {
        match self.format {
            Some(format) if self.all_types || matches!(written.family, Family::Native) => {
                FloatType::soft(format)
            }
            _ => written,
        }
    }
}

/// For each site, its expression and the way to it from the annotated function.
pub type Sites = Vec<(Extent, Extent)>;

/// The function or closure that is running.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// Where its slots start in memory.
    pub base: usize,
    pub instance: Option<&'static Instance>,
    /// The innermost expression of the annotated function that leads to it.
    pub entry: Extent,
    /// In another crate, the call in the user's that leads to it, which takes the blame.
    pub caller: Option<Extent>,
}

pub struct Machine {
    /// The user's crate.
    pub krate: &'static Crate,
    pub precision: Precision,
    pub keeping: Keeping,
    /// The attribute and its function.
    home: [Extent; 2],
    pub(super) graph: Graph,
    pub(super) memory: Vec<Value>,
    pub(super) frame: Frame,
    pub(super) calls: Vec<super::call::Running>,
    pub(super) calls_made: usize,
    pub(super) exits: Vec<Exit>,
    pub(super) drops: Drops,
    pub(super) aliases: Aliases,
    /// The expression being evaluated.
    pub here: Extent,
    /// How much work has been done.
    pub steps: usize,
    pub(super) depth: usize,
    /// How often a known count has been tested, which tells loops that may end on their own.
    pub(super) counts_tested: usize,
    /// How often a `zip` has taken an item that found no partner, where that can be told.
    pub(super) items_lost: usize,
    /// Whether std would be driving the current iterator by `fold`, rather than by `next`.
    pub(super) is_folding: bool,
    /// Whether it would be within an `nth`.
    pub(super) is_skipping: bool,
    pub(super) pointer_width: Option<u8>,
}

impl Machine {
    pub fn new(krate: &'static Crate, precision: Precision, home: [Extent; 2]) -> Self {
        let frame = Frame {
            base: 0,
            instance: None,
            entry: home[1],
            caller: None,
        };
        Self {
            krate,
            precision,
            home,
            keeping: Keeping::default(),
            graph: Graph::new(precision.flushes),
            memory: Drops::first_cells(),
            frame,
            calls: Vec::new(),
            calls_made: 0,
            exits: Vec::new(),
            drops: Drops::default(),
            aliases: Aliases::default(),
            here: home[1],
            steps: 0,
            depth: 0,
            counts_tested: 0,
            items_lost: 0,
            is_folding: false,
            is_skipping: false,
            pointer_width: None,
        }
    }

    /// Does some work from outside any function.
    pub fn run<T>(&mut self, work: impl FnOnce(&mut Self) -> Flow<T>) -> Result<T> {
        work(self).map_err(|stop| match stop {
            Stop::Refused(refusal) => refusal,
            Stop::Left => self.here.refuse("this always panics"),
        })
    }

    pub fn finish(self, name: &str, outputs: Vec<Output>) -> (Program, Sites) {
        (self.graph.builder.finish(name, outputs), self.graph.sites)
    }

    /// The expression that takes the blame for what happens now, and the way to it from the annotated function.
    pub(super) fn origin(&self) -> (Extent, Extent) {
        let at = self.frame.caller.unwrap_or(self.here);
        (
            at,
            if self.home[1].contains(at) || self.home[0].contains(at) {
                at
            } else {
                self.frame.entry
            },
        )
    }

    /// Places a refusal from another layer. A model's source means nothing to a user.
    pub(super) fn blame(&self, refusal: &Refusal) -> Stop {
        let ((at, entry), written) = (self.origin(), refusal.0.at);
        let is_shown = !written.file.path.as_os_str().is_empty()
            || self.home.iter().any(|home| home.contains(written));
        if is_shown {
            refusal.clone()
        } else {
            refusal.moved_to(at)
        }
        .reached_from(entry)
        .into()
    }

    pub(super) fn refusal(&self, message: impl Into<String>, help: &str) -> Stop {
        self.blame(&self.here.refuse(message).help(help))
    }

    pub fn refuse<T>(&self, message: impl Into<String>, help: &str) -> Flow<T> {
        Err(self.refusal(message, help))
    }

    /// Refuses what is wrong in the code or the attribute, rather than beyond the analysis.
    pub(super) fn mistake<T>(&self, message: impl Into<String>, remedy: &str) -> Flow<T> {
        Err(self.blame(&self.here.refuse(message).remedy(remedy)))
    }

    /// Refuses a value that is not what its use needs.
    pub(super) fn mismatch<T>(&self, value: &Value, expected: &str) -> Flow<T> {
        match value {
            Value::Unknown(reason) => Err(self.blame(&reason.moved_to(self.here))),
            Value::Unset => self.mistake(
                "this reads memory that has not been written, which is undefined behaviour",
                "write it first",
            ),
            Value::Ragged(_) => self.refuse(
                "the length of this depends on data",
                "keep the length fixed, and select each element",
            ),
            _ => self.refuse(
                format!("the analysis expected {expected} here"),
                "if this compiles, write it more plainly",
            ),
        }
    }

    /// A value that is refused, in these words, where it is used.
    pub fn unknown(&self, message: impl Into<String>, help: impl Into<String>) -> Value {
        Value::Unknown(Rc::new(self.here.refuse(message).help(help)))
    }

    /// Counts work against the limit.
    pub fn spend(&mut self, steps: usize) -> Flow<()> {
        self.steps += steps;
        if self.steps > STEPS {
            return Err(self
                .origin()
                .1
                .refuse(format!("unrolling this takes more than {STEPS} steps"))
                .help("check a smaller size, or annotate the inner function")
                .into());
        }
        Ok(())
    }

    /// What a type of the running body is in its instance.
    pub(super) fn ty(&self, typed: Typed) -> Ty {
        self.frame
            .instance
            .map_or(typed.ty, |instance| instance.ty(typed))
    }

    /// Refuses a type that is not what its use needs.
    pub(super) fn unknown_type<T>(&self, ty: Ty) -> Flow<T> {
        match (ty.doubt(), ty.head) {
            (Some(reason), _) => Err(self.blame(reason)),
            (_, Head::Variable(_) | Head::Parameter(..)) => self.refuse(
                "cannot infer the type of this value",
                "name it, as in `let y: f32 = …`",
            ),
            _ => self.refuse(
                format!("this cannot be analysed for `{ty}`"),
                "write it with numbers, arrays and structs",
            ),
        }
    }

    pub(super) fn target(&self, typed: Typed) -> Flow<Target> {
        match self.frame.instance {
            Some(instance) => instance
                .target(typed, self.here)
                .map_err(|refusal| self.blame(&refusal)),
            None => self.target_of(typed.ty),
        }
    }

    pub(super) fn target_of(&self, function: Ty) -> Flow<Target> {
        instances::target(function, self.krate, self.here).map_err(|refusal| self.blame(&refusal))
    }

    /// A method of a trait of std, for these generic arguments.
    pub(super) fn std_method(
        &self,
        owner: &'static str,
        name: &'static str,
        arguments: &[Ty],
    ) -> Flow<Target> {
        self.target_of(Ty::new(
            Head::Function(instances::types().std_member(owner, name)),
            arguments,
        ))
    }

    /// An associated type of a trait of std.
    pub(super) fn std_type(&self, owner: &'static str, name: &'static str, subject: Ty) -> Ty {
        instances::concrete(
            Ty::new(
                Head::Projection(instances::types().std_member(owner, name)),
                [subject],
            ),
            self.krate,
        )
    }

    pub fn field_types(&self, ty: Ty, variant: usize) -> Vec<Ty> {
        instances::field_types(ty, variant, self.krate)
    }
}
