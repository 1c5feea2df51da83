//! One module for each command, and for each further form of its output.

mod check;
mod explain;
mod formats;
mod json;
mod record;
mod report;
mod simulate;
mod tune;

pub use check::check;
pub use explain::explain;
pub use formats::formats;
pub use record::record;
pub use report::report;
pub use tune::tune;
