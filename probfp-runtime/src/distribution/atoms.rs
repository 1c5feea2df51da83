//! Laws that give equal weight to each of some values.

use super::special::Tails;
use std::sync::Arc;
use std::vec;
use std::vec::Vec;

/// One or more values, in rising order.
#[derive(Clone, Debug)]
pub(super) enum Atoms {
    Listed(Arc<Vec<f64>>),
    /// `offset + stride · k` for `count` whole numbers k from `first` on. The stride is positive.
    Even {
        first: i64,
        count: u64,
        stride: f64,
        offset: f64,
    },
    /// An infinity that was asked for, and is no overflow of a finite value.
    Infinite(f64),
}

impl Atoms {
    pub fn new(values: &[f64]) -> Self {
        let mut values = values.to_vec();
        if values.len() < 4096 {
            values.sort_unstable_by(f64::total_cmp);
        } else {
            radix_sort(&mut values);
        }
        Self::Listed(Arc::new(values))
    }

    /// The whole numbers from `least` to `greatest`.
    pub fn whole(least: i64, greatest: i64) -> Self {
        Self::Even {
            first: least,
            count: greatest.abs_diff(least) + 1,
            stride: 1.0,
            offset: 0.0,
        }
    }

    #[inline(always)]
    pub fn count(&self) -> u64 {
        match self {
            Self::Listed(values) => values.len() as u64,
            Self::Even { count, .. } => *count,
            Self::Infinite(_) => 1,
        }
    }

    /// The value with this many before it.
    #[inline(always)]
    pub fn at(&self, rank: u64) -> f64 {
        match *self {
            Self::Listed(ref values) => values.as_slice()[rank as usize],
            Self::Even {
                first,
                stride,
                offset,
                ..
            } => (first + rank as i64) as f64 * stride + offset,
            Self::Infinite(value) => value,
        }
    }

    pub fn support(&self) -> (f64, f64) {
        (self.at(0), self.at(self.count() - 1))
    }

    /// Whether every value is a whole number, and none is −0.
    pub fn is_whole(&self) -> bool {
        let is_whole = |x: &f64| x.fract() == 0.0 && x.to_bits() != (-0f64).to_bits();
        match self {
            Self::Listed(values) => values.iter().all(is_whole),
            Self::Even { stride, offset, .. } => is_whole(stride) && is_whole(offset),
            Self::Infinite(_) => false,
        }
    }

    /// The law of `factor` · X + `shift`, for a factor that is not zero.
    pub fn mapped(&self, factor: f64, shift: f64) -> Self {
        match *self {
            Self::Listed(ref values) => {
                let mut values = values.to_vec();
                let mut rest = &mut values[..];
                while let [value, tail @ ..] = rest {
                    *value = *value * factor + shift;
                    rest = tail;
                }
                if factor < 0.0 {
                    values.reverse();
                }
                Self::Listed(Arc::new(values))
            }
            Self::Even {
                first,
                count,
                stride,
                offset,
            } => Self::Even {
                first: if factor < 0.0 {
                    1 - first - count as i64
                } else {
                    first
                },
                count,
                stride: stride * factor.abs(),
                offset: offset * factor + shift + 0.0,
            },
            Self::Infinite(value) => Self::Infinite(value * factor),
        }
    }

    /// The probability of `a..=b` and the law given it, unless that is empty.
    pub fn truncated(&self, a: f64, b: f64) -> Option<(f64, Self)> {
        let (start, end) = (self.count_below(a), self.count_up_to(b));
        let mut kept = self.clone();
        match &mut kept {
            _ if start >= end => return None,
            Self::Listed(values) => *values = Arc::new(values[start as usize..end as usize].into()),
            Self::Even { first, count, .. } => {
                (*first, *count) = (*first + start as i64, end - start)
            }
            Self::Infinite(_) => {}
        }
        Some(((end - start) as f64 / self.count() as f64, kept))
    }

    /// P(a < X ≤ b), where an `a` of −∞ leaves nothing out.
    pub fn mass(&self, a: f64, b: f64) -> f64 {
        let before = if a == f64::NEG_INFINITY {
            0
        } else {
            self.count_up_to(a)
        };
        self.count_up_to(b).saturating_sub(before) as f64 / self.count() as f64
    }

    /// P(X = `x`).
    pub fn mass_at(&self, x: f64) -> f64 {
        (self.count_up_to(x) - self.count_below(x)) as f64 / self.count() as f64
    }

    /// The least value that leaves at most `tails.upper` above it.
    pub fn inverse(&self, tails: Tails) -> f64 {
        let count = self.count() as f64;
        // The slack keeps a share such as 0.07 of 100 values from rounding to the wrong one.
        let slack = 4.0 * f64::EPSILON;
        let rank = if tails.lower < tails.upper {
            (tails.lower * count * (1.0 - slack)).ceil()
        } else {
            count - (tails.upper * count * (1.0 + slack)).floor()
        };
        self.at(rank.clamp(1.0, count) as u64 - 1)
    }

    fn count_below(&self, limit: f64) -> u64 {
        match limit {
            f64::NEG_INFINITY => 0,
            _ => self.count_up_to(limit.next_down()),
        }
    }

    pub fn count_up_to(&self, limit: f64) -> u64 {
        let (mut low, mut high) = (0, self.count());
        while low < high {
            let middle = (low + high) / 2;
            if self.at(middle) <= limit {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}

/// A key that orders as the number does.
pub(super) fn to_key(value: f64) -> u64 {
    let bits = value.to_bits();
    if bits >> 63 == 0 {
        bits | 1 << 63
    } else {
        !bits
    }
}

pub(super) fn from_key(key: u64) -> f64 {
    f64::from_bits(if key >> 63 == 1 { key ^ 1 << 63 } else { !key })
}

/// Unoptimised, this is some ten times faster than the standard library's generic sort.
fn radix_sort(values: &mut [f64]) {
    const DIGIT_BITS: usize = 13;
    const MASK: u64 = (1 << DIGIT_BITS) - 1;
    let count = values.len();
    let (mut first, mut second) = (vec![0; count], vec![0; count]);
    let (mut keys, mut spare) = (&mut first[..], &mut second[..]);
    let mut i = 0;
    while i < count {
        keys[i] = to_key(values[i]);
        i += 1;
    }
    for shift in (0..64).step_by(DIGIT_BITS) {
        let mut starts = [0; (1 << DIGIT_BITS) + 1];
        let mut rest = &*keys;
        while let [key, tail @ ..] = rest {
            starts[(*key >> shift & MASK) as usize + 1] += 1;
            rest = tail;
        }
        for digit in 1..starts.len() {
            starts[digit] += starts[digit - 1];
        }
        let mut rest = &*keys;
        while let [key, tail @ ..] = rest {
            let start = &mut starts[(*key >> shift & MASK) as usize];
            spare[*start] = *key;
            *start += 1;
            rest = tail;
        }
        (keys, spare) = (spare, keys);
    }
    while i > 0 {
        i -= 1;
        values[i] = from_key(keys[i]);
    }
}
