//! Source text as tokens. It knows no grammar.
//!
//! What the reader builds lasts as long as the process, which is one compilation or one command.
//! So it is [`keep`]t and passed around as `&'static`, as a compiler does with its arena.

mod files;
mod lexer;
mod refusal;
mod table;
mod token;

pub use files::{Extent, File, forget_edited};
pub use lexer::{DOC_TEXT, FRAGMENT_CLOSE, FRAGMENT_OPEN};
pub use refusal::{Refusal, Result};
pub use table::{Address, Table, keep, keep_all};
pub use token::{Delimiter, Expansion, Fragment, Group, Kind, Mark, Token, Tokens, words};
