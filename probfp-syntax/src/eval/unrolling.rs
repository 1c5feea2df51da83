//! When to stop unrolling what only data ends.
//!
//! The calls that are still running then are charged to every bound, so stopping early costs
//! sharpness and never soundness.

use super::value::Truth;
use super::{Flow, Machine};
use crate::limits::UNCERTAIN_ITERATIONS;
use probfp_core::Doubt;

/// The passes that a loop with a counter gets to end on its own, which leaves nothing to charge.
const PATIENCE: usize = 1024;

#[derive(Clone, Copy, Default)]
pub struct Unrolling {
    passes: usize,
    /// Those of them that hardly any call makes.
    rare_passes: usize,
}

impl Machine {
    /// Counts a pass that is made where the condition holds, and says whether to unroll it.
    pub(super) fn goes_on(
        &mut self,
        unrolling: &mut Unrolling,
        condition: Truth,
        may_count: bool,
    ) -> Flow<bool> {
        unrolling.passes += 1;
        if unrolling.passes > UNCERTAIN_ITERATIONS {
            return self.refuse(
                format!("some calls make more than {UNCERTAIN_ITERATIONS} passes through this loop, which data ends"),
                "give it a fixed limit, as in `for _ in 0..20 { if done { break; } … }`, or `truncate` the laws",
            );
        }
        if may_count && unrolling.passes < PATIENCE {
            return Ok(true);
        }
        unrolling.rare_passes += usize::from(self.is_rare(condition)?);
        // The margin takes the chance far below what the pilot calls can show.
        if unrolling.rare_passes <= 2 + (unrolling.passes - unrolling.rare_passes).min(256) / 2 {
            return Ok(true);
        }
        self.give_up(condition, Doubt::UnfinishedLoop)
            .map(|()| false)
    }
}
