//! The `prob_range` attribute. Depend on the crate `probfp`, which re-exports and documents it.
//!
//! `probfp-syntax` lowers the function and `probfp-core` decides its contract, through the `cache`.
//! `expand` then emits the function with its `diagnostics`, its `rustdoc` and its generated test.

mod cache;
mod data_files;
mod diagnostics;
mod expand;
mod host;
mod item;
mod rustdoc;

use proc_macro::TokenStream;

/// Fails the build when a function will probably overflow, give NaN or leave its range.
#[proc_macro_attribute]
pub fn prob_range(arguments: TokenStream, item: TokenStream) -> TokenStream {
    // The editor expands on every keystroke, and gets its diagnostics from `cargo check`.
    if host::is_rust_analyzer() {
        return item;
    }
    expand::expand(arguments.into(), item.into()).into()
}
