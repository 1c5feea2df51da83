//! Cuts a fragment such as `$e:expr` from the start of some tokens.
//!
//! As in rustc, the first token alone decides whether a fragment is tried, and a fragment that then
//! does not parse is an error rather than a reason to try the next rule.

use super::matcher::Matcher;
use super::rules::spend;
use crate::syntax::{Everything, ItemKind, Operator, Parser};
use crate::text::{Delimiter, Fragment, Group, Kind, Result, Token, Tokens};

/// Words that rustc keeps for itself in every edition, and that the parser takes for names.
const RESERVED: [&str; 12] = [
    "abstract", "become", "box", "do", "final", "macro", "override", "priv", "typeof", "unsized",
    "virtual", "yield",
];

impl Matcher<'_> {
    /// The fragment at the start of the input, as one token, and what follows it.
    pub(super) fn fragment(
        &self,
        specifier: &Token,
        input: Tokens,
    ) -> Result<Option<(Token, Tokens)>> {
        let (kind, mut parser) = (specifier.text, Parser::new(input, self.at, &Everything));
        let Some(first) = input.first() else {
            return Ok(None);
        };
        if matches!(kind, "expr" | "expr_2021" | "ty" | "pat" | "pat_param")
            && self.is_odd_start(kind, first)
        {
            return Err(first.at.refuse(format!(
                "cannot tell whether `{}` starts a macro's `{kind}`",
                first.text
            )));
        }
        if !self.may_begin(specifier, &parser) {
            return Ok(None);
        }
        let fragment = match kind {
            "tt" if is_left_arrow(first) => {
                return Err(first
                    .at
                    .refuse("`<-` cannot be analysed as one token of a macro"));
            }
            "tt" => return Ok(Some((*first, &input[1..]))),
            "ident" | "lifetime" => return Ok(Some((*first.bare(), &input[1..]))),
            "vis" => (parser.visibility(), Fragment::Visibility).1,
            "block" => parser.take().map(|_| Fragment::Block)?,
            "literal" => parser.constant().map(|_| Fragment::Literal)?,
            "expr" | "expr_2021" => parser.expr().map(|_| Fragment::Expr)?,
            "ty" => parser.ty().map(|_| Fragment::Type)?,
            "path" => parser.type_path().map(|_| Fragment::Path)?,
            "pat" if (self.edition_of)(specifier) >= 2021 => {
                parser.pattern().map(|_| Fragment::Pattern)?
            }
            "pat" | "pat_param" => parser.lone_pattern().map(|_| Fragment::Pattern)?,
            "meta" => meta(&mut parser).map(|()| Fragment::Meta)?,
            "stmt" if first.is(";") => parser.take().map(|_| Fragment::Statement)?,
            "stmt" => {
                let before = parser;
                parser.written_attributes();
                parser
                    .statement(before, &mut Vec::new())
                    .map(|()| Fragment::Statement)?
            }
            "item" => {
                let mut pieces = Vec::new();
                parser.pieces(&mut pieces);
                if pieces.iter().any(|piece| piece.kind == ItemKind::Other) {
                    return Err(first.at.refuse("expected an item"));
                }
                Fragment::Item
            }
            _ => return Err(self.at.refuse(format!("`{kind}` is no kind of fragment"))),
        };
        let (tokens, rest) = parser.halves();
        spend(tokens.len(), self.at)?;
        // rustc takes the `+` of a `+=` for part of a type.
        if fragment == Fragment::Expr && continues_path(tokens)
            || fragment == Fragment::Type && rest.first().is_some_and(|next| next.is("+="))
        {
            return Err(first
                .at
                .refuse(format!("cannot tell where this macro's `{kind}` ends")));
        }
        let token = match tokens {
            [only] if only.fragment().is_some_and(|(known, _)| known == fragment) => *only,
            _ => Token::around(
                Delimiter::Fragment(fragment),
                tokens,
                parser.since(first.at),
            ),
        };
        Ok(Some((token, rest)))
    }

    /// Whether the parser and rustc may disagree on what this token starts.
    fn is_odd_start(&self, kind: &str, first: &Token) -> bool {
        match (first.kind, first.text) {
            (Kind::Symbol, "..=" | "...") => kind.starts_with("pat"),
            (Kind::Word, "try") => (self.edition_of)(first) >= 2018,
            (Kind::Word, "gen") => (self.edition_of)(first) >= 2024,
            (Kind::Word, "async" | "await" | "dyn") => (self.edition_of)(first) == 2015,
            (Kind::Word, word) => RESERVED.contains(&word),
            _ => false,
        }
    }

    fn may_begin(&self, specifier: &Token, parser: &Parser) -> bool {
        let kind = specifier.text;
        let Some(first) = parser.peek(0) else {
            return false;
        };
        if let Some((fragment, tokens)) = first.fragment() {
            use Fragment as F;
            return match kind {
                "ident" => false,
                "lifetime" => matches!(first.bare().kind, Kind::Lifetime),
                "literal" => {
                    matches!(fragment, F::Any | F::Expr | F::Literal) && holds_literal(tokens)
                }
                "block" => first.bare().is("{"),
                "expr" | "expr_2021" => fragment.may_be_expr(),
                "ty" => matches!(fragment, F::Any | F::Type | F::Path),
                "pat" | "pat_param" if fragment == F::Statement => false,
                "pat" | "pat_param" | "path" | "meta" => {
                    !matches!(fragment, F::Block | F::Item | F::Visibility)
                }
                _ => true,
            };
        }
        match kind {
            "ident" => first.is_word() && !first.is("_"),
            "lifetime" => matches!(first.kind, Kind::Lifetime),
            "literal" => starts_literal(first),
            "block" => first.is("{"),
            "expr" | "expr_2021" if first.is("_") || first.is("const") => {
                kind == "expr" && (self.edition_of)(specifier) >= 2024
            }
            "expr" | "expr_2021" => parser.starts_expr() && !first.is("let"),
            "ty" => starts_type(first, parser),
            "path" | "meta" => first.is_word() || first.is("::"),
            "pat" if first.is("|") => (self.edition_of)(specifier) >= 2021,
            "pat" | "pat_param" => {
                first.is_word()
                    || starts_literal(first)
                    || matches!(
                        first.text,
                        "(" | "[" | "&" | "&&" | ".." | "::" | "<" | "<<"
                    )
            }
            "vis" => first.is_word() || first.is(",") || starts_type(first, parser),
            _ => true,
        }
    }
}

/// Whether a `$p:path` goes on as a struct or a macro call, which rustc allows only at the start of a statement.
fn continues_path(tokens: Tokens) -> bool {
    let before_blocks = tokens
        .split(|token| matches!(token.text, "if" | "while" | "match" | "for"))
        .next();
    before_blocks.unwrap_or_default().windows(2).any(|pair| {
        matches!(pair[0].fragment(), Some((Fragment::Path, _))) && matches!(pair[1].text, "{" | "!")
    })
}

/// The contents of an attribute.
fn meta(parser: &mut Parser) -> Result<()> {
    if parser
        .peek(0)
        .and_then(Token::fragment)
        .is_some_and(|(kind, _)| matches!(kind, Fragment::Meta | Fragment::Any))
    {
        return parser.take().map(drop);
    }
    parser.path(false)?;
    if parser.eat("=") {
        parser.expr()?;
    } else if parser
        .peek(0)
        .is_some_and(|next| matches!(next.text, "(" | "[" | "{"))
    {
        parser.take()?;
    }
    Ok(())
}

/// Whether it is the start of `<-`, which is one token to rustc.
pub(super) fn is_left_arrow(token: &Token) -> bool {
    token.is("<") && token.at.file.text[token.at.end..].starts_with('-')
}

fn starts_type(first: &Token, parser: &Parser) -> bool {
    let starts = [
        "(", "[", "!", "*", "&", "&&", "?", "_", "for", "impl", "fn", "unsafe", "extern", "dyn",
    ];
    parser.starts_path() || matches!(first.kind, Kind::Lifetime) || starts.contains(&first.text)
}

fn starts_literal(token: &Token) -> bool {
    matches!(token.kind, Kind::Literal) || token.is("true") || token.is("false") || token.is("-")
}

/// Whether the tokens of a fragment are one literal, with or without a minus.
fn holds_literal(tokens: Tokens) -> bool {
    match tokens {
        [only] => only
            .fragment()
            .map_or(starts_literal(only), |(_, inner)| holds_literal(inner)),
        [hash, _, rest @ ..] if hash.is("#") => holds_literal(rest),
        [minus, only] => minus.bare().is("-") && starts_literal(only.bare()),
        _ => false,
    }
}

/// Refuses a fragment whose invisible brackets matter, as in `2 * $e` for `a + b`. A procedural macro may lose them.
pub fn check_needs_no_brackets(tokens: Tokens) -> Result<()> {
    let is_operator = |token: &Token| {
        let is_angle = matches!(token.text, "<" | ">" | ">>");
        Operator::of_symbol(token.text).is_some() && !is_angle
            || matches!(token.text, "&&" | "||" | ".." | "..=" | "as")
    };
    for (index, token) in tokens.iter().enumerate() {
        let Some(inner) = token.group().map(Group::tokens) else {
            continue;
        };
        let is_bound = tokens[..index]
            .last()
            .is_some_and(|last| is_operator(last) || last.is("!"))
            || tokens
                .get(index + 1)
                .is_some_and(|next| is_operator(next) || matches!(next.text, "." | "?" | "["));
        let is_loose = || {
            inner.iter().skip(1).any(is_operator)
                || inner
                    .first()
                    .is_some_and(|first| matches!(first.text, "-" | "!" | "*"))
                    && tokens
                        .get(index + 1)
                        .is_some_and(|next| matches!(next.text, "." | "?" | "["))
        };
        if token.fragment().is_some() && is_bound && is_loose() {
            let refusal = token
                .at
                .refuse("a procedural macro may lose the brackets around this argument of a macro");
            return Err(refusal.help("put it in parentheses, as in `($value)`"));
        }
        check_needs_no_brackets(inner)?;
    }
    Ok(())
}
