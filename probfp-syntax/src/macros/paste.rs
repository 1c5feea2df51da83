//! The macro of the crates `paste` and `pastey`, which joins `[<a $b:upper>]` into one name.

use crate::text::{Kind, Result, Token, Tokens, keep_all, words};

pub fn paste(tokens: Tokens) -> Result<Tokens> {
    let pasted = |token: &'static Token| match token.group().map(|group| (group, group.tokens())) {
        Some((_, [open, parts @ .., close])) if token.is("[") && open.is("<") && close.is(">") => {
            Ok(Token {
                mark: open.mark,
                ..Token::word(joined(parts)?.leak(), token.at)
            })
        }
        Some((group, inner)) => Ok(Token::around(group.delimiter, paste(inner)?, group.at)),
        None => Ok(*token),
    };
    tokens
        .iter()
        .map(pasted)
        .collect::<Result<_>>()
        .map(keep_all)
}

fn joined(parts: Tokens) -> Result<String> {
    let (mut pieces, mut parts) = (Vec::<String>::new(), words(parts));
    while let Some(part) = parts.next() {
        let piece = match part.kind {
            Kind::Word | Kind::RawWord => Some(part.text.to_owned()),
            Kind::Literal => Some(part.text.trim_matches('"').replace('-', "_")),
            _ if part.is(":") => pieces
                .pop()
                .zip(parts.next())
                .and_then(|(piece, case)| in_case(&piece, case.text)),
            _ => None,
        };
        pieces.push(piece.ok_or_else(|| {
            part.at
                .refuse("this part of a pasted name cannot be analysed")
        })?);
    }
    Ok(pieces.concat())
}

fn in_case(piece: &str, case: &str) -> Option<String> {
    let pairs = || piece.chars().zip(['_'].into_iter().chain(piece.chars()));
    Some(match case {
        "lower" => piece.to_lowercase(),
        "upper" => piece.to_uppercase(),
        "snake" => pairs()
            .flat_map(|(this, before)| {
                (this.is_uppercase() && before != '_')
                    .then_some('_')
                    .into_iter()
                    .chain(this.to_lowercase())
            })
            .collect(),
        "camel" => pairs()
            .filter(|&(this, _)| this != '_')
            .map(|(this, before)| match before {
                '_' => this.to_uppercase().to_string(),
                _ if before.is_uppercase() => this.to_lowercase().to_string(),
                _ => this.to_string(),
            })
            .collect(),
        _ => return None,
    })
}
