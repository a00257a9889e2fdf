use multiexp_oracle::{self as oracle, Big, joined};

use super::round::Estimate;
use super::*;
use crate::arithmetic::dd::{Dd, Words, worst};
use crate::progress::Progress;
use crate::rules::diagonalise::root::Root;
use crate::rules::legendre::precise;
use crate::rules::point::Point;
use crate::rules::tridiagonalise::lanczos::{DOUBLE_DOUBLE, tridiagonalise};

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.unwrap().install(work)
}

/// Not only the rounded values: the double-doubles agree, so every decision does.
#[test]
#[ignore = "regenerates all tables; .ci/run runs it"]
fn every_simd_level_and_thread_count_gives_the_same_bits() {
    let run = |level: Level| {
        let multiexp = MultiExp::new(level, 1000).unwrap();
        (
            sweep::all_rules(level, &multiexp, 1000, None).unwrap(),
            multiexp.coefficients,
        )
    };
    let expected = on_threads(1, || run(Level::selected().unwrap()));
    let levels = Level::available()
        .into_iter()
        .chain([("eight lanes", Level::EightLanes)]);
    for (index, (name, level)) in levels.enumerate() {
        assert!(on_threads(index + 2, || run(level)) == expected, "{name}");
    }
}

/// The same for the two kernels, at a small size.
#[test]
fn every_simd_level_gives_the_same_bits_in_a_small_rule() {
    let run = |level: Level| {
        let point = |Root { x, w }| Point {
            offset: x,
            root_mass: w.sqrt().into(),
        };
        let points: Vec<Point> = precise(level, 203)
            .unwrap()
            .into_iter()
            .map(point)
            .collect();
        tridiagonalise::<DOUBLE_DOUBLE>(level, &Progress::new(), &points, 70).unwrap()
    };
    let expected = run(Level::EightLanes);
    for (name, level) in Level::available() {
        assert!(run(level) == expected, "{name}");
    }
}

#[test]
fn eigenvalues_and_predictions_lead_to_the_same_text() {
    let solver = if cfg!(feature = "lapack") {
        Solver::Dsyev
    } else {
        Solver::Embedded
    };
    assert!(
        Tables::compute_with(150, solver).unwrap().files == Tables::compute(150).unwrap().files
    );
}

#[test]
#[ignore = "regenerates all tables; .ci/run runs it"]
fn true_errors_stay_below_half_of_their_estimates() {
    let level = Level::selected().unwrap();
    let multiexp = MultiExp::new(level, 1000).unwrap();
    let truth = oracle::MultiExp::new(1000);
    let truth = truth.recurrence();
    let miss = |value: Dd, truth: &Big| oracle::miss(&joined([value.hi(), value.lo()]), truth);
    let share = |estimate: Estimate, truth: &Big| miss(estimate.value, truth) / estimate.error;

    let entries = (0..1000).flat_map(|k| {
        [
            miss(multiexp.coefficients.diagonal[k], &truth.d[k]),
            miss(
                multiexp.coefficients.off_diagonal[k],
                &oracle::sqrt(&truth.b[k]),
            ),
        ]
    });
    let t = worst(entries) / multiexp.error;

    let rules = sweep::all_rules(level, &multiexp, 1000, None).unwrap();
    let values = worst(
        [1, 2, 10, 64, 100, 300, 700, 1000]
            .into_iter()
            .flat_map(|n| {
                let sampled = move |(i, _): &(usize, _)| *i < 10 || i + 10 >= n || i % 25 == 0;
                let estimates = round::estimates(&multiexp, &rules[n - 1])
                    .enumerate()
                    .filter(sampled);
                estimates.flat_map(move |(_, (x, w))| {
                    let (true_x, true_w) = truth.root(n, x.value.hi());
                    [share(x, &true_x), share(w, &true_w)]
                })
            }),
    );
    println!(
        "T: estimate {:e}, of which {t:.3} is used; values use {values:.3}",
        multiexp.error
    );
    assert!(t < 0.5 && values < 0.5);
}

#[test]
#[ignore = "regenerates all tables; .ci/run runs it"]
fn every_value_up_to_2000_points_is_decided() {
    assert_eq!(Tables::compute(2000).unwrap().files.len(), 21);
}

#[test]
fn a_larger_error_makes_the_generator_refuse() {
    let level = Level::selected().unwrap();
    let mut multiexp = MultiExp::new(level, 1000).unwrap();
    let rules = sweep::all_rules(level, &multiexp, 100, None).unwrap();
    multiexp.error = 1e-21;
    let refusal = round::rule(&multiexp, &rules[99]).err().unwrap();
    assert!(
        refusal
            .to_string()
            .contains("of n = 100 is nearer to a rounding boundary")
    );
}

#[test]
fn sizes_out_of_range_are_refused() {
    for max_n in [0, 2001] {
        assert!(
            Tables::compute(max_n)
                .err()
                .unwrap()
                .to_string()
                .contains("from 1 to 2000")
        );
    }
}
