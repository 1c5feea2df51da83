//! The repairs that an expert would try before a wider type or a looser limit.
//!
//! Each is an edit of a `draft`. It is shown only if it keeps the function's real value on the calls
//! that were `fine`, and the whole contract then passes.

mod draft;
mod fine;
mod guards;
mod identities;
mod scale;
mod shift;
pub(crate) mod widening;

use crate::arithmetic::model::Model;
use crate::arithmetic::trace::Trace;
use crate::explain::advisor::Advisor;
use crate::{Program, Question};
use draft::Draft;
use fine::FineCalls;
use probfp_runtime::Op;

/// A broken limit, and what is known of its cause.
pub(crate) struct Fault<'a> {
    pub model: &'a Model<'a>,
    pub question: Question,
    /// The step to blame.
    pub step: usize,
    /// Calls that break the limit.
    pub calls: &'a [Vec<f64>],
}

/// An edited program, and the words after "it passes".
struct Repair {
    draft: Draft,
    words: String,
}

/// Each kind gives its candidates, the least change first.
const KINDS: [fn(&Fault) -> Vec<Repair>; 6] = [
    guards::clamp,
    guards::epsilon,
    identities::all,
    shift::by_maximum,
    guards::floor,
    scale::by_power_of_two,
];

/// The first repair that is confirmed, as a help line, unless one was given before.
pub(crate) fn find(advisor: &mut Advisor, fault: &Fault) -> Option<String> {
    let found = first_confirmed(&mut advisor.for_repairs()?, fault);
    advisor.is_repaired = found.is_some();
    found
}

fn first_confirmed(advisor: &mut Advisor, fault: &Fault) -> Option<String> {
    let (mut fine, limits) = (None, advisor.contract.limits());
    KINDS
        .iter()
        .flat_map(|kind| kind(fault))
        .find_map(|Repair { draft, words }| {
            let program = draft.finish()?;
            let repaired = Model::new(&program, fault.model.exact_inputs);
            let fine = fine.get_or_insert_with(|| {
                advisor.spend(|allowance| FineCalls::sample(fault, allowance))
            });
            (fault.is_cured_in(&repaired) && fine.are_kept_by(&repaired)).then_some(())?;
            advisor
                .passes(&repaired, &limits)
                .map(|_| format!("it passes {words}"))
        })
}

impl Fault<'_> {
    fn program(&self) -> &Program {
        self.model.program
    }

    /// Whether none of its calls has the event any more. That says nothing of an error.
    fn is_cured_in(&self, model: &Model) -> bool {
        self.calls.iter().all(|draws| {
            let trace = Trace::new(&model.tape, draws);
            match self.question.event() {
                Some(event) => trace.first(event).is_none(),
                None => !model
                    .outputs
                    .iter()
                    .any(|&step| trace.values[step].is_nan() && trace.runs(step)),
            }
        })
    }

    /// The steps of the function that apply `op` to something that varies.
    fn steps_of(&self, op: Op) -> impl Iterator<Item = usize> {
        let steps = &self.model.tape.steps;
        (0..steps.len()).filter(move |&step| {
            steps[step].op() == op && steps[step].has_events && steps[step].constant.is_none()
        })
    }

    /// The steps that do what the blamed one does, in other passes of a loop or calls of a helper.
    fn alike(&self) -> impl Iterator<Item = usize> {
        let site = |step: usize| self.program().nodes[step].site;
        self.steps_of(self.model.tape.steps[self.step].op())
            .filter(move |&step| site(step) == site(self.step))
    }

    /// An operand as it was written: `half`'s methods convert on their way in and out.
    fn operand(&self, step: usize, position: usize) -> usize {
        let (steps, nodes) = (&self.model.tape.steps, &self.program().nodes);
        let operand = steps[step].operands[position];
        let inner = steps[operand].operands[0];
        let is_implied = [step, inner]
            .iter()
            .any(|&beside| nodes[beside].site == nodes[operand].site);
        if steps[operand].op() == Op::Cast && is_implied {
            inner
        } else {
            operand
        }
    }
}
