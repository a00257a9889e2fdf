//! The paper's stages in plain `f64`, against exact moments.

use std::sync::LazyLock;

use multiexp_generator::gauss_legendre::GaussLegendre;
use multiexp_generator::golub_welsch::{Solver, solve};
use multiexp_generator::{Error, Jacobi, Measure, boley_golub};
use multiexp_oracle::{Recurrence, moments, nearest, sqrt};

static TRUTH: LazyLock<Recurrence> = LazyLock::new(|| Recurrence::new(moments::multiexp(100)));

fn log_squared(q: usize) -> Measure {
    GaussLegendre::new(q)
        .unwrap()
        .measure(2.0, |x| x.ln().powi(2))
        .unwrap()
}

/// The paper's own settings. Two tests share the result.
fn householder_recipe() -> &'static Jacobi {
    static RESULT: LazyLock<Jacobi> =
        LazyLock::new(|| boley_golub::householder(&log_squared(100_000), 100).unwrap());
    &RESULT
}

fn assert_true_matrix(jacobi: &Jacobi, truth: &Recurrence, bound: f64) {
    assert_eq!(jacobi.diagonal().len(), truth.d.len());
    for (k, (d, b)) in jacobi
        .diagonal()
        .into_iter()
        .zip(jacobi.off_diagonal())
        .enumerate()
    {
        assert!((d / nearest(&truth.d[k]) - 1.0).abs() < bound, "d[{k}]");
        assert!(
            (b / nearest(&sqrt(&truth.b[k])) - 1.0).abs() < bound,
            "b[{k}]"
        );
    }
}

#[test]
fn each_tridiagonalisation_gives_t() {
    let (q, n) = (100_000, 100);
    let measure = log_squared(q);
    assert_true_matrix(householder_recipe(), &TRUTH, 1e-14);
    assert_true_matrix(&boley_golub::lanczos(&measure, n).unwrap(), &TRUTH, 1e-14);

    // Three full runs, and one too short to compress.
    let q = 3 * 65_536 + 500;
    let rule = GaussLegendre::new(q).unwrap();
    let pair = |k| {
        let (x, weight) = rule.node(k).remap(2.0);
        (x, weight * x.ln().powi(2))
    };
    assert_true_matrix(&boley_golub::streamed(q, pair, n).unwrap(), &TRUTH, 1e-14);
}

#[test]
fn each_solver_meets_the_papers_bounds_or_names_its_feature() {
    let jacobi = householder_recipe();
    assert_eq!(jacobi.error(), None);
    for solver in [Solver::Embedded, Solver::Dsyev, Solver::Dstevd] {
        if solver != Solver::Embedded && !cfg!(feature = "lapack") {
            assert!(
                solve(jacobi, 5, solver)
                    .unwrap_err()
                    .to_string()
                    .contains("feature `lapack`")
            );
            continue;
        }
        for n in [1, 2, 30, 100] {
            let rule = solve(jacobi, n, solver).unwrap();
            let (x, w) = TRUTH.rule(rule.nodes());
            for (i, (node, weight)) in rule.iter().enumerate() {
                assert!(
                    (node - x[i]).abs() < 1e-14 && (weight - w[i]).abs() < 1e-13,
                    "{solver:?}"
                );
                assert!((weight / w[i] - 1.0).abs() < 1e-10, "{solver:?}");
            }
        }
        assert!(solve(jacobi, 0, solver).is_err() && solve(jacobi, 101, solver).is_err());
    }
}

#[test]
fn householder_is_stable_where_lanczos_refuses() {
    let pairs: Vec<(f64, f64)> = (1..=130).map(|k| (f64::from(k), 1.0)).collect();
    let measure = Measure::new(pairs.iter().copied()).unwrap();
    let truth = Recurrence::new(moments::discrete(130, &pairs));
    assert_true_matrix(
        &boley_golub::householder(&measure, 130).unwrap(),
        &truth,
        1e-13,
    );
    assert!(matches!(
        boley_golub::lanczos(&measure, 130),
        Err(Error::NoConvergence(_))
    ));
    assert!(matches!(
        boley_golub::householder(&measure, 131),
        Err(Error::TooFewPoints { .. })
    ));
}

#[test]
fn a_request_past_the_memory_limit_is_refused() {
    let error = boley_golub::householder(&log_squared(100_000), 10_000)
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("need 8.") && error.contains("the limit is 2 GB"),
        "{error}"
    );
}

#[test]
fn sizes_and_powers_out_of_range_are_refused() {
    assert!(GaussLegendre::new(0).is_err() && GaussLegendre::new(1_000_000_001).is_err());
    for gamma in [0.0, 17.0, f64::NAN] {
        assert!(
            GaussLegendre::new(5)
                .unwrap()
                .measure(gamma, |_| 1.0)
                .is_err()
        );
    }
    assert!(
        GaussLegendre::new(200_000_000)
            .unwrap()
            .measure(1.0, |_| 1.0)
            .is_err()
    );
}
