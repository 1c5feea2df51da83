//! The function without its analysis and its test: as it is, or writing down its arguments.

use crate::item::Item;
use probfp_syntax::{Invocation, Recording};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::ToTokens;
use std::path::Path;

/// With a `folder`, each call is recorded there.
pub fn expand(arguments: TokenStream, item: TokenStream, folder: Option<&Path>) -> TokenStream {
    let has_reference = arguments.to_string().contains("reference");
    let read = || Invocation::new(arguments, item.clone()).recording();
    let Some((recording, name)) = (folder.is_some() || has_reference).then(read).flatten() else {
        return item;
    };
    let mut item = Item::new(item);
    item.nest(recording.use_of_reference());
    if let Some(folder) = folder {
        let (file, position) = name.unwrap_or_default();
        let prologue = recording.prologue(
            &folder.to_string_lossy(),
            &recording.identity(&file, position.line),
        );
        item.nest(with_parameters(prologue, &item));
    }
    item.into_token_stream()
}

fn with_parameters(tokens: TokenStream, item: &Item) -> TokenStream {
    let replace = |token: TokenTree| match &token {
        TokenTree::Group(group) => {
            Group::new(group.delimiter(), with_parameters(group.stream(), item)).into()
        }
        TokenTree::Ident(word) => {
            let own = word
                .to_string()
                .strip_prefix(Recording::PARAMETER)
                .and_then(|name| item.parameter(name));
            own.map_or(token, TokenTree::from)
        }
        _ => token,
    };
    tokens.into_iter().map(replace).collect()
}
