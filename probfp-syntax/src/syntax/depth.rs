//! Measures tokens before they are parsed, which bounds the recursion of every later stage.

use crate::limits::{CHAIN, ITEM_TOKENS, NESTING};
use crate::text::{Kind, Result, Token, Tokens};

/// What a level of the parser's recursion costs, in links of a left-to-right chain.
const RECURSION: usize = 8;

/// Refuses tokens that nest too deeply, chain too far or are too many.
pub fn measure(tokens: Tokens) -> Result<()> {
    measure_group(tokens, 0, &mut 0).map(drop)
}

/// An upper bound on the depth of the syntax tree of one bracket's contents.
fn measure_group(tokens: Tokens, nesting: usize, count: &mut usize) -> Result<usize> {
    let mut run = Run::default();
    let mut deepest = 0;
    for token in tokens {
        *count += 1;
        if *count > ITEM_TOKENS {
            return Err(token
                .at
                .refuse(format!("this item has more than {ITEM_TOKENS} tokens")));
        }
        run.add(token);
        if let Kind::Group(group) = token.kind {
            // Macros can nest what the lexer could not.
            if nesting >= 4 * NESTING {
                return Err(token.at.refuse("macros nest brackets too deeply here"));
            }
            run.inner = run
                .inner
                .max(measure_group(group.tokens(), nesting + 1, count)? + RECURSION);
        }
        if run.links + run.open + run.inner > deepest {
            deepest = run.links + run.open + run.inner;
        }
        if deepest > CHAIN {
            let message =
                format!("this expression chains more than {CHAIN} operations, or nests as deeply");
            return Err(token
                .at
                .refuse(message)
                .help("split it into statements, or loop over an array"));
        }
    }
    Ok(deepest)
}

/// The tokens since the last separator.
#[derive(Default)]
struct Run {
    links: usize,
    /// The cost of `<` and `|`, which may stay open across a comma.
    open: usize,
    /// The depth of the deepest bracket in the run.
    inner: usize,
    follows_operator: bool,
    follows_block: bool,
}

impl Run {
    fn add(&mut self, token: &Token) {
        let (follows_operator, follows_block) = (self.follows_operator, self.follows_block);
        (self.follows_operator, self.follows_block) = (false, false);
        match token.kind {
            Kind::Symbol => {
                match token.text.as_bytes() {
                    b";" => *self = Self::default(),
                    b"," => (self.links, self.inner) = (0, 0),
                    b":" | b"::" => {}
                    b"<<" | b"||" if !follows_operator => self.open += 1,
                    b"<" | b"<<" | b"|" | b"||" => self.open += RECURSION,
                    [.., b'=' | b'@'] => self.links += RECURSION,
                    symbol if follows_operator => self.links += RECURSION * symbol.len(),
                    _ => self.links += 1,
                }
                self.follows_operator = !token.is(",") || self.open > 0;
            }
            Kind::Word | Kind::RawWord => {
                if follows_block && !token.is("else") && !token.is("as") {
                    (self.links, self.inner) = (0, 0);
                }
                match token.text.as_bytes() {
                    b"async" | b"break" | b"dyn" | b"fn" | b"for" | b"if" | b"impl" | b"match"
                    | b"return" | b"while" => self.links += RECURSION,
                    b"as" => self.links += 1,
                    b"mut" | b"const" => self.follows_operator = follows_operator,
                    _ => {}
                }
            }
            Kind::Group(_) => {
                self.links += 1;
                self.follows_block = token.is("{");
            }
            Kind::Literal | Kind::Lifetime => {}
        }
    }
}
