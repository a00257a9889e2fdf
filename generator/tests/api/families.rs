//! The named weights, against exact moments in arbitrary precision.

use multiexp_generator::{Error, Weight};
use multiexp_oracle::{Big, Recurrence, moments, nearest, ulps};
use proptest::prelude::*;

/// Checks T, the `n`-point rule and some smaller ones from the same matrix.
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
        assert!(ulps(d, nearest(&truth.d[k])) <= 1, "{label}: d[{k}]");
        assert!(ulps(b, nearest(&truth.b[k].sqrt())) <= 1, "{label}: b[{k}]");
    }
    for rule in [jacobi.rule(n), jacobi.rule(n.div_ceil(3)), weight.rule(1)] {
        let rule = rule.unwrap_or_else(|error| panic!("{label}, n = {n}: {error}"));
        let (x, w) = truth.rule(rule.nodes());
        for (i, (node, weight)) in rule.iter().enumerate() {
            assert!(ulps(node, x[i]) <= 1, "{label}: node {i} of {}", x.len());
            assert!(
                ulps(weight, w[i]) <= 1,
                "{label}: weight {i} of {}",
                x.len()
            );
        }
        assert!(rule.error().unwrap() < 2e-16, "{label}: {:?}", rule.error());
    }
}

fn log_power(n: usize, a: f64, m: f64) {
    let label = format!("log_power({a}, {m})");
    within_one_ulp(&label, Weight::log_power(a, m), moments::log_power(n, a, m));
}

fn rys(n: usize, t: f64) {
    within_one_ulp(&format!("rys({t})"), Weight::rys(t), moments::rys(n, t));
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

const EXPONENTS: [f64; 5] = [-0.9, -0.5, 0.0, 2.0, 20.0];

#[test]
fn log_power_at_the_corners_of_its_range() {
    for a in EXPONENTS {
        for m in [0.0, 0.5, 1.0, 2.0, 6.0] {
            log_power(100, a, m);
        }
    }
}

#[test]
fn rys_from_zero_to_its_limit() {
    for t in [
        0.0, 1e-300, 1e-8, 1.0, 33.0, 250.0, 420.0, 700.0, 1300.0, 1e4,
    ] {
        rys(100, t);
    }
}

#[test]
fn maxwell_and_laguerre_at_the_corners_of_their_range() {
    for a in EXPONENTS {
        half_line(100, a);
    }
}

#[test]
fn legendre_for_every_size_with_an_exact_zero_in_the_middle() {
    for n in 1..=100 {
        within_one_ulp("legendre", Ok(Weight::legendre()), moments::legendre(n));
    }
}

#[test]
fn ten_thousand_points_on_a_finite_interval() {
    let n = 10_000;
    let rule = Weight::legendre().rule(n).unwrap();
    let truth = Recurrence::legendre(n);
    for i in [0, 1, 1234, 4999, 5000, 9999] {
        let (x, w) = truth.root(n, rule.nodes()[i]);
        assert!(
            ulps(rule.nodes()[i], nearest(&x)) <= 1 && ulps(rule.weights()[i], nearest(&w)) <= 1
        );
    }
}

#[test]
fn parameters_out_of_range_are_refused_with_the_range() {
    let message = |weight: Result<Weight, Error>| weight.unwrap_err().to_string();
    for a in [-1.0, -0.91, 20.1, f64::NAN] {
        for weight in [
            Weight::log_power(a, 2.0),
            Weight::maxwell(a),
            Weight::laguerre(a),
        ] {
            assert!(message(weight).contains("exponent must be from -0.9 to 20"));
        }
    }
    assert!(message(Weight::log_power(0.0, 7.0)).contains("from 0.0 to 6"));
    assert!(message(Weight::rys(-1.0)).contains("from 0.0 to 10000"));
    for n in [0, 10_001, usize::MAX] {
        assert!(
            Weight::legendre()
                .rule(n)
                .unwrap_err()
                .to_string()
                .contains("from 1 to 10000")
        );
    }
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
    for n in [200, 2000] {
        assert!(
            matches!(Weight::rys(1e4).unwrap().rule(n), Err(Error::Underflow)),
            "n = {n}"
        );
    }
}

proptest! {
    #![proptest_config(crate::seeded(24, 1969))]

    #[test]
    fn any_parameters_in_range(
        n in 1..=100usize,
        a in prop_oneof![-0.9..0.0, 0.0..20.0],
        m in 0.0..6.0,
        log_t in -2.0..4.0,
    ) {
        log_power(n, a, m);
        half_line(n, a);
        rys(n, 10f64.powf(log_t));
    }
}
