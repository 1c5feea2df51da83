//! Finds what makes a type implement a trait, and its associated types.

use super::{Family, Fit, Head, Solver, Sort, Ty};
use crate::resolve::{Item, Model};
use crate::syntax::ItemKind;
use crate::text::{Refusal, keep};

/// Why a statement holds, if it does.
#[derive(Clone, Copy)]
pub enum Selection {
    Impl(&'static Item),
    /// This bound says so.
    Assumed(Ty),
    /// The compiler or a derive supplies it, if the type's parts have it.
    Structural,
    /// The compiler supplies it.
    Given,
    Open,
    Unknown(&'static Refusal),
    No,
}

impl Solver {
    pub(super) fn prove(&mut self, statement: Ty) -> Fit {
        match self.select(statement) {
            Selection::Impl(block) => drop(self.confirm(block, statement)),
            Selection::Assumed(bound) => _ = self.inference.unify(bound, statement),
            Selection::Structural => {
                let subject = statement.arguments[0];
                statement
                    .arguments
                    .iter()
                    .for_each(|&other| _ = self.inference.unify(subject, other));
                for &part in subject
                    .arguments
                    .iter()
                    .filter(|part| {
                        matches!(subject.head, Head::Data(_) | Head::Tuple | Head::Array)
                            && !self.is_const_argument(subject, **part)
                    })
                    .collect::<Vec<_>>()
                {
                    self.require(Ty::new(
                        statement.head,
                        vec![part; statement.arguments.len()],
                    ));
                    if derives_by_copying(statement) {
                        self.require(Ty::new(Head::Implements(self.types.std("Copy")), [part]));
                    }
                }
            }
            Selection::Given => {
                if let (Some((inputs, _)), &[_, given]) =
                    (self.signature(statement.arguments[0]), statement.arguments)
                    && !self.inference.unify(inputs, given)
                {
                    return Fit::No;
                }
            }
            Selection::Open => return Fit::Open,
            Selection::Unknown(reason) => return Fit::Unknown(reason),
            Selection::No => return Fit::No,
        }
        Fit::Yes
    }

    fn is_const_argument(&self, ty: Ty, part: Ty) -> bool {
        let index = ty
            .arguments
            .iter()
            .position(|other| other.is(part))
            .unwrap_or(0);
        match ty.head {
            Head::Array => index == 1,
            Head::Data(item) => self.types.generics(item).parameters[index].is_const(),
            _ => false,
        }
    }

    /// The inputs, as a tuple, and the output of a function, a constructor or a closure.
    pub fn signature(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        let (inputs, output) = match ty.head {
            Head::FunctionPointer | Head::Closure(_) => {
                return Some((ty.arguments[0], ty.arguments[1]));
            }
            Head::Function(item) => (
                self.types.inputs(item),
                self.types.declared(item).with(ty.arguments),
            ),
            Head::Constructor(item, variant) => (
                self.types.fields(item, variant),
                Ty::new(Head::Data(item), ty.arguments),
            ),
            _ => return None,
        };
        Some((
            self.normalise(Ty::new(Head::Tuple, inputs).with(ty.arguments)),
            self.normalise(output),
        ))
    }

    /// The generic arguments with which an `impl` block makes the statement. Its bounds become goals.
    pub(super) fn confirm(&mut self, block: &'static Item, statement: Ty) -> Vec<Ty> {
        let arguments = self.fresh_arguments(block);
        if let Some(header) = self.types.header(block) {
            let header = self.normalise(header.with(&arguments));
            self.inference.unify(header, statement);
        }
        self.require_bounds(block, &arguments);
        arguments
    }

    pub fn select(&mut self, statement: Ty) -> Selection {
        let statement = self.inference.resolve(statement);
        let is_closed = !statement.has_variables() && !statement.has_parameters();
        if is_closed
            && let Some(&known) = self
                .types
                .selections
                .borrow()
                .get(&(statement, self.is_picking))
        {
            return known;
        }
        let selection = self.select_afresh(statement);
        if is_closed && !matches!(selection, Selection::Open | Selection::Unknown(_)) {
            self.types
                .selections
                .borrow_mut()
                .insert((statement, self.is_picking), selection);
        }
        selection
    }

    fn select_afresh(&mut self, statement: Ty) -> Selection {
        let (Head::Implements(item), subject) = (statement.head, statement.arguments[0]) else {
            return Selection::No;
        };
        let group = item
            .native()
            .filter(|_| item.krate().model == Some(Model::Std));
        match subject.head {
            _ if self.is_picking && item == self.types.std("Sized") => {
                return match self.is_sized(subject, 0) {
                    Fit::No => Selection::No,
                    Fit::Unknown(reason) => Selection::Unknown(reason),
                    _ => Selection::Given,
                };
            }
            _ if group == Some("always") && self.goes_without_saying(item, statement) => {
                return Selection::Given;
            }
            _ if self.inference.is_open(subject) => return Selection::Open,
            Head::Unknown(reason) => return Selection::Unknown(reason.0),
            // std also converts numbers to `f128`, which leaves a float literal open.
            Head::Variable(_)
                if item == self.types.std("From")
                    && self.inference.sort(subject) == Some(Sort::Float)
                    && self.is_scalar(statement.arguments[1]) =>
            {
                return Selection::Open;
            }
            _ if group == Some("kind") && !matches!(subject.head, Head::Parameter(..)) => {
                return self.select_kind(item.name.text, subject);
            }
            Head::Function(_)
            | Head::Constructor(..)
            | Head::FunctionPointer
            | Head::Closure(_)
                if group == Some("call") =>
            {
                return Selection::Given;
            }
            _ => {}
        }
        let mut bounds = self.bounds_about(statement, subject);
        bounds.retain(|&bound| self.trial(|solver| solver.inference.unify(bound, statement)));
        if statement.has_variables() {
            self.weigh(statement, &mut bounds);
        }
        match bounds[..] {
            // `S: PartialEq<_>` may also have an `impl` block for another type.
            [] if self.is_structural(item, statement) => match statement.has_variables()
                && statement.arguments.len() > 1
                && !matches!(self.select_impl(item, statement), Selection::No)
            {
                true => Selection::Open,
                false => Selection::Structural,
            },
            [] => match (self.select_impl(item, statement), self.doubt_about(subject)) {
                (Selection::No, Some(reason)) => Selection::Unknown(reason),
                (selection, _) => selection,
            },
            [first, ..] if statement.has_variables() && first.arguments[0].is_blurred() => {
                Selection::Unknown(keep(self.at.refuse(format!(
                    "cannot tell whether a `where` clause is about this very `{subject}`"
                ))))
            }
            // A `dyn` type's own trait does not outweigh an `impl` block.
            _ if subject.head == Head::Dyn
                && statement.has_variables()
                && matches!(
                    self.select_impl(item, statement),
                    Selection::Impl(_) | Selection::Open
                ) =>
            {
                Selection::Open
            }
            [first, ..]
                if !statement.has_variables() || bounds.iter().all(|&bound| bound == first) =>
            {
                Selection::Assumed(first)
            }
            _ => Selection::Open,
        }
    }

    /// Whether literals leave it open which of std's blocks for numbers this operator has.
    fn is_of_literals(&self, statement: Ty) -> bool {
        let is_shift = matches!(statement.head, Head::Implements(item) if matches!(item.name.text, "Shl" | "Shr"));
        let is_literal = |operand: &Ty| self.inference.sort(operand.referent()).is_some();
        match statement.arguments {
            [wrapping, ..] if wrapping.is_std("Wrapping") => is_literal(&wrapping.arguments[0]),
            operands if is_shift => operands.iter().any(is_literal),
            operands => operands.iter().all(is_literal),
        }
    }

    /// Whether a trait that nearly every type has needs no look at `impl` blocks or bounds here.
    fn goes_without_saying(&mut self, item: &'static Item, statement: Ty) -> bool {
        let subject = statement.arguments[0];
        let is_by_choice = item.attribute("derivable").is_some()
            && matches!(subject.referent().head, Head::Data(data) if data.krate().model.is_none());
        let may_type_literal = statement.has_variables() && self.may_be_assumed(statement);
        !(is_by_choice || may_type_literal || item.name.is("Sized") && subject.is_unsized())
    }

    /// The model's own traits for kinds of numbers.
    fn select_kind(&mut self, name: &str, ty: Ty) -> Selection {
        let sort = self.inference.sort(ty);
        let family = if sort == Some(Sort::Float) {
            Some(Family::Native)
        } else {
            ty.family()
        };
        let is_integer = sort == Some(Sort::Int) || matches!(ty.head, Head::Int(_));
        let holds = match (name, ty.head) {
            ("SignedInteger" | "UnsignedInteger", _) if sort == Some(Sort::Int) => {
                return Selection::Open;
            }
            ("SignedInteger" | "UnsignedInteger", head) => {
                matches!(head, Head::Int(int) if int.is_signed == (name == "SignedInteger"))
            }
            ("Signed", Head::Int(int)) => int.is_signed,
            ("Signed", _) => is_integer || family.is_some(),
            ("Integer", _) => is_integer,
            ("Bitwise", head) => is_integer || head == Head::Bool,
            ("Floating", _) => family.is_some(),
            ("NativeFloat", _) => family == Some(Family::Native),
            ("HalfFloat", _) => matches!(family, Some(Family::Half(_))),
            ("SoftFloat", _) => family == Some(Family::Soft),
            ("Number", _) => is_integer || family.is_some(),
            ("Exact", head) => is_integer || matches!(head, Head::Bool | Head::Char),
            (_, head) => is_integer || family.is_some() || matches!(head, Head::Bool | Head::Char),
        };
        if holds {
            Selection::Given
        } else {
            Selection::No
        }
    }

    fn is_structural(&mut self, item: &'static Item, statement: Ty) -> bool {
        let subject = statement.arguments[0];
        let is_built_in = match (subject.head, item.name.text) {
            _ if item.krate().model != Some(Model::Std)
                || item.attribute("derivable").is_none() =>
            {
                return false;
            }
            (Head::Data(data), name) => data.derives_std(name),
            (Head::Tuple, _)
            | (Head::Array | Head::Closure(_), "Clone" | "Copy")
            | (Head::Array, "Default" | "Eq" | "PartialOrd" | "Ord") => true,
            (
                Head::Function(_) | Head::Constructor(..) | Head::FunctionPointer,
                "Clone" | "Copy",
            ) => true,
            _ => false,
        };
        let mut others = statement.arguments[1..].iter();
        is_built_in
            && others.all(|&other| self.trial(|solver| solver.inference.unify(subject, other)))
    }

    pub(super) fn select_impl(&mut self, item: &'static Item, statement: Ty) -> Selection {
        let (mut fitting, mut doubt) = (Vec::new(), None);
        let nearby = self.types.impls.nearby(item, statement);
        // With variables it matters whether there is just one.
        let is_sharp = !statement.has_variables() && statement.doubt().is_none();
        let mut count = 0;
        for (index, &block) in nearby.iter().enumerate() {
            match self.fit(block, statement) {
                _ if block.scope.is_block()
                    && nearby[..index]
                        .iter()
                        .any(|&known| self.types.are_copies(known, block)) => {}
                Fit::Yes if is_sharp => return Selection::Impl(block),
                Fit::Yes | Fit::Open
                    if statement.has_variables() && statement.doubt().is_none() =>
                {
                    count += 1
                }
                _ => {}
            }
            if count > 1 {
                return Selection::Open;
            }
        }
        let (all, gap) = self
            .types
            .impls
            .everywhere(item, statement, self.home, self.at);
        let mut unsure = None;
        for block in all {
            let is_unread = || {
                self.types
                    .header(block)
                    .is_none_or(|header| header.doubt().is_some())
            };
            let (is_unread, fit) = (is_unread(), self.fit(block, statement));
            match fit {
                Fit::No => {}
                _ if fitting
                    .iter()
                    .any(|&known| self.types.are_copies(known, block)) => {}
                Fit::Yes if is_sharp => return Selection::Impl(block),
                Fit::Unknown(reason) if self.is_picking || is_unread => doubt = Some(reason),
                Fit::Unknown(reason) => {
                    unsure = Some(reason);
                    fitting.push(block);
                }
                _ => fitting.push(block),
            }
        }
        let has_literal = statement
            .parts()
            .any(|part| matches!(self.inference.sort(part), Some(Sort::Int | Sort::Float)));
        match (&fitting[..], doubt.or(gap.map(keep))) {
            ([], Some(reason)) => Selection::Unknown(reason),
            ([], None) => Selection::No,
            // Something unread might be the second, which would leave a literal its default, or be for the unknown type.
            ([_], Some(reason))
                if has_literal && item.krate().model.is_none()
                    || doubt.is_some() && statement.doubt().is_some() =>
            {
                Selection::Unknown(reason)
            }
            (&[only], _) => Selection::Impl(only),
            _ => {
                // If just one of them fits after all, that gives a literal its type.
                unsure
                    .into_iter()
                    .for_each(|reason| self.inference.cast_doubt(statement, reason));
                statement
                    .doubt()
                    .map_or(Selection::Open, Selection::Unknown)
            }
        }
    }

    fn fit(&mut self, block: &'static Item, statement: Ty) -> Fit {
        let Some(header) = self
            .types
            .header(block)
            .filter(|&header| self.may_unify(header, statement))
        else {
            return Fit::No;
        };
        if block
            .declaration()
            .is_ok_and(|declared| declared.obstacle.is_some())
        {
            return Fit::No;
        }
        let is_std = |ty: Ty| matches!(ty.head, Head::Unknown(reason) if reason.0.0.is_of_std);
        let is_own = |ty: Ty| {
            self.is_scalar(ty)
                || matches!(ty.head, Head::Data(item) if item.krate().model != Some(Model::Std))
        };
        if header
            .arguments
            .iter()
            .zip(statement.arguments)
            .any(|(&pattern, &ty)| is_std(pattern) && is_own(ty))
        {
            return Fit::No;
        }
        self.picking(|solver| {
            let arguments = solver.fresh_arguments(block);
            let header = solver.normalise(header.with(&arguments));
            match solver.inference.matches(header, statement) {
                Ok(false) => Fit::No,
                matched => solver.bounds_fit(block, &arguments).and(
                    matched
                        .err()
                        .or(header.doubt())
                        .map_or(Fit::Yes, Fit::Unknown),
                ),
            }
        })
    }

    /// A quick look, which spares most trials.
    fn may_unify(&self, pattern: Ty, ty: Ty) -> bool {
        match (pattern.head, ty.head) {
            (Head::Parameter(..) | Head::Projection(_) | Head::Unknown(_), _)
            | (_, Head::Unknown(_)) => true,
            (head, Head::Variable(_)) => matches!(
                (head, self.inference.sort(ty)),
                (Head::Int(_), Some(Sort::Int))
                    | (Head::Float(_), Some(Sort::Float))
                    | (_, Some(Sort::Any | Sort::Diverging))
            ),
            (a, b) => {
                a == b
                    && pattern
                        .arguments
                        .iter()
                        .zip(ty.arguments)
                        .all(|(&pattern, &ty)| self.may_unify(pattern, ty))
            }
        }
    }

    /// What an associated type is; itself where only bounds are known, and `None` while that is open.
    pub(super) fn project(&mut self, projection: Ty) -> Option<Ty> {
        let projection = self.inference.resolve(projection);
        let (Head::Projection(member), &[subject, ..]) = (projection.head, projection.arguments)
        else {
            return Some(projection);
        };
        let (inherited, own) = projection
            .arguments
            .split_at(self.types.generics(member).inherited);
        let statement = Ty::new(Head::Implements(member.parent?), inherited);
        let selection = self.select(statement);
        match selection {
            Selection::Open => None,
            Selection::Unknown(reason) => Some(Ty::unknown(reason.clone())),
            Selection::No | Selection::Structural => Some(Ty::unknown(
                self.at
                    .refuse(format!("the analysis finds no `impl` for `{statement}`")),
            )),
            Selection::Given => self.signature(subject).map(|(inputs, output)| {
                self.inference.unify(inputs, inherited[1]);
                output
            }),
            Selection::Assumed(bound) => {
                self.inference.unify(bound, statement);
                let equations = self.bounds_about(Ty::plain(Head::Equals), subject);
                let found = equations.iter().find(|equation| {
                    self.attempt(|solver| {
                        solver
                            .inference
                            .unify(equation.arguments[0], projection)
                            .then_some(())
                    })
                    .is_some()
                });
                Some(match found.map(|equation| equation.arguments[1]) {
                    Some(ty) if ty != projection => self.normalise(ty),
                    _ => self.inference.resolve(projection),
                })
            }
            Selection::Impl(_) if self.may_be_hidden(projection, statement) => Some(Ty::unknown(
                self.at
                    .refuse(format!("a `where` clause may hide what `{projection}` is")),
            )),
            // std has a block for each type of number, so a literal's own picks none yet.
            Selection::Impl(block)
                if (block.native() == Some("operator")
                    || subject.is_std("Wrapping") && block.krate().model.is_some())
                    && self.is_of_literals(statement) =>
            {
                None
            }
            Selection::Impl(block) => {
                let arguments = [self.confirm(block, statement), own.to_vec()].concat();
                Some(match block.member(member.name.text, true) {
                    Ok(Some(alias)) => self.normalise(self.types.declared(alias).with(&arguments)),
                    Ok(None) => Ty::unknown(block.at.refuse(format!(
                        "this `impl` block has no type `{}`",
                        member.name.text
                    ))),
                    Err(refusal) => Ty::unknown(refusal),
                })
            }
        }
    }
}

/// Whether the derive copies the fields, as it does in a union or a packed struct.
fn derives_by_copying(statement: Ty) -> bool {
    let (Head::Implements(derived), Head::Data(data)) =
        (statement.head, statement.arguments[0].head)
    else {
        return false;
    };
    !derived.name.is("Default")
        && (data.kind == ItemKind::Union || data.representation().any(|hint| hint.is("packed")))
}
