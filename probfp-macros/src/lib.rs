//! The `prob_range` attribute. Depend on the crate `probfp`, which re-exports and documents it.
//!
//! `probfp-syntax` lowers the function and `probfp-core` decides its contract, through the `cache`.
//! `expand` then emits the function with its `diagnostics`, its `rustdoc` and its generated test.
//! In another `mode` it stays `unchecked`.

mod cache;
mod data_files;
mod diagnostics;
mod expand;
mod host;
mod item;
mod mode;
mod rustdoc;
mod unchecked;

use mode::Mode;
use proc_macro::TokenStream;
use proc_macro2::Span;

/// Fails the build when a function will probably overflow, give NaN or leave its range.
#[proc_macro_attribute]
pub fn prob_range(arguments: TokenStream, item: TokenStream) -> TokenStream {
    // The editor expands on every keystroke, and gets its diagnostics from `cargo check`.
    if host::is_rust_analyzer() {
        return item;
    }
    let (arguments, item) = (arguments.into(), item.into());
    let expansion = match Mode::of_this_build() {
        Ok(Mode::Check) => expand::expand(arguments, item),
        Ok(Mode::Skip) => unchecked::expand(arguments, item, None),
        Ok(Mode::Record(folder)) => unchecked::expand(arguments, item, Some(&folder)),
        Err(message) => {
            let error = diagnostics::error((Span::call_site(), Span::call_site()), &message);
            quote::quote!(#item #error)
        }
    };
    expansion.into()
}
