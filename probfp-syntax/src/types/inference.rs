//! Type variables and unification, with the way back from a trial.

use super::{Head, IntType, Ty};
use crate::text::Refusal;
use probfp_runtime::Format;

/// What a variable may stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Any,
    /// The type of an expression that never gives a value.
    Diverging,
    Int,
    Float,
}

#[derive(Clone, Copy)]
struct Slot {
    value: Option<Ty>,
    sort: Sort,
    /// Set if code that cannot be read might decide it, so that it has no default.
    doubt: Option<&'static Refusal>,
}

#[derive(Default)]
pub struct Inference {
    slots: Vec<Slot>,
    /// Each change, with what was there before.
    log: Vec<(usize, Slot)>,
    /// Why the latest match of an unknown type with another may be none.
    blind_match: Option<&'static Refusal>,
}

#[derive(Clone, Copy)]
pub struct Snapshot {
    slots: usize,
    log: usize,
}

impl Inference {
    pub fn fresh(&mut self, sort: Sort) -> Ty {
        self.slots.push(Slot {
            value: None,
            sort,
            doubt: None,
        });
        Ty::plain(Head::Variable(self.slots.len() - 1))
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            slots: self.slots.len(),
            log: self.log.len(),
        }
    }

    pub fn roll_back(&mut self, to: Snapshot) {
        for (index, slot) in self.log.drain(to.log..).rev() {
            self.slots[index] = slot;
        }
        self.slots.truncate(to.slots);
    }

    /// A number that grows whenever something is learnt.
    pub fn progress(&self) -> usize {
        self.log.len()
    }

    fn set(&mut self, index: usize, slot: Slot) {
        self.log
            .push((index, std::mem::replace(&mut self.slots[index], slot)));
    }

    /// The type, with its head known as far as it is.
    pub fn shallow(&self, mut ty: Ty) -> Ty {
        while let Head::Variable(index) = ty.head
            && let Some(value) = self.slots[index].value
        {
            ty = value;
        }
        ty
    }

    /// The type with all that is known of it.
    pub fn resolve(&self, ty: Ty) -> Ty {
        if ty.has_variables() {
            self.shallow(ty).map(|argument| self.resolve(argument))
        } else {
            ty
        }
    }

    /// The same, but a variable that has only met another stays itself, with its own bounds.
    pub fn sharpened(&self, ty: Ty) -> Ty {
        match ty.head {
            Head::Variable(_) if self.is_open(ty) => ty,
            Head::Variable(_) => self.resolve(ty),
            _ => ty.map(|part| self.sharpened(part)),
        }
    }

    /// What the type may stand for, if it is still a variable.
    pub fn sort(&self, ty: Ty) -> Option<Sort> {
        if let Head::Variable(index) = self.shallow(ty).head {
            Some(self.slots[index].sort)
        } else {
            None
        }
    }

    /// Whether any part of the type is still a variable.
    pub fn is_unsettled(&self, ty: Ty) -> bool {
        ty.has_variables() && {
            let ty = self.shallow(ty);
            matches!(ty.head, Head::Variable(_))
                || ty.arguments.iter().any(|&part| self.is_unsettled(part))
        }
    }

    /// The variables in a type that stand for literals.
    pub fn literals(&self, ty: Ty) -> Vec<Ty> {
        let is_literal = |part: &Ty| matches!(self.sort(*part), Some(Sort::Int | Sort::Float));
        self.resolve(ty).parts().filter(is_literal).collect()
    }

    /// Whether nothing at all is known of the type.
    pub fn is_open(&self, ty: Ty) -> bool {
        matches!(self.sort(ty), Some(Sort::Any | Sort::Diverging))
    }

    /// Makes two types one. After a failure, some parts may have been made one.
    pub fn unify(&mut self, a: Ty, b: Ty) -> bool {
        let (a, b) = (self.shallow(a), self.shallow(b));
        match (a.head, b.head) {
            _ if a.is(b) => true,
            (Head::Variable(x), Head::Variable(y)) => {
                self.join(x.min(y), x.max(y), if x < y { a } else { b })
            }
            (Head::Variable(index), _) => self.bind(index, b),
            (_, Head::Variable(index)) => self.bind(index, a),
            (Head::Unknown(reason), _) | (_, Head::Unknown(reason)) => {
                self.blind_match = Some(reason.0);
                self.cast_doubt(a, reason.0);
                self.cast_doubt(b, reason.0);
                true
            }
            _ => {
                a.head == b.head
                    && a.arguments.len() == b.arguments.len()
                    && a.arguments
                        .iter()
                        .zip(b.arguments)
                        .all(|(&a, &b)| self.unify(a, b))
            }
        }
    }

    /// The same as a verdict: `Err` has why the two may not be one after all.
    pub fn matches(&mut self, a: Ty, b: Ty) -> Result<bool, &'static Refusal> {
        self.blind_match = None;
        let is_one = self.unify(a, b);
        self.blind_match.filter(|_| is_one).map_or(Ok(is_one), Err)
    }

    /// The older variable stays, which keeps the chains short.
    fn join(&mut self, older: usize, newer: usize, ty: Ty) -> bool {
        let (first, second) = (self.slots[older], self.slots[newer]);
        let sort = match (first.sort, second.sort) {
            _ if older == newer => return true,
            (Sort::Int, Sort::Float) | (Sort::Float, Sort::Int) => return false,
            (Sort::Any, sort) | (Sort::Diverging, sort @ (Sort::Int | Sort::Float)) | (sort, _) => {
                sort
            }
        };
        self.set(
            older,
            Slot {
                value: None,
                sort,
                doubt: first.doubt.or(second.doubt),
            },
        );
        self.set(
            newer,
            Slot {
                value: Some(ty),
                ..second
            },
        );
        true
    }

    fn bind(&mut self, index: usize, mut ty: Ty) -> bool {
        let slot = self.slots[index];
        match (slot.sort, ty.head) {
            (Sort::Int | Sort::Float, Head::Unknown(reason)) => {
                self.set(
                    index,
                    Slot {
                        doubt: Some(reason.0),
                        ..slot
                    },
                );
                return true;
            }
            (Sort::Int, Head::Int(_)) | (Sort::Float, Head::Float(_)) => {}
            (Sort::Int | Sort::Float, _) => return false,
            _ if ty.has_variables()
                && self
                    .resolve(ty)
                    .parts()
                    .any(|part| part.head == Head::Variable(index)) =>
            {
                return false;
            }
            _ => {
                if let Some(doubt) = slot.doubt {
                    self.cast_doubt(ty, doubt);
                    // Unread code may have chosen another type, to which this one is coerced.
                    if self.resolve(ty).parts().any(Ty::may_be_coerced) {
                        ty = Ty::unknown(doubt.clone());
                    }
                }
            }
        }
        self.set(
            index,
            Slot {
                value: Some(ty),
                ..slot
            },
        );
        true
    }

    /// Takes the default from each variable in the type.
    pub fn cast_doubt(&mut self, ty: Ty, reason: &'static Refusal) {
        for part in self.resolve(ty).parts().filter(|_| ty.has_variables()) {
            if let Head::Variable(index) = part.head
                && self.slots[index].doubt.is_none()
            {
                self.set(
                    index,
                    Slot {
                        doubt: Some(reason),
                        ..self.slots[index]
                    },
                );
            }
        }
    }

    /// Why a variable in the type has no default.
    pub fn doubt_in(&self, ty: Ty) -> Option<&'static Refusal> {
        self.resolve(ty).parts().find_map(|part| {
            if let Head::Variable(index) = part.head {
                self.slots[index].doubt
            } else {
                None
            }
        })
    }

    /// Gives the variables that nothing has decided their defaults.
    pub fn fall_back(&mut self, edition: u16) {
        for index in 0..self.slots.len() {
            let slot = self.slots[index];
            let value = match (slot.value, slot.doubt, slot.sort) {
                (Some(_), ..) | (_, None, Sort::Any) => continue,
                (_, Some(doubt), Sort::Any | Sort::Diverging) => Ty::unknown(doubt.clone()),
                (_, Some(doubt), _) => Ty::unknown(
                    doubt
                        .0
                        .at
                        .refuse("the type of a literal may hang on this, which cannot be read")
                        .help("give the literal a suffix, as in `0.5_f32`"),
                ),
                (_, _, Sort::Diverging) if edition >= 2024 => Ty::plain(Head::Never),
                (_, _, Sort::Diverging) => Ty::unit(),
                (_, _, Sort::Int) => Ty::plain(Head::Int(IntType::I32)),
                (_, _, Sort::Float) => Ty::plain(Head::Float(Format::F64)),
            };
            self.set(
                index,
                Slot {
                    value: Some(value),
                    ..slot
                },
            );
        }
    }
}
