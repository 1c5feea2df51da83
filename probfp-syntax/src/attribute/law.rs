//! The distributions of an attribute.

use super::ItemReader;
use crate::eval::types;
use crate::syntax::Operator;
use crate::syntax::ast::{Expr, ExprKind, Segment};
use crate::text::{Extent, Refusal, Result, Token};
use crate::types::{Head, IntType, Solver, Ty};
use probfp_core::RowColumn;
use probfp_runtime::{Distribution, DistributionError, Format};
use std::sync::Arc;

/// The methods of a law, with their parameters.
pub(super) const MODIFIERS: [(&str, &str); 3] =
    [("truncate", "a, b"), ("scale", "k"), ("shift", "c")];

pub(super) const LAW_HELP: &str =
    "write one such as `normal(0, 1)`, or `[normal(0, 1); 256]` for a slice";
const MIXTURE_HELP: &str = "write it as in `mixture(0.99 * normal(0, 1), 0.01 * normal(0, 20))`";
const EMPIRICAL_HELP: &str = "write it as in `empirical(\"file.csv\", column = \"name\")`";

/// How a distribution was written, so that the generated test can build it again.
#[derive(Clone, Debug)]
pub enum Recipe {
    Named(&'static str, Vec<f64>),
    Mixture(Vec<(f64, Recipe)>),
    Empirical(Arc<[f64]>),
    /// A method of [`Distribution`] and its arguments.
    Modified(Box<Recipe>, &'static str, Vec<f64>),
}

#[derive(Clone)]
pub struct Law {
    pub at: Extent,
    pub distribution: Arc<Distribution>,
    pub recipe: Recipe,
    pub row: Option<RowColumn>,
}

impl Law {
    /// The laws of a table's columns, whose rows are drawn whole.
    pub fn columns(at: Extent, table: usize, columns: &[Arc<[f64]>]) -> Result<Vec<Self>> {
        let law = |values: &Arc<[f64]>| {
            let (distribution, recipe) = measured(values.clone(), at)?;
            Ok(Self {
                at,
                distribution: Arc::new(distribution),
                recipe,
                row: Some(RowColumn {
                    table: table as u32,
                    values: values.clone(),
                }),
            })
        };
        columns.iter().map(law).collect()
    }

    /// The same column, for another draw of a row.
    pub fn in_table(&self, table: usize) -> Self {
        let mut law = self.clone();
        law.row.iter_mut().for_each(|row| row.table = table as u32);
        law
    }
}

type Built = (Distribution, Recipe);

fn law_names() -> impl Iterator<Item = &'static str> {
    Distribution::NAMED
        .iter()
        .map(|&(name, _)| name)
        .chain(["mixture", "empirical"])
}

pub(super) fn is_law_name(name: &str) -> bool {
    law_names().any(|known| known == name)
}

pub(super) fn unknown_law(name: &Token) -> Refusal {
    name.at
        .refuse(format!("unknown distribution `{}`", name.text))
        .suggest(name.text, law_names())
}

pub(super) fn not_a_term(at: Extent) -> Refusal {
    at.refuse("a term of a mixture is a weight times a distribution")
        .help(MIXTURE_HELP)
}

impl ItemReader<'_> {
    /// Whether the expression is meant as one law, rather than as a value made from draws.
    pub(super) fn is_law(&self, written: &Expr) -> bool {
        match &written.bare().kind {
            // A method that no number has is taken for a misspelt one of a law.
            ExprKind::Method(receiver, method, _) => {
                self.is_law(receiver) && !self.is_number_method(method.name.text)
            }
            ExprKind::Call(callee, terms) if callee.word() == Some("mixture") => {
                terms.iter().all(|term| match &term.bare().kind {
                    ExprKind::Binary(Operator::Mul, weight, law) => {
                        self.is_law(law) && !self.holds_law(weight) || self.is_law(weight)
                    }
                    _ => self.is_law(term),
                })
            }
            ExprKind::Call(callee, _) => callee.word().is_some_and(is_law_name),
            _ => written
                .word()
                .is_some_and(|name| is_law_name(name) && !self.is_parameter(name)),
        }
    }

    fn is_number_method(&self, name: &'static str) -> bool {
        let has_it = |head| {
            Solver::within(types(), self.site)
                .method(Ty::plain(head), name, self.site.scope)
                .is_ok()
        };
        MODIFIERS.iter().all(|&(known, _)| known != name)
            && [
                Head::Float(Format::F32),
                Head::Float(Format::F64),
                Head::Int(IntType::I32),
            ]
            .into_iter()
            .any(has_it)
    }

    fn holds_law(&self, written: &Expr) -> bool {
        match &written.bare().kind {
            ExprKind::Binary(_, left, right) => self.holds_law(left) || self.holds_law(right),
            _ => self.is_law(written),
        }
    }

    fn is_parameter(&self, name: &str) -> bool {
        let declared = self
            .site
            .owner
            .and_then(|function| function.declaration().ok());
        declared.is_some_and(|declared| {
            declared.parameters.iter().any(|parameter| {
                parameter
                    .at
                    .text()
                    .split([':', ' '])
                    .any(|word| word == name)
            })
        })
    }

    /// Adds a law to the attribute's, and gives its index.
    pub(super) fn law(&mut self, written: &'static Expr) -> Result<usize> {
        self.distribution(written)
            .map(|built| self.add(built, written.at))
    }

    fn add(&mut self, (distribution, recipe): Built, at: Extent) -> usize {
        self.attribute.laws.push(Law {
            at,
            distribution: Arc::new(distribution),
            recipe,
            row: None,
        });
        self.attribute.laws.len() - 1
    }

    /// The law of the number of a mixture's term.
    pub(super) fn choice_law(&mut self, weights: &[f64], at: Extent) -> Result<usize> {
        let term =
            |(index, &weight): (usize, &f64)| Ok((weight, named("constant", vec![index as f64])?));
        let built = weights
            .iter()
            .enumerate()
            .map(term)
            .collect::<Result<_, _>>()
            .and_then(mixed);
        built
            .map(|built| self.add(built, at))
            .map_err(|error| at.refuse(error.to_string()))
    }

    fn distribution(&mut self, written: &'static Expr) -> Result<Built> {
        let (callee, arguments) = match &written.bare().kind {
            ExprKind::Method(_, method, _) if method.name.is("flatten") => {
                return self.empirical(written);
            }
            ExprKind::Method(receiver, method, arguments) => {
                return self.modified(receiver, method, arguments, written.at);
            }
            ExprKind::Call(callee, arguments) => (&**callee, Some(&arguments[..])),
            _ => (written, None),
        };
        let name = callee
            .word()
            .ok_or_else(|| callee.at.refuse("expected a distribution").help(LAW_HELP))?;
        match (
            name,
            Distribution::NAMED.iter().find(|(known, _)| *known == name),
            arguments,
        ) {
            ("mixture", _, Some(terms)) => self.mixture(written, terms),
            ("empirical", _, Some(_)) => self.empirical(written),
            ("mixture", ..) => Err(callee
                .at
                .refuse("`mixture` needs its terms")
                .help(MIXTURE_HELP)),
            ("empirical", ..) => Err(written
                .at
                .refuse("`empirical` takes a file, and optionally a column")
                .help(EMPIRICAL_HELP)),
            ("integers", ..) => self.integers(written, arguments.unwrap_or_default()),
            (_, Some(&(name, parameters)), Some(arguments))
                if arguments.len() == parameters.len() =>
            {
                named(name, self.numbers(arguments)?)
                    .map_err(|error| blame(&error, written, arguments))
            }
            (_, Some((_, parameters)), _) => Err(written
                .at
                .refuse(format!("expected `{name}({})`", parameters.join(", ")))),
            _ => Err(unknown_law(&Token::word(name, callee.at))),
        }
    }

    fn numbers(&mut self, arguments: &'static [Expr]) -> Result<Vec<f64>> {
        arguments
            .iter()
            .map(|argument| self.number(argument))
            .collect()
    }

    fn integers(&mut self, written: &Expr, arguments: &'static [Expr]) -> Result<Built> {
        let Some(ExprKind::Range {
            start: Some(start),
            end: Some(end),
            is_inclusive,
        }) = arguments
            .first()
            .filter(|_| arguments.len() == 1)
            .map(|range| &range.bare().kind)
        else {
            return Err(written
                .at
                .refuse("expected `integers(a..b)` or `integers(a..=b)`"));
        };
        let (least, greatest) = (
            self.number(start)?,
            self.number(end)? - f64::from(u8::from(!is_inclusive)),
        );
        if least > greatest {
            return Err(arguments[0].at.refuse("this range holds no integer"));
        }
        named("integers", vec![least, greatest])
            .map_err(|error| arguments[0].at.refuse(error.to_string()))
    }

    fn modified(
        &mut self,
        receiver: &'static Expr,
        method: &Segment,
        arguments: &'static [Expr],
        call: Extent,
    ) -> Result<Built> {
        let ((inner, recipe), Token { text: name, at, .. }) =
            (self.distribution(receiver)?, method.name);
        let Some(&(name, parameters)) = MODIFIERS.iter().find(|(known, _)| *known == name) else {
            return Err(at
                .refuse(format!("a distribution has no method `{name}`"))
                .suggest(name, MODIFIERS.map(|(name, _)| name)));
        };
        let (numbers, whole) = (
            self.numbers(arguments)?,
            Extent {
                end: call.end.max(at.end),
                ..at
            },
        );
        let distribution = match (name, &numbers[..]) {
            ("truncate", &[a, b]) => inner.truncate(a, b),
            ("scale", &[k]) => inner.scale(k),
            ("shift", &[c]) => inner.shift(c),
            _ => return Err(whole.refuse(format!("expected `{name}({parameters})`"))),
        };
        Ok((
            distribution.map_err(|error| whole.refuse(error.to_string()))?,
            Recipe::Modified(Box::new(recipe), name, numbers),
        ))
    }

    fn mixture(&mut self, written: &Expr, arguments: &'static [Expr]) -> Result<Built> {
        let mut terms = Vec::new();
        for term in arguments {
            let ExprKind::Binary(Operator::Mul, weight, law) = &term.bare().kind else {
                return Err(not_a_term(term.at));
            };
            terms.push((
                self.number(weight)
                    .map_err(|refusal| refusal.help(MIXTURE_HELP))?,
                self.distribution(law)?,
            ));
        }
        mixed(terms).map_err(|error| blame(&error, written, arguments))
    }

    fn empirical(&mut self, written: &'static Expr) -> Result<Built> {
        let Some(call) = self.file_call(written)?.filter(|call| !call.is_fixed) else {
            return Err(written
                .at
                .refuse("only a file can be flattened")
                .help("write `.flatten()` right after `empirical(…)`"));
        };
        let mut numbers = call.column()?;
        self.attribute.warn(numbers.warnings);
        measured(numbers.columns.swap_remove(0), written.at)
    }
}

fn measured(values: Arc<[f64]>, at: Extent) -> Result<Built> {
    let distribution =
        Distribution::empirical(&values).map_err(|error| at.refuse(error.to_string()))?;
    Ok((distribution, Recipe::Empirical(values)))
}

fn named(name: &'static str, numbers: Vec<f64>) -> Result<Built, DistributionError> {
    Ok((
        Distribution::named(name, &numbers)?,
        Recipe::Named(name, numbers),
    ))
}

fn mixed(terms: Vec<(f64, Built)>) -> Result<Built, DistributionError> {
    let (terms, recipes) = terms
        .into_iter()
        .map(|(weight, (law, recipe))| ((weight, law), (weight, recipe)))
        .unzip();
    Ok((Distribution::mixture(terms)?, Recipe::Mixture(recipes)))
}

/// Points at the argument at fault, if it is a single one.
fn blame(error: &DistributionError, whole: &Expr, arguments: &[Expr]) -> Refusal {
    error
        .parameter()
        .and_then(|index| arguments.get(index))
        .unwrap_or(whole)
        .at
        .refuse(error.to_string())
}
