//! Whole numbers, infinities and draws that `f64` cannot hold, against closed forms.

use crate::{assert_close, law};
use probfp_runtime::{Distribution, Rng};

const INF: f64 = f64::INFINITY;

#[test]
fn integers_are_equally_likely() {
    let die = law("integers -2 5");
    assert_eq!(die.to_string(), "integers(-2..=5)");
    assert_eq!((die.support(), die.is_whole()), ((-2.0, 5.0), true));
    assert_eq!(
        (die.cdf(0.5), die.atom(5.0), die.atom(0.5)),
        (0.375, 0.125, 0.0)
    );
    assert_eq!((die.quantile(0.375), die.upper_quantile(0.125)), (0.0, 4.0));

    let moved = die.scale(-0.5).unwrap().truncate(-1.0, 0.75).unwrap();
    assert_eq!((moved.support(), moved.atom(0.0)), ((-1.0, 0.5), 0.25));
    assert!(!moved.is_whole());
    for bad in [[0.5, 2.0], [3.0, 2.0], [0.0, 1e16], [0.0, INF]] {
        assert!(Distribution::named("integers", &bad).is_err(), "{bad:?}");
    }
}

#[test]
fn a_span_too_long_for_a_table_has_random_low_bits() {
    let count = 3.0 * 2f64.powi(51);
    let wide = Distribution::named("integers", &[0.0, count - 1.0]).unwrap();
    assert_close(wide.sf(count - 4.0), 3.0 / count, 1e-15, "the last three");

    let (mut draws, mut cells) = (vec![0.0; 48_000], [0u32; 12]);
    wide.sampler().fill(&mut Rng::new(1, 0), &mut draws);
    for draw in draws {
        cells[(3.0 * draw / count) as usize * 4 + draw as usize % 4] += 1;
    }
    // Five deviations of a count with mean 4000.
    assert!(
        cells.iter().all(|cell| cell.abs_diff(4000) < 303),
        "{cells:?}"
    );
}

#[test]
fn infinities_are_atoms() {
    let terms = [
        (0.25, "constant -inf"),
        (0.5, "uniform 0 1"),
        (0.25, "constant inf"),
    ];
    let masked = Distribution::mixture(terms.map(|(p, text)| (p, law(text))).to_vec()).unwrap();
    assert_eq!(
        [-INF, f64::MIN, INF].map(|x| masked.atom(x)),
        [0.25, 0.0, 0.25]
    );
    assert_eq!((masked.cdf(0.5), masked.sf(f64::MAX)), (0.5, 0.25));
    assert_eq!(
        [0.1, 0.5, 0.9].map(|p| masked.quantile(p)),
        [-INF, 0.5, INF]
    );
    assert_eq!(masked.too_large(), None);
    assert_eq!(masked.truncate(-INF, 1.0).unwrap().atom(-INF), 1.0 / 3.0);
    assert!(Distribution::named("constant", &[f64::NAN]).is_err());
    assert!(law("constant 1e308").scale(10.0).is_err());
}

#[test]
fn draws_can_be_too_small_for_f64() {
    // Near zero P(X ≤ x) is x^a / Γ(1 + a), and x is 2⁻¹⁰⁷⁵.
    let expected = 2f64.powf(-1.075) / libm::tgamma(1.001);
    assert_close(
        law("gamma 0.001 1").too_small().unwrap(),
        expected,
        1e-9,
        "gamma",
    );
    assert!(law("normal 0 1").too_small().is_some());
    assert_eq!(
        law("uniform 1 2")
            .too_small()
            .or(law("constant 0").too_small()),
        None
    );
}
