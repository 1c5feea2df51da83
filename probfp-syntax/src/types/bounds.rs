//! Bounds, and what follows from them.

use super::catalogue::Aspect;
use super::{Head, Lowering, Site, Ty, Types};
use crate::resolve::{Item, Namespace, Target};
use crate::syntax::ItemKind;
use crate::syntax::ast::{self, Argument, Path, TypeKind};
use crate::text::Result;

/// The most statements that bounds may imply.
const IMPLIED: usize = 2000;

impl Types {
    /// What must hold of an item's own generic arguments.
    pub fn own_predicates(&'static self, item: &'static Item) -> &'static [Ty] {
        self.aspect(item, Aspect::Predicates, |lowering, declared| {
            let (mut all, generics) = (Vec::new(), self.generics(item));
            for (ty, bounds) in &declared.predicates {
                let subject = lowering.ty(ty);
                lowering.bounds(subject, bounds, &mut all);
            }
            for (generic, &subject) in generics
                .parameters
                .iter()
                .zip(generics.identity)
                .skip(generics.inherited)
            {
                if let Some(ast::Type {
                    kind: TypeKind::Impl(bounds),
                    ..
                }) = generic.anonymous
                {
                    lowering.bounds(subject, bounds, &mut all);
                }
            }
            all
        })
    }

    /// The same with its parent's.
    pub fn predicates(&'static self, item: &'static Item) -> Vec<Ty> {
        let mut all = Vec::new();
        if let Some(parent) = item.parent {
            all.extend(
                (parent.kind == ItemKind::Trait)
                    .then(|| self.header(parent))
                    .flatten(),
            );
            all.extend(self.own_predicates(parent));
        }
        all.extend(self.own_predicates(item));
        all
    }

    /// The supertraits of a trait, or the bounds of an associated type.
    fn implied(&'static self, item: &'static Item) -> &'static [Ty] {
        self.aspect(item, Aspect::Implied, |lowering, declared| {
            let (mut all, identity) = (Vec::new(), self.generics(item).identity);
            let subject = if item.kind == ItemKind::Trait {
                identity[0]
            } else {
                Ty::new(Head::Projection(item), identity)
            };
            lowering.bounds(subject, &declared.bounds, &mut all);
            all.extend(
                self.own_predicates(item.parent.unwrap_or(item))
                    .iter()
                    .filter(|statement| subject_of(**statement) == Some(subject)),
            );
            all
        })
    }

    /// The statements with all that their supertraits add.
    pub fn elaborate(&'static self, mut pending: Vec<Ty>) -> Vec<Ty> {
        let mut all = Vec::new();
        pending.reverse();
        while let Some(statement) = pending.pop().filter(|_| all.len() < IMPLIED) {
            if !all.contains(&statement) {
                all.push(statement);
                if let Head::Implements(item) = statement.head {
                    pending.extend(
                        self.implied(item)
                            .iter()
                            .map(|implied| implied.with(statement.arguments)),
                    );
                }
            }
        }
        all
    }

    /// What is declared about an associated type, an `impl Trait` or a `dyn Trait`.
    pub fn bounds_of(&'static self, ty: Ty) -> Vec<Ty> {
        let declared = match ty.head {
            Head::Dyn => {
                return self.elaborate(
                    ty.arguments
                        .iter()
                        .map(|statement| statement.about(ty))
                        .collect(),
                );
            }
            Head::Projection(item) => self.implied(item),
            Head::Opaque(item, index) => self.opaque_bounds(item, index),
            _ => return Vec::new(),
        };
        // `impl Iterator<Item: Copy>` also says something about its item.
        let outer = if let Head::Projection(_) = ty.head {
            self.bounds_of(ty.arguments[0])
        } else {
            Vec::new()
        };
        self.elaborate(
            declared
                .iter()
                .map(|statement| statement.with(ty.arguments))
                .chain(outer)
                .collect(),
        )
    }

    pub fn opaque_bounds(&'static self, function: &'static Item, index: usize) -> &'static [Ty] {
        self.aspect(function, Aspect::OpaqueBounds(index), |lowering, _| {
            let (mut all, generics) = (Vec::new(), self.generics(function));
            if let TypeKind::Impl(bounds) = &generics.opaque[index].kind {
                lowering.bounds(
                    Ty::new(Head::Opaque(function, index), generics.identity),
                    bounds,
                    &mut all,
                );
            }
            all
        })
    }

    /// The associated type of this name in a trait or a supertrait, with that trait's arguments.
    pub(super) fn associated_type(
        &'static self,
        statement: Ty,
        name: &'static str,
    ) -> Result<Option<Ty>> {
        let Head::Implements(owner) = statement.head else {
            return Ok(None);
        };
        if let Some(member) = owner.member(name, true)? {
            return Ok(Some(Ty::new(Head::Projection(member), statement.arguments)));
        }
        // The supertraits are lowered one at a time, since their arguments may name this very type.
        let found = self.nested(owner.name.at, || {
            Lowering::new(self, Site::of(owner)).associated_by(
                self.generics(owner).identity[0],
                written_bounds(owner, "Self")?,
                name,
            )
        })?;
        Ok(found.map(|ty| ty.with(statement.arguments)))
    }
}

/// The type that a statement is about.
fn subject_of(statement: Ty) -> Option<Ty> {
    let first = *statement.arguments.first()?;
    if statement.head == Head::Equals {
        first.arguments.first().copied()
    } else {
        Some(first)
    }
}

/// The bounds that an item writes on one generic parameter.
pub(super) fn written_bounds(item: &'static Item, parameter: &str) -> Result<Vec<&'static Path>> {
    let declared = item.declaration()?;
    let is_it = |ty: &ast::Type| matches!(&ty.kind, TypeKind::Path(path) if path.name().is_some_and(|name| name.text == parameter));
    let supertraits = declared
        .bounds
        .iter()
        .filter(|_| item.kind == ItemKind::Trait && parameter == "Self");
    Ok(supertraits
        .chain(
            declared
                .predicates
                .iter()
                .filter(|(ty, _)| is_it(ty))
                .flat_map(|(_, bounds)| bounds),
        )
        .collect())
}

impl Lowering<'_> {
    fn trait_named(&self, path: &Path) -> Result<&'static Item> {
        match self.resolve(path, Namespace::Type)? {
            (Target::Item(item), used)
                if item.kind == ItemKind::Trait && used == path.segments.len() =>
            {
                Ok(item)
            }
            _ => Err(path.at.refuse(format!("expected a trait, found `{path}`"))),
        }
    }

    /// The statement that `subject` implements the trait.
    pub fn implements(&mut self, subject: Ty, path: &'static Path) -> Ty {
        match self.trait_named(path) {
            Ok(item) => Ty::new(
                Head::Implements(item),
                self.arguments(item, vec![subject], path.last(), false),
            ),
            Err(refusal) => self.unknown(path, refusal),
        }
    }

    /// Adds the statements that bounds on `subject` make.
    pub fn bounds(&mut self, subject: Ty, paths: &'static [Path], all: &mut Vec<Ty>) {
        for path in paths {
            let statement = self.implements(subject, path);
            // What is not known of a bound is still about its subject.
            all.push(if let Head::Unknown(_) = statement.head {
                Ty::new(Head::Tuple, [subject, statement])
            } else {
                statement
            });
            for argument in path.last().arguments {
                let (Argument::Binding(name, _) | Argument::Bounds(name, _)) = argument else {
                    continue;
                };
                let Ok(Some(mut projection)) =
                    self.types.associated_type(statement, name.name.text)
                else {
                    continue;
                };
                if let Head::Projection(member) = projection.head {
                    projection = Ty::new(
                        projection.head,
                        self.arguments(member, projection.arguments.to_vec(), name, false),
                    );
                }
                match argument {
                    Argument::Binding(_, ty) => {
                        all.push(Ty::new(Head::Equals, [projection, self.ty(ty)]))
                    }
                    Argument::Bounds(_, bounds) => self.bounds(projection, bounds, all),
                    _ => {}
                }
            }
        }
    }

    /// The associated type of this name that one of the bounds gives `subject`.
    pub(super) fn associated_by(
        &mut self,
        subject: Ty,
        bounds: Vec<&'static Path>,
        name: &'static str,
    ) -> Result<Option<Ty>> {
        for path in bounds {
            let Ok(owner) = self.trait_named(path) else {
                continue;
            };
            if let Some(found) = self.types.associated_type(
                Ty::new(Head::Implements(owner), self.types.generics(owner).identity),
                name,
            )? {
                return self.types.nested(path.at, || {
                    Ok(Some(found.with(self.implements(subject, path).arguments)))
                });
            }
        }
        Ok(None)
    }
}
