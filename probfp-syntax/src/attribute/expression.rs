//! An input that is a Rust expression, in which each law stands for one draw.

use super::ItemReader;
use super::law::{MODIFIERS, is_law_name, unknown_law};
use crate::resolve::Namespace;
use crate::syntax::Operator;
use crate::syntax::ast::ExprKind;
use crate::text::{Delimiter, Extent, Kind, Result, Token, Tokens, keep_all};

/// The most draws in one expression.
const DRAWS: usize = 4096;

/// The most numbers that `values` may put in an expression, where each is a literal.
const LITERALS: usize = 16_384;

pub struct Expression {
    /// With a variable in place of each law.
    pub tokens: Tokens,
    /// The law of each of those, by its index among the attribute's, and whether it picks a term of a mixture.
    pub draws: Vec<(usize, bool)>,
}

/// The variable that stands for a draw.
pub fn draw_name(index: usize) -> &'static str {
    format!("__draw{index}").leak()
}

impl ItemReader<'_> {
    pub(super) fn expression(&mut self, tokens: Tokens) -> Result<Expression> {
        let mut draws = Vec::new();
        self.check_first_name(tokens)?;
        Ok(Expression {
            tokens: self.with_draws(tokens, &mut draws)?,
            draws,
        })
    }

    /// A call of something that does not exist is taken for a misspelt law.
    fn check_first_name(&self, tokens: Tokens) -> Result<()> {
        match tokens {
            [name, rest @ ..]
                if name.is_name()
                    && !is_law_name(name.text)
                    && !is_values(tokens)
                    && rest.first().is_some_and(|next| next.is("(")) =>
            {
                self.site
                    .scope
                    .resolve(&[*name], false, Namespace::Value, name.at)
                    .map(drop)
                    .map_err(|_| unknown_law(name))
            }
            _ => Ok(()),
        }
    }

    fn with_draws(&mut self, mut tokens: Tokens, draws: &mut Vec<(usize, bool)>) -> Result<Tokens> {
        let mut written: Vec<Token> = Vec::new();
        while let [first, rest @ ..] = tokens {
            let is_member = written
                .last()
                .is_some_and(|before| before.is(".") || before.is("::"));
            let is_law = !is_member
                && first.is_word()
                && is_law_name(first.text)
                && rest.first().is_some_and(|next| next.is("("));
            let is_values = !is_member && is_values(tokens);
            let length = if is_law || is_values {
                law_length(tokens)
            } else {
                1
            };
            written.push(match first.group() {
                _ if is_values => self.values(&tokens[..length])?,
                _ if is_law => self.draw(&tokens[..length], draws)?,
                Some(group) => Token::around(
                    group.delimiter,
                    self.group_with_draws(first, group.tokens(), draws)?,
                    group.at,
                ),
                None => *first,
            });
            tokens = &tokens[length..];
        }
        Ok(keep_all(written))
    }

    /// `[law; n]` has a draw for each element.
    fn group_with_draws(
        &mut self,
        group: &Token,
        tokens: Tokens,
        draws: &mut Vec<(usize, bool)>,
    ) -> Result<Tokens> {
        let Some(semicolon) = tokens
            .iter()
            .position(|token| token.is(";"))
            .filter(|_| group.is("["))
        else {
            return self.with_draws(tokens, draws);
        };
        let before = draws.len();
        let mut elements = self.with_draws(&tokens[..semicolon], draws)?.to_vec();
        if draws.len() == before {
            return Ok(tokens);
        }
        let (len, at) = self.length(&tokens[semicolon + 1..], group.at)?;
        for _ in 1..len {
            elements.push(symbol(",", at));
            elements.extend(self.with_draws(&tokens[..semicolon], draws)?);
        }
        Ok(if len == 0 { &[] } else { keep_all(elements) })
    }

    fn draw(&mut self, tokens: Tokens, draws: &mut Vec<(usize, bool)>) -> Result<Token> {
        let written = self.expr(tokens, tokens[0].at)?;
        if draws.len() >= DRAWS {
            return Err(written
                .at
                .refuse(format!("this expression has more than {DRAWS} draws"))
                .help("give the list an item of its own, as in `v.data ~ [normal(0, 1); 8192]`"));
        }
        if self.is_law(written) {
            draws.push((self.law(written)?, false));
            return Ok(Token::word(draw_name(draws.len() - 1), written.at));
        }
        match tokens {
            [_, terms] => self.choice(terms, written.at, draws),
            _ => Err(written
                .at
                .refuse("only a mixture of plain laws can be truncated, scaled or shifted")
                .help("do that to each of its terms")),
        }
    }

    /// A file's numbers, as an array of literals in their shape.
    fn values(&mut self, tokens: Tokens) -> Result<Token> {
        let written = self.expr(tokens, tokens[0].at)?;
        let (at, call) = (written.at, self.file_call(written)?);
        let call = call.ok_or_else(|| {
            at.refuse("`values` takes only `.flatten()`, `.scale(k)` and `.shift(c)`")
        })?;
        let numbers = call.column()?;
        let values = &numbers.columns[0];
        if values.len() > LITERALS || values.iter().any(|value| value.is_infinite()) {
            return Err(at
                .refuse(format!(
                    "within an expression, `values` takes at most {LITERALS} numbers, all finite"
                ))
                .help("give the list an item of its own, as in `layer.weights ~ values(…)`"));
        }
        let are_integers = call.outline().is_ok_and(|outline| outline.holds_integers)
            && values.iter().all(|value| value.fract() == 0.0);
        let literal = |value: &f64| {
            let digits = match are_integers {
                true => format!("{}", value.abs()),
                false => format!("{:?}", value.abs()),
            };
            let sign = value.is_sign_negative().then(|| symbol("-", at));
            let digits = Token {
                kind: Kind::Literal,
                ..Token::word(digits.leak(), at)
            };
            sign.into_iter().chain([digits]).collect()
        };
        let mut elements: Vec<Vec<Token>> = values.iter().map(literal).collect();
        let shape = if call.is_flat {
            vec![values.len()]
        } else {
            numbers.shape
        };
        for &len in shape.iter().rev() {
            let array = |row: &[Vec<Token>]| {
                vec![Token::around(
                    Delimiter::Bracket,
                    keep_all(row.join(&symbol(",", at))),
                    at,
                )]
            };
            elements = elements.chunks(len).map(array).collect();
        }
        self.attribute.warn(numbers.warnings);
        Ok(Token::around(
            Delimiter::Parenthesis,
            keep_all(elements.concat()),
            at,
        ))
    }

    /// A mixture of any values, as a `match` on the number of the term.
    fn choice(
        &mut self,
        terms: &Token,
        at: Extent,
        draws: &mut Vec<(usize, bool)>,
    ) -> Result<Token> {
        let (mut parser, mut weights, mut values) = (
            self.parser(terms.group().map_or(&[], |group| group.tokens()), at),
            Vec::new(),
            Vec::new(),
        );
        while !parser.is_done() {
            let rest = parser.rest();
            let (mut leading, term) = (
                parser.expr().map(crate::text::keep)?,
                &rest[..rest.len() - parser.rest().len()],
            );
            parser.eat(",");
            let mut weight = None;
            while let ExprKind::Binary(operator, left, _) = &leading.kind {
                (weight, leading) = (
                    if *operator == Operator::Mul {
                        Some(&**left)
                    } else {
                        weight
                    },
                    left,
                );
            }
            let weight = weight.ok_or_else(|| super::law::not_a_term(leading.at))?;
            let star = term.iter().position(|token| token.is("*")).unwrap_or(0);
            weights.push(self.number(weight)?);
            values.push(&term[star + 1..]);
        }
        draws.push((self.choice_law(&weights, at)?, true));
        let (subject, mut arms) = (Token::word(draw_name(draws.len() - 1), at), Vec::new());
        for (index, value) in values.iter().enumerate() {
            let pattern = if index + 1 == values.len() {
                Token::word("_", at)
            } else {
                Token {
                    kind: Kind::Literal,
                    ..Token::word(index.to_string().leak(), at)
                }
            };
            arms.extend(
                [pattern, symbol("=>", at)]
                    .iter()
                    .chain(self.with_draws(value, draws)?)
                    .chain(&[symbol(",", at)]),
            );
        }
        let whole = vec![
            Token::word("match", at),
            subject,
            Token::around(Delimiter::Brace, keep_all(arms), at),
        ];
        Ok(Token::around(Delimiter::Parenthesis, keep_all(whole), at))
    }
}

fn symbol(text: &'static str, at: Extent) -> Token {
    Token {
        kind: Kind::Symbol,
        ..Token::word(text, at)
    }
}

/// Whether the tokens start with `values("…`. Any other `values` is the user's own.
fn is_values(tokens: Tokens) -> bool {
    let [name, arguments, ..] = tokens else {
        return false;
    };
    let first = arguments.group().and_then(|group| group.tokens().first());
    name.is("values")
        && arguments.is("(")
        && first.is_some_and(|path| path.bare().string().is_some())
}

/// The tokens of `name(…)` and of each `.truncate(…)` and the like after it.
fn law_length(tokens: Tokens) -> usize {
    let modifies = |three: &&[Token]| {
        let is_known =
            three[1].is("flatten") || MODIFIERS.iter().any(|(name, _)| three[1].is(name));
        three[0].is(".") && is_known && three[2].is("(")
    };
    2 + 3 * tokens[2..].chunks_exact(3).take_while(modifies).count()
}
