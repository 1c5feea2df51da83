//! Makes cargo check a crate again when one of its data files changes.

use crate::diagnostics;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::path::PathBuf;

/// Cargo rebuilds a crate when a file that it includes changes. The bytes reach no binary.
pub fn dependencies(files: &[PathBuf]) -> TokenStream {
    let include = |path: &PathBuf| match path.to_str() {
        Some(path) => quote!(
            const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
        ),
        None => diagnostics::error(
            (Span::call_site(), Span::call_site()),
            &format!("the path of {} must be valid Unicode", path.display()),
        ),
    };
    files.iter().map(include).collect()
}
