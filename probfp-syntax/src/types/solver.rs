//! Works off the statements that must hold, and learns types from them.

use super::inference::{Inference, Sort};
use super::{Head, Lowering, Selection, Site, Ty, Types};
use crate::limits::{INDIRECTION, SOLVER_STEPS};
use crate::resolve::{Crate, Item};
use crate::syntax::ItemKind;
use crate::text::{Extent, Refusal, Result, keep};

/// Whether something holds, from best to worst.
#[derive(Clone, Copy)]
pub enum Fit {
    Yes,
    /// It hangs on types that are still being inferred.
    Open,
    /// It hangs on something that cannot be read.
    Unknown(&'static Refusal),
    No,
}

impl Fit {
    pub(super) fn and(self, other: Self) -> Self {
        let rank = |fit| match fit {
            Self::Yes => 0,
            Self::Open => 1,
            Self::Unknown(_) => 2,
            Self::No => 3,
        };
        if rank(other) > rank(self) {
            other
        } else {
            self
        }
    }
}

#[derive(Clone, Copy)]
struct Goal {
    statement: Ty,
    depth: usize,
    /// Whether it was open when it was last tried, as it stands.
    is_stalled: bool,
    at: Extent,
}

pub struct Solver {
    pub types: &'static Types,
    pub inference: Inference,
    /// The crate of the code that asks.
    pub(super) home: &'static Crate,
    /// What the bounds in scope say.
    pub(super) assumptions: Vec<Ty>,
    /// Whether an `impl Trait` gives way to the type behind it, as it does once all types are known.
    pub(super) reveals: bool,
    /// The trait that the code implements, whose methods are in scope.
    pub(super) enclosing_trait: Option<&'static Item>,
    /// That of the method's name that is being looked up.
    pub edition: u16,
    /// Whether a method or an `impl` block is being picked, so that a bound which fails may pick another.
    pub(super) is_picking: bool,
    /// The bounds in scope that name no parameter. rustc heeds one only if it names a lifetime.
    pub(super) plain_bounds: Vec<Ty>,
    /// The item whose generic parameters are in scope.
    pub(super) owner: Option<&'static Item>,
    /// A type that is not what it must be, so that some type here is not rustc's.
    pub contradiction: Option<Refusal>,
    /// The user's types and the statements that [`unasked`](super::unasked) is to look at.
    pub(super) unasked: Vec<Ty>,
    goals: Vec<Goal>,
    /// The progress of inference when the goals were last tried, and how many there were.
    tried: (usize, usize),
    depth: usize,
    steps: usize,
    /// What new goals are blamed on.
    pub at: Extent,
}

impl Solver {
    /// For the code at a site.
    pub fn within(types: &'static Types, site: Site) -> Self {
        let mut solver = Self {
            reveals: false,
            owner: site.owner,
            ..Self::concrete(types, site.scope.krate)
        };
        let header = site
            .scope
            .impl_around(site.owner)
            .and_then(|block| types.header(block));
        solver.enclosing_trait = header.and_then(|header| {
            if let Head::Implements(item) = header.head {
                Some(item)
            } else {
                None
            }
        });
        solver.assumptions = types.elaborate(
            site.owner
                .map_or_else(Vec::new, |owner| types.predicates(owner)),
        );
        // As in rustc, a bound on no parameter must not hide the `impl` blocks.
        (solver.assumptions, solver.plain_bounds) = solver
            .assumptions
            .iter()
            .partition(|statement| statement.has_parameters());
        for index in 0..solver.assumptions.len() {
            let statement = solver.assumptions[index];
            if statement.has_aliases() {
                let normal = match statement.arguments {
                    &[projection, ty] if statement.head == Head::Equals => Ty::new(
                        Head::Equals,
                        [
                            projection.map(|part| solver.normalise(part)),
                            solver.normalise(ty),
                        ],
                    ),
                    _ => solver.normalise(statement),
                };
                solver.settle();
                solver.assumptions[index] = solver.inference.resolve(normal);
            }
        }
        solver
    }

    /// For types without generic parameters.
    pub fn concrete(types: &'static Types, home: &'static Crate) -> Self {
        Self {
            types,
            inference: Inference::default(),
            home,
            assumptions: Vec::new(),
            reveals: true,
            enclosing_trait: None,
            edition: home.edition(),
            is_picking: false,
            plain_bounds: Vec::new(),
            owner: None,
            contradiction: None,
            unasked: Vec::new(),
            goals: Vec::new(),
            tried: (0, 0),
            depth: 0,
            steps: 0,
            at: Extent::nowhere(),
        }
    }

    pub fn lowering(&mut self, site: Site) -> Lowering<'_> {
        Lowering::new(self.types, site).inferring(&mut self.inference)
    }

    pub fn fresh_arguments(&mut self, item: &'static Item) -> Vec<Ty> {
        self.types
            .generics(item)
            .identity
            .iter()
            .map(|_| self.inference.fresh(Sort::Any))
            .collect()
    }

    /// Notes that a statement holds.
    pub fn require(&mut self, statement: Ty) {
        let statement = match statement.arguments {
            &[projection, ty] if statement.head == Head::Equals => Ty::new(
                Head::Equals,
                [
                    projection.map(|part| self.normalise(part)),
                    self.normalise(ty),
                ],
            ),
            _ => self.normalise(statement),
        };
        self.goals.push(Goal {
            statement,
            depth: self.depth + 1,
            is_stalled: false,
            at: self.at,
        });
    }

    /// Notes that an item's bounds hold for these arguments.
    pub fn require_bounds(&mut self, item: &'static Item, arguments: &[Ty]) {
        for statement in self.types.predicates(item) {
            self.require(statement.with(arguments));
        }
    }

    /// The type with each associated type replaced by what it is, or by a variable until that is known.
    pub fn normalise(&mut self, ty: Ty) -> Ty {
        if !ty.has_aliases() {
            return ty;
        }
        let ty = ty.map(|part| self.normalise(part));
        match ty.head {
            // Within a `dyn` type it is the left side of a binding.
            Head::Projection(_) if ty.arguments[0].head == Head::Erased => ty,
            Head::Projection(_) => self.deeper(|solver| solver.project(ty)).unwrap_or_else(|| {
                let variable = self.inference.fresh(Sort::Any);
                self.goals.push(Goal {
                    statement: Ty::new(Head::Equals, [ty, variable]),
                    depth: self.depth,
                    is_stalled: false,
                    at: self.at,
                });
                variable
            }),
            Head::Opaque(function, index) if self.reveals => self
                .deeper(|solver| {
                    Some(
                        solver
                            .reveal(function, index, ty.arguments)
                            .unwrap_or_else(Ty::unknown),
                    )
                })
                .unwrap_or(ty),
            Head::Opaque(function, index)
                if function
                    .parent
                    .is_some_and(|parent| parent.kind == ItemKind::Trait) =>
            {
                self.deeper(|solver| solver.refined(function, index, ty.arguments))
                    .unwrap_or(ty)
            }
            _ => ty,
        }
    }

    fn deeper(&mut self, work: impl FnOnce(&mut Self) -> Option<Ty>) -> Option<Ty> {
        if let Some(refusal) = self.exhaustion() {
            return Some(Ty::unknown(refusal));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn exhaustion(&mut self) -> Option<Refusal> {
        self.steps += 1;
        (self.depth > INDIRECTION || self.steps > SOLVER_STEPS)
            .then(|| self.at.refuse("the traits here lead to too many others"))
    }

    /// What a known `impl` block writes in the place of its trait's `impl Trait`.
    fn refined(&mut self, function: &'static Item, index: usize, arguments: &[Ty]) -> Option<Ty> {
        match self.implementation(Ty::new(Head::Function(function), arguments)) {
            Ok(Some((target, _))) if target != function => Some(
                self.reveal(function, index, arguments)
                    .unwrap_or_else(Ty::unknown),
            ),
            Ok(_) => None,
            Err(refusal) => Some(Ty::unknown(refusal)),
        }
    }

    fn reveal(&mut self, function: &'static Item, index: usize, arguments: &[Ty]) -> Result<Ty> {
        let (target, known) = self
            .implementation(Ty::new(Head::Function(function), arguments))?
            .ok_or_else(|| self.at.refuse("cannot tell the type behind this `impl`"))?;
        let hidden = match target == function {
            true => (self.types.oracle.hidden)(self.types, function)?
                .get(index)
                .copied(),
            // The `impl` block's own signature has it in the same place.
            false => counterpart(
                self.types.declared(function),
                self.types.declared(target),
                Head::Opaque(function, index),
            ),
        };
        hidden
            .map(|hidden| self.normalise(hidden.with(&known)))
            .ok_or_else(|| self.at.refuse("cannot tell the type behind this `impl`"))
    }

    /// The item that runs for a function or a constant of known types, and its own generic arguments.
    /// `None` if the compiler supplies the trait, or a `dyn` type does.
    pub fn implementation(&mut self, function: Ty) -> Result<Option<(&'static Item, Vec<Ty>)>> {
        let Head::Function(item) = function.head else {
            return Ok(None);
        };
        let Some(owner) = item.parent.filter(|parent| parent.kind == ItemKind::Trait) else {
            return Ok(Some((item, function.arguments.to_vec())));
        };
        let (inherited, own) = function
            .arguments
            .split_at(self.types.generics(item).inherited);
        let statement = Ty::new(Head::Implements(owner), inherited);
        match self.select(statement) {
            Selection::Impl(block) => match block.member(item.name.text, false)? {
                Some(member) => {
                    let arguments = self.confirm(block, statement);
                    self.settle();
                    Ok(Some((
                        member,
                        arguments
                            .iter()
                            .map(|&argument| self.inference.resolve(argument))
                            .chain(own.iter().copied())
                            .collect(),
                    )))
                }
                None => Ok(Some((item, function.arguments.to_vec()))),
            },
            Selection::Assumed(_) | Selection::Structural | Selection::Given => Ok(None),
            Selection::Unknown(reason) => Err(reason.clone()),
            Selection::Open | Selection::No => Err(self
                .at
                .refuse(format!("cannot find the `impl` block for `{statement}`"))),
        }
    }

    /// Tries something and takes it back.
    pub fn trial<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (snapshot, goals, tried) = (
            self.inference.snapshot(),
            std::mem::take(&mut self.goals),
            std::mem::take(&mut self.tried),
        );
        let (contradiction, result) = (self.contradiction.take(), work(self));
        self.inference.roll_back(snapshot);
        (self.goals, self.tried, self.contradiction) = (goals, tried, contradiction);
        result
    }

    /// Tries something, and keeps it if it succeeds.
    pub fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (snapshot, goals) = (self.inference.snapshot(), self.goals.len());
        let outer = std::mem::take(&mut self.goals);
        let result = work(self);
        let inner = std::mem::replace(&mut self.goals, outer);
        match result {
            Some(_) => self.goals.extend(inner),
            None => self.inference.roll_back(snapshot),
        }
        self.tried = (usize::MAX, goals);
        result
    }

    /// Whether a statement holds, learning nothing from it.
    pub fn check(&mut self, statement: Ty) -> Fit {
        self.trial(|solver| {
            solver.require(statement);
            solver.settle()
        })
    }

    /// Does some work in which a bound may fail.
    pub(super) fn picking<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.is_picking, true);
        let result = self.trial(work);
        self.is_picking = outer;
        result
    }

    /// Whether the type surely implements a trait of std that has no other arguments.
    pub fn implements(&mut self, ty: Ty, name: &'static str) -> bool {
        matches!(
            self.check(Ty::new(Head::Implements(self.types.std(name)), [ty])),
            Fit::Yes
        )
    }

    /// Works off all goals that can be.
    pub fn settle(&mut self) -> Fit {
        let (mut fit, outer) = (Fit::Yes, (self.depth, self.at));
        while !self.goals.is_empty() && self.tried != (self.inference.progress(), self.goals.len())
        {
            let (progress, mut stalled) = (self.inference.progress(), Vec::new());
            let mut pending = std::mem::take(&mut self.goals);
            pending.reverse();
            while let Some(goal) = pending.pop() {
                let statement = self.inference.resolve(goal.statement);
                (self.depth, self.at) = (goal.depth, goal.at);
                match if goal.is_stalled && statement.is(goal.statement) && self.tried.0 == progress
                {
                    Fit::Open
                } else {
                    self.work_on(statement, goal)
                } {
                    Fit::Open => stalled.push(Goal {
                        statement,
                        is_stalled: true,
                        ..goal
                    }),
                    other => fit = fit.and(other),
                }
                pending.extend(self.goals.drain(..).rev());
            }
            self.tried = (progress, stalled.len());
            self.goals = stalled;
        }
        (self.depth, self.at) = outer;
        if self.goals.is_empty() {
            fit
        } else {
            fit.and(Fit::Open)
        }
    }

    fn work_on(&mut self, statement: Ty, goal: Goal) -> Fit {
        let subject = statement.arguments.first().map(|&first| {
            if statement.head == Head::Equals {
                first.arguments.first().copied().unwrap_or(first)
            } else {
                first
            }
        });
        if subject.is_some_and(|subject| self.inference.is_open(subject))
            && statement.doubt().is_none()
        {
            return Fit::Open;
        }
        let fit = match (statement.head, statement.arguments) {
            _ if goal.is_stalled
                && statement.is(goal.statement)
                && statement.parts().all(|part| {
                    self.inference
                        .sort(part)
                        .is_none_or(|sort| sort == Sort::Any)
                }) =>
            {
                Fit::Open
            }
            (Head::Implements(_), _) => self.exhaustion().map_or_else(
                || self.prove(statement),
                |refusal| Fit::Unknown(keep(refusal)),
            ),
            (Head::Equals, &[projection, ty]) => {
                match self.deeper(|solver| solver.project(projection)) {
                    Some(found) if self.inference.unify(found, ty) => {
                        found.doubt().map_or(Fit::Yes, Fit::Unknown)
                    }
                    Some(found) => {
                        let message = format!(
                            "the analysis expected `{ty}` here, and found `{}`",
                            self.inference.resolve(found)
                        );
                        self.contradiction.get_or_insert(
                            goal.at.refuse(message).help(
                                "if this compiles, write it more plainly, with explicit types",
                            ),
                        );
                        Fit::No
                    }
                    None => Fit::Open,
                }
            }
            _ => statement.doubt().map_or(Fit::Yes, Fit::Unknown),
        };
        // rustc has accepted the code, so it knew something here that could decide these types.
        match fit {
            Fit::Unknown(reason) => self.inference.cast_doubt(statement, reason),
            Fit::No if statement.has_variables() => self.inference.cast_doubt(
                statement,
                keep(
                    goal.at
                        .refuse(format!("the analysis finds no `impl` for `{statement}`")),
                ),
            ),
            _ => {}
        }
        fit
    }

    /// The statements that wait for the type to be known.
    pub fn waiting_for(&self, ty: Ty) -> Vec<Ty> {
        let subject = |statement: Ty| {
            if statement.head == Head::Equals {
                statement.arguments[0].arguments.first().copied()
            } else {
                statement.arguments.first().copied()
            }
        };
        let statements = self.goals.iter().map(|goal| goal.statement);
        statements
            .filter(|&statement| {
                subject(statement).is_some_and(|subject| {
                    self.inference.shallow(subject) == self.inference.shallow(ty)
                })
            })
            .collect()
    }

    /// The other types of the statements that wait for this one.
    pub fn waiting_on(&self, ty: Ty) -> Vec<Ty> {
        let statements = self
            .goals
            .iter()
            .map(|goal| self.inference.resolve(goal.statement));
        let ty = self.inference.shallow(ty);
        statements
            .filter(|statement| statement.arguments.contains(&ty))
            .flat_map(|statement| statement.arguments)
            .copied()
            .collect()
    }

    /// Ends inference.
    pub fn finish(&mut self) {
        self.settle();
        self.doubt_unasked();
        // Doubt about one type of an open statement is doubt about the others.
        for goal in self.goals.clone() {
            if let Some(doubt) = self.inference.doubt_in(goal.statement) {
                self.inference.cast_doubt(goal.statement, doubt);
            }
        }
        let waiting = self.goals.clone();
        self.inference.fall_back(self.home.edition());
        if let Fit::No = self.settle() {
            // rustc has accepted the code, so there a literal had another type than its default.
            let is_own = |goal: &Goal| matches!(goal.statement.head, Head::Implements(item) if item.krate().model.is_none());
            if let Some(goal) = waiting
                .into_iter()
                .filter(is_own)
                .find(|goal| matches!(self.check(goal.statement), Fit::No))
            {
                let statement = self.inference.resolve(goal.statement);
                self.contradiction.get_or_insert(
                    goal.at
                        .refuse(format!("the analysis finds no `impl` for `{statement}`")),
                );
            }
        }
    }
}

/// The part of `other` that stands where `ty` has this head.
fn counterpart(ty: Ty, other: Ty, head: Head) -> Option<Ty> {
    if ty.head == head {
        return Some(other);
    }
    ty.arguments
        .iter()
        .zip(other.arguments)
        .filter(|_| ty.head == other.head)
        .find_map(|(&ty, &other)| counterpart(ty, other, head))
}
