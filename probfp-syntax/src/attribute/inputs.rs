//! The `target ~ value` items.

use super::law::LAW_HELP;
use super::{Attribute, Expression, FileItem, ItemReader, Law};
use crate::limits::ELEMENTS;
use crate::syntax::Number;
use crate::syntax::ast::{Expr, ExprKind};
use crate::text::{Extent, Result, Tokens};
use probfp_data::Request;

/// Those of lists within lists, outermost first, each with where it is written.
type Lengths = Vec<(usize, Extent)>;

/// What an item says of a parameter, or of a part of one.
pub struct Given {
    /// As in `x`, `self.gain` or `v[0]`.
    pub target: String,
    pub target_at: Extent,
    pub at: Extent,
    /// The lengths of the lists that it was written within, outermost first.
    pub lengths: Lengths,
    pub source: Source,
    pub is_override: bool,
}

pub enum Source {
    /// By its index among the attribute's.
    Law(usize),
    Expression(Expression),
    /// By its index among the attribute's items of files.
    File(usize),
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
                let targets = targets
                    .iter()
                    .map(|target| self.with_lengths(target))
                    .collect::<Result<Vec<_>>>()?;
                let names = targets
                    .iter()
                    .map(|(target, lengths)| Ok((target_name(target)?, without_places(lengths))))
                    .collect::<Result<_>>()?;
                targets
                    .into_iter()
                    .zip(self.shared_file(names, written, is_override)?)
                    .map(|((target, lengths), source)| new(target, source, lengths))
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
                let target = (target_name(targets)?, without_places(&lengths));
                let source =
                    match self.lone_file(target, self.expr(element, written.at)?, is_override)? {
                        Some(source) => source,
                        None => self.source(element, written.at)?,
                    };
                vec![new(targets, source, lengths)?]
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

    /// The `xs` in `xs[..m][..n]`, and those lengths.
    fn with_lengths(&mut self, target: &'static Expr) -> Result<(&'static Expr, Lengths)> {
        if let ExprKind::Index(list, range) = &target.bare().kind
            && let ExprKind::Range {
                start: None,
                end: Some(end),
                is_inclusive: false,
            } = &range.bare().kind
        {
            let (list, mut lengths) = self.with_lengths(list)?;
            lengths.push((self.count(end)?, end.at));
            return Ok((list, lengths));
        }
        Ok((target, Vec::new()))
    }

    /// The source of each target that takes its part of a file's rows.
    fn shared_file(
        &mut self,
        targets: Vec<(String, Vec<usize>)>,
        written: &'static Expr,
        is_override: bool,
    ) -> Result<Vec<Source>> {
        let Some(call) = self
            .file_call(written)?
            .filter(|call| call.is_fixed || call.has_rows())
        else {
            let help = "write `empirical(\"file.csv\")`, with `.scale` or `.shift` if need be, \
                or give each its own distribution";
            let message = "parameters can be drawn together only as whole rows of a file";
            return Err(written.at.refuse(message).help(help));
        };
        // Outside a function, each name is that of one number.
        if self.site.owner.is_none() && !call.is_fixed {
            let names: Vec<&str> = targets.iter().map(|(name, _)| &**name).collect();
            let (numbers, first) = (
                call.select(Request::Row(&names))?,
                self.attribute.laws.len(),
            );
            self.attribute
                .laws
                .extend(Law::columns(written.at, first, &numbers.columns)?);
            self.attribute.warn(numbers.warnings);
            return Ok((first..first + names.len()).map(Source::Law).collect());
        }
        let items = &mut self.attribute.files.items;
        let sources = targets.iter().map(|_| Source::File(items.len())).collect();
        items.push(FileItem {
            call,
            targets,
            is_tuple: true,
            is_override,
            as_column: None,
        });
        Ok(sources)
    }

    /// The source of one target, if it is a file that may fill it whole.
    fn lone_file(
        &mut self,
        target: (String, Vec<usize>),
        written: &'static Expr,
        is_override: bool,
    ) -> Result<Option<Source>> {
        let may_have_rows = self.site.owner.is_some();
        let Some(call) = self
            .file_call(written)?
            .filter(|call| call.is_fixed || call.has_rows() && may_have_rows)
        else {
            return Ok(None);
        };
        let as_column = (!call.is_fixed).then(|| self.law(written));
        if let Some(Ok(law)) = as_column
            && !call.outline().is_ok_and(|outline| outline.is_one_row)
        {
            return Ok(Some(Source::Law(law)));
        }
        let items = &mut self.attribute.files.items;
        items.push(FileItem {
            call,
            targets: vec![target],
            is_tuple: false,
            is_override,
            as_column,
        });
        Ok(Some(Source::File(items.len() - 1)))
    }

    /// The `element` in `[[element; m]; n]`, and those lengths.
    fn without_lengths(&mut self, mut tokens: Tokens) -> Result<(Tokens, Lengths)> {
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

fn without_places(lengths: &Lengths) -> Vec<usize> {
    lengths.iter().map(|&(len, _)| len).collect()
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
