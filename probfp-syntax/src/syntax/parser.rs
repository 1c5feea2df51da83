//! The parser's place among tokens, and the steps that all of the grammar shares.

use super::Attribute;
use super::ast::Visibility;
use crate::text::{Extent, Fragment, Group, Kind, Result, Token, Tokens, keep_all};

/// Decides `#[cfg]`.
pub trait Configuration {
    /// The attributes with each `cfg_attr` resolved, or `None` if a `cfg` removes what bears them.
    fn configure(&self, attributes: Vec<Attribute>) -> Result<Option<Vec<Attribute>>>;
}

/// Removes nothing.
pub struct Everything;

impl Configuration for Everything {
    fn configure(&self, attributes: Vec<Attribute>) -> Result<Option<Vec<Attribute>>> {
        Ok(Some(attributes))
    }
}

#[derive(Clone, Copy)]
pub struct Parser<'a> {
    pub(super) tokens: Tokens,
    pub(super) next: usize,
    /// How much of the next token is used up, as of `>>` after one `>`.
    taken: usize,
    /// What is blamed where tokens are missing.
    around: Extent,
    pub(super) configuration: &'a dyn Configuration,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: Tokens, around: Extent, configuration: &'a dyn Configuration) -> Self {
        Self {
            tokens,
            next: 0,
            taken: 0,
            around,
            configuration,
        }
    }

    /// The tokens that are left.
    pub fn rest(&self) -> Tokens {
        &self.tokens[self.next..]
    }

    /// The tokens that have been taken and those that are left, where a symbol such as `>>` may be cut in two.
    pub fn halves(&self) -> (Tokens, Tokens) {
        let (before, after) = self.tokens.split_at(self.next);
        let ([cut, after @ ..], 1..) = (after, self.taken) else {
            return (before, after);
        };
        let (first, second) = cut.text.split_at(self.taken);
        (
            keep_all(
                [
                    before,
                    &[Token {
                        text: first,
                        ..*cut
                    }],
                ]
                .concat(),
            ),
            keep_all(
                [
                    &[Token {
                        text: second,
                        ..*cut
                    }],
                    after,
                ]
                .concat(),
            ),
        )
    }

    pub fn is_done(&self) -> bool {
        self.next >= self.tokens.len()
    }

    pub fn peek(&self, ahead: usize) -> Option<&'static Token> {
        if self.next + ahead < self.tokens.len() {
            Some(&self.tokens[self.next + ahead])
        } else {
            None
        }
    }

    /// What is left of the next keyword, symbol or opening bracket.
    pub(super) fn text(&self) -> &'static str {
        match self.peek(0) {
            None
            | Some(Token {
                kind: Kind::RawWord,
                ..
            }) => "",
            Some(token) if self.taken == 0 => token.text,
            Some(token) => &token.text[self.taken..],
        }
    }

    pub fn sees(&self, text: &str) -> bool {
        let next = self.text();
        next.len() == text.len() && next == text
    }

    pub fn sees_ahead(&self, ahead: usize, text: &str) -> bool {
        matches!(self.peek(ahead), Some(token) if token.is(text))
    }

    pub(super) fn sees_lifetime(&self) -> bool {
        matches!(
            self.peek(0),
            Some(Token {
                kind: Kind::Lifetime,
                ..
            })
        )
    }

    pub fn take(&mut self) -> Result<&'static Token> {
        let Some(token) = self.peek(0) else {
            return self.expected("more");
        };
        (self.next, self.taken) = (self.next + 1, 0);
        Ok(token)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let sees = self.sees(text);
        if sees {
            (self.next, self.taken) = (self.next + 1, 0);
        }
        sees
    }

    /// Takes one character, which may be the start of a longer symbol.
    pub(super) fn eat_first(&mut self, character: &str) -> bool {
        if self.eat(character) {
            return true;
        }
        let starts = self.text().starts_with(character);
        self.taken += usize::from(starts);
        starts
    }

    pub(super) fn lifetime(&mut self) -> Option<Token> {
        self.sees_lifetime().then(|| self.take().ok().copied())?
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) {
            Ok(())
        } else {
            self.expected(&format!("`{text}`"))
        }
    }

    pub fn expected<T>(&self, what: &str) -> Result<T> {
        Err(self.here().refuse(format!("expected {what}")))
    }

    pub fn here(&self) -> Extent {
        self.peek(0)
            .or(self.tokens.last())
            .map_or(self.around, |token| token.at)
    }

    /// From `start` to the last token that was taken.
    pub fn since(&self, start: Extent) -> Extent {
        match (self.next + usize::from(self.taken > 0)).checked_sub(1) {
            Some(last) => start.to(self.tokens[last].at),
            None => start,
        }
    }

    pub(super) fn name(&mut self) -> Result<Token> {
        match self.peek(0).map(Token::bare) {
            Some(name) if name.is_word() => self.take().map(|_| *name),
            _ => self.expected("a name"),
        }
    }

    /// Takes the group that opens with this bracket.
    pub(super) fn group(&mut self, open: &str) -> Result<&'static Group> {
        match self
            .peek(0)
            .map(Token::bare)
            .filter(|token| token.is(open))
            .and_then(Token::group)
        {
            Some(group) => self.take().map(|_| group),
            None => self.expected(&format!("`{open}`")),
        }
    }

    pub(super) fn within(&self, group: &'static Group) -> Self {
        Self::new(group.tokens(), group.at, self.configuration)
    }

    /// Parses all that is left.
    pub fn whole<T>(mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let parsed = parse(&mut self)?;
        if self.is_done() {
            Ok(parsed)
        } else {
            Err(self.here().refuse("unexpected token"))
        }
    }

    /// Whether the next token is a fragment of this kind.
    pub(super) fn sees_fragment(&self, kind: Fragment) -> bool {
        matches!(self.peek(0).and_then(Token::fragment), Some((own, _)) if own == kind)
    }

    /// Parses the next token's contents, if it is one of these fragments.
    pub(super) fn fragment<T>(
        &mut self,
        kinds: &[Fragment],
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        match self.peek(0).and_then(Token::fragment) {
            Some((kind, tokens)) if kind == Fragment::Any || kinds.contains(&kind) => {
                let at = self.take()?.at;
                Self::new(tokens, at, self.configuration)
                    .whole(parse)
                    .map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Takes any attributes, as they were written.
    pub fn written_attributes(&mut self) -> Vec<Attribute> {
        let mut attributes = Vec::new();
        while self.sees("#") {
            let is_inner = usize::from(self.sees_ahead(1, "!"));
            let Some(brackets) = self.peek(1 + is_inner).and_then(Token::group) else {
                break;
            };
            self.next += 2 + is_inner;
            let attribute = Attribute::new(brackets.tokens(), brackets.at);
            if is_inner == 0 && !attribute.is("doc") {
                attributes.push(attribute);
            }
        }
        attributes
    }

    /// Takes any attributes; `None` if they remove what follows.
    pub fn attributes(&mut self) -> Result<Option<Vec<Attribute>>> {
        let (mut attributes, mut next) = (self.written_attributes(), self.peek(0));
        // An expression takes its attributes along into a macro.
        while let Some((Fragment::Expr | Fragment::Any, tokens)) = next.and_then(Token::fragment) {
            let mut inner = Self::new(tokens, self.around, self.configuration);
            attributes.extend(inner.written_attributes());
            next = inner.peek(0);
        }
        if attributes.is_empty() {
            Ok(Some(attributes))
        } else {
            self.configuration.configure(attributes)
        }
    }

    /// Parses all that is left as a list with commas, in which `#[cfg]` may remove elements.
    pub fn list<T>(mut self, mut parse: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut list = Vec::new();
        while !self.is_done() {
            let is_kept = self.attributes()?.is_some();
            let element = parse(&mut self)?;
            list.extend(is_kept.then_some(element));
            if !self.is_done() {
                self.expect(",")?;
            }
        }
        Ok(list)
    }

    pub fn visibility(&mut self) -> Visibility {
        if let Some((Fragment::Visibility | Fragment::Any, tokens)) =
            self.peek(0).and_then(Token::fragment)
        {
            let mut inner = Self::new(tokens, self.around, self.configuration);
            let visibility = inner.visibility();
            if inner.is_done() {
                self.next += 1;
                return visibility;
            }
        }
        if !self.eat("pub") {
            return Visibility::Private;
        }
        let path = match self
            .peek(0)
            .filter(|token| token.is("("))
            .and_then(Token::group)
            .map(Group::tokens)
        {
            Some([keyword, path @ ..]) if keyword.is("in") => path,
            Some(path @ [only]) if only.is("crate") || only.is("self") || only.is("super") => path,
            _ => return Visibility::Public,
        };
        self.next += 1;
        Visibility::Within(path)
    }
}
