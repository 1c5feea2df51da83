//! Finds the fewest variables to `keep`, so that a contract passes under `precision`.
//!
//! Keeping more is taken never to hurt. Then each failing set that cannot grow shows that some variable
//! outside it is needed, and the smallest set that meets all such needs is the answer as soon as it passes.
//! What is offered has passed in any case.

use crate::Lowered;
use probfp_core::{Kind, Outcome, Stage, Verdict};
use probfp_runtime::{Op, Rounding};
use std::collections::HashMap;

/// The work of lowering one node, in the units of the analysis.
const NODE_COST: u64 = 12_000;
/// The parts of a build's budget that a trial may take: the first at which keeping everything passes.
const SHARES: [f64; 3] = [0.04, 0.2, 1.0];
/// The sets that the search for the next candidate may look at.
const MOST_LOOKS: u32 = 200_000;

/// How long a search may go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// A few seconds of a failed build.
    Quick,
    /// Until it is done, within reason.
    Thorough,
}

/// Variables with which a contract was checked to pass.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tuning {
    /// In the order of their declaration.
    pub keep: Vec<String>,
    /// False if the search ended before it had ruled out all smaller sets.
    pub is_fewest: bool,
    /// The operations that stay in the narrow format.
    pub narrow: usize,
    /// Those that are in it when nothing is kept.
    pub operations: usize,
}

impl Tuning {
    /// The item to paste.
    pub fn item(&self) -> String {
        format!("keep = [{}]", self.keep.join(", "))
    }
}

/// A set of variables, by their places among the function's, in order.
type Set = Vec<usize>;

struct Search<'a> {
    variables: &'a [String],
    lower: &'a dyn Fn(Vec<String>) -> Option<Lowered>,
    share: f64,
    left: u64,
    /// For each set that was tried, its narrow operations if it passed.
    tried: HashMap<Set, Option<usize>>,
}

/// `lower` gives the function with other variables kept. `None` if keeping all of them does not pass.
pub fn tune(
    lowered: &Lowered,
    effort: Effort,
    lower: &dyn Fn(Vec<String>) -> Option<Lowered>,
) -> Option<Tuning> {
    let (work, shares) = if effort == Effort::Quick {
        (3e9, &SHARES[..2])
    } else {
        (6e10, &SHARES[..])
    };
    let left = (work * lowered.contract.effort.min(1e6)) as u64;
    let mut search = Search {
        variables: &lowered.variables,
        lower,
        share: 0.0,
        left,
        tried: HashMap::new(),
    };
    let all: Set = (0..lowered.variables.len()).collect();
    shares.iter().find(|&&share| {
        (search.share, search.tried) = (share, HashMap::new());
        search.passes(&all) == Some(true)
    })?;
    let fewest = search.fewest(&all);
    let passing = search
        .tried
        .iter()
        .filter_map(|(set, narrow)| Some((set, (*narrow)?)));
    let (set, narrow) =
        passing.min_by_key(|&(set, narrow)| (set.len(), usize::MAX - narrow, set))?;
    Some(Tuning {
        keep: search.names(set),
        is_fewest: fewest.is_some(),
        narrow,
        operations: narrow_operations(&lower(Vec::new())?),
    })
}

/// Adds to the first problem of a broken contract the `keep` that passes, if there is one.
pub fn offer_keep(
    lowered: &Lowered,
    outcome: &mut Outcome,
    lower: &dyn Fn(Vec<String>) -> Option<Lowered>,
) {
    if lowered.variables.is_empty() || outcome.verdict() != Verdict::Fail {
        return;
    }
    // With every operation wide, `precision` would say nothing.
    let tuning = tune(lowered, Effort::Quick, lower)
        .filter(|tuning| tuning.narrow > 0 && tuning.keep != lowered.keep);
    if let (Some(tuning), Some(problem), Some(format)) =
        (tuning, outcome.problems.first_mut(), lowered.precision)
    {
        let help = format!(
            "it passes with `{}`, which leaves {} of {} operations in {format}",
            tuning.item(),
            tuning.narrow,
            tuning.operations
        );
        let repairs = problem
            .helps
            .iter()
            .take_while(|help| help.starts_with("it passes"))
            .count();
        problem.helps.insert(repairs, help);
    }
}

impl Search<'_> {
    /// `None` if the work runs out.
    fn fewest(&mut self, all: &Set) -> Option<()> {
        let mut needs: Vec<Set> = Vec::new();
        loop {
            let mut failing = smallest_meeting(&needs)?;
            if self.passes(&failing)? {
                return Some(());
            }
            let others: Set = all
                .iter()
                .copied()
                .filter(|variable| !failing.contains(variable))
                .collect();
            self.grow(&mut failing, &others)?;
            needs.push(
                all.iter()
                    .copied()
                    .filter(|variable| !failing.contains(variable))
                    .collect(),
            );
        }
    }

    /// Adds to a failing set all candidates with which it still fails, half of them at a time.
    fn grow(&mut self, failing: &mut Set, candidates: &[usize]) -> Option<()> {
        let mut larger = [failing, candidates].concat();
        larger.sort_unstable();
        if !self.passes(&larger)? {
            *failing = larger;
        } else if candidates.len() > 1 {
            let (first, second) = candidates.split_at(candidates.len() / 2);
            self.grow(failing, second)?;
            self.grow(failing, first)?;
        }
        Some(())
    }

    fn passes(&mut self, set: &Set) -> Option<bool> {
        if !self.tried.contains_key(set) {
            (self.left > 0).then_some(())?;
            let lowered = (self.lower)(self.names(set))?;
            let (passes, work) =
                probfp_core::trial(&lowered.program, &lowered.contract, self.share);
            self.left = self
                .left
                .saturating_sub(work + NODE_COST * (100 + lowered.program.nodes.len() as u64));
            self.tried
                .insert(set.clone(), passes.then(|| narrow_operations(&lowered)));
        }
        Some(self.tried[set].is_some())
    }

    fn names(&self, set: &Set) -> Vec<String> {
        set.iter()
            .map(|&variable| self.variables[variable].clone())
            .collect()
    }
}

/// A smallest set with a member of each of these; `None` if that takes too long to find.
fn smallest_meeting(needs: &[Set]) -> Option<Set> {
    fn extend(chosen: &mut Set, room: usize, needs: &[Set], looks: &mut u32) -> Option<bool> {
        *looks = looks.checked_sub(1)?;
        let unmet = needs
            .iter()
            .filter(|need| !need.iter().any(|variable| chosen.contains(variable)));
        let Some(need) = unmet.min_by_key(|need| need.len()) else {
            return Some(true);
        };
        for &variable in need.iter().filter(|_| room > 0) {
            chosen.push(variable);
            if extend(chosen, room - 1, needs, looks)? {
                return Some(true);
            }
            chosen.pop();
        }
        Some(false)
    }

    let (mut chosen, mut looks) = (Vec::new(), MOST_LOOKS);
    for room in 0..=needs.len() {
        if extend(&mut chosen, room, needs, &mut looks)? {
            chosen.sort_unstable();
            return Some(chosen);
        }
    }
    None
}

/// The operations that round to the format of `precision`, conversions apart.
fn narrow_operations(lowered: &Lowered) -> usize {
    let rounds =
        |op: Op| op != Op::Cast && matches!(op.rounding(), Rounding::Correct | Rounding::Library);
    let narrow = lowered.program.nodes.iter().filter(|node| {
        Some(node.format.stored()) == lowered.precision && node.stage == Stage::Body
    });
    narrow
        .filter(|node| matches!(node.kind, Kind::Apply(op, _) if rounds(op)))
        .count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_smallest_meeting_set_is_not_the_greedy_one() {
        // 0 meets the most needs, but 1 and 2 meet them all.
        let needs = [
            vec![0, 1],
            vec![0, 1, 3],
            vec![0, 2],
            vec![0, 2, 4],
            vec![1, 5],
            vec![2, 6],
        ];
        assert_eq!(smallest_meeting(&needs), Some(vec![1, 2]));
        assert_eq!(smallest_meeting(&[]), Some(Vec::new()));
    }
}
