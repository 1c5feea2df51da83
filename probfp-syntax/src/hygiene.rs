//! Gives the compiler's tokens the marks of the macros that wrote them, where the reader has not written the item itself.

use crate::resolve::Crate;
use crate::text::{Expansion, Kind, Mark, Result, Token, Tokens, keep, keep_all, words};

/// `hygiene` has the expansion behind each word, by its offset. `own` are the words from which a procedural macro made the item.
pub fn marked(
    tokens: Tokens,
    hygiene: &[(usize, usize)],
    own: &[&'static Token],
    krate: &'static Crate,
) -> Result<Tokens> {
    let mut marks = Marks {
        hygiene,
        homes: own
            .iter()
            .rev()
            .filter(|word| word.is("$crate"))
            .map(|word| word.mark)
            .collect(),
        known: Vec::new(),
    };
    for word in words(tokens) {
        if let Some(expansion) = marks
            .expansion(word)
            .filter(|&new| marks.known.iter().all(|&(known, _)| known != new))
        {
            let written = words(tokens).filter(|other| marks.expansion(other) == Some(expansion));
            let home = home(written, own, krate).ok_or_else(|| {
                word.at
                    .refuse("cannot tell the edition of the macro that wrote this")
                    .help("call that macro outside the procedural one")
            })?;
            marks.known.push((
                expansion,
                Some(keep(Expansion {
                    outer: None,
                    definition: None,
                    home: Some(home.number),
                })),
            ));
        }
    }
    Ok(marks.apply(tokens))
}

/// A crate with the edition of the words that one expansion has written: the one in which the reader has them all.
fn home(
    written: impl Iterator<Item = &'static Token>,
    own: &[&'static Token],
    krate: &'static Crate,
) -> Option<&'static Crate> {
    let mut homes = vec![krate];
    for home in own.iter().map(|word| krate.home_of(word)) {
        if homes.iter().all(|known| known.edition() != home.edition()) {
            homes.push(home);
        }
    }
    for word in written.filter(|_| homes.len() > 1).collect::<Vec<_>>() {
        let editions: Vec<_> = own
            .iter()
            .filter(|other| other.text == word.text)
            .map(|other| krate.home_of(other).edition())
            .collect();
        homes.retain(|home| editions.is_empty() || editions.contains(&home.edition()));
    }
    homes.pop().filter(|_| homes.is_empty())
}

struct Marks<'a> {
    hygiene: &'a [(usize, usize)],
    /// Those of the `$crate` tokens that are yet to come, last first.
    homes: Vec<Mark>,
    /// That of each expansion.
    known: Vec<(usize, Mark)>,
}

impl Marks<'_> {
    fn expansion(&self, token: &Token) -> Option<usize> {
        let index = self
            .hygiene
            .binary_search_by_key(&token.at.start, |&(start, _)| start)
            .ok()?;
        Some(self.hygiene[index].1)
    }

    fn apply(&mut self, tokens: Tokens) -> Tokens {
        let mut marked = |token: &Token| match token.kind {
            Kind::Group(group) => {
                Token::around(group.delimiter, self.apply(group.tokens()), group.at)
            }
            _ if token.is("$crate") => Token {
                mark: self.homes.pop().flatten(),
                ..*token
            },
            _ => Token {
                mark: self
                    .known
                    .iter()
                    .find(|&&(known, _)| Some(known) == self.expansion(token))
                    .and_then(|&(_, mark)| mark),
                ..*token
            },
        };
        keep_all(tokens.iter().map(&mut marked).collect())
    }
}
