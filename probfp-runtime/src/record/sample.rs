//! A bounded uniform sample of a stream of calls.
//!
//! Each call draws a ticket, and those with the lowest are kept. So the calls that several samples
//! have ever kept, offered to a new one, give the sample of all their streams together.

use std::collections::BTreeMap;

const MOST_CALLS: usize = 100_000;
const MOST_NUMBERS: usize = 1 << 22;

/// The calls with the lowest tickets.
pub struct Sample<T> {
    /// By ticket, with how many numbers each has.
    kept: BTreeMap<u64, (usize, T)>,
    numbers: usize,
    /// The lowest ticket that was turned away.
    threshold: u64,
}

impl<T> Default for Sample<T> {
    fn default() -> Self {
        Self {
            kept: BTreeMap::new(),
            numbers: 0,
            threshold: u64::MAX,
        }
    }
}

impl<T> Sample<T> {
    /// Offers a call of this many numbers. False if it cannot matter to any sample.
    pub fn offer(&mut self, ticket: u64, numbers: usize, call: T) -> bool {
        if ticket >= self.threshold {
            return false;
        }
        self.numbers += numbers;
        self.kept.insert(ticket, (numbers, call));
        while (self.kept.len() > MOST_CALLS || self.numbers > MOST_NUMBERS)
            && let Some((ticket, (numbers, _))) = self.kept.pop_last()
        {
            (self.threshold, self.numbers) = (ticket, self.numbers - numbers);
        }
        true
    }

    /// The calls that are kept, in a random order.
    pub fn into_calls(self) -> impl Iterator<Item = T> {
        self.kept.into_values().map(|(_, call)| call)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rng;
    use std::vec::Vec;

    #[test]
    fn merged_streams_are_sampled_in_proportion() {
        // A thousand calls fit, and the second stream has nine tenths of all.
        let (mut merged, width) = (Sample::default(), MOST_NUMBERS / 1000);
        for (stream, calls) in [(0, 10_000), (1, 90_000)] {
            let (mut own, mut rng) = (Sample::default(), Rng::new(1, stream));
            for index in 0..calls {
                let ticket = rng.next_u64();
                if own.offer(ticket, width, ()) {
                    merged.offer(ticket, width, (stream, index));
                }
            }
        }
        let kept: Vec<_> = merged.into_calls().collect();
        let count = |test: fn(&&(u64, u32)) -> bool| kept.iter().filter(test).count();
        assert_eq!(kept.len(), 1000);
        assert!((860..940).contains(&count(|call| call.0 == 1)));
        assert!((385..515).contains(&count(|call| call.1 >= 45_000)));
    }
}
