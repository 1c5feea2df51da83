//! The inputs on which a value depends, in constant space.

/// More runs than this are joined across their smallest gap.
const RUNS: usize = 6;

/// A superset of some inputs' indices, as ascending inclusive runs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Support {
    runs: [(u32, u32); RUNS],
    count: usize,
}

impl Support {
    pub fn of(input: usize) -> Self {
        Self {
            runs: [(input as u32, input as u32); RUNS],
            count: 1,
        }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let (mut own, mut theirs) = (0, 0);
        while own < self.count && theirs < other.count {
            let (a, b) = (self.runs[own], other.runs[theirs]);
            if a.1 < b.0 {
                own += 1;
            } else if b.1 < a.0 {
                theirs += 1;
            } else {
                return true;
            }
        }
        false
    }

    pub fn union(&self, other: &Self) -> Self {
        let mut runs: Vec<(u32, u32)> =
            [&self.runs[..self.count], &other.runs[..other.count]].concat();
        runs.sort_unstable();
        runs.dedup_by(|next, run| {
            let touches = next.0 <= run.1 + 1;
            run.1 = if touches { run.1.max(next.1) } else { run.1 };
            touches
        });
        while let Some(right) = (1..runs.len())
            .min_by_key(|&right| runs[right].0 - runs[right - 1].1)
            .filter(|_| runs.len() > RUNS)
        {
            runs[right - 1].1 = runs.remove(right).1;
        }
        let mut union = Self {
            count: runs.len(),
            ..Self::default()
        };
        union.runs[..runs.len()].copy_from_slice(&runs);
        union
    }
}
