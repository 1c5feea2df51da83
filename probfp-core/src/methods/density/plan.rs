//! How each step's law follows from laws of independent values, where it does.
//!
//! Operands that share an input are never taken as independent: the plan goes back through them
//! until it reaches values that share none, and all that lies between becomes one map. Equal
//! recipes are kept once, so the elements of an array cost one law between them.

use super::chains::Chains;
use super::law::Law;
use super::support::Support;
use crate::arithmetic::model::{Derived, Model};
use crate::program::builder::{Key, KeyMap};
use crate::program::rounder::Rounder;
use crate::program::step::Action;
use crate::program::tape::Tape;
use crate::{Kind, Node, NodeId};
use probfp_runtime::{Op, Rounding};
use std::collections::BTreeMap;

/// A map's work grows with its sources' cells to this power.
const MAX_SOURCES: usize = 3;
/// When the search for independent sources gives up.
const MAX_FRONTIER: usize = 6;
const MAX_MAP_STEPS: usize = 64;

/// A way to compute a law from those of earlier recipes.
pub(super) enum Recipe {
    /// The rounded draws of the input at this step.
    Input(usize),
    /// A function of independent values: the tape's first steps are the sources, and its last the result.
    Map { tape: Tape, sources: Vec<usize> },
    /// Independent terms, added one by one.
    Sum { rounder: Rounder, terms: Vec<Term> },
    /// The greatest of independent terms. Of negated ones it is negated again, which gives the least.
    Maximum(Vec<Term>),
}

/// Equal terms of a sum or a maximum.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub recipe: usize,
    pub is_negated: bool,
    pub count: usize,
}

impl Term {
    /// The law of one term, from that of its recipe.
    pub fn signed(&self, law: &Law) -> Law {
        if self.is_negated {
            law.negated()
        } else {
            law.clone()
        }
    }
}

/// What the plan has for a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Entry {
    /// The recipe of its law as if it always ran, and the one that also tells when it runs.
    Known {
        law: usize,
        on_path: Option<usize>,
    },
    /// It is a partial result of the chain that ends at this step.
    Inside(usize),
    Unknown,
}

pub(crate) struct Plan {
    pub(super) recipes: Vec<Recipe>,
    pub(super) entries: Vec<Entry>,
}

impl Model<'_> {
    pub fn plan(&self) -> &Plan {
        self.derived()
    }
}

impl Derived for Plan {
    fn derive(model: &Model) -> Self {
        Self::new(model)
    }
}

impl Plan {
    /// The work of planning.
    pub fn cost(model: &Model) -> u64 {
        const STEP_COST: u64 = 9000;
        model.tape.steps.len() as u64 * STEP_COST
    }

    fn new(model: &Model) -> Self {
        let supports = supports(model);
        let chains = Chains::new(model, &supports);
        let plan = Self {
            recipes: Vec::new(),
            entries: Vec::with_capacity(supports.len()),
        };
        let mut planner = Planner {
            model,
            supports,
            plan,
            known: KeyMap::default(),
        };
        for index in 0..model.tape.steps.len() {
            let entry = planner.entry(index, &chains);
            planner.plan.entries.push(entry);
        }
        let mut plan = planner.plan;
        for index in 0..plan.entries.len() {
            if matches!(plan.entries[index], Entry::Inside(end) if plan.entries[end] == Entry::Unknown)
            {
                plan.entries[index] = Entry::Unknown;
            }
        }
        plan
    }

    /// Whether some map takes more than one step, as it does where a value is used twice.
    pub fn has_repeats(&self) -> bool {
        let varying = |tape: &Tape| tape.steps.iter().filter(|step| step.arity > 0).count();
        self.recipes
            .iter()
            .any(|recipe| matches!(recipe, Recipe::Map { tape, .. } if varying(tape) > 1))
    }

    /// The recipe of a step's law.
    pub(super) fn law(&self, step: usize) -> Option<usize> {
        match self.entries[step] {
            Entry::Known { law, .. } => Some(law),
            Entry::Inside(_) | Entry::Unknown => None,
        }
    }
}

impl Recipe {
    /// The recipes that it reads, and whether it has a pole where each is near zero.
    pub fn sources(&self) -> Vec<(usize, bool)> {
        match self {
            Self::Input(_) => Vec::new(),
            Self::Map { tape, sources } => sources
                .iter()
                .copied()
                .zip(tape.cone(tape.poles()))
                .collect(),
            Self::Sum { terms, .. } | Self::Maximum(terms) => {
                terms.iter().map(|term| (term.recipe, false)).collect()
            }
        }
    }
}

fn supports(model: &Model) -> Vec<Support> {
    let mut supports: Vec<Support> = Vec::with_capacity(model.tape.steps.len());
    for step in &model.tape.steps {
        supports.push(match (step.action, step.operands()) {
            // The columns of a table are one source of randomness.
            (Action::Draw(input), _) => Support::of(
                model
                    .tables
                    .iter()
                    .find(|table| table.contains(&input))
                    .map_or(input, |table| table[0]),
            ),
            (_, [first, rest @ ..]) => rest.iter().fold(supports[*first], |union, &operand| {
                union.union(&supports[operand])
            }),
            (_, []) => Support::default(),
        });
    }
    supports
}

struct Planner<'a> {
    model: &'a Model<'a>,
    supports: Vec<Support>,
    plan: Plan,
    /// Each recipe, by its nodes and its sources.
    known: KeyMap<(Vec<Key>, Vec<usize>), usize>,
}

impl Planner<'_> {
    fn entry(&mut self, index: usize, chains: &Chains) -> Entry {
        let step = &self.model.tape.steps[index];
        let law = match (step.action, chains.end_of(index)) {
            (Action::Draw(input), _) => {
                // A law holds the masses of its step's events too.
                let events =
                    [step.has_events, step.has_subnormals, step.draws_infinity].map(usize::from);
                let key = [&[self.model.marginal_of[input]], &events[..]].concat();
                Some(self.intern((Vec::new(), key), || Recipe::Input(index)))
            }
            (_, Some(end)) if end != index => return Entry::Inside(end),
            (_, Some(_)) => self.chain(index, chains.terms(index)),
            (_, None) => self.map(index, false),
        };
        let may_raise = matches!(step.op().rounding(), Rounding::Correct | Rounding::Library)
            && chains.end_of(index).is_none();
        let on_path = match step.guard {
            None => law,
            Some(_) if may_raise && law.is_some() => self.map(index, true),
            Some(_) => None,
        };
        law.map_or(Entry::Unknown, |law| Entry::Known { law, on_path })
    }

    fn chain(&mut self, end: usize, steps: Vec<(usize, bool)>) -> Option<usize> {
        let mut counts = BTreeMap::<(usize, bool), usize>::new();
        for (step, is_negated) in steps {
            *counts
                .entry((self.plan.law(step)?, is_negated))
                .or_default() += 1;
        }
        let terms: Vec<Term> = counts
            .into_iter()
            .map(|((recipe, is_negated), count)| Term {
                recipe,
                is_negated,
                count,
            })
            .collect();
        let sources = terms
            .iter()
            .flat_map(|term| [term.recipe, term.is_negated.into(), term.count])
            .collect();
        let step = &self.model.tape.steps[end];
        let is_sum = matches!(step.op(), Op::Add | Op::Sub);
        let kind = Node {
            kind: Kind::Input(is_sum.into()),
            ..self.model.program.nodes[end]
        };
        let recipe = || {
            if is_sum {
                Recipe::Sum {
                    rounder: step.rounder,
                    terms,
                }
            } else {
                Recipe::Maximum(terms)
            }
        };
        Some(self.intern((vec![Key::new(&kind, None)], sources), recipe))
    }

    /// The step as a function of independent values, with or without the guards in between.
    fn map(&mut self, root: usize, keeps_guards: bool) -> Option<usize> {
        let (frontier, inside) = self.region(root, keeps_guards)?;
        let sources = frontier
            .iter()
            .map(|&step| self.plan.law(step))
            .collect::<Option<Vec<usize>>>()?;
        let members = [frontier, inside].concat();
        let place = |node: NodeId| {
            members
                .iter()
                .position(|&step| step == node.index())
                .map(|place| NodeId(place as u32))
        };
        let local = |(position, &step): (usize, &usize)| {
            let node = self.model.program.nodes[step];
            let kind = match (node.kind, self.model.tape.steps[step].constant) {
                _ if position < sources.len() => {
                    return Some(Node {
                        kind: Kind::Input(position as u32),
                        guard: None,
                        ..node
                    });
                }
                (_, Some(value)) if step != root => {
                    return Some(Node {
                        kind: Kind::Literal(value.into()),
                        guard: None,
                        ..node
                    });
                }
                (Kind::Apply(op, [a, b, c]), _) => {
                    Kind::Apply(op, [place(a)?, place(b)?, place(c)?])
                }
                (leaf, _) => leaf,
            };
            Some(Node {
                kind,
                guard: node.guard.filter(|_| keeps_guards).and_then(place),
                ..node
            })
        };
        let nodes = members
            .iter()
            .enumerate()
            .map(local)
            .collect::<Option<Vec<Node>>>()?;
        let key = (
            nodes
                .iter()
                .map(|node| Key::new(node, node.guard))
                .collect(),
            sources.clone(),
        );
        let flushes = self.model.program.flushes;
        Some(self.intern(key, || Recipe::Map {
            tape: Tape::new(&nodes, &[], flushes),
            sources,
        }))
    }

    /// The independent steps from which `root` follows, and the steps from there on, in order.
    fn region(&self, root: usize, keeps_guard: bool) -> Option<(Vec<usize>, Vec<usize>)> {
        let steps = &self.model.tape.steps;
        let guard = steps[root].guard.filter(|_| keeps_guard);
        let (mut frontier, mut inside) = (Vec::new(), vec![root]);
        let mut reached: Vec<usize> = steps[root]
            .operands()
            .iter()
            .copied()
            .chain(guard)
            .collect();
        loop {
            for step in reached {
                if self.plan.entries[step] == Entry::Unknown {
                    return None;
                }
                let list = if steps[step].constant.is_some() || inside.contains(&step) {
                    &mut inside
                } else {
                    &mut frontier
                };
                if !list.contains(&step) {
                    list.push(step);
                }
            }
            let is_shared = |&a: &usize| {
                frontier
                    .iter()
                    .any(|&b| a != b && self.supports[a].overlaps(&self.supports[b]))
            };
            // Going back from the latest step first stops at the latest common sources.
            let Some(latest) = frontier.iter().copied().filter(is_shared).max() else {
                break;
            };
            if steps[latest].arity == 0
                || frontier.len() > MAX_FRONTIER
                || inside.len() > MAX_MAP_STEPS
            {
                return None;
            }
            frontier.retain(|&step| step != latest);
            inside.push(latest);
            reached = steps[latest].operands().to_vec();
        }
        inside.sort_unstable_by_key(|&step| (step == root || steps[step].constant.is_none(), step));
        (frontier.len() <= MAX_SOURCES).then_some((frontier, inside))
    }

    fn intern(&mut self, key: (Vec<Key>, Vec<usize>), recipe: impl FnOnce() -> Recipe) -> usize {
        let recipes = &mut self.plan.recipes;
        *self.known.entry(key).or_insert_with(|| {
            recipes.push(recipe());
            recipes.len() - 1
        })
    }
}
