//! The Golub-Welsch algorithm: from the Jacobi matrix to nodes and weights.
//!
//! [`solve`] is the paper's stage in plain `f64`, accurate to about 1e-15 absolutely.
//! [`Jacobi::rule`] goes on to refine every node and weight in double-double.
//!
//! G. H. Golub and J. H. Welsch, "Calculation of Gauss quadrature rules",
//! Math. Comp. 23, 221 (1969).

#[cfg(feature = "lapack")]
mod lapack;
pub(crate) mod newton;
mod ql;
pub(crate) mod sweep;
pub(crate) mod twisted;

use crate::dd::{Dd, dd};
use crate::error::{Result, check_range};
use crate::tridiagonal::Tridiagonal;
use crate::{Jacobi, Rule};

/// Who diagonalises the matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// Implicit QL that follows only the first row of the eigenvectors: O(n²), no library.
    Embedded,
    /// LAPACK's dense DSYEV, as in the paper: O(n³). Needs the feature `lapack`.
    Dsyev,
    /// LAPACK's tridiagonal divide and conquer. Needs the feature `lapack`.
    Dstevd,
}

/// The `n`-point rule: the eigenvalues of the first `n` rows, and b₀ times the squared
/// first components of the eigenvectors.
///
/// # Errors
/// `n` is 0 or more than the matrix has rows, the solver needs a feature that is off, or
/// it does not converge.
pub fn solve(jacobi: &Jacobi, n: usize, solver: Solver) -> Result<Rule> {
    check_range("n", n, 1, jacobi.matrix.len())?;
    let (values, first_row) = diagonalise(&jacobi.matrix, n, solver, true)?;
    let mass = jacobi.matrix.mass().0;
    Ok(Rule {
        nodes: values.iter().map(|x| jacobi.origin + x).collect(),
        weights: first_row.iter().map(|u| mass * u * u).collect(),
        error: None,
    })
}

/// The nodes in `f64` accuracy, ascending, for Newton's method to start from.
pub(crate) fn starting_values(matrix: &Tridiagonal, n: usize, solver: Solver) -> Result<Vec<Dd>> {
    let (values, _) = diagonalise(matrix, n, solver, false)?;
    Ok(values.into_iter().map(dd).collect())
}

/// The eigenvalues, ascending, and with `vectors` the first row of the eigenvectors.
fn diagonalise(
    matrix: &Tridiagonal,
    n: usize,
    solver: Solver,
    vectors: bool,
) -> Result<(Vec<f64>, Vec<f64>)> {
    let d: Vec<f64> = matrix.diagonal[..n].iter().map(|d| d.0).collect();
    let e: Vec<f64> = matrix.off_diagonal[1..n].iter().map(|b| b.0).collect();
    match solver {
        Solver::Embedded => ql::diagonalise(d, e),
        #[cfg(feature = "lapack")]
        Solver::Dsyev => lapack::dsyev(&d, &e, vectors),
        #[cfg(feature = "lapack")]
        Solver::Dstevd => lapack::dstevd(d, e, vectors),
        #[cfg(not(feature = "lapack"))]
        Solver::Dsyev | Solver::Dstevd => {
            let _ = vectors;
            Err(crate::Error::InvalidArgument(format!(
                "Solver::{solver:?} needs the feature `lapack` of multiexp-generator and \
                 OpenBLAS (Debian: libopenblas-dev pkg-config); Solver::Embedded needs neither"
            )))
        }
    }
}

/// A node and its weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Root {
    pub(crate) x: Dd,
    pub(crate) w: Dd,
}

/// The distance from node `i` to its nearer neighbour, at most `limit`. It is not
/// positive where the nodes are out of order.
pub(crate) fn gap(nodes: &[Dd], i: usize, limit: f64) -> f64 {
    let around = &nodes[i.saturating_sub(1)..nodes.len().min(i + 2)];
    let gaps = around
        .windows(2)
        .map(|pair| (pair[1].0 - pair[0].0) + (pair[1].1 - pair[0].1));
    gaps.fold(limit.max(f64::MIN_POSITIVE), f64::min)
}
