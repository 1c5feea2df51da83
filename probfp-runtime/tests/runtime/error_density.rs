//! The densities of the relative error against numbers rounded by `half`.

use crate::{assert_close, law};
use half::f16;
use probfp_runtime::error_density::{
    approximate_error_density, exact_error_density, typical_error_density,
};
use probfp_runtime::{Format, Rng};

const PAPER_LAWS: [&str; 4] = ["uniform -10 10", "uniform 0 1", "normal 0 2", "normal 2 10"];
const BINS: usize = 20;

/// The mass of each of the equal bins of −1..1, by the midpoint rule.
fn bin_masses(steps: usize, density: impl Fn(f64) -> f64) -> [f64; BINS] {
    let width = 2.0 / (BINS * steps) as f64;
    let mass = |step: usize| density((step as f64 + 0.5) * width - 1.0) * width;
    std::array::from_fn(|bin| (bin * steps..(bin + 1) * steps).map(mass).sum())
}

#[test]
fn the_densities_match_rounded_samples_of_the_papers_laws() {
    const DRAWS: usize = 1_000_000;
    for law in PAPER_LAWS.map(law) {
        let (mut draws, mut shares) = (vec![0.0; DRAWS], [0.0; BINS]);
        law.sampler().fill(&mut Rng::new(5, 0), &mut draws);
        for x in draws.into_iter().map(|x| x as f32) {
            let t = f64::from(x - f16::from_f32(x).to_f32()) / f64::from(x) * 2048.0;
            if t.abs() < 1.0 {
                shares[((t + 1.0) / 2.0 * BINS as f64) as usize] += 1.0 / DRAWS as f64;
            }
        }
        let exact = exact_error_density(Format::F16, &law).unwrap();
        let masses = bin_masses(8, |t| exact.at(t));
        assert_close(
            masses.iter().sum::<f64>() + exact.missing().total(),
            1.0,
            1e-4,
            &law,
        );
        let approximate = bin_masses(8, |t| approximate_error_density(Format::F16, t));
        let typical = bin_masses(8, typical_error_density);
        for bin in 0..BINS {
            let noise = 4.5 * (masses[bin] / DRAWS as f64).sqrt();
            assert!(
                (masses[bin] - shares[bin]).abs() < noise,
                "{law}, bin {bin}"
            );
            // These two assume equally likely mantissas, which is exact only for uniform(0, 1).
            let slack = if law.support().0 == 0.0 { noise } else { 0.01 };
            assert!(
                (approximate[bin] - shares[bin]).abs() < slack,
                "{law}, bin {bin}"
            );
            assert!(
                (typical[bin] - shares[bin]).abs() < slack,
                "{law}, bin {bin}"
            );
        }
    }
}

#[test]
fn the_missing_mass_completes_a_coarse_format() {
    let (format, law) = (Format::ieee(3, 4).unwrap(), law("uniform -4 16"));
    let exact = exact_error_density(format, &law).unwrap();
    let missing = exact.missing();
    assert_close(missing.overflow, 0.25 / 20.0, 1e-12, "beyond 15.75");
    assert_close(
        missing.zero,
        1.0 / 64.0 / 20.0,
        1e-12,
        "within 1/128 of zero",
    );
    assert!(missing.subnormal > 0.005);
    let inside: f64 = bin_masses(2000, |t| exact.at(t)).iter().sum();
    assert_close(inside + missing.total(), 1.0, 1e-5, "total");
    assert!(exact_error_density(Format::TF32, &law).is_none());
}

#[test]
fn a_format_without_nan_ends_at_its_largest_value() {
    let law = law("uniform 0 10");
    let exact = exact_error_density(Format::F4E2M1, &law).unwrap();
    assert_close(exact.missing().overflow, 0.3, 1e-12, "from 7 on");
}

#[test]
fn the_approximations_integrate_to_one_and_converge() {
    assert_close(
        bin_masses(2000, typical_error_density).iter().sum(),
        1.0,
        1e-7,
        "typical",
    );
    for format in [Format::F8E5M2, Format::BF16, Format::F16] {
        let total = bin_masses(2000, |t| approximate_error_density(format, t))
            .iter()
            .sum();
        assert_close(total, 1.0, 1e-4, format);
    }
    for (t, expected) in [(0.0, 0.75), (-0.5, 0.75), (0.8, 0.140625), (-0.8, 0.140625)] {
        assert_close(typical_error_density(t), expected, 1e-15, t);
        assert_close(approximate_error_density(Format::F32, t), expected, 1e-5, t);
    }
}
