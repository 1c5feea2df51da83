//! Checks the arguments of a format string: they are evaluated, and a width or a precision is a `usize`.

use super::Checker;
use crate::syntax::Parser;
use crate::syntax::ast::{self, MacroCall};
use crate::text::{Mark, Result, Token, Tokens, keep, keep_all, words};
use crate::tree::{Block, Expr, Kind, Statement};
use crate::types::Ty;

/// The arguments that a format string names, each by its name or its position.
#[derive(Default)]
struct Holes {
    shown: Vec<String>,
    /// Those that give a width or a precision.
    counts: Vec<String>,
}

impl Holes {
    fn of(text: &str) -> Self {
        let (mut rest, mut holes, mut next) = (text, Self::default(), 0);
        while let Some((_, hole)) = rest.split_once('{') {
            if let Some(after) = hole.strip_prefix('{') {
                rest = after;
                continue;
            }
            let (name, style) = hole.split_at(hole.find([':', '}']).unwrap_or(hole.len()));
            let style = style.strip_prefix(':').map_or(style, without_fill);
            let (style, after) = style.split_once('}').unwrap_or((style, ""));
            rest = after;
            if style.contains(".*") {
                holes.counts.push(next.to_string());
                next += 1;
            }
            next += usize::from(name.trim().is_empty());
            holes.shown.push(name.trim().into());
            for (end, _) in style.match_indices('$') {
                let word = style[..end]
                    .rsplit(|c: char| !c.is_alphanumeric() && c != '_')
                    .next()
                    .unwrap_or_default();

                // A leading `0` is a flag.
                holes.counts.push(
                    word.strip_prefix('0')
                        .filter(|rest| !rest.is_empty())
                        .unwrap_or(word)
                        .into(),
                );
            }
        }
        holes
    }
}

/// Any character may stand before an alignment, even a brace or a dollar.
fn without_fill(style: &str) -> &str {
    let mut characters = style.chars();
    match characters.nth(1) {
        Some('<' | '^' | '>') => characters.as_str(),
        _ => style,
    }
}

impl Checker {
    /// The arguments of a format string, and then `end`.
    pub(super) fn formatted(
        &mut self,
        call: &'static MacroCall,
        may_be_skipped: bool,
        ty: Ty,
        end: Kind,
    ) -> Expr {
        let (mut arguments, blockers) = (Vec::new(), self.blockers.len());
        let mut parser = Parser::new(call.input.tokens(), call.at, self.site.scope.krate);
        // The string, and the position and the name of each argument after it.
        let (mut string, mut keys) = (None::<(Holes, &Token)>, Vec::new());
        while !parser.is_done() {
            let rest = parser.rest();
            let (name, argument) = match format_argument(&mut parser) {
                Ok((name, argument)) => (name, self.free(keep(argument))),
                Err(refusal) => {
                    parser = Parser::new(keep_all(Vec::new()), call.at, self.site.scope.krate);
                    (None, self.unread_tokens(call.at, refusal, rest))
                }
            };
            match &string {
                Some((holes, _)) => {
                    let own = [
                        (keys.len() / 2).to_string(),
                        name.unwrap_or_default().to_owned(),
                    ];
                    self.take_as_count(&argument, own.iter().any(|key| holes.counts.contains(key)));
                    keys.extend(own);
                }
                None if name.is_none() => {
                    let own = &rest[..rest.len() - parser.rest().len()];
                    string = format_string(own);
                    if is_written_by_macro(own) {
                        let refusal = call
                            .at
                            .refuse("a format string that a macro writes cannot be analysed");
                        arguments.push(self.unread_tokens(call.at, refusal, parser.rest()));
                        parser = Parser::new(keep_all(Vec::new()), call.at, self.site.scope.krate);
                    }
                }
                None => {}
            }
            arguments.push(argument);
        }
        // Before 2021, a panic's lone string is plain text.
        let is_plain = |literal| {
            matches!(end, Kind::Panic)
                && keys.is_empty()
                && self.site.scope.krate.home_of(literal).edition() < 2021
        };
        if let Some((holes, literal)) = string.filter(|&(_, literal)| !is_plain(literal)) {
            for name in holes
                .shown
                .iter()
                .chain(&holes.counts)
                .filter(|name| !name.is_empty() && !keys.contains(name))
            {
                if let Some(variable) = self.named_in(literal, name) {
                    self.take_as_count(&variable, holes.counts.contains(name));
                    arguments.push(variable);
                }
            }
        }
        let statements = arguments.into_iter().map(|argument| {
            let argument = self.borrow(argument, false);
            Statement::Expr(self.aside(argument, may_be_skipped))
        });
        let statements = statements.collect();
        self.blockers.truncate(blockers);
        let tail = Some(Box::new(self.node(call.at, ty, end)));
        self.node(
            call.at,
            ty,
            Kind::Block(Block {
                label: None,
                statements,
                tail,
                slots: Vec::new(),
            }),
        )
    }

    /// The variable that a format string names. The compiler's own literals come without hygiene.
    fn named_in(&mut self, literal: &Token, name: &str) -> Option<Expr> {
        let (word, own) = (
            Token::word(name.to_owned().leak(), literal.at),
            literal.mark,
        );
        let others = self.variables.marks_of(name).filter(|_| own.is_none());
        let marks: Vec<Mark> = [own].into_iter().chain(others).collect();
        marks
            .into_iter()
            .find_map(|mark| self.variable(&Token { mark, ..word }).ok()?)
    }

    /// The variables that the format strings among unread tokens may take for a width or a precision.
    pub(super) fn counts_in(&mut self, tokens: Tokens) -> Vec<Expr> {
        let mut variables = Vec::new();
        for literal in words(tokens) {
            for name in literal
                .string()
                .map_or(Vec::new(), |text| Holes::of(&text).counts)
            {
                variables.extend(self.named_in(literal, &name));
            }
        }
        variables
    }

    fn take_as_count(&mut self, argument: &Expr, is_count: bool) {
        if is_count {
            let ty = self.solver.inference.resolve(argument.ty()).referent();
            self.solver.inference.unify(ty, Ty::usize());
        }
    }
}

/// Whether it calls a macro that could write a hole.
fn is_written_by_macro(tokens: Tokens) -> bool {
    let words: Vec<&Token> = words(tokens).collect();
    let is_plain = |name: &Token| {
        [
            "concat",
            "stringify",
            "file",
            "line",
            "column",
            "module_path",
        ]
        .contains(&name.text)
    };
    words
        .windows(2)
        .any(|pair| pair[1].is("!") && pair[0].is_word() && !is_plain(pair[0]))
}

/// The holes of a literal, or of those that `concat!` joins, and the first of them.
fn format_string(tokens: Tokens) -> Option<(Holes, &'static Token)> {
    let literals = || words(tokens).filter(|word| word.string().is_some());
    let text: String = literals().filter_map(Token::string).collect();
    Some((Holes::of(&text), literals().next()?))
}

/// One argument and its comma, after any `name =`, `target:`, `?` or `%`.
fn format_argument(parser: &mut Parser) -> Result<(Option<&'static str>, ast::Expr)> {
    let mut name = None;
    if parser.sees_ahead(1, "=") || parser.sees_ahead(1, ":") {
        name = Some(parser.take()?.bare().text);
        parser.take()?;
    }
    _ = parser.eat("?") || parser.eat("%");
    let argument = parser.expr()?;
    match parser.is_done() || parser.eat(",") || parser.eat(";") {
        true => Ok((name, argument)),
        false => parser.expected("a comma"),
    }
}
