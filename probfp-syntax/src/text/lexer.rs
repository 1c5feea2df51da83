//! Cuts one level of text into tokens, and only skims what is in brackets.
//!
//! Most of a crate is never looked at, so this sets the pace on a large one. It is written with
//! `while` and indices, since it runs unoptimised.

use super::{
    Delimiter, Extent, File, Fragment, Group, Kind, Refusal, Result, Token, Tokens, keep_all,
};
use crate::limits::NESTING;
use std::cell::OnceCell;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Stands for an opening invisible bracket in text that comes from the compiler's tokens.
pub const FRAGMENT_OPEN: &str = "\x01";
/// Closes [`FRAGMENT_OPEN`].
pub const FRAGMENT_CLOSE: &str = "\x02";

const OPEN: u8 = FRAGMENT_OPEN.as_bytes()[0];
const CLOSE: u8 = FRAGMENT_CLOSE.as_bytes()[0];

/// Stands for the text of a documentation comment.
pub const DOC_TEXT: &str = "r#\"…\"#";

thread_local! {
    /// What an inner documentation comment is to a macro. An outer one lacks the `!`.
    static DOC: Tokens = File::of_text(format!("#![doc = {DOC_TEXT}]").leak()).tokens().unwrap_or_default();
}

struct Lexer {
    /// Whether a word has had a character beyond ASCII since this was last cleared.
    has_met_unicode: bool,
    file: &'static File,
    bytes: &'static [u8],
    next: usize,
}

pub fn lex(file: &'static File, start: usize, end: usize) -> Result<Tokens> {
    let mut lexer = Lexer {
        has_met_unicode: false,
        file,
        bytes: &file.text.as_bytes()[..end],
        next: start,
    };
    let mut tokens = Vec::new();
    while lexer.next < end {
        let start = lexer.next;
        match lexer.bytes[start] {
            b' ' | b'\t'..=b'\r' => lexer.next += 1,
            b'/' if matches!(lexer.byte(1), b'/' | b'*') => {
                let parts: &[usize] = match [lexer.byte(1), lexer.byte(2), lexer.byte(3)] {
                    [_, b'!', _] => &[0, 1, 2],
                    [b'/', b'/', b'/'] | [b'*', b'*', b'*' | b'/'] => &[],
                    [first, second, _] if first == second => &[0, 2],
                    _ => &[],
                };
                lexer.comment()?;
                let at = lexer.since(start);
                for &part in parts {
                    tokens.push(Token {
                        at,
                        ..DOC.with(|doc| doc[part])
                    });
                }
            }
            0x80.. if is_space(lexer.character()) => lexer.next += lexer.character().len_utf8(),
            _ => tokens.push(lexer.token()?),
        }
    }
    Ok(keep_all(tokens))
}

/// Whether a `[` comes first, after any spaces and plain comments.
pub fn starts_with_bracket(text: &'static str) -> bool {
    let file = File::of_text(text);
    let is_blank = |end: usize| {
        lex(file, 0, end).is_ok_and(<[Token]>::is_empty) && lex(file, 0, end + 1).is_err()
    };
    text.trim_start().starts_with(['[', '/'])
        && text
            .match_indices('[')
            .take(NESTING)
            .any(|(end, _)| is_blank(end))
}

/// Rustc compares names in Unicode's composed form.
fn normalised(name: &'static str) -> &'static str {
    if is_nfc(name) {
        name
    } else {
        name.nfc().collect::<String>().leak()
    }
}

/// Beyond ASCII. To Rust the two marks of direction are spaces too.
fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200e}' | '\u{200f}')
}

#[inline(always)]
fn is_word_byte(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..)
}

impl Lexer {
    #[inline(always)]
    fn byte(&self, ahead: usize) -> u8 {
        if self.next + ahead < self.bytes.len() {
            self.bytes[self.next + ahead]
        } else {
            0
        }
    }

    fn character(&self) -> char {
        self.file.text[self.next..]
            .chars()
            .next()
            .unwrap_or_default()
    }

    fn since(&self, start: usize) -> Extent {
        Extent {
            file: self.file,
            start,
            end: self.next,
        }
    }

    fn unmatched(&self, start: usize) -> Refusal {
        Extent {
            file: self.file,
            start,
            end: start + 1,
        }
        .refuse("this is not Rust: a bracket, quote or comment is unmatched")
    }

    fn token(&mut self) -> Result<Token> {
        let (start, first) = (self.next, self.byte(0));
        let kind = match first {
            b'(' | b'[' | b'{' | OPEN => return self.group().map(Token::of_group),
            b')' | b']' | b'}' | CLOSE => return Err(self.unmatched(start)),
            b'0'..=b'9' => self.number(),
            b'\'' if self.byte(1) == b'r' && self.byte(2) == b'#' => {
                self.next += 3;
                self.word();
                let name = format!("'{}", self.since(start + 3).text()).leak();
                return Ok(Token {
                    kind: Kind::Lifetime,
                    ..Token::word(normalised(name), self.since(start))
                });
            }
            b'"' | b'\'' => match self.quoted()? {
                kind @ Kind::Lifetime => {
                    let at = self.since(start);
                    return Ok(Token {
                        kind,
                        ..Token::word(normalised(at.text()), at)
                    });
                }
                kind => kind,
            },
            b'r' if self.byte(1) == b'#' && is_word_byte(self.byte(2)) => {
                self.next += 2;
                self.word();
                return Ok(Token {
                    kind: Kind::RawWord,
                    ..Token::word(normalised(self.since(start + 2).text()), self.since(start))
                });
            }
            // In a file it is two tokens until a macro writes it.
            b'$' if self.file.path.as_os_str().is_empty()
                && self.bytes[start..].starts_with(b"$crate")
                && !is_word_byte(self.byte(6)) =>
            {
                self.next += 6;
                Kind::Word
            }
            _ if is_word_byte(first) => {
                let kind = self.word_or_prefixed_literal()?;
                if std::mem::take(&mut self.has_met_unicode) && matches!(kind, Kind::Word) {
                    return Ok(Token::word(
                        normalised(self.since(start).text()),
                        self.since(start),
                    ));
                }
                kind
            }
            _ => self.symbol(),
        };
        let at = self.since(start);
        Ok(Token {
            kind,
            text: at.text(),
            at,
            mark: None,
        })
    }

    fn word(&mut self) {
        loop {
            match self.byte(0) {
                0xc0.. if is_space(self.character()) => return,
                0x80.. => self.has_met_unicode = true,
                byte if is_word_byte(byte) => {}
                _ => return,
            }
            self.next += 1;
        }
    }

    fn word_or_prefixed_literal(&mut self) -> Result<Kind> {
        let start = self.next;
        self.word();
        let mut hashes = 0;
        while self.byte(hashes) == b'#' {
            hashes += 1;
        }
        if !matches!(self.byte(hashes), b'"' | b'\'') {
            return Ok(Kind::Word);
        }
        match (&self.bytes[start..self.next], hashes) {
            (b"b" | b"c", 0) | (b"r" | b"br" | b"cr", _) => {
                self.next += hashes;
                self.quoted()
            }
            _ => Ok(Kind::Word),
        }
    }

    fn number(&mut self) -> Kind {
        let is_decimal = !(self.byte(0) == b'0' && matches!(self.byte(1), b'x' | b'o' | b'b'));
        self.digits();
        if is_decimal
            && self.byte(0) == b'.'
            && self.byte(1) != b'.'
            && (self.byte(1).is_ascii_digit()
                || !is_word_byte(self.byte(1))
                || self.file.text[self.next + 1..].starts_with(is_space))
        {
            self.next += 1;
            self.digits();
        }
        if is_decimal && matches!(self.byte(0), b'e' | b'E') && matches!(self.byte(1), b'+' | b'-')
        {
            self.next += 2;
        }
        self.word();
        Kind::Literal
    }

    fn digits(&mut self) {
        while matches!(self.byte(0), b'0'..=b'9' | b'_') {
            self.next += 1;
        }
    }

    fn symbol(&mut self) -> Kind {
        self.next += match (self.byte(0), self.byte(1), self.byte(2)) {
            // To rustc, `<-` is one token.
            (b'-', ..)
                if self.bytes[..self.next].ends_with(b"<")
                    && !self.bytes[..self.next].ends_with(b"<<") =>
            {
                1
            }
            (b'<', b'<', b'=') | (b'>', b'>', b'=') | (b'.', b'.', b'.' | b'=') => 3,
            (b'-' | b'=', b'>', _)
            | (
                b'+' | b'-' | b'*' | b'/' | b'%' | b'^' | b'&' | b'|' | b'<' | b'>' | b'=' | b'!',
                b'=',
                _,
            ) => 2,
            (first @ (b':' | b'.' | b'&' | b'|' | b'<' | b'>'), second, _) if first == second => 2,
            _ => 1,
        };
        Kind::Symbol
    }

    /// A string, a character or a lifetime, from its quote.
    fn quoted(&mut self) -> Result<Kind> {
        let (start, quote) = (self.next, self.byte(0));
        self.next += 1;
        if quote == b'\''
            && self.byte(0) != b'\\'
            && self.byte(self.character().len_utf8()) != b'\''
        {
            self.word();
            return Ok(Kind::Lifetime);
        }
        let hashes = self.raw_hashes(start);
        while self.next < self.bytes.len() {
            let byte = self.bytes[self.next];
            self.next += if byte == b'\\' && hashes.is_none() {
                2
            } else {
                1
            };
            if byte == quote && (0..hashes.unwrap_or(0)).all(|ahead| self.byte(ahead) == b'#') {
                self.next += hashes.unwrap_or(0);
                // Any literal may have a suffix.
                self.word();
                return Ok(Kind::Literal);
            }
        }
        Err(self.unmatched(start))
    }

    /// How many `#` stand before the quote of a raw string.
    fn raw_hashes(&self, quote: usize) -> Option<usize> {
        let mut end = quote;
        while end > 0 && self.bytes[end - 1] == b'#' {
            end -= 1;
        }
        let mut start = end;
        while start > 0 && is_word_byte(self.bytes[start - 1]) {
            start -= 1;
        }
        let is_suffix = || {
            self.file.text[..start]
                .trim_end_matches('#')
                .ends_with(['"', '\''])
        };
        (matches!(&self.bytes[start..end], b"r" | b"br" | b"cr") && !is_suffix())
            .then_some(quote - end)
    }

    fn comment(&mut self) -> Result<()> {
        let (start, bytes) = (self.next, self.bytes);
        if self.byte(1) == b'/' {
            let (mut next, end) = (start, bytes.len());
            while next < end && bytes[next] != b'\n' {
                next += 1;
            }
            self.next = next;
            return Ok(());
        }
        let mut depth = 0;
        while self.next < bytes.len() {
            match (self.byte(0), self.byte(1)) {
                (b'/', b'*') => (depth, self.next) = (depth + 1, self.next + 2),
                (b'*', b'/') => (depth, self.next) = (depth - 1, self.next + 2),
                _ => self.next += 1,
            }
            if depth == 0 {
                return Ok(());
            }
        }
        Err(self.unmatched(start))
    }

    /// Skims from an opening bracket to its partner.
    fn group(&mut self) -> Result<Group> {
        let (start, bytes) = (self.next, self.bytes);
        let (mut open, mut may_hold_impl) = (Vec::new(), false);
        let (mut next, end) = (start, bytes.len());
        while next < end {
            match bytes[next] {
                b'(' | b'[' | b'{' | OPEN if open.len() >= NESTING => {
                    let at = Extent {
                        file: self.file,
                        start: next,
                        end: next + 1,
                    };
                    return Err(at
                        .refuse(format!("brackets nest more than {NESTING} deep here"))
                        .help("name the inner parts with `let`"));
                }
                b'(' | b'[' | b'{' | OPEN => open.push(bytes[next]),
                close @ (b')' | b']' | b'}' | CLOSE) => {
                    let delimiter = match (open.pop(), close) {
                        (Some(b'('), b')') => Delimiter::Parenthesis,
                        (Some(b'['), b']') => Delimiter::Bracket,
                        (Some(b'{'), b'}') => Delimiter::Brace,
                        (Some(OPEN), CLOSE) => Delimiter::Fragment(Fragment::Any),
                        _ => return Err(self.unmatched(next)),
                    };
                    if open.is_empty() {
                        self.next = next + 1;
                        return Ok(Group {
                            delimiter,
                            at: self.since(start),
                            may_hold_impl,
                            tokens: OnceCell::new(),
                        });
                    }
                }
                b'"' | b'\'' => {
                    self.next = next;
                    self.quoted()?;
                    next = self.next - 1;
                }
                b'/' if next + 1 < end && matches!(bytes[next + 1], b'/' | b'*') => {
                    self.next = next;
                    self.comment()?;
                    next = self.next - 1;
                }
                b'p' if next >= 3
                    && bytes[next - 1] == b'm'
                    && bytes[next - 2] == b'i'
                    && !bytes[next - 3].is_ascii_alphanumeric()
                    && bytes[next - 3] != b'_' =>
                {
                    may_hold_impl = true
                }
                _ => {}
            }
            next += 1;
        }
        Err(self.unmatched(start))
    }
}

/// The text between the quotes of a literal, without its escapes.
pub fn unescape(text: &str) -> Option<String> {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, escape)) = rest.split_once('\\') {
        plain += before;
        let code = |digits: &str| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
        let (first, after) = escape.split_at_checked(1)?;
        let character;
        (character, rest) = match first {
            "n" => (Some('\n'), after),
            "r" => (Some('\r'), after),
            "t" => (Some('\t'), after),
            "0" => (Some('\0'), after),
            "\n" | "\r" => (None, after.trim_start()),
            "x" => (Some(code(after.get(..2)?)?), &after[2..]),
            "u" => {
                let (digits, after) = after.strip_prefix('{')?.split_once('}')?;
                (Some(code(&digits.replace('_', ""))?), after)
            }
            _ => (first.chars().next(), after),
        };
        plain.extend(character);
    }
    Some(plain + rest)
}
