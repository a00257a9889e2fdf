//! Filter functions, `fit` and the peers, against the paper's formulas written out.

use std::f64::consts::PI;

use multiexp_generator::filter::{Filter, Kind, fit};
use multiexp_generator::peers::Peer;
use multiexp_generator::{Error, Weight};
use rand::prelude::*;

use crate::seeded::{check, decades};

fn multiexp(n: usize, scale: f64) -> Vec<(f64, f64)> {
    let rule = Weight::log_power(0.0, 2.0).unwrap().rule(n).unwrap();
    rule.iter()
        .map(|(x, w)| (-scale * x.ln(), scale.powi(3) * w / x))
        .collect()
}

fn delta(kind: Kind, grid: &[(f64, f64)], a: f64) -> f64 {
    let term = |&(r, u): &(f64, f64)| match kind {
        Kind::Slater => u * a.powi(3) / 2.0 * (-a * r).exp(),
        _ => u * 4.0 * PI * (PI / a).powf(-1.5) * (-a * r * r).exp(),
    };
    grid.iter().map(term).sum::<f64>() - 1.0
}

/// The greatest |Δ| on `samples` exponents from `min` to `max`.
fn scan(kind: Kind, grid: &[(f64, f64)], min: f64, max: f64, samples: u32) -> f64 {
    let exponent = |k| min * (max / min).powf(f64::from(k) / f64::from(samples));
    (0..=samples)
        .map(|k| delta(kind, grid, exponent(k)).abs())
        .fold(0.0, f64::max)
}

#[test]
fn the_filter_function_is_the_papers_sum() {
    let grid = multiexp(25, 1.3);
    for kind in [Kind::Slater, Kind::Gaussian] {
        let filter = Filter::new(kind, grid.clone()).unwrap();
        for exponent in [1e-300, 1e-3, 0.4, 2.5, 77.0, 1e4, 1e9] {
            assert!((filter.error(exponent) - delta(kind, &grid, exponent)).abs() < 2e-15);
        }
        assert_eq!(filter.error(f64::MAX), -1.0);
        assert!(filter.error(-1.0).is_nan());
    }
    assert!(
        Filter::new(Kind::Slater, []).is_err()
            && Filter::new(Kind::Slater, [(1.0, f64::NAN)]).is_err()
    );
}

#[test]
fn the_widest_range_holds_throughout_and_ends_at_the_tolerance() {
    for (kind, n, tolerance) in [
        (Kind::Gaussian, 100, 1e-8),
        (Kind::Slater, 23, 1e-6),
        (Kind::Gaussian, 10, 1e-2),
    ] {
        let grid = multiexp(n, 1.0);
        let filter = Filter::new(kind, grid.clone()).unwrap();
        let (min, max) = filter.widest_range(tolerance).unwrap().unwrap();
        assert!(scan(kind, &grid, min, max, 20_000) <= tolerance);
        assert!(
            [min / 1.001, max * 1.001]
                .iter()
                .all(|&a| delta(kind, &grid, a).abs() > tolerance)
        );
        assert_eq!(filter.widest_range(1e-16).unwrap(), None);
    }
}

#[test]
fn a_diffuse_gaussian_gets_a_rule() {
    for max in [0.02, 1e4] {
        let found = fit(Kind::Gaussian, 0.02, max, 1e-10).unwrap();
        assert!(delta(Kind::Gaussian, &multiexp(found.n, found.scale), 0.02).abs() <= 1e-10);
    }
}

#[test]
fn no_scale_lets_a_smaller_rule_do() {
    for (kind, max, tolerance) in [
        (Kind::Gaussian, 300.0, 1e-5),
        (Kind::Slater, 40.0, 1e-6),
        (Kind::Slater, 1.5, 1e-4),
    ] {
        let found = fit(kind, 1.0, max, tolerance).unwrap();
        let best = |n: usize| {
            let grid = multiexp(n, 1.0);
            let starts = (-600..600).map(|k| (f64::from(k) / 150.0).exp());
            starts
                .map(|start| scan(kind, &grid, start, start * max, 300))
                .fold(1.0, f64::min)
        };
        assert!(
            (found.n - 3..found.n).all(|n| best(n) > tolerance),
            "{found:?}"
        );
        assert!(found.error <= 1.01 * best(found.n), "{found:?}");
    }
}

#[test]
fn what_is_out_of_reach_comes_with_what_can_be_reached() {
    let Err(Error::Unreachable {
        best,
        ratio: Some(ratio),
        ..
    }) = fit(Kind::Slater, 1e-3, 1e3, 1e-9)
    else {
        panic!("six decades of Slater exponents are too many");
    };
    assert_eq!(
        fit(Kind::Slater, 1e-3, 1e3, best.error * 1.000001)
            .unwrap()
            .n,
        1000
    );
    assert!(fit(Kind::Slater, 1.0, 0.999 * ratio, 1e-9).unwrap().n > 990);
    assert!(matches!(
        fit(Kind::Slater, 1.0, 2.0, 1e-16),
        Err(Error::Unreachable { ratio: None, .. })
    ));
    for (min, max, tolerance) in [
        (0.0, 1.0, 0.1),
        (2.0, 1.0, 0.1),
        (1.0, f64::NAN, 0.1),
        (1.0, 2.0, 0.0),
        (1.0, 2.0, 1.0),
    ] {
        assert!(matches!(
            fit(Kind::Slater, min, max, tolerance),
            Err(Error::InvalidArgument(_))
        ));
    }
}

#[test]
fn every_peer_ascends_scales_and_converges() {
    for &peer in Peer::ALL {
        let grid = peer.grid(150, 1.5).unwrap();
        assert!(grid.is_sorted_by(|a, b| a.0 < b.0 && b.1 > 0.0), "{peer}");
        assert!((grid[9].0 / peer.grid(150, 1.0).unwrap()[9].0 - 1.5).abs() < 1e-15);
        assert!(delta(Kind::Slater, &grid, 2.0).abs() < 1e-12, "{peer}");
        assert!(peer.grid(1, 1.0).unwrap()[0].1.is_normal(), "{peer}");
        assert!(
            peer.grid(0, 1.0).is_err()
                && peer.grid(1001, 1.0).is_err()
                && peer.grid(5, 0.0).is_err()
        );
    }
}

#[test]
fn the_peers_that_pyscf_lacks_have_their_defining_properties() {
    // A Gaussian rule is exact for its own weight, at any size up to its limit.
    for n in [1, 175] {
        assert!(
            delta(
                Kind::Slater,
                &Peer::GaussLaguerre.grid(n, 1.0).unwrap(),
                1.0
            )
            .abs()
                < 2e-15
        );
    }
    for n in [1, 250] {
        assert!(
            delta(
                Kind::Gaussian,
                &Peer::GaussMaxwell.grid(n, 1.0).unwrap(),
                1.0
            )
            .abs()
                < 2e-15
        );
    }
    // r = i² / (n + 1 − i)² and u = 2 (n + 1) i⁵ / (n + 1 − i)⁷.
    assert_eq!(
        Peer::MurrayHandyLaming.grid(2, 1.0).unwrap(),
        [(0.25, 6.0 / 128.0), (4.0, 192.0)]
    );
    let grid = Peer::DoubleExponential.grid(75, 1.0).unwrap();
    assert!((grid[0].0 / 1e-7 - 1.0).abs() < 1e-13 && (grid[74].0 / 15.0 - 1.0).abs() < 1e-13);
}

#[test]
fn a_fit_holds_between_its_samples() {
    let draw = |rng: &mut SmallRng| {
        let kinds = [(Kind::Gaussian, 7.0), (Kind::Slater, 3.5)];
        let &(kind, widest) = kinds.choose(rng).unwrap();
        let min = decades(rng, -4.0, 4.0);
        let max = min * decades(rng, 0.0, widest);
        (kind, min, max, decades(rng, -10.0, -1.0))
    };
    check(16, 2023, draw, |(kind, min, max, tolerance)| {
        let found = fit(kind, min, max, tolerance).unwrap();
        let worst = scan(kind, &multiexp(found.n, found.scale), min, max, 10_007);
        // The grid above takes −ln of rounded nodes, which costs up to 1e-13.
        assert!(found.error <= tolerance && worst <= found.error + 1e-13);
        assert!(worst >= 0.999 * found.error - 1e-13);
    });
}
