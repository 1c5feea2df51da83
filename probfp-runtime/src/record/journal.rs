//! The file that one process keeps for one function: its name, a tally of all calls that is
//! rewritten in place, and then each call that the sample took.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::string::String;
use std::vec::Vec;
use std::{iter, vec};

/// The arguments of one call.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Call {
    /// Its numbers, in the order of a row.
    pub values: Vec<f64>,
    /// The series of each: a parameter or a field, with all elements of the lists around it.
    pub series: Vec<u16>,
    /// Those of the lists that the function's layout asks for.
    pub lengths: Vec<u64>,
    /// Whether a generic argument had a type that cannot be read.
    pub is_skipped: bool,
}

impl Call {
    /// Adds a number.
    pub fn number(&mut self, series: u16, value: f64) {
        self.series.push(series);
        self.values.push(value);
    }

    /// Notes a list's length. Of the lists within a list, the longest counts.
    pub fn length(&mut self, slot: usize, length: usize) {
        self.lengths.resize(self.lengths.len().max(slot + 1), 0);
        self.lengths[slot] = self.lengths[slot].max(length as u64);
    }
}

/// What all calls show of one series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extremes {
    /// Infinities included.
    pub least: f64,
    /// Under `least`, if there was no number.
    pub greatest: f64,
    /// The count of its values, NaN included.
    pub values: u64,
    /// The count of its NaNs.
    pub nans: u64,
    /// The most values that one call had.
    pub widest: u64,
}

impl Extremes {
    const NONE: Self = Self {
        least: f64::INFINITY,
        greatest: f64::NEG_INFINITY,
        values: 0,
        nans: 0,
        widest: 0,
    };

    fn merge(&mut self, other: &Self) {
        (self.least, self.greatest) = (
            self.least.min(other.least),
            self.greatest.max(other.greatest),
        );
        (self.values, self.nans) = (self.values + other.values, self.nans + other.nans);
        self.widest = self.widest.max(other.widest);
    }
}

/// What all calls show.
#[derive(Clone, Debug, PartialEq)]
pub struct Tally {
    /// The count of those that were read.
    pub calls: u64,
    /// The count of the others.
    pub skipped: u64,
    /// By series.
    pub extremes: Vec<Extremes>,
}

impl Tally {
    /// That of no call.
    pub fn new(series: usize) -> Self {
        Self {
            calls: 0,
            skipped: 0,
            extremes: vec![Extremes::NONE; series],
        }
    }

    /// Tells whether more has changed than counts.
    pub(super) fn add(&mut self, call: &Call) -> bool {
        if call.is_skipped {
            self.skipped += 1;
            return self.skipped == 1;
        }
        let mut own = vec![Extremes::NONE; self.extremes.len()];
        // The user's build is rarely optimised.
        let (values, series, slots, mut index) = (&*call.values, &*call.series, &mut *own, 0);
        while index < values.len() {
            let (value, slot) = (values[index], &mut slots[series[index] as usize]);
            if value < slot.least {
                slot.least = value;
            }
            if value > slot.greatest {
                slot.greatest = value;
            }
            slot.nans += u64::from(value.is_nan());
            slot.values += 1;
            index += 1;
        }
        self.calls += 1;
        let mut has_news = false;
        for (all, mut own) in self.extremes.iter_mut().zip(own) {
            own.widest = own.values;
            has_news |= own.least < all.least
                || own.greatest > all.greatest
                || own.widest > all.widest
                || own.nans > 0;
            all.merge(&own);
        }
        has_news
    }

    /// Adds that of another process.
    pub fn merge(&mut self, other: &Self) {
        (self.calls, self.skipped) = (self.calls + other.calls, self.skipped + other.skipped);
        self.extremes
            .iter_mut()
            .zip(&other.extremes)
            .for_each(|(own, other)| own.merge(other));
    }

    fn bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        put(
            &mut bytes,
            &[self.calls, self.skipped, self.extremes.len() as u64],
        );
        for each in &self.extremes {
            put(
                &mut bytes,
                &[
                    each.least.to_bits(),
                    each.greatest.to_bits(),
                    each.values,
                    each.nans,
                    each.widest,
                ],
            );
        }
        bytes
    }
}

fn put(bytes: &mut Vec<u8>, words: &[u64]) {
    words
        .iter()
        .for_each(|word| bytes.extend_from_slice(&word.to_le_bytes()));
}

pub(super) struct Writer {
    file: File,
    tally_start: u64,
}

impl Writer {
    pub fn create(path: &Path, function: &str, tally: &Tally) -> io::Result<Self> {
        let name = [&(function.len() as u64).to_le_bytes(), function.as_bytes()].concat();
        let (mut file, tally_start) = (File::create_new(path)?, name.len() as u64);
        file.write_all(&[name, tally.bytes()].concat())?;
        Ok(Self { file, tally_start })
    }

    pub fn update(&mut self, tally: &Tally) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(self.tally_start))?;
        self.file.write_all(&tally.bytes())
    }

    pub fn append(&mut self, ticket: u64, call: &Call) -> io::Result<()> {
        let mut bytes = Vec::new();
        put(
            &mut bytes,
            &[ticket, call.lengths.len() as u64, call.values.len() as u64],
        );
        put(&mut bytes, &call.lengths);
        for (series, value) in call.series.iter().zip(&call.values) {
            bytes.extend_from_slice(&series.to_le_bytes());
            bytes.extend_from_slice(&value.to_le_bytes());
        }
        self.file.seek(SeekFrom::End(0))?;
        self.file.write_all(&bytes)
    }
}

/// A journal that is being read.
pub struct Journal {
    /// As its [`Recorder`](super::Recorder) was given it.
    pub function: String,
    /// Of all its calls.
    pub tally: Tally,
    rest: BufReader<File>,
}

impl Journal {
    /// Reads as far as the tally.
    pub fn open(path: &Path) -> io::Result<Self> {
        let (mut rest, mut function) = (BufReader::new(File::open(path)?), String::new());
        let [length] = words(&mut rest)?;
        rest.by_ref().take(length).read_to_string(&mut function)?;
        let [calls, skipped, series] = words(&mut rest)?;
        let extremes = (0..series).map(|_| {
            let [least, greatest, values, nans, widest] = words(&mut rest)?;
            let [least, greatest] = [least, greatest].map(f64::from_bits);
            Ok(Extremes {
                least,
                greatest,
                values,
                nans,
                widest,
            })
        });
        let extremes = extremes.collect::<io::Result<_>>()?;
        Ok(Self {
            function,
            tally: Tally {
                calls,
                skipped,
                extremes,
            },
            rest,
        })
    }

    /// Each call with its ticket. One that the end of its process cut short is left out.
    pub fn calls(mut self) -> impl Iterator<Item = (u64, Call)> {
        iter::from_fn(move || self.next_call().ok())
    }

    fn next_call(&mut self) -> io::Result<(u64, Call)> {
        let ([ticket, lengths, values], mut call) = (words(&mut self.rest)?, Call::default());
        for _ in 0..lengths {
            call.lengths.extend(words::<1>(&mut self.rest)?);
        }
        for _ in 0..values {
            let mut entry = [0; 10];
            self.rest.read_exact(&mut entry)?;
            let [low, high, value @ ..] = entry;
            call.number(u16::from_le_bytes([low, high]), f64::from_le_bytes(value));
        }
        Ok((ticket, call))
    }
}

fn words<const N: usize>(reader: &mut impl Read) -> io::Result<[u64; N]> {
    let mut words = [[0; 8]; N];
    reader.read_exact(words.as_flattened_mut())?;
    Ok(words.map(u64::from_le_bytes))
}
