use multiexp_oracle::{Big, MultiExp, big, nearest};

use super::compute::{Estimate, Matrix};
use super::*;
use crate::dd::{Dd, worst};

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.unwrap().install(work)
}

/// Not only the rounded values: the double-doubles agree, so every decision does.
#[test]
fn every_simd_level_and_thread_count_gives_the_same_bits() {
    let run = |level: Level| {
        let t = Matrix::new(level, 1000).unwrap().t;
        (sweep::all_rules(level, &t, 330, None).unwrap(), t)
    };
    let expected = on_threads(1, || run(Level::selected().unwrap()));
    let levels = Level::available()
        .into_iter()
        .chain([("eight lanes", Level::EightLanes)]);
    for (index, (name, level)) in levels.enumerate() {
        assert!(on_threads(index + 2, || run(level)) == expected, "{name}");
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
fn true_errors_stay_below_half_of_their_estimates() {
    let level = Level::selected().unwrap();
    let matrix = Matrix::new(level, 1000).unwrap();
    let truth = MultiExp::new(1000);
    let truth = truth.recurrence();
    let miss =
        |value: Dd, truth: &Big| nearest(&(truth - big(value.0, 384) - big(value.1, 384))).abs();
    let share = |estimate: Estimate, truth: &Big| miss(estimate.value, truth) / estimate.error;

    let entries = (0..1000).flat_map(|k| {
        [
            miss(matrix.t.diagonal[k], &truth.d[k]),
            miss(matrix.t.off_diagonal[k], &truth.b[k].sqrt()),
        ]
    });
    let t = worst(entries) / matrix.error;

    let rules = sweep::all_rules(level, &matrix.t, 1000, None).unwrap();
    let values = worst(
        [1, 2, 10, 64, 100, 300, 700, 1000]
            .into_iter()
            .flat_map(|n| {
                let sampled = move |(i, _): &(usize, _)| *i < 10 || i + 10 >= n || i % 25 == 0;
                let estimates = matrix.estimates(&rules[n - 1]).enumerate().filter(sampled);
                estimates.flat_map(move |(_, (x, w))| {
                    let (true_x, true_w) = truth.root(n, x.value.0);
                    [share(x, &true_x), share(w, &true_w)]
                })
            }),
    );
    println!(
        "T: estimate {:e}, of which {t:.3} is used; values use {values:.3}",
        matrix.error
    );
    assert!(t < 0.5 && values < 0.5);
}

#[test]
fn every_value_up_to_2000_points_is_decided() {
    assert_eq!(Tables::compute(2000).unwrap().files.len(), 21);
}

#[test]
fn a_larger_error_makes_the_generator_refuse() {
    let level = Level::selected().unwrap();
    let mut matrix = Matrix::new(level, 1000).unwrap();
    let rules = sweep::all_rules(level, &matrix.t, 100, None).unwrap();
    matrix.error = 1e-21;
    let refusal = round::rule(&matrix, &rules[99]).err().unwrap();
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
