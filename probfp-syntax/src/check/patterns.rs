//! Checks patterns, declaring the variables that they bind.

use super::{Checker, Expectation};
use crate::resolve::{Namespace, Target};
use crate::syntax::ast::{self, ExprKind, Form, Path, PatternKind as P};
use crate::syntax::{ItemKind, Parser};
use crate::text::{Result, Token, keep};
use crate::tree::{Binding, Kind, Pattern};
use crate::types::{Head, Ty};

/// What holds for a whole pattern.
#[derive(Clone, Copy)]
struct Context {
    /// How a name binds, after the references that have been looked through.
    binding: Binding,
    /// Whether the pattern may fail, so that a lone name can be a constant that matters.
    may_fail: bool,
    /// The height of the variables before it. A second alternative binds those of the first.
    height: usize,
}

impl Checker {
    pub(super) fn pattern(
        &mut self,
        written: &'static ast::Pattern,
        ty: Ty,
        binding: Binding,
    ) -> Pattern {
        self.part(
            written,
            ty,
            Context {
                binding,
                may_fail: false,
                height: self.variables.height(),
            },
        )
    }

    pub(super) fn refutable(&mut self, written: &'static ast::Pattern, ty: Ty) -> Pattern {
        self.part(
            written,
            ty,
            Context {
                binding: Binding::Value,
                may_fail: true,
                height: self.variables.height(),
            },
        )
    }

    fn part(&mut self, written: &'static ast::Pattern, ty: Ty, context: Context) -> Pattern {
        self.try_part(written, ty, context)
            .unwrap_or_else(|mut refusal| {
                let unknown = self.block_on(&mut refusal);
                self.solver.inference.unify(unknown, ty);
                self.declare_all(written, unknown, context);
                Pattern::Unread(refusal)
            })
    }

    /// Declares the variables of a pattern that cannot be read.
    fn declare_all(&mut self, written: &'static ast::Pattern, unknown: Ty, context: Context) {
        if let P::Name { name, .. } = &written.kind {
            self.declare(name, unknown, true);
        }
        for part in written.parts() {
            self.part(part, unknown, context);
        }
    }

    fn expanded(&mut self, call: &ast::MacroCall) -> Result<&'static ast::Pattern> {
        let tokens = self
            .site
            .scope
            .expand(call, self.site.link, self.macro_depth)?;
        Parser::new(tokens, call.at, self.site.scope.krate)
            .whole(Parser::pattern)
            .map(keep)
    }

    /// Asks about what a macro writes.
    fn writes(&mut self, call: &ast::MacroCall, ask: fn(&mut Self, &ast::Pattern) -> bool) -> bool {
        self.expanded(call)
            .is_ok_and(|pattern| self.within_macro(call, |checker| ask(checker, pattern)))
    }

    fn is_rest(&mut self, pattern: &ast::Pattern) -> bool {
        match &pattern.kind {
            P::Name {
                inner: Some(inner), ..
            } => self.is_rest(inner),
            P::Macro(call) => self.writes(call, Self::is_rest),
            kind => matches!(kind, P::Rest),
        }
    }

    /// Whether it binds with a written `ref`.
    pub(super) fn has_ref(&mut self, pattern: &ast::Pattern) -> bool {
        match &pattern.kind {
            P::Name { by_ref: true, .. } => true,
            P::Macro(call) => self.writes(call, Self::has_ref),
            _ => pattern.parts().into_iter().any(|part| self.has_ref(part)),
        }
    }

    fn try_part(
        &mut self,
        written: &'static ast::Pattern,
        ty: Ty,
        context: Context,
    ) -> Result<Pattern> {
        match &written.kind {
            P::Wild | P::Rest => Ok(Pattern::Wild),
            P::Name {
                name,
                by_ref: false,
                is_mutable: false,
                inner: None,
            } if self.names_item(name, context)? => {
                let value = Box::new(ast::Expr {
                    at: name.at,
                    kind: ExprKind::Path(Path::of(*name)),
                });
                self.try_part(
                    keep(ast::Pattern {
                        at: name.at,
                        kind: P::Value(value),
                    }),
                    ty,
                    context,
                )
            }
            P::Name {
                name,
                by_ref,
                is_mutable,
                inner,
            } => {
                let binding = match (by_ref, is_mutable) {
                    (true, true) => Binding::Mutable,
                    (true, false) => Binding::Shared,
                    (false, true) => Binding::Value,
                    (false, false) => context.binding,
                };
                let bound = if binding == Binding::Value {
                    ty
                } else {
                    ty.reference(binding == Binding::Mutable)
                };
                let local = match self.variables.find(name, context.height) {
                    Some(first) => self
                        .solver
                        .inference
                        .unify(first.ty, bound)
                        .then_some(first.local)
                        .ok_or_else(|| self.wrong_type(written, ty))?,
                    None => self.declare(name, bound, *is_mutable && !by_ref),
                };
                let inner = inner
                    .as_ref()
                    .map(|inner| Box::new(self.part(inner, ty, context)));
                Ok(Pattern::Bind {
                    local,
                    typed: self.typed(bound),
                    binding,
                    inner,
                })
            }
            P::Or(alternatives) => Ok(Pattern::Or(
                alternatives
                    .iter()
                    .map(|alternative| {
                        self.part(
                            alternative,
                            ty,
                            Context {
                                may_fail: true,
                                ..context
                            },
                        )
                    })
                    .collect(),
            )),
            P::Reference { is_mutable, inner } => {
                let target = self.fresh();
                self.demand(written, ty, target.reference(*is_mutable))?;
                Ok(Pattern::Deref {
                    is_mutable: *is_mutable,
                    inner: Box::new(self.part(
                        inner,
                        target,
                        Context {
                            binding: Binding::Value,
                            ..context
                        },
                    )),
                })
            }
            P::Macro(call) => {
                let expanded = self.expanded(call)?;
                Ok(self.within_macro(call, |checker| checker.part(expanded, ty, context)))
            }
            _ => self.behind_references(written, ty, context),
        }
    }

    /// Whether a lone name is a constant, a unit struct or a variant.
    fn names_item(&mut self, name: &Token, context: Context) -> Result<bool> {
        if name.is("self") {
            return Ok(false);
        }
        Ok(match self.site.scope.value_within(name, None) {
            Ok(Some(Target::Item(item))) => {
                item.kind == ItemKind::Constant
                    || item.kind == ItemKind::Struct
                        && item.declaration()?.variants[0].form == Form::Unit
            }
            Ok(target) => target.is_some(),
            Err(refusal) if context.may_fail => return Err(refusal),
            Err(_) => false,
        })
    }

    fn wrong_type(&self, written: &ast::Pattern, ty: Ty) -> crate::text::Refusal {
        let ty = self.solver.inference.resolve(ty);
        ty.doubt().cloned().unwrap_or_else(|| {
            written.at.refuse(format!(
                "the analysis cannot match this pattern with a `{ty}`"
            ))
        })
    }

    fn demand(&mut self, written: &ast::Pattern, ty: Ty, shape: Ty) -> Result<()> {
        let ty = self.solver.structure(ty);
        if self.solver.inference.unify(ty, shape) {
            Ok(())
        } else {
            Err(self.wrong_type(written, ty))
        }
    }

    /// A pattern that looks through references, after which names bind by reference.
    fn behind_references(
        &mut self,
        written: &'static ast::Pattern,
        ty: Ty,
        context: Context,
    ) -> Result<Pattern> {
        let ty = self.solver.structure(ty);
        let Head::Reference(is_mutable) = ty.head else {
            return self.shape(written, ty, context);
        };
        let binding = if is_mutable && context.binding != Binding::Shared {
            Binding::Mutable
        } else {
            Binding::Shared
        };
        Ok(Pattern::Deref {
            is_mutable,
            inner: Box::new(self.behind_references(
                written,
                ty.arguments[0],
                Context { binding, ..context },
            )?),
        })
    }

    fn shape(
        &mut self,
        written: &'static ast::Pattern,
        ty: Ty,
        context: Context,
    ) -> Result<Pattern> {
        let mut value = |value: &'static ast::Expr| {
            // A name here is no variable, whatever the variables are called.
            let hidden = std::mem::replace(&mut self.variables, super::Variables::new());
            let value = self.expr(value, Expectation::Type(ty));
            self.variables = hidden;
            let own = self.solver.structure(value.ty()).referent();
            self.demand(written, ty, own).map(|()| Box::new(value))
        };
        match &written.kind {
            P::Value(written) => value(written).map(|value| match value.kind {
                Kind::Struct { variant, .. } => Pattern::Fields(variant, Vec::new()),
                _ => Pattern::Equal(value),
            }),
            P::Range {
                start,
                end,
                is_inclusive,
            } => Ok(Pattern::Range {
                start: start.as_deref().map(&mut value).transpose()?,
                end: end.as_deref().map(&mut value).transpose()?,
                is_inclusive: *is_inclusive,
            }),
            P::Tuple(None, parts) => {
                let count = if parts.iter().any(|part| self.is_rest(part)) {
                    ty.arguments.len()
                } else {
                    parts.len()
                };
                let types: Vec<Ty> = (0..count).map(|_| self.fresh()).collect();
                self.demand(written, ty, Ty::new(Head::Tuple, types.clone()))?;
                self.positional(written, 0, parts, &types, context)
            }
            P::Tuple(Some(path), parts) => {
                let (own, variant) = self.constructor_in(path, Namespace::Value)?;
                self.demand(written, ty, own)?;
                let fields = if let Head::Data(item) = own.head {
                    self.solver.types.fields(item, variant)
                } else {
                    &[]
                };
                let types: Vec<Ty> = fields
                    .iter()
                    .map(|field| self.solver.normalise(field.with(own.arguments)))
                    .collect();
                self.positional(written, variant, parts, &types, context)
            }
            P::Struct(path, fields) => {
                let (own, variant) = self.constructor(path)?;
                if matches!(own.head, Head::Data(item) if item.kind == ItemKind::Union) {
                    return Err(written
                        .at
                        .refuse("a pattern on a union cannot be analysed")
                        .help("read its field"));
                }
                self.demand(written, ty, own)?;
                let types = self.named_fields(own, variant, fields.iter().map(|(name, _)| name))?;
                Ok(Pattern::Fields(
                    variant,
                    fields
                        .iter()
                        .zip(types)
                        .map(|((_, part), (index, ty))| (index, self.part(part, ty, context)))
                        .collect(),
                ))
            }
            P::Slice(parts) => self.slice(written, parts, ty, context),
            _ => Err(written.at.refuse("this pattern cannot be analysed")),
        }
    }

    fn positional(
        &mut self,
        written: &ast::Pattern,
        variant: usize,
        parts: &'static [ast::Pattern],
        types: &[Ty],
        context: Context,
    ) -> Result<Pattern> {
        let rest = parts.iter().position(|part| self.is_rest(part));
        let skipped = (types.len() + usize::from(rest.is_some()))
            .checked_sub(parts.len())
            .ok_or_else(|| written.at.refuse("this pattern has too many fields"))?;
        let places = parts
            .iter()
            .enumerate()
            .filter(|&(index, _)| Some(index) != rest)
            .map(|(index, part)| {
                (
                    if rest.is_some_and(|rest| index > rest) {
                        index + skipped - 1
                    } else {
                        index
                    },
                    part,
                )
            });
        Ok(Pattern::Fields(
            variant,
            places
                .map(|(index, part)| (index, self.part(part, types[index], context)))
                .collect(),
        ))
    }

    fn slice(
        &mut self,
        written: &ast::Pattern,
        parts: &'static [ast::Pattern],
        mut ty: Ty,
        context: Context,
    ) -> Result<Pattern> {
        let rest = parts.iter().position(|part| self.is_rest(part));
        if rest.is_none()
            && (ty.head == Head::Array || self.solver.inference.is_open(ty) && !context.may_fail)
        {
            let array = Ty::new(
                Head::Array,
                [self.fresh(), Ty::plain(Head::Constant(parts.len() as i128))],
            );
            self.demand(written, ty, array)?;
            ty = array;
        }
        let element = ty.element().ok_or_else(|| self.wrong_type(written, ty))?;
        let middle = match ty
            .arguments
            .get(1)
            .map(|&length| self.solver.inference.shallow(length).constant())
        {
            Some(Some(length)) => Ty::new(
                Head::Array,
                [
                    element,
                    Ty::plain(Head::Constant(length + 1 - parts.len() as i128)),
                ],
            ),
            Some(None) => return Err(self.wrong_type(written, ty)),
            None => ty,
        };
        let (before, after) = rest.map_or((parts, &[][..]), |rest| {
            (&parts[..rest], &parts[rest + 1..])
        });
        let before = before
            .iter()
            .map(|part| self.part(part, element, context))
            .collect();
        let rest = rest.map(|rest| Box::new(self.part(&parts[rest], middle, context)));
        Ok(Pattern::Slice {
            before,
            rest,
            after: after
                .iter()
                .map(|part| self.part(part, element, context))
                .collect(),
        })
    }
}
