//! Bounds on M(s) = E exp(sD), for a term's distance D from its centre and s = λ + iω.
//!
//! In a cell with centre d, exp(sD) is exp(sd) times Taylor's polynomial of the first order, and
//! the rest is bounded by the cell's spread. Rates λ and frequencies ω lie on one grid, so all
//! sums with terms of this law share the table, whatever their weights.

use super::bands::{BANDS, band_grade};
use super::law::{Law, Sign};
use super::patch::{Patch, greater, lesser, size};
use super::recipe::graded;
use crate::arithmetic::interval::INF;
use crate::arithmetic::kernels::{Block, LANES, dot};
use crate::methods::tails::work::Work;
use crate::program::builder::KeyMap;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// The work for each cell: of a row, of a wave, and of a row's moduli.
const ROW_COST: u64 = 80;
const WAVE_COST: u64 = 35;
const MODULI_COST: u64 = 80;

/// The table of one law.
pub(super) struct Spectrum {
    pub law: Rc<Law>,
    rows: RefCell<KeyMap<(u64, u64), Rc<Row>>>,
    /// The cosine and sine of ωd in each cell, by the grade of ω.
    waves: RefCell<KeyMap<u64, Rc<[Vec<Block>; 2]>>>,
    work: Work,
}

/// M at one rate.
pub(super) struct Row {
    grade: i32,
    /// The most that M(λ) can be.
    pub real: f64,
    /// The most that E D²·exp(λD) can be.
    pub curvature: f64,
    /// Each cell's mass times exp(λd).
    weights: Vec<Block>,
    /// Their sum, and that of their squared distances from their mean.
    total: f64,
    scatter: f64,
    /// M(s) is within |s|·b + |s|²·`rest` of Σ mass·exp(sd), for b = `bias` and for b = p + ωq with these two.
    bias: f64,
    of_known_mean: (f64, f64),
    rest: f64,
    moduli: OnceCell<[f64; BANDS]>,
}

/// A cell in which a term is large.
pub(super) struct Jump {
    pub mass: f64,
    /// Its centre and its greatest value.
    pub at: f64,
    pub end: f64,
    bias: f64,
    spread: f64,
}

impl Jump {
    /// The most that the mean of exp(λ(D − `at`)) can be.
    pub fn growth(&self, rate: f64) -> f64 {
        1.0 + rate * self.bias
            + (rate * self.spread).powi(2) * remainder(rate * (self.end - self.at))
    }
}

/// At least (eˣ − 1 − x) / x², which bounds Taylor's remainder up to x, also off the real line.
#[inline(always)]
fn remainder(x: f64) -> f64 {
    if x < 0.5 {
        0.5 + x / 5.0
    } else {
        (x.exp() - 1.0 - x) / (x * x)
    }
}

impl Spectrum {
    pub fn new(law: Rc<Law>, work: Work) -> Self {
        Self {
            law,
            rows: RefCell::default(),
            waves: RefCell::default(),
            work,
        }
    }

    /// The row of `sign`·D at the rate with this grade, without the cells that pass the grade `cap`.
    pub fn row(&self, sign: f64, grade: i32, cap: Option<i32>) -> Rc<Row> {
        let cap_key = cap.map_or(u64::MAX, |cap| cap as u32 as u64);
        let key = ((grade as u32 as u64) << 1 | (sign < 0.0) as u64, cap_key);
        let mut rows = self.rows.borrow_mut();
        let new = || Rc::new(self.new_row(sign, grade, cap.map_or(INF, graded)));
        Rc::clone(rows.entry(key).or_insert_with(new))
    }

    /// Visits each cell in which `sign`·D passes the grade `cap`.
    pub fn jumps(&self, sign: f64, cap: i32, visit: &mut dyn FnMut(&Jump)) {
        let (cap, centre, mut rest) = (
            graded(cap),
            self.law.moments.centre,
            self.law.cells.as_slice(),
        );
        self.work.add(12 * rest.len() as u64);
        while let [cell, tail @ ..] = rest {
            let range = &cell.patch.range;
            let end = if sign > 0.0 {
                range.hi - centre
            } else {
                centre - range.lo
            };
            if end > cap {
                let Patch { bias, spread, .. } = cell.patch;
                visit(&Jump {
                    mass: cell.mass,
                    at: sign * (cell.patch.centre - centre),
                    end,
                    bias,
                    spread,
                });
            }
            rest = tail;
        }
    }

    fn new_row(&self, sign: f64, grade: i32, cap: f64) -> Row {
        let (cells, rate, centre) = (
            self.law.cells.as_slice(),
            graded(grade),
            self.law.moments.centre,
        );
        self.work.add(ROW_COST * cells.len() as u64);
        let mut weights = vec![[0.0; LANES]; cells.len().div_ceil(LANES)];
        let flat = weights.as_flattened_mut();
        let (mut total, mut first, mut second, mut curvature, mut crude) =
            (0.0, 0.0, 0.0, 0.0, 0.0);
        let (mut bias, mut uncancelled, mut turning, mut rest, mut mean) =
            (0.0, 0.0, 0.0, 0.0, 0.0);
        let mut index = 0;
        while index < cells.len() {
            let (mass, patch) = (cells[index].mass, &cells[index].patch);
            let at = sign * (patch.centre - centre);
            let end = if sign > 0.0 {
                patch.range.hi - centre
            } else {
                centre - patch.range.lo
            };
            mean += mass * at;
            if end > cap {
                uncancelled += mass * patch.bias;
            } else {
                let (weight, most) = (mass * (rate * at).exp(), mass * (rate * end).exp());
                let x = rate * (end - at);
                let bent = if x < 30.0 {
                    weight * remainder(x)
                } else {
                    most / (x * x)
                };
                flat[index] = weight;
                (total, first, second) = (
                    total + weight,
                    first + weight * at,
                    second + weight * at * at,
                );
                curvature += most * patch.second_moment(centre);
                crude += most;
                bias += weight * patch.bias;
                uncancelled += size(weight - mass) * patch.bias;
                turning += weight * patch.bias * size(at);
                rest += bent * patch.spread * patch.spread;
            }
            index += 1;
        }
        // Where the mean is known, the cells' biases cancel but for how exp(sd) differs from 1.
        let of_known_mean = match self.law.sign {
            Sign::Unknown => (bias, 0.0),
            Sign::Fair | Sign::Blind => (size(mean) + uncancelled, turning),
        };
        let mut row = Row {
            grade,
            real: 0.0,
            curvature,
            weights,
            total,
            scatter: greater(second - first * first / total, 0.0) + 1e-12 * second,
            bias,
            of_known_mean,
            rest,
            moduli: OnceCell::new(),
        };
        // The masses are known to nine digits.
        let real = lesser(total + row.error(rate, 0.0), crude) * (1.0 + 4e-9) + 1e-300;
        row.real = if real < INF { real } else { INF };
        row
    }

    /// The most that |M(λ + iω)| can be in each band.
    pub fn moduli<'r>(&self, row: &'r Row) -> &'r [f64; BANDS] {
        row.moduli.get_or_init(|| {
            self.work
                .add(MODULI_COST * self.law.cells.len() as u64 + 30_000);
            let (rate, mut before) = (graded(row.grade), (0.0, row.total * row.total));
            std::array::from_fn(|band| {
                let grade = row.grade + band_grade(band);
                let (frequency, wave) = (graded(grade), self.wave(grade));
                let (real, imaginary) = (dot(&row.weights, &wave[0]), dot(&row.weights, &wave[1]));
                let square = real * real + imaginary * imaginary;
                // The squared modulus bends by no more than twice the total times the scatter.
                let width = frequency - before.0;
                let most =
                    greater(square, before.1) + row.total * row.scatter * width * width / 4.0;
                before = (frequency, square);
                let modulus = most.sqrt() + row.error(rate, frequency) + 4e-9 * row.real;
                lesser(modulus, row.real)
            })
        })
    }

    fn wave(&self, grade: i32) -> Rc<[Vec<Block>; 2]> {
        let new = || {
            let (cells, frequency) = (self.law.cells.as_slice(), graded(grade));
            self.work.add(WAVE_COST * cells.len() as u64);
            let mut wave = [(); 2].map(|()| vec![[0.0; LANES]; cells.len().div_ceil(LANES)]);
            let [cosines, sines] = wave.each_mut().map(|part| part.as_flattened_mut());
            let mut index = 0;
            while index < cells.len() {
                let angle = frequency * (cells[index].patch.centre - self.law.moments.centre);
                (cosines[index], sines[index]) = (angle.cos(), angle.sin());
                index += 1;
            }
            Rc::new(wave)
        };
        Rc::clone(
            self.waves
                .borrow_mut()
                .entry(grade as u32 as u64)
                .or_insert_with(new),
        )
    }
}

impl Row {
    fn error(&self, rate: f64, frequency: f64) -> f64 {
        let (modulus, (still, turning)) = (rate.hypot(frequency), self.of_known_mean);
        modulus * (lesser(still + frequency * turning, self.bias) + modulus * self.rest)
    }
}
