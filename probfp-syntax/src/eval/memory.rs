//! Variables, and the places that `&mut` points to.

use super::list::List;
use super::value::{Chosen, Int, Integer, Truth, Value};
use super::{Flow, Machine};
use crate::limits::ELEMENTS;
use crate::types::Ty;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    /// A variant, which is 0 for a tuple or a struct, and one of its fields.
    Field(usize, usize),
    Index(usize),
    /// An index that depends on data, and lies within the list.
    Chosen(Chosen),
    /// The start and length of a subslice.
    Window(usize, usize),
    /// The bytes of the first type, taken for the second.
    View(Ty, Ty),
    /// From a value of this type to the same as a `dyn` type.
    Erase(Ty),
    /// The other way.
    Reveal,
}

#[derive(Clone, PartialEq)]
pub struct Place {
    cell: usize,
    steps: Vec<Step>,
}

impl Place {
    pub(super) fn cell(cell: usize) -> Self {
        Self {
            cell,
            steps: Vec::new(),
        }
    }

    /// The cell that it lies in.
    pub(super) fn root(&self) -> usize {
        self.cell
    }

    /// How many steps lead from its cell to it.
    pub(super) fn depth(&self) -> usize {
        self.steps.len()
    }

    /// False if the two lie in different variables, or in different fields of one.
    pub(super) fn may_overlap(&self, other: &Self) -> bool {
        let mut pairs = self.steps.iter().zip(&other.steps);
        let parting = pairs.find(|(a, b)| a != b || !matches!(a, Step::Field(..)));
        self.cell == other.cell
            && !matches!(parting, Some((Step::Field(a, _), Step::Field(b, _))) if a == b)
    }

    /// What its cell holds, and each part of that which it lies in.
    pub(super) fn way<'a>(&'a self, memory: &'a [Value]) -> impl Iterator<Item = &'a Value> {
        let mut steps = self.steps.iter();
        std::iter::successors(memory.get(self.cell), move |value| {
            value.part(*steps.next()?)
        })
    }

    pub(super) fn then(mut self, step: Step) -> Self {
        match (self.steps.last_mut(), step) {
            (Some(last @ &mut Step::Window(start, _)), Step::Index(index)) => {
                *last = Step::Index(start + index)
            }
            (Some(last @ &mut Step::Window(start, _)), Step::Window(more, len)) => {
                *last = Step::Window(start + more, len)
            }
            (Some(Step::Erase(_)), Step::Reveal) => drop(self.steps.pop()),
            _ => self.steps.push(step),
        }
        self
    }

    pub(super) fn into_value(self) -> Value {
        Value::Mut(Rc::new(self))
    }
}

/// Where an expression's value is: in memory that can change, or nowhere in particular.
#[derive(Clone)]
pub enum Located {
    Place(Place),
    Value(Value),
}

impl Located {
    /// What a reference of either kind points to.
    pub fn behind(reference: Value, is_mutable: bool) -> Self {
        match reference {
            Value::Mut(place) if is_mutable => Self::Place(Rc::unwrap_or_clone(place)),
            other => Self::Value(other),
        }
    }

    /// A reference to it: a `&mut` to a place, and a shared one otherwise.
    pub fn into_reference(self) -> Value {
        match self {
            Self::Place(place) => place.into_value(),
            Self::Value(value) => value,
        }
    }
}

impl Value {
    /// The part at a step that needs no work.
    pub(super) fn part(&self, step: Step) -> Option<&Value> {
        match (self, step) {
            (Self::List(list), Step::Index(index)) if index < list.len() => Some(list.get(index)),
            (Self::Record(values), Step::Field(_, field)) => values.get(field),
            (Self::Variants(_), Step::Field(variant, field)) => {
                self.case(variant)?.fields.get(field)
            }
            (Self::Ragged(ragged), Step::Index(index)) if index < ragged.0.len() => {
                Some(ragged.0.get(index))
            }
            (Self::Erased(erased), Step::Reveal) => Some(&erased.1),
            (Self::Unknown(_), _) => Some(self),
            _ => None,
        }
    }

    fn part_mut(&mut self, step: Step) -> Option<&mut Value> {
        self.part(step)?;
        match (self, step) {
            (Self::List(list), Step::Index(index)) => Some(list.get_mut(index)),
            (Self::Record(values), Step::Field(_, field)) => Rc::make_mut(values).get_mut(field),
            (Self::Variants(cases), Step::Field(variant, field)) => Rc::make_mut(cases)
                .iter_mut()
                .find(|case| case.variant == variant)?
                .fields
                .get_mut(field),
            (Self::Ragged(ragged), Step::Index(index)) => {
                Some(Rc::make_mut(ragged).0.get_mut(index))
            }
            (Self::Erased(erased), Step::Reveal) => Some(&mut Rc::make_mut(erased).1),
            _ => None,
        }
    }
}

impl Machine {
    /// A `&mut` to a value that lives as long as the machine.
    pub fn lend(&mut self, value: Value) -> Value {
        self.memory.push(value);
        Place::cell(self.memory.len() - 1).into_value()
    }

    pub(super) fn has_changed_since(&self, before: &[Value]) -> bool {
        before
            .iter()
            .zip(&self.memory)
            .any(|(before, now)| !before.is_same(now))
    }

    fn lost<T>(&self) -> Flow<T> {
        self.refuse(
            "the analysis cannot follow this reference",
            "keep what it points to in a variable of the enclosing block",
        )
    }

    pub fn load(&mut self, place: &Place) -> Flow<Value> {
        let Some(mut value) = self.memory.get(place.cell) else {
            return self.lost();
        };
        let mut done = 0;
        while done < place.steps.len() {
            let Some(part) = value.part(place.steps[done]) else {
                let value = value.clone();
                return place.steps[done..]
                    .iter()
                    .try_fold(value, |value, &step| self.part(&value, step));
            };
            (value, done) = (part, done + 1);
        }
        Ok(value.clone())
    }

    pub(super) fn part(&mut self, value: &Value, step: Step) -> Flow<Value> {
        match (value.part(step), step, value) {
            (Some(part), ..) => Ok(part.clone()),
            (_, Step::Window(start, len), Value::List(list)) if start + len <= list.len() => {
                Ok(Value::List(list.slice(start, len)))
            }
            (_, Step::Chosen(index), _) => {
                self.choose_among(index.low, index.high, index, &mut |machine, choice| {
                    machine.part(value, Step::Index(choice))
                })
            }
            (_, Step::View(from, to), _) => self.reinterpret(value.clone(), from, to, None),
            (_, Step::Erase(ty), _) => Ok(Value::Erased(Rc::new((ty, value.clone())))),
            (.., Value::Unset) => self.lost(),
            _ => self.mismatch(value, "a value with this part"),
        }
    }

    /// The part of a place or of a value.
    pub(super) fn within(&mut self, located: Located, step: Step) -> Flow<Located> {
        match located {
            Located::Place(place) => Ok(Located::Place(place.then(step))),
            Located::Value(value) => self.part(&value, step).map(Located::Value),
        }
    }

    pub(super) fn store(&mut self, place: &Place, new: Value) -> Flow<()> {
        self.note_write(place);
        let Some(cell) = self.memory.get_mut(place.cell) else {
            return self.lost();
        };
        if place.steps.is_empty() {
            *cell = new;
            return Ok(());
        }
        let mut value = std::mem::take(cell);
        let result = self.replace_part(&mut value, &place.steps, new);
        self.memory[place.cell] = value;
        result
    }

    fn replace_part(&mut self, value: &mut Value, steps: &[Step], new: Value) -> Flow<()> {
        let [step, rest @ ..] = steps else {
            *value = new;
            return Ok(());
        };
        if let Some(part) = value.part_mut(*step) {
            return self.replace_part(part, rest, new);
        }
        if let Step::Chosen(index) = *step {
            for choice in index.low as usize..=index.high as usize {
                let old = self.part(value, Step::Index(choice))?;
                let (is_it, mut changed) = (self.is_choice(index, choice)?, old.clone());
                self.replace_part(&mut changed, rest, new.clone())?;
                let merged = self.choose(is_it, &changed, &old)?;
                self.replace_part(value, &[Step::Index(choice)], merged)?;
            }
            return Ok(());
        }
        let mut part = self.part(value, *step)?;
        if let Value::Unknown(_) = part {
            return self.mismatch(&part, "");
        }
        self.replace_part(&mut part, rest, new)?;
        match (*step, part) {
            (Step::View(from, to), part) => {
                *value = self.reinterpret(part, to, from, Some(value.clone()))?
            }
            (Step::Window(start, _), Value::List(list)) => {
                self.spend(list.len())?;
                for (offset, element) in list.iter().enumerate() {
                    self.replace_part(value, &[Step::Index(start + offset)], element.clone())?;
                }
            }
            _ => return self.lost(),
        }
        Ok(())
    }

    fn is_choice(&mut self, index: Chosen, choice: usize) -> Flow<Truth> {
        self.compare_whole(
            crate::syntax::Operator::Eq,
            Integer::Chosen(index),
            Integer::Known(choice as i128),
        )
    }

    /// The value that `get` gives for the index that the data chooses, by halving its range.
    pub(super) fn choose_among(
        &mut self,
        low: i128,
        high: i128,
        index: Chosen,
        get: &mut dyn FnMut(&mut Self, usize) -> Flow<Value>,
    ) -> Flow<Value> {
        if low >= high {
            return get(self, low as usize);
        }
        let middle = (low + high + 1) / 2;
        let (below, above) = (
            self.choose_among(low, middle - 1, index, get)?,
            self.choose_among(middle, high, index, get)?,
        );
        let is_below = self.compare_whole(
            crate::syntax::Operator::Lt,
            Integer::Chosen(index),
            Integer::Known(middle),
        )?;
        self.choose(is_below, &below, &above)
    }

    pub(super) fn value_of(&mut self, located: Located) -> Flow<Value> {
        match located {
            Located::Place(place) => self.load(&place),
            Located::Value(value) => Ok(value),
        }
    }

    /// The value behind any number of references.
    pub(super) fn deref(&mut self, mut value: Value) -> Flow<Value> {
        while let Value::Mut(place) = &value {
            self.spend(1)?;
            value = self.load(place)?;
        }
        Ok(value)
    }

    /// The place that a `&mut` points to.
    pub(super) fn place(&self, reference: &Value) -> Flow<Place> {
        match reference {
            Value::Mut(place) => Ok(Place::clone(place)),
            other => self.mismatch(other, "a `&mut`"),
        }
    }

    pub(super) fn list(&mut self, value: Value) -> Flow<List> {
        match self.deref(value)? {
            Value::List(list) => Ok(list),
            other => self.mismatch(&other, "an array or a slice"),
        }
    }

    /// The most elements that a list can have, and its length.
    pub fn sized_list(&mut self, value: Value) -> Flow<(List, Int)> {
        match self.deref(value)? {
            Value::Ragged(ragged) => Ok((*ragged).clone()),
            other => self
                .list(other)
                .and_then(|list| Ok((list.clone(), self.usize(list.len())?))),
        }
    }

    /// Accounts for a new list of `count` elements.
    pub fn reserve(&mut self, count: i128) -> Flow<usize> {
        let count = self.check_size(count)?;
        self.spend(2 * count).map(|()| count)
    }

    pub fn check_size(&self, count: i128) -> Flow<usize> {
        match usize::try_from(count) {
            Ok(count) if count <= ELEMENTS => Ok(count),
            _ => self.refuse(
                format!("an array of {count} elements is past the limit of {ELEMENTS}"),
                "check a smaller size",
            ),
        }
    }
}
