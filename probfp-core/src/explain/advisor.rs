//! Tries out what a message is about to suggest, within a budget of its own.

use crate::arithmetic::batch::Watch;
use crate::arithmetic::model::Model;
use crate::decide::{Analysis, budget};
use crate::methods::goal::Goal;
use crate::methods::sampling::Sampling;
use crate::{Contract, Method, Question};

/// How closely a probability that is shown gets enclosed. Its estimate is several times closer.
pub(crate) const SHOWN_TOLERANCE: f64 = 0.3;

/// The parts of a limit at which quantiles are read: the estimate, and then candidates to suggest.
pub(crate) const TAIL_SHARES: [f64; 4] = [1.0, 0.7, 0.3, 0.05];

/// The part of the budget for the repairs of one problem.
const REPAIR_SHARE: f64 = 0.4;

/// The work that all figures and advice beyond the verdict may take.
pub(crate) struct Advisor<'a> {
    pub model: &'a Model<'a>,
    pub contract: &'a Contract,
    left: u64,
    /// Whether a repair has been found. One mends the whole contract.
    pub is_repaired: bool,
}

impl<'a> Advisor<'a> {
    /// An advisor with `share` of the contract's budget.
    pub fn new(model: &'a Model<'a>, contract: &'a Contract, share: f64) -> Self {
        Self {
            model,
            contract,
            left: budget(contract, share),
            is_repaired: false,
        }
    }

    /// Runs a task that may use a quarter of the work that is left, and says how much it did.
    pub fn spend<T>(&mut self, task: impl FnOnce(u64) -> (T, u64)) -> T {
        let (result, work) = task(self.left / 4);
        self.left = self.left.saturating_sub(work);
        result
    }

    /// An advisor with a budget of its own for repairs, unless one is known.
    pub fn for_repairs(&self) -> Option<Self> {
        (!self.is_repaired).then(|| Self::new(self.model, self.contract, REPAIR_SHARE))
    }

    /// Finds an event's probability for its own sake.
    pub fn measure(&mut self, question: Question) -> Analysis<'a> {
        /// Probabilities under this are not told apart.
        const NEGLIGIBLE: f64 = 1e-15;
        let mut analysis = Analysis::new(self.model, [(question, NEGLIGIBLE)]);
        self.spend(|allowance| ((), analysis.measure(SHOWN_TOLERANCE / 2.0, allowance)));
        analysis
    }

    /// The method by which `model` keeps all these limits, if it is found to.
    ///
    /// It has a small part of a build's budget, so what passes here passes there with room to spare.
    pub fn passes(&mut self, model: &Model, limits: &[(Question, f64)]) -> Option<Method> {
        self.spend(|allowance| {
            let mut analysis = Analysis::new(model, limits.iter().copied());
            analysis.decide_verdict(allowance);
            let method = analysis
                .goals
                .iter()
                .map(|goal| goal.known.method)
                .max()
                .unwrap_or(Method::Proved);
            (
                analysis.goals.iter().all(Goal::is_kept).then_some(method),
                analysis.spent,
            )
        })
    }

    /// The first of [`TAIL_SHARES`] that is worth trying for a limit: the tightest that sampling can
    /// confirm, or the second where it can confirm none and other methods must.
    pub fn first_share(&self, limit: f64, watch: Watch) -> usize {
        let sampling = Sampling::new(self.model);
        let is_affordable = |&share: &usize| {
            sampling.work_to_keep(TAIL_SHARES[share] * limit, limit, watch) < self.left as f64 / 8.0
        };
        (1..TAIL_SHARES.len()).find(is_affordable).unwrap_or(2)
    }

    /// The first of some ascending candidates for which the question and limit from `ask` pass.
    pub fn first_passing(
        &mut self,
        candidates: impl IntoIterator<Item = f64>,
        ask: impl Fn(f64) -> (Question, f64),
    ) -> Option<(f64, Method)> {
        let mut tried = None;
        let mut fresh = candidates.into_iter().filter(|&candidate| {
            let is_fresh = !candidate.is_nan() && tried < Some(candidate);
            tried = if is_fresh { Some(candidate) } else { tried };
            is_fresh
        });
        fresh.find_map(|candidate| Some((candidate, self.passes(self.model, &[ask(candidate)])?)))
    }
}
