//! The entry points, with the ranges, profiles, messages and advice that go with a verdict.
//! Nothing here changes one.

pub(crate) mod advisor;
pub(crate) mod message;
pub(crate) mod profile;
pub(crate) mod quantiles;
pub(crate) mod range;
pub(crate) mod repair;
pub(crate) mod shares;
pub(crate) mod verdict;
pub mod wording;
