//! `cfg`, `cfg_attr` and `cfg_select!`.

use super::Crate;
use crate::limits::NESTING;
use crate::syntax::{Attribute, Configuration, Everything, Parser};
use crate::text::{Extent, Result, Token, Tokens, words};

impl Crate {
    /// Whether a predicate such as `all(unix, feature = "std")` holds.
    pub fn holds(&self, predicate: Attribute) -> Result<bool> {
        let unknown = || {
            let refusal = predicate.at.refuse(format!(
                "cannot tell whether `{}` holds in this build",
                predicate.at.text()
            ));
            refusal.help(
                "`cargo build` knows; or move what the function needs out from under the `cfg`",
            )
        };
        match predicate.tokens {
            [name, input] if input.is("(") => match name.bare().text {
                "not" => predicate
                    .parts()
                    .next()
                    .map_or_else(|| Err(unknown()), |inner| Ok(!self.holds(inner)?)),
                "all" => self.any_is(false, predicate).map(|fails| !fails),
                "any" => self.any_is(true, predicate),
                _ => Err(unknown()),
            },
            [truth] if truth.is("true") || truth.is("false") => Ok(truth.is("true")),
            [name] => self.cfg(name.text, None).ok_or_else(unknown),
            [name, ..] => predicate
                .value()
                .and_then(|value| self.cfg(name.bare().text, Some(&value)))
                .ok_or_else(unknown),
            [] => Err(unknown()),
        }
    }

    /// The tokens of the first arm of `cfg_select!` whose predicate holds.
    pub(super) fn select(&self, mut arms: Tokens, at: Extent) -> Result<Tokens> {
        while let Some(arrow) = arms
            .iter()
            .position(|token| token.is("=>"))
            .filter(|&arrow| arrow > 0)
        {
            let (predicate, mut parser) = (
                &arms[..arrow],
                Parser::new(&arms[arrow + 1..], at, &Everything),
            );
            let body = match parser
                .peek(0)
                .filter(|first| first.is("{"))
                .and_then(Token::group)
            {
                Some(braces) => parser.take().map(|_| braces.tokens())?,
                None => parser.expr().map(|_| parser.halves().0)?,
            };
            if predicate[0].is("_")
                || self.holds(Attribute::new(
                    predicate,
                    predicate[0].at.to(predicate[arrow - 1].at),
                ))?
            {
                return Ok(body);
            }
            parser.eat(",");
            arms = parser.rest();
        }
        Err(at.refuse("no arm of this `cfg_select!` holds"))
    }

    /// Whether the `cfg`s among these attributes hold. A `cfg_attr` is asked only if it has one.
    pub(super) fn cfg_keeps(&self, mut attributes: Vec<Attribute>) -> Result<bool> {
        attributes.retain(|attribute| words(attribute.tokens).any(|word| word.is("cfg")));
        Ok(self.configure(attributes)?.is_some())
    }

    /// One part that is sure outweighs others that are not.
    fn any_is(&self, wanted: bool, predicate: Attribute) -> Result<bool> {
        let mut answer = Ok(false);
        for part in predicate.parts() {
            match self.holds(part) {
                Ok(holds) if holds == wanted => return Ok(true),
                Ok(_) => {}
                unknown => answer = unknown,
            }
        }
        answer
    }

    /// Adds the attributes that one stands for, and says whether they keep what bears them.
    fn unfold(
        &self,
        attribute: Attribute,
        depth: usize,
        plain: &mut Vec<Attribute>,
    ) -> Result<bool> {
        if attribute.is("cfg") {
            return self.any_is(true, attribute);
        }
        if !attribute.is("cfg_attr") || depth > NESTING {
            plain.push(attribute);
            return Ok(true);
        }
        let mut parts = attribute.parts();
        let predicate = parts.next();
        // Most are about documentation or lints, whose predicates need not be known.
        let inner: Vec<Attribute> = parts
            .filter(|inner| {
                !["doc", "inline", "allow", "warn", "expect", "must_use"]
                    .iter()
                    .any(|name| inner.is(name))
            })
            .collect();
        if inner.is_empty() || !predicate.map_or(Ok(false), |predicate| self.holds(predicate))? {
            return Ok(true);
        }
        inner.into_iter().try_fold(true, |keeps, inner| {
            Ok(keeps && self.unfold(inner, depth + 1, plain)?)
        })
    }
}

impl Configuration for Crate {
    fn configure(&self, attributes: Vec<Attribute>) -> Result<Option<Vec<Attribute>>> {
        let (mut plain, mut doubt) = (Vec::new(), Ok(()));
        for attribute in attributes {
            match self.unfold(attribute, 0, &mut plain) {
                Ok(true) => {}
                Ok(false) => return Ok(None),
                Err(refusal) => doubt = Err(refusal),
            }
        }
        doubt.map(|()| Some(plain))
    }
}
