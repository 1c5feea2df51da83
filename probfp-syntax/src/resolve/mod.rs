//! Crates, modules and names, as this compilation has them. It knows no types.
//!
//! Every question is answered with an item, with "there is none", or with a refusal: something
//! that cannot be read never gives way to the next best candidate. Files are read and macros
//! expanded only as questions reach them.

mod attributes;
mod cfg;
mod crates;
mod expand;
mod imports;
mod index;
mod item;
mod lookup;
mod members;
mod models;
mod modules;
mod preludes;
mod scope;
mod unread;
mod visibility;
mod vocabulary;
mod walk;

pub use crates::{Crate, forget_crates};
pub use expand::Macro;
pub use item::{Item, Link};
pub use lookup::{Namespace, Target};
pub use models::Model;
pub use preludes::primitive;
pub use scope::Scope;
pub use unread::{Role, Writing};
pub use walk::Trail;
