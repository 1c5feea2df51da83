//! The law of the greatest of many independent values: the product of their distribution functions.

use super::law::{Cell, Law};
use super::plan::Term;
use super::ranks::{Atom, pair_by_rank, with_rare_masses};
use crate::arithmetic::interval::{INF, Interval};

/// The work of [`law`] for each cell of each distinct term.
pub(super) const CELL_COST: u64 = 4000;

/// The law of the maximum, where a NaN loses to any number.
pub(super) fn law(terms: &[(Term, &Law)]) -> Law {
    let laws: Vec<(usize, Law)> = terms
        .iter()
        .map(|(term, law)| (term.count, term.signed(law)))
        .collect();
    let lows = greatest(&laws, |value| if value.nan { -INF } else { value.lo }, -0.0);
    let highs = greatest(&laws, |value| value.hi, 0.0);
    let may_all_be_nan = laws
        .iter()
        .all(|(_, law)| law.cells.iter().any(|cell| cell.value.nan));
    let with_nan = |cell: Cell| Cell {
        value: cell.value.or_nan(may_all_be_nan && cell.value.lo == -INF),
        ..cell
    };
    let may_hold = |gap: Interval| {
        laws.iter()
            .flat_map(|(_, law)| &law.cells)
            .any(|cell| cell.value.lo < gap.hi && cell.value.hi > gap.lo)
    };
    Law {
        cells: with_rare_masses(pair_by_rank(lows, highs), may_hold)
            .into_iter()
            .map(with_nan)
            .collect(),
        ..Law::default()
    }
}

/// The ascending law of the greatest `end`, with a tie of zeros going to `zero`.
fn greatest(laws: &[(usize, Law)], end: impl Fn(Interval) -> f64, zero: f64) -> Vec<Atom> {
    // Each value, with the fall of ln F across it. Summed from the top, that keeps both tails accurate.
    let mut falls: Vec<(f64, f64)> = Vec::new();
    for (count, law) in laws {
        let mut atoms: Vec<Atom> = law
            .cells
            .iter()
            .map(|cell| (end(cell.value), cell.mass))
            .filter(|atom| atom.1 > 0.0)
            .collect();
        atoms.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut below = 0.0;
        for (value, mass) in atoms {
            falls.push((
                if value == 0.0 { zero } else { value },
                *count as f64 * (mass / below).ln_1p(),
            ));
            below += mass;
        }
    }
    falls.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut log_rest = 0f64;
    for (_, fall) in falls.iter_mut().rev() {
        (*fall, log_rest) = (log_rest.exp() * -(-*fall).exp_m1(), log_rest - *fall);
    }
    falls
}
