//! The density engine: arithmetic on the laws of independent values.
//!
//! `plan` finds how each step follows from independent values, and `laws` computes that with
//! `input`, `map`, `sum` and `maximum`. A `law` is a list of intervals with masses, on the format's own
//! values, so rounding, point masses, infinities and NaN need no model of their own, and the
//! discretisation error is the width of the answer. `query` reads probabilities off the laws.

mod chains;
mod drift;
mod grid;
mod histogram;
mod input;
mod lattice;
mod law;
mod laws;
mod map;
mod maximum;
mod plan;
mod query;
mod ranks;
mod sum;
mod support;

pub(crate) use law::{Centre, Law};

use crate::Question;
use crate::arithmetic::model::Model;
use crate::methods::goal::Goal;
use crate::methods::solver::{Outlook, Solver, Trend};
use crate::program::step::{Action, Step};
use laws::Demand;
use plan::Plan;
use probfp_runtime::Op;
use query::Query;
use std::rc::Rc;

/// The least resolution, and the most that is of use where only tails are cut.
const FIRST_CELLS: usize = 40;
const CUTTING_CELLS: usize = 800;
/// Bounds the memory of all laws.
const MAX_TOTAL_CELLS: usize = 1 << 21;
/// A bound within this factor of its limit is close.
const CLOSE: f64 = 10.0;
/// The part of a limit that all unresolved tails may hold.
const DEPTH_SHARE: f64 = 2e-3;

/// How finely laws are computed.
#[derive(Clone, Copy, Debug)]
struct Resolution {
    /// The cells of each operand of a binary operation.
    cells: usize,
    /// The tail mass below which nothing is told apart.
    depth: f64,
    /// Whether small values of the law at hand matter as much as large ones.
    feeds_pole: bool,
    watches_smallness: bool,
    /// Whether every infinity comes from an overflow.
    infinities_are_overflows: bool,
}

impl Resolution {
    /// The coarsest resolution that serves probabilities down to `limit`.
    fn new(model: &Model, limit: f64, watches_smallness: bool) -> Self {
        let gives_infinity = |step: &Step| match step.action {
            Action::Literal(exact) if exact.hi.is_infinite() => true,
            Action::Apply(Op::FromBits) => true,
            _ => step.draws_infinity || !step.has_events,
        };
        Self {
            cells: FIRST_CELLS,
            depth: (DEPTH_SHARE * limit / model.marginal_of.len().max(1) as f64).max(1e-200),
            feeds_pole: watches_smallness,
            watches_smallness,
            infinities_are_overflows: !model.tape.steps.iter().any(gives_infinity),
        }
    }
}

/// The density engine's progress on some goals.
pub(crate) struct Density<'a> {
    model: &'a Model<'a>,
    queries: Vec<Query>,
    /// The resolution of the last pass.
    cells: usize,
    /// Work that was allowed but did not yet pay for a pass.
    credit: u64,
    /// The work of the coarsest pass that was found too costly.
    next_cost: u64,
    trend: Trend,
}

impl<'a> Density<'a> {
    /// `None` under an assumption, which makes the inputs dependent.
    pub fn new(model: &'a Model<'a>) -> Option<Self> {
        model.program.assumption.is_none().then_some(Self {
            model,
            queries: Vec::new(),
            cells: 0,
            credit: 0,
            next_cost: 0,
            trend: Trend::default(),
        })
    }

    fn query(&self, question: Question) -> Option<&Query> {
        self.queries.iter().find(|query| query.question == question)
    }

    fn finest_demand(&mut self, goals: &[&mut Goal]) -> Option<Demand<'a>> {
        let wanted: Vec<usize> = goals
            .iter()
            .filter_map(|goal| self.query(goal.question))
            .flat_map(Query::recipes)
            .collect();
        // A probability that is known to be large needs no deeper tails than its own.
        let limit = goals
            .iter()
            .map(|goal| goal.limit.max(goal.known.floor))
            .reduce(f64::min)?;
        let base = Resolution::new(
            self.model,
            limit,
            goals.iter().any(|goal| goal.question.is_about_smallness()),
        );
        let ladder = std::iter::successors(Some(FIRST_CELLS.max(self.cells * 3 / 2)), |cells| {
            Some(cells * 5 / 4)
        });
        let demands = ladder.take_while(|&cells| cells < 1 << 15).map(|cells| {
            (
                cells,
                Demand::new(self.model, &wanted, Resolution { cells, ..base }),
            )
        });
        let (cells, demand) = demands
            .take_while(|(_, demand)| {
                self.next_cost = if demand.size() <= MAX_TOTAL_CELLS {
                    demand.cost()
                } else {
                    u64::MAX
                };
                self.next_cost <= self.credit
            })
            .last()?;
        self.cells = cells;
        Some(demand)
    }
}

impl Solver for Density<'_> {
    /// Makes the finest pass that `allowance` and earlier ones pay for.
    fn advance(&mut self, goals: &mut [Goal], allowance: u64) -> u64 {
        let model = self.model;
        let mut goals: Vec<&mut Goal> = goals.iter_mut().filter(|goal| is_served(goal)).collect();
        self.credit += allowance;
        let mut spent = 0;
        if self.queries.is_empty() {
            spent = Plan::cost(model);
            if goals.is_empty() || spent > self.credit {
                return 0;
            }
            self.credit -= spent;
        }
        for goal in &goals {
            if self.query(goal.question).is_none() {
                self.queries
                    .push(Query::new(model, goal.question, goal.limit));
            }
        }
        goals.retain(|goal| {
            self.query(goal.question)
                .is_some_and(|query| query.is_direct() || self.cells < CUTTING_CELLS)
        });
        let Some(demand) = self.finest_demand(&goals) else {
            return spent;
        };

        self.trend.add_work(demand.cost());
        let laws = demand.compute();
        for goal in goals {
            if let Some(query) = self.query(goal.question) {
                let finding = query.answer(model, &laws, goal.limit);
                goal.learn(finding);
                self.trend.record(goal.question, finding);
            }
        }
        self.credit -= demand.cost();
        spent + demand.cost()
    }

    fn outlook(&self, goal: &Goal, work: u64) -> Outlook {
        // Its first passes are coarse, and do not get past another method that has come close.
        // Where it only cuts tails, the tail bounds have done that already.
        let is_new = goal.question.is_about_smallness()
            || self.query(goal.question).is_none_or(Query::has_all_laws);
        let at_first = if is_new && goal.known.bound > CLOSE * goal.limit {
            Outlook::Hopeful
        } else {
            Outlook::Hopeless
        };
        let may_go_on = match self.query(goal.question) {
            Some(query) => {
                (query.is_direct() || self.cells < CUTTING_CELLS)
                    && self.next_cost <= self.credit + work
            }
            None => is_served(goal) && Plan::cost(self.model) <= work,
        };
        match may_go_on {
            // The cells grow with the root of the work.
            true => self.trend.outlook(goal, work, 0.5).unwrap_or(at_first),
            false => Outlook::Hopeless,
        }
    }
}

fn is_served(goal: &Goal) -> bool {
    goal.is_open() && goal.limit > 0.0 && !goal.question.is_about_error()
}

/// The laws of the result's components with `cells` cells for each operand and tails down to
/// `limit`, and the work that took. `None` if one has no law, or that would take over `allowance`.
pub(crate) fn output_laws(
    model: &Model,
    limit: f64,
    cells: usize,
    allowance: u64,
) -> Option<(Vec<Rc<Law>>, u64)> {
    let planning = Plan::cost(model);
    let is_guarded = |&step: &usize| model.tape.steps[step].guard.is_some();
    if planning > allowance
        || model.program.assumption.is_some()
        || model.outputs.iter().any(is_guarded)
    {
        return None;
    }
    let wanted = model
        .outputs
        .iter()
        .map(|&step| model.plan().law(step))
        .collect::<Option<Vec<usize>>>()?;
    let demand = Demand::new(
        model,
        &wanted,
        Resolution {
            cells,
            ..Resolution::new(model, limit, false)
        },
    );
    let work = planning + demand.cost();
    (work <= allowance && demand.size() <= MAX_TOTAL_CELLS).then(|| {
        let laws: Vec<Rc<Law>> = demand.compute().into_iter().map(Rc::new).collect();
        (
            wanted
                .iter()
                .map(|&recipe| Rc::clone(&laws[recipe]))
                .collect(),
            work,
        )
    })
}
