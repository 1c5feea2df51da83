//! Inputs that are expressions, and the other parts of the arguments that those name.

use super::parts::Part;
use super::plan::Planner;
use super::scalars::{drawn, is_number};
use crate::attribute::{Expression, Source, draw_name};
use crate::check;
use crate::eval::{Instance, types};
use crate::syntax::Parser;
use crate::text::{Extent, Result, Token, Tokens, keep, keep_all, words};
use crate::types::{Head, IntType, Site, Ty};

#[derive(Clone)]
pub struct Formula {
    pub at: Extent,
    pub ty: Ty,
    /// With a variable for each draw and for each shared part.
    pub tokens: Tokens,
    /// The law of each draw and, where that is known, its type.
    pub draws: Vec<(usize, Option<Ty>)>,
    /// The shared parts that it names.
    pub named: Vec<usize>,
    /// A function of those parts and then of the draws. There is none under `analysis = false`.
    pub function: Option<&'static Instance>,
}

/// The variable that holds a shared part.
pub fn shared_name(index: usize) -> &'static str {
    format!("__shared{index}").leak()
}

impl Planner<'_> {
    /// Plans each part that an expression names, after those that it needs itself.
    pub(super) fn share_named_parts(&mut self) -> Result<()> {
        let mut named = Vec::new();
        for (index, given) in self.attribute.inputs.iter().enumerate() {
            if let Source::Expression(expression) = &given.source {
                if let Some(name) = binders(expression.tokens)
                    .into_iter()
                    .find(|name| self.part_at(std::slice::from_ref(name)).is_some())
                {
                    return Err(name
                        .at
                        .refuse(format!(
                            "`{}` is a parameter, so an input cannot bind that name anew",
                            name.text
                        ))
                        .remedy("give this one another name"));
                }
                self.rename(expression.tokens, &mut |_, part, ty| {
                    named.push((index, part, ty));
                    None
                });
            }
        }
        named
            .iter()
            .try_for_each(|(_, part, ty)| self.share(part, *ty, &named))
    }

    fn share(&mut self, part: &Part, ty: Ty, named: &[(usize, Part, Ty)]) -> Result<()> {
        if self.shared.iter().any(|(name, ..)| *name == part.name) {
            return Ok(());
        }
        if self.under_way.contains(&part.name) {
            return Err(self
                .given(part)
                .map_or(part.at, |given| given.at)
                .refuse(format!("`{}` is given in terms of itself", part.name))
                .remedy("give one of them a law of its own"));
        }
        self.under_way.push(part.name.clone());
        let is_within = |name: &str| {
            name.strip_prefix(&part.name)
                .is_some_and(|rest| rest.starts_with(['.', '[']))
        };
        for (user, other, ty) in named {
            if part.given == Some(*user)
                || is_within(&self.attribute.inputs[*user].target)
                || is_within(&other.name)
            {
                self.share(other, *ty, named)?;
            }
        }
        self.under_way.pop();
        let plan = self.plan(
            &Part {
                is_optional: false,
                ..part.clone()
            },
            ty,
        );
        self.shared.push((part.name.clone(), ty, plan));
        Ok(())
    }

    /// The tokens, with each `parameter.field…` replaced by the variable that `name` gives for it.
    fn rename(
        &mut self,
        mut tokens: Tokens,
        name: &mut dyn FnMut(&Self, Part, Ty) -> Option<&'static str>,
    ) -> Tokens {
        let mut renamed: Vec<Token> = Vec::new();
        while let [first, rest @ ..] = tokens {
            let is_other_name = renamed
                .last()
                .is_some_and(|before| before.is(".") || before.is("::"))
                || rest
                    .first()
                    .is_some_and(|next| matches!(next.text, ":" | "::" | "(" | "!"));
            let (token, length) = match (
                first.group(),
                (first.is_word() && !is_other_name)
                    .then(|| self.part_at(tokens))
                    .flatten(),
            ) {
                (Some(group), _) => (
                    Token::around(group.delimiter, self.rename(group.tokens(), name), group.at),
                    1,
                ),
                (_, Some((part, ty, length))) => (
                    Token::word(
                        name(self, part, ty).unwrap_or(first.text),
                        first.at.to(tokens[length - 1].at),
                    ),
                    length,
                ),
                _ => (*first, 1),
            };
            renamed.push(token);
            tokens = &tokens[length..];
        }
        keep_all(renamed)
    }

    /// The innermost part that the tokens start by naming, its type behind references, and how many tokens name it.
    pub(super) fn part_at(&mut self, tokens: Tokens) -> Option<(Part, Ty, usize)> {
        let mut pending = self.roots();
        let (mut part, mut ty) = loop {
            match pending.pop()? {
                (part, ty) if part.is_bound && part.name == tokens[0].text => {
                    break (part, ty.referent());
                }
                (part, ty) if part.pattern.is_some() => pending.extend(
                    self.fields(&part, ty.referent())
                        .into_iter()
                        .flatten()
                        .map(|(_, part, ty)| (part, ty)),
                ),
                _ => {}
            }
        };
        let mut length = 1;
        while let [dot, field, rest @ ..] = &tokens[length..]
            && dot.is(".")
            && !rest
                .first()
                .is_some_and(|next| next.is("(") || next.is("::"))
            && !self.given(&part).is_some_and(|given| {
                given.target == part.name && matches!(given.source, Source::Expression(_))
            })
            && let Some((_, inner, inner_type)) = self
                .fields(&part, ty)
                .into_iter()
                .flatten()
                .find(|(name, ..)| *name == field.text)
        {
            (part, ty, length) = (inner, inner_type.referent(), length + 2);
        }
        Some((part, ty, length))
    }

    /// The expression that gives this part, unless it is for the numbers or elements within.
    pub(super) fn formula(&mut self, part: &Part, ty: Ty) -> Result<Option<Formula>> {
        let Some((given, Source::Expression(expression))) = self
            .given(part)
            .filter(|given| given.lengths.len() <= part.nesting)
            .map(|given| (given, &given.source))
        else {
            return Ok(None);
        };
        let mut named = Vec::new();
        let tokens = self.rename(expression.tokens, &mut |planner, other, _| {
            let index = planner
                .shared
                .iter()
                .position(|(name, ..)| *name == other.name)?;
            named.extend((!named.contains(&index)).then_some(index));
            Some(shared_name(index))
        });
        let draws = expression
            .draws
            .iter()
            .map(|&(law, is_choice)| (law, is_choice.then(|| Ty::plain(Head::Int(IntType::U32)))))
            .collect();
        let mut formula = Formula {
            at: given.at,
            ty,
            tokens,
            draws,
            named,
            function: None,
        };
        if self.attribute.skips_analysis {
            return Ok(Some(formula));
        }
        let own = self
            .check(&formula, expression, None)
            .map(|function| function.ty(function.body.value.typed))?;
        let own_list = own.referent().element().is_some();
        match (
            is_number(own) || own.has_variables() && own.arguments.is_empty(),
            ty.element(),
        ) {
            (_, Some(_)) if !own_list && own.doubt().is_none() => return Ok(None),
            (true, _)
                if !is_number(ty)
                    && (given.target != part.key || self.fields(part, ty).is_some()) =>
            {
                return Ok(None);
            }
            // A slice lies in whichever kind of list the expression gives.
            (_, Some(element)) if ty.head == Head::Slice && own_list => {
                formula.ty = with_element(own, element)
            }
            _ if ty.head == Head::Dyn => {
                return Err(given
                    .at
                    .refuse(format!(
                        "`{}` is a `dyn` type, which an input cannot be",
                        part.name
                    ))
                    .help("make the function generic over it, and add `T = Type`"));
            }
            _ => {}
        }
        let function = self.check(&formula, expression, Some(formula.ty))?;
        if let Some(first) = function
            .body
            .blockers
            .iter()
            .cloned()
            .reduce(crate::text::Refusal::and)
        {
            return Err(first);
        }
        for ((law, ty), (_, typed)) in formula
            .draws
            .iter_mut()
            .zip(&function.body.parameters[formula.named.len()..])
        {
            let law_itself = &self.attribute.laws[*law];
            drawn(
                law_itself,
                *law,
                *ty.insert(function.ty(*typed)),
                &law_itself.at.compact(),
            )?;
        }
        Ok(Some(Formula {
            function: Some(function),
            ..formula
        }))
    }

    fn check(
        &self,
        formula: &Formula,
        expression: &Expression,
        ty: Option<Ty>,
    ) -> Result<&'static Instance> {
        let written = keep(
            Parser::new(formula.tokens, formula.at, self.function.krate()).whole(Parser::expr)?,
        );
        let shared = formula
            .named
            .iter()
            .map(|&index| match self.shared[index].1 {
                ty if ty.head == Head::Slice => (shared_name(index), Some(ty.reference(false))),
                ty => (shared_name(index), Some(ty)),
            });
        let draws =
            (0..expression.draws.len()).map(|index| (draw_name(index), formula.draws[index].1));
        let body = check::argument(
            types(),
            Site::of(self.function),
            &self.generics,
            written,
            ty,
            &shared.chain(draws).collect::<Vec<_>>(),
        );
        Ok(Instance::new(
            body,
            self.generics.clone(),
            self.function.krate(),
        ))
    }
}

/// A list, behind any references, with another type of element.
fn with_element(list: Ty, element: Ty) -> Ty {
    let first = if let Head::Reference(_) = list.head {
        with_element(list.arguments[0], element)
    } else {
        element
    };
    Ty::new(list.head, [&[first], &list.arguments[1..]].concat())
}

/// The words that may stand in a pattern: those between two bars, after `let`, `for` or `fn`, or before `=>`.
fn binders(tokens: Tokens) -> Vec<&'static Token> {
    let mut found: Vec<_> = tokens
        .iter()
        .filter_map(Token::group)
        .flat_map(|group| binders(group.tokens()))
        .collect();
    let mut is_closing = false;
    for (index, token) in tokens.iter().enumerate() {
        let until = |end: &str| {
            tokens[index + 1..]
                .split(|other| other.is(end))
                .next()
                .unwrap_or_default()
        };
        is_closing ^= token.is("|");
        let pattern = match token.text {
            "|" if is_closing && tokens[index + 1..].iter().any(|other| other.is("|")) => {
                until("|")
            }
            "let" => until("="),
            "for" => until("in"),
            "fn" => until("{"),
            "=>" => tokens[..index]
                .rsplit(|other| other.is(","))
                .next()
                .unwrap_or_default(),
            _ => continue,
        };
        found.extend(words(pattern).filter(|word| word.is_name()));
    }
    found
}
