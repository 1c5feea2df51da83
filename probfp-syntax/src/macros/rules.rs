//! The rules of a definition.

use super::matcher::Matcher;
use super::transcriber::Transcriber;
use crate::limits::MACRO_STEPS;
use crate::syntax::measure;
use crate::text::{Extent, Group, Result, Token, Tokens, keep, keep_all, words};
use std::cell::Cell;

/// A part of a rule's matcher or transcriber.
pub enum Part {
    Token(&'static Token),
    Group(&'static Group, Vec<Part>),
    /// `$name`, with its `$` as the sign. In a matcher the sign is its `:`, and the specifier its kind.
    Variable {
        sign: &'static Token,
        name: &'static Token,
        specifier: &'static Token,
    },
    /// `$(…)`, the separator, and `*`, `+` or `?`.
    Repetition(Vec<Part>, Option<&'static Token>, &'static str),
}

/// What a variable matched.
#[derive(Clone)]
pub enum Binding {
    One(Token),
    Each(Vec<Binding>),
}

pub type Bindings = Vec<(&'static str, Binding)>;

pub struct Rules {
    definition: &'static Group,
    /// Each matcher, with the brackets of its transcriber.
    rules: Vec<(Vec<Part>, &'static Group)>,
    /// The number of the crate that defines it.
    home: usize,
}

thread_local! {
    static STEPS: Cell<usize> = const { Cell::new(0) };
}

/// Gives macros a fresh allowance of work.
pub fn refuel() {
    STEPS.set(0);
}

pub(super) fn spend(steps: usize, at: Extent) -> Result<()> {
    match STEPS.replace(STEPS.get() + steps) {
        ..MACRO_STEPS => Ok(()),
        _ => Err(at.refuse(format!(
            "expanding macros takes more than {MACRO_STEPS} steps"
        ))),
    }
}

impl Rules {
    pub fn new(definition: &'static Group, home: usize) -> Result<Self> {
        // A comment that has passed through a macro is an attribute to match.
        let is_forwarded =
            |token: &Token| is_of_comment(token) && !definition.at.contains(token.at);
        let rule = |tokens: Tokens| match tokens {
            [matcher, arrow, output]
                if arrow.is("=>") && !words(std::slice::from_ref(matcher)).any(is_forwarded) =>
            {
                Some((
                    parts(matcher.bare().group()?.tokens(), true),
                    output.bare().group()?,
                ))
            }
            _ => None,
        };
        let written = definition
            .tokens()
            .split(|token| token.is(";"))
            .filter(|tokens| !tokens.is_empty());
        let rules = written.map(rule).collect::<Option<_>>().ok_or_else(|| {
            definition
                .at
                .refuse("expected rules such as `(…) => { … };`")
        })?;
        Ok(Self {
            definition,
            rules,
            home,
        })
    }

    /// What the first rule that matches makes of the input.
    pub fn expand(
        &self,
        input: Tokens,
        edition_of: &dyn Fn(&Token) -> u16,
        at: Extent,
    ) -> Result<Tokens> {
        for (index, (pattern, output)) in self.rules.iter().enumerate() {
            let mut matcher = Matcher::new(edition_of, at);
            let Some(bindings) = matcher.bindings(pattern, input)? else {
                continue;
            };
            let also_matches = |(later, _): &(Vec<Part>, _)| {
                matches!(
                    Matcher::new(edition_of, at).bindings(later, input),
                    Ok(Some(_))
                )
            };
            if matcher.has_guessed_kind && self.rules[index + 1..].iter().any(also_matches) {
                return Err(at.refuse("which rule matches hangs on the kind of a fragment that the compiler does not tell"));
            }
            check_names_differ(pattern, output, at)?;
            let mut transcriber = Transcriber::new(&bindings, self.definition, self.home, at);
            let mut tokens = Vec::new();
            transcriber.write(&parts(output.tokens(), false), &mut tokens)?;
            let tokens = keep_all(tokens);
            return measure(tokens).map(|()| tokens);
        }
        Err(at.refuse("no rule of this macro matches"))
    }
}

/// The tokens of a doc comment all stand in its place.
fn is_of_comment(token: &Token) -> bool {
    token.at.text().starts_with('/') && !token.text.starts_with('/')
}

fn parts(mut tokens: Tokens, is_matcher: bool) -> Vec<Part> {
    let mut parts = Vec::new();
    let is_count = |token: &Token| matches!(token.text, "*" | "+" | "?");
    while let [first, rest @ ..] = tokens {
        // A matcher passes over its own documentation.
        if is_matcher && is_of_comment(first) {
            tokens = rest;
            continue;
        }
        let inner =
            |token: &Token| self::parts(token.group().map_or(&[], Group::tokens), is_matcher);
        let part;
        (part, tokens) = match (first.group(), rest) {
            (Some(group), _) if !(is_matcher && group.is_fragment()) => {
                (Part::Group(group, inner(first)), rest)
            }
            _ if !first.is("$") => (Part::Token(first), rest),
            (_, [body, count, rest @ ..]) if body.is("(") && is_count(count) => {
                (Part::Repetition(inner(body), None, count.text), rest)
            }
            (_, [body, separator, count, rest @ ..]) if body.is("(") && is_count(count) => (
                Part::Repetition(inner(body), Some(separator), count.text),
                rest,
            ),
            (_, [name, rest @ ..]) if name.is("crate") => (
                Part::Token(keep(Token {
                    text: "$crate",
                    at: first.at.to(name.at),
                    ..*name
                })),
                rest,
            ),
            (_, [name, colon, kind, rest @ ..]) if is_matcher && colon.is(":") => (
                Part::Variable {
                    sign: colon,
                    name,
                    specifier: kind,
                },
                rest,
            ),
            (_, [name, rest @ ..]) if !is_matcher && name.is_word() => (
                Part::Variable {
                    sign: first,
                    name,
                    specifier: name,
                },
                rest,
            ),
            _ => (Part::Token(first), rest),
        };
        parts.push(part);
    }
    parts
}

/// Adds the names of the variables among the parts, at any depth.
pub fn variables(parts: &[Part], names: &mut Vec<&'static str>) {
    for part in parts {
        match part {
            Part::Token(_) => {}
            Part::Variable { name, .. } => names.push(name.text),
            Part::Group(_, inner) | Part::Repetition(inner, ..) => variables(inner, names),
        }
    }
}

/// Variables are told apart by their text, so two of one name from different macros are refused.
fn check_names_differ(pattern: &[Part], output: &'static Group, at: Extent) -> Result<()> {
    let (mut pending, mut bound): (Vec<&Part>, Vec<&Token>) =
        (pattern.iter().collect(), Vec::new());
    while let Some(part) = pending.pop() {
        match part {
            Part::Group(_, inner) | Part::Repetition(inner, ..) => pending.extend(inner),
            Part::Variable { name, .. } => bound.push(name),
            Part::Token(_) => {}
        }
    }
    let used = words(output.tokens())
        .zip(words(output.tokens()).skip(1))
        .filter(|(dollar, _)| dollar.is("$"))
        .map(|(_, name)| name);
    match used.chain(bound.iter().copied()).find(|name| {
        bound
            .iter()
            .any(|other| other.text == name.text && other.mark != name.mark)
    }) {
        Some(name) => Err(at.refuse(format!(
            "this macro has two variables `${}`, from different macros",
            name.text
        ))),
        None => Ok(()),
    }
}
