//! Parses what an item declares.

use super::ast::{
    Declaration, Field, Form, Generic, Parameter, Path, Pattern, PatternKind, Type, TypeKind,
    Variant,
};
use super::{Configuration, ItemKind, Parser, Piece, measure};
use crate::text::{Result, Token, words};

impl Piece {
    /// Its declaration, without the members of an `impl` block or a trait.
    pub fn parse(&self, configuration: &dyn Configuration) -> Result<Declaration> {
        let has_members = matches!(self.kind, ItemKind::Impl | ItemKind::Trait);
        measure(&self.tokens[..self.tokens.len() - usize::from(has_members)])?;
        let mut parser = Parser::new(self.tokens, self.at, configuration);
        let mut declared = Declaration::default();
        parser.introduction(self, &mut declared)?;
        parser.generics(&mut declared)?;
        match self.kind {
            ItemKind::Function => parser.signature(&mut declared)?,
            ItemKind::Impl => parser.header(&mut declared)?,
            ItemKind::Constant | ItemKind::Static => {
                parser.expect(":")?;
                declared.ty = Some(parser.ty()?);
                declared.value = parser.eat("=").then(|| parser.expr()).transpose()?;
            }
            ItemKind::Struct | ItemKind::Union => {
                parser.where_clause(&mut declared)?;
                declared.variants.push(parser.variant(self.name.text)?);
            }
            ItemKind::Enum => {
                parser.where_clause(&mut declared)?;
                declared.variants = parser.variants()?;
            }
            _ => {
                if parser.eat(":") {
                    declared.bounds = parser.bounds()?;
                }
                parser.where_clause(&mut declared)?;
                declared.ty = parser.eat("=").then(|| parser.ty()).transpose()?;
            }
        }
        parser.where_clause(&mut declared)?;
        if self.kind == ItemKind::Function && self.body().is_some() {
            declared.value = Some(parser.block()?);
        }
        match parser.rest() {
            [] | [_] => Ok(declared),
            _ => Err(parser.here().refuse("unexpected token")),
        }
    }
}

impl Parser<'_> {
    /// Passes over the keywords and the name.
    fn introduction(&mut self, piece: &Piece, declared: &mut Declaration) -> Result<()> {
        let count = match self.classify() {
            (_, Some(name)) => name + 1,
            _ => {
                1 + piece
                    .tokens
                    .iter()
                    .position(|token| token.is("impl"))
                    .unwrap_or(0)
            }
        };
        for _ in 0..count {
            let token = self.take()?;
            if token.is("async") || token.is("mut") {
                declared.obstacle = Some(*token);
            }
        }
        Ok(())
    }

    fn generics(&mut self, declared: &mut Declaration) -> Result<()> {
        if !self.eat("<") {
            return Ok(());
        }
        while !self.text().starts_with('>') {
            let is_kept = self.attributes()?.is_some();
            if self.lifetime().is_some() {
                self.eat(":").then(|| self.bounds()).transpose()?;
            } else {
                let (is_const, name) = (self.eat("const"), self.name()?);
                let has_colon = self.eat(":");
                let const_type = is_const.then(|| self.ty()).transpose()?;
                let start = self.next;
                let bounds = (has_colon && !is_const)
                    .then(|| self.bounds())
                    .transpose()?;
                let is_relaxed = self.has_relaxed_since(start);
                let default = self.eat("=").then(|| self.argument()).transpose()?;
                if is_kept {
                    declared
                        .relaxed
                        .extend(is_relaxed.then_some(Some(name.text)));
                    declared
                        .predicates
                        .extend(bounds.map(|bounds| (named_type(name), bounds)));
                    declared.generics.push(Generic {
                        name,
                        const_type,
                        default,
                    });
                }
            }
            if !self.eat(",") {
                break;
            }
        }
        self.close_angle()
    }

    /// Whether the bounds from this token on have a `?Sized`.
    fn has_relaxed_since(&self, start: usize) -> bool {
        let is_relaxed = |token| {
            words(std::slice::from_ref(token))
                .next()
                .is_some_and(|first| first.is("?"))
        };
        self.tokens[start..self.next].iter().any(is_relaxed)
    }

    fn where_clause(&mut self, declared: &mut Declaration) -> Result<()> {
        let mut goes_on = self.eat("where");
        while goes_on
            && self
                .peek(0)
                .is_some_and(|token| !matches!(token.bare().text, "{" | ";" | "="))
        {
            let ty = self.lifetime().is_none().then(|| self.ty()).transpose()?;
            self.expect(":")?;
            let (start, bounds) = (self.next, self.bounds()?);
            if self.has_relaxed_since(start) {
                declared.relaxed.push(match ty.as_ref().map(|ty| &ty.kind) {
                    Some(TypeKind::Path(path)) => Some(path.last().name.text),
                    _ => None,
                });
            }
            declared.predicates.extend(ty.map(|ty| (ty, bounds)));
            goes_on = self.eat(",");
        }
        Ok(())
    }

    fn header(&mut self, declared: &mut Declaration) -> Result<()> {
        if self.sees("!") {
            declared.obstacle = Some(*self.take()?);
        }
        let mut ty = self.ty()?;
        if self.eat("for") {
            let TypeKind::Path(path) = ty.kind else {
                return Err(ty.at.refuse("expected a trait"));
            };
            declared.bounds.push(path);
            ty = self.ty()?;
        }
        declared.ty = Some(ty);
        Ok(())
    }

    fn signature(&mut self, declared: &mut Declaration) -> Result<()> {
        let group = self.group("(")?;
        declared.parameters = self.within(group).list(Self::parameter)?;
        declared.is_method = declared.parameters.first().is_some_and(
            |first| matches!(first.pattern.kind, PatternKind::Name { name, .. } if name.is("self")),
        );
        declared.ty = self.eat("->").then(|| self.ty()).transpose()?;
        Ok(())
    }

    fn parameter(&mut self) -> Result<Parameter> {
        let (start, mut receiver) = (self.here(), *self);
        let by_reference = receiver.eat("&");
        receiver.lifetime();
        let is_mutable = receiver.eat("mut");
        if !receiver
            .peek(0)
            .is_some_and(|token| token.bare().is("self"))
            || receiver.sees_ahead(1, "::")
        {
            let pattern = self.lone_pattern()?;
            self.expect(":")?;
            return self.ty().map(|ty| Parameter {
                at: self.since(start),
                pattern,
                ty,
            });
        }
        *self = receiver;
        let name = self.name()?;
        let mut ty = if self.eat(":") {
            self.ty()?
        } else {
            named_type(Token::word("Self", name.at))
        };
        if by_reference {
            ty = Type {
                at: name.at,
                kind: TypeKind::Reference {
                    is_mutable,
                    target: Box::new(ty),
                },
            };
        }
        let kind = PatternKind::Name {
            name,
            by_ref: false,
            is_mutable: is_mutable && !by_reference,
            inner: None,
        };
        Ok(Parameter {
            at: name.at,
            pattern: Pattern { at: name.at, kind },
            ty,
        })
    }

    fn variants(&mut self) -> Result<Vec<Variant>> {
        let group = self.group("{")?;
        let (mut inner, mut variants) = (self.within(group), Vec::new());
        while !inner.is_done() {
            let attributes = inner.attributes()?;
            inner.visibility();
            let name = inner.name()?;
            let variant = inner.variant(name.text)?;
            let discriminant = inner.eat("=").then(|| inner.expr()).transpose()?;
            variants.extend(attributes.map(|attributes| Variant {
                attributes,
                discriminant,
                ..variant
            }));
            inner.eat(",");
        }
        Ok(variants)
    }

    fn variant(&mut self, name: &'static str) -> Result<Variant> {
        let mut variant = Variant {
            name,
            attributes: Vec::new(),
            form: Form::Unit,
            fields: Vec::new(),
            discriminant: None,
        };
        let open = self.text();
        variant.form = match open {
            "{" => Form::Named,
            "(" => Form::Positional,
            _ => return Ok(variant),
        };
        let group = self.group(open)?;
        variant.fields = self.within(group).list(|inner| {
            let visibility = inner.visibility();
            let name = if open == "{" {
                inner
                    .name()
                    .and_then(|name| inner.expect(":").map(|()| name.text))?
            } else {
                ""
            };
            Ok(Field {
                name,
                visibility,
                ty: inner.ty()?,
            })
        })?;
        for (index, field) in variant
            .fields
            .iter_mut()
            .enumerate()
            .filter(|_| open == "(")
        {
            field.name = index.to_string().leak();
        }
        Ok(variant)
    }
}

fn named_type(name: Token) -> Type {
    Type {
        at: name.at,
        kind: TypeKind::Path(Path::of(name)),
    }
}
