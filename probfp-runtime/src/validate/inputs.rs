//! The seeded draws of each call.

use super::Call;
use crate::{Distribution, DistributionError, Format, Rng, Sampler, Wide};
use std::sync::{Arc, OnceLock};
use std::vec::Vec;

/// A law as the attribute wrote it. Data is the hexadecimal bits of each `f64`.
pub enum Law<'a> {
    /// A name of [`Distribution::NAMED`] and its parameters.
    Named(&'a str, &'a [f64]),
    /// Weights and their laws.
    Mixture(&'a [(f64, Law<'a>)]),
    /// The values of a file.
    Empirical(&'a str),
    /// A law, then `truncate`, `scale` or `shift` with its arguments.
    Modified(&'a Law<'a>, &'a str, &'a [f64]),
    /// A table's number and one of its columns. The columns of a table share their row.
    Column(u32, &'a str),
    /// A table's number, and the index of an earlier `Column` with the same values.
    SameColumn(u32, usize),
}

/// The numbers that `values(…)` gives every call.
pub struct Fixed {
    data: &'static str,
    decoded: OnceLock<Call>,
}

impl Fixed {
    /// From the hexadecimal bits of each `f64`.
    pub const fn new(data: &'static str) -> Self {
        Self {
            data,
            decoded: OnceLock::new(),
        }
    }

    /// A call whose draws they are, so that they become arguments as any draw does.
    pub fn get(&self) -> &Call {
        self.decoded.get_or_init(|| Call {
            draws: decode(self.data).into_iter().map(Wide::exact).collect(),
            ..Call::default()
        })
    }
}

fn decode(data: &str) -> Vec<f64> {
    let bits = |start| u64::from_str_radix(&data[start..start + 16], 16).unwrap_or_default();
    (0..data.len())
        .step_by(16)
        .map(bits)
        .map(f64::from_bits)
        .collect()
}

impl Law<'_> {
    fn distribution(&self) -> Result<Distribution, DistributionError> {
        match *self {
            Self::Named(name, parameters) => Distribution::named(name, parameters),
            Self::Empirical(data) | Self::Column(_, data) => Distribution::empirical(&decode(data)),
            Self::SameColumn(..) => unreachable!("a column is no part of another law"),
            Self::Mixture(terms) => Distribution::mixture(
                terms
                    .iter()
                    .map(|(weight, law)| Ok((*weight, law.distribution()?)))
                    .collect::<Result<_, _>>()?,
            ),
            Self::Modified(law, "truncate", ends) => law.distribution()?.truncate(ends[0], ends[1]),
            Self::Modified(law, "scale", factor) => law.distribution()?.scale(factor[0]),
            Self::Modified(law, _, offset) => law.distribution()?.shift(offset[0]),
        }
    }
}

enum Stream {
    Independent {
        law: Distribution,
        sampler: Sampler,
        has_atoms: bool,
        ready: Vec<f64>,
    },
    Column {
        table: u32,
        values: Arc<[f64]>,
    },
}

/// How many values a sampler draws at once.
const BATCH: usize = 256;

pub struct Inputs<'a> {
    streams: Vec<Stream>,
    runs: &'a [(usize, usize)],
    rng: Rng,
    /// Whether draws get digits below the last place of an `f64`, as real numbers have.
    pub is_fine: bool,
}

impl<'a> Inputs<'a> {
    pub fn new(
        laws: &[Law],
        runs: &'a [(usize, usize)],
        seed: u64,
    ) -> Result<Self, DistributionError> {
        let decoded = |law: &Law| match law {
            Law::Column(_, data) => decode(data).into(),
            _ => Arc::default(),
        };
        let columns: Vec<Arc<[f64]>> = laws.iter().map(decoded).collect();
        let column = |table, index: usize| Stream::Column {
            table,
            values: columns[index].clone(),
        };
        let stream = |(index, law): (usize, &Law)| match *law {
            Law::Column(table, _) => Ok(column(table, index)),
            Law::SameColumn(table, first) => Ok(column(table, first)),
            _ => law.distribution().map(|law| Stream::Independent {
                sampler: law.sampler(),
                has_atoms: law.has_atoms(),
                law,
                ready: Vec::new(),
            }),
        };
        // The analysis samples too, and its draws must not be these.
        let rng = Rng::new(seed, u64::from_be_bytes(*b"validate"));
        Ok(Self {
            streams: laws
                .iter()
                .enumerate()
                .map(stream)
                .collect::<Result<_, _>>()?,
            runs,
            rng,
            is_fine: false,
        })
    }

    /// Rough nanoseconds for the draws of one call, unoptimised.
    pub fn cost(&self) -> u64 {
        let each = |stream: &Stream| match stream {
            Stream::Independent { law, has_atoms, .. } if self.is_fine => {
                law.costs().draw + if *has_atoms { law.costs().mass } else { 0 } + 100
            }
            Stream::Independent { law, .. } => law.costs().draw,
            Stream::Column { .. } => 100,
        };
        self.runs
            .iter()
            .map(|&(stream, count)| (each(&self.streams[stream]) + 50) * count as u64)
            .sum()
    }

    /// Draws one call. False if a draw is too large or too small to be an `f64`.
    pub fn draw(&mut self, draws: &mut Vec<Wide>) -> bool {
        draws.clear();
        let (rows, mut is_held) = (self.rng.next_u64(), true);
        for &(stream, count) in self.runs {
            let (stream, end) = (&mut self.streams[stream], draws.len() + count);
            while draws.len() < end {
                let draw = stream.next(&mut self.rng, rows, self.is_fine);
                if draw.hi == 0.0 || draw.hi * 0.0 != 0.0 {
                    is_held &= stream.has_atom(draw.hi);
                }
                draws.push(draw);
            }
        }
        is_held
    }
}

impl Stream {
    fn has_atom(&self, value: f64) -> bool {
        match self {
            Self::Independent { law, has_atoms, .. } => *has_atoms && law.atom(value) > 0.0,
            Self::Column { .. } => true,
        }
    }

    /// `rows` chooses the row of every table in this call.
    fn next(&mut self, rng: &mut Rng, rows: u64, is_fine: bool) -> Wide {
        match self {
            Self::Column { table, values } => {
                let row = (u128::from(Rng::new(rows, (*table).into()).next_u64())
                    * values.len() as u128)
                    >> 64;
                Wide::exact(values[row as usize])
            }
            Self::Independent {
                law,
                sampler,
                has_atoms,
                ready,
            } => {
                if ready.is_empty() {
                    ready.resize(BATCH, 0.0);
                    sampler.fill(rng, ready);
                }
                let hi = ready.pop().unwrap_or_default();
                let is_continuous =
                    is_fine && hi.is_finite() && !(*has_atoms && law.atom(hi) > 0.0);
                Wide {
                    hi,
                    lo: if is_continuous {
                        (rng.uniform() - 0.5) * Format::F64.ulp(hi)
                    } else {
                        0.0
                    },
                }
            }
        }
    }
}
