//! Turns written types into types. One that cannot be read becomes unknown, and matters only if it is needed.

use super::bounds::written_bounds;
use super::inference::{Inference, Sort};
use super::{Head, IntType, Site, Ty, Types};
use crate::resolve::{Item, Namespace, Target, primitive};
use crate::syntax::ast::{self, Argument, ExprKind, Path, Segment, TypeKind};
use crate::syntax::{ItemKind, Parser};
use crate::text::{Extent, Refusal, Result, Token, keep};
use probfp_runtime::Format;

pub struct Lowering<'a> {
    pub(super) types: &'static Types,
    site: Site,
    /// In a body, where `_` and arguments that are left out get their variables.
    inference: Option<&'a mut Inference>,
}

impl<'a> Lowering<'a> {
    pub fn new(types: &'static Types, site: Site) -> Self {
        Self {
            types,
            site,
            inference: None,
        }
    }

    pub(super) fn inferring(self, inference: &'a mut Inference) -> Self {
        Self {
            inference: Some(inference),
            ..self
        }
    }

    fn hole(&mut self, at: Extent) -> Ty {
        self.inference.as_mut().map_or_else(
            || Ty::unknown(at.refuse("a type is missing here")),
            |inference| inference.fresh(Sort::Any),
        )
    }

    pub fn resolve(&self, path: &Path, namespace: Namespace) -> Result<(Target, usize)> {
        let names: Vec<Token> = path.segments.iter().map(|segment| segment.name).collect();
        self.site
            .scope
            .resolve(&names, path.is_global, namespace, path.at)
    }

    pub fn ty(&mut self, written: &'static ast::Type) -> Ty {
        let mut all = |head, types: &'static [ast::Type]| {
            Ty::new(head, types.iter().map(|ty| self.ty(ty)).collect::<Vec<_>>())
        };
        match &written.kind {
            TypeKind::Path(path) => self
                .path(path, path.segments.len(), false)
                .unwrap_or_else(|refusal| self.unknown(path, refusal)),
            TypeKind::Reference { is_mutable, target } => self.ty(target).reference(*is_mutable),
            TypeKind::Pointer { is_mutable, target } => {
                Ty::new(Head::Pointer(*is_mutable), [self.ty(target)])
            }
            TypeKind::Array(element, length) => Ty::new(
                Head::Array,
                [self.ty(element), self.constant(length, Ty::usize())],
            ),
            TypeKind::Slice(element) => Ty::new(Head::Slice, [self.ty(element)]),
            TypeKind::Tuple(types) => all(Head::Tuple, types),
            TypeKind::Function(types) => Ty::new(
                Head::FunctionPointer,
                [
                    all(Head::Tuple, &types[..types.len() - 1]),
                    self.ty(&types[types.len() - 1]),
                ],
            ),
            TypeKind::Impl(_) => self.anonymous(written).unwrap_or_else(|| {
                Ty::unknown(written.at.refuse("`impl` cannot be analysed here"))
            }),
            TypeKind::Dyn(bounds) => {
                let mut statements = Vec::new();
                self.bounds(Ty::plain(Head::Erased), bounds, &mut statements);
                // Their order is no part of the type, nor is what is said twice.
                statements.sort_by_key(|&statement| rank_in_dyn(statement));
                statements.dedup();
                let (bindings, traits): (Vec<Ty>, Vec<Ty>) = statements
                    .iter()
                    .partition(|statement| statement.head == Head::Equals);
                if !bindings.is_empty() {
                    let implied = self.types.elaborate(traits);
                    statements.retain(|statement| {
                        statement.head != Head::Equals || !implied.contains(statement)
                    });
                }
                Ty::new(Head::Dyn, statements)
            }
            TypeKind::Never => Ty::plain(Head::Never),
            TypeKind::Infer => self.hole(written.at),
            TypeKind::Macro(call) => {
                let types = self.types;
                let expand = || {
                    let tokens = self.site.scope.expand(call, self.site.link, 0)?;
                    Ok(self.ty(keep(
                        Parser::new(tokens, call.at, self.site.scope.krate).whole(Parser::ty)?,
                    )))
                };
                types.nested(call.at, expand).unwrap_or_else(Ty::unknown)
            }
        }
    }

    /// What a path that cannot be read names. It holds the types that are written in it, which it may decide.
    pub(super) fn unknown(&mut self, path: &'static Path, refusal: Refusal) -> Ty {
        let arguments = path.segments.iter().flat_map(|segment| segment.arguments);
        let written = arguments.filter_map(|argument| match argument {
            Argument::Type(ty) | Argument::Binding(_, ty) => Some(ty),
            _ => None,
        });
        let mut parts: Vec<Ty> = written
            .chain(path.qualifier.map(|(ty, _)| ty))
            .map(|ty| self.ty(ty))
            .collect();
        parts.extend(self.parameter(path, Namespace::Type));
        Ty::new(Ty::unknown(refusal).head, parts)
    }

    fn anonymous(&self, written: &'static ast::Type) -> Option<Ty> {
        let (owner, is_it) = (self.site.owner?, |other: &ast::Type| {
            std::ptr::eq(other, written)
        });
        let generics = self.types.generics(owner);
        match generics
            .parameters
            .iter()
            .position(|generic| generic.anonymous.is_some_and(is_it))
        {
            Some(index) => Some(generics.identity[index]),
            None => Some(Ty::new(
                Head::Opaque(
                    owner,
                    generics.opaque.iter().position(|other| is_it(other))?,
                ),
                generics.identity,
            )),
        }
    }

    /// The generic parameter that a path starts with.
    pub fn parameter(&self, path: &Path, namespace: Namespace) -> Option<Ty> {
        let owner = self
            .site
            .owner
            .filter(|_| !path.is_global && path.qualifier.is_none())?;
        let (generics, name) = (self.types.generics(owner), &path.segments[0].name);
        let index = generics.parameters.iter().rposition(|generic| {
            generic.name == name.text && generic.is_const() == (namespace == Namespace::Value)
        })?;
        (!self
            .site
            .scope
            .is_shadowed_within(name, namespace, owner.scope))
        .then_some(generics.identity[index])
    }

    /// An array's length or a const argument.
    pub fn constant(&mut self, written: &'static ast::Expr, ty: Ty) -> Ty {
        match &written.bare().kind {
            ExprKind::Discard => return self.hole(written.at),
            ExprKind::Literal(literal) => {
                if let Ok(value) = literal.text.parse() {
                    return Ty::plain(Head::Constant(value));
                }
            }
            ExprKind::Path(path) if path.name().is_some() => {
                if let Some(parameter) = self.parameter(path, Namespace::Value) {
                    return parameter;
                }
            }
            ExprKind::Block(block, None) => {
                if let Some(parameter) = if let [name] = block.tokens() {
                    self.parameter(&Path::of(*name.bare()), Namespace::Value)
                } else {
                    None
                } {
                    return parameter;
                }
            }
            _ => {}
        }
        let value = self.types.nested(written.at, || {
            (self.types.oracle.constant)(self.types, written, ty, self.site)
        });
        value.map_or_else(Ty::unknown, |value| Ty::plain(Head::Constant(value)))
    }

    /// The generic arguments of an item: the `known` ones, those written, and the rest. In an
    /// expression, `infers` says that the rest are inferred unless some are written.
    pub fn arguments(
        &mut self,
        item: &'static Item,
        mut known: Vec<Ty>,
        segment: &'static Segment,
        infers: bool,
    ) -> Vec<Ty> {
        let mut written = segment
            .arguments
            .iter()
            .filter(|argument| matches!(argument, Argument::Type(_) | Argument::Constant(_)))
            .peekable();
        let infers = infers && written.peek().is_none();
        for (index, generic) in self
            .types
            .generics(item)
            .parameters
            .iter()
            .enumerate()
            .skip(known.len())
        {
            let default = generic
                .written
                .and_then(|written| written.default.as_ref())
                .filter(|_| !infers);
            let const_type = generic
                .is_const()
                .then(|| self.types.const_type(item, index));
            known.push(match (written.next(), default) {
                (Some(argument), _) => self.argument(argument, const_type),
                (None, Some(default)) => self
                    .types
                    .nested(segment.name.at, || {
                        Ok(Lowering::new(self.types, Site::of(item))
                            .argument(default, const_type)
                            .with(&known))
                    })
                    .unwrap_or_else(Ty::unknown),
                (None, None) => self.hole(segment.name.at),
            });
        }
        known
    }

    /// One generic argument, with the parameter's type if that is a const.
    pub fn argument(&mut self, written: &'static Argument, const_type: Option<Ty>) -> Ty {
        match (written, const_type) {
            (
                Argument::Type(ast::Type {
                    at,
                    kind: TypeKind::Path(path),
                }),
                Some(ty),
            ) => self.constant(
                keep(ast::Expr {
                    at: *at,
                    kind: ExprKind::Path(path.clone()),
                }),
                ty,
            ),
            (Argument::Type(ty) | Argument::Binding(_, ty), _) => self.ty(ty),
            (Argument::Constant(expr), ty) => self.constant(expr, ty.unwrap_or_else(Ty::usize)),
            (Argument::Bounds(name, _), _) => self.hole(name.name.at),
        }
    }

    /// The type that the first `count` segments of a path name.
    pub fn path(&mut self, path: &'static Path, count: usize, infers: bool) -> Result<Ty> {
        let (mut ty, used, mut via) = match path.qualifier {
            Some((ty, owner)) => {
                let ty = self.ty(ty);
                (ty, 0, owner.map(|owner| self.implements(ty, owner)))
            }
            None => self.path_start(path, count, infers)?,
        };
        for segment in &path.segments[used..count] {
            ty = self.associated(ty, via.take(), segment)?;
        }
        Ok(ty)
    }

    /// The type, the number of segments that name it, and for `Self` the trait that it is in.
    fn path_start(
        &mut self,
        path: &'static Path,
        count: usize,
        infers: bool,
    ) -> Result<(Ty, usize, Option<Ty>)> {
        let (first, block) = (
            path.segments[0].name,
            self.site.owner.map(|owner| owner.parent.unwrap_or(owner)),
        );
        if let Some(block) = block.filter(|_| first.is("Self")) {
            let identity = self.types.generics(block).identity;
            let via = (count > 1 && matches!(block.kind, ItemKind::Impl | ItemKind::Trait))
                .then(|| self.types.header(block))
                .flatten();
            return Ok(match block.kind {
                ItemKind::Impl => (self.types.declared(block), 1, via),
                ItemKind::Trait => (identity[0], 1, via),
                _ => (Ty::new(Head::Data(block), identity), 1, None),
            });
        }
        if let Some(parameter) = self.parameter(path, Namespace::Type) {
            return Ok((parameter, 1, None));
        }
        let names: Vec<Token> = path.segments[..count]
            .iter()
            .map(|segment| segment.name)
            .collect();
        let (target, used) =
            self.site
                .scope
                .resolve(&names, path.is_global, Namespace::Type, path.at)?;
        let target = if let (Target::Module(_), 1) = (target, used) {
            primitive(first.text).unwrap_or(target)
        } else {
            target
        };
        match target {
            Target::Item(item) if item.kind != ItemKind::Trait => Ok((
                self.named(item, &path.segments[used - 1], infers),
                used,
                None,
            )),
            _ => Err(path.at.refuse(format!("expected a type, found `{path}`"))),
        }
    }

    /// A struct, an enum, an alias or a primitive type.
    pub fn named(&mut self, item: &'static Item, segment: &'static Segment, infers: bool) -> Ty {
        if item.native() == Some("primitive") {
            return Ty::plain(match item.name.text {
                "f32" => Head::Float(Format::F32),
                "f64" => Head::Float(Format::F64),
                "bool" => Head::Bool,
                "char" => Head::Char,
                name => IntType::named(name).map_or(Head::Str, Head::Int),
            });
        }
        match (item.declaration(), item.kind) {
            (Err(refusal), _) => Ty::unknown(refusal),
            (_, ItemKind::Alias) => {
                self.types
                    .declared(item)
                    .with(&self.arguments(item, Vec::new(), segment, infers))
            }
            _ => Ty::new(
                Head::Data(item),
                self.arguments(item, Vec::new(), segment, infers),
            ),
        }
    }

    /// `owner::Name`, which only the bounds of a generic parameter, or the trait `via`, can give.
    fn associated(&mut self, owner: Ty, via: Option<Ty>, segment: &'static Segment) -> Result<Ty> {
        let name = segment.name.text;
        let mut found = via.map_or(Ok(None), |via| {
            via.known()
                .and_then(|via| self.types.associated_type(via, name))
        })?;
        if let Head::Parameter(_, parameter) = owner.head {
            for item in std::iter::successors(self.site.owner, |item| item.parent) {
                if found.is_none() {
                    found = Lowering::new(self.types, Site::of(item)).associated_by(
                        owner,
                        written_bounds(item, parameter)?,
                        name,
                    )?;
                }
            }
        }
        match found.map(|found| (found.head, found.arguments)) {
            Some((head @ Head::Projection(member), known)) => Ok(Ty::new(
                head,
                self.arguments(member, known.to_vec(), segment, false),
            )),
            _ => Err(owner.doubt().cloned().unwrap_or_else(|| {
                segment
                    .name
                    .at
                    .refuse(format!("cannot find the type `{owner}::{name}`"))
            })),
        }
    }
}

/// The main trait of a `dyn` type comes first, then its associated types, then the auto traits.
fn rank_in_dyn(statement: Ty) -> (u8, &'static str) {
    match (
        statement.head,
        statement.arguments.first().map(|first| first.head),
    ) {
        (Head::Implements(item), _) if statement.is_auto_trait() => (2, item.name.text),
        (Head::Equals, Some(Head::Projection(item))) => (1, item.name.text),
        _ => (0, ""),
    }
}
