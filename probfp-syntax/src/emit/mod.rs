//! Writes the Rust that the macro adds: the generated test, the recorder of arguments, and assertions
//! where the source is unknown.
//!
//! It is written as text, with `$probfp` for the path of that crate, since tokens cannot leave the
//! worker thread.

mod arguments;
mod assertions;
mod graph;
mod harness;
mod layout;
mod names;
mod recorder;
mod results;
mod test;

pub use assertions::assertions;
pub use harness::{Tested, test_function, test_name};
pub use layout::{Kind, Layout, Series, Target};
pub use names::Names;
pub use recorder::{PARAMETER, Recorder};
pub use test::TestSource;

/// Printed code, or what keeps it from being printed.
type Printed = Result<String, String>;

fn joined<T>(items: impl IntoIterator<Item = T>, mut print: impl FnMut(T) -> Printed) -> Printed {
    items
        .into_iter()
        .try_fold(String::new(), |text, item| Ok(text + &print(item)? + ", "))
}
