//! The macro's tokens as text, with the way back from a place in the text to the compiler's span.

use crate::Position;
use crate::limits::NESTING;
use crate::text::{FRAGMENT_CLOSE, FRAGMENT_OPEN};
use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use std::ops::Range;

struct Token {
    start: Position,
    span: Span,
}

#[derive(Default)]
pub struct Transcript {
    pub text: String,
    tokens: Vec<Token>,
    /// The bytes of each identifier, its index among the tokens, and how many brackets are around it.
    words: Vec<(Range<usize>, usize, usize)>,
    next: Position,
    /// The line of the latest token in its own file.
    source_line: usize,
}

impl Transcript {
    /// The arguments in parentheses, then the item. Words of one line stay on one line.
    pub fn new(arguments: TokenStream, item: TokenStream) -> Self {
        let mut transcript = Self {
            next: Position { line: 1, column: 0 },
            ..Self::default()
        };
        transcript.group(&Group::new(Delimiter::Parenthesis, arguments), 1);
        transcript.stream(unwrapped(item), 0);
        transcript
    }

    pub fn has_no_arguments(&self) -> bool {
        self.text.starts_with(" ( )")
    }

    /// The `fn` or `impl` that starts the item, with its span and that of the next word.
    pub fn keyword(&self) -> Option<(&str, [Span; 2])> {
        let is_keyword = |(word, _, depth): &(Range<usize>, usize, usize)| {
            *depth == 0 && matches!(&self.text[word.clone()], "fn" | "impl")
        };
        let index = self.words.iter().position(is_keyword)?;
        let [keyword, next] = [&self.words[index], self.words.get(index + 1)?];
        Some((
            &self.text[keyword.0.clone()],
            [self.tokens[keyword.1].span, self.tokens[next.1].span],
        ))
    }

    /// The offset of each identifier or label, with the number of the macro expansion that it stems from.
    pub fn hygiene(&self) -> Vec<(usize, usize)> {
        // Stable Rust shows a span's expansion only in its debug form, `#3 bytes(10..12)`.
        let expansion = |span: Span| {
            format!("{span:?}")
                .strip_prefix('#')?
                .split(' ')
                .next()?
                .parse()
                .ok()
        };
        let start =
            |word: &Range<usize>| word.start - usize::from(self.text[..word.start].ends_with('\''));
        self.words
            .iter()
            .filter_map(|(word, token, _)| {
                Some((start(word), expansion(self.tokens[*token].span)?))
            })
            .collect()
    }

    /// The first and last token from `start` to `end`.
    pub fn spans(&self, start: Position, end: Position) -> Option<(Span, Span)> {
        let first = self
            .tokens
            .partition_point(|token| token.start <= start)
            .checked_sub(1)?;
        let last = self
            .tokens
            .partition_point(|token| token.start < end)
            .saturating_sub(1)
            .max(first);
        Some((self.tokens[first].span, self.tokens[last].span))
    }

    fn stream(&mut self, tokens: TokenStream, depth: usize) {
        let mut is_joint = false;
        for token in tokens {
            match &token {
                TokenTree::Group(group) => self.group(group, depth + 1),
                TokenTree::Ident(word) => {
                    let name = word.to_string();
                    self.follow_line(word.span(), is_joint);
                    self.push(&name, word.span(), is_joint);
                    self.words.push((
                        self.text.len() - name.len()..self.text.len(),
                        self.tokens.len() - 1,
                        depth,
                    ));
                }
                TokenTree::Punct(punct) => self.push(
                    punct.as_char().encode_utf8(&mut [0; 4]),
                    punct.span(),
                    is_joint,
                ),
                TokenTree::Literal(literal) => {
                    self.push(&literal.to_string(), literal.span(), is_joint)
                }
            }
            is_joint =
                matches!(token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
        }
    }

    fn group(&mut self, group: &Group, depth: usize) {
        let (open, close) = match group.delimiter() {
            Delimiter::Brace => ("{", "}"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::None => (FRAGMENT_OPEN, FRAGMENT_CLOSE),
        };
        self.push(open, group.span_open(), false);
        match depth <= NESTING {
            true => self.stream(group.stream(), depth),
            false => self.push(
                &("(".repeat(NESTING + 1) + &")".repeat(NESTING + 1)),
                group.span(),
                false,
            ),
        }
        self.push(close, group.span_close(), false);
    }

    /// Starts a line where the source does. Only words are asked, since each answer is slow.
    fn follow_line(&mut self, span: Span, is_joint: bool) {
        let line = if proc_macro::is_available() {
            span.unwrap().line()
        } else {
            span.start().line
        };
        if !is_joint && std::mem::replace(&mut self.source_line, line) != line {
            self.advance("\n");
        }
    }

    fn push(&mut self, text: &str, span: Span, is_joint: bool) {
        if !is_joint {
            self.advance(" ");
        }
        self.tokens.push(Token {
            start: self.next,
            span,
        });
        self.advance(text);
    }

    fn advance(&mut self, text: &str) {
        self.text.push_str(text);
        for character in text.chars() {
            self.next = match character {
                '\n' => Position {
                    line: self.next.line + 1,
                    column: 0,
                },
                _ => Position {
                    column: self.next.column + 1,
                    ..self.next
                },
            };
        }
    }
}

/// `macro_rules!` wraps an `$item` in an invisible group.
fn unwrapped(item: TokenStream) -> TokenStream {
    let mut tokens = item.clone().into_iter();
    match (tokens.next(), tokens.next()) {
        (Some(TokenTree::Group(whole)), None) => unwrapped(whole.stream()),
        _ => item,
    }
}
