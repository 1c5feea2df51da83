//! Token trees, with the marks that make macros hygienic.

use super::{Extent, keep, keep_all, lexer};
use std::cell::OnceCell;

pub type Tokens = &'static [Token];

/// The macro expansion that wrote a token; `None` in plain source.
pub type Mark = Option<&'static Expansion>;

/// One call of a macro, as the tokens of its definition remember it.
pub struct Expansion {
    /// The mark that they had in the definition.
    pub outer: Mark,
    /// The braces of the definition, where that is known.
    pub definition: Option<&'static Group>,
    /// The number of the crate that `$crate` means.
    pub home: Option<usize>,
}

impl PartialEq for Expansion {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    /// An identifier has no `r#` here, an operator is whole, and a group has its opening bracket.
    pub text: &'static str,
    pub at: Extent,
    pub mark: Mark,
}

#[derive(Clone, Copy)]
pub enum Kind {
    /// An identifier, a keyword, `_` or `$crate`.
    Word,
    /// `r#name`, which is never a keyword.
    RawWord,
    Lifetime,
    Literal,
    Symbol,
    Group(&'static Group),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delimiter {
    Parenthesis,
    Bracket,
    Brace,
    /// The invisible brackets around what a macro's `$name` stood for.
    Fragment(Fragment),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fragment {
    Block,
    Expr,
    Item,
    Literal,
    Meta,
    Pattern,
    Path,
    Statement,
    Type,
    Visibility,
    /// One that the compiler made, which does not tell its kind.
    Any,
}

impl Fragment {
    pub fn may_be_expr(self) -> bool {
        matches!(
            self,
            Self::Any | Self::Block | Self::Expr | Self::Literal | Self::Path
        )
    }
}

/// Tokens in brackets. Those of a file are cut only when they are asked for.
pub struct Group {
    pub delimiter: Delimiter,
    /// With the brackets.
    pub at: Extent,
    /// False only if the word `impl` is nowhere within.
    pub may_hold_impl: bool,
    pub(super) tokens: OnceCell<Tokens>,
}

impl Group {
    pub fn tokens(&self) -> Tokens {
        // The brackets, quotes and comments within were matched when the group was found.
        self.tokens.get_or_init(|| {
            lexer::lex(self.at.file, self.at.start + 1, self.at.end - 1).unwrap_or_default()
        })
    }

    /// A look at its text, which spares most bodies the cutting into tokens.
    pub fn may_have_inner_attribute(&self) -> bool {
        let mut pieces = self.at.text().split('#').skip(1);
        self.tokens.get().is_some() || pieces.any(|after| !after.starts_with('['))
    }

    pub fn is_fragment(&self) -> bool {
        matches!(self.delimiter, Delimiter::Fragment(_))
    }
}

const KEYWORDS: [&str; 39] = [
    "_", "as", "async", "await", "break", "const", "continue", "crate", "dyn", "else", "enum",
    "extern", "false", "fn", "for", "if", "impl", "in", "let", "loop", "match", "mod", "move",
    "mut", "pub", "ref", "return", "self", "Self", "static", "struct", "super", "trait", "true",
    "type", "unsafe", "use", "where", "while",
];

impl Token {
    /// A group of these tokens.
    pub fn around(delimiter: Delimiter, tokens: Tokens, at: Extent) -> Self {
        let holds_impl = |token: &Token| {
            token
                .group()
                .map_or_else(|| token.is("impl"), |group| group.may_hold_impl)
        };
        Self::of_group(Group {
            delimiter,
            at,
            may_hold_impl: tokens.iter().any(holds_impl),
            tokens: tokens.into(),
        })
    }

    pub(super) fn of_group(group: Group) -> Self {
        let text = match group.delimiter {
            Delimiter::Parenthesis => "(",
            Delimiter::Bracket => "[",
            Delimiter::Brace => "{",
            Delimiter::Fragment(_) => "",
        };
        Self {
            text,
            at: group.at,
            kind: Kind::Group(keep(group)),
            mark: None,
        }
    }

    /// The same text in groups of its own. A macro call or a block is known by its group.
    pub fn duplicate(&self) -> Self {
        let Some(group) = self.group() else {
            return *self;
        };
        let copy = |tokens: &Tokens| keep_all(tokens.iter().map(Self::duplicate).collect()).into();
        Self::of_group(Group {
            tokens: group.tokens.get().map_or_else(OnceCell::new, copy),
            ..*group
        })
    }

    /// An identifier that the reader supplies.
    pub fn word(text: &'static str, at: Extent) -> Self {
        Self {
            kind: Kind::Word,
            text,
            at,
            mark: None,
        }
    }

    /// This name after a leading `::`, whose edition decides where the path starts.
    pub fn rooted_at(self, colons: Option<&Self>) -> Self {
        Self {
            mark: colons.map_or(self.mark, |colons| colons.mark),
            ..self
        }
    }

    /// Whether it is this keyword, symbol or opening bracket.
    #[inline(always)]
    pub fn is(&self, text: &str) -> bool {
        self.text.len() == text.len() && !matches!(self.kind, Kind::RawWord) && self.text == text
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::RawWord)
    }

    /// Whether it is an identifier and no keyword.
    pub fn is_name(&self) -> bool {
        match self.kind {
            Kind::Word => self.text.len() > 8 || !KEYWORDS.iter().any(|keyword| self.is(keyword)),
            kind => matches!(kind, Kind::RawWord),
        }
    }

    pub fn group(&self) -> Option<&'static Group> {
        match self.kind {
            Kind::Group(group) => Some(group),
            _ => None,
        }
    }

    pub fn fragment(&self) -> Option<(Fragment, Tokens)> {
        match self.kind {
            Kind::Group(
                group @ Group {
                    delimiter: Delimiter::Fragment(kind),
                    ..
                },
            ) => Some((*kind, group.tokens())),
            _ => None,
        }
    }

    /// The one token within any invisible brackets.
    pub fn bare(&'static self) -> &'static Self {
        match self.fragment() {
            Some((_, [only])) => only.bare(),
            _ => self,
        }
    }

    /// The value of a string literal.
    pub fn string(&'static self) -> Option<String> {
        let text = self.bare().text;
        match text
            .strip_prefix('r')
            .filter(|rest| rest.starts_with(['#', '"']))
        {
            Some(raw) => Some(
                raw.trim_matches('#')
                    .strip_prefix('"')?
                    .strip_suffix('"')?
                    .to_owned(),
            ),
            None => lexer::unescape(text.strip_prefix('"')?.strip_suffix('"')?),
        }
    }

    /// The value of a character or byte literal.
    pub fn character(&self) -> Option<char> {
        let text = self
            .text
            .trim_start_matches('b')
            .strip_prefix('\'')?
            .strip_suffix('\'')?;
        lexer::unescape(text)?.chars().next()
    }
}

/// Every token that is no group, at any depth, in order.
pub fn words(tokens: Tokens) -> impl Iterator<Item = &'static Token> {
    let mut pending = vec![tokens.iter()];
    std::iter::from_fn(move || {
        loop {
            match pending.last_mut()?.next() {
                None => drop(pending.pop()),
                Some(Token {
                    kind: Kind::Group(group),
                    ..
                }) => pending.push(group.tokens().iter()),
                token => return token,
            }
        }
    })
}
