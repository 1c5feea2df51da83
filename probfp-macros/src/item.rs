//! The annotated function as tokens, to which documentation and inner items can be added.
//!
//! It is never parsed: only its leading attributes and its last group are told apart.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};

pub struct Item {
    /// `#` and `[…]` by turns.
    attributes: Vec<TokenTree>,
    rest: Vec<TokenTree>,
}

impl Item {
    pub fn new(tokens: TokenStream) -> Self {
        let mut attributes: Vec<_> = tokens.into_iter().collect();
        // `macro_rules!` wraps an `$item` in an invisible group.
        if let [TokenTree::Group(whole)] = &attributes[..] {
            return Self::new(whole.stream());
        }
        let count = attributes
            .chunks(2)
            .take_while(|pair| is_punct(&pair[0], '#'))
            .count();
        let rest = attributes.split_off(2 * count);
        Self { attributes, rest }
    }

    /// Its `#[allow(…)]` attributes.
    pub fn allowances(&self) -> TokenStream {
        let is_allow = |pair: &&[TokenTree]| match &pair[1] {
            TokenTree::Group(group) => {
                let name = group.stream().into_iter().next();
                matches!(name, Some(TokenTree::Ident(name)) if name == "allow")
            }
            _ => false,
        };
        self.attributes
            .chunks(2)
            .filter(is_allow)
            .flatten()
            .cloned()
            .collect()
    }

    /// The first token of this name among its parameters, which has the hygiene that its body needs.
    pub fn parameter(&self, name: &str) -> Option<Ident> {
        fn find(tokens: TokenStream, name: &str) -> Option<Ident> {
            tokens.into_iter().find_map(|token| match token {
                TokenTree::Ident(word) if word.to_string().trim_start_matches("r#") == name => {
                    Some(word)
                }
                TokenTree::Group(group) => find(group.stream(), name),
                _ => None,
            })
        }
        self.rest.iter().find_map(|token| match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => {
                find(group.stream(), name)
            }
            _ => None,
        })
    }

    /// Adds attributes after its own.
    pub fn push_attributes(&mut self, attributes: TokenStream) {
        self.attributes.extend(attributes);
    }

    /// The same signature, for a body that would overflow the compiler's stack.
    pub fn without_body(mut self) -> Self {
        if let Some(body @ TokenTree::Group(_)) = self.rest.last_mut() {
            *body = Group::new(Delimiter::Brace, quote!(loop {})).into();
        }
        self.push_attributes(quote!(#[allow(unused)]));
        self
    }

    /// Puts items at the start of its body.
    pub fn nest(&mut self, items: TokenStream) {
        if let Some(TokenTree::Group(body)) = self.rest.last_mut()
            && !items.is_empty()
        {
            *body = with_items(body, items);
        }
    }
}

impl ToTokens for Item {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.append_all(self.attributes.iter().chain(&self.rest));
    }
}

fn is_punct(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}

/// rustc forgets the invisible brackets around an `$e:expr` once the stream that holds them is taken apart, so the body's stays whole.
fn with_items(body: &Group, items: TokenStream) -> Group {
    let tokens: Vec<_> = body.stream().into_iter().collect();
    if let (Delimiter::None, [TokenTree::Group(block)]) = (body.delimiter(), &tokens[..]) {
        return with_items(block, items);
    }
    let is_inner_attribute =
        |three: &&[TokenTree]| is_punct(&three[0], '#') && is_punct(&three[1], '!');
    let (attributes, rest) = tokens.split_at(
        3 * tokens
            .chunks_exact(3)
            .take_while(is_inner_attribute)
            .count(),
    );
    let is_fragment = |token: &TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::None);
    let rest = match attributes {
        [] => body.stream(),
        _ if rest.iter().any(is_fragment) => {
            quote!(#[allow(unused_braces, clippy::duplicated_attributes)] #body)
        }
        _ => quote!(#(#rest)*),
    };
    let mut group = Group::new(
        Delimiter::Brace,
        TokenStream::from_iter([quote!(#(#attributes)*), items, rest]),
    );
    group.set_span(body.span());
    group
}
