//! Reads the attribute: the laws of the inputs, the generic arguments, the bounds and the options.

mod expression;
mod files;
mod inputs;
mod law;
mod number;
mod options;

pub use expression::{Expression, draw_name};
pub use files::FileItem;
pub use inputs::{Given, Source};
pub use law::{Law, Recipe};
pub use options::Level;

use crate::syntax::ast::{self, Expr};
use crate::syntax::{Parser, measure};
use crate::text::{Extent, Result, Token, Tokens, keep};
use crate::types::Site;
use probfp_core::{Contract, Question};
use probfp_runtime::Format;
use std::path::{Path, PathBuf};

/// Everything that an attribute says.
#[derive(Default)]
pub struct Attribute {
    /// Each distribution that is written in it.
    pub laws: Vec<Law>,
    pub inputs: Vec<Given>,
    /// The items such as `T = f32`.
    pub generics: Vec<(Token, &'static ast::Argument)>,
    pub contract: Contract,
    pub precision: Option<Format>,
    /// The variables of `keep`.
    pub keep: Vec<(String, Extent)>,
    pub flushes: bool,
    /// The function or closure that error is measured from.
    pub reference: Option<Tokens>,
    pub level: Level,
    pub skips_test: bool,
    pub skips_analysis: bool,
    /// The item behind each bound.
    pub bounds: Vec<(Question, Extent)>,
    pub data_files: Vec<PathBuf>,
    pub files: files::Files,
    /// Where a data file has another reading than the one that was taken.
    pub warnings: Vec<String>,
    /// The name of each option, and its item.
    options: Vec<(&'static str, Extent)>,
}

/// Reads items, resolving their names as the annotated function would.
pub struct ItemReader<'a> {
    pub site: Site,
    /// What the paths of data files are relative to.
    pub base: &'a Path,
    pub attribute: &'a mut Attribute,
}

enum Item {
    /// With the tokens of the right side.
    Input(&'static Expr, Tokens),
    /// With the tokens of the value.
    Option(Token, &'static Expr, Tokens),
    Generic(Token, &'static ast::Argument),
}

impl ItemReader<'_> {
    /// Reads the attribute's own items, except for inputs that an override has replaced.
    pub fn read(&mut self, tokens: Tokens, at: Extent) -> Result<()> {
        for item in self.items(tokens, at)? {
            match item {
                Item::Input(targets, value) => self.input(targets, value, false)?,
                Item::Option(name, value, tokens) => self.option(name, value, tokens)?,
                Item::Generic(name, _)
                    if self
                        .attribute
                        .generics
                        .iter()
                        .any(|(known, _)| known.text == name.text) =>
                {
                    return Err(options::given_twice(name));
                }
                Item::Generic(name, value) => self.attribute.generics.push((name, value)),
            }
        }
        self.check_can_be_tested()
    }

    /// Reads inputs that come from outside the attribute.
    pub fn read_override(&mut self, tokens: Tokens, at: Extent) -> Result<()> {
        let items = self.items(tokens, at)?;
        if items.is_empty() {
            return Err(at.refuse("expected an item such as `x ~ normal(0, 1)`"));
        }
        items.into_iter().try_for_each(|item| match item {
            Item::Input(targets, value) => self.input(targets, value, true),
            Item::Option(Token { text, at, .. }, ..) | Item::Generic(Token { text, at, .. }, _) => {
                Err(at.refuse(format!(
                    "expected `~` after `{text}`, as in `{text} ~ normal(0, 1)`"
                )))
            }
        })
    }

    fn parser(&self, tokens: Tokens, at: Extent) -> Parser<'static> {
        Parser::new(tokens, at, self.site.scope.krate)
    }

    /// The tokens as one expression.
    pub fn expr(&self, tokens: Tokens, at: Extent) -> Result<&'static Expr> {
        self.parser(tokens, at).whole(Parser::expr).map(keep)
    }

    fn items(&self, tokens: Tokens, at: Extent) -> Result<Vec<Item>> {
        measure(tokens)?;
        let (mut parser, mut items) = (self.parser(spliced(tokens), at), Vec::new());
        while !parser.is_done() {
            items.push(self.item(&mut parser)?);
            if !parser.is_done() && !parser.eat(",") {
                return parser.expected("a comma before the next item");
            }
        }
        Ok(items)
    }

    fn item(&self, parser: &mut Parser) -> Result<Item> {
        let (start, rest) = (parser.here(), parser.rest());
        let check_goes_on =
            |parser: &Parser, expected: &str| match parser.is_done() || parser.sees(",") {
                true => Err(start.refuse(format!("expected {expected}"))),
                false => Ok(()),
            };
        if rest[0].bare().is_word() && parser.sees_ahead(1, "=") {
            let name = *parser.take()?.bare();
            parser.take()?;
            check_goes_on(parser, "a value after `=`")?;
            return match self.generic_names().any(|generic| generic == name.text) {
                true => Ok(Item::Generic(name, keep(parser.argument()?))),
                false => Ok(Item::Option(
                    name,
                    keep(parser.expr()?),
                    &rest[2..rest.len() - parser.rest().len()],
                )),
            };
        }
        let tilde = rest
            .iter()
            .take_while(|token| !token.is(","))
            .position(|token| token.is("~"));
        let tilde = tilde
            .ok_or_else(|| start.refuse("expected `name ~ distribution` or `option = value`"))?;
        let targets = self
            .expr(&rest[..tilde], start)
            .map_err(|_| start.refuse("expected the name of a parameter before `~`"))?;
        (0..=tilde).try_for_each(|_| parser.take().map(drop))?;
        check_goes_on(parser, "a distribution after `~`")?;
        parser.expr()?;
        Ok(Item::Input(
            targets,
            &rest[tilde + 1..rest.len() - parser.rest().len()],
        ))
    }

    fn generic_names(&self) -> impl Iterator<Item = &'static str> + use<> {
        let generics = self
            .site
            .owner
            .map(|function| crate::eval::types().generics(function));
        generics
            .into_iter()
            .flat_map(|generics| &generics.parameters)
            .map(|generic| generic.name)
    }
}

/// The tokens, with each `name = value` that came as a macro's `$meta` taken out of its invisible brackets.
fn spliced(tokens: Tokens) -> Tokens {
    let inner = |token: &'static Token| {
        token
            .fragment()
            .map(|(_, inner)| inner)
            .filter(|inner| inner.get(1).is_some_and(|second| second.is("=")))
    };
    crate::text::keep_all(
        tokens
            .iter()
            .flat_map(|token| inner(token).unwrap_or(std::slice::from_ref(token)))
            .copied()
            .collect(),
    )
}
