//! Tokens that make the compiler report a message at a place.
//!
//! Stable Rust cannot join spans. But the compiler marks a construct from its first token to its
//! last, so these are given the spans of the first and last token to blame.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// An error, valid wherever an item or an associated item is.
pub fn error((start, end): (Span, Span), message: &str) -> TokenStream {
    // In 2015 a leading `::` means the user's crate.
    let name = match probfp_cargo::Crate::compiling().map(|krate| krate.edition()) {
        Some(2015) => quote_spanned!(start=> core::compile_error!),
        _ => quote_spanned!(start=> ::core::compile_error!),
    };
    let arguments = quote_spanned!(end=> { #message });
    quote!(#name #arguments)
}

/// A warning, as an item. Deprecation is the one lint through which a stable macro can speak.
///
/// It shows even where the crate allows deprecated code, unless `allowances` turn it off.
pub fn warning((start, end): (Span, Span), message: &str, allowances: &TokenStream) -> TokenStream {
    let value = quote_spanned!(start=> PROB_RANGE.);
    let field = quote_spanned!(end=> warning);
    quote! {
        #[warn(deprecated)]
        #allowances
        const _: () = {
            struct Contract {
                #[deprecated = #message]
                warning: (),
            }
            #[allow(deprecated)]
            const PROB_RANGE: Contract = Contract { warning: () };
            #value #field
        };
    }
}
