//! What the compiler is given for a crate and for its dependencies.
//!
//! A [`Crate`] answers from one of three sources: this process's command line (`compiling`), the
//! files that cargo leaves beside a dependency (`built`), or any other [`Build`]. It reads no Rust,
//! does no work before it is asked, and says so where it cannot know.
//!
//! This crate is an implementation detail of `probfp` and `probfp-cli`, with no stable interface.

mod alone;
mod built;
mod compiling;
mod document;
mod flags;
mod krate;
mod profiles;
mod target;

pub use flags::Flags;
pub use krate::{Build, Crate, Dependency, Identity, parse_version};
pub use profiles::Profiles;
pub use target::Cfg;
