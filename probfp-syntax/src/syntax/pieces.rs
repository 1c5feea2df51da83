//! Cuts tokens into items without parsing them.

use super::ast::Visibility;
use super::{Everything, Parser};
use crate::text::{Extent, Fragment, Group, Kind, Token, Tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Function,
    Constant,
    Static,
    Alias,
    Struct,
    Union,
    Enum,
    Trait,
    Impl,
    Module,
    Use,
    ExternCrate,
    /// `extern "C" { … }`.
    ExternBlock,
    MacroDefinition,
    MacroCall,
    /// A statement that is no item.
    Other,
}

/// What stands in the brackets of `#[…]`.
#[derive(Clone, Copy)]
pub struct Attribute {
    pub tokens: Tokens,
    pub at: Extent,
}

impl Attribute {
    pub fn new(tokens: Tokens, at: Extent) -> Self {
        match tokens {
            [only] if only.is("") => Self::new(only.group().map_or(&[], Group::tokens), at),
            [keyword, inner] if keyword.is("unsafe") => {
                Self::new(inner.group().map_or(&[], Group::tokens), at)
            }
            _ => Self { tokens, at },
        }
    }

    /// Whether its whole path is this name.
    pub fn is(&self, name: &str) -> bool {
        matches!(self.tokens, [first, rest @ ..] if first.bare().text == name && !matches!(rest, [next, ..] if next.is("::")))
    }

    /// What stands in its parentheses.
    pub fn input(&self) -> Tokens {
        self.tokens
            .last()
            .filter(|last| !last.is(""))
            .and_then(Token::group)
            .map_or(&[], Group::tokens)
    }

    /// The parts of its input, between commas.
    pub fn parts(self) -> impl Iterator<Item = Self> {
        let parts = self
            .input()
            .split(|token| token.is(","))
            .filter(|part| !part.is_empty());
        parts.map(|part| Self::new(part, part[0].at.to(part[part.len() - 1].at)))
    }

    /// The text after its `=`.
    pub fn value(&self) -> Option<String> {
        match self.tokens {
            [_, equals, value] if equals.is("=") => value.string(),
            _ => None,
        }
    }
}

/// An item or a statement.
#[derive(Clone)]
pub struct Piece {
    pub kind: ItemKind,
    /// Empty where there is none.
    pub name: Token,
    /// From its first attribute to its end.
    pub at: Extent,
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    /// What follows the visibility.
    pub tokens: Tokens,
}

impl Piece {
    /// The braces that end it.
    pub fn body(&self) -> Option<&'static Group> {
        self.tokens
            .last()
            .map(Token::bare)
            .filter(|last| last.is("{"))?
            .group()
    }

    /// The brackets that end a macro's call or definition.
    pub fn brackets(&self) -> Option<&'static Group> {
        self.tokens.iter().rev().take(2).find_map(Token::group)
    }

    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.is(name))
    }
}

/// The `#![…]` at the start of a file or a block.
pub fn inner_attributes(tokens: Tokens) -> Vec<Attribute> {
    let is_attribute = |three: &&[Token]| three[0].is("#") && three[1].is("!");
    let brackets = tokens
        .chunks_exact(3)
        .take_while(is_attribute)
        .filter_map(|three| three[2].group());
    brackets
        .map(|brackets| Attribute::new(brackets.tokens(), brackets.at))
        .collect()
}

/// The items and statements of a file or a block.
pub fn cut(tokens: Tokens) -> Vec<Piece> {
    let (mut parser, mut pieces) = (
        Parser::new(tokens, Extent::nowhere(), &Everything),
        Vec::new(),
    );
    while !parser.is_done() {
        let inner = parser.next + 3;
        match parser.sees("#") && parser.sees_ahead(1, "!") {
            true => parser.next = inner.min(tokens.len()),
            false => parser.pieces(&mut pieces),
        }
    }
    pieces
}

impl Parser<'_> {
    /// Takes one piece, or those within one fragment.
    pub fn pieces(&mut self, pieces: &mut Vec<Piece>) {
        let start = self.here();
        let attributes = self.written_attributes();
        let visibility = self.visibility();
        let Some(first) = self.peek(0) else { return };
        if let Some((kind, inner)) = first.fragment()
            && (matches!(kind, Fragment::Item | Fragment::Statement | Fragment::Any)
                || self.sees_forwarded_call())
        {
            self.next += 1;
            pieces.extend(cut(inner).into_iter().map(|piece| Piece {
                attributes: [&attributes[..], &piece.attributes].concat(),
                ..piece
            }));
            return;
        }
        let (kind, name) = self.classify();
        let name = name
            .and_then(|ahead| self.peek(ahead))
            .map(Token::bare)
            .filter(|name| name.is_word());
        // Where a statement ends matters only if `cfg` may remove it, or its braces cannot be seen.
        let is_parsed = kind == ItemKind::Other && (!attributes.is_empty() || first.is(""));
        let tokens = &self.rest()[..if is_parsed {
            element_length(self.rest())
        } else {
            length(kind, self.rest())
        }];
        self.next += tokens.len();
        let name = name.copied().unwrap_or(Token::word("", first.at));
        pieces.push(Piece {
            kind,
            name,
            at: self.since(start),
            attributes,
            visibility,
            tokens,
        });
    }

    /// What kind of item starts here, and how far ahead its name is.
    pub(super) fn classify(&self) -> (ItemKind, Option<usize>) {
        let mut ahead = 0;
        while let Some(token) = self.peek(ahead) {
            let is_named = matches!(self.peek(ahead + 1), Some(next) if next.bare().is_word());
            let kind = match (token.kind, token.text) {
                (Kind::Word, "impl") => return (ItemKind::Impl, None),
                (Kind::Word, "fn") if is_named => ItemKind::Function,
                (Kind::Word, "use") => return (ItemKind::Use, None),
                (Kind::Word, "const") if self.sees_ahead(ahead + 2, ":") => ItemKind::Constant,
                (Kind::Word, "static") if is_named => {
                    return (
                        ItemKind::Static,
                        Some(ahead + 1 + usize::from(self.sees_ahead(ahead + 1, "mut"))),
                    );
                }
                (Kind::Word, "type") => ItemKind::Alias,
                (Kind::Word, "struct") => ItemKind::Struct,
                (Kind::Word, "union") if is_named && !self.sees_ahead(ahead + 1, "as") => {
                    ItemKind::Union
                }
                (Kind::Word, "enum") => ItemKind::Enum,
                (Kind::Word, "trait") => ItemKind::Trait,
                (Kind::Word, "mod") => ItemKind::Module,
                (Kind::Word, "crate") if ahead > 0 => return (ItemKind::ExternCrate, None),
                (Kind::Word, "macro_rules")
                    if self.sees_ahead(ahead + 1, "!")
                        && self
                            .peek(ahead + 2)
                            .is_some_and(|name| name.bare().is_word()) =>
                {
                    return (ItemKind::MacroDefinition, Some(ahead + 2));
                }
                (
                    Kind::Word,
                    "const" | "async" | "unsafe" | "safe" | "extern" | "default" | "auto",
                ) => {
                    ahead += 1;
                    continue;
                }
                _ if ahead > 0 && matches!(token.bare().kind, Kind::Literal) => {
                    ahead += 1;
                    continue;
                }
                (_, "{") if self.rest()[..ahead].iter().any(|token| token.is("extern")) => {
                    return (ItemKind::ExternBlock, None);
                }
                _ => break,
            };
            return (kind, Some(ahead + 1));
        }
        self.macro_statement()
            .map_or((ItemKind::Other, None), |name| {
                (ItemKind::MacroCall, Some(name))
            })
    }

    /// Whether `$e;` stands here for a macro call, which is then a statement's.
    pub(super) fn sees_forwarded_call(&self) -> bool {
        let mut inner = Self::new(&self.rest()[..1], self.here(), self.configuration);
        while let [only] = inner.rest()
            && let Some((Fragment::Expr | Fragment::Statement | Fragment::Any, tokens)) =
                only.fragment()
        {
            inner = Self::new(tokens, self.here(), self.configuration);
            inner.written_attributes();
        }
        self.sees_ahead(1, ";")
            && inner
                .macro_statement()
                .is_some_and(|name| name + 3 == inner.rest().len())
    }

    /// How far ahead the name is, if a macro call stands here on its own.
    fn macro_statement(&self) -> Option<usize> {
        let mut name = usize::from(self.sees("::"));
        while self.peek(name)?.is_word() && self.sees_ahead(name + 1, "::") {
            name += 2;
        }
        let input = self
            .peek(name + 2)
            .filter(|input| self.sees_ahead(name + 1, "!") && input.group().is_some())?;
        let stands_alone = match self.peek(name + 3) {
            None => true,
            Some(next) => next.is(";") || input.is("{") && !next.is(".") && !next.is("?"),
        };
        (stands_alone && (self.peek(name)?.is_name() || self.peek(name)?.is(""))).then_some(name)
    }
}

/// The number of tokens in the statement, arm or field that these start with.
fn element_length(tokens: Tokens) -> usize {
    let mut parser = Parser::new(tokens, Extent::nowhere(), &Everything);
    match parser.pass_element() {
        Ok(()) if parser.next > 0 => parser.next,
        _ => {
            let most = length(ItemKind::Other, tokens);
            tokens[..most]
                .iter()
                .position(|token| token.is(","))
                .map_or(most, |comma| comma + 1)
        }
    }
}

/// The number of tokens up to and including the item's `;` or braces.
fn length(kind: ItemKind, tokens: Tokens) -> usize {
    let ends_at_braces = !matches!(
        kind,
        ItemKind::Constant | ItemKind::Static | ItemKind::Alias | ItemKind::Use
    );
    let (mut index, mut angles) = (0, 0);
    while index < tokens.len() {
        let token = &tokens[index];
        index += 1;
        match token.kind {
            Kind::Symbol if token.is(";") => break,
            Kind::Symbol if token.text.starts_with(['<', '>']) => {
                angles += token.text.matches('<').count() as isize
                    - token.text.matches('>').count() as isize
            }
            // Braces after `name!` are a macro's, and those within `<…>` a const argument.
            Kind::Group(_)
                if kind != ItemKind::MacroCall
                    && matches!(&tokens[..index], [.., name, bang, _] if bang.is("!") && name.bare().is_name()) =>
                {}
            Kind::Group(_)
                if ends_at_braces
                    && token.bare().is("{")
                    && (angles <= 0 || kind == ItemKind::Other) =>
            {
                break;
            }
            _ => {}
        }
    }
    index
}
