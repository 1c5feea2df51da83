//! The macro of the crates `paste` and `pastey`, which joins `[<a $b:upper>]` into one name.
//!
//! A group that it changes comes back to the compiler without the invisible brackets directly within it.

use crate::text::{Kind, Result, Token, Tokens, keep_all, words};

pub fn paste(tokens: Tokens) -> Result<Tokens> {
    Ok(changed(tokens, true)?.unwrap_or(tokens))
}

/// `None` if it leaves them as they are. It opens a fragment that is a lone path or literal, but not in an attribute.
fn changed(tokens: Tokens, opens_fragments: bool) -> Result<Option<Tokens>> {
    let (mut written, mut is_changed) = (Vec::new(), false);
    for (index, token) in tokens.iter().enumerate() {
        let (before, after) = (&tokens[..index], &tokens[index + 1..]);
        let Some(group) = token.group() else {
            written.push(*token);
            continue;
        };
        if let ("[", [open, parts @ .., close]) = (token.text, group.tokens())
            && open.is("<")
            && close.is(">")
        {
            let name = joined(parts)?;
            // The name has the hygiene of the brackets, which the reader knows only from a `<` that was written in them.
            if !group.at.contains(open.at) || name.starts_with(|first: char| first.is_ascii_digit())
            {
                return Err(token.at.refuse("this pasted name cannot be analysed"));
            }
            written.push(Token {
                mark: open.mark,
                ..Token::word(name.leak(), token.at)
            });
            is_changed = true;
            continue;
        }
        let is_attribute = token.is("[") && before.last().is_some_and(|last| last.is("#"));
        let inner = changed(group.tokens(), opens_fragments && !is_attribute)?;
        is_changed |= inner.is_some();
        if group.is_fragment() {
            let is_in_path = before
                .last()
                .into_iter()
                .chain(after.first())
                .any(|beside| beside.is("::"));
            is_changed |= is_in_path || opens_fragments && is_lone(group.tokens());
            written.extend(inner.unwrap_or(group.tokens()));
        } else {
            written.push(inner.map_or(*token, |inner| {
                Token::around(group.delimiter, inner, group.at)
            }));
        }
    }
    Ok(is_changed.then(|| keep_all(written)))
}

fn is_lone(tokens: Tokens) -> bool {
    matches!(
        tokens,
        [Token {
            kind: Kind::Literal | Kind::Lifetime,
            ..
        }]
    ) || tokens
        .split(|token| token.is("::"))
        .all(|segment| matches!(segment, [word] if word.is_word()))
}

fn joined(parts: Tokens) -> Result<String> {
    let (mut pieces, mut parts) = (Vec::<String>::new(), words(parts));
    while let Some(part) = parts.next() {
        let piece = match part.kind {
            Kind::Word | Kind::RawWord => Some(part.text.to_owned()),
            Kind::Literal => Some(part.text.trim_matches('"').replace('-', "_")).filter(|text| {
                text.chars()
                    .all(|character| character.is_alphanumeric() || character == '_')
            }),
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
