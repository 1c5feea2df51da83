//! The function that `reference` names, as a function of the annotated one's arguments.

use super::Arguments;
use crate::check;
use crate::eval::{Instance, concrete, types};
use crate::resolve::Item;
use crate::syntax::Parser;
use crate::text::{Delimiter, Extent, File, Refusal, Result, Token, Tokens, keep, keep_all};
use crate::tree::Kind;
use crate::types::{Head, Site, Ty};

#[derive(Clone, Copy)]
pub struct Reference {
    pub at: Extent,
    /// Its call, on a variable `__given{index}` for each argument.
    pub call: Tokens,
}

impl Reference {
    pub fn new(written: Tokens, parameters: usize) -> Result<Self> {
        let at = written[0].at.to(written[written.len() - 1].at);
        let each = |part: &dyn Fn(usize) -> String| {
            (0..parameters)
                .map(|index| part(index) + ", ")
                .collect::<String>()
        };
        let (names, types) = (each(&given_name), each(&|index| format!("A{index}")));
        let lexed = |text: String| {
            File::of_text(text.leak())
                .tokens()
                .map(|tokens| placed(tokens, at))
        };
        let arguments = |last: &[Token]| {
            Ok::<_, Refusal>(Token::around(
                Delimiter::Parenthesis,
                keep_all([&lexed(names.clone())?, last].concat()),
                at,
            ))
        };
        if !matches!(written[0].bare().text, "|" | "||" | "move") {
            return Ok(Self {
                at,
                call: keep_all([written, &[arguments(&[])?]].concat()),
            });
        }
        // Through a bound, a closure learns the types of its parameters.
        let declared = each(&|index| format!("{}: A{index}", given_name(index)));
        let start = lexed(format!(
            "fn __apply<{types}R>({declared}function: impl FnOnce({types}) -> R) -> R {{ function({names}) }} __apply"
        ))?;
        let block = Token::around(
            Delimiter::Brace,
            keep_all([start, vec![arguments(written)?]].concat()),
            at,
        );
        Ok(Self {
            at,
            call: keep_all(vec![block]),
        })
    }

    /// It as a body, with the type of its result.
    pub fn instance(
        self,
        function: &'static Item,
        arguments: &Arguments,
    ) -> Result<(&'static Instance, Ty)> {
        let call = keep(Parser::new(self.call, self.at, function.krate()).whole(Parser::expr)?);
        let names: Vec<_> = arguments
            .parameters
            .iter()
            .enumerate()
            .map(|(index, &(ty, _))| (&*given_name(index).leak(), Some(ty)))
            .collect();
        let body = check::argument(
            types(),
            Site::of(function),
            &arguments.generics,
            call,
            None,
            &names,
        );
        body.blockers
            .iter()
            .cloned()
            .reduce(Refusal::and)
            .map_or(Ok(()), Err)?;
        let instance = Instance::new(body, arguments.generics.clone(), function.krate());
        if let Kind::Call(callee, _) = body.value.kind
            && let Head::Function(item) = instance.ty(callee).head
        {
            let generics = instance.ty(callee).arguments;
            let inputs = types()
                .inputs(item)
                .iter()
                .map(|input| concrete(input.with(generics), function.krate()));
            let mut pairs = inputs
                .zip(&arguments.parameters)
                .map(|(input, (own, _))| (input, *own));
            if let Some((input, own)) =
                pairs.find(|(input, own)| numbers_in(*input) != numbers_in(*own))
            {
                return Err(self.at.refuse(format!("the reference takes a `{input}` where the function takes a `{own}`"))
                    .remedy("convert the arguments in a closure, as in `reference = |x| exact(x.into())`"));
            }
        }
        Ok((instance, instance.ty(body.value.typed)))
    }
}

/// The variable that holds an argument.
pub fn given_name(index: usize) -> String {
    format!("__given{index}")
}

/// The number types within a type, which no coercion changes.
fn numbers_in(ty: Ty) -> Vec<Ty> {
    ty.parts()
        .filter(|part| part.is_one_float() || matches!(part.head, Head::Int(_)))
        .collect()
}

/// The same tokens, as if they were written at one place.
fn placed(tokens: Tokens, at: Extent) -> Vec<Token> {
    let moved = |token: &Token| match token.group() {
        Some(group) => Token::around(group.delimiter, keep_all(placed(group.tokens(), at)), at),
        None => Token { at, ..*token },
    };
    tokens.iter().map(moved).collect()
}
