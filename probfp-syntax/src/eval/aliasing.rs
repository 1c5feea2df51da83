//! Where the evaluator's copies could differ from the compiled code's memory.
//!
//! A shared reference is a copy, a pointer names a variable rather than a heap buffer, and text is
//! never formatted. Only raw pointers can tell, so each such case is followed here or refused.

use super::closure::Callable;
use super::instances::Target;
use super::list::{Buffer, List};
use super::memory::{Located, Place};
use super::places::Access;
use super::{Flow, Machine, Value};
use crate::limits::INDIRECTION;
use crate::text::Table;
use crate::tree::{Expr, Kind, Use, Uses};
use crate::types::{Head, Ty};
use std::cell::Cell;
use std::rc::Rc;

/// What the pointers that stem from one reference share: whether its target has been moved since.
pub type Origin = Rc<Cell<bool>>;

#[derive(Default)]
pub struct Aliases {
    /// The origins of the pointers into memory, each with its place.
    pins: Vec<(Place, Origin)>,
    /// Those of the pointers into a copy of a `Vec`, which stands for its buffer.
    copies: Vec<(Buffer, Origin)>,
    /// Whether one of those has been followed since this was cleared.
    pub has_followed_copy: bool,
    /// Whether each type that has been asked about holds a reference.
    references: Table<Ty, bool>,
}

impl Aliases {
    /// Whether a pointer into memory has been made.
    #[inline(always)]
    pub fn has_pointers(&self) -> bool {
        !self.pins.is_empty()
    }
}

impl Machine {
    /// What a shared borrow leads to, as a place if that can change.
    pub(super) fn address_of(&mut self, reference: &Expr) -> Flow<Located> {
        match &reference.kind {
            Kind::Borrow(place) => self.locate(place, Access::Read),
            _ => self.eval(reference).map(Located::Value),
        }
    }

    pub(super) fn pin(&mut self, base: &Located) -> Origin {
        let origin = Origin::default();
        if let Located::Place(place) = base {
            self.aliases
                .pins
                .retain(|(_, other)| Rc::strong_count(other) > 1);
            self.aliases.pins.push((place.clone(), origin.clone()));
        }
        origin
    }

    /// Notes that a pointer leads into a copy of a `Vec`. Another may still write to the original.
    pub(super) fn pin_copy(&mut self, buffer: Buffer, origin: Origin) {
        self.aliases
            .copies
            .retain(|(_, other)| Rc::strong_count(other) > 1);
        self.aliases.copies.push((buffer, origin));
    }

    /// Notes that a pointer is being followed.
    pub(super) fn note_following(&mut self, origin: &Origin) {
        self.aliases.has_followed_copy |= self
            .aliases
            .copies
            .iter()
            .any(|(_, other)| Rc::ptr_eq(origin, other));
    }

    /// Notes that a place is about to change, and with it each list on the way to it.
    #[inline(always)]
    pub(super) fn note_write(&self, place: &Place) {
        if self.aliases.copies.is_empty() {
            return;
        }
        let way: Vec<&Value> = place.way(&self.memory).collect();
        // Past an index that data chooses, any list within may be the one.
        let is_lost = way.len() <= place.depth();
        for (index, value) in way.iter().enumerate() {
            self.note_change_of(value, is_lost && index + 1 == way.len());
        }
    }

    fn note_change_of(&self, value: &Value, with_parts: bool) {
        let list = match value {
            Value::List(list) => Some(list),
            Value::Ragged(ragged) => Some(&ragged.0),
            _ => None,
        };
        for (buffer, origin) in &self.aliases.copies {
            origin.set(origin.get() || list.is_some_and(|list| list.buffer.may_be(*buffer)));
        }
        if with_parts {
            value
                .compound_parts()
                .into_iter()
                .for_each(|part| self.note_change_of(part, true));
        }
    }

    /// A value's `clone`, where that is a copy but for its buffers.
    pub(super) fn with_own_buffers(&mut self, value: &Value, ty: Ty) -> Value {
        if self.owns_heap(ty) && !self.holds_reference(ty) {
            value.renewed()
        } else {
            value.clone()
        }
    }

    pub(super) fn holds_reference(&mut self, ty: Ty) -> bool {
        if let Some(&known) = self.aliases.references.get(&ty) {
            return known;
        }
        let holds = self.owns(
            ty,
            &|part| matches!(part.head, Head::Reference(_)),
            false,
            0,
        );
        *self.aliases.references.entry(ty).or_insert(holds)
    }

    /// Whether the user's code could change something through a shared reference to a value of the type.
    pub(super) fn has_own_pointer(&self, ty: Ty) -> bool {
        let is_pointer = |part: Ty| matches!(part.head, Head::Pointer(_));
        let is_holder = |part: Ty| {
            matches!(part.head, Head::Data(item) if item.krate().model.is_none())
                && self.owns(part, &is_pointer, true, 0)
        };
        self.owns(ty, &is_holder, true, 0)
    }

    /// Whether a raw pointer hides in a variable of the expression, behind a generic type or a closure.
    pub(super) fn names_pointer(&self, expr: &Expr) -> bool {
        struct Named(Vec<usize>);

        impl Uses for Named {
            fn visit(&mut self, expr: &Expr, _: Use) -> bool {
                match &expr.kind {
                    Kind::Local(local) => self.0.push(local.slot),
                    Kind::Closure(closure) => self
                        .0
                        .extend(closure.captures.iter().map(|capture| capture.outer.slot)),
                    _ => return true,
                }
                false
            }
        }

        let mut named = Named(Vec::new());
        if !self.aliases.pins.is_empty() {
            named.value(expr);
        }
        named
            .0
            .iter()
            .filter_map(|slot| self.memory.get(self.frame.base + slot))
            .any(|value| self.holds_pointer(value, 0))
    }

    pub(super) fn holds_pointer(&self, value: &Value, depth: usize) -> bool {
        let within =
            |inner: &Value| depth > INDIRECTION / 8 || self.holds_pointer(inner, depth + 1);
        match value {
            Value::Pointer(_) | Value::Iter(_) => true,
            Value::Mut(place) | Value::Alias(place) => {
                self.memory.get(place.root()).is_some_and(within)
            }
            _ => value.compound_parts().into_iter().any(within),
        }
    }

    /// Notes that a value leaves its place. Any heap buffer within goes with it, and pointers to that cannot follow.
    pub(super) fn note_move(&mut self, place: &Place, ty: Ty) {
        if !self.aliases.pins.is_empty() && self.owns_heap(ty) {
            self.unpin(place);
        }
    }

    /// Gives up the pointers that may lead into a place.
    pub(super) fn unpin(&self, place: &Place) {
        for (pinned, origin) in &self.aliases.pins {
            origin.set(origin.get() || pinned.may_overlap(place));
        }
    }

    /// Gives up the pointers into a cell that is about to hold another variable.
    #[inline(always)]
    pub(super) fn reuse(&mut self, cell: usize, value: Value) {
        if !self.aliases.pins.is_empty() {
            self.unpin(&Place::cell(cell));
        }
        self.memory[cell] = value;
    }

    /// Ends all cells but so many, and the pointers into them.
    #[inline(always)]
    pub(super) fn end_cells(&mut self, kept: usize) {
        if !self.aliases.pins.is_empty() {
            self.aliases.pins.retain(|(place, origin)| {
                origin.set(origin.get() || place.root() >= kept);
                place.root() < kept
            });
        }
        self.memory.truncate(kept);
    }

    /// Whether there are pointers into memory, and a value of the type has a buffer that they may lead into.
    #[inline(always)]
    pub(super) fn may_be_pinned(&self, expr: &Expr) -> bool {
        !self.aliases.pins.is_empty() && self.owns_heap(self.ty(expr.typed))
    }

    pub(super) fn owns_heap(&self, ty: Ty) -> bool {
        self.owns(
            ty,
            &|part| part.is_std("Vec") || part.is_std("Box") || part.head == Head::Dyn,
            false,
            0,
        )
    }

    /// Where a value is that is about to be moved or copied.
    pub(super) fn locate_leaving(&mut self, expr: &Expr, access: Access) -> Flow<Located> {
        let located = self.locate(expr, access)?;
        if let Located::Place(place) = &located
            && self.may_be_pinned(expr)
        {
            self.unpin(place);
        }
        Ok(located)
    }

    /// A copy of a value, which would not see what a pointer then writes to a buffer of it.
    #[inline(always)]
    pub(super) fn copy_of(&mut self, expr: &Expr) -> Flow<Value> {
        match self.may_be_pinned(expr) {
            true => self
                .locate_leaving(expr, Access::Read)
                .and_then(|located| self.value_of(located)),
            false => self.peek(expr),
        }
    }

    /// Whether a call gives a number and only borrows its arguments, so that no copy of them outlives it.
    pub(super) fn only_looks(&self, call: &Expr, arguments: &[Expr]) -> bool {
        let is_number = |expr: &Expr| {
            matches!(
                self.ty(expr.typed).head,
                Head::Int(_) | Head::Float(_) | Head::Bool
            )
        };
        is_number(call)
            && arguments.iter().all(|argument| match &argument.kind {
                Kind::Borrow(place) => place.only_reads(),
                _ => is_number(argument) && argument.only_reads(),
            })
    }

    /// Runs such a call. The pointers that its borrows suspend are good again after it.
    pub(super) fn call_looking(&mut self, target: Target, arguments: &[Expr]) -> Flow<Value> {
        let origins = self.aliases.pins.iter().map(|(_, origin)| origin);
        let mut suspended: Vec<Origin> = origins.filter(|origin| !origin.get()).cloned().collect();
        let arguments = self.eval_all(arguments)?;
        suspended.retain(|origin| origin.get());
        let result = self.call(target, arguments);
        suspended.iter().for_each(|origin| origin.set(false));
        result
    }

    /// Whether a value of the type surely takes up memory.
    pub(super) fn has_size(&self, ty: Ty) -> bool {
        match ty.head {
            Head::Array => ty.arguments[1].constant() > Some(0) && self.has_size(ty.arguments[0]),
            Head::Tuple => ty.arguments.iter().any(|&part| self.has_size(part)),
            _ if ty.family().is_some() || ty.is_std("Vec") || ty.is_std("Box") => true,
            Head::Data(item) => {
                let count = item
                    .declaration()
                    .map_or(0, |declared| declared.variants.len());
                let variants: Vec<_> = (0..count)
                    .map(|variant| self.field_types(ty, variant))
                    .collect();
                variants.iter().filter(|fields| fields.is_empty()).count() > 1
                    || variants.iter().flatten().any(|&field| self.has_size(field))
            }
            head => matches!(
                head,
                Head::Int(_)
                    | Head::Bool
                    | Head::Char
                    | Head::Reference(_)
                    | Head::Pointer(_)
                    | Head::FunctionPointer
            ),
        }
    }

    /// Refuses to pass over the formatting of a value, if that could write through a pointer.
    pub(super) fn check_formats_quietly(&self, ty: Ty) -> Flow<()> {
        match self.has_own_pointer(ty) {
            true => self.refuse(
                format!(
                    "formatting a `{}` may write through its pointer",
                    ty.referent()
                ),
                "format its numbers instead",
            ),
            false => Ok(()),
        }
    }

    /// Whether the type, or a part of it, is one of those sought.
    fn owns(
        &self,
        ty: Ty,
        is_sought: &dyn Fn(Ty) -> bool,
        follows_references: bool,
        depth: usize,
    ) -> bool {
        let parts = match ty.head {
            _ if is_sought(ty) || depth > 12 => return true,
            Head::Reference(_) if !follows_references => return false,
            Head::Data(item) if item.krate().model.is_none() => (0..item
                .declaration()
                .map_or(0, |declared| declared.variants.len()))
                .flat_map(|variant| self.field_types(ty, variant))
                .collect(),
            _ => ty.arguments.to_vec(),
        };
        parts
            .into_iter()
            .any(|part| self.owns(part, is_sought, follows_references, depth + 1))
    }

    /// Evaluates an index, which must leave alone the references that its base was reached through.
    pub(super) fn index_operand(&mut self, [base, index]: &[Expr; 2]) -> Flow<Value> {
        if index.only_reads() {
            return self.operand(index);
        }
        let (mut place, mut references, mut memory) = (base, Vec::new(), None);
        loop {
            place = match &place.kind {
                Kind::Field(inner, _) | Kind::AsSlice(inner) => inner,
                Kind::Index(parts) => &parts[0],
                Kind::Deref(inner) if matches!(self.ty(inner.typed).head, Head::Data(_)) => inner,
                Kind::Deref(inner) if inner.is_place() => {
                    match inner.only_reads() {
                        true => references.push((&**inner, self.peek(inner)?)),
                        false => memory = Some(self.memory.clone()),
                    }
                    inner
                }
                _ => break,
            };
        }
        let value = self.operand(index)?;
        let mut is_changed = memory.is_some_and(|before| self.has_changed_since(&before));
        for (reference, before) in references {
            is_changed |= !self.peek(reference)?.is_same(&before);
        }
        match is_changed {
            true => self.refuse(
                "this index changes the reference that it is applied to",
                "compute the index first",
            ),
            false => Ok(value),
        }
    }
}

impl Value {
    /// The values directly within it, but for the elements of a list of numbers.
    fn compound_parts(&self) -> Vec<&Self> {
        fn elements(list: &List) -> Vec<&Value> {
            list.iter()
                .take_while(|item| !matches!(item, Value::Float(_) | Value::Int(_)))
                .collect()
        }
        match self {
            Self::List(list) => elements(list),
            Self::Ragged(ragged) => elements(&ragged.0),
            Self::Record(fields) => fields.iter().collect(),
            Self::Variants(cases) => cases.iter().flat_map(|case| &case.fields).collect(),
            Self::Erased(erased) => vec![&erased.1],
            Self::Function(function) => match &**function {
                Callable::Item(_) => Vec::new(),
                Callable::Closure(captured) => captured.values.iter().collect(),
                Callable::Either(_, first, second) => vec![first, second],
            },
            _ => Vec::new(),
        }
    }

    /// Whether something else could be changed through it.
    pub(super) fn leads_to_memory(&self) -> bool {
        matches!(
            self,
            Self::Mut(_) | Self::Alias(_) | Self::Pointer(_) | Self::Iter(_)
        ) || self.compound_parts().into_iter().any(Self::leads_to_memory)
    }

    /// The same, in fresh buffers. One that is missed only makes a pointer be given up sooner.
    fn renewed(&self) -> Self {
        match self {
            Self::List(list) if self.compound_parts().is_empty() => {
                let mut list = list.clone();
                list.buffer = Buffer::fresh();
                Self::List(list)
            }
            Self::List(list) => Self::List(list.iter().map(Self::renewed).collect()),
            Self::Record(fields) => {
                Self::Record(Rc::new(fields.iter().map(Self::renewed).collect()))
            }
            _ => self.clone(),
        }
    }
}
