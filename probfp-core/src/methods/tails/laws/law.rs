//! A law as cells with masses and moments, and how many cells are condensed into few.

use super::moments::Moments;
use super::patch::{LARGEST, Patch, greater, lesser, size};
use crate::arithmetic::interval::{INF, Interval};

/// A bin's width is at most this many of the steps by which its ends are told apart.
const BIN_STEPS: i64 = 4;
/// How many quantiles show where a law lies.
const PROBES: usize = 16;

/// With probability `mass`, the value is as `patch` says.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub mass: f64,
    pub patch: Patch,
}

/// What is known of a value's sign.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sign {
    Unknown,
    /// It is a fair coin, so the mean is zero.
    Fair,
    /// It is a fair coin that nothing else sees, but the size depends on other terms.
    /// The law then has the greatest sizes, and only bounds the moment generating function.
    Blind,
}

/// The law of a bounded value, given that the inputs lie in their box.
#[derive(Debug)]
pub(super) struct Law {
    pub cells: Vec<Cell>,
    pub sign: Sign,
    pub moments: Moments,
}

impl Law {
    /// `None` if the values are too large for their moments.
    pub fn new(mut cells: Vec<Cell>, sign: Sign) -> Option<Self> {
        let fits = |cell: &Cell| {
            let range = cell.patch.range;
            !range.nan && -LARGEST < range.lo && range.lo <= range.hi && range.hi < LARGEST
        };
        if cells.is_empty() || !cells.iter().all(fits) {
            return None;
        }
        if sign == Sign::Blind {
            let both_ends = |cell: &Cell| {
                let most = cell.patch.range.magnitude().hi;
                [-most, most].map(|end| Cell {
                    mass: cell.mass / 2.0,
                    patch: Patch::anywhere(Interval::point(end)),
                })
            };
            cells = cells.iter().flat_map(both_ends).collect();
        }
        Some(Self {
            moments: Moments::of(&cells, sign != Sign::Unknown),
            cells,
            sign,
        })
    }
}

/// Cells that are being joined into one.
#[derive(Clone, Copy)]
pub(super) struct Bin {
    range: Interval,
    /// The point about which the moments are summed.
    origin: f64,
    mass: f64,
    first: f64,
    bias: f64,
    second: f64,
}

impl Bin {
    pub fn new(origin: f64) -> Self {
        Self {
            range: Interval::new(INF, -INF),
            origin,
            mass: 0.0,
            first: 0.0,
            bias: 0.0,
            second: 0.0,
        }
    }

    #[inline(always)]
    pub fn add(&mut self, mass: f64, patch: &Patch) {
        let distance = patch.centre - self.origin;
        self.range.lo = lesser(patch.range.lo, self.range.lo);
        self.range.hi = greater(patch.range.hi, self.range.hi);
        self.mass += mass;
        self.first += mass * distance;
        self.bias += mass * patch.bias;
        self.second += mass * patch.second_moment(self.origin);
    }

    /// `None` if it has no mass.
    pub fn cell(&self) -> Option<Cell> {
        let (shift, bias) = (self.first / self.mass, self.bias / self.mass);
        let second = self.second / self.mass * (1.0 + 1e-9);
        let moments = Patch {
            range: self.range,
            centre: self.origin + shift,
            bias,
            spread: (second - shift * shift + 2.0 * size(shift) * bias).sqrt(),
        };
        // Either zero may be among the values.
        let signed = |end: f64, zero: f64| if end == 0.0 { zero } else { end };
        let range = Interval::new(signed(self.range.lo, -0.0), signed(self.range.hi, 0.0));
        (self.mass > 0.0).then(|| Cell {
            mass: self.mass,
            patch: moments.placed(range, f64::EPSILON * size(moments.centre)),
        })
    }
}

impl Patch {
    /// The most that the mean squared distance from `origin` can be.
    #[inline(always)]
    pub fn second_moment(&self, origin: f64) -> f64 {
        let distance = size(self.centre - origin);
        distance * (distance + 2.0 * self.bias) + self.spread * self.spread
    }
}

/// Joins the cells whose ends are both close, on a scale that is logarithmic in the tails with
/// 2^`bits` steps to an octave. `None` if a value is not finite.
pub(super) fn condensed(masses: &[f64], patches: &[Patch], bits: u32) -> Option<Vec<Cell>> {
    let (mut lowest, mut highest, mut index) = (INF, -INF, 0);
    while index < patches.len() {
        let range = &patches[index].range;
        if range.nan || !(-LARGEST < range.lo && range.lo <= range.hi && range.hi < LARGEST) {
            return None;
        }
        (lowest, highest) = (lesser(range.lo, lowest), greater(range.hi, highest));
        index += 1;
    }
    let (middle, unit) = placement(masses, patches, highest - lowest);
    let place = |x: f64| {
        let steps = ((size(x - middle) / unit + 1.0).to_bits() - 1f64.to_bits()) >> (52 - bits);
        if x < middle {
            -(steps as i64) - 1
        } else {
            steps as i64
        }
    };
    let (first, mut bins) = (place(lowest), Vec::<Bin>::new());
    // For each level of coarseness, the bin of each start and length.
    let mut levels: Vec<Vec<u32>> = Vec::new();
    let places = place(highest) - first + 1;
    index = 0;
    while index < patches.len() {
        let patch = &patches[index];
        let (mut start, mut end) = (place(patch.range.lo) - first, place(patch.range.hi) - first);
        let mut level = 0;
        while end - start >= BIN_STEPS {
            (start, end, level) = (start >> 1, end >> 1, level + 1);
        }
        while levels.len() <= level {
            levels.push(vec![
                0;
                (((places >> levels.len()) + 1) * BIN_STEPS) as usize
            ]);
        }
        let slot = (start * BIN_STEPS + end - start) as usize;
        let bin = &mut levels.as_mut_slice()[level].as_mut_slice()[slot];
        if *bin == 0 {
            bins.push(Bin::new(patch.centre));
            *bin = bins.len() as u32;
        }
        bins.as_mut_slice()[*bin as usize - 1].add(masses[index], patch);
        index += 1;
    }
    Some(bins.iter().filter_map(Bin::cell).collect())
}

/// About the median, and the usual distance from it.
fn placement(masses: &[f64], patches: &[Patch], width: f64) -> (f64, f64) {
    let (mut probes, mut passed, mut index) = (Vec::new(), 0.0, 0);
    while index < masses.len() {
        passed += masses[index];
        while passed * PROBES as f64 > probes.len() as f64 + 0.5 {
            probes.push(patches[index].centre);
        }
        index += 1;
    }
    probes.sort_by(f64::total_cmp);
    let middle = probes.get(probes.len() / 2).copied().unwrap_or(0.0);
    let distances = probes.iter().map(|probe| size(probe - middle));
    let usual = distances.sum::<f64>() / PROBES as f64;
    let unit = if usual > 0.0 { usual } else { width / 16.0 };
    (middle, greater(greater(unit, width * 1e-30), 1.0 / LARGEST))
}
