//! The message for limits that stay open because of calls whose course the analysis cannot know.

use super::limit_text;
use crate::arithmetic::batch::{Batch, Collector, Doubted, Reference, Watch};
use crate::arithmetic::interval::Enclosure;
use crate::arithmetic::model::Model;
use crate::arithmetic::trace::Trace;
use crate::explain::advisor::Advisor;
use crate::explain::wording::{self, frequency, grouped};
use crate::methods::cuts::central_box;
use crate::methods::goal::Goal;
use crate::methods::sampling::Sampling;
use crate::{Blame, Doubt, GivenUp, Problem, Question, Site};

/// Doubts that take this part of a limit are why it is open.
const TELLING_SHARE: f64 = 0.25;
/// The calls in doubt that are enough for a figure.
const TELLING_CALLS: f64 = 100.0;

/// One problem for all those of the undecided `goals` that doubts keep open. It takes them out.
pub(super) fn problem(advisor: &mut Advisor, goals: &mut Vec<&Goal>) -> Option<Problem> {
    let model = advisor.model;
    let least = goals.iter().map(|goal| goal.limit).reduce(f64::min)?;
    if !model.has_doubts() {
        return None;
    }
    let seen = advisor.spend(|allowance| Seen::sample(model, least, allowance));
    let mut trusting = model.program.clone();
    let has_unread = trusting.unread.take().is_some();
    let trusting = Model::new(&trusting, model.exact_inputs);
    let mut is_explained = |goal: &&Goal| {
        seen.share() > TELLING_SHARE * goal.limit
            || (has_unread
                && advisor
                    .passes(&trusting, &[(goal.question, goal.limit)])
                    .is_some())
    };
    let (explained, others): (Vec<&Goal>, _) = goals.iter().partition(|goal| is_explained(goal));
    let strictest = explained
        .into_iter()
        .min_by(|a, b| a.limit.total_cmp(&b.limit))?;
    let (site, cause, help) = match seen.cause(model) {
        Some(cause) => cause,
        None => given_up(suspect(model, strictest.limit)?),
    };
    *goals = others;

    let often = match seen.calls {
        0 => format!(
            "it was seen in none of {} calls, which is too few to rule it out",
            grouped(seen.trials)
        ),
        1..10 => format!(
            "it was seen in {} of {} calls",
            seen.calls,
            grouped(seen.trials)
        ),
        _ => format!("that happens {} (sampled)", frequency(seen.share())),
    };
    let limit = match strictest.question.event().is_some() || strictest.question == Question::Nan {
        true => limit_text(advisor.contract, strictest),
        false => format!(
            "confidence {} allows {}",
            advisor.contract.confidence,
            wording::limit(strictest.limit)
        ),
    };
    Some(Problem {
        blame: Blame::Site(site),
        headline: format!(
            "cannot tell whether `{}` keeps its contract: {cause}",
            model.program.name
        ),
        notes: vec![
            often,
            format!("such calls count against every limit, and {limit}"),
        ],
        helps: vec![help.to_owned()],
    })
}

/// Where a doubt arises, what it is, and the way out.
type Cause = (Site, &'static str, &'static str);

fn given_up(place: &GivenUp) -> Cause {
    match place.reason {
        Doubt::UnfinishedLoop => (
            place.site,
            "this loop or recursion may still be running where the analysis stops following it",
            "limit the number of passes, or bound the inputs that prolong it with `.truncate(a, b)`",
        ),
        Doubt::Undefined => (
            place.site,
            "this may reach outside its slice, which is undefined behaviour",
            "check the index, or bound the inputs that it grows with",
        ),
        Doubt::Unread => (
            place.site,
            "a rare branch here holds code that the analysis cannot read",
            "keep the inputs out of it with `.truncate(a, b)`, or add `analysis = false`",
        ),
        Doubt::LargeInteger => (
            place.site,
            "this integer may pass 2^53, beyond which the analysis cannot follow it",
            "use a narrower integer type, or bound the inputs that it grows with",
        ),
    }
}

/// The first place of giving up that intervals cannot rule out.
fn suspect<'a>(model: &Model<'a>, limit: f64) -> Option<&'a GivenUp> {
    let mut enclosure = Enclosure::new(&model.tape);
    enclosure.run(&central_box(model, TELLING_SHARE * limit).0);
    let places = &model.program.given_up;
    let is_possible = |place: &&GivenUp| enclosure.values[place.guard.index()].hi == 1.0;
    places.iter().find(is_possible).or(places.first())
}

/// The calls in doubt among some ordinary ones.
#[derive(Clone, Default)]
struct Seen {
    trials: u64,
    calls: u64,
    /// The earliest, with its batch.
    first: Option<(u64, Doubted)>,
}

impl Seen {
    fn sample(model: &Model, limit: f64, allowance: u64) -> (Self, u64) {
        let sampling = Sampling::new(model);
        let runner = sampling.runner(Watch::default());
        let most = runner.batches_for(TELLING_CALLS / limit, allowance);
        let (mut seen, mut spent, mut done) = (Self::default(), 0, 0);
        while done < most && (seen.calls as f64) < 4.0 * TELLING_CALLS {
            let end = most.min(4 * done + 1);
            let (more, work) = runner.run(done..end, Self::default());
            seen.merge(more);
            (spent, done) = (spent + work, end);
        }
        (seen, spent)
    }

    fn share(&self) -> f64 {
        self.calls as f64 / self.trials.max(1) as f64
    }

    fn cause(&self, model: &Model) -> Option<Cause> {
        let (batch, Doubted { lane, step }) = self.first?;
        let draws = Sampling::new(model)
            .runner(Watch::default())
            .replay(&[(batch, lane)], 1)
            .pop()?;
        let trace = Trace::new(&model.tape, &draws);
        if !model.describes(&trace) {
            let mut places = model.program.given_up.iter();
            return places
                .find(|place| trace.values[place.guard.index()] != 0.0)
                .map(given_up);
        }
        let ([a, b, _], site) = (trace.operands(step), model.program.nodes[step].site);
        Some(if model.tape.steps[step].op().is_open(a, b) {
            (
                site,
                "this depends on the sign or the bits of a NaN, which differ between platforms and builds",
                "deal with the NaN before this, or keep it from arising",
            )
        } else {
            (
                site,
                "this depends on the sign of the `min` or `max` of two zeros, which may be either",
                "adding `0.0` to the result of `min` or `max` makes its zero positive",
            )
        })
    }
}

impl Collector for Seen {
    fn collect(&mut self, number: u64, batch: &Batch, _: Option<&Reference>) {
        let mut doubted = batch.doubted.iter().filter(|call| batch.counts(call.lane));
        self.merge(Self {
            trials: batch.trials(),
            calls: doubted.clone().count() as u64,
            first: doubted.next().map(|&call| (number, call)),
        });
    }

    fn merge(&mut self, other: Self) {
        self.trials += other.trials;
        self.calls += other.calls;
        self.first = self.first.into_iter().chain(other.first).min();
    }
}
