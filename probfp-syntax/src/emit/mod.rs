//! Writes the Rust that the macro adds: compile-time assertions and the generated test.
//!
//! It is written as text, with `$probfp` for the path of that crate, since tokens cannot leave the
//! worker thread.

mod assertions;
mod graph;
mod harness;
mod test;

pub use assertions::assertions;
pub use harness::test_source;
pub use test::TestSource;

use proc_macro2::TokenStream;

/// Printed code, or what keeps it from being printed.
type Printed = Result<String, &'static str>;

fn tokens(text: &str, probfp: &TokenStream) -> TokenStream {
    let text = text.replace("$probfp", &probfp.to_string());
    // `proc_macro2` would lex it twice, once unoptimised.
    let tokens = match proc_macro::is_available() {
        true => text
            .parse::<proc_macro::TokenStream>()
            .ok()
            .map(TokenStream::from),
        false => text.parse().ok(),
    };
    tokens.unwrap_or_else(
        || quote::quote!(::core::compile_error!("internal error: probfp wrote invalid code");),
    )
}

fn joined<T>(items: impl IntoIterator<Item = T>, mut print: impl FnMut(T) -> Printed) -> Printed {
    items
        .into_iter()
        .try_fold(String::new(), |text, item| Ok(text + &print(item)? + ", "))
}
