//! A weight without a rule is refused with the true cause, its place and the way out.

use multiexp_generator::{Error, Weight};

const INFINITY: f64 = f64::INFINITY;

pub fn failure(start: f64, end: f64, n: usize, density: fn(f64) -> f64) -> Error {
    Weight::new(start, end, density)
        .and_then(|weight| weight.rule(n))
        .unwrap_err()
}

#[track_caller]
fn assert_says(error: Error, phrases: &[&str]) {
    let text = error.to_string();
    assert!(phrases.iter().all(|phrase| text.contains(phrase)), "{text}");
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
        (-INFINITY, -INFINITY),
        (INFINITY, INFINITY),
        (-INFINITY, f64::NAN),
        (0.0, -INFINITY),
    ] {
        assert!(matches!(
            failure(start, end, 3, |_| 1.0),
            Error::InvalidArgument(_)
        ));
    }
}

#[test]
fn a_jump_a_kink_and_a_singularity_are_named_with_their_place() {
    type Case = (f64, f64, usize, fn(f64) -> f64, &'static str);
    let cases: [Case; 13] = [
        (
            0.0,
            1000.0,
            50,
            |x| if x < 1.0 { 0.0 } else { 1.0 / (x * x) },
            "jump at x = 1.0;",
        ),
        (0.0, 1.0, 8, |x| f64::from(x < 0.3), "jump at x = 0.3;"),
        (
            0.0,
            1.0,
            8,
            |x| if x < 0.6 { 1.0 } else { 1.000001 },
            "jump at x = 0.6;",
        ),
        (
            0.0,
            1.0,
            8,
            |x| if x < 1e-6 { 100.0 } else { 1.0 },
            "jump at x = 1e-6;",
        ),
        (
            0.0,
            INFINITY,
            8,
            |x| if x < 7.5 { (-x).exp() } else { 0.0 },
            "jump at x = 7.5;",
        ),
        (
            0.0,
            1.0,
            3,
            |x| 1.0 + f64::from((0.7..0.7001).contains(&x)),
            "jump at x = 0.7",
        ),
        (
            0.0,
            1.0,
            2000,
            |x| 1.0 + f64::from((0.5..0.5001).contains(&x)),
            "jump at x = 0.5",
        ),
        (-1.0, 1.0, 5, |x| 1.0 - x.abs(), "kink at x = 0.0;"),
        (0.0, 1.0, 8, |x| (x - 0.3).abs().sqrt(), "kink at x = 0.3;"),
        (
            -INFINITY,
            INFINITY,
            6,
            |x| (-(x + 2.5).abs()).exp(),
            "kink at x = -2.5;",
        ),
        (
            0.0,
            1.0,
            8,
            |x| 1.0 / (x - 0.3).abs().sqrt(),
            "singularity at x = 0.3;",
        ),
        (-1.0, 1.0, 8, |x| -x.abs().ln(), "singularity at x = 0.0;"),
        (
            0.0,
            1.0,
            8,
            |x| -(x - 0.4).abs().ln(),
            "singularity at x = 0.4;",
        ),
    ];
    for (start, end, n, density, phrase) in cases {
        assert_says(failure(start, end, n, density), &[phrase, "breakpoints"]);
    }
    let weight = Weight::from_log(0.0, 9.0, |x| -(x - 2.0).abs() - (x - 5.0).abs()).unwrap();
    assert_says(
        weight.breakpoints([2.0]).unwrap().rule(4).unwrap_err(),
        &["kink at x = 5.0;"],
    );
}

#[test]
fn a_function_that_underflows_or_overflows_is_told_to_give_its_logarithm() {
    for n in [15, 30] {
        let log_normal = failure(0.0, INFINITY, n, |x| (-0.5 * x.ln().powi(2)).exp() / x);
        assert_says(
            log_normal,
            &["function underflows f64 beyond x = ", "e15", "from_log"],
        );
    }
    let beta = failure(0.0, 1.0, 24, |x| x.powi(9999) * (1.0 - x).powi(89999));
    assert_says(beta, &["function underflows", "logarithm", "shifted"]);
    assert_says(
        failure(0.0, INFINITY, 45, |x| (1.0 + x).powi(-100)),
        &["underflows", "from_log"],
    );
    let gamma = failure(0.0, INFINITY, 5, |x| x.powi(200) * (-x).exp());
    assert_says(gamma, &["function overflows at x = 3", "from_log"]);
    let high = Weight::from_log(0.0, 9.0, |x| 1e6 * x).unwrap().log_rule(3);
    assert_says(
        high.unwrap_err(),
        &["logarithm is above 1e6 at x = ", "shift it"],
    );
    let low = Weight::from_log(0.0, 1.0, |x| x - 1e9).unwrap().log_rule(3);
    assert_says(low.unwrap_err(), &["below -1e6, shift it"]);
}

#[test]
fn a_real_divergence_is_not_taken_for_underflow() {
    let steep = failure(0.0, INFINITY, 51, |x| (1.0 + x).powi(-100));
    assert!(
        matches!(steep, Error::Divergent { near: INFINITY }),
        "{steep}"
    );
    let lower = failure(-INFINITY, 0.0, 2, |x| (1.0 - x).powi(-4));
    assert!(
        matches!(
            lower,
            Error::Divergent {
                near: f64::NEG_INFINITY
            }
        ),
        "{lower}"
    );
    let cauchy = Weight::from_log(-INFINITY, INFINITY, |x| -(x * x).ln_1p())
        .unwrap()
        .rule(1);
    assert!(
        matches!(cauchy, Err(Error::Divergent { near }) if near.is_infinite()),
        "{cauchy:?}"
    );
    let student = failure(-INFINITY, INFINITY, 3, |x| (1.0 + x * x).powi(-3));
    assert!(
        matches!(student, Error::Divergent { near } if near.is_infinite()),
        "{student}"
    );
    let at_start = failure(1.0, INFINITY, 2, |x| (-x).exp() * (x - 1.0).powf(-1.5));
    assert!(
        matches!(at_start, Error::Divergent { near: 1.0 }),
        "{at_start}"
    );
    let cubic = Weight::from_log(0.0, 1.0, |x| -3.0 * x.ln())
        .unwrap()
        .rule(2);
    assert!(
        matches!(cubic, Err(Error::Divergent { near: 0.0 })),
        "{cubic:?}"
    );
    let pole = Weight::new(0.0, 1.0, |x| (x - 0.3).abs().recip())
        .unwrap()
        .breakpoints([0.3]);
    assert!(matches!(
        pole.unwrap().rule(2),
        Err(Error::Divergent { near: 0.3 })
    ));
}

#[test]
fn trouble_at_an_end_is_not_always_a_divergence() {
    let coarse = failure(1e11, 1e11 + 1.0, 5, |x| x - 1e11);
    assert_says(
        coarse,
        &["floats near x = 100000000001.0 are too far apart"],
    );
    let naive = failure(0.0, 1.0, 5, |x| x / (x.exp() - 1.0));
    assert!(
        matches!(
            naive,
            Error::InvalidWeight {
                x: ..1e-15,
                value: INFINITY
            }
        ),
        "{naive}"
    );
}

#[test]
fn a_singularity_that_is_no_power_is_named() {
    let mixed = |x: f64| -(x - 0.3).abs().ln() / (x - 0.3).abs().sqrt();
    let weight = Weight::new(0.0, 1.0, mixed).unwrap().breakpoints([0.3]);
    assert_says(
        weight.unwrap().rule(5).unwrap_err(),
        &["singularity at x = 0.3 is no plain power"],
    );
}

#[test]
fn a_peak_too_remote_for_one_rule_is_named() {
    let remote = failure(0.0, INFINITY, 8, |x| {
        (-x).exp() + 1e-26 * (-(x / 1e26 - 1e4).powi(2)).exp()
    });
    assert_says(remote, &["to 1.000e30", "too many decades"]);
}

#[test]
fn noise_is_named() {
    let single = failure(0.0, 1.0, 5, |x| f64::from((-x as f32).exp()));
    assert_says(single, &["noisy near x = "]);
}

#[test]
fn a_narrow_place_where_the_weight_is_invalid_is_found() {
    let nan = failure(0.0, 1.0, 3, |x| {
        if (0.4..0.4002).contains(&x) {
            f64::NAN
        } else {
            1.0
        }
    });
    assert!(
        matches!(nan, Error::InvalidWeight { x: 0.4..0.4002, .. }),
        "{nan}"
    );
    let dip = failure(0.0, 1.0, 3, |x| {
        1.0 - 2.0 * (-((x - 0.4) / 1e-4).powi(2)).exp()
    });
    assert!(
        matches!(
            dip,
            Error::InvalidWeight {
                x: 0.399..0.401,
                value: ..0.0
            }
        ),
        "{dip}"
    );
}

#[test]
fn bad_breakpoints_are_refused() {
    let with = |places: &[f64]| {
        let weight = Weight::new(0.0, 1.0, |_| 1.0).unwrap();
        weight.breakpoints(places.iter().copied()).unwrap_err()
    };
    for x in [-0.1, 1.1, f64::NAN, INFINITY] {
        assert_says(with(&[x]), &["a breakpoint must be from 0.0 to 1.0"]);
    }
    assert_says(
        with(&[0.3, 0.1 + 0.2]),
        &["from 0.3 to 0.30000000000000004"],
    );
    let many: Vec<f64> = (1..=1001).map(|k| f64::from(k) / 2000.0).collect();
    assert_says(
        with(&many),
        &["number of breakpoints must be from 0 to 1000"],
    );
}
