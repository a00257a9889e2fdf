//! Users' own weight functions: accurate with an honest estimate, or refused by cause.

use std::f64::consts::PI;

use multiexp_generator::{Error, Rule, Weight};
use multiexp_oracle::{Big, Recurrence, moments};

const INFINITY: f64 = f64::INFINITY;

/// The error is below `bound`, and the estimate is too, without understating it tenfold.
fn assert_near(rule: &Rule, x: &[f64], w: &[f64], bound: f64) {
    let mut error: f64 = 0.0;
    for (i, (node, weight)) in rule.iter().enumerate() {
        error = error
            .max((node / x[i] - 1.0).abs())
            .max((weight / w[i] - 1.0).abs());
    }
    let estimate = rule.error().unwrap();
    assert!(
        error <= bound && estimate <= bound,
        "error {error:e}, estimate {estimate:e}"
    );
    assert!(
        error <= 10.0 * estimate,
        "error {error:e}, estimate {estimate:e}"
    );
}

fn assert_moments(weight: Result<Weight, Error>, moments: Vec<Big>, bound: f64) {
    let rule = weight.unwrap().rule(moments.len() / 2).unwrap();
    let (x, w) = Recurrence::new(moments).rule(rule.nodes());
    assert_near(&rule, &x, &w, bound);
}

fn failure(start: f64, end: f64, n: usize, density: fn(f64) -> f64) -> Error {
    Weight::new(start, end, density)
        .and_then(|weight| weight.rule(n))
        .unwrap_err()
}

#[test]
fn algebraic_and_logarithmic_singularities_at_zero() {
    assert_moments(
        Weight::new(0.0, 1.0, |x| x.powf(-0.9)),
        moments::log_power(60, -0.9, 0.0),
        2e-15,
    );
    assert_moments(
        Weight::new(0.0, 1.0, |x| x.powf(-0.95)),
        moments::log_power(20, -0.95, 0.0),
        1e-12,
    );
    assert_moments(
        Weight::new(0.0, 1.0, |x| -x.ln() / x.sqrt()),
        moments::log_power(100, -0.5, 1.0),
        2e-15,
    );
}

/// Near 1, ln x at the nearest float alone would be wrong in its tenth digit.
#[test]
fn a_plain_function_stays_accurate_next_to_an_end() {
    let truth = Weight::log_power(0.0, 2.0).unwrap().rule(2000).unwrap();
    let rule = Weight::new(0.0, 1.0, |x| x.ln().powi(2))
        .unwrap()
        .rule(2000)
        .unwrap();
    assert_near(&rule, truth.nodes(), truth.weights(), 2e-15);
}

#[test]
fn singularities_at_both_ends_of_a_shifted_interval() {
    let n = 500;
    let chebyshev = Weight::with_distances(3.0, 7.0, |_, left, right| 1.0 / (left * right).sqrt());
    let x: Vec<f64> = (0..n)
        .map(|i| 5.0 - 2.0 * (PI * (i as f64 + 0.5) / n as f64).cos())
        .collect();
    assert_near(
        &chebyshev.unwrap().rule(n).unwrap(),
        &x,
        &vec![PI / n as f64; n],
        2e-15,
    );
}

#[test]
fn half_lines_of_any_scale_and_start() {
    assert_moments(
        Weight::new(0.0, INFINITY, |x| x.powi(20) * (-x).exp()),
        moments::laguerre(80, 20.0),
        2e-15,
    );
    assert_moments(
        Weight::new(0.0, INFINITY, |x| (-x * x).exp() / x.sqrt()),
        moments::maxwell(60, -0.5),
        1e-13,
    );

    let (x, w) = Recurrence::new(moments::laguerre(20, 0.0))
        .rule(Weight::laguerre(0.0).unwrap().rule(20).unwrap().nodes());
    for (start, scale) in [(0.0, 1e-30), (0.0, 1e30), (5.0, 0.25)] {
        let weight = Weight::with_distances(start, INFINITY, |_, from, _| (-from / scale).exp());
        let x: Vec<f64> = x.iter().map(|x| start + scale * x).collect();
        let w: Vec<f64> = w.iter().map(|w| scale * w).collect();
        assert_near(&weight.unwrap().rule(20).unwrap(), &x, &w, 1e-14);
    }
}

#[test]
fn a_heavy_tail_has_rules_as_long_as_it_has_moments() {
    let density = |x: f64| (1.0 + x).powi(-8);
    let rule = Weight::new(0.0, INFINITY, density)
        .unwrap()
        .rule(3)
        .unwrap();
    // ∫ x⁵ (1 + x)⁻⁸ dx = B(6, 2)
    assert!((rule.integrate(|x| x.powi(5)) * 42.0 - 1.0).abs() < 1e-14);
    assert!(matches!(
        failure(0.0, INFINITY, 4, density),
        Error::Divergent { near: INFINITY }
    ));
}

#[test]
fn a_narrow_peak_and_two_distant_ones_are_resolved() {
    let bump = |x: f64, centre: f64| (-1e4 * (x - centre).powi(2)).exp() * 100.0 / PI.sqrt();
    let one = Weight::new(0.0, 1.0, |x| bump(x, 0.3))
        .unwrap()
        .rule(2)
        .unwrap();
    let offset = 0.01 * 0.5_f64.sqrt();
    assert_near(&one, &[0.3 - offset, 0.3 + offset], &[0.5, 0.5], 1e-14);

    let two = Weight::new(0.0, 1.0, |x| bump(x, 0.2) + bump(x, 0.9))
        .unwrap()
        .rule(41)
        .unwrap();
    let exact = (0.2_f64.exp() + 0.9_f64.exp()) * (0.25e-4_f64).exp();
    assert!((two.integrate(f64::exp) / exact - 1.0).abs() < 1e-14);
}

#[test]
fn a_negative_or_nan_weight_is_named_with_its_place() {
    assert!(matches!(
        failure(-1.0, 1.0, 5, |x| x),
        Error::InvalidWeight {
            x: ..0.0,
            value: ..0.0
        }
    ));
    assert!(matches!(
        failure(0.0, 2.0, 5, |x| (1.5 - x).sqrt()),
        Error::InvalidWeight { x: 1.5.., .. }
    ));
    let late = |x: f64| if x < 150.0 { (-x).exp() } else { f64::NAN };
    assert!(matches!(
        failure(0.0, INFINITY, 40, late),
        Error::InvalidWeight { x: 150.0.., .. }
    ));
}

#[test]
fn a_divergent_integral_is_named_with_its_place() {
    assert!(matches!(
        failure(0.0, 1.0, 5, |x| 1.0 / x),
        Error::Divergent { near: 0.0 }
    ));
    assert!(matches!(
        failure(0.0, 1.0, 5, |x| x.powi(-2)),
        Error::Divergent { near: 0.0 }
    ));
    assert!(matches!(
        failure(0.0, 1.0, 1, |x| x.powf(-0.999)),
        Error::Divergent { near: 0.0 }
    ));
    assert!(matches!(
        failure(0.0, 1.0, 5, |x| 1.0 / (1.0 - x)),
        Error::Divergent { near: 1.0 }
    ));
    assert!(matches!(
        failure(0.0, INFINITY, 5, |_| 1.0),
        Error::Divergent { near: INFINITY }
    ));
    assert!(matches!(
        failure(0.0, INFINITY, 1, |x| 1.0 / (1.0 + x * x)),
        Error::Divergent { near: INFINITY }
    ));
    assert!(matches!(
        failure(0.0, INFINITY, 5, f64::exp),
        Error::Divergent { .. }
    ));
}

#[test]
fn a_singularity_that_x_cannot_resolve_points_to_the_remedy() {
    let error = failure(-1.0, 1.0, 5, |x| 1.0 / (1.0 - x * x).sqrt());
    assert!(error.to_string().contains("with_distances"), "{error}");
}

#[test]
fn a_weight_that_is_not_smooth_or_is_zero_does_not_converge() {
    let rough: [fn(f64) -> f64; 4] = [
        |x| f64::from(x < 0.3),
        |x| (x - 0.3).abs().sqrt(),
        |x| 1.0 / (x - 0.3).abs().sqrt(),
        |_| 0.0,
    ];
    for density in rough {
        let error = failure(0.0, 1.0, 8, density);
        assert!(matches!(error, Error::NoConvergence(_)), "{error}");
    }
}

#[test]
fn underflow_and_overflow_are_named() {
    // The weights of n = 170 fit in f64, but they depend on exp(−x) where it does not.
    for n in [170, 400] {
        assert!(
            matches!(failure(0.0, INFINITY, n, |x| (-x).exp()), Error::Underflow),
            "n = {n}"
        );
    }
    assert!(matches!(failure(0.0, 1e10, 3, |_| 1e300), Error::Overflow));
}

#[test]
fn a_bad_interval_is_refused() {
    for (start, end) in [
        (1.0, 1.0),
        (1.0, 0.0),
        (f64::NAN, 1.0),
        (0.0, f64::NAN),
        (-INFINITY, 0.0),
        (0.0, -INFINITY),
    ] {
        assert!(matches!(
            failure(start, end, 3, |_| 1.0),
            Error::InvalidArgument(_)
        ));
    }
}
