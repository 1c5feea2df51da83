//! The methods that bound a question's probability. Each is sound on its own.

pub(crate) mod cuts;
pub(crate) mod density;
pub(crate) mod goal;
pub(crate) mod sampling;
pub(crate) mod subdivision;
