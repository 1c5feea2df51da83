//! Matches a call's tokens against one rule.
//!
//! As in rustc, the first token alone decides whether a fragment is tried, and a fragment that then
//! does not parse is an error rather than a reason to try the next rule.

use super::rules::{Binding, Bindings, Part, spend, variables};
use crate::syntax::{Everything, ItemKind, Parser};
use crate::text::{Delimiter, Extent, Fragment, Kind, Result, Token, Tokens};

pub struct Matcher {
    pub edition: u16,
    pub at: Extent,
}

impl Matcher {
    pub fn whole(&self, parts: &[Part], input: Tokens, bindings: &mut Bindings) -> Result<bool> {
        Ok(self.sequence(parts, input, true, bindings)?.is_some())
    }

    /// What is left of the input, if its start matches.
    fn sequence(
        &self,
        parts: &[Part],
        mut input: Tokens,
        to_end: bool,
        bindings: &mut Bindings,
    ) -> Result<Option<Tokens>> {
        spend(parts.len(), self.at)?;
        for (index, part) in parts.iter().enumerate() {
            input = match (part, input) {
                (Part::Repetition(..), _) => {
                    return self.repetition(&parts[index..], input, to_end, bindings);
                }
                (Part::Token(token), [next, rest @ ..]) if is_same(token, next) => rest,
                (Part::Group(group, inner), [next, rest @ ..]) => match next.group() {
                    Some(other)
                        if other.delimiter == group.delimiter
                            && self.whole(inner, other.tokens(), bindings)? =>
                    {
                        rest
                    }
                    _ => return Ok(None),
                },
                (Part::Variable { name, kind, .. }, _) => match self.fragment(kind, input)? {
                    Some((token, rest)) => {
                        bindings.push((name.text, Binding::One(token)));
                        rest
                    }
                    None => return Ok(None),
                },
                _ => return Ok(None),
            };
        }
        Ok(Some(input).filter(|rest| !to_end || rest.is_empty()))
    }

    /// Repeats the first part as often as lets the others match.
    fn repetition(
        &self,
        parts: &[Part],
        input: Tokens,
        to_end: bool,
        bindings: &mut Bindings,
    ) -> Result<Option<Tokens>> {
        let [Part::Repetition(body, separator, count), after @ ..] = parts else {
            return Ok(None);
        };
        let (mut passes, mut ends): (Vec<Bindings>, _) = (Vec::new(), vec![input]);
        while *count != "?" || passes.is_empty() {
            let start = match (separator, ends[passes.len()]) {
                (_, []) => break,
                (Some(separator), [next, rest @ ..])
                    if !passes.is_empty() && is_same(separator, next) =>
                {
                    rest
                }
                (Some(_), _) if !passes.is_empty() => break,
                (_, start) => start,
            };
            let mut pass = Vec::new();
            match self.sequence(body, start, false, &mut pass)? {
                Some(end) if end.len() < ends[passes.len()].len() => ends.push(end),
                _ => break,
            }
            passes.push(pass);
        }
        let known = bindings.len();
        for taken in (usize::from(*count == "+")..ends.len()).rev() {
            bindings.truncate(known);
            if let Some(rest) = self.sequence(after, ends[taken], to_end, bindings)? {
                let mut names = Vec::new();
                variables(body, &mut names);
                for name in names {
                    let of_pass = |pass: &Bindings| {
                        pass.iter()
                            .find(|(known, _)| *known == name)
                            .map(|(_, binding)| binding.clone())
                    };
                    bindings.push((
                        name,
                        Binding::Each(passes[..taken].iter().filter_map(of_pass).collect()),
                    ));
                }
                return Ok(Some(rest));
            }
        }
        Ok(None)
    }

    /// The fragment at the start of the input, as one token, and what follows it.
    fn fragment(&self, kind: &str, input: Tokens) -> Result<Option<(Token, Tokens)>> {
        let mut parser = Parser::new(input, self.at, &Everything);
        let Some(first) = input.first().filter(|_| self.may_begin(kind, &parser)) else {
            return Ok(None);
        };
        let fragment = match kind {
            "tt" if first.is("<")
                && input
                    .get(1)
                    .is_some_and(|next| next.is("-") && next.at.start == first.at.end) =>
            {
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
            "pat" if self.edition >= 2021 => parser.pattern().map(|_| Fragment::Pattern)?,
            "pat" | "pat_param" => parser.lone_pattern().map(|_| Fragment::Pattern)?,
            "meta" => meta(&mut parser).map(|()| Fragment::Meta)?,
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
        let (tokens, rest) = input.split_at(input.len() - parser.rest().len());
        spend(tokens.len(), self.at)?;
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

    fn may_begin(&self, kind: &str, parser: &Parser) -> bool {
        let Some(first) = parser.peek(0) else {
            return false;
        };
        if let Some((fragment, tokens)) = first.fragment() {
            use Fragment as F;
            return match kind {
                "ident" => fragment == F::Any && first.bare().is_word(),
                "lifetime" => matches!(first.bare().kind, Kind::Lifetime),
                "literal" => {
                    matches!(fragment, F::Any | F::Expr | F::Literal) && holds_literal(tokens)
                }
                "block" => first.bare().is("{"),
                "expr" | "expr_2021" => {
                    matches!(fragment, F::Any | F::Block | F::Expr | F::Literal | F::Path)
                }
                "ty" => matches!(fragment, F::Any | F::Type | F::Path),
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
                kind == "expr" && self.edition >= 2024
            }
            "expr" | "expr_2021" => parser.starts_expr() && !first.is("let"),
            "ty" => {
                parser.starts_path()
                    || matches!(
                        first.text,
                        "(" | "["
                            | "!"
                            | "*"
                            | "&"
                            | "&&"
                            | "_"
                            | "for"
                            | "impl"
                            | "fn"
                            | "unsafe"
                            | "extern"
                            | "dyn"
                    )
            }
            "path" | "meta" => first.is_word() || first.is("::"),
            "pat" if first.is("|") => self.edition >= 2021,
            "pat" | "pat_param" => {
                first.is_word()
                    || starts_literal(first)
                    || matches!(
                        first.text,
                        "(" | "[" | "&" | "&&" | ".." | "..=" | "::" | "<" | "<<"
                    )
            }
            "vis" => first.is_word() || first.is(",") || self.may_begin("ty", parser),
            _ => true,
        }
    }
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

fn is_same(a: &Token, b: &Token) -> bool {
    a.text == b.text
        && a.group().is_none()
        && std::mem::discriminant(&a.kind) == std::mem::discriminant(&b.kind)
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
        [minus, only] => minus.bare().is("-") && starts_literal(only.bare()),
        _ => false,
    }
}
