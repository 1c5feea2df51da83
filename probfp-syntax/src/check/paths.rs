//! Checks paths that name values: variables, constants, functions and constructors.

use super::Checker;
use crate::resolve::{Item, Namespace, Target};
use crate::syntax::ItemKind;
use crate::syntax::ast::{Form, Path, Segment};
use crate::text::{Result, Token};
use crate::tree::{Expr, Kind};
use crate::types::{Head, Ty};

impl Checker {
    /// The variable of this name, unless an item of an inner block hides it.
    pub(super) fn variable(&mut self, name: &Token) -> Result<Option<Expr>> {
        let Some(variable) = self.variables.find(name, 0) else {
            return Ok(None);
        };
        if !variable.scope.is(self.site.scope)
            && self
                .site
                .scope
                .value_within(name, Some(variable.scope))?
                .is_some()
        {
            return Ok(None);
        }
        let local = self.reach(variable);
        Ok(Some(self.node(name.at, variable.ty, Kind::Local(local))))
    }

    pub(super) fn value_path(&mut self, path: &'static Path) -> Result<Expr> {
        if let Some(name) = path.name() {
            if let Some(variable) = self.variable(name)? {
                return Ok(variable);
            }
            if let (Some(owner), Some(parameter)) = (
                self.site.owner,
                self.solver
                    .lowering(self.site)
                    .parameter(path, Namespace::Value),
            ) && let Head::Parameter(index, _) = parameter.head
            {
                let typed = self.typed(parameter);
                return Ok(self.node(
                    path.at,
                    self.solver.types.const_type(owner, index),
                    Kind::Parameter(typed),
                ));
            }
        }
        let ty = self.item_path(path, Namespace::Value)?;
        Ok(match ty.head {
            Head::Function(item) if item.kind != ItemKind::Function => {
                let (value, typed) = (
                    self.solver
                        .normalise(self.solver.types.declared(item).with(ty.arguments)),
                    self.typed(ty),
                );
                self.node(path.at, value, Kind::Constant(typed))
            }
            Head::Constructor(item, variant)
                if item.declaration()?.variants[variant].form == Form::Unit =>
            {
                self.node(
                    path.at,
                    Ty::new(Head::Data(item), ty.arguments),
                    Kind::Struct {
                        variant,
                        fields: Vec::new(),
                        rest: None,
                    },
                )
            }
            _ => self.node(path.at, ty, Kind::Function),
        })
    }

    /// The type and the variant that the path of a struct expression or a pattern names.
    pub(super) fn constructor(&mut self, path: &'static Path) -> Result<(Ty, usize)> {
        self.constructor_in(path, Namespace::Type)
    }

    pub(super) fn constructor_in(
        &mut self,
        path: &'static Path,
        namespace: Namespace,
    ) -> Result<(Ty, usize)> {
        let ty = self.item_path(path, namespace)?;
        match ty.head {
            Head::Constructor(item, variant) => {
                Ok((Ty::new(Head::Data(item), ty.arguments), variant))
            }
            _ => Err(path
                .at
                .refuse(format!("expected a struct or a variant, found `{path}`"))),
        }
    }

    /// A function, a constant or a constructor, with its generic arguments.
    fn item_path(&mut self, path: &'static Path, namespace: Namespace) -> Result<Ty> {
        let (count, last) = (path.segments.len(), path.last());
        if let (Some((ty, Some(owner))), 1) = (path.qualifier, count) {
            let ty = self.ty(ty);
            let statement = self.solver.lowering(self.site).implements(ty, owner);
            return self.trait_member(statement, last);
        }
        let is_relative = path.qualifier.is_some()
            || path.segments[0].name.is("Self")
            || count > 1
                && self
                    .solver
                    .lowering(self.site)
                    .parameter(path, Namespace::Type)
                    .is_some();
        if !is_relative {
            match self.solver.lowering(self.site).resolve(path, namespace)? {
                (Target::Variant(item, variant), _) => {
                    let written = path
                        .segments
                        .iter()
                        .rev()
                        .take(2)
                        .find(|segment| !segment.arguments.is_empty())
                        .unwrap_or(last);
                    return Ok(self.instance(
                        Head::Constructor(item, variant),
                        item,
                        Vec::new(),
                        written,
                    ));
                }
                (Target::Item(item), used) if item.kind == ItemKind::Trait && used + 1 == count => {
                    let known = vec![self.fresh()];
                    let arguments = self.solver.lowering(self.site).arguments(
                        item,
                        known,
                        &path.segments[used - 1],
                        true,
                    );
                    return self.trait_member(Ty::new(Head::Implements(item), arguments), last);
                }
                (Target::Item(item), used) if used == count && item.kind != ItemKind::Alias => {
                    let is_data = matches!(item.kind, ItemKind::Struct | ItemKind::Union);
                    item.declaration()?;
                    return Ok(self.instance(
                        if is_data {
                            Head::Constructor(item, 0)
                        } else {
                            Head::Function(item)
                        },
                        item,
                        Vec::new(),
                        last,
                    ));
                }
                (Target::Item(_), _) => {}
                _ => return Err(path.at.refuse(format!("expected a value, found `{path}`"))),
            }
        }
        self.behind_type(path, namespace)
    }

    /// `Type::name`, or a struct under another name.
    fn behind_type(&mut self, path: &'static Path, namespace: Namespace) -> Result<Ty> {
        let (count, last) = (path.segments.len(), path.last());
        let mut leading = |count| {
            let ty = self.solver.lowering(self.site).path(path, count, true)?;
            let ty = self.instantiated(ty);
            Ok(self.solver.structure(ty))
        };
        let owner: Option<Result<Ty>> =
            (count > 1 || path.qualifier.is_some()).then(|| leading(count - 1));
        if let Some(Ok(ty)) = owner
            && let Head::Data(item) = ty.head
            && let Some(variant) = item.declaration()?.variants.iter().position(|variant| {
                item.kind == ItemKind::Enum
                    && variant.name == last.name.text
                    && (namespace != Namespace::Value || variant.form != Form::Named)
            })
        {
            return Ok(Ty::new(Head::Constructor(item, variant), ty.arguments));
        }
        let Some(owner) = owner.filter(|_| namespace == Namespace::Value) else {
            let ty = leading(count)?;
            return match ty.head {
                Head::Data(item) if item.kind != ItemKind::Enum => {
                    Ok(Ty::new(Head::Constructor(item, 0), ty.arguments))
                }
                _ => Err(ty.doubt().cloned().unwrap_or_else(|| {
                    path.at.refuse(format!("expected a struct, found `{path}`"))
                })),
            };
        };
        let pick = self
            .solver
            .associated(owner?, last.name.text, self.site.scope)?;
        self.member(pick.item, pick.arguments, last)
    }

    fn trait_member(&mut self, statement: Ty, segment: &'static Segment) -> Result<Ty> {
        let Head::Implements(owner) = statement.head else {
            return Err(statement
                .doubt()
                .cloned()
                .unwrap_or_else(|| segment.name.at.refuse("expected a trait")));
        };
        let missing = || {
            segment.name.at.refuse(format!(
                "`{}::{}` cannot be analysed",
                owner.name.text, segment.name.text
            ))
        };
        let arguments = statement
            .arguments
            .iter()
            .map(|&argument| self.solver.normalise(argument))
            .collect();
        self.member(
            owner
                .member(segment.name.text, false)?
                .ok_or_else(missing)?,
            arguments,
            segment,
        )
    }

    /// A member of an `impl` block or a trait, with the arguments of that.
    pub(super) fn member(
        &mut self,
        item: &'static Item,
        inherited: Vec<Ty>,
        segment: &'static Segment,
    ) -> Result<Ty> {
        item.declaration()?;
        if item.is_stub() {
            let block = item.parent.filter(|block| block.kind == ItemKind::Impl);
            let owner = block.map_or_else(
                || item.parent.map_or("", |owner| owner.name.text).to_owned(),
                |block| {
                    self.solver
                        .inference
                        .resolve(self.solver.types.declared(block).with(&inherited))
                        .to_string()
                },
            );
            return Err(self
                .solver
                .at
                .refuse(format!("`{owner}::{}` cannot be analysed", item.name.text)));
        }
        Ok(self.instance(Head::Function(item), item, inherited, segment))
    }

    fn instance(
        &mut self,
        head: Head,
        item: &'static Item,
        inherited: Vec<Ty>,
        segment: &'static Segment,
    ) -> Ty {
        let known = inherited.len();
        let written = self
            .solver
            .lowering(self.site)
            .arguments(item, inherited, segment, true);
        let arguments: Vec<Ty> = written
            .into_iter()
            .enumerate()
            .map(|(index, argument)| {
                if index < known {
                    self.solver.normalise(argument)
                } else {
                    self.instantiated(argument)
                }
            })
            .collect();
        self.solver.require_bounds(item, &arguments);
        Ty::new(head, arguments)
    }
}
