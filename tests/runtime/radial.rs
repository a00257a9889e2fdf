//! The radial grids.

use std::hint::black_box;
use std::panic::catch_unwind;

use multiexp::{Error, MAX_N, rule};
use multiexp_oracle::ulps;
use rand::prelude::*;

use crate::common;

#[test]
fn spot_values_of_r_and_u_are_within_one_and_two_ulp() {
    for row in common::rows(include_str!("../data/spot_values.tsv")) {
        if let Ok(rule) = multiexp::try_rule(row[0] as usize) {
            let (r, u) = rule.radial(1.0).iter().nth_back(row[1] as usize).unwrap();
            assert!(ulps(r, row[4]) <= 1 && ulps(u, row[5]) <= 2, "{row:?}");
        }
    }
}

#[test]
fn exponentials_up_to_2n_are_integrated_exactly() {
    for n in common::sample() {
        let scale = 0.4 + n as f64 / 70.0;
        let shells: Vec<_> = rule(n).radial(scale).iter().collect();
        for k in 1..=2 * n {
            let alpha = k as f64 / scale;
            let sum: f64 = shells.iter().map(|(r, u)| u * (-alpha * r).exp()).sum();
            let error = sum * alpha.powi(3) / 2.0 - 1.0;
            assert!(
                error.abs() <= 16.0 * f64::EPSILON,
                "n = {n}, k = {k}: {error:e}"
            );
        }
    }
}

#[test]
fn the_weights_hold_r_squared_and_not_four_pi() {
    assert!(ulps(rule(23).radial(1.0).integrate(|r| (-2.0 * r).exp()), 0.25) <= 4);
}

#[test]
fn radii_ascend_and_each_keeps_its_own_weight() {
    let rule = rule(30);
    let shells: Vec<_> = rule.radial(1.5).iter().collect();
    assert!(shells.is_sorted_by(|a, b| a.0 < b.0));
    for ((r, u), (x, w)) in shells.into_iter().zip(rule.iter().rev()) {
        assert!(ulps((-r / 1.5).exp(), x) <= 16);
        assert!(ulps(u, 3.375 * w / x) <= 2);
    }
}

/// The check of the scale looks only at the two ends, which needs this.
#[test]
fn r_and_u_are_positive_and_ascend_for_every_n() {
    for n in 1..=MAX_N {
        let shells = std::iter::once((0.0, 0.0)).chain(rule(n).radial(1.0).iter());
        assert!(
            shells.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1),
            "n = {n}"
        );
    }
}

#[test]
fn const_and_run_time_grids_have_the_same_bits() {
    static SMALL: ([f64; 23], [f64; 23]) = rule(23).radial(1.3).to_arrays();
    static LARGEST: ([f64; MAX_N], [f64; MAX_N]) = rule(MAX_N).radial(0.7).to_arrays();
    static PLAIN: ([f64; MAX_N], [f64; MAX_N]) = rule(MAX_N).radial(0.7).to_plain_arrays();
    assert_eq!(
        SMALL,
        rule(black_box(23)).radial(black_box(1.3)).to_arrays()
    );

    let grid = rule(black_box(MAX_N)).radial(black_box(0.7));
    let (mut r, mut u) = ([0.0; MAX_N], [0.0; MAX_N]);
    grid.fill(&mut r, &mut u);
    assert!((r, u) == LARGEST);
    grid.fill_plain(&mut r, &mut u);
    assert!((r, u) == PLAIN);
}

#[test]
fn a_bad_scale_is_an_error_or_a_panic_that_names_the_cause() {
    let invalid = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 0.0, -0.0, -1.0];
    let extreme = [1e103, f64::MAX, 1e-103, 5e-324];
    for (scales, cause) in [
        (&invalid[..], "finite and positive"),
        (&extreme, "overflow or vanish"),
    ] {
        for &scale in scales {
            let error = rule(23).try_radial(scale).unwrap_err();
            assert_eq!(
                matches!(error, Error::InvalidScale { .. }),
                cause.starts_with("finite")
            );
            assert!(error.to_string().contains(cause), "{error}");
            let panic = catch_unwind(|| rule(23).radial(scale)).unwrap_err();
            assert!(panic.downcast_ref::<String>().unwrap().contains(cause));
        }
    }
}

#[test]
fn the_promised_scales_work_for_every_n() {
    for n in 1..=MAX_N {
        assert!(rule(n).try_radial(1e-96).is_ok() && rule(n).try_radial(1e101).is_ok());
    }
}

#[test]
#[should_panic(expected = "the grid has 3 shells, but the slices have 3 and 4 elements")]
fn fill_refuses_a_slice_of_another_length() {
    rule(3).radial(1.0).fill(&mut [0.0; 3], &mut [0.0; 4]);
}

#[test]
#[should_panic(expected = "must equal the grid's number of shells")]
fn to_arrays_refuses_another_length() {
    let _ = rule(3).radial(1.0).to_arrays::<2>();
}

#[test]
fn an_accepted_scale_gives_only_normal_numbers() {
    common::for_random_sizes(|n, rng| {
        let decades = [-104.0..-95.0, 100.0..104.0, -3.0..3.0]
            .choose(rng)
            .cloned();
        let scale = 10f64.powf(rng.random_range(decades.unwrap()));
        match rule(n).try_radial(scale) {
            Ok(grid) => {
                let mut shells = grid.iter().chain(grid.iter_plain());
                let normal = shells.all(|(r, u)| r.is_normal() && u.is_normal());
                assert!(normal, "n = {n}, R = {scale:e}");
            }
            Err(error) => {
                assert_eq!(error, Error::ScaleOutOfRange { scale });
                assert!(!(1e-96..=1e101).contains(&scale), "n = {n}, R = {scale:e}");
            }
        }
    });
}

#[test]
fn every_view_of_a_grid_agrees() {
    common::for_random_sizes(|n, rng| {
        let grid = rule(n).radial(rng.random_range(0.01..100.0));
        let (mut r, mut u) = (vec![0.0; n], vec![0.0; n]);
        grid.fill(&mut r, &mut u);
        assert!(grid.iter().rev().eq(r.into_iter().zip(u).rev()), "{grid:?}");
        for ((r, u), (same_r, dr)) in grid.iter().zip(grid.iter_plain()) {
            assert!(r == same_r && ulps(dr * r * r, u) <= 8, "{grid:?}");
        }
    });
}
