//! Linear forms of the sums that several other sums read, as in filters and butterflies.
//!
//! A root's own rounding becomes an unknown in −1..=1 with a weight, so it dies away in a stable
//! feedback loop as the inputs do.

use super::layout::{Atom, Tree};
use super::state::Reading;
use crate::arithmetic::interval::Interval;
use crate::methods::tails::work::Work;

/// Bounds the memory of the forms that are alive together.
const MAX_ENTRIES: usize = 3 << 20;
/// A form of two terms and their rounding is short, and one of more than this is long.
const SHORT_FORM: usize = 3;
const LONG_FORM: usize = 100;
/// The work of adding one entry.
const ENTRY_COST: u64 = 25;
/// An entry is dropped where it is less than this part of the largest. Where error is followed,
/// it has to be less than a part of the rounding.
const NEGLIGIBLE: f64 = 1e-5;
const NEGLIGIBLE_ROUNDING: f64 = 0.02;

/// What a key stands for, in its last two bits. The others are a step.
const VALUE: usize = 0;
const PRODUCT: usize = 1;
const UNKNOWN: usize = 2;

/// A weighted sum of keys.
#[derive(Default)]
pub(super) struct Form {
    entries: Vec<Entry>,
    constant: f64,
    /// The most that the sizes of its parts add up to.
    reach: f64,
    /// What is no entry: the most that it adds to the value or to the error.
    loose: f64,
}

#[derive(Clone, Copy)]
struct Entry {
    key: u32,
    /// The most that the key's value or error is.
    size: f32,
    weight: f64,
}

/// The forms that linear steps have yet to read.
pub(super) struct Forms {
    forms: Vec<Option<Box<Form>>>,
    entries: usize,
    /// For each key, one more than its place in the form under construction.
    places: Vec<u32>,
}

impl Forms {
    pub fn new(steps: usize) -> Self {
        Self {
            forms: std::iter::repeat_with(|| None).take(steps).collect(),
            entries: 0,
            places: vec![0; 4 * steps],
        }
    }

    pub fn has(&self, step: usize) -> bool {
        self.forms.as_slice()[step].is_some()
    }

    pub fn is_short(&self, step: usize) -> bool {
        self.forms[step]
            .as_ref()
            .is_some_and(|form| form.entries.len() <= SHORT_FORM)
    }

    /// The steps of a form's terms.
    pub fn terms(&self, step: usize) -> Option<impl Iterator<Item = usize>> {
        let keys = self.forms.as_slice()[step]
            .as_ref()?
            .entries
            .iter()
            .map(|entry| entry.key as usize);
        Some(keys.filter(|key| key % 4 != UNKNOWN).map(|key| key / 4))
    }

    /// The form of a tree without its own rounding, where each leaf that has a form is replaced by it.
    pub fn of(&mut self, reading: &Reading, tree: &Tree) -> Option<Form> {
        let (mut sum, places) = (Form::default(), self.places.as_mut_slice());
        let mut add = |sum: &mut Form, gain: f64, mut rest: &[Entry]| {
            reading.laws.work.add(ENTRY_COST * rest.len() as u64);
            while let [entry, tail @ ..] = rest {
                let place = &mut places[entry.key as usize];
                if *place == 0 {
                    sum.entries.push(Entry {
                        weight: gain * entry.weight,
                        ..*entry
                    });
                    *place = sum.entries.len() as u32;
                } else {
                    sum.entries.as_mut_slice()[*place as usize - 1].weight += gain * entry.weight;
                }
                rest = tail;
            }
        };
        for leaf in &tree.leaves {
            let (range, error, gain) = (
                reading.range_of(leaf.what),
                reading.error_of(leaf.what),
                leaf.gain,
            );
            let size = range.magnitude().hi;
            let entry = |key: usize| {
                [Entry {
                    key: key as u32,
                    size: (size.max(error) as f32).next_up(),
                    weight: 1.0,
                }]
            };
            sum.reach += gain.abs() * size;
            match leaf.what {
                Atom::Value(step) => match &self.forms[step] {
                    Some(form) => {
                        add(&mut sum, gain, &form.entries);
                        sum.constant += gain * form.constant;
                        sum.reach += gain.abs() * form.reach;
                    }
                    None => add(&mut sum, gain, &entry(4 * step + VALUE)),
                },
                Atom::Product(step) => add(&mut sum, gain, &entry(4 * step + PRODUCT)),
                _ => {
                    sum.constant += gain * range.lo.midpoint(range.hi);
                    sum.loose += gain.abs() * ((range.hi - range.lo) / 2.0).max(error);
                }
            }
        }
        // The weights themselves are rounded.
        sum.loose += (tree.steps.len() + tree.leaves.len()) as f64 * f64::EPSILON * sum.reach;
        let of_rounding =
            NEGLIGIBLE_ROUNDING * reading.steps[tree.steps[0].what].rounder.format.epsilon();
        sum.prune(
            places,
            if reading.errors.is_empty() {
                NEGLIGIBLE
            } else {
                of_rounding
            },
        );
        reading
            .laws
            .work
            .spend(ENTRY_COST * sum.entries.len() as u64)?;
        (sum.loose + sum.constant + sum.reach)
            .is_finite()
            .then_some(sum)
    }

    /// Keeps a root's form, with one unknown for what is loose in it and for `slack`.
    /// A form that is not kept only loses what it has in common with others.
    pub fn keep(&mut self, root: usize, mut form: Form, slack: f64) {
        let weight = std::mem::take(&mut form.loose) + slack;
        form.entries.push(Entry {
            key: (4 * root + UNKNOWN) as u32,
            size: 1.0,
            weight,
        });
        form.reach += weight;
        if self.entries + form.entries.len() <= MAX_ENTRIES && weight.is_finite() {
            self.entries += form.entries.len();
            self.forms[root] = Some(Box::new(form));
        }
    }

    pub fn release(&mut self, step: usize) {
        self.entries -= self.forms[step].take().map_or(0, |form| form.entries.len());
    }
}

impl Form {
    /// The form itself, or else one unknown over this range where it is long and work is running out.
    pub fn or_condensed(self, work: &Work, range: Interval, error: f64) -> Self {
        if self.entries.len() <= LONG_FORM || !work.is_half_spent() {
            return self;
        }
        let size = range.magnitude().hi;
        Self {
            entries: Vec::new(),
            constant: range.lo.midpoint(range.hi),
            reach: size,
            loose: ((range.hi - range.lo) / 2.0 + f64::EPSILON * size).max(error),
        }
    }

    /// Its terms, the range of the rest of its value, and the most that the rest adds to its error.
    pub fn parts(&self) -> (Vec<(Atom, f64)>, Interval, f64) {
        let (mut atoms, mut radius, mut rest) = (
            Vec::with_capacity(self.entries.len()),
            self.loose,
            self.entries.as_slice(),
        );
        while let [Entry { key, weight, .. }, tail @ ..] = rest {
            let step = *key as usize / 4;
            match *key as usize % 4 {
                VALUE => atoms.push((Atom::Value(step), *weight)),
                PRODUCT => atoms.push((Atom::Product(step), *weight)),
                _ => radius += if *weight < 0.0 { -weight } else { *weight },
            }
            rest = tail;
        }
        (
            atoms,
            Interval::new(self.constant - radius, self.constant + radius),
            radius,
        )
    }

    /// Moves the entries under this share of the largest to the loose part, and clears their places.
    fn prune(&mut self, places: &mut [u32], share: f64) {
        let (entries, mut largest, mut index) = (self.entries.as_mut_slice(), 0.0, 0);
        let part = |entry: &Entry| {
            entry.size as f64
                * if entry.weight < 0.0 {
                    -entry.weight
                } else {
                    entry.weight
                }
        };
        while index < entries.len() {
            places[entries[index].key as usize] = 0;
            if part(&entries[index]) > largest {
                largest = part(&entries[index]);
            }
            index += 1;
        }
        let (least, mut kept) = (share * largest, 0);
        (self.reach, index) = (self.constant.abs(), 0);
        while index < entries.len() {
            let part = part(&entries[index]);
            if part < least {
                self.loose += part;
            } else {
                (entries[kept], kept) = (entries[index], kept + 1);
                self.reach += part;
            }
            index += 1;
        }
        self.entries.truncate(kept);
    }
}
