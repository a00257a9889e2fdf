//! LAPACK's eigenvectors, which `regen --lapack` does not use. The test stands here so
//! that it shares that command's build.

#![cfg(feature = "lapack")]

use multiexp_generator::Weight;
use multiexp_generator::golub_welsch::{Solver, solve};

#[test]
fn both_solvers_meet_the_papers_bounds() {
    let jacobi = Weight::log_power(0.0, 2.0).unwrap().jacobi(100).unwrap();
    for solver in [Solver::Dsyev, Solver::Dstevd] {
        for n in [1, 2, 30, 100] {
            let (rule, truth) = (solve(&jacobi, n, solver).unwrap(), jacobi.rule(n).unwrap());
            assert_eq!(rule.iter().len(), n);
            for ((x, w), (true_x, true_w)) in rule.iter().zip(truth.iter()) {
                assert!(
                    (x - true_x).abs() < 1e-14 && (w - true_w).abs() < 1e-13,
                    "{solver:?}"
                );
                assert!((w / true_w - 1.0).abs() < 1e-10, "{solver:?}");
            }
        }
    }
}
