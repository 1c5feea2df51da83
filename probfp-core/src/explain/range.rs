//! The central range of the result: an estimate, and ends that pass as `output`.

use crate::arithmetic::batch::{Batch, Collector, Reference, Watch};
use crate::arithmetic::interval::{Enclosure, INF, Interval};
use crate::arithmetic::model::Model;
use crate::explain::advisor::{Advisor, TAIL_SHARES};
use crate::explain::wording::{rounded_up, shared_digits};
use crate::methods::cuts::central_box;
use crate::methods::density::{Law, output_laws};
use crate::methods::sampling::{Extremes, Largest, Sampling};
use crate::{Method, Question, Range};
use std::rc::Rc;

/// The samples wanted in each tail.
pub(crate) const TAIL_SAMPLES: f64 = 400.0;
/// With fewer samples than this in a tail, its end is not estimated from them.
pub(crate) const FEWEST_TAIL_SAMPLES: f64 = 3.0;
/// The resolutions at which the density engine is tried.
const RESOLUTIONS: [usize; 2] = [160, 480];
/// The resolution whose ends show how far those have converged.
const COARSE_RESOLUTION: usize = 100;
/// Two resolutions may agree by luck, so an end is never taken to be closer than this part of its enclosure.
const LEAST_MARGIN: f64 = 0.005;
/// How much of the range's width the enclosure of an end may span for its centre to be trusted.
const TRUSTED_WIDTH: f64 = 0.4;
/// The same where a map uses a value twice, since intervals then widen more on one side than the other.
const TRUSTED_WIDTH_WITH_REPEATS: f64 = 0.03;

/// The part of the range's width by which the samples may leave an end open, if it is still to be called known.
const SAMPLED_WIDTH: f64 = 0.25;

/// An end of the range at each of [`TAIL_SHARES`]. The lower end is negated.
type End = [f64; TAIL_SHARES.len()];

/// Both ends, as far as one method shows them.
struct Ends {
    low: End,
    high: End,
    method: Method,
    /// How far they may well be off; `None` if they are just the most extreme samples.
    margins: Option<(f64, f64)>,
}

/// A count of samples with this mean, so many deviations off.
pub(crate) fn unlucky(mean: f64, deviations: f64) -> f64 {
    (mean.sqrt() + deviations / 2.0).max(0.0).powi(2)
}

/// The range at the contract's confidence; `None` if the result has no numbers.
pub(crate) fn range(advisor: &mut Advisor) -> Option<Range> {
    let (model, tail) = (advisor.model, advisor.contract.alpha() / 2.0);
    let mut found = advisor.spend(|allowance| ends(model, tail, allowance));
    advisor.spend(|allowance| ((), converged(model, &mut found, tail, allowance)));
    let Ends {
        low,
        high,
        method: estimator,
        margins,
    } = found;
    let width = high[0] + low[0];
    let certain = outputs_hull(
        model,
        if model.program.assumption.is_some() {
            0.0
        } else {
            tail / 2.0
        },
    );
    if !certain.has_numbers() || (margins.is_some() && low[0] == -INF && high[0] == -INF) {
        return None;
    }
    let digits = 3 + shared_digits(-low[0], high[0]);
    let first = advisor.first_share(tail, Watch::default());
    let candidates = |end: End, certain: f64| -> Vec<f64> {
        let scale = if width.is_finite() && width > 0.0 {
            width
        } else {
            end[0].abs()
        };
        let widened = [0.02, 0.1, 0.5, 2.0].map(|share| end[end.len() - 1] + share * scale);
        let candidates = end[first..]
            .iter()
            .chain(&widened)
            .filter(|&&x| x < certain)
            .chain([&certain]);
        candidates
            .filter(|x| x.is_finite())
            .map(|&x| rounded_up(x, digits))
            .collect()
    };
    let [lower, upper] = passing_ends(
        advisor,
        [candidates(low, -certain.lo), candidates(high, certain.hi)],
        tail,
    );
    let bound = (-lower.0, upper.0);
    let estimate = if margins.is_some() {
        ((-low[0]).max(bound.0), high[0].min(bound.1))
    } else {
        bound
    };
    let method = lower.1.max(upper.1);
    Some(Range {
        estimate,
        margins,
        estimate_method: if margins.is_some() { estimator } else { method },
        bound,
        method,
    })
}

/// The first candidate for each end that passes; the lower ones are negated.
fn passing_ends(
    advisor: &mut Advisor,
    [lows, highs]: [Vec<f64>; 2],
    tail: f64,
) -> [(f64, Method); 2] {
    let (below, above) = (
        |x: f64| (Question::Below(-x), tail),
        |x: f64| (Question::Above(x), tail),
    );
    // The first two usually pass, and together they share their samples.
    if let (Some(&low), Some(&high)) = (lows.first(), highs.first())
        && let Some(method) = advisor.passes(advisor.model, &[below(low), above(high)])
    {
        return [(low, method), (high, method)];
    }
    [
        advisor.first_passing(lows, below),
        advisor.first_passing(highs, above),
    ]
    .map(|end| end.unwrap_or((INF, Method::Proved)))
}

/// The best guess of the range that leaves `tail` on each side.
pub(crate) fn estimate(model: &Model, tail: f64, allowance: u64) -> Option<(f64, f64)> {
    let (
        Ends {
            low, high, margins, ..
        },
        _,
    ) = ends(model, tail, allowance);
    Some((-low[0], high[0])).filter(|(low, high)| margins.is_some() && low <= high)
}

/// An interval that holds every component but for `mass`.
pub(crate) fn outputs_hull(model: &Model, mass: f64) -> Interval {
    let mut enclosure = Enclosure::new(&model.tape);
    enclosure.run(&central_box(model, mass).0);
    if model
        .program
        .unread
        .is_some_and(|node| enclosure.values[node.index()].hi == 1.0)
    {
        return Interval::ANYTHING;
    }
    model.outputs.iter().fold(Interval::EMPTY, |hull, &step| {
        hull.hull(enclosure.values[step])
    })
}

/// The components' laws down to `tail`, if the density engine has them well enough to speak for
/// the tails of mass `judged`, and the work done.
pub(crate) fn trusted_laws(
    model: &Model,
    tail: f64,
    judged: f64,
    allowance: u64,
) -> (Option<Vec<Rc<Law>>>, u64) {
    let mut spent = 0;
    for cells in RESOLUTIONS
        .into_iter()
        .filter(|_| model.program.unread.is_none())
    {
        let Some((laws, work)) = output_laws(model, tail, cells, allowance.saturating_sub(spent))
        else {
            break;
        };
        spent += work;
        let share = if model.plan().has_repeats() {
            TRUSTED_WIDTH_WITH_REPEATS
        } else {
            TRUSTED_WIDTH
        };
        if distinct(&laws).all(|law| is_trusted(law, judged, share)) {
            return (Some(laws), spent);
        }
    }
    (None, spent)
}

/// The laws without the repeats that the elements of an array make.
fn distinct(laws: &[Rc<Law>]) -> impl Iterator<Item = &Law> {
    laws.chunk_by(Rc::ptr_eq).map(|alike| &*alike[0])
}

fn is_trusted(law: &Law, tail: f64, share: f64) -> bool {
    let ends =
        [law.negated(), law.clone()].map(|law| (law.top(tail, |x| x.lo), law.top(tail, |x| x.hi)));
    let width = ends[0].0 + ends[1].0;
    let scale = |inner: f64| {
        if width.is_finite() {
            width
        } else {
            inner.abs()
        }
    };
    ends.iter().all(|&(inner, outer)| {
        inner == outer || ((outer - inner).is_finite() && outer - inner <= share * scale(inner))
    })
}

/// The ends that leave `tail` on each side, and the work done.
fn ends(model: &Model, tail: f64, allowance: u64) -> (Ends, u64) {
    let (laws, spent) = trusted_laws(model, tail, tail, allowance / 2);
    let Some(laws) = laws else {
        let (ends, work) = sampled_ends(model, tail, allowance.saturating_sub(spent));
        return (ends, spent + work);
    };
    let [(low, low_width), (high, high_width)] = computed_ends(model, &laws, tail);
    let ends = Ends {
        low,
        high,
        method: Method::Computed,
        margins: Some((low_width, high_width)),
    };
    (ends, spent)
}

/// Each end by the centres of the laws' cells, with the width of its enclosure.
fn computed_ends(model: &Model, laws: &[Rc<Law>], tail: f64) -> [(End, f64); 2] {
    let mut ends = [([-INF; TAIL_SHARES.len()], Interval::point(-INF)); 2];
    let components: Vec<_> = laws.iter().zip(&model.outputs).collect();
    for &(law, &step) in components
        .chunk_by(|a, b| Rc::ptr_eq(a.0, b.0))
        .map(|alike| &alike[0])
    {
        for ((end, enclosure), law) in ends.iter_mut().zip([law.negated(), Law::clone(law)]) {
            let own = law.estimate_tops(TAIL_SHARES.map(|share| share * tail));
            *end = std::array::from_fn(|share| {
                end[share].max(model.tape.steps[step].rounder.round_extended(own[share]))
            });
            enclosure.lo = enclosure.lo.max(law.top(tail, |x| x.lo));
            enclosure.hi = enclosure.hi.max(law.top(tail, |x| x.hi));
        }
    }
    ends.map(|(end, enclosure)| (end, 0f64.max(enclosure.hi - enclosure.lo)))
}

/// Narrows the margins of computed ends from their enclosures to what a coarser grid changes.
fn converged(model: &Model, ends: &mut Ends, tail: f64, allowance: u64) -> u64 {
    let (Method::Computed, Some(widths)) = (ends.method, ends.margins) else {
        return 0;
    };
    let Some((laws, work)) = output_laws(model, tail, COARSE_RESOLUTION, allowance) else {
        return 0;
    };
    let [(low, _), (high, _)] = computed_ends(model, &laws, tail);
    let margin = |end: f64, coarse: f64, width: f64| match width < end.abs() {
        true => (end - coarse).abs().max(LEAST_MARGIN * width).min(width),
        // An enclosure that reaches zero does not even give the size.
        false => width,
    };
    ends.margins = Some((
        margin(ends.low[0], low[0], widths.0),
        margin(ends.high[0], high[0], widths.1),
    ));
    work
}

fn sampled_ends(model: &Model, tail: f64, allowance: u64) -> (Ends, u64) {
    let sampling = Sampling::new(model);
    let runner = sampling.runner(Watch::default());
    let batches = runner.batches_for(TAIL_SAMPLES / tail, allowance);
    let empty = Extremes::new(unlucky((batches * runner.lanes()) as f64 * tail, 2.0) as usize + 1);
    let (
        Components {
            trials,
            doubted,
            extremes,
        },
        work,
    ) = runner.run(
        0..batches,
        Components {
            trials: 0,
            doubted: 0,
            extremes: vec![empty; model.outputs.len()],
        },
    );
    let (mut lowest, mut highest): (Vec<_>, Vec<_>) = extremes
        .into_iter()
        .map(|both| (both.lowest, both.highest))
        .unzip();
    let in_tail = trials as f64 * tail;
    // Each call in doubt may lie in either tail.
    let counts = [
        unlucky(in_tail, 2.0),
        unlucky(in_tail, -2.0) - doubted as f64,
    ];
    let [
        (low, [inner_low, outer_low]),
        (high, [inner_high, outer_high]),
    ] = [&mut lowest, &mut highest].map(|side| {
        (
            Largest::envelope(side, TAIL_SHARES.map(|share| in_tail * share)),
            Largest::envelope(side, counts),
        )
    });
    // Ends that are both infinite differ by nothing.
    let margin = |outer: f64, inner: f64| 0f64.max(outer - inner) / 2.0;
    let margins = (margin(outer_low, inner_low), margin(outer_high, inner_high));
    let most = SAMPLED_WIDTH * 0f64.max(high[0] + low[0]).min(f64::MAX);
    let is_estimate =
        in_tail >= FEWEST_TAIL_SAMPLES && counts[1] >= 0.0 && margins.0.max(margins.1) <= most;
    let ends = Ends {
        low,
        high,
        method: Method::Sampled,
        margins: is_estimate.then_some(margins),
    };
    (ends, work)
}

/// The extremes of each component.
#[derive(Clone)]
struct Components {
    trials: u64,
    doubted: u64,
    extremes: Vec<Extremes>,
}

impl Collector for Components {
    fn collect(&mut self, _: u64, batch: &Batch, _: Option<&Reference>) {
        self.trials += batch.trials();
        self.doubted += batch.doubted.len() as u64;
        for (&step, extremes) in batch.model.outputs.iter().zip(&mut self.extremes) {
            extremes.take_from(batch, step);
        }
    }

    fn merge(&mut self, other: Self) {
        self.trials += other.trials;
        self.doubted += other.doubted;
        self.extremes
            .iter_mut()
            .zip(&other.extremes)
            .for_each(|(own, theirs)| own.merge(theirs));
    }
}
