//! Matches a call's tokens against one rule, following every way through its repetitions at once.

use super::fragments::is_left_arrow;
use super::rules::{Binding, Bindings, Part, spend, variables};
use crate::text::{DOC_TEXT, Extent, Fragment, Kind, Result, Token, Tokens};

pub struct Matcher<'a> {
    pub(super) edition_of: &'a dyn Fn(&Token) -> u16,
    pub(super) at: Extent,
    /// What has happened on any way, each with the event before it.
    events: Vec<(Option<usize>, Event)>,
    /// Whether a variable has taken a fragment of the compiler's, whose kind is not known.
    pub has_guessed_kind: bool,
}

#[derive(Clone, Copy)]
enum Event {
    Bound(Token),
    /// A repetition begins a pass.
    Pass,
    /// It ends.
    End,
}

/// One way through a rule so far.
#[derive(Clone, Copy)]
struct Way {
    rest: Tokens,
    last_event: Option<usize>,
}

impl<'a> Matcher<'a> {
    pub fn new(edition_of: &'a dyn Fn(&Token) -> u16, at: Extent) -> Self {
        Self {
            edition_of,
            at,
            events: Vec::new(),
            has_guessed_kind: false,
        }
    }

    /// What the variables stand for, if the rule matches.
    pub fn bindings(&mut self, parts: &[Part], input: Tokens) -> Result<Option<Bindings>> {
        let Some(way) = self.whole(
            parts,
            Way {
                rest: input,
                last_event: None,
            },
        )?
        else {
            return Ok(None);
        };
        let (mut events, mut bindings, mut next) = (Vec::new(), Vec::new(), way.last_event);
        while let Some(index) = next {
            events.push(self.events[index].1);
            next = self.events[index].0;
        }
        replay(parts, &mut events, &mut bindings);
        Ok(Some(bindings))
    }

    /// The way that uses up the input. rustc has refused any second one.
    fn whole(&mut self, parts: &[Part], start: Way) -> Result<Option<Way>> {
        Ok(self
            .sequence(parts, vec![start])?
            .into_iter()
            .find(|way| way.rest.is_empty()))
    }

    fn sequence(&mut self, parts: &[Part], mut ways: Vec<Way>) -> Result<Vec<Way>> {
        for part in parts {
            if ways.is_empty() {
                break;
            }
            spend(ways.len(), self.at)?;
            let mut next = Vec::new();
            if let Part::Repetition(body, separator, count) = part {
                next = self.repetition(body, *separator, count, ways)?;
            } else {
                for way in ways {
                    next.extend(self.step(part, way)?);
                }
            }
            ways = next;
        }
        Ok(ways)
    }

    fn step(&mut self, part: &Part, way: Way) -> Result<Option<Way>> {
        let [next, rest @ ..] = way.rest else {
            return Ok(None);
        };
        Ok(match (part, next.group()) {
            _ if is_token_since_2021(next) && (self.edition_of)(next) < 2021 => {
                return Err(next
                    .at
                    .refuse("this is several tokens before the edition of 2021"));
            }
            (
                Part::Variable {
                    sign, specifier, ..
                },
                _,
            ) if sign.mark != specifier.mark
                && matches!(specifier.text, "expr" | "pat")
                && (self.edition_of)(sign) != (self.edition_of)(specifier) =>
            {
                return Err(specifier
                    .at
                    .refuse("cannot tell the edition of this kind of fragment"));
            }
            (Part::Token(token), _) if next.text == DOC_TEXT && token.string().is_some() => {
                return Err(self
                    .at
                    .refuse("a macro that matches the text of a comment cannot be analysed"));
            }
            (Part::Token(token), _) => is_same(token, next).then_some(Way { rest, ..way }),
            (Part::Group(group, inner), Some(other)) if other.delimiter == group.delimiter => self
                .whole(
                    inner,
                    Way {
                        rest: other.tokens(),
                        ..way
                    },
                )?
                .map(|end| Way { rest, ..end }),
            (Part::Variable { specifier, .. }, _) => {
                self.fragment(specifier, way.rest)?.map(|(token, rest)| {
                    self.has_guessed_kind |=
                        !specifier.is("tt") && matches!(next.fragment(), Some((Fragment::Any, _)));
                    self.after(Event::Bound(token), Way { rest, ..way })
                })
            }
            _ => None,
        })
    }

    fn repetition(
        &mut self,
        body: &[Part],
        separator: Option<&Token>,
        count: &str,
        mut ways: Vec<Way>,
    ) -> Result<Vec<Way>> {
        let mut ends = if count == "+" {
            Vec::new()
        } else {
            ways.clone()
        };
        let mut is_first = true;
        while !ways.is_empty() && (is_first || count != "?") {
            let mut longer = Vec::new();
            for way in ways {
                let rest = match (separator, way.rest) {
                    (_, []) if !(is_first && count == "+") => continue,
                    (None, rest) => rest,
                    (_, rest) if is_first => rest,
                    (Some(separator), [next, rest @ ..]) if is_same(separator, next) => rest,
                    _ => continue,
                };
                let start = self.after(Event::Pass, Way { rest, ..way });
                for end in self.sequence(body, vec![start])? {
                    if separator.is_some() || end.rest.len() < way.rest.len() {
                        longer.push(end);
                    }
                }
            }
            if longer.len() > 1 {
                longer.sort_by_key(|way| way.rest.len());
                longer.dedup_by_key(|way| way.rest.len());
            }
            ends.extend_from_slice(&longer);
            (ways, is_first) = (longer, false);
        }
        Ok(ends
            .into_iter()
            .rev()
            .map(|way| self.after(Event::End, way))
            .collect())
    }

    fn after(&mut self, event: Event, way: Way) -> Way {
        self.events.push((way.last_event, event));
        Way {
            last_event: Some(self.events.len() - 1),
            ..way
        }
    }
}

/// Gives the parts' variables the events of one way, which come last first.
fn replay(parts: &[Part], events: &mut Vec<Event>, bindings: &mut Bindings) {
    for part in parts {
        match part {
            Part::Token(_) => {}
            Part::Group(_, inner) => replay(inner, events, bindings),
            Part::Variable { name, .. } => {
                if let Some(Event::Bound(token)) = events.pop() {
                    bindings.push((name.text, Binding::One(token)));
                }
            }
            Part::Repetition(body, ..) => {
                let mut names = Vec::new();
                variables(body, &mut names);
                let mut each = vec![Vec::new(); names.len()];
                while let Some(Event::Pass) = events.pop() {
                    let mut pass = Vec::new();
                    replay(body, events, &mut pass);
                    each.iter_mut()
                        .zip(pass)
                        .for_each(|(all, (_, binding))| all.push(binding));
                }
                bindings.extend(names.into_iter().zip(each.into_iter().map(Binding::Each)));
            }
        }
    }
}

fn is_same(a: &Token, b: &Token) -> bool {
    a.text == b.text
        && a.group().is_none()
        && std::mem::discriminant(&a.kind) == std::mem::discriminant(&b.kind)
        && is_left_arrow(a) == is_left_arrow(b)
        && is_raw_lifetime(a) == is_raw_lifetime(b)
}

fn is_raw_lifetime(token: &Token) -> bool {
    token.text.starts_with('\'') && token.at.text().starts_with("'r#")
}

fn is_token_since_2021(token: &Token) -> bool {
    match token.kind {
        Kind::Literal => token.text.starts_with('c'),
        Kind::Lifetime => is_raw_lifetime(token),
        _ => false,
    }
}
