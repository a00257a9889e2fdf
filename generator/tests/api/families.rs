//! The named weights, against exact moments in arbitrary precision.

use multiexp_generator::{Error, Weight};
use multiexp_oracle::{Big, Recurrence, affine, big, ln, moments, nearest, sqrt, ulps};
use rand::prelude::*;

use crate::seeded::{check, decades, quick_and_thorough};
use crate::truth::assert_close;

/// Checks T, the `n`-point rule and some smaller ones from the same matrix. A rule must be
/// refused just where its true weights do not fit `f64`, and its logarithms never.
fn within_one_ulp(label: &str, weight: Result<Weight, Error>, moments: Vec<Big>) {
    let n = moments.len() / 2;
    let truth = Recurrence::new(moments);
    let weight = weight.unwrap();
    let jacobi = weight
        .jacobi(n)
        .unwrap_or_else(|error| panic!("{label}, n = {n}: {error}"));
    for (k, (d, b)) in jacobi
        .diagonal()
        .into_iter()
        .zip(jacobi.off_diagonal())
        .enumerate()
    {
        // Where the truth is 0, the oracle has what its own rounding leaves.
        let is_zero = d == 0.0 && nearest(&truth.d[k]).abs() < 1e-100;
        assert!(
            is_zero || ulps(d, nearest(&truth.d[k])) <= 1,
            "{label}: d[{k}]"
        );
        assert!(ulps(b, nearest(&sqrt(&truth.b[k]))) <= 1, "{label}: b[{k}]");
    }
    for (jacobi, n) in [
        (&jacobi, n),
        (&jacobi, n.div_ceil(3)),
        (&weight.jacobi(1).unwrap(), 1),
    ] {
        let logs = jacobi
            .log_rule(n)
            .unwrap_or_else(|error| panic!("{label}, n = {n}: {error}"));
        let roots = truth.roots(logs.nodes());
        let fits = roots.iter().all(|(_, w)| nearest(w).is_normal());
        let rule = jacobi.rule(n).ok();
        assert_eq!(rule.is_some(), fits, "{label}, n = {n}");
        for (i, (x, w)) in roots.iter().enumerate() {
            assert!(
                ulps(logs.nodes()[i], nearest(x)) <= 1,
                "{label}: node {i} of {n}"
            );
            if let Some(rule) = &rule {
                assert_eq!(rule.nodes()[i], logs.nodes()[i]);
                assert!(
                    ulps(rule.weights()[i], nearest(w)) <= 1,
                    "{label}: weight {i} of {n}"
                );
            }
            if !fits || i % 10 == 0 {
                assert!(
                    ulps(logs.log_weights()[i], nearest(&ln(w))) <= 1,
                    "{label}: ln w {i} of {n}"
                );
            }
        }
        assert!(logs.error().unwrap() < 2e-16, "{label}: {:?}", logs.error());
        assert!(rule.is_none_or(|rule| rule.error() == logs.error()));
    }
}

fn log_power(n: usize, a: f64, m: f64) {
    let label = format!("log_power({a}, {m})");
    within_one_ulp(&label, Weight::log_power(a, m), moments::log_power(n, a, m));
}

fn rys(n: usize, t: f64, lower: f64) {
    let label = format!("rys({t:e}, {lower})");
    within_one_ulp(
        &label,
        Weight::rys_with_lower(t, lower),
        moments::rys(n, t, lower),
    );
}

fn half_line(n: usize, a: f64) {
    within_one_ulp(
        &format!("maxwell({a})"),
        Weight::maxwell(a),
        moments::maxwell(n, a),
    );
    within_one_ulp(
        &format!("laguerre({a})"),
        Weight::laguerre(a),
        moments::laguerre(n, a),
    );
}

fn jacobi(n: usize, a: f64, b: f64) {
    let label = format!("jacobi({a}, {b})");
    within_one_ulp(&label, Weight::gauss_jacobi(a, b), moments::jacobi(n, a, b));
}

#[test]
fn log_power_at_the_corners_of_its_range() {
    for a in [-0.9, -0.5, 0.0, 2.0, 20.0] {
        for m in [0.0, 0.5, 1.0, 2.0, 6.0] {
            log_power(100, a, m);
        }
    }
}

#[test]
fn maxwell_and_laguerre_at_the_corners_of_their_range() {
    for a in [-0.9, -0.5, 0.0, 2.0, 20.0, 100.0] {
        half_line(100, a);
    }
}

#[test]
fn rys_from_zero_to_its_limit() {
    for t in [
        0.0, 1e-300, 1e-8, 1.0, 33.0, 250.0, 420.0, 700.0, 1300.0, 1e4, 1e40,
    ] {
        rys(100, t, 0.0);
    }
}

fn corners_of_jacobi_and_of_a_lower_limit(n: usize) {
    for (t, lower) in [
        (0.0, 0.99),
        (700.0, 0.99),
        (1000.0, 0.99),
        (33.0, 0.5),
        (1.0, 1e-9),
        (1e40, 1e-20),
    ] {
        rys(n, t, lower);
    }
    for a in [-0.9, -0.1, 1000.0] {
        for b in [-0.9, 0.9, 1000.0] {
            jacobi(n, a, b);
        }
    }
}

fn legendre(n: usize) {
    within_one_ulp("legendre", Ok(Weight::legendre()), moments::legendre(n));
}

fn hermite(n: usize) {
    within_one_ulp("hermite", Ok(Weight::hermite()), moments::hermite(n));
}

#[test]
fn symmetric_rules_have_an_exact_zero_in_the_middle() {
    (1..=100).for_each(legendre);
    let sizes = (1..=9).chain([41]).chain((10..=100).step_by(9));
    sizes.for_each(hermite);
}

#[test]
fn the_cases_that_other_libraries_were_asked_for() {
    let first = |weight: Result<Weight, Error>, n| weight.unwrap().log_rule(n).unwrap().nodes()[0];
    // These are mpmath's, to 16 digits.
    assert_close(
        first(Weight::laguerre(1.0), 200),
        0.01826129577154829,
        5e-16,
    );
    assert_close(first(Weight::laguerre(44.8), 39), 11.21034677206633, 5e-16);
    assert_close(
        first(Weight::rys(1.06795e37), 6),
        9.246407984313983e-39,
        5e-16,
    );
}

#[test]
fn logarithms_reach_500_points() {
    let n = 500;
    let rows = |entry: fn(f64) -> f64| (0..n).map(|k| big(entry(k as f64), 384)).collect();
    let laguerre = Recurrence {
        d: rows(|k| 2.0 * k + 1.0),
        b: rows(|k| (k * k).max(1.0)),
    };
    let mut hermite = Recurrence {
        d: rows(|_| 0.0),
        b: rows(|k| k / 2.0),
    };
    hermite.b[0] = moments::hermite(1).swap_remove(0);
    for (weight, truth) in [
        (Weight::laguerre(0.0).unwrap(), laguerre),
        (Weight::hermite(), hermite),
    ] {
        let rule = weight.log_rule(n).unwrap();
        for i in [0, 1, 249, 400, 499] {
            let (x, w) = truth.root(n, rule.nodes()[i]);
            assert!(ulps(rule.nodes()[i], nearest(&x)) <= 1);
            assert!(ulps(rule.log_weights()[i], nearest(&ln(&w))) <= 1);
        }
    }
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn logarithms_of_a_discretised_weight_far_below_what_f64_holds() {
    within_one_ulp(
        "maxwell(2)",
        Weight::maxwell(2.0),
        moments::maxwell(400, 2.0),
    );
}

/// Far up the tail, the weight is exp(−T (x − L²)) exp(−T L²) / 2L, but for 1 / (T L²).
#[test]
fn rys_far_below_what_f64_holds() {
    let (t, lower) = (1e12, 0.5);
    let rule = Weight::rys_with_lower(t, lower)
        .unwrap()
        .log_rule(3)
        .unwrap();
    for ((x, ln_w), (y, w)) in rule
        .iter()
        .zip(Weight::laguerre(0.0).unwrap().rule(3).unwrap().iter())
    {
        assert_close(x, 0.25 + y / t, 3e-16);
        assert_close(ln_w, (w / t).ln() - 0.25 * t, 3e-16);
    }
    let crowded = Weight::rys_with_lower(1e40, lower).unwrap();
    assert!(matches!(crowded.rule(3), Err(Error::Underflow)));
    assert!(
        crowded
            .log_rule(3)
            .unwrap_err()
            .to_string()
            .contains("coincide in f64, at x = 0.25")
    );
}

/// `weight` is 1 on an interval of this middle and half-width.
fn ten_thousand_points(weight: Weight, middle: f64, half: f64) {
    let n = 10_000;
    let (rule, truth) = (weight.rule(n).unwrap(), Recurrence::legendre(n));
    for i in [0, 1, 1234, 4999, 5000, 9999] {
        let (x, w) = truth.root(n, (rule.nodes()[i] - middle) / half);
        let x = affine(&x, half, middle);
        assert!(ulps(rule.nodes()[i], nearest(&x)) <= 1);
        assert!(ulps(rule.weights()[i], half * nearest(&w)) <= 1);
    }
}

#[test]
fn ten_thousand_points_on_a_finite_interval() {
    ten_thousand_points(Weight::legendre(), 0.0, 1.0);
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn ten_thousand_points_of_a_discretised_weight() {
    ten_thousand_points(Weight::log_power(0.0, 0.0).unwrap(), 0.5, 0.5);
}

#[test]
fn parameters_out_of_range_are_refused_with_the_range() {
    let refused = |weight: Result<Weight, Error>, range: &str| {
        let message = weight.unwrap_err().to_string();
        assert!(message.contains(range), "{message}");
    };
    for low in [-1.0, -0.91, f64::NAN] {
        let outside = |limit: f64| [low, limit + 0.1];
        for a in outside(20.0) {
            refused(
                Weight::log_power(a, 2.0),
                "exponent must be from -0.9 to 20",
            );
        }
        for a in outside(100.0) {
            refused(Weight::maxwell(a), "exponent must be from -0.9 to 100");
            refused(Weight::laguerre(a), "exponent must be from -0.9 to 100");
        }
        for a in outside(1000.0) {
            refused(
                Weight::gauss_jacobi(a, 0.0),
                "alpha must be from -0.9 to 1000",
            );
            refused(
                Weight::gauss_jacobi(0.0, a),
                "beta must be from -0.9 to 1000",
            );
        }
        for lower in outside(0.9) {
            refused(
                Weight::rys_with_lower(1.0, lower),
                "lower limit must be from 0.0 to 0.99",
            );
        }
        for t in outside(2e40) {
            refused(Weight::rys(t), "T must be from 0.0 to 1e40");
        }
    }
    refused(Weight::log_power(0.0, 7.0), "from 0.0 to 6");
    for n in [0, 10_001, usize::MAX] {
        assert!(
            Weight::legendre()
                .rule(n)
                .unwrap_err()
                .to_string()
                .contains("from 1 to 10000")
        );
    }
    assert!(
        Weight::hermite()
            .log_rule(501)
            .unwrap_err()
            .to_string()
            .contains("from 1 to 500")
    );
}

#[test]
fn weights_that_underflow_are_an_error() {
    let laguerre = Weight::laguerre(0.0).unwrap();
    assert!(laguerre.rule(175).unwrap().weights()[174] < 1e-285);
    for n in [190, 300, 500] {
        assert!(matches!(laguerre.rule(n), Err(Error::Underflow)), "n = {n}");
    }
    assert!(matches!(
        Weight::maxwell(2.0).unwrap().rule(500),
        Err(Error::Underflow)
    ));
    assert!(matches!(
        Weight::rys(1e4).unwrap().rule(200),
        Err(Error::Underflow)
    ));
}

#[test]
fn weights_that_underflow_in_a_large_rule_are_an_error() {
    assert!(matches!(
        Weight::rys(1e4).unwrap().rule(2000),
        Err(Error::Underflow)
    ));
}

/// Half of them are negative, and the rest favour the small ones.
fn exponent(rng: &mut SmallRng, most: f64) -> f64 {
    let share = rng.random_range(-1.0..1.0);
    share * if share < 0.0 { 0.9 } else { most * share }
}

#[test]
fn any_parameters_in_range() {
    let draw = |rng: &mut SmallRng| {
        let (a, p) = (exponent(rng, 20.0), exponent(rng, 100.0));
        let (m, t) = (rng.random_range(0.0..6.0), decades(rng, -2.0, 4.0));
        (rng.random_range(1..=100), a, p, m, t)
    };
    check(24, 1969, draw, |(n, a, p, m, t)| {
        log_power(n, a, m);
        half_line(n, p);
        rys(n, t, 0.0);
    });
}

fn any_jacobi_and_any_rys(count: usize) {
    let draw = |rng: &mut SmallRng| {
        let (a, b) = (exponent(rng, 1000.0), exponent(rng, 1000.0));
        let (large, t) = (decades(rng, 0.0, 40.0), decades(rng, -2.0, 3.0));
        let lower = rng.random_range(0.0..0.99);
        (rng.random_range(1..=100), a, b, large, t, lower)
    };
    check(count, 1969, draw, |(n, a, b, large, t, lower)| {
        jacobi(n, a, b);
        rys(n, large, 0.0);
        rys(n, t, lower);
    });
}

quick_and_thorough!(
    corners_of_jacobi_and_of_a_lower_limit(4, 100),
    any_jacobi_and_any_rys(1, 24)
);
