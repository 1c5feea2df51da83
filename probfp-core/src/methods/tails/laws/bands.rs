//! Sharpens a Chernoff bound by an integral over frequencies.
//!
//! Take g(x) = exp(−λx) from 0 on. Graham and Vaaler's majorant of g has its spectrum within ±Δ,
//! and that spectrum differs from 1 / (λ + iω) by no more than the majorant's excess area. So
//! P(S ≥ t) is at most exp(−λt) / π times the integral up to Δ of |M(λ + iω)|·(1 / |λ + iω| + excess).
//! This holds for every Δ, also where S lies on a lattice.

use super::patch::lesser;
use super::recipe::graded;
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

/// The bands of frequencies beside each rate. The first ends this many grades from it. Those under
/// `COARSE_BAND` span one grade, and the others two.
pub(super) const BANDS: usize = 70;
const FIRST_BAND: i32 = -40;
const COARSE_BAND: i32 = 48;

/// A band of frequencies, in units of the rate.
pub(super) struct Band {
    /// |1 + iω|² at its end.
    pub squared_modulus: f64,
    width: f64,
    /// The integral of 1 / |1 + iω| over it.
    over_modulus: f64,
    /// The majorant's excess area, if Δ is its end.
    excess: f64,
}

pub(super) static BAND_TABLE: LazyLock<[Band; BANDS]> = LazyLock::new(|| {
    std::array::from_fn(|band| {
        let start = if band == 0 {
            0.0
        } else {
            graded(band_grade(band - 1))
        };
        let end = graded(band_grade(band));
        let period = TAU / end;
        Band {
            squared_modulus: 1.0 + end * end,
            width: end - start,
            over_modulus: end.asinh() - start.asinh(),
            excess: period / -(-period).exp_m1() - 1.0,
        }
    })
});

/// How many grades from the rate a band ends.
pub(super) fn band_grade(band: usize) -> i32 {
    FIRST_BAND + band as i32 + (band as i32 - COARSE_BAND).max(0)
}

/// The logarithm of the best factor that any Δ gives, or else Chernoff's, from those of the bounds on |M|.
pub(super) fn integrated(logarithms: &[f64; BANDS], chernoff: f64) -> f64 {
    let (bands, mut over_modulus, mut plain, mut best, mut index) =
        (&*BAND_TABLE, 0.0, 0.0, 1.0, 0);
    while index < BANDS {
        let (band, share) = (&bands[index], (logarithms[index] - chernoff).exp());
        over_modulus += share * band.over_modulus;
        plain += share * band.width;
        best = lesser((over_modulus + band.excess * plain) / PI, best);
        index += 1;
    }
    chernoff + best.ln()
}
