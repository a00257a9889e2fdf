//! Discrete measures, and boosting.

use multiexp_generator::{Error, Measure, Weight};
use multiexp_oracle::{Recurrence, moments, ulps};
use proptest::prelude::*;

fn assert_within_one_ulp(pairs: &[(f64, f64)], n: usize) {
    let rule = Measure::new(pairs.iter().copied())
        .unwrap()
        .rule(n)
        .unwrap();
    let (x, w) = Recurrence::new(moments::discrete(n, pairs)).rule(rule.nodes());
    for (i, (node, weight)) in rule.iter().enumerate() {
        assert!(
            ulps(node, x[i]) <= 1 && ulps(weight, w[i]) <= 1,
            "{i} of {n}"
        );
    }
}

/// The Lanczos recurrence and the forward recurrence both fail on these.
#[test]
fn equally_spaced_points_and_an_outlier() {
    let mut pairs: Vec<(f64, f64)> = (1..=100).map(|k| (f64::from(k), 1.0)).collect();
    assert_within_one_ulp(&pairs, 90);
    pairs.push((1e4, 1e-30));
    assert_within_one_ulp(&pairs, 20);
}

#[test]
fn as_many_nodes_as_points_gives_the_measure_back() {
    let even = (-100..=100).map(|k| (f64::from(k), 1.0 + f64::from(k % 7).abs()));
    let from_zero = (0..60).map(|k| (f64::from(k), 0.5_f64.powi(8 * k)));
    let distant = (0..30).map(|k| (1e12 + f64::from(k), 1.0));
    let all: [Vec<_>; 4] = [
        even.collect(),
        from_zero.collect(),
        distant.collect(),
        vec![(0.0, 3.0)],
    ];
    for pairs in all {
        let rule = Measure::new(pairs.iter().copied())
            .unwrap()
            .rule(pairs.len())
            .unwrap();
        assert_eq!(rule.iter().collect::<Vec<_>>(), pairs);
    }
}

#[test]
fn boosting_gives_every_smaller_rule() {
    for weight in [
        Weight::log_power(0.0, 2.0).unwrap(),
        Weight::laguerre(0.0).unwrap(),
    ] {
        let jacobi = weight.jacobi(100).unwrap();
        let large = jacobi.rule(100).unwrap();
        for n in [1, 2, 23, 50, 99, 100] {
            for (boosted, direct) in large
                .boost(n)
                .unwrap()
                .iter()
                .zip(jacobi.rule(n).unwrap().iter())
            {
                // The larger rule was rounded: its nodes move by up to 3e-14 gaps.
                assert!((boosted.0 / direct.0 - 1.0).abs() < 1e-15, "n = {n}");
                assert!((boosted.1 / direct.1 - 1.0).abs() < 1e-13, "n = {n}");
            }
        }
        assert!(matches!(
            large.boost(101),
            Err(Error::TooFewPoints {
                distinct: 100,
                n: 101
            })
        ));
    }
}

#[test]
fn repeated_and_massless_points_do_not_count() {
    let measure =
        Measure::new([(1.0, 1.0), (2.0, 0.0), (0.0, 0.5), (1.0, 2.0), (-0.0, 0.5)]).unwrap();
    assert_eq!(measure.rule(2).unwrap().weights(), [1.0, 3.0]);
    assert!(matches!(
        measure.rule(3),
        Err(Error::TooFewPoints { distinct: 2, n: 3 })
    ));
    assert!(matches!(
        Measure::new([]).unwrap().rule(1),
        Err(Error::TooFewPoints { distinct: 0, .. })
    ));
}

#[test]
fn bad_points_and_masses_are_refused() {
    for mass in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            Measure::new([(2.0, mass)]),
            Err(Error::InvalidWeight { x: 2.0, .. })
        ));
    }
    for point in [f64::NAN, f64::INFINITY, 1e101] {
        assert!(matches!(
            Measure::new([(point, 1.0)]),
            Err(Error::InvalidArgument(_))
        ));
    }
    assert!(matches!(
        Measure::new([(0.0, 1e308), (1.0, 1e308)]),
        Err(Error::Overflow)
    ));
    assert!(matches!(
        Measure::new([(0.0, 1.0), (1.0, 1e-305)]).unwrap().rule(2),
        Err(Error::Underflow)
    ));
}

#[test]
fn points_that_nearly_coincide_are_resolved_or_refused() {
    for gap in [1e-6, 1e-12, 1e-15, 1e-18, 1e-40] {
        let pairs = [(-1.0, 1.0), (gap, 2.0), (2.0 * gap, 3.0), (1.0, 4.0)];
        match Measure::new(pairs).unwrap().rule(4) {
            Ok(rule) => {
                let bound = 4.0 * rule.error().unwrap();
                let near = |a: f64, b: f64| (a / b - 1.0).abs() <= bound;
                assert!(
                    rule.iter()
                        .zip(pairs)
                        .all(|(a, b)| near(a.0, b.0) && near(a.1, b.1)),
                    "{rule:?}"
                );
            }
            Err(error) => assert!(
                gap < 1e-12 && matches!(error, Error::NoConvergence(_)),
                "{error}"
            ),
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(200, 1987))]

    #[test]
    fn random_measures_are_within_one_ulp(
        points in prop::collection::vec((-5.0..20.0, -12.0..3.0), 1..30),
        share in 0.0..1.0,
    ) {
        let pairs: Vec<(f64, f64)> = points.into_iter().map(|(x, e)| (x, 10f64.powf(e))).collect();
        assert_within_one_ulp(&pairs, 1 + (share * pairs.len() as f64) as usize);
    }
}
