//! Finds what `value.name(…)` and `Type::name` mean, in the order that rustc tries.

use super::exactness::may_lack_methods;
use super::{Fit, Head, Solver, Sort, Ty};
use crate::limits::INDIRECTION;
use crate::resolve::{Item, Scope};
use crate::syntax::ItemKind;
use crate::text::{Refusal, Result};
use std::cell::Cell;

/// One `*` on the way from a value to what it is used as.
#[derive(Clone, Copy)]
pub struct Step {
    pub from: Ty,
    pub to: Ty,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Autoref {
    None,
    Shared,
    Mutable,
    /// From `*mut T` to `*const T`.
    ConstPointer,
}

/// A method, and what is done to the receiver for it.
pub struct Pick {
    pub steps: Vec<Step>,
    pub autoref: Autoref,
    pub item: &'static Item,
    /// The generic arguments of its `impl` block or trait.
    pub arguments: Vec<Ty>,
}

#[derive(Clone, Copy)]
struct Candidate {
    item: &'static Item,
    /// The bound that supplies it.
    bound: Option<Ty>,
    /// Why its trait may not be in scope.
    doubt: Option<&'static Refusal>,
}

/// One search.
struct Probe {
    name: &'static str,
    scope: &'static Scope,
    /// Whether it is for a method, rather than any function or constant.
    is_method: bool,
    /// Whether the methods that floats have only with std are left out.
    lacks_std: bool,
    /// The members of the traits in scope, once they are needed.
    extensions: Option<Vec<Candidate>>,
    /// Why an earlier candidate can be neither taken nor passed over.
    doubt: Option<Refusal>,
    /// Why there may be an earlier one that is not seen at all. It is held against the user's methods only.
    unseen: Option<Refusal>,
}

impl Probe {
    fn new(name: &'static str, scope: &'static Scope, is_method: bool) -> Self {
        Self {
            name,
            scope,
            is_method,
            lacks_std: false,
            extensions: None,
            doubt: None,
            unseen: None,
        }
    }

    /// Why an import that cannot be read may bring a method of this name.
    fn unread_import(&self) -> Option<Refusal> {
        self.scope
            .visible()
            .find_map(|scope| scope.traits().doubt_about(self.name))
    }
}

fn needs_std(item: &Item) -> bool {
    item.parent
        .is_some_and(|block| block.attribute("needs_std").is_some())
}

impl Solver {
    /// What `*` makes of a type, a raw pointer apart.
    pub fn deref(&mut self, ty: Ty) -> Option<Ty> {
        let ty = self.inference.shallow(ty);
        match ty.head {
            Head::Reference(_) => Some(ty.arguments[0]),
            Head::Data(_) if ty.is_std("Box") => Some(ty.arguments[0]),
            Head::Data(_) if ty.is_std("Vec") => Some(Ty::new(Head::Slice, ty.arguments)),
            Head::Data(_)
            | Head::Parameter(..)
            | Head::Projection(_)
            | Head::Opaque(..)
            | Head::Dyn => {
                match self.check(Ty::new(Head::Implements(self.types.std("Deref")), [ty])) {
                    Fit::No => None,
                    _ => Some(self.normalise(Ty::new(
                        Head::Projection(self.types.std_member("Deref", "Target")),
                        [ty],
                    ))),
                }
            }
            _ => None,
        }
    }

    /// The type with its head as well known as the goals allow.
    pub fn structure(&mut self, ty: Ty) -> Ty {
        if self.inference.is_unsettled(ty) {
            self.settle();
        }
        self.inference.shallow(ty)
    }

    /// Tries `accept` on the type and on each that `*` leads to.
    pub fn autoderef<T>(
        &mut self,
        mut ty: Ty,
        mut accept: impl FnMut(&mut Self, Ty) -> Result<Option<T>>,
    ) -> Result<Option<(Vec<Step>, T)>> {
        let mut steps = Vec::new();
        while steps.len() < INDIRECTION {
            ty = self.structure(ty);
            if let Head::Unknown(reason) = ty.head {
                return Err(reason.0.clone());
            }
            if self.inference.is_open(ty) {
                let unknown = || {
                    self.at
                        .refuse("cannot infer the type of this value")
                        .help("name the type, as in `let y: f32 = …`")
                };
                return Err(self
                    .inference
                    .doubt_in(ty)
                    .map_or_else(unknown, Clone::clone));
            }
            if let Some(found) = accept(self, ty)? {
                return Ok(Some((steps, found)));
            }
            let unsized_array =
                || (ty.head == Head::Array).then(|| Ty::new(Head::Slice, [ty.arguments[0]]));
            let Some(to) = self.deref(ty).or_else(unsized_array) else {
                break;
            };
            steps.push(Step { from: ty, to });
            ty = to;
        }
        Ok(None)
    }

    /// The method of this name on a receiver.
    pub fn method(
        &mut self,
        receiver: Ty,
        name: &'static str,
        scope: &'static Scope,
    ) -> Result<Pick> {
        self.settle();
        let mut probe = Probe::new(name, scope, true);
        // Whether a literal has its type yet decides between a trait's method and the number's own.
        if !self
            .inference
            .literals(self.inference.resolve(receiver))
            .is_empty()
            && self
                .extensions(&mut probe)?
                .iter()
                .any(|other| other.item.krate().model.is_none())
        {
            self.doubt_unasked();
        }
        self.search(probe, receiver)
    }

    /// The function or constant of this name in a type.
    pub fn associated(
        &mut self,
        ty: Ty,
        name: &'static str,
        scope: &'static Scope,
    ) -> Result<Pick> {
        self.search(Probe::new(name, scope, false), ty)
    }

    fn search(&mut self, mut probe: Probe, ty: Ty) -> Result<Pick> {
        let (mut found, name) = (self.find(&mut probe, ty), probe.name);
        // Without std, a trait's method of the same name stands in for that of a float.
        if matches!(&found, Ok(Some((_, (_, candidate, _)))) if needs_std(candidate.item))
            && self
                .extensions(&mut probe)?
                .iter()
                .any(|other| other.item.krate().model.is_none())
        {
            match (probe.scope.krate.links_std(), self.find(&mut Probe { lacks_std: true, ..Probe::new(name, probe.scope, probe.is_method) }, ty)) {
                (Some(true), _) | (_, Ok(None)) => {}
                (Some(false), other) => found = other,
                (None, _) => return Err(self.at.refuse(format!("cannot tell whether `{name}` is std's, which a dependency may link, or a trait's")).help(format!("name the trait, as in `Trait::{name}(x)`"))),
            }
        }
        let Some((steps, (autoref, candidate, adjusted))) = found? else {
            let ty = self.inference.resolve(ty).referent();
            let refusal = self.doubt_about(ty).cloned();
            return Err(refusal
                .unwrap_or_else(|| self.at.refuse(format!("`{ty}::{name}` cannot be analysed"))));
        };
        if candidate.item.krate().model.is_none() && candidate.bound.is_none() {
            probe.unseen.take().map_or(Ok(()), Err)?;
        }
        let arguments = self
            .instantiate(candidate, adjusted, probe.is_method)
            .unwrap_or_default()
            .0;
        Ok(Pick {
            steps,
            autoref,
            item: candidate.item,
            arguments,
        })
    }

    #[expect(
        clippy::type_complexity,
        reason = "it is the parts of a pick, before that is confirmed"
    )]
    fn find(
        &mut self,
        probe: &mut Probe,
        ty: Ty,
    ) -> Result<Option<(Vec<Step>, (Autoref, Candidate, Ty))>> {
        let (unsure, is_method, mut was_array) = (Cell::new(None), probe.is_method, false);
        let mut visit = |solver: &mut Self, ty: Ty| {
            let inherent = solver.inherent_candidates(probe, ty)?;
            let const_pointer = (ty.head == Head::Pointer(true)).then(|| {
                (
                    Autoref::ConstPointer,
                    Ty::new(Head::Pointer(false), ty.arguments),
                )
            });
            let ways = [
                (Autoref::None, ty),
                (Autoref::Shared, ty.reference(false)),
                (Autoref::Mutable, ty.reference(true)),
            ];
            for (autoref, adjusted) in ways
                .into_iter()
                .chain(const_pointer)
                .take(if probe.is_method { 4 } else { 1 })
                // A slice that an array has become is not taken by value.
                .skip(usize::from(std::mem::replace(
                    &mut was_array,
                    ty.head == Head::Array,
                )))
            {
                let mut missed = None;
                for is_inherent in [true, false] {
                    let candidates = if is_inherent {
                        inherent.clone()
                    } else {
                        solver.extensions(probe)?
                    };
                    match solver.choose(probe, &candidates, adjusted, &mut missed)? {
                        Some((candidate, Fit::Unknown(reason))) if unsure.get().is_none() => {
                            unsure.set(Some((autoref, candidate, adjusted)));
                            probe.doubt = Some(reason.clone());
                        }
                        // Had the doubtful one applied, it would be the same item that runs.
                        Some((candidate, _))
                            if unsure
                                .get()
                                .is_some_and(|(_, first, _): (_, Candidate, _)| {
                                    first.item == candidate.item
                                        && first.item.krate().model.is_some()
                                        && !candidate.item.name.is("clone")
                                }) => {}
                        Some((candidate, _)) => {
                            return probe
                                .doubt
                                .take()
                                .map_or(Ok(Some((autoref, candidate, adjusted))), Err);
                        }
                        None => {}
                    }
                }
                probe.unseen = probe
                    .unseen
                    .take()
                    .or(missed)
                    .or_else(|| probe.unread_import());
            }
            Ok(None)
        };
        // The code compiles, so a doubtful candidate without a rival is the one.
        let mut first = |solver: &mut Self, ty| Ok(visit(solver, ty)?.or(unsure.get()));
        if !is_method {
            let ty = self.structure(ty).known()?;
            return Ok(first(self, ty)?.map(|found| (Vec::new(), found)));
        }
        let found = self.autoderef(ty, first)?;
        if let Some((steps, _)) = found.as_ref().filter(|_| unsure.get().is_some()) {
            // A rival is an error. What further steps would teach of the types is taken back.
            let (stop, mut is_past) = (steps.last().map_or(ty, |step| step.to), false);
            let rival = |solver: &mut Self, ty| {
                if std::mem::replace(&mut is_past, true) {
                    visit(solver, ty)
                } else {
                    Ok(None)
                }
            };
            self.trial(|solver| solver.autoderef(stop, rival))?;
        }
        Ok(found)
    }

    fn is_candidate(probe: &Probe, item: &'static Item) -> Result<bool> {
        Ok(!probe.is_method || item.kind == ItemKind::Function && item.declaration()?.is_method)
    }

    /// The members of the type behind any references, and those that its bounds name.
    fn inherent_candidates(&mut self, probe: &mut Probe, mut ty: Ty) -> Result<Vec<Candidate>> {
        let mut candidates = Vec::new();
        loop {
            let members = self.types.inherent(ty, probe.name, self.at)?;
            let is_missing = probe.lacks_std && members.iter().any(|item| needs_std(item));
            for item in members {
                if Self::is_candidate(probe, item)?
                    && !is_missing
                    && probe.scope.sees(item.visibility, item.scope)
                {
                    candidates.push(Candidate {
                        item,
                        bound: None,
                        doubt: None,
                    });
                }
            }
            // A bound that cannot be read, or the type of a literal, may have a member of its own.
            let doubt = match ty.head {
                Head::Parameter(..) | Head::Dyn => self.doubt_about(ty),
                Head::Variable(_) => self.inference.doubt_in(ty),
                _ => None,
            };
            probe.unseen = probe.unseen.take().or(doubt.cloned());
            let bounds = match ty.head {
                Head::Parameter(..) => self.assumptions.clone(),
                Head::Dyn => self.types.bounds_of(ty),
                _ => Vec::new(),
            };
            for bound in bounds {
                if let Head::Implements(owner) = bound.head
                    && bound.arguments[0] == ty
                    && probe.scope.sees(owner.visibility, owner.scope)
                    && let Some(item) = owner.member(probe.name, false)?
                    && Self::is_candidate(probe, item)?
                {
                    candidates.push(Candidate {
                        item,
                        bound: Some(bound),
                        doubt: None,
                    });
                }
            }
            if !probe.is_method || !matches!(ty.head, Head::Reference(_)) && !ty.is_std("Box") {
                return Ok(candidates);
            }
            ty = self.structure(ty.arguments[0]);
        }
    }

    fn extensions(&mut self, probe: &mut Probe) -> Result<Vec<Candidate>> {
        if probe.extensions.is_none() {
            let mut candidates: Vec<Candidate> = Vec::new();
            let sure = probe.scope.prelude_traits()?.chain(self.enclosing_trait);
            let named = probe
                .scope
                .visible()
                .flat_map(|scope| &scope.traits().known);
            for (owner, doubt) in sure.map(|owner| (owner, None)).chain(named.copied()) {
                if let Some(item) = owner.member(probe.name, false)?
                    && Self::is_candidate(probe, item)?
                    && candidates.iter().all(|known| known.item != item)
                {
                    candidates.push(Candidate {
                        item,
                        bound: None,
                        doubt,
                    });
                }
            }
            probe.extensions = Some(candidates);
        }
        Ok(probe.extensions.clone().unwrap_or_default())
    }

    /// The one among the candidates that applies. rustc has refused any tie.
    fn choose(
        &mut self,
        probe: &Probe,
        candidates: &[Candidate],
        adjusted: Ty,
        missed: &mut Option<Refusal>,
    ) -> Result<Option<(Candidate, Fit)>> {
        let mut fitting = Vec::new();
        for &candidate in candidates {
            match self
                .picking(|solver| solver.applies(candidate, adjusted, probe.is_method, missed))
            {
                Fit::No => {}
                fit => fitting.push((candidate, fit)),
            }
        }
        for keeps in [
            |(candidate, _): &(Candidate, Fit)| !candidate.item.is_stub(),
            |(_, fit): &(Candidate, Fit)| !matches!(fit, Fit::Unknown(_)),
        ] {
            if fitting.iter().any(keeps) {
                fitting.retain(keeps);
            }
        }
        match fitting[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            // Several bounds name one trait: its arguments are left to inference.
            [(first, fit), ..] if fitting.iter().all(|(other, _)| other.item == first.item) => {
                Ok(Some((
                    Candidate {
                        bound: None,
                        ..first
                    },
                    fit,
                )))
            }
            _ => Err(self
                .at
                .refuse(format!(
                    "cannot tell which of several `impl` blocks `{}` comes from",
                    probe.name
                ))
                .help("name the type or the trait, as in `Type::name(x)`")),
        }
    }

    /// `missed` gets why a trait of std that does not apply here may do so in rustc.
    fn applies(
        &mut self,
        candidate: Candidate,
        adjusted: Ty,
        is_method: bool,
        missed: &mut Option<Refusal>,
    ) -> Fit {
        // Unread code may have given a literal in it a type by now.
        let early = self
            .inference
            .doubt_in(adjusted)
            .filter(|_| candidate.item.krate().model.is_none());
        let (Some(block), Some((arguments, blind))) = (
            candidate.item.parent,
            self.instantiate(candidate, adjusted, is_method),
        ) else {
            return Fit::No;
        };
        let doubt = candidate
            .doubt
            .or(blind)
            .or(early)
            .map_or(Fit::Yes, Fit::Unknown);
        if block.kind == ItemKind::Impl {
            return self.bounds_fit(block, &arguments).and(doubt);
        }
        let statement = self
            .inference
            .resolve(Ty::new(Head::Implements(block), arguments));
        if is_method
            && candidate.item.name.is("into_iter")
            && block.krate().model.is_some()
            && self.passes_over(statement.arguments[0])
        {
            return Fit::No;
        }
        self.require(statement);
        let question = |solver: &Self| solver.cannot_tell(format!("`{statement}` holds"));
        match self.settle() {
            Fit::No => {
                if may_lack_methods(statement)
                    && let Fit::Unknown(reason) = question(self)
                {
                    *missed = Some(reason.clone());
                }
                Fit::No
            }
            fit if candidate.bound.is_none() && self.may_hold_wrongly(statement) => {
                fit.and(question(self))
            }
            fit => fit.and(doubt),
        }
    }

    /// Whether a call of `into_iter` goes on to the slice in this edition.
    fn passes_over(&self, ty: Ty) -> bool {
        ty.head == Head::Array && self.edition < 2021
            || ty.is_std("Box") && ty.arguments[0].head == Head::Slice && self.edition < 2024
    }

    /// The arguments of the candidate's block for this receiver or type, and why they may not fit after all.
    fn instantiate(
        &mut self,
        candidate: Candidate,
        adjusted: Ty,
        is_method: bool,
    ) -> Option<(Vec<Ty>, Option<&'static Refusal>)> {
        let block = candidate.item.parent?;
        let arguments = candidate.bound.map_or_else(
            || self.fresh_arguments(block),
            |bound| bound.arguments.to_vec(),
        );
        let taken = match block.kind {
            _ if is_method => *self.types.inputs(candidate.item).first()?,
            ItemKind::Trait => self.types.generics(block).identity[0],
            _ => self.types.declared(block),
        };
        let taken = self.normalise(taken.with(&arguments));
        match self.inference.matches(taken, adjusted) {
            Ok(false) => None,
            matched => Some((arguments, matched.err())),
        }
    }

    /// Whether the type is a number or a `bool`, on which operators are built in.
    pub fn is_scalar(&self, ty: Ty) -> bool {
        matches!(
            self.inference.shallow(ty).head,
            Head::Int(_) | Head::Float(_) | Head::Bool | Head::Char
        ) || matches!(self.inference.sort(ty), Some(Sort::Int | Sort::Float))
    }
}
