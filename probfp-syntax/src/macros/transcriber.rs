//! Writes out the rule that matched.

use super::rules::{Binding, Bindings, Part, spend, variables};
use crate::text::{
    Address, Expansion, Extent, Group, Kind, Mark, Result, Table, Token, keep, keep_all, words,
};

pub struct Transcriber<'a> {
    bindings: &'a Bindings,
    /// The pass of each repetition under way, outermost first.
    passes: Vec<usize>,
    definition: &'static Group,
    home: usize,
    /// The marks that this expansion has made, one for each that the definition had.
    marks: Vec<&'static Expansion>,
    /// The groups of the input that have been written.
    written: Table<Address, ()>,
    at: Extent,
}

impl<'a> Transcriber<'a> {
    pub fn new(
        bindings: &'a Bindings,
        definition: &'static Group,
        home: usize,
        at: Extent,
    ) -> Self {
        Self {
            bindings,
            passes: Vec::new(),
            definition,
            home,
            marks: Vec::new(),
            written: Table::default(),
            at,
        }
    }

    pub fn write(&mut self, parts: &[Part], tokens: &mut Vec<Token>) -> Result<()> {
        spend(parts.len(), self.at)?;
        for part in parts {
            match part {
                Part::Token(token) => tokens.push(self.marked(token)),
                Part::Group(group, inner) => {
                    let mut within = Vec::new();
                    self.write(inner, &mut within)?;
                    tokens.push(Token::around(group.delimiter, keep_all(within), group.at));
                }
                Part::Variable { sign, name, .. } => match self.binding(name.text) {
                    Some(Binding::One(token)) => tokens.push(self.unshared(token)?),
                    Some(Binding::Each(_)) => {
                        return Err(name.at.refuse("this variable is still repeating here"));
                    }
                    // It belongs to a macro that this one defines.
                    None => tokens.extend([**sign, self.marked(name)]),
                },
                Part::Repetition(body, separator, _) => {
                    for pass in 0..self.count(body)? {
                        tokens.extend(separator.filter(|_| pass > 0));
                        self.passes.push(pass);
                        self.write(body, tokens)?;
                        self.passes.pop();
                    }
                }
            }
        }
        Ok(())
    }

    /// A group that is written again may mean something else there.
    fn unshared(&mut self, token: &Token) -> Result<Token> {
        match token.group() {
            Some(group) if self.written.insert(Address::of(group), ()).is_some() => {
                spend(words(group.tokens()).count(), self.at).map(|()| token.duplicate())
            }
            _ => Ok(*token),
        }
    }

    fn binding(&self, name: &str) -> Option<&'a Binding> {
        let (_, binding) = self.bindings.iter().find(|(known, _)| *known == name)?;
        self.passes
            .iter()
            .try_fold(binding, |binding, &pass| match binding {
                Binding::Each(each) => each.get(pass),
                one => Some(one),
            })
    }

    fn count(&self, body: &[Part]) -> Result<usize> {
        let mut names = Vec::new();
        variables(body, &mut names);
        let mut counts = names
            .into_iter()
            .filter_map(|name| match self.binding(name)? {
                Binding::Each(each) => Some(each.len()),
                Binding::One(_) => None,
            });
        let first = counts
            .next()
            .filter(|&first| counts.all(|count| count == first));
        first.ok_or_else(|| {
            self.at
                .refuse("the variables of a repetition in this macro do not repeat together")
        })
    }

    fn marked(&mut self, token: &Token) -> Token {
        match token.kind {
            Kind::Group(_) => *token,
            // A format string names variables, and `paste!` makes a name of a `<`.
            _ => Token {
                mark: self.mark(token.mark),
                ..*token
            },
        }
    }

    fn mark(&mut self, outer: Mark) -> Mark {
        if let Some(&known) = self.marks.iter().find(|known| known.outer == outer) {
            return Some(known);
        }
        // `$crate` keeps the meaning that it had where it was first written.
        let home = outer.and_then(|outer| outer.home).or(Some(self.home));
        self.marks.push(keep(Expansion {
            outer,
            definition: Some(self.definition),
            home,
        }));
        self.marks.last().copied()
    }
}
