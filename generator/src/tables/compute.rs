//! The MultiExp rules in double-double, with an error estimate for every value.

use rayon::prelude::*;

use crate::Measure;
use crate::boley_golub::recurrence::{DOUBLE_DOUBLE, tridiagonalise};
use crate::dd::{Dd, dd, distance, minus_ln, worst};
use crate::error::{Error, Result};
use crate::gauss_legendre;
use crate::golub_welsch::newton::Recurrence;
use crate::golub_welsch::{Root, Solver, gap, sweep};
use crate::simd::Level;
use crate::tridiagonal::Tridiagonal;

/// x = ξ⁶ flattens the singularity of ln²x enough for Q = 4N to reach 1e-30.
const GAMMA: usize = 6;
/// What double-double arithmetic loses in the recurrence, as a change in T.
const ARITHMETIC: f64 = 1e-30;

/// A value and the most by which it is believed to be wrong.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub(super) value: Dd,
    pub(super) error: f64,
}

/// T for the weight ln²x, and the absolute error of its entries.
pub(crate) struct Matrix {
    pub(super) t: Tridiagonal,
    pub(super) error: f64,
}

impl Matrix {
    /// The error is the largest difference between two discretisations. Both are the same
    /// for every `max_n` up to 1000, and again up to 2000, and so is every rounding decision.
    pub(crate) fn new(level: Level, max_n: usize) -> Result<Self> {
        let n = max_n.next_multiple_of(1000);
        let solve = |q: usize| -> Result<Tridiagonal> {
            let measure = log_squared(level, q)?;
            Ok(tridiagonalise::<DOUBLE_DOUBLE>(level, &measure, 1.0, n))
        };
        let (t, rival) = rayon::join(|| solve(4 * n), || solve(4 * n - n / 5));
        let (t, rival) = (t?, rival?);
        let entries = t.diagonal.iter().chain(&t.off_diagonal);
        let others = rival.diagonal.iter().chain(&rival.off_diagonal);
        let error = worst(entries.zip(others).map(|(&a, &b)| distance(a, b))) + ARITHMETIC;
        if error.is_nan() || error > 1e-27 {
            return Err(Error::NoConvergence(format!(
                "two discretisations of ln²x give matrices that differ by {error:e}"
            )));
        }
        Ok(Self { t, error })
    }

    /// The radial grid (r, u) of `n` points at R = 1, with r ascending.
    pub(crate) fn radial(&self, level: Level, n: usize) -> Result<Vec<(f64, f64)>> {
        let recurrence = Recurrence::new(&self.t, n);
        let roots = sweep::one_rule(level, &self.t, &recurrence, n, Solver::Embedded)?;
        let shell = |&Root { x, w }: &Root| (minus_ln(x, Dd::ONE - x).0, (w / x).0);
        Ok(roots.iter().rev().map(shell).collect())
    }

    /// Each node and weight of a rule, with its error.
    ///
    /// A row of T has three entries, so a node moves by at most three times their error
    /// (Weyl). An eigenvector turns by that much over the gap to the next node, and a
    /// weight is a squared component; the factor 8 leaves a margin, which a test measures.
    pub(super) fn estimates(&self, roots: &[Root]) -> impl Iterator<Item = (Estimate, Estimate)> {
        let nodes: Vec<Dd> = roots.iter().map(|root| root.x).collect();
        let error = 3.0 * self.error;
        roots.iter().enumerate().map(move |(i, root)| {
            let x = Estimate {
                value: root.x,
                error,
            };
            let error = 8.0 * error / gap(&nodes, i, 1.0) * root.w.0;
            (
                x,
                Estimate {
                    value: root.w,
                    error,
                },
            )
        })
    }
}

/// The paper's discrete measure for ln²x on `q` points.
fn log_squared(level: Level, q: usize) -> Result<Measure> {
    let gamma = dd(GAMMA as f64);
    let remap = |Root { x: xi, w }: Root| {
        let slope = (1..GAMMA).fold(Dd::ONE, |power, _| power * xi);
        let minus_ln_x = gamma * minus_ln(xi, Dd::ONE - xi);
        (slope * xi, (gamma * slope * w).sqrt() * minus_ln_x)
    };
    let rule = gauss_legendre::precise(level, q)?;
    let (offsets, border) = rule.into_par_iter().map(remap).unzip();
    Ok(Measure {
        origin: 0.0,
        offsets,
        border,
    })
}
