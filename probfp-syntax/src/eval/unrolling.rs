//! Counts the passes of a loop that only data ends.

use super::value::Truth;
use super::{Flow, Machine};
use crate::limits::UNCERTAIN_ITERATIONS;
use probfp_core::{Doubt, Unrolling};

/// The passes that a loop with a counter gets to end on its own, which leaves nothing to charge.
const PATIENCE: usize = 1024;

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
        if unrolling.goes_on(self.is_rare(condition)?) {
            return Ok(true);
        }
        self.give_up(condition, Doubt::UnfinishedLoop)
            .map(|()| false)
    }
}
