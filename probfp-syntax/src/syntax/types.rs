//! Parses paths, types and bounds.

use super::Parser;
use super::ast::{Argument, MacroCall, Path, Segment, Type, TypeKind};
use crate::text::{Extent, Fragment, Kind, Result, Token, keep, keep_all};

impl Parser<'_> {
    pub fn starts_path(&self) -> bool {
        self.peek(0).is_some_and(|token| {
            token.is_name()
                || matches!(
                    self.text(),
                    "::" | "<" | "<<" | "self" | "Self" | "super" | "crate"
                )
        })
    }

    /// A path as it stands in a type, where `<` needs no `::` before it.
    pub fn type_path(&mut self) -> Result<Path> {
        self.path(true)
    }

    pub fn path(&mut self, is_type: bool) -> Result<Path> {
        let start = self.here();
        let root = self.peek(0).filter(|first| first.is("::"));
        // Only the compiler's own brackets are no end to a path.
        let may_go_on = self.sees_fragment(Fragment::Any);
        let mut path = match self.fragment(&[Fragment::Path, Fragment::Type], Self::type_path)? {
            Some(path) if !(may_go_on && self.eat("::")) => return Ok(path),
            Some(path) => path,
            None => Path {
                at: start,
                qualifier: self.qualifier()?,
                is_global: self.eat("::"),
                segments: Vec::new(),
            },
        };
        loop {
            path.segments.push(self.segment(is_type)?);
            if !self.sees("::") || !self.peek(1).is_some_and(|next| next.bare().is_word()) {
                path.segments[0].name = path.segments[0].name.rooted_at(root);
                return Ok(Path {
                    at: self.since(start),
                    ..path
                });
            }
            self.take()?;
        }
    }

    fn qualifier(&mut self) -> Result<Option<(&'static Type, Option<&'static Path>)>> {
        if !self.eat_first("<") {
            return Ok(None);
        }
        let ty = keep(self.ty()?);
        let owner = self.eat("as").then(|| self.type_path()).transpose()?;
        self.close_angle()?;
        self.expect("::").map(|()| Some((ty, owner.map(keep))))
    }

    pub(super) fn close_angle(&mut self) -> Result<()> {
        if self.eat_first(">") {
            Ok(())
        } else {
            self.expected("`>`")
        }
    }

    pub(super) fn segment(&mut self, is_type: bool) -> Result<Segment> {
        let name = self.name()?;
        let has_colons = self.sees("::")
            && (self.sees_ahead(1, "<")
                || self.sees_ahead(1, "<<")
                || is_type && self.sees_ahead(1, "("))
            && self.eat("::");
        let arguments = match self.text() {
            "<" | "<<" if is_type || has_colons => self.arguments()?,
            "(" if is_type => {
                let group = self.group("(")?;
                let inputs = Type {
                    at: group.at,
                    kind: TypeKind::Tuple(self.within(group).list(Self::ty)?),
                };
                let output = Segment {
                    name: Token::word("Output", group.at),
                    arguments: &[],
                };
                vec![
                    Argument::Type(inputs),
                    Argument::Binding(output, self.output(group.at)?),
                ]
            }
            _ => {
                return Ok(Segment {
                    name,
                    arguments: &[],
                });
            }
        };
        Ok(Segment {
            name,
            arguments: keep_all(arguments),
        })
    }

    /// The type after any `->`.
    fn output(&mut self, at: Extent) -> Result<Type> {
        if self.eat("->") {
            self.lone_type()
        } else {
            Ok(Type {
                at,
                kind: TypeKind::Tuple(Vec::new()),
            })
        }
    }

    fn arguments(&mut self) -> Result<Vec<Argument>> {
        self.eat_first("<");
        let mut arguments = Vec::new();
        while !self.text().starts_with('>') {
            if self.lifetime().is_none() {
                let argument = self.argument()?;
                arguments.push(match argument {
                    Argument::Type(Type {
                        kind: TypeKind::Path(path),
                        ..
                    }) if self.eat("=") => Argument::Binding(*path.last(), self.ty()?),
                    Argument::Type(Type {
                        kind: TypeKind::Path(path),
                        ..
                    }) if self.eat(":") => Argument::Bounds(*path.last(), self.bounds()?),
                    argument => argument,
                });
            }
            if !self.eat(",") {
                break;
            }
        }
        self.close_angle().map(|()| arguments)
    }

    pub fn argument(&mut self) -> Result<Argument> {
        let is_constant = |token: &'static Token| {
            matches!(
                token.fragment(),
                Some((Fragment::Expr | Fragment::Literal, _))
            ) || matches!(
                (token.bare().kind, token.bare().text),
                (Kind::Literal, _) | (_, "{" | "-" | "true" | "false")
            )
        };
        match self.peek(0).is_some_and(is_constant) {
            true => self.constant().map(Argument::Constant),
            false => self.ty().map(Argument::Type),
        }
    }

    /// The traits in `A + B + 'c`.
    pub(super) fn bounds(&mut self) -> Result<Vec<Path>> {
        let mut bounds = Vec::new();
        while self.bound(&mut bounds)? && self.eat("+") {}
        Ok(bounds)
    }

    /// Says whether there was one.
    fn bound(&mut self, bounds: &mut Vec<Path>) -> Result<bool> {
        if self.eat("use") {
            self.arguments()?;
        } else if self.eat("?") {
            self.type_path()?;
        } else if self.sees("(") {
            let group = self.group("(")?;
            bounds.extend(self.within(group).whole(Self::bounds)?);
        } else if self.binder()?
            || self.starts_path()
            || self
                .peek(0)
                .is_some_and(|token| token.is("") && !token.bare().is("{"))
        {
            bounds.push(self.type_path()?);
        } else {
            return Ok(self.lifetime().is_some());
        }
        Ok(true)
    }

    /// Passes over `for<'a>`.
    pub(super) fn binder(&mut self) -> Result<bool> {
        let is_there = self.sees("for") && self.sees_ahead(1, "<") && self.eat("for");
        if is_there {
            self.arguments()?;
        }
        Ok(is_there)
    }

    pub fn ty(&mut self) -> Result<Type> {
        if self.sees_fragment(Fragment::Type) {
            return self.lone_type();
        }
        let mut ty = self.lone_type()?;
        if let TypeKind::Path(path) = &ty.kind
            && self.sees("+")
        {
            ty.kind = TypeKind::Dyn(vec![path.clone()]);
        }
        if let TypeKind::Impl(bounds) | TypeKind::Dyn(bounds) = &mut ty.kind
            && self.eat("+")
        {
            bounds.extend(self.bounds()?);
        }
        Ok(Type {
            at: self.since(ty.at),
            ..ty
        })
    }

    /// A type that no `+` continues.
    pub(super) fn lone_type(&mut self) -> Result<Type> {
        let start = self.here();
        if (self.sees_fragment(Fragment::Type) || !self.sees_ahead(1, "::"))
            && let Some(ty) = self.fragment(&[Fragment::Type], Self::ty)?
        {
            return Ok(ty);
        }
        self.binder()?;
        let kind = match self.text() {
            "(" => {
                let group = self.group("(")?;
                let mut types = self.within(group).list(Self::ty)?;
                match group.tokens().last() {
                    Some(last) if types.len() == 1 && !last.is(",") => types.remove(0).kind,
                    _ => TypeKind::Tuple(types),
                }
            }
            "[" => {
                let group = self.group("[")?;
                self.within(group).whole(|inner| {
                    let element = Box::new(inner.ty()?);
                    Ok(if inner.eat(";") {
                        TypeKind::Array(element, Box::new(inner.expr()?))
                    } else {
                        TypeKind::Slice(element)
                    })
                })?
            }
            "&" | "&&" => {
                self.eat_first("&");
                self.lifetime();
                TypeKind::Reference {
                    is_mutable: self.eat("mut"),
                    target: Box::new(self.lone_type()?),
                }
            }
            "*" => {
                self.take()?;
                TypeKind::Pointer {
                    is_mutable: self.take()?.is("mut"),
                    target: Box::new(self.lone_type()?),
                }
            }
            "!" => self.take().map(|_| TypeKind::Never)?,
            "_" => self.take().map(|_| TypeKind::Infer)?,
            keyword @ ("impl" | "dyn") => {
                self.take()?;
                let mut bounds = Vec::new();
                self.bound(&mut bounds)?;
                if keyword == "impl" {
                    TypeKind::Impl(bounds)
                } else {
                    TypeKind::Dyn(bounds)
                }
            }
            "fn" | "unsafe" | "extern" => self.function_type()?,
            _ if self.starts_path() || self.sees("") => {
                let path = self.type_path()?;
                self.macro_call(&path)
                    .map_or(TypeKind::Path(path), TypeKind::Macro)
            }
            _ => return self.expected("a type"),
        };
        Ok(Type {
            at: self.since(start),
            kind,
        })
    }

    fn function_type(&mut self) -> Result<TypeKind> {
        while !self.take()?.is("fn") {}
        let group = self.group("(")?;
        let mut types = self.within(group).list(|inner| {
            inner.next += if inner.sees_ahead(1, ":") { 2 } else { 0 };
            inner.ty()
        })?;
        types.push(self.output(group.at)?);
        Ok(TypeKind::Function(types))
    }

    /// The `!` and the brackets after a path, if they follow.
    pub fn macro_call(&mut self, path: &Path) -> Option<MacroCall> {
        let input = self.peek(1).filter(|_| self.sees("!"))?.group()?;
        self.next += 2;
        Some(MacroCall {
            at: self.since(path.at),
            path: path.clone(),
            input,
        })
    }
}
