//! The upper tail of a sum of independent terms.
//!
//! For every rate λ, P(S ≥ t) is exp(−λt) times the mean of exp(λS)·g(S − t), where g(x) is
//! exp(−λx) from 0 on. Chernoff's bound replaces g by 1, and is some 16 times too high at 10⁻¹⁰.
//! An integral over `bands` of frequencies removes most of that.
//!
//! A heavy tail has no useful rate. There the calls with one large term are counted by that
//! term's cells, and the others have their terms capped.

use super::bands::{BAND_TABLE, BANDS, integrated};
use super::law::Sign;
use super::patch::{greater, lesser, size};
use super::recipe::{GRADES, Sum, graded};
use super::spectrum::{Jump, Row, Spectrum};
use crate::arithmetic::interval::INF;
use crate::methods::tails::work::Work;
use crate::program::builder::KeyMap;
use std::rc::Rc;

/// Grades stay within this distance of zero, where their squares fit `f64`.
const MOST_GRADE: i32 = 3200;
/// Terms whose part of the variance is less than this do not sharpen a bound.
const LEAST_SHARE: f64 = 2e-4;
/// Calls with two large terms may take about this part of a bound.
const TWO_JUMPS: f64 = 0.02;
/// The rates that bound the rest beside a large term: at most so many, so many grades apart.
const REST_LINES: i32 = 28;
const REST_GRADES: i32 = 3;

/// The work for each group: of a Chernoff bound, and of sharpening it.
const CHERNOFF_COST: u64 = 390;
const FOURIER_COST: u64 = 2800;

/// Terms of one law whose weights lie between a grade and the one below.
struct Bucket {
    spectrum: Rc<Spectrum>,
    sign: f64,
    grade: i32,
    count: f64,
    /// Where the mean weight lies, from 0 at the lower grade to 1 at the upper.
    place: f64,
    /// The distance between the two grades.
    gap: f64,
    /// Whether the lower one is zero.
    is_last: bool,
    sharpens: bool,
}

/// The logarithms of factors c with P(S ≥ t) ≤ c·exp(−λt).
struct Line {
    whole: f64,
    /// Under a cap: for S without one term of each bucket.
    rests: Vec<f64>,
}

/// The tail of S, which is a sum less its centre, in units of its greatest weight.
pub(super) struct Curve {
    buckets: Vec<Bucket>,
    unit: f64,
    centre: f64,
    variance: f64,
    /// The most that S can be, and that one term can.
    top: f64,
    greatest_term: f64,
    /// Whether the terms are independent, rather than only bounded as if they were.
    is_exact: bool,
    lines: KeyMap<(u64, u64), Rc<Line>>,
    work: Work,
}

impl Curve {
    /// The curve of `sign` times a sum, given the spectrum of each of its groups.
    pub fn new(sum: &Sum, spectra: Vec<Rc<Spectrum>>, sign: f64, work: Work) -> Self {
        let mut curve = Self {
            buckets: Vec::new(),
            // Hölder's inequality multiplies the weights by the classes, and divides the counts.
            unit: sum.unit * sum.classes,
            centre: 0.0,
            variance: 0.0,
            top: 0.0,
            greatest_term: 0.0,
            is_exact: sum.classes == 1.0,
            lines: KeyMap::default(),
            work,
        };
        let mut variances = Vec::new();
        for (group, spectrum) in sum.groups.iter().zip(spectra) {
            let (moments, weight) = (spectrum.law.moments, sign * group.weight);
            let (upper, count) = (graded(group.grade), group.count / sum.classes);
            let lower = if group.grade == sum.last_grade {
                0.0
            } else {
                graded(group.grade - 1)
            };
            let [first, last] =
                [moments.lowest, moments.highest].map(|end| weight * (end - moments.centre));
            curve.centre += sum.unit * group.count * weight * moments.centre;
            curve.top += count * greater(first, last);
            curve.greatest_term = greater(greater(first, last), curve.greatest_term);
            curve.is_exact &= spectrum.law.sign != Sign::Blind;
            variances.push(count * weight * weight * moments.variance);
            curve.buckets.push(Bucket {
                spectrum,
                sign: weight.signum(),
                grade: group.grade,
                count,
                place: ((size(weight) - lower) / (upper - lower)).clamp(0.0, 1.0),
                gap: upper - lower,
                is_last: lower == 0.0,
                sharpens: true,
            });
        }
        curve.variance = variances.iter().sum();
        if variances.len() > 8 {
            for (bucket, variance) in curve.buckets.iter_mut().zip(variances) {
                bucket.sharpens = variance >= LEAST_SHARE * curve.variance;
            }
        }
        curve.work.add(700 * curve.buckets.len() as u64);
        curve
    }

    /// Bounds the probability that the sum reaches `end`. It stops at `enough`, or at `ample`
    /// while going on is cheap.
    pub fn tail(&mut self, end: f64, enough: f64, ample: f64) -> f64 {
        let end = (end - self.centre) / self.unit;
        if end > self.top + 1e-9 * size(self.top) {
            return 0.0;
        }
        let guess = self.on_line(end, self.first_grade(end, None), false);
        if guess <= ample {
            return guess;
        }
        let grade = self.best_grade(end, None);
        let mut bound = self.on_line(end, grade, false);
        if bound > ample && self.is_exact {
            bound = lesser(self.on_line(end, grade, true), bound);
            if bound > enough && 8.0 * self.greatest_term > end {
                bound = lesser(self.by_jumps(end, enough), bound);
            }
        }
        bound
    }

    fn on_line(&mut self, end: f64, grade: i32, is_sharp: bool) -> f64 {
        let exponent = self.line(grade, None, is_sharp).whole - graded(grade) * end;
        lesser(exponent.exp(), 1.0)
    }

    /// The calls with no term over a cap, those with one, and those with more.
    fn by_jumps(&mut self, end: f64, enough: f64) -> f64 {
        // Bounds of about one size share their cap, and so their rows.
        let allowed = (2.0 * TWO_JUMPS * 16f64.powf((enough.log2() / 4.0).floor())).sqrt();
        let cap = self.cap_for(allowed);
        let first = self.best_grade(end, Some(cap));
        let (mut lines, mut capped) = (Vec::new(), 1.0);
        for grade in (0..REST_LINES).map(|line| first - REST_GRADES * line) {
            let (line, rate) = (self.line(grade, Some(cap), true), graded(grade));
            capped = lesser((line.whole - rate * end).exp(), capped);
            // Lower rates help no more once the lines pass 1 before those above them.
            let is_last = lines.last().is_some_and(|(last, above): &(f64, Rc<Line>)| {
                line.rests
                    .iter()
                    .zip(&above.rests)
                    .all(|(rest, above)| rest / rate > above / last)
            });
            lines.push((rate, line));
            if is_last {
                break;
            }
        }
        let (mut one, mut any, mut visits) = (0.0, 0.0, 0);
        for (index, bucket) in self.buckets.iter().enumerate() {
            let weight = graded(bucket.grade);
            let lines: Vec<(f64, f64)> = lines
                .iter()
                .map(|(rate, line)| (*rate, line.rests[index]))
                .collect();
            bucket
                .spectrum
                .jumps(bucket.sign, cap - bucket.grade, &mut |jump| {
                    let mut rest = best_line(&lines, end - weight * jump.end).1.exp();
                    let (rate, exponent) = best_line(&lines, end - weight * jump.at);
                    let upper = exponent.exp() * jump.growth(rate * weight);
                    let lower =
                        (exponent - rate * bucket.gap * jump.at).exp() * jump.growth(rate * weight);
                    rest = lesser(bucket.between(lower, upper), rest);
                    one += bucket.count * jump.mass * rest;
                    any += bucket.count * jump.mass;
                    visits += 1;
                });
        }
        self.work.add(visits * (250 + 16 * lines.len() as u64));
        capped + one + any * any / 2.0
    }

    /// About the lowest grade that the terms pass with a total probability of at most `allowed`.
    fn cap_for(&self, allowed: f64) -> i32 {
        let mut high = grade_of(self.greatest_term) + 2;
        let mut low = high - 512;
        while high - low > 1 {
            let (middle, mut total) = ((low + high) / 2, 0.0);
            for bucket in &self.buckets {
                let add = &mut |jump: &Jump| total += bucket.count * jump.mass;
                bucket
                    .spectrum
                    .jumps(bucket.sign, middle - bucket.grade, add);
            }
            *if total > allowed { &mut low } else { &mut high } = middle;
        }
        high
    }

    /// The best rate for a normal sum, unless one term would then outweigh all.
    fn first_grade(&self, end: f64, cap: Option<i32>) -> i32 {
        let normal = (end + (end * end + 4.0 * self.variance).sqrt()) / (2.0 * self.variance);
        let greatest = cap.map_or(self.greatest_term, graded);
        grade_of(lesser(normal, 40.0 / greater(greatest, 1e-300)))
    }

    /// The saddle point of M(λ)·exp(−λt) / λ, whose logarithm is convex in λ.
    fn best_grade(&mut self, end: f64, cap: Option<i32>) -> i32 {
        let mut grade = self.first_grade(end, cap);
        let mut cost = |grade: i32| {
            let rate = graded(grade);
            lesser(
                self.line(grade, cap, false).whole - rate * end - rate.ln(),
                INF,
            )
        };
        let (mut best, mut moves) = (cost(grade), 0);
        for stride in [16, 4, 1] {
            for direction in [-stride, stride] {
                while moves < 40 && (grade + direction).abs() < MOST_GRADE {
                    let next = cost(grade + direction);
                    if next >= best {
                        break;
                    }
                    (grade, best, moves) = (grade + direction, next, moves + 1);
                }
            }
        }
        grade
    }

    fn line(&mut self, grade: i32, cap: Option<i32>, is_sharp: bool) -> Rc<Line> {
        let cap_key = cap.map_or(u64::MAX, |cap| cap as u32 as u64);
        let key = ((grade as u32 as u64) << 1 | is_sharp as u64, cap_key);
        if let Some(line) = self.lines.get(&key) {
            return Rc::clone(line);
        }
        let line = match is_sharp {
            true => self.sharpened(grade, cap),
            false => self.chernoff(grade, cap),
        };
        Rc::clone(self.lines.entry(key).or_insert(Rc::new(line)))
    }

    /// M is convex in a weight, and the mean of logarithms is at most the logarithm of the mean.
    fn chernoff(&self, grade: i32, cap: Option<i32>) -> Line {
        self.work.add(CHERNOFF_COST * self.buckets.len() as u64);
        let (mut whole, mut owns) = (0.0, Vec::new());
        for bucket in &self.buckets {
            let (lower, upper) = bucket.rows(grade, cap);
            let lower = lower.map_or(bucket.at_zero(upper.real), |row| row.real);
            whole += bucket.count * bucket.between(lower, upper.real).ln();
            owns.extend(cap.map(|_| lesser(lower, upper.real)));
        }
        Line {
            whole,
            rests: owns.iter().map(|own| whole - own.ln()).collect(),
        }
    }

    fn sharpened(&mut self, grade: i32, cap: Option<i32>) -> Line {
        let chernoff = self.line(grade, cap, false);
        // In each band, the logarithm of the bound on |M|, and the least factor from each bucket.
        let (mut logarithms, mut owns) = ([0.0; BANDS], Vec::new());
        let bands = &*BAND_TABLE;
        for bucket in &self.buckets {
            self.work.add(FOURIER_COST);
            let (lower, upper) = bucket.rows(grade, cap);
            let lower_real = lower
                .as_ref()
                .map_or(bucket.at_zero(upper.real), |row| row.real);
            let real = bucket.between(lower_real, upper.real);
            let (mut lows, mut highs, mut bend) = (&[lower_real; BANDS], &[upper.real; BANDS], 0.0);
            if bucket.sharpens && !bucket.is_last {
                highs = bucket.spectrum.moduli(&upper);
                lows = lower
                    .as_ref()
                    .map_or(highs, |row| bucket.spectrum.moduli(row));
                // Off the real line, M is off the chord between two grades by at most this times |s/λ|².
                let curvature = lower
                    .as_ref()
                    .map_or(0.0, |row| greater(row.curvature, upper.curvature));
                let gap = bucket.gap * graded(grade);
                bend = bucket.place * (1.0 - bucket.place) / 2.0 * gap * gap * curvature;
            }
            let mut band = 0;
            while band < BANDS {
                let chord = bucket.between(lows[band], highs[band]);
                let modulus = lesser(chord + bend * bands[band].squared_modulus, real);
                logarithms[band] += bucket.count * modulus.ln();
                band += 1;
            }
            let own =
                |_| std::array::from_fn::<_, BANDS, _>(|band| lesser(lows[band], highs[band]));
            owns.extend(cap.map(own));
        }
        self.work.add((3 + 2 * owns.len() as u64) * FOURIER_COST);
        let rest = |(own, &chernoff): (&[f64; BANDS], &f64)| {
            integrated(
                &std::array::from_fn(|band| logarithms[band] - own[band].ln()),
                chernoff,
            )
        };
        Line {
            whole: integrated(&logarithms, chernoff.whole),
            rests: owns.iter().zip(&chernoff.rests).map(rest).collect(),
        }
    }
}

impl Bucket {
    /// The rows of its two grades at a rate. The lower is left out if no weight is off the upper
    /// grade, or if it is that of zero.
    fn rows(&self, grade: i32, cap: Option<i32>) -> (Option<Rc<Row>>, Rc<Row>) {
        let row = |grade: i32| {
            self.spectrum
                .row(self.sign, grade, cap.map(|cap| cap - self.grade))
        };
        let has_lower = self.place < 1.0 && !self.is_last;
        (
            has_lower.then(|| row(grade + self.grade - 1)),
            row(grade + self.grade),
        )
    }

    /// What stands for a lower row that is left out.
    fn at_zero(&self, upper: f64) -> f64 {
        if self.place < 1.0 { 1.0 } else { upper }
    }

    #[inline(always)]
    fn between(&self, lower: f64, upper: f64) -> f64 {
        lower * (1.0 - self.place) + upper * self.place
    }
}

/// Among some rates with their factors, the rate that bounds the tail at `end` best, and that bound's logarithm.
fn best_line(mut lines: &[(f64, f64)], end: f64) -> (f64, f64) {
    let mut best = (0.0, 0.0);
    while let [(rate, factor), rest @ ..] = lines {
        if factor - rate * end < best.1 {
            best = (*rate, factor - rate * end);
        }
        lines = rest;
    }
    best
}

fn grade_of(x: f64) -> i32 {
    ((GRADES * x.log2()) as i32).clamp(-MOST_GRADE, MOST_GRADE)
}
