//! When to stop unrolling a loop that only data ends.
//!
//! The calls that are still running then are charged to every bound, so stopping early costs
//! sharpness and never soundness.

/// The passes of one loop so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Unrolling {
    /// How many there are.
    pub passes: usize,
    /// Those of them that hardly any call makes.
    rare_passes: usize,
}

impl Unrolling {
    /// The most passes of a loop that data could have ended.
    pub const MOST_PASSES: usize = 1 << 14;

    /// Whether to unroll the latest pass, given whether it [`is_rare`](super::Builder::is_rare).
    pub fn goes_on(&mut self, is_rare: bool) -> bool {
        self.rare_passes += usize::from(is_rare);
        // The margin takes the chance far below what the pilot calls can show.
        self.rare_passes <= 2 + (self.passes - self.rare_passes).min(256) / 2
    }
}
