//! The most extreme values of a stream, for quantiles in a tail.

use crate::arithmetic::batch::Batch;
use crate::arithmetic::kernels::find_outside;

/// Keeps at least the `count` largest numbers that it is given.
#[derive(Clone, Debug)]
pub(crate) struct Largest {
    count: usize,
    values: Vec<f64>,
    /// Nothing at or under this can still be among them.
    pub threshold: f64,
}

impl Largest {
    pub fn new(count: usize) -> Self {
        Self {
            count,
            values: Vec::new(),
            threshold: f64::NEG_INFINITY,
        }
    }

    #[inline(always)]
    pub fn push(&mut self, value: f64) {
        if value > self.threshold {
            self.values.push(value);
            if self.values.len() > 2 * self.count {
                self.prune();
            }
        }
    }

    pub fn merge(&mut self, other: &Self) {
        other.values.iter().for_each(|&value| self.push(value));
    }

    /// The least value that at most `above` of them exceed, for `above` under the count.
    pub fn exceeded_by(&mut self, above: usize) -> f64 {
        if above >= self.values.len() {
            return f64::NEG_INFINITY;
        }
        *self
            .values
            .select_nth_unstable_by(above, |a, b| b.total_cmp(a))
            .1
    }

    /// For each count, the least value that at most so many of any one stream exceed.
    pub fn envelope<const N: usize>(streams: &mut [Self], counts: [f64; N]) -> [f64; N] {
        counts.map(|above| {
            streams
                .iter_mut()
                .map(|stream| stream.exceeded_by(above as usize))
                .fold(f64::NEG_INFINITY, f64::max)
        })
    }

    fn prune(&mut self) {
        self.threshold = self.exceeded_by(self.count - 1);
        self.values.truncate(self.count);
    }
}

/// The lowest and the highest values of a stream.
#[derive(Clone, Debug)]
pub(crate) struct Extremes {
    /// Negated.
    pub lowest: Largest,
    pub highest: Largest,
}

impl Extremes {
    pub fn new(count: usize) -> Self {
        Self {
            lowest: Largest::new(count),
            highest: Largest::new(count),
        }
    }

    /// Takes in a step's values in the calls that count and that run it.
    pub fn take_from(&mut self, batch: &Batch, step: usize) {
        let mut blocks = Vec::new();
        find_outside(
            batch.column(step),
            -self.lowest.threshold,
            self.highest.threshold,
            &mut blocks,
        );
        for lane in batch
            .lanes_of(step, blocks)
            .filter(|&lane| batch.counts(lane) && batch.runs(step, lane) && !batch.doubts(lane))
        {
            let value = batch.value(step, lane);
            self.lowest.push(-value);
            self.highest.push(value);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.lowest.merge(&other.lowest);
        self.highest.merge(&other.highest);
    }

    /// The narrowest range with at most `beyond` values on each side.
    pub fn range(&mut self, beyond: usize) -> (f64, f64) {
        (
            -self.lowest.exceeded_by(beyond),
            self.highest.exceeded_by(beyond),
        )
    }
}
