//! Bounds that rustc may require where the reader does not, as for formatting, `[x; 2]` or a model's function.
//!
//! They hold in code that compiles, so all that they can do is give a literal its type.

use super::{Head, IntType, Selection, Solver, Ty};
use crate::text::keep;
use probfp_runtime::Format;

/// The traits of std that the reader does not always ask for.
const TRAITS: [&str; 15] = [
    "Clone",
    "Copy",
    "Debug",
    "DerefMut",
    "Display",
    "DoubleEndedIterator",
    "Eq",
    "ExactSizeIterator",
    "Hash",
    "LowerExp",
    "Ord",
    "Send",
    "Sync",
    "Unpin",
    "UpperExp",
];

impl Solver {
    /// Notes a statement that may have to hold.
    pub fn may_require(&mut self, statement: Ty) {
        if statement.has_variables() {
            self.unasked.push(statement);
        }
    }

    /// Notes that a value has this type.
    #[inline(always)]
    pub fn note_type(&mut self, ty: Ty) {
        if ty.has_variables() && matches!(ty.head, Head::Data(item) if item.krate().model.is_none())
        {
            self.unasked.push(ty);
        }
    }

    /// Takes the default from each literal that such a bound would give another type.
    pub(super) fn doubt_unasked(&mut self) {
        let mut seen = Vec::new();
        for noted in self.unasked.clone() {
            let (noted, literals) = (
                self.inference.resolve(noted),
                self.inference.literals(noted),
            );
            if literals.is_empty() || seen.contains(&noted) {
                continue;
            }
            seen.push(noted);
            let statements = match noted.head {
                Head::Implements(_) => vec![noted],
                _ => TRAITS
                    .map(|name| Ty::new(Head::Implements(self.types.std(name)), [noted]))
                    .to_vec(),
            };
            for statement in statements {
                if self.trial(|solver| solver.would_decide(statement, &literals)) {
                    let reason = self.at.refuse(format!("`{statement}` may have to hold"));
                    self.inference.cast_doubt(noted, keep(reason));
                }
            }
        }
    }

    fn would_decide(&mut self, statement: Ty, literals: &[Ty]) -> bool {
        if let Head::Implements(item) = statement.head
            && let Selection::Impl(block) = self.select_impl(item, statement)
        {
            self.confirm(block, statement);
            self.settle();
        }
        let is_default = |ty: Ty| {
            matches!(
                ty.head,
                Head::Variable(_) | Head::Int(IntType::I32) | Head::Float(Format::F64)
            )
        };
        !literals
            .iter()
            .all(|&literal| is_default(self.inference.shallow(literal)))
    }
}
