//! Probabilities and quantiles against mpmath, scipy and closed forms.

use crate::{assert_close, law, rows};
use probfp_runtime::{Distribution, DistributionError, binomial_lower, binomial_upper};
use std::f64::consts::TAU;

const INF: f64 = f64::INFINITY;
const TABLE: &str = include_str!("data/probabilities.txt");

#[test]
fn probabilities_match_mpmath_and_survive_mirroring() {
    for (name, row) in rows(TABLE) {
        let (law, x) = (law(name), row[0]);
        let mirrored = law.clone().scale(-1.0).unwrap();
        let what = format!("{law} at {x:e}");
        assert_close(law.cdf(x), row[1], 1e-10, &what);
        assert_close(law.sf(x), row[2], 1e-10, &what);
        assert_close(mirrored.cdf(-x), row[2], 1e-10, &what);
        assert_close(law.pdf(x), row[3], 1e-10, &what);
        for pair in row[4..].chunks(2) {
            assert_close(law.mass(x, pair[0]), pair[1], 1e-10, &what);
            assert_close(mirrored.mass(-pair[0], -x), pair[1], 1e-10, &what);
        }
    }
}

#[test]
fn quantiles_match_mpmath() {
    for (name, row) in rows(TABLE) {
        let (law, [x, below, above, density]) = (law(name), [0, 1, 2, 3].map(|i| row[i]));
        let found = if below < above {
            law.quantile(below)
        } else {
            law.upper_quantile(above)
        };
        let slack = 1e-10 * below.min(above) / density + 1e-13 * x.abs();
        assert!((found - x).abs() <= slack, "{law}: {found:e}, not {x:e}");
    }
}

#[test]
fn the_table_covers_every_continuous_law() {
    for (name, _) in Distribution::NAMED {
        let is_covered = rows(TABLE).any(|(label, _)| label.split(' ').next() == Some(name));
        assert!(
            is_covered || ["constant", "bernoulli", "integers"].contains(name),
            "{name}"
        );
    }
}

#[test]
fn truncations_far_out_or_very_narrow_stay_accurate() {
    let far = law("exponential 1").truncate(500.0, INF).unwrap();
    assert_close(far.sf(530.0), (-30.0_f64).exp(), 1e-12, "memoryless");
    assert_close(
        far.upper_quantile(1e-20),
        500.0 + 1e20_f64.ln(),
        1e-14,
        "quantile",
    );
    // Mills' ratio, to a relative 1e-12.
    let tail = |z: f64| {
        (-z * z / 2.0).exp() / z
            * (1.0 - z.powi(-2) + 3.0 * z.powi(-4) - 15.0 * z.powi(-6) + 105.0 * z.powi(-8))
    };
    let normal = law("normal 0 1").truncate(30.0, 40.0).unwrap();
    assert_close(
        normal.sf(31.0),
        tail(31.0) / tail(30.0),
        1e-10,
        "30 deviations",
    );
    assert_close(
        law("normal 0 1").mass(-1e-13, 1e-13),
        2e-13 / TAU.sqrt(),
        1e-14,
        "narrow",
    );
    let sliver = law("normal 1 1").truncate(0.0, 1e-20).unwrap();
    assert_close(sliver.cdf(2.5e-21), 0.25, 1e-12, "sliver");
    assert_close(sliver.quantile(0.25), 2.5e-21, 1e-12, "sliver");
}

#[test]
fn a_window_far_from_the_laws_own_scale_is_inverted() {
    let ramp = law("rayleigh 1e47").truncate(0.0, 2.0).unwrap();
    assert_close(
        ramp.upper_quantile(1e-6),
        2.0 * (1.0 - 1e-6_f64).sqrt(),
        1e-14,
        "ramp",
    );
    let pareto = law("cauchy 0 1").truncate(1e187, INF).unwrap();
    assert_close(pareto.quantile(1e-6), 1e187 / (1.0 - 1e-6), 1e-14, "Pareto");
}

#[test]
fn subnormal_arguments_are_right() {
    let (least, pole) = (5e-324, law("beta 0.001 1"));
    assert_close(
        pole.mass(least, 2.0 * least),
        least.powf(0.001) * (2_f64.powf(0.001) - 1.0),
        1e-10,
        "cell",
    );
    assert_close(law("gamma 1 2").pdf(least), 0.5, 1e-10, "density");
    assert_eq!(law("lognormal 0 1").pdf(least), 0.0);
}

#[test]
fn a_shift_loses_nothing_to_rounding() {
    let moved = law("uniform 0 0.3").shift(1e15).unwrap();
    assert_close(moved.cdf(1e15 + 0.25), 0.25 / 0.3, 1e-14, "cdf");
    assert_eq!(moved.support(), (1e15, 1e15 + 0.375));
    let chain = law("exponential 1")
        .truncate(0.0, 2.0)
        .unwrap()
        .scale(-3.0)
        .unwrap()
        .shift(1.0)
        .unwrap();
    assert_eq!(
        chain.to_string(),
        "exponential(1).truncate(0, 2).scale(-3).shift(1)"
    );
    assert_eq!(chain.support(), (-5.0, 1.0));
    assert_close(
        chain.sf(-2.0),
        (-1.0_f64).exp_m1() / (-2.0_f64).exp_m1(),
        1e-14,
        "chain",
    );
}

#[test]
fn mixtures_weigh_their_terms() {
    let terms = vec![
        (0.5, law("uniform 0 2")),
        (0.25, law("uniform 1 2")),
        (0.25, law("constant 1.5")),
    ];
    let mixed = Distribution::mixture(terms).unwrap();
    assert_eq!(
        (
            mixed.cdf(1.0),
            mixed.cdf(1.5),
            mixed.atom(1.5),
            mixed.pdf(1.25)
        ),
        (0.25, 0.75, 0.25, 0.5)
    );
    assert!(mixed.has_atoms());
    for (p, x) in [(0.1, 0.4), (0.4, 1.3), (0.55, 1.5), (0.7, 1.5), (0.9, 1.8)] {
        assert_close(mixed.quantile(p), x, 1e-11, p);
    }
    assert_close(
        mixed.truncate(1.0, 1.5).unwrap().atom(1.5),
        0.5,
        1e-15,
        "closed ends",
    );
    let outliers = Distribution::mixture(vec![
        (0.99, law("exponential 1")),
        (0.01, law("exponential 0.01")),
    ])
    .unwrap();
    assert_close(
        outliers.upper_quantile(1e-202),
        100.0 * 1e200_f64.ln(),
        1e-12,
        "outliers",
    );
}

#[test]
fn support_is_kept_where_mass_underflows_and_gaps_are_known() {
    let terms = vec![(0.5, law("normal 0 1")), (0.5, law("uniform 95 96"))];
    let cut = Distribution::mixture(terms)
        .unwrap()
        .truncate(90.0, 110.0)
        .unwrap();
    assert_eq!((cut.support(), cut.quantile(0.25)), ((90.0, 110.0), 95.25));
    assert!(cut.reaches(100.0, 101.0) && !cut.reaches(110.0, INF));
    let apart =
        Distribution::mixture(vec![(0.5, law("uniform 0 1")), (0.5, law("constant 3"))]).unwrap();
    assert!(!apart.reaches(1.0, 2.9) && apart.reaches(2.9, 3.0) && !apart.reaches(3.0, 4.0));
}

#[test]
fn an_empirical_law_may_hold_infinities() {
    let measured = Distribution::empirical(&[2.0, -INF, 1.0, -INF]).unwrap();
    assert_eq!([-INF, 1.0, INF].map(|x| measured.atom(x)), [0.5, 0.25, 0.0]);
    assert_eq!(
        Distribution::empirical(&[INF]).unwrap().support(),
        (INF, INF)
    );
}

#[test]
fn an_empirical_law_counts_its_values() {
    for count in [100, 10_000] {
        let values: Vec<_> = (0..count)
            .map(|i| f64::from(i * 37 % count - 50) / 3.0)
            .collect();
        let measured = Distribution::empirical(&values).unwrap();
        for rank in 1..=count {
            let (x, share) = (
                f64::from(rank - 51) / 3.0,
                f64::from(rank) / f64::from(count),
            );
            assert_eq!(measured.cdf(x), share);
            assert!(share > 0.5 || measured.quantile(share) == x);
        }
        assert_eq!(measured.clone().scale(-3.0).unwrap().support().1, 50.0);
        assert_eq!(
            measured.truncate(0.0, 1.0).unwrap().sample_size(),
            Some(count as usize)
        );
    }
    assert_ne!(
        Distribution::empirical(&[1.0, 2.0]),
        Distribution::empirical(&[1.0, 3.0])
    );
    assert_eq!(
        (
            law("bernoulli 0.25").atom(1.0),
            law("bernoulli 1").support()
        ),
        (0.25, (1.0, 1.0))
    );
}

#[test]
fn bad_laws_are_refused_with_the_cause() {
    #[track_caller]
    fn refused(
        result: Result<Distribution, DistributionError>,
        parameter: Option<usize>,
        words: &str,
    ) {
        let error = result.unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!(error.parameter(), parameter);
    }
    let named = Distribution::named;
    refused(
        named("normal", &[0.0, -1.0]),
        Some(1),
        "`sd` of `normal` must be positive",
    );
    refused(named("normal", &[f64::NAN, 1.0]), Some(0), "must be finite");
    refused(named("normal", &[0.0]), None, "takes 2 parameters, not 1");
    refused(
        named("uniform", &[2.0, 1.0]),
        Some(1),
        "greater than `a` (2)",
    );
    refused(
        named("triangular", &[0.0, 3.0, 1.0]),
        Some(1),
        "lie between",
    );
    refused(named("bernoulli", &[1.5]), Some(0), "from 0 to 1");
    refused(named("gamma", &[1e9, 1.0]), Some(0), "computed accurately");
    refused(named("normal", &[0.0, 1e308]), None, "too wide");
    refused(named("lognormal", &[800.0, 1.0]), None, "too wide");
    refused(law("uniform 0 1e300").scale(1e300), None, "too wide");
    refused(
        law("uniform 0 1").truncate(2.0, 3.0),
        None,
        "leaves nothing",
    );
    refused(law("normal 0 1").truncate(50.0, 60.0), None, "too little");
    refused(
        law("normal 0 1").truncate(1.0, -1.0),
        None,
        "lower end first",
    );
    refused(
        Distribution::mixture(vec![(0.9, law("constant 1"))]),
        None,
        "sum to 0.9",
    );
    refused(
        Distribution::empirical(&[1.0, f64::NAN]),
        Some(1),
        "not a number",
    );
}

#[test]
fn binomial_bounds_match_scipy_and_closed_forms() {
    for (hits, trials, risk, lower, upper) in [
        (5, 100_000, 1e-8, 6.6165273716e-7, 3.0963095639e-4),
        (1_000, 1_000_000, 1e-6, 8.5687558270e-4, 1.1585610900e-3),
        (3, 10, 0.05, 8.7264433914e-2, 6.0662421611e-1),
        (
            100_000_000,
            10_000_000_000,
            1e-8,
            9.9944171245e-3,
            1.0005584966e-2,
        ),
    ] {
        assert_close(binomial_lower(hits, trials, risk), lower, 1e-8, hits);
        assert_close(binomial_upper(hits, trials, risk), upper, 1e-8, hits);
    }
    for trials in [1, 1000, 10_000_000_000] {
        let exact = -(1e-7_f64.ln() / trials as f64).exp_m1();
        assert!((exact..=exact * (1.0 + 1e-9)).contains(&binomial_upper(0, trials, 1e-7)));
        assert_close(
            binomial_lower(trials, trials, 1e-7),
            1.0 - exact,
            1e-8,
            trials,
        );
        assert_eq!(
            (
                binomial_lower(0, trials, 1e-7),
                binomial_upper(trials, trials, 1e-7)
            ),
            (0.0, 1.0)
        );
    }
}
