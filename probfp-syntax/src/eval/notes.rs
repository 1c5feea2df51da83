//! What evaluation found each expression to mean, for the generated test's copy.
#![allow(dead_code)]

use super::Machine;
use super::infer::Var;
use super::library::Route;
use super::shape::Generics;
use crate::tree::Function;
use std::rc::Rc;

/// A meaning that the syntax alone does not tell.
#[derive(Clone)]
pub enum Meaning {
    /// It calls, or names, a function or constant of the user's crate.
    Function(Rc<Function>),
    /// It converts a number to this float type.
    Convert(Var, Route),
    /// It names a constant or a method of this float type, or is a `sum` or `product` of it.
    OfFloat(Var),
    /// It casts a float to an integer.
    FloatToInt,
    /// It unwraps a conversion that cannot fail.
    Receiver,
    /// It is this integer constant.
    Integer(i128, Var),
    /// It is a function that gives this float, whatever its argument.
    Number(f64, Var),
    /// It has no counterpart in the copy.
    Uncopyable,
}

impl Meaning {
    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Function(a), Self::Function(b)) => a.id == b.id,
            (Self::Convert(a, x), Self::Convert(b, y)) => a == b && x == y,
            (Self::OfFloat(a), Self::OfFloat(b)) => a == b,
            (Self::Integer(a, x), Self::Integer(b, y)) => a == b && x == y,
            (Self::Number(a, x), Self::Number(b, y)) => a.to_bits() == b.to_bits() && x == y,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

/// More meanings than this make an expression uncopyable.
const MEANINGS: usize = 64;

#[derive(Default)]
pub struct Notes {
    /// By expression id; `None` where it never ran.
    meanings: Vec<Option<Vec<Meaning>>>,
    /// The generic arguments of each instance, with its function's id.
    pub(super) instances: std::collections::BTreeMap<(usize, usize), Generics>,
}

impl Notes {
    /// Records that an expression has run.
    pub fn visit(&mut self, id: usize) -> &mut Vec<Meaning> {
        if id >= self.meanings.len() {
            self.meanings.resize(id + 1, None);
        }
        self.meanings[id].get_or_insert_with(Vec::new)
    }

    /// What an expression meant in each instance; `None` if it never ran.
    pub fn meanings(&self, id: usize) -> Option<&[Meaning]> {
        self.meanings.get(id)?.as_deref()
    }

    /// What a generic parameter of a function stood for, in each instance.
    pub fn arguments_of<'a>(
        &'a self,
        function: &Function,
        name: &'a str,
    ) -> impl Iterator<Item = Var> + 'a {
        let instances = self.instances.range((function.id, 0)..(function.id + 1, 0));
        instances
            .flat_map(|(_, generics)| generics.iter())
            .filter_map(move |(known, shape)| match shape {
                super::shape::Shape::Var(var) if **known == *name => Some(*var),
                _ => None,
            })
    }
}

impl Machine<'_> {
    /// Records what the expression being evaluated means.
    pub(super) fn note(&mut self, meaning: Meaning) {
        let meanings = self.notes.visit(self.here.id);
        let meaning = if meanings.len() < MEANINGS {
            meaning
        } else {
            Meaning::Uncopyable
        };
        if !meanings.iter().any(|known| known.is_same(&meaning)) {
            meanings.push(meaning);
        }
    }
}
