//! The `target ~ value` items.

use super::law::LAW_HELP;
use super::{Attribute, Expression, ItemReader};
use crate::limits::ELEMENTS;
use crate::syntax::Number;
use crate::syntax::ast::{Expr, ExprKind};
use crate::text::{Extent, Result, Tokens};

/// What an item says of a parameter, or of a part of one.
pub struct Given {
    /// As in `x`, `self.gain` or `v[0]`.
    pub target: String,
    pub target_at: Extent,
    pub at: Extent,
    /// The lengths of the lists that it was written within, outermost first.
    pub lengths: Vec<(usize, Extent)>,
    pub source: Source,
    pub is_override: bool,
}

pub enum Source {
    /// By its index among the attribute's.
    Law(usize),
    Expression(Expression),
}

impl Attribute {
    /// The index of the input with this target.
    pub fn input(&self, target: &str) -> Option<usize> {
        self.inputs.iter().position(|given| given.target == target)
    }

    /// Refuses an input for something that is not a parameter.
    pub fn check_targets(&self, function: &str, parameters: &[&str]) -> Result<()> {
        for given in self.inputs.iter().filter(|given| !given.is_override) {
            let name = given.target.split(['.', '[']).next().unwrap_or_default();
            if !parameters.contains(&name) {
                let refusal = given
                    .target_at
                    .refuse(format!("`{function}` has no parameter `{name}`"));
                let free: Vec<&str> = parameters
                    .iter()
                    .copied()
                    .filter(|name| self.input(name).is_none())
                    .collect();
                return Err(match free[..] {
                    [] => refusal.remedy("remove this item"),
                    [only] => refusal.remedy(format!("did you mean `{only}`?")),
                    _ => refusal.suggest(name, free),
                });
            }
        }
        Ok(())
    }
}

impl ItemReader<'_> {
    pub(super) fn input(
        &mut self,
        targets: &'static Expr,
        value: Tokens,
        is_override: bool,
    ) -> Result<()> {
        let written = self.expr(value, targets.at)?;
        let new = |target: &Expr, source, lengths| {
            Ok(Given {
                target: target_name(target)?,
                target_at: target.at,
                at: written.at,
                lengths,
                source,
                is_override,
            })
        };
        let inputs: Vec<Given> = match &targets.bare().kind {
            ExprKind::Tuple(targets) if !targets.is_empty() => {
                let names = targets
                    .iter()
                    .map(target_name)
                    .collect::<Result<Vec<_>>>()?;
                let columns = self.row_laws(&names, written)?;
                targets
                    .iter()
                    .zip(columns)
                    .map(|(target, law)| new(target, Source::Law(law), Vec::new()))
                    .collect::<Result<_>>()?
            }
            _ if !is_override
                && self
                    .attribute
                    .input(&target_name(targets)?)
                    .is_some_and(|index| self.attribute.inputs[index].is_override) =>
            {
                return Ok(());
            }
            _ => {
                let (element, lengths) = self.without_lengths(value)?;
                vec![new(targets, self.source(element, written.at)?, lengths)?]
            }
        };
        for given in inputs {
            match self.attribute.input(&given.target) {
                None => self.attribute.inputs.push(given),
                Some(known) if self.attribute.inputs[known].is_override && !is_override => {}
                Some(_) => {
                    return Err(given
                        .target_at
                        .refuse(format!("`{}` has two distributions", given.target))
                        .help("keep one"));
                }
            }
        }
        Ok(())
    }

    /// The `element` in `[[element; m]; n]`, and those lengths.
    fn without_lengths(&mut self, mut tokens: Tokens) -> Result<(Tokens, Vec<(usize, Extent)>)> {
        let mut lengths = Vec::new();
        while let [only] = tokens
            && let Some(group) = only.group()
        {
            let inner = group.tokens();
            tokens = match inner
                .iter()
                .position(|token| token.is(";"))
                .filter(|_| only.is("["))
            {
                Some(semicolon) => {
                    lengths.push(self.length(&inner[semicolon + 1..], only.at)?);
                    &inner[..semicolon]
                }
                None if matches!(self.expr(tokens, only.at)?.kind, ExprKind::Grouped(_)) => inner,
                None => break,
            };
        }
        Ok((tokens, lengths))
    }

    pub(super) fn length(&mut self, tokens: Tokens, around: Extent) -> Result<(usize, Extent)> {
        let written = self.expr(tokens, around)?;
        match self.count(written)? {
            len if len > ELEMENTS => Err(written
                .at
                .refuse(format!("{len} elements are past the limit of {ELEMENTS}"))
                .help("check a smaller size")),
            len => Ok((len, written.at)),
        }
    }

    fn source(&mut self, tokens: Tokens, around: Extent) -> Result<Source> {
        let written = self.expr(tokens, around)?;
        let help = match &written.bare().kind {
            _ if self.is_law(written) => return self.law(written).map(Source::Law),
            ExprKind::Range { .. } => "for a range, write `uniform(a, b)` or `integers(a..b)`",
            ExprKind::Literal(literal) if !literal.text.starts_with(['"', '\'']) => {
                "for one value, write `constant(c)`"
            }
            ExprKind::Negate(operand) if matches!(operand.kind, ExprKind::Literal(_)) => {
                "for one value, write `constant(c)`"
            }
            ExprKind::Assign(..) => LAW_HELP,
            _ => return self.expression(tokens).map(Source::Expression),
        };
        Err(written.at.refuse("expected a distribution").help(help))
    }
}

fn target_name(target: &Expr) -> Result<String> {
    match &target.bare().kind {
        ExprKind::Field(base, name) => Ok(format!("{}.{}", target_name(base)?, name.text)),
        ExprKind::Index(base, index) => {
            let whole = if let ExprKind::Literal(literal) = index.bare().kind {
                Number::of(literal.text).whole()
            } else {
                None
            };
            Ok(format!(
                "{}[{}]",
                target_name(base)?,
                whole.ok_or_else(|| index.at.refuse("expected an integer literal"))?
            ))
        }
        _ => target.word().map(str::to_owned).ok_or_else(|| {
            target
                .at
                .refuse("expected the name of a parameter before `~`")
        }),
    }
}
