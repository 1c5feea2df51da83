//! Parses patterns.

use super::Parser;
use super::ast::{Expr, ExprKind, Path, Pattern, PatternKind};
use crate::text::{Fragment, Kind, Result, Token};

impl Parser<'_> {
    pub fn pattern(&mut self) -> Result<Pattern> {
        let start = self.here();
        self.eat("|");
        let mut alternatives = vec![self.lone_pattern()?];
        while self.eat("|") {
            alternatives.push(self.lone_pattern()?);
        }
        Ok(match alternatives.len() {
            1 => alternatives.remove(0),
            _ => Pattern {
                at: self.since(start),
                kind: PatternKind::Or(alternatives),
            },
        })
    }

    /// A pattern that no `|` continues.
    pub fn lone_pattern(&mut self) -> Result<Pattern> {
        let Some(token) = self.peek(0) else {
            return self.expected("a pattern");
        };
        let is_continued = self
            .peek(1)
            .is_some_and(|next| matches!(next.text, "::" | "(" | "{" | "!" | ".." | "..=" | "..."));
        if (!is_continued || self.sees_fragment(Fragment::Pattern))
            && let Some(pattern) = self.fragment(&[Fragment::Pattern], Self::pattern)?
        {
            return Ok(pattern);
        }
        let kind = match self.text() {
            "_" => self.take().map(|_| PatternKind::Wild)?,
            "&" | "&&" => {
                self.eat_first("&");
                PatternKind::Reference {
                    is_mutable: self.eat("mut"),
                    inner: Box::new(self.lone_pattern()?),
                }
            }
            "(" => {
                let group = self.group("(")?;
                let mut items = self.within(group).list(Self::pattern)?;
                match group.tokens().last() {
                    Some(last)
                        if items.len() == 1
                            && !last.is(",")
                            && !matches!(items[0].kind, PatternKind::Rest) =>
                    {
                        items.remove(0).kind
                    }
                    _ => PatternKind::Tuple(None, items),
                }
            }
            "[" => self
                .group("[")
                .and_then(|group| self.within(group).list(Self::pattern))
                .map(PatternKind::Slice)?,
            ".." | "..=" => self.range_pattern(None)?,
            "ref" | "mut" => self.binding()?,
            _ if !is_continued && (token.is_name() || token.is("self")) => self.binding()?,
            _ => self.value_pattern()?,
        };
        Ok(Pattern {
            at: self.since(token.at),
            kind,
        })
    }

    fn binding(&mut self) -> Result<PatternKind> {
        let (by_ref, is_mutable, name) = (self.eat("ref"), self.eat("mut"), self.name()?);
        let inner = self
            .eat("@")
            .then(|| self.lone_pattern().map(Box::new))
            .transpose()?;
        Ok(PatternKind::Name {
            name,
            by_ref,
            is_mutable,
            inner,
        })
    }

    fn value_pattern(&mut self) -> Result<PatternKind> {
        if !self.starts_bound() {
            return self.expected("a pattern");
        }
        let (is_whole, value) = (self.sees_fragment(Fragment::Expr), self.constant()?);
        match (self.text(), &value.bare().kind) {
            (".." | "..=" | "...", _) => self.range_pattern(Some(Box::new(value))),
            (_, ExprKind::Macro(call)) => Ok(PatternKind::Macro(call.clone())),
            ("(", ExprKind::Path(path)) if !is_whole => {
                let group = self.group("(")?;
                Ok(PatternKind::Tuple(
                    Some(path.clone()),
                    self.within(group).list(Self::pattern)?,
                ))
            }
            ("{", ExprKind::Path(path)) if !is_whole => self.struct_pattern(path.clone()),
            _ => Ok(PatternKind::Value(Box::new(value))),
        }
    }

    fn starts_bound(&self) -> bool {
        self.starts_path()
            || self.peek(0).is_some_and(|token| {
                matches!(
                    (token.kind, token.text),
                    (Kind::Literal, _) | (_, "-" | "" | "true" | "false")
                )
            })
    }

    fn range_pattern(&mut self, start: Option<Box<Expr>>) -> Result<PatternKind> {
        let is_inclusive = !self.take()?.is("..");
        let end = self
            .starts_bound()
            .then(|| self.constant().map(Box::new))
            .transpose()?;
        Ok(if start.is_none() && end.is_none() {
            PatternKind::Rest
        } else {
            PatternKind::Range {
                start,
                end,
                is_inclusive,
            }
        })
    }

    fn struct_pattern(&mut self, path: Path) -> Result<PatternKind> {
        let group = self.group("{")?;
        let fields = self
            .within(group)
            .list(|inner| -> Result<Option<(Token, Pattern)>> {
                if inner.eat("..") {
                    return Ok(None);
                }
                if inner.sees_ahead(1, ":") {
                    let name = *inner.take()?.bare();
                    return inner
                        .take()
                        .and_then(|_| inner.pattern())
                        .map(|pattern| Some((name, pattern)));
                }
                let (at, kind) = (inner.here(), inner.binding()?);
                Ok(Some((
                    *inner.tokens[inner.next - 1].bare(),
                    Pattern { at, kind },
                )))
            })?;
        Ok(PatternKind::Struct(
            path,
            fields.into_iter().flatten().collect(),
        ))
    }
}
