//! What the bounds in scope say about a statement.

use super::{Head, Solver, Sort, Ty};
use crate::text::{Kind, Refusal, keep, words};

impl Solver {
    /// The bounds in scope, and those that the subject's own type declares.
    pub(super) fn bounds_about(&mut self, statement: Ty, subject: Ty) -> Vec<Ty> {
        let mut bounds: Vec<Ty> = self
            .assumptions
            .iter()
            .copied()
            .filter(|bound| bound.head == statement.head)
            .collect();
        for bound in self
            .types
            .bounds_of(subject)
            .into_iter()
            .filter(|bound| bound.head == statement.head)
        {
            // The subject is not looked up again, which would lead back here.
            bounds.push(match bound.arguments {
                &[projection, ty] if bound.head == Head::Equals => Ty::new(
                    Head::Equals,
                    [
                        projection.map(|part| {
                            if part == subject {
                                part
                            } else {
                                self.normalise(part)
                            }
                        }),
                        ty,
                    ],
                ),
                _ => bound.map(|part| {
                    if part == subject {
                        part
                    } else {
                        self.normalise(part)
                    }
                }),
            });
        }
        bounds
    }

    /// Why a bound on the type cannot be read.
    pub(super) fn doubt_about(&mut self, subject: Ty) -> Option<&'static Refusal> {
        let own = self.types.bounds_of(subject);
        let mut unread = self
            .assumptions
            .iter()
            .chain(&own)
            .filter(|bound| bound.head == Head::Tuple && bound.arguments[0] == subject);
        unread.find_map(|bound| bound.doubt())
    }

    /// Leaves the bounds that may decide a statement's variables. Those in scope come before an associated type's own.
    pub(super) fn weigh(&mut self, statement: Ty, bounds: &mut Vec<Ty>) {
        if bounds.iter().any(|bound| self.assumptions.contains(bound)) {
            bounds.retain(|bound| self.assumptions.contains(bound));
        }
        if self.has_plain_bound(statement) {
            let reason = keep(self.at.refuse("a `where` clause may decide this type"));
            for literal in self.inference.literals(statement) {
                self.inference.cast_doubt(literal, reason);
            }
        }
    }

    /// Whether a bound that names only a lifetime may make a statement, without saying what its associated type is.
    pub(super) fn may_be_hidden(&mut self, projection: Ty, statement: Ty) -> bool {
        if self.plain_bounds.is_empty() {
            return false;
        }
        let mut owners = std::iter::successors(self.owner, |item| item.parent);
        let has_lifetime = owners.any(|item| {
            words(&item.tokens[..item.tokens.len() - 1])
                .any(|word| matches!(word.kind, Kind::Lifetime))
        });
        let equation = Ty::new(Head::Equals, [projection, self.inference.fresh(Sort::Any)]);
        has_lifetime && self.has_plain_bound(statement) && !self.has_plain_bound(equation)
    }

    /// Whether a bound in scope may give a literal in the statement its type.
    pub(super) fn may_be_assumed(&mut self, statement: Ty) -> bool {
        let bounds: Vec<Ty> = self
            .assumptions
            .iter()
            .copied()
            .filter(|bound| bound.head == statement.head)
            .collect();
        !self.inference.literals(statement).is_empty()
            && bounds
                .into_iter()
                .any(|bound| self.trial(|solver| solver.inference.unify(bound, statement)))
    }

    fn has_plain_bound(&mut self, statement: Ty) -> bool {
        let mut bounds = self.plain_bounds.clone().into_iter();
        bounds.any(|bound| self.trial(|solver| solver.inference.unify(bound, statement)))
    }
}
