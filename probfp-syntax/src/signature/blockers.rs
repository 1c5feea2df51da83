//! Finds all in the user's code that stands in a function's way, so that one build shows it.

use crate::eval::{Instance, Target};
use crate::text::{Extent, Refusal};
use crate::tree::{Expr, Kind, Use, Uses};

/// The most functions that are searched.
const FUNCTIONS: usize = 64;

/// The most refusals that are added.
const SHOWN: usize = 8;

/// Adds what cannot be read in the function, and in those of its crate that it calls.
pub fn with_others(first: Refusal, function: &'static Instance) -> Refusal {
    let (mut reached, mut all, mut next) = (vec![(function, None)], first, 0);
    while let Some(&(instance, entry)) = reached.get(next).filter(|_| next < FUNCTIONS) {
        let mut calls = Calls {
            instance,
            found: Vec::new(),
        };
        calls.value(&instance.body.value);
        for (callee, at) in calls.found {
            if callee.krate.is(function.krate)
                && reached
                    .iter()
                    .all(|&(known, _)| !std::ptr::eq(known.body, callee.body))
            {
                reached.push((callee, entry.or(Some(at))));
            }
        }
        let own = instance.body.blockers.iter().map(|blocker| {
            entry
                .into_iter()
                .fold(blocker.clone(), Refusal::reached_from)
        });
        (all, next) = (own.fold(all, Refusal::and), next + 1);
    }
    all.0.others.truncate(SHOWN);
    all
}

struct Calls {
    instance: &'static Instance,
    found: Vec<(&'static Instance, Extent)>,
}

impl Uses for Calls {
    fn visit(&mut self, expr: &Expr, _: Use) -> bool {
        if let Kind::Call(function, _) = expr.kind
            && let Ok(Target::Body(callee)) = self.instance.target(function, expr.at)
        {
            self.found.push((callee, expr.at));
        }
        !matches!(expr.kind, Kind::Aside { .. } | Kind::Failure { .. })
    }
}
